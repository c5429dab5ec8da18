package mip

import "strings"

// maxFields is more fields than any line of MPS has, before a comment.
const maxFields = 7

// freeFields appends the first words of a line to fields.
func freeFields(fields []string, line string) []string {
	for line = skipBlanks(line); line != "" && len(fields) < maxFields; line = skipBlanks(line) {
		end := 0
		for end < len(line) && line[end] > ' ' {
			end++
		}
		fields = append(fields, line[:end])
		line = line[end:]
	}
	return fields
}

// fixedColumns has the bytes at which each field of fixed MPS starts and ends.
var fixedColumns = [...]struct{ start, end int }{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}

// fixedFields appends the fields of a line that are not blank. It reports whether all
// else is blank, so that no name or number is cut.
func fixedFields(fields []string, line string) ([]string, bool) {
	part := func(start, end int) string { return strings.TrimSpace(line[min(start, len(line)):min(end, len(line))]) }
	done := 0
	for _, column := range fixedColumns {
		if part(done, column.start) != "" {
			return fields, false
		}
		field := part(column.start, column.end)
		if strings.HasPrefix(field, "$") && len(fields) > 1 { // a comment
			return fields, true
		}
		if field != "" {
			fields = append(fields, field)
		}
		done = column.end
	}
	return fields, part(done, len(line)) == ""
}

// readsBothWays reports whether a line of COLUMNS with two pairs is also a line of fixed
// MPS with one pair, as it is for a variable named "x r 2".
func readsBothWays(line string, free []string) bool {
	const onePair, twoPairs = 3, 5
	name := fixedColumns[1]
	if len(free) != twoPairs || len(free[0])+len(free[1])+len(free[2]) > name.end-name.start-len("  ") {
		return false
	}
	fixed, fits := fixedFields(nil, line)
	return fits && len(fixed) == onePair && fixed[1] == free[3] && fixed[2] == free[4]
}
