package sphinx

import (
	"path"
	"slices"
	"strings"

	"needlint/internal/records/markup"
	"needlint/internal/records/sphinx/settings"
	"needlint/need"
)

// template is what a document's Jinja statements do.
type template struct {
	// Control is the line of the first statement that repeats or leaves out text, or 0.
	Control int
	// Loads holds the statements that bring in other files.
	Loads []templateLoad
}

// templateLoad has no File when the name is computed.
type templateLoad struct {
	File string
	Line int
}

// stripJinja blanks statements and comments, and keeps all else in its place.
func stripJinja(source string) (string, template) {
	var t template
	if !strings.Contains(source, "{%") && !strings.Contains(source, "{#") {
		return source, t
	}
	var kept strings.Builder
	line, raw := 1, false
	unclosed := map[byte]bool{'#': !strings.Contains(source, "#}")}
	for {
		start := strings.IndexByte(source, '{')
		if start < 0 || start+1 == len(source) {
			break
		}
		kept.WriteString(source[:start])
		line, source = line+strings.Count(source[:start], "\n"), source[start:]
		mark, end := source[1], -1
		if (mark == '%' || mark == '#' && !raw) && !unclosed[mark] {
			end = strings.Index(source[2:], string(mark)+"}")
			unclosed[mark] = end < 0
		}
		if end < 0 {
			kept.WriteByte('{')
			source = source[1:]
			continue
		}
		tag := source[:end+4]
		source = source[len(tag):]
		keyword, argument, _ := strings.Cut(strings.Trim(tag[2:end+2], "-+ \n"), " ")
		switch {
		case raw && keyword != "endraw":
			kept.WriteString(tag)
			line += strings.Count(tag, "\n")
			continue
		case mark == '%':
			raw = keyword == "raw"
			t.statement(keyword, strings.TrimSpace(argument), line)
		}
		line += strings.Count(tag, "\n")
		kept.WriteString(strings.Map(func(c rune) rune {
			if c == '\n' {
				return c
			}
			return ' '
		}, tag))
	}
	return kept.String() + source, t
}

func (t *template) statement(keyword, argument string, line int) {
	switch keyword {
	case "if", "for", "macro":
		if t.Control == 0 {
			t.Control = line
		}
	case "include", "import", "from", "extends":
		load := templateLoad{Line: line}
		if strings.HasPrefix(argument, `"`) || strings.HasPrefix(argument, "'") {
			if name, rest, _ := strings.Cut(argument[1:], argument[:1]); !strings.ContainsAny(rest, "+~") {
				load.File = name
			}
		}
		t.Loads = append(t.Loads, load)
	}
}

// walkFile walks a file's tree, and the templates that it loads.
func (g *page) walkFile(file string, markdown bool, tree parsed, s scope) {
	if fault := tree.Refused; fault != nil {
		g.unread(fault.At.In(file), "`"+file+"` is not checked: "+fault.Message, fault.Help)
		return
	}
	if tree.template.Control > 0 {
		s.conditional, s.templated = true, true
	}
	before := len(g.drafts)
	g.drafts = slices.Grow(g.drafts, len(tree.Nodes))
	outer := g.file
	g.file = file
	g.walk(&tree.Body, s)
	g.file = outer
	if tree.template.Control > 0 && len(g.drafts) > before {
		g.note(need.Pos{Path: file, Line: tree.template.Control, Column: 1}, "jinja "+g.Dir,
			"Jinja decides which of this document's records exist, so all are read and none counts as a duplicate",
			"write variants with `only` or `if`")
	}
	for _, load := range tree.template.Loads {
		pos := need.Pos{Path: file, Line: load.Line, Column: 1}
		target := ""
		g.reachesOut = true
		for _, dir := range []string{g.Dir, path.Join(g.Dir, "_templates"), path.Dir(file)} {
			if candidate, inside := settings.Resolve(dir, load.File); target == "" && inside && g.files.Has(candidate) {
				target = candidate
			}
		}
		if target == "" {
			g.open("", pos, "jinja load "+load.File, "Jinja loads a template here that is not found, so a link to an unknown id is not reported")
			continue
		}
		s.conditional = true
		g.splice(&markup.Node{Pos: pos}, fragment{path: target, markdown: markdown}, s)
	}
}

// isTemplate reports whether a value is filled in by Jinja.
func isTemplate(value string) bool {
	return strings.Contains(value, "{{") || strings.Contains(value, "{%")
}
