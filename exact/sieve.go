package exact

import (
	"math/bits"
	"slices"
)

// Sieve finds the entries of a matrix that lie below a limit for their column,
// at one integer comparison an entry. It is safe for concurrent use.
type Sieve struct {
	m      *Matrix
	limits *Matrix  // one row
	cuts   []uint64 // by column, then form: an entry is below exactly when its word is
}

// Sieve prepares to compare each column j with limits[j]. The matrix must not
// change while the result is in use.
func (m *Matrix) Sieve(limits []Num) *Sieve {
	s := &Sieve{m: m, limits: NewMatrix(1, m.cols), cuts: make([]uint64, 0, m.cols*len(m.forms))}
	for j, limit := range Align(limits) {
		s.limits.Set(0, j, limit)
		for _, form := range m.forms {
			s.cuts = append(s.cuts, cut(form, limit))
		}
	}
	return s
}

// cut returns how many words make an entry of the given form less than limit:
// ⌈(limit − form)/10^exp⌉, clamped to the range of a word.
func cut(form, limit Num) uint64 {
	const all = wordMask + 1
	room := limit
	if form != (Num{}) {
		room = limit.Sub(form).Mul(Num{lo: 1, exp: -form.exp})
	}
	if room.Sign() <= 0 {
		return 0
	}
	if places := int(-room.exp); room.big == nil && room.hi == 0 && 0 <= places && places <= wordDigits {
		return (room.lo-1)/pow10[places] + 1
	}
	return Min(room, Num{lo: all}).Ceil().lo
}

// Below returns, in order, the columns of row i whose entry is less than the
// column's limit. It reuses buf's storage.
func (s *Sieve) Below(i int, buf []int) []int {
	m := s.m
	words, form := m.words[i*m.cols:][:m.cols], m.form[i*m.cols:][:m.cols]
	buf = slices.Grow(buf[:0], m.cols)[:m.cols]
	found, cuts, stride := 0, s.cuts, len(m.forms)
	if len(m.spilled) == 0 {
		for j, w := range words {
			buf[found] = j // kept only if found moves on, which needs no branch
			_, below := bits.Sub64(w, cuts[j*stride+int(form[j])], 0)
			found += int(below)
		}
		return buf[:found]
	}
	for j, w := range words {
		buf[found] = j
		if f := form[j]; f == spill && m.spilled[w].Less(s.limits.At(0, j)) || f != spill && w < cuts[j*stride+int(f)] {
			found++
		}
	}
	return buf[:found]
}

// Excess returns Σ_j (limit_j − entry_ij)⁺ for row i. It uses buf, which should have
// room for a row, as scratch space.
func (s *Sieve) Excess(i int, buf []int) Num {
	below := s.Below(i, buf)
	return s.limits.sum(0, below).Sub(s.m.sum(i, below))
}
