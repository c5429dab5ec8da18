package mip

import (
	"slices"
	"strings"

	"github.com/dualgap/dualgap/formats/internal/linear"
)

// bounds reads a line of BOUNDS: a type, perhaps a vector, a column, and perhaps a value.
func (p *mpsParser) bounds(fields []string) {
	kind := strings.ToUpper(fields[0])
	fields = fields[1:]
	needsValue := slices.Contains([]string{"UP", "LO", "FX", "UI", "LI"}, kind)
	switch {
	case kind == "SC" || kind == "SI":
		p.refuse(p.line, "a semi-continuous variable")
		return
	case !needsValue && !slices.Contains([]string{"BV", "FR", "MI", "PL"}, kind):
		p.fail("%.60q is not a type of bound: write UP, LO, FX, FR, MI, PL, BV, LI or UI", kind)
		return
	case len(fields) == 0 || len(fields) > 3 || needsValue && len(fields) == 1:
		p.fail("a bound needs a type, a name, a variable and perhaps a number: correct the line")
		return
	}
	named := len(fields) == 3 || len(fields) == 2 && !needsValue && (p.set != "" || p.columns.find(fields[1]) != linear.None)
	fields = p.afterSet(fields, named)
	c := p.columns.find(fields[0])
	if c == linear.None {
		p.fail("the variable %.60q is not in COLUMNS: add it there", fields[0])
		return
	}
	value := linear.Unbounded
	if needsValue {
		value = p.extended(fields[1], false)
	}
	p.applyBound(c, kind, value)
}

func (p *mpsParser) applyBound(c int32, kind string, value linear.Number) {
	column := &p.Columns[c]
	switch kind {
	case "LO", "LI", "MI":
		p.setBound(c, lowerSide, value)
	case "UP", "UI", "PL":
		p.setBound(c, upperSide, value)
	case "FX", "FR":
		p.setBound(c, lowerSide, value)
		p.setBound(c, upperSide, value)
	case "BV":
		if lower, upper := p.narrowerThanBinary(column); lower || upper {
			p.fail("BV follows a narrower bound on %.60q, and solvers differ in which they keep: give one", column.Name)
		}
		p.declared[c] |= isBinary
	}
	if kind == "LI" || kind == "UI" {
		column.Integer = true
	}
}

// finish sets the objective, gives each row its terms and bounds, and drops those of type N.
func (p *mpsParser) finish() {
	p.finishObjective()
	terms := make([]linear.Term, len(p.entries))
	for r, state := range p.states {
		p.Rows[r].Terms = terms[:0:state.terms]
		terms = terms[state.terms:]
	}
	for _, e := range p.entries {
		p.Rows[e.row].Terms = append(p.Rows[e.row].Terms, e.Term)
	}
	end := p.line
	kept := p.Rows[:0]
	for r := range lastIndex(p.Rows) + 1 {
		if p.states[r].kind != 'N' {
			p.line = p.Rows[r].Line // for errors and notes
			p.limitRow(r)
			kept = append(kept, p.Rows[r])
		}
	}
	p.Rows = kept
	p.line = end
}

// limitRow sets the bounds of a row. A range R puts the other bound |R| away from the
// right-hand side. For an equation, the sign of R says on which side.
func (p *mpsParser) limitRow(r int32) {
	row, state := &p.Rows[r], p.states[r]
	lower, upper := state.rhs, state.rhs
	width, ranged := p.ranges[r]
	if ranged {
		size := p.Value(width).Abs()
		if state.kind == 'L' || state.kind == 'E' && p.Value(width).Sign() < 0 {
			lower = p.sum(lower, p.keep(size.Neg()))
		} else {
			upper = p.sum(upper, p.keep(size))
		}
	}
	row.Lower = linear.Unbounded
	row.Upper = linear.Unbounded
	if ranged || state.kind != 'L' {
		row.Lower = p.bound(lower, lowerSide)
	}
	if ranged || state.kind != 'G' {
		row.Upper = p.bound(upper, upperSide)
	}
}

func (p *mpsParser) finishObjective() {
	if p.objective == linear.None {
		p.fail("it has no objective: give ROWS a row of type N, with the name in OBJNAME if there is one")
		return
	}
	if !p.hasSense && strings.EqualFold(p.commentSense, "Maximize") {
		p.Maximize = true
		p.note("it is maximised, as PuLP's comment *SENSE:Maximize says; a solver must be told so")
	}
	rhs := p.Value(p.states[p.objective].rhs)
	switch {
	case rhs.Sign() == 0:
	case p.byLPSolve && !p.Maximize: // for a maximum, it writes the usual sign
		p.Constant = rhs
		p.RHSSign = 1
		p.note("the objective's right-hand side is taken as the constant %s, since lp_solve wrote the file; CBC takes the other sign", p.Constant.Brief())
	default:
		p.Constant = rhs.Neg()
		p.RHSSign = -1
		p.note("the objective's right-hand side is taken as the constant %s, as CBC takes it; GLPK and lp_solve take the other sign", p.Constant.Brief())
	}
}
