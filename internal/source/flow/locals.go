package flow

import (
	"strconv"
	"strings"

	"needlint/internal/support/wordset"
)

// longestName bounds the names that are built from other names, which a chain
// of assignments could otherwise grow without end.
const longestName = 200

// local is a name bound inside a function.
type local struct {
	// typeName is the type of the value, the function that made it, or "?".
	typeName string
	declared bool
	// origin is the local's form in Comparison.Left.
	origin string
	// values holds everything assigned to it so far.
	values []*Node
	// caught holds the handler's types when the local is a caught error.
	caught []string
	// received is set for a parameter and for a caught error.
	received bool
	// varies is set once it is updated in place, and onChange holds what to take
	// back then, or when it gets a second value.
	varies   bool
	onChange []func()
}

func (l *local) change() {
	for _, undo := range l.onChange {
		undo()
	}
	l.varies, l.onChange = true, nil
}

// locals is the names in scope at one point of the walk.
type locals struct {
	visible map[string]*local
	shadows []shadow
	// made is room for locals.
	made []local
	// transparent is Dialect.Transparent.
	transparent *wordset.Set
}

type shadow struct {
	name   string
	hidden *local
}

func (ls *locals) bind(name string, l *local) {
	ls.shadows = append(ls.shadows, shadow{name, ls.visible[name]})
	ls.visible[name] = l
}

// open starts a scope, which close ends.
func (ls *locals) open() int { return len(ls.shadows) }

func (ls *locals) close(mark int) {
	for i := len(ls.shadows) - 1; i >= mark; i-- {
		ls.visible[ls.shadows[i].name] = ls.shadows[i].hidden
	}
	ls.shadows = ls.shadows[:mark]
}

func (ls *locals) bindParameter(position int, name, typeName string) {
	ls.bind(name, ls.newLocal(local{typeName: orUnknown(typeName), declared: typeName != "", origin: "$" + strconv.Itoa(position), received: true}))
}

// store notes that l now holds value.
func (ls *locals) store(l *local, value *Node) {
	for value.Op == Echo {
		value = value.Kids[0]
	}
	if typeName := ls.typed(value); !isUnknown(typeName) && (!l.declared || value.Op == Call || value.Op == New) && !strings.HasPrefix(typeName, l.typeName+".") {
		l.typeName = typeName
	}
	switch {
	case l.received:
	case len(l.values) == 0 && (value.Op == Name || value.Op == Member || value.Op == Index || isKeyLookup(value)):
		l.origin = ls.describe(value, true)
	default:
		l.origin = "_"
	}
	if l.values = append(l.values, value); len(l.values) > 1 {
		l.change()
	}
}

func orUnknown(name string) string {
	if name == "" || len(name) > longestName {
		return "?"
	}
	return name
}

func isUnknown(name string) bool { return strings.HasPrefix(name, "?") }

// typed returns n as a dotted name in which each local is replaced by its type.
func (ls *locals) typed(n *Node) string {
	switch n.Op {
	case Name:
		head, _, _ := strings.Cut(n.Text, ".")
		if l := ls.visible[head]; l != nil && !n.Unshadowed {
			return l.typeName + n.Text[len(head):]
		}
		return orUnknown(n.Text)
	case Member:
		return orUnknown(ls.typed(n.Kids[0]) + "." + n.Text)
	case Call, New, Echo:
		callee := n.Kids[0]
		if n.Op == Call && callee.Op == Member && ls.transparent != nil && ls.transparent.Has(callee.Text) {
			return ls.typed(callee.Kids[0])
		}
		return ls.typed(callee)
	case Error:
		if n.Text == Passing {
			return ls.typed(n.Kids[0])
		}
	case Operator:
		// Path libraries join with a slash, and keep the type of the left side.
		if n.Text == "/" {
			return ls.typed(n.Kids[0])
		}
	case Logic:
		return ls.firstTyped(n.Kids)
	case If:
		return ls.firstTyped(n.Kids[1:])
	}
	return "?"
}

func (ls *locals) firstTyped(choices []*Node) string {
	for _, choice := range choices {
		if name := ls.typed(choice); !isUnknown(name) {
			return name
		}
	}
	return "?"
}

// isKeyLookup reports whether n is like m.get("key").
func isKeyLookup(n *Node) bool {
	return n.Op == Call && len(n.Kids) > 1 && n.Kids[0].Op == Member && n.Kids[1].Op == String && strings.EqualFold(n.Kids[0].Text, "get")
}

// describe returns n in a form that does not depend on formatting or, when
// anonymous is set, on the names of locals.
func (ls *locals) describe(n *Node, anonymous bool) string {
	text := "_"
	switch {
	case n.isLiteral():
		text = n.Value().String()
	case n.Op == Name:
		text = n.Text
		if l := ls.visible[n.Text]; l != nil && anonymous {
			text = l.origin
		}
	case n.Op == Echo || n.Op == Error && n.Text == Passing:
		text = ls.describe(n.Kids[0], anonymous)
	case n.Op == Member:
		text = ls.describe(n.Kids[0], anonymous) + "." + n.Text
	case n.Op == Index && n.Kids[1].Op == String:
		text = ls.describe(n.Kids[0], anonymous) + "." + n.Kids[1].Text
	case isKeyLookup(n):
		text = ls.describe(n.Kids[0].Kids[0], anonymous) + "." + n.Kids[1].Text
	case n.Op == Index:
		text = ls.describe(n.Kids[0], anonymous) + "[" + ls.describe(n.Kids[1], anonymous) + "]"
	case n.Op == Argument:
		text = n.Text + "=" + ls.describe(n.Kids[0], anonymous)
	case n.Op == Call:
		text = ls.describe(n.Kids[0], anonymous) + "(" + ls.describeAll(n.Kids[1:], ", ", anonymous) + ")"
	case n.Op == Operator && n.Text == "typeof":
		text = "typeof " + ls.describe(n.Kids[0], anonymous)
	case n.Op == Operator && len(n.Kids) == 2:
		text = ls.describeAll(n.Kids, " "+n.Text+" ", anonymous)
	}
	if len(text) > longestName {
		return "_"
	}
	return text
}

func (ls *locals) describeAll(nodes []*Node, separator string, anonymous bool) string {
	parts := make([]string, 0, 8)
	for _, n := range nodes {
		parts = append(parts, ls.describe(n, anonymous))
	}
	return strings.Join(parts, separator)
}
