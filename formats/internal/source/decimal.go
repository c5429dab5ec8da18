package source

import (
	"encoding/binary"
	"math/bits"

	"github.com/dualgap/dualgap/exact"
)

// window is how many bytes shortDecimal looks at.
const window = 64

// shortDecimal reads an unsigned decimal that fits a word and is followed by a
// blank, and returns its length. For anything else it returns 0, and exact.Parse
// decides. It is where the time goes in reading a large file.
func shortDecimal(text *[window]byte) (exact.Num, int) {
	word, k := leadingDigits(text[:])
	if text[k] <= ' ' {
		return exact.Decimal(word, 0), k
	} else if k == 0 {
		return exact.Num{}, 0
	}
	exp, point := 0, 0
	for k < window-16 {
		if text[k] == '.' && point == 0 {
			k, point = k+1, 1
		}
		more, count := leadingDigits(text[k:])
		if count == 0 {
			break
		}
		if word >= powersOfTen[19-count] { // more than 19 digits
			return exact.Num{}, 0
		}
		word, k, exp = word*powersOfTen[count]+more, k+count, exp-point*count
	}
	if sign := text[k+1]; text[k]|0x20 == 'e' && (sign == '+' || sign == '-') && text[k+2]-'0' <= 9 && text[k+3]-'0' <= 9 { // as C prints it: e+05
		e := int(text[k+2]-'0')*10 + int(text[k+3]-'0')
		if k += 4; sign == '-' {
			e = -e
		}
		exp += e
	}
	if text[k] > ' ' {
		return exact.Num{}, 0
	}
	return exact.Decimal(word, int16(exp)), k
}

var powersOfTen = [20]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19}

// leadingDigits returns the value and the count of the digits that start the first
// eight bytes of text. It works on all eight at once, with no branch to mispredict.
func leadingDigits(text []byte) (value uint64, count int) {
	const each = 0x0101010101010101
	x := binary.LittleEndian.Uint64(text) ^ '0'*each                    // a digit is now 0 to 9
	count = bits.TrailingZeros64((x+(0x80-10)*each|x)&(0x80*each)) >> 3 // the first byte that is not
	x <<= uint(64 - 8*count)
	x = (x * (10<<8 + 1) >> 8) & 0x00ff00ff00ff00ff    // pairs of digits,
	x = (x * (100<<16 + 1) >> 16) & 0x0000ffff0000ffff // fours,
	return x * (10000<<32 + 1) >> 32, count            // and all eight
}
