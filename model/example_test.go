package model_test

import (
	"fmt"

	"github.com/dualgap/dualgap/model"
)

func ExampleNewCase_noDual() {
	c, err := model.NewCase([]int{3, 4}, [][]int{{1, 2, 9}, {8, 7, 1}}, []int{0, 1}, []int(nil))
	fmt.Println(c.Primal.Open, c.Dual, err)
	// Output: [0 1] <nil> <nil>
}
