// Package archive holds a project's records in a form that is searched as it is
// stored: by id, by cited file and by word. Only the records that are found get
// decoded, so a small change costs little however many there are.
package archive

import (
	"iter"
	"reflect"
	"slices"
	"sync"

	"needlint/checks"
	"needlint/internal/cache"
	"needlint/internal/parallel"
	"needlint/internal/sketch"
	"needlint/need"
)

// Archive implements need.Store and checks.Citations.
type Archive struct {
	stored   Stored
	projects []*need.Project
	blocks   []decoded
	all      func() []*need.Need
}

type decoded struct {
	once  sync.Once
	needs []*need.Need
}

// Open returns the archive of stored records. It decodes none.
func Open(s Stored) *Archive {
	a := &Archive{stored: s, blocks: make([]decoded, s.Blocks.Len())}
	for i := range s.Projects {
		a.projects = append(a.projects, &s.Projects[i])
	}
	a.all = sync.OnceValue(a.decodeAll)
	return a
}

// Adopt takes from a graph, whose stored form is other, the records that the
// archive has too, which saves decoding them. It must come before any lookup.
func (a *Archive) Adopt(graph *need.Graph, other Stored) {
	if !reflect.DeepEqual(a.stored.Projects, other.Projects) {
		return
	}
	a.projects = graph.Projects()
	byData := make(map[string][]*need.Need, other.Blocks.Len())
	for i, block := range split(graph.Needs()) {
		byData[other.Blocks.At(i)] = block
	}
	for i := range a.blocks {
		data := a.stored.Blocks.At(i)
		a.blocks[i].needs = byData[data]
		// Records that are alike are still not the same.
		delete(byData, data)
	}
}

func (a *Archive) block(i int) []*need.Need {
	block := &a.blocks[i]
	block.once.Do(func() {
		if block.needs != nil {
			return
		}
		var records []record
		cache.Decode(a.stored.Blocks.At(i), &records)
		for j := range records {
			records[j].Need.Project = a.projects[records[j].Project]
			block.needs = append(block.needs, &records[j].Need)
		}
	})
	return block.needs
}

func (a *Archive) decodeAll() []*need.Need {
	numbers := make([]int, len(a.blocks))
	for i := range numbers {
		numbers[i] = i
	}
	return slices.Concat(parallel.Map(numbers, a.block)...)
}

// pick returns those of the numbered records that fit.
func (a *Archive) pick(numbers []int, fits func(*need.Need) bool) (needs []*need.Need) {
	for _, number := range numbers {
		if n := a.block(number / blockSize)[number%blockSize]; fits(n) {
			needs = append(needs, n)
		}
	}
	return slices.Clip(needs)
}

// Needs implements need.Store.
func (a *Archive) Needs() []*need.Need { return a.all() }

// Projects implements need.Store.
func (a *Archive) Projects() []*need.Project { return a.projects }

// Written implements need.Store.
func (a *Archive) Written() int { return a.stored.Written }

// WithID implements need.Store.
func (a *Archive) WithID(id string) []*need.Need {
	return a.pick(a.stored.ByID.Find(id), func(n *need.Need) bool { return n.ID == id })
}

// MayName implements need.Store.
func (a *Archive) MayName(word string) iter.Seq[*need.Need] {
	return func(yield func(*need.Need) bool) {
		query := sketch.For(word)
		for i := range a.blocks {
			if !sketch.Sketch(a.stored.Words.At(i)).MayHold(query) {
				continue
			}
			for _, n := range a.block(i) {
				if !yield(n) {
					return
				}
			}
		}
	}
}

// Citing implements checks.Citations.
func (a *Archive) Citing(file string) []*need.Need {
	return a.pick(a.stored.ByCited.Find(file), func(n *need.Need) bool { return slices.Contains(checks.CitedPaths(n), file) })
}

// Named implements checks.Citations.
func (a *Archive) Named(name string) (files []string) {
	for _, number := range a.stored.CitedByName.Find(name) {
		if file := a.stored.Cited.At(number); slices.Contains(checks.NamesOf(file), name) {
			files = append(files, file)
		}
	}
	return files
}

// Samples returns records for which Catalog.For answers as it does for all.
func (a *Archive) Samples() []*need.Need {
	return a.pick(a.stored.Samples, func(*need.Need) bool { return true })
}
