package scope

import (
	"slices"
	"strings"

	"github.com/smacker/go-tree-sitter/cpp"
	"github.com/smacker/go-tree-sitter/golang"
	"github.com/smacker/go-tree-sitter/java"
	"github.com/smacker/go-tree-sitter/python"
	"github.com/smacker/go-tree-sitter/rust"
	"github.com/smacker/go-tree-sitter/typescript/tsx"
	"github.com/smacker/go-tree-sitter/typescript/typescript"

	"needlint/code"
	"needlint/internal/source/comments"
	"needlint/internal/source/syntax"
)

// language says which nodes of a grammar are scopes.
type language struct {
	grammar *syntax.Grammar
	scopes  []string
}

var scriptScopes = []string{
	"function_declaration", "generator_function_declaration", "function_signature", "class_declaration",
	"abstract_class_declaration", "interface_declaration", "type_alias_declaration", "enum_declaration", "module",
	"internal_module", "method_definition", "method_signature", "abstract_method_signature", "lexical_declaration",
	"variable_declaration", "public_field_definition", "assignment_expression", "export_statement",
}

var languages = map[comments.Style]language{
	comments.CPP:        {syntax.NewGrammar(cpp.GetLanguage), []string{"function_definition", "class_specifier", "struct_specifier"}},
	comments.Go:         {syntax.NewGrammar(golang.GetLanguage), []string{"function_declaration", "method_declaration", "type_declaration", "type_spec"}},
	comments.Java:       {syntax.NewGrammar(java.GetLanguage), []string{"method_declaration", "constructor_declaration", "class_declaration", "interface_declaration", "enum_declaration", "record_declaration"}},
	comments.Python:     {syntax.NewGrammar(python.GetLanguage), []string{"function_definition", "class_definition"}},
	comments.Rust:       {syntax.NewGrammar(rust.GetLanguage), []string{"function_item", "struct_item", "enum_item", "impl_item", "trait_item", "mod_item"}},
	comments.TSX:        {syntax.NewGrammar(tsx.GetLanguage), scriptScopes},
	comments.TypeScript: {syntax.NewGrammar(typescript.GetLanguage), scriptScopes},
}

// outliner makes an outline of a syntax tree.
type outliner struct {
	language
	script bool
}

// parsedOutline returns nil for a file that passes the parser's limits.
func parsedOutline(style comments.Style, text string, marked []code.Span) []*node {
	l, known := languages[style]
	if !known {
		return nil
	}
	o, source := outliner{l, style.Family() == comments.TypeScript}, abridge(style, text, marked)
	if nestsTooDeep(source.Text) {
		return nil
	}
	tree, err := l.grammar.ParseAbridged(source)
	if err != nil {
		return nil
	}
	return o.kids(tree.Root(), marked)
}

// nestsTooDeep goes by brackets alone. It must be asked before parsing, since
// tree-sitter overflows its stack on very many that are never closed.
func nestsTooDeep(text string) bool {
	depth := 0
	for i := 0; i < len(text) && depth <= syntax.MaxDepth; i++ {
		switch text[i] {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth = max(0, depth-1)
		}
	}
	return depth > syntax.MaxDepth
}

// kids outlines the children of n, and descends only towards marked comments.
func (o *outliner) kids(n syntax.Node, marked []code.Span) (kids []*node) {
	for child := range n.Named() {
		kid := node{span: child.Span(), inside: o.scope(child)}
		if kid.above = o.wrapped(child, 2); kid.above.Kind == "" {
			kid.above = kid.inside
		}
		marked = marked[countBefore(marked, kid.span.Start):]
		within := marked[:countBefore(marked, kid.span.End)]
		if len(within) > 0 {
			kid.kids = o.kids(child, within)
		}
		if len(within) > 0 || kid.above.Kind != "" {
			kept := kid
			kids = append(kids, &kept)
		}
	}
	return kids
}

// wrapped returns the first scope in a node that only wraps it, such as `export`.
func (o *outliner) wrapped(n syntax.Node, depth int) Scope {
	kind := n.Kind()
	wraps := kind == "block" && depth == 2 ||
		o.script && (kind == "export_statement" || kind == "ambient_declaration" || kind == "expression_statement")
	if !wraps || depth == 0 {
		return Scope{}
	}
	for child := range n.Named() {
		if scope := o.scope(child); scope.Kind != "" {
			return scope
		}
		if scope := o.wrapped(child, depth-1); scope.Kind != "" {
			return scope
		}
	}
	return Scope{}
}

func (o *outliner) scope(n syntax.Node) Scope {
	if !slices.Contains(o.scopes, n.Kind()) || o.script && !holdsCode(n) {
		return Scope{}
	}
	return Scope{n.Kind(), n.Span()}
}

// holdsCode reports whether a declaration that may hold any value holds a function or a class.
func holdsCode(n syntax.Node) bool {
	switch n.Kind() {
	case "lexical_declaration", "variable_declaration":
		for declarator := range n.Named() {
			if isFunction(declarator.Field("value")) {
				return true
			}
		}
		return n.Parent().Kind() == "ambient_declaration"
	case "public_field_definition", "export_statement":
		return isFunction(n.Field("value"))
	case "assignment_expression":
		return isFunction(n.Field("right"))
	}
	return true
}

func isFunction(value syntax.Node) bool {
	switch kind := value.Kind(); kind {
	case "parenthesized_expression", "as_expression", "satisfies_expression", "non_null_expression":
		return isFunction(value.First())
	case "type_assertion":
		return isFunction(value.Last())
	default:
		return kind == "class" || kind == "function_expression" || strings.HasSuffix(kind, "_function")
	}
}
