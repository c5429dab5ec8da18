package mip

import (
	"strconv"
	"strings"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formats/internal/source"
)

// The most digits that CBC's MPS reader takes before and after a number's point. GLPK
// takes any 255 bytes.
const (
	cbcWholeDigits = 30
	cbcDecimals    = 23
)

// mpsNumber returns a decimal exactly, with an exponent where CBC needs one. No form with
// more than 53 significant digits suits CBC.
func mpsNumber(x exact.Num) string {
	text := source.NumberText(x)
	body, negative := strings.CutPrefix(text, "-")
	mantissa, exponent, _ := strings.Cut(body, "e")
	whole, decimals, _ := strings.Cut(mantissa, ".")
	if len(whole) <= cbcWholeDigits && len(decimals) <= cbcDecimals {
		return text
	}
	power, _ := strconv.Atoi(exponent) // 0 if there is none
	digits := strings.TrimRight(whole+decimals, "0")
	power += len(whole) - len(digits)
	digits = strings.TrimLeft(digits, "0")
	extra := len(digits) - cbcWholeDigits
	if extra > cbcDecimals {
		return text
	}
	if extra > 0 {
		digits = digits[:cbcWholeDigits] + "." + digits[cbcWholeDigits:]
		power += extra
	}
	if negative {
		digits = "-" + digits
	}
	return digits + "e" + strconv.Itoa(power)
}
