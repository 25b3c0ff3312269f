package need

import "sync"

// Graph is a read-only index over the records of every documentation project
// in a repository. It is safe for concurrent use.
type Graph struct {
	needs []*Need
	byID  map[string][]*Need

	reverse  sync.Once
	back     map[key][]Backlink
	children map[key][]*Need
}

// key is an id within its project.
type key struct{ project, id string }

// Backlink is a link seen from its target.
type Backlink struct {
	From *Need
	Link *Link
}

// NewGraph indexes needs, which must not change afterwards.
func NewGraph(needs []*Need) *Graph {
	g := &Graph{needs: needs, byID: make(map[string][]*Need, len(needs))}
	for i, n := range needs {
		if same, ok := g.byID[n.ID]; ok {
			g.byID[n.ID] = append(same, n)
		} else {
			// Most ids are unique, so their entry borrows from needs.
			g.byID[n.ID] = needs[i : i+1 : i+1]
		}
	}
	return g
}

// Needs returns every record, external ones included, in reading order.
func (g *Graph) Needs() []*Need { return g.needs }

// WithID returns the records of that id in any project, in reading order.
func (g *Graph) WithID(id string) []*Need { return g.byID[id] }

// Find returns the first record of that id in a project, or nil.
func (g *Graph) Find(project *Project, id string) *Need {
	for _, n := range g.byID[id] {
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

func (g *Graph) indexReverse() {
	g.back, g.children = map[key][]Backlink{}, map[key][]*Need{}
	for _, n := range g.needs {
		for i := range n.Links {
			target := key{n.Project.Dir, n.Links[i].ID}
			g.back[target] = append(g.back[target], Backlink{n, &n.Links[i]})
		}
		if n.Parent != "" {
			parent := key{n.Project.Dir, n.Parent}
			g.children[parent] = append(g.children[parent], n)
		}
	}
}
