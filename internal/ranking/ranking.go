// Package ranking lists each customer's facilities in order of cost, with the costs as
// floats. The simplex and the proof search work on these lists.
//
// The order is exact. The floats only approximate, and no result depends on them alone.
package ranking

import (
	"context"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/internal/parallel"
	"github.com/dualgap/dualgap/model"
)

// Ranking is an instance, arranged for searching.
//
// A float stands for the exact value times Unit, and a customer's Shift is first
// subtracted from its costs. That keeps the digits that matter, whatever the magnitudes.
// For example, 10²⁰+1 and 10²⁰+4 round to the same float, but after the shift they are
// 0 and 3.
type Ranking struct {
	Instance *model.Instance
	Unit     exact.Num
	Fixed    []float64
	Lists    []List
}

// List is one customer's facilities, in order of cost. An index into it is a rank. It never
// holds a facility that may not serve the customer.
//
// The last entry is an artificial facility, numbered m. It costs more than opening a
// real facility for this customer alone, so no optimum uses it. It gives the simplex a
// feasible start, and it is a sentinel that ends every scan of the list.
type List struct {
	Facility []int32
	Cost     []float64
	// Shift is the customer's least cost, as far as floats can tell.
	Shift exact.Num

	artificialCost exact.Num
}

// Cost returns the exact cost at a rank in customer j's list.
func (r *Ranking) Cost(j, rank int) exact.Num {
	list := &r.Lists[j]
	if rank == len(list.Facility)-1 {
		return list.artificialCost
	}
	return r.Instance.Costs.At(int(list.Facility[rank]), j)
}

// Float converts a fixed cost or a difference of costs.
func (r *Ranking) Float(x exact.Num) float64 { return x.Mul(r.Unit).Float64() }

// Extent says how long the lists are.
type Extent bool

const (
	// Useful leaves out a facility if using it costs more than opening and using another.
	Useful Extent = false
	// All keeps every facility, for a search that may close that other one.
	All Extent = true
)

const (
	// Unit brings the largest fixed cost between minScale and maxScale, so that its
	// square neither overflows nor underflows.
	minScale = 1e-100
	maxScale = 1e100
	// Unit changes by 10^unitStep at a time, which is too little to jump over that range.
	unitStep = 50
)

// New ranks a valid instance.
func New(ctx context.Context, in *model.Instance, extent Extent) (*Ranking, error) {
	m, n := in.Size()
	r := &Ranking{Instance: in, Unit: exact.Int(1), Fixed: make([]float64, m), Lists: make([]List, n)}
	least, most := positiveRange(in.Fixed)
	for r.Float(most) > maxScale {
		r.Unit = r.Unit.Mul(exact.Decimal(1, -unitStep))
	}
	for r.Float(most) < minScale {
		r.Unit = r.Unit.Mul(exact.Decimal(1, unitStep))
	}
	for i, f := range in.Fixed {
		r.Fixed[i] = r.Float(f)
	}
	rankers := make([]*ranker, parallel.Workers())
	blocks := (n + blockSize - 1) / blockSize
	parallel.Each(blocks, func(worker, block int) {
		if rankers[worker] == nil {
			rankers[worker] = &ranker{Ranking: r, extent: extent, leastFixed: least, columns: make([]float64, blockSize*m)}
		}
		if ctx.Err() == nil {
			rankers[worker].rankBlock(block*blockSize, min(n, (block+1)*blockSize))
		}
	})
	return r, ctx.Err()
}

// positiveRange returns the least and the greatest positive value, or 1 and 1 if there is none.
func positiveRange(values []exact.Num) (least, most exact.Num) {
	for _, x := range values {
		most = exact.Max(most, x)
		if x.Sign() > 0 && (least.Sign() == 0 || x.Less(least)) {
			least = x
		}
	}
	if most.Sign() == 0 {
		return exact.Int(1), exact.Int(1)
	}
	return least, most
}
