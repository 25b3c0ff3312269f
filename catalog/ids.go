package catalog

import (
	"strings"

	"needlint/internal/expr/pyregex"
	"needlint/internal/repo/yamlfile"
	"needlint/need"
)

// IDPattern is what the whole of an id must match.
type IDPattern struct {
	// Text is the pattern as written, and Pos its place.
	Text string
	Pos  need.Pos
	// Scheme marks the template in pharaoh.toml. It is meant for new ids, and a
	// project's older ones need not follow it.
	Scheme bool

	regexp *pyregex.Regexp
}

// Matches reports whether id fits. It fails when the match takes too long.
func (p *IDPattern) Matches(id string) (bool, error) { return p.regexp.FullMatch(id) }

type idConventions struct {
	general, scheme    *IDPattern
	byType, exceptions map[string]*IDPattern
	prefixes           map[string]string
	separator          string
}

// IDPattern returns the pattern for a record's id, or nil.
func (c *Catalog) IDPattern(n *need.Need) *IDPattern {
	if p := c.ids.byType[n.Type]; p != nil {
		return p
	}
	if p := c.ids.exceptions[n.Type]; p != nil {
		return p
	}
	// An exception is keyed by prefix, which need not be the type's name.
	longest := ""
	for prefix := range c.ids.exceptions {
		if len(prefix) > len(longest) && strings.HasPrefix(n.ID, c.ids.withSeparator(prefix)) {
			longest = prefix
		}
	}
	switch {
	case longest != "":
		return c.ids.exceptions[longest]
	case c.ids.general != nil:
		return c.ids.general
	}
	return c.ids.scheme
}

// IDPrefix returns how id-conventions.yaml starts a new id of that type,
// separator included, or "". Existing ids are held to the pattern only.
func (c *Catalog) IDPrefix(needType string) string {
	value, ok := c.ids.prefixes[needType]
	if !ok {
		return ""
	}
	// The mapping is either type to prefix, or prefix to a description.
	endsInSeparator := strings.TrimRight(value, "_-"+c.ids.separator) != value
	if value != "" && !strings.Contains(value, " ") && (endsInSeparator || value == strings.ToUpper(value)) {
		return c.ids.withSeparator(value)
	}
	return c.ids.withSeparator(needType)
}

func (ids *idConventions) withSeparator(prefix string) string {
	return strings.TrimSuffix(prefix, ids.separator) + ids.separator
}

func (c *Catalog) readIDConventions(file, text string) error {
	f := yamlfile.Parse(file, text)
	root := f.Root()
	refuseSlips(root, []string{"id_regex", "id_regex_by_type", "id_regex_exceptions"})
	c.ids.general = readIDPattern(root.Get("id_regex"))
	c.ids.byType = readIDPatterns(root.Get("id_regex_by_type"))
	c.ids.exceptions = readIDPatterns(root.Get("id_regex_exceptions"))
	c.ids.separator = root.Get("separator").Text()
	c.ids.prefixes = map[string]string{}
	if prefixes := root.Get("prefixes"); prefixes.IsMapping() {
		for _, e := range prefixes.Entries() {
			if !e.Value.IsMapping() && len(e.Value.Items()) > 0 {
				c.ids.prefixes[e.Key.Text()] = e.Value.Items()[0].Text()
			}
		}
	}
	return f.Err()
}

func readIDPatterns(mapping yamlfile.Value) map[string]*IDPattern {
	patterns := map[string]*IDPattern{}
	for _, e := range mapping.Entries() {
		if p := readIDPattern(e.Value); p != nil {
			patterns[e.Key.Text()] = p
		}
	}
	return patterns
}

func readIDPattern(v yamlfile.Value) *IDPattern {
	if v.Text() == "" {
		return nil
	}
	return &IDPattern{Text: v.Text(), Pos: v.Pos(), regexp: compileAt(v, v.Text())}
}

func compileAt(v yamlfile.Value, pattern string) *pyregex.Regexp {
	re, err := pyregex.Compile(pattern)
	if err != nil {
		v.Fail("%v", err)
	}
	return re
}
