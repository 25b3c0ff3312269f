package checks

import (
	"fmt"
	"slices"

	"needlint/catalog"
	"needlint/code"
	"needlint/internal/judge/names"
	"needlint/internal/support/ident"
	"needlint/internal/support/suggest"
	cited "needlint/internal/trace/citation"
	"needlint/need"
)

var _ = register(Rule{
	ID:       "source-symbol-resolves",
	Severity: Error,
	Summary:  "a record cites a symbol that its file lacks, or an ambiguous one",
	Reason: `:source_symbol: is "func", "Class" or "Class.method". "::" equals ".", and a unique suffix is
enough. Overloads, accessors and conditional definitions of one name are one symbol.
A name that stands in a file which does not fully parse is never reported missing.`,
	Failing: example("put", "Stores ''item''.", "def put_item(item): ...\n"),
	Passing: example("put_item", "Stores ''item''.", "def put_item(item): ...\n"),
	citing: func(p *pass, n *need.Need) {
		g := p.grounding(n)
		if field := n.Field(sourceSymbol); g.level == catalog.NotGrounded && field != nil && field.Text != "" && n.Field(sourceDoc) == nil &&
			!slices.Contains(p.Catalog.Types[n.Type].RequiredFields, sourceDoc) {
			p.report(Finding{
				Message: fmt.Sprintf("%s cites the symbol `%s`, but no file", n.ID, field.Text), Help: "add `:source_doc:` with the file that defines it",
				Location: recordValueAt(n, sourceSymbol), Need: n.ID, Symbol: field.Text, Claim: "no file",
			})
		}
		if checkSignature(p, n); len(g.unread) > 0 || len(g.files) == 0 {
			return
		}
		for _, u := range g.unmatched {
			reportUnmatched(p, g, u)
		}
	},
})

// checkSignature warns of a declared function that no source has. It may belong to a library.
func checkSignature(p *pass, n *need.Need) {
	option, name := cited.Signature(n)
	if name == "" {
		return
	}
	if _, used := declared(p.Code, name); !used {
		p.report(Finding{
			Severity: Warning, Message: fmt.Sprintf("%s gives the signature of `%s`, but no source has that name", n.ID, name),
			Help: "give the signature that the code has, or remove the record", Location: recordValueAt(n, option), Need: n.ID, Symbol: name, Claim: "signature",
		})
	}
}

// declared returns the function that a signature can only mean, or nil, and whether any code has its name.
func declared(program code.Program, name string) (function *code.Symbol, used bool) {
	const mostFiles = 50
	var files []*code.File
	for path := range program.Mentioning(ident.Last(name)) {
		if len(files) == mostFiles {
			return nil, true
		}
		f, err := program.File(path)
		if err != nil {
			return nil, true
		}
		for at := range code.Tokens(f.Text, ident.Last(name)) {
			used = used || !f.InComment(at)
		}
		if program.Included(path) {
			files = append(files, f)
		}
	}
	if found := names.Match(program, files, name); len(found) == 1 {
		function = found[0]
	}
	return function, used
}

func reportUnmatched(p *pass, g *grounding, u unmatchedSymbol) {
	file := g.files[0]
	f := Finding{Location: u.Location, Need: g.need.ID, Symbol: u.name, Source: file.Path}
	switch {
	case len(u.candidates) > 1:
		var labels []string
		for _, s := range u.candidates {
			labels = append(labels, s.Label())
			f.Related = append(f.Related, evidence(s.Site(), "`"+s.Label()+"` is defined here"))
		}
		f.Message = fmt.Sprintf("%s cites `%s`, which may mean %d symbols", g.need.ID, u.written, len(labels))
		f.Help, f.Claim = "write "+recordChoices(labels), "ambiguous"
	case names.MayHide(g.files, u.name):
		reason := names.UnparsedReason(p.Code.FileScope(g.files...))
		f.Message = fmt.Sprintf("%s cites `%s`, which stands in %s but was not resolved, since %s", g.need.ID, u.written, file.Path, reason)
		f.Help, f.Symbol, f.Claim = "check the record by reading the code", "", reason
		p.unverifiable(f)
		return
	default:
		f.Message = fmt.Sprintf("%s cites `%s`, but %s has no such symbol", g.need.ID, u.written, file.Path)
		f.Help = "cite a symbol that the file defines, or remove the record"
		if s := p.checker.successor(g, u.name); s != nil && slices.Contains(g.files, s.File) {
			f.Help = fmt.Sprintf("did you mean `%s`? After a rename, `needlint fix` rewrites the record", s.Label())
			f.Related = []Related{evidence(s.Site(), "the nearest symbol is `"+s.Label()+"`")}
		} else if s != nil {
			f.Help = fmt.Sprintf("`%s` is in `%s`: cite that file, or run `needlint fix`", s.Label(), s.File.Path)
			f.Related = []Related{evidence(s.Site(), "`"+s.Label()+"` is defined here")}
		}
	}
	p.report(f)
}

// successor guesses what a missing symbol has become.
func (c *Checker) successor(g *grounding, name string) *code.Symbol {
	if renamed := c.renamedTo(g, name); renamed != nil {
		return renamed
	}
	if moved := names.Definitions(c.in.Code, nil, name); len(moved) == 1 {
		return moved[0]
	}
	return nearestSymbol(g.files, name)
}

// renamedTo returns the one new symbol with the body that name had before the change.
func (c *Checker) renamedTo(g *grounding, name string) *code.Symbol {
	if c.in.Before == nil {
		return nil
	}
	var same []*code.Symbol
	for _, f := range g.files {
		old, err := c.in.Before.Code.File(f.Path)
		if err != nil || len(old.Match(name)) != 1 {
			continue
		}
		was := old.Match(name)[0]
		for _, s := range f.Symbols {
			if s.Kind == was.Kind && s.Shape == was.Shape && old.Symbol(s.Qualified()) == nil {
				same = append(same, s)
			}
		}
	}
	if len(same) != 1 {
		return nil
	}
	return same[0]
}

// nearestSymbol returns the symbol whose name is most like name: the same member
// of another type, a slip of the hand, or the name with a word added or dropped.
func nearestSymbol(files []*code.File, name string) *code.Symbol {
	short := ident.Last(name)
	var shorts []string
	var all []*code.Symbol
	for _, f := range files {
		for _, s := range f.Symbols {
			all, shorts = append(all, s), append(shorts, s.Short())
		}
	}
	for _, want := range []string{short, suggest.Nearest(short, shorts), suggest.Extending(short, shorts)} {
		if i := slices.Index(shorts, want); i >= 0 {
			return all[i]
		}
	}
	return nil
}
