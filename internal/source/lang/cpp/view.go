package cpp

import (
	"path"
	"slices"
	"strings"
	"sync"

	"needlint/internal/source/lang"
)

// mostHeaders bounds the headers that one file sees, nearest first.
const mostHeaders = 1000

// declarations holds what all summaries so far declare: per last part of a name,
// the entries of each file. Most names are in a file or two, so this is quicker
// than asking every header of a view.
type declarations struct {
	mu     sync.RWMutex
	byName map[string][][]*entry
}

type declarationsKey struct{}

func declarationsIn(files lang.Files) *declarations {
	return files.Memo(declarationsKey{}, func() any { return &declarations{byName: map[string][][]*entry{}} }).(*declarations)
}

func (d *declarations) add(s *summary) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for short, entries := range s.byName {
		d.byName[short] = append(d.byName[short], entries)
	}
}

func (d *declarations) named(short string) [][]*entry {
	d.mu.RLock()
	defer d.mu.RUnlock()
	return d.byName[short]
}

// view is the files whose declarations a file sees: itself and all it includes.
type view struct {
	all *declarations
	// files is in the order of nearness, and rank holds the positions in it.
	files     []*summary
	rank      map[*summary]int32
	usings    []*using
	generated []*entry
	// known holds the answers of named for names that many files have.
	known sync.Map
}

type visibleKey string

func visible(files lang.Files, file string) *view {
	return files.Memo(visibleKey(file), func() any {
		const usualHeaders = 32
		v := &view{all: declarationsIn(files), rank: make(map[*summary]int32, usualHeaders), files: make([]*summary, 0, usualHeaders)}
		v.add(summarise(files, file))
		if slices.Contains(inlineEndings, path.Ext(file)) || strings.HasSuffix(stem(file), "inl") {
			// Such a file sees the header that includes it.
			for _, header := range namesakes(files, file, headerEndings) {
				v.add(summarise(files, header))
			}
		}
		for i := 0; i < len(v.files) && len(v.files) < mostHeaders; i++ {
			for _, header := range v.files[i].included() {
				v.add(header)
			}
		}
		return v
	}).(*view)
}

func (v *view) add(s *summary) {
	if v.has(s) || len(v.files) == mostHeaders {
		return
	}
	v.rank[s] = int32(len(v.files))
	v.files, v.generated = append(v.files, s), append(v.generated, s.generated...)
	for i := range s.usings {
		v.usings = append(v.usings, &s.usings[i])
	}
}

func (v *view) has(s *summary) bool {
	_, found := v.rank[s]
	return found
}

// named returns the declarations in view whose names end in short, nearest first.
// The caller must not change them.
func (v *view) named(short string) []*entry {
	const fewFiles = 8
	anywhere := v.all.named(short)
	if len(anywhere) <= fewFiles {
		return v.among(anywhere)
	}
	if entries, known := v.known.Load(short); known {
		return entries.([]*entry)
	}
	if len(anywhere) > fewFiles*len(v.files) {
		anywhere = nil
		for _, s := range v.files {
			if entries := s.named(short); len(entries) > 0 {
				anywhere = append(anywhere, entries)
			}
		}
	}
	entries := v.among(anywhere)
	v.known.Store(short, entries)
	return entries
}

// among joins the entries of those files that are in view.
func (v *view) among(byFile [][]*entry) []*entry {
	seen := make([][]*entry, 0, 8)
	for _, entries := range byFile {
		if v.has(entries[0].file) {
			seen = append(seen, entries)
		}
	}
	if len(seen) == 1 {
		return seen[0]
	}
	slices.SortFunc(seen, func(x, y []*entry) int { return int(v.rank[x[0].file] - v.rank[y[0].file]) })
	return slices.Concat(seen...)
}
