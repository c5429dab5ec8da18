package simplex

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestRecomputeAgainstGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	const k = 7
	regular := 0
	for range 50 {
		var inv inverse
		rows := make([][]int, k)
		matrix := mat.NewDense(k, k, nil)
		for r := range k {
			inv.grow(nil)
			for _, c := range random.Perm(k)[:2+random.IntN(3)] {
				rows[r] = append(rows[r], c)
				matrix.Set(r, c, 1)
			}
		}
		if inv.recompute(cancelled, rows) {
			t.Fatal("recompute ignored its context")
		}
		want := math.Round(mat.Det(matrix)) != 0 // the determinant is a small integer
		if got := inv.recompute(t.Context(), rows); got != want {
			t.Fatalf("%v: inverted is %v, want %v", rows, got, want)
		}
		if !want {
			continue
		}
		regular++
		if err := matrix.Inverse(matrix); err != nil {
			t.Fatal(err)
		}
		for c := range k {
			for r := range k {
				if math.Abs(inv.byColumn[c][r]-matrix.At(c, r)) > 1e-12 {
					t.Fatalf("%v: entry %d, %d is %v, want %v", rows, c, r, inv.byColumn[c][r], matrix.At(c, r))
				}
			}
		}
	}
	if regular < 10 || regular > 40 {
		t.Errorf("%d of 50 were regular, so one kind is too rare", regular)
	}
}
