package flow

import (
	"strings"

	"needlint/code"
)

// Body is one definition of a symbol.
type Body struct {
	File *code.File
	// Receiver is the local name of the instance, and Owner its type.
	Receiver, Owner string
	Params          []code.Param
	// Preamble is evaluated before the parameters exist: decorators, defaults.
	Preamble []*Node
	Node     *Node
}

// Store is an assignment to a field of the receiver.
type Store struct {
	Field, TypeName string
	Span, NameSpan  code.Span
}

// Read adds what body does to out. It returns the type of the body's value,
// for an initialiser, and the fields that the body assigns.
func (r *Reader) Read(body Body, out *code.Behaviour) (typeName string, stores []Store) {
	if body.Node == nil && len(body.Preamble) == 0 {
		return "", nil
	}
	w := r.newWalker(body)
	defer w.finish(out)
	w.out.Shape = out.Shape
	for _, name := range out.Uses {
		w.used[name] = true
	}
	w.walkAll(body.Preamble)
	if body.Receiver != "" {
		w.bind(body.Receiver, w.newLocal(local{typeName: orUnknown(body.Owner), declared: true, origin: "self", received: true}))
	}
	for i, p := range body.Params {
		w.bindParameter(i, p.Name, p.TypeName())
	}
	if body.Node == nil {
		return "", nil
	}
	w.end = body.Node.Span.End
	w.walk(body.Node)
	if typeName = w.typed(body.Node); isUnknown(typeName) {
		typeName = ""
	}
	return typeName, w.stores
}

// walker visits one body in the order of evaluation.
type walker struct {
	*Reader
	Body
	locals
	place
	// out is what this body adds to its symbol's behaviour.
	out    code.Behaviour
	used   map[string]bool
	stores []Store
}

// place is what the walker knows about the code around the current node.
type place struct {
	// handling is set inside pure error handling, and nested inside a closure.
	handling, nested bool
	// tailFails is set when all that follows the current statement is failure.
	tailFails bool
	// end is where the innermost loop or function ends.
	end int
	// caught holds the types of the innermost handler.
	caught []string
}

func (w *walker) site(span code.Span) code.Site { return code.Site{File: w.File, Span: span} }

func (w *walker) walkAll(nodes []*Node) {
	for _, n := range nodes {
		w.walk(n)
	}
}

// shape folds one step into the body's digest, by FNV-1a.
func (w *walker) shape(n *Node) {
	const prime = 1099511628211
	sum := (w.out.Shape ^ uint64(n.Op)) * prime
	for i := range len(n.Text) {
		sum = (sum ^ uint64(n.Text[i])) * prime
	}
	w.out.Shape = sum
}

func (w *walker) walk(n *Node) {
	if n.Op != Group && n.Op != Block {
		w.shape(n)
	}
	switch n.Op {
	case Name, Member:
		w.use(n)
	case String, Number, Keyword:
		w.out.Literals = append(w.out.Literals, n.Value())
	case Call, New:
		w.call(n)
	case Compare, Not, Logic:
		w.test(n, test{})
	case Operator:
		w.operate(n.Text, n.Kids)
	case Index:
		w.operate("[]", n.Kids)
	case Bind, Assign:
		w.assign(n)
	case Block, If, Switch, Loop, Try, Catch, Func, Assert:
		w.structure(n)
	case Return:
		w.result(n)
	case Throw, Fail, Error:
		w.raise(n)
	case Echo:
	default:
		w.walkAll(n.Kids)
	}
}

func (w *walker) operate(operator string, operands []*Node) {
	w.out.Operators = append(w.out.Operators, operator)
	updates := operator == "++" || operator == "--" || len(operator) > 1 && operator[len(operator)-1] == '='
	if updates && len(operands) > 0 && operands[0].Op == Name && w.visible[operands[0].Text] != nil {
		w.visible[operands[0].Text].change()
	}
	w.walkAll(operands)
}

// use notes a whole chain of members, and walks what the chain starts from.
func (w *walker) use(n *Node) {
	if n.Op == Member || n.Unshadowed || w.visible[n.Text] == nil {
		if name := w.typed(n); !isUnknown(name) && !w.used[name] {
			w.used[name] = true
			w.out.Uses = append(w.out.Uses, name)
		}
	}
	for n.Op == Member {
		if n = n.Kids[0]; n.Op == Member || n.Op == Name {
			w.shape(n)
		} else {
			w.walk(n)
		}
	}
}

func (w *walker) call(n *Node) {
	callee := n.Kids[0]
	call := code.Call{Site: w.site(n.Span), Name: w.typed(callee), Handling: w.handling}
	if l := w.visible[callee.Text]; callee.Op == Name && !callee.Unshadowed && l != nil && !l.aliasesName() && callee.Text != w.Receiver {
		call.Name = "?"
	}
	if len(n.Kids) > 1 {
		call.Args = make([]string, len(n.Kids)-1)
		for i, arg := range n.Kids[1:] {
			// Only names are followed into a helper, and describing a nested call
			// at every level would be quadratic.
			if call.Args[i] = "_"; arg.Op != Call || len(arg.Kids) <= 2 && arg.Kids[len(arg.Kids)-1].Op != Call {
				call.Args[i] = w.describe(arg, true)
			}
		}
	}
	w.out.Calls = append(w.out.Calls, call)
	w.walkAll(n.Kids)
}

// aliasesName reports whether the local is another name for a function or type.
func (l *local) aliasesName() bool {
	return len(l.values) > 0 && l.values[len(l.values)-1].Path() != ""
}

func (w *walker) assign(n *Node) {
	if n.Op == Bind {
		w.walkAll(n.Kids)
		l := w.visible[n.Text]
		if l == nil || w.dialect.BlockScoped {
			l = w.newLocal(local{typeName: "?", origin: "_"})
		}
		if len(n.Kids) > 0 {
			w.store(l, n.Kids[0])
		}
		if n.Type != "" {
			l.typeName, l.declared = n.Type, true
		}
		w.bind(n.Text, l)
		return
	}
	target, value := n.Kids[0], n.Kids[1]
	w.walk(value)
	w.walk(target)
	if l := w.visible[target.Text]; target.Op == Name && l != nil {
		declared := l.typeName
		w.store(l, value)
		if w.dialect.FixedTypes && l.declared && value.Op != New {
			l.typeName = declared
		}
	} else if target.Op == Member && target.Kids[0].Op == Name && target.Kids[0].Text == w.Receiver {
		store := Store{Field: target.Text, TypeName: n.Type, Span: n.Span}
		store.NameSpan = code.Span{Start: target.Span.End - len(target.Text), End: target.Span.End}
		if typeName := w.typed(value); store.TypeName == "" && !isUnknown(typeName) {
			store.TypeName = typeName
		}
		w.stores = append(w.stores, store)
	}
}

func (w *walker) result(n *Node) {
	if !w.nested {
		w.out.Outcomes = append(w.out.Outcomes, w.site(n.Span))
	}
	for _, value := range n.Kids {
		if value.Op == Compare || value.Op == Not || value.Op == Logic {
			w.shape(value)
			w.test(value, test{returned: !w.nested})
			continue
		}
		if name := w.typed(value); !w.nested && !isUnknown(name) {
			w.out.Builds = append(w.out.Builds, name)
		}
		w.walk(value)
	}
}

func (w *walker) raise(n *Node) {
	raise := code.Raise{Site: w.site(n.Span), Returned: n.Op != Throw}
	if n.Op != Error && !w.nested {
		w.out.Outcomes = append(w.out.Outcomes, raise.Site)
	}
	if len(n.Kids) == 0 {
		w.passOn(raise, w.caught)
		return
	}
	switch n.Text {
	case Passing:
		w.passOn(raise, nil)
	case Handed:
		raise.Returned = false
		w.passOn(raise, []string{n.Kids[0].Path()})
	default:
		w.nameError(raise, n.Kids[0], map[*local]bool{})
	}
	outer := w.handling
	w.handling = outer || n.Text != Passing && n.Text != Perhaps
	w.walkAll(n.Kids)
	w.handling = outer
}

func (w *walker) passOn(raise code.Raise, types []string) {
	raise.Passed = true
	if len(types) == 0 {
		w.out.Raises = append(w.out.Raises, raise)
	}
	for _, raise.Name = range types {
		w.out.Raises = append(w.out.Raises, raise)
	}
}

// nameError adds a raise for each error that value may be.
func (w *walker) nameError(raise code.Raise, value *Node, seen map[*local]bool) {
	var choices []*Node
	wraps := false
	if w.dialect.Unwrap != nil {
		choices, wraps = w.dialect.Unwrap(value)
	}
	switch l := w.visible[value.Text]; {
	case wraps && len(choices) == 0:
		w.passOn(raise, nil)
		return
	case wraps:
	case value.Op == Error && value.Text != Passing:
		// Walking it adds its raise.
	case value.Op == If:
		choices = value.Kids[1:]
	case value.Op == Call && value.Kids[0].Op == If:
		choices = value.Kids[0].Kids[1:]
	case value.Op == Logic:
		choices = value.Kids
	case value.Op == Name && l != nil:
		if seen[l] {
			return
		}
		seen[l] = true
		if l.received || len(l.values) == 0 && raise.Returned {
			w.passOn(raise, l.caught)
		} else if len(l.values) == 0 {
			w.out.Raises = append(w.out.Raises, raise)
		}
		choices = l.values
	case value.isLiteral() && raise.Returned:
		w.passOn(raise, nil)
	case value.isLiteral():
	default:
		if name := w.typed(value); !isUnknown(name) {
			raise.Name = name
		}
		// A call that gives an error value passes it on, unless linking shows that
		// the callee makes it.
		raise.Passed = raise.Returned && (value.Op == Call || raise.Name == "")
		if head, _, _ := strings.Cut(value.Path(), "."); w.visible[head] != nil && head != w.Receiver {
			raise.Name, raise.Passed = "", raise.Returned
		}
		w.out.Raises = append(w.out.Raises, raise)
	}
	for _, choice := range choices {
		w.nameError(raise, choice, seen)
	}
}
