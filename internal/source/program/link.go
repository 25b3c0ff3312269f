package program

import (
	"slices"
	"sync"

	"needlint/code"
	"needlint/internal/source/lang/known"
)

// linked is a symbol's own behaviour with its names resolved.
type linked struct {
	*code.Behaviour
	// calls and raises replace those of Behaviour.
	calls  []code.Call
	raises []code.Raise
	// libraries holds the qualified forms of the library names in Uses.
	libraries []string
	// refers holds the project symbols that the code names and does not call.
	refers []*code.Symbol
}

// spareResolutions holds the maps that link needs for a moment.
var spareResolutions = sync.Pool{New: func() any { return map[string]resolution{} }}

// link resolves the behaviour of s, or of the top level of file when s is nil.
func (p *Program) link(file *code.File, s *code.Symbol) *linked {
	cell := &p.ofFile(file).top
	if s != nil {
		cell = &p.ofSymbol(s).linked
	}
	return cell.get(func() *linked {
		l := &linked{Behaviour: &file.Top}
		if s != nil {
			l.Behaviour = p.behaviour(s)
		}
		resolved := spareResolutions.Get().(map[string]resolution)
		for _, name := range l.Uses {
			r := p.unalias(p.resolve(file, s, name))
			resolved[name] = r
			if l.refers = append(l.refers, r.through...); r.Symbol != nil {
				l.refers = append(l.refers, r.Symbol)
			} else if r.Library != "" && r.Library != name {
				l.libraries = append(l.libraries, r.Library)
			}
		}
		l.calls = slices.Clone(l.Calls)
		for i := range l.calls {
			switch call, r := &l.calls[i], resolved[l.calls[i].Name]; {
			case r.Library != "":
				call.Origin, call.Name, call.Boundary = code.Library, r.Library, p.boundary(file, r.Library)
			case r.exact() != nil && (r.Symbol.Kind == code.Function || r.Symbol.Kind == code.Type):
				call.Origin, call.Target, call.Boundary = code.Project, r.Symbol, p.ownBoundary(call.Name, r.Symbol)
			default:
				call.Boundary = p.ownBoundary(call.Name, nil)
			}
		}
		if len(resolved) <= largestKept {
			clear(resolved)
			spareResolutions.Put(resolved)
		}
		l.dropCalled()
		l.raises = slices.Grow(l.raises, len(l.Raises))
		for _, raise := range l.Raises {
			l.raises = append(l.raises, p.linkRaise(file, s, raise, 0)...)
		}
		return l
	})
}

// dropCalled takes out of refers the functions and types that calls has.
func (l *linked) dropCalled() {
	called := map[*code.Symbol]bool{}
	for _, call := range l.calls {
		called[call.Target] = true
	}
	l.refers = slices.DeleteFunc(l.refers, func(s *code.Symbol) bool { return called[s] })
}

// Dependencies returns the project symbols that the code of s may call, or names.
func (p *Program) Dependencies(s *code.Symbol) []*code.Symbol {
	own := p.link(s.File, s)
	var all []*code.Symbol
	for _, named := range own.refers {
		all = append(all, p.Twins(named)...)
	}
	for _, call := range own.calls {
		all = append(all, p.callees(call)...)
	}
	return all
}

// behaviour returns what s does, in the light of the other files.
func (p *Program) behaviour(s *code.Symbol) *code.Behaviour {
	if reread := known.ByPath(s.File.Path).Reread; reread != nil {
		if b := reread(view{p}, s); b != nil {
			return b
		}
	}
	return &s.Behaviour
}

// IsLinkedAs reports whether the names in a symbol mean what they do in another program's symbol of the same text.
func (p *Program) IsLinkedAs(s *code.Symbol, other *Program, old *code.Symbol) bool {
	same := func(a, b *code.Symbol) bool {
		return a == b || a != nil && b != nil && a.File.Path == b.File.Path && a.Qualified() == b.Qualified() && a.Kind == b.Kind
	}
	sameRaise := func(a, b code.Raise) bool {
		return a.Name == b.Name && a.Passed == b.Passed && a.Returned == b.Returned && a.Origin == b.Origin && same(a.Target, b.Target) && slices.Equal(a.Kinds, b.Kinds)
	}
	sameCall := func(a, b code.Call) bool {
		return a.Name == b.Name && a.Origin == b.Origin && a.Boundary == b.Boundary && a.Handling == b.Handling && same(a.Target, b.Target)
	}
	now, was := p.link(s.File, s), other.link(old.File, old)
	return now.Shape == was.Shape && now.Paths() == was.Paths() && slices.Equal(now.libraries, was.libraries) && slices.EqualFunc(now.calls, was.calls, sameCall) &&
		slices.EqualFunc(p.onwards(s).raises, other.onwards(old).raises, sameRaise) && slices.EqualFunc(p.Dependencies(s), other.Dependencies(old), same) &&
		slices.EqualFunc(p.Twins(s), other.Twins(old), same) && p.IsPrivate(s) == other.IsPrivate(old)
}
