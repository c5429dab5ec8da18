package lesson

import (
	"fmt"
	"slices"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/notation"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/page"
	"github.com/dualgap/dualgap/formulas"
)

// hypotheses adds a table that checks each hypothesis of a result.
func (c *class) hypotheses(r formulas.Result) { c.conditions(r.Hypotheses, r.Unmet) }

// conditions adds a table of conditions, and says where each unmet one fails.
func (c *class) conditions(conditions, unmet []formulas.Condition) {
	t := page.NewTable()
	for _, condition := range conditions {
		meaning, witness := c.examine(condition)
		answer := "holds"
		if slices.Contains(unmet, condition) {
			answer = "fails: " + witness()
		}
		t.Add(notation.Conditions(condition), meaning, answer)
	}
	c.Tabulate(t)
}

// examine returns what a condition says, and a function that finds where it fails.
func (s *subject) examine(condition formulas.Condition) (meaning string, witness func() string) {
	solution, dual := s.Solution, s.Dual
	facility := func(format string, fails func(i int) bool, amount func(i int) string) func() string {
		return func() string {
			i := slices.IndexFunc(upTo(len(dual.Slack)), fails)
			return fmt.Sprintf(format, i+1, amount(i))
		}
	}
	slack := func(i int) string { return dual.Slack[i].Brief() }
	customer := func(fails func(j int) bool) func() string {
		return func() string {
			j := slices.IndexFunc(upTo(len(dual.V)), fails)
			return fmt.Sprintf("v_%d is %s", j+1, notation.Position(s.Pair, j))
		}
	}
	move := func(best func(*formulas.Solution) *formulas.Move) func() string {
		return func() string {
			m := best(solution)
			return fmt.Sprintf("%s is cheaper by %s", set(m.Apply(solution.Open)), m.Saving.Brief())
		}
	}
	below := func(j int) bool { return notation.Outside(s.Pair, j).Sign() < 0 }
	above := func(j int) bool { return notation.Outside(s.Pair, j).Sign() > 0 }
	switch condition {
	case formulas.DualFeasible:
		return "v is feasible: no s_i < 0", facility("s_%d = %s", func(i int) bool { return dual.Slack[i].Sign() < 0 }, slack)
	case formulas.Slackness30:
		return "v ≤ c2", customer(above)
	case formulas.Slackness31:
		return "s_i = 0 for each open i", facility("s_%d = %s", func(i int) bool { return solution.IsOpen(i) && dual.Slack[i].Sign() != 0 }, slack)
	case formulas.Slackness32:
		return "v ≥ c1", customer(below)
	case formulas.NoAdd:
		return "opening a facility saves nothing", move(formulas.BestAdd)
	case formulas.NoDrop:
		return "closing a facility saves nothing", move(formulas.BestDrop)
	case formulas.NoSwap:
		return "no swap saves anything", move(formulas.BestSwap)
	case formulas.Unattractive:
		alpha := notation.AlphaOf(solution)
		return "α_i ≤ 0 for each closed i", facility("α_%d = %s", alpha.Breaks37, alpha.Text)
	case formulas.Between:
		return "c1 ≤ v ≤ c2", customer(func(j int) bool { return below(j) || above(j) })
	case formulas.OpenPaid:
		paid := notation.Terms(s.in, formulas.Theorem1(s.Pair))
		unpaid := func(i int) bool { return solution.IsOpen(i) && !paid[i].Equal(s.in.Fixed[i]) }
		return "Σ_{J_i} (v − c1) = f_i, open i", facility("for i = %d the sum is %s", unpaid, func(i int) string { return paid[i].Brief() })
	case formulas.ClosedSlack:
	}
	return "s_i ≥ 0 for each closed i", facility("s_%d = %s", func(i int) bool { return !solution.IsOpen(i) && dual.Slack[i].Sign() < 0 }, slack)
}
