// Package page lays out headings, paragraphs, tables and figures as text, Markdown
// or HTML. Whatever it is given stays text in each of them.
package page

import (
	"fmt"
	"html/template"
	"strconv"
	"strings"
	"unicode"
)

// Page is a report or a lesson.
type Page struct {
	// Title is shown in HTML and Markdown only.
	Title  string  `json:"title"`
	Blocks []Block `json:"blocks"`
}

// Tone says how good a piece of news is.
type Tone string

// The tones.
const (
	Good    Tone = "good"
	Neutral Tone = "neutral"
	Bad     Tone = "bad"
)

// Block is one part of a page. It has a heading, a body or both, and the body is
// one of Text, Lines, Items, Table and Figure.
type Block struct {
	Heading string `json:"heading,omitempty"`
	// Lead is a word that starts Text, and stands out in its Tone.
	Lead  string   `json:"lead,omitempty"`
	Tone  Tone     `json:"-"`
	Text  string   `json:"text,omitempty"`
	Lines []string `json:"lines,omitempty"` // a formula or a command, kept as it is
	Items []string `json:"items,omitempty"`
	Table *Table   `json:"table,omitempty"`
	// Figure is an SVG, with Text as its caption. Only HTML shows the block.
	Figure template.HTML `json:"-"`
	// TextOnly leaves the block out of HTML, where the title or a figure says the same.
	TextOnly bool `json:"-"`
}

// Table is rows of cells, with a header or without.
type Table struct {
	Header []string   `json:"header,omitempty"`
	Rows   [][]string `json:"rows"`
}

// NewTable returns a table with the given header, if any.
func NewTable(header ...string) *Table { return &Table{Header: header} }

// Add adds a row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

// Columns returns the number of columns.
func (t *Table) Columns() int {
	count := len(t.Header)
	for _, row := range t.Rows {
		count = max(count, len(row))
	}
	return count
}

// Numeric reports whether a column holds only numbers, and so is set to the right.
func (t *Table) Numeric(column int) bool {
	found := false
	for _, row := range t.Rows {
		if column < len(row) && row[column] != "" && row[column] != "-" {
			if strings.Trim(row[column], "0123456789.-+/e≈∞%") != "" {
				return false
			}
			found = true
		}
	}
	return found && t.Header != nil
}

// Add adds blocks.
func (p *Page) Add(blocks ...Block) { p.Blocks = append(p.Blocks, blocks...) }

// Say adds a paragraph.
func (p *Page) Say(format string, args ...any) { p.Add(Block{Text: fmt.Sprintf(format, args...)}) }

// Head adds a heading.
func (p *Page) Head(heading string) { p.Add(Block{Heading: heading}) }

// Show adds lines that are kept as they are.
func (p *Page) Show(lines ...string) { p.Add(Block{Lines: lines}) }

// Tabulate adds a table.
func (p *Page) Tabulate(t *Table) { p.Add(Block{Table: t}) }

// Plain returns text with each character that a terminal or a reader could take for
// something else, such as an escape, a line break or a change of direction, spelled out.
func Plain(text string) string {
	if !strings.ContainsFunc(text, hidden) {
		return text
	}
	var b strings.Builder
	for _, c := range text {
		if hidden(c) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(c), "'"))
		} else {
			b.WriteRune(c)
		}
	}
	return b.String()
}

func hidden(c rune) bool { return !unicode.IsGraphic(c) || c == unicode.ReplacementChar }

// Clip shortens text to so many characters.
func Clip(text string, most int) string {
	if runes := []rune(Plain(text)); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return text
}

// Count returns a count with its noun, such as "1 node" or "2 nodes".
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

// List joins the first few items with commas, and counts the rest.
func List[T any](items []T, most int, text func(T) string) string {
	var words []string
	for _, item := range items[:min(len(items), most)] {
		words = append(words, text(item))
	}
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(words, ", "), len(items)-most)
	}
	return strings.Join(words, ", ")
}
