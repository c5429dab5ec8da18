package ranking

import (
	"math"

	"github.com/dualgap/dualgap/exact"
)

const (
	// blockSize is how many customers are ranked together. Costs are stored by facility,
	// so neighbouring customers share cache lines.
	blockSize = 16
	// maxCost clamps a float cost, so that its square is still finite.
	maxCost = 1e150
	// If the shift is cancellationRatio times the range of the useful costs, subtracting
	// it in floats would lose three digits. It is then subtracted exactly, which is slower.
	cancellationRatio = 1e3
	// The artificial facility costs 10^marginExponent times a fixed cost more than it
	// must. That is enough for floats to see, and it keeps the costs on one scale.
	marginExponent = -2
)

// ranker builds lists. Each worker has its own, for the scratch space.
type ranker struct {
	*Ranking
	extent     Extent
	leastFixed exact.Num // the least positive fixed cost
	columns    []float64 // the costs of one block, by customer and then facility
	items      []item
	sorter     sorter
}

// rankBlock builds the lists of the customers j with from ≤ j < to.
func (r *ranker) rankBlock(from, to int) {
	m := len(r.Fixed)
	costs := r.Instance.Costs
	unscaled := r.Unit.Equal(exact.Int(1))
	for i := range m {
		for j := from; j < to; j++ {
			switch {
			case costs.IsInfinite(i, j):
				r.columns[(j-from)*m+i] = math.Inf(1)
			case unscaled:
				r.columns[(j-from)*m+i] = costs.At(i, j).Float64()
			default:
				r.columns[(j-from)*m+i] = r.Float(costs.At(i, j))
			}
		}
	}
	for j := from; j < to; j++ {
		r.Lists[j] = r.list(j, r.columns[(j-from)*m:][:m])
	}
}

// list builds customer j's list, given its costs as floats.
func (r *ranker) list(j int, column []float64) List {
	in := r.Instance
	first := 0
	for in.Forbidden(first, j) {
		first++
	}
	closest := first // the facility with the least c_ij
	alone := first   // the facility with the least c_ij + f_i: the best if j were alone
	for i, c := range column {
		if c < column[closest] {
			closest = i
		}
		if c+r.Fixed[i] < column[alone]+r.Fixed[alone] {
			alone = i
		}
	}
	// No feasible v_j is above the ceiling, so a more costly facility is not useful.
	ceiling := in.Costs.At(alone, j).Add(in.Fixed[alone])
	items := r.sortedItems(j, column, closest, r.Float(ceiling))

	count := len(items)
	list := List{Facility: make([]int32, count+1), Cost: make([]float64, count+1), Shift: in.Costs.At(closest, j)}
	for rank, it := range items {
		list.Facility[rank] = it.facility
		list.Cost[rank] = it.cost
	}
	last := items[count-1]
	margin := exact.Max(in.Fixed[alone], r.leastFixed).Mul(exact.Decimal(1, marginExponent))
	list.artificialCost = exact.Max(ceiling, in.Costs.At(int(last.facility), j)).Add(margin)
	shifted := r.Float(list.artificialCost.Sub(list.Shift))
	list.Facility[count] = int32(len(column))
	list.Cost[count] = max(last.cost, min(shifted, maxCost))
	return list
}

// sortedItems returns the facilities that belong in j's list, in order, with their
// costs less that of the closest. The result is valid until the next call.
func (r *ranker) sortedItems(j int, column []float64, closest int, ceiling float64) []item {
	costs := r.Instance.Costs
	shift := column[closest]
	exactShift := costs.At(closest, j)
	floatsSuffice := math.Abs(shift) < cancellationRatio*(ceiling-shift)
	if r.extent == All {
		ceiling = math.Inf(1)
	}
	items := r.items[:0]
	for i, c := range column {
		if c > ceiling || costs.IsInfinite(i, j) {
			continue
		}
		shifted := c - shift
		if !floatsSuffice {
			shifted = r.Float(costs.At(i, j).Sub(exactShift))
		}
		items = append(items, item{max(min(shifted, maxCost), -maxCost), int32(i)})
	}
	r.items = items
	compareExactly := func(a, b int32) int { return costs.At(int(a), j).Cmp(costs.At(int(b), j)) }
	return r.sorter.sort(items, compareExactly)
}
