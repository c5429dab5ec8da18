package figure

import (
	"fmt"
	"slices"

	"github.com/dualgap/dualgap/certify"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/page"
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
	"github.com/dualgap/dualgap/model"
)

// Bound draws the proven bound against the cost. The report must have an optimality gap.
func Bound(r *certify.Report) page.Block {
	const left, right, y = 70, width - 70, 44
	var c canvas
	gap := *r.OptimalityGap
	c.line(10, y, width-10, y, grey, 1)
	mark := func(x, labelY float64, text string) {
		c.line(x, y-13, x, y+13, ink, 2)
		c.label(x, labelY, "middle", text)
	}
	if gap.Sign() == 0 {
		c.box(10, width/2, y-7, 14, faint)
		c.label(width/4, y+24, "middle", "no solution costs this little")
		mark(width/2, y-24, "bound = cost = "+r.Primal.Objective.Brief())
		return c.block("Bound against cost", "The bound meets the cost, so nothing is cheaper.", 84)
	}
	best := float64(right)
	if r.Better != nil {
		best -= (right - left) * r.Better.Saving.Quo(gap).Float64()
		c.line(best, y, best, y+30, ink, 2)
		c.label(max(min(best, width-110), 110), y+40, "middle", "cheaper solution "+r.Better.Objective.Brief())
	}
	c.box(10, left, y-7, 14, faint)
	c.box(left, best, y-7, 14, c.hatch("unknown", blue))
	mark(left, y-24, "bound "+r.LowerBound.Brief())
	mark(right, y-24, "cost "+r.Primal.Objective.Brief())
	c.label(width/2, y-24, "middle", "gap "+gap.Brief())
	caption := "The optimum lies in the striped stretch. The bound rules out the grey one."
	if r.Better != nil {
		if r.Better.Objective.Equal(*r.LowerBound) {
			caption = "The cheaper solution meets the bound, so it is optimal."
		}
		return c.block("Bound against cost", caption, 98)
	}
	return c.block("Bound against cost", caption, 66)
}

// maxBars is how many facilities GapByFacility shows.
const maxBars = 16

// GapByFacility draws each open facility's gap_i, split into slack, under and over.
func GapByFacility(in *model.Instance, p *formulas.Pair) page.Block {
	terms := formulas.Prop1(p).Terms
	caption := "By Proposition 1 the bars sum to the gap. Slack is the fixed cost that v leaves unpaid, under comes from v below c1, and over from v above c2."
	if len(terms) > maxBars {
		caption += fmt.Sprintf(" These are the %d largest of %d.", maxBars, len(terms))
		slices.SortStableFunc(terms, func(a, b formulas.Term) int { return b.Value.Abs().Cmp(a.Value.Abs()) })
		terms = terms[:maxBars]
	}
	var c canvas
	fills := []string{faint, c.hatch("under", blue), red}
	values, names, totals := []float64{0}, []string{}, []string{}
	parts := func(i int) []exact.Num { return []exact.Num{p.Dual.Slack[i], p.Under[i], p.Over[i]} }
	for _, t := range terms {
		slack := p.Dual.Slack[t.Facility]
		values = append(values, slack.Float64(), t.Value.Add(slack.Neg().Pos()).Float64())
		names, totals = append(names, page.Clip(in.FacilityLabel(t.Facility), 16)), append(totals, t.Value.Brief())
	}
	if slices.Max(values) == 0 && slices.Min(values) == 0 && p.Gap().Sign() == 0 {
		return page.Block{Heading: "The gap by facility", Text: "Slack, under and over are 0 at each open facility, so there is no gap to split."}
	}
	const top, step = 46, 22
	s := newScale(values, gutter(names), width-gutter(totals))
	bottom := top + step*float64(len(terms))
	for k, name := range []string{"slack", "under", "over"} {
		x := s.from + 80*float64(k)
		c.box(x, x+18, 5, 12, fills[k])
		c.label(x+24, 11, "start", name)
	}
	c.grid(s, top, bottom, "share of the gap")
	c.label(s.from-10, top-10, "end", "facility")
	c.label(width-4, top-10, "end", "gap_i")
	for row, t := range terms {
		y, at := top+step*(float64(row)+0.5), 0.0
		c.label(s.from-10, y, "end", names[row])
		c.label(width-4, y, "end", totals[row])
		for k, part := range parts(t.Facility) {
			if part.Sign() != 0 {
				c.box(s.at(at), s.at(at+part.Float64()), y-7, 14, fills[k])
				at += part.Pos().Float64() // a negative slack lies left of 0
			}
		}
	}
	return c.block("The gap by facility", caption, bottom+40)
}
