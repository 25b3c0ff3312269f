package cpp

import (
	"slices"
	"strings"

	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
)

// A label is a Group whose text is labelMark and its name, and a goto a Jump
// whose text is gotoMark and its label.
const (
	labelMark = "label "
	gotoMark  = "goto "
)

func labelOf(n *flow.Node) (string, bool) {
	name, found := strings.CutPrefix(n.Text, labelMark)
	return name, found && n.Op == flow.Group
}

// appendStatement puts a label beside the statement that it stands before.
func appendStatement(l *flow.Lowerer, kids []*flow.Node, n syntax.Node) []*flow.Node {
	for n.Kind() == "labeled_statement" {
		kids = append(kids, l.Make(flow.Group, n.First(), labelMark+n.First().Text()))
		if n.Last() == n.First() {
			return kids
		}
		n = n.Last()
	}
	if kid := l.Lower(n); kid.Op != flow.Group || len(kid.Kids) > 0 {
		kids = append(kids, kid)
	}
	return kids
}

func lowerBlock(l *flow.Lowerer, n syntax.Node) *flow.Node {
	kids := make([]*flow.Node, 0, 8)
	for statement := range n.Named() {
		kids = appendStatement(l, kids, statement)
	}
	return l.Make(flow.Block, n, "", kids...)
}

// lowerArm gives a block whether or not the statement has braces.
func lowerArm(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if n.Kind() == "attributed_statement" {
		n = n.Last()
	}
	if n.Kind() == "compound_statement" {
		return lowerBlock(l, n)
	}
	return l.Make(flow.Block, n, "", appendStatement(l, nil, n)...)
}

// lowerStatement reads a shift whose value is dropped as a stream's method.
func lowerStatement(l *flow.Lowerer, n syntax.Node) *flow.Node {
	lowered := l.Lower(n.First())
	if n.First().Kind() == "binary_expression" {
		for shift := lowered; shift.Op == flow.Operator && (shift.Text == "<<" || shift.Text == ">>"); shift = shift.Kids[0] {
			if shift.Kids[0].Path() != "" {
				shift.Kids[0] = l.Make(flow.Member, n, "operator"+shift.Text, shift.Kids[0])
				shift.Op, shift.Text = flow.Call, ""
			}
		}
	}
	return lowered
}

func lowerGoto(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Jump, n, gotoMark+n.Field("label").Text())
}

// bind introduces the names of a declarator.
func bind(l *flow.Lowerer, at, declarator syntax.Node, typeName string, value ...*flow.Node) *flow.Node {
	for declarator.Exists() && declarator.Kind() != "identifier" && declarator.Kind() != "structured_binding_declarator" {
		if inner := declarator.Field("declarator"); inner.Exists() {
			declarator = inner
		} else {
			declarator = declarator.Last()
		}
	}
	if declarator.Kind() == "identifier" && declarator.Text() != "" {
		bound := l.Make(flow.Bind, at, declarator.Text(), value...)
		bound.Type = typeName
		return bound
	}
	for name := range declarator.Named() {
		value = append(value, l.Make(flow.Bind, at, name.Text()))
	}
	return l.Make(flow.Group, at, "", value...)
}

func lowerAlias(l *flow.Lowerer, n syntax.Node) *flow.Node {
	target := typeOf(n.Field("type"))
	if target == "" || n.Field("name").Text() == "" {
		return flow.Skip(l, n)
	}
	return l.Make(flow.Bind, n, n.Field("name").Text(), l.Make(flow.Name, n, target))
}

func lowerDeclaration(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var kids []*flow.Node
	written := n.Field("type")
	if written.Field("body").Exists() {
		kids = append(kids, l.Lower(written.Field("body")))
	}
	typeName := typeOf(written)
	for declarator := range n.Fields("declarator") {
		value := declarator.Field("value")
		if declarator.Kind() == "function_declarator" && declarator.Field("declarator").Kind() == "identifier" {
			// The grammar takes `std::ifstream in(path)` for a prototype, which in C it is.
			if value = declarator.Field("parameters"); !readerOf(l).plusPlus || n.Child("storage_class_specifier").Text() == "extern" {
				continue
			}
		} else if !value.Exists() {
			value = n.Field("value")
		}
		kids = append(kids, bind(l, n, declarator, typeName, initial(l, n, value, typeName)...))
	}
	if len(kids) == 1 {
		return kids[0]
	}
	return l.Make(flow.Group, n, "", kids...)
}

// initial returns a variable's first value, if it is given one.
func initial(l *flow.Lowerer, declaration, value syntax.Node, typeName string) []*flow.Node {
	switch value.Kind() {
	case "":
		return nil
	case "argument_list", "parameter_list", "initializer_list":
	default:
		return []*flow.Node{l.Lower(value)}
	}
	arguments := l.Append(nil, value)
	switch {
	case len(arguments) == 0:
		return nil
	case len(arguments) == 1 && (typeName == "" || isPlainType(typeName) || isStatusType(typeName)):
		return arguments
	case typeName == "":
		return []*flow.Node{l.Make(flow.List, value, "", arguments...)}
	}
	return []*flow.Node{l.Make(flow.New, declaration, "", slices.Insert(arguments, 0, l.Make(flow.Name, declaration.Field("type"), typeName))...)}
}

// lowerCondition reads `(test)` and `(step; test)`.
func lowerCondition(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if n.Kind() != "condition_clause" {
		return truth(l, n, l.Lower(n))
	}
	test := truth(l, n.Field("value"), l.Lower(n.Field("value")))
	return after(l, n, l.Append(nil, n.Field("initializer")), test)
}

func lowerIf(l *flow.Lowerer, n syntax.Node) *flow.Node {
	kids := []*flow.Node{lowerCondition(l, n.Field("condition")), lowerArm(l, n.Field("consequence"))}
	if otherwise := n.Field("alternative"); otherwise.Exists() {
		kids = append(kids, lowerArm(l, otherwise.Last()))
	}
	return l.Make(flow.If, n, "", kids...)
}

func lowerSwitch(l *flow.Lowerer, n syntax.Node) *flow.Node {
	subject := lowerCondition(l, n.Field("condition"))
	var steps []*flow.Node
	if last := len(subject.Kids) - 1; subject.Op == flow.Group && last >= 0 {
		steps, subject = subject.Kids[:last:last], subject.Kids[last]
	}
	var labels []flow.Label
	for clause := range n.Field("body").Named() {
		switch last := len(labels) - 1; {
		case clause.Kind() == "case_statement":
			labels = append(labels, lowerCase(l, clause))
		case last < 0 && clause.First().Kind() == "call_expression":
			// Only a macro that writes cases makes sense before the first one.
			labels = append(labels, flow.Label{At: clause, Patterns: []*flow.Node{flow.Skip(l, clause)}, Statements: []*flow.Node{l.Lower(clause)}})
		case last >= 0:
			labels[last].Statements = appendStatement(l, labels[last].Statements, clause)
		default:
			steps = appendStatement(l, steps, clause)
		}
	}
	return after(l, n, steps, l.Labelled(n, subject, labels))
}

func lowerCase(l *flow.Lowerer, n syntax.Node) flow.Label {
	label := flow.Label{At: n}
	for child := range n.Named() {
		switch {
		case child.FieldName() == "value":
			label.Patterns = append(label.Patterns, l.Lower(child))
		case child.Kind() == "compound_statement":
			label.Statements = append(label.Statements, lowerBlock(l, child).Kids...)
		default:
			label.Statements = appendStatement(l, label.Statements, child)
		}
	}
	return label
}

func lowerWhile(l *flow.Lowerer, n syntax.Node) *flow.Node {
	test, body := lowerCondition(l, n.Field("condition")), lowerArm(l, n.Field("body"))
	if test.Op == flow.Group && len(test.Kids) == 2 && test.Kids[0].Text == loopMark {
		return l.Make(flow.Loop, n, "", test.Kids[1], body)
	}
	return l.Make(flow.Loop, n, flow.Conditional, test, body)
}

func lowerDo(l *flow.Lowerer, n syntax.Node) *flow.Node {
	test, body := lowerCondition(l, n.Field("condition")), lowerArm(l, n.Field("body"))
	if once := isZero(test) || test.Op == flow.Keyword && test.Text == "false"; once && !strings.Contains(n.Text(), " break ") {
		return body
	}
	return l.Make(flow.Loop, n, flow.Conditional, test, body)
}

func lowerFor(l *flow.Lowerer, n syntax.Node) *flow.Node {
	loop := l.Make(flow.Loop, n, "", l.Lower(n.Field("update")), lowerArm(l, n.Field("body")))
	if test := n.Field("condition"); test.Exists() {
		loop.Text, loop.Kids = flow.Conditional, slices.Insert(loop.Kids, 0, lowerCondition(l, test))
	}
	return l.Make(flow.Block, n, "", l.Lower(n.Field("initializer")), loop)
}

func lowerRange(l *flow.Lowerer, n syntax.Node) *flow.Node {
	each := l.Make(flow.Operator, n, "for", l.Lower(n.Field("right")))
	return l.Make(flow.Loop, n, "", l.Lower(n.Field("initializer")), bind(l, n, n.Field("declarator"), typeOf(n.Field("type")), each), lowerArm(l, n.Field("body")))
}

func lowerCatch(l *flow.Lowerer, n syntax.Node) *flow.Node {
	caught, types := n.Field("parameters").First(), l.Make(flow.List, n, "")
	if name := typeOf(caught.Field("type")); name != "" {
		types.Kids = []*flow.Node{l.Make(flow.Name, caught, name)}
	}
	return l.Make(flow.Catch, n, bind(l, caught, caught.Field("declarator"), "").Text, types, l.Lower(n.Field("body")))
}
