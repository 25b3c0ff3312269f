package filter

import (
	"fmt"
	"slices"
)

type nodeKind int

// The kinds of node, with what their text and args hold.
const (
	constantNode      nodeKind = iota
	nameNode                   // the name
	logicNode                  // "and" or "or"; the operands
	unaryNode                  // "not", "-" or "+"; the operand
	binaryNode                 // the sign; both operands
	comparisonNode             // the operands, with signs between them
	conditionalNode            // the condition, the value if true, the value if false
	attributeNode              // the attribute; its owner
	callNode                   // the function, then the arguments
	subscriptNode              // the container, the key
	sliceNode                  // the sequence, start, stop, step
	displayNode                // "[", "(", "{", or ":" for a dict; the items, or keys and values in turn
	comprehensionNode          // "[", "(" or "{"; the element, then its clauses
	forNode                    // the target, the iterable; any other clause is a condition
)

type node struct {
	kind  nodeKind
	text  string
	value any
	args  []*node
	signs []string
	// height counts the levels below, which a long chain of `+` or `.` adds without nesting.
	height int
}

func (n *node) walk(visit func(*node)) {
	visit(n)
	for _, arg := range n.args {
		arg.walk(visit)
	}
}

// parser follows Python's grammar. After the first error it sees only the end.
type parser struct {
	tokens []token
	depth  int
	err    error
}

func parse(source string) (*node, error) {
	tokens, err := scan(source)
	if err != nil {
		return nil, err
	}
	p := &parser{tokens: tokens}
	root := p.expression()
	if p.at(",") {
		root = p.display("(", root, "")
	}
	if p.tokens[0].kind != endToken {
		p.unexpected("`and`, `or` or a comparison")
	}
	return root, p.err
}

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
	p.tokens = p.tokens[len(p.tokens)-1:]
}

func (p *parser) unexpected(wanted string) {
	t := p.tokens[0]
	instead := map[string]string{
		"=": "==", "&&": "and", "||": "or", "!": "not", "AND": "and", "OR": "or",
		"“": `"`, "”": `"`, "„": `"`, "‘": "'", "’": "'",
	}[t.text]
	switch {
	case t.kind == endToken:
		p.fail(fmt.Errorf("it ends where %s should follow", wanted))
	case instead != "":
		p.fail(fmt.Errorf("`%s` is not Python here; write `%s`", t.text, instead))
	case p.at("lambda", ":=", "~", "<<", ">>"):
		p.fail(unsupported("`" + t.text + "`"))
	default:
		p.fail(fmt.Errorf("`%s` stands where %s should", t.text, wanted))
	}
}

func (p *parser) at(texts ...string) bool { return slices.Contains(texts, p.tokens[0].text) }

func (p *parser) next() token {
	t := p.tokens[0]
	if t.kind != endToken {
		p.tokens = p.tokens[1:]
	}
	return t
}

func (p *parser) eat(text string) bool { return p.at(text) && p.next().text == text }

func (p *parser) expect(text string) {
	if !p.eat(text) {
		p.unexpected("`" + text + "`")
	}
}

func (p *parser) tooDeep() {
	p.fail(unknowable("the filter nests deeper than the limit of %d", MaxDepth))
}

func (p *parser) build(kind nodeKind, text string, args ...*node) *node {
	n := &node{kind: kind, text: text, args: args}
	for _, arg := range args {
		n.height = max(n.height, arg.height+1)
	}
	if n.height > MaxDepth {
		p.tooDeep()
	}
	return n
}

// nested guards each place where the grammar recurses.
func (p *parser) nested(read func() *node) *node {
	if p.depth++; p.depth > MaxDepth {
		p.tooDeep()
	}
	defer func() { p.depth-- }()
	return read()
}

func (p *parser) expression() *node {
	return p.nested(func() *node {
		value := p.disjunction()
		if !p.eat("if") {
			return value
		}
		condition := p.disjunction()
		p.expect("else")
		return p.build(conditionalNode, "", condition, value, p.expression())
	})
}

func (p *parser) disjunction() *node {
	return p.logic("or", func() *node { return p.logic("and", p.negation) })
}

func (p *parser) logic(word string, operand func() *node) *node {
	args := []*node{operand()}
	for p.eat(word) {
		args = append(args, operand())
	}
	if len(args) == 1 {
		return args[0]
	}
	return p.build(logicNode, word, args...)
}

func (p *parser) negation() *node {
	if p.eat("not") {
		return p.build(unaryNode, "not", p.nested(p.negation))
	}
	args := []*node{p.binary(0)}
	var signs []string
	for p.at("==", "!=", "<", "<=", ">", ">=", "in", "is", "not") {
		sign := p.next().text
		if sign == "not" {
			p.expect("in")
			sign = "not in"
		} else if sign == "is" && p.eat("not") {
			sign = "is not"
		}
		signs, args = append(signs, sign), append(args, p.binary(0))
	}
	if len(signs) == 0 {
		return args[0]
	}
	comparison := p.build(comparisonNode, "", args...)
	comparison.signs = signs
	return comparison
}

// binarySigns holds the signs from the loosest to the tightest.
var binarySigns = [][]string{{"|"}, {"^"}, {"&"}, {"+", "-"}, {"*", "/", "//", "%"}}

func (p *parser) binary(level int) *node {
	if level == len(binarySigns) {
		return p.factor()
	}
	left := p.binary(level + 1)
	for p.at(binarySigns[level]...) {
		sign := p.next().text
		left = p.build(binaryNode, sign, left, p.binary(level+1))
	}
	return left
}

func (p *parser) factor() *node {
	if p.at("-", "+") {
		sign := p.next().text
		return p.build(unaryNode, sign, p.nested(p.factor))
	}
	value := p.atom()
	for {
		switch {
		case p.eat("."):
			value = p.build(attributeNode, p.name(), value)
		case p.eat("("):
			value = p.call(value)
		case p.eat("["):
			value = p.subscript(value)
		case p.eat("**"):
			return p.build(binaryNode, "**", value, p.nested(p.factor))
		default:
			return value
		}
	}
}

func (p *parser) name() string {
	if p.tokens[0].kind != wordToken || p.at("and", "or", "not", "in", "is", "if", "else", "for", "lambda") {
		p.unexpected("a name or a value")
	}
	return p.next().text
}

func (p *parser) atom() *node {
	switch {
	case p.tokens[0].kind == literalToken:
		return p.literal()
	case p.at("True", "False"):
		return &node{kind: constantNode, value: p.next().text == "True"}
	case p.eat("None"):
		return &node{kind: constantNode}
	case p.eat("("):
		return p.bracketed("(", ")")
	case p.eat("["):
		return p.bracketed("[", "]")
	case p.eat("{"):
		return p.bracketed("{", "}")
	}
	return &node{kind: nameNode, text: p.name()}
}

// literal joins strings that stand side by side.
func (p *parser) literal() *node {
	value := p.next().value
	for {
		left, leftIsString := value.(string)
		right, rightIsString := p.tokens[0].value.(string)
		if !leftIsString || !rightIsString {
			return &node{kind: constantNode, value: value}
		}
		value = left + right
		p.next()
	}
}

func (p *parser) item() *node {
	if p.at("*", "**") {
		p.fail(unsupported("unpacking with `*`"))
	}
	return p.expression()
}

func (p *parser) bracketed(opening, closing string) *node {
	if p.eat(closing) {
		if opening == "{" {
			opening = ":"
		}
		return p.build(displayNode, opening)
	}
	first := p.item()
	defer p.expect(closing)
	switch {
	case p.at("for"):
		return p.comprehension(opening, first)
	case opening == "{" && p.at(":"):
		return p.display(":", first, closing)
	case opening == "(" && !p.at(","):
		return first
	}
	return p.display(opening, first, closing)
}

// display reads the items after the first, up to closing.
func (p *parser) display(kind string, first *node, closing string) *node {
	items := []*node{first}
	for {
		if kind == ":" {
			p.expect(":")
			if items = append(items, p.item()); p.at("for") {
				p.fail(unsupported("dict comprehensions"))
			}
		}
		if !p.eat(",") || p.at(closing) {
			return p.build(displayNode, kind, items...)
		}
		items = append(items, p.item())
	}
}

func (p *parser) comprehension(kind string, element *node) *node {
	args := []*node{element}
	for p.at("for", "if") {
		if len(args) > MaxDepth {
			p.tooDeep()
		}
		if p.eat("if") {
			args = append(args, p.nested(p.disjunction))
			continue
		}
		p.expect("for")
		target := p.target()
		p.expect("in")
		args = append(args, p.build(forNode, "", target, p.nested(p.disjunction)))
	}
	return p.build(comprehensionNode, kind, args...)
}

func (p *parser) target() *node {
	var parts []*node
	for {
		if p.eat("(") {
			parts = append(parts, p.nested(p.target))
			p.expect(")")
		} else {
			parts = append(parts, &node{kind: nameNode, text: p.name()})
		}
		comma := p.eat(",")
		if !comma && len(parts) == 1 {
			return parts[0]
		} else if !comma || p.at("in", ")") {
			return p.build(displayNode, "(", parts...)
		}
	}
}

func (p *parser) call(function *node) *node {
	args := []*node{function}
	for !p.at(")") {
		arg := p.item()
		if arg.kind == nameNode && p.at("=") {
			p.fail(unsupported("keyword arguments such as `" + arg.text + "=`"))
		} else if len(args) == 1 && p.at("for") {
			arg = p.comprehension("(", arg)
		}
		if args = append(args, arg); !p.eat(",") {
			break
		}
	}
	p.expect(")")
	return p.build(callNode, "", args...)
}

func (p *parser) subscript(container *node) *node {
	defer p.expect("]")
	bound := func() *node {
		if p.at(":", "]") {
			return &node{kind: constantNode}
		}
		return p.expression()
	}
	if p.at("]") {
		p.unexpected("an index")
	}
	start := bound()
	if !p.eat(":") {
		return p.build(subscriptNode, "", container, start)
	}
	stop := bound()
	p.eat(":")
	return p.build(sliceNode, "", container, start, stop, bound())
}
