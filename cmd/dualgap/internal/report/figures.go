package report

import (
	"cmp"
	"strings"

	"github.com/dualgap/dualgap/certify"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/page"
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/prove"
)

// figures tabulates the cost, the bound and the gap, and where they come from.
func (c Case) figures() *page.Table {
	t := page.NewTable()
	m, n := c.Doc.Instance.Size()
	size := page.Count(m, "facility", "facilities") + ", " + page.Count(n, "customer", "customers")
	if c.Name != "" {
		size = c.Name + ": " + size
	}
	t.Add("Case", size)
	if p := c.Primal; p != nil {
		if p.Fractional {
			t.Add("Relaxed cost", p.Objective.Brief(), "y > 0 at "+c.openList(p.Open))
		} else {
			t.Add("Cost", p.Objective.Brief(), "open: "+cmp.Or(c.openList(p.Open), "none"))
		}
	}
	if b := c.Better; b != nil {
		t.Add("Cheaper", b.Objective.Brief(), "open: "+c.openList(b.Open))
	}
	if c.LowerBound != nil {
		t.Add("Lower bound", c.LowerBound.Brief(), c.boundSource())
	}
	if c.OptimalityGap != nil {
		note := percent(*c.OptimalityGap, c.Primal.Objective)
		if note != "" {
			note += " of the cost"
		}
		t.Add("Gap", c.OptimalityGap.Brief(), note)
	}
	if d := c.Dual; d != nil && (d.Status != certify.Holds || !d.Objective.Equal(*c.LowerBound) || !d.Objective.Equal(d.SumV)) {
		note := feasibility(d.Status)
		if !d.SumV.Equal(d.Objective) {
			note += ", with Σ t = " + d.SumV.Sub(d.Objective).Brief()
		}
		t.Add("Dual", d.Objective.Brief(), note)
	}
	if c.Search != nil {
		t.Add("Search", c.Search.describe())
	}
	if c.SolverStatus != "" {
		t.Add("Solver says", c.SolverStatus)
	}
	if c.Claims != nil {
		t.Add("Claims", page.List(c.Claims, len(c.Claims), func(claim certify.ClaimReport) string {
			return strings.ReplaceAll(claim.Name, "_", " ") + " " + string(claim.Outcome)
		}))
	}
	return t
}

// percent returns a gap as a share of a cost, rounded up to three figures, or "" if
// the cost is 0.
func percent(gap, cost exact.Num) string {
	if cost.Sign() == 0 {
		return ""
	}
	const maxPlaces = 8 // three figures of the smallest share that is shown, 0.000001
	share := gap.Mul(exact.Int(100)).Quo(cost.Abs())
	if share.Sign() > 0 && share.Less(exact.Decimal(1, -6)) {
		return "under 0.000001%"
	}
	var places int16
	for places < maxPlaces && share.Mul(exact.Decimal(1, places)).Less(exact.Int(100)) {
		places++
	}
	return share.Mul(exact.Decimal(1, places)).Ceil().Mul(exact.Decimal(1, -places)).Brief() + "%"
}

func (c Case) openList(open []certify.Index) string {
	const maxNumbers, maxNames = 8, 3 // so many fit one line
	most := maxNumbers
	if c.Doc.Instance.Facilities != nil {
		most = maxNames
	}
	return page.List(open, most, func(i certify.Index) string { return c.Doc.Instance.FacilityLabel(int(i)) })
}

func feasibility(s certify.Status) string {
	return map[certify.Status]string{
		certify.Holds: "feasible", certify.WithinTolerance: "feasible within tolerance", certify.Violated: "infeasible",
	}[s]
}

func (c Case) boundSource() string {
	var raw exact.Num
	var source string
	switch {
	case c.Proof != nil && (c.Dual == nil || c.Dual.SafeBound.Less(c.Proof.Bound)):
		raw = c.Proof.Bound
		source = "from a proof tree of " + page.Count(c.Proof.Nodes, "node", "nodes")
	case c.Dual.Status == certify.Holds && c.Dual.Objective.Equal(c.Dual.SafeBound):
		raw = c.Dual.SafeBound
		source = "from the feasible dual"
	default:
		raw = c.Dual.SafeBound
		source = "from the dual's safe bound"
	}
	if !raw.Equal(*c.LowerBound) {
		source += ", rounded up"
	}
	return source
}

func (s Search) describe() string {
	text := map[prove.Method]string{
		prove.Supplied:   "none was needed",
		prove.Prop9:      "settled by Proposition 9",
		prove.Relaxation: "settled by the strong relaxation",
		prove.Branching:  "branch and bound, " + page.Count(s.Nodes, "subproblem", "subproblems"),
	}[s.Method]
	if s.Stopped {
		return "stopped early, after " + page.Count(s.Nodes, "subproblem", "subproblems") + "; more time may close the gap"
	}
	return text
}
