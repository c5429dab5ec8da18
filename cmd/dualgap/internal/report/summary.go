package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/dualgap/dualgap/certify"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/page"
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/prove"
)

// page lays out one case: the verdict, the figures, what was found, and the theory.
func (c Case) page(s Style) (*page.Page, error) {
	p := &page.Page{Title: "dualgap: " + cmp.Or(c.Name, c.File)}
	p.Add(page.Block{Lead: string(c.Verdict), Tone: c.tone(), Text: c.headline()})
	if c.Doc == nil { // its instances differ
		p.Add(c.findings(true)...)
		return p, nil
	}
	p.Tabulate(c.figures())
	p.Add(c.findings(s.Verbose || s.Format != Text)...)
	if s.Format != HTML && !s.Verbose {
		p.Add(c.theory()...)
		return p, nil
	}
	d, err := c.details()
	if err != nil {
		return nil, err
	}
	if s.Format == HTML {
		pictures, err := d.pictures()
		if err != nil {
			return nil, err
		}
		p.Add(pictures...)
	}
	p.Add(c.theory()...)
	if s.Verbose {
		p.Add(d.tables()...)
	}
	return p, nil
}

func (c Case) tone() page.Tone {
	switch {
	case c.Outcome == certify.Refuted:
		return page.Bad
	case c.Verdict == certify.Optimal && c.Outcome == certify.Proven:
		return page.Good
	}
	return page.Neutral
}

// percent returns a gap as a share of a cost, rounded up to three figures, or "" if
// the cost is 0.
func percent(gap, cost exact.Num) string {
	if cost.Sign() == 0 {
		return ""
	}
	share := gap.Mul(exact.Int(100)).Quo(cost.Abs())
	if share.Sign() > 0 && share.Less(exact.Decimal(1, -6)) {
		return "under 0.000001%"
	}
	var places int16
	for places < 8 && share.Mul(exact.Decimal(1, places)).Less(exact.Int(100)) {
		places++
	}
	return share.Mul(exact.Decimal(1, places)).Ceil().Mul(exact.Decimal(1, -places)).Brief() + "%"
}

func (c Case) headline() string {
	subject := "the solution"
	if c.Primal != nil && c.Primal.Found {
		subject = "the solution found"
	}
	of := ""
	if c.Relaxed {
		of = " of the strong relaxation"
	}
	switch c.Verdict {
	case certify.Optimal:
		return fmt.Sprintf("%s is feasible, and no solution%s costs less.", subject, of)
	case certify.Feasible:
		return fmt.Sprintf("%s%s is feasible. No bound came with it; dualgap prove finds one.", subject, of)
	case certify.Suboptimal:
		return fmt.Sprintf("%s%s is feasible, but another costs %s less.", subject, of, c.Better.Saving.Brief())
	case certify.Bounded:
		if c.OptimalityGap == nil && c.Primal != nil {
			return fmt.Sprintf("the solution is fractional. No integer solution costs less than %s.", c.LowerBound.Brief())
		} else if c.OptimalityGap == nil {
			return fmt.Sprintf("no solution%s costs less than %s.", of, c.LowerBound.Brief())
		}
		return fmt.Sprintf("%s is feasible, and costs at most %s more than the optimum%s.", subject, c.OptimalityGap.Brief(), of)
	case certify.Rejected:
	}
	var faults []string
	if c.Primal != nil && !c.Primal.Feasible {
		faults = append(faults, "the solution is infeasible")
	}
	if c.Dual != nil && !c.Dual.Feasible {
		faults = append(faults, "the dual is infeasible")
	}
	for _, claim := range c.Claims {
		if claim.Outcome == certify.Refuted && (claim.Name == "objective" || claim.Name == "lower_bound") {
			faults = append(faults, "the claimed "+strings.ReplaceAll(claim.Name, "_", " ")+" is false")
		}
	}
	return cmp.Or(strings.Join(faults, ", and "), "the case gives two different instances") + "."
}

func (c Case) openList(open []certify.Index) string {
	most := 8
	if c.Doc.Instance.Facilities != nil {
		most = 3
	}
	return page.List(open, most, func(i certify.Index) string { return c.Doc.Instance.FacilityLabel(int(i)) })
}

func feasibility(s certify.Status) string {
	return map[certify.Status]string{
		certify.Holds: "feasible", certify.WithinTolerance: "feasible within tolerance", certify.Violated: "infeasible",
	}[s]
}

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

func (c Case) boundSource() string {
	var raw exact.Num
	var source string
	switch {
	case c.Proof != nil && (c.Dual == nil || c.Dual.SafeBound.Less(c.Proof.Bound)):
		raw, source = c.Proof.Bound, "from a proof tree of "+page.Count(c.Proof.Nodes, "node", "nodes")
	case c.Dual.Status == certify.Holds && c.Dual.Objective.Equal(c.Dual.SafeBound):
		raw, source = c.Dual.SafeBound, "from the feasible dual"
	default:
		raw, source = c.Dual.SafeBound, "from the dual's safe bound"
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

// findings lists the findings: all, or the first few and every hint.
func (c Case) findings(all bool) []page.Block {
	const few = 4
	var items []string
	omitted := c.OmittedFindings
	for k, f := range c.Findings {
		if all || k < few || f.Severity == certify.Hint {
			items = append(items, string(f.Severity)+": "+f.Message)
		} else {
			omitted++
		}
	}
	if omitted > 0 {
		items = append(items, fmt.Sprintf("and %d more (see --verbose and --max-findings)", omitted))
	}
	if items == nil {
		return nil
	}
	return []page.Block{{Heading: "Findings", Items: items}}
}
