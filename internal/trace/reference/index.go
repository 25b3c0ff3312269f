package reference

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"needlint/internal/repo/cache"
	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/internal/source/comments"
	"needlint/internal/support/parallel"
	"needlint/internal/support/progress"
)

// Index finds the files of a snapshot that mention an id. The files are scanned
// when it is first asked, and a cache keeps that per content. It is safe for concurrent use.
type Index struct {
	Syntax
	// Owns reports whether a file speaks of this project's records.
	Owns func(file string) bool

	// Source, if it is set, gives the text of a source more quickly than the snapshot does.
	Source func(file string) string

	files  snapshot.Snapshot
	memory *Memory
	built  func() *built
	// settings spells the Syntax.
	settings string
}

// mostKept bounds the files whose mentions wait for the rules, as each holds on to its text.
const mostKept = 2000

// Memory keeps what was scanned for the other side of a change and, in a cache,
// for later runs. The zero value is empty, and has no cache.
type Memory struct {
	Cache *cache.Cache

	mu     sync.Mutex
	key    string
	latest stored

	// scanned holds the latest mentions in the first files that were asked for, and kept counts those.
	scanned sync.Map
	kept    atomic.Int64
}

// scanning is the mentions in one version of a file, under some settings.
type scanning struct {
	id, settings string
	found        []Mention
}

// stored holds, for each file in order, its path, the id of its content and its
// words, one a line. Table finds files by each of those words and by its family.
type stored struct {
	Paths, IDs, Words cache.List
	Table             cache.Table
}

// built is a stored index, with the files that differ from it.
type built struct {
	stored
	// current says, per stored file, that the snapshot has it so.
	current []bool
	fresh   map[string]string
}

// NewIndex returns the index of files. It reads none yet.
func NewIndex(files snapshot.Snapshot, syntax Syntax, owns func(file string) bool, memory *Memory) *Index {
	x := &Index{Syntax: syntax, Owns: owns, files: files, memory: memory}
	x.settings = fmt.Sprintf("%q", []any{x.Markers, x.Cues, x.Patterns})
	x.built = sync.OnceValue(x.build)
	return x
}

// largestText is the size from which a file in no known language is taken for data.
const largestText = 1 << 20

// Text returns a file's text, or "" when it is of no kind that holds references.
func (x *Index) Text(file string) string {
	if !Reads(file) {
		return ""
	}
	if comments.StyleOf(file) != "" && x.Source != nil {
		return x.Source(file)
	} else if comments.StyleOf(file) != "" {
		content, _ := text.Read(x.files, file)
		return content
	}
	data, _ := snapshot.ReadAtMost(x.files, file, largestText)
	content, _, _ := text.Decode(data)
	return content
}

// Sure is among the words of a file that has a mention which is surely meant as an id.
const Sure = "!"

// Mentions is Scan for the text that a file has in the snapshot.
func (x *Index) Mentions(file string, text func() string) []Mention {
	m, id := x.memory, x.files.ID(file)
	last, known := m.scanned.Load(file)
	if known && id != "" && last.(scanning).id == id && last.(scanning).settings == x.settings {
		return last.(scanning).found
	}
	found := x.Scan(file, text())
	if known || m.kept.Add(1) <= mostKept {
		m.scanned.Store(file, scanning{id, x.settings, found})
	}
	return found
}

// Words returns, sorted, what the mentions in a file may stand for. It needs no index.
func (x *Index) Words(file string) (words []string) {
	for _, m := range x.Mentions(file, func() string { return x.Text(file) }) {
		if words = append(words, Readings(m.Word)...); m.Context >= Certain {
			words = append(words, Sure)
		}
	}
	slices.Sort(words)
	return slices.Compact(words)
}

// A few files are scanned anew in less time than it takes to save them all.
const rescannedShare, leastRescanned, mostRescanned = 50, 2, 200

func (x *Index) build() *built {
	m := x.memory
	m.mu.Lock()
	defer m.mu.Unlock()
	settings := x.settings
	key, first := m.Cache.Key("references", settings), m.key != settings
	if first {
		m.key, m.latest = settings, stored{}
		m.Cache.Load(key, &m.latest)
	}
	b := &built{stored: m.latest, current: make([]bool, m.latest.Paths.Len()), fresh: map[string]string{}}
	var paths, missing []string
	old := 0
	for _, file := range x.files.Paths() {
		for old < len(b.current) && b.Paths.At(old) < file {
			old++
		}
		if old < len(b.current) && b.Paths.At(old) == file && b.IDs.At(old) == x.files.ID(file) {
			b.current[old], paths = true, append(paths, file)
		} else if Reads(file) && x.Owns(file) {
			missing, paths = append(missing, file), append(paths, file)
		}
	}
	progress.Step("searching for references", 0, 0)
	for i, words := range parallel.Map(missing, func(file string) string { return strings.Join(x.Words(file), "\n") }) {
		b.fresh[missing[i]] = words
	}
	if !first || len(missing) <= min(mostRescanned, max(leastRescanned, len(paths)/rescannedShare)) {
		return b
	}
	latest := b.merged(x.files, paths)
	m.latest = latest
	m.Cache.Save(key, func() (any, error) { return latest, nil })
	return &built{stored: latest, current: slices.Repeat([]bool{true}, len(paths))}
}

// familySign starts the key of a family. No word has it.
const familySign = "\n"

func (b *built) merged(files snapshot.Snapshot, paths []string) stored {
	ids, words := make([]string, len(paths)), make([]string, len(paths))
	var table cache.TableBuilder
	old := 0
	for i, file := range paths {
		var isFresh bool
		if words[i], isFresh = b.fresh[file]; !isFresh {
			for b.Paths.At(old) != file {
				old++
			}
			words[i] = b.Words.At(old)
		}
		ids[i] = files.ID(file)
		for word := range strings.SplitSeq(words[i], "\n") {
			if word != "" {
				table.Add(word, i)
				table.Add(familySign+Family(word), i)
			}
		}
	}
	return stored{cache.NewList(paths), cache.NewList(ids), cache.NewList(words), table.Table()}
}

// Naming returns, sorted, the files that mention an id.
func (x *Index) Naming(id string) []string {
	b := x.built()
	return x.having(b.Table.Find(id), id, func(word string) bool { return word == id })
}

// InFamily returns, sorted, the files with a word of a family for which wanted holds.
func (x *Index) InFamily(family string, wanted func(word string) bool) []string {
	b := x.built()
	return x.having(b.Table.Find(familySign+family), family, func(word string) bool { return Family(word) == family && wanted(word) })
}

// Having returns, sorted, the files with a word for which wanted holds.
func (x *Index) Having(wanted func(word string) bool) []string {
	all := make([]int, len(x.built().current))
	for i := range all {
		all[i] = i
	}
	return x.having(all, "", wanted)
}

// having looks into the stored files with those numbers, and into the fresh ones. Each wanted word has part in it.
func (x *Index) having(numbers []int, part string, wanted func(word string) bool) (files []string) {
	b := x.built()
	try := func(file, words string) {
		if !strings.Contains(words, part) {
			return
		}
		for word := range strings.SplitSeq(words, "\n") {
			if word != "" && wanted(word) {
				if x.Owns(file) {
					files = append(files, file)
				}
				return
			}
		}
	}
	for _, i := range numbers {
		if b.current[i] {
			try(b.Paths.At(i), b.Words.At(i))
		}
	}
	for file, words := range b.fresh {
		try(file, words)
	}
	slices.Sort(files)
	return files
}
