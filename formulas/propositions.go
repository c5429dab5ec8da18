package formulas

import (
	"slices"

	"github.com/dualgap/dualgap/exact"
)

// Result is one result of the paper, evaluated on a case.
type Result struct {
	// Hypotheses lists the conditions that the result depends on.
	Hypotheses []Condition
	// Unmet lists the hypotheses that fail. The other fields are filled in
	// regardless, but the paper vouches for them only if this is empty.
	Unmet []Condition
	// Terms has a term for each facility that the formula ranges over.
	Terms []Term
	// Value is the sum of the terms.
	Value exact.Num
	// Holds is the answer of a result that is a test: Propositions 4, 5, 6 and
	// 9, and Theorem 1. It is false for the gap formulas.
	Holds bool
	// Fails lists the conditions of Theorem 1 that the dual breaks.
	Fails []Condition
}

// Term is one facility's part of a [Result].
type Term struct {
	Facility int
	Value    exact.Num
}

// Applies reports whether all of the result's hypotheses hold.
func (r Result) Applies() bool { return len(r.Unmet) == 0 }

func (r *Result) add(i int, value exact.Num) {
	r.Terms = append(r.Terms, Term{i, value})
	r.Value = r.Value.Add(value)
}

// overOpen sums term(i) over I⁺.
func (p *Pair) overOpen(term func(i int) exact.Num, hypotheses ...Condition) Result {
	r := Result{Hypotheses: hypotheses, Unmet: p.Unmet(hypotheses...)}
	for _, i := range p.Solution.Open {
		r.add(i, term(i))
	}
	return r
}

// overCustomers sums term(j) over all customers, with a Term for each J_i.
func (p *Pair) overCustomers(term func(j int) exact.Num, hypotheses ...Condition) Result {
	return p.overOpen(func(i int) exact.Num { return p.Solution.sumServed(i, term) }, hypotheses...)
}

func (p *Pair) underPlusOver(i int) exact.Num { return p.Under[i].Add(p.Over[i]) }

// Prop1 is Proposition 1, (28). For any v, feasible or not, the gap is the sum
// over I⁺ of
//
//	gap_i = f_i − Σ_{J_i} (v_j − c1_j)⁺ + under_i.
func Prop1(p *Pair) Result {
	s := p.Solution
	return p.overOpen(func(i int) exact.Num {
		return s.in.Fixed[i].Sub(s.sumServed(i, p.surplus)).Add(p.Under[i])
	})
}

// Prop2 is Proposition 2. If v is feasible then gap_i ≥ under_i + over_i for
// each open i, so Value is a lower bound on the gap.
func Prop2(p *Pair) Result { return p.overOpen(p.underPlusOver, DualFeasible) }

// Prop3 is Proposition 3. If v is feasible and (31) holds, the gap is
// Σ_{I⁺} (under_i + over_i).
func Prop3(p *Pair) Result { return p.overOpen(p.underPlusOver, DualFeasible, Slackness31) }

// Prop4 is Proposition 4: (32) holds if and only if v ≥ c1. Value is
// Σ_j (c1_j − v_j)⁺, and Holds says whether v ≥ c1.
func Prop4(p *Pair) Result {
	r := p.overCustomers(p.shortfall)
	r.Holds = r.Value.Sign() == 0
	return r
}

// Prop5 is Proposition 5: (30) holds if and only if v ≤ c2. Value is
// Σ_j (v_j − c2_j)⁺, and Holds says whether v ≤ c2.
func Prop5(p *Pair) Result {
	r := p.overCustomers(p.overshoot)
	r.Holds = r.Value.Sign() == 0
	return r
}

// Prop6 is Proposition 6. If v is feasible and v ≤ c2, which is (30), then
// Σ_{J_i} (v_j − c1_j)⁺ ≤ f_i for each open i, with equality under (31). The
// terms are the left-hand sides, and Holds says whether the statement is true.
func Prop6(p *Pair) Result {
	r := p.overCustomers(p.surplus, DualFeasible, Slackness30)
	r.Holds = !slices.ContainsFunc(r.Terms, func(t Term) bool {
		order := t.Value.Cmp(p.Solution.in.Fixed[t.Facility])
		return order > 0 || order < 0 && !p.broken[Slackness31]
	})
	return r
}

// Prop7 is Proposition 7, Erlenkotter's gap. If v is feasible and (31) and (32)
// hold, the gap is Σ_{I⁺} over_i.
func Prop7(p *Pair) Result {
	return p.overOpen(func(i int) exact.Num { return p.Over[i] }, DualFeasible, Slackness31, Slackness32)
}

// Prop8 is Proposition 8. If v is feasible and (30) and (31) hold, the gap is
// Σ_j (c1_j − v_j)⁺.
func Prop8(p *Pair) Result {
	return p.overCustomers(p.shortfall, DualFeasible, Slackness30, Slackness31)
}

// Prop9 is Proposition 9. A local optimum, (34)–(36), that also meets (37) is
// optimal for the strong relaxation. The terms are α_i⁺ for the closed
// facilities, except where α_i = +∞. Holds says whether optimality follows.
func Prop9(s *Solution) Result {
	r := Result{Hypotheses: []Condition{NoAdd, NoDrop, NoSwap, Unattractive}}
	saves := func(c Condition, best *Move) {
		if best != nil && best.Saving.Sign() > 0 {
			r.Unmet = append(r.Unmet, c)
		}
	}
	saves(NoAdd, BestAdd(s))
	saves(NoDrop, BestDrop(s))
	saves(NoSwap, BestSwap(s))
	anyInfinite := false
	alpha := Attractiveness(s)
	for i, isOpen := range s.isOpen {
		switch {
		case isOpen:
		case InfinitelyAttractive(s, i):
			anyInfinite = true
		case alpha != nil:
			r.add(i, alpha[i].Pos())
		}
	}
	if r.Value.Sign() > 0 || anyInfinite {
		r.Unmet = append(r.Unmet, Unattractive)
	}
	r.Holds = r.Applies()
	return r
}

// Prop9Witness returns the v that proves Proposition 9. On J_i,
//
//	v_j = c1_j + λ_i (c2_j − c1_j),  λ_i = f_i / Σ_{J_i} (c2_j − c1_j),
//
// with λ_i = 0 where that sum is 0. If some of them have c2 = +∞, those alone share
// f_i, equally. Under (35) and (37) the result passes [Theorem1].
func Prop9Witness(s *Solution) []exact.Num {
	v := slices.Clone(s.C1)
	for _, i := range s.Open {
		weight := func(j int) exact.Num { return s.C2[j].Sub(s.C1[j]) }
		if slices.ContainsFunc(s.Served[i], s.isCaptive) {
			weight = func(j int) exact.Num {
				if s.isCaptive(j) {
					return exact.Int(1)
				}
				return exact.Num{}
			}
		}
		total := s.sumServed(i, weight)
		if total.Sign() == 0 {
			continue
		}
		lambda := s.in.Fixed[i].Quo(total)
		for _, j := range s.Served[i] {
			v[j] = v[j].Add(lambda.Mul(weight(j)))
		}
	}
	return v
}

// Theorem1 tests a given v against Theorem 1: z_P equals the strong relaxation's
// value if and only if some v meets (39), (40) and (41). The terms are the
// left-hand sides of (40), Σ_{J_i} (v_j − c1_j). Holds says whether this v meets
// all three, and Fails which it does not.
func Theorem1(p *Pair) Result {
	s, d := p.Solution, p.Dual
	r := p.overCustomers(func(j int) exact.Num { return d.V[j].Sub(s.C1[j]) })
	if !Prop4(p).Holds || !Prop5(p).Holds {
		r.Fails = append(r.Fails, Between)
	}
	if slices.ContainsFunc(r.Terms, func(t Term) bool { return !t.Value.Equal(s.in.Fixed[t.Facility]) }) {
		r.Fails = append(r.Fails, OpenPaid)
	}
	for i, slack := range d.Slack {
		if !s.isOpen[i] && slack.Sign() < 0 {
			r.Fails = append(r.Fails, ClosedSlack)
			break
		}
	}
	r.Holds = len(r.Fails) == 0
	return r
}
