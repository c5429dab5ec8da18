package report

import (
	"strings"
	"testing"

	"github.com/dualgap/dualgap/certify"
	"github.com/dualgap/dualgap/model"
	"github.com/dualgap/dualgap/prove"
)

func TestTheSearchRowSaysWhetherASearchRan(t *testing.T) {
	for _, test := range []struct {
		verdict certify.Verdict
		search  Search
		want    string
	}{
		{certify.Optimal, Search{Method: prove.Supplied}, "not needed"},
		{certify.Rejected, Search{Method: prove.Supplied}, "not run"},
		{certify.Rejected, Search{Method: prove.Branching, Nodes: 3}, "finished"},
		{certify.Bounded, Search{Method: prove.Supplied, Nodes: 1}, "finished; the supplied bound"},
		{certify.Bounded, Search{Method: prove.Supplied, Stopped: true}, "stopped early; the supplied bound"},
	} {
		c := Case{Report: &certify.Report{Verdict: test.verdict}, Search: &test.search}
		if got := c.describeSearch(); !strings.HasPrefix(got, test.want) {
			t.Errorf("%s, %+v: got %q, want %q at its start", test.verdict, test.search, got, test.want)
		}
	}
}

// The search stopped at facility 1, which costs 15. Facility 2 costs 7, and v proves 4.
func TestTheHeadlineOfAStoppedSearch(t *testing.T) {
	given, err := model.NewCase([]int{5, 5}, [][]int{{10}, {2}}, nil, []int{4})
	if err != nil {
		t.Fatal(err)
	}
	given.Primal = nil
	checked, err := certify.Check(t.Context(), given, certify.Options{Found: &model.Primal{Open: []int{0}}})
	if err != nil {
		t.Fatal(err)
	}
	const want = "the search stopped early. The optimum is at least 4, and the best solution found costs 7."
	if got := (Case{Report: checked, Search: &Search{Stopped: true}}).headline(); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
