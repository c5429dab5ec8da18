package exact

import (
	"math"
	"math/big"
	"slices"
)

// Sum adds many numbers without allocating for each. The zero value is an
// empty sum. A Sum must not be copied once it is in use.
type Sum struct {
	words Num      // the decimals, while they fit
	num   big.Int  // the numerators of the fractions over den
	den   *big.Int // the first denominator seen
	rest  Num      // everything else
}

// Add adds x to the sum.
func (s *Sum) Add(x Num) {
	if x.big != nil {
		s.addFraction(x)
	} else if z, ok := addWords(s.words, x); ok {
		s.words = z
	} else {
		s.rest = s.rest.Add(s.words)
		s.words = x
	}
}

// Sub subtracts x from the sum.
func (s *Sum) Sub(x Num) { s.Add(x.Neg()) }

func (s *Sum) addFraction(x Num) {
	if s.den == nil {
		s.den = x.big.den
	}
	if s.den == x.big.den || s.den.Cmp(x.big.den) == 0 {
		s.num.Add(&s.num, x.big.num)
	} else {
		s.rest = s.rest.Add(x)
	}
}

// Value returns the sum so far.
func (s *Sum) Value() Num {
	total := s.words.Add(s.rest)
	if s.den == nil {
		return total
	}
	return total.Add(newFraction(new(big.Int).Set(&s.num), s.den))
}

// Total returns the sum of xs.
func Total(xs []Num) Num {
	// Short decimals with the same number of places are added first, which needs no rescaling.
	var byPlaces [8]uint64
	var s Sum
	for _, x := range xs {
		places := int(-x.exp)
		short := x.big == nil && x.hi == 0 && 0 <= places && places < len(byPlaces)
		if short && x.lo <= math.MaxUint64-byPlaces[places] {
			byPlaces[places] += x.lo
		} else {
			s.Add(x)
		}
	}
	for places, total := range byPlaces {
		if total != 0 {
			s.Add(Num{lo: total, exp: int32(-places)})
		}
	}
	return s.Value()
}

// Align returns the values of xs with all fractions over one denominator, so that any
// [Sum] of them is fast. If they already are, it returns xs itself.
func Align(xs []Num) []Num {
	var den *big.Int
	shared := true
	for _, x := range xs {
		switch {
		case x.big == nil || x.big.den == den:
		case den == nil:
			den = x.big.den
		default:
			_, _, den = overCommon(Num{big: &fraction{den, den}}, x)
			shared = false
		}
	}
	if shared {
		return xs
	}
	aligned := slices.Clone(xs)
	for k, x := range xs {
		if x.big != nil {
			aligned[k] = newFraction(product(x.big.num, quotient(den, x.big.den)), den)
		}
	}
	return aligned
}
