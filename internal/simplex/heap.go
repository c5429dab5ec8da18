package simplex

// breakpoint is a point on an edge where a customer changes its critical facility.
type breakpoint struct {
	step     float64
	rate     float64 // of the flow that shifts between the two facilities
	customer int32
	forwards bool // to a more costly facility
}

// breakpointHeap is a binary heap with the least step first. The simplex spends much
// of its time here, so it avoids the interface calls of container/heap.
type breakpointHeap []breakpoint

func (h breakpointHeap) init() {
	for k := len(h)/2 - 1; k >= 0; k-- {
		h.siftDown(k)
	}
}

func (h breakpointHeap) replaceFirst(point breakpoint) {
	h[0] = point
	h.siftDown(0)
}

func (h *breakpointHeap) removeFirst() {
	last := len(*h) - 1
	point := (*h)[last]
	*h = (*h)[:last]
	if last > 0 {
		h.replaceFirst(point)
	}
}

func (h breakpointHeap) siftDown(k int) {
	point := h[k]
	for child := 2*k + 1; child < len(h); child = 2*k + 1 {
		if child+1 < len(h) && h[child+1].step < h[child].step {
			child++
		}
		if point.step <= h[child].step {
			break
		}
		h[k] = h[child]
		k = child
	}
	h[k] = point
}
