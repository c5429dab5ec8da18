package prove

import "math"

// volume raises a node's bound by the volume algorithm of Barahona and Anbil: a
// subgradient method whose averaged directions also estimate the primal solution.
//
// It works on a window of the node. Each v_j has a ceiling, so only the few costs
// below it matter: no higher than the closest open facility, past which v_j gains
// nothing, and no further than some places up the customer's list.
type volume struct {
	ceiling, floor []float64
	entries        [][]entry // of each free facility
	active         []int32   // the free facilities with entries
	paid           float64   // the fixed costs of the open ones
	narrowed       []bool    // the ceiling is the window's, not the node's

	slack                  []float64
	trial, gradient, trend []float64
}

// The settings of the volume algorithm. They change its speed, never a result's truth.
const (
	windowBase   = 3.0   // places that a window reaches above v_j,
	windowGrowth = 0.3   // and so many more for each place below it
	roundSteps   = 30    // steps between decisions to go on
	maxRounds    = 6     // for one node
	persistence  = 0.3   // the share of the remaining gap that a round must close, to go on
	overshoot    = 0.002 // how far above the cutoff the steps aim, as a share of the cost
	leastWeight  = 0.05  // of a new gradient in the trend
	patience     = 5     // failed steps before the stride shortens
	longer       = 1.15
	shorter      = 0.66
)

type entry struct {
	cost     float64
	customer int32
}

func newVolume(m, n int) volume {
	vector := func(size int) []float64 { return make([]float64, size) }
	return volume{
		ceiling: vector(n), floor: vector(n), entries: make([][]entry, m), narrowed: make([]bool, n),
		slack: vector(m), trial: vector(n), gradient: vector(n), trend: vector(n),
	}
}

// frame builds the window around the worker's v, and moves v inside it.
func (a *volume) frame(w *worker) {
	a.paid, a.active = 0, a.active[:0]
	for i, s := range w.states {
		if a.entries[i] = a.entries[i][:0]; s == open {
			a.paid += w.Fixed[i]
		}
	}
	for j, list := range w.lists {
		v, ceiling, floor := w.v[j], math.Inf(1), math.Inf(1)
		room := windowBase
		a.narrowed[j] = false
		for place, i := range list.Facility {
			s := w.states[i]
			if s == closed {
				continue
			}
			c := list.Cost[place]
			if floor > c {
				floor = c
			}
			if c >= ceiling {
				break
			}
			if s == open || room <= 0 && c > v {
				ceiling, a.narrowed[j] = c, s != open
				break
			}
			if room--; c < v {
				room += 1 + windowGrowth
			}
			if alone := c + w.Fixed[i]; alone < ceiling {
				ceiling = alone
			}
			a.entries[i] = append(a.entries[i], entry{c, int32(j)})
		}
		a.ceiling[j], a.floor[j], w.v[j] = ceiling, floor, max(min(v, ceiling), floor)
	}
	for i, entries := range a.entries {
		if len(entries) > 0 {
			a.active = append(a.active, int32(i))
		}
	}
}

// value returns the bound of a v inside the window, and sets slack and gradient.
func (a *volume) value(w *worker, v []float64) float64 {
	bound, gradient := a.paid, a.gradient[:len(v)]
	for j, x := range v {
		bound, gradient[j] = bound+x, 1
	}
	for _, i := range a.active {
		var twice float64 // d + |d| is twice d⁺, with no branch to mispredict
		entries := a.entries[i]
		for _, e := range entries {
			d := v[e.customer] - e.cost
			twice += d + math.Abs(d)
		}
		slack := w.Fixed[i] - twice/2
		if a.slack[i] = slack; slack < 0 {
			bound += slack
			for _, e := range entries {
				gradient[e.customer] -= 0.5 - math.Copysign(0.5, e.cost-v[e.customer])
			}
		}
	}
	return bound
}

// evaluate returns the node's bound for any v, window or not, and sets the slack of
// each facility that is not closed.
func (a *volume) evaluate(w *worker, v []float64) float64 {
	copy(a.slack, w.Fixed)
	var bound float64
	for j, list := range w.lists {
		x := v[j]
		bound += x
		for place, c := range list.Cost {
			if c >= x {
				break
			}
			a.slack[list.Facility[place]] -= x - c
		}
	}
	for i, s := range w.states {
		if s == open || s == free && a.slack[i] < 0 {
			bound += a.slack[i]
		}
	}
	return bound
}

// climb improves the worker's v, sets its y, and returns the bound. It goes on in
// rounds for as long as closing the node looks within reach.
func (a *volume) climb(w *worker) float64 {
	a.frame(w)
	best := a.value(w, w.v)
	copy(a.trend, a.gradient)
	for i, s := range w.states {
		if w.y[i] = 0; s == open || len(a.entries[i]) > 0 && a.slack[i] < 0 {
			w.y[i] = 1
		}
	}
	target := w.cutoff + overshoot*math.Abs(w.upper)
	stride, failures, count := 1.0, 0, 1.0
	for round := range maxRounds {
		before := best
		for step := 0; step < roundSteps && best <= w.cutoff; step++ {
			if !a.propose(w, stride*(target-best)) {
				return best
			}
			bound := a.value(w, a.trial)
			count++
			agreement := a.average(w, max(leastWeight, 1/count))
			if bound > best {
				best, failures = bound, 0
				copy(w.v, a.trial)
				if agreement >= 0 {
					stride = min(stride*longer, 2)
				}
			} else if failures++; failures == patience {
				stride, failures = stride*shorter, 0
			}
		}
		if best > w.cutoff || round > 0 && best-before < persistence*(w.cutoff-best) {
			break
		}
		if a.cramped(w) {
			a.frame(w)
		}
	}
	return best
}

// propose sets trial to a step along the trend that would gain so much if the bound
// were linear. It reports whether there is anywhere to go.
func (a *volume) propose(w *worker, gain float64) bool {
	var norm float64
	v, trend, ceiling, floor, trial := w.v, a.trend[:len(w.v)], a.ceiling[:len(w.v)], a.floor[:len(w.v)], a.trial[:len(w.v)]
	for j, d := range trend {
		if v[j] < ceiling[j] || d < 0 {
			norm += d * d
		}
	}
	length := gain / norm
	for j, d := range trend {
		trial[j] = max(min(v[j]+length*d, ceiling[j]), floor[j])
	}
	return norm > 1e-12 && length < math.Inf(1)
}

// average blends the latest gradient into the trend, and the facilities that it opens
// into y. It returns how far the gradient agreed with the trend.
func (a *volume) average(w *worker, weight float64) (agreement float64) {
	trend := a.trend[:len(a.gradient)]
	for j, g := range a.gradient {
		agreement += g * trend[j]
		trend[j] += weight * (g - trend[j])
	}
	for _, i := range a.active {
		w.y[i] += weight * (0.5 - math.Copysign(0.5, a.slack[i]) - w.y[i])
	}
	return agreement
}

// cramped reports whether the window holds v back.
func (a *volume) cramped(w *worker) bool {
	for j, narrowed := range a.narrowed {
		if narrowed && w.v[j] >= a.ceiling[j] {
			return true
		}
	}
	return false
}
