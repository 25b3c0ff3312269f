package filter

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"needlint/need"
)

// equal is Python's `==`. It gives up when the steps run out, which the next spend reports.
func (ev *evaluator) equal(a, b any) bool {
	if ev.steps--; ev.steps < 0 {
		return false
	}
	a, b = fromGo(a), fromGo(b)
	switch a := a.(type) {
	case string:
		other, ok := b.(string)
		ev.steps -= min(len(a), len(other)) / bytesPerStep
		return ok && a == other
	case nil, *need.Need:
		return a == b
	case []any, tuple:
		left, _ := itemsOf(a)
		right, _ := itemsOf(b)
		return typeName(a) == typeName(b) && slices.EqualFunc(left, right, ev.equal)
	case set:
		other, ok := b.(set)
		return ok && len(a) == len(other) && ev.subset(a, other)
	case map[string]any:
		other, ok := b.(map[string]any)
		for key, value := range a {
			if theirs, has := other[key]; !has || !ev.equal(value, theirs) {
				return false
			}
		}
		return ok && len(a) == len(other)
	}
	order, ok := compareNumbers(a, b)
	return ok && order == 0
}

func (ev *evaluator) holds(items []any, wanted any) bool {
	return ev.steps >= 0 && slices.ContainsFunc(items, func(item any) bool { return ev.equal(item, wanted) })
}

func (ev *evaluator) subset(a, b set) bool {
	return !slices.ContainsFunc(a, func(item any) bool { return !ev.holds(b, item) })
}

// unordered is the order of two values when neither is less, equal or greater.
const unordered = 2

func compareNumbers(a, b any) (order int, ok bool) {
	if x, ok := asInt(a); ok {
		if y, ok := asInt(b); ok {
			return cmp.Compare(x, y), true
		}
	}
	x, leftOK := asFloat(a)
	y, rightOK := asFloat(b)
	if math.IsNaN(x) || math.IsNaN(y) {
		return unordered, leftOK && rightOK
	}
	return cmp.Compare(x, y), leftOK && rightOK
}

// order returns -1, 0, 1 or unordered.
func (ev *evaluator) order(a, b any) (int, error) {
	if order, ok := compareNumbers(a, b); ok {
		return order, nil
	}
	if typeName(a) == typeName(b) {
		left, _ := itemsOf(a)
		right, _ := itemsOf(b)
		switch a := a.(type) {
		case string:
			return strings.Compare(a, b.(string)), nil
		case []any, tuple:
			for i := range min(len(left), len(right)) {
				if !ev.equal(left[i], right[i]) {
					return ev.order(fromGo(left[i]), fromGo(right[i]))
				}
			}
			return cmp.Compare(len(left), len(right)), nil
		case set:
			if ev.subset(left, right) || ev.subset(right, left) {
				return cmp.Compare(len(left), len(right)), nil
			}
			return unordered, nil
		}
	}
	return 0, mismatch("order", a, b)
}

func mismatch(verb string, a, b any) error {
	hint := ""
	if a == nil || b == nil {
		hint = "; an unset field is `None`, so test `is not None` first"
	}
	return fmt.Errorf("it cannot %s `%s` and `%s`%s", verb, typeName(a), typeName(b), hint)
}

func (ev *evaluator) compare(sign string, a, b any) (bool, error) {
	switch sign {
	case "==", "!=":
		return ev.equal(a, b) == (sign == "=="), nil
	case "in", "not in":
		found, err := ev.contains(b, a)
		return found == (sign == "in"), err
	case "is", "is not":
		same := typeName(a) == typeName(b) && ev.equal(a, b)
		switch a.(type) {
		case nil, bool, *need.Need:
		default:
			if same {
				return false, unknowable("`is` on equal values depends on Python's memory; write `==`")
			}
		}
		return same == (sign == "is"), nil
	}
	order, err := ev.order(a, b)
	return order == 0 && len(sign) == 2 || order == -1 && sign[0] == '<' || order == 1 && sign[0] == '>', err
}

func (ev *evaluator) contains(container, wanted any) (bool, error) {
	text, isText := wanted.(string)
	switch container := container.(type) {
	case string:
		if !isText {
			return false, fmt.Errorf("`in` looks in a string for %s", describe(wanted))
		}
		return strings.Contains(container, text), ev.spend(len(container) / bytesPerStep)
	case map[string]any:
		_, found := container[text]
		return found && isText, hashable(wanted)
	case *need.Need:
		_, found, err := ev.field(container, text)
		return found, err
	case set:
		if _, isSet := wanted.(set); !isSet {
			return ev.holds(container, wanted), hashable(wanted)
		}
	}
	return ev.some(container, func(item any) bool { return ev.equal(item, wanted) })
}
