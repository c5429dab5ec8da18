package simplex

import (
	"context"

	"github.com/dualgap/dualgap/internal/ranking"
)

// Problem is what a simplex reads and never writes, so solves may share one.
type Problem struct {
	ranking.Ranking
	m, n  int
	ranks []int32 // at i·n + j: 1 + the rank of i in j's list, or 0 if it is not listed
}

// NewProblem prepares a ranking for the simplex.
func NewProblem(ctx context.Context, r *ranking.Ranking) (*Problem, error) {
	m, n := r.Instance.Size()
	p := &Problem{Ranking: *r, m: m, n: n, ranks: make([]int32, m*n)}
	for j, list := range r.Lists {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for rank, i := range list.Facility[:len(list.Facility)-1] {
			p.ranks[int(i)*n+j] = int32(rank + 1)
		}
	}
	return p, nil
}

// Without returns the problem with the closed facilities left out of its lists, which are
// then faster to scan.
func (p *Problem) Without(ctx context.Context, closed []int) (*Problem, error) {
	isClosed := make([]bool, p.m+1)
	for _, i := range closed {
		isClosed[i] = true
	}
	kept := len(isClosed) - len(closed)
	shorter := p.Ranking
	shorter.Lists = make([]ranking.List, p.n)
	for j, list := range p.Lists {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		short := list
		short.Facility = make([]int32, 0, kept)
		short.Cost = make([]float64, 0, kept)
		for rank, i := range list.Facility {
			if !isClosed[i] {
				short.Facility = append(short.Facility, i)
				short.Cost = append(short.Cost, list.Cost[rank])
			}
		}
		shorter.Lists[j] = short
	}
	return NewProblem(ctx, &shorter)
}
