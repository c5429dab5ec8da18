package report_test

import (
	"testing"

	"github.com/dualgap/dualgap/certify"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/report"
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/model"
)

// A stopped search knows a bound of 10 and a solution that costs 15. No figure is optimal then.
func TestAFigureAfterAStoppedSearch(t *testing.T) {
	c, err := model.NewCase([]int{5}, [][]int{{10}}, nil, []int{10})
	if err != nil {
		t.Fatal(err)
	}
	c.Primal = nil
	for figure, want := range map[int64]report.Standing{
		9: report.Impossible, 10: report.Undecided, 14: report.Undecided, 15: report.Attainable, 16: report.AboveOptimum,
	} {
		c.Claim.UpperBound = &model.Figure{Value: exact.Int(figure)}
		checked, err := certify.Check(t.Context(), c, certify.Options{Found: &model.Primal{Open: []int{0}}})
		if err != nil {
			t.Fatal(err)
		}
		got := report.Case{Report: checked}.PlaceFigure(exact.Int(figure))
		if got.Standing != want || got.Optimum != nil {
			t.Errorf("%d: got %+v, want %s with no optimum", figure, got, want)
		}
	}
}
