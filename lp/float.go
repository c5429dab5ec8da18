package lp

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// floatSimplex pivots in floating point. It may stop anywhere: what it leaves is
// only a starting point for exact arithmetic.
type floatSimplex struct {
	*basis
	demand  []float64
	y, dy   []float64 // by facility; dy is the edge in hand
	v       []float64
	unpaid  []float64 // f_i less what its holders pay: v must move until it is 0
	slack   []float64 // s_i, for the v in priced
	priced  []float64
	stale   []int // customers whose v may differ from priced
	weight  []float64
	weighed []int // when each facility's weight was taken
	events  eventHeap

	claimBuf      []claim
	intBuf        []int
	floatBuf, out []float64
}

func newFloatSimplex(b *basis) *floatSimplex {
	vector := func(size int) []float64 { return make([]float64, size) }
	s := &floatSimplex{
		basis: b, demand: vector(b.n), v: vector(b.n), priced: vector(b.n),
		y: vector(b.m + 1), dy: vector(b.m + 1), unpaid: vector(b.m), slack: vector(b.m),
		weight: slices.Repeat([]float64{1}, b.m), weighed: slices.Repeat([]int{-1}, b.m),
	}
	s.y[b.m] = math.Inf(1)
	return s
}

// optimise pivots with the demands raised by up to amount, until floats see no gain.
func (s *floatSimplex) optimise(ctx context.Context, amount float64) error {
	for j, jitter := range s.jitter {
		s.demand[j] = 1 + amount*float64(jitter)/jitterRange
	}
	if s.pivots == 0 {
		s.crash()
	}
	s.settle()
	// The limit is far above what a solve needs. It ends a run that rounding has
	// sent in circles.
	for limit, fresh := s.pivots+200+20*(s.m+s.n), s.pivots; s.pivots < limit; {
		if err := ctx.Err(); err != nil {
			return err
		}
		moved := s.pivot()
		switch {
		case !moved && fresh == s.pivots:
			return nil
		case !moved || s.pivots-fresh > 100+len(s.facility):
			s.settle()
			fresh = s.pivots
		}
	}
	return nil
}

func (s *floatSimplex) cost(j int, at source) float64 { return s.Lists[j].Cost[at.place] }

// solveY sets y from the rows' demands. It reports whether the inverse was accurate.
func (s *floatSimplex) solveY(y []float64, demand func(j int) float64) bool {
	clear(y[:s.m])
	var worst float64
	for range 3 {
		residual := s.floatBuf[:0]
		worst = 0
		for _, j := range s.customer {
			left := demand(j)
			for _, at := range s.held(j) {
				left -= y[at.facility]
			}
			residual, worst = append(residual, left), max(worst, math.Abs(left))
		}
		if s.floatBuf = residual; worst < 1e-14 {
			break
		}
		s.out = multiply(s.out, s.inverse.byRow, residual)
		for slot, change := range s.out {
			y[s.facility[slot]] += change
		}
	}
	return worst < 1e-12
}

// settle makes the basis a feasible vertex for the present demands, and computes
// every number afresh.
func (s *floatSimplex) settle() {
	demand := func(j int) float64 { return s.demand[j] }
	for {
		if accurate := s.solveY(s.y, demand) || s.inverse.recompute(s.matrix()) && s.solveY(s.y, demand); !accurate {
			s.reset()
			continue
		}
		slot := slices.IndexFunc(s.facility, func(i int) bool { return s.y[i] < -1e-13 })
		if slot < 0 {
			break
		}
		column := s.inverse.bySlot[slot][:len(s.facility)]
		row := slices.Index(column, slices.MaxFunc(column, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) }))
		s.release(row)
		s.leave(row, s.facility[slot], func(int) {})
	}
	copy(s.unpaid, s.Fixed)
	for j := range s.n {
		if s.row[j] == absent {
			if need := s.demand[j]; s.misfit(s.y, j, need) > 1e-13 {
				s.restack(j, func(i int32) bool { need -= s.y[i]; return need > 0 })
			}
			s.v[j] = s.cost(j, s.top(j))
		} else if !(math.Abs(s.v[j]) < 1e200) {
			s.v[j] = 0
		}
		for _, at := range s.held(j) {
			s.unpaid[at.facility] -= s.v[j] - s.cost(j, at)
		}
	}
	s.balance()
	copy(s.slack, s.Fixed)
	for j, list := range s.Lists {
		s.priced[j] = list.Cost[0]
		s.stale = append(s.stale, j)
	}
	s.reprice()
}

// misfit returns how far a customer's stack is from covering a demand as it should.
func (s *floatSimplex) misfit(y []float64, j int, demand float64) float64 {
	for _, at := range s.held(j) {
		demand -= y[at.facility]
	}
	return max(-demand, demand-y[s.top(j).facility])
}

// feasibleUnperturbed reports whether the basis seems feasible for demands of 1.
func (s *floatSimplex) feasibleUnperturbed() bool {
	y := slices.Clone(s.y)
	s.solveY(y, func(int) float64 { return 1 })
	for j := range s.n {
		if s.misfit(y, j, 1) > 1e-11 {
			return false
		}
	}
	return slices.Min(y) > -1e-11
}

// setV changes v_j, and with it what j pays to the facilities that it holds.
func (s *floatSimplex) setV(j int, v float64) {
	for _, at := range s.held(j) {
		s.unpaid[at.facility] -= v - s.v[j]
	}
	s.v[j], s.stale = v, append(s.stale, j)
}

// balance moves the tight customers' v until each basic facility is paid for.
func (s *floatSimplex) balance() {
	unpaid := s.floatBuf[:0]
	for _, i := range s.facility {
		unpaid, s.unpaid[i] = append(unpaid, s.unpaid[i]), 0
	}
	s.floatBuf, s.out = unpaid, multiply(s.out, s.inverse.bySlot, unpaid)
	for r, change := range s.out {
		if j := s.customer[r]; math.Abs(change) > 1e-15*math.Abs(s.v[j]) {
			s.v[j], s.stale = s.v[j]+change, append(s.stale, j)
		}
	}
}

// reprice brings the slacks up to date with v.
func (s *floatSimplex) reprice() {
	slack := s.slack
	for _, j := range s.stale {
		from, to := s.priced[j], s.v[j]
		if from == to {
			continue
		}
		s.priced[j] = to
		low, high, sign := from, to, -1.0
		if to < from {
			low, high, sign = to, from, 1
		}
		list := &s.Lists[j]
		costs := list.Cost[:len(list.Cost)-1]
		facilities := list.Facility[:len(costs)]
		k := 0
		for change := from - to; k < len(costs) && costs[k] < low; k++ {
			slack[facilities[k]] += change
		}
		for ; k < len(costs) && costs[k] < high; k++ {
			slack[facilities[k]] += sign * (high - costs[k])
		}
	}
	s.stale = s.stale[:0]
}
