package properties_test

import (
	"math/big"
	"slices"
)

// plainDual solves (13)–(16) by the textbook simplex with Bland's rule, on a full
// tableau of big.Rat. It shares nothing with package lp.
//
// Each v_j is measured from its least cost, so that it is not negative and the slack
// variables are a first basis.
func plainDual(fixed []*big.Rat, costs [][]*big.Rat) *big.Rat {
	m, n := len(costs), len(costs[0])
	rows, variables := m+m*n, n+m*n
	last := variables + rows
	tableau := make([][]big.Rat, rows+1)
	basis := make([]int, rows)
	for r := range tableau {
		tableau[r] = make([]big.Rat, last+1)
		if r < rows {
			basis[r] = variables + r
			tableau[r][basis[r]].SetInt64(1)
		}
	}
	objective := tableau[rows]
	for j := range n {
		least := slices.MinFunc(costs, func(a, b []*big.Rat) int { return a[j].Cmp(b[j]) })[j]
		objective[j].SetInt64(-1)
		objective[last].Add(&objective[last], least)
		for i := range m {
			w, link := n+i*n+j, tableau[m+i*n+j]
			tableau[i][w].SetInt64(1) // (14)
			tableau[i][last].Set(fixed[i])
			link[j].SetInt64(1) // (15)
			link[w].SetInt64(-1)
			link[last].Sub(costs[i][j], least)
		}
	}
	for {
		enter := 0
		for enter < last && objective[enter].Sign() >= 0 {
			enter++
		}
		if enter == last {
			return &objective[last]
		}
		leave, least := -1, new(big.Rat)
		for r, row := range tableau[:rows] {
			if row[enter].Sign() > 0 {
				ratio := new(big.Rat).Quo(&row[last], &row[enter])
				if order := ratio.Cmp(least); leave < 0 || order < 0 || order == 0 && basis[r] < basis[leave] {
					leave, least = r, ratio
				}
			}
		}
		pivot(tableau, leave, enter)
		basis[leave] = enter
	}
}

func pivot(tableau [][]big.Rat, leave, enter int) {
	source := tableau[leave]
	scale := new(big.Rat).Inv(&source[enter])
	for k := range source {
		source[k].Mul(&source[k], scale)
	}
	for r, row := range tableau {
		if factor := new(big.Rat).Set(&row[enter]); r != leave && factor.Sign() != 0 {
			for k := range row {
				if source[k].Sign() != 0 {
					row[k].Sub(&row[k], new(big.Rat).Mul(factor, &source[k]))
				}
			}
		}
	}
}
