package sample

import (
	"math/rand/v2"

	"github.com/dualgap/dualgap/exact"
)

// Forbid chooses pairs to forbid, from a few to most. Each customer keeps its cheapest
// facility, and often its second cheapest, so that many duality gaps survive.
func Forbid(random *rand.Rand, costs [][]exact.Num) [][]bool {
	const mostOdds = 4
	odds := 1 + random.IntN(mostOdds)
	forbidden := make([][]bool, len(costs))
	for i, row := range costs {
		forbidden[i] = make([]bool, len(row))
		for j, c := range row {
			rank := 0
			for other := range costs {
				if costs[other][j].Less(c) {
					rank++
				}
			}
			forbidden[i][j] = random.IntN(mostOdds) < min(rank, odds) && (rank > 1 || random.IntN(2) == 0)
		}
	}
	return forbidden
}
