package prove

// This file holds the branch-and-bound tree, and the queue of its pending nodes.

// state is what a subproblem says of a facility.
type state int8

const (
	free state = iota
	open
	closed
)

// decision forces a facility open or closed.
type decision struct {
	facility int32
	state    state
}

// node is a subproblem. Until it is processed it has no dual and no children, and it
// stands in the proof as a leaf that uses its parent's dual.
type node struct {
	parent   *node
	decision decision   // the parent's branching decision that leads here
	bound    float64    // from the parent's dual, in the ranking's scale
	priority int        // among equal bounds the highest goes first: the newest, then the open child
	start    *warmStart // if the gap is small; dropped once the node is processed

	processed  bool
	loaded     bool    // it was processed earlier, and has come back from the spool
	unfinished int8    // how many children have a pending node in their subtree
	least      float64 // the least bound of a pending node in the subtree, when that was last merged
	// spooled is where the subtree went. The node then keeps nothing of the following. All
	// that a node reads of its ancestors must survive the spool.
	spooled extent

	dual     *storedDual
	fixings  []decision // by reduced-cost fixing; they hold in both children
	children []node     // none, or the open child and then the closed child
}

func (n *node) isSpooled() bool { return n.spooled.size > 0 }

// key returns the least bound that an entry of the queue stands for.
func (n *node) key() float64 {
	if n.isSpooled() {
		return n.least
	}
	return n.bound
}

// Rough sizes in bytes, for Options.MaxMemory.
const (
	nodeBytes     = 352 // a node and its two children, apart from its lists
	decisionBytes = 8
	exactNumBytes = 64 // with room for a big fraction
)

// bytes estimates the memory that the node takes.
func (n *node) bytes() int64 {
	size := nodeBytes + decisionBytes*len(n.fixings)
	if n.dual != nil {
		size += len(n.dual.steps) + exactNumBytes*len(n.dual.exact)
	}
	return int64(size)
}

// subtreeBytes estimates the memory that the processed nodes of a subtree take.
func (n *node) subtreeBytes() int64 {
	if !n.processed {
		return 0
	}
	size := n.bytes()
	for k := range n.children {
		size += n.children[k].subtreeBytes()
	}
	return size
}

// fillStates sets each facility's state at the node, before the node's own fixings.
func (n *node) fillStates(states []state) {
	clear(states)
	for at := n; at.parent != nil; at = at.parent {
		states[at.decision.facility] = at.decision.state
		for _, d := range at.parent.fixings {
			states[d.facility] = d.state
		}
	}
}

// nodeQueue is a priority queue for container/heap. The node of least bound is first.
type nodeQueue []*node

func (q *nodeQueue) Len() int      { return len(*q) }
func (q *nodeQueue) Swap(a, b int) { (*q)[a], (*q)[b] = (*q)[b], (*q)[a] }

func (q *nodeQueue) Less(a, b int) bool {
	x, y := (*q)[a], (*q)[b]
	if x.key() == y.key() {
		return x.priority > y.priority
	}
	return x.key() < y.key()
}

func (q *nodeQueue) Push(x any) { *q = append(*q, x.(*node)) } //nolint:forcetypeassert // only nodes are pushed

func (q *nodeQueue) Pop() any {
	last := (*q)[len(*q)-1]
	(*q)[len(*q)-1] = nil // a stale entry would keep its ancestors in memory after they are spooled
	*q = (*q)[:len(*q)-1]
	return last
}
