// Package lesson teaches the paper's results by running them. Every figure in a
// lesson is computed as it runs, so a lesson works on any case.
package lesson

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/page"
	"github.com/dualgap/dualgap/formats"
	"github.com/dualgap/dualgap/internal/spell"
)

// DefaultTimeLimit is how long a lesson searches for an optimum that a case lacks.
const DefaultTimeLimit = time.Minute

// Lesson is one topic.
type Lesson struct {
	topic, title string
	example      string // the built-in case that it runs on by default
	teach        func(*class) error
	try          []string // what to try next, and the command for it
	trial        trialFunc
}

func lessons() []Lesson {
	return slices.Concat(gapLessons(), zeroGapLessons(), []Lesson{
		slacknessLesson(), erlenkotterLesson(), ascentLesson(), reducedLesson(), proofLesson(), errataLesson(),
	})
}

// Topics returns the topics, in the paper's order.
func Topics() []string {
	var topics []string
	for _, l := range lessons() {
		topics = append(topics, l.topic)
	}
	return topics
}

// Find returns the lesson on a topic.
func Find(topic string) (Lesson, error) {
	if at := slices.Index(Topics(), topic); at >= 0 {
		return lessons()[at], nil
	}
	return Lesson{}, fmt.Errorf("there is no lesson on %q (dualgap explain lists them): %s", topic, spell.Suggest(topic, Topics()))
}

// Index lists the lessons, and the notation that they share.
func Index() *page.Page {
	p := &page.Page{Title: "dualgap lessons"}
	p.Say("These lessons run the results of Mladenović, Brimberg and Hansen, \"A note on duality gap in the simple plant location problem\" (2006). Numbers in brackets are the paper's.")
	topics := page.NewTable()
	for _, l := range lessons() {
		topics.Add(l.topic, l.title)
	}
	p.Tabulate(topics)
	symbols := page.NewTable()
	symbols.Add("I⁺, J_i", "the open facilities, and the customers whose closest is i")
	symbols.Add("c1_j, c2_j", "customer j's cost to its closest and second closest open facility")
	symbols.Add("v_j", "the dual: a price for customer j, which pays (v_j − c_ij)⁺ towards each f_i")
	symbols.Add("s_i", "the slack: what is left unpaid of f_i; v is feasible, (19), if none is negative")
	symbols.Add("gap", "the solution's cost z_P, less z_D = Σ v_j")
	symbols.Add("a⁺", "a if that is positive, and otherwise 0")
	p.Add(page.Block{Heading: "Notation", Table: symbols})
	p.Head("Start with")
	p.Show("dualgap explain prop1", "dualgap explain prop1 your-case.yaml")
	return p
}

// Run teaches the lesson on a case, or on its built-in one if doc is nil. limit, if
// positive, ends any search for an optimum.
func (l Lesson) Run(ctx context.Context, doc *formats.Document, limit time.Duration) (*page.Page, error) {
	c := &class{Page: &page.Page{Title: l.title}, ctx: ctx, limit: limit, own: doc != nil}
	var err error
	if c.own {
		c.subject, err = c.prepare(doc, cmp.Or(doc.Name, "your case"))
	} else {
		c.subject, err = c.builtIn(l.example)
	}
	if err != nil {
		return nil, err
	}
	if err := l.teach(c); err != nil {
		return nil, err
	}
	c.Head("Try this")
	c.Say("%s", l.try[0])
	c.Show(l.try[1:]...)
	return c.Page, nil
}
