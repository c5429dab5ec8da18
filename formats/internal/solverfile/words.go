package solverfile

import (
	"iter"
	"strings"
)

// words yields the words of each line that is neither blank nor a # comment, with its number.
func words(data []byte) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		for number, line := range lines(data) {
			fields := strings.Fields(line)
			if len(fields) == 0 || fields[0][0] == '#' {
				continue
			}
			if !yield(number, fields) {
				return
			}
		}
	}
}

// firstLines returns the first lines that are not blank, with one blank between words.
// A line that the text lacks is "".
func firstLines(head string, count int) []string {
	first := make([]string, 0, count)
	for line := range strings.Lines(head) {
		if len(first) == count {
			break
		}
		if fields := strings.Fields(line); len(fields) > 0 {
			first = append(first, strings.Join(fields, " "))
		}
	}
	return first[:count]
}

// unexpected returns the error for a line that has no place in the format.
func (f *solverFile) unexpected(number int, line []string) error {
	return f.errorf(number, "%.40q is not expected here: write the file again", strings.Join(line, " "))
}

// endsBefore returns the error for a file that is cut short.
func (f *solverFile) endsBefore(number int, missing string) error {
	return f.errorf(number, "the file ends here, before %s: write it again", missing)
}
