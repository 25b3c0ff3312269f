package program

import (
	"iter"
	"path"
	"slices"
	"strings"
	"sync"

	"needlint/code"
	"needlint/internal/repo/cache"
	"needlint/internal/source/lang"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/memo"
	"needlint/internal/support/parallel"
	"needlint/internal/support/progress"
	"needlint/internal/support/sketch"
)

// sketches holds, for each source in order, its path, the id of its content and
// the sketch of its words. One pass over the sources builds them all, after which
// a search reads only likely files.
type sketches struct{ Paths, IDs, Words cache.List }

// Words keeps the sketches of sources for the other side of a change and, in a
// cache, for later runs. The zero value is empty, and has no cache.
type Words struct {
	Cache *cache.Cache

	mu     sync.Mutex
	loaded bool
	latest sketches
}

// A few sources are sketched anew in less time than it takes to save them all.
const resketchedShare, leastResketched, mostResketched = 50, 4, 200

// searchable returns the sources other than vendored ones.
func (p *Program) searchable() []string {
	sources := make([]string, 0, len(p.snapshot.Paths()))
	folder, vendored := "", false
	for _, file := range p.snapshot.Paths() {
		if dir, _ := path.Split(file); dir != folder {
			folder, vendored = dir, lang.IsVendored(dir)
		}
		if known.ByPath(file) != nil && (!vendored || p.Included(file)) {
			sources = append(sources, file)
		}
	}
	return sources
}

// sketched is the sketch of each of some sources.
type sketched struct {
	paths []string
	words []sketch.Sketch
}

// Sketch readies the search for words, so that the cache has it for the next change.
func (p *Program) Sketch() { p.sketched() }

func (p *Program) sketchSources() sketched {
	w := p.options.Words
	w.mu.Lock()
	defer w.mu.Unlock()
	key, first := w.Cache.Key("words"), !w.loaded
	if w.loaded = true; first {
		w.Cache.Load(key, &w.latest)
	}
	paths := p.searchable()
	ids, words := make([]string, len(paths)), make([]sketch.Sketch, len(paths))
	var missing []int
	old, count := 0, w.latest.Paths.Len()
	for i, file := range paths {
		for old < count && w.latest.Paths.At(old) < file {
			old++
		}
		if old < count && w.latest.Paths.At(old) == file {
			ids[i], words[i] = w.latest.IDs.At(old), sketch.Sketch(w.latest.Words.At(old))
			old++
		}
		if ids[i] == "" || ids[i] != p.snapshot.ID(file) {
			missing = append(missing, i)
		}
	}
	progress.Step("searching the sources", 0, 0)
	parallel.Map(missing, func(i int) bool {
		content, err := p.unshelvedText(paths[i])
		if ids[i], words[i] = "", sketch.Of(content); err == nil {
			ids[i] = p.snapshot.ID(paths[i])
		}
		return true
	})
	if first && len(missing) > min(mostResketched, max(leastResketched, len(paths)/resketchedShare)) {
		latest := sketches{cache.NewList(paths), cache.NewList(ids), cache.NewList(words)}
		w.latest = latest
		w.Cache.Save(key, func() (any, error) { return latest, nil })
	}
	return sketched{paths, words}
}

// search is the state of the search for one word.
type search struct {
	mu sync.Mutex
	// likely holds the files that are yet to be read, and found those that have the word.
	likely, found []string
}

type mentionKey string

// Mentioning implements code.Program. It leaves out vendored files.
func (p *Program) Mentioning(word string) iter.Seq[string] {
	return func(yield func(string) bool) {
		s := memo.Value(&p.lasting, mentionKey(strings.Clone(word)), func() *search { return &search{likely: p.MayMention(word)} })
		for i := 0; ; i++ {
			if file, ok := p.nthMention(s, word, i); !ok || !yield(file) {
				return
			}
		}
	}
}

// MayMention returns, without reading any, the files that Mentioning yields and a few more.
func (p *Program) MayMention(word string) (likely []string) {
	query := sketch.For(word)
	if len(query) == 0 && !slices.ContainsFunc([]byte(word), func(b byte) bool { return b >= 0x80 }) {
		return nil
	}
	all := p.sketched()
	for i, words := range all.words {
		if words.MayHold(query) {
			likely = append(likely, all.paths[i])
		}
	}
	return likely
}

// Mentions reports whether word is a whole token of a file.
func (p *Program) Mentions(file, word string) bool {
	content, _ := p.text(file)
	for range code.Tokens(content, word) {
		return true
	}
	return false
}

// nthMention reads no further than it must, since many callers want only the first few.
func (p *Program) nthMention(s *search, word string, n int) (string, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for ; len(s.found) <= n && len(s.likely) > 0; s.likely = s.likely[1:] {
		if p.Mentions(s.likely[0], word) {
			s.found = append(s.found, s.likely[0])
		}
	}
	if n < len(s.found) {
		return s.found[n], true
	}
	return "", false
}
