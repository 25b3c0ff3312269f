package rust

import (
	"slices"
	"strings"

	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

// deepestMacro bounds the macro calls that are parsed within each other.
const deepestMacro = 6

// reparse parses a piece of the file between a prefix and a suffix that make it
// a statement. It returns nothing for a piece that is no Rust.
func reparse(prefix, text, suffix string, start int) syntax.Node {
	tree, err := grammar.Parse(prefix + text + "\n" + suffix)
	if err != nil {
		return syntax.Node{}
	}
	if tree = mended(tree); len(tree.Unparsed) > 0 {
		return syntax.Node{}
	}
	return tree.At(start - len(prefix)).Root()
}

// tokens is a run of siblings in a token tree.
type tokens []syntax.Node

// inside returns the tokens between the brackets of a tree.
func inside(tree syntax.Node) tokens {
	all := slices.Collect(tree.Children())
	if len(all) < 2 {
		return nil
	}
	return all[1 : len(all)-1]
}

// source returns the text of a run that is not empty, and where it starts in the file.
func (t tokens) source() (text string, start int) {
	tree := t[0].Parent()
	base, start := tree.Span().Start, t[0].Span().Start
	return tree.Text()[start-base : t[len(t)-1].Span().End-base], start
}

func (t tokens) split() (pieces []tokens) {
	for len(t) > 0 {
		end := slices.IndexFunc(t, func(n syntax.Node) bool { return n.Kind() == "," || n.Kind() == ";" })
		if end < 0 {
			return append(pieces, t)
		}
		if end > 0 {
			pieces = append(pieces, t[:end])
		}
		t = t[end+1:]
	}
	return pieces
}

// keywords holds the words that a token tree takes for names, and that may stand beside one.
var keywords = wordset.Of(`as async auto await box break const continue default dyn else enum extern fn for gen if impl in let loop
	macro_rules match mod move mut pub raw ref return safe static struct trait try type union unsafe use where while yield`)

// mayBeRust is false when a name is followed by a value, as in a macro's own `from
// self`. The grammar takes many times as long to give up on a text as to read one.
func (t tokens) mayBeRust() bool {
	isName := func(i int) bool { return t[i].Kind() == "identifier" && !keywords.Has(t[i].Text()) }
	for i := range len(t) - 1 {
		isLifetime := i > 0 && t[i-1].Kind() == "'"
		// A literal's prefix touches it.
		apart := t[i].Span().End < t[i+1].Span().Start
		if next := t[i+1].Kind(); isName(i) && !isLifetime && apart && (isName(i+1) || next == "self" || strings.HasSuffix(next, "_literal")) {
			return false
		}
	}
	return true
}

// chain lowers a literal, a name or a chain of fields without parsing again.
func (s *source) chain(piece tokens) *flow.Node {
	if len(piece) == 0 || len(piece)%2 == 0 || piece[0].Kind() == "token_tree" || s.Rules[piece[0].Kind()] == nil || !piece[0].IsNamed() {
		return nil
	}
	value := s.Lower(piece[0])
	for i := 1; i < len(piece); i += 2 {
		if piece[i].Kind() != "." || piece[i+1].Kind() != "identifier" {
			return nil
		}
		value = s.Make(flow.Member, piece[i+1], piece[i+1].Text(), value)
		value.Span.Start = piece[0].Span().Start
	}
	return value
}

// arguments lowers what a macro is given, as expressions where it can.
func (s *source) arguments(all tokens) (args []*flow.Node) {
	pieces := all.split()
	for _, piece := range pieces {
		args = append(args, s.chain(piece))
	}
	if !slices.Contains(args, nil) {
		return args
	}
	if s.macroDepth > deepestMacro {
		return s.scan(all)
	}
	if text, start := all.source(); all.mayBeRust() {
		if root := reparse("[", text, "];", start); root.First().First().Kind() == "array_expression" {
			return s.Append(nil, root.First().First())
		}
		if root := reparse("{", text, "}", start); root.Exists() {
			return []*flow.Node{s.Lower(root)}
		}
	}
	// Loggers put fields of their own among the expressions.
	const mostPieces = 16
	for i, piece := range pieces {
		if args[i] == nil && len(pieces) > 1 && len(pieces) <= mostPieces && piece.mayBeRust() {
			text, start := piece.source()
			if root := reparse("", text, ";", start); root.Exists() {
				args[i] = s.Lower(root)
			}
		}
		if args[i] == nil {
			args[i] = s.Make(flow.List, piece[0], "", s.scan(piece)...)
		}
	}
	return args
}

// scan finds the literals, names and calls in tokens that follow a macro's own
// grammar. What stands in braces may be ordinary code again.
func (s *source) scan(all tokens) (found []*flow.Node) {
	for i := 0; i < len(all); i++ {
		token := all[i]
		switch kind := token.Kind(); {
		case kind == "token_tree" || kind == "token_repetition":
			found = append(found, s.Make(flow.Func, token, "", s.nested(token)))
		case kind == "identifier" || kind == "self" || kind == "crate" || kind == "super":
			value := s.Make(flow.Name, token, s.selfless(identifier(token)))
			if i > 0 && all[i-1].Kind() == "." {
				value = s.Make(flow.Member, token, token.Text(), flow.Skip(s.Lowerer, token))
			}
			for ; i+2 < len(all) && all[i+2].Kind() == "identifier" && (all[i+1].Kind() == "." || all[i+1].Kind() == "::"); i += 2 {
				if all[i+1].Kind() == "::" && value.Op == flow.Name {
					value.Text += "." + all[i+2].Text()
				} else {
					value = s.Make(flow.Member, token, all[i+2].Text(), value)
				}
				value.Span.End = all[i+2].Span().End
			}
			path := value.Path()
			if i+1 < len(all) && strings.HasPrefix(all[i+1].Text(), "(") {
				i++
				value = s.Make(flow.Call, token, "", value, s.nested(all[i]))
				value.Span.End = all[i].Span().End
			}
			if i+1 == len(all) || all[i+1].Kind() != "=>" {
				value = s.built(token, path, value)
			}
			found = append(found, value)
		case strings.HasSuffix(kind, "_literal"):
			found = append(found, s.Lower(token))
		}
	}
	return found
}

func (s *source) nested(tree syntax.Node) *flow.Node {
	s.macroDepth++
	defer func() { s.macroDepth-- }()
	if all := inside(tree); strings.HasPrefix(tree.Text(), "{") && len(all) > 0 && s.macroDepth <= deepestMacro {
		if root := reparse("", tree.Text(), "", tree.Span().Start); root.Exists() {
			return s.Lower(root)
		}
	}
	return s.Make(flow.List, tree, "", s.scan(inside(tree))...)
}

func lowerMacro(l *flow.Lowerer, n syntax.Node) *flow.Node {
	s := sourceOf(l)
	s.macroDepth++
	defer func() { s.macroDepth-- }()
	callee, all := s.name(n.Field("macro")), inside(n.Child("token_tree"))
	short := strings.TrimPrefix(ident.Last(callee.Text), "debug_")
	if short == "matches" || short == "assert_matches" {
		if test := s.matches(n, all); test != nil && short == "matches" {
			return test
		} else if test != nil {
			return l.Make(flow.Assert, n, "", test)
		}
	}
	args := s.arguments(all)
	call := func(args []*flow.Node) *flow.Node {
		return l.Make(flow.Call, n, "", append([]*flow.Node{callee}, args...)...)
	}
	switch short {
	case "panic", "unreachable", "todo", "unimplemented":
		return l.Make(flow.Exit, n, "", call(args))
	case "assert":
		return l.Make(flow.Assert, n, "", args...)
	case "vec":
		return l.Make(flow.List, n, "", args...)
	case "anyhow", "eyre", "format_err":
		return l.Make(flow.Call, n, "", append([]*flow.Node{l.Make(flow.Name, n, "Into.into")}, args...)...)
	}
	switch {
	case len(args) == 0:
	case len(args) > 1 && (short == "assert_eq" || short == "assert_ne"):
		operator := map[string]string{"assert_eq": "==", "assert_ne": "!="}[short]
		args[1] = l.Infix(n, operator, inspected(args[0]), inspected(args[1]))
		return l.Make(flow.Assert, n, "", args[1:]...)
	case short == "bail" || short == "whatever":
		args[0] = unbuilt(args[0])
		return l.Make(flow.Fail, n, "", append(args, callee)...)
	case short == "ensure":
		failure := append(slices.Clone(args[1:]), callee)
		failure[0] = unbuilt(failure[0])
		return l.Make(flow.If, n, "", l.Make(flow.Not, n, "", args[0]), l.Make(flow.Fail, n, "", failure...))
	case short == "write" || short == "writeln":
		method := l.Make(flow.Member, n, "write_fmt", args[0])
		return l.Make(flow.Call, n, "", append([]*flow.Node{method, callee}, args[1:]...)...)
	}
	// A macro from elsewhere has only its name to show that it leaves.
	fails, known := s.failingMacros[callee.Text]
	if fails || !known && hasEnding("_"+short, "_fail", "_bail", "_throw", "_raise", "_panic", "_die", "_abort") && endsArm(n) {
		return l.Make(flow.Fail, n, "", call(args))
	}
	return call(args)
}

// matches reads `subject, pattern if guard`, or gives nil.
func (s *source) matches(n syntax.Node, all tokens) *flow.Node {
	comma := slices.IndexFunc(all, func(n syntax.Node) bool { return n.Kind() == "," })
	if comma < 1 || comma == len(all)-1 || s.macroDepth > deepestMacro {
		return nil
	}
	pieces := all[comma+1:].split()
	if len(pieces) == 0 {
		return nil
	}
	text, start := pieces[0].source()
	head := reparse("match _x{", text, "=>0}", start).First().First().Field("body").First().Field("pattern")
	subjects := s.arguments(all[:comma])
	if !head.Exists() || len(subjects) != 1 {
		return nil
	}
	m := s.match(firstToken(head), subjects[0])
	test := s.condition(n, m)
	if guard := head.Field("condition"); guard.Exists() {
		test = s.Infix(n, "and", test, s.Make(flow.Group, guard, "", append(m.binds, s.Lower(guard))...))
	}
	if test.Op != flow.Compare && test.Op != flow.Logic {
		return nil
	}
	// The subject is evaluated in place of its first echo, so that the test stays one.
	first := test
	for first.Op == flow.Logic {
		first = first.Kids[0]
	}
	if first.Op == flow.Compare && first.Kids[0].Op == flow.Echo && first.Kids[0].Kids[0] == subjects[0] {
		first.Kids[0] = subjects[0]
		return test
	}
	return s.Make(flow.Group, n, "", subjects[0], test)
}

// macroRules lowers what the rules of a macro expand to.
func (s *source) macroRules(n syntax.Node) *flow.Node {
	s.macroDepth++
	defer func() { s.macroDepth-- }()
	var bodies []*flow.Node
	fails := true
	for rule := range n.Named() {
		right := rule.Field("right")
		text := right.Text()
		if len(text) < 2 {
			continue
		}
		var root syntax.Node
		if s.macroDepth <= deepestMacro {
			root = reparse("{", expandedOnce(right), "}", right.Span().Start+1)
		}
		body := s.Lower(root)
		if !root.Exists() {
			body = s.Make(flow.List, right, "", s.scan(inside(right))...)
		}
		last := body
		for last.Op == flow.Block && len(last.Kids) > 0 {
			last = last.Kids[len(last.Kids)-1]
		}
		fails = fails && (last.Op == flow.Fail || strings.HasPrefix(strings.TrimLeft(text, "{( \n\t"), "return Err("))
		bodies = append(bodies, s.Make(flow.Func, right, "", body))
	}
	s.failingMacros[identifier(n.Field("name"))] = fails && len(bodies) > 0
	for _, body := range bodies {
		// The wrapper that was parsed with a body has no place in the file.
		if code := body.Kids[0]; code.Op == flow.Block || code.Op == flow.Group {
			code.Span = body.Span
		}
	}
	return s.Make(flow.Block, n, "", bodies...)
}

// expandedOnce returns the inside of a rule as the plain Rust that it mostly is,
// once each variable is a name and each repetition stands once.
func expandedOnce(rule syntax.Node) string {
	text, base := []byte(rule.Text()), rule.Span().Start
	for n := range rule.Descendants() {
		if n.Kind() != "token_repetition" {
			continue
		}
		start, end := n.Span().Start-base, n.Span().End-base
		open, closing := n.Child("(").Span().End-base, start+strings.LastIndexByte(n.Text(), ')')
		if start < open && open <= closing {
			copy(text[start:], strings.Repeat(" ", open-start))
			copy(text[closing:], strings.Repeat(" ", end-closing))
		}
	}
	return strings.ReplaceAll(string(text[1:len(text)-1]), "$", "_")
}

// endsArm reports whether n is the last thing that an arm of a choice does.
func endsArm(n syntax.Node) bool {
	if n.Parent().Kind() == "expression_statement" {
		n = n.Parent()
	}
	if block := n.Parent(); block.Kind() == "block" && block.Last() == n {
		n = block
	}
	return slices.Contains([]string{"match_arm", "if_expression", "else_clause", "let_declaration"}, n.Parent().Kind()) &&
		n.FieldName() != "condition" && (n.FieldName() != "value" || n.Parent().Kind() == "match_arm")
}
