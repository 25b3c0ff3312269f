package sphinx

import (
	"path"
	"slices"
	"strings"

	"needlint/internal/markup"
	"needlint/internal/parallel"
	"needlint/internal/text"
	"needlint/need"
)

// generator is a family of directives that render the comments of source code,
// and with them any record in those comments.
type generator int

const (
	noGenerator generator = iota
	autodoc
	doxygen
)

func generatorOf(name string) generator {
	switch name {
	case "automodule", "autoclass", "autofunction", "automethod", "autoexception", "autodata", "autoattribute",
		"autoproperty", "autodecorator", "autosummary", "currentmodule", "py:currentmodule":
		return autodoc
	}
	if strings.HasPrefix(name, "doxygen") || strings.HasPrefix(name, "autodoxygen") || strings.HasPrefix(name, "c:auto") || strings.HasPrefix(name, "cpp:auto") {
		return doxygen
	}
	return noGenerator
}

// readGenerated makes link targets of the records in the source files that
// generators may render. Which comments they do render takes a build to know, so
// these records are not linted.
func (p *project) readGenerated(pages []*page) *page {
	g := &page{project: p}
	packages, withDoxygen := map[string]bool{}, false
	for _, other := range pages {
		for _, node := range other.generators {
			name, _, _ := strings.Cut(node.Argument, ".")
			if generatorOf(node.Name) == doxygen {
				withDoxygen = true
			} else if name != "" {
				packages[name] = true
			}
		}
	}
	if len(packages) == 0 && !withDoxygen {
		return g
	}
	rendered := func(file string) bool {
		switch path.Ext(file) {
		case ".py":
			return slices.ContainsFunc(strings.Split(strings.TrimSuffix(file, ".py"), "/"), func(name string) bool { return packages[name] })
		case ".h", ".hh", ".hpp", ".hxx", ".c", ".cc", ".cpp", ".cxx", ".dox":
			return withDoxygen
		}
		return false
	}
	g.depends = append(g.depends, rendered)
	files := slices.DeleteFunc(slices.Clone(p.snapshot.Paths()), func(file string) bool { return !rendered(file) })
	for _, blocks := range parallel.Map(files, p.commentBlocks) {
		for _, block := range blocks {
			tree := p.parse(sourceOf(block), false, false)
			if len(tree.Nodes) > 0 && tree.Nodes[0].Kind == markup.Directive && g.isRecord(&tree.Nodes[0]) {
				g.record(&tree.Nodes[0], scope{inCode: true, generated: true})
			}
		}
	}
	if len(g.drafts) > 0 {
		g.note(g.drafts[0].need.Pos, "autodoc "+p.Dir, "records in docstrings and Doxygen comments are link targets, but are not checked",
			"move a record into a document to have it checked")
	}
	return g
}

// commentBlocks returns each directive in a source file with the lines under it,
// cut where the directive starts, which drops comment marks too.
func (p *project) commentBlocks(file string) [][]need.Line {
	source, err := text.Read(p.snapshot, file)
	if err != nil || !strings.Contains(source, ":id:") {
		return nil
	}
	const decoration = " \t*/!#<\"'"
	var blocks [][]need.Line
	number, edge := 0, -1
	for line := range strings.Lines(source) {
		number++
		line = strings.TrimRight(line, " \n")
		start := len(line) - len(strings.TrimLeft(line, decoration))
		closes := strings.Contains(line, `"""`) || strings.HasSuffix(line, "*/")
		switch {
		case edge >= 0 && (start > edge || start == len(line) && !closes):
			last := &blocks[len(blocks)-1]
			kept, _, _ := strings.Cut(line[min(edge, len(line)):], `"""`)
			*last = append(*last, need.Line{Text: kept, Pos: need.Pos{Path: file, Line: number, Column: edge + 1}})
			if closes {
				edge = -1
			}
		case strings.HasPrefix(line[start:], ".. ") && strings.Contains(line, "::"):
			blocks = append(blocks, []need.Line{{Text: line[start:], Pos: need.Pos{Path: file, Line: number, Column: start + 1}}})
			edge = len(strings.TrimRight(line[:start], `"'`))
		default:
			edge = -1
		}
	}
	return blocks
}
