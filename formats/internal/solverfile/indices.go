package solverfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formats/internal/source"
	"github.com/dualgap/dualgap/model"
)

// reading is one way to take the indices in a solver's names.
type reading struct {
	base          int
	customerFirst bool
	primal        *model.Primal
	faults        int // how many constraints it violates by more than grossViolation
}

// primal finds y and x among the columns, and how their indices are to be read.
func (f *solverFile) primal(in *model.Instance, vars Variables, log *source.Log) (*model.Primal, error) {
	all := families(f.columns, in, false)
	y, errY := f.choose(all, "y", "Variables.Y", vars.Y, func(fam *family) bool { return fam.arity == 1 })
	x, errX := f.choose(all, "x", "Variables.X", vars.X, func(fam *family) bool { return fam.arity == 2 })
	if err := cmp.Or(errY, errX); err != nil {
		return nil, err
	}
	if stray := slices.IndexFunc(all, func(fam *family) bool { return fam != x && fam != y }); stray >= 0 && (x == nil || y == nil) {
		e := all[stray].members[0]
		what := "no name is recognised"
		if x != nil || y != nil {
			what = "only one of y and x is recognised"
		}
		return nil, f.errorf(e.line, "%s, and %.40q is neither: name the variables with their indices, as y_3 and x_3_7, or solve the model that convert writes", what, e.name)
	}
	var readings []reading
	var misfit error
	for _, r := range []reading{{base: 1}, {base: 1, customerFirst: true}, {base: 0}, {base: 0, customerFirst: true}} {
		if vars.IndexBase != nil && *vars.IndexBase != r.base || vars.CustomerFirst != nil && *vars.CustomerFirst != r.customerFirst {
			continue
		}
		if err := r.apply(f, in, y, x); err != nil {
			misfit = cmp.Or(misfit, err)
		} else {
			readings = append(readings, r)
		}
	}
	if len(readings) == 0 {
		return nil, cmp.Or(misfit, fmt.Errorf("%s: the index base must be 0 or 1", f.name))
	}
	best, err := f.bestReading(readings)
	if err != nil {
		return nil, err
	}
	log.Note(f.name, "%s", best.describe(y, x))
	return best.primal, nil
}

// describe says which names were taken for y and x, either of which may be nil, and how.
func (r *reading) describe(y, x *family) string {
	var phrases []string
	if y != nil {
		phrases = append(phrases, "y is "+y.example())
	}
	if x != nil {
		phrases = append(phrases, "x is "+x.example())
	}
	if y != nil && !y.named || x != nil && !x.named {
		phrases = append(phrases, fmt.Sprintf("indices count from %d", r.base))
	}
	switch {
	case x == nil || x.named:
	case r.customerFirst:
		phrases = append(phrases, "the customer comes first")
	default:
		phrases = append(phrases, "the facility comes first")
	}
	return strings.Join(phrases, ", ")
}

// bestReading takes the reading with the fewest faults. If two readings differ and
// neither has a fault, it returns an error that asks the user to choose.
func (f *solverFile) bestReading(readings []reading) (*reading, error) {
	slices.SortStableFunc(readings, func(a, b reading) int { return a.faults - b.faults })
	best := readings[0]
	for _, other := range readings[1:] {
		same := slices.EqualFunc(best.primal.Y, other.primal.Y, exact.Num.Equal) &&
			slices.EqualFunc(best.primal.X, other.primal.X, func(a, b model.Flow) bool {
				return a.Facility == b.Facility && a.Customer == b.Customer && a.Share.Equal(b.Share)
			})
		switch {
		case other.faults > 0 || same:
		case other.base != best.base:
			return nil, fmt.Errorf("%s: its indices could count from 0 or from 1: say which with Variables.IndexBase = 0 or Variables.IndexBase = 1", f.name)
		default:
			return nil, fmt.Errorf("%s: the first index of x could be the facility or the customer: say which with Variables.CustomerFirst = false or Variables.CustomerFirst = true", f.name)
		}
	}
	return &best, nil
}

// apply reads y and x, either of which may be nil, and counts the faults.
func (r *reading) apply(f *solverFile, in *model.Instance, y, x *family) error {
	m, n := in.Size()
	p := &model.Primal{Digits: f.digits}
	r.primal = p
	each := func(fam *family, visit func(i, j int, value exact.Num)) error {
		seen := make(map[[2]int]bool, len(fam.members))
		for _, e := range fam.members {
			i, j := r.place(fam, e)
			if i < 0 || i >= m || j < 0 || j >= n {
				return f.errorf(e.line, "%.40s does not fit %d facilities and %d customers, under any index base or order that suits the other names: use the instance that was solved, or check Variables.IndexBase and Variables.CustomerFirst", e.name, m, n)
			}
			if seen[e.index] {
				return f.errorf(e.line, "%.40s is given twice: keep one", e.name)
			}
			seen[e.index] = true
			visit(i, j, e.value)
		}
		return nil
	}
	if y != nil {
		p.Y = make([]exact.Num, m)
		if err := each(y, func(i, _ int, value exact.Num) { p.Y[i] = value }); err != nil {
			return err
		}
	}
	if x == nil {
		return nil
	}
	p.X = []model.Flow{}
	err := each(x, func(i, j int, value exact.Num) {
		if value.Sign() != 0 {
			p.X = append(p.X, model.Flow{Facility: i, Customer: j, Share: value})
		}
	})
	slices.SortFunc(p.X, func(a, b model.Flow) int { return cmp.Or(a.Facility-b.Facility, a.Customer-b.Customer) })
	r.faults = grossFaults(p, n)
	return err
}

// place returns a member's facility and customer, counted from 0.
func (r *reading) place(fam *family, e member) (i, j int) {
	switch {
	case fam.named:
		return e.index[0], e.index[1]
	case fam.arity == 1:
		return e.index[0] - r.base, 0
	case r.customerFirst:
		return e.index[1] - r.base, e.index[0] - r.base
	}
	return e.index[0] - r.base, e.index[1] - r.base
}

// grossViolation is far above a solver's noise, and far below the violation of about 1
// that a wrong index causes.
const grossViolation = 0.01

// grossFaults counts the gross violations of Σ_i x_ij = 1 and of x_ij ≤ y_i. The count
// only chooses a reading, and has no part in the verdict.
func grossFaults(p *model.Primal, n int) int {
	faults := 0
	served := make([]float64, n)
	for _, x := range p.X {
		served[x.Customer] += x.Share.Float64()
		if p.Y != nil && x.Share.Float64() > p.Y[x.Facility].Float64()+grossViolation {
			faults++
		}
	}
	for _, total := range served {
		if math.Abs(total-1) > grossViolation {
			faults++
		}
	}
	return faults
}
