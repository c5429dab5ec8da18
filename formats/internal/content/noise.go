package content

import "github.com/dualgap/dualgap/exact"

// Noise returns the relative noise that a check allows by default in values that were
// printed with so many significant digits, or with all of them if that is 0.
func Noise(digits int) exact.Num {
	const mostDigits = 100 // further ones make no difference
	noise := exact.Decimal(1, -6)
	if digits <= 0 {
		return noise
	}
	return noise.Add(exact.Decimal(5, -int16(min(digits, mostDigits))))
}
