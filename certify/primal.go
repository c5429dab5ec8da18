package certify

import (
	"context"
	"errors"
	"slices"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
	"github.com/dualgap/dualgap/model"
)

var (
	nothingOpen = defect{"nothing_open", "(2) fails: no facility is open, so none of the {amount} customers is served"}
	unserved    = defect{"demand_unmet", "(2) fails: the shares of {j} sum to {amount} less than 1"}
	overserved  = defect{"demand_exceeded", "(2) fails: the shares of {j} sum to {amount} more than 1"}
	closedServe = defect{"closed_facility", "(3) fails: {j} is served from {i}, which is closed (x = {amount})"}
	aboveY      = defect{"x_above_y", "(3) fails: the share of {j} at {i} exceeds that facility's y by {amount}"}
	fractionalY = defect{"y_fractional", "(4) fails: the y of {i} is {amount} away from being 0 or 1"}
	negativeX   = defect{"x_negative", "(5) fails: the share of {j} at {i} is {amount} below 0"}
	outsideY    = defect{"y_out_of_range", "(6) fails: the y of {i} is {amount} outside the range from 0 to 1"}
)

// primal is a solution after its check.
type primal struct {
	status   Status
	digits   int
	supplied point
	// point is supplied with any noise removed. It is exactly feasible unless
	// status is Violated.
	point
	cost exact.Num
	// relaxationOnly marks a fractional solution from an LP solver, in a case that
	// is about the integer problem.
	relaxationOnly bool
	// closest is the same open set with the closest assignment, if the solution is
	// feasible and integer.
	closest *formulas.Solution
}

func (p *primal) feasible() bool { return p.status != Violated }

// checkPrimal checks the case's solution, or failing that the one found.
func (k *checker) checkPrimal(context.Context) (err error) {
	switch {
	case k.Primal != nil:
		k.primal, err = k.examine(k.Primal)
	case k.opts.Found != nil:
		k.primal, err = k.examineFound(k.Relaxed)
	}
	p := k.primal
	if p == nil {
		return err
	}
	r := &PrimalReport{
		Feasible: p.feasible(), Status: p.status, Objective: p.cost,
		Open: indices(p.open()), Fractional: p.fractional(), Found: k.Primal == nil, Closest: p.closest,
	}
	k.report.Primal = r
	if p.feasible() {
		_, n := k.Instance.Size()
		r.Solution, k.cheapest = p.primal(n), &p.cost
	}
	if p.status == WithinTolerance {
		r.SuppliedObjective = new(p.supplied.cost(k.Instance))
		change := p.cost.Sub(*r.SuppliedObjective)
		k.findings.add(Note, "noise_removed",
			"y and x are feasible only within tolerance: the cost is that of an exactly feasible solution beside them, and differs from theirs by "+
				change.Brief(), Place{Amount: &change})
	}
	if p.relaxationOnly {
		k.findings.add(Note, "relaxation_only",
			"the solution is an LP solver's and is fractional, so it solves the strong relaxation and not the integer problem", Place{})
	}
	return err
}

// examineFound checks Options.Found, which is allowed no noise.
func (k *checker) examineFound(relaxed bool) (*primal, error) {
	strict := &checker{
		Case: model.Case{Instance: k.Instance, Relaxed: relaxed},
		opts: Options{Exact: true}, findings: newFindings(k.Instance, 0),
	}
	p, err := strict.examine(k.opts.Found)
	if strict.findings.rejects {
		return nil, errors.New("the solution given as found is not exactly feasible: check it as the case's primal to see why")
	}
	return p, err
}

// examine checks (2)–(6), removes any noise and costs the result.
func (k *checker) examine(given *model.Primal) (*primal, error) {
	supplied, closest, err := pointOf(k.Instance, given)
	if err != nil {
		return nil, err
	}
	relaxed := k.Relaxed || given.FromLP && k.Dual != nil
	p := &primal{supplied: supplied, point: supplied, digits: given.Digits}
	p.status = k.constraints(supplied, relaxed, newGauge(k.opts.tolerance(given.Digits)))
	if p.status == WithinTolerance {
		if p.point, err = supplied.clean(k.Instance, relaxed, given.X != nil); err != nil {
			return nil, err
		}
	}
	p.cost = p.point.cost(k.Instance)
	switch {
	case !p.feasible():
	case p.fractional():
		p.relaxationOnly = !k.Relaxed
	case closest != nil:
		p.closest = closest
	default:
		_, n := k.Instance.Size()
		p.closest, err = formulas.NewSolution(k.Instance, p.open(), p.largestShares(n))
	}
	return p, err
}

// constraints tests (2), (3), (5) and (6), and (4) unless relaxed.
func (k *checker) constraints(pt point, relaxed bool, g *gauge) Status {
	_, n := k.Instance.Size()
	if len(pt.x) == 0 && !slices.ContainsFunc(pt.y, func(y exact.Num) bool { return y.Sign() != 0 }) {
		k.findings.reject(nothingOpen, spot{none, none, exact.Int(int64(n))})
		return Violated
	}
	test := func(d defect, i, j int, excess exact.Num) {
		if g.violated(excess, unit) {
			k.findings.reject(d, spot{i, j, excess})
		}
	}
	for j, total := range pt.served(n) {
		test(unserved, none, j, one.Sub(total))
		test(overserved, none, j, total.Sub(one))
	}
	for _, x := range pt.x {
		switch y := pt.y[x.Facility]; {
		case x.Share.Sign() < 0:
			test(negativeX, x.Facility, x.Customer, x.Share.Neg())
		case y.Sign() == 0:
			test(closedServe, x.Facility, x.Customer, x.Share)
		case y.Less(x.Share):
			test(aboveY, x.Facility, x.Customer, x.Share.Sub(y))
		}
	}
	for i, y := range pt.y {
		test(outsideY, i, none, exact.Max(y.Neg(), y.Sub(one)))
		if !relaxed {
			test(fractionalY, i, none, exact.Min(y, one.Sub(y)))
		}
	}
	return g.status
}
