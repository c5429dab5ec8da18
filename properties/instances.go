// Package properties tests a solver on many small random instances, and shrinks any
// failure to a small case that can be read. It also holds dualgap's own property
// tests, which use the same instances.
package properties

import (
	"fmt"
	"math/rand/v2"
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

// largest is the most facilities, and customers, of a generated instance. It is enough
// for a duality gap, and small enough for brute force and for a person to read.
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
		in.Fixed, in.Costs = sample.Instance(random, largest)
		if awkward {
			sample.Awkward(random, in.Fixed, in.Costs)
		}
		return gopter.NewGenResult(in, shrinker)
	}
}
