package sample

import (
	"fmt"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/model"
)

// maxBruteForce is the most facilities that Optimum accepts: a million open sets.
const maxBruteForce = 20

// Optimum returns the least cost of a valid instance, by trying every open set. It
// shares nothing with the formulas or the searches.
func Optimum(in *model.Instance) (exact.Num, error) {
	m, _ := in.Size()
	if m > maxBruteForce {
		return exact.Num{}, fmt.Errorf("%d facilities are too many to try every open set: give at most %d", m, maxBruteForce)
	}
	var best exact.Num
	open := make([]int, 0, m)
	for set := 1; set < 1<<m; set++ { // bit i of set says that facility i is open
		open = open[:0]
		for i := range m {
			if set&(1<<i) != 0 {
				open = append(open, i)
			}
		}
		cost := costOf(in, open)
		if set == 1 || cost.Less(best) {
			best = cost
		}
	}
	return best, nil
}

// costOf returns the cost of opening some facilities, at least one, and serving each
// customer from the cheapest of them.
func costOf(in *model.Instance, open []int) exact.Num {
	var cost exact.Num
	for _, i := range open {
		cost = cost.Add(in.Fixed[i])
	}
	_, n := in.Size()
	for j := range n {
		least := in.Costs.At(open[0], j)
		for _, i := range open[1:] {
			least = exact.Min(least, in.Costs.At(i, j))
		}
		cost = cost.Add(least)
	}
	return cost
}
