package sphinx

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"needlint/internal/records/markup"
	"needlint/internal/records/sphinx/settings"
	"needlint/internal/support/suggest"
)

// label tells a directive from the others in its file, whatever line it moves to.
func label(node *markup.Node) string {
	return node.Name + " " + cmp.Or(idOf(node), node.Argument)
}

// idOf returns the id that a directive has, or was meant to have.
func idOf(node *markup.Node) string {
	if o := idOption(node); o != nil {
		return o.Value
	}
	return ""
}

func idOption(node *markup.Node) *markup.Option {
	o := node.Option("id")
	for i := 0; o == nil && i < len(node.Faults); i++ {
		o = markup.Find(node.Faults[i].Stray, "id")
	}
	return o
}

// repair reports a directive's faults, and returns the options that its author
// meant. Checking those keeps one slip from causing a second finding.
func (g *page) repair(node *markup.Node, typ *settings.Type, s scope) []markup.Option {
	options := node.Options
	for _, fault := range node.Faults {
		if fault.Stray != nil {
			// A body may well open with a field list of its own.
			at := slices.IndexFunc(fault.Stray, func(o markup.Option) bool {
				return typ.Fields[strings.TrimLeft(o.Name, "+-")] != nil && markup.Find(options, o.Name) == nil
			})
			if at < 0 {
				continue
			}
			first := fault.Stray[at]
			fault.At, fault.Length = first.At, markup.Width(first.Name)
			fault.Message = fmt.Sprintf("`:%s:` %s", first.Name, fault.Message)
			for _, o := range fault.Stray {
				if markup.Find(options, o.Name) == nil {
					options = append(slices.Clip(options), o)
				}
			}
		}
		if !s.templated && !s.unlinted && !s.absent {
			g.mistake(fault.At.In(node.Pos.Path), fault.Length, idOf(node), label(node)+" "+fault.Code, fault.Message, fault.Help)
		}
	}
	return options
}

// slip reports text that is nearly a record, or nearly a directive that makes or changes records.
func (g *page) slip(node *markup.Node, s scope) {
	typ, fault := g.TypeOf[node.Name], node.Faults[0]
	shape := markup.ShapeOf(node.Name)
	hasID := node.Option("id") != nil
	var meant bool
	switch {
	case fault.Code == markup.NoBraces:
		meant = typ != nil && hasID
	case typ != nil && !typ.Assumed:
		meant = true
	case typ != nil && shape == markup.Unknown:
		meant = node.Options != nil || fault.Code != "one-colon"
	case strings.HasPrefix(node.Name, "need") && shape == markup.Command, shape == markup.List:
		meant = true
	default:
		meant = hasID && (typ != nil || g.InferTypes) && shape <= markup.Object
	}
	if !meant || s.templated || s.unlinted {
		return
	}
	if fault.Code != markup.WrongMarkup || node.Markdown || !g.RSTInMarkdown {
		g.mistake(fault.At.In(node.Pos.Path), fault.Length, idOf(node), label(node)+" "+fault.Code, fault.Message, fault.Help)
	}
	if idOf(node) != "" && g.isRecord(node) {
		// Without the record, each link and marker that names it would be a finding too.
		repaired := *node
		repaired.Faults = nil
		g.record(&repaired, s)
	}
}

// foreign visits a directive that is neither a record nor one of sphinx-needs.
func (g *page) foreign(node *markup.Node, s scope) {
	id, shape := node.Value("id"), markup.ShapeOf(node.Name)
	switch {
	case slices.Contains(g.TestReports, node.Name):
		g.open(id, node.Pos, "test reports", "sphinx-test-reports makes records of test results when Sphinx runs; they are not checked")
	case generatorOf(node.Name) != noGenerator:
		g.generators = append(g.generators, node)
	case s.absent || s.unlinted:
	case id != "" && (shape <= markup.Object || shape == markup.Plain), shape == markup.Unknown && g.TypeOf[strings.ToLower(node.Name)] != nil:
		if g.misspeltType(node, id, s) {
			return
		}
	}
	if !slices.Contains(g.Unparsed, node.Name) {
		g.walk(&node.Body, s)
	}
}

// unknownType reports a directive that looks like a record and is not read as one.
func (g *page) unknownType(node *markup.Node, id string) {
	g.reportType(node, id, "so it is not checked")
	if id != "" {
		g.mayDefine(id)
	}
}

// misspeltType is unknownType, but where the type is only misspelt it reads the record and returns true.
func (g *page) misspeltType(node *markup.Node, id string, s scope) bool {
	repaired := *node
	if repaired.Name = g.reportType(node, id, "so it is not checked"); id == "" {
		return false
	}
	if repaired.Name == "" {
		g.mayDefine(id)
		return false
	}
	g.record(&repaired, s)
	return true
}

// checkType reports a record that is read, though Sphinx may not know its type.
func (g *page) checkType(node *markup.Node, id string) {
	typ, lower := g.TypeOf[node.Name], strings.ToLower(node.Name)
	switch {
	case typ == nil:
	case typ.Assumed && !typ.Default && g.Stock:
		// These documents cannot ever have been built with this conf.py, so it is not what the catalog goes with.
		g.note(node.Pos, "type "+node.Name, fmt.Sprintf("only the catalog makes `%s` a need type, so Sphinx with this conf.py would not know it", node.Name),
			"add it to `needs_types`")
	case typ.Assumed && !g.InferTypes && !typ.Default:
		g.reportType(node, id, "so only the catalog makes it a record")
	case !typ.Assumed && lower != node.Name && g.ConfPath != "" && (g.TypeOf[lower] == nil || g.TypeOf[lower].Assumed):
		g.mistake(node.Pos, markup.Width(node.Name)+len(".. ::"), id, label(node)+" type",
			fmt.Sprintf("Sphinx finds no directive `%s`, since it looks names up in lower case", node.Name),
			fmt.Sprintf("declare the type as `%s`, and write it so", lower))
	}
}

// reportType returns the type that a mistaken one is a misspelling of, or "".
func (g *page) reportType(node *markup.Node, id, consequence string) string {
	types := slices.DeleteFunc(slices.Sorted(maps.Keys(g.TypeOf)), func(name string) bool { return g.Closed && g.TypeOf[name].Assumed && !g.TypeOf[name].Default })
	near := suggest.Nearest(node.Name, types)
	// A name that Sphinx or the catalog knows is no slip of the hand.
	known := g.TypeOf[node.Name] != nil || markup.ShapeOf(node.Name) != markup.Unknown
	if !g.Closed && (near == "" || known && !strings.EqualFold(near, node.Name)) {
		g.note(node.Pos, "type "+node.Name, fmt.Sprintf("`%s` has an `:id:` but is no declared need type, %s", node.Name, consequence),
			"if it is a record, add it to the project's need types")
		return ""
	}
	help := "declare it, or use one of `" + strings.Join(types, "`, `") + "`"
	if lower := strings.ToLower(near); lower != near {
		help = fmt.Sprintf("declare the type `%s` as `%s`, since Sphinx looks names up in lower case", near, lower)
	} else if near != "" {
		help = "did you mean `" + near + "`?"
	}
	g.mistake(node.Pos, markup.Width(node.Name)+len(".. ::"), id, label(node)+" type", fmt.Sprintf("`%s` is no need type of this project", node.Name), help)
	if known && !strings.EqualFold(near, node.Name) {
		return ""
	}
	return near
}
