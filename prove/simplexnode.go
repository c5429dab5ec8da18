package prove

// Small gaps
//
// Where the LP's bound is very near the optimum, the volume algorithm is a poor guide. Its
// error is as large as the gap, and its averaged y does not show which few facilities are
// really fractional. Such a node needs its LP solved closely. A worker
//
//  1. bounds the node, and prunes it if it can;
//  2. dives for a better incumbent (dive.go);
//  3. fixes facilities by their reduced costs, and branches strongly (strongbranch.go).
//
// There are three ways to bound it, each slower and surer than the one before:
//
//   - the method of multipliers (multipliernode.go), from the warm start that the parent left;
//   - the float simplex, at the root, at a node that the volume algorithm hands over, and
//     where the method of multipliers leaves y nearly integer;
//   - the exact LP (nodelp.go), if floats cannot tell the bound from the incumbent's cost.

import (
	"context"
	"math"
	"slices"

	"github.com/dualgap/dualgap/internal/simplex"
)

const (
	// smallGap is the root's gap, as a share of the incumbent's shifted cost, below which
	// the search solves each LP closely. Euclidean instances are far below it. The
	// Körkel–Ghosh, M* and Gap classes are above it, and their large trees need a cheaper bound.
	smallGap = 0.01
	// integerTolerance is how far y may be from 0 or 1 and still count as integer. The
	// simplex perturbs the demands by 1e-5, and y moves by some multiple of that.
	integerTolerance = 1e-3
	// tieMargins is how many margins below the incumbent's cost a bound may still be a tie.
	tieMargins = 4
)

// processBySimplex is like process, but solves the node's LP closely. It finishes any
// node, with or without a warm start.
func (w *worker) processBySimplex(ctx context.Context, n *node, _ int) ([]int, error) {
	n.fillStates(w.states)
	if !slices.Contains(w.states, free) && !slices.Contains(w.states, open) {
		return nil, nil // every facility is closed, so the node is infeasible
	}

	// A solution that is found here should prune this very node. Workers may not change
	// the search, so the node is processed in a copy of it.
	shared := w.search
	private := *shared
	w.search = &private
	defer func() { w.search = shared }()

	var err error
	if w.gapIsSmall || n.start != nil {
		err = w.processWarm(ctx, n)
	} else {
		w.setY(make([]float64, len(w.y)))
		err = w.solveAndFinish(ctx, n)
	}
	if err != nil {
		return nil, err
	}
	n.start = nil
	if private.incumbentCost.Less(shared.incumbentCost) {
		return private.incumbent, nil
	}
	return nil, nil
}

// setY sets the worker's y to the given one at the free facilities, and forces the others.
func (w *worker) setY(y []float64) {
	for i, s := range w.states {
		switch s {
		case free:
			w.y[i] = min(y[i], 1)
			if math.IsNaN(y[i]) { // floats have overflowed
				w.y[i] = 0
			}
		case open:
			w.y[i] = 1
		case closed:
			w.y[i] = 0
		}
	}
}

// solveAndFinish solves a node's LP from the worker's y, and prunes or branches the node.
func (w *worker) solveAndFinish(ctx context.Context, n *node) error {
	bound, err := w.solveInFloats(ctx)
	if err != nil {
		return err
	}
	if err := w.seekSolution(ctx, bound); err != nil {
		return err
	}
	return w.finishBySimplex(ctx, n, bound)
}

// solveInFloats solves the current node's LP by the simplex, or stops past the cutoff. It
// starts from the worker's y, rounded. It sets v and y, and returns the bound of v. If
// floats fail, the bound is NaN and y is 0.
func (w *worker) solveInFloats(ctx context.Context) (float64, error) {
	sub := simplex.Subproblem{Cutoff: w.floatCutoff()}
	for i, s := range w.states {
		sub.Open = append(sub.Open, s == open)
		sub.Closed = append(sub.Closed, s == closed)
		sub.Start = append(sub.Start, w.y[i] > roundingThreshold)
	}
	finite, err := w.relaxation.Estimate(ctx, sub, w.y, w.v)
	if err != nil {
		return 0, err
	}
	if !finite {
		clear(w.y)
		return math.NaN(), nil
	}
	return w.lagrangianBound(w.v, w.slack), nil
}

// floatCutoff is where a solve may stop: so far past the cutoff that a rounded v still prunes.
func (w *worker) floatCutoff() float64 { return w.cutoff + w.margin }

// seekSolution dives for a better incumbent, unless bound prunes the node.
func (w *worker) seekSolution(ctx context.Context, bound float64) error {
	if bound > w.cutoff {
		return nil
	}
	return w.dive(ctx)
}

// finishBySimplex prunes or branches a node after solveInFloats has returned its bound.
// After an error the node is unchanged.
func (w *worker) finishBySimplex(ctx context.Context, n *node, bound float64) error {
	if dual := w.pruningDual(bound); dual != nil {
		n.dual = dual
		return nil
	}
	if w.floatsCanBranch(bound) {
		return w.branchStrongly(ctx, n, bound)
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

// floatsCanBranch reports whether a float bound clearly leaves a gap, and the worker's y
// has a fractional facility to branch on.
func (w *worker) floatsCanBranch(bound float64) bool {
	clearGap := bound < min(w.cutoff, w.upperBound-tieMargins*w.margin)
	return clearGap && slices.ContainsFunc(w.y, isFractional)
}

func isFractional(y float64) bool { return y > integerTolerance && y < 1-integerTolerance }
