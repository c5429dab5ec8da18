package formulas

import (
	"slices"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/model"
)

// Fill returns the cheapest x for a given y, by customer and then by cost: each
// customer takes up to y_i from its cheapest facilities until it has 1. If the
// positive y_i sum to less than 1, every customer is left short.
func Fill(in *model.Instance, y []exact.Num) ([]model.Flow, error) {
	if err := (model.Case{Instance: in, Primal: &model.Primal{Y: y}}).Validate(); err != nil {
		return nil, err
	}
	y = exact.Align(y)
	var support []int
	for i, share := range y {
		if share.Sign() > 0 {
			support = append(support, i)
		}
	}
	_, n := in.Size()
	var flows []model.Flow
	var offers []offer
	for j := range n {
		offers = offers[:0]
		for _, i := range support {
			offers = append(offers, offer{i, in.Costs.At(i, j)})
		}
		need := exact.Int(1)
		for left := offers; len(left) > 0 && need.Sign() > 0; {
			k := cheapest(left)
			i := left[k].facility
			share := exact.Min(y[i], need)
			flows = append(flows, model.Flow{Facility: i, Customer: j, Share: share})
			need = need.Sub(share)
			left = slices.Delete(left, k, k+1)
		}
	}
	return flows, nil
}

type offer struct {
	facility int
	cost     exact.Num
}

func cheapest(offers []offer) int {
	best := 0
	for k, o := range offers {
		if o.cost.Less(offers[best].cost) {
			best = k
		}
	}
	return best
}
