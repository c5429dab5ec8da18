package formats

import (
	"bytes"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/model"
)

// solverFile is a solver's solution file, before its names mean anything.
type solverFile struct {
	name      string
	numbers   *numbers
	status    string
	objective *model.Figure
	columns   []entry // the variables' values
	duals     []entry // the rows' duals
	digits    int     // how many significant digits are printed, if few
}

type entry struct {
	name  string
	value exact.Num
	line  int
}

func (f *solverFile) errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", f.name, line, fmt.Errorf(format, args...))
}

// add parses a value into a list.
func (f *solverFile) add(list *[]entry, line int, name, text string) error {
	x, err := f.numbers.parse(text)
	if err != nil {
		return f.errorf(line, "the value of %.40s: %w", name, err)
	}
	*list = append(*list, entry{name, x, line})
	return nil
}

func (f *solverFile) setObjective(line int, text string) (err error) {
	if f.objective, err = model.ParseFigure(strings.TrimSpace(text)); err != nil {
		return f.errorf(line, "the objective: %w", err)
	}
	return nil
}

// setStatus notes the status, and returns an error if it says that there is no solution.
func (f *solverFile) setStatus(line int, status string) error {
	f.status = strings.Join(strings.Fields(status), " ")
	if containsAny(f.status, "infeasible", "unbounded", "undefined", "empty", "no integer solution", "no solution") {
		return f.errorf(line, "the solver's status is %.80q, so the file holds no solution: every instance has one, so check the model or give the solver more time", f.status)
	}
	return nil
}

func containsAny(text string, words ...string) bool {
	text = strings.ToLower(text)
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(text, word) })
}

// meansOptimal reports whether a status says "optimal" without reserve.
func meansOptimal(status string) bool {
	return containsAny(status, "optimal") && !containsAny(status, "non-optimal", "not optimal", "suboptimal", "tolerance", "infeasibilities")
}

// lines yields the lines that are not blank, with their numbers.
func lines(data []byte) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range bytes.Lines(data) {
			number++
			if line = bytes.TrimRight(line, " \t\n"); len(line) > 0 && !yield(number, string(line)) {
				return
			}
		}
	}
}

func (r *reader) readSolverFile(src source, data []byte, parse func(*solverFile, []byte) error) (*Part, error) {
	f := &solverFile{name: src.name, numbers: &r.numbers}
	if err := parse(f, data); err != nil {
		return nil, err
	}
	if len(f.columns) == 0 {
		return nil, fmt.Errorf("%s: it lists no variables, so it holds no solution: have the solver write one", f.name)
	}
	part := &Part{where: src.name, sections: []string{"primal"}}
	if len(f.duals) > 0 {
		part.sections = append(part.sections, "dual")
	}
	part.bind = func(doc *Document) (err error) {
		if doc.Primal, err = f.primal(doc.Instance, r.Variables); err != nil {
			return err
		}
		if len(f.duals) > 0 {
			if err := f.bindDual(doc, r.Variables); err != nil {
				return err
			}
		}
		return doc.addClaim(f.name, model.Claim{Objective: f.objective, Status: f.status})
	}
	return part, nil
}
