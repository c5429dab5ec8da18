package exact

import (
	"math"
	"math/big"
	"math/bits"
)

// fraction is the big form of a Num. It is immutable and den is positive.
//
// It is not kept in lowest terms: the entries of an exact dual share one huge
// denominator, and adding them must not cost a GCD each time.
type fraction struct{ num, den *big.Int }

func newFraction(num, den *big.Int) Num {
	if num.Sign() == 0 {
		return Num{}
	}
	return Num{big: &fraction{num, den}}
}

func (f *fraction) neg() Num { return newFraction(new(big.Int).Neg(f.num), f.den) }

func product(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

func quotient(a, b *big.Int) *big.Int { return new(big.Int).Quo(a, b) }

func bigPow10(k int) *big.Int {
	if k <= wordDigits {
		return new(big.Int).SetUint64(pow10[k])
	}
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(k)), nil)
}

// parts returns a numerator and a positive denominator. They must not be changed.
func (x Num) parts() (num, den *big.Int) {
	if x.big != nil {
		return x.big.num, x.big.den
	}
	num = new(big.Int).SetUint64(x.lo)
	if x.hi != 0 {
		hi := big.NewInt(x.hi)
		num.Add(num, hi.Lsh(hi, 64))
	}
	if x.exp > 0 {
		return num.Mul(num, bigPow10(int(x.exp))), big.NewInt(1)
	}
	return num, bigPow10(int(-x.exp))
}

// overCommon returns x and y over their least common denominator.
func overCommon(x, y Num) (a, b, den *big.Int) {
	a, p := x.parts()
	b, q := y.parts()
	if p.Cmp(q) == 0 {
		return a, b, p
	}
	g := new(big.Int).GCD(nil, nil, p, q)
	forX := quotient(q, g)
	return product(a, forX), product(b, quotient(p, g)), product(p, forX)
}

func addBig(x, y Num) Num {
	if x.Sign() == 0 {
		return y
	}
	if y.Sign() == 0 {
		return x
	}
	a, b, den := overCommon(x, y)
	return newFraction(new(big.Int).Add(a, b), den)
}

func mulBig(x, y Num) Num {
	a, p := x.parts()
	b, q := y.parts()
	return newFraction(product(a, b), product(p, q))
}

func cmpBig(x, y Num) int {
	a, p := x.parts()
	b, q := y.parts()
	if p.Cmp(q) == 0 {
		return a.Cmp(b)
	}
	return product(a, q).Cmp(product(b, p))
}

// Quo returns x/y. Like integer division, it panics if y is zero.
func (x Num) Quo(y Num) Num {
	a, p := x.parts()
	b, q := y.parts()
	return fromRat(new(big.Rat).SetFrac(product(a, q), product(p, b)))
}

// Ceil returns the least integer that is at least x.
func (x Num) Ceil() Num { return x.Neg().Floor().Neg() }

// Floor returns the greatest integer that is at most x.
func (x Num) Floor() Num {
	if x.big == nil && x.exp <= 0 {
		return x.floorWords()
	}
	num, den := x.parts()
	return fromScaled(new(big.Int).Div(num, den), 0)
}

// floorWords is Floor for a decimal whose exponent is not positive.
func (x Num) floorWords() Num {
	size := x.Abs()
	hi, lo := uint64(size.hi), size.lo
	dropped := false // a digit that is not 0
	for places := int(-x.exp); places > 0 && hi|lo != 0; places -= wordDigits {
		divisor := pow10[min(places, wordDigits)]
		var rest uint64
		lo, rest = bits.Div64(hi%divisor, lo, divisor)
		hi /= divisor
		dropped = dropped || rest != 0
	}
	whole := Num{lo: lo, hi: int64(hi)}
	switch {
	case x.Sign() >= 0:
		return whole
	case dropped:
		return whole.Add(Int(1)).Neg()
	}
	return whole.Neg()
}

// GCD returns the greatest rational of which x and y are both integer
// multiples, or 0 if both are 0.
func GCD(x, y Num) Num {
	a, b, den := overCommon(x, y)
	return fromRat(new(big.Rat).SetFrac(new(big.Int).GCD(nil, nil, a, b), den))
}

// Rat returns x as a new big.Rat.
func (x Num) Rat() *big.Rat { return new(big.Rat).SetFrac(x.parts()) }

// fromRat returns r, as a decimal if it is one. It keeps r's storage.
func fromRat(r *big.Rat) Num {
	if places, finite := r.FloatPrec(); finite {
		return fromScaled(quotient(product(r.Num(), bigPow10(places)), r.Denom()), places)
	}
	return newFraction(r.Num(), r.Denom())
}

// fromScaled returns n/10^places. It keeps n's storage.
func fromScaled(n *big.Int, places int) Num {
	if n.BitLen() > coefficientBits {
		return newFraction(n, bigPow10(places))
	}
	lo := new(big.Int).And(n, new(big.Int).SetUint64(math.MaxUint64))
	return Num{lo: lo.Uint64(), hi: new(big.Int).Rsh(n, 64).Int64(), exp: int32(-places)}
}
