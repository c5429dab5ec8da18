package formulas

import (
	"slices"

	"github.com/dualgap/dualgap/exact"
)

// None stands for no facility in a [Move].
const None = -1

// Move changes a solution by opening a facility, closing one, or both.
type Move struct {
	// Add and Drop are the facilities opened and closed, or [None].
	Add, Drop int
	// Saving is how much z_P falls. A local optimum has no move with Saving > 0.
	Saving exact.Num
}

// Apply returns the open set after the move, in increasing order.
func (mv Move) Apply(open []int) []int {
	after := slices.DeleteFunc(append(slices.Clone(open), mv.Add), func(i int) bool { return i == mv.Drop || i == None })
	slices.Sort(after)
	return after
}

// BestAdd returns the best move that opens a facility, which saves
// Σ_j (c1_j − c_ij)⁺ − f_i. (34) holds unless it saves something. It returns nil
// if every facility is open.
func BestAdd(s *Solution) *Move { return s.pricing().add }

// BestDrop returns the best move that closes a facility, which saves
// f_i − Σ_{J_i} (c2_j − c1_j). (35) holds unless it saves something. It returns
// nil if only one facility is open.
func BestDrop(s *Solution) *Move { return s.pricing().drop }

// BestSwap returns the best move that opens one facility and closes another.
// (36) holds unless it saves something. It returns nil if every facility is open.
func BestSwap(s *Solution) *Move { return s.pricing().swap }

// Attractiveness returns α_i = Σ_j (c2_j − c_ij)⁺ − f_i for each facility, by
// (38). It returns nil when only one facility is open, for then α = +∞.
func Attractiveness(s *Solution) []exact.Num { return s.pricing().alpha }

type prices struct {
	add, drop, swap *Move
	alpha           []exact.Num
}

func keepBest(best **Move, add, drop int, saving exact.Num) {
	if *best == nil || (*best).Saving.Less(saving) {
		*best = &Move{Add: add, Drop: drop, Saving: saving}
	}
}

// price prices every move in one pass over the costs. Swapping a for b saves what
// adding a saves, plus what dropping b saves, plus the refund
//
//	Σ_{j ∈ J_b} (c2_j − max(c_aj, c1_j))⁺
//
// for b's customers that go to a and not to their second choice. That is (36).
func (s *Solution) price() *prices {
	if s.C2 == nil {
		return s.priceSingle()
	}
	p := &prices{alpha: make([]exact.Num, len(s.isOpen))}
	for _, b := range s.Open {
		p.alpha[b] = s.spread(b).Sub(s.in.Fixed[b])
		keepBest(&p.drop, None, b, p.alpha[b].Neg())
	}
	sieve := s.in.Costs.Sieve(s.C2)
	refund := make([]exact.Num, len(s.isOpen))
	var near, refunded []int
	for a, f := range s.in.Fixed {
		if s.isOpen[a] {
			continue
		}
		// Where there is no refund, the best b to swap out is the best to drop.
		refunded = append(refunded[:0], p.drop.Drop)
		var gain exact.Sum
		near = sieve.Below(a, near)
		for _, j := range near {
			c := s.in.Costs.At(a, j)
			if c.Less(s.C1[j]) {
				gain.Add(s.C1[j].Sub(c))
				c = s.C1[j]
			}
			b := s.Assignment[j]
			if refund[b].Sign() == 0 {
				refunded = append(refunded, b)
			}
			refund[b] = refund[b].Add(s.C2[j].Sub(c))
		}
		saving := gain.Value().Sub(f)
		keepBest(&p.add, a, None, saving)
		p.alpha[a] = saving
		for _, b := range refunded {
			keepBest(&p.swap, a, b, saving.Sub(p.alpha[b]).Add(refund[b]))
			p.alpha[a] = p.alpha[a].Add(refund[b])
			refund[b] = exact.Num{}
		}
	}
	return p
}

// priceSingle prices the moves of a solution with one open facility, where a
// swap sends every customer to the new one.
func (s *Solution) priceSingle() *prices {
	p := &prices{}
	b := s.Open[0]
	for a, f := range s.in.Fixed {
		if a == b {
			continue
		}
		var gain, change exact.Sum
		for j, c1 := range s.C1 {
			d := c1.Sub(s.in.Costs.At(a, j))
			gain.Add(d.Pos())
			change.Add(d)
		}
		keepBest(&p.add, a, None, gain.Value().Sub(f))
		keepBest(&p.swap, a, b, change.Value().Add(s.in.Fixed[b]).Sub(f))
	}
	return p
}
