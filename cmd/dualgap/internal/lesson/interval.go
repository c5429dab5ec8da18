package lesson

import (
	"github.com/dualgap/dualgap/cmd/dualgap/internal/notation"
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
)

func teachProp4(c *class) error {
	c.state("Condition (32) says that each customer's price covers its cost at the facility that serves it. For that facility, the product in (32) equals (c1_j − v_j)⁺. For any other facility it is 0. So (32) holds if and only if no v_j is below c1_j. There are no hypotheses.",
		"(c_ij − v_j + w_ij) x_ij = 0 for all i, j   ⇔   v_j ≥ c1_j for all j")
	c1 := func(j int) string { return c.Solution.C1[j].Brief() }
	return c.teachInterval(formulas.Prop4, formulas.Slackness32, "c1", "erlenkotter", c1, func(j int) exact.Num {
		return c.Solution.C1[j].Sub(c.Dual.V[j]).Add(c.Dual.W(c.Solution.Assignment[j], j))
	})
}

func teachProp5(c *class) error {
	c.state("Condition (30) says that a customer pays towards only one open facility: the one that serves it. A customer starts to pay towards a second one when v_j rises above c2_j. So (30) holds if and only if no v_j is above c2_j. There are no hypotheses.",
		"w_ij (y_i − x_ij) = 0 for all i, j   ⇔   v_j ≤ c2_j for all j")
	c2 := func(j int) string { return notation.C2(c.Solution, j) }
	return c.teachInterval(formulas.Prop5, formulas.Slackness30, "c2", "table2d", c2, func(j int) (paid exact.Num) {
		for _, i := range c.Solution.Open {
			if i != c.Solution.Assignment[j] {
				paid = paid.Add(c.Dual.W(i, j))
			}
		}
		return paid
	})
}

// teachInterval sets a slackness condition's products against one end of [c1, c2].
func (c *class) teachInterval(test func(*formulas.Pair) formulas.Result, condition formulas.Condition, end, contrast string, endText func(j int) string, product func(j int) exact.Num) error {
	c.introduce(true)
	name := notation.Conditions(condition)
	c.rows([]string{"j", "v_j", end + "_j", "product in " + name}, upTo(len(c.Dual.V)), func(j int) bool { return product(j).Sign() != 0 }, func(j int) []string {
		return []string{c.in.CustomerLabel(j), c.Dual.V[j].Brief(), endText(j), product(j).Brief()}
	})
	meaning, _ := c.examine(condition)
	both := func(s *subject) {
		c.Say("Does %s hold? %s. Is %s? %s.", name, capital(yesNo(s.Unmet(condition) == nil)), meaning, capital(yesNo(test(s.Pair).Holds)))
	}
	both(c.subject)
	c.drawIntervals()
	other, err := c.builtIn(contrast)
	if err != nil {
		return err
	}
	c.Head("On the example " + contrast)
	both(other)
	return nil
}

// customersOutside lists the customers whose v is outside [c1, c2].
func (c *class) customersOutside() {
	var outside []int
	for j := range c.Dual.V {
		if notation.Outside(c.Pair, j).Sign() != 0 {
			outside = append(outside, j)
		}
	}
	if outside != nil {
		c.rows([]string{"j", "c1_j", "c2_j", "v_j", ""}, outside, nil, func(j int) []string {
			return []string{c.in.CustomerLabel(j), c.Solution.C1[j].Brief(), notation.C2(c.Solution, j), c.Dual.V[j].Brief(), notation.Position(c.Pair, j)}
		})
	}
}
