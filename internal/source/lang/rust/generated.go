package rust

import (
	"strings"

	"needlint/code"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
)

// itemMacro reads a macro call among items. Where it holds items, those are
// taken as they stand; what else it defines cannot be known.
func (s *source) itemMacro(n syntax.Node, in enclosing) {
	if n.Kind() != "macro_invocation" {
		return
	}
	s.macroDepth++
	defer func() { s.macroDepth-- }()
	short := ident.Last(pathOf(n.Field("macro")))
	if in.test || short == "compile_error" || strings.Contains(short, "assert") || short == "cfg_if" && s.configured(n.Child("token_tree"), in) {
		return
	}
	if s.macroItems(n.Child("token_tree"), in) {
		return
	}
	s.generated = append(s.generated, item{Node: n, enclosing: in})
	// These two define only what they name.
	if short != "lazy_static" && short != "bitflags" {
		s.unread = append(s.unread, n.Span())
	}
}

// configured reads the items in each branch of cfg_if.
func (s *source) configured(tree syntax.Node, in enclosing) (read bool) {
	read = true
	for _, token := range inside(tree) {
		if strings.HasPrefix(token.Text(), "{") {
			read = s.macroItems(token, in) && read
		}
	}
	return read
}

func (s *source) macroItems(tree syntax.Node, in enclosing) (read bool) {
	all := inside(tree)
	if len(all) == 0 || s.macroDepth > deepestMacro {
		return false
	}
	text, start := all.source()
	root := reparse("", text, "", start)
	for n := range root.Named() {
		if n.Kind() == "expression_statement" && n.First().Kind() != "macro_invocation" {
			return false
		}
	}
	s.items(root, in)
	return root.Exists()
}

// defineNamed defines the types and constants that a macro call with a grammar
// of its own plainly names. Nothing more is known of them, so none is decided.
func (s *source) defineNamed(call item, view *overview) {
	named := func(owner string, token syntax.Node, kind code.Kind) {
		if name := ident.Join(owner, identifier(token)); token.Kind() == "identifier" && !view.product[ident.Join(call.namespace, name)] {
			s.Define(lang.Definition{Name: name, Namespace: call.namespace, Kind: kind, Private: true, NameSpan: token.Span(), Span: call.Span()})
		}
	}
	all := inside(call.Child("token_tree"))
	first := true
	for i, token := range all {
		previous := all[max(0, i-1)].Text()
		switch {
		case previous == "struct" || previous == "enum":
			named("", token, code.Type)
			owner := identifier(token)
			for _, later := range all[i:min(len(all), i+8)] {
				if strings.HasPrefix(later.Text(), "{") {
					for _, member := range inside(later) {
						if ident.Capitalised(member.Text()) && previous == "enum" || member.Text() == strings.ToUpper(member.Text()) {
							named(owner, member, code.Constant)
						}
					}
					break
				}
			}
		case previous == "ref" || previous == "static" && token.Text() != "ref":
			named("", token, code.Constant)
		case first && isErrorName(token.Text()) && !view.imported[ident.Join(call.namespace, token.Text())]:
			// A macro that is first given an error's name is there to define it.
			named("", token, code.Type)
		}
		first = first && token.Kind() != "identifier"
	}
}
