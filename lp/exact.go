package lp

import (
	"context"
	"slices"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
	"github.com/dualgap/dualgap/model"
)

// exactSimplex takes the steps that floatSimplex does, in exact arithmetic. It keeps
// no numbers from one pivot to the next, and uses the inverse only as a guide.
type exactSimplex struct {
	*basis
	demand []exact.Num
}

func (s *exactSimplex) cost(j int, at source) exact.Num { return s.Cost(j, int(at.place)) }

// solveY returns the y, with a 0 for the stand-in, at which each row sums to total(row).
func (s *exactSimplex) solveY(ctx context.Context, total func(row int) exact.Num) ([]exact.Num, error) {
	right := make([]exact.Num, len(s.customer))
	for r := range right {
		right[r] = total(r)
	}
	values, err := s.system(false).solve(ctx, right)
	y := make([]exact.Num, s.m+1)
	for slot, value := range values {
		y[s.facility[slot]] = value
	}
	return y, err
}

// solveV returns the v at which the holders of each basic facility pay for it.
func (s *exactSimplex) solveV(ctx context.Context) ([]exact.Num, error) {
	v, right := make([]exact.Num, s.n), make([]exact.Num, len(s.facility))
	for slot, i := range s.facility {
		right[slot] = s.Instance.Fixed[i]
	}
	for j := range v {
		if s.row[j] == absent {
			v[j] = s.cost(j, s.top(j))
		}
		for _, at := range s.held(j) {
			slot := s.slot[at.facility]
			right[slot] = right[slot].Add(s.cost(j, at).Sub(v[j]))
		}
	}
	values, err := s.system(true).solve(ctx, right)
	for r, value := range values {
		v[s.customer[r]] = value
	}
	return v, err
}

// solution returns the basis's solution for demands of 1, feasible or not.
func (s *exactSimplex) solution(ctx context.Context) (*Solution, error) {
	y, err := s.solveY(ctx, func(int) exact.Num { return exact.Int(1) })
	if err != nil {
		return nil, err
	}
	v, err := s.solveV(ctx)
	if err != nil {
		return nil, err
	}
	out := &Solution{Objective: exact.Total(v), Y: y[:s.m:s.m], X: make([]model.Flow, 0, 2*s.n), V: v}
	for j, stack := range s.stacks {
		var taken exact.Sum
		for k, at := range stack {
			share := y[at.facility]
			if k == len(stack)-1 {
				share = exact.Int(1).Sub(taken.Value())
			}
			if taken.Add(share); share.Sign() != 0 && !s.isStandIn(at) {
				out.X = append(out.X, model.Flow{Facility: int(at.facility), Customer: j, Share: share})
			}
		}
	}
	return out, nil
}

// optimise pivots with the demands raised by up to amount. If chance lets two things
// happen at once it might circle, so after many pivots it stops and draws again.
func (s *exactSimplex) optimise(ctx context.Context, amount exact.Num) error {
	s.demand = make([]exact.Num, s.n)
	for j, jitter := range s.jitter {
		s.demand[j] = exact.Int(1).Add(amount.Mul(exact.Decimal(jitter, 0).Quo(exact.Int(jitterRange))))
	}
	for range 1000 + 100*(s.m+s.n) {
		y, err := s.settle(ctx)
		if err != nil {
			return err
		}
		if moved, err := s.pivot(ctx, y); !moved || err != nil {
			return err
		}
		s.countPivot(true)
	}
	s.shuffle()
	return nil
}

// settle makes the basis a feasible vertex, and returns its y.
func (s *exactSimplex) settle(ctx context.Context) ([]exact.Num, error) {
	for {
		y, err := s.solveY(ctx, func(r int) exact.Num { return s.demand[s.customer[r]] })
		if err != nil {
			return nil, err
		}
		slot := slices.IndexFunc(s.facility, func(i int) bool { return y[i].Sign() < 0 })
		if slot < 0 {
			for j, need := range s.demand {
				if s.row[j] == absent && !s.fits(y, j) {
					s.restack(j, func(i int32) bool { need = need.Sub(y[i]); return need.Sign() > 0 })
				}
			}
			return y, nil
		}
		// The facility can leave with any row on which its y depends.
		unit := make([]exact.Num, len(s.facility))
		unit[slot] = exact.Int(1)
		depends, err := s.system(true).solve(ctx, unit)
		if err != nil {
			return nil, err
		}
		largest := slices.MaxFunc(depends, func(a, b exact.Num) int { return a.Abs().Cmp(b.Abs()) })
		row := slices.IndexFunc(depends, largest.Equal)
		s.release(row)
		s.leave(row, s.facility[slot], func(int) {})
	}
}

func (s *exactSimplex) sumHeld(y []exact.Num, j int) exact.Num {
	var sum exact.Sum
	for _, at := range s.held(j) {
		sum.Add(y[at.facility])
	}
	return sum.Value()
}

func (s *exactSimplex) fits(y []exact.Num, j int) bool {
	need := s.demand[j].Sub(s.sumHeld(y, j))
	return need.Sign() >= 0 && (s.isStandIn(s.top(j)) || !y[s.top(j).facility].Less(need))
}

// pivot frees the customer whose v is furthest out of its range or, if none is,
// brings in the facility with the least slack. It reports whether it moved.
func (s *exactSimplex) pivot(ctx context.Context, y []exact.Num) (bool, error) {
	v, err := s.solveV(ctx)
	if err != nil {
		return false, err
	}
	row, slope, down := absent, exact.Num{}, false
	for r, j := range s.customer {
		held := s.held(j)
		if above := s.cost(j, s.top(j)).Sub(v[j]); above.Less(slope) {
			row, slope, down = r, above, false
		} else if below := v[j].Sub(s.cost(j, held[len(held)-1])); below.Less(slope) {
			row, slope, down = r, below, true
		}
	}
	if row == absent {
		return s.bringIn(ctx, y, v)
	}
	dy, err := s.solveY(ctx, func(r int) exact.Num {
		switch {
		case r != row:
			return exact.Num{}
		case down:
			return exact.Int(1)
		}
		return exact.Int(-1)
	})
	if err != nil {
		return false, err
	}
	if down {
		s.pop(s.customer[row])
	}
	s.release(row)
	s.move(row, y, dy, slope)
	return true, nil
}

func (s *exactSimplex) bringIn(ctx context.Context, y, v []exact.Num) (bool, error) {
	slack, err := formulas.Slacks(s.Instance, v, nil)
	if err != nil {
		return false, err
	}
	// A v_j above its list's costs may overpay a facility that the list leaves out,
	// but then it overpays one in the list too.
	best, bestClaims, slope := absent, []claim(nil), exact.Num{}
	for i := range slack {
		if !slack[i].Less(slope) || s.slot[i] != absent {
			continue
		}
		claims := s.claims(i, func(j int, place int32) bool { return s.Cost(j, int(place)).Less(v[j]) }, nil)
		gain := s.Instance.Fixed[i]
		for _, c := range claims {
			gain = gain.Sub(v[c.customer].Sub(s.Cost(c.customer, int(c.place))).Pos())
		}
		if gain.Less(slope) {
			best, bestClaims, slope = i, claims, gain
		}
	}
	if best == absent {
		return false, nil
	}
	rows := s.holdingRows(bestClaims, nil)
	dy, err := s.solveY(ctx, func(r int) exact.Num {
		if slices.Contains(rows, r) {
			return exact.Int(-1)
		}
		return exact.Num{}
	})
	if err != nil {
		return false, err
	}
	dy[best] = exact.Int(1)
	s.move(s.enter(best, bestClaims), y, dy, slope)
	return true, nil
}

type exactEvent struct {
	step, rate exact.Num
	customer   int
	up         bool
}

// move is floatSimplex.move, exactly.
func (s *exactSimplex) move(row int, y, dy []exact.Num, slope exact.Num) {
	var limit exact.Num
	leaving := absent
	for _, i := range s.facility {
		if dy[i].Sign() < 0 {
			if step := y[i].Quo(dy[i].Neg()); leaving == absent || step.Less(limit) {
				limit, leaving = step, i
			}
		}
	}
	var events []exactEvent // the earliest last
	schedule := func(j int) {
		if e, ok := s.nextEvent(y, dy, j); ok && (leaving == absent || e.step.Less(limit)) {
			at, _ := slices.BinarySearchFunc(events, e, func(a, b exactEvent) int { return b.step.Cmp(a.step) })
			events = slices.Insert(events, at, e)
		}
	}
	for j, r := range s.row {
		if r == absent {
			schedule(j)
		}
	}
	for len(events) > 0 {
		e := events[len(events)-1]
		events = events[:len(events)-1]
		j := e.customer
		if e.up {
			s.push(j, s.top(j).place)
		}
		held := s.held(j)
		if slope = slope.Add(e.rate.Mul(s.cost(j, s.top(j)).Sub(s.cost(j, held[len(held)-1])))); slope.Sign() >= 0 {
			s.tighten(row, j)
			return
		}
		if !e.up {
			s.pop(j)
		}
		schedule(j)
	}
	// No f_i is negative, so the cost cannot fall for ever: some y has reached 0.
	s.leave(row, leaving, func(int) {})
}

func (s *exactSimplex) nextEvent(y, dy []exact.Num, j int) (e exactEvent, ok bool) {
	top := s.top(j)
	rate := s.sumHeld(dy, j)
	drain := rate.Add(dy[top.facility]).Neg()
	if rate.Sign() <= 0 && drain.Sign() <= 0 {
		return e, false
	}
	need := s.demand[j].Sub(s.sumHeld(y, j))
	if rate.Sign() > 0 {
		e, ok = exactEvent{step: need.Quo(rate), rate: rate, customer: j}, true
	}
	if drain.Sign() > 0 && !s.isStandIn(top) {
		if step := y[top.facility].Sub(need).Quo(drain); !ok || step.Less(e.step) {
			e, ok = exactEvent{step: step, rate: drain, customer: j, up: true}, true
		}
	}
	return e, ok
}
