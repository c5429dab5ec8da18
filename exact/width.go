package exact

import (
	"math/big"
	"math/bits"
)

// Width says how long the sums of some numbers are, and so how slow. It is an
// estimate, for a program that must limit its work on numbers from a stranger.
type Width struct {
	// Bits is about the length of the largest number, over the denominator that all share.
	Bits int
	// Fractions says that some number is not a short decimal.
	Fractions bool
}

// WidthOf returns the width of xs.
func WidthOf(xs ...Num) Width {
	var s span
	for k := range xs {
		if x := &xs[k]; x.big == nil && x.hi == 0 && x.lo != 0 { // the usual case, without a call
			s.addDecimal(bits.Len64(x.lo), x.exp)
		} else {
			s.add(*x)
		}
	}
	return s.width()
}

// Width returns the width of the entries. It also returns in how many forms they are
// stored, and how many fit no form: a [Sieve] takes longer for each.
func (m *Matrix) Width() (width Width, forms, spilled int) {
	var s span
	for _, f := range m.forms {
		s.add(f.value(wordMask))
	}
	for _, x := range m.spilled {
		s.add(x)
	}
	return s.width(), len(m.forms), len(m.spilled)
}

// span is the range of digits that some numbers cover.
type span struct {
	whole  int             // the most bits before the point
	places int             // the most digits after the point, in a decimal
	common *big.Int        // the least common denominator of the fractions
	last   *big.Int        // the latest denominator
	seen   map[string]bool // the denominators that divide common
}

// digitBits converts decimal digits to bits: 10³ is about 2¹⁰.
func digitBits(digits int) int { return digits * 10 / 3 }

func (s *span) add(x Num) {
	if x.big != nil {
		s.addFraction(x.big)
		return
	}
	if x.Sign() == 0 {
		return
	}
	x = x.Abs()
	length := bits.Len64(x.lo)
	if x.hi != 0 {
		length = 64 + bits.Len64(uint64(x.hi))
	}
	s.addDecimal(length, x.exp)
}

// addDecimal takes the bit length of a coefficient, and its exponent.
func (s *span) addDecimal(length int, exp int32) {
	s.whole = max(s.whole, length+digitBits(int(exp)))
	s.places = max(s.places, int(-exp))
}

func (s *span) addFraction(f *fraction) {
	s.whole = max(s.whole, f.num.BitLen()-f.den.BitLen())
	if s.common == nil {
		s.common = big.NewInt(1)
		s.seen = map[string]bool{}
	} else if s.last.Cmp(f.den) == 0 {
		return
	}
	s.last = f.den
	key := string(f.den.Bytes())
	if !s.seen[key] {
		s.seen[key] = true
		s.common = product(s.common, quotient(f.den, new(big.Int).GCD(nil, nil, s.common, f.den)))
	}
}

func (s *span) width() Width {
	w := Width{Bits: s.whole + digitBits(s.places), Fractions: s.common != nil}
	if w.Fractions {
		w.Bits += s.common.BitLen()
	}
	return w
}
