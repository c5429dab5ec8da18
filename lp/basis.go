package lp

import (
	"math/rand/v2"
	"slices"

	"github.com/dualgap/dualgap/internal/ranking"
)

// absent marks a facility with no slot, or a customer with no row.
const absent = -1

// source is a facility at its place in a customer's list.
type source struct{ facility, place int32 }

// basis is a vertex, with no numbers that depend on costs or demands. The simplex in
// floats and the exact one both work on it.
//
// Each customer has a stack of its cheapest basic facilities. It holds all but the
// top one, taking all of their y. If it is tight, they sum to its demand, and its v
// is free between their costs and the top one's. Otherwise it takes the rest from
// the top one, whose cost is its v. The stand-in at the end of each list, facility
// m, is always basic, and never runs out.
type basis struct {
	*ranking.Ranking
	m, n     int
	places   []int32 // by facility and then customer: 1 + the place in the list, or 0
	stacks   [][]source
	facility []int // in each slot
	customer []int // in each row
	slot     []int // of each facility
	row      []int // of each customer
	inverse  inverse

	jitter   []uint64 // each customer's share of the perturbation, out of jitterRange
	random   *rand.Rand
	pivots   int
	progress func(Progress)
}

func newBasis(ranks *ranking.Ranking, opts Options) *basis {
	m, n := ranks.Instance.Size()
	b := &basis{
		Ranking: ranks, m: m, n: n, places: make([]int32, m*n), stacks: make([][]source, n),
		random: rand.New(rand.NewPCG(1, 2)), progress: opts.Progress,
	}
	const room = 8
	storage := make([]source, room*n)
	for j, list := range ranks.Lists {
		b.stacks[j] = storage[j*room:][:0:room]
		for place, i := range list.Facility[:len(list.Facility)-1] {
			b.places[int(i)*n+j] = int32(place + 1)
		}
	}
	b.reset()
	b.shuffle()
	return b
}

const jitterRange = 1e9

// shuffle draws the perturbation anew.
func (b *basis) shuffle() {
	b.jitter = make([]uint64, b.n)
	for j := range b.jitter {
		b.jitter[j] = b.random.Uint64N(jitterRange)
	}
}

// reset goes to the vertex y = 0.
func (b *basis) reset() {
	b.facility, b.customer, b.inverse = nil, nil, inverse{}
	b.slot, b.row = slices.Repeat([]int{absent}, b.m+1), slices.Repeat([]int{absent}, b.n)
	for j, list := range b.Lists {
		last := len(list.Facility) - 1
		b.stacks[j] = append(b.stacks[j][:0], source{list.Facility[last], int32(last)})
	}
}

func (b *basis) countPivot(exact bool) {
	if b.pivots++; b.progress != nil && (exact || b.pivots%64 == 0) {
		b.progress(Progress{Pivots: b.pivots, Basis: len(b.facility), Exact: exact})
	}
}

func (b *basis) top(j int) source { return b.stacks[j][len(b.stacks[j])-1] }

func (b *basis) held(j int) []source { return b.stacks[j][:len(b.stacks[j])-1] }

func (b *basis) isStandIn(s source) bool { return int(s.facility) == b.m }

// push puts the first basic facility after a place on j's stack.
func (b *basis) push(j int, after int32) {
	list := b.Lists[j].Facility
	place := after + 1
	for b.slot[list[place]] == absent && int(place) < len(list)-1 {
		place++
	}
	b.stacks[j] = append(b.stacks[j], source{list[place], place})
}

func (b *basis) pop(j int) { b.stacks[j] = b.held(j) }

// slots returns the slots that j holds.
func (b *basis) slots(j int) []int {
	var slots []int
	for _, s := range b.held(j) {
		slots = append(slots, b.slot[s.facility])
	}
	return slots
}

// matrix returns M, as the slots of each row.
func (b *basis) matrix() [][]int {
	rows := make([][]int, len(b.customer))
	for r, j := range b.customer {
		rows[r] = b.slots(j)
	}
	return rows
}

// claim is a customer whose stack a facility would join.
type claim struct {
	customer int
	place    int32
	holds    bool // or else the facility would be its new top
}

// claims lists the stacks that facility i would join, in buf's storage. Where its
// cost falls in a tight customer's free range, belowV decides.
func (b *basis) claims(i int, belowV func(j int, place int32) bool, buf []claim) []claim {
	buf = buf[:0]
	for j, place := range b.places[i*b.n:][:b.n] {
		if place--; place < 0 {
			continue
		}
		if stack := b.stacks[j]; place < stack[len(stack)-1].place {
			holds := b.row[j] == absent || place < stack[len(stack)-2].place || belowV(j, place)
			buf = append(buf, claim{j, place, holds})
		}
	}
	return buf
}

// holdingRows returns the rows among claims that would hold the facility, in buf's storage.
func (b *basis) holdingRows(claims []claim, buf []int) []int {
	buf = buf[:0]
	for _, c := range claims {
		if c.holds && b.row[c.customer] != absent {
			buf = append(buf, b.row[c.customer])
		}
	}
	return buf
}

// enter makes facility i basic. It returns a new row, which has no customer yet and
// fixes y_i: raising its demand is the way along the edge.
func (b *basis) enter(i int, claims []claim) (row int) {
	b.inverse.grow(b.holdingRows(claims, nil))
	row = len(b.facility)
	b.slot[i], b.facility, b.customer = row, append(b.facility, i), append(b.customer, absent)
	for _, c := range claims {
		joined := source{int32(i), c.place}
		stack := b.stacks[c.customer]
		at := len(stack) - 1
		if !c.holds {
			stack[at] = joined
			continue
		}
		for at > 0 && stack[at-1].place > c.place {
			at--
		}
		b.stacks[c.customer] = slices.Insert(stack, at, joined)
	}
	return row
}

// release takes the customer out of a row.
func (b *basis) release(row int) {
	b.row[b.customer[row]], b.customer[row] = absent, absent
}

// tighten puts customer j into an empty row.
func (b *basis) tighten(row, j int) {
	b.inverse.replace(row, b.slots(j))
	b.row[j], b.customer[row] = row, j
}

// leave removes facility i and an empty row. It calls moved for each customer that
// is not tight and gets a new top.
func (b *basis) leave(row, i int, moved func(j int)) {
	slot, last := b.slot[i], len(b.facility)-1
	b.inverse.replace(row, []int{slot})
	b.inverse.shrink(row, slot)
	b.facility[slot], b.customer[row] = b.facility[last], b.customer[last]
	b.slot[b.facility[slot]] = slot
	if row != last {
		b.row[b.customer[row]] = row
	}
	b.slot[i], b.facility, b.customer = absent, b.facility[:last], b.customer[:last]
	for j, place := range b.places[i*b.n:][:b.n] {
		if place--; place < 0 || place > b.top(j).place {
			continue
		}
		wasTop := b.top(j).place == place
		b.stacks[j] = slices.DeleteFunc(b.stacks[j], func(s source) bool { return s.place == place })
		if wasTop {
			if b.push(j, place); b.row[j] == absent {
				moved(j)
			}
		}
	}
}

// restack rebuilds the stack of a customer that is not tight. take is told each
// basic facility in turn, and says whether the customer needs more after it.
func (b *basis) restack(j int, take func(facility int32) bool) {
	b.stacks[j] = b.stacks[j][:0]
	for b.push(j, -1); !b.isStandIn(b.top(j)) && take(b.top(j).facility); {
		b.push(j, b.top(j).place)
	}
}
