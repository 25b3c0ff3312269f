package yamlfile

import (
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"needlint/internal/support/suggest"
	"needlint/need"
)

// Value is a scalar, list or mapping, or nothing: a key that is absent or empty.
type Value struct {
	file *File
	node *yaml.Node
	// name is the dotted keys that lead here.
	name string
}

// Entry is one key of a mapping with its value.
type Entry struct {
	Key, Value Value
}

func (v Value) child(node *yaml.Node, name string) Value {
	for node != nil && node.Alias != nil {
		node = node.Alias
	}
	return Value{v.file, node, name}
}

// Empty reports whether the value is absent or null.
func (v Value) Empty() bool { return v.node == nil || v.node.Tag == "!!null" }

// IsMapping reports whether the value has keys.
func (v Value) IsMapping() bool { return v.node != nil && v.node.Kind == yaml.MappingNode }

// IsList reports whether the value is written as a list.
func (v Value) IsList() bool { return v.node != nil && v.node.Kind == yaml.SequenceNode }

// HasAnchor reports whether the value is named with `&`.
func (v Value) HasAnchor() bool { return v.node != nil && v.node.Anchor != "" }

// Pos returns where the value is written.
func (v Value) Pos() need.Pos {
	if v.node == nil {
		return need.Pos{Path: v.file.path, Line: 1, Column: 1}
	}
	return need.Pos{Path: v.file.path, Line: v.node.Line, Column: v.node.Column}
}

// Fail records a mistake at the value.
func (v Value) Fail(format string, args ...any) { v.file.fail(v.Pos().Line, format, args...) }

func (v Value) wrongKind(wanted string) {
	subject, found := "`"+v.name+"`", "`"+v.node.Value+"`"
	if v.name == "" {
		subject = "the file"
	}
	if v.IsMapping() {
		found = "a mapping"
	} else if v.IsList() {
		found = "a list"
	}
	v.Fail("%s must hold %s, not %s", subject, wanted, found)
}

// Text returns a scalar as written, so `off`, `no` and `1.10` stay what they look like.
func (v Value) Text() string {
	if v.Empty() {
		return ""
	}
	if v.node.Kind != yaml.ScalarNode {
		v.wrongKind("a single value (in quotes, if it has brackets or a colon)")
	}
	return v.node.Value
}

// Bool returns a truth value, and fallback for an empty one.
func (v Value) Bool(fallback bool) bool {
	if v.Empty() {
		return fallback
	}
	switch strings.ToLower(v.node.Value) {
	case "true", "yes", "on":
		return true
	case "false", "no", "off":
		return false
	}
	v.wrongKind("`true` or `false`")
	return fallback
}

// Int returns a whole number of at least least, and 0 for an empty value.
func (v Value) Int(least int) int {
	if v.Empty() {
		return 0
	}
	n, err := strconv.Atoi(v.node.Value)
	if err != nil || n < least {
		v.wrongKind("a whole number from " + strconv.Itoa(least) + " up")
	}
	return n
}

// Items returns the items of a list. Any other value is a list of one, and an
// alias of a list inside a list is spliced in, since YAML cannot join lists.
func (v Value) Items() (items []Value) {
	if v.Empty() {
		return nil
	}
	if !v.IsList() {
		return []Value{v}
	}
	for _, node := range v.node.Content {
		if item := v.child(node, v.name); node.Alias != nil {
			items = append(items, item.Items()...)
		} else if !item.Empty() {
			items = append(items, item)
		}
	}
	return items
}

// Texts returns the Text of each of the Items.
func (v Value) Texts() (texts []string) {
	for _, item := range v.Items() {
		texts = append(texts, item.Text())
	}
	return texts
}

// Entries returns the entries of a mapping: its own in order, then the merged
// ones that they do not override.
func (v Value) Entries() (entries []Entry) {
	if v.Empty() {
		return nil
	}
	if !v.IsMapping() {
		v.wrongKind("`key: value` pairs")
		return nil
	}
	var merged []Entry
	lines := map[string]int{}
	for pair := range slices.Chunk(v.node.Content, 2) {
		key := v.child(pair[0], v.name)
		if key.node.Tag == "!!merge" {
			for _, source := range v.child(pair[1], v.name).Items() {
				merged = append(merged, source.Entries()...)
			}
			continue
		}
		name := key.Text()
		if line, again := lines[name]; again {
			key.Fail("`%s` is already set on line %d; keep one of the two", name, line)
		}
		lines[name] = key.node.Line
		entries = append(entries, Entry{key, v.child(pair[1], strings.TrimPrefix(v.name+"."+name, "."))})
	}
	for _, e := range merged {
		if _, overridden := lines[e.Key.Text()]; !overridden {
			lines[e.Key.Text()] = e.Key.node.Line
			entries = append(entries, e)
		}
	}
	return entries
}

// Get returns the value of a mapping's key.
func (v Value) Get(key string) Value {
	for _, e := range v.Entries() {
		if e.Key.Text() == key {
			return e.Value
		}
	}
	return Value{file: v.file}
}

// Only fails at a key of the mapping that is not one of keys, and returns v.
func (v Value) Only(keys ...string) Value {
	for _, e := range v.Entries() {
		e.Key.OneOf("key", keys)
	}
	return v
}

// OneOf returns the Text, and fails unless it is valid. kind says what it names.
func (v Value) OneOf(kind string, valid []string) string {
	text := v.Text()
	if v.file.err != nil || slices.Contains(valid, text) {
		return text
	}
	where, remedy := "", "use one of `"+strings.Join(valid, "`, `")+"`"
	if v.name != "" {
		where = " in `" + v.name + "`"
	}
	if near := suggest.Nearest(text, valid); near != "" {
		remedy = "did you mean `" + near + "`?"
	}
	v.Fail("unknown %s `%s`%s; %s", kind, text, where, remedy)
	return text
}
