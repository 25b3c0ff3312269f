// Package archive holds a project's records in a form that is searched as it is
// stored: by id, by cited file and by word. Only the records that are found get
// decoded, so a small change costs little however many there are.
package archive

import (
	"errors"
	"iter"
	"slices"
	"sync"

	"needlint/catalog"
	"needlint/checks"
	"needlint/internal/cache"
	"needlint/internal/parallel"
	"needlint/internal/sketch"
	"needlint/need"
)

// blockSize is how many records are encoded together.
const blockSize = 16

// Stored is records in the form that the cache holds. They are numbered in reading order.
type Stored struct {
	Projects []need.Project
	Written  int
	// Blocks holds the records, and Words a sketch of each block's titles and bodies.
	Blocks, Words cache.List
	// ByID and ByCited find records.
	ByID, ByCited cache.Table
	// Cited holds the cited paths, and CitedByName finds them by their last element and by their folder.
	Cited       cache.List
	CitedByName cache.Table
	// Samples holds a record that brings the default catalog into force, if any does.
	Samples []int
}

// record is a Need with its project given by number.
type record struct {
	Need    need.Need
	Project int
}

type encoded struct {
	data  []byte
	words sketch.Sketch
	cited [][]string
	err   error
}

// Store returns the stored form of a graph.
func Store(graph *need.Graph) (Stored, error) {
	s, needs := Stored{Written: graph.Written()}, graph.Needs()
	for _, project := range graph.Projects() {
		s.Projects = append(s.Projects, *project)
	}
	blocks := parallel.Map(slices.Collect(slices.Chunk(needs, blockSize)), func(block []*need.Need) encoded { return encode(graph, block) })
	data, words := make([][]byte, len(blocks)), make([]sketch.Sketch, len(blocks))
	var err error
	for i, block := range blocks {
		data[i], words[i], err = block.data, block.words, errors.Join(err, block.err)
	}
	s.Blocks, s.Words = cache.NewList(data), cache.NewList(words)
	s.index(needs, blocks)
	return s, err
}

func encode(graph *need.Graph, block []*need.Need) (e encoded) {
	records, texts := make([]record, len(block)), make([]string, 0, 2*len(block))
	e.cited = make([][]string, len(block))
	for i, n := range block {
		records[i] = record{*n, slices.Index(graph.Projects(), n.Project)}
		records[i].Need.Project, texts = nil, append(texts, n.Title, n.Content)
		if !n.External {
			e.cited[i] = checks.CitedPaths(n)
		}
	}
	e.words = sketch.Of(texts...)
	e.data, e.err = cache.Encode(records)
	return e
}

func (s *Stored) index(needs []*need.Need, blocks []encoded) {
	var byID, byCited, byName cache.TableBuilder
	var cited []string
	listed := make(map[string]bool, len(needs))
	for number, n := range needs {
		byID.Add(n.ID, number)
		for _, file := range blocks[number/blockSize].cited[number%blockSize] {
			if byCited.Add(file, number); !listed[file] {
				for _, key := range checks.NamesOf(file) {
					byName.Add(key, len(cited))
				}
				cited, listed[file] = append(cited, file), true
			}
		}
		if none := (catalog.Catalog{}); s.Samples == nil && none.For(needs[number:number+1]) != &none {
			s.Samples = []int{number}
		}
	}
	s.ByID, s.ByCited, s.Cited, s.CitedByName = byID.Table(), byCited.Table(), cache.NewList(cited), byName.Table()
}

// Archive implements need.Store and checks.Citations.
type Archive struct {
	stored   Stored
	projects []*need.Project
	blocks   []decoded
	all      func() []*need.Need
}

type decoded struct {
	once    sync.Once
	records []record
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

func (a *Archive) block(i int) []record {
	block := &a.blocks[i]
	block.once.Do(func() {
		cache.Decode(a.stored.Blocks.At(i), &block.records)
		for j := range block.records {
			block.records[j].Need.Project = a.projects[block.records[j].Project]
		}
	})
	return block.records
}

func (a *Archive) decodeAll() []*need.Need {
	numbers := make([]int, len(a.blocks))
	for i := range numbers {
		numbers[i] = i
	}
	needs := make([]*need.Need, 0, len(numbers)*blockSize)
	for _, block := range parallel.Map(numbers, a.block) {
		for i := range block {
			needs = append(needs, &block[i].Need)
		}
	}
	return needs
}

// pick returns those of the numbered records that fit.
func (a *Archive) pick(numbers []int, fits func(*need.Need) bool) (needs []*need.Need) {
	for _, number := range numbers {
		if n := &a.block(number / blockSize)[number%blockSize].Need; fits(n) {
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
			block := a.block(i)
			for j := range block {
				if !yield(&block[j].Need) {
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
