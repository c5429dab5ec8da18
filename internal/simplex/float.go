package simplex

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	// A run stops after floatPivotsBase + floatPivotsPerSize·(m+n) pivots. That is far
	// more than a solve needs, so it only ends cycling that rounding has caused.
	floatPivotsBase    = 200
	floatPivotsPerSize = 20
	// All values are computed afresh after refreshInterval + k pivots, before the
	// errors of the updates add up. A larger basis waits longer, as it costs more.
	refreshInterval = 100
	// refinementRounds allows one solve for y and two corrections.
	refinementRounds = 3
)

// floatSimplex is the primal simplex in floating point. It may stop at any basis,
// because its result is only the starting point for exact arithmetic.
//
// This file has its main loop and its primal values. The dual values are in duals.go.
// A pivot chooses an edge (pricing.go) and follows it (ratiotest.go).
type floatSimplex struct {
	*basis
	demand []float64 // by customer, perturbed
	y      []float64 // by facility
	dy     []float64 // the direction of the edge during a pivot, and otherwise 0

	v            []float64
	dualResidual []float64 // of a basic facility: f_i less the payments to it
	slack        []float64 // s_i, the reduced cost of y_i, at v = pricedV
	pricedV      []float64
	stale        []int // the customers whose v may differ from pricedV

	barred    []bool    // by facility: it may not enter the basis
	weight    []float64 // the squared length of each facility's edge, when last measured
	weighedAt []int     // the pivot count at that time

	// Storage that is used again by each pivot.
	breakpoints       breakpointHeap
	entering          []columnEntry
	rows              []int
	residual, product []float64
}

func newFloatSimplex(b *basis) *floatSimplex {
	s := &floatSimplex{
		basis:        b,
		demand:       make([]float64, b.n),
		y:            make([]float64, b.m+1),
		dy:           make([]float64, b.m+1),
		v:            make([]float64, b.n),
		dualResidual: make([]float64, b.m),
		slack:        make([]float64, b.m),
		pricedV:      make([]float64, b.n),
		barred:       make([]bool, b.m),
		weight:       slices.Repeat([]float64{1}, b.m),
		weighedAt:    slices.Repeat([]int{-1}, b.m),
	}
	s.y[b.m] = math.Inf(1) // the artificial facility has no limit
	return s
}

// optimise raises the demands by up to amount, and pivots until the basis seems optimal.
func (s *floatSimplex) optimise(ctx context.Context, amount float64) error {
	s.perturb(amount)
	if s.pivots == 0 {
		open, _ := s.Ascend()
		s.crash(open)
	}
	return s.run(ctx, func() bool { return false })
}

// perturb raises the demands by up to amount.
func (s *floatSimplex) perturb(amount float64) {
	for j, fraction := range s.perturbation {
		s.demand[j] = 1 + amount*float64(fraction)/perturbationRange
	}
}

// run pivots until the basis seems optimal, or enough reports true.
func (s *floatSimplex) run(ctx context.Context, enough func() bool) error {
	s.refresh(ctx)
	refreshedAt := s.pivots
	limit := s.pivots + floatPivotsBase + floatPivotsPerSize*(s.m+s.n)
	for s.pivots < limit && !enough() {
		if err := ctx.Err(); err != nil {
			return err
		}
		moved := s.pivot()
		if !moved && refreshedAt == s.pivots {
			return nil // even fresh values show no improving edge
		}
		if !moved || s.pivots-refreshedAt > refreshInterval+len(s.facility) {
			s.refresh(ctx)
			refreshedAt = s.pivots
		}
	}
	return ctx.Err()
}

// pivot moves along the steepest edge that it finds, and reports whether there was one.
func (s *floatSimplex) pivot() bool {
	row, rowSlope, steepness := s.steepestRow()
	i, slope := s.steepestFacility(steepness / rowEdgeDiscount)
	if i != absent {
		s.dualResidual[i] = slope
		newRow := s.enter(i, s.entering)
		s.followEdge(newRow, 1, slope)
		return true
	}
	if row == absent {
		return false
	}
	j := s.customer[row]
	s.release(row)
	if s.v[j] > s.criticalCost(j) {
		// The critical facility is cheaper than v_j, so the saturated ones give less.
		s.setVToCritical(j)
		s.followEdge(row, -1, rowSlope)
	} else {
		// The last saturated facility costs more than v_j, so j stops using all of it.
		s.retreat(j)
		s.followEdge(row, 1, rowSlope)
	}
	return true
}

func (s *floatSimplex) cost(j int, at supplier) float64 { return s.Lists[j].Cost[at.rank] }

func (s *floatSimplex) criticalCost(j int) float64 { return s.cost(j, s.critical(j)) }

// refresh makes the basis feasible for the demands, and computes all values afresh.
func (s *floatSimplex) refresh(ctx context.Context) {
	s.restoreFeasibility(ctx)
	s.recomputeDuals()
}

// restoreFeasibility computes y, and removes facilities from the basis until none has
// a negative y. It then corrects the suppliers of the customers that are not tight.
func (s *floatSimplex) restoreFeasibility(ctx context.Context) {
	byMagnitude := func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) }
	for {
		s.recomputeY(ctx)
		column := slices.IndexFunc(s.facility, func(i int) bool { return s.y[i] < -feasibilityTolerance })
		if column < 0 || ctx.Err() != nil {
			break
		}
		// A row must leave too. The largest pivot element is the most stable choice.
		elements := s.inverse.byColumn[column][:len(s.facility)]
		row := slices.Index(elements, slices.MaxFunc(elements, byMagnitude))
		s.release(row)
		s.leave(row, s.facility[column], nil)
	}
	for j, demand := range s.demand {
		if !s.isTight(j) && s.violation(s.y, j, demand) > feasibilityTolerance {
			s.reassign(j)
		}
	}
}

// recomputeY solves for y. If the result is not accurate, it inverts M again. If that
// does not help, it goes back to the vertex y = 0.
func (s *floatSimplex) recomputeY(ctx context.Context) {
	demand := func(j int) float64 { return s.demand[j] }
	accurate := s.solveY(s.y, demand)
	if accurate {
		return
	}
	inverted := s.inverse.recompute(ctx, s.matrix())
	if inverted {
		accurate = s.solveY(s.y, demand)
	}
	if !accurate {
		s.reset()
		clear(s.y[:s.m])
	}
}

// solveY solves M·y = demand by iterative refinement, and reports whether y is accurate.
func (s *floatSimplex) solveY(y []float64, demand func(j int) float64) bool {
	clear(y[:s.m])
	var worst float64
	for range refinementRounds {
		s.residual = s.residual[:0]
		worst = 0
		for _, j := range s.customer {
			unmet := s.unmet(y, j, demand(j))
			s.residual = append(s.residual, unmet)
			worst = max(worst, math.Abs(unmet))
		}
		if worst < residualTarget {
			break
		}
		s.product = weightedSum(s.product, s.inverse.byRow, s.residual)
		for column, change := range s.product {
			y[s.facility[column]] += change
		}
	}
	return worst < residualLimit
}

// reassign finds the suppliers of a customer that is not tight, from y.
func (s *floatSimplex) reassign(j int) {
	s.restartSuppliers(j)
	unmet := s.demand[j]
	for !s.isArtificial(s.critical(j)) {
		unmet -= s.y[s.critical(j).facility]
		if unmet <= 0 {
			return
		}
		s.advanceCritical(j)
	}
}

// unmet returns the part of a demand that j's saturated facilities do not supply.
func (s *floatSimplex) unmet(y []float64, j int, demand float64) float64 {
	for _, at := range s.saturated(j) {
		demand -= y[at.facility]
	}
	return demand
}

// violation returns how far x_ij is outside [0, y_i] at j's critical facility i.
func (s *floatSimplex) violation(y []float64, j int, demand float64) float64 {
	x := s.unmet(y, j, demand)
	return max(-x, x-y[s.critical(j).facility])
}

// feasibleUnperturbed reports whether the basis seems feasible for demands of 1.
func (s *floatSimplex) feasibleUnperturbed() bool {
	y := slices.Clone(s.y)
	s.solveY(y, func(int) float64 { return 1 })
	for j := range s.n {
		if s.violation(y, j, 1) > unperturbedTolerance {
			return false
		}
	}
	return slices.Min(y) > -unperturbedTolerance
}
