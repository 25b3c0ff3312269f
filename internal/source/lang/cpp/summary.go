package cpp

import (
	"slices"
	"sort"
	"strings"
	"sync"

	"needlint/internal/source/lang"
	"needlint/internal/support/ident"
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

// entry is a declaration in its file.
type entry struct {
	declaration
	file *summary
	// short is the last part of the name.
	short string
}

type summaryKey string

func summarise(files lang.Files, file string) *summary {
	return files.Memo(summaryKey(file), func() any {
		d := digestOf(files, file)
		s := &summary{path: file, usings: d.Usings, entries: make([]*entry, len(d.Declarations))}
		for _, include := range d.Includes {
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
		own := make([]entry, len(d.Declarations))
		for i, declared := range d.Declarations {
			own[i] = entry{declared, s, ident.Last(declared.Qualified)}
			if s.entries[i] = &own[i]; declared.Form == generatedEnum && isErrorType(declared.Qualified) {
				s.generated = append(s.generated, &own[i])
			}
		}
		slices.SortStableFunc(s.entries, func(x, y *entry) int { return strings.Compare(x.short, y.short) })
		declarationsIn(files).add(s)
		return s
	}).(*summary)
}
