package formats

import (
	"bufio"
	"slices"
	"strconv"
	"strings"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/model"
)

// layout says how a document is written, and which parts are in files beside it.
type layout struct {
	json                    bool
	instanceFile, proofFile string
}

// emitter writes YAML or JSON in one shape: nested keys, with a list to a line.
type emitter struct {
	*bufio.Writer
	json  bool
	depth int
	first bool // nothing is written yet at this depth
}

// next starts a line for the next key or row.
func (e *emitter) next() {
	if e.json && !e.first {
		e.WriteByte(',')
	}
	if e.json || !e.first || e.depth > 0 {
		e.WriteString("\n" + strings.Repeat("  ", e.depth))
	}
	e.first = false
}

func (e *emitter) key(name string) {
	if e.next(); e.json && name[0] != '"' {
		name = quote(name)
	}
	e.WriteString(name + ":")
}

// put writes a key and its value.
func (e *emitter) put(name, text string) {
	e.key(name)
	e.WriteString(" " + text)
}

// block writes what body does one level deeper, within brackets in JSON.
func (e *emitter) block(opening, closing string, body func()) {
	if e.json {
		e.WriteString(opening)
	}
	e.depth, e.first = e.depth+1, true
	body()
	if e.depth, e.first = e.depth-1, false; e.json {
		e.WriteString("\n" + strings.Repeat("  ", e.depth) + closing)
	}
}

func (e *emitter) section(name string, body func()) {
	e.key(name)
	e.block(" {", "}", body)
}

// rows writes a list of count lists.
func (e *emitter) rows(name string, count int, row func(k int) string) {
	e.key(name)
	e.block(" [", "]", func() {
		for k := range count {
			if e.next(); !e.json {
				e.WriteString("- ")
			}
			e.WriteString(row(k))
		}
	})
}

func (e *emitter) number(x exact.Num) string { return e.numeral(numberText(x)) }

func (e *emitter) numeral(text string) string {
	if e.json && strings.Contains(text, "/") {
		return quote(text)
	}
	return text
}

func listOf[T any](items []T, text func(T) string) string {
	words := make([]string, len(items))
	for k, item := range items {
		words[k] = text(item)
	}
	return "[" + strings.Join(words, ", ") + "]"
}

// putList writes a list, unless it is nil.
func putList[T any](e *emitter, name string, items []T, text func(T) string) {
	if items != nil {
		e.put(name, listOf(items, text))
	}
}

func (e *emitter) matrix(name string, matrix *exact.Matrix) {
	m, n := matrix.Size()
	row := make([]exact.Num, n)
	e.rows(name, m, func(i int) string {
		for j := range row {
			row[j] = matrix.At(i, j)
		}
		return listOf(row, e.number)
	})
}

// putIf writes a key and its value if present is set.
func (e *emitter) putIf(present bool, name, text string) {
	if present {
		e.put(name, text)
	}
}

func (l layout) write(w *bufio.Writer, doc *Document) error {
	var proof strings.Builder
	if doc.Proof != nil && l.proofFile == "" {
		if err := writer(writeProof).to(&proof, doc); err != nil {
			return err
		}
	}
	e := &emitter{Writer: w, json: l.json, first: true}
	body := func() {
		e.put("version", strconv.Itoa(documentVersion))
		e.putIf(doc.Name != "", "name", quote(doc.Name))
		e.putIf(doc.meta != "", "meta", doc.meta)
		e.putIf(doc.Relaxed && doc.Primal == nil, "relaxed", "true")
		e.section("instance", func() { e.instance(doc, l.instanceFile) })
		if doc.Primal != nil {
			e.section("primal", func() { e.primal(doc) })
		}
		if doc.Dual != nil {
			e.section("dual", func() { e.dual(doc.Dual) })
		}
		if c := doc.Claim; c != (model.Claim{}) {
			e.section("claim", func() { e.claim(c) })
		}
		switch {
		case doc.Proof == nil:
		case l.proofFile != "":
			e.section("proof", func() { e.put("file", quote(l.proofFile)) })
		case l.json:
			e.put("proof", quote(proof.String()))
		default:
			e.put("proof", "|\n  "+strings.ReplaceAll(strings.TrimSpace(proof.String()), "\n", "\n  "))
		}
	}
	if l.json {
		e.block("{", "}", body)
	} else {
		body()
	}
	w.WriteByte('\n')
	return nil
}

func (e *emitter) instance(doc *Document, file string) {
	in, g := doc.Instance, doc.Geometry
	putList(e, "facilities", in.Facilities, quote)
	putList(e, "customers", in.Customers, quote)
	if file != "" {
		e.put("file", quote(file))
		return
	}
	if g == nil {
		putList(e, "fixed_costs", in.Fixed, e.number)
		e.matrix("costs", in.Costs)
		return
	}
	if exact.Total(in.Fixed).Equal(exact.Int(int64(len(in.Fixed))).Mul(slices.MaxFunc(in.Fixed, exact.Num.Cmp))) { // all alike
		e.put("fixed_costs", e.number(in.Fixed[0]))
	} else {
		putList(e, "fixed_costs", in.Fixed, e.number)
	}
	e.put("scale", e.number(g.Scale))
	e.put("rounding", quote(map[bool]string{false: "floor", true: "nearest"}[g.Nearest]))
	putList(e, "demands", doc.Demands, e.number)
	points := func(name string, list []Point) {
		e.rows(name, len(list), func(k int) string { return listOf([]exact.Num{list[k].X, list[k].Y}, e.number) })
	}
	if g.samePoints() {
		points("points", g.Facilities)
	} else {
		points("facility_points", g.Facilities)
		points("customer_points", g.Customers)
	}
}

// reference returns the number from 1, or the name where a name could be taken
// for that number.
func (a axis) reference(k int) string {
	number := strconv.Itoa(k + 1)
	if _, taken := a.byName[number]; taken {
		return quote(a.names[k])
	}
	return number
}

func (e *emitter) primal(doc *Document) {
	p := doc.Primal
	m, n := doc.Instance.Size()
	facilities, customers := facilityAxis(m, 1, doc.Instance.Facilities), customerAxis(n, 1, doc.Instance.Customers)
	e.putIf(doc.Relaxed, "relaxed", "true")
	e.putIf(p.FromLP, "from_lp", "true")
	e.putIf(p.Digits > 0, "digits", strconv.Itoa(p.Digits))
	putList(e, "open", p.Open, facilities.reference)
	putList(e, "assignment", p.Assignment, facilities.reference)
	putList(e, "y", p.Y, e.number)
	if p.X == nil {
		return
	}
	// x is sparse, so it is a mapping for each facility that serves anyone.
	shares := make([][]string, m)
	for _, x := range p.X {
		key := customers.reference(x.Customer)
		if e.json && key[0] != '"' {
			key = quote(key)
		}
		shares[x.Facility] = append(shares[x.Facility], key+": "+e.number(x.Share))
	}
	e.section("x", func() {
		for i, row := range shares {
			e.putIf(row != nil || i == 0 && len(p.X) == 0, facilities.reference(i), "{"+strings.Join(row, ", ")+"}")
		}
	})
}

func (e *emitter) dual(d *model.Dual) {
	e.putIf(d.Digits > 0, "digits", strconv.Itoa(d.Digits))
	putList(e, "v", d.V, e.number)
	if d.W != nil {
		e.matrix("w", d.W)
	}
	putList(e, "t", d.T, e.number)
	e.putIf(d.ImpliedT, "t", quote("implied"))
}

func (e *emitter) claim(c model.Claim) {
	if c.Objective != nil {
		e.put("objective", e.numeral(c.Objective.String()))
	}
	if c.LowerBound != nil {
		e.put("lower_bound", e.numeral(c.LowerBound.String()))
	}
	e.putIf(c.Optimal, "optimal", "true")
	e.putIf(c.Status != "", "status", quote(c.Status))
}
