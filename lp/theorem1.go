package lp

import (
	"context"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
	"github.com/dualgap/dualgap/model"
)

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
