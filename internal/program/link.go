package program

import (
	"slices"

	"needlint/code"
	"needlint/internal/lang/known"
)

// linked is a symbol's own behaviour with its names resolved.
type linked struct {
	code.Behaviour
	// refers holds the project symbols that the code names and does not call.
	refers []*code.Symbol
}

// link resolves the behaviour of s, or of the top level of file when s is nil.
func (p *Program) link(file *code.File, s *code.Symbol) *linked {
	cell := &p.ofFile(file).top
	if s != nil {
		cell = &p.ofSymbol(s).linked
	}
	return cell.get(func() *linked {
		own := &file.Top
		if s != nil {
			own = p.behaviour(s)
		}
		l := &linked{Behaviour: *own}
		l.Uses, l.Raises = slices.Clone(own.Uses), nil
		resolved := make(map[string]resolution, len(own.Uses))
		for _, name := range own.Uses {
			r := p.unalias(p.resolve(file, s, name))
			resolved[name] = r
			if l.refers = append(l.refers, r.through...); r.Symbol != nil {
				l.refers = append(l.refers, r.Symbol)
			} else if r.Library != "" && r.Library != name {
				l.Uses = append(l.Uses, r.Library)
			}
		}
		l.Calls = slices.Clone(own.Calls)
		for i := range l.Calls {
			switch call, r := &l.Calls[i], resolved[l.Calls[i].Name]; {
			case r.Library != "":
				call.Origin, call.Name, call.Boundary = code.Library, r.Library, p.boundary(file, r.Library)
			case r.exact() != nil && (r.Symbol.Kind == code.Function || r.Symbol.Kind == code.Type):
				call.Origin, call.Target, call.Boundary = code.Project, r.Symbol, p.ownBoundary(call.Name, r.Symbol)
			default:
				call.Boundary = p.ownBoundary(call.Name, nil)
			}
		}
		l.dropCalled()
		for _, raise := range own.Raises {
			l.Raises = append(l.Raises, p.linkRaise(file, s, raise, 0)...)
		}
		l.Comparisons = slices.Clone(own.Comparisons)
		for i := range l.Comparisons {
			if c := &l.Comparisons[i]; c.Value.Kind == code.Named && c.Constant.Kind == code.NoValue {
				c.Constant = p.constant(file, s, c.Value.Text)
			}
		}
		return l
	})
}

// dropCalled takes out of refers the functions and types that Calls has.
func (l *linked) dropCalled() {
	called := map[*code.Symbol]bool{}
	for _, call := range l.Calls {
		called[call.Target] = true
	}
	l.refers = slices.DeleteFunc(l.refers, func(s *code.Symbol) bool { return called[s] })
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
