package exact

import (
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
