package exact

import (
	"fmt"
	"math/big"
	"strings"
)

const (
	// defaultPrecision is that of %e and %f, as for a float.
	defaultPrecision = 6
	// endlessDigits is how many digits a bare %g prints of a number with no finite
	// decimal. It is the most that a float64 needs.
	endlessDigits = 17
	// leastPlainExponent is where %g changes to an exponent, as for a float.
	leastPlainExponent = -4
)

// Format implements [fmt.Formatter].
//
//   - %v, %s and %q print [Num.String], and treat it as a string.
//   - %d prints [Num.String] as a number. It never rounds, so it may print 0.5 or 1/3.
//   - %f, %e and %g print as for a float. They round the exact value, a half to even.
//     With no precision, %g prints all digits of a finite decimal, and otherwise 17.
//
// The verbs for numbers take a width and the flags +, -, 0 and space.
func (x Num) Format(s fmt.State, verb rune) {
	precision, hasPrecision := s.Precision()
	if !hasPrecision {
		precision = defaultPrecision
	}
	size := x.Abs()
	var text string
	switch verb {
	case 'v':
		_, _ = fmt.Fprintf(s, fmt.FormatString(s, 's'), x.String())
		return
	case 's', 'q', 'x', 'X':
		_, _ = fmt.Fprintf(s, fmt.FormatString(s, verb), x.String())
		return
	case 'd':
		text = size.String()
		if hasPrecision && x.Rat().IsInt() {
			text = strings.Repeat("0", max(precision-len(text), 0)) + text
		}
	case 'f', 'F':
		text = fixedPoint(size.Rat(), precision)
	case 'e', 'E':
		text = scientific(significant(size.Rat(), precision+1))
	case 'g', 'G':
		text = general(size.Rat(), precision, hasPrecision)
	default:
		_, _ = fmt.Fprintf(s, "%%!%c(exact.Num=%s)", verb, x.String())
		return
	}
	if verb == 'E' || verb == 'G' {
		text = strings.ToUpper(text)
	}
	_, _ = fmt.Fprint(s, signAndPad(s, x.Sign() < 0, text))
}

// signAndPad adds the sign and the padding that the flags ask for.
func signAndPad(s fmt.State, negative bool, text string) string {
	sign := ""
	switch {
	case negative:
		sign = "-"
	case s.Flag('+'):
		sign = "+"
	case s.Flag(' '):
		sign = " "
	}
	width, _ := s.Width()
	padding := max(width-len(sign)-len(text), 0)
	switch {
	case s.Flag('-'):
		return sign + text + strings.Repeat(" ", padding)
	case s.Flag('0'):
		return sign + strings.Repeat("0", padding) + text
	}
	return strings.Repeat(" ", padding) + sign + text
}

// shifted returns r × 10^places.
func shifted(r *big.Rat, places int) *big.Rat {
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(places, -places))), nil)
	factor := new(big.Rat).SetInt(power)
	if places < 0 {
		factor.Inv(factor)
	}
	return factor.Mul(factor, r)
}

// roundedDigits returns r ≥ 0 rounded to a whole number, a half to even.
func roundedDigits(r *big.Rat) string {
	whole, rest := new(big.Int).QuoRem(r.Num(), r.Denom(), new(big.Int))
	toHalf := rest.Lsh(rest, 1).Cmp(r.Denom())
	if toHalf > 0 || toHalf == 0 && whole.Bit(0) == 1 {
		whole.Add(whole, big.NewInt(1))
	}
	return whole.String()
}

// fixedPoint returns r ≥ 0 with so many decimal places.
func fixedPoint(r *big.Rat, places int) string {
	digits := roundedDigits(shifted(r, places))
	digits = strings.Repeat("0", max(places+1-len(digits), 0)) + digits
	point := len(digits) - places
	return strings.TrimSuffix(digits[:point]+"."+digits[point:], ".")
}

// significant rounds r ≥ 0 to count digits. exp is the first digit's power of ten.
func significant(r *big.Rat, count int) (digits string, exp int) {
	if r.Sign() == 0 {
		return strings.Repeat("0", count), 0
	}
	exp = len(r.Num().String()) - len(r.Denom().String())
	if shifted(r, -exp).Cmp(big.NewRat(1, 1)) < 0 {
		exp--
	}
	digits = roundedDigits(shifted(r, count-1-exp))
	if len(digits) > count { // 9.99 has become 10.0
		exp++
	}
	return digits[:count], exp
}

func scientific(digits string, exp int) string {
	mantissa := strings.TrimSuffix(digits[:1]+"."+digits[1:], ".")
	return fmt.Sprintf("%se%+03d", mantissa, exp)
}

// general returns r ≥ 0 as %g does: with an exponent only if it is large or small.
func general(r *big.Rat, precision int, hasPrecision bool) string {
	if r.Sign() == 0 {
		return "0"
	}
	precision = max(precision, 1)
	count := precision
	if !hasPrecision {
		count = endlessDigits
		if places, finite := r.FloatPrec(); finite {
			count = len(roundedDigits(shifted(r, places)))
		}
	}
	digits, exp := significant(r, count)
	digits = strings.TrimRight(digits, "0")
	if exp < leastPlainExponent || exp >= precision {
		return scientific(digits, exp)
	}
	return fixedPoint(r, max(len(digits)-1-exp, 0))
}
