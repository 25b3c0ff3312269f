package names

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/support/ident"
)

// Match returns the distinct symbols that name may mean in files.
func Match(program code.Program, files []*code.File, name string) (found []*code.Symbol) {
	for _, f := range files {
		matches := f.Match(name)
		// The name may start with the file's module or package.
		for rest := name; len(matches) == 0; {
			head, tail, dotted := strings.Cut(rest, ".")
			if !dotted || !namesModule(f, head) {
				break
			}
			rest, matches = tail, f.Match(tail)
		}
		for i := 0; len(matches) == 0 && i < len(f.Symbols); i++ {
			if slices.Contains(f.Symbols[i].Aliases, name) {
				matches = f.Symbols[i : i+1]
			}
		}
		for _, s := range matches {
			if !slices.ContainsFunc(program.Twins(s), func(twin *code.Symbol) bool { return slices.Contains(found, twin) }) {
				found = append(found, s)
			}
		}
	}
	// A type's name means the type, also when its constructor is defined in another file.
	if i := slices.IndexFunc(found, func(s *code.Symbol) bool { return s.Kind == code.Type }); i >= 0 {
		owner := found[i].Qualified()
		found = slices.DeleteFunc(found, func(s *code.Symbol) bool { return s.Kind == code.Function && s.Owner() == owner })
	}
	return found
}

func namesModule(f *code.File, name string) bool {
	return HasToken(f.Path+" "+f.Package+" crate", name)
}

// HasBody reports whether s is more than a prototype, or an abstract method with a placeholder in it.
func HasBody(s *code.Symbol) bool {
	placeholder := slices.ContainsFunc(s.Decorators, func(name string) bool { return ident.Last(name) == "abstractmethod" }) &&
		len(s.Comparisons) == 0 && !slices.ContainsFunc(s.Calls, func(c code.Call) bool { return !c.Handling })
	return s.Kind != code.Function || !s.Declared && !placeholder
}

// IsOtherActor reports whether a sentence's subject is a function or type other than the cited one.
func (cited *Cited) IsOtherActor(name string) bool {
	actor := ident.Last(name)
	if name == "" || len(cited.Symbols) == 0 ||
		slices.ContainsFunc(cited.Scope.Members, func(s *code.Symbol) bool { return slices.Contains(strings.Split(s.Name, "."), actor) }) {
		return false
	}
	return slices.ContainsFunc(cited.Files[0].Match(name), func(s *code.Symbol) bool { return s.Kind <= code.Type }) ||
		slices.ContainsFunc(cited.Scope.Calls, func(c code.Call) bool { return ident.Last(c.Name) == actor }) ||
		!cited.Has(actor) && cited.Referent(name) != nil
}

// Referent returns the symbol of the project that a name means where prose
// mentions other code, or nil. A plain word or a field is too likely a namesake
// of a parameter that was renamed, unless it is spelt out or close by.
func (cited *Cited) Referent(name string) *code.Symbol {
	distinct := name != strings.ToLower(name) || strings.Contains(name, ".")
	fits := func(s *code.Symbol) bool { return distinct || s.Kind != code.Field }
	// Most mentions are of neighbours, which saves searching the whole project.
	found := Match(cited.Program, cited.Files, ident.Last(name))
	if !slices.ContainsFunc(found, fits) && (distinct || claim.IsCodeLike(name)) {
		found = Definitions(cited.Program, cited.Files, ident.Last(name))
	}
	if i := slices.IndexFunc(found, fits); i >= 0 {
		return found[i]
	}
	return nil
}

// FindInDocs looks for a word in the comments that stand directly above the cited symbols.
func (cited *Cited) FindInDocs(word string) (code.Site, bool) {
	for _, symbol := range cited.Symbols {
		for _, s := range cited.Program.Twins(symbol) {
			for _, span := range s.Spans {
				start := docStart(s.File, span.Start)
				for at := range code.Tokens(s.File.Text[start:span.Start], word) {
					return code.Site{File: s.File, Span: code.Span{Start: start + at, End: start + at + len(word)}}, true
				}
			}
		}
	}
	return code.Site{}, false
}

// docStart returns where the comment lines directly above an offset begin.
func docStart(f *code.File, offset int) int {
	start := strings.LastIndexByte(f.Text[:offset], '\n') + 1
	for start > 0 {
		above := strings.LastIndexByte(f.Text[:start-1], '\n') + 1
		line := strings.TrimLeft(f.Text[above:start-1], " \t")
		if !f.InComment(start - 1 - len(line)) {
			break
		}
		start = above
	}
	return start
}
