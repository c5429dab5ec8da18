package exact

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"
	"strings"
)

// String returns x exactly: a finite decimal with no exponent and no trailing
// zeros where there is one, and p/q in lowest terms otherwise.
func (x Num) String() string {
	if x.big == nil && x.hi == 0 && x.lo != 0 {
		digits := strconv.FormatUint(x.lo, 10)
		if x.exp >= 0 {
			return digits + strings.Repeat("0", int(x.exp))
		}
		places := int(-x.exp)
		digits = strings.Repeat("0", max(places+1-len(digits), 0)) + digits
		point := len(digits) - places
		return strings.TrimSuffix(digits[:point]+"."+strings.TrimRight(digits[point:], "0"), ".")
	}
	r := x.Rat()
	if places, finite := r.FloatPrec(); finite {
		return r.FloatString(places)
	}
	return r.String()
}

// MarshalText returns [Num.String], so that JSON holds a Num as a string.
func (x Num) MarshalText() ([]byte, error) { return []byte(x.String()), nil }

// Brief returns x for people to read: [Num.String] if that has at most 16
// characters, and otherwise 12 significant digits marked with "≈".
func (x Num) Brief() string {
	if s := x.String(); len(s) <= 16 {
		return s
	}
	s := new(big.Float).SetPrec(128).SetRat(x.Rat()).Text('g', 12)
	if y, err := Parse(s); err == nil && y.Equal(x) {
		return s
	}
	return "≈" + s
}

// Float64 returns the float64 nearest to x, so it never reverses an order.
// It is for searching and drawing.
func (x Num) Float64() float64 {
	if x.big == nil && x.hi == 0 && x.lo < 1<<53 && x.exp == 0 {
		return float64(int64(x.lo))
	}
	return x.nearestFloat()
}

func (x Num) nearestFloat() float64 {
	if x.big == nil && x.hi < 0 {
		return -x.negWords().Float64()
	}
	places := int(-x.exp)
	switch {
	case x.big != nil || x.hi != 0:
	case places < 0 || places > wordDigits:
		f, _ := strconv.ParseFloat(strconv.FormatUint(x.lo, 10)+"e"+strconv.Itoa(-places), 64)
		return f
	case x.lo < 1<<53:
		return float64(x.lo) / float64(pow10[places]) // both exact, so one rounding
	default:
		// Divide to 63 or 64 bits. A remainder sets the last bit, so that the
		// conversion does not mistake the quotient for a tie.
		up, down := bits.LeadingZeros64(x.lo), bits.LeadingZeros64(pow10[places])
		n := x.lo << up
		q, r := bits.Div64(n>>1, n<<63, pow10[places]<<down)
		return math.Ldexp(float64(q|min(r, 1)), down-up-63)
	}
	f, _ := x.Rat().Float64()
	return f
}
