package exact_test

import (
	"testing"

	"github.com/dualgap/dualgap/exact"
)

func TestWidthCoversAllDigits(t *testing.T) {
	tests := []struct {
		numbers []string
		want    exact.Width
	}{
		{[]string{"0", "-255"}, exact.Width{Bits: 8}},
		{[]string{"1e300", "1e-300"}, exact.Width{Bits: 2001}},
		{[]string{"0.000"}, exact.Width{}},
		{[]string{"-1e300"}, exact.Width{Bits: 1001}},
		{[]string{"1e-300"}, exact.Width{Bits: 1000}},
		{[]string{"18446744073709551617"}, exact.Width{Bits: 65}},       // 2⁶⁴ + 1
		{[]string{"1024/3"}, exact.Width{Bits: 11, Fractions: true}},    // 1024 has 11 bits
		{[]string{"1/7", "1/3"}, exact.Width{Bits: 5, Fractions: true}}, // 21 has 5 bits
		{[]string{"1/3", "1/7", "2/21"}, exact.Width{Bits: 5, Fractions: true}},
	}
	for _, test := range tests {
		xs, err := exact.Slice(test.numbers)
		if got := exact.WidthOf(xs...); err != nil || got != test.want {
			t.Errorf("%v: got %v and %v, want %v", test.numbers, got, err, test.want)
		}
	}
}
