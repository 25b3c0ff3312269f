package rust

import (
	"slices"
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
	switch {
	case short == "lazy_static" || short == "bitflags":
		// These two define only what they name.
	case s.adornedItems(n.Child("token_tree"), in):
		// The items are read. What the macro makes of its own words is unknown.
		s.unread = append(s.unread, n.Field("macro").Span())
		return
	default:
		s.unread = append(s.unread, n.Span())
	}
	s.generated = append(s.generated, item{Node: n, enclosing: in})
}

// adornedItems reads items that a macro writes with a little of its own: words after the name
// or the body of an enum, as in `enum Gear(u8) { .. } default = Low;`, or no semicolon at the end.
func (s *source) adornedItems(tree syntax.Node, in enclosing) (read bool) {
	all := inside(tree)
	if len(all) == 0 || s.macroDepth > deepestMacro {
		return false
	}
	written, start := all.source()
	text, name, lastEnum := []byte(written), -1, 0
	for i, token := range all {
		switch {
		case token.Text() == "enum":
			name = i + 1
		case name >= 0 && i > name && strings.HasPrefix(token.Text(), "{"):
			if from, to := all[name].Span().End-start, token.Span().Start-start; all[name+1].Kind() != "<" {
				copy(text[from:to], strings.Repeat(" ", to-from))
			}
			name, lastEnum = -1, token.Span().End-start
		}
	}
	if lastEnum == 0 {
		isValue := func(n syntax.Node) bool { return n.Text() == "static" || n.Text() == "const" }
		return slices.ContainsFunc(all, isValue) && s.plainItems(withSemicolon(written, start), in)
	}
	return s.plainItems(reparse("", string(text), "", start), in) || s.plainItems(reparse("", string(text[:lastEnum]), "", start), in)
}

// withSemicolon parses an item that lacks its last mark. It returns nothing for other text.
func withSemicolon(text string, start int) syntax.Node {
	tree, err := grammar.Parse(text)
	if err != nil {
		return syntax.Node{}
	}
	tree = mended(tree.Mend(func(*syntax.Tree) []syntax.Edit { return []syntax.Edit{syntax.Insert(len(text), ";")} }))
	if len(tree.Unparsed) > 0 {
		return syntax.Node{}
	}
	return tree.At(start).Root()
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
	return s.plainItems(reparse("", text, "", start), in)
}

// plainItems collects what root holds, if that is nothing but items.
func (s *source) plainItems(root syntax.Node, in enclosing) (read bool) {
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
