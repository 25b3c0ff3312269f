package need

// Graph is a read-only index over the records of every documentation project
// in a repository. It is safe for concurrent use.
type Graph struct {
	needs []*Need
	byID  map[string][]*Need
}

// NewGraph indexes needs, which must not change afterwards.
func NewGraph(needs []*Need) *Graph {
	g := &Graph{needs: needs, byID: make(map[string][]*Need, len(needs))}
	for _, n := range needs {
		g.byID[n.ID] = append(g.byID[n.ID], n)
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
