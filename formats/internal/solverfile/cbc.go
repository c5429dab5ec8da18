package solverfile

import (
	"strconv"
	"strings"

	"github.com/dualgap/dualgap/formats/internal/source"
)

// cbcDigits is how many significant digits CBC prints.
const cbcDigits = 8

// parseCBC reads what CBC and Clp write: a status line, and then lines of an index,
// a name, a value and a dual. If rows are printed they come first, and the index
// starts again at the columns. Where zeros are left out it may not: see separateRows.
func parseCBC(f *solverFile, data []byte) error {
	f.digits = cbcDigits
	f.solver = cbcSolver
	f.sparse = true
	var duals []entry
	previous := -1 // the latest index
	started := false
	for number, line := range lines(data) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		if !started {
			started = true
			status, objective, _ := strings.Cut(line, "- objective value")
			if err := f.setStatus(number, status); err != nil {
				return err
			}
			if err := f.setObjective(number, objective); err != nil {
				return err
			}
			continue
		}
		fields := strings.Fields(strings.TrimPrefix(strings.TrimSpace(line), "**")) // the mark of an infeasible row
		if strings.Contains(line, "intIndicesV[]") {
			return refuseCBCOption(f, data)
		}
		if len(fields) != 4 {
			return f.errorf(number, "this line has %d words, not an index, a name, a value and a dual: write the file again", len(fields))
		}
		index, err := strconv.Atoi(fields[0])
		if err != nil || index < 0 || index <= previous && f.duals != nil {
			return f.errorf(number, "the index %.40q is out of place: write the file again", fields[0])
		}
		if index <= previous {
			// The index starts again, so the lines so far were rows.
			f.columns = nil
			f.duals = duals
			duals = nil
		}
		previous = index
		if err := f.addAt(&f.columns, number, index+1, fields[1], fields[2]); err != nil {
			return err
		}
		if err := f.addAt(&duals, number, index+1, fields[1], fields[3]); err != nil {
			return err
		}
	}
	if f.duals == nil {
		f.undivided = duals
	}
	return nil
}

// refuseCBCOption is the parser for the printingOptions that write no solution.
func refuseCBCOption(f *solverFile, _ []byte) error {
	return f.errorf(1, "CBC wrote this under a printingOptions that gives no table of values: use normal, rows, all or csv")
}

func isCBC(head string) bool {
	return strings.Contains(source.FirstLine(head), "- objective value") && !source.StartsAsYAML(head)
}
