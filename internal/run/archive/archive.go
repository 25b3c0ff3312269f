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
	"needlint/internal/repo/cache"
	"needlint/internal/support/parallel"
	"needlint/internal/support/sketch"
	"needlint/need"
)

// Archive implements need.Store and checks.Citations.
type Archive struct {
	stored   Stored
	projects []*need.Project
	blocks   []decoded
	patch    patch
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
	if needs, replaced := a.patch.blocks[i]; replaced {
		return needs
	}
	return a.storedBlock(i)
}

func (a *Archive) storedBlock(i int) []*need.Need {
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

// Needs implements need.Store.
func (a *Archive) Needs() []*need.Need { return a.all() }

// Projects implements need.Store.
func (a *Archive) Projects() []*need.Project { return a.projects }

// Written implements need.Store.
func (a *Archive) Written() int { return a.stored.Written + a.patch.added }

// WithID implements need.Store.
func (a *Archive) WithID(id string) []*need.Need { return a.find(byID, id) }

// MayName implements need.Store.
func (a *Archive) MayName(word string) iter.Seq[*need.Need] {
	return func(yield func(*need.Need) bool) {
		query := sketch.For(word)
		for i := range a.blocks {
			if _, replaced := a.patch.blocks[i]; !replaced && !sketch.Sketch(a.stored.Words.At(i)).MayHold(query) {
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
func (a *Archive) Citing(file string) []*need.Need { return a.find(byCited, file) }

// Named implements checks.Citations.
func (a *Archive) Named(name string) (files []string) {
	for _, number := range a.stored.CitedByName.Find(name) {
		files = append(files, a.stored.Cited.At(number))
	}
	files = slices.DeleteFunc(append(files, a.patch.cited...), func(file string) bool { return !slices.Contains(checks.NamesOf(file), name) })
	if len(a.patch.blocks) == 0 {
		return files
	}
	slices.Sort(files)
	return slices.DeleteFunc(slices.Compact(files), func(file string) bool { return len(a.Citing(file)) == 0 })
}

// Linking returns the records, other than external ones, that link to an id.
func (a *Archive) Linking(id string) []*need.Need { return a.find(byTarget, id) }

// Doubtful returns the records that have a suppression or a link with a condition.
func (a *Archive) Doubtful() []*need.Need { return a.find(byDoubt, "") }

// Samples returns records for which Catalog.For answers as it does for all.
func (a *Archive) Samples() (samples []*need.Need) {
	for _, i := range a.stored.Samples {
		if samples = append(samples, a.block(i)...); !slices.ContainsFunc(samples, bringsDefault) {
			return a.Needs()
		}
	}
	for _, needs := range a.patch.blocks {
		samples = append(samples, needs...)
	}
	return samples
}
