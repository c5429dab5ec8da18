package exact

import "strconv"

// String returns x exactly: a finite decimal with no exponent and no trailing
// zeros where there is one, and p/q in lowest terms otherwise.
func (x Num) String() string {
	const usualLength = 32 // a buffer of this size stays on the stack
	return string(x.appendTo(make([]byte, 0, usualLength)))
}

// AppendText appends [Num.String] to text. It never fails.
func (x Num) AppendText(text []byte) ([]byte, error) { return x.appendTo(text), nil }

// MarshalText returns [Num.String], so that JSON holds a Num as a string.
func (x Num) MarshalText() ([]byte, error) { return x.AppendText(nil) }

func (x Num) appendTo(text []byte) []byte {
	if x.big == nil && x.hi == 0 {
		return appendDecimal(text, x.lo, int(x.exp))
	}
	r := x.Rat()
	if places, finite := r.FloatPrec(); finite {
		return append(text, r.FloatString(places)...)
	}
	return append(text, r.String()...)
}

// appendDecimal appends coefficient·10^exp.
func appendDecimal(text []byte, coefficient uint64, exp int) []byte {
	if coefficient == 0 {
		return append(text, '0')
	}
	for exp < 0 && coefficient%10 == 0 {
		coefficient /= 10
		exp++
	}
	if exp < 0 && (-exp > wordDigits || coefficient < pow10[-exp]) { // it is below 1
		text = append(text, "0."...)
		for place := -exp - 1; place > wordDigits || coefficient < pow10[place]; place-- {
			text = append(text, '0')
		}
		return strconv.AppendUint(text, coefficient, 10)
	}
	text = strconv.AppendUint(text, coefficient, 10)
	for range exp {
		text = append(text, '0')
	}
	if exp < 0 { // move the point left, past the decimals
		text = append(text, '.')
		for k := len(text) - 1; k >= len(text)+exp; k-- {
			text[k], text[k-1] = text[k-1], '.'
		}
	}
	return text
}
