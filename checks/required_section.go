package checks

import (
	"fmt"
	"slices"
	"strings"

	"needlint/need"
)

var _ = register(Rule{
	ID:       "required-section",
	Severity: Error,
	Summary:  "a body section that the catalog demands is missing or empty",
	Reason: `The catalog's required_body_sections say which parts a record's body must have. A section
starts at a heading, a rubric, a bold label, a field or a line such as "Steps:", in any
letter case, and something must follow it.`,
	Failing: `-- .pharaoh/project/artefact-catalog.yaml --
test:
  required_body_sections: [Steps, Expected]
-- docs/index.rst --
.. test:: A full bucket
   :id: TEST_FULL

   Steps: fill the bucket, then add one byte.
`,
	Passing: `-- .pharaoh/project/artefact-catalog.yaml --
test:
  required_body_sections: [Steps, Expected]
-- docs/index.rst --
.. test:: A full bucket
   :id: TEST_FULL

   Steps: fill the bucket, then add one byte.

   Expected: the byte is refused.
`,
	record: checkRequiredSections,
})

func checkRequiredSections(p *pass, n *need.Need) {
	demands := p.Catalog.Types[n.Type]
	if len(demands.RequiredSections) == 0 {
		return
	}
	filled := recordSections(n, demands.RequiredSections)
	for _, name := range demands.RequiredSections {
		hasText, found := filled[name]
		if hasText {
			continue
		}
		f := Finding{
			Message:  fmt.Sprintf("%s has no section `%s`, which the catalog demands of type `%s`", n.ID, name, n.Type),
			Help:     fmt.Sprintf("add a line `%s:` to the body, and its text below", name),
			Location: at(n.Pos, ""),
			Related:  recordPolicyAt(demands.Pos, fmt.Sprintf("the demands on `%s`", n.Type)),
			Need:     n.ID,
			Claim:    name,
		}
		if n.Rendered {
			f.Message = fmt.Sprintf("a template makes the body of %s, so its sections cannot be checked", n.ID)
			f.Help, f.Claim = "write the sections in the record itself", "sections"
			p.unverifiable(f)
			return
		}
		if found {
			f.Message, f.Help = fmt.Sprintf("the section `%s` of %s is empty", name, n.ID), "write its text below the heading"
			if line := recordSectionInProse(n, name); line != nil {
				f.Location = recordAt(n, line.Pos, line.Text)
			}
		}
		p.report(f)
	}
}

// recordSections returns those of names that the body has, and whether each has
// text. It reads the raw body, since a section may hold only a table or code.
func recordSections(n *need.Need, names []string) map[string]bool {
	filled := map[string]bool{}
	current := ""
	for line := range strings.Lines(n.Content) {
		text := strings.TrimSpace(line)
		if strings.Trim(text, "=-~^\"'`*+#_.:") == "" {
			continue
		}
		i := slices.IndexFunc(names, func(name string) bool {
			_, starts := recordSectionStart(text, name)
			// An indented label that is no prose is in a nested record or in code.
			return starts && (line[0] != ' ' || recordSectionInProse(n, name) != nil)
		})
		if i >= 0 {
			current = names[i]
			text, _ = recordSectionStart(text, current)
		}
		if current != "" {
			filled[current] = filled[current] || text != ""
		}
	}
	return filled
}

func recordSectionInProse(n *need.Need, name string) *need.Line {
	for _, passage := range n.Prose {
		for i, line := range passage.Lines {
			if _, starts := recordSectionStart(line.Text, name); starts {
				return &passage.Lines[i]
			}
		}
	}
	return nil
}

// recordSectionStart reports whether a line is the label of a section, and
// returns the text that follows the label on it.
func recordSectionStart(line, name string) (rest string, starts bool) {
	if _, title, ok := strings.Cut(line, ":: "); ok && strings.HasPrefix(line, ".. ") {
		line = title
	} else if _, title, ok := strings.Cut(line, "} "); ok && strings.ContainsAny(line[:1], "`:~") {
		line = title
	}
	line = strings.TrimLeft(line, "#*_:-+| ")
	if len(line) < len(name) || !strings.EqualFold(line[:len(name)], name) {
		line = strings.TrimLeft(line, "0123456789.)*_ ")
	}
	if len(line) < len(name) || !strings.EqualFold(line[:len(name)], name) {
		return "", false
	}
	after := line[len(name):]
	if remark, rest, ok := strings.Cut(after, ")"); ok && strings.HasPrefix(remark, " (") {
		after = rest
	}
	rest = strings.TrimLeft(after, "#*_:. ")
	return rest, rest == "" || strings.ContainsAny(after[:len(after)-len(rest)], ":*")
}
