package simplex

// Iterative refinement and rational reconstruction
//
// Elimination in rationals is slow, because its intermediate numbers grow. It is much
// faster to let floats do the linear algebra, and to use integers only to measure errors.
//
// Iterative refinement keeps x as a fixed-point number of any length. It computes the
// residual b − M·x exactly, multiplies its leading bits by the float inverse, and adds
// the result to x. Each round makes some tens of further bits correct.
//
// Rational reconstruction then finds the fraction that those bits come from. Two
// fractions with denominators up to q differ by at least 1/q², so x determines the
// fraction once it has about twice as many bits as q. Euclid's algorithm finds it, as a
// convergent of the continued fraction of x. For example, in decimal,
//
//	0.4286 = 1/(2 + 1/(3 + 1/714.2))
//
// has the convergents 1/2 and 3/7, and 3/7 agrees with all four digits.
//
// The fractions are put back into the equations, and are accepted only if the residual
// is exactly 0. If it is not, the precision is doubled.

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"
)

const (
	// firstPrecision is the number of bits after the point in the first attempt. It is
	// enough for the small denominators that most bases have.
	firstPrecision = 64
	// errorBits is how many of the last bits of a refined x may be wrong. It allows for
	// an inverse with large entries.
	errorBits = 24
	// marginBits keeps an estimate a factor of 16 away from the limit that it must meet.
	marginBits = 4
	// residualBits bounds the residual of a refined x. An equation that sums 2⁸ errors
	// can be off by 8 bits more than each of them.
	residualBits = errorBits + 8
	// leadingBits is how much of a residual goes into a float64, which holds 53 exactly.
	leadingBits = 48
	// minGainBits is the least that a round must gain. Less means a poor inverse.
	minGainBits = 2
	// maxCorrection keeps a correction within an int64.
	maxCorrection = 1 << 62
	// spareBits is added to the greatest precision, so that a tiny system also gets
	// several attempts.
	spareBits = 128
)

// refine solves M·x = target. It returns the numerators of x and their common
// denominator, or nil if the approximate inverse is too poor.
func (s system) refine(ctx context.Context, inverse [][]float64, target []big.Int) ([]big.Int, *big.Int) {
	k := len(target)
	x := make([]big.Int, k) // the solution times 2^precision
	residual := make([]big.Int, k)
	// The denominator divides det M, which by Hadamard's bound has at most k·log₂(k)/2
	// bits. So this precision is more than reconstruction can need.
	enough := uint(2*(k*bits.Len(uint(k))+2*errorBits) + spareBits)
	previous := uint(0)
	for precision := uint(firstPrecision); precision < 2*enough && ctx.Err() == nil; precision *= 2 {
		for u := range x {
			x[u].Lsh(&x[u], precision-previous)
		}
		previous = precision
		converged := s.correct(ctx, inverse, target, powerOfTwo(precision), x, residual)
		if !converged {
			break
		}
		nums, den := reconstruct(x, precision)
		if den == nil {
			continue
		}
		size := s.residual(target, den, nums, residual)
		if size == 0 {
			return nums, den
		}
	}
	return nil, nil
}

func powerOfTwo(exponent uint) *big.Int { return new(big.Int).Lsh(big.NewInt(1), exponent) }

// residual sets out to scale·target − M·x, and returns the bit length of its largest entry.
func (s system) residual(target []big.Int, scale *big.Int, x, out []big.Int) (size int) {
	for e, unknowns := range s.equations {
		out[e].Mul(&target[e], scale)
		for _, u := range unknowns {
			out[e].Sub(&out[e], &x[u])
		}
		size = max(size, out[e].BitLen())
	}
	return size
}

// correct improves x until it solves M·x = scale·target but for its last errorBits, and
// reports whether it got there. It overwrites residual.
func (s system) correct(ctx context.Context, inverse [][]float64, target []big.Int, scale *big.Int, x, residual []big.Int) bool {
	leading := make([]float64, len(x))
	var correction []float64
	var word big.Int
	previousSize := math.MaxInt
	for ctx.Err() == nil {
		size := s.residual(target, scale, x, residual)
		if size == 0 {
			return true
		}
		dropped := uint(max(size-leadingBits, 0))
		for e := range residual {
			word.Rsh(&residual[e], dropped)
			leading[e] = float64(word.Int64())
		}
		correction = weightedSum(correction, inverse, leading)
		largest := max(slices.Max(correction), -slices.Min(correction))
		if dropped == 0 && largest < 1<<(errorBits-marginBits) {
			return size < residualBits
		}
		if size > previousSize-minGainBits || math.IsNaN(largest) || largest >= maxCorrection {
			return false
		}
		for u, c := range correction {
			word.SetInt64(int64(math.Round(c)))
			word.Lsh(&word, dropped)
			x[u].Add(&x[u], &word)
		}
		previousSize = size
	}
	return false
}

// reconstruct finds the simplest fractions near x/2^precision, over one denominator.
// It returns nil if the precision is too low to determine them.
func reconstruct(x []big.Int, precision uint) ([]big.Int, *big.Int) {
	one := powerOfTwo(precision)
	den := big.NewInt(1)
	var a, b, quotient, remainder big.Int // of Euclid's algorithm
	var q, previousQ, nextQ big.Int       // the denominators of the convergents
	var allowed big.Int
	for u := range x {
		// Find the factor q that den still lacks for this entry: expand the fractional
		// part of den·x, until q·den·x is within its error of an integer. b is the
		// distance. For most entries q is 1, and the loop ends at once.
		a.Set(one)
		b.Mul(&x[u], den)
		b.Mod(&b, one)
		previousQ.SetInt64(0)
		q.SetInt64(1)
		for {
			allowed.Mul(&q, den)
			allowed.Lsh(&allowed, errorBits)
			if b.Cmp(&allowed) <= 0 {
				break
			}
			quotient.DivMod(&a, &b, &remainder)
			a.Set(&b)
			b.Set(&remainder)
			nextQ.Mul(&quotient, &q)
			nextQ.Add(&nextQ, &previousQ)
			previousQ.Set(&q)
			q.Set(&nextQ)
		}
		den.Mul(den, &q)
		if uint(2*den.BitLen()+errorBits+marginBits) > precision {
			return nil, nil
		}
	}
	// Each numerator is den·x, rounded to the nearest integer.
	half := powerOfTwo(precision - 1)
	nums := make([]big.Int, len(x))
	for u := range x {
		num := &nums[u]
		num.Mul(&x[u], den)
		num.Add(num, half)
		num.Rsh(num, precision)
	}
	return nums, den
}
