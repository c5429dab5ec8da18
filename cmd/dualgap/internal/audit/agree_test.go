package audit

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dualgap/dualgap/certify"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/judge"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/report"
	"github.com/dualgap/dualgap/formats"
)

// sectionChoices holds the choices for each section of a case, true and false ones.
// The instance has the optimum 4, and its relaxation 3. There is no status, which only
// a search tests.
var sectionChoices = [][]string{
	{"instance: {fixed_costs: 2, costs: [[0,0,9],[9,0,0],[0,9,0]]}"},
	{"", "", "relaxed: true"},
	{"", "name: trial"},
	{"", "primal: {open: [1]}", "primal: {open: [1,2]}", "primal: {y: [0.5,0.5,0.5]}", "primal: {y: [0.5,0.5,0.5], from_lp: true}"},
	{"", "dual: {v: [1,1,1]}", "dual: {v: [0,1,0]}"},
	{"", "", `proof: "dualgap proof 1\nsize 3 3\nbranch 1\nleaf v 0 0 2\nleaf v 2 2 0\nend\n"`},
	{
		"claim: {optimal: false}", "claim: {optimal: true}", "claim: {objective: 4}", "claim: {objective: 11, optimal: true}",
		"claim: {lower_bound: 3}", "claim: {lower_bound: 4}", "claim: {lower_bound: 5}", "claim: {upper_bound: 4}",
	},
}

// scatter deals the sections into documents, in a random order.
func scatter(rng *rand.Rand, sections []string) []string {
	var documents []string
	for _, k := range rng.Perm(len(sections)) {
		if documents == nil || rng.IntN(3) > 0 {
			documents = append(documents, "")
		}
		documents[len(documents)-1] += sections[k] + "\n"
	}
	return documents
}

func writeFiles(t *testing.T, texts ...string) []string {
	t.Helper()
	dir := t.TempDir()
	var paths []string
	for k, text := range texts {
		path := filepath.Join(dir, fmt.Sprintf("%d.yaml", k))
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		paths = append(paths, path)
	}
	return paths
}

// judgeFiles does what check and prove do.
func judgeFiles(t *testing.T, opts judge.Options, texts ...string) report.Case {
	t.Helper()
	parts, err := formats.Read(t.Context(), formats.Options{}, writeFiles(t, texts...)...)
	if err != nil {
		t.Fatal(err)
	}
	c, _, err := judge.Case(t.Context(), "case", parts, opts)
	if err != nil {
		return failure("case", err)
	}
	return c
}

func summarise(c report.Case) string {
	if c.Report == nil {
		return "no verdict"
	}
	return fmt.Sprintln(c.Name, c.Verdict, c.Outcome, c.Relaxed)
}

func TestCommandsAgreeHoweverACaseIsSplit(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		var sections []string
		for _, choices := range sectionChoices {
			if section := choices[rng.IntN(len(choices))]; section != "" {
				sections = append(sections, section)
			}
		}
		whole := strings.Join(sections, "\n")
		var opts judge.Options
		opts.Prove.Check.RequireOptimal = rng.IntN(3) == 0
		opts.Prove.Check.OwnSolution = true
		results := map[bool]report.Case{}
		for _, search := range []bool{false, true} {
			opts.Search = search
			results[search] = judgeFiles(t, opts, whole)
			want := summarise(results[search])
			files := scatter(rng, sections)
			if got := summarise(judgeFiles(t, opts, files...)); got != want {
				t.Fatalf("the files %q give %s, but one document gives %s", files, got, want)
			}
			stream := strings.Join(scatter(rng, sections), "---\n")
			result, err := Run(t.Context(), writeFiles(t, stream), Options{Judge: opts})
			if err != nil || len(result.Cases) != 1 || summarise(result.Cases[0]) != want {
				t.Fatalf("the audit of\n%s\ngives %+v, %v, but one document gives %s", stream, result.Cases, err, want)
			}
		}
		checked, searched := results[false], results[true]
		if checked.Report == nil {
			continue // it has nothing to check, or a proof tree for the relaxation
		}
		if searched.Report == nil {
			t.Fatalf("a search fails with %s for\n%s", searched.Error, whole)
		}
		if checked.Outcome != certify.Unproven && searched.Outcome != checked.Outcome {
			t.Errorf("a search turns %s into %s for\n%s", checked.Outcome, searched.Outcome, whole)
		}
		if checked.LowerBound != nil && (searched.LowerBound == nil || searched.LowerBound.Less(*checked.LowerBound)) {
			t.Errorf("a search loses the bound %s of\n%s", checked.LowerBound, whole)
		}
	}
}
