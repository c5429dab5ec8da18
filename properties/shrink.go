package properties

// This file shrinks an instance on which a property fails. gopter tries each smaller
// instance in turn, and starts again from the first one that also fails.

import (
	"slices"

	"github.com/leanovate/gopter"

	"github.com/dualgap/dualgap/exact"
)

// shrinker is the gopter.Shrinker for an Instance.
func shrinker(value any) gopter.Shrink {
	var candidates []Instance
	if in, ok := value.(Instance); ok {
		candidates = in.smaller()
	}
	return func() (any, bool) {
		if len(candidates) == 0 {
			return nil, false
		}
		next := candidates[0]
		candidates = candidates[1:]
		return next, true
	}
}

// smaller returns the instances that are one step smaller, with the largest steps first:
// without a facility, without a customer, with every number halved, with one halved.
func (in Instance) smaller() []Instance {
	var list []Instance
	m, n := len(in.Costs), len(in.Costs[0])
	if m > 1 {
		for i := range m {
			list = append(list, in.withoutFacility(i))
		}
	}
	if n > 1 {
		for j := range n {
			list = append(list, in.withoutCustomer(j))
		}
	}
	allHalved := in.clone()
	for _, x := range allHalved.numbers() {
		halve(x)
	}
	list = append(list, allHalved)
	for k := range in.numbers() {
		oneHalved := in.clone()
		halve(oneHalved.numbers()[k])
		list = append(list, oneHalved)
	}
	// Halving a zero changes nothing, and shrinking to the same instance would never end.
	original := in.String()
	return slices.DeleteFunc(list, func(other Instance) bool {
		_, err := other.Model() // a customer may have lost its last facility
		return err != nil || other.String() == original
	})
}

func halve(x *exact.Num) { *x = x.Quo(exact.Int(2)).Floor() }

func (in Instance) clone() Instance {
	out := Instance{Fixed: slices.Clone(in.Fixed), Seed: in.Seed}
	for _, row := range in.Costs {
		out.Costs = append(out.Costs, slices.Clone(row))
	}
	for _, row := range in.Forbidden {
		out.Forbidden = append(out.Forbidden, slices.Clone(row))
	}
	return out
}

func (in Instance) withoutFacility(i int) Instance {
	out := in.clone()
	out.Fixed = slices.Delete(out.Fixed, i, i+1)
	out.Costs = slices.Delete(out.Costs, i, i+1)
	if out.Forbidden != nil {
		out.Forbidden = slices.Delete(out.Forbidden, i, i+1)
	}
	return out
}

func (in Instance) withoutCustomer(j int) Instance {
	out := in.clone()
	for i, row := range out.Costs {
		out.Costs[i] = slices.Delete(row, j, j+1)
	}
	for i, row := range out.Forbidden {
		out.Forbidden[i] = slices.Delete(row, j, j+1)
	}
	return out
}

// numbers returns a pointer to each fixed cost, and then to each service cost.
func (in Instance) numbers() []*exact.Num {
	var all []*exact.Num
	for _, row := range append([][]exact.Num{in.Fixed}, in.Costs...) {
		for k := range row {
			all = append(all, &row[k])
		}
	}
	return all
}
