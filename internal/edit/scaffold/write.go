package scaffold

import (
	"fmt"
	"io"
	"strings"

	"needlint/code"
	"needlint/internal/support/visible"
)

// The formats.
const (
	RST  = "rst"
	MyST = "myst"
)

// draftMark opens the comment above a draft. The rule unfinished-draft looks for it.
const draftMark = "Draft by needlint."

// markup writes the parts of a document. Each starts with a blank line, so that
// the output can be appended to any document.
type markup struct {
	out  io.Writer
	myst bool
}

// Write writes a module's drafts as RST or MyST.
func (m *Module) Write(out io.Writer, format string) {
	w := markup{out, format == MyST}
	if m.Record != nil {
		w.heading(m.Path)
		w.draft(*m.Record)
	}
	for _, draft := range m.Symbols {
		w.draft(draft)
	}
	if len(m.Unmarked) > 0 {
		lines := []string{"These need only a marker. Put it on the line above each one, then delete this comment."}
		for _, s := range m.Unmarked {
			line, _ := s.Site().Position()
			lines = append(lines, fmt.Sprintf("%s:%d %s  %s @need-ids: %s", m.Path, line, s.Label(), commentSign(s.File), m.ID))
		}
		w.comment(lines)
	}
}

func commentSign(file *code.File) string {
	if strings.EqualFold(file.Language, "python") {
		return "#"
	}
	return "//"
}

func (w markup) heading(path string) {
	if path = visible.Line(path); w.myst {
		fmt.Fprintf(w.out, "\n# `%s`\n", path)
		return
	}
	// No character is wider than it is long in UTF-8.
	fmt.Fprintf(w.out, "\n``%s``\n%s\n", path, strings.Repeat("=", len(path)+len("````")))
}

func (w markup) comment(lines []string) {
	first, rest := ".. ", "   "
	if w.myst {
		first, rest = "% ", "% "
	}
	// Some projects pass their documents through Jinja, comments included.
	inert := strings.NewReplacer("{{", "{ {", "{%", "{ %", "{#", "{ #")
	fmt.Fprintln(w.out)
	for _, line := range lines {
		fmt.Fprintln(w.out, first+inert.Replace(inert.Replace(visible.Line(line))))
		first = rest
	}
}

// draft puts the facts above the record: in its body they would count as its content.
func (w markup) draft(d Draft) {
	lines := []string{draftMark + " " + d.Advice}
	for _, fact := range d.Facts {
		lines = append(lines, "- "+fact)
	}
	w.comment(lines)
	opening, indent, closing := ".. %s:: %s\n", "   ", ""
	if w.myst {
		opening, indent, closing = "```{%s} %s\n", "", "```\n"
	}
	fmt.Fprintf(w.out, opening, d.Type, visible.Line(d.Title))
	for _, o := range d.Options {
		fmt.Fprintln(w.out, indent+strings.TrimSpace(":"+o.Name+": "+visible.Line(o.Value)))
	}
	for i, s := range d.Sentences {
		text := s.RST()
		if w.myst {
			text = s.Text
		}
		if i == 0 {
			fmt.Fprintln(w.out)
		}
		fmt.Fprintln(w.out, indent+text)
	}
	for _, section := range d.Sections {
		fmt.Fprintf(w.out, "\n%s%s:\n", indent, section)
	}
	fmt.Fprint(w.out, closing)
}
