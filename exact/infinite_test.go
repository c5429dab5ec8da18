package exact_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/dualgap/dualgap/exact"
)

func TestInfiniteEntries(t *testing.T) {
	for _, other := range []string{"6", "6.0", "-6", "6000000000000000000000000000000000000000000"} {
		m, err := exact.MatrixOf([][]string{{"inf", "4", "inf"}, {"inf", other, "8"}})
		if err != nil {
			t.Fatal(err)
		}
		m.SetInfinite(0, 2)
		m.Set(1, 0, exact.Int(2))
		if got := fmt.Sprint(m.Infinities(0), m.Infinities(1), m.Infinities(2), m.IsInfinite(1, 0), m.GCD()); got != "1 0 1 false 2" {
			t.Errorf("with %s: got %s", other, got)
		}
		for _, text := range []string{"9", "9.5", "9223372036854775809", "18446744073709551615", "1e30"} {
			limit, _ := exact.Parse(text)
			sieve := m.Sieve([]exact.Num{limit, limit, limit})
			if below := sieve.Below(0, nil); !slices.Equal(below, []int{1}) || !sieve.Excess(0, nil).Equal(limit.Sub(exact.Int(4))) {
				t.Errorf("with %s: below %s are %v", other, text, below)
			}
		}
	}
}
