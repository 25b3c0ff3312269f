package checks

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/support/ident"
)

// meansError reports whether a claim's name is an error's, by its words or by what the project makes of it.
func meansError(p *pass, g *grounding, r claim.Raise) bool {
	return !r.Doubtful || !isPlainResult(p, g, r) && (slices.ContainsFunc(errorDefinitions(p, g, r.Name()), isErrorSymbol) || isLostErrorCode(p, g, r))
}

// isPlainResult reports whether what is said to be returned is backtick-symbol's to look for.
func isPlainResult(p *pass, g *grounding, r claim.Raise) bool {
	return r.Verb == "returns" && (r.Literal != nil || !claim.IsCodeLike(r.Text) || g.has(r.Name())) && !isLostErrorCode(p, g, r)
}

// isLostErrorCode reports whether a claim names a C constant that is negative, or that the
// project returns as an error, and the scope neither has it nor passes on a call's result.
func isLostErrorCode(p *pass, g *grounding, r claim.Raise) bool {
	name := r.Name()
	if !isC(g.files[0]) || name != strings.ToUpper(name) || g.has(name) || computesResult(g) && hasOutsideCall(g) ||
		slices.ContainsFunc(g.scope.Raises, func(r code.Raise) bool { return r.Name == "" }) {
		return false
	}
	for _, s := range definitions(p.Code, g.files, name) {
		if s.Kind == code.Constant && s.Value.Kind == code.Number && strings.HasPrefix(s.Value.Text, "-") {
			return !slices.Contains(g.scope.Literals, s.Value)
		}
	}
	_, elsewhere := raisedByAny(p, name, func(s *code.Symbol) bool { return len(s.Outcomes) > 0 })
	return elsewhere
}

func qualifierOf(name string) string {
	return ident.Last(ident.Outer(name))
}

// errorPackages holds the parts of Go's library whose errors prose names although the file does not import them.
var errorPackages = strings.Fields(`os io fs net http sql context syscall bufio exec strconv`)

// isLibraryName reports whether a name is spelt or imported as a library's.
func isLibraryName(p *pass, g *grounding, name string) bool {
	if len(g.scope.Members) > 0 {
		if own, library := p.Code.Resolve(g.scope.Members[0], name); own != nil || library != "" {
			return library != ""
		}
	}
	qualifier := qualifierOf(name)
	return strings.HasSuffix(g.files[0].Path, ".go") && slices.Contains(errorPackages, qualifier) && g.files[0].Package != qualifier
}

// errorDefinitions returns the project's symbols that an error's name may mean. os.ErrClosed is not its ErrClosed.
func errorDefinitions(p *pass, g *grounding, name string) []*code.Symbol {
	if qualifierOf(name) != "" && isLibraryName(p, g, name) {
		return nil
	}
	return definitions(p.Code, g.files, ident.Last(name))
}

// withoutNamesakes drops the raises of a constant that shares only its last name with the claimed error.
func withoutNamesakes(p *pass, g *grounding, raises []code.Raise, name string) []code.Raise {
	qualifier := qualifierOf(name)
	if qualifier == "" || len(g.scope.Members) == 0 {
		return raises
	}
	claimed, _ := p.Code.Resolve(g.scope.Members[0], name)
	return slices.DeleteFunc(slices.Clone(raises), func(r code.Raise) bool {
		if r.Target == nil || r.Target.Kind != code.Constant || r.Target.Short() != ident.Last(name) || slices.Contains(r.Kinds, qualifier) {
			return false
		}
		if claimed != nil {
			return claimed.Kind == code.Constant && claimed.Value.Kind != code.Named && claimed.Owner() != "" && r.Target.Owner() != "" &&
				ident.Last(claimed.Owner()) != ident.Last(r.Target.Owner())
		}
		return isLibraryName(p, g, name) && !slices.Contains(g.scope.Uses, name)
	})
}
