package content

import (
	"context"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formats/internal/source"
)

// fillDecimal computes each cost exactly.
func (g *Geometry) fillDecimal(ctx context.Context, costs *exact.Matrix, budget *source.Budget, steps int64) error {
	for i, p := range g.Facilities {
		if err := ctx.Err(); err != nil {
			return err
		}
		for j, q := range g.Customers {
			cost, err := g.exactCost(p, q, budget, steps)
			if err != nil {
				return err
			}
			costs.Set(i, j, cost)
		}
	}
	return nil
}
