// Package sample draws small instances that are hard on the theory: many have a
// duality gap, and many have ties, zeros, thirds or huge values.
package sample

import (
	"fmt"
	"math/rand/v2"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/model"
)

// Instance draws the fixed costs and costs of an instance with at most so many
// facilities and customers.
func Instance(random *rand.Rand, most int) (fixed []exact.Num, costs [][]exact.Num) {
	m, n := 1+random.IntN(most), 1+random.IntN(most)
	// Uniform costs almost never give a gap. Two cheap facilities for each customer
	// make odd cycles, which do.
	cycles := random.IntN(5) > 0 && most >= 3
	spread := []int64{2, 5, 30}[random.IntN(3)] // a small one makes ties and zeros
	if cycles {
		m, n = 3+random.IntN(min(most-2, 3)), max(n, most-random.IntN(2))
	}
	dear := 2 + random.Int64N(4)
	fixed, costs = make([]exact.Num, m), make([][]exact.Num, m)
	draw := func(least, count int64) exact.Num { return exact.Int(least + random.Int64N(count)) }
	for i := range costs {
		fixed[i], costs[i] = draw(0, 2*spread), make([]exact.Num, n)
		if cycles {
			fixed[i] = draw(3*spread, spread)
		}
		for j := range n {
			if costs[i][j] = draw(0, spread); cycles {
				costs[i][j] = draw(dear*spread, 4*spread)
			}
		}
	}
	for j := 0; cycles && j < n; j++ {
		cheap := random.Perm(m)[:2]
		if j < 3 { // one odd cycle for certain
			cheap = []int{j, (j + 1) % 3}
		}
		for _, i := range cheap {
			costs[i][j] = draw(0, spread)
		}
	}
	return fixed, costs
}

// Awkward makes an instance's numbers hard for floats, or leaves them, at random:
// thirds, values near 2⁶³, differences in the 19th digit, or 1e20 beside 0.001.
func Awkward(random *rand.Rand, fixed []exact.Num, costs [][]exact.Num) {
	third, nearWord := exact.Int(1).Quo(exact.Int(3)), exact.Decimal(1<<63-8, 0)
	same := func(x exact.Num) exact.Num { return x }
	jitter := func(x exact.Num) exact.Num { return x.Add(exact.Decimal(random.Uint64N(4), -19)) }
	thousandths := func(x exact.Num) exact.Num { return x.Mul(exact.Decimal(1, -3)) }
	sometimesHuge := func(x exact.Num) exact.Num {
		if random.IntN(5) == 0 {
			return exact.Decimal(1, 20).Add(thousandths(x))
		}
		return thousandths(x)
	}
	changes := [][2]func(exact.Num) exact.Num{
		{same, same}, {same, same}, {third.Mul, third.Mul}, {same, nearWord.Add},
		{nearWord.Add, same}, {jitter, jitter}, {sometimesHuge, sometimesHuge},
	}
	change := changes[random.IntN(len(changes))]
	for i, row := range costs {
		fixed[i] = change[0](fixed[i])
		for j := range row {
			row[j] = change[1](row[j])
		}
	}
}

// maxBrute is the most facilities that Optimum takes on.
const maxBrute = 20

// Optimum returns the least cost of a valid instance, by trying every open set. It
// shares nothing with the formulas or the searches.
func Optimum(in *model.Instance) (exact.Num, error) {
	m, n := in.Size()
	if m > maxBrute {
		return exact.Num{}, fmt.Errorf("%d facilities are too many to try every open set: give at most %d", m, maxBrute)
	}
	var best exact.Num
	for set := 1; set < 1<<m; set++ {
		var cost exact.Num
		var least []exact.Num
		for i := range m {
			if set>>i&1 == 0 {
				continue
			}
			cost = cost.Add(in.Fixed[i])
			for j := range n {
				if c := in.Costs.At(i, j); len(least) == j {
					least = append(least, c)
				} else {
					least[j] = exact.Min(least[j], c)
				}
			}
		}
		if cost = cost.Add(exact.Total(least)); set == 1 || cost.Less(best) {
			best = cost
		}
	}
	return best, nil
}
