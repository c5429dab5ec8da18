package prove

// Diving
//
// Where most of y is small fractions, rounding it says little about the optimum. A dive
// rounds one facility at a time. It opens the fractional facility with the largest y, lets
// the method of multipliers adjust the rest, and repeats until y is nearly integer.

import (
	"context"
	"slices"
)

// dive looks for a better incumbent below the current node, from the worker's v and y. It
// gives up when its bound passes the cutoff. It leaves the states, v and y as they were.
func (w *worker) dive(ctx context.Context) error {
	states, v, y := slices.Clone(w.states), slices.Clone(w.v), slices.Clone(w.y)
	defer func() {
		copy(w.states, states)
		copy(w.v, v)
		copy(w.y, y)
	}()
	a := &w.multipliers
	at := iterate{w.v, w.y}
	for w.clearlyFractional() {
		w.openLargest()
		a.prepare(w, at.v)
		a.start(w.Fixed, at, decision{})
		bound, _, err := a.ascend(ctx, sweepsPerRound, w.cutoff)
		if err != nil || bound > w.cutoff {
			return err
		}
		at = a.iterate
		w.setY(a.y)
	}
	return w.roundForIncumbent(ctx)
}

// openLargest forces open each facility whose y is nearly 1, and the next largest one.
func (w *worker) openLargest() {
	next := noFacility
	for i, y := range w.y {
		if y >= 1-clearFraction {
			w.states[i] = open
		} else if next == noFacility || y > w.y[next] {
			next = i
		}
	}
	w.states[next] = open
}

// roundForIncumbent runs the rounding heuristic, and keeps its solution if that is cheaper.
func (w *worker) roundForIncumbent(ctx context.Context) error {
	solution, cost := w.roundAndImprove(ctx, roundingThreshold)
	if cost < w.upperBound-w.margin {
		return w.updateIncumbent(solution)
	}
	return nil
}
