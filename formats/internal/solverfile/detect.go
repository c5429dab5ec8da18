package solverfile

import (
	"bytes"
	"strings"

	"github.com/dualgap/dualgap/formats/internal/content"
	"github.com/dualgap/dualgap/formats/internal/source"
)

// hardSpace is what a blank becomes when a report is pasted from a web page.
const hardSpace = "\u00a0"

// dialects lists the solvers' files in the order in which they are tried. Each pattern
// sees the first lines, after any # comments. A new solver is one more entry.
var dialects = []struct {
	pattern func(head string) bool
	parse   func(*solverFile, []byte) error
}{
	{source.StartsWith("Model status"), parseHiGHS},
	{source.StartsWith("<"), parseCPLEX},
	{source.StartsWith("=obj=", "=infeas="), parsePairs},
	{source.StartsWith("solution status:", "objective value:", "no solution available"), parsePairs},
	{isGLPK, parseGLPK},
	{isCBC, parseCBC},
	{isPair, parsePairs},
}

// parserFor returns the parser for a text that starts with head, or nil if there is none.
func parserFor(head string) func(*solverFile, []byte) error {
	head = strings.ReplaceAll(head, hardSpace, " ")
	for _, dialect := range dialects {
		if dialect.pattern(head) {
			return dialect.parse
		}
	}
	return nil
}

// Matches reports whether the text starts as some solver's solution file does.
func Matches(head string) bool { return parserFor(head) != nil }

// Read reads a solver's solution file, given its text and the head that Matches accepted.
func Read(r *source.Reader, src source.File, head string, text []byte, vars Variables) (*content.Part, error) {
	text = bytes.ReplaceAll(text, []byte(hardSpace), []byte(" "))
	return read(r, src, text, parserFor(head), vars)
}
