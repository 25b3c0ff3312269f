package confpy

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

// split cuts tokens at each separator that is outside of brackets.
func split(tokens []token, separators ...string) [][]token {
	var parts [][]token
	depth, start, inLambda := 0, 0, false
	for i, t := range tokens {
		switch {
		case depth == 0 && inLambda:
			// The commas and the colon of a lambda's parameters separate nothing.
			inLambda = !t.is(":")
		case t.is("(") || t.is("[") || t.is("{"):
			depth++
		case t.is(")") || t.is("]") || t.is("}"):
			depth--
		case depth == 0 && slices.ContainsFunc(separators, t.is):
			parts, start = append(parts, tokens[start:i]), i+1
		case depth == 0 && t.is("lambda"):
			inLambda = true
		}
	}
	return append(parts, tokens[start:])
}

// enclosed returns what is inside if tokens are exactly one pair of brackets.
func enclosed(tokens []token, open string) ([]token, bool) {
	if len(tokens) < 2 || !tokens[0].is(open) {
		return nil, false
	}
	depth := 0
	for i, t := range tokens {
		if t.is("(") || t.is("[") || t.is("{") {
			depth++
		} else if t.is(")") || t.is("]") || t.is("}") {
			depth--
		}
		if depth == 0 {
			return tokens[1:i], i == len(tokens)-1
		}
	}
	return nil, false
}

// eval returns the value of an expression, with Unknown for what is no literal.
func (f *File) eval(tokens []token) any {
	if f.budget -= len(tokens); len(tokens) == 0 || f.budget < 0 || len(split(tokens, "if", "for", "lambda", "or", "and")) > 1 {
		return Unknown{}
	}
	if len(split(tokens, ",")) > 1 {
		return f.list(tokens)
	}
	if terms := split(tokens, "+", "|"); len(terms) > 1 {
		sum := f.eval(terms[0])
		for _, term := range terms[1:] {
			sum = f.add(sum, f.eval(term))
		}
		return sum
	}
	if inner, ok := enclosed(tokens, "("); ok && len(inner) > 0 {
		return f.eval(inner)
	} else if ok {
		return []any{}
	}
	if inner, ok := enclosed(tokens, "["); ok {
		return f.list(inner)
	}
	if inner, ok := enclosed(tokens, "{"); ok {
		if len(inner) > 0 && !inner[0].is("**") && len(split(inner, ":")) == 1 {
			return f.list(inner)
		}
		return f.dict(inner, ":")
	}
	if inner, ok := enclosed(tokens[1:], "("); ok && tokens[0].is("dict") {
		return f.dict(inner, "=")
	} else if ok && (tokens[0].is("list") || tokens[0].is("tuple")) {
		return f.add([]any{}, f.eval(inner))
	}
	return f.atom(tokens)
}

func (f *File) atom(tokens []token) any {
	first, last := tokens[0], tokens[len(tokens)-1]
	switch {
	case !slices.ContainsFunc(tokens, func(t token) bool { return t.kind != text }):
		var joined strings.Builder
		for _, t := range tokens {
			joined.WriteString(t.value)
		}
		return joined.String()
	case last.kind == number && (len(tokens) == 1 || len(tokens) == 2 && first.is("-")):
		digits := last.value
		if len(tokens) == 2 {
			digits = "-" + digits
		}
		if n, err := strconv.ParseInt(digits, 0, 64); err == nil {
			return n
		}
		if x, err := strconv.ParseFloat(digits, 64); err == nil {
			return x
		}
	case len(tokens) > 1 || first.kind != word:
	case first.value == "True" || first.value == "False":
		return first.value == "True"
	case first.value == "None":
		return nil
	default:
		// A name counts as its whole value, so that no chain of them builds a huge one.
		if value, ok := f.Values[first.value]; ok && f.charge(value, 0) {
			return value
		}
	}
	return Unknown{}
}

func (f *File) charge(value any, depth int) bool {
	f.budget--
	switch v := value.(type) {
	case string:
		f.budget -= len(v) / 16
	case []any:
		return depth < maxNesting && !slices.ContainsFunc(v, func(item any) bool { return !f.charge(item, depth+1) })
	case map[string]any:
		return f.charge(slices.Collect(maps.Values(v)), depth)
	}
	return f.budget >= 0
}

func (f *File) list(tokens []token) any {
	items := []any{}
	if len(split(tokens, "for")) > 1 {
		return Unknown{}
	}
	for _, item := range split(tokens, ",") {
		if len(item) == 0 {
			continue
		}
		if !item[0].is("*") {
			items = append(items, f.eval(item))
		} else if more, ok := f.eval(item[1:]).([]any); ok {
			items = append(items, more...)
		} else {
			items = append(items, Unknown{})
		}
	}
	return items
}

// dict reads `key: value` pairs, or the `key=value` arguments of dict().
func (f *File) dict(tokens []token, separator string) any {
	entries := map[string]any{}
	if len(split(tokens, "for")) > 1 {
		return Unknown{}
	}
	for _, entry := range split(tokens, ",") {
		if len(entry) == 0 {
			continue
		}
		pair := split(entry, separator)
		if len(pair) == 1 {
			if entry[0].is("**") {
				entry = entry[1:]
			}
			if more, ok := f.eval(entry).(map[string]any); ok {
				maps.Copy(entries, more)
			} else {
				entries[UnknownKey] = Unknown{}
			}
			continue
		}
		key, ok := f.eval(pair[0]).(string)
		if separator == "=" && len(pair[0]) == 1 {
			key, ok = pair[0][0].value, true
		}
		if ok {
			entries[key] = f.eval(entry[len(pair[0])+1:])
		} else {
			entries[UnknownKey] = Unknown{}
		}
	}
	return entries
}

// add joins lists, dicts or strings. What is known of either side is kept.
func (f *File) add(a, b any) any {
	if !f.charge(a, 0) {
		return Unknown{}
	}
	switch a := a.(type) {
	case []any:
		if b, ok := b.([]any); ok {
			return append(slices.Clip(a), b...)
		}
		return append(slices.Clip(a), Unknown{})
	case map[string]any:
		sum := maps.Clone(a)
		if b, ok := b.(map[string]any); ok {
			maps.Copy(sum, b)
		} else {
			sum[UnknownKey] = Unknown{}
		}
		return sum
	case string:
		if b, ok := b.(string); ok {
			return a + b
		}
	case Unknown:
		switch b.(type) {
		case []any, map[string]any:
			return f.add(b, a)
		}
	}
	return Unknown{}
}
