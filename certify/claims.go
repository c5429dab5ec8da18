package certify

import (
	"fmt"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/internal/kernel"
	"github.com/dualgap/dualgap/model"
)

// statement is a kind of claim or gate.
type statement struct {
	name string
	// rejects says that a case is rejected if the statement is refuted. A false figure
	// rejects. A solution that is only not optimal keeps its own verdict.
	rejects bool
}

var (
	objectiveClaim  = statement{"objective", true}
	lowerBoundClaim = statement{"lower_bound", true}
	optimalClaim    = statement{"optimal", false}
	statusClaim     = statement{"status", false}
	optimalGate     = statement{"require_optimal", false}
	gapGate         = statement{"max_gap", false}
)

// judgeClaims decides each claim and gate.
func (k *checker) judgeClaims() {
	if f := k.Claim.Objective; f != nil {
		k.record(objectiveClaim, "the claimed objective "+f.String(), k.testObjective(*f))
	}
	if f := k.Claim.LowerBound; f != nil {
		k.record(lowerBoundClaim, "the claimed lower bound "+f.String(), k.testLowerBound(*f))
	}
	if k.Claim.Optimal {
		k.record(optimalClaim, "the claim of optimality", k.gapWithin(exact.Num{}))
	}
	if k.Claim.StatusOptimal && k.opts.TestStatus {
		k.record(statusClaim, fmt.Sprintf("the solver's status %q", k.Claim.Status), k.testStatus())
	}
	if k.opts.RequireOptimal {
		k.record(optimalGate, "the required optimality", k.gapWithin(exact.Num{}))
	}
	if g := k.opts.MaxGap; g != nil {
		limit, text := g.Amount, g.Amount.Brief()
		if g.Percent {
			text += "%"
			if k.primal != nil {
				limit = limit.Mul(k.primal.cost.Abs()).Mul(percent)
			}
		}
		k.record(gapGate, "the required gap of at most "+text, k.gapWithin(limit))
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

func (k *checker) record(s statement, subject string, r ruling) {
	message := fmt.Sprintf("%s is %s: %s", subject, r.outcome, r.reason)
	k.report.Claims = append(k.report.Claims, ClaimReport{Name: s.name, Outcome: r.outcome, Message: message})
	switch r.outcome {
	case Refuted:
		k.findings.add(Error, s.name+"_refuted", message, Place{Amount: r.amount})
		k.findings.rejects = k.findings.rejects || s.rejects
	case Unproven:
		k.findings.add(Warning, s.name+"_unproven", message, Place{Amount: r.amount})
	case Proven:
	}
}

// matches reports whether a printed figure stands for x: it is right to 1e-9
// relative, or it is x rounded or cut at its last decimal. A figure with no
// decimals must also be right to 1e-6 relative.
func matches(f model.Figure, x exact.Num) bool {
	off := f.Value.Sub(x).Abs()
	if !x.Abs().Mul(floatError).Less(off) {
		return true
	}
	if f.Decimals <= 0 {
		return off.Less(one) && !x.Abs().Mul(defaultTolerance).Less(off)
	}
	last := exact.Decimal(1, -int16(min(f.Decimals, 20000)))
	rounded := !last.Mul(half).Less(off)
	cut := off.Less(last) && f.Value.Abs().Less(x.Abs())
	return rounded || cut
}

// testObjective holds a figure against the solution's cost. Where the case has
// no solution of its own, the figure is a claim about the optimum.
func (k *checker) testObjective(f model.Figure) ruling {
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
	if b := k.facts.lowerBound; b != nil && f.Value.Less(*b) && !matches(f, *b) {
		return rule(Refuted, "no solution costs less than %s", *b, b.Sub(f.Value))
	}
	return ruling{outcome: Unproven, reason: "no solution with that cost is given"}
}

// blur returns how far the solver's own objective may honestly lie from the
// solution's cost: what removing noise changed, and what rounding the fractional
// values for print could have. It never exceeds the tolerance.
func (k *checker) blur() exact.Num {
	p := k.primal
	var size exact.Sum // of the terms with a fractional value
	for i, y := range p.supplied.Y {
		if strictlyInside(y) {
			size.Add(k.Instance.Fixed[i].Mul(y))
		}
	}
	for _, x := range p.supplied.X {
		if strictlyInside(x.Share) {
			size.Add(k.Instance.Costs.At(x.Facility, x.Customer).Abs().Mul(x.Share))
		}
	}
	removed := p.supplied.Objective(k.Instance).Sub(p.cost).Abs()
	blur := size.Value().Mul(rounding(p.digits)).Add(removed)
	return exact.Min(blur, k.opts.tolerance(p.digits).Mul(p.cost.Abs()))
}

func (k *checker) testLowerBound(f model.Figure) ruling {
	exceeds := func(x exact.Num) bool { return x.Less(f.Value) && !matches(f, x) }
	switch b := k.facts.lowerBound; {
	case b != nil && !exceeds(*b):
		return rule(Proven, "no solution costs less than %s", *b, exact.Num{})
	case k.facts.solved() && exceeds(k.facts.leastCost()):
		return rule(Refuted, "a solution costs %s", k.facts.leastCost(), f.Value.Sub(k.facts.leastCost()))
	case b != nil:
		return rule(Unproven, "the proven bound is only %s", *b, f.Value.Sub(*b))
	}
	return noBound
}

// gapWithin decides whether the solution costs at most limit more than the optimum.
func (k *checker) gapWithin(limit exact.Num) ruling {
	if k.primal == nil || k.relaxationOnly() {
		return ruling{outcome: Unproven, reason: "no solution to the problem is given"}
	}
	return k.gapTo(k.facts.lowerBound, limit)
}

// testStatus tests a solver's "optimal". A solver of the relaxation can only mean
// it up to its own noise.
func (k *checker) testStatus() ruling {
	if p := k.primal; p != nil && (k.Relaxed || k.relaxationOnly()) {
		bound := kernel.LowerBound(k.Instance, kernel.Relaxed, k.facts.dual, k.facts.proof)
		return k.gapTo(bound, k.opts.tolerance(p.digits).Mul(p.cost.Abs()))
	}
	return k.gapWithin(exact.Num{})
}

func (k *checker) gapTo(bound *exact.Num, limit exact.Num) ruling {
	if !k.primal.feasible() {
		return ruling{outcome: Refuted, reason: "the solution is infeasible"}
	}
	if saving := k.primal.cost.Sub(k.facts.leastCost()); limit.Less(saving) {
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
