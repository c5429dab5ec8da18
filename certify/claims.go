package certify

import (
	"fmt"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/model"
)

// judgeClaims decides each claim and gate.
func (k *checker) judgeClaims() {
	if f := k.Claim.Objective; f != nil {
		k.judge("objective", "the claimed objective "+f.String(), k.objectiveClaim(*f))
	}
	if f := k.Claim.LowerBound; f != nil {
		k.judge("lower_bound", "the claimed lower bound "+f.String(), k.boundClaim(*f))
	}
	if k.Claim.Optimal {
		k.judge("optimal", "the claim of optimality", k.gapWithin(exact.Num{}))
	}
	if k.Claim.StatusOptimal && k.opts.TestStatus {
		k.judge("status", fmt.Sprintf("the solver's status %q", k.Claim.Status), k.statusClaim())
	}
	if k.opts.RequireOptimal {
		k.judge("require_optimal", "the required optimality", k.gapWithin(exact.Num{}))
	}
	if g := k.opts.MaxGap; g != nil {
		limit, text := g.Amount, g.Amount.Brief()
		if g.Percent {
			text += "%"
			if k.primal != nil {
				limit = limit.Mul(k.primal.cost.Abs()).Mul(exact.Decimal(1, -2))
			}
		}
		k.judge("max_gap", "the required gap of at most "+text, k.gapWithin(limit))
	}
}

// ruling is the outcome of a statement, with the reason and the amount by which
// it fails or falls short.
type ruling struct {
	outcome Outcome
	reason  string
	amount  *exact.Num
}

func rule(outcome Outcome, reason string, figure, amount exact.Num) ruling {
	return ruling{outcome, fmt.Sprintf(reason, figure.Brief()), &amount}
}

var noBound = ruling{outcome: Unproven, reason: "no dual or proof is given"}

func (k *checker) judge(name, subject string, r ruling) {
	message := fmt.Sprintf("%s is %s: %s", subject, r.outcome, r.reason)
	k.report.Claims = append(k.report.Claims, ClaimReport{Name: name, Outcome: r.outcome, Message: message})
	switch r.outcome {
	case Refuted:
		k.findings.add(Error, name+"_refuted", message, Place{Amount: r.amount})
		k.findings.rejects = k.findings.rejects || name == "objective" || name == "lower_bound"
	case Unproven:
		k.findings.add(Warning, name+"_unproven", message, Place{Amount: r.amount})
	case Proven:
	}
}

// matches reports whether a printed figure stands for x: it is right to 1e-9
// relative, or it is x rounded or cut at its last decimal. A figure with no
// decimals must also be right to 1e-6 relative.
func matches(f model.Figure, x exact.Num) bool {
	off := f.Value.Sub(x).Abs()
	if !x.Abs().Mul(exact.Decimal(1, -9)).Less(off) {
		return true
	}
	if f.Decimals <= 0 {
		return off.Less(one) && !x.Abs().Mul(millionth).Less(off)
	}
	last := exact.Decimal(1, -int16(min(f.Decimals, 20000)))
	rounded := !last.Mul(half).Less(off)
	cut := off.Less(last) && f.Value.Abs().Less(x.Abs())
	return rounded || cut
}

// objectiveClaim holds a figure against the solution's cost. Where the case has
// no solution of its own, the figure is a claim about the optimum.
func (k *checker) objectiveClaim(f model.Figure) ruling {
	if p := k.primal; p != nil {
		blur := k.blur()
		nearest := exact.Max(p.cost.Sub(blur), exact.Min(f.Value, p.cost.Add(blur)))
		off := f.Value.Sub(p.cost).Abs()
		switch {
		case matches(f, p.cost) || matches(f, nearest):
			return rule(Proven, "the solution costs %s", p.cost, off)
		case k.Primal != nil:
			return rule(Refuted, "the solution costs %s", p.cost, off)
		case p.cost.Less(f.Value):
			return rule(Refuted, "a solution was found that costs %s", p.cost, off)
		}
	}
	if b := k.report.LowerBound; b != nil && f.Value.Less(*b) && !matches(f, *b) {
		return rule(Refuted, "no solution costs less than %s", *b, b.Sub(f.Value))
	}
	return ruling{outcome: Unproven, reason: "no solution with that cost is given"}
}

// blur returns how far the solver's own objective may honestly lie from the
// solution's cost: what removing noise changed, and what rounding the fractional
// values for print could have. It never exceeds the tolerance.
func (k *checker) blur() exact.Num {
	p := k.primal
	size := p.supplied.sum(k.Instance, func(cost, value exact.Num) exact.Num {
		if !strictlyInside(value) {
			return exact.Num{}
		}
		return cost.Abs().Mul(value)
	})
	blur := size.Mul(rounding(p.digits)).Add(p.supplied.cost(k.Instance).Sub(p.cost).Abs())
	return exact.Min(blur, k.opts.tolerance(p.digits).Mul(p.cost.Abs()))
}

func (k *checker) boundClaim(f model.Figure) ruling {
	exceeds := func(x exact.Num) bool { return x.Less(f.Value) && !matches(f, x) }
	switch b := k.report.LowerBound; {
	case b != nil && !exceeds(*b):
		return rule(Proven, "no solution costs less than %s", *b, exact.Num{})
	case k.solved() && exceeds(*k.cheapest):
		return rule(Refuted, "a solution costs %s", *k.cheapest, f.Value.Sub(*k.cheapest))
	case b != nil:
		return rule(Unproven, "the proven bound is only %s", *b, f.Value.Sub(*b))
	}
	return noBound
}

// gapWithin decides whether the solution costs at most limit more than the optimum.
func (k *checker) gapWithin(limit exact.Num) ruling {
	if k.primal == nil || k.primal.relaxationOnly {
		return ruling{outcome: Unproven, reason: "no solution to the problem is given"}
	}
	return k.gapTo(k.report.LowerBound, limit)
}

// statusClaim tests a solver's "optimal". A solver of the relaxation can only mean
// it up to its own noise.
func (k *checker) statusClaim() ruling {
	if p := k.primal; p != nil && (k.Relaxed || p.relaxationOnly) {
		return k.gapTo(k.lpBound, k.opts.tolerance(p.digits).Mul(p.cost.Abs()))
	}
	return k.gapWithin(exact.Num{})
}

func (k *checker) gapTo(bound *exact.Num, limit exact.Num) ruling {
	if !k.primal.feasible() {
		return ruling{outcome: Refuted, reason: "the solution is infeasible"}
	}
	if saving := k.primal.cost.Sub(*k.cheapest); limit.Less(saving) {
		return rule(Refuted, "another solution costs %s less", saving, saving)
	}
	if bound == nil {
		return noBound
	}
	gap, outcome := k.primal.cost.Sub(*bound), Proven
	if limit.Less(gap) {
		outcome = Unproven
	}
	return rule(outcome, "the proven bound leaves a gap of %s", gap, gap)
}
