package program

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/lang"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/ident"
)

// mostSteps bounds the lookups for one name, since aliases, types and bases may
// form cycles.
const mostSteps = 64

// resolution is a name followed as far as the code shows.
type resolution struct {
	lang.Target
	// through holds the constants and fields that the name passed on its way.
	through []*code.Symbol
}

// exact returns the symbol when the whole name led to it.
func (r resolution) exact() *code.Symbol {
	if len(r.Rest) > 0 {
		return nil
	}
	return r.Symbol
}

// resolver follows one name.
type resolver struct {
	*Program
	from    *code.File
	steps   int
	through []*code.Symbol
}

func (p *Program) resolve(file *code.File, within *code.Symbol, name string) resolution {
	r := resolver{Program: p, from: file}
	target := r.lookup(file, within, name, nil)
	return resolution{target, r.through}
}

// Resolve implements code.Program.
func (p *Program) Resolve(s *code.Symbol, name string) (*code.Symbol, string) {
	r := p.resolve(s.File, s, name)
	if r.Assumed {
		return nil, ""
	}
	return r.exact(), r.Library
}

// lookup resolves name, and then the members in rest.
func (r *resolver) lookup(file *code.File, within *code.Symbol, name string, rest []string) lang.Target {
	if r.steps++; r.steps > mostSteps || name == "" || name[0] == '?' {
		return lang.Target{}
	}
	target := known.ByPath(file.Path).Lookup(view{r.Program}, file, within, append(strings.Split(name, "."), rest...))
	if target.Symbol == nil {
		return target
	}
	return r.walk(target.Symbol, target.Rest)
}

// walk follows members from a symbol: those of a type, of a value's type or of
// a function's result.
func (r *resolver) walk(s *code.Symbol, rest []string) lang.Target {
	stuck := lang.Target{Symbol: s, Rest: rest}
	if len(rest) == 0 {
		return stuck
	}
	if member := r.member(s, rest[0]); member != nil && s.Kind != code.Function {
		return r.walk(member, rest[1:])
	}
	var types []string
	for _, twin := range r.Twins(s) {
		types = append(append(types, twin.TypeName), twin.Bases...)
		for _, signature := range twin.Signatures {
			// A fluent setter gives its own type, not that of the field of its name.
			if result := signature.Result.TypeName(); twin.TypeName != "" && result != "" && result == ident.Last(twin.Owner()) {
				types = slices.Insert(types, 0, result)
			} else {
				types = append(types, result)
			}
		}
		if len(twin.Builds) == 1 {
			types = append(types, twin.Builds[0])
		}
	}
	if s.Kind != code.Type {
		r.through = append(r.through, s)
	}
	best := stuck
	for _, name := range types {
		target := r.lookup(s.File, s, name, rest)
		if target.Symbol != nil && len(target.Rest) == 0 || target.Library != "" && s.Kind != code.Type {
			return target
		}
		if target.Library != "" && best.Library == "" {
			best = target
		}
	}
	return best
}

// member finds a member that a type itself defines, in whichever file.
func (r *resolver) member(owner *code.Symbol, name string) *code.Symbol {
	qualified := owner.Qualified() + "." + name
	for _, f := range r.declaring(owner) {
		if s := f.Symbol(qualified); s != nil {
			return s
		}
	}
	for _, s := range r.extended(owner) {
		if s.Short() == name {
			return s
		}
	}
	if r.from != owner.File && r.from.Symbol(owner.Qualified()) == nil {
		return r.from.Symbol(qualified)
	}
	return nil
}

// declaring returns the files that may declare members of a type.
func (p *Program) declaring(owner *code.Symbol) (files []*code.File) {
	if known.ByPath(owner.File.Path).Twins == nil {
		return p.Companions(owner.File)
	}
	for _, twin := range p.Twins(owner) {
		files = append(files, twin.File)
	}
	return files
}

// extended returns the members that a type is given away from its definition.
func (p *Program) extended(owner *code.Symbol) []*code.Symbol {
	find := known.ByPath(owner.File.Path).Extended
	if find == nil || owner.Kind != code.Type {
		return nil
	}
	return p.ofSymbol(owner).extended.get(func() []*code.Symbol { return find(view{p}, owner) })
}

// unalias follows constants that are only another name for something.
func (p *Program) unalias(r resolution) resolution {
	for range mostSteps {
		s := r.exact()
		if s == nil || s.Value.Kind != code.Named {
			break
		}
		next := p.resolve(s.File, s, s.Value.Text)
		if next.Library == "" && next.exact() == nil {
			break
		}
		next.through = slices.Concat(r.through, []*code.Symbol{s}, next.through)
		r = next
	}
	return r
}

// constructors returns the functions that building a value of a type runs.
func (p *Program) constructors(t *code.Symbol) []*code.Symbol {
	return p.ofSymbol(t).constructors.get(func() []*code.Symbol { return p.findConstructors(t) })
}

func (p *Program) findConstructors(t *code.Symbol) (found []*code.Symbol) {
	for _, name := range append([]string{t.Short()}, known.ByPath(t.File.Path).Constructors...) {
		r := resolver{Program: p, from: t.File}
		if s := (resolution{Target: r.walk(t, []string{name})}).exact(); s != nil && s.Kind == code.Function {
			found = append(found, s)
		}
	}
	return found
}

// constant returns the literal that a name stands for, if any.
func (p *Program) constant(file *code.File, within *code.Symbol, name string) code.Value {
	s := p.unalias(p.resolve(file, within, name)).exact()
	if s == nil || s.Kind != code.Constant {
		return code.Value{}
	}
	for _, twin := range p.Twins(s) {
		if twin.Value.Kind != code.NoValue && twin.Value.Kind != code.Named {
			return twin.Value
		}
	}
	return code.Value{}
}
