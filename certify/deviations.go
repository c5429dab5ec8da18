package certify

import (
	"slices"

	"github.com/dualgap/dualgap/model"
)

// checkDeviations judges what a solver's answer does in its own model, beyond the
// solution that was read from it. That can only reject the solution, or add to its cost.
func (k *checker) checkDeviations() {
	tolerance := k.opts.tolerance(k.Primal.Digits)
	deviations := slices.DeleteFunc(slices.Clone(k.Primal.Deviations), func(d model.Deviation) bool { return atMost(d.Size, tolerance) })
	slices.SortStableFunc(deviations, func(a, b model.Deviation) int { return b.Size.Cmp(a.Size) })
	shown := map[bool]int{}
	for _, d := range deviations {
		if d.Infeasible {
			k.findings.rejects = true
			k.primal.status = Violated
			k.primal.verified = nil
			k.primal.closest = nil
		} else {
			k.facts.waste = k.facts.waste.Add(d.Waste.Pos())
		}
		shown[d.Infeasible]++
		switch {
		case shown[d.Infeasible] > k.findings.limit:
			k.findings.omitted++
		case d.Infeasible:
			k.findings.add(Error, "model_violated", d.Message, Place{Amount: &d.Size})
		case d.Waste.Sign() > 0:
			k.findings.add(Note, "model_waste", d.Message, Place{Amount: &d.Waste})
		}
	}
	k.primal.cost = k.primal.cost.Add(k.facts.waste)
}

// offerWithoutWaste makes the solution itself the better one, if the answer that it was
// read from costs more.
func (k *checker) offerWithoutWaste() {
	lean := *k.primal
	lean.cost = lean.verified.Cost()
	k.offer(&lean, k.report.Primal.Solution)
}
