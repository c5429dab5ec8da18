// Package table reads cost tables in CSV and TSV.
package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formats/internal/content"
	"github.com/dualgap/dualgap/formats/internal/source"
	"github.com/dualgap/dualgap/model"
)

// Layout is what is known about a cost table before it is read. A nil or zero
// field is inferred.
type Layout struct {
	Header, Labels *bool
	Decimal        byte
	Rows           int // the number of facilities
}

// table is a CSV or TSV file, without its empty rows and margins.
type table struct {
	name      string
	delimiter rune
	rows      []tableRow
	margin    int // columns dropped on the left, which errors must still count
}

type tableRow struct {
	line  int
	cells []string
}

func (t *table) errorf(row tableRow, column int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: column %d: %w", t.name, row.line, t.margin+column+1, fmt.Errorf(format, args...))
}

var (
	quoted       = source.Lazily(`"[^"]*"`)
	numberCell   = source.Lazily(`(?m)[,;\t|] *"?[+-]?\.?\d[\d.,eE+-]*"? *([,;\t|]|$)`)
	tableAtEnd   = source.Lazily(`\n[^\n\[\]{}:#]*[,;\t|] *"?[+-]?\d[\d.,eE+-]*"?[,;\t|\s]*$`)
	fixedHeading = source.Lazily(`(?i)^(f|f_?i|(fixed|opening|setup)([ _-]?costs?)?)$`)
)

const (
	// Detection looks at so many bytes of the start and of the end, to bound its time.
	detectStart = 4 << 20
	detectEnd   = 1 << 20
	// documentColons is the fewest colons in a document with an instance. A title has fewer.
	documentColons = 3
	// parsedGrowth is about how much more memory a table's cells take than its text.
	parsedGrowth = 8
)

// HasRow reports whether some line has a delimiter, and then a cell that is a number.
func HasRow(data []byte) bool { return numberCell().Match(data[:min(len(data), detectStart)]) }

// EndsWithRow reports whether the last line is a row of a table, and the text has
// none of a document's brackets or sections. A title may look like YAML.
func EndsWithRow(data []byte) bool {
	if bytes.ContainsAny(data, "[{") || bytes.Count(data, []byte(":")) >= documentColons {
		return false
	}
	return tableAtEnd().Match(data[max(len(data)-detectEnd, 0):])
}

// pickDelimiter takes the first of tab, semicolon, bar and comma that the last
// line with a digit has. Without any, blanks separate the numbers.
func pickDelimiter(data []byte) rune {
	end := bytes.LastIndexAny(data, "0123456789") + 1
	line := data[bytes.LastIndexByte(data[:end], '\n')+1:]
	line, _, _ = bytes.Cut(line, []byte("\n"))
	line = quoted().ReplaceAll(line, nil)
	for _, delimiter := range "\t;|," {
		if bytes.ContainsRune(line, delimiter) {
			return delimiter
		}
	}
	return ' '
}

func splitTable(name string, data []byte) (*table, error) {
	t := &table{name: name, delimiter: pickDelimiter(data)}
	in := csv.NewReader(bytes.NewReader(data))
	in.Comma = t.delimiter
	in.FieldsPerRecord = -1 // a title may be shorter than the rows
	in.LazyQuotes = true
	in.TrimLeadingSpace = t.delimiter != '\t'
	for {
		cells, err := in.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w: check its quotes", name, err)
		}
		for k := range cells {
			cells[k] = strings.TrimSpace(cells[k])
		}
		if slices.ContainsFunc(cells, isFilled) {
			line, _ := in.FieldPos(0)
			t.rows = append(t.rows, tableRow{line, cells})
		}
	}
	t.dropTitle()
	if len(t.rows) == 0 {
		return nil, fmt.Errorf("%s: it has no row of costs: give one for each facility", name)
	}
	first, last := len(data), 0 // the columns in use
	for _, row := range t.rows {
		for k, cell := range row.cells {
			if isFilled(cell) {
				first = min(first, k)
				last = max(last, k+1)
			}
		}
	}
	t.margin = first
	for k, row := range t.rows {
		t.rows[k].cells = row.cells[first:min(last, len(row.cells))]
	}
	return t, nil
}

func isFilled(cell string) bool { return cell != "" }

// dropTitle drops the lines above the table: comments, single cells of text, and
// shorter rows that start with text and come before a header.
func (t *table) dropTitle() {
	start, longest := 0, 1
	for k, row := range t.rows {
		cells := slices.DeleteFunc(slices.Clone(row.cells), func(cell string) bool { return !isFilled(cell) })
		if !isLabel(cells[0]) && !strings.HasPrefix(cells[0], "# ") {
			break
		}
		if k == start && (len(cells) == 1 || strings.HasPrefix(cells[0], "# ")) {
			start++
			continue
		}
		if len(cells) > longest && allLabels(cells) {
			start = k
		}
		longest = max(longest, len(cells))
	}
	t.rows = t.rows[start:]
}

// Read reads a cost matrix with a row for each facility. It has fixed costs
// only if a column's heading says so.
func Read(r *source.Reader, src source.File, data []byte, layout Layout) (*content.Document, error) {
	limit := r.MaxBytes() / parsedGrowth
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("%s: it is larger than the limit of %d bytes for a table: use the UflLib form or, %s", src.Name, limit, source.RaiseLimit)
	}
	t, err := splitTable(src.Name, data)
	if err != nil {
		return nil, err
	}
	header, labels, err := t.separate(layout)
	if err != nil {
		return nil, err
	}
	if layout.Decimal == 0 {
		if layout.Decimal, err = t.decimalMark(); err != nil {
			return nil, err
		}
	}
	m, n := len(t.rows), len(t.rows[0].cells)
	in := &model.Instance{}
	fixedColumn := slices.IndexFunc(header, fixedHeading().MatchString)
	// A column f that follows a column e is a customer, as in a, b, c, d, e, f.
	if fixedColumn > 0 && strings.EqualFold(header[fixedColumn-1]+header[fixedColumn], "ef") {
		fixedColumn = -1
	}
	if fixedColumn >= 0 {
		header = slices.Delete(header, fixedColumn, fixedColumn+1)
		in.Fixed = make([]exact.Num, m)
		n--
	}
	if in.Costs, err = r.NewMatrix(m, n); err != nil {
		return nil, fmt.Errorf("%s: %w", src.Name, err)
	}
	for i, row := range t.rows {
		j := 0
		for column, cell := range row.cells {
			x, err := parseCell(&r.Numbers, cell, layout.Decimal)
			switch {
			case err != nil:
				return nil, t.errorf(row, column, "%w", err)
			case column != fixedColumn:
				in.Costs.Set(i, j, x)
				j++
			case x.Sign() < 0:
				return nil, t.errorf(row, column, "%w", source.NegativeFixedCost(x))
			default:
				in.Fixed[i] = x
			}
		}
	}
	in.Facilities = usableNames(labels)
	in.Customers = usableNames(header)
	return &content.Document{Case: model.Case{Instance: in}}, nil
}

// usableNames returns nil if the labels are just 1, 2, 3, …, or if one is empty or repeated.
func usableNames(labels []string) []string {
	sorted := slices.Sorted(slices.Values(labels))
	if len(labels) == 0 || isCounting(labels) || sorted[0] == "" || len(slices.Compact(sorted)) != len(labels) {
		return nil
	}
	return labels
}
