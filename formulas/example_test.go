package formulas_test

import (
	"fmt"
	"log"

	"github.com/dualgap/dualgap/fixtures"
	"github.com/dualgap/dualgap/formulas"
)

// example returns the solution and the dual of a built-in case.
func example(name string) *formulas.Pair {
	c, err := fixtures.Load(name)
	if err != nil {
		log.Fatal(err)
	}
	solution, err := formulas.NewSolution(c.Instance, c.Primal.Open, nil)
	if err != nil {
		log.Fatal(err)
	}
	dual, err := formulas.NewDual(c.Instance, c.Dual.V)
	if err != nil {
		log.Fatal(err)
	}
	pair, err := formulas.NewPair(solution, dual)
	if err != nil {
		log.Fatal(err)
	}
	return pair
}

// Table 2 (a): the gap of 245 splits between facilities 1 and 8.
func ExampleProp1() {
	r := formulas.Prop1(example("table2a"))
	for _, term := range r.Terms {
		fmt.Println("facility", term.Facility+1, "has", term.Value)
	}
	fmt.Println("the gap is", r.Value)
	// Output:
	// facility 1 has 33
	// facility 8 has 212
	// the gap is 245
}

// Table 2 (c), as printed.
func ExampleProp2() {
	pair := example("table2c-printed")
	fmt.Println(formulas.Prop2(pair).Value, "≤", pair.Gap())
	// Output: 220 ≤ 288
}

// It is right for Table 2 (a), and wrong for (d), which breaks (31).
func ExampleProp3() {
	for _, name := range []string{"table2a", "table2d"} {
		r := formulas.Prop3(example(name))
		fmt.Println(r.Value, r.Applies(), r.Unmet)
	}
	// Output:
	// 245 true []
	// 233 false [31]
}

// In Table 2 (a), v falls short of c1, so (32) fails.
func ExampleProp4() {
	pair := example("table2a")
	r := formulas.Prop4(pair)
	fmt.Println(r.Holds, r.Value, pair.Unmet(formulas.Slackness32))
	// Output: false 233 [32]
}

// In Table 2 (d), v ≤ c2, so (30) holds.
func ExampleProp5() {
	pair := example("table2d")
	fmt.Println(formulas.Prop5(pair).Holds, pair.Unmet(formulas.Slackness30))
	// Output: true []
}

// In Table 2 (d), facility 8's customers pay 12 less than its 4000.
func ExampleProp6() {
	r := formulas.Prop6(example("table2d"))
	fmt.Println(r.Holds, r.Terms[0].Value, r.Terms[1].Value)
	// Output: true 4000 3988
}

// Erlenkotter's formula is right for his own dual, and gives 12 for an optimal one,
// whose gap is 245.
func ExampleProp7() {
	for _, name := range []string{"erlenkotter", "table2a"} {
		r := formulas.Prop7(example(name))
		fmt.Println(r.Value, r.Applies(), r.Unmet)
	}
	// Output:
	// 457 true []
	// 12 false [32]
}

func ExampleProp8() {
	for _, name := range []string{"under-only", "table2d"} {
		pair := example(name)
		r := formulas.Prop8(pair)
		fmt.Println(r.Value, pair.Gap(), r.Unmet)
	}
	// Output:
	// 1 1 []
	// 233 245 [31]
}

// No dual is needed: the proof builds one.
func ExampleProp9() {
	solution := example("zero-gap").Solution
	fmt.Println(formulas.Prop9(solution).Holds, formulas.Prop9Witness(solution))
	// Output: true [2.75 3.25 5]
}

func ExampleTheorem1() {
	for _, name := range []string{"zero-gap", "table2a"} {
		r := formulas.Theorem1(example(name))
		fmt.Println(r.Holds, r.Fails)
	}
	// Output:
	// true []
	// false [39 40]
}
