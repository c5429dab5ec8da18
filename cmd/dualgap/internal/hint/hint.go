// Package hint names the likely mistake in a case that fails or proves nothing.
//
// It undoes each common mistake in a copy of the case, and checks that. A mistake is
// named only if undoing it helps. A hint never changes a verdict.
package hint

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/dualgap/dualgap/certify"
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formats"
	"github.com/dualgap/dualgap/model"
)

// maxPassing is the most costs for which a case that passes is checked again for
// hints. A failing one always is.
const maxPassing = 1 << 20

// For returns hints for a case, given its report.
func For(ctx context.Context, doc *formats.Document, opts certify.Options, r *certify.Report) []certify.Finding {
	h := &hinter{doc: doc, report: r, check: func(c model.Case) *certify.Report {
		c.Proof, c.Claim.Optimal, c.Claim.LowerBound = nil, false, nil
		variant, _ := certify.Check(ctx, c, certify.Options{Tolerance: opts.Tolerance, Exact: opts.Exact, MaxFindings: 1})
		return variant // nil if it is malformed, and then it explains nothing
	}}
	if h.has("relaxation_only") {
		h.add("needs_relaxed", needsRelaxed)
	}
	h.roundedDual()
	m, n := doc.Instance.Size()
	if r.Outcome == certify.Proven && m*n > maxPassing || r.Verdict != certify.Rejected && !weak(r) && !farOff(r) {
		return h.hints
	}
	h.leak()
	h.fewDigits()
	h.negated()
	if h.hints == nil {
		h.relaxed()
		h.offByOne()
		h.transposed()
		h.demands()
	}
	if h.hints == nil { // it makes any v feasible, so it comes last
		h.impliedT()
	}
	return h.hints
}

type hinter struct {
	doc    *formats.Document
	report *certify.Report
	check  func(model.Case) *certify.Report
	hints  []certify.Finding
}

func (h *hinter) has(codes ...string) bool {
	return slices.ContainsFunc(h.report.Findings, func(f certify.Finding) bool { return slices.Contains(codes, f.Code) })
}

func (h *hinter) add(code, message string) {
	h.hints = append(h.hints, certify.Finding{Code: code, Severity: certify.Hint, Message: message})
}

// exceeds reports whether an amount is more than so many percent of a cost.
func exceeds(amount exact.Num, percent uint64, cost exact.Num) bool {
	return cost.Abs().Mul(exact.Decimal(percent, -2)).Less(amount)
}

// weak reports whether a dual proves next to nothing.
func weak(r *certify.Report) bool {
	if r.Dual == nil {
		return false
	} else if r.Primal == nil {
		return r.Dual.SafeBound.Sign() < 0
	}
	return exceeds(r.Primal.Objective.Sub(r.Dual.SafeBound), 25, r.Primal.Objective)
}

// farOff reports whether a solution is worse than a solver's would be.
func farOff(r *certify.Report) bool {
	return r.Better != nil && (r.Outcome != certify.Proven || exceeds(r.Better.Saving, 2, r.Primal.Objective))
}

// try names a mistake if the case does better without it: it is not rejected, its
// dual is not weak, and where the fault was the cost, no move improves on it.
func (h *hinter) try(c model.Case, code, message string) {
	r := h.check(c)
	switch {
	case r == nil || r.Verdict == certify.Rejected || weak(r):
	case h.report.Verdict != certify.Rejected && !weak(h.report) && r.Better != nil:
	default:
		h.add(code, message)
	}
}

const needsRelaxed = "the solution is fractional, and feasible for the strong relaxation: to check it as that, add --relaxed or relaxed: true"

func (h *hinter) relaxed() {
	if c := h.doc.Case; h.has("y_fractional") {
		c.Relaxed, c.Dual = true, nil
		h.try(c, "needs_relaxed", needsRelaxed)
	}
}

func (h *hinter) offByOne() {
	p := h.doc.Primal
	if p == nil || p.Y != nil || p.X != nil {
		return
	}
	for base, shift := range []int{1, -1} {
		moved := model.Primal{Open: slices.Clone(p.Open), Assignment: slices.Clone(p.Assignment)}
		for _, list := range [][]int{moved.Open, moved.Assignment} {
			for k := range list {
				list[k] += shift
			}
		}
		c := h.doc.Case
		c.Primal = &moved
		h.try(c, "off_by_one", fmt.Sprintf("the case fits if each facility number is %s by one: if they count from %d, say index_base: %[2]d (a .opt file always counts from 0)",
			[]string{"raised", "lowered"}[base], base))
	}
}

// withCosts returns the case with other costs.
func (h *hinter) withCosts(cost func(i, j int) exact.Num) model.Case {
	c := h.doc.Case
	m, n := c.Instance.Size()
	c.Instance = &model.Instance{Fixed: c.Instance.Fixed, Costs: exact.NewMatrix(m, n)}
	for i := range m {
		for j := range n {
			c.Instance.Costs.Set(i, j, cost(i, j))
		}
	}
	return c
}

func (h *hinter) transposed() {
	in := h.doc.Instance
	if m, n := in.Size(); m == n && h.doc.Geometry == nil {
		h.try(h.withCosts(func(i, j int) exact.Num { return in.Costs.At(j, i) }), "transposed",
			"the case fits if the cost matrix is transposed: costs needs a row for each facility, not for each customer")
	}
}

func (h *hinter) demands() {
	costs, demands := h.doc.Instance.Costs, h.doc.Demands
	if m, n := costs.Size(); demands == nil || m*n > maxPassing || h.report.Verdict != certify.Rejected && !weak(h.report) {
		return
	}
	h.try(h.withCosts(func(i, j int) exact.Num { return costs.At(i, j).Mul(demands[j]) }), "demand_twice",
		"the case fits if the costs are multiplied by the demands once more: the solver did that twice, since these costs already cover each customer's whole demand")
	h.try(h.withCosts(func(i, j int) exact.Num {
		if demands[j].Sign() == 0 {
			return costs.At(i, j)
		}
		return costs.At(i, j).Quo(demands[j])
	}), "demand_twice", "the case fits if the costs are not multiplied by the demands: if they already cover them, that is done twice, so drop demands")
}

func (h *hinter) negated() {
	if c := h.doc.Case; c.Dual != nil && weak(h.report) {
		c.Dual = &model.Dual{ImpliedT: true}
		for _, v := range h.doc.Dual.V {
			c.Dual.V = append(c.Dual.V, v.Neg())
		}
		h.try(c, "v_negated", "−v gives a far better bound than v: the solver's sign convention is the opposite one, so negate v")
	}
}

func (h *hinter) impliedT() {
	c := h.doc.Case
	if c.Dual == nil || c.Dual.T != nil || !h.has("slack_negative", "w_above_f") {
		return
	}
	c.Dual = new(*c.Dual)
	c.Dual.ImpliedT = true
	// A solver's t is positive only where y is 1.
	if r := h.check(c); r != nil && r.Slackness["t"].Status != certify.Violated {
		h.try(c, "needs_implied_t", "v is feasible with the multipliers t of y ≤ 1, which solvers use when y has that bound: say t: implied under dual")
	}
}

// leak finds flow through a facility whose y is nearly 0.
func (h *hinter) leak() {
	p, small := h.doc.Primal, exact.Decimal(1, -2)
	if p == nil || p.Y == nil || h.report.Verdict != certify.Rejected || h.report.Primal.Status == certify.Holds {
		return
	}
	if slices.ContainsFunc(p.Y, func(y exact.Num) bool { return small.Less(y) && y.Less(exact.Int(1).Sub(small)) }) {
		return // it is fractional in earnest
	}
	var worst *model.Flow
	for k, x := range p.X {
		y := p.Y[x.Facility]
		if y.Less(small) && (y.Sign() > 0 || x.Share.Less(small)) && exact.Decimal(1, -7).Less(x.Share) && (worst == nil || worst.Share.Less(x.Share)) {
			worst = &p.X[k]
		}
	}
	if worst != nil {
		in := h.doc.Instance
		h.add("flow_through_closed", fmt.Sprintf(
			"facility %s has y = %s, nearly 0, yet serves %s of customer %s: tighten the solver's integrality tolerance, or use x ≤ y in place of a big-M row",
			in.FacilityLabel(worst.Facility), p.Y[worst.Facility].Brief(), worst.Share.Brief(), in.CustomerLabel(worst.Customer)))
		h.hints[len(h.hints)-1].Place = certify.Place{
			Facility: new(certify.Index(worst.Facility)), Customer: new(certify.Index(worst.Customer)), Amount: &worst.Share,
		}
	}
}

// digits returns the most significant digits among some numbers, or 0 if they do not
// look rounded.
func digits(xs []exact.Num) int {
	most, decimals := 0, false
	for _, x := range xs {
		text := x.Abs().String()
		if strings.Contains(text, "/") {
			return 0
		}
		decimals = decimals || strings.Contains(text, ".")
		most = max(most, len(strings.Trim(strings.Replace(text, ".", "", 1), "0")))
	}
	if most < 2 || most > 12 || !decimals {
		return 0
	}
	return most
}

const moreDigits = "have the solver print all 17, or run dualgap prove"

// fewDigits sees whether rounding for print explains a rejection.
func (h *hinter) fewDigits() {
	c, seen := h.doc.Case, 0
	if p := c.Primal; p != nil && !h.report.Primal.Feasible {
		shares := slices.Clone(p.Y)
		for _, x := range p.X {
			shares = append(shares, x.Share)
		}
		c.Primal = new(*p)
		c.Primal.Digits = digits(shares)
		seen = c.Primal.Digits
	}
	if c.Dual != nil && !h.report.Dual.Feasible {
		c.Dual = new(*c.Dual)
		c.Dual.Digits = digits(c.Dual.V)
		seen = max(seen, c.Dual.Digits)
	}
	if seen > 0 && h.hints == nil {
		h.try(c, "few_digits", fmt.Sprintf("the numbers have only %d digits, and rounding to so few explains the defects: %s", seen, moreDigits))
	}
}

// roundedDual sees whether rounding v for print explains a small gap.
func (h *hinter) roundedDual() {
	r, d := h.report, h.doc.Dual
	if r.Verdict != certify.Bounded || r.OptimalityGap == nil || d == nil {
		return
	}
	seen := d.Digits
	if seen == 0 {
		seen = digits(d.V)
	}
	var size exact.Num
	for _, v := range d.V {
		size = size.Add(v.Abs())
	}
	if seen > 2 && r.OptimalityGap.Less(size.Mul(exact.Decimal(5, -int16(min(seen, 100))))) {
		h.add("few_digits", fmt.Sprintf("v has only %d digits, and rounding to so few could be all of the gap: %s", seen, moreDigits))
	}
}
