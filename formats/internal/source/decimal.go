package source

import (
	"encoding/binary"
	"math/bits"

	"github.com/dualgap/dualgap/exact"
)

const (
	// window is how many bytes shortDecimal looks at.
	window = 64
	// lookAhead leaves room in the window for eight more digits, an exponent and a blank.
	lookAhead = 16
	// maxDigits is how many decimal digits always fit a uint64.
	maxDigits = 19
)

// IsDigit reports whether c is 0 to 9.
func IsDigit(c byte) bool { return c-'0' <= 9 }

// shortDecimal is the fast path for large files. It reads an unsigned decimal that
// fits a uint64 and is followed by a blank, and returns its length. For anything
// else the length is 0, and the caller must use exact.Parse.
func shortDecimal(text *[window]byte) (exact.Num, int) {
	word, k := leadingDigits(text[:])
	if text[k] <= ' ' {
		return exact.Decimal(word, 0), k
	}
	if k == 0 {
		return exact.Num{}, 0
	}
	exp := 0
	afterPoint := 0 // 1 after the decimal point, where each digit lowers the exponent
	for k < window-lookAhead {
		if text[k] == '.' && afterPoint == 0 {
			k++
			afterPoint = 1
		}
		more, count := leadingDigits(text[k:])
		if count == 0 {
			break
		}
		if word >= powersOfTen[maxDigits-count] { // too many digits
			return exact.Num{}, 0
		}
		word = word*powersOfTen[count] + more
		k += count
		exp -= afterPoint * count
		if text[k] <= ' ' {
			return exact.Decimal(word, int16(exp)), k
		}
	}
	// An exponent as C prints it, such as e+05 or E-05.
	const lowerCase = 0x20
	sign := text[k+1]
	if text[k]|lowerCase == 'e' && (sign == '+' || sign == '-') && IsDigit(text[k+2]) && IsDigit(text[k+3]) {
		e := int(text[k+2]-'0')*10 + int(text[k+3]-'0')
		if sign == '-' {
			e = -e
		}
		exp += e
		k += len("e+05")
	}
	if text[k] > ' ' {
		return exact.Num{}, 0
	}
	return exact.Decimal(word, int16(exp)), k
}

var powersOfTen = [maxDigits + 1]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19}

// leadingDigits returns the value and the count of the digits that start the first
// eight bytes of text. It treats the eight bytes as one uint64 (SWAR: SIMD within a
// register), so it has no branch to mispredict.
func leadingDigits(text []byte) (value uint64, count int) {
	const eachByte = 0x0101010101010101
	// Turn each digit into a byte from 0 to 9.
	x := binary.LittleEndian.Uint64(text) ^ '0'*eachByte
	// Set the top bit of each byte that is 10 or more, and find the first.
	notDigit := (x + (0x80-10)*eachByte | x) & (0x80 * eachByte)
	count = bits.TrailingZeros64(notDigit) >> 3
	// Drop the bytes from there on. Leading zeros take their place.
	x <<= uint(64 - 8*count)
	// Join neighbours into numbers of two digits, then of four, then of eight.
	x = (x * (10<<8 + 1) >> 8) & 0x00ff00ff00ff00ff
	x = (x * (100<<16 + 1) >> 16) & 0x0000ffff0000ffff
	return x * (10000<<32 + 1) >> 32, count
}
