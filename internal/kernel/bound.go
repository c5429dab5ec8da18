package kernel

import (
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/model"
)

// Why any vector v gives a lower bound.
//
// Give each customer j a price v_j, and give each facility i the slack
//
//	s_i = f_i − Σ_j (v_j − c_ij)⁺.
//
// In a solution each customer's shares sum to 1, and 0 ≤ x_ij ≤ y_i. So its cost is
//
//	Σ f_i y_i + Σ c_ij x_ij  =  Σ v_j + Σ f_i y_i − Σ (v_j − c_ij) x_ij
//	                         ≥  Σ v_j + Σ s_i y_i.
//
// The bound is the least that the last line can be. Nothing is asked of v. A forbidden
// pair has x_ij = 0, so it is left out of every sum.

// state is what a part of the problem says of one y_i.
type state int8

const (
	free   state = iota // 0 ≤ y_i ≤ 1
	open                // y_i = 1
	closed              // y_i = 0
)

// least returns the least value of slack·y_i. Every bound is Σ v_j plus this term
// for each facility.
func (s state) least(slack exact.Num) exact.Num {
	if s == open || s == free && slack.Sign() < 0 {
		return slack
	}
	return exact.Num{}
}

// leafBound returns the bound of v on the solutions that agree with states.
func leafBound(v, slack []exact.Num, states []state) exact.Num {
	var bound exact.Sum
	for i, s := range states {
		bound.Add(s.least(slack[i]))
	}
	return bound.Value().Add(exact.Total(v))
}

// Slacks returns s_i for each facility. To save time it leaves 0 where skip(i) is
// true. v must have an entry for each customer.
func Slacks(in *model.Instance, v []exact.Num, skip func(i int) bool) []exact.Num {
	sieve := in.Costs.Sieve(v)
	scratch := make([]int, len(v))
	slack := make([]exact.Num, len(in.Fixed))
	for i, f := range in.Fixed {
		if !skip(i) {
			slack[i] = f.Sub(sieve.Excess(i, scratch))
		}
	}
	return slack
}

// SafeBound returns L(v), the bound with every facility free, from v and its slacks.
func SafeBound(v, slack []exact.Num) exact.Num {
	return leafBound(v, slack, make([]state, len(slack)))
}

// Bound is the evidence that no integer solution costs less than some value.
type Bound struct {
	value exact.Num
	// branched says that the evidence splits on y_i ∈ {0, 1}. Without that, it holds
	// for the strong relaxation too.
	branched bool
}

// Value returns the bound, not rounded up.
func (b *Bound) Value() exact.Num { return b.value }

// DualBound returns the bound of v, or nil if v does not fit the instance.
func DualBound(in *model.Instance, v []exact.Num) *Bound {
	tree := NewTree(in)
	tree.Add(model.Node{V: exact.Align(v)})
	return tree.Bound()
}

// LowerBound returns the best that some bounds prove for the problem, or nil if they
// prove nothing. A nil bound is skipped.
func LowerBound(in *model.Instance, problem Problem, bounds ...*Bound) *exact.Num {
	var best *exact.Num
	for _, b := range bounds {
		if b == nil || b.branched && problem == Relaxed {
			continue
		}
		if best == nil || best.Less(b.value) {
			best = new(b.value)
		}
	}
	if best == nil || problem == Relaxed {
		return best
	}
	return new(RoundUp(*best, Granularity(in)))
}

// Granularity returns δ, the greatest rational that divides every f_i and finite c_ij. It
// is 0 if they are all 0.
func Granularity(in *model.Instance) exact.Num {
	delta := in.Costs.GCD()
	for _, f := range in.Fixed {
		delta = exact.GCD(delta, f)
	}
	return delta
}

// RoundUp raises a bound on the integer problem to the next multiple of δ. That is
// sound because some optimum serves each customer wholly from one facility. So the
// optimum is a sum of f_i and c_ij, and a multiple of δ.
func RoundUp(bound, delta exact.Num) exact.Num {
	if delta.Sign() == 0 {
		return exact.Num{} // every solution costs 0
	}
	return bound.Quo(delta).Ceil().Mul(delta)
}
