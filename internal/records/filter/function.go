package filter

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"needlint/internal/expr/pyregex"
)

var (
	functions = []string{"abs", "all", "any", "bool", "float", "int", "isinstance", "len", "list", "max", "min",
		"search", "set", "sorted", "str", "sum", "tuple"}
	// otherBuiltins are Python's, so a filter that uses one is not wrong.
	otherBuiltins = []string{"__import__", "ascii", "bin", "bytes", "callable", "chr", "dict", "dir", "divmod", "enumerate",
		"eval", "filter", "format", "frozenset", "getattr", "globals", "hasattr", "hash", "hex", "issubclass", "iter",
		"locals", "map", "next", "oct", "open", "ord", "pow", "print", "range", "repr", "reversed", "round", "slice", "vars", "zip"}
)

func (ev *evaluator) call(function *node, arguments []*node) (any, error) {
	if function.kind == nameNode && function.text == "isinstance" && len(arguments) == 2 {
		return ev.isInstance(arguments[0], arguments[1])
	}
	var owner any
	var err error
	switch {
	case function.kind == attributeNode:
		owner, err = ev.evaluate(function.args[0])
	case function.kind != nameNode || !slices.Contains(functions, function.text):
		if owner, err = ev.evaluate(function); err == nil {
			err = fmt.Errorf("it calls %s", describe(owner))
		}
	}
	if err != nil {
		return nil, err
	}
	args, err := ev.evaluateAll(arguments)
	if err != nil {
		return nil, err
	}
	if function.kind == attributeNode {
		return ev.method(owner, function.text, args)
	}
	return ev.function(function.text, args)
}

func (ev *evaluator) isInstance(subject, types *node) (any, error) {
	value, err := ev.evaluate(subject)
	if err != nil {
		return nil, err
	}
	names := []*node{types}
	if types.kind == displayNode && types.text == "(" {
		names = types.args
	}
	for _, name := range names {
		if name.kind != nameNode || !slices.Contains([]string{"bool", "int", "float", "str", "list", "tuple", "set", "dict"}, name.text) {
			return nil, unsupported("`isinstance` with other than plain types")
		}
		if name.text == typeName(value) || name.text == "int" && typeName(value) == "bool" {
			return true, nil
		}
	}
	return false, nil
}

func (ev *evaluator) function(name string, args []any) (any, error) {
	switch {
	case name == "search" && len(args) == 2:
		return ev.search(args[0], args[1])
	case (name == "min" || name == "max") && len(args) > 1:
		args = []any{args}
	case (name == "set" || name == "list" || name == "tuple") && len(args) == 0:
		args = []any{tuple{}}
	case name == "search" && len(args) < 2:
		return nil, errors.New("`search` takes a pattern and a text, as in `search(\"^REQ\", id)`")
	case len(args) != 1:
		return nil, unsupported(fmt.Sprintf("`%s` with %d arguments", name, len(args)))
	}
	arg := args[0]
	switch name {
	case "len":
		return ev.length(arg)
	case "bool":
		return truth(arg), nil
	case "str":
		text, err := str(arg)
		if err != nil {
			return nil, err
		}
		return ev.newText(text)
	case "int", "float":
		return convert(name, arg)
	case "abs":
		if number, ok := asFloat(arg); ok {
			return ev.operate("*", arg, int64(math.Copysign(1, number)))
		}
		return nil, fmt.Errorf("it takes `abs` of %s", describe(arg))
	case "any":
		return ev.some(arg, truth)
	case "all":
		found, err := ev.some(arg, func(item any) bool { return !truth(item) })
		return !found, err
	case "set":
		return ev.newSet(arg)
	}
	items, err := ev.collect(arg)
	if err != nil {
		return nil, err
	}
	return ev.reduce(name, items)
}

func (ev *evaluator) reduce(name string, items []any) (result any, err error) {
	byOrder := func(a, b any) int {
		order, failure := ev.order(a, b)
		if ev.steps--; err == nil {
			err = failure
		}
		return order % unordered
	}
	switch name {
	case "list":
		result = items
	case "tuple":
		result = tuple(items)
	case "sorted":
		slices.SortStableFunc(items, byOrder)
		result = items
	case "sum":
		result = int64(0)
		for i := 0; err == nil && i < len(items); i++ {
			result, err = ev.operate("+", result, items[i])
		}
	case "min", "max":
		if len(items) == 0 {
			return nil, fmt.Errorf("it takes `%s` of nothing", name)
		}
		if name == "min" {
			result = slices.MinFunc(items, byOrder)
		} else {
			result = slices.MaxFunc(items, byOrder)
		}
	default:
		err = fmt.Errorf("`%s` takes two arguments", name)
	}
	return result, err
}

func (ev *evaluator) length(v any) (any, error) {
	switch v := v.(type) {
	case string:
		return int64(utf8.RuneCountInString(v)), ev.spend(len(v) / bytesPerStep)
	case map[string]any:
		return int64(len(v)), nil
	}
	if items, ok := itemsOf(v); ok {
		return int64(len(items)), nil
	}
	return nil, fmt.Errorf("it takes `len` of %s", describe(v))
}

// convert is Python's int() or float().
func convert(kind string, v any) (any, error) {
	if text, ok := v.(string); ok {
		var number any
		var err error
		if digits := strings.ReplaceAll(strings.TrimSpace(text), "_", ""); kind == "int" {
			number, err = strconv.ParseInt(digits, 10, 64)
		} else {
			number, err = strconv.ParseFloat(digits, 64)
		}
		if errors.Is(err, strconv.ErrRange) {
			return nil, errHugeNumber()
		} else if err != nil || strings.Contains("_"+strings.TrimSpace(text)+"_", "__") {
			return nil, fmt.Errorf("`%s` cannot read `%.60s` as a number", kind, text)
		}
		return number, nil
	}
	if whole, ok := asInt(v); ok && kind == "int" {
		return whole, nil
	}
	number, ok := asFloat(v)
	switch {
	case !ok:
		return nil, fmt.Errorf("it takes `%s` of %s", kind, describe(v))
	case kind == "float":
		return number, nil
	case math.Abs(number) < math.MaxInt64:
		return int64(number), nil
	}
	return nil, errHugeNumber()
}

// compileSteps is what a computed pattern costs, beside its length.
const compileSteps = 100

func (ev *evaluator) search(pattern, subject any) (any, error) {
	for _, arg := range []any{pattern, subject} {
		if typeName(arg) != "str" {
			return nil, fmt.Errorf("`search` takes strings, not %s", describe(arg))
		}
	}
	source, text := pattern.(string), subject.(string)
	re, written := ev.patterns[source]
	var err error
	if !written {
		ev.steps -= compileSteps + len(source)
		re, err = pyregex.Compile(source)
	}
	if errors.Is(err, pyregex.ErrUnsupported) {
		return nil, unknowable("%v", err)
	} else if err != nil {
		return nil, err
	}
	found, err := re.Search(text)
	if err != nil {
		return nil, unknowable("%v", err)
	}
	return found, ev.spend(len(text) / 16)
}
