package solverfile

import (
	"strconv"
	"strings"

	"github.com/dualgap/dualgap/formats/internal/source"
)

// glpkKind is the layout of one kind of solution that glpsol -w writes.
type glpkKind struct {
	value    int               // which word of an i or j line is the value; a dual follows it
	hasDuals bool              // whether it solves an LP
	statuses map[string]string // GLPK's words for the letters of the s line
}

// glpkKindOf returns the layout of a basic, an interior-point or a MIP solution.
func glpkKindOf(name string) (glpkKind, bool) {
	switch name {
	case "bas": // the letters are the primal's status and the dual's
		return glpkKind{3, true, map[string]string{
			"ff": "OPTIMAL", "fi": "FEASIBLE", "fu": "FEASIBLE", "fn": "UNBOUNDED", "i": "INFEASIBLE", "n": "INFEASIBLE", "u": "UNDEFINED",
		}}, true
	case "ipt":
		return glpkKind{2, true, map[string]string{"o": "OPTIMAL", "i": "INFEASIBLE", "n": "INFEASIBLE", "u": "UNDEFINED"}}, true
	case "mip":
		return glpkKind{2, false, map[string]string{"o": "INTEGER OPTIMAL", "f": "INTEGER NON-OPTIMAL", "n": "INTEGER EMPTY", "u": "INTEGER UNDEFINED"}}, true
	}
	return glpkKind{}, false
}

// width is the number of words in an i or j line.
func (k glpkKind) width() int {
	if k.hasDuals {
		return k.value + 2
	}
	return k.value + 1
}

// parseGLPKRaw reads what glpsol -w writes: comments (c), the sizes and the status (s),
// each row (i), each column (j) and the end (e). It has positions, and no names.
func parseGLPKRaw(f *solverFile, data []byte) error {
	f.solver = glpkSolver
	var kind glpkKind
	seen := map[string]int{} // how many lines each letter has started
	last := 0
	for number, line := range words(data) {
		last = number
		letter := line[0]
		seen[letter]++
		var err error
		switch {
		case letter == "c":
		case seen["e"] > 0 && letter != "e":
			err = f.errorf(number, "there is more after \"e o f\": write one solution to a file")
		case letter == "e":
		case letter == "s" && seen["s"] == 1:
			kind, err = readGLPKSummary(f, number, line)
		case seen["s"] == 0 || letter != "i" && letter != "j" || len(line) != kind.width():
			err = f.unexpected(number, line)
		case line[1] != strconv.Itoa(seen[letter]):
			err = f.errorf(number, "the index %.40q is out of place: write the file again", line[1])
		case letter == "j":
			err = f.addAt(&f.columns, number, seen[letter], "", line[kind.value])
		case kind.hasDuals:
			err = f.addAt(&f.duals, number, seen[letter], "", line[kind.value+1])
		}
		if err != nil {
			return err
		}
	}
	if seen["e"] == 0 {
		return f.endsBefore(last, `"e o f"`)
	}
	if seen["i"] != f.rowCount || seen["j"] != f.columnCount {
		return f.errorf(last, "the file has %d rows and %d columns, but states %d and %d: write it again", seen["i"], seen["j"], f.rowCount, f.columnCount)
	}
	return nil
}

// readGLPKSummary reads the s line: the kind, the rows, the columns, the status and the objective.
func readGLPKSummary(f *solverFile, number int, line []string) (glpkKind, error) {
	if !isGLPKSummary(line) {
		return glpkKind{}, f.unexpected(number, line)
	}
	kind, _ := glpkKindOf(line[1])
	f.relaxation = kind.hasDuals
	var rowErr, columnErr error
	f.rowCount, rowErr = strconv.Atoi(line[2])
	f.columnCount, columnErr = strconv.Atoi(line[3])
	status, known := kind.statuses[strings.Join(line[4:len(line)-1], "")]
	if !known {
		status, known = kind.statuses[line[4]]
	}
	if rowErr != nil || columnErr != nil || !known {
		return kind, f.unexpected(number, line)
	}
	if err := f.setStatus(number, status); err != nil {
		return kind, err
	}
	return kind, f.setObjective(number, line[len(line)-1])
}

func isGLPKSummary(line []string) bool {
	if len(line) != 6 && len(line) != 7 {
		return false
	}
	_, known := glpkKindOf(line[1])
	return line[0] == "s" && known
}

func isGLPKRaw(head string) bool {
	return strings.HasPrefix(head, "c Problem:") || isGLPKSummary(strings.Fields(source.FirstLine(head)))
}
