package formats_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/dualgap/dualgap/formats"
)

// An exact LP's dual has one long denominator, and pays towards many closed facilities.
func TestTheWorkLimitAllowsALongExactDual(t *testing.T) {
	const size = 800
	denominator := strings.Repeat("7", 150)
	document := fmt.Sprintf("instance: {fixed_costs: 1, rounding: floor, points: [%s]}\nprimal: {open: [1]}\ndual: {v: [%s]}",
		strings.Repeat("[0, 0], ", size), strings.Repeat("1"+denominator+"/"+denominator+", ", size))
	if _, err := formats.Parse(t.Context(), formats.Options{}, "lp.yaml", []byte(document)); err != nil {
		t.Error(err)
	}
}
