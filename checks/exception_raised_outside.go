package checks

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/claim"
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
	if p.Code.Implicit(g.scope, claim.Last(name)) {
		return true
	}
	library := ""
	if len(g.scope.Members) > 0 {
		_, library = p.Code.Resolve(g.scope.Members[0], name)
	}
	if library != "" || slices.Contains(commonErrors, claim.Last(name)) || p.Code.IsStandard(g.files[0], claim.Last(name)) {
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
			return claim.Last(name) == claim.Last(c.Name) && !claim.IsErrorName(name)
		})
	})
}

// mayComeFromOutside reports whether anything but the scope's own statements could bring an error about.
func mayComeFromOutside(p *pass, g *grounding, name string) bool {
	return (hasOutsideCall(g) || p.Code.Implicit(g.scope, claim.Last(name))) && (claim.IsErrno(name) || len(definitions(p.Code, g.files, claim.Last(name))) == 0)
}

// returnsAnyOfType reports whether the scope makes no error itself, and is declared
// to give the enum that name is a member of, which it takes from a call.
func returnsAnyOfType(g *grounding, name string) bool {
	enum := claim.Last(strings.TrimSuffix(name, "."+claim.Last(name)))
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
	computed := len(g.scope.Outcomes) == 0 || slices.ContainsFunc(g.scope.Outcomes, func(o code.Site) bool {
		result := strings.TrimPrefix(o.File.Text[o.Start:o.End], "return")
		return result != strings.ToUpper(result)
	})
	system := !strings.Contains(name, "_")
	return claim.IsErrno(name) && (g.has("errno") || computed && slices.ContainsFunc(g.scope.Calls, func(c code.Call) bool {
		return !c.Handling && !slices.Contains(g.scope.Members, c.Target) && (system || c.Origin != code.Library || strings.Contains(c.Name, "."))
	}))
}
