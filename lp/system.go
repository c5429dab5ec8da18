package lp

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/dualgap/dualgap/exact"
)

var errSingular = errors.New("the basis is singular")

// system is M or its transpose, for solving exactly.
type system struct {
	equations [][]int // the unknowns that each one sums
	// guide returns the approximate inverse: how the unknowns move with each
	// equation. If fresh is set it is computed anew, and is nil if that fails.
	guide func(fresh bool) [][]float64
}

func (b *basis) system(transposed bool) system {
	rows := b.matrix()
	s := system{equations: rows, guide: func(fresh bool) [][]float64 {
		switch {
		case fresh && !b.inverse.recompute(rows):
			return nil
		case transposed:
			return b.inverse.bySlot
		}
		return b.inverse.byRow
	}}
	if transposed {
		s.equations = make([][]int, len(rows))
		for r, slots := range rows {
			for _, slot := range slots {
				s.equations[slot] = append(s.equations[slot], r)
			}
		}
	}
	return s
}

// solve returns the exact solution for a right-hand side.
func (s system) solve(ctx context.Context, right []exact.Num) ([]exact.Num, error) {
	// Work in integers, over the common denominator of the right-hand side.
	scale, rats := big.NewInt(1), make([]*big.Rat, len(right))
	for k, x := range right {
		rats[k] = x.Rat()
		if den := rats[k].Denom(); !rats[k].IsInt() {
			scale.Mul(scale, new(big.Int).Quo(den, new(big.Int).GCD(nil, nil, scale, den)))
		}
	}
	target := make([]big.Int, len(right))
	for k, r := range rats {
		target[k].Mul(r.Num(), target[k].Quo(scale, r.Denom()))
	}
	nums, den := s.refine(ctx, s.guide(false), target)
	if den == nil && ctx.Err() == nil {
		if guide := s.guide(true); guide != nil {
			nums, den = s.refine(ctx, guide, target)
		}
	}
	if den == nil {
		return s.eliminate(ctx, right)
	}
	den.Mul(den, scale)
	values := make([]exact.Num, len(nums))
	for k := range nums {
		values[k], _ = exact.From(new(big.Rat).SetFrac(&nums[k], den)) // only nil fails
	}
	return exact.Align(values), nil
}

// errorBits bounds the error of a refined fixed-point solution, in its last bits.
const errorBits = 24

// refine computes ever more binary digits of the solution with the approximate
// inverse, until they show its fractions. It returns their numerators and common
// denominator, or nil if the approximation is too poor.
func (s system) refine(ctx context.Context, guide [][]float64, target []big.Int) ([]big.Int, *big.Int) {
	k := len(target)
	x, residual := make([]big.Int, k), make([]big.Int, k)
	// By Hadamard's bound, the determinant has at most k·log₂(k)/2 bits.
	enough := uint(2*(k*bits.Len(uint(k))+2*errorBits) + 128)
	for have, precision := uint(0), uint(64); precision < 2*enough && ctx.Err() == nil; have, precision = precision, 2*precision {
		for u := range x {
			x[u].Lsh(&x[u], precision-have)
		}
		one := new(big.Int).Lsh(big.NewInt(1), precision)
		if !s.correct(guide, target, one, x, residual) {
			break
		}
		if nums, den := reconstruct(x, precision); den != nil && s.residual(target, den, nums, residual) == 0 {
			return nums, den
		}
	}
	return nil, nil
}

// residual sets out to scale·target − M·x, and returns the bits of its largest entry.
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

// correct improves x until M·x = scale·target to within a few bits, and reports
// whether it got there.
func (s system) correct(guide [][]float64, target []big.Int, scale *big.Int, x, residual []big.Int) bool {
	weights := make([]float64, len(x))
	var change []float64
	var word big.Int
	for previous := math.MaxInt; ; {
		size := s.residual(target, scale, x, residual)
		if size == 0 {
			return true
		}
		dropped := uint(max(size-48, 0))
		for e := range residual {
			weights[e] = float64(word.Rsh(&residual[e], dropped).Int64())
		}
		change = multiply(change, guide, weights)
		largest := max(slices.Max(change), -slices.Min(change))
		if dropped == 0 && largest < 1<<(errorBits-4) {
			return size < errorBits+8
		}
		if size > previous-2 || !(largest < 1<<62) {
			return false
		}
		for u, c := range change {
			x[u].Add(&x[u], word.Lsh(word.SetInt64(int64(math.Round(c))), dropped))
		}
		previous = size
	}
}

// reconstruct finds the simplest fractions near x/2^precision, over one denominator.
// It returns nil if the precision is too low to single them out.
func reconstruct(x []big.Int, precision uint) ([]big.Int, *big.Int) {
	one := new(big.Int).Lsh(big.NewInt(1), precision)
	den := big.NewInt(1)
	var a, b, p, q, quotient, allowed big.Int
	for u := range x {
		// Run Euclid's algorithm on the fractional part of den·x, until q·den·x is
		// within its error of an integer.
		a.Set(one)
		b.Mod(b.Mul(&x[u], den), one)
		p.SetInt64(0)
		q.SetInt64(1)
		for b.Cmp(allowed.Lsh(allowed.Mul(&q, den), errorBits)) > 0 {
			quotient.DivMod(&a, &b, &allowed)
			a.Set(&b)
			b.Set(&allowed)
			quotient.Add(quotient.Mul(&quotient, &q), &p)
			p.Set(&q)
			q.Set(&quotient)
		}
		if den.Mul(den, &q); uint(2*den.BitLen()+errorBits+4) > precision {
			return nil, nil
		}
	}
	nums, half := make([]big.Int, len(x)), new(big.Int).Rsh(one, 1)
	for u := range x {
		nums[u].Rsh(nums[u].Add(nums[u].Mul(&x[u], den), half), precision)
	}
	return nums, den
}

// eliminate solves by Gauss and Jordan's method. It is slow, and needs no floats.
func (s system) eliminate(ctx context.Context, right []exact.Num) ([]exact.Num, error) {
	k := len(right)
	rows := make([][]*big.Rat, k)
	for e, unknowns := range s.equations {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for u := range k {
			rows[e] = append(rows[e], new(big.Rat))
			if slices.Contains(unknowns, u) {
				rows[e][u].SetInt64(1)
			}
		}
		rows[e] = append(rows[e], right[e].Rat())
	}
	var product big.Rat
	for u := range k {
		at := slices.IndexFunc(rows[u:], func(row []*big.Rat) bool { return row[u].Sign() != 0 })
		if at < 0 {
			return nil, errSingular
		}
		rows[u], rows[u+at] = rows[u+at], rows[u]
		for e, row := range rows {
			if e == u || row[u].Sign() == 0 {
				continue
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			factor := new(big.Rat).Quo(row[u], rows[u][u])
			for c := u; c <= k; c++ {
				row[c].Sub(row[c], product.Mul(factor, rows[u][c]))
			}
		}
	}
	values := make([]exact.Num, k)
	for u, row := range rows {
		values[u], _ = exact.From(product.Quo(row[k], row[u])) // only nil fails
	}
	return exact.Align(values), nil
}
