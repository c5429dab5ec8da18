package source

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"

	"github.com/dualgap/dualgap/exact"
)

const (
	// maxPlainLength is the length up to which a number is easier to read without an exponent.
	maxPlainLength = 24
	// maxExponent is the largest exponent that exact.Parse reads back.
	maxExponent = 1000
	// maxNameLength keeps a name well within the line that other programs read.
	maxNameLength = 60
)

// NumberText returns x exactly, with an exponent where that saves a long run of zeros.
func NumberText(x exact.Num) string {
	text := x.String()
	if len(text) <= maxPlainLength || strings.Contains(text, "/") {
		return text
	}
	body, negative := strings.CutPrefix(text, "-")
	whole, decimals, _ := strings.Cut(body, ".")
	digits := strings.TrimRight(whole+decimals, "0")
	exp := min(max(len(whole)-len(digits), -maxExponent), maxExponent)
	short := x.Abs().Mul(exact.Decimal(1, int16(-exp))).String() + "e" + strconv.Itoa(exp)
	switch {
	case len(short) >= len(body):
		return text
	case negative:
		return "-" + short
	}
	return short
}

// AppendNumber appends [NumberText] to text. A short number needs no allocation.
func AppendNumber(text []byte, x exact.Num) []byte {
	plain, _ := x.AppendText(text) // it never fails
	if len(plain)-len(text) <= maxPlainLength {
		return plain
	}
	return append(text, NumberText(x)...)
}

// SafeName makes a name one harmless word, for formats that cannot quote.
func SafeName(name string) string {
	word := strings.Map(func(c rune) rune {
		if c < unicode.MaxASCII && (unicode.IsLetter(c) || unicode.IsDigit(c) || c == '.' || c == '-') {
			return c
		}
		return '_'
	}, cmp.Or(name, "instance"))
	return word[:min(len(word), maxNameLength)]
}
