package simplex

// crash builds a crash basis: a good integer solution to start from, in place of y = 0.
//
// Dual ascent suggests the open facilities. Each one that is the closest for some
// customers becomes basic. Of those customers, the one with the largest perturbed
// demand becomes tight, so that y_i is enough for the others. M is then the identity.
func (s *floatSimplex) crash(open []bool) {
	largest := make([]int, s.m) // that customer, for each facility
	for i := range largest {
		largest[i] = absent
	}
	for j, list := range s.Lists {
		for _, i := range list.Facility[:len(list.Facility)-1] {
			if !open[i] {
				continue
			}
			if largest[i] == absent || s.demand[j] > s.demand[largest[i]] {
				largest[i] = j
			}
			break
		}
	}
	for i, j := range largest {
		if j == absent {
			continue
		}
		s.column[i] = len(s.facility)
		s.row[j] = len(s.customer)
		s.facility = append(s.facility, i)
		s.customer = append(s.customer, j)
		s.inverse.grow(nil)
	}
	for j := range s.n {
		s.restartSuppliers(j)
		if s.isTight(j) {
			s.advanceCritical(j)
		}
	}
}
