package prove

// Batches
//
// A task is a pending node, with a budget of nodes to process below it, depth first.
// Workers run a batch of tasks in parallel. They only read the search's state, and their
// results are merged in the batch's order. So their number and timing change nothing.
//
// While the tree is small, the budget is one node and the search is best-first, which
// raises the bound fastest. While the tree is large, tasks finish whole subtrees, and
// those leave memory for the spool.

import (
	"container/heap"
	"context"
	"sync/atomic"

	"github.com/dualgap/dualgap/internal/parallel"
)

const (
	// Best-first batches start small, so that a new incumbent soon helps to prune, and grow
	// with the tree, so that workers seldom wait. Their size must not depend on the processors.
	minBatch          = 2
	maxBatch          = 512
	nodesPerBatchSlot = 16

	// bestFirstBytes is the size of tree up to which the search is best-first.
	bestFirstBytes = 64 << 20
	// depthFirstBatch is the most tasks in a depth-first batch. They differ much in length,
	// so each worker needs many.
	depthFirstBatch = 48
	// maxTaskNodes is the largest budget. An unfinished task leaves its path in memory,
	// which is a few percent of this.
	maxTaskNodes = 1024
)

// memoryPlan says how the search keeps its tree small.
type memoryPlan struct {
	bestFirst int64 // the size of tree up to which the search is best-first
	// crowded is the size from which begun subtrees are finished before all else, so that
	// their paths cannot pile up.
	crowded   int64
	limit     int64 // the size that stops the search
	taskNodes int   // the budget of a depth-first task
}

func planMemory(limit int64, customers int) memoryPlan {
	bestFirst := min(bestFirstBytes, limit/2)
	// A batch is in memory until it is merged. It may take as much as the best-first tree.
	const bytesPerEntry = 2 // of a vector on a grid
	taskNodes := bestFirst / depthFirstBatch / int64(nodeBytes+bytesPerEntry*customers)
	return memoryPlan{
		bestFirst: bestFirst,
		crowded:   bestFirst + bestFirst/4,
		limit:     limit,
		taskNodes: int(min(max(taskNodes, 1), maxTaskNodes)),
	}
}

// task is a pending node, and what a worker made of it.
type task struct {
	top      *node
	budget   int   // the nodes that it may still process
	serial   int   // for the next node
	solution []int // one that looks cheaper than the incumbent
	err      error
}

// nextBatch takes the newest begun nodes, and then the pending nodes with the least bounds.
func (s *search) nextBatch() []task {
	size := min(minBatch+s.processed/nodesPerBatchSlot, maxBatch)
	size -= size % 2 // an even batch keeps both of two processors busy
	budget := 1
	if s.treeBytes >= s.memory.bestFirst {
		s.spooling = true
		size = min(size, depthFirstBatch)
		budget = s.memory.taskNodes
	}
	batch := make([]task, 0, size)
	for len(batch) < size && s.unfinished() {
		batch = append(batch, task{top: s.takeNode(), budget: budget, serial: s.processed + len(batch)})
	}
	return batch
}

func (s *search) takeNode() *node {
	if len(s.begun) == 0 {
		return heap.Pop(&s.pending).(*node) //nolint:forcetypeassert // only nodes are pushed
	}
	last := s.begun[len(s.begun)-1]
	s.begun = s.begun[:len(s.begun)-1]
	return last
}

// processBatch runs the next batch in parallel, merges the results in order, and then
// gives the heuristic its turn.
func (s *search) processBatch(ctx context.Context, workers []*worker, report func(Progress)) error {
	var progress Progress
	if report != nil {
		progress = s.progress()
	}
	batch := s.nextBatch()
	var done atomic.Int64
	run := func() {
		parallel.Each(len(batch), func(worker, k int) { batch[k].descend(ctx, workers[worker], batch[k].top, &done) })
	}
	withProgress(run, report, func() Progress {
		progress.Nodes = s.processed + int(done.Load())
		return progress
	})

	for _, t := range batch {
		if t.err != nil && ctx.Err() == nil {
			return t.err
		}
		if err := s.updateIncumbent(t.solution); err != nil {
			return err
		}
		if err := s.merge(t.top); err != nil {
			return err
		}
	}
	return s.runHeuristic(ctx)
}

// descend processes the subtree of n depth first. It ends early at a cheaper solution,
// which prunes more once it is the incumbent.
func (t *task) descend(ctx context.Context, w *worker, n *node, done *atomic.Int64) {
	if t.budget == 0 || t.err != nil || len(t.solution) > 0 || n.bound > w.cutoff {
		return
	}
	t.solution, t.err = w.process(ctx, n, t.serial)
	if t.err != nil {
		return
	}
	n.processed = true
	t.budget--
	t.serial++
	done.Add(1)
	for k := range n.children {
		t.descend(ctx, w, &n.children[k], done)
	}
}

// merge records a task's subtree. If that is finished, so may be some of its ancestors,
// and the highest of them is spooled.
func (s *search) merge(n *node) error {
	finished, err := s.record(n, 0)
	if err != nil || !finished {
		return err
	}
	for n.parent != nil {
		n.parent.unfinished--
		if n.parent.unfinished > 0 {
			break
		}
		n = n.parent
	}
	return s.moveToSpool(n)
}

// record counts the processed nodes of a subtree, and queues the rest. It reports whether
// the subtree is finished. If it is not, its finished parts are spooled. side is n's
// place among its parent's children.
func (s *search) record(n *node, side int) (finished bool, err error) {
	if !n.processed {
		if n.bound > s.cutoff {
			return true, nil
		}
		s.queue(n, side)
		return false, nil
	}
	s.processed++
	s.treeBytes += n.bytes()
	s.levels.add(n)
	var finishedChild *node
	for k := range n.children {
		childFinished, err := s.record(&n.children[k], k)
		if err != nil {
			return false, err
		}
		if childFinished {
			finishedChild = &n.children[k]
		} else {
			n.unfinished++
		}
	}
	if n.unfinished > 0 && finishedChild != nil {
		return false, s.moveToSpool(finishedChild)
	}
	return n.unfinished == 0, nil
}

func (s *search) queue(n *node, side int) {
	if s.treeBytes >= s.memory.crowded {
		s.begun = append(s.begun, n)
		return
	}
	n.priority = 2*s.processed - side
	heap.Push(&s.pending, n)
}

// moveToSpool replaces a finished subtree by its place in the spool, once the tree has
// been large. The root stays in memory.
func (s *search) moveToSpool(n *node) error {
	if !s.spooling || n.parent == nil || n.dual == nil {
		return nil
	}
	place, err := s.spool.store(n)
	if err != nil {
		return err
	}
	s.treeBytes -= n.subtreeBytes()
	*n = node{parent: n.parent, decision: n.decision, bound: n.bound, spooled: place}
	return nil
}
