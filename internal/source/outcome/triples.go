package outcome

// triples maps three numbers to a formula. A diagram spends most of its time on such
// lookups, and this takes a fraction of what a map does. The zero value is empty.
type triples struct {
	// slots has a power of two as its length, and is at most half full.
	slots []triple
	count int
}

type triple struct {
	key [3]Formula
	// above is the formula plus one, so that 0 marks a free slot.
	above Formula
}

// slot returns the place of a key, or the free one that it would take.
func (t *triples) slot(key [3]Formula) *triple {
	hash := (uint64(uint32(key[0]))<<42 ^ uint64(uint32(key[1]))<<21 ^ uint64(uint32(key[2]))) * 0x9e3779b97f4a7c15
	for at := int(hash >> 40); ; at++ {
		if s := &t.slots[at&(len(t.slots)-1)]; s.above == 0 || s.key[0] == key[0] && s.key[1] == key[1] && s.key[2] == key[2] {
			return s
		}
	}
}

func (t *triples) get(key [3]Formula) (f Formula, known bool) {
	if t.count == 0 {
		return False, false
	}
	s := t.slot(key)
	return s.above - 1, s.above != 0
}

// add takes a key that is not there yet.
func (t *triples) add(key [3]Formula, f Formula) {
	const fewest = 32
	if t.count++; 2*t.count > len(t.slots) {
		old := t.slots
		t.slots = make([]triple, max(fewest, 4*len(old)))
		for _, s := range old {
			if s.above != 0 {
				*t.slot(s.key) = s
			}
		}
	}
	*t.slot(key) = triple{key, f + 1}
}
