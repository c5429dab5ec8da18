package certify

import (
	"context"
	"fmt"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
	"github.com/dualgap/dualgap/model"
)

// findBetter shows the cheapest of the closest assignment, the best move of
// (34)–(36) and Options.Found, if that beats the solution.
func (k *checker) findBetter(context.Context) error {
	p := k.primal
	if p == nil || !p.feasible() {
		return nil
	}
	if p.closest != nil {
		k.tryClosest()
		k.tryMoves()
	}
	if k.Primal == nil || k.opts.Found == nil {
		return nil
	}
	found, err := k.examineFound(k.Relaxed || p.relaxationOnly)
	if err != nil {
		return err
	}
	if _, n := k.Instance.Size(); k.offer(found.cost, found.open(), found.primal(n)) {
		saving := k.report.Better.Saving
		k.findings.add(Note, "better_solution",
			fmt.Sprintf("a solution that costs %s is cheaper by %s", found.cost.Brief(), saving.Brief()), Place{Amount: &saving})
	}
	return nil
}

// offer makes a feasible solution the better one, if it is the cheapest so far.
func (k *checker) offer(cost exact.Num, open []int, solution *model.Primal) bool {
	if !cost.Less(*k.cheapest) {
		return false
	}
	k.cheapest = &cost
	k.report.Better = &Better{Objective: cost, Open: indices(open), Saving: k.primal.cost.Sub(cost), Solution: solution}
	return true
}

func (k *checker) tryClosest() {
	s := k.primal.closest
	k.offer(s.Objective(), s.Open, &model.Primal{Open: s.Open, Assignment: s.Assignment})
	far := worst{limit: k.findings.limit}
	for _, x := range k.primal.x {
		if excess := k.Instance.Costs.At(x.Facility, x.Customer).Sub(s.C1[x.Customer]).Mul(x.Share); excess.Sign() > 0 {
			far.add(spot{x.Facility, x.Customer, excess})
		}
	}
	for _, at := range far.spots {
		text := k.findings.describe("{j} is served from {i}, at {amount} more than from the open facility ", at)
		k.findings.add(Note, "not_closest", text+k.Instance.FacilityLabel(s.Assignment[at.j]), at.place())
	}
	k.findings.omitted += far.omitted
}

func (k *checker) tryMoves() {
	s := k.primal.closest
	var best formulas.Move
	for _, move := range []*formulas.Move{formulas.BestAdd(s), formulas.BestDrop(s), formulas.BestSwap(s)} {
		if move != nil && best.Saving.Less(move.Saving) {
			best = *move
		}
	}
	if best.Saving.Sign() == 0 {
		return
	}
	open := best.Apply(s.Open)
	k.offer(s.Objective().Sub(best.Saving), open, &model.Primal{Open: open})
	at := spot{best.Add, none, best.Saving}
	var text string
	switch {
	case best.Drop == formulas.None:
		text = k.findings.describe("(34) fails: opening {i} saves {amount}", at)
	case best.Add == formulas.None:
		at.i = best.Drop
		text = k.findings.describe("(35) fails: closing {i} saves {amount}", at)
	default:
		text = k.findings.describe("(36) fails: it saves {amount} to open {i} and close facility ", at) + k.Instance.FacilityLabel(best.Drop)
	}
	k.findings.add(Note, "improving_move", text, at.place())
}
