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
	// Forbidden is nil, or says for each cost whether its pair is forbidden. Such a cost
	// means nothing.
	Forbidden [][]bool
	// Seed is for any other random choices that a property makes. Shrinking keeps it.
	Seed uint64
}

// Model returns the instance in the form that the other packages take.
func (in Instance) Model() (*model.Instance, error) {
	out, err := model.NewInstance(in.Fixed, in.Costs)
	if err != nil {
		return nil, err
	}
	for i, row := range in.Costs {
		for j := range row {
			if in.forbids(i, j) {
				out.Costs.SetInfinite(i, j)
			}
		}
	}
	return out, out.Validate()
}

func (in Instance) forbids(i, j int) bool {
	return i < len(in.Forbidden) && j < len(in.Forbidden[i]) && in.Forbidden[i][j]
}

// String returns the instance as a YAML document.
func (in Instance) String() string {
	list := func(xs []exact.Num) string { return strings.ReplaceAll(fmt.Sprint(xs), " ", ", ") }
	var b strings.Builder
	fmt.Fprintf(&b, "instance:\n  fixed_costs: %s\n  costs:\n", list(in.Fixed))
	for i, row := range in.Costs {
		words := make([]string, len(row))
		for j, c := range row {
			words[j] = c.String()
			if in.forbids(i, j) {
				words[j] = ".inf"
			}
		}
		fmt.Fprintf(&b, "    - [%s]\n", strings.Join(words, ", "))
	}
	return b.String()
}

// largest is the most facilities, and customers, of a generated instance. It is enough
// for a duality gap, and small enough for brute force and for a person to read.
const largest = 6

// Instances generates an [Instance] with small whole costs, which floats hold exactly.
// Many have ties or zeros, and about a third have a duality gap.
func Instances() gopter.Gen { return generator(Options{}) }

// AwkwardInstances is like [Instances], but most have numbers that floats cannot hold:
// thirds, values near 2⁶³, differences in the 19th digit, or 1e20 beside 0.001.
func AwkwardInstances() gopter.Gen { return generator(Options{Awkward: true}) }

// ForbiddenInstances is like [AwkwardInstances], but most have forbidden pairs.
func ForbiddenInstances() gopter.Gen { return generator(Options{Awkward: true, Forbidden: true}) }

func generator(opts Options) gopter.Gen {
	return func(params *gopter.GenParameters) *gopter.GenResult {
		in := Instance{Seed: params.NextUint64()}
		random := rand.New(rand.NewPCG(in.Seed, 0))
		in.Fixed, in.Costs = sample.Instance(random, largest)
		if opts.Forbidden {
			in.Forbidden = sample.Forbid(random, in.Costs)
		}
		if opts.Awkward {
			sample.Awkward(random, in.Fixed, in.Costs)
		}
		return gopter.NewGenResult(in, shrinker)
	}
}
