// Package sample draws small instances for tests, and solves them by brute force. Many
// have a duality gap, and many have ties, zeros, thirds or huge values.
package sample

import (
	"math/rand/v2"

	"github.com/dualgap/dualgap/exact"
)

const (
	// Uniform costs almost never give a duality gap. Odd cycles do: if each of three
	// customers is cheap at a different two of three facilities, the relaxation opens each
	// facility by half. So only one instance in uniformOdds is uniform.
	uniformOdds = 5
	cycleLength = 3
	// maxCycleFacilities is small so that customers share facilities, and form more cycles.
	maxCycleFacilities = 5

	// hugeOdds makes one number in five huge, so that most instances have both sizes.
	hugeOdds = 5
)

// spreads are the ranges of the cheap costs. The small ones make ties and zeros.
var spreads = [...]int64{2, 5, 30}

// Instance draws the fixed costs and service costs of an instance with at most maxSize
// facilities and maxSize customers.
func Instance(random *rand.Rand, maxSize int) (fixed []exact.Num, costs [][]exact.Num) {
	m := 1 + random.IntN(maxSize)
	n := 1 + random.IntN(maxSize)
	uniform := random.IntN(uniformOdds) == 0
	cycles := !uniform && maxSize >= cycleLength
	spread := spreads[random.IntN(len(spreads))]
	if cycles {
		m = cycleLength + random.IntN(min(maxSize, maxCycleFacilities)-cycleLength+1)
		n = max(n, maxSize-random.IntN(2))
	}
	// With cycles, a fixed cost is 3 to 4 spreads, and a high cost starts at 2 to 5. They
	// are alike, so that neither opening a facility nor paying a high cost always wins.
	highCost := (2 + random.Int64N(4)) * spread

	draw := func(least, count int64) exact.Num { return exact.Int(least + random.Int64N(count)) }
	fixed = make([]exact.Num, m)
	costs = make([][]exact.Num, m)
	for i := range m {
		fixed[i] = draw(0, 2*spread)
		if cycles {
			fixed[i] = draw(3*spread, spread)
		}
		costs[i] = make([]exact.Num, n)
		for j := range n {
			costs[i][j] = draw(0, spread)
			if cycles {
				costs[i][j] = draw(highCost, 4*spread)
			}
		}
	}
	if !cycles {
		return fixed, costs
	}
	for j := range n {
		cheap := random.Perm(m)[:2]
		if j < cycleLength { // the first customers always form an odd cycle
			cheap = []int{j, (j + 1) % cycleLength}
		}
		for _, i := range cheap {
			costs[i][j] = draw(0, spread)
		}
	}
	return fixed, costs
}

// Awkward changes an instance's numbers in place, in a random way that is hard for floats:
// thirds, values near 2⁶³, differences in the 19th digit, or 1e20 beside 0.001. Sometimes
// it leaves them as they are.
func Awkward(random *rand.Rand, fixed []exact.Num, costs [][]exact.Num) {
	third := exact.Int(1).Quo(exact.Int(3))
	nearMaxInt64 := exact.Decimal(1<<63-8, 0)
	same := func(x exact.Num) exact.Num { return x }
	jitter := func(x exact.Num) exact.Num { return x.Add(exact.Decimal(random.Uint64N(4), -19)) }
	tinyOrHuge := func(x exact.Num) exact.Num {
		thousandths := x.Mul(exact.Decimal(1, -3))
		if random.IntN(hugeOdds) == 0 {
			return exact.Decimal(1, 20).Add(thousandths)
		}
		return thousandths
	}
	changes := []struct{ fixed, cost func(exact.Num) exact.Num }{
		{same, same},
		{same, same},
		{third.Mul, third.Mul},
		{same, nearMaxInt64.Add},
		{nearMaxInt64.Add, same},
		{jitter, jitter},
		{tinyOrHuge, tinyOrHuge},
	}
	change := changes[random.IntN(len(changes))]
	for i, row := range costs {
		fixed[i] = change.fixed(fixed[i])
		for j := range row {
			row[j] = change.cost(row[j])
		}
	}
}
