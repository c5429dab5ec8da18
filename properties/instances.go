// Package properties tests a solver on many small random instances, and shrinks any
// failure to a small case that can be read. It also holds dualgap's own property
// tests, which use the same instances.
package properties

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/leanovate/gopter"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/internal/sample"
	"github.com/dualgap/dualgap/model"
)

// Instance is a small instance, as the generators yield it.
type Instance struct {
	Fixed []exact.Num
	// Costs has a row for each facility.
	Costs [][]exact.Num
	// Seed is for any other random choices that a property makes. Shrinking keeps it.
	Seed uint64
}

// Model returns the instance in the form that the other packages take.
func (in Instance) Model() (*model.Instance, error) { return model.NewInstance(in.Fixed, in.Costs) }

// String returns the instance as a YAML document.
func (in Instance) String() string {
	list := func(xs []exact.Num) string { return strings.ReplaceAll(fmt.Sprint(xs), " ", ", ") }
	var b strings.Builder
	fmt.Fprintf(&b, "instance:\n  fixed_costs: %s\n  costs:\n", list(in.Fixed))
	for _, row := range in.Costs {
		fmt.Fprintf(&b, "    - %s\n", list(row))
	}
	return b.String()
}

// largest is the most facilities, and customers, of a generated instance.
const largest = 6

// Instances generates an [Instance] with small whole costs, which floats hold exactly.
// Many have ties or zeros, and about a third have a duality gap.
func Instances() gopter.Gen { return generator(false) }

// AwkwardInstances is like [Instances], but most have numbers that floats cannot hold:
// thirds, values near 2⁶³, differences in the 19th digit, or 1e20 beside 0.001.
func AwkwardInstances() gopter.Gen { return generator(true) }

func generator(awkward bool) gopter.Gen {
	return func(params *gopter.GenParameters) *gopter.GenResult {
		in := Instance{Seed: params.NextUint64()}
		random := rand.New(rand.NewPCG(in.Seed, 0))
		if in.Fixed, in.Costs = sample.Instance(random, largest); awkward {
			sample.Awkward(random, in.Fixed, in.Costs)
		}
		return gopter.NewGenResult(in, shrinker)
	}
}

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

// smaller returns the instance less a facility, less a customer, with every number
// halved, and with one number halved.
func (in Instance) smaller() []Instance {
	var list []Instance
	add := func(change func(*Instance)) {
		out := Instance{Fixed: slices.Clone(in.Fixed), Seed: in.Seed}
		for _, row := range in.Costs {
			out.Costs = append(out.Costs, slices.Clone(row))
		}
		if change(&out); out.String() != in.String() {
			list = append(list, out)
		}
	}
	m, n := len(in.Costs), len(in.Costs[0])
	for i := 0; i < m && m > 1; i++ {
		add(func(out *Instance) {
			out.Fixed, out.Costs = slices.Delete(out.Fixed, i, i+1), slices.Delete(out.Costs, i, i+1)
		})
	}
	for j := 0; j < n && n > 1; j++ {
		add(func(out *Instance) {
			for i, row := range out.Costs {
				out.Costs[i] = slices.Delete(row, j, j+1)
			}
		})
	}
	halve := func(x *exact.Num) { *x = x.Quo(exact.Int(2)).Floor() }
	add(func(out *Instance) {
		for _, x := range out.numbers() {
			halve(x)
		}
	})
	for k := range m + m*n {
		add(func(out *Instance) { halve(out.numbers()[k]) })
	}
	return list
}

func (in Instance) numbers() []*exact.Num {
	var all []*exact.Num
	for _, row := range append([][]exact.Num{in.Fixed}, in.Costs...) {
		for k := range row {
			all = append(all, &row[k])
		}
	}
	return all
}
