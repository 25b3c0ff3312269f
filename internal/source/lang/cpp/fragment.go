package cpp

import (
	"encoding/hex"
	"slices"
	"strconv"
	"strings"
	"sync"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
	"needlint/internal/support/wordset"
)

// fragment is some tokens spelled out for the grammar, with the uses of macros
// that it would stumble over put into plain syntax.
type fragment struct {
	plusPlus bool
	// inMacro is set within the arguments of a name in capitals, where errors do no harm.
	inMacro bool
	text    []byte
	// from holds, per byte of text, the place of its token in the file.
	from [][2]int32
	// tokens is room for those of text.
	tokens tokens
}

var spareFragments = sync.Pool{New: func() any { return new(fragment) }}

func (f *fragment) write(text string, at token) {
	if joins := at.glued && (strings.HasPrefix(text, ">") || at.kind == word) && len(f.text) > 0; joins && f.continues(at) {
		f.text, f.from = f.text[:len(f.text)-1], f.from[:len(f.from)-1]
	}
	f.text = append(append(f.text, text...), ' ')
	known := len(f.from)
	f.from = withRoom(f.from, len(text)+1)[:len(f.text)]
	added, place := f.from[known:], [2]int32{at.start, at.end}
	for i := range added {
		added[i] = place
	}
}

// withRoom is slices.Grow by doubling. Go grows a long list in small steps, which
// leaves several times its size behind.
func withRoom[S ~[]T, T any](list S, more int) S {
	if cap(list)-len(list) >= more {
		return list
	}
	return slices.Grow(list, max(more, 2*cap(list)-len(list)))
}

// continues recognises the second half of `>>` and the suffix of "text"sv.
func (f *fragment) continues(t token) bool {
	last := f.text[len(f.text)-2]
	return last == '>' && t.kind == punctuation || last == '"' && t.kind == word
}

// locate returns the place in the file of a span of the fragment.
func (f *fragment) locate(span code.Span) code.Span {
	last := len(f.from) - 1
	start := int(f.from[min(span.Start, last)][0])
	return code.Span{Start: start, End: max(start, int(f.from[max(0, min(span.End-1, last))][1]))}
}

func (f *fragment) relocate(n *flow.Node) {
	n.Span = f.locate(n.Span)
	for _, kid := range n.Kids {
		f.relocate(kid)
	}
}

var (
	statementWords = wordset.Of(`if else for while do switch case default return break continue goto throw try catch
		co_return sizeof new delete`)
	alternativeOperators = wordset.Of(`and or not_eq xor bitand bitor`)
	tryWords             = wordset.Of(`try`)
	loopWords            = wordset.Of(`foreach each for loop iterate while`)
)

// loopMark starts the condition of the `while` that stands for a macro with a body.
const loopMark = "$loop"

// blockMark names the call that stands for a block with a value, which the grammars
// read only as an argument.
const blockMark = "$block"

// add spells ts out. inCall is set within the arguments of a call.
func (f *fragment) add(ts tokens, inCall bool, depth int) {
	afterCall := -1
	for i := 0; i < len(ts); {
		if inCall && !f.inMacro && lacksComma(ts, i, i == afterCall, f.plusPlus) {
			f.write(",", ts[i])
		}
		switch t, next := ts[i], ts.at(i+1); {
		case depth > deepestNesting:
			f.write(t.text, t)
		case noise(ts, i, inCall) > i:
			i = noise(ts, i, inCall)
			continue
		case t.text == ":" && endsLabel(ts, i):
			f.write(":;", t)
		case inCall && t.kind == punctuation && (i == 0 || ts[i-1].text == ",") && f.addOperatorArgument(ts, &i):
			continue
		case t.text == "(" && next.text == "{" && t.width == next.width+2 && opensBlock(ts, i+1):
			f.write(blockMark+"(", t)
		case f.plusPlus && t.text == "]" && lacksParameters(ts, i):
			f.write("]()", t)
		case f.plusPlus && t.kind == word && next.text == "{" && ts.text(i-1) == "." && (ts.text(i-2) == "{" || ts.text(i-2) == ","):
			f.write(t.text+" =", t)
		case t.kind != word:
			f.write(t.text, t)
		case spellings[t.text] != nil && f.respell(ts, &i, depth):
			continue
		case next.text == "{" && isMacroName(t.text) && startsStatement(ts, i) && opensBlock(ts, i+1):
			// After a test the macro is an attribute. Elsewhere its block may or may not run.
			if ts.text(i-1) != ")" && !hasWord(t.text, tryWords) {
				f.write("while("+loopMark+","+t.text+")", t)
			}
		case f.plusPlus && next.text == "(" && isBoundReference(ts, i):
			f.write(t.text+" =", t)
		case t.text == "operator" && f.plusPlus:
			name, end := readOperator(ts, i)
			f.write(operatorMark+hex.EncodeToString([]byte(name)), token{start: t.start, end: ts[end-1].end})
			i = end
			continue
		case inCall && isArgumentEnd(ts, i+1) && builtinTypes.Has(t.text):
			f.write("$"+t.text, t)
		case next.text == "(" && isStringPiece(ts, i, f.plusPlus):
			end := ts.after(i + 1)
			f.write(strconv.Quote(ts[i:end].compact()), token{start: t.start, end: ts[end-1].end})
			i = end
			continue
		case f.plusPlus && ts.at(i-1).kind == quoted &&
			(!t.glued || isMacroName(t.text) || strings.HasPrefix(t.text, "PRI")) && !alternativeOperators.Has(t.text):
			// The C++ grammar knows no macro among the pieces of a string.
			f.write(`"`+t.text+`"`, token{start: t.start, end: t.end})
		case t.text == "typeid":
			f.write("sizeof", t)
		case next.text == "(" && next.width > 0 && int(next.width) < len(ts)-i-1 &&
			!statementWords.Has(t.text) && !builtinTypes.Has(t.text) && t.text != "constexpr":
			i = f.addCall(ts, i, depth)
			afterCall = i
			continue
		default:
			f.write(t.text, t)
		}
		i++
	}
}

// addOperatorArgument quotes the operator that a macro is given in `apply(+, a, b)`.
func (f *fragment) addOperatorArgument(ts tokens, i *int) bool {
	end := *i + 1
	if ts[*i].text == ">" && ts.text(end) == ">" {
		end++
	}
	if f.inMacro || end-*i == len(ts) || end < len(ts) && ts[end].text != "," || !strings.ContainsAny(ts[*i].text[:1], "+-*/%&|^<>=!") {
		return false
	}
	f.write(`"`+ts[*i:end].compact()+`"`, token{start: ts[*i].start, end: ts[end-1].end})
	*i = end
	return true
}

// isArgumentEnd reports whether nothing but stars is left of an argument at i.
func isArgumentEnd(ts tokens, i int) bool {
	const mostStars = 3
	for last := i + mostStars; i < last && ts.text(i) == "*"; {
		i++
	}
	return ts.text(i) == "," || i >= len(ts)
}

// noise returns the index past the tokens at i that say nothing about behaviour
// and that the grammar may reject, or else i.
func noise(ts tokens, i int, inCall bool) int {
	before, t, next := ts.at(i-1), ts[i], ts.at(i+1)
	drop := false
	switch t.text {
	case "[":
		if next.text == "[" && t.width == next.width+2 {
			return ts.after(i)
		}
	case "__attribute__", "_Pragma", "__pragma", "__declspec":
		return ts.after(i + 1)
	case "asm", "__asm", "__asm__":
		if open := i + 1 + strings.Count(next.text, "volatile"); ts.text(open) == "(" {
			return ts.after(open)
		}
	case "__extension__", "typename":
		drop = true
	case ".", "->":
		drop = next.text == "*"
	case "*", "&":
		// A macro's argument may be a type.
		drop = inCall && (before.kind == word || before.text == "*" && t.text == "*") && isArgumentEnd(ts, i+1)
	default:
		switch {
		case t.kind != word:
		case inCall && (qualifiers.Has(t.text) || builtinTypes.Has(t.text) && builtinTypes.Has(next.text)):
			drop = next.kind == word && (i == 0 || before.text == ",")
		case next.text == "::" && ts.text(i+2) == "*" && ts.text(i+3) == ")":
			// The grammar lacks the `(Door::*)` of a cast to a member's type.
			return i + 2
		case t.text == "const" && builtinTypes.Has(before.text) && builtinTypes.Has(next.text):
			drop = true
		case builtinTypes.Has(next.text) && !isKeyword(t.text) && (startsStatement(ts, i) || before.text == "(" || specifiers.Has(before.text)):
			// Only a macro can stand before `int`.
			drop = true
		case next.text == "(" || !isMacroName(t.text):
		case startsStatement(ts, i):
			drop = isStatementPrefix(ts, i+1) || next.kind == word && ts.text(i+2) == "(" && strings.HasPrefix(t.text, "__") && isMacroName(next.text)
		case before.kind == word && (next.text == "*" || next.kind == word && !qualifiers.Has(next.text)):
			// It stands between a type and a declarator, as in `char FAR *p`.
			drop = !statementWords.Has(before.text) && !qualifiers.Has(before.text) && !specifiers.Has(before.text) && !isMacroName(before.text)
		}
	}
	if drop {
		return i + 1
	}
	return i
}

func isKeyword(name string) bool {
	return statementWords.Has(name) || builtinTypes.Has(name) || qualifiers.Has(name) || specifiers.Has(name) || alternativeOperators.Has(name) ||
		slices.Contains([]string{"not", "operator", "co_await", "co_yield", "using", "template"}, name)
}

// operatorMark starts the identifier that stands for an operator's name.
const operatorMark = "operator$"

// spelled undoes the disguise of an operator's name.
func spelled(name string) string {
	if before, digits, found := strings.Cut(name, operatorMark); found {
		operator, _ := hex.DecodeString(digits)
		return before + string(operator)
	}
	return name
}

func startsStatement(ts tokens, i int) bool {
	before := ts.text(i - 1)
	return before == ";" || before == "{" || before == "}" || before == ")" || before == "else" || before == ":" && ts.text(i+1) != "::"
}

// isStatementPrefix reports whether a whole statement starts at i, so that the
// macro before it is an attribute or a statement of its own.
func isStatementPrefix(ts tokens, i int) bool {
	t, next := ts.at(i), ts.at(i+1)
	if t.kind != word {
		return t.text == "}" && ts.text(i-2) != "{" && ts.text(i-2) != ":" && ts.text(i-2) != ")"
	}
	return statementWords.Has(t.text) || builtinTypes.Has(t.text) || qualifiers.Has(t.text) && t.text != "const" || specifiers.Has(t.text) ||
		next.kind == word || next.text == "::" || next.text == "." || next.text == "->" || next.text == "<" ||
		next.text == "*" && t.text != "const" && !isMacroName(t.text)
}

// addCall spells out `name(...)` at ts[i], and returns the index past it.
func (f *fragment) addCall(ts tokens, i, depth int) int {
	end := ts.after(i + 1)
	name, closer, next := ts[i], ts[end-1], ts.at(end)
	alone := startsStatement(ts, i) && !typeCalls.Has(name.text) && !attributeCalls.Has(name.text)
	if alone && f.addGuarded(ts, i, depth) {
		return end
	}
	declares := isTypeMacro(next.text) || ts.at(end+1).kind == word && !statementWords.Has(next.text) && next.text != "emit"
	followed := next.kind == word && !declares || next.text == "{"
	isLoop := alone && (next.text == "{" && ts.text(i-1) != ":" || followed && hasWord(name.text, loopWords))
	if isLoop {
		f.write("while("+loopMark+",", name)
	}
	f.write(name.text, name)
	f.write("(", ts[i+1])
	arguments := ts.inside(i + 1)
	if isMacro := isMacroName(name.text) || name.text == "va_arg"; isMacro && arguments.find(0, ";") < len(arguments) {
		f.write("{", ts[i+1])
		f.add(arguments, false, depth+1)
		f.write(";}", closer)
	} else {
		outer := f.inMacro
		f.inMacro = isMacro
		f.add(arguments, !typeCalls.Has(name.text), depth+1)
		f.inMacro = outer
	}
	f.write(")", closer)
	switch {
	case isLoop:
		f.write(")", closer)
	case !alone || !isMacroName(name.text):
	case next.text == "}" && ts.text(i-1) != "{", next.kind == word && next.text != "else" && (isStatementPrefix(ts, end) || ts.text(end+1) == "("):
		f.write(";", closer)
	case next.kind == word && ts.text(end+1) != ";" && !strings.Contains(name.text, "VAR"):
		f.write(";", closer)
	}
	return end
}

// handlerWords holds the words that start a statement and no expression.
var handlerWords = wordset.Of(`return goto break continue do`)

// addGuarded spells `CHECK(ready, return -1)` as a statement that runs if the macro so decides.
// It reports whether the call at ts[i] ends in such a statement.
func (f *fragment) addGuarded(ts tokens, i, depth int) bool {
	end, arguments := ts.after(i+1), ts.inside(i+1)
	comma := arguments.find(0, ",")
	for comma < len(arguments) && !handlerWords.Has(arguments.text(comma+1)) {
		comma = arguments.find(comma+1, ",")
	}
	if comma == len(arguments) || arguments.find(0, ";") < comma || arguments.find(comma+1, ",") < len(arguments) {
		return false
	}
	f.write("if(", ts[i])
	f.write(ts[i].text+"(", ts[i])
	f.add(arguments[:comma], true, depth+1)
	f.write(")){", arguments[comma])
	f.add(arguments[comma+1:], false, depth+1)
	// The `else` takes the call's semicolon, and leaves a later one to its own `if`.
	if f.write(";}else", ts[end-1]); ts.text(end) != ";" {
		f.write(";", ts[end-1])
	}
	return true
}

// parse lowers the tokens between two pieces of text, as a block.
func (r *reader) parse(before string, ts tokens, after string, report bool) *flow.Node {
	f := spareFragments.Get().(*fragment)
	defer spareFragments.Put(f)
	f.plusPlus, f.text, f.from = r.plusPlus, f.text[:0], f.from[:0]
	f.write(before, token{start: ts[0].start, end: ts[0].end})
	f.add(ts, false, 0)
	f.write(after, token{start: ts[len(ts)-1].start, end: ts[len(ts)-1].end})
	tree, err := r.tree(f)
	if err != nil {
		r.err = err
		return &flow.Node{Op: flow.Block, Span: ts.span()}
	}
	if len(tree.Unparsed) > 0 && !report {
		return &flow.Node{Op: flow.Block, Span: ts.span()}
	}
	for _, region := range harmful(tree) {
		r.File.Unparsed = append(r.File.Unparsed, f.locate(region))
	}
	root := tree.Root()
	if root.First() == root.Last() && root.First().Kind() == "compound_statement" {
		root = root.First()
	}
	lower := r.lowerRoot
	if lower == nil {
		lower = lowerBlock
	}
	block := lower(r.Lowerer, root)
	f.relocate(block)
	return block
}

// harmful returns the errors of a tree, but for those that only say that a
// macro's argument is a type or an operator, or that its call has no semicolon.
func harmful(tree *syntax.Tree) []code.Span {
	if len(tree.Unparsed) == 0 {
		return nil
	}
	var arguments []code.Span
	semicolons := map[int]bool{}
	for n := range tree.Root().Descendants() {
		if n.Kind() == ";" && n.Text() == "" {
			semicolons[n.Span().End] = true
		}
		if n.Kind() == "argument_list" && isMacroName(n.Parent().First().Text()) && !strings.ContainsAny(n.Text()[1:], "({;") {
			arguments = append(arguments, n.Span())
		}
	}
	return slices.DeleteFunc(tree.Unparsed, func(region code.Span) bool {
		i, _ := slices.BinarySearchFunc(arguments, region.Start, func(s code.Span, at int) int { return s.End - 1 - at })
		return semicolons[region.End] && region.End-region.Start <= 1 ||
			i < len(arguments) && arguments[i].Start <= region.Start && region.End < arguments[i].End
	})
}

// statements lowers a function's body.
func (r *reader) statements(body tokens) *flow.Node {
	switch {
	case len(body) == 2:
		return &flow.Node{Op: flow.Block, Span: body.span()}
	case body[0].text == "try":
		return r.parse("{", body, "}", true)
	}
	return r.parse("", body, "", true)
}

// replacement lowers what a function-like macro stands for. An expression is its result.
func (r *reader) replacement(body tokens) *flow.Node {
	if len(body) == 0 {
		return &flow.Node{Op: flow.Block}
	}
	if isTypeOnly(body) || isDeclarationHead(body) {
		return &flow.Node{Op: flow.Block, Span: body.span(), Kids: []*flow.Node{{Op: flow.String, Text: body.compact(), Span: body.span()}}}
	}
	if items := body.inside(0); body[0].text == "{" && items.find(0, ",") < len(items) && !opensBlock(body, 0) && body.after(0) == len(body) {
		return &flow.Node{Op: flow.Block, Span: body.span(), Kids: []*flow.Node{r.expression(body, true)}}
	}
	if items := listItems(body); items != nil {
		list := r.parse("{int $[]={", items, "};}", true)
		if len(list.Kids) == 1 && list.Kids[0].Op == flow.Bind {
			list.Kids = list.Kids[0].Kids
		}
		return list
	}
	if first := body[0]; first.text == "{" || statementWords.Has(first.text) && first.text != "sizeof" || body.find(0, ";") < len(body) || body.find(0, "{") < len(body) {
		return r.parse("{", body, ";}", true)
	}
	return r.parse("{return", body, ";}", true)
}

// listItems returns the items for which a macro stands in some list, or nil when its body is no part of one.
// That shows in a comma at either end, in a designator, or in braces around one value.
func listItems(body tokens) tokens {
	last := len(body) - 1
	switch {
	case last == 0 || body.find(0, ";") < len(body):
		return nil
	case body[0].text == ",":
		return body[1:]
	case body[last].text == ",", (body[0].text == "." || body[0].text == "[") && (body.text(2) == "=" || body.text(body.after(0)) == "=" || body.text(body.after(0)) == "."):
		return body
	case body[0].text == "{" && last == 2 && body[last].text == "}":
		return body[1:last]
	}
	return nil
}

// isBracketedValue recognises `(value)` and `{kValue}`, which are no lists.
func isBracketedValue(ts tokens) bool {
	const longestBraced = 5
	if len(ts) <= 2 || ts.after(0) != len(ts) || ts.text(1) == "{" || ts.text(1) == "." {
		return false
	}
	return (ts[0].text == "(" || ts[0].text == "{" && len(ts) <= longestBraced) && ts.inside(0).find(0, ",") == len(ts)-2
}

// expression lowers an initialiser. One that does not parse counts as unparsed
// when report is set, and otherwise has no value.
func (r *reader) expression(ts tokens, report bool) *flow.Node {
	for isBracketedValue(ts) {
		ts = ts.inside(0)
	}
	n := &flow.Node{Span: ts.span()}
	switch first := ts.at(0); {
	case len(ts) == 0, len(ts) == 2 && first.text == "{":
	case len(ts) == 1 && first.kind == number, len(ts) == 2 && first.text == "-" && ts[1].kind == number:
		n.Op, n.Text = flow.Number, code.Numeral(ts.compact())
	case len(ts) == 1 && first.kind == word:
		n.Op, n.Text = nameOrKeyword(first.text)
	case !report && !r.plusPlus && startsWithTwoNames(ts):
		n.Op = flow.Group
	default:
		if table := numberTable(ts, 0); table != nil {
			return table
		}
		block := r.parse("{int $=", ts, ";}", report)
		if len(block.Kids) != 1 || block.Kids[0].Op != flow.Bind || len(block.Kids[0].Kids) != 1 {
			block.Op = flow.Group
			return block
		}
		return block.Kids[0].Kids[0]
	}
	return n
}

// initialisers lowers a constructor's list. Giving a member arguments calls its
// type's constructor, which may open a file.
func (r *reader) initialisers(list tokens) (steps []*flow.Node) {
	for _, item := range list.split() {
		name := readName(item, 0)
		target := &flow.Node{Op: flow.Name, Text: name.name, Span: name.span()}
		if arguments := item.inside(len(name.tokens)); len(arguments) > 0 && name.name != "" {
			if !isUpper(name.name[0]) && len(name.tokens) == 1 {
				target = &flow.Node{Op: flow.Member, Text: constructorName, Span: name.span(), Kids: []*flow.Node{ownMember(target)}}
			}
			call := &flow.Node{Op: flow.New, Span: item.span(), Kids: []*flow.Node{target}}
			for _, argument := range arguments.split() {
				call.Kids = append(call.Kids, r.expression(argument, true))
			}
			target = call
		}
		steps = append(steps, target)
	}
	return steps
}

// constructorName stands for the constructor of a member's type.
const constructorName = "constructor"

// ownMember keeps a member apart from a parameter of the same name.
func ownMember(name *flow.Node) *flow.Node {
	return &flow.Node{Op: flow.Member, Text: name.Text, Span: name.Span, Kids: []*flow.Node{{Op: flow.Name, Text: "this", Span: name.Span}}}
}
