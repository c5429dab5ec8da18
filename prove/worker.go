package prove

// This file holds the worker, which processes one node at a time, and what its two ways of
// doing so share: volumenode.go for large gaps, and simplexnode.go for small ones.

import (
	"context"
	"math"
	"slices"

	"github.com/dualgap/dualgap/internal/simplex"
)

const (
	// fewFacilities is the size up to which nothing is fixed by reduced costs. It would save
	// no time there, and each fixing adds two nodes to a proof that a person may read.
	fewFacilities = 9

	// roundingThreshold is the y above which the heuristic opens a facility: it rounds to
	// the nearest whole number.
	roundingThreshold = 0.5

	// branchLoss is the share of the incumbent's cost that a branching node's bound may
	// lose by rounding its dual. The children improve the dual again, so little is lost.
	branchLoss = 1e-4

	// A leaf's dual is rounded to a grid that risks a multiple of the bound's excess over
	// the cutoff. Rounding errors mostly cancel, so a grid that risks more than the whole
	// excess often works, and gives a shorter proof. The fine grid is the second try.
	coarseLeafLoss = 4
	fineLeafLoss   = 0.01
)

// rootThresholds are the rounding thresholds tried at the root. Each lower one starts the
// local search with more facilities open, and so may reach another local optimum.
var rootThresholds = [...]float64{roundingThreshold, 0.25, 0.1, 0.01}

// worker processes one node at a time. Its fields are scratch space: no result depends
// on the nodes that it processed before.
type worker struct {
	*search
	states  []state   // of each facility, at the current node
	v       []float64 // the current dual vector
	y       []float64 // an estimate of how far each facility is open in the LP's optimum
	volume  *volume   // nil until it is needed
	encoded []byte    // scratch space for a stored dual
	// slack and rounded are scratch space, by facility and by customer.
	slack, rounded []float64
	local          localSearch
	multipliers    multipliers
}

func newWorker(s *search) *worker {
	m, n := s.Instance.Size()
	return &worker{
		search:  s,
		states:  make([]state, m),
		v:       make([]float64, n),
		y:       make([]float64, m),
		slack:   make([]float64, m),
		rounded: make([]float64, n),
		local:   newLocalSearch(m, n),
	}
}

// processRoot solves the strong relaxation, and prunes or branches the root. No other
// worker is running, so it updates the search directly. If time runs out, the root stays
// pending, with the vector from dual ascent.
func (w *worker) processRoot(ctx context.Context, root *node) error {
	ascentOpen, ascentDual := w.Ascend()
	for i, isOpen := range ascentOpen {
		if isOpen {
			w.y[i] = 1
		}
	}
	solution, _ := w.roundAndImprove(ctx, roundingThreshold)
	if err := w.updateIncumbent(solution); err != nil {
		return err
	}

	err := w.boundRoot(ctx, root)
	if err != nil && ctx.Err() != nil {
		root.dual = roundToGrid(ascentDual, finestGrid(ascentDual))
		root.bound = math.Inf(-1)
		w.pending = append(w.pending, root)
		return nil //nolint:nilerr // running out of time is no error
	}
	w.shrinkRelaxation(ctx, root.fixings)
	return err
}

// boundRoot solves the root's LP in floats, starting from the worker's y, and prunes or
// branches the root. Its gap decides how the nodes below are bounded.
func (w *worker) boundRoot(ctx context.Context, root *node) error {
	var err error
	w.relaxation, err = simplex.NewProblem(ctx, w.Ranking)
	if err != nil {
		return err
	}
	bound, err := w.solveInFloats(ctx)
	if err != nil {
		return err
	}
	for _, threshold := range rootThresholds {
		if bound > w.cutoff {
			break
		}
		solution, _ := w.roundAndImprove(ctx, threshold)
		if err := w.updateIncumbent(solution); err != nil {
			return err
		}
	}
	w.gapIsSmall = w.upperBound-bound < smallGap*w.upperBound
	if !w.gapIsSmall && w.floatsCanBranch(bound) {
		w.quantized = quantize(w.search, w.v, w.upperBound-bound)
	}
	if w.quantized != nil {
		w.branch(root, w.mostFractional())
		return nil
	}
	if err := w.seekSolution(ctx, bound); err != nil {
		return err
	}
	return w.finishBySimplex(ctx, root, bound)
}

// shrinkRelaxation leaves out of the relaxation the facilities that the root's fixings
// close. If time has run out, the relaxation stays as it is.
func (s *search) shrinkRelaxation(ctx context.Context, fixings []decision) {
	var dropped []int
	for _, d := range fixings {
		if d.state == closed {
			dropped = append(dropped, int(d.facility))
		}
	}
	if dropped == nil {
		return
	}
	if smaller, err := s.relaxation.Without(ctx, dropped); err == nil {
		s.relaxation = smaller
	}
}

// process prunes or branches a node below the root; serial counts the nodes before it.
// It returns any solution that looks cheaper than the incumbent. After an error the node
// is unchanged.
func (w *worker) process(ctx context.Context, n *node, serial int) ([]int, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if w.quantized == nil || n.start != nil {
		return w.processBySimplex(ctx, n, serial)
	}
	return w.processByVolume(ctx, n, serial)
}

// pruneOrBranch finishes a node whose LP has been solved exactly. A node with an integer
// optimum is always a leaf, since nothing in it is cheaper than that solution.
func (w *worker) pruneOrBranch(n *node, optimum lpOptimum) {
	if optimum.solution == nil && !w.prunes(optimum.bound) {
		w.branch(n, optimum.branchOn)
		return
	}
	n.dual = w.pruningDual(w.Float(optimum.bound.Sub(w.offset)))
	if n.dual == nil {
		n.dual = &storedDual{exact: optimum.v}
	}
}

// pruningDual returns a rounded copy of v that prunes the current node, or nil if it
// finds none. bound is the bound of v before rounding.
func (w *worker) pruningDual(bound float64) *storedDual {
	aboveCutoff := bound > w.cutoff
	if !aboveCutoff {
		return nil
	}
	excess := min(bound-w.cutoff, math.Abs(w.upperBound))
	rounded := w.rounded
	for _, loss := range [...]float64{coarseLeafLoss, fineLeafLoss} {
		copy(rounded, w.v)
		dual := roundToGrid(rounded, gridForLoss(w.v, loss*excess))
		if w.lagrangianBound(rounded, w.slack) > w.cutoff {
			return dual
		}
	}
	return nil
}

// lagrangianBound returns the bound of v at the current node, less what rounding may
// have added. It sets slack to the reduced cost of each facility that is not closed.
func (w *worker) lagrangianBound(v, slack []float64) float64 {
	copy(slack, w.Fixed)
	var bound float64
	var size float64 // the sum of the sizes of the terms that may cancel
	for j, list := range w.lists {
		vj := v[j]
		bound += vj
		size += math.Abs(vj)
		for rank, c := range list.Cost {
			if c >= vj {
				break
			}
			slack[list.Facility[rank]] -= vj - c
		}
	}
	for i, s := range w.states {
		if s == open || (s == free && slack[i] < 0) {
			bound += slack[i]
		}
		if s != closed {
			size += w.Fixed[i] - slack[i]
		}
	}
	return bound - termError*size
}

// mostFractional returns the free facility whose y is nearest to ½, to branch on.
func (w *worker) mostFractional() int {
	best := noFacility
	var bestScore float64
	for i, s := range w.states {
		score := w.y[i] * (1 - w.y[i])
		if s == free && (best == noFacility || score > bestScore) {
			best = i
			bestScore = score
		}
	}
	return best
}

// branch stores v in the node, applies reduced-cost fixing, and splits on a facility.
func (w *worker) branch(n *node, facility int) {
	n.dual = roundToGrid(w.v, gridForLoss(w.v, branchLoss*math.Abs(w.upperBound)))
	bound := w.lagrangianBound(w.v, w.slack)
	n.fixings = w.reducedCostFixings(bound, func(i int) bool { return i == facility })
	w.split(n, facility, bound)
}

// reducedCostFixings returns the facilities that the worker's slacks fix, given their
// bound. It leaves free those that may be branched on.
//
// Forcing a free facility open raises the bound by its slack, if that is positive.
// Forcing it closed raises the bound by minus its slack, if that is negative. Where the
// rise passes the cutoff, that choice is pruned, and the facility is fixed the other way.
func (w *worker) reducedCostFixings(bound float64, mayBranchOn func(facility int) bool) []decision {
	if len(w.states) <= fewFacilities {
		return nil
	}
	var fixings []decision
	for i, s := range w.states {
		if s == free && bound+math.Abs(w.slack[i]) > w.cutoff && !mayBranchOn(i) {
			fixing := decision{int32(i), closed}
			if w.slack[i] < 0 {
				fixing.state = open
			}
			fixings = append(fixings, fixing)
		}
	}
	return slices.Clone(fixings) // without append's spare capacity, since the tree keeps it
}

// split gives a node its two children. Their bounds follow from the worker's slacks.
func (w *worker) split(n *node, facility int, bound float64) {
	slack := w.slack[facility]
	n.children = []node{
		{parent: n, decision: decision{int32(facility), open}, bound: bound + max(slack, 0)},
		{parent: n, decision: decision{int32(facility), closed}, bound: bound + max(-slack, 0)},
	}
}

// roundAndImprove is the rounding heuristic. It opens the facilities whose y is above a
// threshold, or else the one with the largest y, and runs the local search from there.
func (w *worker) roundAndImprove(ctx context.Context, threshold float64) (solution []int, cost float64) {
	var start []int
	for i, y := range w.y {
		if y > threshold {
			start = append(start, i)
		}
	}
	if start == nil {
		start = []int{slices.Index(w.y, slices.Max(w.y))}
	}
	return w.local.improve(ctx, w.search, start)
}
