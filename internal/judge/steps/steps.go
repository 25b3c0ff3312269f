// Package steps writes the code of a scope in a form that keeps its order,
// nesting, names and operands, but not its layout, the names of its locals or
// the direction of its comparisons. Two scopes with one form do the same.
//
// A file's facts do not keep its code, so that is fetched apart. It is
// only needed when a record is accepted or the text of its scope has changed.
package steps

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"needlint/code"
	"needlint/internal/source/facts"
	"needlint/internal/support/memo"
)

// Form is the code of one scope.
type Form struct {
	// Exact is a digest of the code.
	Exact string
	// Plain is a digest of the code with values in place of the constants and
	// locals that only name them.
	Plain string
	// Names holds the scope's constants and the number of its locals. While that
	// stays the same, no value has gained or lost a name.
	Names []string
	// Members holds the names of the members that the code uses and does not call, sorted.
	Members []string

	definitions []*step
}

// Of returns the form of a scope, which must not be changed.
func Of(s *code.Scope) *Form {
	return memo.Value(made.Table(), s, func() *Form { return formOf(s) })
}

func formOf(s *code.Scope) *Form {
	in := newSetting(s)
	f := &Form{}
	var plain []*step
	locals, called := 0, map[string]bool{}
	for _, member := range s.Members {
		file := facts.CodeOf(member.File)
		for _, d := range file.Of(member) {
			exact := in.converted(member, d, file, false)
			f.definitions, locals = append(f.definitions, exact.root), locals+exact.locals
			f.Members = append(f.Members, exact.members...)
			for _, name := range exact.called {
				called[name] = true
			}
			if in.constants[member.Short()] == member {
				f.Names = append(f.Names, member.Short())
			} else {
				plain = append(plain, in.converted(member, d, file, true).root)
			}
		}
	}
	slices.Sort(f.Names)
	f.Members = slices.DeleteFunc(f.Members, func(name string) bool { return called[name] })
	slices.Sort(f.Members)
	f.Names, f.Members = append(f.Names, strconv.Itoa(locals)), slices.Compact(f.Members)
	f.Exact, f.Plain = digestAll(f.definitions), digestAll(plain)
	return f
}

// digestAll sorts the definitions, so that moving one changes nothing.
func digestAll(definitions []*step) string {
	slices.SortFunc(definitions, func(x, y *step) int { return cmp.Or(cmp.Compare(x.text, y.text), cmp.Compare(x.sum, y.sum)) })
	var all strings.Builder
	for _, d := range definitions {
		all.WriteString(d.sum)
	}
	return all.String()
}

// setting is what a scope says about the names in its code.
type setting struct {
	// own holds the names of the cited symbols and their types, which may change freely.
	own map[string]bool
	// library holds the full name of each library function, by the place of its call.
	library map[code.Site]string
	// constants holds, by short name, the constants that only name a value.
	constants map[string]*code.Symbol
	asked     asked
}

func newSetting(s *code.Scope) *setting {
	in := &setting{own: map[string]bool{}, library: map[code.Site]string{}, constants: map[string]*code.Symbol{}}
	for _, cited := range s.Symbols {
		for part := range strings.SplitSeq(cited.Qualified(), ".") {
			in.own[part] = true
		}
	}
	for _, c := range s.Calls {
		if c.Origin == code.Library {
			in.library[code.Site{File: c.File, Span: c.Span}] = c.Name
		}
	}
	seen := map[string]bool{}
	for _, member := range s.Members {
		short := member.Short()
		if delete(in.constants, short); !seen[short] && !in.own[short] && namesValue(member) {
			in.constants[short] = member
		}
		seen[short] = true
	}
	return in
}

// namesValue reports whether s is a constant that is made of literals alone.
func namesValue(s *code.Symbol) bool {
	// Each use copies the value.
	const longest = 1000
	if s.Kind != code.Constant || len(s.Spans) != 1 || s.Spans[0].End-s.Spans[0].Start > longest || len(s.Literals) == 0 || len(s.Uses)+len(s.Calls) > 0 {
		return false
	}
	head := s.File.Text[min(s.Spans[0].Start, s.NameSpan.Start):s.NameSpan.Start]
	return s.Short() == strings.ToUpper(s.Short()) || strings.Contains(head, "const") || strings.Contains(head, "final") ||
		s.File.Language == "go" && !strings.HasPrefix(head, "var")
}
