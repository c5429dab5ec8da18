package simplex

// Dual values in the float simplex
//
// Customer j pays v_j − c_ij to each facility that it saturates. The dual equations say
// that the payments to a basic facility sum to f_i. A customer that is not tight has
// v_j equal to its critical cost. That leaves k equations, with the matrix Mᵀ, for the
// v of the k tight customers.
//
// A pivot changes few v_j, so the values are updated in three steps. setV records what
// each change does to the equations, correctDuals solves for the tight customers, and
// updateSlacks applies all changes to the slacks.

import "math"

// recomputeDuals computes v and the slacks afresh.
func (s *floatSimplex) recomputeDuals() {
	copy(s.dualResidual, s.Fixed)
	for j := range s.n {
		if !s.isTight(j) {
			s.v[j] = s.criticalCost(j)
		} else if math.IsNaN(s.v[j]) || math.Abs(s.v[j]) >= divergedDual {
			s.v[j] = 0
		}
		for _, at := range s.saturated(j) {
			s.dualResidual[at.facility] -= s.v[j] - s.cost(j, at)
		}
	}
	s.correctDuals()
	// With each v_j at its least cost, nobody pays and s = f. Update from there.
	copy(s.slack, s.Fixed)
	for j, list := range s.Lists {
		s.pricedV[j] = list.Cost[0]
		s.stale = append(s.stale, j)
	}
	s.updateSlacks()
}

// setV changes v_j, and with it what j pays to its saturated facilities.
func (s *floatSimplex) setV(j int, v float64) {
	for _, at := range s.saturated(j) {
		s.dualResidual[at.facility] -= v - s.v[j]
	}
	s.v[j] = v
	s.stale = append(s.stale, j)
}

func (s *floatSimplex) setVToCritical(j int) { s.setV(j, s.criticalCost(j)) }

// retreat makes j's last saturated facility critical, and sets v_j to its cost.
func (s *floatSimplex) retreat(j int) {
	s.setV(j, s.cost(j, s.lastSaturated(j)))
	s.retreatCritical(j)
}

// correctDuals changes the v of the tight customers so that each dual residual is 0.
func (s *floatSimplex) correctDuals() {
	s.residual = s.residual[:0]
	for _, i := range s.facility {
		s.residual = append(s.residual, s.dualResidual[i])
		s.dualResidual[i] = 0
	}
	s.product = weightedSum(s.product, s.inverse.byColumn, s.residual)
	for r, change := range s.product {
		j := s.customer[r]
		if math.Abs(change) > dualChangeTolerance*math.Abs(s.v[j]) {
			s.v[j] += change
			s.stale = append(s.stale, j)
		}
	}
}

// updateSlacks brings s_i = f_i − Σ_j (v_j − c_ij)⁺ up to date with v.
func (s *floatSimplex) updateSlacks() {
	slack := s.slack
	for _, j := range s.stale {
		from, to := s.pricedV[j], s.v[j]
		if from == to {
			continue
		}
		s.pricedV[j] = to
		low, high := from, to
		sign := -1.0
		if to < from {
			low, high = to, from
			sign = 1
		}
		list := &s.Lists[j]
		costs := list.Cost[:len(list.Cost)-1]
		facilities := list.Facility[:len(costs)]
		// A facility below both values of v_j gets the whole change. One between them
		// gets the part above its cost.
		change := from - to
		k := 0
		for ; k < len(costs) && costs[k] < low; k++ {
			slack[facilities[k]] += change
		}
		for ; k < len(costs) && costs[k] < high; k++ {
			slack[facilities[k]] += sign * (high - costs[k])
		}
	}
	s.stale = s.stale[:0]
}
