package sphinx

import (
	"slices"
	"strings"

	"needlint/internal/records/filter"
	"needlint/internal/records/markup"
	"needlint/internal/records/sphinx/settings"
	"needlint/need"
)

// sibling is what precedes a node in docutils' tree. The zero value is anything but a record.
type sibling struct {
	// none says that the node is the first in its container.
	none bool
	// id is that of a record.
	id string
}

func (g *page) stepTo(place markup.Place) {
	switch place {
	case markup.AfterText:
		g.before = sibling{}
	case markup.FirstWithin:
		g.before = sibling{none: true}
	case markup.AfterNode, markup.First:
	}
}

// isSpliced reports whether what a directive holds takes its place, with no container around it.
func isSpliced(name string) bool {
	switch name {
	case "if", "choose", "include", "list2need", "list-needs", "needimport":
		return true
	}
	return false
}

// misplace gives a hidden record the parent that sphinx-needs does. It searches
// upwards from the node before a record, which is the record's own anchor. A hidden
// record has no anchor, so the search starts at its neighbour, or finds nothing.
func (d *draft) misplace() {
	if d.before == (sibling{}) {
		return
	}
	n := d.need
	if hide := n.Field("hide"); hide == nil || hide.Value != true {
		return
	}
	if d.before.none {
		n.Sections = nil
	}
	if d.before.id != n.Parent {
		quirk := need.Field{Name: "parent_need", Text: d.before.id}
		if !d.before.none {
			quirk.Value = d.before.id
		}
		n.Quirks = append(n.Quirks, quirk)
	}
}

// restyle finds the style of each record that fails a constraint. The field stays
// as written, since that is what the constraints themselves see.
func (p *project) restyle() {
	if len(p.FailedStyles) == 0 {
		return
	}
	p.bind(byAnything)
	expressions := map[string][]string{}
	for _, c := range p.Constraints {
		expressions[c.Name] = c.Expressions
	}
	env, index := filter.Env{Graph: need.NewGraph(p.needs)}, filter.NewIndex(p.needs)
	for _, n := range p.needs {
		style, failed := need.Field{Name: "style"}, false
		if written := n.Field("style"); written != nil {
			style.Text, style.Dynamic = spell(written.Value), written.Dynamic
		}
		for _, name := range filter.List(n.Field("constraints")) {
			change, changes := p.FailedStyles[spell(name)]
			for _, source := range expressions[spell(name)] {
				if !changes || !p.spend(changeCost+len(style.Text)) {
					break
				}
				expr, err := p.compile(source)
				passes := false
				if err == nil {
					passes, err = index.Match(expr, n, env)
				}
				if !passes {
					style.Text, style.Dynamic, failed = afterFailure(style.Text, change), style.Dynamic || err != nil, true
				}
			}
		}
		if failed {
			if !style.Dynamic {
				style.Value = style.Text
			}
			n.Quirks = append(slices.Clip(n.Quirks), style)
		}
	}
}

// afterFailure spells a style as sphinx-needs does, stray commas and all.
func afterFailure(style string, change settings.FailedStyle) string {
	added := ""
	for _, name := range change.Styles {
		if style == "" {
			added += name + ","
		} else {
			added += ", " + name
		}
	}
	if change.Force {
		return strings.Trim(added, ", ")
	}
	return style + added
}
