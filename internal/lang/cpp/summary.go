package cpp

import (
	"slices"
	"sort"
	"strings"
	"sync"

	"needlint/code"
	"needlint/internal/dotted"
	"needlint/internal/lang"
)

// summary is what other files need to know of a file. It comes from the outline,
// at a small part of the cost of parsing.
type summary struct {
	path     string
	includes []string
	// included returns the summaries of includes.
	included func() []*summary
	usings   []using
	// entries is sorted by the last parts of the names, and then in source order.
	entries []*entry
	// generated holds the error enums whose members a macro writes.
	generated []*entry
}

// named returns the declarations whose names end in short.
func (s *summary) named(short string) []*entry {
	first := sort.Search(len(s.entries), func(i int) bool { return s.entries[i].short >= short })
	return leading(s.entries[first:], short)
}

// byName yields each last part of a name with its declarations.
func (s *summary) byName(yield func(short string, entries []*entry) bool) {
	for rest := s.entries; len(rest) > 0; {
		same := leading(rest, rest[0].short)
		if rest = rest[len(same):]; !yield(same[0].short, same) {
			return
		}
	}
}

func leading(entries []*entry, short string) []*entry {
	count := 0
	for count < len(entries) && entries[count].short == short {
		count++
	}
	return entries[:count:count]
}

// entry is an entity without its code.
type entry struct {
	file *summary
	// short is the last part of qualified.
	qualified, short string
	kind             code.Kind
	form             form
	// declared is set when the definition is to be found elsewhere, and borrowed
	// when the declaration may be.
	declared, borrowed bool
	// exits is set for a function that never returns, and static for a macro that holds that keyword.
	exits, static bool
	bases         []string
	// prefix is how the names of a generated enum's errors start.
	prefix string
}

type summaryKey string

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
		s := &summary{path: file, usings: d.usings, entries: make([]*entry, len(d.entries))}
		for _, include := range d.includes {
			if found := findHeader(files, file, include); found != "" {
				s.includes = append(s.includes, found)
			}
		}
		s.included = sync.OnceValue(func() []*summary {
			headers := make([]*summary, len(s.includes))
			for i, header := range s.includes {
				headers[i] = summarise(files, header)
			}
			return headers
		})
		own := slices.Clone(d.entries)
		for i := range own {
			e := &own[i]
			if e.file, s.entries[i] = s, e; e.form == generatedEnum && isErrorType(e.qualified) {
				s.generated = append(s.generated, e)
			}
		}
		slices.SortStableFunc(s.entries, func(x, y *entry) int { return strings.Compare(x.short, y.short) })
		declarationsIn(files).add(s)
		return s
	}).(*summary)
}

func (e *entity) entry() entry {
	n := entry{qualified: strings.Clone(e.qualified), kind: e.Kind, form: e.form}
	n.short = dotted.Last(n.qualified)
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
		n.prefix = first + "_E"
	}
	return n
}
