package exact

import "math/big"

const wordMask = 1<<63 - 1

// form is what many entries of a [Matrix] have in common. An entry stores only a
// 63-bit word, and its value is base + word·unit.
//
// For a decimal, base holds the bits above the word, and the unit is 10^base.exp. For
// a fraction, base is 0 and the unit is 1/den. So 1.25 and 7.75 are the words 125 and
// 775 in the form with the unit 0.01, and 2/3 is the word 2 in the form with den = 3.
type form struct {
	base Num
	den  *big.Int // nil for decimals
}

// split returns x's form and word, if it has them.
func split(x Num) (f form, word uint64, ok bool) {
	if x.big != nil {
		return form{den: x.big.den}, x.big.num.Uint64(), x.big.num.Sign() > 0 && x.big.num.IsInt64()
	}
	return form{base: Num{lo: x.lo &^ wordMask, hi: x.hi, exp: x.exp}}, x.lo & wordMask, true
}

func (f *form) same(g form) bool {
	return *f == g || f.den != nil && g.den != nil && f.den.Cmp(g.den) == 0
}

func (f *form) value(word uint64) Num {
	if f.den != nil {
		return f.units(0, word)
	}
	return Num{lo: f.base.lo | word, hi: f.base.hi, exp: f.base.exp}
}

// units returns hi·2⁶⁴ + lo times the unit.
func (f *form) units(hi, lo uint64) Num {
	x := Num{lo: lo, hi: int64(hi), exp: f.base.exp}
	if f.den == nil {
		return x
	}
	num, _ := x.parts()
	return newFraction(num, f.den)
}

// cut returns the least word whose value is at least limit. That is
// ⌈(limit − base)/unit⌉, clamped to the range of a word.
func (f *form) cut(limit Num) uint64 {
	const all = wordMask + 1
	room := limit
	if f.den != nil {
		room = limit.Mul(newFraction(f.den, big.NewInt(1)))
	} else if f.base != (Num{}) {
		room = limit.Sub(f.base).Mul(Num{lo: 1, exp: -f.base.exp})
	}
	if room.Sign() <= 0 {
		return 0
	}
	places := int(-room.exp)
	if room.big == nil && room.hi == 0 && 0 <= places && places <= wordDigits {
		return min((room.lo-1)/pow10[places]+1, all) // the ceiling, in one word
	}
	return Min(room, Num{lo: all}).Ceil().lo
}
