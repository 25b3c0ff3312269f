// Package confpy reads the literal assignments of a Sphinx conf.py. It parses
// the file and never runs it.
package confpy

import (
	"slices"
	"strings"
)

// maxWork bounds evaluation, in tokens and values visited. Past it, values are Unknown.
const maxWork = 5_000_000

// Unknown stands for a value that only running the file would give. In a list
// it may also stand for several items.
type Unknown struct{}

// UnknownKey is in a dict that may have more entries than those that were read.
const UnknownKey = "\x00"

// File is what can be told of a conf.py.
type File struct {
	// Values holds the module's names: each is nil, a bool, int64, float64, string,
	// []any, map[string]any or Unknown. What is added to a list or a dict under a
	// condition counts as added.
	Values map[string]any
	// Lines holds the line that last changed each name.
	Lines map[string]int
	// Mentions holds the first line of every identifier and short string.
	Mentions map[string]int
	// Tags holds what tags.add() adds unconditionally.
	Tags []string
	// Wildcard is the line of a statement that may set any name, or 0.
	Wildcard int
	// Calls holds the statements at the top level that are one call, as the rules of a BUILD file are.
	Calls []Call

	budget int
}

// Call is a call of a plain name, with its keyword arguments.
type Call struct {
	Name      string
	Line      int
	Arguments map[string]any
}

// Parse reads a conf.py. Its error is a *SyntaxError.
func Parse(source string) (*File, error) {
	all, err := statements(source)
	if err != nil {
		return nil, err
	}
	f := &File{Values: map[string]any{}, Lines: map[string]int{}, Mentions: map[string]int{}, budget: maxWork}
	function := -1 // the indentation of the outermost enclosing def or class
	for _, s := range all {
		for _, t := range s.tokens {
			if (t.kind == word || t.kind == text) && len(t.value) < 100 && f.Mentions[t.value] == 0 {
				f.Mentions[t.value] = t.line
			}
		}
		if s.indent <= function {
			function = -1
		}
		tokens, certain := s.tokens, s.indent == 0
		if head := tokens[0]; slices.ContainsFunc([]string{"def", "class", "async"}, head.is) {
			if function < 0 {
				function = s.indent
			}
			continue
		} else if slices.ContainsFunc([]string{"if", "elif", "else", "for", "while", "with", "try", "except", "finally"}, head.is) {
			tokens, certain = tokens[min(len(split(tokens, ":")[0])+1, len(tokens)):], false
		}
		if len(tokens) > 1 {
			f.statement(tokens, certain, function >= 0)
		}
	}
	return f, nil
}

func (f *File) set(name token, value any) {
	f.Values[name.value], f.Lines[name.value] = value, name.line
}

// get returns a name's value. One that the file never set may be set by Sphinx.
func (f *File) get(name token) any {
	if value, ok := f.Values[name.value]; ok {
		return value
	}
	return Unknown{}
}

func (f *File) statement(tokens []token, certain, local bool) {
	for i := 2; i < len(tokens)-1; i++ {
		// A handler that sets app.config.needs_types, or adds to it.
		if name := tokens[i]; tokens[i-1].is(".") && tokens[i-2].is("config") && strings.HasPrefix(name.value, "needs_") && changes(tokens[i+1:]) {
			f.set(name, f.add(f.get(name), Unknown{}))
		}
	}
	name, rest := tokens[0], tokens[1:]
	switch {
	case name.is("from") || name.is("global"):
		names := split(tokens, "import")
		for _, t := range names[len(names)-1] {
			if t.is("*") {
				f.Wildcard = t.line
			} else if t.kind == word && (!local || name.is("global")) {
				f.set(t, Unknown{})
			}
		}
	case !local && opensNamespace(tokens):
		f.Wildcard = name.line
	case name.kind != word:
	case rest[0].is("+=") || rest[0].is("|="):
		if !local {
			f.set(name, f.add(f.get(name), f.eval(rest[1:])))
		}
	case rest[0].is(".") && len(rest) > 3:
		f.call(name, rest[1].value, rest[2:], certain)
	case rest[0].is("(") && certain:
		if inner, ok := enclosed(rest, "("); ok {
			arguments, _ := f.dict(inner, "=").(map[string]any)
			f.Calls = append(f.Calls, Call{name.value, name.line, arguments})
		}
	case rest[0].is("["):
		f.store(name, rest, certain)
	case !local:
		f.assign(split(tokens, "="), certain)
	}
}

// opensNamespace reports whether a statement runs other code in the module, or hands over its names.
func opensNamespace(tokens []token) bool {
	for i := 0; i+3 < len(tokens); i++ {
		reads := i > 0 && (tokens[i-1].is("in") || tokens[i-1].is(".")) || i+4 < len(tokens) && tokens[i+4].is("get")
		if tokens[i+1].is("(") && !reads && slices.ContainsFunc([]string{"exec", "globals", "locals"}, tokens[i].is) {
			return true
		}
	}
	return false
}

var mutators = []string{"append", "extend", "insert", "update", "setdefault", "remove", "pop", "clear"}

// changes reports whether the tokens after a name assign to it or change it in place.
func changes(rest []token) bool {
	if rest[0].is("=") || rest[0].is("+=") || rest[0].is("|=") || rest[0].is("[") && len(split(rest, "=", "+=")) > 1 {
		return true
	}
	return len(rest) > 1 && rest[0].is(".") && slices.ContainsFunc(mutators, rest[1].is)
}

func (f *File) assign(parts [][]token, certain bool) {
	if len(parts) < 2 {
		return
	}
	value := f.eval(parts[len(parts)-1])
	for _, target := range parts[:len(parts)-1] {
		target = split(target, ":")[0]
		switch {
		case len(target) == 1 && certain:
			f.set(target[0], value)
		case len(target) == 1:
			f.set(target[0], f.add(f.add(f.get(target[0]), Unknown{}), value))
		default:
			for _, name := range split(target, ",") {
				if len(name) == 1 {
					f.set(name[0], Unknown{})
				}
			}
		}
	}
}

// call follows name.method(arguments).
func (f *File) call(name token, method string, tokens []token, certain bool) {
	arguments, ok := enclosed(tokens, "(")
	if !ok {
		return
	}
	if name.is("tags") && method == "add" {
		if tag, ok := f.eval(arguments).(string); ok && certain {
			f.Tags = append(f.Tags, tag)
		}
		return
	}
	if _, known := f.Values[name.value]; !known {
		return
	}
	switch values, _ := f.list(arguments).([]any); {
	case (method == "append" || method == "insert" || method == "add") && len(values) > 0:
		f.set(name, f.add(f.get(name), values[len(values)-1:]))
	case method == "extend" && len(values) == 1:
		f.set(name, f.add(f.get(name), values[0]))
	case method == "update":
		f.set(name, f.add(f.get(name), f.dict(arguments, "=")))
	case slices.Contains(mutators, method):
		f.set(name, f.add(f.get(name), Unknown{}))
	}
}

// store follows name[key] = value. Any deeper change makes the entry Unknown.
func (f *File) store(name token, rest []token, certain bool) {
	entries, ok := f.Values[name.value].(map[string]any)
	if _, isList := f.Values[name.value].([]any); isList {
		f.set(name, f.add(f.get(name), Unknown{}))
	}
	if !ok || len(rest) < 4 {
		return
	}
	key, value := UnknownKey, any(Unknown{})
	if rest[1].kind == text && rest[2].is("]") {
		key = rest[1].value
		if _, had := entries[key]; rest[3].is("=") && (certain || !had) {
			value = f.eval(rest[4:])
		}
	}
	f.set(name, f.add(entries, map[string]any{key: value}))
}

// Known reports whether a value has no Unknown part.
func Known(value any) bool {
	switch v := value.(type) {
	case Unknown:
		return false
	case []any:
		return !slices.ContainsFunc(v, func(item any) bool { return !Known(item) })
	case map[string]any:
		for _, item := range v {
			if !Known(item) {
				return false
			}
		}
	}
	return true
}
