package formulas

import (
	"slices"

	"github.com/dualgap/dualgap/exact"
)

// Condition is a numbered condition of the paper.
type Condition string

// The conditions that results depend on.
const (
	DualFeasible Condition = "19" // s_i ≥ 0 for each i
	Slackness30  Condition = "30" // w_ij (y_i − x_ij) = 0, which is v ≤ c2
	Slackness31  Condition = "31" // s_i = 0 for each open i
	Slackness32  Condition = "32" // (c_ij − v_j + w_ij) x_ij = 0, which is v ≥ c1
	NoAdd        Condition = "34" // opening a facility saves nothing
	NoDrop       Condition = "35" // closing a facility saves nothing
	NoSwap       Condition = "36" // swapping two facilities saves nothing
	Unattractive Condition = "37" // α_i ≤ 0 for each closed i
	Between      Condition = "39" // c1 ≤ v ≤ c2
	OpenPaid     Condition = "40" // Σ_{J_i} (v_j − c1_j) = f_i for each open i
	ClosedSlack  Condition = "41" // s_i ≥ 0 for each closed i
)

// Pair is a solution and a dual vector of one instance.
type Pair struct {
	Solution *Solution
	Dual     *Dual
	// Under holds under_i = Σ_{j ∈ J_i} (c1_j − v_j)⁺ for open i, and 0 for closed i.
	Under []exact.Num
	// Over holds over_i = Σ_{j ∉ J_i} (v_j − c_ij)⁺ for open i, and 0 for closed i.
	Over []exact.Num

	broken map[Condition]bool
}

// NewPair pairs a solution with a dual vector.
func NewPair(s *Solution, d *Dual) (*Pair, error) {
	if s.in != d.in {
		return nil, errTwoInstances
	}
	m := len(d.Slack)
	p := &Pair{
		Solution: s, Dual: d, Under: make([]exact.Num, m), Over: make([]exact.Num, m),
		broken: map[Condition]bool{DualFeasible: !d.Feasible()},
	}
	var paying []int
	for _, i := range s.Open {
		p.Under[i] = s.sumServed(i, p.shortfall)
		var over exact.Sum
		paying = d.Paying(i, paying)
		for _, j := range paying {
			if s.Assignment[j] != i { // w_ij > 0, y_i = 1 and x_ij = 0
				p.broken[Slackness30] = true
				over.Add(d.V[j])
				over.Sub(s.in.Costs.At(i, j))
			}
		}
		p.Over[i] = over.Value()
		if d.Slack[i].Sign() != 0 {
			p.broken[Slackness31] = true
		}
	}
	for j, i := range s.Assignment {
		if !s.C1[j].Add(d.W(i, j)).Equal(d.V[j]) {
			p.broken[Slackness32] = true
		}
	}
	return p, nil
}

// Gap returns z_P − z_D by subtraction. It is what the formulas are compared
// with, and none of them uses it.
func (p *Pair) Gap() exact.Num { return p.Solution.Objective().Sub(p.Dual.Objective()) }

// Unmet returns those of the given conditions that fail. (19) and (30)–(32) are
// tested from their definitions, with the canonical w. A condition that is none of
// this package's constants cannot be shown to hold, so it is returned too.
func (p *Pair) Unmet(conditions ...Condition) []Condition {
	var unmet []Condition
	for _, c := range conditions {
		if !p.meets(c) {
			unmet = append(unmet, c)
		}
	}
	return unmet
}

func (p *Pair) meets(c Condition) bool {
	switch c {
	case DualFeasible, Slackness30, Slackness31, Slackness32:
		return !p.broken[c]
	case NoAdd, NoDrop, NoSwap, Unattractive:
		return !slices.Contains(Prop9(p.Solution).Unmet, c)
	case Between, OpenPaid, ClosedSlack:
		return !slices.Contains(Theorem1(p).Fails, c)
	}
	return false
}

// shortfall returns (c1_j − v_j)⁺.
func (p *Pair) shortfall(j int) exact.Num { return p.Solution.C1[j].Sub(p.Dual.V[j]).Pos() }

// surplus returns (v_j − c1_j)⁺.
func (p *Pair) surplus(j int) exact.Num { return p.Dual.V[j].Sub(p.Solution.C1[j]).Pos() }

// overshoot returns (v_j − c2_j)⁺.
func (p *Pair) overshoot(j int) exact.Num {
	if !p.Solution.HasC2(j) {
		return exact.Num{}
	}
	return p.Dual.V[j].Sub(p.Solution.C2[j]).Pos()
}
