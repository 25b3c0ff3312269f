package archive

import (
	"cmp"
	"slices"
	"sync"

	"needlint/need"
)

// patch is the records of some documents, which take the place of the stored ones.
type patch struct {
	// blocks holds all of a document's records for its first block, and none for the others.
	blocks map[int][]*need.Need
	found  map[lookup][]placed
	// cited holds the paths that the records cite.
	cited []string
	// added is by how many the written records have grown.
	added int
}

type lookup struct {
	by  index
	key string
}

// placed is a record with the number of its block, which gives the reading order.
type placed struct {
	block int
	*need.Need
}

// Patched returns an archive in which some documents have other records. Each of
// those documents must be the only one that its stored records come from, and must
// have records in both or neither. The two archives share all other records.
func (a *Archive) Patched(documents map[string][]*need.Need) *Archive {
	p := patch{blocks: map[int][]*need.Need{}, found: map[lookup][]placed{}}
	for path, needs := range documents {
		numbers := a.blocksOf(path)
		for _, i := range numbers {
			p.blocks[i], p.added = nil, p.added-len(a.block(i))
		}
		for _, n := range needs {
			n.Project = a.block(numbers[0])[0].Project
			p.blocks[numbers[0]], p.added = append(p.blocks[numbers[0]], n), p.added+1
			p.cited = append(p.cited, a.stored.Citing.Keys(n)...)
			for by := range indexes {
				for _, key := range slices.Compact(slices.Sorted(slices.Values(by.keys(n, a.stored.Citing)))) {
					p.found[lookup{by, key}] = append(p.found[lookup{by, key}], placed{numbers[0], n})
				}
			}
		}
	}
	patched := &Archive{stored: a.stored, projects: a.projects, blocks: a.blocks, patch: p}
	patched.all = sync.OnceValue(patched.decodeAll)
	return patched
}

func (a *Archive) blocksOf(path string) []int {
	return slices.DeleteFunc(a.stored.ByDocument.Find(path), func(i int) bool { return a.storedBlock(i)[0].Pos.Path != path })
}

// In returns the records that stand in a file.
func (a *Archive) In(path string) (needs []*need.Need) {
	for _, i := range a.blocksOf(path) {
		needs = append(needs, a.block(i)...)
	}
	return needs
}

// find returns, in reading order, the records that an index has under a key.
func (a *Archive) find(by index, key string) []*need.Need {
	var found []placed
	for _, number := range a.stored.Tables[by].Find(key) {
		i := number / blockSize
		if _, replaced := a.patch.blocks[i]; !replaced {
			if n := a.storedBlock(i)[number%blockSize]; slices.Contains(by.keys(n, a.stored.Citing), key) {
				found = append(found, placed{i, n})
			}
		}
	}
	if more := a.patch.found[lookup{by, key}]; more != nil {
		found = append(found, more...)
		slices.SortStableFunc(found, func(x, y placed) int { return cmp.Compare(x.block, y.block) })
	}
	needs := slices.Grow([]*need.Need(nil), len(found))
	for _, f := range found {
		needs = append(needs, f.Need)
	}
	return slices.Clip(needs)
}
