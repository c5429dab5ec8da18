package mip

import (
	"strings"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formats/internal/linear"
)

// declared is the set of things that a file has said about a column.
type declared uint8

const (
	hasLower declared = 1 << iota
	hasUpper
	isBinary
	// binaryByDefault marks a column that is binary unless it is given a bound.
	binaryByDefault
)

// The side of a bound is also the sign of the infinity that stands for no bound.
const (
	lowerSide = -1
	upperSide = +1
)

// A bound is infinite from 1e20 up for CPLEX, HiGHS and SCIP, and from 1e30 for CBC and
// lp_solve.
var (
	oftenInfinite  = exact.Decimal(1, 20)
	alwaysInfinite = exact.Decimal(1, 30)
)

func isInfinity(text string) bool {
	if text != "" && (text[0] == '+' || text[0] == '-') {
		text = text[1:]
	}
	return strings.EqualFold(text, "inf") || strings.EqualFold(text, "infinity")
}

// extended is number, but also takes an infinity.
func (b *builder) extended(text string, negative bool) linear.Number {
	if isInfinity(text) {
		return b.number("1e30", negative != (text[0] == '-'))
	}
	return b.number(text, negative)
}

// bound returns n as a bound on one side of a row or a column.
func (b *builder) bound(n linear.Number, side int) linear.Number {
	if n == linear.Zero || n == linear.One {
		return n
	}
	x := b.Value(n)
	switch {
	case x.Abs().Less(oftenInfinite):
		return n
	case x.Sign() != side:
		b.fail("a bound or a right-hand side is infinite, or at least 1e20, so that no value can satisfy it: correct it")
		return n
	case x.Abs().Less(alwaysInfinite):
		b.note("a bound of 1e20 or more is taken as none, as CPLEX and HiGHS take it (first on line %d)", b.line)
	}
	return linear.Unbounded
}

// setBound sets one bound of a column. n may be linear.Unbounded.
func (b *builder) setBound(c int32, side int, n linear.Number) {
	if n != linear.Unbounded {
		n = b.bound(n, side)
	}
	column := &b.Columns[c]
	bound, flag := &column.Lower, hasLower
	if side == upperSide {
		bound, flag = &column.Upper, hasUpper
	}
	hadOne := b.declared[c]&flag != 0 && *bound != linear.Unbounded
	if hadOne && (n == linear.Unbounded || !b.Value(n).Equal(b.Value(*bound))) {
		b.fail("%.60q has two bounds on the same side, and solvers differ in which they keep: give one", column.Name)
	}
	*bound = n
	b.declared[c] |= flag
}

// narrowerThanBinary reports whether a column's bounds exclude 0 or 1.
func (b *builder) narrowerThanBinary(column *linear.Column) (lower, upper bool) {
	lower = column.Lower != linear.Unbounded && b.Value(column.Lower).Sign() > 0
	upper = column.Upper != linear.Unbounded && b.Value(column.Upper).Less(b.Value(linear.One))
	return lower, upper
}

// finishBounds sets the bounds that depend on all that the file says about a column.
func (b *builder) finishBounds() {
	if b.err != nil {
		return
	}
	for c, said := range b.declared {
		column := &b.Columns[c]
		switch {
		case said&isBinary != 0:
			b.makeBinary(column)
		case said == binaryByDefault:
			column.Upper = linear.One
			b.note("an integer variable with no bounds, such as %.60q, is taken as binary, as CBC and GLPK take it; lp_solve gives it no upper bound", column.Name)
		case said&hasLower == 0 && column.Upper != linear.Unbounded && b.Value(column.Upper).Sign() < 0:
			b.failAt(column.Line, "%.60q has a negative upper bound and no lower bound, which is 0 for some solvers and -inf for others: give its lower bound", column.Name)
		}
	}
}

func (b *builder) makeBinary(column *linear.Column) {
	keepLower, keepUpper := b.narrowerThanBinary(column)
	if !keepLower {
		column.Lower = linear.Zero
	}
	if !keepUpper {
		column.Upper = linear.One
	}
	if keepLower || keepUpper {
		b.note("a binary variable with narrower bounds, such as %.60q, keeps them; some solvers reset them to 0 and 1", column.Name)
	}
	column.Integer = true
}
