package formats_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/dualgap/dualgap/formats"
)

// readResults returns a table's rows as name=figure, or else its error.
func readResults(t *testing.T, text string, opts formats.ResultOptions) string {
	t.Helper()
	rows, _, err := formats.ReadResults(t.Context(), formats.Options{Stdin: strings.NewReader(text)}, "-", opts)
	if err != nil {
		return "refused: " + err.Error()
	}
	var words []string
	for _, row := range rows {
		switch {
		case row.Err != nil:
			words = append(words, row.Instance+"=error")
		case row.Figure == nil:
			words = append(words, row.Instance+"=none")
		default:
			words = append(words, fmt.Sprintf("%s=%s", row.Instance, row.Figure))
		}
	}
	return strings.Join(words, " ")
}

var resultTables = []struct{ name, text, column, want string }{
	{"CSV", "name,cost\na1,121\nb,7.50\n", "", "a1=121 b=7.50"},
	{"no header", "a,121*\nb,-\nc,3\n", "", "a=121 b=none c=3"},
	{"first row has no result", "a -\nb 3\n", "", "a=none b=3"},
	{"first row is no figure", "Instance,Cost\na,timeout\nb,3\n", "", "a=error b=3"},
	{"quoted thousands", "name,cost\na,\"1,234\"\nb,\"932,615.75\"\n", "", "a=1234 b=932615.75"},
	{"semicolons", "name;cost\na;1.234\nb;1.234.567\n", "", "a=1234 b=1234567"},
	{"decimal comma", "a\t1,234\nb\t12,5\n", "", "a=1.234 b=12.5"},
	{"row numbers", ",file,cost\n0,a.txt,5\n1,b.txt,6\n", "", "a.txt=5 b.txt=6"},
	{"names are numbers", "1 50\n2 60\n", "", "1=50 2=60"},
	{"names have blanks", "name,cost\nset 1,123\nset 2,456\n", "", "set 1=123 set 2=456"},
	{"aligned", "Table 2: best of 10 runs\nInstance   Best value   Time (s)\n--------\na1       932,615.75*   1.2\nb             -        3\nAverage  5 2.1\n* proven optimal\n", "best value", "a1=932615.75 b=none"},
	{"aligned, single blanks", "Results of 10 runs\nInstance  m   n   Best cost\na         250 250 257957\n", "Best cost", "a=257957"},
	{"aligned, decimal commas", "a1  932615,75\nb   12,5\n", "", "a1=932615.75 b=12.5"},
	{"Markdown", "# Results\n\n| Instance | Cost | Gap |\n|:--|--:|-|\n| `a_1` | **1 234** | 3% |\n| b | — | - |\n| **Total** | 9 | |\n\nSee 3.\n", "", "a_1=1234 b=none"},
	{"LaTeX", `\begin{table}\begin{tabular}{l@{}rr} \toprule
 & \multicolumn{2}{c}{GA} \\ \cmidrule(lr){2-3}
Instance & Best & Time \\ \midrule % a & b
a\_1 & \textbf{932\,615.75}$^*$ & 1 \\
\multicolumn{3}{l}{Large ones} \\
b & $1{,}234.5$ & 2 \\[2pt]
c & $1.2\times10^6$ & 2 \\
d & -- & 2 \\ \hline
Avg. & 1 & 2 \\ \bottomrule
\end{tabular}\end{table}`, "GA Best", "a_1=932615.75 b=1234.5 c=error d=none"},
	{"aligned by tabs", "name\t\tcost\ttime\na\t\t1\t2\nlong_name\t3\t4\n", "cost", "a=1 long_name=3"},
	{"empty TSV cell", "name\tcost\ttime\na\t\t2\nb\t3\n", "cost", "a=none b=3"},
	{"colons", "a: 1\nb: 2\n", "", "a=1 b=2"},
	{"by number", "a 1 20\nb 2 30\n", "3", "a=20 b=30"},

	{"several columns", "name,cost,time\na,1,2\n", "", `refused: column 2 "cost" (1), column 3 "time" (2)`},
	{"costs that are no figures", "name,cost,runs\na,12 (3),2\n", "", "refused: several columns"},
	{"only a time", "name,cost,time\na,-,2\n", "", "refused: does not suggest a cost"},
	{"repeated heading", "name,best,best\na,1,2\n", "best", "refused: could be column 2"},
	{"unknown heading", "name,best\na,1\n", "worst", "refused: not a column of numbers"},
	{"doubtful mark", "a  1,234\nb  5\n", "", "refused: for decimals or for thousands"},
	{"mixed marks", "a;1,5\nb;2.5\n", "", "refused: in one way"},
	{"unquoted thousands", "name,cost\na,932,615.75\n", "", "refused: it has 3 cells"},
	{"missing cell", "name  cost  time\na  1  2\nb     2\n", "cost", "refused: it has 2 cells"},
	{"two tables", "|a|1|\n\n|b|2|\n", "", "refused: a second table"},
	{"too many rows", strings.Repeat("a 1\n", 100_001), "", "refused: split it"},
	{"too wide a span", `a & \multicolumn{99999999999999999999}{c}{1} \\`, "", "refused: split it"},
	{"empty", "", "", "refused: no results"},
}

func TestResultTables(t *testing.T) {
	for _, c := range resultTables {
		t.Run(c.name, func(t *testing.T) {
			got := readResults(t, c.text, formats.ResultOptions{Column: c.column})
			cause, refusal := strings.CutPrefix(c.want, "refused: ")
			if got != c.want && (!refusal || !strings.HasPrefix(got, "refused: ") || !strings.Contains(got, cause)) {
				t.Errorf("got %s\nwant %s", got, c.want)
			}
		})
	}
}

func FuzzResults(f *testing.F) {
	const longestSeed = 1000
	for _, c := range resultTables {
		f.Add(c.text[:min(len(c.text), longestSeed)], c.column)
	}
	f.Fuzz(func(t *testing.T, text, column string) {
		defer watchCaps(t)()
		rows, read, err := formats.ReadResults(t.Context(), formats.Options{Stdin: strings.NewReader(text)}, "-", formats.ResultOptions{Column: column})
		if err == nil && (len(rows) == 0 || len(read.Notes) == 0) {
			t.Errorf("it read %d rows, with the notes %q", len(rows), read.Notes)
		}
	})
}
