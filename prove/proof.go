package prove

// Writing the tree as a proof
//
// A proof is a binary tree in preorder: a branch, then the side where its facility is
// open, then the side where it is closed. A proof node without a dual vector inherits
// the vector of its nearest ancestor that has one.
//
// A proof has no step for reduced-cost fixing. So each fixing is written as a branch,
// in which the side that was ruled out is a leaf. For example, a search node that fixes
// facility 3 closed and 5 open, and then branches on 7, becomes
//
//	branch on 3, with the node's dual
//	    3 open:   leaf
//	    3 closed: branch on 5
//	        5 open:   branch on 7
//	            7 open:   the first child
//	            7 closed: the second child
//	        5 closed: leaf
//
// The leaf of a facility that is fixed closed comes at once. The leaf of one that is
// fixed open comes after the children, so it is counted and written at the end.

import (
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/model"
)

// leafProof returns the proof that is one dual vector, with no branching.
func leafProof(v []exact.Num) model.Proof { return model.ProofOf(model.Node{V: v}) }

// proof returns the tree below n as a proof. It is valid however little was searched:
// a pending node is a leaf with a weaker bound.
func (n *node) proof(s scale) model.Proof {
	return func(yield func(model.Node, error) bool) {
		w := proofWriter{scale: s, yield: yield}
		w.writeTree(n)
	}
}

// proofWriter passes proof nodes to an iterator's yield function.
type proofWriter struct {
	scale   scale
	yield   func(model.Node, error) bool
	dual    []exact.Num // the vector that the next proof node carries, if any
	stopped bool        // yield has returned false, and must not be called again
}

func (w *proofWriter) writeTree(n *node) {
	if w.stopped {
		return
	}
	if n.dual != nil {
		w.dual = n.dual.values(w.scale)
	}
	deferredLeaves := 0
	for _, d := range n.fixings {
		w.writeBranch(d.facility)
		if d.state == closed {
			w.writeLeaf()
		} else {
			deferredLeaves++
		}
	}
	if n.children == nil {
		w.writeLeaf()
	} else {
		w.writeBranch(n.children[0].decision.facility)
		w.writeTree(&n.children[0])
		w.writeTree(&n.children[1])
	}
	for range deferredLeaves {
		w.writeLeaf()
	}
}

func (w *proofWriter) writeLeaf() { w.write(model.Node{}) }

func (w *proofWriter) writeBranch(facility int32) {
	w.write(model.Node{Branch: true, Facility: int(facility)})
}

func (w *proofWriter) write(step model.Node) {
	if w.stopped {
		return
	}
	step.V = w.dual
	w.dual = nil // the nodes below inherit it
	more := w.yield(step, nil)
	w.stopped = !more
}
