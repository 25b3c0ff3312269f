package cpp

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/lang"
	"needlint/internal/support/ident"
)

// mostSteps bounds the aliases and bases followed for one name, which may form cycles.
const mostSteps = 100

func lookup(files lang.Files, file *code.File, within *code.Symbol, name []string) lang.Target {
	r := resolver{view: visible(files, file.Path)}
	from := ""
	if within != nil {
		from = ident.Outer(within.Qualified())
	}
	if name[0] == "" && len(name) > 1 {
		from, name = "", name[1:]
	}
	found := r.resolve(from, name)
	if found.file == nil {
		head, _, _ := strings.Cut(found.library, ".")
		return lang.Target{Library: found.library, Assumed: !libraryNamespaces.Has(head) && !errnoNames.Has(head)}
	}
	if defining := files.File(found.file.path); defining != nil {
		if s := defining.Symbol(found.Qualified); s != nil {
			return lang.Target{Symbol: s, Rest: found.rest}
		}
	}
	return lang.Target{}
}

// finding is a declaration and the parts of a name after it, or a library's name.
type finding struct {
	entry
	rest    []string
	library string
}

type resolver struct {
	*view
	steps int
}

// resolve looks for a name from the inside of a scope outwards.
func (r *resolver) resolve(from string, name []string) finding {
	if r.steps++; r.steps > mostSteps {
		return finding{}
	}
	if name[0] == "std" || name[0] == console {
		return finding{library: strings.Join(name, ".")}
	}
	candidates := make([][]*entry, 0, 4)
	for _, short := range name {
		candidates = append(candidates, r.named(short))
	}
	inherits := false
	for scope := from; ; scope = ident.Outer(scope) {
		if found, ok := r.inScope(scope, name, candidates); ok {
			return r.unalias(found)
		}
		found, foreign := r.inBases(scope, name)
		if found.file != nil {
			return found
		}
		inherits = inherits || foreign
		for _, u := range r.usings {
			if u.Scope == scope && u.Name == name[0] && u.Target != u.Name && u.Target != "" {
				return r.resolve(scope, append(strings.Split(u.Target, "."), name[1:]...))
			}
		}
		if scope == "" {
			return r.imported(from, name, candidates, inherits)
		}
	}
}

// inScope finds the shortest start of name that is declared in scope. The parts
// before it are namespaces.
func (r *resolver) inScope(scope string, name []string, candidates [][]*entry) (finding, bool) {
	for i, entries := range candidates {
		if len(entries) == 0 {
			continue
		}
		outer := scope
		if i > 0 {
			outer = ident.Join(scope, strings.Join(name[:i], "."))
		}
		// Inside a class, its name is the class and not the constructor.
		isConstructor := ident.Last(outer) == name[i]
		best := -1
		for j, e := range entries {
			owner := ident.Outer(e.Qualified)
			matches := owner == outer && (!isConstructor || e.Kind != code.Function) || e.Form == plainEnumerator && ident.Outer(owner) == outer
			if matches && (best < 0 || entries[best].Kind == code.Type && entries[best].Declared) {
				best = j
			}
		}
		if best >= 0 {
			return finding{entry: *entries[best], rest: name[i+1:]}, true
		}
	}
	return finding{}, false
}

// inBases looks for a name in what a class inherits, and reports whether the
// class has a base outside the project, which may have any member.
func (r *resolver) inBases(class string, name []string) (found finding, foreign bool) {
	if class == "" {
		return finding{}, false
	}
	for _, e := range r.named(ident.Last(class)) {
		if e.Qualified != class {
			continue
		}
		for _, written := range e.Bases {
			base := r.resolve(ident.Outer(class), strings.Split(written, "."))
			if base.file == nil {
				foreign = true
				continue
			}
			if found, ok := r.inScope(base.Qualified, name, [][]*entry{r.named(name[0])}); ok {
				return r.unalias(found), false
			}
			found, further := r.inBases(base.Qualified, name)
			if found.file != nil {
				return found, false
			}
			foreign = foreign || further
		}
	}
	return finding{}, foreign
}

func (r *resolver) unalias(found finding) finding {
	if found.Form != alias || len(found.Bases) == 0 || found.Bases[0] == "" || found.Bases[0] == ident.Last(found.Qualified) {
		return found
	}
	target := r.resolve(ident.Outer(found.Qualified), append(strings.Split(found.Bases[0], "."), found.rest...))
	// `typedef struct lift_s lift_t` is the project's even where the struct is hidden.
	if target.file == nil && !strings.Contains(found.Bases[0], ".") && target.library == strings.Join(append(found.Bases[:1:1], found.rest...), ".") {
		return found
	}
	return target
}

// imported looks through using directives, and takes what is left for a library's.
func (r *resolver) imported(from string, name []string, candidates [][]*entry, inherits bool) finding {
	written := strings.Join(name, ".")
	library := written
	for _, u := range r.usings {
		if u.Name != "" || u.Scope != "" && !strings.HasPrefix(from+".", u.Scope+".") {
			continue
		}
		for scope := u.Scope; ; scope = ident.Outer(scope) {
			if found, ok := r.inScope(ident.Join(scope, u.Target), name, candidates); ok {
				return r.unalias(found)
			}
			if scope == "" {
				break
			}
		}
		// The class of an out-of-line method may have come through this directive too.
		if from != "" && !strings.HasPrefix(from, u.Target) {
			if found, ok := r.inScope(ident.Join(u.Target, from), name, candidates); ok {
				return r.unalias(found)
			}
		}
		if members := libraryMembers[u.Target]; members != nil && members.Has(name[0]) {
			library = ident.Join(u.Target, written)
		}
	}
	if len(name) == 1 {
		// A macro writes these members, so NET_EBUSY is known by its prefix alone.
		if i := slices.IndexFunc(r.generated, func(e *entry) bool { return strings.HasPrefix(written, e.Prefix) }); i >= 0 && isMacroName(written) {
			return finding{entry: *r.generated[i], rest: name}
		}
		if inherits && library == written {
			return finding{}
		}
	}
	return finding{library: library}
}
