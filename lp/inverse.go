package lp

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// inverse is the inverse of the basis matrix M, whose rows are tight customers and
// whose columns, the slots, are basic facilities.
//
// It is dense, but often nearly all zeros. It is held both ways round, so that
// every product and update can skip them and still read memory in order.
type inverse struct {
	size    int
	byRow   [][]float64 // byRow[r][s] is how y_s moves with the demand of row r
	bySlot  [][]float64 // bySlot[s][r] is the same number
	norms   []float64   // of each byRow, squared; 0 where it has changed since
	u, w    []float64
	nonzero [2][]int
}

// tiny is the size below which an entry is taken for a rounded zero.
const tiny = 1e-11

// combine sets out to the sum of the picked vectors.
func combine(out []float64, vectors [][]float64, picks []int) []float64 {
	clear(out)
	for _, k := range picks {
		floats.Add(out, vectors[k][:len(out)])
	}
	return out
}

// multiply returns Σ_k weights[k]·vectors[k], in out's storage.
func multiply(out []float64, vectors [][]float64, weights []float64) []float64 {
	out = append(out[:0], make([]float64, len(weights))...)
	for k, weight := range weights {
		if weight != 0 {
			floats.AddScaled(out, weight, vectors[k][:len(out)])
		}
	}
	return out
}

func (inv *inverse) norm(r int) float64 {
	if inv.norms[r] == 0 {
		row := inv.byRow[r][:inv.size]
		inv.norms[r] = floats.Dot(row, row)
	}
	return inv.norms[r]
}

func (inv *inverse) set(r, s int, x float64) { inv.byRow[r][s], inv.bySlot[s][r] = x, x }

// reserve makes room for one more row and slot. Unused entries are 0.
func (inv *inverse) reserve() {
	if inv.size < len(inv.byRow) {
		return
	}
	room := max(32, inv.size*3/2)
	for _, vectors := range []*[][]float64{&inv.byRow, &inv.bySlot} {
		storage, grown := make([]float64, room*room), make([][]float64, room)
		for k := range grown {
			if grown[k] = storage[k*room:][:room]; k < inv.size {
				copy(grown[k], (*vectors)[k])
			}
		}
		*vectors = grown
	}
	inv.norms, inv.u, inv.w = make([]float64, room), make([]float64, room), make([]float64, room)
}

// grow adds a slot that the given rows hold, and a row that holds it alone.
func (inv *inverse) grow(rows []int) {
	inv.reserve()
	k := inv.size
	for s, x := range combine(inv.w[:k], inv.byRow, rows) {
		if math.Abs(x) > tiny {
			inv.set(k, s, -x)
		}
	}
	inv.set(k, k, 1)
	inv.size, inv.norms[k] = k+1, 0
}

// replace makes row r of M hold the given slots.
func (inv *inverse) replace(r int, slots []int) {
	k := inv.size
	u, w := combine(inv.u[:k], inv.bySlot, slots), inv.w[:k]
	floats.ScaleTo(w, 1/u[r], inv.byRow[r][:k])
	u[r]--
	rows, columns := support(u, inv.nonzero[0]), support(w, inv.nonzero[1])
	inv.nonzero = [2][]int{rows, columns}
	subtractProduct(inv.byRow, u, rows, w, columns)
	subtractProduct(inv.bySlot, w, columns, u, rows)
	for _, r := range rows {
		inv.norms[r] = 0
	}
}

// support rounds x's tiny entries to 0, and lists the others in buf's storage.
func support(x []float64, buf []int) []int {
	buf = buf[:0]
	for k, value := range x {
		if math.Abs(value) > tiny {
			buf = append(buf, k)
		} else {
			x[k] = 0
		}
	}
	return buf
}

// subtractProduct takes a·bᵀ off vectors, given where a and b are not 0.
func subtractProduct(vectors [][]float64, a []float64, inA []int, b []float64, inB []int) {
	for _, k := range inA {
		vector, factor := vectors[k][:len(b)], a[k]
		if len(inB) > len(b)/4 {
			floats.AddScaled(vector, -factor, b)
			continue
		}
		for _, at := range inB {
			vector[at] -= factor * b[at]
		}
	}
}

// shrink removes row r, which holds slot s alone, and that slot. The last row and
// the last slot take their places.
func (inv *inverse) shrink(r, s int) {
	last := inv.size - 1
	move := func(vectors, others [][]float64, to int) {
		for k := range inv.size {
			if x := vectors[last][k]; x != 0 || vectors[to][k] != 0 {
				vectors[to][k], others[k][to] = x, x
				vectors[last][k], others[k][last] = 0, 0
			}
		}
	}
	move(inv.byRow, inv.bySlot, r)
	move(inv.bySlot, inv.byRow, s)
	inv.size, inv.norms[r] = last, 0
}

// recompute inverts M afresh from the slots of each row, and reports whether it could.
func (inv *inverse) recompute(rows [][]int) bool {
	k := inv.size
	if k == 0 {
		return true
	}
	matrix := mat.NewDense(k, k, nil)
	for r, slots := range rows {
		for _, s := range slots {
			matrix.Set(r, s, 1)
		}
	}
	if matrix.Inverse(matrix) != nil {
		return false
	}
	for r := range k {
		for s := range k {
			inv.set(r, s, matrix.At(s, r))
		}
	}
	clear(inv.norms)
	return true
}
