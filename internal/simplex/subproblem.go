package simplex

// Forced facilities
//
// Branching forces a facility open or closed. An open facility's f_i is paid in advance,
// and is then 0, so y_i = 1 costs nothing. A closed facility never enters the basis.

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// cutoffInterval is the number of pivots between tests of the cutoff, which read all of v.
const cutoffInterval = 4

// Subproblem is a strong relaxation with some facilities forced. Its slices are by facility.
type Subproblem struct {
	Open, Closed []bool
	// Start is the open facilities of a solution to start from. None of them may be closed.
	Start []bool
	// Cutoff ends the solve as soon as the Lagrangian bound of v is above it.
	Cutoff float64
}

// Estimate solves a subproblem in floats, and sets y and v, in the ranking's scale. It
// reports whether they are all finite. Its only error is that of ctx.
func (p *Problem) Estimate(ctx context.Context, sub Subproblem, y, v []float64) (bool, error) {
	s := newFloatSimplex(newBasis(p))
	s.barred = sub.Closed
	s.Fixed = slices.Clone(p.Fixed)
	var paid float64
	for i, isOpen := range sub.Open {
		if isOpen {
			paid += s.Fixed[i]
			s.Fixed[i] = 0
		}
	}
	s.perturb(coarsePerturbation)
	s.crash(sub.Start)
	pastCutoff := func() bool { return s.pivots%cutoffInterval == 0 && paid+s.lagrangianBound() > sub.Cutoff }
	if err := s.run(ctx, pastCutoff); err != nil {
		return false, err
	}
	for i := range y {
		y[i] = min(s.y[i], 1)
		if sub.Open[i] {
			y[i] = 1
		}
	}
	copy(v, s.v)
	return floats.Norm(y, 1)+floats.Norm(v, 1) < divergedDual, nil
}

// lagrangianBound returns Σ_j v_j, plus each negative slack of a facility that may open.
func (s *floatSimplex) lagrangianBound() float64 {
	var bound float64
	for _, v := range s.v {
		bound += v
	}
	for i, slack := range s.slack {
		if slack < 0 && !s.barred[i] {
			bound += slack
		}
	}
	return bound
}
