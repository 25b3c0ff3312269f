package checks

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/support/ident"
)

func hasOutsideCall(g *grounding) bool {
	return slices.ContainsFunc(g.scope.Calls, func(c code.Call) bool { return !c.Handling && !slices.Contains(g.scope.Members, c.Target) })
}

// commonErrors holds errors that libraries raise without the caller's code ever naming them.
var commonErrors = strings.Fields(`HTTPError HTTPStatusError RequestException Timeout ValidationError IntegrityError OperationalError
	YAMLError JSONDecodeError CalledProcessError TimeoutExpired IOException SQLException TypeError RangeError SyntaxError AbortError`)

// libraryMayRaise reports whether an error that the project does not define may
// come out of the scope's calls. An unheard-of name is more often an error that
// was renamed, so it takes a call into a library module to excuse that.
func libraryMayRaise(p *pass, g *grounding, name string, unnamed []code.Raise) bool {
	if p.Code.Implicit(g.scope, ident.Last(name)) {
		return true
	}
	if isLibraryName(p, g, name) || slices.Contains(commonErrors, ident.Last(name)) || p.Code.IsStandard(g.files[0], ident.Last(name)) {
		return hasOutsideCall(g)
	}
	swapped := slices.ContainsFunc(unnamed, func(r code.Raise) bool { return r.Origin == code.Project })
	return slices.ContainsFunc(g.scope.Calls, func(c code.Call) bool {
		logs := strings.Contains(strings.ToLower(c.Name), "log")
		return c.Origin == code.Library && !c.Handling && (c.Boundary == "network" || !swapped && !logs && strings.Contains(c.Name, "."))
	})
}

// namesItsSource reports whether the clause of a claim also names an outside function that the scope calls.
func namesItsSource(g *grounding, r claim.Raise) bool {
	return slices.ContainsFunc(g.scope.Calls, func(c code.Call) bool {
		return c.Target == nil && !c.Handling && slices.ContainsFunc(r.Beside, func(name string) bool {
			return ident.Last(name) == ident.Last(c.Name) && !claim.IsErrorName(name)
		})
	})
}

// mayComeFromOutside reports whether anything but the scope's own statements could bring an error about.
func mayComeFromOutside(p *pass, g *grounding, name string) bool {
	return (hasOutsideCall(g) || p.Code.Implicit(g.scope, ident.Last(name))) && (claim.IsErrno(name) || len(errorDefinitions(p, g, name)) == 0)
}

// returnsAnyOfType reports whether the scope makes no error itself, and is declared
// to give the enum that name is a member of, which it takes from a call.
func returnsAnyOfType(g *grounding, name string) bool {
	enum := ident.Last(strings.TrimSuffix(name, "."+ident.Last(name)))
	return enum != name && slices.ContainsFunc(g.scope.Signatures, func(s code.Signature) bool { return hasToken(s.Result.Type, enum) }) &&
		!slices.ContainsFunc(g.scope.Raises, func(r code.Raise) bool { return !r.Passed }) &&
		slices.ContainsFunc(g.scope.Outcomes, func(o code.Site) bool {
			whole := strings.TrimPrefix(o.File.Text[o.Start:o.End], "return ")
			return !strings.HasPrefix(strings.ToLower(whole), "ok") && !strings.HasSuffix(whole, "?") &&
				slices.ContainsFunc(g.scope.Calls, func(c code.Call) bool { return c.File == o.File && o.Contains(c.Start) })
		})
}

// relaysErrno reports whether name is an error number that the scope may have
// from a call. C hands those on through function pointers and macros, unseen.
func relaysErrno(g *grounding, name string) bool {
	system := !strings.Contains(name, "_")
	return claim.IsErrno(name) && (g.has("errno") || computesResult(g) && slices.ContainsFunc(g.scope.Calls, func(c code.Call) bool {
		return !c.Handling && !slices.Contains(g.scope.Members, c.Target) && (system || c.Origin != code.Library || strings.Contains(c.Name, "."))
	}))
}

// computesResult reports whether the scope gives anything but constants.
func computesResult(g *grounding) bool {
	return len(g.scope.Outcomes) == 0 || slices.ContainsFunc(g.scope.Outcomes, func(o code.Site) bool {
		result := strings.TrimPrefix(o.File.Text[o.Start:o.End], "return")
		return result != strings.ToUpper(result)
	})
}

// mayReturnFromCall reports whether a value that only the sentence calls an error may be a call's result that the scope hands on.
func mayReturnFromCall(g *grounding, r claim.Raise) bool {
	returns := slices.ContainsFunc(g.scope.Outcomes, func(o code.Site) bool { return !isInRaise(g, o) })
	return r.Verb == "returns" && !r.Doubtful && !claim.IsErrorName(r.Name()) && returns && computesResult(g) && hasOutsideCall(g)
}

// raisesParameter reports whether the cited code throws what its caller gave it.
func raisesParameter(g *grounding, r code.Raise) bool {
	return !r.Returned && r.Via == "" && slices.ContainsFunc(g.scope.Signatures, func(s code.Signature) bool {
		return slices.ContainsFunc(s.Params, func(p code.Param) bool { return hasToken(r.Text(), p.Name) })
	})
}

// isInThrowsClause reports whether a mention is in the list of errors that a method declares.
func isInThrowsClause(mention code.Site) bool {
	before := mention.File.Text[:mention.Start]
	return hasToken(before[strings.LastIndexAny(before, "){;")+1:], "throws") && strings.HasSuffix(mention.File.Path, ".java")
}

// hooks holds the methods that a language runs for some syntax, each with that syntax.
var hooks = []struct{ methods, syntax string }{
	{"__enter__ __exit__ __aenter__ __aexit__", "with"}, {"__iter__ __next__ __aiter__ __anext__", "for"},
	{"__getitem__ __setitem__ __delitem__ __missing__ operator[] index index_mut", "[]"},
	{"__contains__", "in"}, {"__len__", "len"}, {"__str__", "str"}, {"__add__ operator+", "+"}, {"__sub__ operator-", "-"},
	{"__mul__ operator*", "*"}, {"__truediv__ operator/", "/"}, {"from_str", "parse"}, {"try_from", "try_into"},
}

// raisedUnseen looks for the error in project code that the scope may run without
// a plain call: a decorator, a property, a hook, a variable's constructor or an override.
func raisedUnseen(p *pass, g *grounding, name string) (code.Raise, bool) {
	return raisedByAny(p, name, func(s *code.Symbol) bool {
		head, _, _ := strings.Cut(s.Name, ".")
		decorates := func(member *code.Symbol) bool {
			return slices.ContainsFunc(member.Decorators, func(decorator string) bool { return ident.Last(decorator) == head })
		}
		switch owner := s.File.Symbol(s.Owner()); {
		case slices.Contains(g.scope.Members, s):
			return false
		case slices.ContainsFunc(g.scope.Members, decorates):
			return true
		case owner == nil:
			return false
		default:
			return overridesCallee(g, owner, s) || g.has(owner.Short()) && runsBySyntax(g, owner, s)
		}
	})
}

func overridesCallee(g *grounding, owner, method *code.Symbol) bool {
	return len(owner.Bases) > 0 && slices.ContainsFunc(g.scope.Calls, func(c code.Call) bool {
		return c.Target != nil && c.Target.Owner() != "" && c.Target.Short() == method.Short() && c.Target.Owner() != method.Owner()
	})
}

func runsBySyntax(g *grounding, owner, method *code.Symbol) bool {
	if method.Short() == owner.Short() {
		// Only in C++ does declaring a variable build it. The member's own class stands in its name.
		_, _, named := g.scope.Find(owner.Short())
		return named && isC(method.File) && !slices.ContainsFunc(g.symbols, func(s *code.Symbol) bool { return ident.Last(s.Owner()) == owner.Short() })
	}
	for _, hook := range hooks {
		if slices.Contains(strings.Fields(hook.methods), method.Short()) {
			return slices.Contains(g.scope.Operators, hook.syntax) || !isNoNameRune(rune(hook.syntax[0])) && g.has(hook.syntax)
		}
	}
	return slices.ContainsFunc(g.scope.Uses, func(name string) bool { return name == method.Name })
}

func isC(f *code.File) bool { return strings.HasPrefix(strings.ToLower(f.Language), "c") }
