// Package prove finds a proof that a solution is optimal, or a better solution.
//
// The search is branch and bound in floating point, on every processor. None of it
// is trusted: its answer is a proof tree, and what it reports is what package
// certify makes of that. Unless it is stopped early, the answer is the same on every
// run, on any number of processors.
package prove

import (
	"cmp"
	"context"
	"slices"

	"github.com/dualgap/dualgap/certify"
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
	"github.com/dualgap/dualgap/lp"
	"github.com/dualgap/dualgap/model"
)

// Options adjusts a search. The zero value is the default.
type Options struct {
	// Check is how the case is checked. Prove sets its TestStatus and Found.
	Check certify.Options
	// MaxMemory stops the search when its tree takes so many bytes. If it is not
	// positive it is 2 GiB.
	MaxMemory int64
	// Progress, if set, is called now and then, on the caller's goroutine.
	Progress func(Progress)
}

// Progress is the state of a search. Its figures are estimates, and prove nothing.
type Progress struct {
	Nodes       int
	Best, Bound float64
}

// Method says what gave the proof.
type Method string

// The methods, in the order in which they are tried.
const (
	Supplied   Method = "supplied" // the case settles itself
	Prop9      Method = "prop9"    // Proposition 9
	Relaxation Method = "lp"       // the strong relaxation
	Branching  Method = "branching"
)

// Result is the outcome of a search.
type Result struct {
	// Report is the check of the given case, with the proof and the solution found.
	Report *certify.Report
	// Best is the best solution known, with the proof and claims of just what that
	// proves. It is nil if the given case is rejected before any search.
	Best   *model.Case
	Method Method
	// Nodes counts the subproblems that were bounded.
	Nodes int
	// Stopped says that ctx or MaxMemory ended the search early.
	Stopped bool
}

// Prove proves a case's solution optimal, or shows a cheaper one. If the case has
// none, it finds an optimum. For a solution of the relaxation it does so there.
//
// When ctx is done the search stops, and Prove still checks and returns the best
// solution and the proof of the bound that it reached. That is no error.
func Prove(ctx context.Context, c model.Case, opts Options) (*Result, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	p := &prover{given: c, opts: opts, checking: context.WithoutCancel(ctx)}
	p.opts.Check.TestStatus, p.opts.Check.Found = true, nil
	if c.Primal != nil || c.Dual != nil || c.Proof != nil {
		var err error
		if p.first, err = certify.Check(p.checking, c, p.opts.Check); err != nil {
			return nil, err
		}
		switch p.first.Verdict { //nolint:exhaustive // the rest need a search
		case certify.Rejected:
			return &Result{Report: p.first, Method: Supplied}, nil
		case certify.Optimal:
			return &Result{Report: p.first, Method: Supplied, Best: p.best(p.first, p.suppliedProof())}, nil
		}
	}
	var f finding
	var err error
	if c.Relaxed || p.first != nil && p.first.Primal != nil && p.first.Primal.Fractional {
		f, err = p.relax(ctx)
	} else {
		f, err = p.search(ctx)
	}
	if err != nil {
		return nil, err
	}
	return p.conclude(f)
}

type prover struct {
	given    model.Case
	opts     Options
	checking context.Context //nolint:containedctx // the caller's, without its end
	first    *certify.Report // of the case as given, if it has anything to check
}

// finding is what a search found, before it is checked.
type finding struct {
	solution *model.Primal
	proof    model.Proof
	method   Method
	nodes    int
	stopped  bool
}

func leafProof(v []exact.Num) model.Proof { return model.ProofOf(model.Node{V: v}) }

// suppliedProof returns the better of the given proof and the given dual.
func (p *prover) suppliedProof() model.Proof {
	if r := p.first; r.Proof == nil || r.Dual != nil && r.Proof.Bound.Less(r.Dual.SafeBound) {
		return leafProof(p.given.Dual.V)
	}
	return p.given.Proof
}

// conclude has a finding checked.
func (p *prover) conclude(f finding) (*Result, error) {
	c, opts := p.given, p.opts.Check
	c.Proof, opts.Found = f.proof, f.solution
	report, err := certify.Check(p.checking, c, opts)
	if err != nil {
		return nil, err
	}
	if p.first != nil && f.stopped { // what came with the case may prove more
		if r := p.first; r.Proof != nil && report.Proof.Bound.Less(r.Proof.Bound) || r.Dual != nil && report.Proof.Bound.Less(r.Dual.SafeBound) {
			f.proof, f.method = p.suppliedProof(), Supplied
			return p.conclude(f)
		}
	}
	return &Result{Report: report, Best: p.best(report, f.proof), Method: f.method, Nodes: f.nodes, Stopped: f.stopped}, nil
}

// best makes a case of the best solution in a report.
func (p *prover) best(r *certify.Report, proof model.Proof) *model.Case {
	c := &model.Case{Instance: p.given.Instance, Proof: proof, Relaxed: r.Relaxed || r.Primal.Fractional}
	cost, bound := r.Primal.Objective, *r.LowerBound
	if c.Primal = r.Primal.Solution; r.Better != nil {
		c.Primal, cost = r.Better.Solution, r.Better.Objective
	}
	if c.Relaxed && r.Proof != nil { // a bound on the relaxation is not rounded up
		bound = r.Proof.Bound
	}
	c.Claim = model.Claim{Objective: &model.Figure{Value: cost}, Optimal: cost.Equal(bound)}
	if !c.Claim.Optimal {
		c.Claim.LowerBound = &model.Figure{Value: bound}
	}
	return c
}

// relax tests a solution of the relaxation against its exact optimum.
func (p *prover) relax(ctx context.Context) (finding, error) {
	in := p.given.Instance
	s, err := lp.Strong(ctx, in, lp.Options{})
	if err != nil && ctx.Err() != nil {
		return fallback(in, Relaxation), nil //nolint:nilerr // running out of time is no error
	} else if err != nil {
		return finding{}, err
	}
	f := finding{solution: &model.Primal{Y: s.Y, X: s.X}, proof: leafProof(s.V), method: Relaxation, nodes: 1}
	if p.first == nil || p.first.Primal == nil {
		return f, nil
	}
	// Floats cannot print a vertex exactly, so a solver's solution is not called
	// suboptimal for a difference that is within its tolerance.
	if given := p.first.Primal; given.Status != certify.Holds || p.given.Primal.FromLP {
		probe := p.given
		probe.Proof, probe.Claim = f.proof, model.Claim{StatusOptimal: true}
		r, err := certify.Check(p.checking, probe, certify.Options{Tolerance: p.opts.Check.Tolerance, Exact: p.opts.Check.Exact, TestStatus: true})
		if err != nil {
			return finding{}, err
		}
		if r.Outcome == certify.Proven {
			f.solution = nil
		}
	}
	return f, nil
}

// search tries Proposition 9, and then branch and bound.
func (p *prover) search(ctx context.Context) (finding, error) {
	in := p.given.Instance
	if p.first == nil || p.first.Primal == nil {
		return branchAndBound(ctx, in, nil, p.opts)
	}
	s := p.first.Primal.Closest
	if formulas.Prop9(s).Holds {
		return finding{solution: &model.Primal{Open: s.Open}, proof: leafProof(shortWitness(in, s)), method: Prop9}, nil
	}
	start := s.Open
	if p.first.Better != nil {
		start = p.first.Better.Solution.Open
	}
	return branchAndBound(ctx, in, start, p.opts)
}

// shortWitness proves Proposition 9 as formulas.Prop9Witness does, but fills each
// open facility's customers from c1 to c2 in turn, so that no fractions arise.
func shortWitness(in *model.Instance, s *formulas.Solution) []exact.Num {
	v := slices.Clone(s.C1)
	for _, i := range s.Open {
		unpaid := in.Fixed[i]
		for _, j := range s.Served[i] {
			share := unpaid
			if s.C2 != nil {
				share = exact.Min(unpaid, s.C2[j].Sub(s.C1[j]))
			}
			v[j], unpaid = v[j].Add(share), unpaid.Sub(share)
		}
	}
	return v
}

// fallback is what one pass over the costs finds, when there is no time for more:
// the best single facility, and each customer's least cost as its v.
func fallback(in *model.Instance, method Method) finding {
	m, n := in.Size()
	v, totals := make([]exact.Num, n), make([]exact.Num, m)
	for i, total := range in.Fixed {
		for j := range n {
			c := in.Costs.At(i, j)
			if total = total.Add(c); i == 0 || c.Less(v[j]) {
				v[j] = c
			}
		}
		totals[i] = total
	}
	best := slices.IndexFunc(totals, slices.MinFunc(totals, exact.Num.Cmp).Equal)
	return finding{solution: &model.Primal{Open: []int{best}}, proof: leafProof(v), method: method, stopped: true}
}

func (o Options) maxMemory() int64 { return cmp.Or(max(o.MaxMemory, 0), 2<<30) }
