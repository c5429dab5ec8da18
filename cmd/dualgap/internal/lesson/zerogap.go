package lesson

import (
	"slices"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/figure"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/notation"
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
	"github.com/dualgap/dualgap/lp"
	"github.com/dualgap/dualgap/model"
)

// zeroGapLessons returns the lessons on when there is no gap.
func zeroGapLessons() []Lesson {
	return []Lesson{
		{"prop9", "Proposition 9: optimality with no dual to hand", "zero-gap", teachProp9,
			[]string{"See it fail on the nine points, where every closed facility is attractive.", "dualgap example nine | dualgap explain prop9 -"}, tryProp9},
		{"theorem1", "Theorem 1: when the gap is zero", "zero-gap", teachTheorem1,
			[]string{"Test both directions on random instances.", "dualgap explain --random 500 theorem1"}, tryTheorem1},
	}
}

func teachProp9(c *class) error {
	c.state("Raise every v_j to c2_j. A facility's attractiveness α_i, (38), is by how much that would overpay it. If no one move improves the solution, (34)–(36), and no closed facility is attractive, (37), the solution is optimal, even for the strong relaxation.",
		"α_i = Σ_j (c2_j − c_ij)⁺ − f_i")
	c.introduce(false)
	s := c.Solution
	r := formulas.Prop9(s)
	alpha := notation.AlphaOf(s)
	c.hypotheses(r)
	c.rows([]string{"i", "", "f_i", "α_i"}, upTo(len(c.in.Fixed)), alpha.Breaks37, func(i int) []string {
		state := "closed"
		if s.IsOpen(i) {
			state = "open"
		}
		return []string{c.in.FacilityLabel(i), state, c.in.Fixed[i].Brief(), alpha.Text(i)}
	})
	witness, err := c.with(s, formulas.Prop9Witness(s))
	if err != nil {
		return err
	}
	if r.Applies() {
		c.Say("The proof builds a dual. On each J_i it moves v from c1 towards c2, by the one fraction that pays f_i. Here that gives v = (%s). Is it feasible? %s. It sums to %s, and z_P = %s.",
			numbers(witness.Dual.V), capital(yesNo(witness.Dual.Feasible())), witness.Dual.Objective().Brief(), s.Objective().Brief())
		c.Add(figure.Intervals(c.in, witness.Pair)...)
	} else {
		c.Say("A hypothesis fails here, %s, so the proposition says nothing. The lesson theorem1 decides the matter.", notation.Conditions(r.Unmet...))
	}
	c.Head("Without the hypotheses")
	if err := c.needsDrop(); err != nil {
		return err
	}
	other, err := c.builtIn("prop9-not-needed")
	if err != nil {
		return err
	}
	_, attractive := other.examine(formulas.Unattractive)
	c.Say("Nor is (37) necessary. In the example prop9-not-needed, %s, and yet the gap is %s.", attractive(), other.Gap().Brief())
	return nil
}

// needsDrop shows that (37) is not enough without (35).
func (c *class) needsDrop() error {
	s, err := c.builtIn("needs-drop")
	if err != nil {
		return err
	}
	best, err := c.prove(model.Case{Instance: s.in})
	if err != nil {
		return err
	}
	c.Say("(37) alone is not enough. In the example needs-drop, the one closed facility has α = %s, but %s fail. The solution costs %s, and the optimum is %s.",
		formulas.Attractiveness(s.Solution)[0].Brief(), notation.Conditions(formulas.Prop9(s.Solution).Unmet...), s.Solution.Objective().Brief(), best.Report.Primal.Objective.Brief())
	return nil
}

func teachTheorem1(c *class) error {
	c.state("A solution's cost equals the strong relaxation's value just when some v meets all three of these. There are no hypotheses. The theorem can test a given v, or decide whether one exists.",
		"(39)  c1_j ≤ v_j ≤ c2_j                  for each customer",
		"(40)  Σ_{j ∈ J_i} (v_j − c1_j) = f_i     for each open facility",
		"(41)  s_i ≥ 0                            for each closed facility")
	c.introduce(true)
	r := formulas.Theorem1(c.Pair)
	c.conditions([]formulas.Condition{formulas.Between, formulas.OpenPaid, formulas.ClosedSlack}, r.Fails)
	c.byFacility([]string{"Σ (v − c1)", "f_i"}, notation.Terms(c.in, r), c.in.Fixed)
	if r.Holds {
		c.Say("This v passes, so the gap is zero and the solution is optimal.")
	} else {
		c.Say("This v fails. That says nothing yet about another v, so solve the relaxation.")
		if err := c.decide(c.subject); err != nil {
			return err
		}
	}
	c.drawIntervals()
	other, err := c.builtIn("nine")
	if err != nil {
		return err
	}
	c.Head("Where no v passes: the nine points")
	return c.decide(other)
}

// decide says whether any v passes Theorem 1, and shows the witness.
func (c *class) decide(s *subject) error {
	d, err := lp.Theorem1(c.ctx, s.in, s.Solution.Open, lp.Options{})
	if err != nil {
		return err
	}
	if d.Holds {
		c.Say("Some v does pass: (%s).", numbers(d.Witness.V))
		return nil
	}
	support := slices.DeleteFunc(upTo(len(d.Witness.Y)), func(i int) bool { return d.Witness.Y[i].Sign() == 0 })
	shares := slices.DeleteFunc(slices.Clone(d.Witness.Y), func(y exact.Num) bool { return y.Sign() == 0 })
	c.Say("No v can pass. The witness is y = (%s) on %s, which costs %s, below z_P = %s: no feasible v sums to more than that.",
		numbers(shares), set(support), d.Witness.Objective.Brief(), s.Solution.Objective().Brief())
	return nil
}
