package archive

import (
	"errors"
	"slices"
	"sync"

	"needlint/checks"
	"needlint/internal/repo/cache"
	"needlint/internal/support/parallel"
	"needlint/internal/support/sketch"
	"needlint/internal/trace/citation"
	"needlint/need"
)

// blockSize is the most records that are encoded together. A record's number is
// blockSize times that of its block, plus its place in there.
const blockSize = 16

// Stored is records in the form that the cache holds.
type Stored struct {
	Projects []need.Project
	Written  int
	// Citing is how the records' citations were read.
	Citing citation.Style
	// Blocks holds the records, and Words a sketch of each block's titles and bodies.
	Blocks, Words cache.List
	// Tables finds the numbers of records by each index, and ByDocument those of a file's blocks.
	Tables     []cache.Table
	ByDocument cache.Table
	// Cited holds the cited paths, and CitedByName finds them by their last element and by their folder.
	Cited       cache.List
	CitedByName cache.Table
	// Samples holds a block that brings the default catalog into force, if any does.
	Samples []int
}

// record is a Need with its project given by number.
type record struct {
	Need    need.Need
	Project int
}

// split starts a block with each file, so that editing one leaves the others' blocks as they were.
func split(needs []*need.Need) (blocks [][]*need.Need) {
	start := 0
	for i := range needs {
		if end := i + 1; end == len(needs) || end-start == blockSize || needs[end].Pos.Path != needs[i].Pos.Path {
			blocks, start = append(blocks, needs[start:end:end]), end
		}
	}
	return blocks
}

type encoded struct {
	needs []*need.Need
	keys  [][indexes][]string
	data  string
	words sketch.Sketch
	err   error
}

// Store returns the stored form of a graph.
func Store(graph *need.Graph, style citation.Style) (s Stored, err error) {
	s.Written, s.Citing = graph.Written(), style
	for _, project := range graph.Projects() {
		s.Projects = append(s.Projects, *project)
	}
	blocks := parallel.Map(split(graph.Needs()), func(block []*need.Need) encoded { return encode(graph, block, style) })
	var indexing sync.WaitGroup
	indexing.Go(func() { s.index(blocks) })
	data, words := make([]string, len(blocks)), make([]sketch.Sketch, len(blocks))
	for i, block := range blocks {
		data[i], words[i], err = block.data, block.words, errors.Join(err, block.err)
	}
	s.Blocks, s.Words = cache.NewList(data), cache.NewList(words)
	indexing.Wait()
	return s, err
}

// scratch is the memory in which a block is encoded.
type scratch struct {
	records [blockSize]record
	data    []byte
}

var scratches = sync.Pool{New: func() any { return &scratch{} }}

func encode(graph *need.Graph, block []*need.Need, style citation.Style) encoded {
	room := scratches.Get().(*scratch)
	defer scratches.Put(room)
	e, texts := encoded{needs: block, keys: make([][indexes][]string, len(block))}, make([]string, 0, 2*blockSize)
	for i, n := range block {
		room.records[i] = record{*n, slices.Index(graph.Projects(), n.Project)}
		room.records[i].Need.Project, texts = nil, append(texts, n.Title, n.Content)
		for by := range indexes {
			e.keys[i][by] = by.keys(n, style)
		}
	}
	room.data, e.err = cache.EncodeInto(room.data, room.records[:len(block)])
	e.data, e.words = string(room.data), sketch.Of(texts...)
	return e
}

func (s *Stored) index(blocks []encoded) {
	var tables [indexes]cache.TableBuilder
	var byDocument, byName cache.TableBuilder
	var cited []string
	listed := make(map[string]bool, s.Written)
	for b, block := range blocks {
		byDocument.Add(block.needs[0].Pos.Path, b)
		for i, n := range block.needs {
			for by := range indexes {
				for _, key := range block.keys[i][by] {
					tables[by].Add(key, b*blockSize+i)
				}
			}
			for _, file := range block.keys[i][byCited] {
				if !listed[file] {
					for _, key := range checks.NamesOf(file) {
						byName.Add(key, len(cited))
					}
					cited, listed[file] = append(cited, file), true
				}
			}
			if s.Samples == nil && bringsDefault(n) {
				s.Samples = []int{b}
			}
		}
	}
	for i := range tables {
		s.Tables = append(s.Tables, tables[i].Table())
	}
	s.ByDocument, s.Cited, s.CitedByName = byDocument.Table(), cache.NewList(cited), byName.Table()
}
