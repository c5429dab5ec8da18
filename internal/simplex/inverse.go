package simplex

// Updating the inverse
//
// Inverting the k×k basis matrix M takes about k³ operations. A pivot changes M so
// little that M⁻¹ can be updated in at most k². There are three updates.
//
// grow adds a column a, and a row with a single 1:
//
//	⎡M a⎤⁻¹   ⎡M⁻¹  −M⁻¹a⎤
//	⎣0 1⎦   = ⎣0     1   ⎦
//
// shrink is the reverse. replaceRow makes row r equal to bᵀ. With uᵀ = bᵀM⁻¹, and w as
// column r of M⁻¹ divided by the pivot element u_r, the Sherman–Morrison formula gives
//
//	new M⁻¹ = M⁻¹ − w·(u − e_r)ᵀ.
//
// For example, let M be the 2×2 identity, and replace its second row by (1, 1). Then
// u = (1, 1), w = (0, 1) and u − e_r = (1, 0). The second row of M⁻¹ becomes (−1, 1).

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// minCapacity is the first size of the storage, which spares a small basis regrowth.
	minCapacity = 32
	// A vector counts as dense if more than one in denseRatio of its entries are not 0.
	// Vector instructions over all entries are then faster than visiting only those.
	denseRatio = 4
)

// inverse is M⁻¹. It is stored dense, but is often nearly all zeros. It is stored twice,
// once transposed, so that every product and update can skip whole vectors and still
// read memory in order. "Row" and "column" always mean those of M.
type inverse struct {
	size     int
	byRow    [][]float64 // byRow[r][c] is how the y of column c moves with the demand of row r
	byColumn [][]float64 // byColumn[c][r] is the same number
	norms    []float64   // the squared norm of each byRow, or 0 if it must be computed

	// Storage that is used again by each update.
	u, w               []float64
	nonzeroU, nonzeroW []int
}

// sumOf sets out to the sum of the picked vectors.
func sumOf(out []float64, vectors [][]float64, picks []int) {
	clear(out)
	for _, k := range picks {
		floats.Add(out, vectors[k][:len(out)])
	}
}

// weightedSum returns Σ_k weights[k]·vectors[k], in out's storage.
func weightedSum(out []float64, vectors [][]float64, weights []float64) []float64 {
	out = append(out[:0], make([]float64, len(weights))...)
	for k, weight := range weights {
		if weight != 0 {
			floats.AddScaled(out, weight, vectors[k][:len(out)])
		}
	}
	return out
}

// solveOnes returns M⁻¹a, where a is 1 in the given rows and 0 elsewhere. The result
// is valid until the next call or update.
func (inv *inverse) solveOnes(rows []int) []float64 {
	out := inv.w[:inv.size]
	sumOf(out, inv.byRow, rows)
	return out
}

// squaredNorm returns the squared length of the edge of row r.
func (inv *inverse) squaredNorm(r int) float64 {
	if inv.norms[r] == 0 {
		row := inv.byRow[r][:inv.size]
		inv.norms[r] = floats.Dot(row, row)
	}
	return inv.norms[r]
}

func (inv *inverse) set(r, c int, x float64) {
	inv.byRow[r][c] = x
	inv.byColumn[c][r] = x
}

// reserve makes room for one more row and column. Unused entries are 0.
func (inv *inverse) reserve() {
	if inv.size < len(inv.byRow) {
		return
	}
	capacity := max(minCapacity, inv.size*3/2)
	inv.byRow = enlarged(inv.byRow, capacity)
	inv.byColumn = enlarged(inv.byColumn, capacity)
	inv.norms = make([]float64, capacity)
	inv.u = make([]float64, capacity)
	inv.w = make([]float64, capacity)
}

// enlarged returns a copy of a square matrix, padded with zeros to size×size.
func enlarged(vectors [][]float64, size int) [][]float64 {
	storage := make([]float64, size*size)
	out := make([][]float64, size)
	for k := range out {
		out[k] = storage[k*size:][:size]
	}
	for k, vector := range vectors {
		copy(out[k], vector)
	}
	return out
}

// grow adds a column with ones in the given rows, and a row whose only 1 is in that column.
func (inv *inverse) grow(rows []int) {
	inv.reserve()
	k := inv.size
	for c, x := range inv.solveOnes(rows) {
		if math.Abs(x) > dropTolerance {
			inv.set(k, c, -x)
		}
	}
	inv.set(k, k, 1)
	inv.norms[k] = 0
	inv.size++
}

// replaceRow gives row r of M ones in the given columns, and zeros elsewhere.
func (inv *inverse) replaceRow(r int, columns []int) {
	k := inv.size
	u, w := inv.u[:k], inv.w[:k]
	sumOf(u, inv.byColumn, columns)
	floats.ScaleTo(w, 1/u[r], inv.byRow[r][:k])
	u[r]--
	inv.nonzeroU = sparsify(u, inv.nonzeroU)
	inv.nonzeroW = sparsify(w, inv.nonzeroW)
	subtractOuterProduct(inv.byRow, u, inv.nonzeroU, w, inv.nonzeroW)
	subtractOuterProduct(inv.byColumn, w, inv.nonzeroW, u, inv.nonzeroU)
	for _, changed := range inv.nonzeroU {
		inv.norms[changed] = 0
	}
}

// sparsify rounds x's tiny entries to 0, and lists the others in buf's storage.
func sparsify(x []float64, buf []int) []int {
	buf = buf[:0]
	for k, value := range x {
		if math.Abs(value) > dropTolerance {
			buf = append(buf, k)
		} else {
			x[k] = 0
		}
	}
	return buf
}

// subtractOuterProduct subtracts a·bᵀ from vectors, given where a and b are not 0.
func subtractOuterProduct(vectors [][]float64, a []float64, nonzeroA []int, b []float64, nonzeroB []int) {
	dense := len(nonzeroB) > len(b)/denseRatio
	for _, k := range nonzeroA {
		vector := vectors[k][:len(b)]
		factor := a[k]
		if dense {
			floats.AddScaled(vector, -factor, b)
			continue
		}
		for _, at := range nonzeroB {
			vector[at] -= factor * b[at]
		}
	}
}

// shrink removes row r, whose only 1 must be in column c, and that column. The last
// row and the last column take their places.
func (inv *inverse) shrink(r, c int) {
	last := inv.size - 1
	moveLast := func(vectors, transposed [][]float64, to int) {
		for k := range inv.size {
			x := vectors[last][k]
			if x == 0 && vectors[to][k] == 0 {
				continue
			}
			vectors[to][k] = x
			transposed[k][to] = x
			vectors[last][k] = 0
			transposed[k][last] = 0
		}
	}
	moveLast(inv.byRow, inv.byColumn, r)
	moveLast(inv.byColumn, inv.byRow, c)
	inv.norms[r] = 0
	inv.size--
}

// recompute inverts M afresh, given the columns of the ones in each row. It reports
// whether it could: M may be singular, or ctx done. The method is Gauss–Jordan elimination
// with partial pivoting, which turns [M I] into [I M⁻¹].
func (inv *inverse) recompute(ctx context.Context, rows [][]int) bool {
	k := inv.size
	augmented := make([][]float64, k)
	for r, columns := range rows {
		augmented[r] = make([]float64, 2*k)
		augmented[r][k+r] = 1
		for _, c := range columns {
			augmented[r][c] = 1
		}
	}
	for c := range k {
		best := c
		for r := c + 1; r < k; r++ {
			if math.Abs(augmented[r][c]) > math.Abs(augmented[best][c]) {
				best = r
			}
		}
		augmented[c], augmented[best] = augmented[best], augmented[c]
		pivotRow := augmented[c][c:]
		if math.Abs(pivotRow[0]) < dropTolerance || ctx.Err() != nil {
			return false
		}
		floats.Scale(1/pivotRow[0], pivotRow)
		for r, row := range augmented {
			if r != c && row[c] != 0 {
				floats.AddScaled(row[c:], -row[c], pivotRow)
			}
		}
	}
	for c, row := range augmented {
		for r, x := range row[k:] {
			inv.set(r, c, x)
		}
	}
	clear(inv.norms)
	return true
}
