package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formats/internal/source"
)

var (
	numberLike    = source.Lazily(`^[^\pL\d]*\d[^\pL]*([eE][+-]?\d+)?$`)
	cornerHeading = source.Lazily(`(?i)^(|i|id|#|no\.?|nr\.?|index|name|label|row|from.*|unnamed: 0|.*[ _]id|(facility|site|depot|plant|warehouse|location|origin)(s|[ _\\/]+\D*)?|facilities)$`)
	totalHeading  = source.Lazily(`(?i)^(grand )?(total|sum)s?$`)
)

// isLabel reports whether a cell is text, and not a number, however badly written.
func isLabel(cell string) bool {
	if cell != "" && source.IsDigit(cell[0]) && source.IsNumber(cell) { // the usual case, without a regular expression
		return false
	}
	return !numberLike().MatchString(cell) && !source.IsPlaceholder(cell)
}

func allLabels(cells []string) bool {
	return len(cells) > 0 && !slices.ContainsFunc(cells, func(cell string) bool { return !isLabel(cell) })
}

// isCounting reports whether the cells are 0, 1, 2, … or 1, 2, 3, ….
func isCounting(cells []string) bool {
	start := 0
	if len(cells) > 0 && cells[0] == "1" {
		start = 1
	}
	for k, cell := range cells {
		if cell != strconv.Itoa(start+k) {
			return false
		}
	}
	return len(cells) > 0
}

func firstColumn(rows []tableRow) []string {
	column := make([]string, len(rows))
	for k, row := range rows {
		column[k] = row.cells[0]
	}
	return column
}

// A run of 1, 2, 3, … may be labels or costs. A shorter run than these is likely to be
// chance, and is read as costs. A header makes labels more likely.
const (
	minCountingHeader            = 2 // cells after the first
	minCountingLabels            = 4
	minCountingLabelsUnderHeader = 2
)

// sayLayout is the way out of an error about the header or the labels.
const sayLayout = "in a document, write costs: {file: PATH, %[1]s: true} or %[1]s: false"

// separate takes the header and the labels off the table, and leaves a rectangle
// of numbers. Where the table could be read two ways, it refuses.
func (t *table) separate(layout Layout) (header, labels []string, err error) {
	top := &t.rows[0]
	// R writes a header with no cell above the labels.
	if len(t.rows) > 1 && len(top.cells) == len(t.rows[1].cells)-1 && (allLabels(top.cells) || layout.Header != nil && *layout.Header) {
		top.cells = append([]string{""}, top.cells...)
	}
	for _, row := range t.rows {
		if len(row.cells) != len(top.cells) {
			return nil, nil, fmt.Errorf("%s:%d: this row has %d cells, but that on line %d has %d: give each row a cost for each customer, with no commas for thousands",
				t.name, row.line, len(row.cells), top.line, len(top.cells))
		}
	}
	hasHeader, err := t.hasHeader(layout)
	if err != nil {
		return nil, nil, err
	}
	if hasHeader {
		header = top.cells
		t.rows = t.rows[1:]
		if len(t.rows) == 0 {
			return nil, nil, fmt.Errorf("%s: it has a header and no costs: give a row for each facility", t.name)
		}
	}
	hasLabels, err := t.hasLabels(layout, header)
	if err != nil {
		return nil, nil, err
	}
	if hasLabels {
		labels = firstColumn(t.rows)
		header = header[min(1, len(header)):]
		for k := range t.rows {
			t.rows[k].cells = t.rows[k].cells[1:]
		}
		t.margin++
	}
	names := slices.Concat(labels, header)
	if at := slices.IndexFunc(names, totalHeading().MatchString); at >= 0 {
		return nil, nil, fmt.Errorf("%s: the label %q marks totals, which would be read as costs: remove that row or column", t.name, names[at])
	}
	return header, labels, nil
}

func (t *table) hasHeader(layout Layout) (bool, error) {
	top := t.rows[0].cells
	corner, rest := top[0], top[1:]
	below := firstColumn(t.rows[1:])
	switch {
	case layout.Header != nil:
		return *layout.Header, nil
	case allLabels(rest), allLabels(top):
		return true, nil
	case len(below) == 0:
		return false, nil
	case cornerHeading().MatchString(corner) && (corner != "" || allLabels(below) || isCounting(rest) && isCounting(below)):
		return true, nil
	case layout.Rows == len(t.rows):
		return false, nil
	case len(rest) >= minCountingHeader && (isCounting(top) || isLabel(corner) && isCounting(rest)):
		return false, t.errorf(t.rows[0], 0, "this row counts up, so it may be a header or the first facility's costs: "+sayLayout, "header")
	}
	return false, nil
}

func (t *table) hasLabels(layout Layout, header []string) (bool, error) {
	column := firstColumn(t.rows)
	minCounting := minCountingLabels
	if header != nil {
		minCounting = minCountingLabelsUnderHeader
	}
	switch {
	case layout.Labels != nil:
		return *layout.Labels, nil
	case allLabels(column), header != nil && cornerHeading().MatchString(header[0]):
		return true, nil
	case header != nil && fixedHeading().MatchString(header[0]):
		return false, nil
	case isCounting(column) && len(t.rows[0].cells) > 1 && len(column) >= minCounting:
		return false, t.errorf(t.rows[0], 0, "this column counts up, so it may be labels or the first customer's costs: "+sayLayout, "labels")
	}
	return false, nil
}

// otherMark returns a comma for a point, and a point for a comma.
func otherMark(mark byte) byte {
	if mark == '.' {
		return ','
	}
	return '.'
}

// decimalMark finds whether the table's decimals follow a point or a comma. One
// number that can be read only one way decides it for the whole table.
func (t *table) decimalMark() (byte, error) {
	var doubt error
	for _, row := range t.rows {
		for column, cell := range row.cells {
			at := strings.LastIndexAny(cell, ".,")
			if at < 0 {
				continue
			}
			switch mark := cell[at]; {
			case !source.GroupedBy(mark, cell):
				return mark, nil
			case strings.IndexByte(cell, mark) < at: // it has the mark twice
				return otherMark(mark), nil
			case doubt == nil && (mark == ',' || t.delimiter == ';'):
				doubt = t.errorf(row, column, `%q is ambiguous, since the mark may set off thousands or decimals: in a document, write costs: {file: PATH, decimal: ","} or decimal: "."`, cell)
			}
		}
	}
	return '.', doubt
}

// parseCell reads a number whose decimals follow the given mark.
func parseCell(ns *source.Numbers, cell string, decimal byte) (exact.Num, error) {
	if thousands := otherMark(decimal); strings.IndexByte(cell, thousands) >= 0 && !isLabel(cell) {
		if !source.GroupedBy(thousands, cell) {
			return exact.Num{}, fmt.Errorf("%.40q does not fit the table's decimal mark, %q: use one mark throughout", cell, decimal)
		}
		cell = strings.ReplaceAll(cell, string(thousands), "")
	}
	return ns.ParseTyped(strings.Replace(cell, string(decimal), ".", 1))
}
