package solverfile

// This file holds an answer to its model as written: each row, bound and integrality.

import (
	"fmt"
	"slices"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formats/internal/linear"
	"github.com/dualgap/dualgap/model"
)

// maxDeviations is how many breaches are kept, and how many wastes are named. A report shows far fewer.
const maxDeviations = 300

// worstBreaches keeps the largest breaches.
type worstBreaches struct {
	list []model.Deviation
	// floor is a size that enough others have reached.
	floor exact.Num
}

// add keeps a breach if its size is positive and among the largest. Only then does it ask for the message.
func (w *worstBreaches) add(size exact.Num, message func() string) {
	if !w.floor.Less(size) {
		return
	}
	w.list = append(w.list, model.Deviation{Message: message(), Size: size, Infeasible: true})
	if len(w.list) == 2*maxDeviations {
		w.cut()
		w.floor = w.list[maxDeviations-1].Size
	}
}

func (w *worstBreaches) cut() {
	slices.SortStableFunc(w.list, func(a, b model.Deviation) int { return b.Size.Cmp(a.Size) })
	w.list = w.list[:min(len(w.list), maxDeviations)]
}

// breaches returns the worst breaches of the model, noise included.
func (a *answer) breaches(integrality bool) []model.Deviation {
	var worst worstBreaches
	for r, row := range a.model.Rows {
		activity := a.activity(row)
		excess, bound := a.outside(activity, row.Lower, row.Upper)
		if excess.Sign() == 0 {
			continue
		}
		worst.add(excess.Abs().Quo(a.rowSize(r, excess.Sign())), func() string {
			return fmt.Sprintf("%s of %s fails: its terms sum to %s, which is %s", a.rowName(r), a.roles.File, activity.Brief(), beyond(excess, bound))
		})
	}
	for k, column := range a.model.Columns {
		value := a.values[k]
		excess, bound := a.outside(value, column.Lower, column.Upper)
		if excess.Sign() != 0 {
			worst.add(excess.Abs().Quo(exact.Max(value.Abs(), a.unit(k))), func() string {
				return fmt.Sprintf("a bound of %s fails: %.60s is %s, which is %s", a.roles.File, column.Name, value.Brief(), beyond(excess, bound))
			})
		}
		if integrality && column.Integer && value.Sign() != 0 {
			worst.add(fraction(value).Quo(exact.Max(value.Abs(), unity)), func() string {
				return fmt.Sprintf("%.60s is %s, but %s makes it an integer", column.Name, value.Brief(), a.roles.File)
			})
		}
	}
	worst.cut()
	return worst.list
}

func (a *answer) unit(column int) exact.Num { return a.model.Value(a.units[column]).Abs() }

func (a *answer) activity(row linear.Row) exact.Num {
	var sum exact.Sum
	for _, term := range row.Terms {
		if value := a.values[term.Column]; value.Sign() != 0 {
			sum.Add(value.Mul(a.model.Value(term.Coefficient)))
		}
	}
	return sum.Value()
}

// outside returns how far x lies above its bounds (positive) or below them (negative), and that bound.
func (a *answer) outside(x exact.Num, lower, upper linear.Number) (excess, bound exact.Num) {
	switch {
	case lower != linear.Unbounded && x.Less(a.model.Value(lower)):
		bound = a.model.Value(lower)
	case upper != linear.Unbounded && a.model.Value(upper).Less(x):
		bound = a.model.Value(upper)
	default:
		return exact.Num{}, exact.Num{}
	}
	return x.Sub(bound), bound
}

// rowSize returns the positive size against which a row's excess in a direction is measured.
// It is the sum of the terms' sizes at the answer, so a huge coefficient of a variable at 0
// adds nothing. As all terms may be noise, it is at least one unit of the variable that
// pushes hardest in that direction. The row of the total is measured in the total's unit.
func (a *answer) rowSize(r, direction int) exact.Num {
	row := a.model.Rows[r]
	var sizes exact.Sum
	var hardest, floor exact.Num
	for _, term := range row.Terms {
		coefficient := a.model.Value(term.Coefficient)
		value := coefficient.Mul(a.values[term.Column])
		sizes.Add(value.Abs())
		pushes := value.Sign() == direction && hardest.Less(value.Abs())
		if r == int(a.roles.TotalRow) {
			pushes = term.Column == a.roles.Total
		}
		if pushes {
			hardest = value.Abs()
			floor = coefficient.Abs().Mul(a.unit(int(term.Column)))
		}
	}
	excess, _ := a.outside(a.activity(row), row.Lower, row.Upper)
	return exact.Max(exact.Max(sizes.Value(), floor), excess.Abs())
}

func (a *answer) rowName(r int) string {
	row := a.model.Rows[r]
	if row.Name == "" {
		return fmt.Sprintf("the row on line %d", row.Line)
	}
	return fmt.Sprintf("the row %.60s", row.Name)
}

func beyond(excess, bound exact.Num) string {
	if excess.Sign() < 0 {
		return excess.Neg().Brief() + " below " + bound.Brief()
	}
	return excess.Brief() + " above " + bound.Brief()
}

// fraction returns the distance from x to the nearest integer.
func fraction(x exact.Num) exact.Num { return exact.Min(x.Sub(x.Floor()), x.Ceil().Sub(x)) }
