package lp

import (
	"context"
	"slices"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/internal/ranking"
	"github.com/dualgap/dualgap/model"
)

// Step is the state of Erlenkotter's method after a sweep of the ascent, or after
// one adjustment.
type Step struct {
	// Customer is the one whose v was lowered, or −1 for a sweep.
	Customer int
	// V is a feasible dual, Slack its s_i and Objective its sum.
	V, Slack  []exact.Num
	Objective exact.Num
	// Open lists the facilities that V induces. It is nil until the ascent ends.
	Open []int
}

// Ascent runs Erlenkotter's dual ascent, and returns its last step. If visit is not
// nil, it is given each step.
//
// Each v_j starts at its least cost. A sweep raises each in turn to its next larger
// cost, or by less if a slack would go negative, and sweeps go on until none moves.
func Ascent(ctx context.Context, in *model.Instance, visit func(Step)) (Step, error) {
	a, err := startAscent(ctx, in, visit)
	if err != nil {
		return Step{}, err
	}
	return a.step(absent), nil
}

// Adjust runs the ascent and then Erlenkotter's dual adjustment, until a pass over
// the customers gains nothing, or for 20 passes. It returns the last step, and gives
// each to visit if that is not nil.
//
// An adjustment takes a customer that pays into two or more open facilities, and
// lowers its v to its next smaller cost. It then ascends on the customers that reach
// only the closest or the second closest of those, then on it too, and then on all.
func Adjust(ctx context.Context, in *model.Instance, visit func(Step)) (Step, error) {
	a, err := startAscent(ctx, in, visit)
	if err != nil {
		return Step{}, err
	}
	last := absent
	for range maxPasses {
		before := exact.Total(a.v)
		for j := range a.v {
			for was, tries := a.v[j], 0; tries < maxRepeats && a.adjust(j); was, tries = a.v[j], tries+1 {
				if err := ctx.Err(); err != nil {
					return Step{}, err
				}
				if last = j; visit != nil {
					visit(a.step(j))
				}
				if a.v[j].Equal(was) {
					break
				}
			}
		}
		if !before.Less(exact.Total(a.v)) {
			break
		}
	}
	return a.step(last), nil
}

// An adjustment may gain only the last digit of the costs, again and again, so the
// passes, and the repeats on one customer, are limited.
const maxPasses, maxRepeats = 20, 100

type ascent struct {
	*ranking.Ranking
	v, slack []exact.Num
	reach    []int // how many of each list cost at most v_j
	blocker  []int // a place in each list whose slack was last seen to be 0
	everyone []int
	open     []bool // nil while the ascent runs
	only     []int  // the one paid-up facility that each customer reaches, or absent
}

func startAscent(ctx context.Context, in *model.Instance, visit func(Step)) (*ascent, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	ranks, err := ranking.New(ctx, in, ranking.Useful)
	if err != nil {
		return nil, err
	}
	_, n := in.Size()
	a := &ascent{Ranking: ranks, v: make([]exact.Num, n), slack: slices.Clone(in.Fixed), reach: make([]int, n), blocker: make([]int, n), only: make([]int, n)}
	for j := range n {
		a.everyone, a.v[j] = append(a.everyone, j), a.Cost(j, 0)
		a.extend(j)
	}
	for a.sweep(a.everyone) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if visit != nil {
			visit(a.step(absent))
		}
	}
	if a.induce(); visit != nil {
		visit(a.step(absent))
	}
	return a, nil
}

func (a *ascent) step(customer int) Step {
	s := Step{Customer: customer, V: slices.Clone(a.v), Slack: slices.Clone(a.slack), Objective: exact.Total(a.v)}
	for i, open := range a.open {
		if open {
			s.Open = append(s.Open, i)
		}
	}
	return s
}

func (a *ascent) reached(j int) []int32 { return a.Lists[j].Facility[:a.reach[j]] }

// extend brings reach up to v_j. No feasible v_j gets to the stand-in.
func (a *ascent) extend(j int) {
	for !a.v[j].Less(a.Cost(j, a.reach[j])) {
		a.reach[j]++
	}
}

// shift moves v_j by an amount that passes none of its costs.
func (a *ascent) shift(j int, amount exact.Num) {
	for _, i := range a.reached(j) {
		a.slack[i] = a.slack[i].Sub(amount)
	}
	a.v[j] = a.v[j].Add(amount)
	a.extend(j)
}

// sweep raises each of the customers once, and reports whether any moved.
func (a *ascent) sweep(customers []int) (moved bool) {
	for _, j := range customers {
		reached := a.reached(j)
		if at := a.blocker[j]; at < len(reached) && a.slack[reached[at]].Sign() == 0 {
			continue
		}
		rise := a.Cost(j, a.reach[j]).Sub(a.v[j])
		for at, i := range reached {
			if !rise.Less(a.slack[i]) {
				rise, a.blocker[j] = a.slack[i], at
			}
		}
		if rise.Sign() > 0 {
			a.shift(j, rise)
			moved = true
		}
	}
	return moved
}

// induce opens each paid-up facility that is some customer's only one, and then the
// closest paid-up one for any customer that reaches no open one.
func (a *ascent) induce() {
	a.open = make([]bool, len(a.slack))
	paidUp := func(i int32) bool { return a.slack[i].Sign() == 0 }
	for j := range a.v {
		reached := a.reached(j)
		first := slices.IndexFunc(reached, paidUp)
		if a.only[j] = absent; !slices.ContainsFunc(reached[first+1:], paidUp) {
			a.only[j], a.open[reached[first]] = int(reached[first]), true
		}
	}
	for j := range a.v {
		if reached := a.reached(j); !slices.ContainsFunc(reached, func(i int32) bool { return a.open[i] }) {
			a.open[reached[slices.IndexFunc(reached, paidUp)]] = true
		}
	}
}

// adjust tries one adjustment on customer j, and reports whether it applied.
func (a *ascent) adjust(j int) bool {
	var paid []int // the open facilities that j pays into, closest first
	below := 0     // how many of its costs are less than v_j
	for place, i := range a.reached(j) {
		if a.Cost(j, place).Less(a.v[j]) {
			if below++; a.open[i] {
				paid = append(paid, int(i))
			}
		}
	}
	if len(paid) < 2 {
		return false
	}
	var freed []int
	for other, i := range a.only {
		if i == paid[0] || i == paid[1] {
			freed = append(freed, other)
		}
	}
	if freed == nil {
		return false
	}
	a.reach[j] = below
	a.shift(j, a.Cost(j, below-1).Sub(a.v[j]))
	for _, customers := range [][]int{freed, append(slices.Clone(freed), j), a.everyone} {
		for moved := true; moved; {
			moved = a.sweep(customers)
		}
	}
	a.induce()
	return true
}
