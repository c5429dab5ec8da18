package lp

import (
	"context"
	"slices"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/model"
)

// Adjustments can go on for very long, each gaining only one unit in the last digit of
// the costs. These limits end that.
const (
	maxPasses  = 20  // over all customers
	maxRepeats = 100 // on one customer in one pass
)

// Adjust runs the ascent and then Erlenkotter's dual adjustment, until a pass over
// the customers gains nothing, or for 20 passes. It returns the last step, and gives
// each to visit if that is not nil.
//
// A customer that pays towards two open facilities violates complementary slackness.
// If its v falls by 1, both facilities get a slack of 1. Two other customers, each
// blocked by only one of them, may then rise by 1 each, and the objective gains 1.
//
// So an adjustment lowers the v of such a customer to its next smaller cost. It then
// ascends on the customers that are blocked only by the closest or only by the second
// closest of those facilities, then on these and the lowered one, and then on all.
func Adjust(ctx context.Context, in *model.Instance, visit func(Step)) (Step, error) {
	a, err := runAscent(ctx, in, visit)
	if err != nil {
		return Step{}, err
	}
	last := absent
	for range maxPasses {
		before := exact.Total(a.v)
		for j := range a.v {
			for range maxRepeats {
				previous := a.v[j]
				applied := a.adjust(j)
				if !applied {
					break
				}
				if err := ctx.Err(); err != nil {
					return Step{}, err
				}
				last = j
				a.report(j)
				if a.v[j].Equal(previous) {
					break
				}
			}
		}
		if !before.Less(exact.Total(a.v)) {
			break
		}
	}
	return a.step(last), nil
}

// adjust tries one adjustment on customer j, and reports whether it applied.
func (a *ascent) adjust(j int) bool {
	var paid []int // the open facilities that j pays towards, closest first
	below := 0     // how many of its costs are less than v_j
	for rank, i := range a.reached(j) {
		if a.Cost(j, rank).Less(a.v[j]) {
			below++
			if a.open[i] {
				paid = append(paid, int(i))
			}
		}
	}
	if len(paid) < 2 {
		return false
	}
	var unblocked []int
	for other, i := range a.onlyTight {
		if i == paid[0] || i == paid[1] {
			unblocked = append(unblocked, other)
		}
	}
	if unblocked == nil {
		return false
	}
	a.reach[j] = below
	a.shift(j, a.Cost(j, below-1).Sub(a.v[j]))
	a.ascend(unblocked)
	a.ascend(append(slices.Clone(unblocked), j))
	a.ascend(a.everyone)
	a.chooseOpen()
	return true
}

// ascend sweeps until all of the given customers are blocked.
func (a *ascent) ascend(customers []int) {
	for moved := true; moved; {
		moved = a.sweep(customers)
	}
}
