package simplex

// Warm starts
//
// A vertex is determined by its basic facilities, and by how many of them each tight
// customer saturates. That gives M, then y, and from y the other customers' suppliers.
// So a stored basis is small, and loading it costs one inversion of M.

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// Basis is a stored vertex. It never changes, so it may be shared.
type Basis struct {
	facilities []int32
	rows       []tightCustomer // the shortest first, which keeps M⁻¹ sparse while it is built
	weights    []float32       // for pricing, which is slow to learn them again
}

// tightCustomer is a row of M. It has a 1 at the customer's cheapest basic facilities.
type tightCustomer struct{ customer, saturated int32 }

// Basis returns the present vertex.
func (s *Solver) Basis() *Basis {
	f := s.simplex
	k := len(f.facility)
	b := &Basis{facilities: make([]int32, k), rows: make([]tightCustomer, k), weights: make([]float32, f.m)}
	for r, j := range f.customer {
		b.facilities[r] = int32(f.facility[r])
		b.rows[r] = tightCustomer{int32(j), int32(len(f.saturated(j)))}
	}
	slices.SortStableFunc(b.rows, func(x, y tightCustomer) int { return cmp.Compare(x.saturated, y.saturated) })
	for i, weight := range f.weight {
		b.weights[i] = float32(weight)
	}
	return b
}

// restart goes to y = 0, frees every facility, and forgets all earlier solves.
func (s *Solver) restart() {
	f := s.simplex
	f.reset()
	f.pivots = 0
	copy(f.Fixed, s.problem.Fixed)
	clear(s.isOpen)
	clear(f.barred)
	clear(f.y[:f.m])
	clear(f.v)
	for i := range f.weight {
		f.weight[i] = 1
		f.weighedAt[i] = -1
	}
}

// Crash frees every facility, and goes to the integer solution with the given ones open.
func (s *Solver) Crash(open []bool) {
	s.restart()
	s.simplex.crash(open)
}

// Load frees every facility, and goes to a stored vertex. If b is nil or singular, it
// goes to y = 0. Its only error is that of ctx.
func (s *Solver) Load(ctx context.Context, b *Basis) error {
	s.restart()
	if b == nil {
		return nil
	}
	f := s.simplex
	f.inverse.reserve(len(b.facilities))
	for column, i := range b.facilities {
		f.column[i] = column
		f.facility = append(f.facility, int(i))
		f.customer = append(f.customer, absent)
		f.inverse.grow(nil)
	}
	for j := range f.n {
		f.restartSuppliers(j)
	}
	for _, row := range b.rows {
		regular := f.loadRow(row)
		if !regular || ctx.Err() != nil {
			s.restart()
			return ctx.Err()
		}
	}
	for i, weight := range b.weights {
		f.weight[i] = float64(weight)
	}
	f.refresh()
	return nil
}

// loadRow makes a customer tight, in the free row with the largest pivot element. It
// reports whether there was one.
func (s *floatSimplex) loadRow(tight tightCustomer) bool {
	j := int(tight.customer)
	for range tight.saturated {
		if s.isArtificial(s.critical(j)) {
			return false
		}
		s.advanceCritical(j)
	}
	elements := s.inverse.u[:len(s.customer)]
	sumOf(elements, s.inverse.byColumn, s.saturatedColumns(j))
	row := absent
	largest := pivotTolerance
	for r, element := range elements {
		if math.Abs(element) > largest && s.customer[r] == absent {
			row = r
			largest = math.Abs(element)
		}
	}
	if row == absent {
		return false
	}
	s.tighten(row, j)
	return true
}

// CopyFrom takes the vertex and the forced facilities of another solver of the same
// problem. That is much faster than Load.
func (s *Solver) CopyFrom(other *Solver) {
	to, from := s.simplex, other.simplex
	for j, suppliers := range from.suppliers {
		to.suppliers[j] = append(to.suppliers[j][:0], suppliers...)
	}
	to.facility = append(to.facility[:0], from.facility...)
	to.customer = append(to.customer[:0], from.customer...)
	to.inverse.copyFrom(&from.inverse)
	to.pivots = from.pivots
	copy(to.column, from.column)
	copy(to.row, from.row)
	copy(to.Fixed, from.Fixed)
	copy(to.barred, from.barred)
	copy(to.v, from.v) // a solve starts by computing y and the slacks afresh
	copy(to.weight, from.weight)
	copy(to.weighedAt, from.weighedAt)
	copy(s.isOpen, other.isOpen)
}
