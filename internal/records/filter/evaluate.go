package filter

import (
	"errors"
	"fmt"
	"strings"

	"needlint/internal/expr/pyregex"
	"needlint/need"
)

const (
	// bytesPerStep is how much text one step reads or makes.
	bytesPerStep = 256
	// maxText is the longest string that a filter may build.
	maxText = 16 << 20
)

// evaluator runs one filter, on one record at a time.
type evaluator struct {
	env Env
	// record is nil for an expression over variables alone, and index for a lone Match.
	record *need.Need
	index  *Index
	// selecting says that `needs` is defined, which sphinx-needs does only for a selection.
	selecting bool
	locals    *binding
	// steps is what is left, of allowed.
	steps, allowed int
	// patterns is the running Expr's.
	patterns map[string]*pyregex.Regexp
}

// binding is a comprehension's variable, in front of the outer ones.
type binding struct {
	name  string
	value any
	outer *binding
}

func errTooMuchWork() error {
	return unknowable("it takes more work than needlint's limit for a filter")
}

func (ev *evaluator) spend(steps int) error {
	if ev.steps -= steps; ev.steps < 0 {
		return errTooMuchWork()
	}
	return nil
}

func (ev *evaluator) newText(text string) (any, error) {
	return text, ev.spend(len(text) / bytesPerStep)
}

func (ev *evaluator) match(e *Expr, n *need.Need) (bool, error) {
	if err := e.refuseConstant(); err != nil {
		return false, err
	}
	ev.record, ev.patterns, ev.allowed = n, e.patterns, MaxSteps
	if ev.selecting && e.readsNeeds {
		ev.allowed += StepsPerNeed * len(ev.index.needs)
	}
	ev.steps = ev.allowed
	return ev.test(e.root)
}

// test returns the truth of n. Where only truth counts, an operand that cannot
// be known does not matter if another one settles the result.
func (ev *evaluator) test(n *node) (bool, error) {
	if n.kind != logicNode {
		value, err := ev.evaluate(n)
		return err == nil && truth(value), err
	}
	var doubt error
	for _, operand := range n.args {
		holds, err := ev.test(operand)
		switch {
		case err == nil && holds == (n.text == "or"):
			return holds, nil
		case err == nil, doubt != nil:
		case errors.Is(err, ErrUnknowable):
			doubt = err
		default:
			return false, err
		}
	}
	return doubt == nil && n.text == "and", doubt
}

func (ev *evaluator) evaluate(n *node) (any, error) {
	value, err := ev.dispatch(n)
	// Spent afterwards, so that a comparison that gave up never counts as false.
	if exhausted := ev.spend(1); exhausted != nil {
		return nil, exhausted
	}
	return value, err
}

func (ev *evaluator) evaluateAll(nodes []*node) (values []any, err error) {
	values = make([]any, len(nodes))
	for i, n := range nodes {
		if values[i], err = ev.evaluate(n); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func (ev *evaluator) dispatch(n *node) (any, error) {
	switch n.kind {
	case constantNode:
		return n.value, nil
	case nameNode:
		return ev.lookUp(n.text)
	case logicNode:
		return ev.logic(n)
	case comparisonNode:
		return ev.comparison(n)
	case conditionalNode:
		holds, err := ev.test(n.args[0])
		if err != nil {
			return nil, err
		} else if holds {
			return ev.evaluate(n.args[1])
		}
		return ev.evaluate(n.args[2])
	case unaryNode:
		return ev.unary(n)
	case callNode:
		return ev.call(n.args[0], n.args[1:])
	case comprehensionNode:
		return ev.comprehension(n)
	}
	args, err := ev.evaluateAll(n.args)
	if err != nil {
		return nil, err
	}
	switch n.kind {
	case binaryNode:
		return ev.operate(n.text, args[0], args[1])
	case attributeNode:
		return ev.attribute(args[0], n.text)
	case subscriptNode:
		return ev.subscript(args[0], args[1])
	case sliceNode:
		return ev.slice(args[0], args[1], args[2], args[3])
	}
	return ev.display(n.text, args)
}

func (ev *evaluator) logic(n *node) (value any, err error) {
	for _, operand := range n.args {
		if value, err = ev.evaluate(operand); err != nil || truth(value) == (n.text == "or") {
			break
		}
	}
	return value, err
}

func (ev *evaluator) comparison(n *node) (any, error) {
	left, err := ev.operand(n.args[0])
	if err != nil {
		return nil, err
	}
	for i, sign := range n.signs {
		right, err := ev.operand(n.args[i+1])
		if err != nil {
			return nil, err
		}
		a, b := typedLike(left, right, sign), typedLike(right, left, sign)
		if text, ok := right.(untyped); ok && strings.HasSuffix(sign, "in") {
			b = untypedContainer(text, a)
		}
		if holds, err := ev.compare(sign, a, b); !holds || err != nil {
			return false, err
		}
		left = right
	}
	return true, nil
}

func (ev *evaluator) unary(n *node) (any, error) {
	if n.text == "not" {
		holds, err := ev.test(n.args[0])
		return !holds, err
	}
	value, err := ev.evaluate(n.args[0])
	if err != nil {
		return nil, err
	}
	if _, ok := asFloat(value); !ok {
		return nil, fmt.Errorf("it puts `%s` before %s", n.text, describe(value))
	} else if n.text == "-" {
		return ev.operate("*", value, int64(-1))
	}
	return ev.operate("*", value, int64(1))
}

func (ev *evaluator) attribute(owner any, name string) (any, error) {
	switch owner := owner.(type) {
	case map[string]any:
		if value, ok := owner[name]; ok {
			return fromGo(value), nil
		}
		return nil, fmt.Errorf("the data has no key `%s`%s", name, didYouMean(name, keysOf(owner)))
	case *need.Need:
		if name == "id" {
			return owner.ID, nil
		}
	case nil:
		return nil, fmt.Errorf("it reads `.%s` of %s", name, describe(owner))
	}
	return nil, unsupported("`." + name + "` of " + describe(owner))
}

func (ev *evaluator) display(kind string, items []any) (any, error) {
	switch kind {
	case "(":
		return tuple(items), nil
	case "{":
		return ev.newSet(items)
	case ":":
		dict := map[string]any{}
		for i := 0; i < len(items); i += 2 {
			key, ok := items[i].(string)
			if !ok {
				return nil, unsupported("a dict whose keys are not strings")
			}
			dict[key] = items[i+1]
		}
		return dict, nil
	}
	return items, nil
}

func (ev *evaluator) comprehension(n *node) (any, error) {
	scope := ev.locals
	values := generator(func(yield func(any) error) error {
		caller := ev.locals
		defer func() { ev.locals = caller }()
		ev.locals = scope
		return ev.clauses(n.args[1:], n.args[0], yield)
	})
	switch n.text {
	case "[":
		return ev.collect(values)
	case "{":
		return ev.newSet(values)
	}
	return values, nil
}

func (ev *evaluator) clauses(clauses []*node, element *node, yield func(any) error) error {
	if len(clauses) == 0 {
		value, err := ev.evaluate(element)
		if err != nil {
			return err
		}
		return yield(value)
	}
	clause, scope := clauses[0], ev.locals
	if clause.kind != forNode {
		if holds, err := ev.test(clause); !holds {
			return err
		}
		return ev.clauses(clauses[1:], element, yield)
	}
	iterable, err := ev.evaluate(clause.args[1])
	if err != nil {
		return err
	}
	return ev.each(iterable, func(item any) error {
		// The iterable may be a generator, which resumes with its own variables.
		resume := ev.locals
		defer func() { ev.locals = resume }()
		ev.locals = scope
		if err := ev.bind(clause.args[0], item); err != nil {
			return err
		}
		return ev.clauses(clauses[1:], element, yield)
	})
}

func (ev *evaluator) bind(target *node, value any) error {
	if target.kind == nameNode {
		ev.locals = &binding{target.text, value, ev.locals}
		return nil
	}
	parts, err := ev.collect(value)
	if err == nil && len(parts) != len(target.args) {
		err = fmt.Errorf("it unpacks %d values into %d names", len(parts), len(target.args))
	}
	for i := 0; err == nil && i < len(parts); i++ {
		err = ev.bind(target.args[i], parts[i])
	}
	return err
}
