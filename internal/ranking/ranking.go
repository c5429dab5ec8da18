// Package ranking lists each customer's facilities from cheapest to dearest, with
// their costs as floats. It is what the searches work on.
//
// The order is exact. The floats only approximate, and nothing trusts them.
package ranking

import (
	"context"
	"math"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/internal/parallel"
	"github.com/dualgap/dualgap/model"
)

// Ranking is an instance, arranged for searching.
//
// A float stands for the exact value times Unit, and a customer's costs have its
// Shift taken off first. That keeps the digits that matter, whatever the magnitudes.
type Ranking struct {
	Instance *model.Instance
	Unit     exact.Num
	Fixed    []float64
	Lists    []List
}

// List is one customer's facilities, in order of cost. The last is a stand-in,
// numbered m, that is dearer than opening a facility for this customer alone.
type List struct {
	Facility []int32
	Cost     []float64
	Shift    exact.Num
	standIn  exact.Num
}

// Cost returns the exact cost at a place in customer j's list.
func (r *Ranking) Cost(j, place int) exact.Num {
	list := &r.Lists[j]
	if place == len(list.Facility)-1 {
		return list.standIn
	}
	return r.Instance.Costs.At(int(list.Facility[place]), j)
}

// Float converts a difference of costs.
func (r *Ranking) Float(x exact.Num) float64 { return x.Mul(r.Unit).Float64() }

// Extent says how long the lists are.
type Extent bool

const (
	// Useful leaves out facilities that are dearer than opening another one.
	Useful Extent = false
	// All keeps them, for a search that may close that other one.
	All Extent = true
)

// block is how many customers are ranked together, so that they share cache lines.
const block = 16

// New ranks a valid instance.
func New(ctx context.Context, in *model.Instance, extent Extent) (*Ranking, error) {
	m, n := in.Size()
	r := &Ranking{Instance: in, Unit: exact.Int(1), Fixed: make([]float64, m), Lists: make([]List, n)}
	var least, most exact.Num // of the positive fixed costs
	for _, f := range in.Fixed {
		if most = exact.Max(most, f); f.Sign() > 0 && (least.Sign() == 0 || f.Less(least)) {
			least = f
		}
	}
	if most.Sign() == 0 {
		least, most = exact.Int(1), exact.Int(1)
	}
	for r.Float(most) > 1e100 {
		r.Unit = r.Unit.Mul(exact.Decimal(1, -50))
	}
	for r.Float(most) < 1e-100 {
		r.Unit = r.Unit.Mul(exact.Decimal(1, 50))
	}
	for i, f := range in.Fixed {
		r.Fixed[i] = r.Float(f)
	}
	rankers := make([]*ranker, parallel.Workers())
	parallel.Each((n+block-1)/block, func(worker, task int) {
		if rankers[worker] == nil {
			rankers[worker] = &ranker{Ranking: r, extent: extent, leastFixed: least, columns: make([]float64, block*m)}
		}
		if ctx.Err() == nil {
			rankers[worker].rankBlock(task*block, min(n, (task+1)*block))
		}
	})
	return r, ctx.Err()
}

// ranker is one worker's scratch space.
type ranker struct {
	*Ranking
	extent     Extent
	leastFixed exact.Num
	columns    []float64
	items      []item
	sorter     sorter
}

func (r *ranker) rankBlock(from, to int) {
	m, costs := len(r.Fixed), r.Instance.Costs
	plain := r.Unit.Equal(exact.Int(1))
	for i := range m {
		for j := from; j < to; j++ {
			if plain {
				r.columns[(j-from)*m+i] = costs.At(i, j).Float64()
			} else {
				r.columns[(j-from)*m+i] = r.Float(costs.At(i, j))
			}
		}
	}
	for j := from; j < to; j++ {
		r.rank(j, r.columns[(j-from)*m:][:m])
	}
}

func (r *ranker) rank(j int, column []float64) {
	in := r.Instance
	closest, alone := 0, 0 // the best facility without its fixed cost, and with it
	for i, c := range column {
		if c < column[closest] {
			closest = i
		}
		if c+r.Fixed[i] < column[alone]+r.Fixed[alone] {
			alone = i
		}
	}
	// No feasible v_j is above the ceiling, so a dearer facility takes no part.
	ceiling := in.Costs.At(alone, j).Add(in.Fixed[alone])
	limit, shift := r.Float(ceiling), in.Costs.At(closest, j)
	blurred := !(math.Abs(column[closest]) < 1e3*(limit-column[closest])) // the shift would cancel digits
	if r.extent == All {
		limit = math.Inf(1)
	}
	items := r.items[:0]
	for i, c := range column {
		if c > limit {
			continue
		}
		if c -= column[closest]; blurred {
			c = r.Float(in.Costs.At(i, j).Sub(shift))
		}
		items = append(items, item{max(min(c, 1e150), -1e150), int32(i)})
	}
	r.items = items
	items = r.sorter.sort(items, func(a, b int32) int { return in.Costs.At(int(a), j).Cmp(in.Costs.At(int(b), j)) })

	list := List{Facility: make([]int32, len(items)+1), Cost: make([]float64, len(items)+1), Shift: shift}
	for k, it := range items {
		list.Facility[k], list.Cost[k] = it.facility, it.cost
	}
	last := items[len(items)-1]
	margin := exact.Max(in.Fixed[alone], r.leastFixed)
	list.standIn = exact.Max(ceiling, in.Costs.At(int(last.facility), j)).Add(margin.Mul(exact.Decimal(1, -2)))
	list.Facility[len(items)] = int32(len(column))
	list.Cost[len(items)] = max(last.cost, min(r.Float(list.standIn.Sub(shift)), 1e150))
	r.Lists[j] = list
}
