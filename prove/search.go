package prove

import (
	"cmp"
	"container/heap"
	"context"
	"math"
	"slices"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
	"github.com/dualgap/dualgap/internal/parallel"
	"github.com/dualgap/dualgap/internal/ranking"
	"github.com/dualgap/dualgap/model"
)

// search is a branch and bound. It bounds the nodes of least bound in batches.
// During a batch its fields are only read, so the workers' timing changes nothing.
type search struct {
	*ranking.Ranking
	scale  scale
	offset exact.Num // the sum of the shifts
	delta  exact.Num // every solution costs a multiple of it
	// lists holds the ranking's lists without the stand-in, and without the
	// facilities that the root has closed.
	lists []ranking.List

	best     []int
	bestCost exact.Num
	// In the ranking's floats: the best cost, the error that a float bound may have,
	// and the bound that surely rounds up to the best cost.
	upper, margin, cutoff float64

	waiting queue
	nodes   int
	bytes   int64
}

func branchAndBound(ctx context.Context, in *model.Instance, start []int, opts Options) (finding, error) {
	ranks, err := ranking.New(ctx, in, ranking.All)
	if err != nil {
		return fallback(in, Branching), nil //nolint:nilerr // running out of time is no error
	}
	s := &search{Ranking: ranks, scale: scaleOf(ranks), delta: formulas.Granularity(in)}
	s.offset = exact.Total(s.scale.shifts)
	s.restrict(nil)
	workers := make([]*worker, parallel.Workers())
	for k := range workers {
		workers[k] = newWorker(s)
	}
	if err := s.offer(start); err != nil {
		return finding{}, err
	}
	root := &node{}
	if err := cmp.Or(workers[0].boundRoot(ctx, root), s.absorb(root, nil)); err != nil {
		return finding{}, err
	}
	s.restrict(root.fixed)
	for s.unfinished() && ctx.Err() == nil && s.bytes < opts.maxMemory() {
		if err := s.boundBatch(ctx, workers); err != nil {
			return finding{}, err
		}
		if opts.Progress != nil && s.unfinished() {
			opts.Progress(Progress{Nodes: s.nodes, Best: s.bestCost.Float64(), Bound: s.offset.Float64() + s.waiting[0].bound*s.scale.unit.Float64()})
		}
	}
	if s.unfinished() { // the best solution so far should at least be a local optimum
		polished, _ := workers[0].local.improve(context.WithoutCancel(ctx), s, slices.Clone(s.best))
		if err := s.offer(polished); err != nil {
			return finding{}, err
		}
	}
	f := finding{
		solution: &model.Primal{Open: s.best}, proof: root.proof(s.scale),
		method: Branching, nodes: s.nodes, stopped: s.unfinished(),
	}
	if root.children == nil && root.fixed == nil {
		f.method = Relaxation
	}
	return f, nil
}

func (s *search) unfinished() bool { return len(s.waiting) > 0 && !(s.waiting[0].bound > s.cutoff) }

// restrict sets lists, leaving out the facilities that the choices close.
func (s *search) restrict(choices []choice) {
	gone := make([]bool, len(s.Fixed)+1)
	gone[len(s.Fixed)] = true
	for _, c := range choices {
		gone[c.facility] = c.state == closed
	}
	s.lists = make([]ranking.List, len(s.Lists))
	for j, list := range s.Lists {
		last := len(list.Facility) - 1
		if s.lists[j] = (ranking.List{Facility: list.Facility[:last], Cost: list.Cost[:last]}); choices == nil {
			continue
		}
		kept := ranking.List{Facility: make([]int32, 0, last), Cost: make([]float64, 0, last)}
		for place, i := range list.Facility {
			if !gone[i] {
				kept.Facility, kept.Cost = append(kept.Facility, i), append(kept.Cost, list.Cost[place])
			}
		}
		s.lists[j] = kept
	}
}

// offer makes a solution the best one, if it is exactly cheaper.
func (s *search) offer(open []int) error {
	if len(open) == 0 || slices.Equal(open, s.best) {
		return nil
	}
	solution, err := formulas.NewSolution(s.Instance, open, nil)
	if err != nil {
		return err
	}
	if cost := solution.Objective(); s.best == nil || cost.Less(s.bestCost) {
		s.best, s.bestCost = solution.Open, cost
		s.upper = s.Float(cost.Sub(s.offset))
		s.margin = 1e-9*math.Abs(s.upper) + 1e-200
		s.cutoff = s.Float(cost.Sub(s.offset).Sub(s.delta)) + s.margin
	}
	return nil
}

// closes reports whether an exact bound rounds up to the best cost.
func (s *search) closes(bound exact.Num) bool {
	return !formulas.RoundUp(bound, s.delta).Less(s.bestCost)
}

func (s *search) boundBatch(ctx context.Context, workers []*worker) error {
	// Small batches at first let good solutions be shared early.
	var batch []*node
	for size := min(2+s.nodes/16, 128) &^ 1; len(batch) < size && s.unfinished(); {
		batch = append(batch, heap.Pop(&s.waiting).(*node)) //nolint:forcetypeassert // only nodes are pushed
	}
	found, errs := make([][]int, len(batch)), make([]error, len(batch))
	parallel.Each(len(batch), func(worker, k int) {
		found[k], errs[k] = workers[worker].bound(ctx, batch[k], s.nodes+k)
	})
	for k, n := range batch {
		if errs[k] != nil && ctx.Err() != nil {
			heap.Push(&s.waiting, n)
		} else if err := cmp.Or(errs[k], s.absorb(n, found[k])); err != nil {
			return err
		}
	}
	return nil
}

// absorb takes in a bounded node, and any solution that it found.
func (s *search) absorb(n *node, found []int) error {
	s.nodes++
	s.bytes += n.bytes()
	for k := range n.children {
		n.children[k].order = 2*s.nodes - k
		heap.Push(&s.waiting, &n.children[k])
	}
	return s.offer(found)
}
