package checks

import (
	"fmt"
	"slices"
	"strings"

	"needlint/internal/support/suggest"
	"needlint/need"
)

// recordHas reports whether a record has a value for a field or link. A value
// that only a build can know counts, and so do false and 0.
func recordHas(p *pass, n *need.Need, name string) bool {
	if f := n.Field(name); f != nil && (f.Dynamic || !recordIsEmpty(f.Value)) {
		return true
	}
	if slices.ContainsFunc(n.Links, func(l need.Link) bool { return l.Type == name }) {
		return true
	}
	if linkType, ok := strings.CutSuffix(name, "_back"); ok && slices.Contains(n.Project.LinkTypes, linkType) {
		return n.Project.Open || slices.ContainsFunc(p.Graph.Backlinks(n), func(b need.Backlink) bool { return b.Link.Type == linkType })
	}
	switch name {
	case "id":
		// A generated id changes with the title, which is why a catalog demands a written one.
		return n.InCode
	case sourceDoc, sourceSymbol:
		// The place of its comment says both.
		return n.InCode
	case "type", "docname", "lineno":
		return true
	case "title":
		return !recordIsEmpty(n.Title)
	case "status":
		return n.Status != ""
	case "content":
		return !recordIsEmpty(n.Content) || n.Rendered
	case "parent_need", "parent_needs":
		return n.Parent != ""
	}
	return false
}

func recordIsEmpty(value any) bool {
	switch value := value.(type) {
	case string:
		return strings.TrimSpace(value) == ""
	case []any:
		return len(value) == 0
	}
	return value == nil
}

// recordDemand reports a field or link that the catalog demands, if n lacks it.
// example stands for the value in the help.
func recordDemand(p *pass, n *need.Need, name, example string) {
	if recordHas(p, n, name) || recordSlippedIntoBody(p, n, name) {
		return
	}
	written := n.Field(name)
	if n.Project.OpenDefaults && written == nil && !slices.Contains([]string{"id", "title", "content"}, name) {
		return
	}
	policy := p.Catalog.Types[n.Type].Pos
	catalog := "the catalog"
	if policy.Line == 0 {
		catalog = "the default catalog"
	}
	f := Finding{
		Message:  fmt.Sprintf("%s has no `%s`, which %s demands of type `%s`", n.ID, name, catalog, n.Type),
		Help:     fmt.Sprintf("add `:%s: %s`", name, example),
		Location: at(n.Pos, ""),
		Related:  recordPolicyAt(policy, fmt.Sprintf("the demands on `%s`", n.Type)),
		Need:     n.ID,
		Claim:    name,
	}
	switch linkType, isBack := strings.CutSuffix(name, "_back"); {
	case written != nil:
		f.Message = fmt.Sprintf("%s has an empty `%s`, which %s demands of type `%s`", n.ID, name, catalog, n.Type)
		f.Help, f.Location = fmt.Sprintf("write `:%s: %s`", name, example), recordAt(n, written.Pos, name)
	case name == "title":
		f.Help = "write a title after the directive's name"
	case name == "content":
		f.Help = "write a body below the options"
	case isBack && slices.Contains(n.Project.LinkTypes, linkType):
		f.Help = fmt.Sprintf("add `:%s: %s` to another record", linkType, n.ID)
	default:
		if slip := recordMisspelling(p, n, name); slip != nil {
			f.Help, f.Location = fmt.Sprintf("did you mean `%s` by `%s`?", name, slip.Name), recordAt(n, slip.Pos, slip.Name)
		}
	}
	p.report(f)
}

// recordMisspelling returns an undeclared option of n that is nearly name, or nil.
func recordMisspelling(p *pass, n *need.Need, name string) *need.Field {
	for i, f := range n.Fields {
		if suggest.Nearest(f.Name, []string{name}) != "" && !recordOptions(p, n.Project).has[f.Name] {
			return &n.Fields[i]
		}
	}
	return nil
}

type recordMalformedKey struct{}

// recordSlippedIntoBody reports whether the option is there, but in the body,
// and need-syntax says so already.
func recordSlippedIntoBody(p *pass, n *need.Need, name string) bool {
	if !strings.Contains(n.Title+n.Content, ":"+name+":") || p.severity(needSyntaxRule) < p.severity(p.rule) {
		return false
	}
	lines := shared(p, recordMalformedKey{}, func() map[string][]int {
		byPath := map[string][]int{}
		for _, problem := range p.Problems {
			if problem.Malformed {
				byPath[problem.Pos.Path] = append(byPath[problem.Pos.Path], problem.Pos.Line)
			}
		}
		for _, lines := range byPath {
			slices.Sort(lines)
		}
		return byPath
	})[n.Pos.Path]
	i, _ := slices.BinarySearch(lines, n.Pos.Line)
	return i < len(lines) && lines[i] <= n.EndLine
}
