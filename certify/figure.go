package certify

import (
	"strings"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/model"
)

// The limits on how coarsely a figure may be rounded.
const (
	// leastDecimalDigits is the fewest significant digits of a rounded figure, and
	// leastDigits the fewest if it is a whole number that is not right to six digits.
	// With one, as in 0.1 or 1e6, a figure means exactly what it says.
	leastDecimalDigits = 2
	leastDigits        = 3
	// leastDigitsForTens is the fewest digits that must be right when whole places are
	// rounded away. It is what C and C++ print by default.
	leastDigitsForTens = 6
	// maxPadding is the most zeros at the end of a whole number that can be padding.
	maxPadding = 3
	// maxPlaces keeps a count of places in the range of an exponent.
	maxPlaces = 20000
)

var (
	// sumError is the relative error that a solver's sum in floating point may gather.
	sumError = exact.Decimal(1, -9)
	// floatResolution is the relative error of a few operations on float64.
	floatResolution = exact.Decimal(1, -15)
)

// standsFor reports whether a printed figure may stand for the value x. It may if it is
// x, rounded or cut at the figure's last significant digit.
func (o Options) standsFor(f model.Figure, x exact.Num) bool {
	cut := f.Value.Abs().Less(x.Abs()) && f.Value.Sub(x).Abs().Less(lastDigit(f))
	return o.roundsTo(f, x) || cut && !o.Exact
}

// roundsTo reports whether x, summed in floating point and rounded, may print as f.
func (o Options) roundsTo(f model.Figure, x exact.Num) bool {
	off := f.Value.Sub(x).Abs()
	if off.Sign() == 0 {
		return true
	}
	if o.Exact {
		return false
	}
	// An error in summing never excuses half a unit or more, so whole costs stay apart.
	if atMost(off, x.Abs().Mul(sumError)) && off.Less(half) || atMost(off, x.Abs().Mul(floatResolution)) {
		return true
	}
	return atMost(off, lastDigit(f).Mul(half))
}

func atMost(x, limit exact.Num) bool { return !limit.Less(x) }

// lastDigit returns the value of a 1 in the figure's last significant place. It returns
// 0 if the figure cannot be a rounded one.
func lastDigit(f model.Figure) exact.Num {
	places := int16(min(max(f.Decimals, 0), maxPlaces))
	digits := f.Value.Abs().Mul(exact.Decimal(1, places)).String()
	unprinted := min(max(f.Unprinted, 0), maxPlaces)
	significant := len(strings.TrimRight(digits, "0"))
	short := len(digits)-unprinted < leastDigits
	switch {
	case strings.ContainsAny(digits, "./"): // a fraction is exact
		return exact.Num{}
	case places > 0 && len(digits) >= leastDecimalDigits:
		return exact.Decimal(1, -places)
	case short && significant >= leastDecimalDigits: // %g drops the zeros of 12.0000 and 1.20000e+06
		return exact.Decimal(1, int16(min(len(digits), maxPlaces)-leastDigitsForTens))
	case short:
		return exact.Num{}
	}
	if unprinted == 0 && significant >= leastDigits {
		unprinted = min(len(digits)-significant, maxPadding)
	}
	return exact.Decimal(1, int16(min(unprinted, max(len(digits)-leastDigitsForTens, 0))))
}
