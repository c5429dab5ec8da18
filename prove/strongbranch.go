package prove

// Strong branching
//
// To probe a facility is to make a few sweeps in both children, and see how far each bound
// rises. The facility with the greatest product of the two gains is chosen. A product
// prefers gains of 4 and 4 to gains of 1 and 9: the weaker child has the larger subtree.
//
// Probes are most of a node's cost, so pseudo-costs choose a few candidates. They are the
// gains, for each unit that y moved, at the facility's last probe. A node inherits them from
// its ancestors alone, so they do not depend on the order in which nodes are processed.
//
// The probes of the chosen facility are not wasted: they warm-start the two children.

import (
	"cmp"
	"context"
	"maps"
	"slices"
)

const (
	// Probing ends after maxProbes candidates, or when lookahead of them in a row were no
	// better than the best.
	maxProbes = 20
	lookahead = 8
	// probeSweeps is enough to rank the candidates. A child's estimate is then some 70% of
	// the way to its LP's optimum.
	probeSweeps = 16
	// minGain is the least gain that a score counts, as a share of the gap. Without it, a
	// gain of 0 on one side would hide the gain on the other.
	minGain = 1e-3
	// gapLoss is the share of the gap to the cutoff that a branching node's bound may lose
	// by rounding its dual. A larger loss would fix fewer facilities.
	gapLoss = 0.05
)

// gains are the rises of the bound in the open child and in the closed child.
type gains struct{ open, closed float64 }

// pseudoCosts holds, for each facility that was probed, its gains for each unit of y.
type pseudoCosts map[int]gains

// probe is the result of estimating both children of a facility.
type probe struct {
	facility int
	gains    gains
	starts   [2]iterate // of the open child and the closed child
}

// score rates gains. A gain beyond the gap counts as the gap, since it prunes just the same.
func (g gains) score(gap float64) float64 {
	share := func(gain float64) float64 { return min(max(gain/gap, minGain), 1) }
	return share(g.open) * share(g.closed)
}

// branchStrongly fixes facilities, and splits a node on the best one that it probes. The
// worker's v and y must be near the optimum of the node's LP, and bound is that of v.
func (w *worker) branchStrongly(ctx context.Context, n *node, bound float64) error {
	gap := w.cutoff - bound
	dual := roundToGrid(w.v, gridForLoss(w.v, gapLoss*gap))
	roundedBound := w.lagrangianBound(w.v, w.slack)
	fixings := w.reducedCostFixings(roundedBound, func(i int) bool { return isFractional(w.y[i]) })
	for _, d := range fixings {
		w.states[d.facility] = d.state
	}
	w.multipliers.prepare(w, w.v)

	known := pseudoCosts{}
	if n.start != nil {
		maps.Copy(known, n.start.pseudoCosts)
	}
	best := probe{facility: noFacility}
	var bestScore float64
	failures := 0
	for _, i := range w.candidates(known, gap) {
		p, err := w.probe(ctx, i, bound)
		if err != nil {
			return err
		}
		known[i] = gains{p.gains.open / (1 - w.y[i]), p.gains.closed / w.y[i]}
		failures++
		if score := p.gains.score(gap); score > bestScore || best.facility == noFacility {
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
	for k, start := range best.starts {
		n.children[k].start = &warmStart{start, known}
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

// probe estimates how far above bound the LPs of a facility's two children are. The
// shortlists must be those of the current node.
func (w *worker) probe(ctx context.Context, facility int, bound float64) (probe, error) {
	a := &w.multipliers
	p := probe{facility: facility}
	var estimates [2]float64
	for k, side := range [...]state{open, closed} {
		a.start(w.Fixed, iterate{w.v, w.y}, decision{int32(facility), side})
		_, estimate, err := a.ascend(ctx, probeSweeps, w.floatCutoff())
		if err != nil {
			return probe{}, err
		}
		estimates[k] = estimate
		p.starts[k] = iterate{slices.Clone(a.v), slices.Clone(a.y)}
	}
	p.gains = gains{estimates[0] - bound, estimates[1] - bound}
	return p, nil
}
