package ranking

import "slices"

const (
	// A customer that reaches k facilities passes k/strideDivisor more in one sweep than
	// Erlenkotter's one. A long list then takes a logarithmic number of sweeps.
	strideDivisor = 8
	// tightTolerance is the slack, relative to f_i, that counts as 0. It is well above
	// the rounding errors of the subtractions.
	tightTolerance = 1e-9
)

// Ascend runs a rough dual ascent in floats. It returns the facilities that it suggests
// opening, and its v.
//
// Each v_j starts at its least cost. Sweeps raise the v_j in turn, which uses up the
// slacks s_i = f_i − Σ_j (v_j − c_ij)⁺. A customer stops when it reaches a tight
// facility, one whose slack is 0. Package lp has the exact method, with an example.
func (r *Ranking) Ascend() (open []bool, v []float64) {
	n := len(r.Lists)
	slack := append(slices.Clone(r.Fixed), 0) // the artificial facility is always tight
	v = make([]float64, n)
	reach := make([]int, n) // how many facilities each customer reaches
	rising := make([]int, n)
	for j, list := range r.Lists {
		v[j] = list.Cost[0]
		reach[j] = 1
		rising[j] = j
	}
	for len(rising) > 0 {
		stillRising := rising[:0]
		for _, j := range rising {
			list := &r.Lists[j]
			rank := reach[j] + reach[j]/strideDivisor
			target := list.Cost[min(rank, len(list.Cost)-1)]
			count := min(rank, len(list.Cost))
			v[j] = list.raise(v[j], target, count, slack)
			reach[j] = count + 1
			blocked := v[j] < target || count == len(list.Cost)
			if !blocked {
				stillRising = append(stillRising, j)
			}
		}
		rising = stillRising
	}
	return r.chooseOpen(v, slack), v
}

// raise moves the customer's v towards target, as far as the slacks of its first count
// facilities allow. It updates those slacks, and returns the new v.
func (list *List) raise(v, target float64, count int, slack []float64) float64 {
	facilities := list.Facility[:count]
	costs := list.Cost[:count]
	raised := target
	for k, i := range facilities {
		limit := max(v, costs[k]) + slack[i]
		if limit < raised {
			raised = limit
		}
	}
	for k, i := range facilities {
		if costs[k] < raised {
			slack[i] -= raised - max(v, costs[k])
		}
	}
	return raised
}

// chooseOpen first opens each facility that is the only tight one that some customer
// reaches. Then each customer that reaches no open facility opens its closest tight one.
func (r *Ranking) chooseOpen(v, slack []float64) []bool {
	open := make([]bool, len(r.Fixed))
	for _, onlyForced := range []bool{true, false} {
		for j, list := range r.Lists {
			var closest int32
			choices := 0
			served := false
			for k, i := range list.Facility[:len(list.Facility)-1] {
				if list.Cost[k] > v[j] {
					break
				}
				if slack[i] <= tightTolerance*r.Fixed[i] {
					if choices == 0 {
						closest = i
					}
					choices++
					served = served || open[i]
				}
			}
			if served || choices == 0 {
				continue
			}
			if choices == 1 || !onlyForced {
				open[closest] = true
			}
		}
	}
	return open
}
