package lp

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// noise is the relative size of a gain that is not worth a pivot in floats.
const noise = 1e-11

// pivot moves along the steepest edge that it can find, and reports whether there
// was one.
func (s *floatSimplex) pivot() bool {
	row, slope, score := s.steepestRow()
	// The lengths count only y. A row's edge also moves many x, so it is discounted.
	if i, gain := s.steepestFacility(score / 4); i != absent {
		s.unpaid[i] = gain
		s.move(s.enter(i, s.claimBuf), 1, gain)
		return true
	}
	if row == absent {
		return false
	}
	// v_j is above its range, so its held facilities should give less, or the reverse.
	j := s.customer[row]
	s.release(row)
	sign := -1.0
	if s.v[j] > s.cost(j, s.top(j)) {
		s.setV(j, s.cost(j, s.top(j)))
	} else {
		s.stepDown(j)
		sign = 1
	}
	s.move(row, sign, slope)
	return true
}

// steepestRow finds the tight customer whose v is furthest out of its range, for the
// length of its edge.
func (s *floatSimplex) steepestRow() (row int, slope, score float64) {
	row = absent
	for r, j := range s.customer {
		stack, costs, v := s.stacks[j], s.Lists[j].Cost, s.v[j]
		out := v - costs[stack[len(stack)-1].place]
		if out <= 0 {
			out = costs[stack[len(stack)-2].place] - v
		}
		if out > noise*costs[len(costs)-1] {
			if steepness := out * out / s.inverse.norm(r); steepness > score {
				row, slope, score = r, -out, steepness
			}
		}
	}
	return row, slope, score
}

// steepestFacility finds a facility with a negative slack whose edge is steeper than
// rival, and leaves its claims in claimBuf. An edge's length is dear to compute, so
// old lengths pick the one that is measured again.
func (s *floatSimplex) steepestFacility(rival float64) (facility int, slope float64) {
	for {
		pick, promise := absent, rival
		for i, slack := range s.slack {
			if slack < 0 && slack*slack > promise*s.weight[i] && s.slot[i] == absent && s.weighed[i] != s.pivots && slack < -noise*s.Fixed[i] {
				pick, promise = i, slack*slack/s.weight[i]
			}
		}
		if pick == absent {
			return absent, 0
		}
		if slope := s.weigh(pick); slope*slope > rival*s.weight[pick] {
			return pick, slope
		} else if rival > 0 {
			return absent, 0
		}
	}
}

// weigh measures facility i's edge, and returns its slope, or 0 if that is noise.
func (s *floatSimplex) weigh(i int) float64 {
	s.claimBuf = s.claims(i, func(j int, place int32) bool { return s.Lists[j].Cost[place] < s.v[j] }, s.claimBuf)
	slope, size := s.Fixed[i], s.Fixed[i]
	for _, c := range s.claimBuf {
		if costs := s.Lists[c.customer].Cost; c.holds {
			slope -= s.v[c.customer] - costs[c.place]
			size += math.Abs(s.v[c.customer])
		}
	}
	s.intBuf = s.holdingRows(s.claimBuf, s.intBuf)
	edge := combine(s.inverse.w[:len(s.facility)], s.inverse.byRow, s.intBuf)
	s.weight[i], s.weighed[i] = 1+floats.Dot(edge, edge), s.pivots
	if slope > -noise*size {
		return 0
	}
	return slope
}

// stepDown makes the dearest facility that j holds its top.
func (s *floatSimplex) stepDown(j int) {
	held := s.held(j)
	s.setV(j, s.cost(j, held[len(held)-1]))
	s.pop(j)
}

// move follows the edge of an empty row for as long as the cost falls. Each customer
// that changes its top on the way makes the slope less steep. The one that makes it
// level takes the row, unless some y reaches 0 first.
func (s *floatSimplex) move(row int, sign, slope float64) {
	step, leaving := math.Inf(1), absent
	for slot, rate := range s.inverse.byRow[row][:len(s.facility)] {
		i := s.facility[slot]
		if rate *= sign; math.Abs(rate) < 1e-9 {
			rate = 0
		}
		if s.dy[i] = rate; rate < 0 && s.y[i] < -rate*step {
			step, leaving = max(s.y[i], 0)/-rate, i
		}
	}
	s.events = s.events[:0]
	for j, stack := range s.stacks {
		moves := false
		for _, at := range stack {
			moves = moves || s.dy[at.facility] != 0
		}
		if moves && s.row[j] == absent {
			if e := s.nextEvent(j); e.step < step {
				s.events = append(s.events, e)
			}
		}
	}
	s.events.order()
	tight := absent
	for level := noise * slope; len(s.events) > 0; {
		e := s.events[0]
		j := int(e.customer)
		if e.up {
			s.push(j, s.top(j).place)
		}
		stack := s.stacks[j]
		slope += e.rate * (s.cost(j, stack[len(stack)-1]) - s.cost(j, stack[len(stack)-2]))
		if slope >= level || leaving == absent && len(s.events) == 1 && !e.up && len(stack) == 2 {
			step, tight = e.step, j
			break
		}
		if e.up {
			s.setV(j, s.cost(j, s.top(j)))
		} else {
			s.stepDown(j)
		}
		next := s.nextEvent(j)
		s.events.replaceFirst(next, next.step < step)
	}
	s.countPivot(false)
	for _, i := range s.facility {
		s.y[i], s.dy[i] = s.y[i]+step*s.dy[i], 0
	}
	switch {
	case tight != absent:
		s.tighten(row, tight)
	case leaving != absent:
		s.y[leaving] = 0
		s.leave(row, leaving, func(j int) { s.setV(j, s.cost(j, s.top(j))) })
	default: // only rounding can make an edge endless
		s.reset()
		s.settle()
	}
	s.balance()
	s.reprice()
}

// nextEvent returns when, along the edge, customer j first has to change its top.
func (s *floatSimplex) nextEvent(j int) event {
	need, rate := s.demand[j], 0.0
	for _, at := range s.held(j) {
		need, rate = need-s.y[at.facility], rate+s.dy[at.facility]
	}
	e := event{step: math.Inf(1), customer: int32(j)}
	if rate > 1e-9 {
		e.step, e.rate = max(need, 0)/rate, rate
	}
	top := s.top(j).facility
	if rate += s.dy[top]; rate < -1e-9 {
		if step := max(s.y[top]-need, 0) / -rate; step < e.step {
			e.step, e.rate, e.up = step, -rate, true
		}
	}
	return e
}

// event is a customer's top running out (up), or its held facilities overflowing.
type event struct {
	step, rate float64
	customer   int32
	up         bool
}

// eventHeap has the earliest event first. It is typed, unlike container/heap, since
// the simplex spends much of its time here.
type eventHeap []event

func (h eventHeap) order() {
	for k := len(h)/2 - 1; k >= 0; k-- {
		h.sink(k)
	}
}

// replaceFirst removes the first event, and adds e if keep is set.
func (h *eventHeap) replaceFirst(e event, keep bool) {
	if last := len(*h) - 1; !keep {
		e, *h = (*h)[last], (*h)[:last]
	}
	if len(*h) > 0 {
		(*h)[0] = e
		h.sink(0)
	}
}

func (h eventHeap) sink(k int) {
	e := h[k]
	for child := 2*k + 1; child < len(h); k, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].step < h[child].step {
			child++
		}
		if e.step <= h[child].step {
			break
		}
		h[k] = h[child]
	}
	h[k] = e
}
