// Package program links the source files of a snapshot: it parses them on
// demand, resolves names across them and folds symbols into scopes.
package program

import (
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"needlint/code"
	"needlint/internal/repo/cache"
	"needlint/internal/repo/snapshot"
	"needlint/internal/source/facts"
	"needlint/internal/source/lang"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/memo"
	"needlint/internal/support/parallel"
)

// Options is what a project's settings change about its code.
type Options struct {
	// Included decides which sources records are meant to cover. When nil, IsOwn does.
	Included func(path string) bool
	// KeepHelpersOut leaves private helpers out of their callers' scopes.
	KeepHelpersOut bool
	// Boundaries holds further patterns per kind of boundary, for every language.
	Boundaries map[string][]string
	// Mark fills in the markers of a file that has just been read.
	Mark func(*code.File)
	// Shared holds files that are read already. Programs that differ in Mark must not share one.
	Shared *Parsed
	// Words holds the words of sources that are read already.
	Words *Words
	// Digests holds the digests of sources that are skimmed already.
	Digests *Digests
	// Cache keeps the facts and digests of sources for later runs. It may be nil.
	Cache *cache.Cache
}

// Parsed holds files by path and content, so that the two sides of a diff read
// an unchanged file once. The zero value is empty.
type Parsed struct {
	files sync.Map
	count atomic.Int64
	// lowered counts the functions that were made ready to be executed, and folded the members of all scopes.
	lowered, folded atomic.Int64
	// held and heldBytes measure what files holds.
	held, heldBytes atomic.Int64
}

// Count returns how many sources were parsed.
func (p *Parsed) Count() int { return int(p.count.Load()) }

// Work returns how many functions were lowered for execution, and how many members went into scopes.
func (p *Program) Work() (lowered, folded int) {
	return int(p.options.Shared.lowered.Load()), int(p.options.Shared.folded.Load())
}

// Program implements code.Program.
type Program struct {
	snapshot snapshot.Snapshot
	options  Options
	files    sync.Map
	// derived and memo hold what follows from files, and lasting what outlives Release.
	derived, memo, lasting sync.Map
	// seen holds, by path, whether a language has consulted the file.
	seen        sync.Map
	names       func() *nameIndex
	sketched    func() sketched
	keepsSyntax atomic.Bool
	recent      recentSources
}

var _ code.Program = (*Program)(nil)

// New returns the program in s.
func New(s snapshot.Snapshot, options Options) *Program {
	if options.Shared == nil {
		options.Shared = &Parsed{}
	}
	if options.Words == nil {
		options.Words = &Words{}
	}
	if options.Digests == nil {
		options.Digests = &Digests{}
	}
	p := &Program{snapshot: s, options: options}
	p.names, p.sketched = sync.OnceValue(func() *nameIndex { return indexNames(s.Paths()) }), sync.OnceValue(p.sketchSources)
	return p
}

// Held returns how many files are in memory with their facts, and the size of their text.
func (p *Program) Held() (files, bytes int) {
	return int(p.options.Shared.held.Load()), int(p.options.Shared.heldBytes.Load())
}

// Release forgets every file and all that was derived from it. Files are then read
// anew, so no earlier file, symbol or scope may be used again. Nothing else may use
// p meanwhile, and programs that share their files must be released together.
func (p *Program) Release() {
	p.files.Clear()
	p.derived.Clear()
	p.memo.Clear()
	p.options.Shared.files.Clear()
	p.options.Shared.held.Store(0)
	p.options.Shared.heldBytes.Store(0)
}

type loaded struct {
	file *code.File
	// syntax is nil unless the file was parsed, and that was to be kept.
	syntax lang.Syntax
	err    error
}

// KeepSyntax says that functions are going to be executed. Their files' trees then stay in
// memory, which saves parsing them again.
func (p *Program) KeepSyntax() { p.keepsSyntax.Store(true) }

// File implements code.Program.
func (p *Program) File(path string) (*code.File, error) {
	read := p.file(path, false)
	return read.file, read.err
}

// LoadCode reads a source with the code that its facts do not keep, at the cost of one parse for both.
func (p *Program) LoadCode(path string) {
	if read := p.file(path, true); read.err == nil {
		facts.CodeOf(read.file)
	}
}

func (p *Program) file(path string, withCode bool) loaded {
	return memo.Value(&p.files, path, func() loaded {
		return memo.Value(&p.options.Shared.files, [2]string{path, p.snapshot.ID(path)}, func() loaded { return p.load(path, withCode) })
	})
}

// Load reads files ahead on all cores. Left to be asked for, a file's neighbours
// are read one by one by whoever needs them first, while the others wait.
func (p *Program) Load(paths []string) {
	parallel.Map(paths, func(path string) error {
		_, err := p.File(path)
		return err
	})
}

func (p *Program) load(path string, withCode bool) (l loaded) {
	read, err := p.source(path)
	if err != nil {
		if unknown := snapshot.OriginOf(p.snapshot, path).Unknown; unknown != "" {
			err = fmt.Errorf("%s: %s", path, unknown)
		}
		return loaded{err: err}
	}
	p.options.Shared.held.Add(1)
	p.options.Shared.heldBytes.Add(int64(len(read.text)))
	l.file = &code.File{Path: path, Text: read.text}
	if language := known.ByPath(path); read.facts != "" {
		l.file = recall(language, path, read.facts)
	} else if language != nil {
		p.options.Shared.count.Add(1)
		b, err := build(language, path, read.text)
		if err != nil {
			return loaded{err: fmt.Errorf("%s: %w", path, err)}
		}
		p.store(language, b)
		switch l.file, l.syntax = b.File, b.Syntax; {
		case withCode:
			facts.GiveCode(b.File, b.Definitions())
		case p.keepsSyntax.Load():
			b.Lowerer.Recycle()
		default:
			b.Recycle()
			l.syntax = nil
		}
	}
	if p.findCode(l.file); p.options.Mark != nil {
		p.options.Mark(l.file)
	}
	return l
}

// build turns a reader's failure on a tree that error recovery has mangled into
// an error about that one file, so that the rest is still checked.
func build(language *lang.Language, path, content string) (b *lang.Builder, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			b, err = nil, fmt.Errorf("needlint's %s reader failed on it: %v", language.Name, fault)
		}
	}()
	return language.Build(path, content)
}

// IsPrivate reports whether a symbol is private, by its own file or by another.
func (p *Program) IsPrivate(s *code.Symbol) bool {
	return s.Private || p.ofSymbol(s).private.get(func() bool {
		hidden := known.ByPath(s.File.Path).Hidden
		return slices.ContainsFunc(p.Twins(s), func(twin *code.Symbol) bool { return twin.Private && twin.Declared }) || hidden != nil && hidden(view{p}, s)
	})
}

// Public implements code.Program.
func (p *Program) Public(f *code.File) []*code.Symbol { return p.public(f, true) }

// Defined implements code.Program.
func (p *Program) Defined(f *code.File) []*code.Symbol { return p.public(f, false) }

func (p *Program) public(f *code.File, declared bool) (public []*code.Symbol) {
	for _, s := range f.Symbols {
		if s.Kind != code.Function && s.Kind != code.Constant || s.Declared && !declared || p.IsPrivate(s) {
			continue
		}
		if !s.Declared || slices.ContainsFunc(p.Twins(s), func(twin *code.Symbol) bool { return !twin.Declared }) {
			public = append(public, s)
		}
	}
	return public
}
