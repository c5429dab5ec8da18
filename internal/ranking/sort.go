package ranking

import (
	"cmp"
	"slices"
)

type item struct {
	cost     float64
	facility int32
}

// sorter sorts by dealing items into as many buckets as there are items, which for
// costs as they come is several times faster than comparing.
type sorter struct {
	ends []int32
	out  []item
}

// sort returns items in order of cost, then of tie, then of facility. The result is
// valid until the next call.
func (s *sorter) sort(items []item, tie func(a, b int32) int) []item {
	low, high := items[0].cost, items[0].cost
	for _, it := range items {
		if it.cost < low {
			low = it.cost
		} else if it.cost > high {
			high = it.cost
		}
	}
	scale := float64(len(items)-1) / max(high-low, 1e-290)
	s.ends = append(s.ends[:0], make([]int32, len(items)+1)...)
	s.out = slices.Grow(s.out[:0], len(items))[:len(items)]
	ends, out := s.ends, s.out
	for _, it := range items {
		ends[int((it.cost-low)*scale)+1]++
	}
	for b := 1; b < len(ends); b++ {
		ends[b] += ends[b-1]
	}
	for _, it := range items {
		b := int((it.cost - low) * scale)
		out[ends[b]] = it
		ends[b]++
	}
	start := int32(0)
	for _, end := range ends {
		if end-start > 12 {
			slices.SortFunc(out[start:end], func(a, b item) int {
				if a.cost != b.cost {
					return cmp.Compare(a.cost, b.cost)
				}
				return cmp.Or(tie(a.facility, b.facility), cmp.Compare(a.facility, b.facility))
			})
		}
		start = end
	}
	for k := 1; k < len(out); k++ {
		it, at := out[k], k
		for ; at > 0 && (it.cost < out[at-1].cost || it.cost == out[at-1].cost && tie(it.facility, out[at-1].facility) < 0); at-- {
			out[at] = out[at-1]
		}
		out[at] = it
	}
	return out
}
