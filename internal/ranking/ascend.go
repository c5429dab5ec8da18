package ranking

import "slices"

// Ascend runs a rough dual ascent in floats, and returns its v and which facilities
// it suggests opening: enough that each customer pays into one that is paid up.
func (r *Ranking) Ascend() (open []bool, v []float64) {
	m := len(r.Fixed)
	slack := append(slices.Clone(r.Fixed), 0) // the stand-in stops everyone
	v, reach := make([]float64, len(r.Lists)), make([]int, len(r.Lists))
	rising := make([]int, len(r.Lists))
	for j, list := range r.Lists {
		v[j], reach[j], rising[j] = list.Cost[0], 1, j
	}
	for len(rising) > 0 {
		rising = slices.DeleteFunc(rising, func(j int) bool {
			list := &r.Lists[j]
			// Long lists are climbed several places at a time.
			target := list.Cost[min(reach[j]+reach[j]/8, len(list.Cost)-1)]
			reached := list.Facility[:min(reach[j]+reach[j]/8, len(list.Cost))]
			costs := list.Cost[:len(reached)]
			next := target
			for k, i := range reached {
				if limit := max(v[j], costs[k]) + slack[i]; limit < next {
					next = limit
				}
			}
			for k, i := range reached {
				if costs[k] < next {
					slack[i] -= next - max(v[j], costs[k])
				}
			}
			v[j], reach[j] = next, len(reached)+1
			return next < target || reach[j] > len(list.Cost)
		})
	}
	open = make([]bool, m)
	for _, onlyChoice := range []bool{true, false} {
		for j, list := range r.Lists {
			first, count, served := -1, 0, false
			for k, i := range list.Facility[:len(list.Facility)-1] {
				if list.Cost[k] > v[j] {
					break
				}
				if slack[i] <= 1e-9*r.Fixed[i] {
					if count, served = count+1, served || open[i]; first < 0 {
						first = int(i)
					}
				}
			}
			if !served && (count == 1 || count > 1 && !onlyChoice) {
				open[first] = true
			}
		}
	}
	return open, v
}
