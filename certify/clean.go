package certify

import (
	"slices"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
	"github.com/dualgap/dualgap/internal/kernel"
	"github.com/dualgap/dualgap/model"
)

// negligible is the size below which a y or an x in a noisy solution counts as 0. It
// does not follow Options.Tolerance, so that no cost depends on a tolerance.
var negligible = exact.Decimal(1, -6)

// clean proposes an exactly feasible point near a noisy one. It needs no trust,
// because the kernel verifies the result. Unless keepX is set, it fills x anew, and
// leaves out the shares that are at most remainder.
func (pt point) clean(in *model.Instance, problem kernel.Problem, keepX bool, remainder exact.Num) (point, error) {
	out := point{kernel.Point{Y: roundY(pt.Y, problem)}}
	flows := slices.Clone(pt.X)
	if !keepX {
		var err error
		flows, err = formulas.Fill(in, out.Y)
		if err != nil {
			return point{}, err
		}
		flows = withoutRemainders(flows, remainder)
	}
	slices.SortStableFunc(flows, func(a, b model.Flow) int { return b.Share.Cmp(a.Share) })
	_, n := in.Size()
	byCustomer := make([][]model.Flow, n)
	for _, x := range flows {
		byCustomer[x.Customer] = append(byCustomer[x.Customer], x)
	}
	open := out.open()
	for j, shares := range byCustomer {
		kept, missing := takeShares(shares, out.Y)
		if len(kept) == 0 {
			closest := slices.MinFunc(open, func(a, b int) int { return in.Costs.At(a, j).Cmp(in.Costs.At(b, j)) })
			kept = []model.Flow{{Facility: closest, Customer: j}}
		}
		kept[0].Share = kept[0].Share.Add(missing)
		out.X = append(out.X, kept...)
	}
	out.raiseY()
	return out, nil
}

// withoutRemainders takes an x from [formulas.Fill], and drops each customer's last
// share if it is at most remainder and is not the customer's only one.
func withoutRemainders(flows []model.Flow, remainder exact.Num) []model.Flow {
	kept := make([]model.Flow, 0, len(flows))
	for k, x := range flows {
		first := k == 0 || flows[k-1].Customer != x.Customer
		last := k == len(flows)-1 || flows[k+1].Customer != x.Customer
		if first || !last || remainder.Less(x.Share) {
			kept = append(kept, x)
		}
	}
	return kept
}

// roundY rounds each y_i to 0 or 1. For the relaxation it rounds only those that are
// negligibly far from 0 or 1. At least one facility stays open.
func roundY(y []exact.Num, problem kernel.Problem) []exact.Num {
	rounded := make([]exact.Num, len(y))
	for i, value := range y {
		inside := !value.Less(negligible) && !one.Sub(value).Less(negligible)
		if problem == kernel.Relaxed && inside {
			rounded[i] = value
		} else if !value.Less(half) {
			rounded[i] = one
		}
	}
	if exact.Total(rounded).Sign() == 0 {
		largest := slices.MaxFunc(y, exact.Num.Cmp)
		rounded[slices.IndexFunc(y, largest.Equal)] = one
	}
	return rounded
}

// takeShares keeps one customer's shares, in order, until they sum to 1. It drops
// negligible shares and those of closed facilities, and returns what is still missing.
func takeShares(shares []model.Flow, y []exact.Num) (kept []model.Flow, missing exact.Num) {
	missing = one
	for _, x := range shares {
		x.Share = exact.Min(x.Share, missing)
		if !x.Share.Less(negligible) && y[x.Facility].Sign() > 0 {
			kept = append(kept, x)
			missing = missing.Sub(x.Share)
		}
	}
	return kept, missing
}
