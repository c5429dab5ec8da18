// Package spell suggests what a mistyped word should have been.
package spell

import (
	"fmt"
	"strings"
)

// Suggest names the choice that is nearest to word, if one is near, and otherwise
// lists the choices.
func Suggest(word string, choices []string) string {
	word = strings.ToLower(word[:min(len(word), 100)])
	best, least := "", len(word)/3+2
	for _, choice := range choices {
		lower := strings.ToLower(choice)
		d := distance(word, lower)
		if len(word) >= 3 && len(lower) >= 3 && (strings.Contains(lower, word) || strings.Contains(word, lower)) {
			d = min(d, 2)
		}
		if d < least && d < len(choice) {
			best, least = choice, d
		}
	}
	if best != "" {
		return fmt.Sprintf("did you mean %q?", best)
	}
	if len(choices) > 20 {
		choices = append(choices[:19:19], "…")
	}
	return "use one of " + strings.Join(choices, ", ")
}

// distance counts the insertions, deletions and replacements that turn a into b.
func distance(a, b string) int {
	row := make([]int, len(b)+1)
	for k := range row {
		row[k] = k
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for k := range len(b) {
			if a[i] != b[k] {
				diagonal++
			}
			diagonal, row[k+1] = row[k+1], min(diagonal, row[k]+1, row[k+1]+1)
		}
	}
	return row[len(b)]
}
