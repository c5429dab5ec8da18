package content

import (
	"strings"
	"testing"

	"github.com/dualgap/dualgap/model"
)

func TestOnlyKnownStatusesMeanOptimal(t *testing.T) {
	for want, statuses := range map[bool]string{
		true: "Optimal|INTEGER OPTIMAL|optimal solution found|integer optimal solution|GRB.OPTIMAL|HighsModelStatus.kOptimal|TerminationCondition.optimal|" +
			"XPRS_MIP_OPTIMAL|SolStatus.OPTIMAL|solsta.integer_optimal|Dual simplex - Optimal",
		false: "|done|nonoptimal|Sub-optimal|NOT_OPTIMAL|locallyOptimal|ALMOST_OPTIMAL|optimal_inaccurate|GRB.SUBOPTIMAL|INTEGER NON-OPTIMAL|" +
			"integer optimal, tolerance|Optimal (within gap tolerance)|optimality not proven|Status|SolStatus.FEASIBLE|mip_suboptimal",
	} {
		for status := range strings.SplitSeq(statuses, "|") {
			if meansOptimal(status) != want {
				t.Errorf("meansOptimal(%q) is not %v", status, want)
			}
		}
	}
}

func TestClaimsMergeInAnyOrder(t *testing.T) {
	var claims []model.Claim
	for _, pair := range [][2]string{{"1.2e2", "done"}, {"120.00", "Optimal"}, {"120", ""}} {
		figure, err := model.ParseFigure(pair[0])
		if err != nil {
			t.Fatal(err)
		}
		claims = append(claims, model.Claim{Objective: figure, Status: pair[1]})
	}
	for _, order := range []string{"012", "021", "102", "120", "201", "210"} {
		var d Document
		for _, k := range order {
			if err := d.AddClaim("file", claims[k-'0']); err != nil {
				t.Fatal(err)
			}
		}
		if c := d.Claim; c.Objective.String() != "120.00" || c.Status != "Optimal" || !c.StatusOptimal {
			t.Errorf("the order %s gives %+v", order, c)
		}
	}
}
