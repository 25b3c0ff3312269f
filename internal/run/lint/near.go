package lint

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/ident"
)

// nearness tells, by their names alone, which symbols of some files cannot lead to some functions.
// Resolving the names would tell more, but needs the facts of all that the files import.
type nearness struct {
	files   map[string]bool
	symbols map[function]bool
	// names holds those under which the symbols may be reached, and users the symbols by the names in their code.
	names map[string]bool
	users map[string][]*code.Symbol
	// renamed holds the local names that imports give to each name.
	renamed map[string][]string
	// unnamed is set once one of the symbols can be run under a name that is not its own.
	unnamed bool
}

func newNearness() nearness {
	return nearness{
		files: map[string]bool{}, symbols: map[function]bool{}, names: map[string]bool{},
		users: map[string][]*code.Symbol{}, renamed: map[string][]string{},
	}
}

func functionOf(s *code.Symbol) function { return function{s.File.Path, s.Qualified()} }

func (n *nearness) covers(f *code.File) bool { return n.files[f.Path] }

func (n *nearness) rulesOut(s *code.Symbol) bool {
	return !n.unnamed && n.files[s.File.Path] && !n.symbols[functionOf(s)]
}

func (n *nearness) rulesOutAll(f *code.File) bool {
	return !n.unnamed && n.files[f.Path] && !slices.ContainsFunc(f.Symbols, func(s *code.Symbol) bool { return n.symbols[functionOf(s)] }) &&
		!slices.ContainsFunc(f.Top.Uses, n.hasName)
}

func (n *nearness) hasName(dotted string) bool {
	return slices.ContainsFunc(strings.Split(dotted, "."), func(part string) bool { return n.names[part] })
}

// cover adds some files.
func (n *nearness) cover(files []*code.File) {
	for _, f := range files {
		if n.files[f.Path] {
			continue
		}
		n.files[f.Path] = true
		for _, i := range f.Imports {
			for _, name := range []string{i.Name, ident.Last(i.Module)} {
				if n.renamed[name] = append(n.renamed[name], i.Local); n.names[name] {
					n.addName(i.Local)
				}
			}
		}
		for _, s := range f.Symbols {
			// A declaration and its definition stand for each other.
			n.addUse(s, s.Short())
			for _, names := range [][]string{s.Uses, s.Bases} {
				for _, name := range names {
					n.addUse(s, name)
				}
			}
			for _, c := range s.Calls {
				n.addUse(s, ident.Last(c.Name))
			}
		}
	}
}

func (n *nearness) addUse(s *code.Symbol, dotted string) {
	for name := range strings.SplitSeq(dotted, ".") {
		if users := n.users[name]; n.names[name] {
			n.addSymbol(s)
		} else if len(users) == 0 || users[len(users)-1] != s {
			n.users[name] = append(users, s)
		}
	}
}

func (n *nearness) addSymbol(s *code.Symbol) {
	if n.symbols[functionOf(s)] {
		return
	}
	n.symbols[functionOf(s)] = true
	language, short := known.ByPath(s.File.Path), s.Short()
	if s.Name == language.WholeModule {
		n.unnamed = true
	}
	// A constructor runs under the name of its type, or of one that extends it.
	if owner := ident.Last(s.Owner()); owner != "" && (short == owner || slices.Contains(language.Constructors, short)) {
		n.addName(owner)
		n.addName("super")
	}
	for _, name := range append([]string{short}, s.Aliases...) {
		n.addName(ident.Last(name))
	}
}

func (n *nearness) addName(name string) {
	if n.names[name] {
		return
	}
	n.names[name] = true
	for _, s := range n.users[name] {
		n.addSymbol(s)
	}
	for _, local := range n.renamed[name] {
		n.addName(local)
	}
}
