package lint

import (
	"iter"
	"maps"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/ident"
	"needlint/internal/support/parallel"
	"needlint/internal/support/sketch"
	"needlint/need"
)

// losses is the errors that functions no longer lead to. A record about any
// caller, however far up, may have relied on those.
type losses struct {
	errors map[string]bool
	// reached holds those functions and their callers, as they were at the base.
	reached map[function]bool
	// queue holds the names through which further callers may be found.
	queue []export
}

type function struct{ path, qualified string }

// addLostErrors notes what the functions of a file have lost.
func (f *focus) addLostErrors(file string) {
	symbols := f.base.file(file).Symbols
	for i, lost := range parallel.Map(symbols, f.lostRaises) {
		for _, raise := range lost {
			for _, kind := range raise.Kinds {
				if kind != strings.ToLower(kind) || raise.Target != nil && kind == raise.Target.Short() {
					f.lost.errors[kind] = true
					f.lost.reach(symbols[i])
				}
			}
		}
	}
}

func (f *focus) lostRaises(old *code.Symbol) []code.Raise {
	s := f.symbol(old.File.Path, old.Qualified())
	if old.Kind != code.Function || f.inside.isApart(s) || f.inside.keepsOwnErrors(s) {
		return nil
	}
	was, now := f.base.project.Code.Scope(old), &code.Scope{}
	// A function that is now hidden may be gone for its callers.
	if s != nil && (old.Private || !s.Private) {
		now = f.project.Code.Scope(s)
	}
	lost := missingFrom(was.Raises, now.Raises, raiseIdentity)
	return append(lost, missingFrom(f.base.project.Code.Reached(missingFrom(was.Calls, now.Calls, callIdentity)), now.Raises, raiseIdentity)...)
}

func raiseIdentity(r code.Raise) string { return strings.Join(r.Kinds, " ") }

func callIdentity(c code.Call) string { return spellTarget(c.Target, c.Name) }

// missingFrom returns the items of all whose key no item of others has.
func missingFrom[T any](all, others []T, key func(T) string) (missing []T) {
	has := map[string]bool{}
	for _, item := range others {
		has[key(item)] = true
	}
	for _, item := range all {
		if !has[key(item)] {
			missing = append(missing, item)
		}
	}
	return missing
}

func (l *losses) has(s *code.Symbol) bool { return l.reached[functionOf(s)] }

// reach notes that s led to a lost error. Code can run a method without naming it,
// as a constructor or a hook, but then names its type.
func (l *losses) reach(s *code.Symbol) {
	if l.has(s) {
		return
	}
	l.reached[functionOf(s)] = true
	language := known.ByPath(s.File.Path)
	for name := range strings.SplitSeq(s.Name, ".") {
		if !slices.Contains(language.Constructors, name) || s.Owner() == "" {
			l.queue = append(l.queue, export{name: name, language: language})
		}
	}
	if s.Name == language.WholeModule {
		module, folder := moduleName(s.File.Path)
		l.queue[len(l.queue)-1] = export{name: s.Name, with: module, folder: folder, language: language}
	}
}

// recordsPerFile is how many records cost as much to check as one file does to
// search for callers. fewRecords are checked in less time than a search takes to start.
var recordsPerFile, fewRecords = 6, 64

// relyingOnLostErrors returns the records that name a lost error, and may have had it from a callee.
func (f *focus) relyingOnLostErrors() []*need.Need {
	errors := slices.Sorted(maps.Keys(f.lost.errors))
	return slices.Concat(parallel.Map(distinct(f.namingErrors(errors)), func(n *need.Need) []*need.Need {
		if slices.ContainsFunc(errors, func(name string) bool {
			return (sketch.Holds(n.Content, name) || sketch.Holds(n.Title, name)) && !f.raisesItself(n, name)
		}) {
			return []*need.Need{n}
		}
		return nil
	})...)
}

// raisesItself reports whether the one symbol that a record cites has an error in its own code, with no handler in the way.
func (f *focus) raisesItself(n *need.Need, name string) bool {
	_, symbols := f.checker.Cited(n)
	return len(symbols) == 1 && len(symbols[0].Catches) == 0 && slices.ContainsFunc(symbols[0].Raises, func(r code.Raise) bool { return !r.Passed && ident.Last(r.Name) == name })
}

// namingErrors returns the records about the callers of a function that lost one of
// some errors. Where the callers are many, it is quicker to return all that name one.
func (f *focus) namingErrors(errors []string) (records []*need.Need) {
	next, stop := iter.Pull(func(yield func(*need.Need) bool) {
		for _, name := range errors {
			for n := range f.input.Graph.Naming(name) {
				if !yield(n) {
					return
				}
			}
		}
	})
	defer stop()
	// outnumber gathers all the records, and stops once they cost more than so many files.
	outnumber := func(files int) bool {
		for len(records) < fewRecords+files*recordsPerFile {
			n, more := next()
			if !more {
				return false
			}
			records = append(records, n)
		}
		return true
	}
	if len(errors) == 0 || !outnumber(0) {
		return records
	}
	if near, found := f.nearCallers(outnumber); found {
		return near
	}
	return records
}

// nearCallers returns the records about each file that names a caller, since a
// call on a value of unknown type counts too. It gives up when it cannot afford
// to have read so many files.
func (f *focus) nearCallers(affords func(files int) bool) (records []*need.Need, found bool) {
	near, seen, read := map[string]bool{}, map[export]bool{}, 0
	for l := &f.lost; len(l.queue) > 0; l.queue = l.queue[1:] {
		e := l.queue[0]
		if seen[e] {
			continue
		}
		seen[e] = true
		// A changed file may have had the name, and have it no more.
		files := slices.Concat(f.mayUse(e), slices.DeleteFunc(slices.Clone(f.changed), func(file string) bool {
			return !e.language.Shares(known.ByPath(file))
		}))
		if read += len(files); !affords(read) {
			return nil, false
		}
		f.eachParsed(files, func(file string) bool { return f.isChanged(file) || f.uses(file, e) }, func(path string) {
			file := f.base.file(path)
			near[path], records = true, append(records, f.definedIn(path)...)
			for _, companion := range f.base.project.Code.CompanionPaths(file) {
				near[companion] = true
			}
			f.followCallersIn(file, e)
		})
	}
	paths := slices.Sorted(maps.Keys(near))
	for _, path := range slices.Concat(paths, foldersOf(paths)) {
		records = append(records, f.checker.Citing(path)...)
	}
	return records, true
}

func (f *focus) followCallersIn(file *code.File, e export) {
	l, language := &f.lost, known.ByPath(file.Path)
	for _, next := range f.passedOn(file, e) {
		if next.language = language; !next.isWholeModule() {
			// A caller need name neither the type nor the module.
			next.with, next.folder, next.member = "", "", false
		}
		l.queue = append(l.queue, next)
	}
	for _, s := range file.Symbols {
		if !l.has(s) && slices.ContainsFunc(f.base.project.Code.Dependencies(s), l.has) {
			l.reach(s)
		}
	}
}
