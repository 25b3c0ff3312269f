package outcome

import "slices"

// byTerm is a small map that is copied at each branch, and seldom written after that. So
// a copy shares its entries until either side writes. The zero value is empty.
type byTerm[V any] struct {
	// entries is sorted by the terms' ids.
	entries []termEntry[V]
	shared  bool
}

type termEntry[V any] struct {
	term  *Term
	value V
}

func (m *byTerm[V]) find(term *Term) (at int, found bool) {
	if term == nil {
		return 0, false
	}
	for end := len(m.entries); at < end; {
		if middle := (at + end) / 2; m.entries[middle].term.id < term.id {
			at = middle + 1
		} else {
			end = middle
		}
	}
	return at, at < len(m.entries) && m.entries[at].term == term
}

func (m *byTerm[V]) get(term *Term) (value V) {
	if at, found := m.find(term); found {
		return m.entries[at].value
	}
	return value
}

func (m *byTerm[V]) own() {
	const room = 4
	if m.shared || m.entries == nil {
		m.entries, m.shared = append(make([]termEntry[V], 0, len(m.entries)+room), m.entries...), false
	}
}

func (m *byTerm[V]) set(term *Term, value V) {
	m.own()
	if at, found := m.find(term); found {
		m.entries[at].value = value
	} else {
		m.entries = slices.Insert(m.entries, at, termEntry[V]{term, value})
	}
}

func (m *byTerm[V]) drop(term *Term) {
	switch at, found := m.find(term); {
	case !found:
	case at == len(m.entries)-1:
		m.entries = m.entries[:at]
	default:
		m.own()
		m.entries = slices.Delete(m.entries, at, at+1)
	}
}

// differing returns, in order, the terms that only one map has, or whose values are not the same.
func (m *byTerm[V]) differing(other *byTerm[V], same func(a, b V) bool) (terms []*Term) {
	for a, b := m.entries, other.entries; len(a)+len(b) > 0; {
		switch {
		case len(a) == len(b) && &a[0] == &b[0]:
			return terms
		case len(b) == 0 || len(a) > 0 && a[0].term.id < b[0].term.id:
			terms, a = append(terms, a[0].term), a[1:]
		case len(a) == 0 || a[0].term != b[0].term:
			terms, b = append(terms, b[0].term), b[1:]
		default:
			if !same(a[0].value, b[0].value) {
				terms = append(terms, a[0].term)
			}
			a, b = a[1:], b[1:]
		}
	}
	return terms
}
