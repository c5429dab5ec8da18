package prove

// The volume algorithm
//
// The Lagrangian bound (see search.go) is a concave, piecewise linear function of v, and
// its maximum is the node's LP bound. The volume algorithm of Barahona and Anbil comes
// near that maximum in cheap steps, without solving an LP.
//
// Given v, open each facility whose slack is negative, and let it serve every customer
// with c_ij < v_j. A customer may then be served any number of times, and
//
//	g_j = 1 − the number of facilities that serve j
//
// is a subgradient: v_j should rise if nobody serves j, and fall if several do. Steps
// along g alone zigzag. So the algorithm steps along a running average of the
// subgradients, always from the best v so far, and keeps a step only if the bound rises.
//
// The same average of "facility i is open" estimates y_i in the LP's optimum. The search
// uses that estimate to branch, and to round to a solution.
//
// A step looks only at the few costs near or below each v_j: see window.go.

import "math"

// The settings of the volume algorithm. They change its speed, never a result's truth.
const (
	// Steps come in rounds. A node gets few, since its children carry on from its dual.
	stepsPerRound = 30
	maxRounds     = 6
	// minProgress is the share of the remaining gap to the cutoff that a round must have
	// gained. With less, pruning is unlikely, and the time is better spent on branching.
	minProgress = 0.3

	// overshoot is how far above the cutoff the steps aim, as a share of the incumbent's
	// cost. Steps that aimed at the cutoff itself would shrink to nothing just below it.
	overshoot = 0.002
	// minWeight is the least weight of a new subgradient in the average, so that old
	// subgradients fade.
	minWeight = 0.05

	// The step factor scales the step. It grows after a gain whose subgradient agrees with
	// the direction, and shrinks after maxFailures steps without a gain.
	stepGrowth  = 1.15
	stepShrink  = 0.66
	maxFailures = 5
	// maxStepFactor is the usual limit for Polyak's step size, past which steps diverge.
	maxStepFactor = 2

	// minSquaredNorm is where a direction counts as zero. Subgradients are whole numbers,
	// so it needs no scaling by the costs.
	minSquaredNorm = 1e-12
)

// volume is the scratch space of the volume algorithm.
type volume struct {
	window
	slack       []float64 // by facility, at the last v evaluated
	subgradient []float64 // by customer, at the last v evaluated
	direction   []float64 // the running average of the subgradients
	trial       []float64 // the v to evaluate next
}

func newVolume(m, n int) volume {
	return volume{
		window:      newWindow(m, n),
		slack:       make([]float64, m),
		subgradient: make([]float64, n),
		direction:   make([]float64, n),
		trial:       make([]float64, n),
	}
}

// maximize improves the worker's v, sets its y, and returns the bound. It stops when the
// bound passes the cutoff, or looks unlikely to.
func (a *volume) maximize(w *worker) float64 {
	a.centerOn(w)
	best := a.evaluate(w, w.v)
	a.startAverages(w)

	target := w.cutoff + overshoot*math.Abs(w.upperBound)
	stepFactor := 1.0
	failures := 0
	evaluations := 1.0
	for round := range maxRounds {
		before := best
		for step := 0; step < stepsPerRound && best <= w.cutoff; step++ {
			moved := a.setTrial(w.v, stepFactor*(target-best))
			if !moved {
				return best
			}
			bound := a.evaluate(w, a.trial)
			evaluations++
			agreement := a.updateAverages(w.y, max(minWeight, 1/evaluations))
			if bound > best {
				best = bound
				copy(w.v, a.trial)
				failures = 0
				if agreement >= 0 {
					stepFactor = min(stepFactor*stepGrowth, maxStepFactor)
				}
				continue
			}
			failures++
			if failures == maxFailures {
				stepFactor *= stepShrink
				failures = 0
			}
		}
		stalled := round > 0 && best-before < minProgress*(w.cutoff-best)
		if best > w.cutoff || stalled {
			break
		}
		if a.holdsBack(w.v) {
			a.centerOn(w)
		}
	}
	return best
}

// evaluate returns the Lagrangian bound of a v inside the window, and sets slack and
// subgradient. The search spends most of its time here, so the inner loops avoid
// branches, which the processor would often mispredict.
func (a *volume) evaluate(w *worker, v []float64) float64 {
	bound := a.openCost
	subgradient := a.subgradient[:len(v)] // equal lengths let the compiler drop bounds checks
	for j, vj := range v {
		bound += vj
		subgradient[j] = 1
	}
	for _, i := range a.active {
		entries := a.entries[i]
		var twicePaid float64
		for _, e := range entries {
			d := v[e.customer] - e.cost
			twicePaid += d + math.Abs(d) // 2·max(d, 0)
		}
		slack := w.Fixed[i] - twicePaid/2
		a.slack[i] = slack
		if slack < 0 {
			bound += slack
			for _, e := range entries {
				subgradient[e.customer] -= oneIfNegative(e.cost - v[e.customer])
			}
		}
	}
	return bound
}

// oneIfNegative returns 1 if x has a minus sign and 0 otherwise, without a branch.
func oneIfNegative(x float64) float64 { return 0.5 - math.Copysign(0.5, x) }

// setTrial sets trial to a step from v along the direction, clamped to the window. The
// step's length is Polyak's: it would raise the bound by gain if the bound were linear.
// setTrial reports false if there is no direction to go in.
func (a *volume) setTrial(v []float64, gain float64) bool {
	// Equal lengths let the compiler drop bounds checks.
	direction := a.direction[:len(v)]
	ceiling := a.ceiling[:len(v)]
	floor := a.floor[:len(v)]
	trial := a.trial[:len(v)]

	var squaredNorm float64
	for j, d := range direction {
		if v[j] < ceiling[j] || d < 0 { // a v_j at its ceiling cannot rise
			squaredNorm += d * d
		}
	}
	length := gain / squaredNorm
	for j, d := range direction {
		trial[j] = max(min(v[j]+length*d, ceiling[j]), floor[j])
	}
	return squaredNorm > minSquaredNorm && length < math.Inf(1)
}

// startAverages sets the direction and the worker's y from the first evaluation.
func (a *volume) startAverages(w *worker) {
	copy(a.direction, a.subgradient)
	for i, s := range w.states {
		w.y[i] = 0
		if s == open || (len(a.entries[i]) > 0 && a.slack[i] < 0) {
			w.y[i] = 1
		}
	}
}

// updateAverages blends the last evaluation into the direction and into y. It returns the
// inner product of the subgradient and the old direction.
func (a *volume) updateAverages(y []float64, weight float64) (agreement float64) {
	direction := a.direction[:len(a.subgradient)]
	for j, g := range a.subgradient {
		agreement += g * direction[j]
		direction[j] += weight * (g - direction[j])
	}
	for _, i := range a.active {
		y[i] += weight * (oneIfNegative(a.slack[i]) - y[i])
	}
	return agreement
}
