package prove

import (
	"context"
	"math"
	"slices"
)

// localSearch makes the best of the moves (34)–(36) in floats, until none gains.
type localSearch struct {
	isOpen       []bool
	first, next  []int32 // each customer's two closest open facilities, as places
	served       [][]int32
	gain, refund []float64 // by facility, as in package formulas
	loss         []float64
	touched      []int32
}

func newLocalSearch(m, n int) localSearch {
	return localSearch{
		isOpen: make([]bool, m), first: make([]int32, n), next: make([]int32, n), served: make([][]int32, m),
		gain: make([]float64, m), refund: make([]float64, m), loss: make([]float64, m),
	}
}

const noFacility = -1

// improve returns a local optimum near a solution, and its cost.
func (l *localSearch) improve(ctx context.Context, s *search, open []int) ([]int, float64) {
	clear(l.isOpen)
	for _, i := range open {
		l.isOpen[i] = true
	}
	for previous := math.Inf(1); ; {
		cost := l.assign(s, open)
		add, drop := l.bestMove(s, open, 1e-12*math.Abs(cost))
		if add == noFacility && drop == noFacility || !(cost < previous) || ctx.Err() != nil {
			slices.Sort(open)
			return open, cost
		}
		if previous = cost; drop != noFacility {
			l.isOpen[drop], open = false, slices.DeleteFunc(open, func(i int) bool { return i == drop })
		}
		if add != noFacility {
			l.isOpen[add], open = true, append(open, add)
		}
	}
}

// assign finds each customer's two closest, what opening each facility would gain
// and what closing it would lose. It returns the cost.
func (l *localSearch) assign(s *search, open []int) (cost float64) {
	for i, f := range s.Fixed {
		l.gain[i], l.loss[i] = -f, -f
	}
	for _, i := range open {
		cost, l.served[i] = cost+s.Fixed[i], l.served[i][:0]
	}
	for j, list := range s.lists {
		first := 0
		for first < len(list.Facility)-1 && !l.isOpen[list.Facility[first]] {
			first++
		}
		next := min(first+1, len(list.Facility)-1) // with one open, the dearest stands for the second
		for next < len(list.Facility)-1 && !l.isOpen[list.Facility[next]] {
			next++
		}
		c1, i := list.Cost[first], list.Facility[first]
		for place, c := range list.Cost[:first] {
			l.gain[list.Facility[place]] += c1 - c
		}
		l.first[j], l.next[j] = int32(first), int32(next)
		l.served[i] = append(l.served[i], int32(j))
		cost, l.loss[i] = cost+c1, l.loss[i]+list.Cost[next]-c1
	}
	return cost
}

// bestMove returns the move that saves most, if that is more than least.
func (l *localSearch) bestMove(s *search, open []int, least float64) (add, drop int) {
	add, drop = noFacility, noFacility
	for i, isOpen := range l.isOpen {
		if !isOpen && l.gain[i] > least {
			add, drop, least = i, noFacility, l.gain[i]
		} else if isOpen && len(open) > 1 && -l.loss[i] > least {
			add, drop, least = noFacility, i, -l.loss[i]
		}
	}
	for _, b := range open {
		l.touched = l.touched[:0]
		for _, j := range l.served[b] {
			list := &s.lists[j]
			c1, c2 := list.Cost[l.first[j]], list.Cost[l.next[j]]
			for place, c := range list.Cost[:l.next[j]] {
				if c >= c2 {
					break
				}
				a := list.Facility[place]
				if l.refund[a] == 0 {
					l.touched = append(l.touched, a)
				}
				if c < c1 {
					c = c1
				}
				l.refund[a] += c2 - c
			}
		}
		for _, a := range l.touched {
			if saving := l.gain[a] - l.loss[b] + l.refund[a]; !l.isOpen[a] && saving > least {
				add, drop, least = int(a), b, saving
			}
			l.refund[a] = 0
		}
	}
	return add, drop
}
