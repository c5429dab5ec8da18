package simplex

// This file has one pivot of the exact simplex. The edges are those of pricing.go, but
// they are compared by slope alone (Dantzig's rule), since an exact length would cost a
// solve. The ratio test is that of ratiotest.go.

import (
	"context"
	"slices"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
)

// pivot releases the tight customer whose v is furthest outside its range. If none is
// outside, a facility enters. It reports whether there was an improving edge.
func (s *exactSimplex) pivot(ctx context.Context, y []exact.Num) (bool, error) {
	v, err := s.solveV(ctx)
	if err != nil {
		return false, err
	}
	row := absent
	var slope exact.Num
	var sign int64 // of the change in the row's right-hand side
	for r, j := range s.customer {
		if lowering := s.criticalCost(j).Sub(v[j]); lowering.Less(slope) {
			row = r
			slope = lowering
			sign = -1
		} else if raising := v[j].Sub(s.cost(j, s.lastSaturated(j))); raising.Less(slope) {
			row = r
			slope = raising
			sign = 1
		}
	}
	if row == absent {
		return s.enterFacility(ctx, y, v)
	}
	change := make([]exact.Num, len(s.customer))
	change[row] = exact.Int(sign)
	dy, err := s.solveY(ctx, change)
	if err != nil {
		return false, err
	}
	if sign > 0 {
		s.retreatCritical(s.customer[row])
	}
	s.release(row)
	s.followEdge(row, y, dy, slope)
	return true, nil
}

// enterFacility pivots on the facility with the most negative reduced cost, and reports
// whether there was one.
func (s *exactSimplex) enterFacility(ctx context.Context, y, v []exact.Num) (bool, error) {
	slack, err := formulas.Slacks(s.Instance, v, nil)
	if err != nil {
		return false, err
	}
	// The slack counts all customers, but the reduced cost counts only those that list
	// the facility. So the slack is a lower bound, and serves as a filter. Nothing is
	// missed: a v_j that pays towards an unlisted facility overpays a listed one.
	belowV := func(j int, rank int32) bool { return s.Cost(j, int(rank)).Less(v[j]) }
	best := absent
	var bestEntries []columnEntry
	var slope exact.Num
	for i := range slack {
		if !slack[i].Less(slope) || s.column[i] != absent {
			continue
		}
		entries := s.enteringColumn(i, belowV, nil)
		reducedCost := s.Instance.Fixed[i]
		for _, e := range entries {
			payment := v[e.customer].Sub(s.Cost(e.customer, int(e.rank))).Pos()
			reducedCost = reducedCost.Sub(payment)
		}
		if reducedCost.Less(slope) {
			best = i
			bestEntries = entries
			slope = reducedCost
		}
	}
	if best == absent {
		return false, nil
	}
	// As the new y rises by 1, the other facilities of each of its rows give 1 less.
	change := make([]exact.Num, len(s.customer))
	for _, r := range s.saturatingRows(bestEntries, nil) {
		change[r] = exact.Int(-1)
	}
	dy, err := s.solveY(ctx, change)
	if err != nil {
		return false, err
	}
	dy[best] = exact.Int(1)
	row := s.enter(best, bestEntries)
	s.followEdge(row, y, dy, slope)
	return true, nil
}

// exactBreakpoint is a [breakpoint] in exact numbers.
type exactBreakpoint struct {
	step, rate exact.Num
	customer   int
	forwards   bool
}

// followEdge completes a pivot by the long-step ratio test.
func (s *exactSimplex) followEdge(row int, y, dy []exact.Num, slope exact.Num) {
	limit, leaving := s.firstToReachZero(y, dy)
	var points []exactBreakpoint // sorted, with the least step last
	descending := func(a, b exactBreakpoint) int { return b.step.Cmp(a.step) }
	addNext := func(j int) {
		point, found := s.nextBreakpoint(y, dy, j)
		if found && (leaving == absent || point.step.Less(limit)) {
			at, _ := slices.BinarySearchFunc(points, point, descending)
			points = slices.Insert(points, at, point)
		}
	}
	for j := range s.n {
		if !s.isTight(j) {
			addNext(j)
		}
	}
	for len(points) > 0 {
		point := points[len(points)-1]
		points = points[:len(points)-1]
		j := point.customer
		if point.forwards {
			s.advanceCritical(j)
		}
		difference := s.criticalCost(j).Sub(s.cost(j, s.lastSaturated(j)))
		slope = slope.Add(point.rate.Mul(difference))
		if slope.Sign() >= 0 {
			s.tighten(row, j)
			return
		}
		if !point.forwards {
			s.retreatCritical(j)
		}
		addNext(j)
	}
	// No f_i is negative, so the cost cannot fall for ever: some y has reached 0.
	s.leave(row, leaving, nil)
}

// firstToReachZero returns the step at which a y first reaches 0, and that facility.
// The facility is absent if no y falls.
func (s *exactSimplex) firstToReachZero(y, dy []exact.Num) (limit exact.Num, leaving int) {
	leaving = absent
	for _, i := range s.facility {
		if dy[i].Sign() >= 0 {
			continue
		}
		step := y[i].Quo(dy[i].Neg())
		if leaving == absent || step.Less(limit) {
			limit = step
			leaving = i
		}
	}
	return limit, leaving
}

// nextBreakpoint returns where customer j next changes its critical facility, if it does.
func (s *exactSimplex) nextBreakpoint(y, dy []exact.Num, j int) (point exactBreakpoint, found bool) {
	critical := s.critical(j)
	rate := s.sumSaturated(dy, j)
	drain := rate.Add(dy[critical.facility]).Neg()
	if rate.Sign() <= 0 && drain.Sign() <= 0 {
		return point, false
	}
	unmet := s.demand[j].Sub(s.sumSaturated(y, j))
	if rate.Sign() > 0 {
		point = exactBreakpoint{step: unmet.Quo(rate), rate: rate, customer: j}
		found = true
	}
	if drain.Sign() > 0 && !s.isArtificial(critical) {
		step := y[critical.facility].Sub(unmet).Quo(drain)
		if !found || step.Less(point.step) {
			return exactBreakpoint{step: step, rate: drain, customer: j, forwards: true}, true
		}
	}
	return point, found
}
