package properties

import (
	"context"
	"errors"

	"github.com/dualgap/dualgap/certify"
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/model"
	"github.com/dualgap/dualgap/prove"
)

// verifyFigures tests the figures that speak of the optimum: both bounds, and an objective
// that comes with no solution. A figure within noise of the optimum is true. Any other is
// checked beside a proven optimum, so that certify alone says what a printed figure stands for.
func verifyFigures(ctx context.Context, c model.Case, optimum, noise exact.Num) error {
	ifDoubtful := func(f *model.Figure) *model.Figure {
		if f != nil && noise.Less(f.Value.Sub(optimum).Abs()) {
			return f
		}
		return nil
	}
	claim := model.Claim{LowerBound: ifDoubtful(c.Claim.LowerBound), UpperBound: ifDoubtful(c.Claim.UpperBound)}
	if c.Primal == nil {
		claim.Objective = ifDoubtful(c.Claim.Objective)
	}
	if claim == (model.Claim{}) {
		return nil
	}
	result, err := prove.Prove(ctx, model.Case{Instance: c.Instance, Relaxed: c.Relaxed}, prove.Options{})
	if err != nil {
		return err
	}
	best := *result.Best
	best.Claim = claim
	report, err := certify.Check(ctx, best, certify.Options{})
	if err != nil {
		return err
	}
	for _, judged := range report.Claims {
		if judged.Outcome == certify.Refuted {
			return errors.New("the optimum is " + optimum.String() + ", so " + judged.Message)
		}
	}
	return nil
}
