package prove

// This file bounds a node by the method of multipliers, from its warm start. See
// simplexnode.go for the steps, and multipliers.go for the method.

import (
	"context"
	"slices"
)

const (
	// Sweeps come in rounds, and each round builds the shortlists again.
	sweepsPerRound = 20
	// minRoundGain is the share of the gap to the cutoff that a round must gain, or promise.
	// With less, the time is better spent on branching.
	minRoundGain = 0.1
	// maxSweepRounds is about the cost of a solve by the simplex, which comes next.
	maxSweepRounds = 30
	// clearFraction is how far from 0 and 1 some y must be, for the node to branch. Less may
	// be the method's own error.
	clearFraction = 0.05
)

// warmStart is what a node leaves for a child, if the gap is small.
type warmStart struct {
	iterate
	pseudoCosts pseudoCosts
}

// startOf returns the iterate that a node starts from. The spool keeps no warm starts, so a
// node from there has only its parent's dual.
func (w *worker) startOf(n *node) iterate {
	if n.start != nil {
		return n.start.iterate
	}
	n.parent.dual.fillFloats(w.Ranking, w.v)
	clear(w.y)
	return iterate{w.v, w.y}
}

// processWarm prunes or branches a node below the root, starting from its parent's results.
func (w *worker) processWarm(ctx context.Context, n *node) error {
	bound, err := w.ascendByMultipliers(ctx, w.startOf(n))
	if err != nil {
		return err
	}
	if err := w.seekSolution(ctx, bound); err != nil {
		return err
	}
	if dual := w.pruningDual(bound); dual != nil {
		n.dual = dual
		return nil
	}
	if w.floatsCanBranch(bound) && w.clearlyFractional() {
		return w.branchStrongly(ctx, n, bound)
	}
	return w.solveAndFinish(ctx, n)
}

func (w *worker) clearlyFractional() bool {
	return slices.ContainsFunc(w.y, func(y float64) bool { return y > clearFraction && y < 1-clearFraction })
}

// ascendByMultipliers improves an iterate at the current node. It sets the worker's y to
// the last one and its v to the best, and returns the bound of v.
func (w *worker) ascendByMultipliers(ctx context.Context, from iterate) (float64, error) {
	a := &w.multipliers
	copy(w.v, from.v)
	best := w.lagrangianBound(w.v, w.slack)
	for round := range maxSweepRounds {
		a.prepare(w, from.v)
		a.start(w.Fixed, from, decision{})
		bound, estimate, err := a.ascend(ctx, sweepsPerRound, w.floatCutoff())
		if err != nil {
			return 0, err
		}
		from = a.iterate
		w.setY(a.y)
		gain := bound - best
		if gain > 0 {
			best = bound
			copy(w.v, a.v)
		}
		gap := w.cutoff - best
		stalled := round > 0 && max(gain, estimate-best) < minRoundGain*gap
		if gap < 0 || stalled && w.clearlyFractional() {
			break
		}
	}
	return w.lagrangianBound(w.v, w.slack), nil
}
