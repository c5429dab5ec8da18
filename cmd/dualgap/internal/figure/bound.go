package figure

import (
	"github.com/dualgap/dualgap/certify"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/page"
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
		c.label(width/4, y+24, "middle", "no solution is this cheap")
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
	caption := "The optimum lies in the striped range. The bound excludes the grey range."
	if r.Better != nil {
		if r.Better.Objective.Equal(*r.LowerBound) {
			caption = "The cheaper solution meets the bound, so it is optimal."
		}
		return c.block("Bound against cost", caption, 98)
	}
	return c.block("Bound against cost", caption, 66)
}
