package codelinks

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"needlint/internal/records/sphinx/confpy"
	"needlint/internal/support/suggest"
	"needlint/need"
)

// origin is a settings file. line is that of an assignment in conf.py, and 0 for TOML.
type origin struct {
	path, text string
	line       int
}

// setting is a value, which is nil when it is not given, and the way to it.
type setting struct {
	value  any
	keys   []string
	origin *origin
}

func (s setting) key(key string) setting {
	table, _ := s.value.(map[string]any)
	return setting{table[key], append(slices.Clip(s.keys), key), s.origin}
}

func (s setting) name() string { return strings.Join(s.keys, ".") }

func (s setting) pos() need.Pos {
	pos := need.Pos{Path: s.origin.path, Line: s.origin.line, Column: 1}
	if pos.Line == 0 {
		pos.Line = tomlLine(s.origin.text, s.keys)
		return pos
	}
	// conf.py is not parsed with positions, so each key is looked for after the one before.
	lines := strings.Split(s.origin.text, "\n")
	for _, key := range s.keys[1:] {
		pos.Line += max(0, slices.IndexFunc(lines[min(pos.Line-1, len(lines)):], func(line string) bool {
			return strings.Contains(line, `"`+key+`"`) || strings.Contains(line, "'"+key+"'")
		}))
	}
	return pos
}

// tomlLine returns the first line that spells the most of a path of keys.
func tomlLine(source string, keys []string) int {
	var parser unstable.Parser
	parser.Reset([]byte(source))
	var table []string
	offset, longest := 0, 0
	for parser.NextExpression() {
		expression, written, at := parser.Expression(), slices.Clip(table), 0
		if expression.Kind != unstable.KeyValue {
			written = nil
		}
		for key := expression.Key(); key.Next(); {
			written, at = append(written, string(key.Node().Data)), int(key.Node().Raw.Offset)
		}
		if expression.Kind != unstable.KeyValue {
			table = written
		}
		shared := 0
		for shared < min(len(written), len(keys)) && written[shared] == keys[shared] {
			shared++
		}
		if shared > longest {
			offset, longest = at, shared
		}
	}
	return 1 + strings.Count(source[:offset], "\n")
}

func (s setting) errorf(format string, args ...any) error {
	return fmt.Errorf("%s:%d: `%s` %s", s.origin.path, s.pos().Line, s.name(), fmt.Sprintf(format, args...))
}

func (s setting) wrong(want string) error { return s.errorf("holds `%v`; make it %s", s.value, want) }

// reader takes typed values out of settings, and keeps the first error.
type reader struct {
	*Settings
	err error
	// computed says that a value was met which only running conf.py would give.
	computed bool
}

func (r *reader) fail(s setting, format string, args ...any) {
	if r.err == nil {
		r.err = s.errorf(format, args...)
	}
}

func (r *reader) unknown(s setting) {
	r.computed = true
	r.note(s, "is computed, and conf.py is never run, so the markers that it configures are not read",
		"assign it a literal, or declare it under [codelinks] in ubproject.toml")
}

// typed returns a setting's value, or unset if it has none of that type.
func typed[T any](r *reader, s setting, unset T, want string) T {
	switch value := s.value.(type) {
	case nil:
	case confpy.Unknown:
		r.unknown(s)
	case T:
		return value
	default:
		if r.err == nil {
			r.err = s.wrong(want)
		}
	}
	return unset
}

func (r *reader) flag(s setting, unset bool) bool { return typed(r, s, unset, "true or false") }

func (r *reader) text(s setting, unset string) string { return typed(r, s, unset, "a string") }

// word is text that may not be empty.
func (r *reader) word(s setting, unset string) string {
	word := r.text(s, unset)
	if word == "" && s.value == "" {
		r.fail(s, "is empty; give it at least one character")
	}
	return word
}

// items returns the items of a list. A lone value counts as a list of one.
func (r *reader) items(s setting) (items []setting) {
	list, isList := s.value.([]any)
	if !isList && s.value != nil {
		list = []any{s.value}
	}
	for _, item := range list {
		items = append(items, setting{item, s.keys, s.origin})
	}
	return items
}

func (r *reader) words(s setting, unset ...string) []string {
	if s.value == nil {
		return unset
	}
	var words []string
	for _, item := range r.items(s) {
		if word := r.word(item, ""); word != "" {
			words = append(words, word)
		}
	}
	return words
}

// table returns a table's keys, sorted. If known is given, any other key is a
// slip when it is near one of those, and otherwise perhaps a newer tool's.
func (r *reader) table(s setting, known ...string) []string {
	var keys []string
	for _, key := range slices.Sorted(maps.Keys(typed[map[string]any](r, s, nil, "a table"))) {
		switch {
		case key == confpy.UnknownKey:
			r.unknown(s)
		case known == nil || slices.Contains(known, key):
			keys = append(keys, key)
		case suggest.Nearest(key, known) != "":
			r.fail(s.key(key), "is no setting of sphinx-codelinks; did you mean `%s`?", suggest.Nearest(key, known))
		default:
			r.note(s.key(key), "is no setting that needlint knows, so it has no effect on the markers that are read",
				"the known ones are `"+strings.Join(known, "`, `")+"`")
		}
	}
	return keys
}
