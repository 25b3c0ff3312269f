package filter

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"needlint/internal/support/suggest"
	"needlint/need"
)

const backSuffix = "_back"

var (
	// commonNames are what a misspelt name is held against, beside the project's options.
	commonNames = []string{"id", "type", "title", "status", "tags", "content", "docname", "lineno", "sections", "section_name",
		"is_external", "parent_need", "links", "links_back", "current_need", "needs", "search", "None", "True", "False"}
	// buildFields are the core fields of sphinx-needs that records here do not carry.
	buildFields = []string{"arch", "constraints_error", "constraints_passed", "constraints_results", "external_css",
		"external_url", "is_modified", "lineno_content", "modifications", "post_content", "pre_content", "signature",
		"type_color", "type_name", "type_prefix", "type_style"}
)

func keysOf[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }

func didYouMean(word string, candidates []string) string {
	if near := suggest.Nearest(word, candidates); near != "" {
		return "; did you mean `" + near + "`?"
	}
	return ""
}

// lookUp resolves a name in sphinx-needs' order: filter data hides a record's fields.
func (ev *evaluator) lookUp(name string) (any, error) {
	for local := ev.locals; local != nil; local = local.outer {
		if local.name == name {
			return local.value, nil
		}
	}
	if value, ok := ev.env.Variables[name]; ok {
		return fromGo(value), nil
	}
	if n := ev.record; n != nil {
		value, found := n.Project.FilterData[name]
		switch {
		case name == "c":
			return checks{}, nil
		case name == "var" && n.Project.VariantData != nil:
			return n.Project.VariantData, nil
		case found:
			return fromGo(value), nil
		case name == "current_need":
			return cmp.Or(ev.env.Current, n), nil
		case name == "needs" && ev.selecting:
			return ev.index.asList(), nil
		case name == "needs" && !ev.isLinkType(n, name) && n.Field(name) == nil:
			return nil, errors.New("`needs` exists only in a filter that selects among records")
		}
		if value, found, err := ev.field(n, name); found || err != nil {
			return value, err
		}
	}
	return nil, ev.undefined(name)
}

func (ev *evaluator) undefined(name string) error {
	if slices.Contains(otherBuiltins, name) || slices.Contains(functions, name) {
		return unsupported("this use of `" + name + "`")
	}
	if ev.record == nil {
		return fmt.Errorf("nothing is named `%s`%s", name, didYouMean(name, keysOf(ev.env.Variables)))
	}
	project := ev.record.Project
	known := slices.Concat(commonNames, project.Options, project.LinkTypes, keysOf(project.FilterData))
	hint := cmp.Or(didYouMean(name, known), "; put text in quotes")
	if len(project.Options) == 0 {
		return unknowable("no record is known to have `%s`, and the project's fields are not all declared%s", name, hint)
	}
	return fmt.Errorf("no field is named `%s`%s", name, hint)
}

// field returns what sphinx-needs keeps under a name for a record.
func (ev *evaluator) field(n *need.Need, name string) (value any, found bool, err error) {
	f := n.Field(name)
	if f != nil && f.Dynamic || name == "content" && n.Rendered {
		return nil, true, unknowable("only a build can know `%s` of %s", name, n.ID)
	}
	if value, found := coreField(n, name, f); found {
		return value, true, nil
	}
	if ev.isLinkType(n, name) {
		return targets(n, name), true, nil
	}
	if f != nil {
		return fromGo(f.Value), true, ev.doubtUntyped(n, name, f)
	}
	if value, declared := n.Project.Unset[name]; declared {
		return fromGo(value), true, nil
	}
	if linkType, ok := strings.CutSuffix(name, backSuffix); ok && ev.isLinkType(n, linkType) {
		sources := ev.sources(n, linkType)
		return sources, true, ev.spend(len(sources))
	}
	switch name {
	case "has_dead_links", "has_forbidden_dead_links":
		return ev.hasDeadLinks(n, name == "has_dead_links"), true, nil
	case "collapse", "hide", "jinja_content":
		return false, true, nil
	case "layout", "style", "template", "pre_template", "post_template":
		return nil, true, nil
	}
	if slices.Contains(buildFields, name) {
		return nil, true, unknowable("only a build can know `%s`", name)
	}
	if ev.index != nil && ev.index.usedNames().fields[name] {
		return nil, true, ev.doubtUntyped(n, name, nil)
	}
	return nil, slices.Contains(n.Project.Options, name), nil
}

func orNone(text string) any {
	if text == "" {
		return nil
	}
	return text
}

// coreField reads the fields that every record has. written is the option of that name, or nil.
func coreField(n *need.Need, name string, written *need.Field) (value any, found bool) {
	isExternal := n.External && !n.Imported
	switch name {
	case "id", "id_parent", "id_complete":
		return n.ID, true
	case "type":
		return n.Type, true
	case "title":
		return n.Title, true
	case "content":
		return n.Content, true
	case "status":
		if n.Status == "" && written != nil {
			return written.Value, true
		}
		return orNone(n.Status), true
	case "tags", "constraints":
		return List(written), true
	case "docname":
		return orNone(n.Doc), true
	case "doctype":
		if suffix := path.Ext(n.Pos.Path); !n.External && !n.InCode {
			return suffix, true
		}
		return ".rst", true
	case "lineno":
		if isExternal {
			return nil, true
		}
		return int64(n.Pos.Line), true
	case "sections":
		return tuple(listOf(n.Sections)), true
	case "section_name":
		if len(n.Sections) == 0 {
			return nil, true
		}
		return n.Sections[0], true
	case "parent_need":
		return orNone(n.ParentNeed()), true
	case "parts":
		parts := map[string]any{}
		for _, id := range n.Parts {
			parts[id] = map[string]any{"id": id}
		}
		return parts, true
	case "is_external":
		return isExternal, true
	case "is_import":
		return n.Imported, true
	case "is_need", "is_part":
		return name == "is_need", true
	}
	return nil, false
}

// List returns the items of a field that holds a list, such as tags. f may be nil.
func List(f *need.Field) (items []any) {
	if f == nil {
		return nil
	}
	text, ok := f.Value.(string)
	if !ok {
		items, _ = itemsOf(fromGo(f.Value))
		return items
	}
	for item := range strings.FieldsFuncSeq(text, func(c rune) bool { return strings.ContainsRune(";|,", c) }) {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

const parentLink = "parent_needs"

func (ev *evaluator) isLinkType(n *need.Need, name string) bool {
	return name == "links" || name == parentLink || slices.Contains(n.Project.LinkTypes, name) ||
		slices.ContainsFunc(n.Links, func(l need.Link) bool { return l.Type == name }) ||
		ev.index != nil && ev.index.usedNames().links[name]
}

func targets(n *need.Need, linkType string) (ids []any) {
	for _, l := range n.Links {
		if l.Type == linkType {
			ids = append(ids, l.Target())
		}
	}
	if parent := n.ParentNeed(); linkType == parentLink && parent != "" && !slices.Contains(ids, any(parent)) {
		ids = append(ids, parent)
	}
	return ids
}

// sources returns the ids of the records that link to n, sorted.
func (ev *evaluator) sources(n *need.Need, linkType string) []any {
	if ev.env.Graph == nil {
		return nil
	}
	var ids []string
	for _, back := range ev.env.Graph.Backlinks(n) {
		if back.Link.Type == linkType {
			ids = append(ids, back.From.ID)
		}
	}
	if linkType == parentLink {
		for _, child := range ev.env.Graph.ChildNeeds(n) {
			ids = append(ids, child.ID)
		}
	}
	slices.Sort(ids)
	return listOf(slices.Compact(ids))
}

func (ev *evaluator) hasDeadLinks(n *need.Need, allowedToo bool) bool {
	return ev.env.Graph != nil && slices.ContainsFunc(n.Links, func(l need.Link) bool {
		target := ev.env.Graph.Find(n.Project, l.ID)
		dead := target == nil || l.Part != "" && !slices.Contains(target.Parts, l.Part)
		return dead && (allowedToo || !slices.Contains(n.Project.DeadLinksAllowed, l.Type))
	})
}
