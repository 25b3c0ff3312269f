package filter

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"needlint/need"
)

// A Python value is nil, a bool, int64, float64, string, []any (a list), a
// map[string]any (a dict), a *need.Need or one of these types.
type (
	tuple []any
	// set holds distinct values, in the order met.
	set []any
	// generator yields its values one by one, so that any() stops where Python's does.
	generator func(yield func(any) error) error
	// checks is the filter's `c`.
	checks struct{}
)

// errStop ends an iteration early.
var errStop = errors.New("stop")

// fromGo turns what a settings or JSON reader made into a Python value. It
// leaves the items of a list or dict to be turned when they are read.
func fromGo(v any) any {
	switch v := v.(type) {
	case int:
		return int64(v)
	case []string:
		return listOf(v)
	}
	return v
}

func listOf[T any](items []T) []any {
	list := make([]any, len(items))
	for i, item := range items {
		list[i] = item
	}
	return list
}

func typeName(v any) string {
	switch v.(type) {
	case nil:
		return "None"
	case bool:
		return "bool"
	case int64:
		return "int"
	case float64:
		return "float"
	case string:
		return "str"
	case []any:
		return "list"
	case tuple:
		return "tuple"
	case set:
		return "set"
	case map[string]any:
		return "dict"
	case *need.Need:
		return "need"
	case generator:
		return "generator"
	}
	return "object"
}

// describe names a value in a message.
func describe(v any) string {
	if v == nil {
		return "`None`, which is what an unset field holds"
	}
	return "a value of type `" + typeName(v) + "`"
}

// itemsOf returns the items of a list, tuple or set.
func itemsOf(v any) (items []any, ok bool) {
	switch v := v.(type) {
	case []any:
		return v, true
	case tuple:
		return v, true
	case set:
		return v, true
	}
	return nil, false
}

// like returns items as the same kind of collection as model.
func like(model any, items []any) any {
	switch model.(type) {
	case tuple:
		return tuple(items)
	case set:
		return set(items)
	}
	return items
}

func asInt(v any) (int64, bool) {
	switch v := v.(type) {
	case bool:
		if v {
			return 1, true
		}
		return 0, true
	case int64:
		return v, true
	}
	return 0, false
}

func asFloat(v any) (float64, bool) {
	if n, ok := asInt(v); ok {
		return float64(n), true
	}
	f, ok := v.(float64)
	return f, ok
}

func truth(v any) bool {
	switch v := v.(type) {
	case nil:
		return false
	case bool:
		return v
	case string:
		return v != ""
	case map[string]any:
		return len(v) > 0
	}
	if items, ok := itemsOf(v); ok {
		return len(items) > 0
	}
	number, ok := asFloat(v)
	return !ok || number != 0
}

// each calls yield for the values that a `for` would see.
func (ev *evaluator) each(v any, yield func(any) error) error {
	items, ok := itemsOf(v)
	switch v := v.(type) {
	case generator:
		return v(yield)
	case string:
		if err := ev.spend(len(v)); err != nil {
			return err
		}
		items, ok = listOf(strings.Split(v, "")), true
	case map[string]any:
		items, ok = listOf(slices.Sorted(maps.Keys(v))), true
	case *need.Need:
		return unsupported("a loop over the fields of a need")
	}
	if !ok {
		return fmt.Errorf("it looks for the items of %s", describe(v))
	}
	for _, item := range items {
		if err := ev.spend(1); err != nil {
			return err
		}
		if err := yield(fromGo(item)); err != nil {
			return err
		}
	}
	return nil
}

// some reports whether one of v's items fits, and looks no further than the first.
func (ev *evaluator) some(v any, fits func(any) bool) (bool, error) {
	found := false
	err := ev.each(v, func(item any) error {
		if found = fits(item); found {
			return errStop
		}
		return nil
	})
	if found {
		return true, nil
	}
	return false, err
}

func (ev *evaluator) collect(v any) (items []any, err error) {
	err = ev.each(v, func(item any) error {
		items = append(items, item)
		return nil
	})
	return items, err
}

func (ev *evaluator) newSet(v any) (set, error) {
	var distinct set
	texts := map[string]bool{}
	err := ev.each(v, func(item any) error {
		if text, ok := item.(string); ok {
			if !texts[text] {
				texts[text], distinct = true, append(distinct, item)
			}
		} else if !ev.holds(distinct, item) {
			distinct = append(distinct, item)
		}
		return hashable(item)
	})
	return distinct, err
}

func hashable(v any) error {
	switch v.(type) {
	case []any, set, map[string]any:
		return fmt.Errorf("%s cannot be in a set or be a key", describe(v))
	}
	return nil
}

// str is Python's str(), for the values whose text does not depend on a build.
func str(v any) (string, error) {
	switch v := v.(type) {
	case string:
		return v, nil
	case nil:
		return "None", nil
	case bool:
		if v {
			return "True", nil
		}
		return "False", nil
	case int64:
		return strconv.FormatInt(v, 10), nil
	case float64:
		return floatText(v), nil
	case []any:
		return listText(v)
	}
	return "", unsupported("the text of " + describe(v))
}

func floatText(f float64) string {
	if size := math.Abs(f); f != 0 && !(size >= 1e-4 && size < 1e16) {
		return strings.ToLower(strings.TrimPrefix(strconv.FormatFloat(f, 'e', -1, 64), "+"))
	}
	text := strconv.FormatFloat(f, 'f', -1, 64)
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}

func listText(list []any) (string, error) {
	texts := make([]string, len(list))
	size := 0
	for i, item := range list {
		if _, nested := item.([]any); nested {
			return "", unsupported("the text of a nested list")
		}
		text, err := str(fromGo(item))
		if err != nil {
			return "", err
		}
		if size += len(text); size > maxText {
			return "", errTooMuchWork()
		}
		if _, isString := item.(string); isString {
			if strings.Contains(text, "'") || strconv.Quote(text) != `"`+text+`"` {
				return "", unsupported("the text of a list with quotes or escapes in it")
			}
			text = "'" + text + "'"
		}
		texts[i] = text
	}
	return "[" + strings.Join(texts, ", ") + "]", nil
}
