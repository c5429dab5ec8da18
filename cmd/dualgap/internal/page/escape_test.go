package page_test

import (
	"encoding/json"
	"html"
	"io"
	"strings"
	"testing"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/page"
)

// places has a page for each place that can hold text from a file.
func places(text string) map[string]*page.Page {
	with := func(b page.Block) *page.Page { return &page.Page{Title: "t", Blocks: []page.Block{b}} }
	return map[string]*page.Page{
		"title":      {Title: text},
		"heading":    with(page.Block{Heading: text}),
		"text":       with(page.Block{Text: text}),
		"after lead": with(page.Block{Lead: "optimal", Tone: page.Good, Text: text}),
		"line":       with(page.Block{Lines: []string{text}}),
		"item":       with(page.Block{Items: []string{text}}),
		"header":     with(page.Block{Table: &page.Table{Header: []string{text}, Rows: [][]string{{"x"}}}}),
		"cell":       with(page.Block{Table: &page.Table{Rows: [][]string{{text, "x"}}}}),
		"caption":    with(page.Block{Figure: "<svg></svg>", Text: text}),
	}
}

var writers = map[string]func(*page.Page, io.Writer) error{
	"text":     func(p *page.Page, out io.Writer) error { return p.WriteText(out, false) },
	"markdown": (*page.Page).WriteMarkdown,
	"html":     (*page.Page).WriteHTML,
	"json":     func(p *page.Page, out io.Writer) error { return page.WriteJSON(out, p) },
}

func write(t *testing.T, format string, p *page.Page) string {
	t.Helper()
	var b strings.Builder
	if err := writers[format](p, &b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// shows reports whether a format shows a place at all.
func shows(format, place string) bool {
	switch place {
	case "title":
		return format != "text"
	case "caption":
		return format == "html" || format == "json"
	}
	return true
}

// expect requires that a format writes text as want, in one place.
func expect(t *testing.T, format, place, text, want string) {
	t.Helper()
	got := write(t, format, places("A" + text + "Z")[place])
	if shows(format, place) && !strings.Contains(got, "A"+want+"Z") {
		t.Errorf("%s, %s: %q is not written as %q in %q", format, place, text, want, got)
	}
	if text != want && strings.Contains(got, "A"+text+"Z") {
		t.Errorf("%s, %s: %q is written with no escape", format, place, text)
	}
}

func TestControlCharactersAreSpelledOut(t *testing.T) {
	for _, c := range []struct{ raw, plain, json string }{
		{"\x00", `\x00`, `\u0000`},
		{"\t", `\t`, `\t`},
		{"\n", `\n`, `\n`},
		{"\r", `\r`, `\r`},
		{"\x1b", `\x1b`, `\u001b`},
		{"\x7f", `\x7f`, `\u007f`},
		{"\u009b", `\u009b`, `\u009b`},               // starts a terminal's control sequence
		{"\u200b", `\u200b`, `\u200b`},               // has no width
		{"\u2028", `\u2028`, `\u2028`},               // breaks the line
		{"\u202e", `\u202e`, `\u202e`},               // reverses the direction
		{"\U000e0041", `\U000e0041`, `\udb40\udc41`}, // is invisible, and needs two UTF-16 units
		{"\xff", `\ufffd`, `\ufffd`},                 // is not UTF-8
	} {
		for place := range places("") {
			expect(t, "text", place, c.raw, c.plain)
			expect(t, "html", place, c.raw, c.plain)
			expect(t, "json", place, c.raw, c.json)
			if place == "line" { // a code block takes a backslash as it is
				expect(t, "markdown", place, c.raw, c.plain)
			} else {
				expect(t, "markdown", place, c.raw, `\`+c.plain)
			}
		}
	}
}

func TestPrintableTextIsKept(t *testing.T) {
	const text = "Mladenović Σ≤∞ 東京"
	for format := range writers {
		for place := range places("") {
			expect(t, format, place, text, text)
		}
	}
}

func TestMarkdownEscapesMarkup(t *testing.T) {
	for text, want := range map[string]string{
		"<b>&amp;":    "&lt;b&gt;&amp;amp;",
		"![a](b)":     `\!\[a\](b)`,
		"*a* _b_ ~c~": `\*a\* \_b\_ \~c\~`,
		"`a` $b$":     "\\`a\\` \\$b\\$",
		`a|b\|c`:      `a\|b\\\|c`,
		"@a #1":       `\@a \#1`,
	} {
		for place := range places("") {
			if place != "line" {
				expect(t, "markdown", place, text, want)
			}
		}
		if got := write(t, "markdown", places(text)["line"]); !strings.HasSuffix(got, "\n\n    "+text+"\n") {
			t.Errorf("the line %q is not a code block in %q", text, got)
		}
	}
}

func TestHTMLEscapesMarkup(t *testing.T) {
	const text = `</title></pre><b class="a" id='b'>&lt;`
	for place := range places("") {
		expect(t, "html", place, text, html.EscapeString(text))
	}
}

func TestJSONReadsBackUnchanged(t *testing.T) {
	const text = "\"\\<&>\x00\n\x1b\x7f\u009b\u202e\U000e0041é"
	var got page.Page
	if err := json.Unmarshal([]byte(write(t, "json", &page.Page{Title: text})), &got); err != nil {
		t.Fatal(err)
	}
	if got.Title != text {
		t.Errorf("got %q, want %q", got.Title, text)
	}
}
