package solverfile

import (
	"strconv"
	"strings"
)

// parsePythonMIP reads python-mip's .sol: a header, and then lines of a count, a name, a
// value and a cost. The header's objective is always 0.0, so it is no claim. The count
// skips the variables that are 0, so it is no position.
func parsePythonMIP(f *solverFile, data []byte) error {
	f.sparse = true
	started := false
	for number, line := range words(data) {
		if !started {
			started = true
			continue
		}
		if len(line) != 4 || line[0] != strconv.Itoa(len(f.columns)) {
			return f.unexpected(number, line)
		}
		if err := f.add(&f.columns, number, line[1], line[2]); err != nil {
			return err
		}
	}
	return nil
}

func isPythonMIP(head string) bool {
	first := firstLines(head, 1)[0]
	return strings.HasPrefix(first, "Feasible solution - objective ") && !strings.Contains(first, "objective value")
}
