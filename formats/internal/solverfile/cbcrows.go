package solverfile

import (
	"slices"
	"strings"
	"unicode"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formats/internal/content"
)

// separateRows returns the file with CBC's rows told from its columns. Nothing marks where
// the columns start, and with zeros left out the index need not fall there. So, with no model,
// the stems of the names decide.
func (f *solverFile) separateRows(doc *content.Document, vars Variables) *solverFile {
	if len(f.undivided) == 0 || vars.X != "" || vars.Y != "" {
		return f
	}
	_, customers := doc.Instance.Costs.Size()
	rows := rowsByStem(f.columns, customers)
	if rows == 0 || rows == len(f.columns) {
		return f
	}
	doc.Log.Note(f.name, "the lines before %.40s are taken as rows, by their names", f.columns[rows].name)
	divided := *f
	divided.columns = f.columns[rows:]
	if doc.Dual == nil { // another file may give it
		divided.duals = f.undivided[:rows]
	}
	return &divided
}

// rowsByStem returns how many of the first entries are rows. The last two stems are y and x.
// What comes before them is rows only if it has the customers' rows: a stem with one
// entry for each customer, each of value 1.
func rowsByStem(entries []entry, customers int) int {
	const variableStems = 2
	var stems []string
	rows := len(entries)
	for ; rows > 0; rows-- {
		name := entries[rows-1].name
		stem := stemOfName(name)
		if stem == name || slices.Contains(stems, stem) { // a name with no index may carry the total
			continue
		}
		if len(stems) == variableStems {
			break
		}
		stems = append(stems, stem)
	}
	counts, ones := map[string]int{}, map[string]int{}
	for _, e := range entries[:rows] {
		stem := stemOfName(e.name)
		if slices.Contains(stems, stem) {
			return 0
		}
		counts[stem]++
		if e.value.Cmp(exact.Int(1)) == 0 {
			ones[stem]++
		}
	}
	for stem, count := range counts {
		if count == customers && ones[stem] == customers {
			return rows
		}
	}
	return 0
}

// stemOfName returns a name up to the end of its first run of letters.
func stemOfName(name string) string {
	isOther := func(r rune) bool { return !unicode.IsLetter(r) }
	rest := strings.TrimLeftFunc(strings.TrimLeftFunc(name, isOther), unicode.IsLetter)
	return strings.TrimSuffix(name, rest)
}
