package solverfile

import (
	"slices"
	"strings"

	"github.com/dualgap/dualgap/formats/internal/source"
)

// lpSolveDigits is how many significant digits lp_solve prints of a variable.
const lpSolveDigits = 6

// The headings of lp_solve's output.
const (
	lpSolveObjective   = "Value of objective function:"
	lpSolveVariables   = "Actual values of the variables"
	lpSolveConstraints = "Actual values of the constraints"
	lpSolveLimits      = "Objective function limits"
	lpSolveDuals       = "Dual value"
	lpSolveTableau     = "Tableau at iter"
)

// lpSolveOutput is the state of reading what lp_solve prints.
type lpSolveOutput struct {
	*solverFile
	section   string          // the latest heading
	entries   int             // the lines under it so far
	variables map[string]bool // the names that are known to be variables
	solutions int
}

// parseLPSolve reads what lp_solve prints, from -S2 up. The last solution counts, since
// -i prints each improved one before it. No line says "optimal", so that is not claimed.
func parseLPSolve(f *solverFile, data []byte) error {
	f.digits = lpSolveDigits
	f.solver = lpSolveSolver
	out := &lpSolveOutput{solverFile: f, variables: map[string]bool{}}
	last := 0
	for number, line := range words(data) {
		last = number
		if err := out.read(number, line); err != nil {
			return err
		}
	}
	if out.entries == 0 && out.section != lpSolveObjective && out.section != "" {
		return f.endsBefore(last, "the values under its last heading")
	}
	if out.solutions > 1 {
		f.log.Note(f.name, "it has %d solutions, and only the last is checked", out.solutions)
	}
	// Under -ia, zeros are left out.
	f.sparse = !slices.ContainsFunc(f.columns, func(e entry) bool { return e.value.Sign() == 0 })
	return out.dropReducedCosts(last)
}

func (o *lpSolveOutput) read(number int, line []string) error {
	text := strings.Join(line, " ")
	if source.StartsWith("Improved solution", "CPU Time for", "From Till", "Dual value From")(text) {
		return nil
	}
	for _, heading := range []string{lpSolveObjective, lpSolveVariables, lpSolveConstraints, lpSolveLimits, lpSolveDuals, lpSolveTableau} {
		if rest, found := strings.CutPrefix(text, heading); found {
			return o.start(number, heading, rest)
		}
	}
	if isLPSolveStatus(text) {
		return o.setStatus(number, text)
	}
	o.entries++
	switch o.section {
	case lpSolveVariables:
		return o.readVariables(number, line)
	case lpSolveLimits:
		o.variables[line[0]] = true
	case lpSolveDuals:
		const width = 4 // a name, a dual and two limits
		if len(line) != width {
			return o.unexpected(number, line)
		}
		return o.addAt(&o.duals, number, o.entries, line[0], line[1])
	}
	return nil
}

// start begins a section. The objective begins a new solution.
func (o *lpSolveOutput) start(number int, heading, rest string) error {
	o.section = heading
	o.entries = 0
	if heading != lpSolveObjective {
		return nil
	}
	o.solutions++
	o.columns = nil
	o.duals = nil
	o.variables = map[string]bool{}
	return o.setObjective(number, rest)
}

// readVariables reads a line of names and values. A wide layout has several to a line.
func (o *lpSolveOutput) readVariables(number int, line []string) error {
	if len(line)%2 != 0 {
		return o.unexpected(number, line)
	}
	for pair := range slices.Chunk(line, 2) {
		name := pair[0]
		if o.variables[name] {
			return o.errorf(number, "%.40s is given twice, perhaps because lp_solve cut long names short: use shorter names", name)
		}
		o.variables[name] = true
		if err := o.add(&o.columns, number, name, pair[1]); err != nil {
			return err
		}
	}
	return nil
}

// dropReducedCosts keeps the rows in the table of duals, which goes on to the variables.
func (o *lpSolveOutput) dropReducedCosts(last int) error {
	rows := len(o.duals)
	for rows > 0 && o.variables[o.duals[rows-1].name] {
		delete(o.variables, o.duals[rows-1].name) // a row may have the same name
		rows--
	}
	if len(o.duals) > 0 && len(o.variables) > 0 {
		return o.endsBefore(last, "the dual value of each variable")
	}
	o.duals = o.duals[:rows]
	return nil
}

func isLPSolveStatus(line string) bool {
	return slices.Contains([]string{"Suboptimal solution", "Presolved solution", "This problem is infeasible", "This problem is unbounded"}, line)
}

func isLPSolve(head string) bool {
	first := strings.TrimSpace(source.FirstLine(head))
	if isLPSolveStatus(first) || source.StartsWith(lpSolveObjective, lpSolveVariables)(first) {
		return true
	}
	// Some options print the model, its statistics or the time first.
	hasPreamble := source.StartsWith("Model name:", "Constraints:", "CPU Time for", "Improved solution")(first)
	return hasPreamble && strings.Contains(head, "\n"+lpSolveObjective)
}
