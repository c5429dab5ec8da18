// Package notation presents the paper's quantities in the same way for reports,
// figures and lessons.
package notation

import (
	"github.com/dualgap/dualgap/cmd/dualgap/internal/page"
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
	"github.com/dualgap/dualgap/model"
)

// Outside returns how far v_j is outside [c1_j, c2_j]. It is negative below c1_j,
// positive above c2_j, and 0 inside.
func Outside(p *formulas.Pair, j int) exact.Num {
	s, v := p.Solution, p.Dual.V[j]
	switch {
	case v.Less(s.C1[j]):
		return v.Sub(s.C1[j])
	case s.C2 != nil && s.C2[j].Less(v):
		return v.Sub(s.C2[j])
	}
	return exact.Num{}
}

// Position puts [Outside] in words, such as "3 below c1". It returns "" if v_j is inside.
func Position(p *formulas.Pair, j int) string {
	distance := Outside(p, j)
	switch distance.Sign() {
	case -1:
		return distance.Abs().Brief() + " below c1"
	case 1:
		return distance.Brief() + " above c2"
	}
	return ""
}

// OrInfinite writes xs[k], or ∞ if xs is nil. Package formulas returns nil for c2 and
// α when only one facility is open.
func OrInfinite(xs []exact.Num, k int) string {
	if xs == nil {
		return "∞"
	}
	return xs[k].Brief()
}

// Terms returns a result's terms, indexed by facility. A facility with no term has 0.
func Terms(in *model.Instance, r formulas.Result) []exact.Num {
	terms := make([]exact.Num, len(in.Fixed))
	for _, t := range r.Terms {
		terms[t.Facility] = t.Value
	}
	return terms
}

// Conditions writes conditions as the paper numbers them: "(30), (31)".
func Conditions(list ...formulas.Condition) string {
	return page.List(list, len(list), func(c formulas.Condition) string { return "(" + string(c) + ")" })
}
