package lesson

import (
	"github.com/dualgap/dualgap/cmd/dualgap/internal/report"
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
)

const (
	underLine = "under_i = Σ_{j ∈ J_i} (c1_j − v_j)⁺"
	overLine  = "over_i  = Σ_{j ∉ J_i} (v_j − c_ij)⁺"
)

// gapLessons returns the lessons on Propositions 1 to 8.
func gapLessons() []Lesson {
	editV := func(example, topic string) []string {
		return []string{"dualgap example " + example + " > mine.yaml", "dualgap explain " + topic + " mine.yaml"}
	}
	return []Lesson{
		{"prop1", "Proposition 1: the gap, facility by facility", "table2a", teachProp1,
			append([]string{"Change any v in mine.yaml, as wildly as you like. The two sides still agree."}, editV("table2a", "prop1")...), equalsGap(formulas.Prop1)},
		{"prop2", "Proposition 2: a lower bound on the gap", "table2c-printed", teachProp2,
			append([]string{"Lower v_2 in mine.yaml by 100. Which of slack, under and over takes up the new gap?"}, editV("table2c-printed", "prop2")...), tryProp2},
		{"prop3", "Proposition 3: the gap when open facilities are paid for", "table2a", teachProp3,
			[]string{"See how often an optimal dual meets (31).", "dualgap explain --random 500 prop3"}, equalsGap(formulas.Prop3)},
		{"prop4", "Proposition 4: (32) says that v ≥ c1", "table2a", teachProp4,
			[]string{"Force v ≥ c1, and see what that costs the bound.", "dualgap example nine | dualgap lp - --dual lower"}, tryInterval(formulas.Prop4, formulas.Slackness32)},
		{"prop5", "Proposition 5: (30) says that v ≤ c2", "table2a", teachProp5,
			[]string{"Force v ≤ c2, and see what that costs the bound.", "dualgap example nine | dualgap lp - --dual reduced"}, tryInterval(formulas.Prop5, formulas.Slackness30)},
		{"prop6", "Proposition 6: a facility's own customers pay for it", "table2d", teachProp6,
			append([]string{"Raise v_9 in mine.yaml by 12, to pay for facility 8. Which hypothesis breaks?"}, editV("table2d", "prop6")...), tryProp6},
		{"prop7", "Proposition 7: Erlenkotter's gap", "erlenkotter", teachProp7,
			[]string{"See why no optimal dual of the nine points can meet these hypotheses.", "dualgap explain erlenkotter"}, equalsGap(formulas.Prop7)},
		{"prop8", "Proposition 8: the gap when v ≤ c2", "under-only", teachProp8,
			[]string{"See how often an optimal dual meets these hypotheses.", "dualgap explain --random 500 prop8"}, equalsGap(formulas.Prop8)},
	}
}

// compare sets a gap formula's value against z_P − z_D.
func (c *class) compare(r formulas.Result) {
	switch value, gap := r.Value.Brief(), c.Gap().Brief(); {
	case r.Applies():
		c.Say("The formula gives %s, and z_P − z_D = %s.", value, gap)
	case r.Value.Equal(c.Gap()):
		c.Say("A hypothesis fails here, %s, so the formula need not hold. It gives %s, which is right by luck.", report.Conditions(r.Unmet), value)
	default:
		c.Say("A hypothesis fails here, %s, and the formula is wrong: it gives %s, but the gap is %s.", report.Conditions(r.Unmet), value, gap)
	}
}

// counterexample shows a gap formula going wrong on a built-in case.
func (c *class) counterexample(example string, formula func(*formulas.Pair) formulas.Result) error {
	s, err := c.builtIn(example)
	if err != nil {
		return err
	}
	r := formula(s.Pair)
	_, witness := s.examine(r.Unmet[0])
	c.Head("Without the hypotheses")
	c.Say("In the example %s, %s fails: %s. The formula gives %s, but the gap is %s.",
		example, report.Conditions(r.Unmet[:1]), witness(), r.Value.Brief(), s.Gap().Brief())
	return nil
}

func teachProp1(c *class) error {
	c.state("The gap splits among the open facilities, (28). Each owes its fixed cost, less what its own customers pay above their costs, plus what they fall short of them. There are no hypotheses: v need not even be feasible.",
		"gap = Σ_{i ∈ I⁺} gap_i", "gap_i = f_i − Σ_{j ∈ J_i} (v_j − c1_j)⁺ + under_i", underLine)
	c.introduce(true)
	r := formulas.Prop1(c.Pair)
	c.byFacility([]string{"f_i", "− Σ (v − c1)⁺", "+ under_i", "= gap_i"}, c.in.Fixed, c.terms(formulas.Prop6(c.Pair)), c.Under, c.terms(r))
	c.compare(r)
	c.drawGap()
	c.Head("A trap")
	c.Say("The paper's (27) prints a ⁺ that drops under_i. Read that way, the sum here is %s. See the lesson errata.", withoutUnder(c.Pair).Brief())
	return nil
}

// withoutUnder returns the gap as (27) is printed.
func withoutUnder(p *formulas.Pair) exact.Num {
	return formulas.Prop1(p).Value.Sub(exact.Total(p.Under))
}

func teachProp2(c *class) error {
	c.state("If v is feasible, each open facility's share of the gap is at least what its own customers fall short of their costs, plus what other facilities' customers pay towards it. The difference is just its slack s_i.",
		"gap_i ≥ under_i + over_i", underLine, overLine)
	c.introduce(true)
	r := formulas.Prop2(c.Pair)
	c.hypotheses(r.Unmet, formulas.DualFeasible)
	c.byFacility([]string{"under_i", "+ over_i", "+ s_i", "= gap_i"}, c.Under, c.Over, c.Dual.Slack, c.terms(formulas.Prop1(c.Pair)))
	if r.Applies() {
		c.Say("So the gap is at least %s, and it is %s.", r.Value.Brief(), c.Gap().Brief())
	} else {
		c.Say("The hypothesis fails here, so %s need not be a lower bound. The gap is %s.", r.Value.Brief(), c.Gap().Brief())
	}
	c.drawGap()
	s, err := c.builtIn("table2a")
	if err != nil {
		return err
	}
	const rise = 10
	var raised []exact.Num
	for _, v := range s.Dual.V {
		raised = append(raised, v.Add(exact.Int(rise)))
	}
	if s, err = s.with(s.Solution, raised); err != nil {
		return err
	}
	_, witness := s.examine(formulas.DualFeasible)
	c.Head("Without the hypothesis")
	c.Say("Add %d to each v of the example table2a, and (19) fails: %s. The supposed lower bound is %s, above the gap of %s.",
		rise, witness(), formulas.Prop2(s.Pair).Value.Brief(), s.Gap().Brief())
	return nil
}

func teachProp3(c *class) error {
	c.state("If v is feasible and pays for each open facility in full, (31), the slacks vanish and Proposition 2 is an equality. All of the gap then comes from v lying outside [c1, c2].",
		"gap = Σ_{i ∈ I⁺} (under_i + over_i)", underLine, overLine)
	c.introduce(true)
	r := formulas.Prop3(c.Pair)
	c.hypotheses(r.Unmet, formulas.DualFeasible, formulas.Slackness31)
	c.byFacility([]string{"under_i", "+ over_i", "= term"}, c.Under, c.Over, c.terms(r))
	c.compare(r)
	c.drawGap()
	return c.counterexample("table2d", formulas.Prop3)
}

func teachProp4(c *class) error {
	c.state("Condition (32) asks that a customer's price covers the cost of the facility that serves it. With the canonical w of (17) its product is (c1_j − v_j)⁺, so it holds just when no v_j is below c1_j. There are no hypotheses.",
		"(c_ij − v_j + w_ij) x_ij = 0 for all i, j   ⇔   v_j ≥ c1_j for all j")
	return c.teachInterval(formulas.Prop4, formulas.Slackness32, "c1", "erlenkotter", c.Solution.C1, func(j int) exact.Num {
		return c.Solution.C1[j].Sub(c.Dual.V[j]).Add(c.Dual.W(c.Solution.Assignment[j], j))
	})
}

func teachProp5(c *class) error {
	c.state("Condition (30) asks that a customer pays towards no open facility but its own. It starts to pay a second one when v_j passes c2_j, so (30) holds just when no v_j is above c2_j. There are no hypotheses.",
		"w_ij (y_i − x_ij) = 0 for all i, j   ⇔   v_j ≤ c2_j for all j")
	return c.teachInterval(formulas.Prop5, formulas.Slackness30, "c2", "table2d", c.Solution.C2, func(j int) (paid exact.Num) {
		for _, i := range c.Solution.Open {
			if i != c.Solution.Assignment[j] {
				paid = paid.Add(c.Dual.W(i, j))
			}
		}
		return paid
	})
}

// orInfinite returns xs[k], where a nil xs is infinite throughout.
func orInfinite(xs []exact.Num, k int) string {
	if xs == nil {
		return "∞"
	}
	return xs[k].Brief()
}

// teachInterval sets a slackness condition's products against one end of [c1, c2].
func (c *class) teachInterval(test func(*formulas.Pair) formulas.Result, condition formulas.Condition, end, contrast string, ends []exact.Num, product func(j int) exact.Num) error {
	c.introduce(true)
	name := report.Conditions([]formulas.Condition{condition})
	c.rows([]string{"j", "v_j", end + "_j", "product in " + name}, upTo(len(c.Dual.V)), func(j int) bool { return product(j).Sign() != 0 }, func(j int) []string {
		return []string{c.in.CustomerLabel(j), c.Dual.V[j].Brief(), orInfinite(ends, j), product(j).Brief()}
	})
	meaning, _ := c.examine(condition)
	both := func(s *subject) {
		c.Say("Does %s hold? %s. Is %s? %s.", name, capital(yesNo(s.Unmet(condition) == nil)), meaning, capital(yesNo(test(s.Pair).Holds)))
	}
	both(c.subject)
	c.drawIntervals()
	other, err := c.builtIn(contrast)
	if err == nil {
		c.Head("On " + contrast)
		both(other)
	}
	return err
}

func capital(word string) string { return string(word[0]-'a'+'A') + word[1:] }

func teachProp6(c *class) error {
	c.state("If v is feasible and v ≤ c2, only an open facility's own customers pay towards it. So they pay at most its fixed cost, and under (31) exactly that.",
		"Σ_{j ∈ J_i} (v_j − c1_j)⁺ ≤ f_i for each open i, with equality under (31)")
	c.introduce(true)
	r := formulas.Prop6(c.Pair)
	c.hypotheses(c.Unmet(formulas.DualFeasible, formulas.Slackness30, formulas.Slackness31), formulas.DualFeasible, formulas.Slackness30, formulas.Slackness31)
	c.byFacility([]string{"Σ (v − c1)⁺", "f_i", "s_i"}, c.terms(r), c.in.Fixed, c.Dual.Slack)
	switch {
	case !r.Applies():
		c.Say("A hypothesis fails here, %s, so the statement need not hold. Does it? %s.", report.Conditions(r.Unmet), capital(yesNo(r.Holds)))
	case c.Unmet(formulas.Slackness31) == nil:
		c.Say("(31) holds, so each sum equals its f_i.")
	default:
		c.Say("Each sum is at most its f_i. (31) fails, so one falls short, by its slack.")
	}
	s, err := c.builtIn("table2a")
	if err != nil {
		return err
	}
	_, witness := s.examine(formulas.Slackness30)
	i := s.Solution.Open[1]
	c.Head("Without the hypotheses")
	c.Say("In the example table2a, (31) holds but (30) fails: %s. Facility %d's own customers pay %s, not its f of %s: another's customer pays the other %s.",
		witness(), i+1, s.terms(formulas.Prop6(s.Pair))[i].Brief(), s.in.Fixed[i].Brief(), s.Over[i].Brief())
	return nil
}

func teachProp7(c *class) error {
	c.state("If v is feasible, pays for each open facility, (31), and is nowhere below c1, (32), then under_i is 0. The gap is what customers pay towards open facilities that do not serve them. Erlenkotter's method measures its gap this way.",
		"gap = Σ_{i ∈ I⁺} over_i", overLine)
	c.introduce(true)
	r := formulas.Prop7(c.Pair)
	c.hypotheses(r.Unmet, formulas.DualFeasible, formulas.Slackness31, formulas.Slackness32)
	c.byFacility([]string{"over_i"}, c.terms(r))
	c.customersOutside()
	c.compare(r)
	c.drawIntervals()
	return c.counterexample("table2a", formulas.Prop7)
}

// customersOutside lists the customers whose v is outside [c1, c2].
func (c *class) customersOutside() {
	var outside []int
	for j := range c.Dual.V {
		if report.Position(c.Pair, j) != "" {
			outside = append(outside, j)
		}
	}
	if outside != nil {
		c.rows([]string{"j", "c1_j", "c2_j", "v_j", ""}, outside, nil, func(j int) []string {
			return []string{c.in.CustomerLabel(j), c.Solution.C1[j].Brief(), orInfinite(c.Solution.C2, j), c.Dual.V[j].Brief(), report.Position(c.Pair, j)}
		})
	}
}

func teachProp8(c *class) error {
	c.state("This is the mirror of Proposition 7. If v is feasible, pays for each open facility, (31), and is nowhere above c2, (30), then over_i is 0. The gap is what the prices fall short of the costs.",
		"gap = Σ_j (c1_j − v_j)⁺")
	c.introduce(true)
	r := formulas.Prop8(c.Pair)
	c.hypotheses(r.Unmet, formulas.DualFeasible, formulas.Slackness30, formulas.Slackness31)
	c.customersOutside()
	c.compare(r)
	c.drawIntervals()
	return c.counterexample("table2d", formulas.Prop8)
}
