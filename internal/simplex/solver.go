package simplex

// Forced facilities
//
// Branching forces a facility open or closed. That is imposed by a change of its fixed
// cost, so the basis stays feasible, and the primal simplex goes on from it.
//
//   - An open facility's f_i is paid in advance, and is then 0. So y_i = 1 costs nothing.
//   - A closed facility may not enter the basis. If it is basic, a penalty is added to
//     its f_i, and grows until the facility leaves.
//
// A dual simplex is the usual choice. Here it would need a pivot for each customer that
// changes its critical facility, where one long primal step passes hundreds of them.
//
// Each basis gives two estimates of the optimum. Its cost is above it, once no closed
// facility is basic. The Lagrangian bound of its v is below it. A solve stops early when
// either one answers the caller's question: see [Limits].

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// The first penalty is firstPenalty times the gap to the cutoff. If a facility keeps a
	// y above 1/firstPenalty even so, the bound has passed the cutoff. A huge penalty would
	// throw v far from its optimum, and cost it digits.
	firstPenalty = 4
	// minGap is the least gap that sets a penalty, as a share of the cutoff.
	minGap = 1e-5
	// The penalty grows by penaltyGrowth in each round. After maxPenaltyRounds it dwarfs
	// the cutoff, so a facility that is still basic shows a numerical failure.
	penaltyGrowth    = 8
	maxPenaltyRounds = 12
	// limitInterval is the number of pivots between tests of the limits, which read all of v.
	limitInterval = 4
)

// Limits say when a solve may stop before the optimum.
type Limits struct {
	Cutoff float64 // stop when the optimum is known to be above this
	Floor  float64 // stop when the optimum is known to be below this
}

// Solver solves the strong relaxation in floats, with some facilities forced. Its results
// are estimates, in the ranking's scale. They depend only on the calls since the last
// Load, Crash or CopyFrom.
type Solver struct {
	simplex *floatSimplex // its Fixed is its own, and has the changed costs
	problem *Problem
	isOpen  []bool
}

// NewSolver returns a solver at y = 0, with every facility free.
func NewSolver(p *Problem) *Solver {
	s := &Solver{simplex: newFloatSimplex(newBasis(p)), problem: p, isOpen: make([]bool, p.m)}
	s.simplex.Fixed = slices.Clone(p.Fixed)
	s.simplex.perturb(coarsePerturbation)
	return s
}

// Problem returns the problem that the solver was made for.
func (s *Solver) Problem() *Problem { return s.problem }

// Open forces a free facility open.
func (s *Solver) Open(i int) {
	s.isOpen[i] = true
	s.simplex.Fixed[i] = 0
}

// Close forces a free facility closed.
func (s *Solver) Close(i int) { s.simplex.barred[i] = true }

// Solve pivots until the basis seems optimal, or a limit is reached. It returns the
// estimate of the optimum at that point. Its only error is that of ctx.
func (s *Solver) Solve(ctx context.Context, limits Limits) (float64, error) {
	f := s.simplex
	limited := func() bool { return s.lowerBound() > limits.Cutoff || s.cost() < limits.Floor && !s.anyClosedBasic() }
	enough := func() bool { return f.pivots%limitInterval == 0 && limited() }
	penalty := firstPenalty * max(limits.Cutoff-s.cost(), minGap*math.Abs(limits.Cutoff))
	for range maxPenaltyRounds {
		for _, i := range f.facility {
			if f.barred[i] {
				f.Fixed[i] += penalty
			}
		}
		if err := f.run(ctx, enough); err != nil {
			return 0, err
		}
		if limited() || !s.anyClosedBasic() {
			break
		}
		penalty *= penaltyGrowth
	}
	if s.cost() < limits.Floor {
		return s.cost(), nil
	}
	return s.lowerBound(), nil
}

func (s *Solver) anyClosedBasic() bool {
	return slices.ContainsFunc(s.simplex.facility, func(i int) bool { return s.simplex.barred[i] })
}

// cost returns the cost of the basis, which equals Σ_j v_j and what was paid in advance.
func (s *Solver) cost() float64 {
	var total float64
	for _, v := range s.simplex.v {
		total += v
	}
	for i, isOpen := range s.isOpen {
		if isOpen {
			total += s.problem.Fixed[i]
		}
	}
	return total
}

// lowerBound returns the Lagrangian bound of v.
func (s *Solver) lowerBound() float64 {
	bound := s.cost()
	for i, slack := range s.simplex.slack {
		if slack < 0 && !s.simplex.barred[i] {
			bound += slack
		}
	}
	return bound
}

// Values sets y and v to those of the last solve. It reports whether they are all finite.
func (s *Solver) Values(y, v []float64) bool {
	for i := range y {
		switch {
		case s.isOpen[i]:
			y[i] = 1
		case s.simplex.barred[i]:
			y[i] = 0
		default:
			y[i] = min(s.simplex.y[i], 1)
		}
	}
	copy(v, s.simplex.v)
	return floats.Norm(y, 1)+floats.Norm(v, 1) < divergedDual
}
