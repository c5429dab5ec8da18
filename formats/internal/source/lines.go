package source

import "math"

// Line describes a line that has words. Widths are in bytes, and stop at their type's limit.
type Line struct {
	Words int32
	// Width runs from the start of the first word to the end of the last.
	Width uint16
	// Next is the width of the first word on the next line.
	Next uint16
}

// survey records where lines break, in the same pass that reads their words.
type survey struct {
	on    bool
	lines []Line
	words int   // on the current line, so far
	start int64 // the offset of the current line's first word
}

// surveySteps is for keeping one Line in a slice that grows.
const surveySteps = 10

// Survey starts to record lines. It must come before the first word is read.
func (s *Scanner) Survey() {
	s.Skip()
	s.survey = survey{on: true, start: s.offset()}
}

// Lines skips the rest of the file, and returns every line since Survey.
func (s *Scanner) Lines() []Line {
	for s.Err == nil && s.Skip() {
		s.WordBytes()
	}
	return s.survey.lines
}

// endLine records the line whose last word ends at the given offset. The scanner is at
// the next line's first word, or at the end.
func (s *Scanner) endLine(end int64) {
	const batch = 1 << 10 // lines that are paid for at once
	v := &s.survey
	if v.words > 0 && s.Err == nil {
		v.lines = append(v.lines, Line{
			Words: int32(min(v.words, math.MaxInt32)),
			Width: uint16(min(end-v.start, math.MaxUint16)),
			Next:  uint16(min(s.wordLength(), math.MaxUint16)),
		})
		if len(v.lines)%batch == 0 && s.Err == nil {
			s.Err = s.Numbers.budget.Spend(batch, surveySteps, "the lines up to here")
		}
	}
	v.words = 0
	v.start = s.offset()
}
