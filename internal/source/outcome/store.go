package outcome

import (
	"math/bits"
	"sync"
)

// A diagram spends most of its time on lookups, and these hash tables take a fraction of
// what maps do. Each has a power of two as its length, and is at most half full.

// spare holds cleared slices by the logarithm of their length. Fresh memory costs
// more than the lookups in it, so one diagram's is handed on to the next.
type spare[T any] [32]sync.Pool

func (s *spare[T]) take(length int) []T {
	if used, ok := s[bits.Len(uint(length))].Get().(*[]T); ok {
		return *used
	}
	// A new page that is read before it is written costs two faults.
	fresh := make([]T, length)
	clear(fresh)
	return fresh
}

func (s *spare[T]) give(used []T) {
	if clear(used); len(used) > 0 {
		s[bits.Len(uint(len(used)))].Put(&used)
	}
}

var (
	spareResults   spare[result]
	spareNumbers   spare[Formula]
	spareDecisions spare[decision]
)

const fewestSlots, growth = 128, 4

func hash(a, b, c Formula) int {
	return int((uint64(a)*0x9e3779b97f4a7c15 + uint64(b)*0xc2b2ae3d27d4eb4f + uint64(c)*0x165667b19e3779f9) >> 40)
}

// results maps the three operands of an operation to its formula. The zero value is empty.
type results struct {
	slots []result
	count int
}

// result is a free slot while a is False, which no operation that is worth keeping starts with.
type result struct{ a, b, c, f Formula }

// slot returns the place of some operands, or the free one that they would take.
func (t *results) slot(a, b, c Formula) *result {
	for at := hash(a, b, c); ; at++ {
		if s := &t.slots[at&(len(t.slots)-1)]; s.a == False || s.a == a && s.b == b && s.c == c {
			return s
		}
	}
}

func (t *results) get(a, b, c Formula) (f Formula, known bool) {
	if t.count == 0 {
		return False, false
	}
	s := t.slot(a, b, c)
	return s.f, s.a != False
}

// add takes operands that are not there yet.
func (t *results) add(r result) {
	if t.count++; 2*t.count > len(t.slots) {
		old := t.slots
		t.slots = spareResults.take(max(fewestSlots, growth*len(old)))
		for _, s := range old {
			if s.a != False {
				*t.slot(s.a, s.b, s.c) = s
			}
		}
		spareResults.give(old)
	}
	*t.slot(r.a, r.b, r.c) = r
}

// find returns the slot that has the number of a decision, or the free one that it would take.
func (d *diagram) find(wanted decision) *Formula {
	for at := hash(Formula(wanted.atom), wanted.low, wanted.high); ; at++ {
		if s := &d.unique[at&(len(d.unique)-1)]; *s == False || d.decisions[*s] == wanted {
			return s
		}
	}
}

// grow makes room for more decisions.
func (d *diagram) grow() {
	decisions, unique := d.decisions, d.unique
	d.unique = spareNumbers.take(max(fewestSlots, growth*len(unique)))
	d.decisions = spareDecisions.take(len(d.unique) / 2)[:0]
	d.decisions = append(d.decisions, decisions...)
	for f := True + 1; int(f) < len(decisions); f++ {
		*d.find(decisions[f]) = f
	}
	spareDecisions.give(decisions[:cap(decisions)])
	spareNumbers.give(unique)
}

// Release gives the memory of the formulas to a later table. None may be used again.
func (d *diagram) Release() {
	spareDecisions.give(d.decisions[:cap(d.decisions)])
	spareNumbers.give(d.unique)
	spareResults.give(d.chosen.slots)
	*d = diagram{}
}
