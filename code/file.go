// Package code holds what needlint knows about source code, in terms that are
// the same for every language: symbols, paths, raises, comparisons, calls,
// imports, signatures and markers.
//
// Names are dotted whatever the language writes, so `std::fs::read` is
// "std.fs.read".
package code

import (
	"slices"
	"sort"
	"strings"
	"sync"
	"unicode/utf8"
)

// Span is a range of bytes in a File's Text.
type Span struct{ Start, End int }

// Contains reports whether the byte at offset lies in s.
func (s Span) Contains(offset int) bool { return s.Start <= offset && offset < s.End }

// Overlaps reports whether s and t share a byte.
func (s Span) Overlaps(t Span) bool { return s.Start < t.End && t.Start < s.End }

// File is one source file.
type File struct {
	// Path is relative to the repository root.
	Path string
	// Language is "" for a file that needlint has no grammar for. Such a file
	// has text and perhaps comments and markers, but no symbols.
	Language string
	// Text is the content as UTF-8 with LF line endings.
	Text string
	// Package is the package that the file declares itself part of, if any.
	Package string
	// Symbols holds the definitions in source order, one per qualified name.
	Symbols []*Symbol
	Imports []Import
	// Top is the behaviour of the code outside any symbol.
	Top Behaviour
	// Comments holds comments and docstrings, marks included, in source order.
	Comments []Span
	// Unparsed holds the regions that the grammar could not read, in source order.
	Unparsed []Span
	Markers  []Marker
	// NearMisses holds the comment lines that were meant as markers, but mark nothing.
	NearMisses []NearMiss
	// Directives holds the comment lines that speak to needlint.
	Directives []Directive

	index      sync.Once
	lineStarts []int
	ascii      bool
	naming     sync.Once
	byName     map[string]*Symbol
	// namesakes counts the symbols in namespaces per Name. It is built with byName.
	namesakes map[string]int
}

// Import binds a local name to something defined elsewhere.
type Import struct {
	// Local is the name in the file: "*" for every name of Module, "" for none.
	Local string
	// Module is the module, package or header as the language writes it.
	Module string
	// Name is the member of Module, or "" for the module itself.
	Name string
	// Exported is set when other files can reach Local through this file.
	Exported bool
	Span     Span
}

// Marker is a reference from a source comment to a record.
type Marker struct {
	ID string
	// Span is the id in the comment.
	Span Span
	// Symbol is the qualified name of the marked symbol, or "" for the whole file.
	Symbol string
	// Defines is set when the comment holds the record itself.
	Defines bool
}

// NearMiss is a misspelt marker, or one with no ids.
type NearMiss struct {
	Span Span
	// Symbol is the qualified name of the symbol that it is on, or "" for the whole file.
	Symbol        string
	Message, Help string
}

// Directive is a comment line that starts with "needlint:".
type Directive struct {
	Span Span
	// Symbol is the qualified name of the symbol that it is on, or "" for the whole file.
	Symbol string
}

// Position returns the line and the column, in characters, of a byte offset.
// Both count from 1.
func (f *File) Position(offset int) (line, column int) {
	f.index.Do(func() {
		f.lineStarts = append(make([]int, 0, strings.Count(f.Text, "\n")+1), 0)
		for line := range strings.Lines(f.Text) {
			if line[len(line)-1] == '\n' {
				f.lineStarts = append(f.lineStarts, f.lineStarts[len(f.lineStarts)-1]+len(line))
			}
		}
		f.ascii = utf8.RuneCountInString(f.Text) == len(f.Text)
	})
	offset = max(0, min(offset, len(f.Text)))
	line = sort.SearchInts(f.lineStarts, offset+1)
	if f.ascii {
		return line, offset - f.lineStarts[line-1] + 1
	}
	return line, utf8.RuneCountInString(f.Text[f.lineStarts[line-1]:offset]) + 1
}

// Symbol returns the symbol with exactly that qualified name, or nil.
func (f *File) Symbol(qualified string) *Symbol {
	f.naming.Do(func() {
		f.byName, f.namesakes = make(map[string]*Symbol, len(f.Symbols)), map[string]int{}
		for _, s := range f.Symbols {
			if f.byName[s.Qualified()] = s; s.Namespace != "" {
				f.namesakes[s.Name]++
			}
		}
	})
	return f.byName[qualified]
}

// Match returns the symbols that a record may mean by name: the one with that
// full name, or else all whose name ends in it. "::" equals ".". A type's name
// means the type, and not its constructor.
func (f *File) Match(name string) []*Symbol {
	name = strings.TrimPrefix(strings.ReplaceAll(name, "::", "."), ".")
	if s := f.Symbol(name); s != nil {
		return []*Symbol{s}
	}
	var whole, suffixed []*Symbol
	for _, s := range f.Symbols {
		if s.Name == name {
			whole = append(whole, s)
		} else if outer, found := strings.CutSuffix(s.Qualified(), name); found && strings.HasSuffix(outer, ".") {
			suffixed = append(suffixed, s)
		}
	}
	if whole != nil {
		return whole
	}
	return withoutConstructors(f.withoutInner(suffixed))
}

// withoutInner drops the functions that Rust defines within a function or a constant, where something else matches too.
func (f *File) withoutInner(matches []*Symbol) []*Symbol {
	isInner := func(s *Symbol) bool {
		outer := f.Symbol(s.Owner())
		return f.Language == "rust" && outer != nil && outer.Kind != Type
	}
	if !slices.ContainsFunc(matches, func(s *Symbol) bool { return !isInner(s) }) {
		return matches
	}
	return slices.DeleteFunc(matches, isInner)
}

// withoutConstructors drops the functions that match only because they are named after a type that does.
func withoutConstructors(matches []*Symbol) []*Symbol {
	if len(matches) < 2 {
		return matches
	}
	types := map[string]bool{}
	for _, s := range matches {
		if s.Kind == Type {
			types[s.Qualified()] = true
		}
	}
	return slices.DeleteFunc(matches, func(s *Symbol) bool { return s.Kind == Function && types[s.Owner()] })
}

// InComment reports whether the byte at offset is part of a comment or docstring.
func (f *File) InComment(offset int) bool {
	i := sort.Search(len(f.Comments), func(i int) bool { return f.Comments[i].End > offset })
	return i < len(f.Comments) && f.Comments[i].Contains(offset)
}

// Site is a piece of a file.
type Site struct {
	File *File
	Span
	// Via names the private helper through which a scope reaches the site, if any.
	Via string
}

// Position returns the line and column of the site's start.
func (s Site) Position() (line, column int) { return s.File.Position(s.Start) }

// Text returns the site's first line, shortened to what fits in a message.
func (s Site) Text() string {
	const longest = 100
	text, _, _ := strings.Cut(s.File.Text[s.Start:min(s.End, s.Start+utf8.UTFMax*(longest+1))], "\n")
	if len(text) > longest && utf8.RuneCountInString(text) > longest {
		text = string([]rune(text)[:longest]) + "…"
	}
	return strings.TrimSpace(text)
}
