package prove

// Bounding a node by the simplex
//
// Where the LP's bound is very near the optimum, the volume algorithm is a poor guide. Its
// error is as large as the gap, and its averaged y does not show which few facilities are
// really fractional. So such a search solves each node's LP with a float simplex, which
// starts from a basis that the parent left. A worker
//
//  1. solves the LP, and prunes the node if it can;
//  2. rounds y to a solution, to find a better incumbent;
//  3. fixes facilities by their reduced costs;
//  4. chooses a facility by strong branching (strongbranch.go), and splits on it.
//
// If y is integer and the node is still not pruned, floats cannot tell its bound from the
// cutoff. Only then is the LP solved exactly (nodelp.go).

import (
	"context"
	"math"
	"slices"

	"github.com/dualgap/dualgap/internal/simplex"
)

const (
	// smallGap is the root's gap, as a share of the incumbent's shifted cost, below which
	// the search uses the simplex. Euclidean instances are far below it. The Körkel–Ghosh,
	// M* and Gap classes are above it, and their large trees need a cheaper bound.
	smallGap = 0.01
	// integerTolerance is how far y may be from 0 or 1 and still count as integer. The
	// simplex perturbs the demands by 1e-5, and y moves by some multiple of that.
	integerTolerance = 1e-3
	// gapLoss is the share of the gap to the cutoff that a branching node's bound may lose
	// by rounding its dual. A larger loss would fix fewer facilities.
	gapLoss = 0.05
)

// warmStart is what a node leaves for a child that the simplex is to bound.
type warmStart struct {
	basis       *simplex.Basis
	pseudoCosts pseudoCosts
}

// processBySimplex is like process, but bounds the node by its LP. It finishes any node,
// with or without a warm start.
func (w *worker) processBySimplex(ctx context.Context, n *node, serial int) ([]int, error) {
	n.fillStates(w.states)
	if !slices.Contains(w.states, free) && !slices.Contains(w.states, open) {
		return nil, nil // every facility is closed, so the node is infeasible
	}
	var start warmStart
	if n.start != nil {
		start = *n.start
	}
	if err := w.solverFor(&w.solver).Load(ctx, start.basis); err != nil {
		return nil, err
	}

	// A solution that is found here should prune this very node. Workers may not change
	// the search, so the node is processed in a copy of it.
	shared := w.search
	private := *shared
	w.search = &private
	defer func() { w.search = shared }()

	bound, err := w.solveInFloats(ctx)
	if err != nil {
		return nil, err
	}
	if bound <= w.cutoff {
		solution, cost := w.roundAndImprove(ctx, roundingThreshold)
		if cost < w.upperBound-w.margin {
			if err := w.updateIncumbent(solution); err != nil {
				return nil, err
			}
		}
	}
	if err := w.finishBySimplex(ctx, n, bound, start.pseudoCosts); err != nil {
		return nil, err
	}
	n.start = nil
	if private.incumbentCost.Less(shared.incumbentCost) {
		return private.incumbent, nil
	}
	return nil, nil
}

// solverFor returns one of the worker's solvers, after making it if it does not suit the
// search's relaxation.
func (w *worker) solverFor(solver **simplex.Solver) *simplex.Solver {
	if *solver == nil || (*solver).Problem() != w.relaxation {
		*solver = simplex.NewSolver(w.relaxation)
	}
	return *solver
}

// force makes a solver keep to a decision.
func force(solver *simplex.Solver, d decision) {
	switch d.state {
	case open:
		solver.Open(int(d.facility))
	case closed:
		solver.Close(int(d.facility))
	case free:
	}
}

// solveInFloats solves the current node's LP from the solver's basis, or stops past the
// cutoff. It sets the worker's v and y, and returns the bound of v. If floats fail, the
// bound is NaN and y is 0.
func (w *worker) solveInFloats(ctx context.Context) (float64, error) {
	for i, s := range w.states {
		force(w.solver, decision{int32(i), s})
	}
	if _, err := w.solver.Solve(ctx, w.limits(math.Inf(-1))); err != nil {
		return 0, err
	}
	finite := w.solver.Values(w.y, w.v)
	if !finite {
		clear(w.y)
		return math.NaN(), nil
	}
	return w.lagrangianBound(w.v, w.slack), nil
}

// limits stop a solve below floor, or so far past the cutoff that a rounded v still prunes.
func (w *worker) limits(floor float64) simplex.Limits {
	return simplex.Limits{Cutoff: w.cutoff + w.margin, Floor: floor}
}

// finishBySimplex prunes or branches a node after solveInFloats has returned its bound.
// After an error the node is unchanged.
func (w *worker) finishBySimplex(ctx context.Context, n *node, bound float64, known pseudoCosts) error {
	if dual := w.pruningDual(bound); dual != nil {
		n.dual = dual
		return nil
	}
	if w.floatsCanBranch(bound) {
		return w.branchStrongly(ctx, n, bound, known)
	}
	optimum, err := w.solveLP(ctx)
	if err != nil {
		return err
	}
	if err := w.updateIncumbent(optimum.solution); err != nil {
		return err
	}
	w.pruneOrBranch(n, optimum)
	return nil
}

// floatsCanBranch reports whether the float LP clearly leaves a gap, and has a fractional
// facility to branch on. Within a few margins of the cutoff, only exact numbers can tell.
func (w *worker) floatsCanBranch(bound float64) bool {
	const tieMargins = 4
	return bound < w.cutoff-tieMargins*w.margin && slices.ContainsFunc(w.y, isFractional)
}

func isFractional(y float64) bool { return y > integerTolerance && y < 1-integerTolerance }
