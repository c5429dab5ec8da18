package mip

import (
	"slices"
	"strings"

	"github.com/dualgap/dualgap/formats/internal/linear"
)

// mpsParser reads MPS. Until the end, the model's rows include those of type N.
type mpsParser struct {
	*builder
	fixed bool
	// byLPSolve says that lp_solve wrote the file, so that its conventions hold.
	byLPSolve bool
	// commentSense is the sense in PuLP's comment, and hasSense says that OBJSENSE gave one.
	commentSense string
	hasSense     bool

	section string
	seen    []string // the sections so far
	set     string   // the name of this section's vector
	integer bool     // between the markers INTORG and INTEND

	rows      nameIndex
	states    []rowState
	objective int32 // its row, or linear.None
	entries   []entry
	ranges    map[int32]linear.Number
}

type rowState struct {
	kind       byte // N, E, L or G
	hasRHS     bool
	rhs        linear.Number
	terms      int32
	lastColumn int32
}

// entry is a coefficient, and its row.
type entry struct {
	row int32
	linear.Term
}

func readMPS(b *builder, fixed bool) {
	p := &mpsParser{builder: b, fixed: fixed, objective: linear.None, ranges: map[int32]linear.Number{}}
	p.rows = newNameIndex(func(r int32) string { return b.Rows[r].Name })
	buffer := make([]string, 0, maxFields)
	for line, ok := p.nextLine(); ok; line, ok = p.nextLine() {
		fields := freeFields(buffer, line)
		switch {
		case len(fields) == 0:
		case line[0] == '*':
			p.comment(line)
		case p.section == "ENDATA":
			p.fail("%.60q comes after ENDATA, where solvers do not read it: remove it, or move ENDATA", fields[0])
		case line[0] > ' ' && p.heading(fields):
		default:
			p.data(line, fields)
		}
	}
	if p.section != "ENDATA" {
		p.fail("the file ends without ENDATA, so it may be cut short: write it again")
	}
	if p.err == nil {
		p.finish()
	}
}

func (p *mpsParser) comment(line string) {
	if sense, ok := strings.CutPrefix(line, "*SENSE:"); ok {
		p.commentSense = strings.TrimSpace(sense)
	}
	if strings.HasPrefix(line, "*<meta creator='lp_solve") {
		p.byLPSolve = true
	}
}

// heading starts a section, and reports whether the line is a heading. In free MPS, data
// may start in the first column too, and a vector may be named RHS.
func (p *mpsParser) heading(fields []string) bool {
	word := strings.ToUpper(fields[0])
	if len(fields) > 2 && p.section != "" && (p.section == "COLUMNS" || p.section == word) {
		return false
	}
	switch word {
	case "NAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA", "OBJSENSE", "OBJNAME", "LAZYCONS":
		if slices.Contains(p.seen, word) {
			p.fail("it has a second %s section: join the two", word)
		}
		p.seen = append(p.seen, word)
	default:
		if unreadSection(word) == "" {
			return false
		}
	}
	p.indexNames()
	p.section = word
	p.set = ""
	switch {
	case len(fields) == 1 || word == "NAME" || unreadSection(word) != "":
	case word == "OBJSENSE" || word == "OBJNAME":
		p.setting(fields[1:])
	default:
		p.fail("%.60q follows %s: put the heading on a line of its own", fields[1], word)
	}
	return true
}

// indexNames makes the rows and columns of the section that has ended known by name.
func (p *mpsParser) indexNames() {
	if r := p.rows.addThrough(lastIndex(p.Rows)); r != linear.None {
		p.failAt(p.Rows[r].Line, "two rows are named %.60q: rename one", p.Rows[r].Name)
	}
	if c := p.columns.addThrough(lastIndex(p.Columns)); c != linear.None {
		p.failAt(p.Columns[c].Line, "the lines of %.60q are not together, and solvers differ in whether it is one variable: put them together", p.Columns[c].Name)
	}
}

// unreadSection says what a section holds, if it is one that must be empty.
func unreadSection(word string) string {
	switch word {
	case "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION":
		return "a quadratic term"
	case "SOS", "SETS":
		return "a special ordered set (SOS)"
	case "INDICATORS":
		return "an indicator constraint"
	case "USERCUTS":
		return "user cuts"
	case "GENCONS", "PWLOBJ", "PWLNAM", "PWLCON":
		return "a general or piecewise-linear constraint"
	}
	return ""
}

func (p *mpsParser) data(line string, fields []string) {
	if p.section == "OBJSENSE" || p.section == "OBJNAME" {
		p.setting(fields)
		return
	}
	if !p.fixed && p.section == "COLUMNS" && readsBothWays(line, fields) {
		p.fail("the line means one thing in free MPS, and another in fixed MPS: take the blanks out of the name, or put one blank between all fields")
	}
	if p.fixed {
		var fits bool
		fields, fits = fixedFields(fields[:0], line)
		if !fits || len(fields) == 0 {
			p.fail("the line does not keep to the columns of fixed MPS, which names with blanks need: align it, or take the blanks out")
			return
		}
	}
	switch p.section {
	case "ROWS", "LAZYCONS":
		p.row(fields)
	case "COLUMNS":
		p.column(fields)
	case "RHS":
		p.pairs(p.afterSet(fields, len(fields)%2 == 1), p.rightSide)
	case "RANGES":
		p.pairs(p.afterSet(fields, len(fields)%2 == 1), p.rowRange)
	case "BOUNDS":
		p.bounds(fields)
	case "", "NAME":
		p.fail("%.60q stands where ROWS should: give a model in MPS or in CPLEX's LP format", fields[0])
	default:
		p.refuse(p.line, unreadSection(p.section))
	}
}

// setting reads the one word of OBJSENSE or OBJNAME.
func (p *mpsParser) setting(fields []string) {
	sense := lpHeading(strings.ToLower(fields[0]))
	switch {
	case len(fields) > 1:
		p.fail("%s takes one word: correct the line", p.section)
	case p.section == "OBJNAME" && len(p.Rows) > 0:
		p.fail("OBJNAME comes after ROWS, and solvers differ in whether it counts there: move it up")
	case p.section == "OBJNAME":
		p.Objective = strings.Clone(fields[0])
	case p.hasSense || sense != minimizeSection && sense != maximizeSection:
		p.fail("%.60q is not the one sense of the objective: write MIN or MAX, once", fields[0])
	default:
		p.Maximize = sense == maximizeSection
		p.hasSense = true
	}
}

func (p *mpsParser) row(fields []string) {
	kind := strings.ToUpper(fields[0])
	switch {
	case kind == "N" && len(fields) == 6: // Gurobi adds a priority, a weight and two tolerances
		p.refuse(p.line, "several objectives")
		return
	case len(fields) != 2 || len(kind) != 1 || !strings.ContainsAny(kind, "NELG"):
		p.fail("a row needs a type, N, E, L or G, and then a name: correct the line")
		return
	}
	name := fields[1]
	p.addRow(linear.Row{Name: name, Line: p.line})
	p.states = push(p.states, rowState{kind: kind[0], lastColumn: linear.None})
	switch {
	case kind == "N" && (p.Objective == "" || p.Objective == name):
		p.Objective = strings.Clone(name)
		p.objective = lastIndex(p.Rows)
	case kind == "N":
		p.note("a row of type N that is not the objective, such as %.60q, limits nothing and is left out", name)
	case p.section == "LAZYCONS":
		p.note("its lazy constraints are taken as ordinary rows")
	}
}

func (p *mpsParser) column(fields []string) {
	if len(fields) > 2 && fields[len(fields)-2] == "'MARKER'" {
		p.marker(fields[len(fields)-1])
		return
	}
	name := fields[0]
	if len(p.Columns) == 0 || p.Columns[len(p.Columns)-1].Name != name {
		c := p.addColumn(name, p.line)
		p.Columns[c].Integer = p.integer
		if p.integer && !p.byLPSolve {
			p.declared[c] = binaryByDefault
		}
	}
	p.pairs(fields[1:], p.coefficient)
}

func (p *mpsParser) marker(kind string) {
	switch kind {
	case "'INTORG'", "'INTEND'":
		p.integer = kind == "'INTORG'"
	case "'SOSORG'", "'SOSEND'":
		p.refuse(p.line, unreadSection("SOS"))
	default:
		p.fail("%.60q is not a marker: write 'INTORG' or 'INTEND'", kind)
	}
}

// pairs reads one or two pairs of a row and a number.
func (p *mpsParser) pairs(fields []string, use func(row int32, number string)) {
	if len(fields) > 2 && fields[2][0] == '$' && p.rows.find(fields[2]) == linear.None { // a comment
		fields = fields[:2]
	}
	if len(fields) != 2 && len(fields) != 4 {
		p.fail("a line of %s needs a name, and then one or two pairs of a row and a number: correct it, or write the file again if it is cut short", p.section)
		return
	}
	for ; len(fields) > 0; fields = fields[2:] {
		row := p.objective // apart from the others, to keep their sequence regular
		if fields[0] != p.Objective {
			row = p.rows.find(fields[0])
		}
		if row == linear.None {
			p.fail("the row %.60q is not in ROWS: add it there", fields[0])
			return
		}
		use(row, fields[1])
	}
}

func (p *mpsParser) coefficient(row int32, text string) {
	c := lastIndex(p.Columns)
	state := &p.states[row]
	if state.lastColumn == c {
		p.fail("%.60q has two coefficients in %.60q, and solvers differ in what that means: give one", p.Columns[c].Name, p.Rows[row].Name)
	}
	state.lastColumn = c
	p.countTerm()
	n := p.number(text, false)
	switch {
	case row == p.objective:
		p.Columns[c].Cost = n
	case n != linear.Zero && state.kind != 'N':
		state.terms++
		p.entries = push(p.entries, entry{row, linear.Term{Column: c, Coefficient: n}})
	}
}

// afterSet returns the fields after the name of the vector, if the line has one.
func (p *mpsParser) afterSet(fields []string, named bool) []string {
	if !named {
		return fields
	}
	if p.set == "" {
		p.set = strings.Clone(fields[0])
	}
	if p.set != fields[0] {
		p.fail("%s has the vectors %.60q and %.60q, and solvers differ in which they use: keep one", p.section, p.set, fields[0])
	}
	return fields[1:]
}

func (p *mpsParser) rightSide(row int32, text string) {
	state := &p.states[row]
	if state.hasRHS {
		p.fail("%.60q has two right-hand sides: give one", p.Rows[row].Name)
	}
	state.hasRHS = true
	state.rhs = p.extended(text, false)
}

func (p *mpsParser) rowRange(row int32, text string) {
	if _, repeated := p.ranges[row]; repeated || p.states[row].kind == 'N' {
		p.fail("%.60q is of type N, or has a range already: remove this range", p.Rows[row].Name)
	}
	p.ranges[row] = p.extended(text, false)
}
