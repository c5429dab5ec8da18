package lp

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/fixtures"
	"github.com/dualgap/dualgap/internal/ranking"
	"github.com/dualgap/dualgap/internal/testenv"
)

// The exact simplex must reach the optimum from wherever floats leave it: from y = 0,
// and from a basis that is optimal for very different demands.
func TestTheExactSimplexAlone(t *testing.T) {
	nine := testenv.Must(fixtures.Load("nine")).Instance
	for _, amount := range []float64{0, 0.5, 3} {
		b := newBasis(testenv.Must(ranking.New(t.Context(), nine, ranking.Useful)), Options{})
		if amount > 0 {
			if err := newFloatSimplex(b).optimise(t.Context(), amount); err != nil {
				t.Fatal(err)
			}
		}
		if got := testenv.Must(finishExactly(t.Context(), b)).Objective; got.String() != "22200" {
			t.Errorf("from a perturbation of %v, the relaxation is %s", amount, got)
		}
	}
	for seed := range uint64(6) {
		in := testenv.Must(fixtures.LargeGap(t.Context(), fixtures.Spec{Size: 20, Class: 'b', Seed: seed})).Instance
		b := newBasis(testenv.Must(ranking.New(t.Context(), in, ranking.Useful)), Options{})
		if err := newFloatSimplex(b).optimise(t.Context(), 2); err != nil {
			t.Fatal(err)
		}
		s := testenv.Must(finishExactly(t.Context(), b))
		if !testenv.Must(verify(t.Context(), in, s)) {
			t.Errorf("seed %d: the result is not optimal", seed)
		}
	}
}

// With no usable inverse, elimination solves the system, or says that it is singular.
func TestEliminationNeedsNoFloats(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	const k = 6
	useless := make([][]float64, k)
	for r := range useless {
		useless[r] = make([]float64, k)
	}
	solved, singular := 0, 0
	for range 50 {
		s := system{equations: make([][]int, k), guide: func(bool) [][]float64 { return useless }}
		x, right := make([]exact.Num, k), make([]exact.Num, k)
		for u := range x {
			x[u] = exact.Int(1 + random.Int64N(99)).Quo(exact.Int(7))
			for e := range right {
				if random.IntN(2) == 0 {
					s.equations[e], right[e] = append(s.equations[e], u), right[e].Add(x[u])
				}
			}
		}
		if got, err := s.solve(t.Context(), right); err != nil {
			singular++
		} else if solved++; fmt.Sprint(got) != fmt.Sprint(x) {
			t.Errorf("got %v, want %v", got, x)
		}
	}
	if solved < 10 || singular < 10 {
		t.Errorf("%d were solved and %d singular", solved, singular)
	}
}
