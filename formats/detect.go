package formats

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
)

// hardSpace is what a blank becomes when a report is pasted from a web page.
const hardSpace = "\u00a0"

// solverFormats tells each solver's file by its first lines, after any # comments.
var solverFormats = []struct {
	pattern func(head string) bool
	parse   func(*solverFile, []byte) error
}{
	{startsWith("Model status"), parseHiGHS},
	{startsWith("<"), parseCPLEX},
	{startsWith("=obj=", "=infeas="), parsePairs},
	{startsWith("solution status:", "objective value:", "no solution available"), parsePairs},
	{func(head string) bool { return strings.HasPrefix(head, "Problem:") && strings.Contains(head, "Rows:") }, parseGLPK},
	{func(head string) bool {
		return strings.Contains(firstLine(head), "- objective value") && !isDocument(head)
	}, parseCBC},
	{isPair, parsePairs},
}

func startsWith(prefixes ...string) func(string) bool {
	return func(head string) bool {
		for _, prefix := range prefixes {
			if strings.HasPrefix(head, prefix) {
				return true
			}
		}
		return false
	}
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// isPair reports whether the text starts with two lines of a name and a value, or
// is one such line.
func isPair(head string) bool {
	for k, line := range strings.SplitN(strings.TrimSpace(head), "\n", 3) {
		fields := strings.Fields(line)
		if k == 2 || k == 1 && len(fields) == 0 {
			break
		}
		if len(fields) < 2 || len(fields) > 3 || len(fields) == 3 && !strings.HasPrefix(fields[2], "(obj:") ||
			strings.ContainsAny(fields[0][:1], "0123456789+-.{[\"'%") || strings.HasSuffix(fields[0], ":") || !isNumber(fields[1]) {
			return false
		}
	}
	return true
}

// isDocument reports whether the text starts as YAML or JSON does.
func isDocument(head string) bool {
	if startsWith("{", "[", "---", "%YAML", "%TAG", "- ", "? ", "!", "&")(head) {
		return true
	}
	key, rest, found := strings.Cut(firstLine(head), ":")
	return found && !strings.ContainsAny(strings.TrimSpace(key), " \t,;") && (rest == "" || rest[0] == ' ' || rest[0] == '\t' || !strings.ContainsAny(rest, ",;\t"))
}

// skipComments drops leading blank lines and # comments.
func skipComments(text string) string {
	for {
		if text = strings.TrimLeft(text, " \t\n\f"); !strings.HasPrefix(text, "#") {
			return text
		}
		_, text, _ = strings.Cut(text, "\n")
	}
}

// read tells a source's format from its content, and reads it.
func (r *reader) read(ctx context.Context, src source) ([]*Part, error) {
	st, err := src.open()
	if err != nil {
		return nil, err
	}
	start, err := st.Peek(peekSize)
	if closeErr := st.Close(); closeErr != nil || err != nil && !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("%s: %w", src.name, pathError(errors.Join(err, closeErr)))
	}
	if bytes.IndexByte(start, 0) >= 0 || bytes.HasPrefix(start, []byte{0x1f, 0x8b}) {
		return nil, fmt.Errorf("%s: %w: it is not text; save a spreadsheet as CSV, and unpack an archive first", src.name, ErrUnknownFormat)
	}
	var part *Part
	switch head := skipComments(string(normalise(start))); {
	case strings.HasPrefix(head, "FILE:"):
		part, err = r.readUflLib(ctx, src)
	case strings.HasPrefix(head, proofMagic):
		part, err = proofPart(src), nil
	case isBareNumbers(head):
		part, err = r.readBareNumbers(ctx, src)
	default:
		return r.readWhole(ctx, src)
	}
	return []*Part{part}, err
}

// readWhole reads the formats that are held in memory.
func (r *reader) readWhole(ctx context.Context, src source) ([]*Part, error) {
	data, err := r.text(ctx, src)
	if err != nil {
		return nil, err
	}
	head := skipComments(string(data[:min(len(data), 1<<20)]))
	if head == "" {
		return nil, fmt.Errorf("%s: it is empty, so there is nothing to check: give a file with an instance or a solution", src.name)
	}
	spaced := strings.ReplaceAll(head, hardSpace, " ")
	for _, format := range solverFormats {
		if format.pattern(spaced) {
			part, err := r.readSolverFile(src, bytes.ReplaceAll(data, []byte(hardSpace), []byte(" ")), format.parse)
			return []*Part{part}, err
		}
	}
	switch first := strings.ToLower(firstLine(head)); {
	case isDocument(head) && !endsAsTable(data):
		return r.readDocuments(ctx, src, data)
	case startsWith("minimize", "maximize", "\\", "name ", "* ")(first+" ") && !endsAsTable(data):
		return nil, fmt.Errorf("%s: %w: it looks like an LP or MPS model, which is written but not read; give the instance that it was made from",
			src.name, ErrUnknownFormat)
	case hasTableRow(data):
		table, err := r.readTable(src, data, tableLayout{})
		return []*Part{{where: src.name, instance: table}}, err
	}
	return nil, fmt.Errorf("%s:1: %w from its start, %.40q: give a YAML or JSON document, an OR-Library, UflLib or CSV instance, a .opt solution or a solver's solution file",
		src.name, ErrUnknownFormat, firstLine(head))
}
