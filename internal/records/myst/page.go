package myst

import (
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"needlint/internal/records/markup"
	"needlint/internal/records/rst"
)

// switches is what a page's front matter sets under `myst`. A list that is given replaces the project's.
type switches struct {
	Extensions *[]string `yaml:"enable_extensions"`
	Fences     *[]string `yaml:"fence_as_directive"`
}

// frontMatter returns a page's switches, and the lines after its front matter.
func frontMatter(lines []markup.Line) (switches, []markup.Line) {
	var page struct{ Myst switches }
	if len(lines) == 0 || lines[0].Raw != "---" {
		return page.Myst, lines
	}
	end := 1 + slices.IndexFunc(lines[1:], func(l markup.Line) bool { return l.Text == "---" })
	if end == 0 {
		return page.Myst, lines
	}
	if text := markup.Join(lines[1:end], 0); strings.Contains(text, "myst") {
		// MyST too goes on without front matter that it cannot read.
		_ = yaml.Unmarshal([]byte(text), &page)
	}
	return page.Myst, lines[end+1:]
}

// rstDirective notes a directive in RST's syntax that has an id, and returns how many lines it took, or 0.
func (p parser) rstDirective(body *markup.Body, lines []markup.Line) int {
	if !strings.HasPrefix(lines[0].Text, ".. ") || !strings.Contains(lines[0].Text, "::") {
		return 0
	}
	end := 1
	for end < len(lines) && (lines[end].Blank() || lines[end].Indent > lines[0].Indent) {
		end++
	}
	var read markup.Body
	rst.ParseBlock(p.Reader, &read, slices.Clone(lines[:end]), lines[0].Indent)
	if len(read.Nodes) == 0 || read.Nodes[0].Option("id") == nil {
		return 0
	}
	node := read.Nodes[0]
	node.Kind, node.Faults = markup.Slip, []markup.Fault{{
		Code: markup.WrongMarkup, At: lines[0].At, Length: markup.Width(lines[0].Text),
		Message: "this directive is written in RST, so MyST reads it as text", Help: "write ```{" + node.Name + "} Title, or put it in an `eval-rst` block",
	}}
	body.Add(node)
	return end
}
