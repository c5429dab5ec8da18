package prove

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/lp"
	"github.com/dualgap/dualgap/model"
)

// worker bounds one node at a time. It keeps nothing from one to the next but
// scratch space.
type worker struct {
	*search
	states []state
	v      []float64
	y      []float64 // an estimate of the relaxation's solution
	volume volume
	local  localSearch
}

func newWorker(s *search) *worker {
	m, n := s.Instance.Size()
	return &worker{
		search: s, states: make([]state, m), v: make([]float64, n), y: make([]float64, m),
		volume: newVolume(m, n), local: newLocalSearch(m, n),
	}
}

// boundRoot solves the strong relaxation. It runs alone, so it offers its solutions
// at once. If time runs out, dual ascent gives the root its vector.
func (w *worker) boundRoot(ctx context.Context, root *node) error {
	rough, v := w.Ascend()
	for i, isOpen := range rough {
		if isOpen {
			w.y[i] = 1
		}
	}
	found, _ := w.round(ctx, 0.5)
	if err := w.offer(found); err != nil {
		return err
	}
	r, err := w.relax(ctx)
	if err != nil && ctx.Err() != nil {
		root.vector, root.bound = roundTo(v, finestExp(v)), math.Inf(-1)
		w.waiting = append(w.waiting, root)
		return nil //nolint:nilerr // running out of time is no error
	}
	if err = cmp.Or(err, w.offer(r.solution)); err != nil {
		return err
	}
	for _, threshold := range []float64{0.5, 0.25, 0.1, 0.01} {
		if w.closes(r.bound) {
			break
		}
		found, _ := w.round(ctx, threshold)
		if err := w.offer(found); err != nil {
			return err
		}
	}
	w.settle(root, r)
	return nil
}

// bound bounds a node, and branches it if it must. It returns any solution that
// looks better than the best. On an error the node is as it was.
func (w *worker) bound(ctx context.Context, n *node, serial int) ([]int, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	n.states(w.states)
	n.parent.vector.floats(w.Ranking, w.v)
	if !slices.Contains(w.states, free) && !slices.Contains(w.states, open) {
		return nil, nil // it holds no solution
	}
	bound := w.volume.climb(w)
	if bound > w.cutoff && w.closeWithFloats(n, bound) {
		return nil, nil
	}
	var found []int
	if serial < 64 || serial%searchEvery == 0 {
		if rounded, cost := w.round(ctx, 0.5); cost < w.upper-w.margin {
			found = rounded
		}
	}
	// Floats converge slowly, and can never close a leaf whose bound equals the best cost.
	if !(w.cutoff-bound > nearEnough*math.Abs(w.upper)) || !slices.Contains(w.states, free) {
		r, err := w.relax(ctx)
		if err != nil {
			return nil, err
		}
		if w.settle(n, r); r.solution != nil && r.bound.Less(w.bestCost) {
			found = r.solution
		}
		return found, nil
	}
	w.branch(n, w.mostFractional())
	return found, nil
}

const (
	// nearEnough is the gap, as a share of the cost, below which a node is solved exactly.
	nearEnough = 5e-5
	// searchEvery is how many nodes share one local search, after the first few.
	searchEvery = 16
)

// relaxation is the exact optimum of a node's relaxation.
type relaxation struct {
	bound    exact.Num
	v        []exact.Num
	solution []int // if it is integer
	split    int   // or else a facility with a fractional y
}

// relax solves the node's relaxation exactly, and leaves its solution in v and y.
// The open facilities act as one, with no fixed cost.
func (w *worker) relax(ctx context.Context) (relaxation, error) {
	in := w.Instance
	var rows, opened []int
	var paid exact.Num
	for i, s := range w.states {
		if w.y[i] = 0; s == free {
			rows = append(rows, i)
		} else if s == open {
			opened, paid, w.y[i] = append(opened, i), paid.Add(in.Fixed[i]), 1
		}
	}
	if len(rows) < len(w.states) {
		in = w.subproblem(rows, opened != nil)
	}
	s, err := lp.Strong(ctx, in, lp.Options{})
	if err != nil {
		return relaxation{}, err
	}
	r := relaxation{bound: s.Objective.Add(paid), v: s.V, solution: opened, split: -1}
	(&vector{exact: s.V}).floats(w.Ranking, w.v)
	for k, i := range rows {
		if w.y[i] = s.Y[k].Float64(); s.Y[k].Equal(exact.Int(1)) {
			r.solution = append(r.solution, i)
		} else if s.Y[k].Sign() > 0 {
			r.split = i
		}
	}
	if slices.Sort(r.solution); r.split >= 0 {
		r.solution, r.split = nil, w.mostFractional()
	}
	return r, nil
}

func (w *worker) subproblem(rows []int, anyOpen bool) *model.Instance {
	in, sub := w.Instance, &model.Instance{}
	for _, i := range rows {
		sub.Fixed = append(sub.Fixed, in.Fixed[i])
	}
	if anyOpen {
		sub.Fixed = append(sub.Fixed, exact.Num{})
	}
	sub.Costs = exact.NewMatrix(len(sub.Fixed), len(w.v))
	for k, i := range rows {
		for j := range w.v {
			sub.Costs.Set(k, j, in.Costs.At(i, j))
		}
	}
	for j := 0; anyOpen && j < len(w.v); j++ {
		list := w.lists[j].Facility
		closest := list[slices.IndexFunc(list, func(i int32) bool { return w.states[i] == open })]
		sub.Costs.Set(len(rows), j, in.Costs.At(int(closest), j))
	}
	return sub
}

// settle closes or branches a node, given its exact relaxation.
func (w *worker) settle(n *node, r relaxation) {
	bound := w.Float(r.bound.Sub(w.offset))
	switch {
	case r.solution == nil && !w.closes(r.bound):
		w.branch(n, r.split)
	case !(bound > w.cutoff && w.closeWithFloats(n, bound)):
		n.vector = &vector{exact: r.v}
	}
}

// finestExp returns the least power of ten to which v can be rounded in floats.
func finestExp(v []float64) int {
	return int(math.Ceil(math.Log10(max(slices.Max(v), -slices.Min(v), 1e-200)))) - 14
}

// exp returns a power of ten to which v can be rounded at a loss of about so much.
func (w *worker) exp(loss float64) int {
	return max(int(math.Floor(math.Log10(max(loss/float64(len(w.v)), 1e-200)))), finestExp(w.v))
}

// closeWithFloats makes the node a leaf, with v rounded as coarsely as it can bear,
// and reports whether it could.
func (w *worker) closeWithFloats(n *node, bound float64) bool {
	for _, loss := range []float64{4, 0.01} {
		v := w.volume.trial
		copy(v, w.v)
		vector := roundTo(v, w.exp(loss*min(bound-w.cutoff, math.Abs(w.upper))))
		if w.volume.evaluate(w, v) > w.cutoff {
			n.vector = vector
			return true
		}
	}
	return false
}

// mostFractional picks the free facility to branch on.
func (w *worker) mostFractional() int {
	pick, best := -1, -1.0
	for i, s := range w.states {
		if score := w.y[i] * (1 - w.y[i]); s == free && (pick < 0 || score > best) {
			pick, best = i, score
		}
	}
	return pick
}

// branch gives the node its vector, fixes each facility whose slack allows only one
// choice, and splits on another.
func (w *worker) branch(n *node, split int) {
	n.vector = roundTo(w.v, w.exp(1e-4*math.Abs(w.upper)))
	bound, slack := w.volume.evaluate(w, w.v), w.volume.slack
	for i, s := range w.states {
		if s == free && i != split && bound+math.Abs(slack[i]) > w.cutoff {
			c := choice{int32(i), closed}
			if slack[i] < 0 {
				c.state = open
			}
			n.fixed = append(n.fixed, c)
		}
	}
	n.fixed = slices.Clip(slices.Clone(n.fixed))
	n.children = []node{
		{parent: n, choice: choice{int32(split), open}, bound: bound + max(slack[split], 0)},
		{parent: n, choice: choice{int32(split), closed}, bound: bound + max(-slack[split], 0)},
	}
}

// round opens the facilities whose y is above a threshold, and improves on that.
func (w *worker) round(ctx context.Context, threshold float64) (open []int, cost float64) {
	for i, y := range w.y {
		if y > threshold {
			open = append(open, i)
		}
	}
	if open == nil {
		open = []int{slices.Index(w.y, slices.Max(w.y))}
	}
	return w.local.improve(ctx, w.search, open)
}
