package prove

// This file makes the volume algorithm's steps cheap.
//
// A cost c_ij affects the bound only if it is below v_j. So each v_j is kept between a
// floor and a ceiling, like a trust region, and a step reads only the costs below the
// ceilings. The floor is the customer's least cost. The ceiling is the least of
//
//   - its cost at the closest open facility, and
//   - c_ij + f_i for any free facility i, since above these v_j cannot raise the bound;
//   - the cost a few ranks above v_j in its list. This limit is artificial, so the window
//     is built again when v_j reaches it.

import "math"

// A window reaches windowRanks above v_j, and windowGrowth more for each rank below v_j,
// since a v_j that is far up its list tends to pass more costs as it moves. A wider window
// makes each step slower, and a narrower one must be built more often.
const (
	windowRanks  = 3.0
	windowGrowth = 0.3
)

// window is the part of a node that matters for dual vectors near the current one.
type window struct {
	floor, ceiling []float64 // by customer
	artificial     []bool    // by customer: its ceiling is the artificial limit
	entries        [][]entry // by facility: its costs inside the window, if it is free
	active         []int32   // the facilities that have entries
	openCost       float64   // the fixed costs of the open facilities
}

// entry is the cost of serving a customer from a facility.
type entry struct {
	cost     float64
	customer int32
}

func newWindow(m, n int) window {
	return window{
		floor:      make([]float64, n),
		ceiling:    make([]float64, n),
		artificial: make([]bool, n),
		entries:    make([][]entry, m),
	}
}

// centerOn builds the window around the worker's v, and clamps v to it.
func (win *window) centerOn(w *worker) {
	win.openCost = 0
	for i, s := range w.states {
		win.entries[i] = win.entries[i][:0]
		if s == open {
			win.openCost += w.Fixed[i]
		}
	}
	for j := range w.lists {
		win.addCustomer(w, j)
		w.v[j] = max(min(w.v[j], win.ceiling[j]), win.floor[j])
	}
	win.active = win.active[:0]
	for i, entries := range win.entries {
		if len(entries) > 0 {
			win.active = append(win.active, int32(i))
		}
	}
}

// addCustomer sets customer j's floor and ceiling, and adds the costs between them.
func (win *window) addCustomer(w *worker, j int) {
	list := &w.lists[j]
	vj := w.v[j]
	floor, ceiling := math.Inf(1), math.Inf(1)
	ranksLeft := windowRanks
	win.artificial[j] = false
	for rank, i := range list.Facility {
		s := w.states[i]
		if s == closed {
			continue
		}
		c := list.Cost[rank]
		if c < floor {
			floor = c
		}
		if c >= ceiling {
			break
		}
		if s == open || (ranksLeft <= 0 && c > vj) {
			ceiling = c
			win.artificial[j] = s != open
			break
		}
		ranksLeft--
		if c < vj { // a rank below v_j is given back, with some more
			ranksLeft += 1 + windowGrowth
		}
		if alone := c + w.Fixed[i]; alone < ceiling {
			ceiling = alone
		}
		win.entries[i] = append(win.entries[i], entry{c, int32(j)})
	}
	win.floor[j] = floor
	win.ceiling[j] = ceiling
}

// holdsBack reports whether some v_j has reached an artificial ceiling.
func (win *window) holdsBack(v []float64) bool {
	for j, artificial := range win.artificial {
		if artificial && v[j] >= win.ceiling[j] {
			return true
		}
	}
	return false
}
