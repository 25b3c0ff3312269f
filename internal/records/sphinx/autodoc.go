package sphinx

import (
	"maps"
	"slices"
	"strings"

	"needlint/internal/records/markup"
	"needlint/internal/support/parallel"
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

// readDocstrings makes link targets of the records in the Python packages that
// autodoc directives name. Which docstrings they render takes a build to know, so
// these records are not linted.
func (p *project) readDocstrings(pages []*page) *page {
	packages := map[string]bool{}
	for _, g := range pages {
		for _, node := range g.generators {
			if generatorOf(node.Name) == doxygen {
				p.Doxygen = true
			} else if name, _, _ := strings.Cut(node.Argument, "."); name != "" {
				packages[name] = true
			}
			p.Docstrings = p.Docstrings || generatorOf(node.Name) == autodoc
		}
	}
	if len(packages) == 0 {
		return &page{project: p}
	}
	return p.readComments(Sources{[]string{".py"}, slices.Sorted(maps.Keys(packages))})
}

// searchComments looks through all source that a generator might render for the
// targets that are still missing. That is slow, and most runs have none.
func (p *project) searchComments() {
	if !p.Docstrings && !p.Doxygen {
		return
	}
	p.bind(byOutline)
	missing := func(link need.Link) bool { return p.byID[link.ID] == nil }
	if p.dangling == nil && !slices.ContainsFunc(p.needs, func(n *need.Need) bool { return slices.ContainsFunc(n.Links, missing) }) {
		return
	}
	var sources Sources
	if p.Docstrings {
		sources.Endings = []string{".py"}
	}
	if p.Doxygen {
		sources.Endings = append(sources.Endings, ".h", ".hh", ".hpp", ".hxx", ".c", ".cc", ".cpp", ".cxx", ".dox")
	}
	g := p.readComments(sources)
	for _, d := range g.drafts {
		if p.byID[d.need.ID] == nil {
			g.mayDefine(d.need.ID)
		}
	}
	p.entries = append(p.entries, g.entries...)
}

// readComments reads the records in the comments of some source files.
func (p *project) readComments(sources Sources) *page {
	g := &page{project: p}
	p.searched = append(p.searched, sources)
	var files []string
	for _, file := range p.snapshot.Paths() {
		if sources.contain(file) && standingBelow(file) >= inTests {
			files = append(files, file)
		}
	}
	for _, blocks := range parallel.Map(files, p.commentBlocks) {
		for _, block := range blocks {
			tree := p.parse(sourceOf(block), false, false)
			if len(tree.Nodes) > 0 && tree.Nodes[0].Kind == markup.Directive && g.isRecord(&tree.Nodes[0]) {
				g.record(&tree.Nodes[0], scope{inCode: true, unlinted: true})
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
	source := withRecords(p.snapshot, file)
	if source == "" {
		return nil
	}
	p.files.watch(file)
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
