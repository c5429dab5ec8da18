package lesson

import (
	"strconv"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/page"
	"github.com/dualgap/dualgap/formulas"
	"github.com/dualgap/dualgap/lp"
)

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
		last = s
		if k == maxAdjustments {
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

// maxAdjustments is how many adjustments are shown before the last one.
const maxAdjustments = maxRows / 2

// steps returns the ascent's sweeps, its result, and the adjustments after it.
func (c *class) steps() (sweeps []lp.Step, ascent lp.Step, adjustments []lp.Step, err error) {
	last, err := lp.Adjust(c.ctx, c.in, func(s lp.Step) {
		switch {
		case s.Open == nil && len(sweeps) < maxRows:
			sweeps = append(sweeps, s)
		case s.Open == nil: // a sweep that does not fit the table
		case s.Customer < 0: // the end of the ascent
			ascent = s
		case len(adjustments) < maxAdjustments:
			adjustments = append(adjustments, s)
		}
	})
	if err != nil {
		return nil, lp.Step{}, nil, err
	}
	if len(adjustments) == maxAdjustments {
		adjustments = append(adjustments, last)
	}
	for _, steps := range [][]lp.Step{sweeps, adjustments} {
		for k := range steps {
			steps[k].Objective, err = c.bound(steps[k].V)
			if err != nil {
				return nil, lp.Step{}, nil, err
			}
		}
	}
	ascent.Objective, err = c.bound(ascent.V)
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
