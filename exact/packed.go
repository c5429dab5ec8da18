package exact

import (
	"cmp"
	"math/bits"
	"slices"
	"sync"
)

// Packed is a copy of a matrix that answers [Sieve.Excess] for many vectors of limits,
// several times faster. It is safe for concurrent use.
//
// All entries are whole numbers of one unit, a power of ten. Each column is shifted
// down by its least entry, and each row is sorted. The limits are shifted likewise. An
// entry at or above the greatest limit adds nothing, so only the start of a row is read:
//
//	entries  10 25 31    shifted  0 5 1    row 0  0 1 5
//	         14 20 30             4 0 0
//	limits   13 22 30             3 2 0
//
// Row 0 is read until the 5, and its excess is (3 − 0)⁺ + (0 − 1)⁺ = 3.
type Packed struct {
	m      *Matrix
	places int32              // the unit is 10^−places
	least  []int64            // of each column, in units; 0 if the column has no word
	rows   []func() packedRow // each is sorted when it is first read
}

// packedRow has a row's shifted entries in rising order, and the column of each.
type packedRow struct {
	entries []int64
	columns []uint32
}

// wordLimit bounds the magnitude of a number of units. So the difference of two is below
// 2⁶², and the sum of four such differences fits a uint64.
const wordLimit = 1 << 61

// word returns x·10^places, if x is a decimal with at most so many places and the
// result's magnitude is below wordLimit.
func (x Num) word(places int32) (int64, bool) {
	w := int64(x.lo)
	if x.big != nil || x.hi != w>>63 {
		return 0, false
	}
	return shiftWord(w, x.exp+places)
}

// shiftWord returns w·10^digits, if digits is not negative and the result's magnitude is
// below wordLimit.
func shiftWord(w int64, digits int32) (int64, bool) {
	if digits < 0 || int(digits) > wordDigits {
		return 0, w == 0
	}
	size := uint64(max(w, -w)) // right for the least int64 too, whose negation wraps to 2⁶³
	over, size := bits.Mul64(size, pow10[digits])
	return w * int64(pow10[digits]), over == 0 && size < wordLimit
}

// Pack returns a packed copy, or nil if the entries do not fit one. The matrix must not
// change while the result is in use.
func (m *Matrix) Pack() *Packed {
	p := &Packed{m: m, least: slices.Repeat([]int64{wordLimit}, m.cols)}
	for _, f := range m.forms {
		p.places = max(p.places, -f.base.exp)
	}
	for _, x := range m.spilled {
		p.places = max(p.places, -x.exp)
	}
	// An entry from here up is left out, like +∞. No limit that fits a word exceeds it.
	huge := Num{lo: wordLimit, exp: -p.places}
	for i := range m.rows {
		for j := range m.cols {
			if w, fits := p.word(i, j); fits {
				p.least[j] = min(p.least[j], w)
			} else if !m.IsInfinite(i, j) && m.At(i, j).Less(huge) {
				return nil
			}
		}
		p.rows = append(p.rows, sync.OnceValue(func() packedRow { return p.sortRow(i) }))
	}
	for j, least := range p.least {
		if least == wordLimit {
			p.least[j] = 0
		}
	}
	return p
}

// word returns an entry in units, unless it is left out.
func (p *Packed) word(i, j int) (int64, bool) {
	if p.m.IsInfinite(i, j) {
		return 0, false
	}
	return p.m.At(i, j).word(p.places)
}

func (p *Packed) sortRow(i int) packedRow {
	shifted := make([]int64, p.m.cols)
	columns := make([]uint32, 0, p.m.cols)
	for j := range shifted {
		if w, fits := p.word(i, j); fits {
			shifted[j] = w - p.least[j]
			columns = append(columns, uint32(j))
		}
	}
	slices.SortFunc(columns, func(a, b uint32) int { return cmp.Compare(shifted[a], shifted[b]) })
	entries := make([]int64, len(columns))
	for k, j := range columns {
		entries[k] = shifted[j]
	}
	return packedRow{entries, columns}
}

// Excess returns a function that gives Σ_j (limit_j − entry_ij)⁺ for row i. There must be
// a limit for each column. It returns nil if p is nil, or if the limits are not short
// decimals: a [Sieve] takes any.
func (p *Packed) Excess(limits []Num) func(i int) Num {
	if p == nil {
		return nil
	}
	// The limits may need a finer unit than the entries, by this many digits.
	var finer int32
	for _, limit := range limits {
		finer = max(finer, -limit.exp-p.places)
	}
	factor, fits := shiftWord(1, finer)
	if !fits {
		return nil
	}
	shifted := make([]int64, len(p.least))
	var greatest int64
	for j := range shifted {
		limit, limitFits := limits[j].word(p.places + finer)
		least, leastFits := shiftWord(p.least[j], finer)
		if !limitFits || !leastFits {
			return nil
		}
		shifted[j] = max(limit-least, 0)
		greatest = max(greatest, shifted[j])
	}
	last := greatest / factor // so entry·factor cannot overflow for the entries up to last
	return func(i int) Num {
		hi, lo := p.rows[i]().excess(shifted, last, factor)
		return Num{lo: lo, hi: int64(hi), exp: -p.places - finer}
	}
}

// excess returns Σ (limit − entry·factor)⁺ over the entries up to last, in two words. It is
// not inlined, so that the loop's variables stay in registers.
//
//go:noinline
func (r packedRow) excess(limits []int64, last, factor int64) (hi, lo uint64) {
	entries, columns := r.entries, r.columns[:len(r.entries)]
	term := func(entry int64, column uint32) uint64 { return uint64(max(limits[column]-entry*factor, 0)) }
	add := func(x uint64) {
		var carry uint64
		lo, carry = bits.Add64(lo, x, 0)
		hi, _ = bits.Add64(hi, 0, carry)
	}
	k := 0
	for ; k < len(entries)-3 && entries[k+3] <= last; k += 4 { // four at a time share the loop's tests
		add(term(entries[k], columns[k]) + term(entries[k+1], columns[k+1]) +
			term(entries[k+2], columns[k+2]) + term(entries[k+3], columns[k+3]))
	}
	for ; k < len(entries) && entries[k] <= last; k++ {
		add(term(entries[k], columns[k]))
	}
	return hi, lo
}
