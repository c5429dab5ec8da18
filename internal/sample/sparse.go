package sample

import (
	"math/rand/v2"

	"github.com/dualgap/dualgap/model"
)

// WithForbidden draws an [Awkward] instance with the pairs that [Forbid] chooses, and with
// at most maxSize facilities and maxSize customers.
func WithForbidden(random *rand.Rand, maxSize int) (*model.Instance, error) {
	fixed, costs := Instance(random, maxSize)
	forbidden := Forbid(random, costs)
	Awkward(random, fixed, costs)
	in, err := model.NewInstance(fixed, costs)
	if err != nil {
		return nil, err
	}
	SetForbidden(in, forbidden)
	return in, nil
}

// SetForbidden forbids the pairs that are marked.
func SetForbidden(in *model.Instance, forbidden [][]bool) {
	for i, row := range forbidden {
		for j, marked := range row {
			if marked {
				in.Costs.SetInfinite(i, j)
			}
		}
	}
}
