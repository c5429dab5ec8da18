package prove

// This file stores the nodes' dual vectors, which are most of a tree's memory and of a
// proof's text. Any vector gives a valid bound, so a vector may be rounded to a coarse
// decimal grid. That lowers its bound a little, and leaves few digits to store.

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/internal/ranking"
)

const (
	// floatDigits is the most decimal digits kept of a float. A float64 holds 15, so the
	// count of grid steps is a whole number that it represents exactly.
	floatDigits = 14
	// stepsBuffer is enough bytes for most vectors, so that encoding seldom reallocates.
	stepsBuffer = 1024
)

// storedDual is a dual vector v, held either on a grid or exactly.
type storedDual struct {
	// On a grid, v_j is customer j's shift plus a whole number of steps of 10^exponent.
	steps    []byte // one varint for each customer
	exponent int16
	// exact is v itself, where no grid is fine enough to prune the node.
	exact []exact.Num
}

// finestGrid returns the least exponent of a grid to which v can be rounded in floats.
func finestGrid(v []float64) int {
	largest := max(slices.Max(v), -slices.Min(v), tiny)
	return int(math.Ceil(math.Log10(largest))) - floatDigits
}

// gridForLoss returns the exponent of a grid on which v's bound falls by about loss.
func gridForLoss(v []float64, loss float64) int {
	step := max(loss/float64(len(v)), tiny)
	return max(int(math.Floor(math.Log10(step))), finestGrid(v))
}

// roundToGrid rounds v in place to multiples of 10^exponent, and returns it for storing.
func roundToGrid(v []float64, exponent int) *storedDual {
	step := math.Pow10(exponent)
	steps := make([]byte, 0, stepsBuffer)
	for j, x := range v {
		count := math.Round(x / step)
		v[j] = count * step
		steps = binary.AppendVarint(steps, int64(count))
	}
	return &storedDual{steps: slices.Clone(steps), exponent: int16(exponent)}
}

// eachCount calls visit with each customer's number of grid steps.
func (d *storedDual) eachCount(visit func(j int, count int64)) {
	rest := d.steps
	for j := 0; len(rest) > 0; j++ {
		count, size := binary.Varint(rest)
		rest = rest[size:]
		visit(j, count)
	}
}

// fillFloats sets v to the vector, in the ranking's scale.
func (d *storedDual) fillFloats(r *ranking.Ranking, v []float64) {
	if d.exact != nil {
		toFloats(r, d.exact, v)
		return
	}
	step := math.Pow10(int(d.exponent))
	d.eachCount(func(j int, count int64) { v[j] = float64(count) * step })
}

// toFloats sets v to an exact dual vector, in the ranking's scale.
func toFloats(r *ranking.Ranking, dual []exact.Num, v []float64) {
	for j, x := range dual {
		v[j] = r.Float(x.Sub(r.Lists[j].Shift))
	}
}

// values returns the vector in exact numbers, in the instance's own units.
func (d *storedDual) values(s scale) []exact.Num {
	if d.exact != nil {
		return d.exact
	}
	v := make([]exact.Num, len(s.shifts))
	step := exact.Decimal(1, d.exponent).Mul(s.unit)
	d.eachCount(func(j int, count int64) { v[j] = s.shifts[j].Add(exact.Int(count).Mul(step)) })
	return v
}

// scale turns a ranking's floats back into costs: x for customer j is shifts[j] + x·unit.
type scale struct {
	shifts []exact.Num
	unit   exact.Num
}

func scaleOf(r *ranking.Ranking) scale {
	s := scale{unit: exact.Int(1).Quo(r.Unit)}
	for _, list := range r.Lists {
		s.shifts = append(s.shifts, list.Shift)
	}
	return s
}
