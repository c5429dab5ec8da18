package prove

// Branch and bound
//
// A node is a subproblem: some facilities are forced open, some are forced closed, and
// the rest are free. The incumbent is the cheapest solution found so far.
//
// Any dual vector v, with a Lagrange multiplier v_j for each customer, gives a lower
// bound on the solutions in a node. The slack, or reduced cost, of facility i is
//
//	s_i = f_i − Σ_j max(v_j − c_ij, 0)
//
// and the Lagrangian bound is Σ_j v_j, plus s_i for each open facility, plus
// min(s_i, 0) for each free one.
//
// Every solution costs a multiple of a granularity δ, so a bound may be rounded up to
// such a multiple. With whole costs and an incumbent of 100, a bound of 99.2 shows that
// a node holds nothing cheaper. That node is pruned: it becomes a leaf of the proof.
// Any other node is split on a free facility, into a child where it is open and a child
// where it is closed. When all nodes are pruned, the incumbent is optimal.
//
// batch.go chooses the nodes, and runs them in parallel. spool.go keeps subtrees
// on disk. deadline.go and levels.go fit the final check into a time limit.
// worker.go processes one node: by volumenode.go if the gap is large, and by simplexnode.go
// if it is small. local.go, dive.go and heuristic.go look for solutions. proof.go writes the
// tree as a proof. forbidden.go deals with forbidden pairs.

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
	"github.com/dualgap/dualgap/internal/parallel"
	"github.com/dualgap/dualgap/internal/ranking"
	"github.com/dualgap/dualgap/internal/simplex"
	"github.com/dualgap/dualgap/model"
)

const (
	// boundError is the relative error allowed for in a float bound. It is far above the
	// rounding error of a sum, so that a leaf pruned in floats passes the exact check.
	boundError = 1e-9
	// termError is the error allowed for in each term of a float bound, relative to the
	// term. It matters where large terms cancel, and leave a small bound.
	termError = 1e-12
	// maxFloatCost caps a float cost, so that its square is finite. A lower cost gives a
	// lower bound, which is safe.
	maxFloatCost = 1e150
	// tiny stands in for zero where a number must be positive, as under a logarithm.
	tiny = 1e-200

	// polishShare is the share of the time left that a stopped search gives to its last local
	// search. minPolish is enough for a small instance, whatever the time.
	polishShare = 0.25
	minPolish   = 50 * time.Millisecond
)

// search is the state of a branch and bound. Its floats are in the ranking's scale.
type search struct {
	*ranking.Ranking
	penalized   *penalized // the ranking is of its finite instance
	scale       scale
	offset      exact.Num // the sum of the customers' shifts, which float costs leave out
	granularity exact.Num // δ: every solution costs a multiple of it
	// lists holds each customer's facilities in order of cost, without those that are
	// fixed closed at the root.
	lists []ranking.List
	// relaxation is the LP as the simplex reads it.
	relaxation *simplex.Problem
	gapIsSmall bool // at the root; see simplexnode.go
	// quantized is the instance for the volume algorithm. It is nil if the search does not use that.
	quantized *quantized

	incumbent     []int // its open facilities
	incumbentCost exact.Num
	upperBound    float64 // incumbentCost as a float
	margin        float64 // the error that a float bound may have
	cutoff        float64 // a float bound above this prunes its node

	tabu *tabuSearch // nil until the heuristic first runs

	root      *node
	pending   nodeQueue
	ceiling   float64 // a node with at least this bound waits for a later round
	levels    levels
	processed int // the number of nodes that were bounded

	memory    memoryPlan
	treeBytes int64 // an estimate of the part in memory
	spooling  bool  // subtrees go to the spool
	spool     *spool
}

// branchAndBound searches for an optimum and its proof. If start is not empty, it is the
// open facilities of the first incumbent.
func (p *prover) branchAndBound(ctx context.Context, start []int) (candidate, error) {
	in := penalize(p.given.Instance)
	ranks, err := ranking.New(ctx, in.finite, ranking.All)
	if err != nil {
		return fallback(in, Branching), nil // running out of time is no error
	}
	shiftToLeastCosts(ranks)
	s := newSearch(in, ranks)
	s.memory = p.memory
	workers := make([]*worker, parallel.Workers())
	for k := range workers {
		workers[k] = newWorker(s)
	}
	if err := s.updateIncumbent(start); err != nil {
		return candidate{}, err
	}

	root := s.root
	if err := workers[0].processRoot(ctx, root); err != nil {
		return candidate{}, err
	}
	root.processed = true
	if err := s.merge(root); err != nil {
		return candidate{}, err
	}
	s.dropClosed(root.fixings)

	if err := p.runBatches(ctx, s, workers); err != nil {
		return candidate{}, err
	}
	if s.unfinished() { // a stopped search should still return a local optimum
		polishTime := max(time.Duration(polishShare*float64(p.schedule.Left())), minPolish)
		polishCtx, cancel := context.WithTimeout(context.WithoutCancel(ctx), polishTime)
		defer cancel()
		improved, _ := workers[0].local.improve(polishCtx, s, slices.Clone(s.incumbent))
		if err := s.updateIncumbent(improved); err != nil {
			return candidate{}, err
		}
	}

	p.searched = s.progress()
	method := Branching
	if root.children == nil && root.fixings == nil {
		method = Relaxation
	}
	return candidate{
		solution: &model.Primal{Open: s.incumbent},
		proof:    s.proof(s.leastBound()),
		tree:     s,
		method:   method,
		nodes:    s.processed,
		stopped:  s.unfinished(),
	}, nil
}

// runBatches searches until the tree is finished, or memory or time runs out.
func (p *prover) runBatches(ctx context.Context, s *search, workers []*worker) error {
	deadline, hasDeadline := ctx.Deadline()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	alarm := time.AfterFunc(math.MaxInt64, stop) // it can stop a batch that has begun
	defer alarm.Stop()
	for s.unfinished() && ctx.Err() == nil && s.treeBytes < s.memory.limit {
		if hasDeadline {
			left, err := p.schedule.searchTime(ctx, s, deadline)
			if err != nil || left <= 0 {
				return err
			}
			alarm.Reset(left)
		}
		if err := s.processBatch(ctx, workers, p.opts.Progress); err != nil {
			return err
		}
		if p.opts.Progress != nil && s.unfinished() {
			p.opts.Progress(s.progress())
		}
	}
	return nil
}

// shiftToLeastCosts makes each customer's shift exactly its least cost. A ranking chooses
// the shift in floats, which cannot tell 10²⁰ from 10²⁰+3. Some shifted costs are then
// negative, and may cancel the others. The incumbent's shifted cost would then be too
// small a measure of the rounding errors, and nodes would be pruned too early.
func shiftToLeastCosts(r *ranking.Ranking) {
	for j := range r.Lists {
		list := &r.Lists[j]
		least := r.Cost(j, 0)
		if least.Equal(list.Shift) {
			continue
		}
		list.Shift = least
		for rank := range list.Cost {
			list.Cost[rank] = min(r.Float(r.Cost(j, rank).Sub(least)), maxFloatCost)
		}
	}
}

func newSearch(p *penalized, ranks *ranking.Ranking) *search {
	s := &search{Ranking: ranks, penalized: p, scale: scaleOf(ranks), granularity: formulas.Granularity(p.original)}
	s.root = &node{}
	s.ceiling = math.Inf(1)
	s.spool = &spool{}
	s.offset = exact.Total(s.scale.shifts)
	s.lists = make([]ranking.List, len(ranks.Lists))
	for j, list := range ranks.Lists {
		size := len(list.Facility) - 1 // a ranking's last entry is not a real facility
		s.lists[j] = ranking.List{Facility: list.Facility[:size], Cost: list.Cost[:size]}
	}
	return s
}

// dropClosed removes from lists the facilities that the root's fixings close. No later
// node can open them, and shorter lists are faster to scan.
func (s *search) dropClosed(fixings []decision) {
	if len(fixings) == 0 {
		return
	}
	isClosed := make([]bool, len(s.Fixed))
	for _, d := range fixings {
		isClosed[d.facility] = d.state == closed
	}
	for j, list := range s.lists {
		size := len(list.Facility)
		kept := ranking.List{Facility: make([]int32, 0, size), Cost: make([]float64, 0, size)}
		for rank, i := range list.Facility {
			if !isClosed[i] {
				kept.Facility = append(kept.Facility, i)
				kept.Cost = append(kept.Cost, list.Cost[rank])
			}
		}
		s.lists[j] = kept
	}
}

// unfinished reports whether a pending node may hold a solution cheaper than the
// incumbent. A bound that is NaN prunes nothing.
func (s *search) unfinished() bool {
	if len(s.pending) == 0 {
		return false
	}
	allPruned := s.pending[0].key() > s.cutoff
	return !allPruned
}

// leastBound returns the least bound of a pending node, or +Inf if the search is finished.
func (s *search) leastBound() float64 {
	least := math.Inf(1)
	if len(s.pending) > 0 {
		least = s.pending[0].key()
	}
	if least > s.cutoff {
		return math.Inf(1)
	}
	if math.IsNaN(least) {
		return math.Inf(-1)
	}
	return least
}

func (s *search) progress() Progress {
	best := s.incumbentCost.Float64()
	bound := s.offset.Float64() + s.leastBound()*s.scale.unit.Float64()
	return Progress{Nodes: s.processed, Best: best, Bound: min(bound, best)}
}

// updateIncumbent makes a solution the incumbent, if it is cheaper in exact arithmetic.
// One that uses a forbidden pair is repaired first. An empty list is no solution, and is
// ignored.
func (s *search) updateIncumbent(facilities []int) error {
	if len(facilities) == 0 || slices.Equal(facilities, s.incumbent) {
		return nil
	}
	solution, err := formulas.NewSolution(s.penalized.original, s.penalized.repair(facilities), nil)
	if err != nil {
		return err
	}
	cost := solution.Objective()
	if s.incumbent != nil && !cost.Less(s.incumbentCost) {
		return nil
	}
	s.incumbent = solution.Open
	s.incumbentCost = cost
	shifted := cost.Sub(s.offset)
	s.upperBound = s.Float(shifted)
	nextBelow := s.Float(shifted.Sub(s.granularity))
	s.margin = boundError*max(s.upperBound, math.Abs(nextBelow)) + tiny
	s.cutoff = nextBelow + s.margin
	return nil
}

// prunes reports whether an exact bound, rounded up, reaches the incumbent's cost.
func (s *search) prunes(bound exact.Num) bool {
	return !formulas.RoundUp(bound, s.granularity).Less(s.incumbentCost)
}
