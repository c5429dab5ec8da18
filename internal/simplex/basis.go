package simplex

// The basis
//
// Given y, a customer takes from the basic facilities in order of cost. Those that it
// uses in full, with x_ij = y_i, are saturated. The next is its critical facility,
// which supplies the rest. Together they are the customer's suppliers.
//
// For example, a customer has the costs 2, 5 and 9 at the basic facilities A, B and C.
//
//	y_A  y_B  y_C   saturated  critical  v_j
//	0.3  0.9  0.5   A          B         5
//	0.3  0.7  0.5   A, B       C         anywhere from 5 to 9
//
// In the first line the critical facility supplies 0.7, and its cost is v_j. In the
// second the customer is tight: the saturated facilities meet its demand exactly. It
// then has a row in the basis matrix M, here y_A + y_B = 1, and v_j is an unknown of
// the dual equations. M has one column for each basic facility.
//
// Each list of costs ends in an artificial facility, numbered m, as in the big-M
// method. It is always available, has no column and has no limit. So y = 0 is a
// feasible vertex, and every customer has a critical facility.
//
// A pivot has two halves. The first, enter or release, leaves one row of M with no
// customer. Changing the right-hand side of this free row moves y along an edge. The
// second half, tighten or leave, fills the free row or removes it.

import (
	"math/rand/v2"
	"slices"
)

// absent stands for no facility, customer, row or column.
const absent = -1

const (
	// perturbationRange is large, so that two customers rarely draw the same number.
	perturbationRange = 1e9
	// usualSuppliers is the room that each customer gets in one shared allocation.
	usualSuppliers = 8
	// progressInterval is the number of float pivots between calls of Progress. Exact
	// pivots are slow, so each one is reported.
	progressInterval = 64
)

// supplier is a facility with its rank: its index in one customer's list of costs.
type supplier struct{ facility, rank int32 }

// basis is a vertex, without the values of y and v. The float simplex and the exact
// simplex both work on it.
type basis struct {
	Problem
	suppliers [][]supplier // of each customer, by rank; the last is critical
	facility  []int        // in each column
	customer  []int        // in each row
	column    []int        // of each facility, or absent if it is not basic
	row       []int        // of each customer, or absent if it is not tight
	inverse   inverse

	perturbation []uint64 // each customer's fraction of the amount, out of perturbationRange
	random       *rand.Rand
	pivots       int
	progress     func(Progress)
}

func newBasis(p *Problem) *basis {
	b := &basis{
		Problem:   *p,
		suppliers: make([][]supplier, p.n),
		random:    rand.New(rand.NewPCG(1, 2)), // a fixed seed makes runs repeatable
	}
	storage := make([]supplier, usualSuppliers*p.n)
	for j := range b.suppliers {
		b.suppliers[j] = storage[j*usualSuppliers:][:0:usualSuppliers]
	}
	b.reset()
	b.drawPerturbation()
	return b
}

func (b *basis) drawPerturbation() {
	b.perturbation = make([]uint64, b.n)
	for j := range b.perturbation {
		b.perturbation[j] = b.random.Uint64N(perturbationRange)
	}
}

// reset goes to the vertex y = 0, where the artificial facility supplies everyone.
func (b *basis) reset() {
	b.facility = nil
	b.customer = nil
	b.inverse = inverse{}
	b.column = slices.Repeat([]int{absent}, b.m+1)
	b.row = slices.Repeat([]int{absent}, b.n)
	for j, list := range b.Lists {
		last := len(list.Facility) - 1
		b.suppliers[j] = append(b.suppliers[j][:0], supplier{list.Facility[last], int32(last)})
	}
}

func (b *basis) countPivot(exact bool) {
	b.pivots++
	if b.progress != nil && (exact || b.pivots%progressInterval == 0) {
		b.progress(Progress{Pivots: b.pivots, Basis: len(b.facility), Exact: exact})
	}
}

func (b *basis) isTight(j int) bool { return b.row[j] != absent }

func (b *basis) isArtificial(s supplier) bool { return int(s.facility) == b.m }

func (b *basis) critical(j int) supplier { return b.suppliers[j][len(b.suppliers[j])-1] }

func (b *basis) saturated(j int) []supplier { return b.suppliers[j][:len(b.suppliers[j])-1] }

// lastSaturated returns the most costly of customer j's saturated facilities.
func (b *basis) lastSaturated(j int) supplier { return b.suppliers[j][len(b.suppliers[j])-2] }

// appendSupplier makes the first basic facility after a rank j's critical facility.
func (b *basis) appendSupplier(j int, after int32) {
	list := b.Lists[j].Facility
	rank := after + 1
	for b.column[list[rank]] == absent && int(rank) < len(list)-1 {
		rank++
	}
	b.suppliers[j] = append(b.suppliers[j], supplier{list[rank], rank})
}

// advanceCritical saturates j's critical facility, and makes the next one critical.
func (b *basis) advanceCritical(j int) { b.appendSupplier(j, b.critical(j).rank) }

// retreatCritical drops j's critical facility, and makes the one before it critical.
func (b *basis) retreatCritical(j int) { b.suppliers[j] = b.saturated(j) }

// restartSuppliers makes j's cheapest basic facility critical, with none saturated.
func (b *basis) restartSuppliers(j int) {
	b.suppliers[j] = b.suppliers[j][:0]
	b.appendSupplier(j, -1)
}

// saturatedColumns returns the columns in which customer j's row of M has a 1.
func (b *basis) saturatedColumns(j int) []int {
	var columns []int
	for _, s := range b.saturated(j) {
		columns = append(columns, b.column[s.facility])
	}
	return columns
}

// matrix returns M, as the columns in which each row has a 1.
func (b *basis) matrix() [][]int {
	rows := make([][]int, len(b.customer))
	for r, j := range b.customer {
		rows[r] = b.saturatedColumns(j)
	}
	return rows
}
