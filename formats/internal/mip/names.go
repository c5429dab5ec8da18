package mip

import (
	"hash/maphash"
	"slices"
	"strings"

	"github.com/dualgap/dualgap/formats/internal/linear"
)

// nameStore copies names into a few long strings, which spares the garbage collector.
type nameStore struct{ page strings.Builder }

func (s *nameStore) keep(name string) string {
	const pageSize = 64 << 10
	if s.page.Cap()-s.page.Len() < len(name) {
		s.page = strings.Builder{}
		s.page.Grow(max(pageSize, len(name)))
	}
	start := s.page.Len()
	s.page.WriteString(name)
	return s.page.String()[start:]
}

// nameIndex finds a row or a column by its name. It is a hash table with linear probing.
// Unlike a map it holds no pointers, and it grows without reading the names again.
type nameIndex struct {
	nameOf func(int32) string
	seed   maphash.Seed
	slots  []slot // a power of 2 of them, at most half in use
	count  int32
	// found has the indices that were found last, the latest first.
	found [4]int32
}

type slot struct {
	hash uint32
	next int32 // the index plus 1, or 0 in an empty slot
}

func newNameIndex(nameOf func(int32) string) nameIndex {
	const firstSize = 64
	return nameIndex{nameOf: nameOf, seed: maphash.MakeSeed(), slots: make([]slot, firstSize)}
}

func (x *nameIndex) hash(name string) uint32 {
	return uint32(maphash.String(x.seed, name))
}

// find returns the index of a name, or linear.None.
//
// A look-up in a large table waits for memory. But loops write most models, so the indices
// advance in equal steps, in one sequence or in two that take turns. So find guesses first.
func (x *nameIndex) find(name string) int32 {
	index := x.found[1] + (x.found[1] - x.found[3])
	if index < 0 || index >= x.count || x.nameOf(index) != name {
		index = x.lookUp(name)
	}
	if index != linear.None {
		x.found = [...]int32{index, x.found[0], x.found[1], x.found[2]}
	}
	return index
}

func (x *nameIndex) lookUp(name string) int32 {
	hash := x.hash(name)
	mask := len(x.slots) - 1
	for at := int(hash) & mask; x.slots[at].next != 0; at = (at + 1) & mask {
		if s := x.slots[at]; s.hash == hash && x.nameOf(s.next-1) == name {
			return s.next - 1
		}
	}
	return linear.None
}

// add adds a name that is not there, with the next index.
func (x *nameIndex) add(name string) {
	x.count++
	x.makeRoom(x.count)
	x.place(slot{x.hash(name), x.count})
}

// addThrough adds the names up to the given index, and returns the first that is there
// already, or linear.None. It is faster than add, since its waits for memory overlap.
func (x *nameIndex) addThrough(last int32) int32 {
	x.makeRoom(last + 1)
	hashes := make([]uint32, 0, last+1-x.count)
	for index := x.count; index <= last; index++ {
		hashes = append(hashes, x.hash(x.nameOf(index)))
	}
	mask := len(x.slots) - 1
	for _, hash := range hashes {
		at := int(hash) & mask
		for ; x.slots[at].next != 0; at = (at + 1) & mask {
			if s := x.slots[at]; s.hash == hash && x.nameOf(s.next-1) == x.nameOf(x.count) {
				return x.count
			}
		}
		x.count++
		x.slots[at] = slot{hash, x.count}
	}
	return linear.None
}

func (x *nameIndex) makeRoom(names int32) {
	old := x.slots
	size := len(old)
	for size < 2*int(names) {
		size *= 2
	}
	if size == len(old) {
		return
	}
	x.slots = make([]slot, size)
	for _, s := range old {
		if s.next != 0 {
			x.place(s)
		}
	}
}

func (x *nameIndex) place(s slot) {
	mask := len(x.slots) - 1
	at := int(s.hash) & mask
	for x.slots[at].next != 0 {
		at = (at + 1) & mask
	}
	x.slots[at] = s
}

// push is append, but doubles a full slice, so that a long one is copied less often.
func push[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = slices.Grow(list, len(list))
	}
	return append(list, item)
}

// lastIndex returns the index of the last item. The limits keep it within an int32.
func lastIndex[T any](list []T) int32 { return int32(len(list) - 1) }
