package names

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/support/ident"
)

func (cited *Cited) hasOutsideCall() bool {
	return slices.ContainsFunc(cited.Scope.Calls, func(c code.Call) bool { return !c.Handling && !slices.Contains(cited.Scope.Members, c.Target) })
}

// commonErrors holds errors that libraries raise without the caller's code ever naming them.
var commonErrors = strings.Fields(`HTTPError HTTPStatusError RequestException Timeout ValidationError IntegrityError OperationalError
	YAMLError JSONDecodeError CalledProcessError TimeoutExpired IOException SQLException TypeError RangeError SyntaxError AbortError`)

// libraryMayRaise reports whether an error that the project does not define may
// come out of the scope's calls. An unheard-of name is more often an error that
// was renamed, so it takes a call into a library module to excuse that.
func (cited *Cited) libraryMayRaise(name string, unnamed []code.Raise) bool {
	if cited.Program.Implicit(cited.Scope, ident.Last(name)) {
		return true
	}
	if cited.isLibraryName(name) || slices.Contains(commonErrors, ident.Last(name)) || cited.Program.IsStandard(cited.Files[0], ident.Last(name)) {
		return cited.hasOutsideCall()
	}
	swapped := slices.ContainsFunc(unnamed, func(r code.Raise) bool { return r.Origin == code.Project })
	return slices.ContainsFunc(cited.Scope.Calls, func(c code.Call) bool {
		logs := strings.Contains(strings.ToLower(c.Name), "log")
		return c.Origin == code.Library && !c.Handling && (c.Boundary == "network" || !swapped && !logs && strings.Contains(c.Name, "."))
	})
}

// namesItsSource reports whether the clause of a claim also names an outside function that the scope calls.
func (cited *Cited) namesItsSource(r claim.Raise) bool {
	return slices.ContainsFunc(cited.Scope.Calls, func(c code.Call) bool {
		return c.Target == nil && !c.Handling && slices.ContainsFunc(r.Beside, func(name string) bool {
			return ident.Last(name) == ident.Last(c.Name) && !claim.IsErrorName(name)
		})
	})
}

// mayComeFromOutside reports whether anything but the scope's own statements could bring an error about.
func (cited *Cited) mayComeFromOutside(name string) bool {
	return (cited.hasOutsideCall() || cited.Program.Implicit(cited.Scope, ident.Last(name))) && (claim.IsErrno(name) || len(cited.errorDefinitions(name)) == 0)
}

// returnsAnyOfType reports whether the scope makes no error itself, and is declared
// to give the enum that name is a member of, which it takes from a call.
func (cited *Cited) returnsAnyOfType(name string) bool {
	enum := ident.Last(strings.TrimSuffix(name, "."+ident.Last(name)))
	return enum != name && slices.ContainsFunc(cited.Scope.Signatures, func(s code.Signature) bool { return HasToken(s.Result.Type, enum) }) &&
		!slices.ContainsFunc(cited.Scope.Raises, func(r code.Raise) bool { return !r.Passed }) &&
		slices.ContainsFunc(cited.Scope.Outcomes, func(o code.Site) bool {
			whole := strings.TrimPrefix(o.File.Text[o.Start:o.End], "return ")
			return !strings.HasPrefix(strings.ToLower(whole), "ok") && !strings.HasSuffix(whole, "?") &&
				slices.ContainsFunc(cited.Scope.Calls, func(c code.Call) bool { return c.File == o.File && o.Contains(c.Start) })
		})
}

// relaysErrno reports whether name is an error number that the scope may have
// from a call. C hands those on through function pointers and macros, unseen.
func (cited *Cited) relaysErrno(name string) bool {
	system := !strings.Contains(name, "_")
	return claim.IsErrno(name) && (cited.Has("errno") || cited.computesResult() && slices.ContainsFunc(cited.Scope.Calls, func(c code.Call) bool {
		return !c.Handling && !slices.Contains(cited.Scope.Members, c.Target) && (system || c.Origin != code.Library || strings.Contains(c.Name, "."))
	}))
}

// computesResult reports whether the scope gives anything but constants.
func (cited *Cited) computesResult() bool {
	return len(cited.Scope.Outcomes) == 0 || slices.ContainsFunc(cited.Scope.Outcomes, func(o code.Site) bool {
		result := strings.TrimPrefix(o.File.Text[o.Start:o.End], "return")
		return result != strings.ToUpper(result)
	})
}

// mayReturnFromCall reports whether a value that only the sentence calls an error may be a call's result that the scope hands on.
func (cited *Cited) mayReturnFromCall(r claim.Raise) bool {
	returns := slices.ContainsFunc(cited.Scope.Outcomes, func(o code.Site) bool { return !cited.isInRaise(o) })
	return r.Verb == "returns" && !r.Doubtful && !claim.IsErrorName(r.Name()) && returns && cited.computesResult() && cited.hasOutsideCall()
}

// raisesParameter reports whether the cited code throws what its caller gave it.
func (cited *Cited) raisesParameter(r code.Raise) bool {
	return !r.Returned && r.Via == "" && slices.ContainsFunc(cited.Scope.Signatures, func(s code.Signature) bool {
		return slices.ContainsFunc(s.Params, func(p code.Param) bool { return HasToken(r.Text(), p.Name) })
	})
}

// isInThrowsClause reports whether a mention is in the list of errors that a method declares.
func isInThrowsClause(mention code.Site) bool {
	before := mention.File.Text[:mention.Start]
	return HasToken(before[strings.LastIndexAny(before, "){;")+1:], "throws") && strings.HasSuffix(mention.File.Path, ".java")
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
func (cited *Cited) raisedUnseen(name string) (code.Raise, bool) {
	return cited.raisedByAny(name, func(s *code.Symbol) bool {
		head, _, _ := strings.Cut(s.Name, ".")
		decorates := func(member *code.Symbol) bool {
			return slices.ContainsFunc(member.Decorators, func(decorator string) bool { return ident.Last(decorator) == head })
		}
		switch owner := s.File.Symbol(s.Owner()); {
		case slices.Contains(cited.Scope.Members, s):
			return false
		case slices.ContainsFunc(cited.Scope.Members, decorates):
			return true
		case owner == nil:
			return false
		default:
			return cited.overridesCallee(owner, s) || cited.Has(owner.Short()) && cited.runsBySyntax(owner, s)
		}
	})
}

func (cited *Cited) overridesCallee(owner, method *code.Symbol) bool {
	return len(owner.Bases) > 0 && slices.ContainsFunc(cited.Scope.Calls, func(c code.Call) bool {
		return c.Target != nil && c.Target.Owner() != "" && c.Target.Short() == method.Short() && c.Target.Owner() != method.Owner()
	})
}

func (cited *Cited) runsBySyntax(owner, method *code.Symbol) bool {
	if method.Short() == owner.Short() {
		// Only in C++ does declaring a variable build it. The member's own class stands in its name.
		_, _, named := cited.Scope.Find(owner.Short())
		return named && isC(method.File) && !slices.ContainsFunc(cited.Symbols, func(s *code.Symbol) bool { return ident.Last(s.Owner()) == owner.Short() })
	}
	for _, hook := range hooks {
		if slices.Contains(strings.Fields(hook.methods), method.Short()) {
			return slices.Contains(cited.Scope.Operators, hook.syntax) || !ident.Separates(rune(hook.syntax[0])) && cited.Has(hook.syntax)
		}
	}
	return slices.ContainsFunc(cited.Scope.Uses, func(name string) bool { return name == method.Name })
}

func isC(f *code.File) bool { return strings.HasPrefix(strings.ToLower(f.Language), "c") }
