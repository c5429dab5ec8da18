package prove

// This file solves a node's LP, the strong relaxation of its subproblem, exactly.
//
// The exact simplex knows nothing of forced facilities, so the node is written as a smaller
// instance. Closed facilities are left out. The open ones are merged into one facility
// with no fixed cost, which serves each customer at the least of their costs. Their fixed
// costs are added to the bound afterwards.

import (
	"context"
	"slices"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/lp"
	"github.com/dualgap/dualgap/model"
)

// lpOptimum is the exact optimum of a node's LP.
type lpOptimum struct {
	bound    exact.Num
	v        []exact.Num
	solution []int // the open facilities if y is integer, and otherwise nil
	branchOn int   // the facility to branch on if y is fractional
}

// solveLP solves the current node's LP, and sets the worker's v and y to its optimum.
func (w *worker) solveLP(ctx context.Context) (lpOptimum, error) {
	in := w.Instance
	var freeFacilities, openFacilities []int
	var openCost exact.Num
	clear(w.y)
	for i, s := range w.states {
		switch s {
		case free:
			freeFacilities = append(freeFacilities, i)
		case open:
			openFacilities = append(openFacilities, i)
			openCost = openCost.Add(in.Fixed[i])
			w.y[i] = 1
		case closed:
		}
	}
	if len(freeFacilities) < len(w.states) {
		var err error
		in, err = w.reducedInstance(ctx, freeFacilities, openFacilities != nil)
		if err != nil {
			return lpOptimum{}, err
		}
	}
	relaxed, err := lp.Strong(ctx, in, lp.Options{})
	if err != nil {
		return lpOptimum{}, err
	}

	toFloats(w.Ranking, relaxed.V, w.v)
	fractional := false
	for row, i := range freeFacilities {
		y := relaxed.Y[row]
		w.y[i] = y.Float64()
		if y.Equal(exact.Int(1)) {
			openFacilities = append(openFacilities, i)
		} else if y.Sign() > 0 {
			fractional = true
		}
	}
	optimum := lpOptimum{bound: relaxed.Objective.Add(openCost), v: relaxed.V, branchOn: noFacility}
	if fractional {
		optimum.branchOn = w.mostFractional()
	} else {
		slices.Sort(openFacilities)
		optimum.solution = openFacilities
	}
	return optimum, nil
}

// reducedInstance returns an instance with a row for each free facility and, if any
// facility is open, a last row for all the open ones.
func (w *worker) reducedInstance(ctx context.Context, freeFacilities []int, anyOpen bool) (*model.Instance, error) {
	in := w.Instance
	_, n := in.Size()
	reduced := &model.Instance{}
	for _, i := range freeFacilities {
		reduced.Fixed = append(reduced.Fixed, in.Fixed[i])
	}
	if anyOpen {
		reduced.Fixed = append(reduced.Fixed, exact.Num{})
	}
	reduced.Costs = exact.NewMatrix(len(reduced.Fixed), n)
	for row, i := range freeFacilities {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for j := range n {
			reduced.Costs.Set(row, j, in.Costs.At(i, j))
		}
	}
	if anyOpen {
		mergedRow := len(freeFacilities)
		for j := range n {
			reduced.Costs.Set(mergedRow, j, in.Costs.At(w.closestOpen(j), j))
		}
	}
	return reduced, nil
}

// closestOpen returns customer j's cheapest facility among those that are forced open.
func (w *worker) closestOpen(j int) int {
	facilities := w.lists[j].Facility
	rank := slices.IndexFunc(facilities, func(i int32) bool { return w.states[i] == open })
	return int(facilities[rank])
}
