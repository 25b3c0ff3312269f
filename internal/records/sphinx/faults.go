package sphinx

import (
	"cmp"
	"fmt"
	"slices"

	"needlint/internal/records/markup"
	"needlint/internal/records/sphinx/settings"
	"needlint/need"
)

// warned is mistake for what Sphinx logs as a warning that a project may suppress.
func (g *page) warned(warning string, pos need.Pos, length int, id, cause, message, help string) *need.Problem {
	if g.Suppresses(warning) {
		return &need.Problem{}
	}
	g.mistake(pos, length, id, cause, message, help)
	return &g.entries[len(g.entries)-1].Problem
}

// refuse reports why Sphinx drops a record. It is kept, so that one slip gives one finding, unless
// the project suppresses that warning: the links to it are then all that shows the loss.
func (g *page) refuse(n *need.Need, pos need.Pos, length int, cause, message, help string) *need.Problem {
	if g.Suppresses("needs.create_need") {
		g.dropped = append(g.dropped, n)
	}
	return g.warned("needs.create_need", pos, length, n.ID, cause, message, help)
}

// checkTitle reports a title that is missing, or that is given where it is to come from the content.
func (g *page) checkTitle(n *need.Need, node *markup.Node, fromContent bool) {
	length := markup.Width(n.Type) + len(".. ::")
	switch written := node.Argument != ""; {
	case !g.Complete || n.InCode || node.Faults != nil:
	case n.Title == "" && (fromContent || !g.TitleOptional):
		g.warned("needs.directive", n.Pos, length, n.ID, n.ID+" title", n.ID+" has no title, which Sphinx warns of",
			"write one after the directive's name, or set `needs_title_optional`").Mild = true
	case written && fromContent:
		// It has no id, so that a document full of them is one finding.
		g.warned("needs.directive", n.Pos, length, "", "title from content", n.ID+" has a title though `title_from_content` is on, which Sphinx warns of",
			"remove the title, or add `:title_from_content: false`").Mild = true
	}
}

// takes reports whether Sphinx lets a record set an option, and says so if not.
func (g *page) takes(d *draft, o *markup.Option) bool {
	n, f := d.need, d.typ.Fields[o.Name]
	if n.External || !g.Complete || d.typ == g.AnyType {
		return true
	}
	pos, length := cmp.Or(o.At.In(n.Pos.Path), n.Pos), markup.Width(o.Name)
	switch {
	case f == nil && slices.Contains(g.Project.Options, o.Name):
		g.warned("needs.undeclared_for_type", pos, length, n.ID, n.ID+" other type "+o.Name,
			fmt.Sprintf("`:%s:` is declared for other types than `%s`, so Sphinx ignores it in %s", o.Name, n.Type, n.ID),
			fmt.Sprintf("remove it, or declare it for `%s` too", n.Type)).Rule = "unknown-option"
	case f != nil && f.Derived && f.FilledBy == "":
		g.warned("needs.derive_authored", pos, length, n.ID, n.ID+" derived "+o.Name,
			fmt.Sprintf("`:%s:` is derived, so Sphinx ignores its value in %s", o.Name, n.ID), "remove it")
	default:
		return true
	}
	return false
}

// lacking returns the fields that may not be null, and that a record with its defaults does not have.
func (g *page) lacking(d *draft) (fields []*settings.Field) {
	for _, f := range d.typ.Required {
		if d.need.Field(f.Name) == nil && !g.OpenDefaults {
			fields = append(fields, f)
		}
	}
	return fields
}

func (g *page) checkRequired(d *draft) {
	n := d.need
	for _, f := range g.lacking(d) {
		g.refuse(n, n.Pos, 0, n.ID+" null "+f.Name, fmt.Sprintf("%s has no `%s`, which is not nullable and has no default, so Sphinx drops it", n.ID, f.Name),
			fmt.Sprintf("add `:%s: VALUE`", f.Name)).Rule = "required-field"
	}
}

// checkReplaced reports the records that take the id of one from needs_external_needs.
func (p *project) checkReplaced(external *need.Need, same []*need.Need) {
	if n := same[0]; p.Complete && !n.External && slices.ContainsFunc(p.External, func(e settings.External) bool { return e.Path == external.Pos.Path }) {
		g := &page{project: p}
		problem := g.warned("needs.create_need", n.Pos, 0, n.ID, n.ID+" replaces", fmt.Sprintf("%s replaces the external record of that id in `%s`, which Sphinx warns of", n.ID, external.Pos.Path),
			"give it another id, or the external records an `id_prefix`")
		problem.Rule, problem.Mild = "duplicate-id", true
		p.entries = append(p.entries, g.entries...)
	}
}

// extendable reports whether sphinx-needs lets a needextend do what an option asks, and says so if not.
func (g *page) extendable(x *extension, o *markup.Option, operation byte) bool {
	f := g.AnyType.Fields[o.Name]
	report := func(warning, message, help string) {
		g.warned(warning, o.At.In(x.node.Pos.Path), markup.Width(o.Name), "", label(x.node)+" "+o.Name, message, help)
	}
	switch {
	case slices.Contains([]string{"id", "title", "type", "content"}, o.Name),
		g.Complete && slices.Contains([]string{"template", "pre_template", "post_template", "jinja_content", "delete", "title_from_content"}, o.Name):
		report("needs.needextend", fmt.Sprintf("needextend cannot change `%s`", o.Name), "change it in the record")
	case f == nil || !g.Complete:
		return true
	case f.Derived && f.FilledBy == "":
		report("needs.derive_authored", fmt.Sprintf("needextend cannot change `%s`, which is derived", o.Name), "remove the option")
	case operation == '+' && f.Type != "string" && f.Type != "array":
		report("needs.needextend", fmt.Sprintf("needextend cannot append to `%s`, which is of type `%s`", o.Name, f.Type), "remove the `+`")
	case operation == '-' && o.Value != "":
		report("needs.needextend", fmt.Sprintf("`:-%s:` removes the whole value, and takes none", o.Name), "leave it empty, or set the value that is to stay")
		return true
	default:
		return true
	}
	return false
}

// checkAddsOnly reports a needextend that changes what a record has, which S-CORE's docs-as-code forbids.
func (g *page) checkAddsOnly(x *extension, o *markup.Option, operation byte, n *need.Need) {
	f, old := g.declaration(g.typeOf(n.Type), o.Name), n.Field(o.Name)
	what := ""
	switch {
	case n.External && !n.Imported:
		what = "change the external record " + n.ID
	case operation == '-':
		what = "remove `" + o.Name + "` of " + n.ID
	case operation == '+' && f.Type == "string" && f != &undeclared:
		what = "append to the text in `" + o.Name + "` of " + n.ID
	case operation == 0 && (f.Link || old != nil && old.Text != ""):
		what = "replace `" + o.Name + "` of " + n.ID
	default:
		return
	}
	g.warned("needs.needextend", o.At.In(x.node.Pos.Path), markup.Width(o.Name), "", label(x.node)+" adds only "+o.Name,
		"docs-as-code does not let needextend "+what, "change the record itself").Rule = "metamodel"
}
