package program

import (
	"sync"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/support/memo"
	"needlint/internal/support/trail"
)

// lazy is a value that is computed when it is first asked for.
type lazy[T any] struct {
	once  sync.Once
	value T
}

func (l *lazy[T]) get(build func() T) T {
	l.once.Do(func() { l.value = build() })
	return l.value
}

// ofFile is what a Program has derived from one file. It is not part of the
// file, which the two sides of a change share while its meaning may differ.
type ofFile struct {
	companions lazy[[]*code.File]
	// companionPaths is sorted.
	companionPaths lazy[[]string]
	methods        lazy[map[string][]*code.Symbol]
	top            lazy[*linked]
	scope          lazy[*code.Scope]
	mostHelpers    lazy[int]
	marks          lazy[[]trail.Mark]
	symbols        map[*code.Symbol]*ofSymbol
}

// ofSymbol is the same for a symbol.
type ofSymbol struct {
	twins, constructors, extended lazy[[]*code.Symbol]
	private, fixed                lazy[bool]
	onwards                       lazy[*onwards]
	linked                        lazy[*linked]
	scope                         lazy[*code.Scope]
	functions                     lazy[[]*flow.Function]
	value                         lazy[*flow.Node]
}

func (p *Program) ofFile(f *code.File) *ofFile {
	known, ok := p.derived.Load(f)
	if !ok {
		fresh, slab := &ofFile{symbols: make(map[*code.Symbol]*ofSymbol, len(f.Symbols))}, make([]ofSymbol, len(f.Symbols))
		for i, s := range f.Symbols {
			fresh.symbols[s] = &slab[i]
		}
		known, _ = p.derived.LoadOrStore(f, fresh)
	}
	return known.(*ofFile)
}

func (p *Program) ofSymbol(s *code.Symbol) *ofSymbol {
	if listed := p.ofFile(s.File).symbols[s]; listed != nil {
		return listed
	}
	// A language may make up a symbol that its file does not list.
	return memo.Value(&p.memo, s, func() *ofSymbol { return &ofSymbol{} })
}
