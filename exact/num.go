// Package exact provides rational numbers that never round, and a compact
// matrix of them.
//
// A [Num] is a 128-bit decimal while it fits, and a big fraction otherwise.
// Overflow promotes: it never wraps or rounds. No method but [Num.Float64] and
// [Num.Brief] approximates, and neither is used to decide anything.
package exact

import (
	"cmp"
	"math/bits"
)

// Num is an immutable rational number. The zero value is 0.
//
// One value has many representations, so compare with [Num.Cmp] or
// [Num.Equal], never with ==.
type Num struct {
	// When big is nil the value is (hi·2⁶⁴ + lo)·10^exp. The coefficient is at
	// most 2¹²⁶ in magnitude, which leaves room to detect overflow.
	lo  uint64
	hi  int64
	exp int32
	big *fraction
}

const (
	hiLimit         = 1 << 62 // bounds hi, so that a sum of two cannot wrap
	coefficientBits = 126     // the same bound, as a bit length
	expLimit        = 1 << 20 // bounds exp in products, so that it cannot wrap
)

// pow10 holds the powers of ten that fit a word.
var pow10 = [...]uint64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10,
	1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
}

const wordDigits = len(pow10) - 1

// Int returns n.
func Int(n int64) Num { return Num{lo: uint64(n), hi: n >> 63} }

// Decimal returns coefficient·10^exp.
func Decimal(coefficient uint64, exp int16) Num { return Num{lo: coefficient, exp: int32(exp)} }

// Sign returns -1, 0 or +1.
func (x Num) Sign() int {
	switch {
	case x.big != nil:
		return x.big.num.Sign()
	case x.hi < 0:
		return -1
	case x.hi == 0 && x.lo == 0:
		return 0
	}
	return 1
}

// Neg returns −x.
func (x Num) Neg() Num {
	if x.big != nil {
		return x.big.neg()
	}
	return x.negWords()
}

// Abs returns |x|.
func (x Num) Abs() Num {
	if x.Sign() < 0 {
		return x.Neg()
	}
	return x
}

// Pos returns the positive part x⁺ = max(x, 0).
func (x Num) Pos() Num {
	if x.Sign() > 0 {
		return x
	}
	return Num{}
}

// Add returns x + y.
func (x Num) Add(y Num) Num {
	if x.big == nil && y.big == nil {
		if z, ok := addWords(x, y); ok {
			return z
		}
	}
	return addBig(x, y)
}

// Sub returns x − y.
func (x Num) Sub(y Num) Num { return x.Add(y.Neg()) }

// Mul returns x·y.
func (x Num) Mul(y Num) Num {
	if x.big == nil && y.big == nil {
		if z, ok := mulWords(x, y); ok {
			return z
		}
		if z, ok := mulWords(y, x); ok {
			return z
		}
	}
	return mulBig(x, y)
}

// Cmp returns -1, 0 or +1 as x is less than, equal to or greater than y.
func (x Num) Cmp(y Num) int {
	if x.big != nil || y.big != nil {
		return cmpBig(x, y)
	}
	if x.exp != y.exp {
		if x.exp < y.exp {
			return -y.Cmp(x)
		}
		aligned, ok := x.rescale(y.exp)
		if !ok {
			return cmpBig(x, y)
		}
		x = aligned
	}
	if x.hi != y.hi {
		return cmp.Compare(x.hi, y.hi)
	}
	return cmp.Compare(x.lo, y.lo)
}

// Less reports whether x < y.
func (x Num) Less(y Num) bool { return x.Cmp(y) < 0 }

// Equal reports whether x = y.
func (x Num) Equal(y Num) bool { return x.Cmp(y) == 0 }

// Min returns the lesser of x and y.
func Min(x, y Num) Num {
	if y.Less(x) {
		return y
	}
	return x
}

// Max returns the greater of x and y.
func Max(x, y Num) Num {
	if x.Less(y) {
		return y
	}
	return x
}

func (x Num) negWords() Num {
	lo, borrow := bits.Sub64(0, x.lo, 0)
	return Num{lo: lo, hi: -x.hi - int64(borrow), exp: x.exp}
}

// addWords adds two decimals, or reports that the sum does not fit.
func addWords(x, y Num) (Num, bool) {
	if x.exp != y.exp {
		if x.exp < y.exp {
			x, y = y, x
		}
		if y.Sign() == 0 {
			return x, true
		}
		aligned, ok := x.rescale(y.exp)
		if !ok {
			return Num{}, false
		}
		x = aligned
	}
	lo, carry := bits.Add64(x.lo, y.lo, 0)
	hi := x.hi + y.hi + int64(carry)
	return Num{lo: lo, hi: hi, exp: x.exp}, -hiLimit <= hi && hi < hiLimit
}

// mulWords multiplies two decimals, if y's coefficient is one word and the
// product fits.
func mulWords(x, y Num) (Num, bool) {
	if y.hi < 0 {
		x, y = x.negWords(), y.negWords()
	}
	z, ok := x.times(y.lo)
	z.exp = x.exp + y.exp
	return z, ok && y.hi == 0 && -expLimit < z.exp && z.exp < expLimit
}

// times multiplies a decimal's coefficient by w, if the product fits.
func (x Num) times(w uint64) (Num, bool) {
	negative := x.hi < 0
	if negative {
		x = x.negWords()
	}
	carry, lo := bits.Mul64(x.lo, w)
	over, hi := bits.Mul64(uint64(x.hi), w)
	hi, spill := bits.Add64(hi, carry, 0)
	z := Num{lo: lo, hi: int64(hi), exp: x.exp}
	if negative {
		z = z.negWords()
	}
	return z, over == 0 && spill == 0 && hi < hiLimit
}

// rescale rewrites a decimal with the exponent exp ≤ x.exp, if that fits.
func (x Num) rescale(exp int32) (Num, bool) {
	ok := true
	for ok && x.exp > exp {
		step := min(x.exp-exp, int32(wordDigits))
		x, ok = x.times(pow10[step])
		x.exp -= step
	}
	return x, ok
}
