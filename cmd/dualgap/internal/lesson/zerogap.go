package lesson

import (
	"slices"
	"strings"

	"github.com/dualgap/dualgap/certify"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/figure"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/page"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/prooftree"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/report"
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
	r, alpha := formulas.Prop9(s), formulas.Attractiveness(s)
	c.hypotheses(r.Unmet, formulas.NoAdd, formulas.NoDrop, formulas.NoSwap, formulas.Unattractive)
	c.rows([]string{"i", "", "f_i", "α_i"}, upTo(len(c.in.Fixed)), func(i int) bool { return !s.IsOpen(i) && (alpha == nil || alpha[i].Sign() > 0) }, func(i int) []string {
		return []string{c.in.FacilityLabel(i), map[bool]string{true: "open", false: "closed"}[s.IsOpen(i)], c.in.Fixed[i].Brief(), orInfinite(alpha, i)}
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
		c.Say("A hypothesis fails here, %s, so the proposition says nothing. The lesson theorem1 decides the matter.", report.Conditions(r.Unmet))
	}
	c.Head("Without the hypotheses")
	if err := c.needsDrop(); err != nil {
		return err
	}
	other, err := c.builtIn("prop9-not-needed")
	if err == nil {
		_, attractive := other.examine(formulas.Unattractive)
		c.Say("Nor is (37) necessary. In the example prop9-not-needed, %s, and yet the gap is %s.", attractive(), other.Gap().Brief())
	}
	return err
}

// needsDrop shows that (37) is not enough without (35).
func (c *class) needsDrop() error {
	s, err := c.builtIn("needs-drop")
	if err != nil {
		return err
	}
	best, err := c.prove(model.Case{Instance: s.in})
	if err == nil {
		c.Say("(37) alone is not enough. In the example needs-drop, the one closed facility has α = %s, but %s fail. The solution costs %s, and the optimum is %s.",
			formulas.Attractiveness(s.Solution)[0].Brief(), report.Conditions(formulas.Prop9(s.Solution).Unmet), s.Solution.Objective().Brief(), best.Report.Primal.Objective.Brief())
	}
	return err
}

func teachTheorem1(c *class) error {
	c.state("A solution's cost equals the strong relaxation's value just when some v meets all three of these. There are no hypotheses. The theorem can test a given v, or decide whether one exists.",
		"(39)  c1_j ≤ v_j ≤ c2_j                  for each customer",
		"(40)  Σ_{j ∈ J_i} (v_j − c1_j) = f_i     for each open facility",
		"(41)  s_i ≥ 0                            for each closed facility")
	c.introduce(true)
	r := formulas.Theorem1(c.Pair)
	c.hypotheses(r.Fails, formulas.Between, formulas.OpenPaid, formulas.ClosedSlack)
	c.byFacility([]string{"Σ (v − c1)", "f_i"}, c.terms(r), c.in.Fixed)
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

func (c *class) decide(s *subject) error {
	d, err := lp.Theorem1(c.ctx, s.in, s.Solution.Open, lp.Options{})
	switch {
	case err != nil:
	case d.Holds:
		c.Say("Some v does pass: (%s).", numbers(d.Witness.V))
	default:
		support := slices.DeleteFunc(upTo(len(d.Witness.Y)), func(i int) bool { return d.Witness.Y[i].Sign() == 0 })
		shares := slices.DeleteFunc(slices.Clone(d.Witness.Y), func(y exact.Num) bool { return y.Sign() == 0 })
		c.Say("No v can pass. The witness is y = (%s) on %s, which costs %s, below z_P = %s: no feasible v sums to more than that.",
			numbers(shares), set(support), d.Witness.Objective.Brief(), s.Solution.Objective().Brief())
	}
	return err
}

func slacknessLesson() Lesson {
	return Lesson{"slackness", "Complementary slackness: where a gap comes from", "table2a", teachSlackness,
		[]string{"See all four hold where the gap is zero.", "dualgap example zero-gap | dualgap explain slackness -"}, trySlackness}
}

func (s *subject) check(c *class) (*certify.Report, error) {
	return certify.Check(c.ctx, model.Case{
		Instance: s.in, Primal: &model.Primal{Open: s.Solution.Open, Assignment: s.Solution.Assignment}, Dual: &model.Dual{V: s.Dual.V},
	}, certify.Options{Exact: true})
}

func teachSlackness(c *class) error {
	c.state("The gap is always the sum of four families of products, the residuals of (29)–(32). If both sides are feasible none is negative, so the gap is zero just when all four conditions hold. A broken one is no defect: it shows where the gap is.",
		"(29)  v_j (Σ_i x_ij − 1) = 0         each customer is served once",
		"(30)  w_ij (y_i − x_ij) = 0          it pays no open facility but its own",
		"(31)  (f_i − Σ_j w_ij) y_i = 0       each open facility is paid for",
		"(32)  (c_ij − v_j + w_ij) x_ij = 0   each price covers its cost")
	c.introduce(true)
	c.hypotheses(c.Unmet(formulas.DualFeasible), formulas.DualFeasible)
	r, err := c.check(c)
	if err != nil {
		return err
	}
	c.Tabulate(report.SlacknessTable(c.in, r))
	residuals := []exact.Num{r.Slackness["29"].Residual, r.Slackness["30"].Residual, r.Slackness["31"].Residual, r.Slackness["32"].Residual}
	c.Say("The residuals (%s) sum to %s, and z_P − z_D = %s.", numbers(residuals), exact.Total(residuals).Brief(), c.Gap().Brief())
	if !c.Dual.Feasible() {
		c.Say("Since v is infeasible here, that difference bounds nothing. The safe bound is %s.", c.Dual.SafeBound().Brief())
	}
	c.drawGap()
	s, err := c.builtIn("nine")
	if err == nil {
		s, err = s.with(s.Solution, formulas.Prop9Witness(s.Solution))
	}
	if err != nil {
		return err
	}
	_, witness := s.examine(formulas.DualFeasible)
	c.Head("Without feasibility")
	c.Say("On the nine points, take the v that Proposition 9 would build. Do (30)–(32) all hold? %s, and z_P − z_D = %s. But (19) fails, with %s, so this proves nothing.",
		capital(yesNo(s.Unmet(formulas.Slackness30, formulas.Slackness31, formulas.Slackness32) == nil)), s.Gap().Brief(), witness())
	return nil
}

func proofLesson() Lesson {
	return Lesson{"proof", "Proof trees: closing a duality gap", "nine", teachProof,
		[]string{"Save the proof, lower one of its numbers, and see the checker name the leaf.",
			"dualgap example nine | dualgap prove - -o proven.yaml", "dualgap check proven.yaml"}, tryProof}
}

func teachProof(c *class) error {
	c.state("The paper ends by pointing at branch and bound. Where there is a gap no one v proves optimality, but a tree of them can. Each branch forces a facility open or closed. With O forced open and Z forced closed, any v, feasible or not, bounds the solutions that are left:",
		"cost ≥ Σ_j v_j + Σ_{i ∈ O} s_i + Σ_{i ∉ O ∪ Z} min(s_i, 0)")
	c.introduce(false)
	relaxed, err := c.strong(c.ctx)
	if err != nil {
		return err
	}
	result, err := c.prove(model.Case{Instance: c.in, Primal: &model.Primal{Open: c.Solution.Open}})
	if err != nil {
		return err
	}
	r := result.Report
	c.Say("The best single v proves %s. A search gives a tree of %s.", relaxed.Objective.Brief(), page.Count(r.Proof.Nodes, "node", "nodes"))
	rows, err := prooftree.Rows(c.in, result.Best.Proof)
	if err != nil {
		return err
	}
	if rows != nil {
		c.Add(page.Block{Table: treeTable(rows), TextOnly: true}, figure.Tree(rows, r.Proof.Bound))
	}
	c.Say("A node with no v of its own uses its nearest ancestor's. The weakest leaf proves %s. Every solution costs a multiple of δ = %s, so that rounds up to %s, and the verdict is %s.",
		r.Proof.Bound.Brief(), formulas.Granularity(c.in).Brief(), r.LowerBound.Brief(), r.Verdict)
	if r.Better != nil {
		c.Say("The search found a cheaper solution, which costs %s.", r.Better.Objective.Brief())
	}
	return nil
}

func treeTable(rows []prooftree.Row) *page.Table {
	t := page.NewTable("node", "v", "leaf's bound")
	for _, row := range rows {
		indent, bound := strings.Repeat("· ", row.Depth), ""
		if row.Leaf {
			if bound = "-"; row.Bound != nil {
				bound = row.Bound.Brief()
			}
		}
		t.Add(indent+row.Choice, map[bool]string{true: "own"}[row.OwnVector], bound)
	}
	return t
}
