package properties_test

import (
	"context"
	"fmt"
	"slices"

	"github.com/dualgap/dualgap/properties"
)

// bestSingle is a buggy solver: it never opens more than one facility.
func bestSingle(fixed []float64, costs [][]float64) (open []int, v []float64) {
	totals := slices.Clone(fixed)
	for i, row := range costs {
		for _, c := range row {
			totals[i] += c
		}
	}
	return []int{slices.Index(totals, slices.Min(totals))}, nil
}

// In a test, pass t.Context() and call t.Fatal on the error.
func ExampleCheck() {
	err := properties.Check(context.Background(), properties.Floats(bestSingle), properties.Options{Optimal: true})
	fmt.Println(err)
	// Output:
	// the solution costs 1, but the optimum is 0, on
	// instance:
	//   fixed_costs: [0, 0]
	//   costs:
	//     - [0, 1]
	//     - [1, 0]
}
