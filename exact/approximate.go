package exact

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// This is the only file of the package that approximates. Nothing else calls it.

const (
	briefLength = 16      // the most characters that Brief prints exactly
	briefDigits = 12      // the significant digits that it prints otherwise
	briefBits   = 128     // more than enough precision for those digits
	floatLimit  = 1 << 53 // every integer below this is a float64
)

// Brief returns x for people to read: [Num.String] if that has at most 16
// characters, and otherwise 12 significant digits marked with "≈".
func (x Num) Brief() string {
	if s := x.String(); len(s) <= briefLength {
		return s
	}
	s := new(big.Float).SetPrec(briefBits).SetRat(x.Rat()).Text('g', briefDigits)
	if y, err := Parse(s); err == nil && y.Equal(x) {
		return s
	}
	return "≈" + s
}

// Float64 returns the float64 nearest to x, so it never reverses an order.
// It is for searching and drawing.
func (x Num) Float64() float64 {
	if x.big == nil && x.hi == 0 && x.lo < floatLimit && x.exp == 0 {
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
	case x.big != nil || x.hi != 0: // too large for the fast ways
	case places < 0 || places > wordDigits:
		f, _ := strconv.ParseFloat(strconv.FormatUint(x.lo, 10)+"e"+strconv.Itoa(-places), 64)
		return f
	case x.lo < floatLimit:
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
