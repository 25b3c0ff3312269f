package program

import (
	"errors"
	"io/fs"
	"iter"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang/known"
	"needlint/internal/source/outcome"
	"needlint/internal/support/trail"
)

// What a user of a watched program may have looked at.
const (
	// Content is the bytes of a file, or whether there is one at that path.
	Content trail.Kind = "content"
	// Meaning is what the names of a family of languages mean. It follows from the paths of all
	// files, from the surface of the sources that were consulted, and from the content of other such files.
	Meaning trail.Kind = "meaning"
	// Word is which sources have a word.
	Word trail.Kind = "word"
)

// Selection is the settings that say which files are the project's own.
var Selection = trail.Kind("selection").Of("")

// MeaningIn returns the mark of the Meaning in a source.
func MeaningIn(path string) trail.Mark {
	language := known.ByPath(path)
	if language == nil {
		return Content.Of(path)
	} else if language.Family != "" {
		return Meaning.Of(language.Family)
	}
	return Meaning.Of(language.Name)
}

// watched notes each file of which it hands out a part, since that leads to the whole.
// It does not embed the Program, so that no method can be left unwatched.
type watched struct {
	program *Program
	trail   *trail.Trail
}

var _ outcome.Source = watched{}

// Watched returns the program for the use of one goroutine, which leaves its marks on a trail.
func (p *Program) Watched(t *trail.Trail) code.Program { return watched{p, t} }

func (w watched) file(f *code.File) {
	if f != nil {
		w.trail.Note(w.program.ofFile(f).marks.get(func() []trail.Mark { return []trail.Mark{Content.Of(f.Path), MeaningIn(f.Path)} })...)
	}
}

func (w watched) symbol(s *code.Symbol) *code.Symbol {
	if s != nil {
		w.file(s.File)
	}
	return s
}

func (w watched) symbols(all []*code.Symbol) []*code.Symbol {
	for i, s := range all {
		if i == 0 || s.File != all[i-1].File {
			w.file(s.File)
		}
	}
	return all
}

func (w watched) raises(all []code.Raise) []code.Raise {
	for _, r := range all {
		w.symbol(r.Target)
	}
	return all
}

type watchedKey struct {
	scope  *code.Scope
	beyond bool
}

func (w watched) scope(s *code.Scope) *code.Scope {
	return trail.Memo(w.trail, &w.program.memo, watchedKey{s, false}, func() *code.Scope {
		w.symbols(s.Members)
		w.raises(s.Raises)
		for _, c := range s.Calls {
			w.symbol(c.Target)
		}
		return s
	})
}

func (w watched) File(path string) (*code.File, error) {
	f, err := w.program.File(path)
	if w.trail.Note(Content.Of(path), MeaningIn(path)); err != nil && !errors.Is(err, fs.ErrNotExist) && !w.program.IsFolder(path) {
		w.trail.Note(trail.Anything)
	}
	w.program.see(path, false)
	return f, err
}

func (w watched) IsFolder(path string) bool { return w.program.IsFolder(path) }

func (w watched) IsGone(path string) bool {
	if MayComeAndGo(path) {
		w.trail.Note(Content.Of(path))
		w.program.see(path, false)
	}
	return w.program.IsGone(path)
}

func (w watched) Included(path string) bool {
	w.trail.Note(Content.Of(path), Selection)
	w.program.see(path, false)
	return w.program.Included(path)
}

func (w watched) Similar(path string) []string {
	w.trail.Note(trail.Anything)
	return w.program.Similar(path)
}

func (w watched) Mentioning(word string) iter.Seq[string] {
	w.trail.NoteWord(Word, word)
	w.trail.Note(Selection)
	return func(yield func(string) bool) {
		for path := range w.program.Mentioning(word) {
			if w.trail.Note(Content.Of(path)); !yield(path) {
				return
			}
		}
	}
}

func (w watched) Public(f *code.File) []*code.Symbol    { return w.program.Public(f) }
func (w watched) Defined(f *code.File) []*code.Symbol   { return w.program.Defined(f) }
func (w watched) Twins(s *code.Symbol) []*code.Symbol   { return w.symbols(w.program.Twins(s)) }
func (w watched) Owners(s *code.Symbol) []*code.Symbol  { return w.symbols(w.program.Owners(s)) }
func (w watched) Raises(f *code.File) []code.Raise      { return w.raises(w.program.Raises(f)) }
func (w watched) Scope(s ...*code.Symbol) *code.Scope   { return w.scope(w.program.Scope(s...)) }
func (w watched) FileScope(f ...*code.File) *code.Scope { return w.scope(w.program.FileScope(f...)) }

func (w watched) Companions(f *code.File) []*code.File {
	all := w.program.Companions(f)
	for _, other := range all {
		w.file(other)
	}
	return all
}

func (w watched) Resolve(s *code.Symbol, name string) (target *code.Symbol, library string) {
	target, library = w.program.Resolve(s, name)
	return w.symbol(target), library
}

func (w watched) Beyond(s *code.Scope) []code.Raise {
	return trail.Memo(w.trail, &w.program.memo, watchedKey{s, true}, func() []code.Raise {
		found := w.program.beyond(s)
		for _, f := range found.files {
			w.file(f)
		}
		return w.raises(found.raises)
	})
}

func (w watched) Implicit(s *code.Scope, name string) bool  { return w.program.Implicit(s, name) }
func (w watched) IsStandard(f *code.File, name string) bool { return w.program.IsStandard(f, name) }
func (w watched) Semantics(f *code.File) *flow.Semantics    { return w.program.Semantics(f) }
func (w watched) IsNear(file, other *code.File) bool        { return w.program.IsNear(file, other) }

func (w watched) Kinds(within *code.Symbol, name string) []string {
	return w.program.Kinds(within, name)
}

func (w watched) Definitions(s *code.Symbol) []outcome.Definition {
	w.Twins(s)
	return w.program.Definitions(s)
}

func (w watched) Constant(within *code.Symbol, name string) (s *code.Symbol, value *flow.Node, fixed bool) {
	s, value, fixed = w.program.Constant(within, name)
	return w.symbol(s), value, fixed
}

func (w watched) Callee(within *code.Symbol, call code.Span, name string) *code.Symbol {
	return w.symbol(w.program.Callee(within, call, name))
}
