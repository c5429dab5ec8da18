package lp

// crash starts from a good integer solution in place of y = 0. Dual ascent picks the
// facilities, and each that is some customer's closest enters with that customer
// tight, so that M is the identity.
func (s *floatSimplex) crash() {
	open, _ := s.Ascend()
	owner := make([]int, s.m) // 1 + the customer with the largest demand among those closest
	for j, list := range s.Lists {
		for _, i := range list.Facility[:len(list.Facility)-1] {
			if open[i] {
				if owner[i] == 0 || s.demand[j] > s.demand[owner[i]-1] {
					owner[i] = j + 1
				}
				break
			}
		}
	}
	for i, j := range owner {
		if j--; j >= 0 {
			s.slot[i], s.row[j] = len(s.facility), len(s.facility)
			s.facility, s.customer = append(s.facility, i), append(s.customer, j)
			s.inverse.grow(nil)
		}
	}
	for j := range s.n {
		more := s.row[j] != absent
		s.restack(j, func(int32) bool { take := more; more = false; return take })
	}
}
