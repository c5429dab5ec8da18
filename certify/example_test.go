package certify_test

import (
	"context"
	"fmt"
	"log"

	"github.com/dualgap/dualgap/certify"
	"github.com/dualgap/dualgap/model"
)

func ExampleCheck() {
	fixed, costs := []int{3, 4}, [][]int{{1, 2, 9}, {8, 7, 1}}
	c, err := model.NewCase(fixed, costs, []int{0, 1}, []float64{3.5, 2.5, 4.999})
	if err != nil {
		log.Fatal(err)
	}
	report, err := certify.Check(context.Background(), c, certify.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Verdict, report.Primal.Objective, report.Dual.SafeBound.Rat(), report.LowerBound)
	// Output: optimal 11 10999/1000 11
}
