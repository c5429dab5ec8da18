package simplex

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/dualgap/dualgap/exact"
)

var errSingular = errors.New("the basis is singular")

// system is a square linear system whose coefficients are 0 or 1.
type system struct {
	equations [][]int // the unknowns that each equation sums
	// approximateInverse returns, at [e][u], how unknown u moves with the right-hand
	// side of equation e. With recompute it inverts afresh, and is nil if that fails.
	approximateInverse func(ctx context.Context, recompute bool) [][]float64
}

// primalSystem returns the system with the matrix M.
func (b *basis) primalSystem() system {
	rows := b.matrix()
	return system{rows, b.inverseSource(rows, &b.inverse.byRow)}
}

// dualSystem returns the system with the matrix Mᵀ.
func (b *basis) dualSystem() system {
	rows := b.matrix()
	transposed := make([][]int, len(rows))
	for r, columns := range rows {
		for _, c := range columns {
			transposed[c] = append(transposed[c], r)
		}
	}
	return system{transposed, b.inverseSource(rows, &b.inverse.byColumn)}
}

// inverseSource returns an approximateInverse that reads one of the two copies of M⁻¹.
func (b *basis) inverseSource(rows [][]int, vectors *[][]float64) func(ctx context.Context, recompute bool) [][]float64 {
	return func(ctx context.Context, recompute bool) [][]float64 {
		if recompute {
			inverted := b.inverse.recompute(ctx, rows)
			if !inverted {
				return nil
			}
		}
		return *vectors
	}
}

// solve returns the exact solution for a right-hand side. It tries the fastest way
// first: refinement with the present inverse, then with a fresh one, then elimination.
func (s system) solve(ctx context.Context, right []exact.Num) ([]exact.Num, error) {
	target, scale := overCommonDenominator(right)
	nums, den := s.refine(ctx, s.approximateInverse(ctx, false), target)
	if den == nil && ctx.Err() == nil {
		fresh := s.approximateInverse(ctx, true)
		if fresh != nil {
			nums, den = s.refine(ctx, fresh, target)
		}
	}
	if den == nil {
		return s.eliminate(ctx, right)
	}
	den.Mul(den, scale)
	values := make([]exact.Num, len(nums))
	for k := range nums {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		values[k], _ = exact.From(new(big.Rat).SetFrac(&nums[k], den)) // fails only for nil
	}
	return exact.Align(values), nil
}

// overCommonDenominator writes values as integers over their least common denominator.
func overCommonDenominator(values []exact.Num) (nums []big.Int, den *big.Int) {
	den = big.NewInt(1)
	rats := make([]*big.Rat, len(values))
	for k, x := range values {
		r := x.Rat()
		rats[k] = r
		if !r.IsInt() {
			gcd := new(big.Int).GCD(nil, nil, den, r.Denom())
			den.Mul(den, new(big.Int).Quo(r.Denom(), gcd))
		}
	}
	nums = make([]big.Int, len(values))
	for k, r := range rats {
		nums[k].Quo(den, r.Denom())
		nums[k].Mul(&nums[k], r.Num())
	}
	return nums, den
}

// eliminate solves by Gauss–Jordan elimination in rationals. It is slow, but needs no
// floats, and it finds out if the matrix is singular.
func (s system) eliminate(ctx context.Context, right []exact.Num) ([]exact.Num, error) {
	k := len(right)
	rows := make([][]*big.Rat, k) // the augmented matrix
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
				product.Mul(factor, rows[u][c])
				row[c].Sub(row[c], &product)
			}
		}
	}
	values := make([]exact.Num, k)
	for u, row := range rows {
		values[u], _ = exact.From(new(big.Rat).Quo(row[k], row[u])) // fails only for nil
	}
	return exact.Align(values), nil
}
