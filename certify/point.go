package certify

import (
	"cmp"
	"slices"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
	"github.com/dualgap/dualgap/model"
)

// point is a primal vector (y, x), feasible or not.
type point struct {
	y []exact.Num
	x []model.Flow
}

// pointOf completes a primal. If it has to assign an open set's customers, the
// second result is that closest assignment.
func pointOf(in *model.Instance, p *model.Primal) (point, *formulas.Solution, error) {
	pt := point{y: p.Y, x: p.X}
	assignment := p.Assignment
	var closest *formulas.Solution
	var err error
	if len(p.Open) > 0 && assignment == nil {
		if closest, err = formulas.NewSolution(in, p.Open, nil); err != nil {
			return point{}, nil, err
		}
		assignment = closest.Assignment
	}
	for j, i := range assignment {
		pt.x = append(pt.x, model.Flow{Facility: i, Customer: j, Share: one})
	}
	if p.Y == nil {
		pt.y = make([]exact.Num, len(in.Fixed))
		for _, i := range p.Open {
			pt.y[i] = one
		}
		if p.Open == nil {
			pt.cover()
		}
	} else if p.X == nil {
		pt.x, err = formulas.Fill(in, p.Y)
	}
	return pt, closest, err
}

// cover raises each y_i to the largest x_ij, so that (3) holds.
func (pt point) cover() {
	for _, x := range pt.x {
		pt.y[x.Facility] = exact.Max(pt.y[x.Facility], x.Share)
	}
}

// cost returns z_P, by (1).
func (pt point) cost(in *model.Instance) exact.Num { return pt.sum(in, exact.Num.Mul) }

// sum adds up term(f_i, y_i) and term(c_ij, x_ij).
func (pt point) sum(in *model.Instance, term func(cost, value exact.Num) exact.Num) exact.Num {
	var fixed, serving exact.Sum
	for i, y := range pt.y {
		fixed.Add(term(in.Fixed[i], y))
	}
	for _, x := range pt.x {
		serving.Add(term(in.Costs.At(x.Facility, x.Customer), x.Share))
	}
	return fixed.Value().Add(serving.Value())
}

// served returns Σ_i x_ij for each of n customers.
func (pt point) served(n int) []exact.Num {
	total := make([]exact.Num, n)
	for _, x := range pt.x {
		total[x.Customer] = total[x.Customer].Add(x.Share)
	}
	return total
}

// open returns the facilities with y_i > 0.
func (pt point) open() []int {
	open := []int{}
	for i, y := range pt.y {
		if y.Sign() > 0 {
			open = append(open, i)
		}
	}
	return open
}

// fractional reports whether some y_i lies strictly between 0 and 1.
func (pt point) fractional() bool { return slices.ContainsFunc(pt.y, strictlyInside) }

func strictlyInside(x exact.Num) bool { return x.Sign() > 0 && x.Less(one) }

// largestShares returns, for each of n customers, the facility that serves most of it.
func (pt point) largestShares(n int) []int {
	facility, share := make([]int, n), make([]exact.Num, n)
	for _, x := range pt.x {
		if share[x.Customer].Less(x.Share) {
			facility[x.Customer], share[x.Customer] = x.Facility, x.Share
		}
	}
	return facility
}

// primal returns a feasible point in its plainest form.
func (pt point) primal(n int) *model.Primal {
	if pt.fractional() || slices.ContainsFunc(pt.x, func(x model.Flow) bool { return strictlyInside(x.Share) }) {
		return &model.Primal{Y: pt.y, X: pt.x}
	}
	return &model.Primal{Open: pt.open(), Assignment: pt.largestShares(n)}
}

// clean returns an exactly feasible point near a noisy one, integer unless
// relaxed. It uses x only if keepX is set. No tolerance enters, so that the cost
// does not depend on one.
func (pt point) clean(in *model.Instance, relaxed, keepX bool) (point, error) {
	out := point{y: make([]exact.Num, len(pt.y))}
	for i, y := range pt.y {
		switch {
		case relaxed && !y.Less(millionth) && !one.Sub(y).Less(millionth):
			out.y[i] = y
		case !y.Less(half):
			out.y[i] = one
		}
	}
	if len(out.open()) == 0 {
		out.y[slices.IndexFunc(pt.y, slices.MaxFunc(pt.y, exact.Num.Cmp).Equal)] = one
	}
	flows := slices.Clone(pt.x)
	if !keepX {
		var err error
		if flows, err = formulas.Fill(in, out.y); err != nil {
			return point{}, err
		}
	}
	slices.SortStableFunc(flows, func(a, b model.Flow) int {
		return cmp.Or(cmp.Compare(a.Customer, b.Customer), b.Share.Cmp(a.Share))
	})
	// Each customer takes its shares, largest first, until it has 1. What is
	// missing then goes to its largest, or if it has none to an open facility.
	_, n := in.Size()
	anyOpen := out.open()[0]
	for j := range n {
		first, need := len(out.x), one
		for ; len(flows) > 0 && flows[0].Customer == j; flows = flows[1:] {
			x := flows[0]
			if x.Share = exact.Min(x.Share, need); !x.Share.Less(millionth) && out.y[x.Facility].Sign() > 0 {
				out.x, need = append(out.x, x), need.Sub(x.Share)
			}
		}
		if len(out.x) == first {
			out.x = append(out.x, model.Flow{Facility: anyOpen, Customer: j})
		}
		out.x[first].Share = out.x[first].Share.Add(need)
	}
	out.cover()
	return out, nil
}
