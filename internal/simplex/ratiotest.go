package simplex

// The long-step ratio test
//
// Along an edge, y becomes y + step·dy, and the cost is convex and piecewise linear in
// the step. It has a breakpoint wherever a customer changes its critical facility:
//
//   - Forwards: the critical facility is used up, and the next one takes over.
//   - Backwards: the saturated facilities meet the whole demand, so the last of them
//     becomes critical.
//
// The textbook ratio test stops at the first breakpoint. The long-step test goes on for
// as long as the cost falls, and so does the work of many pivots in one. Each breakpoint
// adds to the slope the rate of the shifted flow, times the difference of the two costs.
//
// For example, the slope starts at −5, and breakpoints at the steps 0.1, 0.3 and 0.4
// add 2, 1 and 4. The slope becomes −3, −2 and then +2. So the step is 0.4, and the
// customer of the third breakpoint becomes tight. If some y_i had reached 0 at 0.35,
// the step would be 0.35, and facility i would leave the basis.

import "math"

// followEdge completes a pivot. It raises (sign 1) or lowers (sign −1) the right-hand
// side of the free row for as long as the cost falls.
func (s *floatSimplex) followEdge(row int, sign, slope float64) {
	step, leaving := s.setDirection(row, sign)
	s.collectBreakpoints(step)
	step, tight := s.passBreakpoints(slope, step, leaving != absent)
	s.countPivot(false)
	for _, i := range s.facility {
		s.y[i] += step * s.dy[i]
		s.dy[i] = 0
	}
	switch {
	case tight != absent:
		s.tighten(row, tight)
	case leaving != absent:
		s.y[leaving] = 0
		s.leave(row, leaving, s.setVToCritical)
	default: // The problem is bounded, so an unbounded edge is a numerical failure.
		s.reset()
		clear(s.y[:s.m])
		s.recomputeDuals()
	}
	s.correctDuals()
	s.updateSlacks()
}

// setDirection sets dy. It returns the step at which a y first reaches 0, and that
// facility. If no y falls, it returns +Inf and absent.
func (s *floatSimplex) setDirection(row int, sign float64) (limit float64, leaving int) {
	limit = math.Inf(1)
	leaving = absent
	for column, element := range s.inverse.byRow[row][:len(s.facility)] {
		i := s.facility[column]
		rate := sign * element
		if math.Abs(rate) < pivotTolerance {
			rate = 0
		}
		s.dy[i] = rate
		if rate < 0 && s.y[i] < -rate*limit {
			limit = max(s.y[i], 0) / -rate
			leaving = i
		}
	}
	return limit, leaving
}

// collectBreakpoints fills the heap with each customer's first breakpoint before limit.
func (s *floatSimplex) collectBreakpoints(limit float64) {
	s.breakpoints = s.breakpoints[:0]
	for j, suppliers := range s.suppliers {
		affected := false
		for _, at := range suppliers {
			affected = affected || s.dy[at.facility] != 0
		}
		if !affected || s.isTight(j) {
			continue
		}
		first := s.nextBreakpoint(j)
		if first.step < limit {
			s.breakpoints = append(s.breakpoints, first)
		}
	}
	s.breakpoints.init()
}

// passBreakpoints passes breakpoints in order until the slope is no longer negative. It
// returns that step and the customer that becomes tight, or else limit and absent.
// bounded says that some y reaches 0 at limit.
func (s *floatSimplex) passBreakpoints(slope, limit float64, bounded bool) (step float64, tight int) {
	flat := optimalityTolerance * slope
	for len(s.breakpoints) > 0 {
		point := s.breakpoints[0]
		j := int(point.customer)
		if point.forwards {
			s.advanceCritical(j)
		}
		slope += point.rate * (s.criticalCost(j) - s.cost(j, s.lastSaturated(j)))
		// After the last breakpoint of an unbounded edge, the exact slope is not
		// negative. So stop there, even if rounding says that it is.
		last := !bounded && len(s.breakpoints) == 1 && !point.forwards && len(s.saturated(j)) == 1
		if slope >= flat || last {
			return point.step, j
		}
		if point.forwards {
			s.setVToCritical(j)
		} else {
			s.retreat(j)
		}
		next := s.nextBreakpoint(j)
		if next.step < limit {
			s.breakpoints.replaceFirst(next)
		} else {
			s.breakpoints.removeFirst()
		}
	}
	return limit, absent
}

// nextBreakpoint returns where customer j next changes its critical facility. The step
// is +Inf if it never does.
func (s *floatSimplex) nextBreakpoint(j int) breakpoint {
	unmet := s.demand[j]
	rate := 0.0 // at which the supply of the saturated facilities grows
	for _, at := range s.saturated(j) {
		unmet -= s.y[at.facility]
		rate += s.dy[at.facility]
	}
	point := breakpoint{step: math.Inf(1), customer: int32(j)}
	if rate > pivotTolerance {
		point.step = max(unmet, 0) / rate
		point.rate = rate
	}
	critical := s.critical(j).facility
	drain := -(rate + s.dy[critical]) // at which y_i − x_ij falls, at the critical facility
	if drain > pivotTolerance {
		step := max(s.y[critical]-unmet, 0) / drain
		if step < point.step {
			point = breakpoint{step: step, rate: drain, customer: int32(j), forwards: true}
		}
	}
	return point
}
