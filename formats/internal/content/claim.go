package content

import (
	"fmt"

	"github.com/dualgap/dualgap/formats/internal/source"
	"github.com/dualgap/dualgap/model"
)

// AddClaim adds to the document's claim. Two files may each claim something, and
// may repeat a figure, but not differ on one.
func (d *Document) AddClaim(where string, c model.Claim) error {
	for _, pair := range []struct {
		what string
		have **model.Figure
		add  *model.Figure
	}{{"objective", &d.Claim.Objective, c.Objective}, {"lower bound", &d.Claim.LowerBound, c.LowerBound}} {
		switch have := *pair.have; {
		case pair.add == nil:
		case have == nil:
			*pair.have = pair.add
		case !have.Value.Equal(pair.add.Value):
			return fmt.Errorf("%s: the %s is claimed to be %s, and in another file %s: keep one", where, pair.what, pair.add, have)
		}
	}
	d.Claim.Optimal = d.Claim.Optimal || c.Optimal
	if c.Status != "" {
		d.Claim.Status, d.Claim.StatusOptimal = c.Status, meansOptimal(c.Status)
	}
	return nil
}

// meansOptimal reports whether a status says "optimal" without reserve.
func meansOptimal(status string) bool {
	return source.ContainsAny(status, "optimal") && !source.ContainsAny(status, "non-optimal", "not optimal", "suboptimal", "tolerance", "infeasibilities")
}
