package vipr

import (
	"strconv"
	"strings"

	"github.com/dualgap/dualgap/exact"
)

// number writes x as an integer or as p/q, since viprchk reads no decimal point.
func number(x exact.Num) string {
	text := x.String()
	if strings.ContainsAny(text, ".eE") {
		return x.Rat().RatString()
	}
	return text
}

// terms is a sparse vector: variables with coefficients, or rows with multipliers.
type terms struct {
	count int
	text  []byte
}

// add appends a term, unless it is 0. An index may be added only once.
func (t *terms) add(index int, value exact.Num) {
	if value.Sign() == 0 {
		return
	}
	t.count++
	t.text = append(t.text, ' ')
	t.text = strconv.AppendInt(t.text, int64(index), 10)
	t.text = append(t.text, ' ')
	t.text = append(t.text, number(value)...)
}

// String returns the number of terms, and then the terms.
func (t terms) String() string { return strconv.Itoa(t.count) + string(t.text) }
