package ranking

import (
	"cmp"
	"slices"
)

const (
	// maxInsertionSort is the largest bucket that is left to insertion sort. The standard
	// library changes method at the same size.
	maxInsertionSort = 12
	// minSpread replaces a smaller range of costs, so that dividing by it is finite.
	minSpread = 1e-290
)

type item struct {
	cost     float64
	facility int32
}

// sorter is a bucket sort. It splits the range of the costs into as many equal buckets
// as there are items, so most buckets get very few. For usual costs that is several
// times faster than a comparison sort.
type sorter struct {
	ends []int32 // of each bucket in out
	out  []item
}

// sort orders items by cost, then by tie, and then by facility. The items must come in
// order of facility. The result is valid until the next call.
func (s *sorter) sort(items []item, tie func(a, b int32) int) []item {
	s.distribute(items)
	compare := func(a, b item) int {
		if a.cost != b.cost {
			return cmp.Compare(a.cost, b.cost)
		}
		return cmp.Or(tie(a.facility, b.facility), cmp.Compare(a.facility, b.facility))
	}
	start := int32(0)
	for _, end := range s.ends {
		if end-start > maxInsertionSort {
			slices.SortFunc(s.out[start:end], compare)
		}
		start = end
	}
	insertionSort(s.out, tie) // sorts all the small buckets in one pass
	return s.out
}

// distribute copies items to s.out by bucket, and keeps their order within a bucket.
func (s *sorter) distribute(items []item) {
	low, high := items[0].cost, items[0].cost
	for _, it := range items {
		if it.cost < low {
			low = it.cost
		} else if it.cost > high {
			high = it.cost
		}
	}
	scale := float64(len(items)-1) / max(high-low, minSpread)
	bucket := func(it item) int { return int((it.cost - low) * scale) }

	// next[b] is where bucket b's next item goes. It moves from the start to the end.
	next := slices.Grow(s.ends[:0], len(items)+1)[:len(items)+1]
	clear(next)
	for _, it := range items {
		next[bucket(it)+1]++
	}
	for b := 1; b < len(next); b++ {
		next[b] += next[b-1]
	}
	out := slices.Grow(s.out[:0], len(items))[:len(items)]
	for _, it := range items {
		b := bucket(it)
		out[next[b]] = it
		next[b]++
	}
	s.ends = next
	s.out = out
}

// insertionSort is a stable sort by cost and then by tie.
func insertionSort(items []item, tie func(a, b int32) int) {
	for k := 1; k < len(items); k++ {
		it := items[k]
		at := k
		for ; at > 0; at-- {
			previous := items[at-1]
			before := it.cost < previous.cost || it.cost == previous.cost && tie(it.facility, previous.facility) < 0
			if !before {
				break
			}
			items[at] = previous
		}
		items[at] = it
	}
}
