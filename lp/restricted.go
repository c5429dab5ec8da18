package lp

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
	"github.com/dualgap/dualgap/model"
)

// Restriction says which bounds a solution puts on the dual.
type Restriction int

// The restrictions.
const (
	Lower   Restriction       = 1 << iota // v ≥ c1, Erlenkotter's assumption: Table 2 (c)
	Reduced                               // v ≤ c2, the reduced dual: Table 2 (d)
	Box     = Lower | Reduced             // both
)

// InfeasibleError says that no feasible v has v ≥ c1, because (34) fails.
type InfeasibleError struct {
	// Facility is one that v = c1 already overpays, by Amount.
	Facility int
	Amount   exact.Num
}

// Error names the facility and the amount.
func (e *InfeasibleError) Error() string {
	return fmt.Sprintf("no feasible dual has v ≥ c1, since (34) fails: opening facility %d saves %s", e.Facility+1, e.Amount.Brief())
}

// Restricted maximises the dual within the bounds that the given open facilities
// put on it. If there is no such dual, the error is an [*InfeasibleError].
//
// A restricted dual is the dual of another instance. For v ≤ c2, add a free
// facility with the costs c2. For v ≥ c1, raise each cost to c1, and lower each fixed
// cost by what that pays.
func Restricted(ctx context.Context, in *model.Instance, open []int, kind Restriction, opts Options) (*Solution, error) {
	s, err := formulas.NewSolution(in, open, nil)
	if err != nil {
		return nil, err
	}
	lower, upper := kind&Lower != 0, kind&Reduced != 0 && s.C2 != nil
	fixed := slices.Clone(in.Fixed)
	if lower {
		if fixed, err = formulas.Slacks(in, s.C1, nil); err != nil {
			return nil, err
		}
		if least := slices.MinFunc(fixed, exact.Num.Cmp); least.Sign() < 0 {
			return nil, &InfeasibleError{Facility: slices.IndexFunc(fixed, least.Equal), Amount: least.Neg()}
		}
	}
	m, n := in.Size()
	if upper {
		fixed = append(fixed, exact.Num{})
	}
	costs := exact.NewMatrix(len(fixed), n)
	for i := range fixed {
		for j := range n {
			switch {
			case i == m:
				costs.Set(i, j, s.C2[j])
			case lower:
				costs.Set(i, j, exact.Max(in.Costs.At(i, j), s.C1[j]))
			default:
				costs.Set(i, j, in.Costs.At(i, j))
			}
		}
	}
	// An optimal v_j is never below its least cost, so it needs no raising to c1.
	best, err := Strong(ctx, &model.Instance{Fixed: fixed, Costs: costs}, opts)
	if err != nil {
		return nil, err
	}
	d, err := formulas.NewDual(in, best.V)
	if err == nil && !d.Feasible() {
		err = errors.New("the restricted dual failed its check against (19): this is a bug in dualgap, please report the instance")
	}
	return &Solution{Objective: best.Objective, V: best.V}, err
}

// Size is the size of the reduced dual, written out as (13)–(16) with v ≤ c2.
type Size struct {
	// Dropped counts the w_ij that leave the model, because c_ij ≥ c2_j.
	Dropped     int `json:"dropped"`
	Variables   int `json:"variables"`
	Constraints int `json:"constraints"`
}

// ReducedSize returns the size of the reduced dual for the given open facilities.
func ReducedSize(in *model.Instance, open []int) (Size, error) {
	s, err := formulas.NewSolution(in, open, nil)
	if err != nil {
		return Size{}, err
	}
	m, n := in.Size()
	if s.C2 == nil {
		return Size{Variables: n + m*n, Constraints: m + m*n}, nil
	}
	kept, sieve := 0, in.Costs.Sieve(s.C2)
	var near []int
	for i := range m {
		near = sieve.Below(i, near)
		kept += len(near)
	}
	return Size{Dropped: m*n - kept, Variables: n + kept, Constraints: m + kept + n}, nil
}

// Decision is the answer of [Theorem1], with its witness.
type Decision struct {
	// Holds says that the solution's cost equals the strong relaxation's value.
	Holds bool
	// Witness is the relaxation's optimum. If Holds, its V meets (39)–(41). If not,
	// its Y and X cost less than the solution, by Gap.
	Witness *Solution
	Gap     exact.Num
}

// Theorem1 decides whether some v meets (39)–(41) for the given open facilities.
func Theorem1(ctx context.Context, in *model.Instance, open []int, opts Options) (*Decision, error) {
	s, err := formulas.NewSolution(in, open, nil)
	if err != nil {
		return nil, err
	}
	best, err := Strong(ctx, in, opts)
	if err != nil {
		return nil, err
	}
	gap := s.Objective().Sub(best.Objective)
	return &Decision{Holds: gap.Sign() == 0, Witness: best, Gap: gap}, nil
}
