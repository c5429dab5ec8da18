// Package lp solves the relaxations of the simple plant location problem exactly,
// and runs Erlenkotter's dual ascent and adjustment.
//
// The strong relaxation is never written out. It is the minimum over y ≥ 0 of
// Σ f_i y_i + Σ_j θ_j(y), where θ_j fills customer j from its cheapest facilities.
// A vertex has k facilities with free y, and k tight customers whose cheapest few
// of them sum to exactly 1: a k×k matrix of zeros and ones. A simplex in floats
// finds that matrix, it is solved exactly, and package certify judges the result.
// If floats chose wrong, exact pivots go on from there.
package lp

import (
	"context"
	"errors"

	"github.com/dualgap/dualgap/certify"
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/internal/ranking"
	"github.com/dualgap/dualgap/model"
)

// Solution is an exact optimum of a relaxation or of a restricted dual.
type Solution struct {
	Objective exact.Num
	// Y and X are the primal optimum. X holds only the shares that are not 0. Both
	// are nil for a restricted dual.
	Y []exact.Num
	X []model.Flow
	// V is the dual optimum. It meets (19) and sums to Objective.
	V []exact.Num
}

// Options adjusts a solve. The zero value is the default.
type Options struct {
	// Progress, if set, is called now and then, on the solver's goroutine.
	Progress func(Progress)
}

// Progress is the state of a solve.
type Progress struct {
	Pivots int
	// Basis is the number of facilities with a free y.
	Basis int
	// Exact says that the pivots are now in exact arithmetic.
	Exact bool
}

// Strong solves the strong relaxation (1)–(3), (5), (6) and its dual. It returns
// only once both sides are verified to be feasible and equal in value.
func Strong(ctx context.Context, in *model.Instance, opts Options) (*Solution, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	ranks, err := ranking.New(ctx, in, ranking.Useful)
	if err != nil {
		return nil, err
	}
	b := newBasis(ranks, opts)
	// Each customer's demand of 1 is raised by a tiny amount of its own, so that no
	// two things happen at once. A basis that is optimal for small enough amounts is
	// optimal without them.
	fast := newFloatSimplex(b)
	for _, amount := range []float64{1e-5, 1e-8} {
		if err := fast.optimise(ctx, amount); err != nil {
			return nil, err
		}
		if fast.feasibleUnperturbed() {
			break
		}
	}
	return finishExactly(ctx, b)
}

// finishExactly returns the solution of the basis if it is optimal, and otherwise
// pivots exactly until it is.
func finishExactly(ctx context.Context, b *basis) (*Solution, error) {
	slow := &exactSimplex{basis: b}
	for amount := exact.Decimal(1, -8); ; amount = amount.Mul(exact.Decimal(1, -6)) {
		s, err := slow.solution(ctx)
		optimal := false
		if err == nil {
			optimal, err = verify(ctx, b.Instance, s)
		}
		if optimal {
			return s, nil
		} else if err == nil {
			err = slow.optimise(ctx, amount)
		}
		if errors.Is(err, errSingular) { // floats took a zero for a pivot
			b.reset()
		} else if err != nil {
			return nil, err
		}
	}
}

// verify has the checker say whether a solution is optimal on both sides.
func verify(ctx context.Context, in *model.Instance, s *Solution) (bool, error) {
	report, err := certify.Check(ctx, model.Case{
		Instance: in, Relaxed: true,
		Primal: &model.Primal{Y: s.Y, X: s.X}, Dual: &model.Dual{V: s.V},
	}, certify.Options{Exact: true, MaxFindings: 1})
	return err == nil && report.Verdict == certify.Optimal && report.Primal.Objective.Equal(s.Objective), err
}

// Weak solves the weak relaxation (7), whose value is Σ_j min_i (c_ij + f_i/n).
func Weak(ctx context.Context, in *model.Instance) (*Solution, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	m, n := in.Size()
	count := exact.Int(int64(n))
	s := &Solution{Y: make([]exact.Num, m), X: make([]model.Flow, n), V: make([]exact.Num, n)}
	for i, f := range in.Fixed {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for j := range n {
			if cost := in.Costs.At(i, j).Mul(count).Add(f); i == 0 || cost.Less(s.V[j]) {
				s.V[j], s.X[j] = cost, model.Flow{Facility: i, Customer: j, Share: exact.Int(1)}
			}
		}
	}
	s.Objective = exact.Total(s.V).Quo(count)
	for j, x := range s.X {
		s.V[j] = s.V[j].Quo(count)
		s.Y[x.Facility] = s.Y[x.Facility].Add(exact.Int(1).Quo(count))
	}
	return s, nil
}
