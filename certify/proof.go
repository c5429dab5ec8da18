package certify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
	"github.com/dualgap/dualgap/model"
)

// A proof tree splits the solutions by forcing facilities open or closed. With O
// forced open and Z forced closed, any v bounds those that are left by
//
//	Σ v_j + Σ_{i ∈ O} s_i + Σ_{i ∉ O ∪ Z} min(s_i, 0),
//
// and the tree proves the least bound of a leaf.

// choice is a facility forced open or closed.
type choice struct {
	facility int
	open     bool
}

// vector is what a v says at a node.
type vector struct {
	slack []exact.Num // of each facility not forced closed; nil if there is no v
	bound exact.Num
}

// after returns what the same v says once c is forced.
func (v vector) after(c choice) vector {
	switch {
	case v.slack == nil:
	case c.open:
		v.bound = v.bound.Add(v.slack[c.facility].Pos())
	default:
		v.bound = v.bound.Add(v.slack[c.facility].Neg().Pos())
	}
	return v
}

// leaf is a leaf that holds solutions.
type leaf struct {
	name  string
	path  []choice
	bound exact.Num
}

// walk is a pass over a proof. It holds only the path to the next node.
type walk struct {
	in           *model.Instance
	path         []choice
	above        []vector // for each step of the path, the vector of the branch
	open, closed []bool
	next         vector // what the next node inherits
	complete     bool
	stats        ProofReport
	weakest      *leaf
}

func (k *checker) checkProof(ctx context.Context) error {
	if k.Proof == nil {
		return nil
	}
	m, _ := k.Instance.Size()
	w := &walk{in: k.Instance, open: make([]bool, m), closed: make([]bool, m)}
	var last model.Node
	for node, err := range k.Proof {
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		w.stats.Nodes++
		if node.Branch && k.Relaxed {
			return fmt.Errorf("%s: branching bounds only the integer problem: drop the proof, or drop relaxed", w.name(node))
		}
		if err := w.visit(node); err != nil {
			return fmt.Errorf("%s: %w", w.name(node), err)
		}
		last = node
	}
	if w.stats.Nodes == 0 {
		return errors.New("the proof is empty: give at least one leaf, with a v")
	}
	if !w.complete {
		return fmt.Errorf("%s: the proof is cut short after this node, with no subtree for %s: write it again",
			w.name(last), describePath(k.Instance, w.path))
	}
	w.stats.Bound = w.weakest.bound
	k.weakest, k.report.Proof = w.weakest, &w.stats
	raise(&k.bound, w.stats.Bound)
	if w.stats.Nodes == 1 {
		raise(&k.lpBound, w.stats.Bound)
	}
	return nil
}

// name says where the latest node is.
func (w *walk) name(node model.Node) string {
	if node.File == "" {
		return fmt.Sprintf("proof node %d", w.stats.Nodes)
	}
	return fmt.Sprintf("%s:%d: proof node %d", node.File, node.Line, w.stats.Nodes)
}

func (w *walk) visit(node model.Node) error {
	if w.complete {
		return errors.New("the tree is complete before this node: remove the surplus")
	}
	if node.V != nil {
		if err := w.adopt(node.V); err != nil {
			return err
		}
	}
	if node.Branch {
		return w.branch(node.Facility)
	}
	return w.leaf(node)
}

// adopt evaluates a node's own v.
func (w *walk) adopt(v []exact.Num) error {
	slack, err := formulas.Slacks(w.in, v, w.closed)
	if err != nil {
		return err
	}
	bound := exact.Total(v)
	for i, s := range slack {
		if w.open[i] || s.Sign() < 0 { // s is 0 where i is closed
			bound = bound.Add(s)
		}
	}
	w.next = vector{slack, bound}
	return nil
}

func (w *walk) branch(i int) error {
	if i < 0 || i >= len(w.open) {
		return fmt.Errorf("it branches on facility %d, but there are %d: use the instance that the proof was made for", i+1, len(w.open))
	}
	if w.open[i] || w.closed[i] {
		return fmt.Errorf("facility %s is branched on twice on one path: remove the second branch", w.in.FacilityLabel(i))
	}
	w.open[i] = true
	w.path, w.above = append(w.path, choice{i, true}), append(w.above, w.next)
	w.next = w.next.after(choice{i, true})
	w.stats.Depth = max(w.stats.Depth, len(w.path))
	return nil
}

func (w *walk) leaf(node model.Node) error {
	w.stats.Leaves++
	if slices.Contains(w.closed, false) { // with every facility closed there is no solution
		if w.next.slack == nil {
			return errors.New("neither this leaf nor any ancestor has a v: give one")
		}
		if w.weakest == nil || w.next.bound.Less(w.weakest.bound) {
			w.weakest = &leaf{w.name(node), slices.Clone(w.path), w.next.bound}
		}
	}
	// Climb to the nearest branch whose closed side is still to come.
	for top := len(w.path) - 1; top >= 0; top-- {
		c := &w.path[top]
		if c.open {
			c.open, w.open[c.facility], w.closed[c.facility] = false, false, true
			w.next = w.above[top].after(*c)
			return nil
		}
		w.closed[c.facility] = false
		w.path, w.above = w.path[:top], w.above[:top]
	}
	w.complete = true
	return nil
}

func (k *checker) nameWeakestLeaf() {
	short := k.cheapest.Sub(k.weakest.bound)
	k.findings.add(Note, "weak_leaf", fmt.Sprintf("%s, the leaf for %s, proves only %s, which is %s below the best cost",
		k.weakest.name, describePath(k.Instance, k.weakest.path), k.weakest.bound.Brief(), short.Brief()), Place{Amount: &short})
}

// describePath lists the last few choices of a path.
func describePath(in *model.Instance, path []choice) string {
	const most = 6
	if len(path) == 0 {
		return "the whole problem"
	}
	var words []string
	if len(path) > most {
		words, path = append(words, fmt.Sprintf("%d earlier choices", len(path)-most)), path[len(path)-most:]
	}
	for _, c := range path {
		state := "closed"
		if c.open {
			state = "open"
		}
		words = append(words, "facility "+in.FacilityLabel(c.facility)+" "+state)
	}
	return strings.Join(words, ", ")
}
