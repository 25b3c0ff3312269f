package need

import (
	"iter"
	"slices"
	"sync"

	"needlint/internal/support/parallel"
	"needlint/internal/support/sketch"
)

// Store holds the records of a Graph, whose methods say what these must return.
// A store may load a record only when it is asked for, but must then always give
// the same pointer for it. It must be safe for concurrent use. Only
// needlint implements it, so later releases may add methods.
type Store interface {
	Needs() []*Need
	WithID(id string) []*Need
	Projects() []*Project
	Written() int
	// MayName yields, in reading order, at least the records that Graph.Naming must.
	MayName(word string) iter.Seq[*Need]
}

// memory is the Store of records that are all at hand.
type memory struct {
	needs    []*Need
	byID     map[string][]*Need
	projects []*Project
	written  int
	// sketches holds the words of each run of recordsPerSketch records.
	sketches func() []sketch.Sketch
}

const recordsPerSketch = 16

func newMemory(needs []*Need) *memory {
	m := &memory{needs: needs, byID: make(map[string][]*Need, len(needs))}
	for i, n := range needs {
		if same, ok := m.byID[n.ID]; ok {
			m.byID[n.ID] = append(same, n)
		} else {
			// Most ids are unique, so their entry borrows from needs.
			m.byID[n.ID] = needs[i : i+1 : i+1]
		}
		if (i == 0 || n.Project != needs[i-1].Project) && !slices.Contains(m.projects, n.Project) {
			m.projects = append(m.projects, n.Project)
		}
		if !n.External {
			m.written++
		}
	}
	m.sketches = sync.OnceValue(func() []sketch.Sketch {
		return parallel.Map(slices.Collect(slices.Chunk(needs, recordsPerSketch)), func(run []*Need) sketch.Sketch {
			texts := make([]string, 0, 2*recordsPerSketch)
			for _, n := range run {
				texts = append(texts, n.Title, n.Content)
			}
			return sketch.Of(texts...)
		})
	})
	return m
}

func (m *memory) Needs() []*Need           { return m.needs }
func (m *memory) WithID(id string) []*Need { return m.byID[id] }
func (m *memory) Projects() []*Project     { return m.projects }
func (m *memory) Written() int             { return m.written }

func (m *memory) MayName(word string) iter.Seq[*Need] {
	return func(yield func(*Need) bool) {
		query := sketch.For(word)
		for i, words := range m.sketches() {
			if !words.MayHold(query) {
				continue
			}
			for _, n := range m.needs[i*recordsPerSketch : min(len(m.needs), (i+1)*recordsPerSketch)] {
				if !yield(n) {
					return
				}
			}
		}
	}
}
