package benchmark

import (
	"slices"

	"github.com/dualgap/dualgap/formats/internal/source"
)

// Several layouts have the same count of numbers, so only line breaks tell them apart.
// A layout is a list of sections, and a section is a run of records of one length, such
// as m rows of n costs. A writer starts a line for each record, and may fold a long one.
// A tool that wraps text ignores records, and fills each line.

// fit says how well a file's line breaks fit a layout.
type fit int

const (
	wrongCount  fit = iota // the file has too many or too few numbers
	wrongBreaks            // the count is right, but the lines break elsewhere
	// loosely: the lines could be wrapped text, but so could most rows of a matrix. They
	// are full only by their width, or only from the first customer on.
	loosely
	wrapped // all lines after the sizes have one count of numbers
	folded  // each record starts a line, and some take several
	exactly // each record is one line
)

// shape is what a file shows before its layout is known.
type shape struct {
	m, n int
	// lines holds all lines, that of the sizes too.
	lines lines
	words int // in all lines
}

type lines []source.Line

func (ls lines) words() int {
	total := 0
	for _, line := range ls {
		total += int(line.Words)
	}
	return total
}

// cut splits the lines after so many words, and reports whether a line ends there.
func (ls lines) cut(words int) (before, after lines, ok bool) {
	k := 0
	for k < len(ls) && words > 0 {
		words -= int(ls[k].Words)
		k++
	}
	return ls[:k], ls[k:], words == 0
}

// allHave reports whether each line has so many words.
func (ls lines) allHave(words int) bool {
	return !slices.ContainsFunc(ls, func(line source.Line) bool { return int(line.Words) != words })
}

// aligned reports whether each record of the given length starts a line.
func (ls lines) aligned(length int) bool {
	filled := 0
	for _, line := range ls {
		filled += int(line.Words)
		if filled > length {
			return false
		}
		if filled == length {
			filled = 0
		}
	}
	return filled == 0
}

// most returns the most words, and the greatest width, that a line has.
func (ls lines) most() (words, width int) {
	for _, line := range ls {
		words = max(words, int(line.Words))
		width = max(width, int(line.Width))
	}
	return words, width
}

// full reports whether every line that does not end a record of the given length is
// full: all by their count of numbers, or all by their width.
func (ls lines) full(length int) bool {
	const (
		// A tool such as fmt balances its lines, and may leave this share of one empty.
		slack = 0.2
		// Rows that merely have like widths change their count of numbers less often than
		// this, so they get no slack.
		manyChanges = 8
	)
	words, width := ls.most()
	byCount := true
	tightest := width // the least width of a line with the next word added
	changes := 0
	seen := 0
	for k, line := range ls {
		seen += int(line.Words)
		if seen == length {
			seen = 0
			continue
		}
		byCount = byCount && int(line.Words) == words
		tightest = min(tightest, int(line.Width)+len(" ")+int(line.Next))
		if k > 0 && line.Words != ls[k-1].Words {
			changes++
		}
	}
	balanced := changes >= manyChanges && float64(tightest) >= (1-slack)*float64(width)
	return byCount || tightest == width || balanced
}

// fitText says how the lines fit one text that is wrapped.
func (ls lines) fitText() fit {
	words, _ := ls.most()
	switch {
	case len(ls) == 0 || ls[:len(ls)-1].allHave(words):
		return wrapped
	case ls.full(ls.words()):
		return loosely
	}
	return wrongBreaks
}

// narrowestFold is the fewest numbers on a folded line that show a layout. With one or two
// on every line a file looks the same in any layout, and is taken for OR-Library's.
const narrowestFold = 3

// fitRecords says how lines fit records of one length.
func (ls lines) fitRecords(length int) fit {
	if ls.allHave(length) {
		return exactly
	}
	words, _ := ls.most()
	if words >= narrowestFold && ls.aligned(length) && ls.full(length) {
		return folded
	}
	return wrongBreaks
}

// sizeWords is the count of numbers in "m n".
const sizeWords = 2
