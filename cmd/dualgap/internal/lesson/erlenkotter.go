package lesson

import (
	"errors"
	"slices"
	"strconv"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/page"
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
	"github.com/dualgap/dualgap/lp"
)

func erlenkotterLesson() Lesson {
	return Lesson{"erlenkotter", "Section 4: the counterexample to Erlenkotter's assumption", "table2a", teachErlenkotter,
		[]string{"See how common such instances are.", "dualgap explain --random 500 erlenkotter"}, tryErlenkotter}
}

// steps returns the ascent's sweeps, its result, and the adjustments after it.
func (c *class) steps() (sweeps []lp.Step, ascent lp.Step, adjustments []lp.Step, err error) {
	last, err := lp.Adjust(c.ctx, c.in, func(s lp.Step) {
		switch {
		case s.Open == nil && len(sweeps) < maxRows:
			sweeps = append(sweeps, s)
		case s.Open == nil:
		case s.Customer < 0:
			ascent = s
		case len(adjustments) < maxRows/2:
			adjustments = append(adjustments, s)
		}
	})
	if len(adjustments) == maxRows/2 {
		adjustments = append(adjustments, last)
	}
	return sweeps, ascent, adjustments, err
}

// cost returns the cost of an open set.
func (c *class) cost(open []int) string {
	s, err := formulas.NewSolution(c.in, open, nil)
	if err != nil {
		return "-"
	}
	return s.Objective().Brief()
}

func teachErlenkotter(c *class) error {
	c.state("Erlenkotter's method keeps v ≥ c1, and measures the gap by Proposition 7. The paper shows that this assumption can exclude every optimal dual, so the method can neither reach the relaxation's value nor measure the true gap.")
	c.introduce(false)
	c.drawMap()
	_, ascent, adjustments, err := c.steps()
	if err != nil {
		return err
	}
	his := ascent
	c.Say("Dual ascent reaches z_D = %s, and opens %s at a cost of %s.", ascent.Objective.Brief(), set(ascent.Open), c.cost(ascent.Open))
	if at := slices.IndexFunc(adjustments, func(s lp.Step) bool { return slices.Equal(s.Open, c.Solution.Open) }); at >= 0 {
		his = adjustments[at]
		c.Say("Adjustment number %d reaches %s and opens %s, which is this solution. That dual is (b).", at+1, his.Objective.Brief(), set(his.Open))
	} else if adjustments != nil {
		his = adjustments[len(adjustments)-1]
		c.Say("Dual adjustment ends at %s, and opens %s. That dual is (b).", his.Objective.Brief(), set(his.Open))
	}
	strong, err := c.strong(c.ctx)
	if err != nil {
		return err
	}
	lower, err := lp.Restricted(c.ctx, c.in, c.Solution.Open, lp.Lower, lp.Options{})
	infeasible, _ := errors.AsType[*lp.InfeasibleError](err)
	if err != nil && infeasible == nil {
		return err
	}
	reduced, err := lp.Restricted(c.ctx, c.in, c.Solution.Open, lp.Reduced, lp.Options{})
	if err != nil {
		return err
	}
	duals := []namedDual{{"(a) optimal", "table2a", strong}, {"(b) Erlenkotter's", "erlenkotter", &lp.Solution{Objective: his.Objective, V: his.V}},
		{"(c) best v ≥ c1", "table2c", lower}, {"(d) best v ≤ c2", "table2d", reduced}}
	if err := c.table2(duals); err != nil {
		return err
	}
	c.Head("The conclusion")
	switch {
	case infeasible != nil:
		c.Say("The assumption cannot be met at all here: %s.", infeasible)
	case lower.Objective.Less(strong.Objective):
		c.Say("The best dual with v ≥ c1 has the value %s, below the relaxation's %s. So no optimal dual has v ≥ c1. The true gap is %s, and the method reports %s.",
			lower.Objective.Brief(), strong.Objective.Brief(), c.Solution.Objective().Sub(strong.Objective).Brief(), c.Solution.Objective().Sub(his.Objective).Brief())
	default:
		c.Say("This case is no counterexample: a dual with v ≥ c1 reaches the relaxation's value, %s.", strong.Objective.Brief())
	}
	if c.own {
		if c.subject, err = c.with(c.Solution, strong.V); err != nil {
			return err
		}
	}
	picture := len(c.Blocks)
	c.drawIntervals()
	c.Blocks[picture].Heading = "The optimal dual (a) against [c1, c2]"
	return nil
}

type namedDual struct {
	name    string
	printed string // the built-in case with the paper's own vector
	*lp.Solution
}

// table2 evaluates the formulas on each dual. An optimum is seldom unique, so on the
// nine points it shows the paper's vector, if that has the value just computed.
func (c *class) table2(duals []namedDual) error {
	t := page.NewTable("dual", "z_D", "gap_i", "Prop. 2", "Σ over", "(30)", "(31)", "(32)")
	vectors := page.NewTable()
	for _, d := range duals {
		if d.Solution == nil {
			continue
		}
		s, err := c.with(c.Solution, d.V)
		if err != nil {
			return err
		}
		if !c.own {
			if paper, err := c.builtIn(d.printed); err != nil {
				return err
			} else if paper.Dual.Objective().Equal(d.Objective) {
				s = paper
			}
		}
		holds := func(condition formulas.Condition) string { return yesNo(s.Unmet(condition) == nil) }
		gaps := formulas.Prop1(s.Pair)
		sum := gaps.Value.Brief()
		if len(gaps.Terms) == 2 {
			sum = gaps.Terms[0].Value.Brief() + " + " + gaps.Terms[1].Value.Brief()
		}
		t.Add(d.name, d.Objective.Brief(), sum, formulas.Prop2(s.Pair).Value.Brief(), formulas.Prop7(s.Pair).Value.Brief(),
			holds(formulas.Slackness30), holds(formulas.Slackness31), holds(formulas.Slackness32))
		vectors.Add(d.name[:3], "v = "+numbers(s.Dual.V))
	}
	c.Add(page.Block{Heading: "Table 2, recomputed", Table: vectors}, page.Block{Table: t})
	c.Say("Σ over is Erlenkotter's formula. It is sure to be the gap only in a row where (31) and (32) hold.")
	return nil
}

func ascentLesson() Lesson {
	return Lesson{"ascent", "Dual ascent and dual adjustment", "nine", teachAscent,
		[]string{"Watch every step, with its vector.", "dualgap example nine | dualgap lp - --dual adjust --steps"}, tryAscent}
}

func teachAscent(c *class) error {
	c.state("Dual ascent starts each v_j at its least cost. A sweep raises each in turn to its next larger cost, or by less if a slack would go negative. When none can move, the facilities with no slack suggest a solution. Dual adjustment then lowers a v_j that pays towards two open facilities, so that two other customers can rise in its place.")
	c.Head("On " + c.name)
	sweeps, ascent, adjustments, err := c.steps()
	if err != nil {
		return err
	}
	t := page.NewTable("sweep", "z_D", "v")
	for k, s := range sweeps {
		t.Add(strconv.Itoa(k+1), s.Objective.Brief(), numbers(s.V))
	}
	if sweeps != nil {
		c.Tabulate(t)
	}
	c.Say("The ascent ends at z_D = %s, with the slacks (%s). Open each facility with no slack that is the only such one that some customer reaches, and then the closest for any customer left. That opens %s, at a cost of %s.",
		ascent.Objective.Brief(), numbers(ascent.Slack), set(ascent.Open), c.cost(ascent.Open))
	last := ascent
	t = page.NewTable("adjustment", "customer", "z_D", "opens", "z_P")
	for k, s := range adjustments {
		number := strconv.Itoa(k + 1)
		if last = s; k == maxRows/2 {
			number = "last"
		}
		t.Add(number, c.in.CustomerLabel(s.Customer), s.Objective.Brief(), set(s.Open), c.cost(s.Open))
	}
	if adjustments != nil {
		c.Tabulate(t)
	}
	strong, err := c.strong(c.ctx)
	if err != nil {
		return err
	}
	c.Head("How good it is")
	c.Say("Every step is feasible, so each z_D is a true bound, but nothing makes it the best one. Adjustment ends at %s, and the strong relaxation is %s: a shortfall of %s.",
		last.Objective.Brief(), strong.Objective.Brief(), strong.Objective.Sub(last.Objective).Brief())
	return nil
}

func reducedLesson() Lesson {
	return Lesson{"reduced-dual", "The reduced dual: v ≤ c2", "nine", teachReduced,
		[]string{"See how often it reaches the relaxation's value.", "dualgap explain --random 500 reduced-dual"}, tryReduced}
}

func teachReduced(c *class) error {
	c.state("Given a good solution, add v_j ≤ c2_j to the dual (13)–(16). No customer can then pay towards a facility with c_ij ≥ c2_j, so those w_ij leave the model. The result is always a true bound, from a much smaller problem. It reaches the relaxation's value if some optimal dual has v ≤ c2.")
	c.introduce(false)
	size, err := lp.ReducedSize(c.in, c.Solution.Open)
	if err != nil {
		return err
	}
	m, n := c.in.Size()
	reduced, strong, err := c.reduce(c.subject)
	if err != nil {
		return err
	}
	t := page.NewTable("", "w_ij", "variables", "constraints", "value")
	t.Add("the dual", strconv.Itoa(m*n), strconv.Itoa(n+m*n), strconv.Itoa(m+m*n), strong.Brief())
	t.Add("reduced", strconv.Itoa(m*n-size.Dropped), strconv.Itoa(size.Variables), strconv.Itoa(size.Constraints), reduced.Dual.Objective().Brief())
	c.Tabulate(t)
	c.Say("It drops %d of the w_ij, and its optimum is v = (%s). It falls short of the relaxation by %s.",
		size.Dropped, numbers(reduced.Dual.V), strong.Sub(reduced.Dual.Objective()).Brief())
	c.subject = reduced
	c.drawIntervals()
	other, err := c.builtIn("reduced-short")
	if err == nil {
		reduced, strong, err = c.reduce(other)
	}
	if err == nil {
		c.Head("Where it falls short")
		c.Say("In the example reduced-short the solution is optimal, at %s. The relaxation is %s, but the reduced dual reaches only %s.",
			other.Solution.Objective().Brief(), strong.Brief(), reduced.Dual.Objective().Brief())
	}
	return err
}

// reduce returns a subject with its reduced dual's optimum, and the relaxation's value.
func (c *class) reduce(s *subject) (*subject, exact.Num, error) {
	strong, err := s.strong(c.ctx)
	if err != nil {
		return nil, exact.Num{}, err
	}
	reduced, err := lp.Restricted(c.ctx, s.in, s.Solution.Open, lp.Reduced, lp.Options{})
	if err == nil {
		s, err = s.with(s.Solution, reduced.V)
	}
	return s, strong.Objective, err
}

func errataLesson() Lesson {
	return Lesson{"errata", "Where the printed paper is off", "table2a", teachErrata,
		[]string{"Check the printed vector (c) for yourself.", "dualgap example table2c-printed | dualgap check -"}, equalsGap(formulas.Prop1)}
}

func teachErrata(c *class) error {
	c.state("The paper's results stand, but six places are misprinted or say too much. Each is worked here.")
	c.introduce(true)
	c.Head("1. Equation (27)")
	c.Say("It prints a ⁺ on (v_j − c1_j), where there should be none. With it the sum is %s, and without it %s, which is the gap.", withoutUnder(c.Pair).Brief(), formulas.Prop1(c.Pair).Value.Brief())
	i := c.Solution.Open[0]
	c.Head("2. The proof of Proposition 2")
	c.Say("Its three terms sum to −gap_i, and not to gap_i. For facility %s, −s_i − under_i − over_i = %s, and gap_i = %s.",
		c.in.FacilityLabel(i), c.Dual.Slack[i].Add(c.Under[i]).Add(c.Over[i]).Neg().Brief(), c.terms(formulas.Prop1(c.Pair))[i].Brief())
	c.Head("3. The remark after (38)")
	if err := c.needsDrop(); err != nil {
		return err
	}
	return c.errataOfTheExample()
}

// errataOfTheExample works the misprints in the paper's own figures.
func (c *class) errataOfTheExample() error {
	printed, err := c.builtIn("table2c-printed")
	if err != nil {
		return err
	}
	rounded := *printed.doc.Geometry
	rounded.Nearest = true
	costs, err := rounded.Costs(c.ctx)
	if err != nil {
		return err
	}
	changed := 0
	for i := range rounded.Facilities {
		for j := range rounded.Customers {
			if !costs.At(i, j).Equal(printed.in.Costs.At(i, j)) {
				changed++
			}
		}
	}
	c.Head("4. Table 1")
	c.Say("Its distances are said to be rounded, but are truncated. Rounding would change %d entries.", changed)
	ascent, err := lp.Ascent(c.ctx, printed.in, nil)
	if err != nil {
		return err
	}
	c.Head("5. Section 4.1 (b)")
	c.Say("It prints the ascent's value as 21,976. Two digits are swapped: it is %s.", ascent.Objective.Brief())
	best, err := lp.Restricted(c.ctx, printed.in, printed.Solution.Open, lp.Lower, lp.Options{})
	if err == nil {
		c.Head("6. Table 2 (c)")
		c.Say("The optimum is %s, as the paper says, but the printed v lost its halves and sums to %s. Proposition 2's bound of %s belongs to the printed v.",
			best.Objective.Brief(), printed.Dual.Objective().Brief(), formulas.Prop2(printed.Pair).Value.Brief())
	}
	return err
}
