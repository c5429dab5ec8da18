package lesson

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dualgap/dualgap/certify"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/figure"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/page"
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/fixtures"
	"github.com/dualgap/dualgap/formats"
	"github.com/dualgap/dualgap/formulas"
	"github.com/dualgap/dualgap/lp"
	"github.com/dualgap/dualgap/model"
	"github.com/dualgap/dualgap/prove"
)

// class is a lesson in progress: its page, and the case that it is about.
type class struct {
	*page.Page
	*subject
	ctx   context.Context //nolint:containedctx // a class lasts for one call of Run
	limit time.Duration
	own   bool // the case is the user's
}

// subject is a case with a solution and a dual, whether it came with them or not.
type subject struct {
	*formulas.Pair
	name    string
	doc     *formats.Document
	in      *model.Instance
	notes   []string     // what had to be supplied
	optimum *lp.Solution // of the strong relaxation, once it is solved
}

// strong returns the optimum of the strong relaxation, which it solves only once.
func (s *subject) strong(ctx context.Context) (_ *lp.Solution, err error) {
	if s.optimum == nil {
		s.optimum, err = lp.Strong(ctx, s.in, lp.Options{})
	}
	return s.optimum, err
}

func (c *class) builtIn(name string) (*subject, error) {
	doc, err := fixtures.Load(name)
	if err != nil {
		return nil, err
	}
	return c.prepare(doc, name)
}

func (c *class) prove(given model.Case) (*prove.Result, error) {
	ctx := c.ctx
	if c.limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.limit)
		defer cancel()
	}
	return prove.Prove(ctx, given, prove.Options{})
}

func (c *class) prepare(doc *formats.Document, name string) (*subject, error) {
	s := &subject{name: name, doc: doc, in: doc.Instance}
	var solution *formulas.Solution
	if doc.Primal != nil {
		r, err := certify.Check(c.ctx, model.Case{Instance: s.in, Primal: doc.Primal, Relaxed: true}, certify.Options{})
		if err != nil {
			return nil, err
		}
		solution = r.Primal.Closest
	}
	if solution == nil {
		found, err := c.prove(model.Case{Instance: s.in})
		if err != nil {
			return nil, err
		}
		solution = found.Report.Primal.Closest
		s.notes = append(s.notes, "It has no feasible integer solution of its own, so this is the best that a search found.")
	}
	if doc.Dual != nil {
		return s.with(solution, doc.Dual.V)
	}
	best, err := s.strong(c.ctx)
	if err != nil {
		return nil, err
	}
	s.notes = append(s.notes, "It has no dual of its own, so v is an optimal one.")
	return s.with(solution, best.V)
}

// with returns the subject with another solution and dual.
func (s subject) with(solution *formulas.Solution, v []exact.Num) (*subject, error) {
	dual, err := formulas.NewDual(s.in, v)
	if err == nil {
		s.Pair, err = formulas.NewPair(solution, dual)
	}
	return &s, err
}

// maxRows keeps a table within a screen.
const maxRows = 12

func numbers(xs []exact.Num) string { return page.List(xs, maxRows, exact.Num.Brief) }

func set(indices []int) string {
	return "{" + page.List(indices, maxRows, func(k int) string { return strconv.Itoa(k + 1) }) + "}"
}

func yesNo(answer bool) string { return map[bool]string{true: "yes", false: "no"}[answer] }

// state opens a lesson with its result.
func (c *class) state(text string, formula ...string) {
	c.Head(c.Title)
	c.Blocks[0].TextOnly = true
	if c.Say("%s", text); formula != nil {
		c.Show(formula...)
	}
}

// introduce starts the work on the subject, with its solution, and its dual if that
// takes part.
func (c *class) introduce(withDual bool) {
	c.Head("On " + c.name)
	s := c.Solution
	text := fmt.Sprintf("I⁺ = %s costs z_P = %s.", set(s.Open), s.Objective().Brief())
	notes := c.notes
	if withDual {
		text += fmt.Sprintf(" v = (%s) sums to z_D = %s, so the gap is %s.", numbers(c.Dual.V), c.Dual.Objective().Brief(), c.Gap().Brief())
	} else if c.doc.Dual == nil {
		notes = notes[:len(notes)-1]
	}
	c.Say("%s", strings.Join(append([]string{text}, notes...), " "))
}

// rows adds a table with a row for each index. If there are too many, it keeps those
// that matter most, if it is told which.
func (c *class) rows(header []string, indices []int, matters func(k int) bool, row func(k int) []string) {
	shown := slices.Clone(indices)
	if len(shown) > maxRows && matters != nil {
		shown = append(slices.DeleteFunc(shown, func(k int) bool { return !matters(k) }), slices.DeleteFunc(slices.Clone(indices), matters)...)
	}
	t := page.NewTable(header...)
	for _, k := range shown[:min(len(shown), maxRows)] {
		t.Add(row(k)...)
	}
	if c.Tabulate(t); len(shown) > maxRows {
		c.Say("The table leaves out %d more rows. Sums include them.", len(shown)-maxRows)
	}
}

func upTo(n int) []int {
	indices := make([]int, n)
	for k := range indices {
		indices[k] = k
	}
	return indices
}

// byFacility adds a table of columns over the open facilities.
func (c *class) byFacility(header []string, columns ...[]exact.Num) {
	last := columns[len(columns)-1]
	c.rows(append([]string{"open i"}, header...), c.Solution.Open, func(i int) bool { return last[i].Sign() != 0 }, func(i int) []string {
		row := []string{c.in.FacilityLabel(i)}
		for _, column := range columns {
			row = append(row, column[i].Brief())
		}
		return row
	})
}

// terms spreads a result's terms over all facilities.
func (s *subject) terms(r formulas.Result) []exact.Num {
	column := make([]exact.Num, len(s.in.Fixed))
	for _, t := range r.Terms {
		column[t.Facility] = t.Value
	}
	return column
}

// Pictures, which only HTML shows.
func (c *class) drawIntervals() { c.Add(figure.Intervals(c.in, c.Pair)...) }
func (c *class) drawGap()       { c.Add(figure.GapByFacility(c.in, c.Pair)) }

func (c *class) drawMap() {
	if g := c.doc.Geometry; g != nil {
		c.Add(figure.Map(c.in, g, c.Solution))
	}
}
