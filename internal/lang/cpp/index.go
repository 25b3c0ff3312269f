package cpp

import (
	"maps"
	"path"
	"slices"
	"strings"
	"sync"

	"needlint/code"
	"needlint/internal/dotted"
	"needlint/internal/lang"
	"needlint/internal/sketch"
)

// mostHeaders bounds the headers that one file sees, nearest first.
const mostHeaders = 1000

// summary is what other files need to know of a file. It comes from the outline,
// at a small part of the cost of parsing.
type summary struct {
	path     string
	includes []string
	usings   []using
	// names holds the declarations by the last part of their names.
	names map[string][]entry
	// words is the sketch of those last parts.
	words sketch.Sketch
	// generated holds the enums whose members a macro writes.
	generated []entry
}

// entry is an entity without its code.
type entry struct {
	file      *summary
	qualified string
	kind      code.Kind
	form      form
	// declared is set when the definition is to be found elsewhere, and borrowed
	// when the declaration may be.
	declared, borrowed bool
	// exits is set for a function that never returns, and static for a macro that holds that keyword.
	exits, static bool
	bases         []string
	// prefix is how the names of a generated enum's members start.
	prefix string
}

type (
	summaryKey string
	visibleKey string
	includeKey struct{ folder, header string }
)

// digest is the part of a summary that follows from the file's own text. Its names
// are cloned, so that it does not keep that text alive.
type digest struct {
	includes []string
	usings   []using
	entries  []entry
}

func (o *outline) digest() *digest {
	d := &digest{entries: make([]entry, len(o.entities))}
	for _, include := range o.includes {
		d.includes = append(d.includes, strings.Clone(include.Module))
	}
	for _, u := range o.usings {
		d.usings = append(d.usings, using{scope: strings.Clone(u.scope), name: strings.Clone(u.name), target: strings.Clone(u.target)})
	}
	for i, e := range o.entities {
		d.entries[i] = e.entry()
	}
	return d
}

// digestOf outlines a file only if it has not been parsed.
func digestOf(files lang.Files, file string) *digest {
	if parsed := files.Loaded(file); parsed != nil {
		if d := recall(parsed).digest; d != nil {
			return d
		}
	}
	text, _ := files.Text(file)
	o := readOutline(file, text)
	defer o.recycle()
	return o.digest()
}

func summarise(files lang.Files, file string) *summary {
	return files.Memo(summaryKey(file), func() any {
		d := digestOf(files, file)
		s := &summary{path: file, usings: d.usings, names: make(map[string][]entry, len(d.entries))}
		for _, include := range d.includes {
			if found := findHeader(files, file, include); found != "" {
				s.includes = append(s.includes, found)
			}
		}
		for _, e := range d.entries {
			if e.file = s; e.form == generatedEnum {
				s.generated = append(s.generated, e)
			}
			short := dotted.Last(e.qualified)
			s.names[short] = append(s.names[short], e)
		}
		s.words = sketch.Of(slices.Collect(maps.Keys(s.names))...)
		return s
	}).(*summary)
}

func (e *entity) entry() entry {
	n := entry{qualified: strings.Clone(e.qualified()), kind: e.Kind, form: e.form}
	for _, base := range e.Bases {
		n.bases = append(n.bases, strings.Clone(base))
	}
	n.declared = e.Declared && e.form == ordinary
	n.borrowed = (!e.Declared || e.outOfLine) && (e.outOfLine || e.form == ordinary && e.Kind != code.Type && !strings.Contains(e.Name, ".") && !e.internal)
	n.exits = slices.ContainsFunc(e.Decorators, func(name string) bool {
		return strings.Contains(strings.ReplaceAll(strings.ToLower(name), "_", ""), "noreturn")
	})
	n.static = e.form == macroDefinition && e.code.find(0, "static") < len(e.code)
	if e.form == generatedEnum {
		first, _, _ := strings.Cut(e.code.text(0), "_")
		n.prefix = first + "_"
	}
	return n
}

// findHeader resolves an #include without knowing the include path: beside the
// file, or else the nearest file whose path ends so.
func findHeader(files lang.Files, from, written string) string {
	header, system := strings.CutPrefix(strings.TrimSuffix(written, ">"), "<")
	folder := path.Dir(from)
	if !slices.Contains(allEndings, path.Ext(header)) {
		return ""
	}
	if beside := path.Join(folder, header); !system && files.Has(beside) && beside != from {
		return beside
	}
	return files.Memo(includeKey{folder, written}, func() any {
		ending := path.Clean("/" + header)
		best, bestScore := "", -1
		for _, found := range files.Named(path.Base(header)) {
			root, ok := strings.CutSuffix("/"+found, ending)
			// A project's `time.h` is not <time.h>, unless it stands where headers are installed from.
			if !ok || !files.Has(found) || system && (systemHeaders()[header] || header == path.Base(header) && lang.IsVendored(root)) {
				continue
			}
			if lang.IsAside(path.Dir(found)) && !lang.IsAside(folder) && (lang.IsVendored(path.Dir(found)) || system) {
				continue
			}
			score := 2 * sharedFolders(from, found)
			if !lang.IsAside(path.Dir(found)) {
				score++
			}
			if score > bestScore {
				best, bestScore = found, score
			}
		}
		return best
	}).(string)
}

var systemHeaders = lang.Words(`assert.h ctype.h dirent.h dlfcn.h errno.h fcntl.h limits.h math.h netdb.h poll.h pthread.h signal.h
	spawn.h stdarg.h stdbool.h stddef.h stdint.h stdio.h stdlib.h string.h strings.h time.h unistd.h windows.h winsock2.h
	sys/ioctl.h sys/mman.h sys/socket.h sys/stat.h sys/time.h sys/types.h sys/wait.h arpa/inet.h netinet/in.h`)

func sharedFolders(x, y string) (count int) {
	for i := 0; i < len(x) && i < len(y) && x[i] == y[i]; i++ {
		if x[i] == '/' {
			count++
		}
	}
	return count
}

// view is the files whose declarations a file sees: itself and all it includes.
type view struct {
	files  []*summary
	usings []using

	mu sync.Mutex
	// known holds the answers of named.
	known map[string][]entry
}

func visible(files lang.Files, file string) *view {
	return files.Memo(visibleKey(file), func() any {
		v := &view{known: map[string][]entry{}}
		queue := []string{file}
		if slices.Contains(inlineEndings, path.Ext(file)) || strings.HasSuffix(stem(file), "inl") {
			// Such a file sees the header that includes it.
			queue = append(queue, namesakes(files, file, headerEndings)...)
		}
		seen := map[string]bool{file: true}
		for i := 0; i < len(queue) && i < mostHeaders; i++ {
			s := summarise(files, queue[i])
			v.files, v.usings = append(v.files, s), append(v.usings, s.usings...)
			for _, header := range s.includes {
				if !seen[header] {
					seen[header], queue = true, append(queue, header)
				}
			}
		}
		return v
	}).(*view)
}

// named returns the declarations in view whose names end in short.
// The caller must not change them.
func (v *view) named(short string) []entry {
	v.mu.Lock()
	defer v.mu.Unlock()
	entries, known := v.known[short]
	if known {
		return entries
	}
	query := sketch.For(short)
	for _, s := range v.files {
		if !s.words.MayHold(query) {
			continue
		}
		if entries == nil {
			entries = slices.Clip(s.names[short])
		} else {
			entries = append(entries, s.names[short]...)
		}
	}
	v.known[short] = entries
	return entries
}

func (v *view) has(file string) bool {
	return slices.ContainsFunc(v.files, func(s *summary) bool { return s.path == file })
}

// stem returns a file's name without its ending.
func stem(file string) string { return strings.TrimSuffix(path.Base(file), path.Ext(file)) }

// namesakes returns the nearest few files that have file's stem and one of the endings.
func namesakes(files lang.Files, file string, endings []string) (found []string) {
	const mostNamesakes = 16
	name := stem(file)
	for _, suffix := range []string{"-inl", "_inl", ".inl"} {
		name = strings.TrimSuffix(name, suffix)
	}
	for _, ending := range endings {
		found = append(found, files.Named(name+ending)...)
	}
	found = slices.DeleteFunc(found, func(other string) bool { return other == file || !files.Has(other) })
	slices.SortStableFunc(found, func(x, y string) int { return sharedFolders(file, y) - sharedFolders(file, x) })
	return found[:min(len(found), mostNamesakes)]
}
