package prove

// Strong branching
//
// To probe a facility is to solve the LPs of both children, and see how far each bound
// rises. The facility with the greatest product of the two gains is chosen. A product
// prefers gains of 4 and 4 to gains of 1 and 9: the weaker child has the larger subtree.
//
// A probe costs as much as two nodes, so pseudo-costs choose a few candidates. They are the
// gains, for each unit that y moved, at the facility's last probe. A node inherits them from
// its ancestors alone, so they do not depend on the order in which nodes are processed.
//
// The probes of the chosen facility are not wasted: their bases start the two children.

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/dualgap/dualgap/internal/simplex"
)

const (
	// Probing ends after maxProbes candidates, or when lookahead of them in a row were no
	// better than the best.
	maxProbes = 12
	lookahead = 4
	// minGain is the least gain that a score counts, as a share of the gap. Without it, a
	// gain of 0 on one side would hide the gain on the other.
	minGain = 1e-3
)

// gains are the rises of the bound in the open child and in the closed child.
type gains struct{ open, closed float64 }

// pseudoCosts holds, for each facility that was probed, its gains for each unit of y.
type pseudoCosts map[int]gains

// probe is the result of solving both children of a facility.
type probe struct {
	facility int
	gains    gains
	bases    [2]*simplex.Basis // of the open child and the closed child
}

// score rates gains. A gain beyond the gap counts as the gap, since it prunes just the same.
func (g gains) score(gap float64) float64 {
	share := func(gain float64) float64 { return min(max(gain/gap, minGain), 1) }
	return share(g.open) * share(g.closed)
}

// branchStrongly fixes facilities, and splits a node on the best one that it probes. The
// worker's solver must be at the optimum of the node's LP, whose value is bound.
func (w *worker) branchStrongly(ctx context.Context, n *node, bound float64, inherited pseudoCosts) error {
	gap := w.cutoff - bound
	dual := roundToGrid(w.v, gridForLoss(w.v, gapLoss*gap))
	roundedBound := w.lagrangianBound(w.v, w.slack)
	fixings := w.reducedCostFixings(roundedBound, func(i int) bool { return isFractional(w.y[i]) })
	for _, d := range fixings {
		force(w.solver, d)
	}

	known := pseudoCosts{}
	maps.Copy(known, inherited)
	var best probe
	var bestScore float64
	failures := 0
	for _, i := range w.candidates(known, gap) {
		p, err := w.probe(ctx, i, bound, bestScore)
		if err != nil {
			return err
		}
		known[i] = gains{p.gains.open / (1 - w.y[i]), p.gains.closed / w.y[i]}
		failures++
		if score := p.gains.score(gap); score > bestScore || best.bases[0] == nil {
			best = p
			bestScore = score
			failures = 0
		}
		if failures == lookahead || min(best.gains.open, best.gains.closed) > gap {
			break
		}
	}

	n.dual = dual
	n.fixings = fixings
	w.split(n, best.facility, roundedBound)
	for k := range n.children {
		n.children[k].start = &warmStart{basis: best.bases[k], pseudoCosts: known}
	}
	return nil
}

// candidates returns the fractional facilities that are worth a probe, the most promising
// first. One that was never probed is given the mean pseudo-costs of the others.
func (w *worker) candidates(known pseudoCosts, gap float64) []int {
	var fractional []int
	var total gains
	count := 0.0
	for i, y := range w.y {
		if !isFractional(y) {
			continue
		}
		fractional = append(fractional, i)
		if unit, ok := known[i]; ok {
			total.open += unit.open
			total.closed += unit.closed
			count++
		}
	}
	mean := gains{gap, gap}
	if count > 0 {
		mean = gains{total.open / count, total.closed / count}
	}
	estimate := func(i int) float64 {
		unit, ok := known[i]
		if !ok {
			unit = mean
		}
		return gains{unit.open * (1 - w.y[i]), unit.closed * w.y[i]}.score(gap)
	}
	slices.SortStableFunc(fractional, func(a, b int) int { return cmp.Compare(estimate(b), estimate(a)) })
	return fractional[:min(len(fractional), maxProbes)]
}

// probe solves both children of a facility. It leaves the second unsolved as soon as the
// facility's score is sure to be below toBeat. That gain is then too high, but not by
// enough to win.
func (w *worker) probe(ctx context.Context, facility int, bound, toBeat float64) (probe, error) {
	gap := w.cutoff - bound
	p := probe{facility: facility}
	var err error
	p.gains.closed, p.bases[1], err = w.solveChild(ctx, decision{int32(facility), closed}, bound, math.Inf(-1))
	if err != nil {
		return probe{}, err
	}
	needed := gap * toBeat / gains{gap, p.gains.closed}.score(gap)
	p.gains.open, p.bases[0], err = w.solveChild(ctx, decision{int32(facility), open}, bound, min(needed, gap))
	return p, err
}

// solveChild returns a child's gain over bound, and its basis. It stops early if the gain
// is below minimum.
func (w *worker) solveChild(ctx context.Context, d decision, bound, minimum float64) (float64, *simplex.Basis, error) {
	child := w.solverFor(&w.childSolver)
	child.CopyFrom(w.solver)
	force(child, d)
	estimate, err := child.Solve(ctx, w.limits(bound+minimum))
	return estimate - bound, child.Basis(), err
}
