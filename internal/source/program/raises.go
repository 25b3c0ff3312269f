package program

import (
	"slices"
	"strings"
	"unicode"

	"needlint/code"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/ident"
	"needlint/internal/support/memo"
)

// linkRaise says what error a raise is. It gives several when a factory makes several.
func (p *Program) linkRaise(file *code.File, within *code.Symbol, raise code.Raise, depth int) []code.Raise {
	if raise.Name == "" {
		return []code.Raise{raise}
	}
	// Whether a returned call makes its error or passes one on shows only now.
	fromCall := raise.Returned && raise.Passed
	r := p.unalias(p.resolve(file, within, raise.Name))
	s := r.Symbol
	switch {
	case s != nil && s.Kind == code.Function && len(r.Rest) == 0:
		if made := p.made(s, raise, depth); made != nil {
			return made
		}
	case s != nil && !raise.Returned && s.Kind == code.Type && isLower(r.Rest) && !slices.ContainsFunc(p.kinds(nil, s), isErrorLike):
		// An unknown member of a type that is no error may hold any error.
	case s != nil && !raise.Returned && s.Kind == code.Constant && len(r.Rest) == 0 && isStandardError(s.File, s.TypeName):
		// The project keeps the instance, but did not define its type.
		raise.Origin, raise.Kinds = code.Library, withAncestors(file, []string{s.Short()}, s.TypeName)
		return []code.Raise{raise}
	case s != nil && (s.Kind == code.Type && (!fromCall || !isLower(r.Rest)) || s.Kind == code.Constant && len(r.Rest) == 0):
		if owner := s.File.Symbol(s.Owner()); raise.Returned || s.Kind == code.Type || owner != nil || !isLower([]string{s.Short()}) || s.TypeName != "" {
			raise.Origin, raise.Target, raise.Passed = code.Project, s, raise.Passed && !fromCall
			raise.Kinds = p.kinds(append(strings.Split(raise.Name, "."), r.Rest...), s)
			return []code.Raise{raise}
		}
	case s == nil && looksLikeError(raise, r.Library):
		if r.Library != "" {
			raise.Origin = code.Library
		}
		raise.Passed = raise.Passed && !fromCall
		raise.Kinds = withAncestors(file, strings.Split(raise.Name, "."), ident.Last(r.Library))
		return []code.Raise{raise}
	}
	raise.Name, raise.Passed = "", raise.Passed || raise.Returned
	return []code.Raise{raise}
}

func isStandardError(file *code.File, name string) bool {
	return file.Symbol(name) == nil && (name == "Error" || known.ByPath(file.Path).Ancestors[name] != "")
}

// isLower reports whether a name ends in a part that starts in lower case, as
// functions and variables do and error types do not.
func isLower(name []string) bool {
	return len(name) > 0 && name[len(name)-1] != "" && unicode.IsLower(rune(name[len(name)-1][0]))
}

// looksLikeError tells an error that is not the project's from a call or a
// variable that gives one.
func looksLikeError(raise code.Raise, library string) bool {
	// A type parameter stands for any error.
	if name := strings.TrimRight(raise.Name, "0123456789"); len(name) == 1 {
		return false
	}
	lower := strings.ToLower(raise.Name)
	if raise.Returned && raise.Passed {
		return strings.Contains(raise.Name, "Error.") || strings.HasSuffix(raise.Name, "Error")
	}
	return !isLower([]string{ident.Last(raise.Name)}) || strings.Contains(lower, "error") && library != "" || strings.HasPrefix(library, "std.")
}

// made returns the errors that a factory function makes, as raised at raise's site.
func (p *Program) made(factory *code.Symbol, raise code.Raise, depth int) (made []code.Raise) {
	const deepestFactory = 3
	if depth >= deepestFactory {
		return nil
	}
	add := func(twin *code.Symbol, candidate code.Raise, sure bool) {
		candidate.Site = raise.Site
		for _, linked := range p.linkRaise(twin.File, twin, candidate, depth+1) {
			isNew := !slices.ContainsFunc(made, func(r code.Raise) bool { return slices.Contains(r.Kinds, ident.Last(linked.Name)) })
			if linked.Name != "" && !linked.Passed && isNew && (sure || slices.ContainsFunc(linked.Kinds, isErrorLike)) {
				made = append(made, linked)
			}
		}
	}
	for _, twin := range p.Twins(factory) {
		names := slices.Clone(twin.Builds)
		givesError := false
		for _, signature := range twin.Signatures {
			names = append(names, signature.Result.TypeName())
			givesError = givesError || isErrorLike(signature.Result.TypeName())
		}
		if raise.Returned && len(twin.Raises) > 0 {
			// A function that may also succeed is no factory: its caller passes its error on.
			if !givesError && !onlyFails(twin) {
				continue
			}
			for _, own := range twin.Raises {
				add(twin, own, true)
			}
		}
		if !raise.Returned && onlyFails(twin) && !slices.ContainsFunc(twin.Raises, func(r code.Raise) bool { return !r.Returned }) {
			// What is thrown is the error that the factory returns.
			for _, own := range twin.Raises {
				add(twin, own, true)
			}
		}
		for _, name := range names {
			add(twin, code.Raise{Name: name, Returned: raise.Returned}, !raise.Returned)
		}
	}
	return made
}

// onlyFails reports whether every way out of a function is a raise.
func onlyFails(function *code.Symbol) bool {
	if len(function.Raises) == 0 {
		return false
	}
	raises := map[code.Span]bool{}
	for _, r := range function.Raises {
		raises[r.Span] = true
	}
	return len(function.Outcomes) > 0 && !slices.ContainsFunc(function.Outcomes, func(outcome code.Site) bool { return !raises[outcome.Span] })
}

// isErrorLike reports whether something is named like an error.
func isErrorLike(name string) bool {
	return slices.ContainsFunc([]string{"Err", "Exception", "Fail", "Fault"}, func(word string) bool {
		lower := strings.ToLower(name)
		return strings.Contains(name, word) || strings.Contains("_"+lower, "_"+strings.ToLower(word))
	})
}

// converted returns the errors into which a function turns those that it passes on.
func (p *Program) converted(function *code.Symbol) (raises []code.Raise) {
	converts := known.ByPath(function.File.Path).Converts
	first := slices.IndexFunc(function.Raises, func(r code.Raise) bool { return r.Passed })
	if converts == nil || first < 0 {
		return nil
	}
	for _, s := range converts(view{p}, function) {
		raises = append(raises, code.Raise{
			Site: function.Raises[first].Site, Name: s.Name, Passed: true, Returned: true,
			Origin: code.Project, Target: s, Kinds: p.kinds(nil, s),
		})
	}
	return raises
}

// kinds adds to the written names those of an error's type, enum and ancestors.
func (p *Program) kinds(names []string, s *code.Symbol) []string {
	queue := []*code.Symbol{s}
	for i := 0; i < len(queue) && i < mostSteps; i++ {
		s := queue[i]
		names = append(names, s.Short())
		parents := []string{s.TypeName}
		if s.Kind == code.Constant {
			parents = append(parents, s.Owner())
		}
		for _, twin := range p.Twins(s) {
			parents = append(parents, twin.Bases...)
		}
		for _, parent := range parents {
			if r := p.unalias(p.resolve(s.File, s, parent)); r.exact() != nil && r.Symbol.Kind == code.Type && !slices.Contains(queue, r.Symbol) {
				queue = append(queue, r.Symbol)
			} else if s.Kind == code.Type && parent != "" {
				names = withAncestors(s.File, names, ident.Last(parent))
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// withAncestors adds a library error and its ancestors to names.
func withAncestors(file *code.File, names []string, name string) []string {
	ancestors := known.ByPath(file.Path).Ancestors
	for ; name != ""; name = ancestors[name] {
		names = append(names, name)
	}
	return names
}

// Implicit implements code.Program.
func (p *Program) Implicit(s *code.Scope, name string) bool {
	for _, part := range s.Parts {
		if language := known.ByPath(part.File.Path); language != nil {
			return slices.ContainsFunc(language.Implicit[name], func(operator string) bool {
				return operator == "*" || slices.Contains(s.Operators, operator)
			})
		}
	}
	return false
}

// IsStandard implements code.Program.
func (p *Program) IsStandard(f *code.File, name string) bool {
	language := known.ByPath(f.Path)
	return language != nil && language.Ancestors[name] != ""
}

// Raises implements code.Program.
func (p *Program) Raises(f *code.File) (raises []code.Raise) {
	if f.Language == "" {
		return nil
	}
	raises = append(raises, p.link(f, nil).raises...)
	for _, s := range f.Symbols {
		if !isNested(s) && !s.Test {
			raises = append(raises, p.link(f, s).raises...)
		}
	}
	return raises
}

type beyondKey struct{ scope *code.Scope }

// reach is the files of the functions that some calls lead to, with the first raise of each error in each file.
type reach struct {
	files  []*code.File
	raises []code.Raise
}

// Beyond implements code.Program.
func (p *Program) Beyond(s *code.Scope) []code.Raise { return p.beyond(s).raises }

func (p *Program) beyond(s *code.Scope) reach {
	return memo.Value(&p.memo, beyondKey{s}, func() reach {
		// What lies past the cut is unknown, as the scope says.
		if s.Cut {
			return reach{}
		}
		found := p.reach(s.Calls, s.Members)
		// A conversion may happen, which is too little to count as the scope's own raise.
		for _, member := range s.Members {
			found.raises = append(found.raises, p.converted(member)...)
		}
		return found
	})
}

// Reached returns the raises of the functions that calls lead to, directly or
// not: the first of each error in each file.
func (p *Program) Reached(calls []code.Call) []code.Raise {
	return p.reach(calls, nil).raises
}

func (p *Program) reach(calls []code.Call, known []*code.Symbol) (found reach) {
	type identity struct {
		file   *code.File
		name   string
		target *code.Symbol
	}
	seen, listed := map[*code.Symbol]bool{}, map[identity]bool{}
	for _, s := range known {
		seen[s] = true
	}
	var queue []*code.Symbol
	push := func(callees []*code.Symbol) {
		for _, callee := range callees {
			if !seen[callee] {
				seen[callee], queue = true, append(queue, callee)
			}
		}
	}
	for _, first := range calls {
		queue = queue[:0]
		push(p.callees(first))
		for i := 0; i < len(queue); i++ {
			own := p.onwards(queue[i])
			if file := queue[i].File; (i == 0 || file != queue[i-1].File) && !slices.Contains(found.files, file) {
				found.files = append(found.files, file)
			}
			for j := range own.raises {
				if raise := &own.raises[j]; !listed[identity{raise.File, raise.Name, raise.Target}] {
					listed[identity{raise.File, raise.Name, raise.Target}], found.raises = true, append(found.raises, *raise)
					found.raises[len(found.raises)-1].Via = ident.Last(first.Name)
				}
			}
			push(own.callees)
		}
	}
	return found
}

// onwards is the errors of a function, and the functions that it may run.
type onwards struct {
	raises  []code.Raise
	callees []*code.Symbol
}

func (p *Program) onwards(s *code.Symbol) *onwards {
	return p.ofSymbol(s).onwards.get(func() *onwards {
		own := p.link(s.File, s)
		o := &onwards{raises: append(slices.Clip(own.raises), p.converted(s)...)}
		for _, call := range own.calls {
			o.callees = append(o.callees, p.callees(call)...)
		}
		return o
	})
}

// callees returns the project functions that a call may run.
func (p *Program) callees(call code.Call) (callees []*code.Symbol) {
	switch {
	case call.Target != nil && call.Target.Kind == code.Type:
		for _, constructor := range p.constructors(call.Target) {
			callees = append(callees, p.Twins(constructor)...)
		}
	case call.Target != nil && call.Target.Kind == code.Function:
		callees = p.Twins(call.Target)
	case call.Origin == code.Unknown:
		// The receiver's type is unknown, so any method of that name nearby may be meant.
		for _, f := range p.Companions(call.File) {
			callees = append(callees, p.methods(f)[ident.Last(call.Name)]...)
		}
	}
	return callees
}

// methods returns the methods of a file by their short names.
func (p *Program) methods(file *code.File) map[string][]*code.Symbol {
	return p.ofFile(file).methods.get(func() map[string][]*code.Symbol {
		methods := map[string][]*code.Symbol{}
		for _, s := range file.Symbols {
			if s.Kind == code.Function && s.Owner() != "" && !s.Test && (file.Language != "rust" || !isNested(s)) {
				methods[s.Short()] = append(methods[s.Short()], s)
			}
		}
		return methods
	})
}
