package simplex

// Pricing
//
// Pricing chooses an edge along which the cost falls. There are two kinds:
//
//   - A facility that is not basic has a negative slack. Raising its y from 0 changes
//     the cost at the rate of that slack.
//   - A tight customer's v_j is outside its range, which runs from the cost of its last
//     saturated facility to that of its critical one. Releasing its row lowers the cost
//     at the rate of the distance to the range.
//
// That rate is the slope, or reduced cost. The steepest-edge rule compares slopes for
// each unit of distance that y moves, by the steepness slope² / |dy|². For example, a
// slope of −3 with dy = (1) has steepness 9. It beats a slope of −4 with
// dy = (1, −1, 1, −1), which has steepness 4.

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// rowEdgeDiscount divides the steepness of a row's edge before it is compared with a
// facility's. The lengths count only y, and a row's edge also moves many x.
const rowEdgeDiscount = 4

// steepestRow finds the tight customer with the steepest improving edge, if there is one.
func (s *floatSimplex) steepestRow() (row int, slope, steepness float64) {
	row = absent
	for r, j := range s.customer {
		costs := s.Lists[j].Cost
		outside := s.v[j] - costs[s.critical(j).rank]
		if outside <= 0 {
			outside = costs[s.lastSaturated(j).rank] - s.v[j]
		}
		if outside > optimalityTolerance*costs[len(costs)-1] {
			candidate := outside * outside / s.inverse.squaredNorm(r)
			if candidate > steepness {
				row = r
				slope = -outside
				steepness = candidate
			}
		}
	}
	return row, slope, steepness
}

// steepestFacility looks for a facility whose edge has a steepness above toBeat, and
// leaves its column in s.entering. It returns absent if it finds none.
//
// Measuring an edge is costly, so old lengths choose a candidate, and only that one is
// measured again. If it fails, others are tried only if there is no row to pivot on.
func (s *floatSimplex) steepestFacility(toBeat float64) (facility int, slope float64) {
	for {
		i := s.bestCandidate(toBeat)
		if i == absent {
			return absent, 0
		}
		slope = s.measureEdge(i)
		if slope*slope > toBeat*s.weight[i] {
			return i, slope
		}
		if toBeat > 0 {
			return absent, 0
		}
	}
}

// bestCandidate returns the facility with the greatest estimated steepness above
// toBeat, or absent. It skips those that were already measured at this vertex.
func (s *floatSimplex) bestCandidate(toBeat float64) int {
	best := absent
	for i, slack := range s.slack {
		steeper := slack < 0 && slack*slack > toBeat*s.weight[i]
		if !steeper || s.barred[i] || s.column[i] != absent || s.weighedAt[i] == s.pivots {
			continue
		}
		if slack < -optimalityTolerance*s.Fixed[i] {
			best = i
			toBeat = slack * slack / s.weight[i]
		}
	}
	return best
}

// measureEdge computes the entering column and the weight of facility i. It returns
// the slope, or 0 if that is not negative beyond the tolerance.
func (s *floatSimplex) measureEdge(i int) float64 {
	belowV := func(j int, rank int32) bool { return s.Lists[j].Cost[rank] < s.v[j] }
	s.entering = s.enteringColumn(i, belowV, s.entering)
	slope := s.Fixed[i]
	magnitude := s.Fixed[i] // of the terms of slope, which sets its rounding error
	for _, e := range s.entering {
		if e.saturated {
			slope -= s.v[e.customer] - s.Lists[e.customer].Cost[e.rank]
			magnitude += math.Abs(s.v[e.customer])
		}
	}
	s.rows = s.saturatingRows(s.entering, s.rows)
	edge := s.inverse.solveOnes(s.rows)
	s.weight[i] = 1 + floats.Dot(edge, edge)
	s.weighedAt[i] = s.pivots
	if slope > -optimalityTolerance*magnitude {
		return 0
	}
	return slope
}
