package schema

import (
	"path"
	"slices"
	"strings"

	"needlint/need"
)

// recordFields are what a schema may ask of a record that is no option of it.
var recordFields = map[string]Kind{
	"id": {Type: "string"}, "type": {Type: "string"}, "title": {Type: "string"}, "content": {Type: "string"},
	"docname": {Type: "string"}, "doctype": {Type: "string"}, "lineno": {Type: "integer"}, "parent_need": {Type: "string"},
	"section_name": {Type: "string"}, "sections": {Type: "array", Item: "string"},
	"is_external": {Type: "boolean"}, "is_import": {Type: "boolean"},
}

// buildFields are sphinx-needs' other fields, which a build fills.
var buildFields = strings.Fields(`lineno_content external_url external_css type_name type_prefix type_color type_style is_modified
	modifications is_need is_part id_parent id_complete pre_content post_content has_dead_links has_forbidden_dead_links
	constraints_passed constraints_error signature`)

// coreOptions are sphinx-needs' own options, each with what a record has that does not give it.
var coreOptions = map[string]any{
	"status": nil, "layout": nil, "style": nil, "template": nil, "pre_template": nil, "post_template": nil,
	"tags": []any{}, "constraints": []any{}, "hide": false, "collapse": false, "jinja_content": false,
}

// IsDirective reports whether an option steers the directive, and is no field of the record.
func IsDirective(name string) bool {
	return name == "id" || name == "delete" || name == "title_from_content" || name == "build-tags"
}

func isCore(name string) bool {
	_, core := coreOptions[name]
	return core || recordFields[name].Type != ""
}

// view is one of the ways in which sphinx-needs shows a record to a schema.
type view int

const (
	// forField has empty lists too.
	forField view = iota
	// forSelect has them too, but few of the recordFields.
	forSelect
	// forLocal lacks empty links, and core fields that hold their default.
	forLocal
)

func (v *Validator) options(n *need.Need) []need.Option {
	if own, ok := v.project.Schemas.Options[n.Type]; ok {
		return own
	}
	return v.project.Schemas.Options[""]
}

// value returns what a schema sees under a name: nil for nothing. known is false where only a build can tell.
func (v *Validator) value(n *need.Need, name string, as view) (value any, known bool) {
	f := n.Field(name)
	if f != nil && f.Dynamic || slices.Contains(v.project.Schemas.Unsure, name) {
		return nil, false
	}
	if recordFields[name].Type != "" {
		return recordValue(n, name, as)
	}
	options := v.options(n)
	at, declared := slices.BinarySearchFunc(options, name, func(o need.Option, name string) int { return strings.Compare(o.Name, name) })
	switch {
	case declared && options[at].Link:
		var targets []any
		for _, link := range linksOf(n, name) {
			targets = append(targets, link.Target())
		}
		if targets != nil {
			return targets, true
		} else if as != forLocal {
			value = []any{}
		}
	case declared && f != nil:
		if isEmpty := f.Value == false || f.Value != nil && list(f.Value) != nil && len(list(f.Value)) == 0; as == forLocal && isCore(name) && isEmpty {
			return nil, true
		}
		return f.Value, true
	case !isCore(name):
		value = v.project.Unset[name]
	case as != forLocal:
		value = coreOptions[name]
	}
	return value, !v.project.OpenDefaults
}

func recordValue(n *need.Need, name string, as view) (value any, known bool) {
	if as == forSelect && !slices.Contains([]string{"id", "type", "title", "docname", "is_external", "is_import"}, name) {
		return nil, true
	}
	text := ""
	switch name {
	case "id":
		return n.ID, true
	case "title":
		return n.Title, !strings.Contains(n.Title, "[[") && !strings.Contains(n.Title, "{{")
	case "lineno":
		return int64(n.Pos.Line), !n.External && !n.InCode
	case "is_external", "is_import":
		if flag := n.External && n.Imported == (name == "is_import"); flag || as != forLocal {
			return flag, true
		}
	case "sections":
		sections := []any{}
		for _, title := range n.Sections {
			sections = append(sections, title)
		}
		return sections, true
	case "section_name":
		if len(n.Sections) > 0 {
			text = n.Sections[0]
		}
	case "doctype":
		if text = path.Ext(n.Pos.Path); text == ".rst" || n.External || n.InCode {
			return nil, text == ".rst"
		}
	case "type":
		text = n.Type
	case "docname":
		text = n.Doc
	case "parent_need":
		text = n.ParentNeed()
	case "content":
		if text = n.Content; n.Rendered {
			return nil, false
		}
	}
	if text == "" {
		return nil, true
	}
	return text, true
}

// linksOf returns a record's links of one type, each target once.
func linksOf(n *need.Need, name string) (links []need.Link) {
	if parent := n.ParentNeed(); name == "parent_needs" && parent != "" {
		return []need.Link{{Type: name, ID: parent, Pos: n.Pos}}
	}
	seen := map[string]bool{}
	for _, link := range n.Links {
		if link.Type == name && !seen[link.Target()] {
			links, seen[link.Target()] = append(links, link), true
		}
	}
	return links
}
