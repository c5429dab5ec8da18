package simplex

// The exact simplex
//
// Floats cannot tell apart costs that differ only in the 19th digit, so the float
// simplex may stop at a basis that is not optimal, or not feasible. The exact simplex
// goes on from there, with the same basis and the same kinds of pivot, and with no
// tolerance. Each round
//
//  1. solves M·y = demand, and repairs the basis if it is not feasible;
//  2. solves the dual equations for v;
//  3. chooses an improving edge and follows it (exactpivot.go), or stops if there is none.
//
// Few rounds are needed, so it keeps no values from one to the next. The float inverse
// only makes the exact solves faster (system.go).

import (
	"context"
	"slices"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/model"
)

// After exactPivotsBase + exactPivotsPerSize·(m+n) pivots, far more than a solve from
// y = 0 needs, the exact simplex assumes that it is cycling.
const (
	exactPivotsBase    = 1000
	exactPivotsPerSize = 100
)

// exactSimplex is the primal simplex in exact arithmetic.
type exactSimplex struct {
	*basis
	demand []exact.Num // by customer, perturbed
}

func (s *exactSimplex) cost(j int, at supplier) exact.Num { return s.Cost(j, int(at.rank)) }

func (s *exactSimplex) criticalCost(j int) exact.Num { return s.cost(j, s.critical(j)) }

// solveY solves M·y = right. The result is indexed by facility, with a 0 for the
// artificial one.
func (s *exactSimplex) solveY(ctx context.Context, right []exact.Num) ([]exact.Num, error) {
	values, err := s.primalSystem().solve(ctx, right)
	if err != nil {
		return nil, err
	}
	y := make([]exact.Num, s.m+1)
	for column, value := range values {
		y[s.facility[column]] = value
	}
	return y, nil
}

// solveV returns the v at which the payments to each basic facility sum to its f_i.
func (s *exactSimplex) solveV(ctx context.Context) ([]exact.Num, error) {
	right := make([]exact.Num, len(s.facility))
	for column, i := range s.facility {
		right[column] = s.Instance.Fixed[i]
	}
	// Move what is known to the right-hand side. A tight customer's v is 0 until solved.
	v := make([]exact.Num, s.n)
	for j := range v {
		if !s.isTight(j) {
			v[j] = s.criticalCost(j)
		}
		for _, at := range s.saturated(j) {
			column := s.column[at.facility]
			right[column] = right[column].Add(s.cost(j, at).Sub(v[j]))
		}
	}
	values, err := s.dualSystem().solve(ctx, right)
	if err != nil {
		return nil, err
	}
	for r, value := range values {
		v[s.customer[r]] = value
	}
	return v, nil
}

// solution returns the basic solution for demands of 1, feasible or not.
func (s *exactSimplex) solution(ctx context.Context) (*Solution, error) {
	y, err := s.solveY(ctx, slices.Repeat([]exact.Num{exact.Int(1)}, len(s.customer)))
	if err != nil {
		return nil, err
	}
	v, err := s.solveV(ctx)
	if err != nil {
		return nil, err
	}
	out := &Solution{Objective: exact.Total(v), Y: y[:s.m:s.m], X: make([]model.Flow, 0, 2*s.n), V: v}
	for j, suppliers := range s.suppliers {
		var supplied exact.Sum
		for k, at := range suppliers {
			share := y[at.facility]
			if k == len(suppliers)-1 {
				share = exact.Int(1).Sub(supplied.Value())
			}
			supplied.Add(share)
			if share.Sign() != 0 && !s.isArtificial(at) {
				out.X = append(out.X, model.Flow{Facility: int(at.facility), Customer: j, Share: share})
			}
		}
	}
	return out, nil
}

// optimise raises the demands by up to amount, and pivots until the basis is optimal.
//
// An unlucky perturbation can leave a degenerate vertex, where the simplex may cycle.
// So after too many pivots it returns early, with a new perturbation for the next call.
func (s *exactSimplex) optimise(ctx context.Context, amount exact.Num) error {
	s.demand = make([]exact.Num, s.n)
	for j, drawn := range s.perturbation {
		fraction := exact.Decimal(drawn, 0).Quo(exact.Int(perturbationRange))
		s.demand[j] = exact.Int(1).Add(amount.Mul(fraction))
	}
	for range exactPivotsBase + exactPivotsPerSize*(s.m+s.n) {
		y, err := s.restoreFeasibility(ctx)
		if err != nil {
			return err
		}
		moved, err := s.pivot(ctx, y)
		if err != nil || !moved {
			return err
		}
		s.countPivot(true)
	}
	s.drawPerturbation()
	return nil
}

// restoreFeasibility removes facilities from the basis until none has a negative y,
// corrects the suppliers of the customers that are not tight, and returns y.
func (s *exactSimplex) restoreFeasibility(ctx context.Context) ([]exact.Num, error) {
	for {
		demands := make([]exact.Num, len(s.customer))
		for r, j := range s.customer {
			demands[r] = s.demand[j]
		}
		y, err := s.solveY(ctx, demands)
		if err != nil {
			return nil, err
		}
		column := slices.IndexFunc(s.facility, func(i int) bool { return y[i].Sign() < 0 })
		if column < 0 {
			for j := range s.n {
				if !s.isTight(j) && !s.suppliersFeasible(y, j) {
					s.reassign(y, j)
				}
			}
			return y, nil
		}
		if err := s.removeColumn(ctx, column); err != nil {
			return nil, err
		}
	}
}

// removeColumn takes a facility out of the basis, with one row. Any row whose pivot
// element is not 0 keeps M regular. The largest is best for the float inverse.
func (s *exactSimplex) removeColumn(ctx context.Context, column int) error {
	unit := make([]exact.Num, len(s.facility))
	unit[column] = exact.Int(1)
	elements, err := s.dualSystem().solve(ctx, unit)
	if err != nil {
		return err
	}
	largest := slices.MaxFunc(elements, func(a, b exact.Num) int { return a.Abs().Cmp(b.Abs()) })
	row := slices.IndexFunc(elements, largest.Equal)
	s.release(row)
	s.leave(row, s.facility[column], nil)
	return nil
}

// reassign finds the suppliers of a customer that is not tight, from y.
func (s *exactSimplex) reassign(y []exact.Num, j int) {
	s.restartSuppliers(j)
	unmet := s.demand[j]
	for !s.isArtificial(s.critical(j)) {
		unmet = unmet.Sub(y[s.critical(j).facility])
		if unmet.Sign() <= 0 {
			return
		}
		s.advanceCritical(j)
	}
}

// sumSaturated returns the sum of y over j's saturated facilities.
func (s *exactSimplex) sumSaturated(y []exact.Num, j int) exact.Num {
	var sum exact.Sum
	for _, at := range s.saturated(j) {
		sum.Add(y[at.facility])
	}
	return sum.Value()
}

// suppliersFeasible reports whether 0 ≤ x_ij ≤ y_i at j's critical facility i.
func (s *exactSimplex) suppliersFeasible(y []exact.Num, j int) bool {
	x := s.demand[j].Sub(s.sumSaturated(y, j))
	critical := s.critical(j)
	return x.Sign() >= 0 && (s.isArtificial(critical) || !y[critical.facility].Less(x))
}
