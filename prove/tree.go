package prove

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/internal/ranking"
	"github.com/dualgap/dualgap/model"
)

// state is what a subproblem says of a facility.
type state int8

const (
	free state = iota
	open
	closed
)

// choice is a facility that is no longer free.
type choice struct {
	facility int32
	state    state
}

// node is a subproblem. Until it is bounded it has no vector and no children, and
// stands in the proof as a leaf that uses its parent's vector.
type node struct {
	parent *node
	choice choice  // what its parent branched on
	bound  float64 // in the ranking's floats
	order  int     // of creation, to break ties

	vector   *vector
	fixed    []choice // forced by their slacks: the opposite choice is a leaf
	children []node   // none, or the open side and the closed side
}

// nodeBytes is roughly what a node takes, apart from its lists.
const nodeBytes = 200

func (n *node) bytes() int64 {
	size := nodeBytes + 8*len(n.fixed)
	if n.vector != nil {
		size += len(n.vector.steps) + 64*len(n.vector.exact)
	}
	return int64(size)
}

// states fills in the state of each facility at the node, before its own fixing.
func (n *node) states(out []state) {
	clear(out)
	for ; n.parent != nil; n = n.parent {
		out[n.choice.facility] = n.choice.state
		for _, c := range n.parent.fixed {
			out[c.facility] = c.state
		}
	}
}

// vector is a v, held compactly: each customer's shift plus a whole number of steps
// of 10^exp. If that is too coarse, it is held exactly.
type vector struct {
	steps []byte // varints
	exp   int16
	exact []exact.Num
}

// roundTo moves v to the nearest multiples of 10^exp, and returns it as a vector.
func roundTo(v []float64, exp int) *vector {
	step := math.Pow10(exp)
	steps := make([]byte, 0, 1024)
	for j, x := range v {
		count := math.Round(x / step)
		v[j], steps = count*step, binary.AppendVarint(steps, int64(count))
	}
	return &vector{steps: slices.Clone(steps), exp: int16(exp)}
}

func (v *vector) each(visit func(j int, count int64)) {
	for j, rest := 0, v.steps; len(rest) > 0; j++ {
		count, size := binary.Varint(rest)
		rest = rest[size:]
		visit(j, count)
	}
}

func (v *vector) floats(r *ranking.Ranking, out []float64) {
	for j, x := range v.exact {
		out[j] = r.Float(x.Sub(r.Lists[j].Shift))
	}
	step := math.Pow10(int(v.exp))
	v.each(func(j int, count int64) { out[j] = float64(count) * step })
}

// scale turns a ranking's floats back into costs.
type scale struct {
	shifts []exact.Num
	unit   exact.Num
}

func scaleOf(r *ranking.Ranking) scale {
	s := scale{unit: exact.Int(1).Quo(r.Unit)}
	for _, list := range r.Lists {
		s.shifts = append(s.shifts, list.Shift)
	}
	return s
}

func (v *vector) values(s scale) []exact.Num {
	if v == nil {
		return nil
	} else if v.exact != nil {
		return v.exact
	}
	out, step := make([]exact.Num, len(s.shifts)), exact.Decimal(1, v.exp).Mul(s.unit)
	v.each(func(j int, count int64) { out[j] = s.shifts[j].Add(exact.Int(count).Mul(step)) })
	return out
}

// proof returns the tree as it stands. It is valid however little was searched.
func (n *node) proof(s scale) model.Proof {
	return func(yield func(model.Node, error) bool) { n.emit(s, yield) }
}

func (n *node) emit(s scale, yield func(model.Node, error) bool) bool {
	v := n.vector.values(s)
	put := func(node model.Node) bool {
		node.V, v = v, nil // the first takes the vector, and the rest inherit it
		return yield(node, nil)
	}
	owed := 0 // leaves that come after the rest, since the open side goes first
	for _, c := range n.fixed {
		if !put(model.Node{Branch: true, Facility: int(c.facility)}) || c.state == closed && !put(model.Node{}) {
			return false
		} else if c.state == open {
			owed++
		}
	}
	if n.children == nil {
		owed++
	} else if !put(model.Node{Branch: true, Facility: int(n.children[0].choice.facility)}) ||
		!n.children[0].emit(s, yield) || !n.children[1].emit(s, yield) {
		return false
	}
	for range owed {
		if !put(model.Node{}) {
			return false
		}
	}
	return true
}

// queue has the node of least bound first, for container/heap.
type queue []*node

func (q *queue) Len() int      { return len(*q) }
func (q *queue) Swap(a, b int) { (*q)[a], (*q)[b] = (*q)[b], (*q)[a] }
func (q *queue) Less(a, b int) bool {
	x, y := (*q)[a], (*q)[b]
	return x.bound < y.bound || x.bound == y.bound && x.order > y.order
}

func (q *queue) Push(x any) { *q = append(*q, x.(*node)) } //nolint:forcetypeassert // only nodes are pushed

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
