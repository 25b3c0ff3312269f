package need

import (
	"iter"
	"sync"

	"needlint/internal/support/sketch"
)

// Graph is a read-only index over the records of every documentation project
// in a repository. It is safe for concurrent use.
type Graph struct {
	store Store

	reverse  sync.Once
	back     map[key][]Backlink
	children map[key][]*Need
	// childNeeds is children by ParentNeed.
	childNeeds map[key][]*Need
}

// key is an id within its project.
type key struct{ project, id string }

// Backlink is a link seen from its target.
type Backlink struct {
	From *Need
	Link *Link
}

// NewGraph indexes needs, which must not change afterwards.
func NewGraph(needs []*Need) *Graph { return GraphOf(newMemory(needs)) }

// GraphOf returns the graph of the records in a store.
func GraphOf(store Store) *Graph { return &Graph{store: store} }

// Needs returns every record, external ones included, in reading order.
func (g *Graph) Needs() []*Need { return g.store.Needs() }

// WithID returns the records of that id in any project, in reading order.
func (g *Graph) WithID(id string) []*Need { return g.store.WithID(id) }

// Projects returns the projects that have records, in reading order.
func (g *Graph) Projects() []*Project { return g.store.Projects() }

// Written counts the records that are not external.
func (g *Graph) Written() int { return g.store.Written() }

// Naming yields, in reading order, the records whose title or body has word,
// other than as a part of a longer ASCII word.
func (g *Graph) Naming(word string) iter.Seq[*Need] {
	return func(yield func(*Need) bool) {
		for n := range g.store.MayName(word) {
			if (sketch.Holds(n.Content, word) || sketch.Holds(n.Title, word)) && !yield(n) {
				return
			}
		}
	}
}

// Find returns the first record of that id in a project, or nil.
func (g *Graph) Find(project *Project, id string) *Need {
	for _, n := range g.WithID(id) {
		if n.Project.Dir == project.Dir {
			return n
		}
	}
	return nil
}

// Backlinks returns the links of n's project that name n or a part of it, in
// reading order.
func (g *Graph) Backlinks(n *Need) []Backlink {
	g.reverse.Do(g.indexReverse)
	return g.back[key{n.Project.Dir, n.ID}]
}

// Children returns the records nested directly in n, in reading order.
func (g *Graph) Children(n *Need) []*Need {
	g.reverse.Do(g.indexReverse)
	return g.children[key{n.Project.Dir, n.ID}]
}

// ChildNeeds returns the records whose ParentNeed is n, in reading order.
func (g *Graph) ChildNeeds(n *Need) []*Need {
	g.reverse.Do(g.indexReverse)
	return g.childNeeds[key{n.Project.Dir, n.ID}]
}

func (g *Graph) indexReverse() {
	g.back, g.children, g.childNeeds = map[key][]Backlink{}, map[key][]*Need{}, map[key][]*Need{}
	for _, n := range g.Needs() {
		for i := range n.Links {
			target := key{n.Project.Dir, n.Links[i].ID}
			g.back[target] = append(g.back[target], Backlink{n, &n.Links[i]})
		}
		if n.Parent != "" {
			parent := key{n.Project.Dir, n.Parent}
			g.children[parent] = append(g.children[parent], n)
		}
		if id := n.ParentNeed(); id != "" {
			parent := key{n.Project.Dir, id}
			g.childNeeds[parent] = append(g.childNeeds[parent], n)
		}
	}
}
