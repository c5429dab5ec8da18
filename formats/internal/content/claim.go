package content

import (
	"cmp"
	"fmt"

	"github.com/dualgap/dualgap/formats/internal/source"
	"github.com/dualgap/dualgap/model"
)

// AddClaim adds to the document's claim. Two files may each claim something, and
// may repeat a figure, but must not differ on one.
func (d *Document) AddClaim(where string, c model.Claim) error {
	objective, err := mergeFigures(where, "objective", d.Claim.Objective, c.Objective)
	if err != nil {
		return err
	}
	bound, err := mergeFigures(where, "lower bound", d.Claim.LowerBound, c.LowerBound)
	if err != nil {
		return err
	}
	upper, err := mergeFigures(where, "upper bound", d.Claim.UpperBound, c.UpperBound)
	if err != nil {
		return err
	}
	d.Claim.UpperBound = upper
	d.Claim.Objective = objective
	d.Claim.LowerBound = bound
	d.Claim.Optimal = d.Claim.Optimal || c.Optimal
	if c.Status != "" {
		d.Claim.Status = c.Status
		d.Claim.StatusOptimal = meansOptimal(c.Status)
	}
	return nil
}

// meansOptimal reports whether a status says "optimal" with no qualification.
func meansOptimal(status string) bool {
	return source.ContainsAny(status, "optimal") && !source.ContainsAny(status, "non-optimal", "not optimal", "suboptimal", "tolerance", "infeasibilities")
}

// mergeFigures returns the first figure that is not nil, or an error if the two differ.
func mergeFigures(where, what string, have, add *model.Figure) (*model.Figure, error) {
	if have != nil && add != nil && !have.Value.Equal(add.Value) {
		return nil, fmt.Errorf("%s: the %s is claimed to be %s, and in another file %s: keep one", where, what, add, have)
	}
	return cmp.Or(have, add), nil
}
