package program

import (
	"cmp"
	"slices"
	"sort"
	"sync"
	"unsafe"

	"needlint/internal/repo/cache"
)

// Digests keeps what languages note about the files that they only skim: for the
// other side of a change, past a Release and, in a cache, for later runs. The zero
// value is empty, and has no cache.
type Digests struct {
	Cache *cache.Cache

	load   sync.Once
	stored storedDigests
	mu     sync.Mutex
	fresh  map[version]string
}

// version is a file with some content.
type version struct{ path, id string }

func (v version) compare(other version) int {
	return cmp.Or(cmp.Compare(v.path, other.path), cmp.Compare(v.id, other.id))
}

// storedDigests is sorted by version.
type storedDigests struct{ Paths, IDs, Values cache.List }

func (s *storedDigests) at(i int) version { return version{s.Paths.At(i), s.IDs.At(i)} }

// leastSaved is how many digests a run must make before saving all is worth its time.
const leastSaved = 8

func (v view) Digest(path string, into any, build func(text string) (digest any, whole bool)) {
	d, key := v.options.Digests, version{path, v.snapshot.ID(path)}
	encoded, found := d.find(key)
	if !found {
		content, err := v.text(path)
		digest, whole := build(content)
		data, fault := cache.Encode(digest)
		if fault != nil {
			panic(fault)
		}
		if encoded = unsafe.String(unsafe.SliceData(data), len(data)); whole && err == nil && key.id != "" {
			d.add(key, encoded, v.snapshot.Has)
		}
	}
	cache.Decode(encoded, into)
}

func (d *Digests) find(key version) (encoded string, found bool) {
	d.load.Do(func() { d.Cache.Load(d.Cache.Key("digests"), &d.stored) })
	if i, found := sort.Find(d.stored.Paths.Len(), func(i int) int { return key.compare(d.stored.at(i)) }); found {
		return d.stored.Values.At(i), true
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	encoded, found = d.fresh[key]
	return encoded, found
}

func (d *Digests) add(key version, encoded string, exists func(path string) bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.fresh == nil {
		d.fresh = map[version]string{}
	}
	if d.fresh[key] = encoded; len(d.fresh) == leastSaved {
		d.Cache.SaveLast(d.Cache.Key("digests"), func() (any, error) { return d.merged(exists), nil })
	}
}

// merged leaves out the stored digests of files that have changed or are gone.
func (d *Digests) merged(exists func(path string) bool) storedDigests {
	d.mu.Lock()
	defer d.mu.Unlock()
	type row struct {
		version
		value string
	}
	var rows []row
	renewed := map[string]bool{}
	for key, value := range d.fresh {
		rows, renewed[key.path] = append(rows, row{key, value}), true
	}
	for i := range d.stored.Paths.Len() {
		if key := d.stored.at(i); !renewed[key.path] && exists(key.path) {
			rows = append(rows, row{key, d.stored.Values.At(i)})
		}
	}
	slices.SortFunc(rows, func(a, b row) int { return a.compare(b.version) })
	var paths, ids, values []string
	for _, r := range rows {
		paths, ids, values = append(paths, r.path), append(ids, r.id), append(values, r.value)
	}
	return storedDigests{cache.NewList(paths), cache.NewList(ids), cache.NewList(values)}
}
