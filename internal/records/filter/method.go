package filter

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"needlint/need"
)

// otherStringMethods are Python's, so a filter that uses one is not wrong.
var otherStringMethods = []string{"center", "encode", "expandtabs", "format", "format_map", "isascii", "isidentifier",
	"isprintable", "istitle", "ljust", "maketrans", "rindex", "rjust", "rpartition", "swapcase", "translate", "zfill"}

func (ev *evaluator) method(owner any, name string, args []any) (any, error) {
	switch owner := owner.(type) {
	case string:
		if err := ev.spend(len(owner) / bytesPerStep); err != nil {
			return nil, err
		}
		return ev.stringMethod(owner, name, args)
	case checks:
		if name != "this_doc" || len(args) > 0 {
			return nil, fmt.Errorf("`c` has only `c.this_doc()`, not this `%s`", name)
		} else if ev.env.Doc == "" {
			return nil, errors.New("`c.this_doc()` means something only in a filter that is written in a document")
		}
		return ev.record.Doc == ev.env.Doc, nil
	case []any, tuple:
		if items, _ := itemsOf(owner); len(args) == 1 && (name == "count" || name == "index") {
			return ev.findItem(items, name, args[0])
		}
	case set:
		if len(args) == 1 {
			return ev.setMethod(owner, name, args[0])
		}
	case map[string]any, *need.Need:
		return ev.mappingMethod(owner, name, args)
	case nil:
		return nil, fmt.Errorf("it calls `.%s()` on %s", name, describe(owner))
	}
	if slices.Contains(stringMethods, name) && name != "count" && name != "index" {
		return nil, fmt.Errorf("`.%s()` is for strings, not for %s", name, describe(owner))
	}
	return nil, unsupported("`." + name + "()` on " + describe(owner))
}

func (ev *evaluator) findItem(items []any, name string, wanted any) (any, error) {
	count := int64(0)
	for i, item := range items {
		if ev.equal(item, wanted) {
			if count++; name == "index" {
				return int64(i), nil
			}
		}
	}
	if name == "index" {
		return nil, errors.New("`.index()` does not find its value")
	}
	return count, nil
}

func (ev *evaluator) setMethod(s set, name string, arg any) (any, error) {
	other, err := ev.newSet(arg)
	if err != nil {
		return nil, err
	}
	switch name {
	case "intersection":
		return ev.operateOnSets("&", s, other), nil
	case "union":
		return ev.operateOnSets("|", s, other), nil
	case "difference":
		return ev.operateOnSets("-", s, other), nil
	case "issubset":
		return ev.subset(s, other), nil
	case "issuperset":
		return ev.subset(other, s), nil
	case "isdisjoint":
		return len(ev.operateOnSets("&", s, other)) == 0, nil
	}
	return nil, unsupported("`." + name + "()` on a set")
}

func (ev *evaluator) mappingMethod(owner any, name string, args []any) (any, error) {
	if name == "get" && (len(args) == 1 || len(args) == 2) {
		value, found, err := ev.entry(owner, args[0])
		if !found && len(args) == 2 {
			value = args[1]
		}
		return value, err
	}
	dict, isDict := owner.(map[string]any)
	if !isDict || len(args) > 0 || name != "keys" && name != "values" && name != "items" {
		return nil, unsupported("`." + name + "()` on " + describe(owner))
	}
	var items []any
	for _, key := range keysOf(dict) {
		switch name {
		case "keys":
			items = append(items, key)
		case "values":
			items = append(items, dict[key])
		default:
			items = append(items, tuple{key, dict[key]})
		}
	}
	return items, ev.spend(len(items))
}

var stringMethods = []string{"capitalize", "casefold", "count", "endswith", "find", "index", "isalnum", "isalpha", "isdecimal",
	"isdigit", "islower", "isnumeric", "isspace", "isupper", "join", "lower", "lstrip", "partition", "removeprefix",
	"removesuffix", "replace", "rfind", "rsplit", "rstrip", "split", "splitlines", "startswith", "strip", "title", "upper"}

func (ev *evaluator) stringMethod(s, name string, args []any) (any, error) {
	switch {
	case slices.Contains(otherStringMethods, name):
		return nil, unsupported("`." + name + "()`")
	case !slices.Contains(stringMethods, name):
		return nil, fmt.Errorf("a string has no method `%s`%s", name, didYouMean(name, stringMethods))
	case name == "split" || name == "rsplit":
		return ev.split(s, name, args)
	case len(args) == 0, len(args) == 1 && args[0] == nil && strings.HasSuffix(name, "strip"):
		return ev.plainStringMethod(s, name)
	case name == "join" && len(args) == 1:
		return ev.join(s, args[0])
	case name == "replace" && len(args) == 2:
		return ev.replace(s, args[0], args[1])
	case len(args) > 1:
		return nil, unsupported(fmt.Sprintf("`.%s()` with %d arguments", name, len(args)))
	}
	if choices, ok := args[0].(tuple); ok && strings.HasSuffix(name, "swith") {
		for _, choice := range choices {
			if found, err := stringMethodWith(s, name, choice); err != nil || truth(found) {
				return found, err
			}
		}
		return false, ev.spend(len(choices))
	}
	return stringMethodWith(s, name, args[0])
}

func isSpace(c rune) bool { return unicode.IsSpace(c) || c >= 0x1c && c <= 0x1f }

func (ev *evaluator) plainStringMethod(s, name string) (any, error) {
	all := func(fits func(rune) bool) bool { return s != "" && strings.TrimFunc(s, fits) == "" }
	// Go maps a letter to one letter, where Python makes two of this one.
	const sharpS = "ß"
	switch name {
	case "lower":
		return strings.ToLower(s), nil
	case "casefold":
		return strings.ReplaceAll(strings.ToLower(s), sharpS, "ss"), nil
	case "upper":
		return strings.ReplaceAll(strings.ToUpper(s), sharpS, "SS"), nil
	case "title", "capitalize":
		starts := true
		return strings.Map(func(c rune) rune {
			changed := unicode.ToLower(c)
			if starts {
				changed = unicode.ToTitle(c)
			}
			starts = name == "title" && !unicode.In(c, unicode.Lower, unicode.Upper, unicode.Title)
			return changed
		}, s), nil
	case "strip":
		return strings.TrimFunc(s, isSpace), nil
	case "lstrip":
		return strings.TrimLeftFunc(s, isSpace), nil
	case "rstrip":
		return strings.TrimRightFunc(s, isSpace), nil
	case "splitlines":
		var lines []any
		for line := range strings.Lines(s) {
			lines = append(lines, strings.TrimRight(line, "\r\n"))
		}
		return lines, ev.spend(len(lines))
	case "isdigit", "isdecimal":
		return all(unicode.IsDigit), nil
	case "isnumeric":
		return all(unicode.IsNumber), nil
	case "isalpha":
		return all(unicode.IsLetter), nil
	case "isalnum":
		return all(func(c rune) bool { return unicode.IsLetter(c) || unicode.IsNumber(c) }), nil
	case "isspace":
		return all(isSpace), nil
	case "isupper":
		return strings.ContainsFunc(s, unicode.IsUpper) && !strings.ContainsFunc(s, unicode.IsLower), nil
	case "islower":
		return strings.ContainsFunc(s, unicode.IsLower) && !strings.ContainsFunc(s, unicode.IsUpper), nil
	}
	return nil, fmt.Errorf("`.%s()` lacks an argument", name)
}

func errNoString(name string, arg any) error {
	return fmt.Errorf("`.%s()` takes a string, not %s", name, describe(arg))
}

func stringMethodWith(s, name string, arg any) (any, error) {
	part, ok := arg.(string)
	if !ok {
		return nil, errNoString(name, arg)
	}
	switch name {
	case "startswith":
		return strings.HasPrefix(s, part), nil
	case "endswith":
		return strings.HasSuffix(s, part), nil
	case "strip":
		return strings.Trim(s, part), nil
	case "lstrip":
		return strings.TrimLeft(s, part), nil
	case "rstrip":
		return strings.TrimRight(s, part), nil
	case "removeprefix":
		return strings.TrimPrefix(s, part), nil
	case "removesuffix":
		return strings.TrimSuffix(s, part), nil
	case "count":
		return int64(strings.Count(s, part)), nil
	case "partition":
		if part == "" {
			return nil, errors.New("`.partition()` has an empty separator")
		} else if before, after, found := strings.Cut(s, part); found {
			return tuple{before, part, after}, nil
		}
		return tuple{s, "", ""}, nil
	case "find", "index", "rfind":
		i := strings.Index(s, part)
		if name == "rfind" {
			i = strings.LastIndex(s, part)
		}
		if i >= 0 {
			return int64(utf8.RuneCountInString(s[:i])), nil
		} else if name == "index" {
			return nil, fmt.Errorf("`.index()` does not find `%.60s`", part)
		}
		return int64(-1), nil
	}
	return nil, fmt.Errorf("`.%s()` does not take one argument", name)
}

func (ev *evaluator) split(s, name string, args []any) (any, error) {
	if len(args) == 0 || len(args) == 1 && args[0] == nil {
		words := strings.FieldsFunc(s, isSpace)
		return listOf(words), ev.spend(len(words))
	}
	most, counted := int64(-1), true
	if len(args) > 1 {
		most, counted = asInt(args[1])
	}
	separator, ok := args[0].(string)
	switch {
	case args[0] == nil || len(args) > 2 || !counted:
		return nil, unsupported("this form of `." + name + "()`")
	case !ok:
		return nil, errNoString(name, args[0])
	case separator == "":
		return nil, fmt.Errorf("`.%s()` has an empty separator", name)
	}
	count := int64(strings.Count(s, separator))
	if most >= 0 {
		count = min(count, most)
	}
	if err := ev.spend(int(count)); err != nil {
		return nil, err
	}
	if name == "split" {
		return listOf(strings.SplitN(s, separator, int(count)+1)), nil
	}
	parts := make([]any, count+1)
	for ; count > 0; count-- {
		i := strings.LastIndex(s, separator)
		s, parts[count] = s[:i], s[i+len(separator):]
	}
	parts[0] = s
	return parts, nil
}

func (ev *evaluator) join(separator string, parts any) (any, error) {
	var texts []string
	err := ev.each(parts, func(part any) error {
		text, ok := part.(string)
		if !ok {
			return errNoString("join", part)
		}
		texts = append(texts, text)
		return ev.spend((len(text) + len(separator)) / bytesPerStep)
	})
	if err != nil {
		return nil, err
	}
	return strings.Join(texts, separator), nil
}

func (ev *evaluator) replace(s string, old, replacement any) (any, error) {
	for _, arg := range []any{old, replacement} {
		if typeName(arg) != "str" {
			return nil, errNoString("replace", arg)
		}
	}
	from, to := old.(string), replacement.(string)
	if strings.Count(s, from)*len(to) > maxText {
		return nil, errTooMuchWork()
	}
	return ev.newText(strings.ReplaceAll(s, from, to))
}
