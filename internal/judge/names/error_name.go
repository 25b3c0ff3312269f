package names

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/support/ident"
)

// MeansError reports whether a claim's name is an error's, by its words or by what the project makes of it.
func (cited *Cited) MeansError(r claim.Raise) bool {
	return !r.Doubtful || !cited.isPlainResult(r) && (slices.ContainsFunc(cited.errorDefinitions(r.Name()), isErrorSymbol) || cited.isLostErrorCode(r))
}

// isPlainResult reports whether what is said to be returned is backtick-symbol's to look for.
func (cited *Cited) isPlainResult(r claim.Raise) bool {
	return r.Verb == "returns" && (r.Literal != nil || !claim.IsCodeLike(r.Text) || cited.Has(r.Name())) && !cited.isLostErrorCode(r)
}

// isLostErrorCode reports whether a claim names a C constant that is negative, or that the
// project returns as an error, and the scope neither has it nor passes on a call's result.
func (cited *Cited) isLostErrorCode(r claim.Raise) bool {
	name := r.Name()
	if !isC(cited.Files[0]) || name != strings.ToUpper(name) || cited.Has(name) || cited.computesResult() && cited.hasOutsideCall() ||
		slices.ContainsFunc(cited.Scope.Raises, func(r code.Raise) bool { return r.Name == "" }) {
		return false
	}
	for _, s := range Definitions(cited.Program, cited.Files, name) {
		if s.Kind == code.Constant && s.Value.Kind == code.Number && strings.HasPrefix(s.Value.Text, "-") {
			return !slices.Contains(cited.Scope.Literals, s.Value)
		}
	}
	_, elsewhere := cited.raisedByAny(name, func(s *code.Symbol) bool { return len(s.Outcomes) > 0 })
	return elsewhere
}

func qualifierOf(name string) string {
	return ident.Last(ident.Outer(name))
}

// errorPackages holds the parts of Go's library whose errors prose names although the file does not import them.
var errorPackages = strings.Fields(`os io fs net http sql context syscall bufio exec strconv`)

// isLibraryName reports whether a name is spelt or imported as a library's.
func (cited *Cited) isLibraryName(name string) bool {
	if len(cited.Scope.Members) > 0 {
		if own, library := cited.Program.Resolve(cited.Scope.Members[0], name); own != nil || library != "" {
			return library != ""
		}
	}
	qualifier := qualifierOf(name)
	return strings.HasSuffix(cited.Files[0].Path, ".go") && slices.Contains(errorPackages, qualifier) && cited.Files[0].Package != qualifier
}

// errorDefinitions returns the project's symbols that an error's name may mean. os.ErrClosed is not its ErrClosed.
func (cited *Cited) errorDefinitions(name string) []*code.Symbol {
	if qualifierOf(name) != "" && cited.isLibraryName(name) {
		return nil
	}
	return Definitions(cited.Program, cited.Files, ident.Last(name))
}

// withoutNamesakes drops the raises of a constant that shares only its last name with the claimed error.
func (cited *Cited) withoutNamesakes(raises []code.Raise, name string) []code.Raise {
	qualifier := qualifierOf(name)
	if qualifier == "" || len(cited.Scope.Members) == 0 {
		return raises
	}
	claimed, _ := cited.Program.Resolve(cited.Scope.Members[0], name)
	return slices.DeleteFunc(slices.Clone(raises), func(r code.Raise) bool {
		if r.Target == nil || r.Target.Kind != code.Constant || r.Target.Short() != ident.Last(name) || slices.Contains(r.Kinds, qualifier) {
			return false
		}
		if claimed != nil {
			return claimed.Kind == code.Constant && claimed.Value.Kind != code.Named && claimed.Owner() != "" && r.Target.Owner() != "" &&
				ident.Last(claimed.Owner()) != ident.Last(r.Target.Owner())
		}
		return cited.isLibraryName(name) && !slices.Contains(cited.Scope.Uses, name)
	})
}

// isErrorSymbol reports whether s is an error type, or a member of an enum of errors.
func isErrorSymbol(s *code.Symbol) bool {
	return slices.ContainsFunc(s.Bases, isErrorBase) || s.Kind != code.Function && s.Owner() != "" && claim.IsErrorName(s.Name) ||
		s.Kind == code.Constant && ident.Last(s.Owner()) == "Error"
}

func isErrorBase(base string) bool {
	base = strings.ToLower(base)
	return strings.Contains(base, "error") || strings.Contains(base, "exception")
}
