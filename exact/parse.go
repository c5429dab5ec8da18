package exact

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// Limits on the text of one number. They keep a few bytes from costing much
// time or memory.
const (
	maxDigits   = 10000
	maxExponent = 1000
)

var errSyntax = errors.New("write an integer, a decimal or a fraction, such as 12, 0.5, 1e-7 or 44317/2")

// Parse reads a number exactly from its text:
//
//	number   = [sign] (decimal | digits "/" digits)
//	decimal  = (digits ["." [digits]] | "." digits) [("e" | "E") [sign] digits]
//
// Digits are always decimal. Parse refuses more than 10000 digits in a decimal,
// a numerator or a denominator, and an exponent beyond ±1000.
func Parse(text string) (Num, error) {
	body, negative := strings.CutPrefix(text, "-")
	if !negative {
		body = strings.TrimPrefix(text, "+")
	}
	var x Num
	var err error
	if num, den, isFraction := strings.Cut(body, "/"); isFraction {
		x, err = parseFraction(num, den)
	} else {
		x, err = parseDecimal(body)
	}
	if err != nil {
		return Num{}, fmt.Errorf("%.40q is not a usable number: %w", text, err)
	}
	if negative {
		x = x.Neg()
	}
	return x, nil
}

func parseFraction(numText, denText string) (Num, error) {
	num, err := parseDigits(numText)
	if err != nil {
		return Num{}, err
	}
	den, err := parseDigits(denText)
	if err != nil {
		return Num{}, err
	}
	if den.Sign() == 0 {
		return Num{}, errors.New("its denominator is zero")
	}
	a, _ := num.parts()
	b, _ := den.parts()
	if !b.IsUint64() {
		return newFraction(a, b), nil // reducing would be slow, and gain nothing
	}
	return num.Quo(den), nil
}

func parseDecimal(text string) (Num, error) {
	exp := 0
	if e := strings.IndexAny(text, "eE"); e >= 0 {
		var err error
		exp, err = strconv.Atoi(text[e+1:])
		if errors.Is(err, strconv.ErrSyntax) {
			return Num{}, errSyntax
		}
		if exp < -maxExponent || exp > maxExponent {
			return Num{}, fmt.Errorf("its exponent is beyond the limit of ±%d; rescale the costs", maxExponent)
		}
		text = text[:e]
	}
	whole, decimals, _ := strings.Cut(text, ".")
	x, err := parseDigits(whole + decimals)
	return x.Mul(Decimal(1, int16(exp-len(decimals)))), err
}

func parseDigits(text string) (Num, error) {
	var word uint64
	for _, c := range []byte(text) {
		if c < '0' || c > '9' {
			return Num{}, errSyntax
		}
		word = word*10 + uint64(c-'0')
	}
	switch {
	case text == "":
		return Num{}, errSyntax
	case len(text) <= wordDigits:
		return Num{lo: word}, nil
	case len(text) > maxDigits:
		return Num{}, fmt.Errorf("it has more than the limit of %d digits; round it", maxDigits)
	}
	n, _ := new(big.Int).SetString(text, 10)
	return fromScaled(n, 0), nil
}

// Value is a Go type that converts to a [Num].
type Value interface {
	int | int32 | int64 | uint64 | float64 | string | *big.Rat | Num
}

// From converts x. A string is read by [Parse].
//
// A float64 stands for the shortest decimal that identifies it, the one that
// fmt and JSON print: 0.1 is 1/10. To mean its binary value instead, pass
// new(big.Rat).SetFloat64(x). NaN and the infinities are errors.
func From[T Value](x T) (Num, error) {
	switch x := any(x).(type) {
	case Num:
		return x, nil
	case int:
		return Int(int64(x)), nil
	case *big.Rat:
		if x == nil {
			return Num{}, errors.New("a nil *big.Rat is not a number")
		}
		return fromRat(new(big.Rat).Set(x)), nil
	}
	return Parse(fmt.Sprint(x))
}

// Slice converts each of xs with [From]. A nil slice stays nil.
func Slice[T Value](xs []T) ([]Num, error) {
	if xs == nil {
		return nil, nil
	}
	nums := make([]Num, len(xs))
	for k, x := range xs {
		var err error
		if nums[k], err = From(x); err != nil {
			return nil, fmt.Errorf("index %d: %w", k, err)
		}
	}
	return nums, nil
}

// UnmarshalText sets x by [Parse].
func (x *Num) UnmarshalText(text []byte) (err error) {
	*x, err = Parse(string(text))
	return err
}
