package content

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formats/internal/source"
)

// Point is a place in the plane.
type Point struct{ X, Y exact.Num }

// Geometry defines costs as rounded distances: c_ij is Scale times the distance
// from facility i to customer j, rounded down or to the nearest integer.
type Geometry struct {
	Facilities, Customers []Point
	Scale                 exact.Num
	// Nearest rounds to the nearest integer, and a half upward. Otherwise the
	// distance is rounded down.
	Nearest bool
}

// maxSlowDistances limits the distances that are too large for floats to help with.
const maxSlowDistances = 4_000_000

// Fill computes the costs. It first takes each distance d in floating point, with a
// margin for its error. If d − margin and d + margin round to the same integer, that
// is the cost. Otherwise the cost is computed in exact arithmetic.
func (g *Geometry) Fill(ctx context.Context, costs *exact.Matrix) error {
	return g.FillWithin(ctx, costs, nil)
}

// exactOperations is how many long operations one exact distance takes.
const exactOperations = 8

// exactSteps returns the work that long coordinates add to one exact distance.
func (g *Geometry) exactSteps() int64 {
	var coordinates []exact.Num
	for _, p := range slices.Concat(g.Facilities, g.Customers) {
		coordinates = append(coordinates, p.X, p.Y)
	}
	scaled := source.Product(exact.WidthOf(coordinates...), exact.WidthOf(g.Scale))
	return exactOperations * source.Price(scaled)
}

// FillWithin is Fill, within a budget.
func (g *Geometry) FillWithin(ctx context.Context, costs *exact.Matrix, budget *source.Budget) error {
	const long = "distances with so many digits"
	steps := g.exactSteps()
	if err := budget.Spend(int64(len(g.Facilities)+len(g.Customers)), steps/exactOperations, long); err != nil {
		return err
	}
	var largest float64
	scaled := func(points []Point) [][2]float64 {
		out := make([][2]float64, len(points))
		for k, p := range points {
			out[k] = [2]float64{p.X.Mul(g.Scale).Float64(), p.Y.Mul(g.Scale).Float64()}
			largest = max(largest, math.Abs(out[k][0]), math.Abs(out[k][1]))
		}
		return out
	}
	from, to := scaled(g.Facilities), scaled(g.Customers)
	// With u = 2⁻⁵³, each difference is off by at most 4u·largest, and the root and
	// the shift add less than 16u·largest + u. The margin is twice their total.
	margin := largest*0x1p-47 + 0x1p-50
	floatsHelp := margin < 0.5 // a wider margin always contains an integer
	if !floatsHelp && len(from)*len(to) > maxSlowDistances {
		return errors.New("the scaled coordinates have more than 14 digits, which is too slow for so many points: lower the scale")
	}
	shift := 0.0
	if g.Nearest {
		shift = 0.5
	}
	for i, p := range from {
		if err := ctx.Err(); err != nil {
			return err
		}
		for j, q := range to {
			dx, dy := p[0]-q[0], p[1]-q[1]
			d := math.Sqrt(dx*dx+dy*dy) + shift
			low := int64(d - margin) // rounds towards 0, which is right since no distance is negative
			if floatsHelp && low == int64(d+margin) {
				costs.Set(i, j, exact.Int(low))
				continue
			}
			if err := budget.Spend(1, steps, long); err != nil {
				return err
			}
			costs.Set(i, j, g.exactCost(g.Facilities[i], g.Customers[j]))
		}
	}
	return nil
}

// exactCost uses ⌊√q⌋ = ⌊√⌊q⌋⌋, and ⌊√q + ½⌋ = ⌊(⌊√(4q)⌋ + 1)/2⌋.
func (g *Geometry) exactCost(p, q Point) exact.Num {
	dx, dy := p.X.Sub(q.X).Mul(g.Scale), p.Y.Sub(q.Y).Mul(g.Scale)
	square := dx.Mul(dx).Add(dy.Mul(dy))
	root := new(big.Int).Sqrt(square.Mul(exact.Int(4)).Floor().Rat().Num())
	if g.Nearest {
		root.Add(root, big.NewInt(1))
	}
	root.Rsh(root, 1)
	cost, _ := exact.From(new(big.Rat).SetInt(root)) // only nil fails
	return cost
}

// SamePoints reports whether the facilities and the customers are the same points.
func (g *Geometry) SamePoints() bool {
	return slices.EqualFunc(g.Facilities, g.Customers, func(p, q Point) bool { return p.X.Equal(q.X) && p.Y.Equal(q.Y) })
}
