package lesson

import (
	"github.com/dualgap/dualgap/certify"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/report"
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
	"github.com/dualgap/dualgap/model"
)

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
	c.conditions([]formulas.Condition{formulas.DualFeasible}, c.Unmet(formulas.DualFeasible))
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
	if err != nil {
		return err
	}
	s, err = s.with(s.Solution, formulas.Prop9Witness(s.Solution))
	if err != nil {
		return err
	}
	_, witness := s.examine(formulas.DualFeasible)
	c.Head("Without feasibility")
	c.Say("On the nine points, take the v that Proposition 9 would build. Do (30)–(32) all hold? %s, and z_P − z_D = %s. But (19) fails, with %s, so this proves nothing.",
		capital(yesNo(s.Unmet(formulas.Slackness30, formulas.Slackness31, formulas.Slackness32) == nil)), s.Gap().Brief(), witness())
	return nil
}
