package program

import (
	"hash/maphash"
	"slices"
	"strings"

	"needlint/internal/support/memo"
)

// nameIndex finds files and folders by their last element. Most runs ask it only
// a few times, so it is made to be built quickly: a hash table of chains, with no
// allocation per name.
type nameIndex struct {
	seed maphash.Seed
	// heads holds the number of the first entry of each chain. Entries count from 1.
	heads   []int32
	entries []nameEntry
	paths   []string
}

// nameEntry is the start of a path, up to end.
type nameEntry struct{ path, end, next int32 }

func indexNames(paths []string) *nameIndex {
	index := &nameIndex{seed: maphash.MakeSeed(), heads: make([]int32, 1+len(paths)), entries: make([]nameEntry, 1, 1+len(paths)*5/4), paths: paths}
	previous := ""
	for i, file := range paths {
		// Paths are sorted, so a folder is new unless the previous file is in it.
		for end := len(file); end > 0 && (end == len(file) || !strings.HasPrefix(previous, file[:end+1])); {
			start := strings.LastIndexByte(file[:end], '/') + 1
			head := index.head(file[start:end])
			index.entries = append(index.entries, nameEntry{int32(i), int32(end), *head})
			*head, end = int32(len(index.entries)-1), start-1
		}
		previous = file
	}
	return index
}

func (index *nameIndex) head(name string) *int32 {
	return &index.heads[maphash.String(index.seed, name)%uint64(len(index.heads))]
}

func (index *nameIndex) find(name string) (found []string) {
	for e := index.entries[*index.head(name)]; e.end > 0; e = index.entries[e.next] {
		if path := index.paths[e.path][:e.end]; path[strings.LastIndexByte(path, '/')+1:] == name {
			found = append(found, path)
		}
	}
	slices.Sort(found)
	return found
}

type namedKey string

func (v view) Named(name string) []string {
	return memo.Value(&v.lasting, namedKey(strings.Clone(name)), func() []string { return v.names().find(name) })
}
