// Package certify checks a case of the simple plant location problem in exact
// arithmetic, and says what is proven.
//
// It is the trusted core: it does no input or output, never searches, uses no
// floating point, and imports only the standard library and the packages exact,
// model and formulas, which do the same.
//
// A cost in a [Report] is the exact cost of a truly feasible solution, and a bound
// holds for whatever vector was supplied. Neither depends on a tolerance, which
// only decides whether noise in the supplied numbers counts as a defect.
package certify

import (
	"context"
	"errors"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
	"github.com/dualgap/dualgap/model"
)

// Options adjusts a check. The zero value is the default.
type Options struct {
	// Tolerance is the noise allowed in supplied numbers, relative to the size of
	// the terms. If nil it is 1e-6. The rounding that a primal or dual declares in
	// its Digits is allowed on top.
	Tolerance *exact.Num
	// Exact allows no noise and no rounding.
	Exact bool
	// RequireOptimal is a gate: the solution must be proven optimal.
	RequireOptimal bool
	// MaxGap is a gate: the optimality gap must be proven no larger.
	MaxGap *GapLimit
	// TestStatus treats a solver's status line as a claim.
	TestStatus bool
	// Found is a solution that a search found, and must be exactly feasible. It is
	// shown if it beats the case's own, and stands in if the case has none.
	Found *model.Primal
	// MaxFindings caps the findings of each code, and the places listed for each
	// slackness condition. If it is not positive, the cap is 10.
	MaxFindings int
}

// GapLimit is the largest optimality gap that a gate allows.
type GapLimit struct {
	Amount exact.Num
	// Percent makes Amount a percentage of the solution's cost.
	Percent bool
}

// Check verifies a case. Whatever is false in it is reported in the [Report]. An
// error means that there is no verdict: the case is malformed, it has nothing to
// check, or ctx is done.
func Check(ctx context.Context, c model.Case, opts Options) (*Report, error) {
	if err := validate(c, opts); err != nil {
		return nil, err
	}
	k := &checker{
		Case: c, opts: opts,
		report:   &Report{Relaxed: c.Relaxed, SolverStatus: c.Claim.Status},
		findings: newFindings(c.Instance, opts.MaxFindings),
	}
	steps := []func(context.Context) error{
		k.checkPrimal, k.checkDual, k.checkProof, k.checkSlackness, k.evaluateFormulas, k.findBetter,
	}
	for _, step := range steps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	k.settleBound()
	k.judgeClaims()
	k.report.Verdict, k.report.Outcome = k.verdict(), k.outcome()
	k.report.Findings, k.report.OmittedFindings = k.findings.list()
	return k.report, nil
}

// Reject returns the report of a case that is known to be false before any check,
// such as one whose files hold two different instances. The finding says why.
func Reject(code, message string, place Place) *Report {
	finding := Finding{Code: code, Severity: Error, Message: message, Place: place}
	return &Report{Verdict: Rejected, Outcome: Refuted, Findings: []Finding{finding}}
}

func validate(c model.Case, opts Options) error {
	if err := c.Validate(); err != nil {
		return err
	}
	switch {
	case c.Primal == nil && c.Dual == nil && c.Proof == nil && opts.Found == nil:
		return errors.New("there is nothing to check: give a primal solution, a dual vector or a proof")
	case opts.Tolerance != nil && opts.Tolerance.Sign() < 0:
		return errors.New("the tolerance is negative: give 0 or more")
	case opts.MaxGap != nil && opts.MaxGap.Amount.Sign() < 0:
		return errors.New("the largest allowed gap is negative: give 0 or more")
	}
	return model.Case{Instance: c.Instance, Primal: opts.Found}.Validate()
}

// checker holds one check in progress. Each field below the report is nil until
// a step establishes it.
type checker struct {
	model.Case
	opts     Options
	findings *findings
	report   *Report

	primal *primal // the solution under test, feasible or not
	dual   *dual
	// lpBound is proven for the strong relaxation, and bound for the problem that
	// the case is about. Neither is rounded.
	lpBound, bound *exact.Num
	weakest        *leaf
	// cheapest is the least cost of a feasible solution to the same problem as the
	// solution under test.
	cheapest *exact.Num
}

// raise lifts *bound to x.
func raise(bound **exact.Num, x exact.Num) {
	if *bound == nil || (*bound).Less(x) {
		*bound = &x
	}
}

// solved reports whether there is a feasible solution to the case's problem.
func (k *checker) solved() bool {
	return k.primal != nil && k.primal.feasible() && !k.primal.relaxationOnly
}

// settleBound reports the best bound, and the gap that it leaves.
func (k *checker) settleBound() {
	if k.bound == nil {
		return
	}
	bound := *k.bound
	if !k.Relaxed {
		bound = formulas.RoundUp(bound, formulas.Granularity(k.Instance))
	}
	k.report.LowerBound = &bound
	if !k.solved() {
		return
	}
	k.report.OptimalityGap = new(k.primal.cost.Sub(bound))
	if k.weakest != nil && bound.Less(*k.cheapest) {
		k.nameWeakestLeaf()
	}
}

func (k *checker) verdict() Verdict {
	switch r := k.report; {
	case k.findings.rejects:
		return Rejected
	case !k.solved():
		return Bounded
	case r.Better != nil:
		return Suboptimal
	case r.LowerBound == nil:
		return Feasible
	case r.OptimalityGap.Sign() == 0:
		return Optimal
	}
	return Bounded
}

func (k *checker) outcome() Outcome {
	if k.findings.rejects {
		return Refuted
	}
	outcome := Proven
	for _, claim := range k.report.Claims {
		switch claim.Outcome {
		case Refuted:
			return Refuted
		case Unproven:
			outcome = Unproven
		case Proven:
		}
	}
	return outcome
}
