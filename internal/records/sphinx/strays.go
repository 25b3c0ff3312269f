package sphinx

import (
	"fmt"

	"needlint/internal/records/markup"
	"needlint/internal/support/parallel"
)

// checkStrays reports the Markdown files that hold records, in a project whose Sphinx reads no Markdown.
func (p *project) checkStrays() {
	for i, node := range parallel.Map(p.strays, p.firstRecord) {
		if _, included := p.files.asked.Load(p.strays[i].path); node != nil && !included {
			p.mistake(node.Pos, 3, "", "no myst", fmt.Sprintf("the project does not load `myst_parser`, so Sphinx never reads %s or any other record of this file", idOf(node)),
				"add `myst_parser` to `extensions`, write the file in RST, or list it in `exclude_patterns`")
			p.entries[len(p.entries)-1].Mild = true
		}
	}
}

func (p *project) firstRecord(d document) *markup.Node {
	tree, err := p.parseDocument(d)
	if err != nil {
		return nil
	}
	for i := range tree.Nodes {
		if node := &tree.Nodes[i]; node.Kind == markup.Directive && p.TypeOf[node.Name] != nil && idOf(node) != "" {
			return node
		}
	}
	return nil
}
