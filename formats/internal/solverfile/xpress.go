package solverfile

import (
	"strings"

	"github.com/dualgap/dualgap/formats/internal/source"
)

// parseXpress reads Xpress's .slx. Between NAME and ENDATA, each line is a letter, a name
// and a number: a column's value (C), a row's dual (D), a slack (S) or a reduced cost (R).
func parseXpress(f *solverFile, data []byte) error {
	f.sparse = true
	started, ended := false, false
	last := 0
	for number, line := range words(data) {
		last = number
		var err error
		switch {
		case line[0][0] == '*': // a comment
		case !started:
			started = true
		case ended || line[0] == "NAME":
			err = f.errorf(number, "a second solution starts here: write one to a file")
		case line[0] == "ENDATA":
			ended = true
		case len(line) != 3:
			err = f.unexpected(number, line)
		case line[0] == "C":
			err = f.add(&f.columns, number, line[1], line[2])
		case line[0] == "D":
			err = f.add(&f.duals, number, line[1], line[2])
		case line[0] != "S" && line[0] != "R":
			err = f.unexpected(number, line)
		}
		if err != nil {
			return err
		}
	}
	if !ended {
		return f.endsBefore(last, "ENDATA")
	}
	return nil
}

// isXpress looks at two lines, since an MPS model starts with NAME too.
func isXpress(head string) bool {
	first := firstLines(head, 2)
	keyword, _, _ := strings.Cut(first[0], " ")
	second := strings.Fields(first[1])
	isTable := strings.Contains(source.FirstLine(head), "\t") && !strings.Contains(head, "ENDATA")
	return keyword == "NAME" && len(second) == 3 && second[0] == "C" && source.IsNumber(second[2]) && !isTable
}
