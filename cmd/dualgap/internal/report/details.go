package report

import (
	"strconv"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/figure"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/page"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/prooftree"
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
)

// details is a case in the paper's notation. Each part is nil if the case lacks it.
type details struct {
	Case
	solution *formulas.Solution
	dual     *formulas.Dual
	pair     *formulas.Pair
}

func (c Case) details() (d details, err error) {
	d.Case = c
	in := c.Doc.Instance
	if c.Primal != nil {
		d.solution = c.Primal.Closest
	}
	var v []exact.Num
	if c.Dual != nil {
		v = c.Doc.Dual.V
	} else if c.Proof != nil && c.Proof.Nodes == 1 {
		for node, err := range c.Doc.Proof {
			if v = node.V; err != nil {
				return d, err
			}
		}
	}
	if v != nil {
		if d.dual, err = formulas.NewDual(in, v); err == nil && d.solution != nil {
			d.pair, err = formulas.NewPair(d.solution, d.dual)
		}
	}
	return d, err
}

func (d details) pictures() ([]page.Block, error) {
	in := d.Doc.Instance
	var blocks []page.Block
	if d.OptimalityGap != nil {
		blocks = append(blocks, figure.Bound(d.Report))
	}
	if d.pair != nil {
		blocks = append(append(blocks, figure.Intervals(in, d.pair)...), figure.GapByFacility(in, d.pair))
	}
	if d.solution != nil && d.Doc.Geometry != nil {
		blocks = append(blocks, figure.Map(in, d.Doc.Geometry, d.solution))
	}
	if d.Proof != nil && d.Proof.Nodes > 1 && d.Proof.Nodes <= prooftree.MaxNodes {
		rows, err := prooftree.Rows(in, d.Doc.Proof)
		if err != nil {
			return nil, err
		}
		blocks = append(blocks, figure.Tree(rows, d.Proof.Bound))
	}
	return blocks, nil
}

// column is one column of a table with a row for each facility or customer.
type column struct {
	heading string
	cell    func(k int) string
}

// numbers returns a column of xs, which are infinite if nil.
func numbers(heading string, xs []exact.Num) column {
	return column{heading, func(k int) string {
		if xs == nil {
			return "∞"
		}
		return xs[k].Brief()
	}}
}

func tabulate(heading string, rows int, columns []column) page.Block {
	t := page.NewTable()
	for _, c := range columns {
		t.Header = append(t.Header, c.heading)
	}
	for k := range rows {
		row := make([]string, len(columns))
		for at, c := range columns {
			row[at] = c.cell(k)
		}
		t.Add(row...)
	}
	return page.Block{Heading: heading, Table: t}
}

// tables returns the tables by facility and by customer.
func (d details) tables() []page.Block {
	in := d.Doc.Instance
	m, n := in.Size()
	facilities := []column{{"facility", in.FacilityLabel}, numbers("f", in.Fixed)}
	customers := []column{{"customer", in.CustomerLabel}}
	s := d.solution
	ifOpen := func(c column) column {
		return column{c.heading, func(i int) string {
			if !s.IsOpen(i) {
				return "-"
			}
			return c.cell(i)
		}}
	}
	if d.Primal != nil && d.Primal.Feasible && d.Primal.Fractional {
		facilities = append(facilities, numbers("y", d.Primal.Solution.Y))
	}
	if s != nil {
		served := column{"serves", func(i int) string { return strconv.Itoa(len(s.Served[i])) }}
		facilities = append(facilities, ifOpen(served), numbers("α", formulas.Attractiveness(s)))
		closest := column{"closest", func(j int) string { return in.FacilityLabel(s.Assignment[j]) }}
		customers = append(customers, closest, numbers("c1", s.C1), numbers("c2", s.C2))
	}
	if d.dual != nil {
		facilities, customers = append(facilities, numbers("slack", d.dual.Slack)), append(customers, numbers("v", d.dual.V))
	}
	if p := d.pair; p != nil {
		gaps := make([]exact.Num, m)
		for _, t := range formulas.Prop1(p).Terms {
			gaps[t.Facility] = t.Value
		}
		facilities = append(facilities, ifOpen(numbers("under", p.Under)), ifOpen(numbers("over", p.Over)), ifOpen(numbers("gap_i", gaps)))
		customers = append(customers, column{"", func(j int) string { return Position(p, j) }})
	}
	return []page.Block{tabulate("Facilities", m, facilities), tabulate("Customers", n, customers)}
}

// Position says how far v_j is outside [c1_j, c2_j], or returns "" if it is inside.
func Position(p *formulas.Pair, j int) string {
	switch s, v := p.Solution, p.Dual.V[j]; {
	case v.Less(s.C1[j]):
		return s.C1[j].Sub(v).Brief() + " below c1"
	case s.C2 != nil && s.C2[j].Less(v):
		return v.Sub(s.C2[j]).Brief() + " above c2"
	}
	return ""
}
