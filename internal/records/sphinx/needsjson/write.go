package needsjson

import (
	"encoding/json"
	"io"
	"maps"
	"path"
	"strings"

	"needlint/need"
)

// version is the name under which Write files the records.
const version = "1"

// Write writes records as a needs.json that `needimport` and
// needs_external_needs accept. graph supplies their back links. The format has
// one record an id, so of several the first is written.
func Write(w io.Writer, graph *need.Graph, needs []*need.Need) error {
	records := map[string]Record{}
	properties := map[string]any{}
	for _, n := range needs {
		if records[n.ID] != nil {
			continue
		}
		records[n.ID] = record(graph, n)
		for _, link := range n.Links {
			properties[link.Type] = map[string]any{"field_type": "links", "type": "array", "items": map[string]any{"type": "string"}}
		}
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(map[string]any{
		"current_version": version,
		"versions": map[string]any{version: map[string]any{
			"creator":      map[string]any{"program": "needlint"},
			"needs":        records,
			"needs_amount": len(records),
			"needs_schema": map[string]any{"type": "object", "properties": properties},
		}},
	})
}

func record(graph *need.Graph, n *need.Need) Record {
	r := Record{"status": nil, "tags": []any{}}
	for _, f := range n.Fields {
		// The content is written as it stands, and these say how to make it.
		instruction := f.Name == "delete" || f.Name == "title_from_content" || f.Name == "build-tags"
		if !f.Dynamic && !instruction && (f.Value != nil || f.Name == "status") {
			r[f.Name] = f.Value
		}
	}
	links := map[string][]string{"links": {}}
	for _, link := range n.Links {
		links[link.Type] = append(links[link.Type], Spell(link))
	}
	for _, back := range graph.Backlinks(n) {
		if key := back.Link.Type + "_back"; len(links[key]) == 0 || links[key][len(links[key])-1] != back.From.ID {
			links[key] = append(links[key], back.From.ID)
		}
	}
	for _, quirk := range n.Quirks {
		r[quirk.Name] = quirk.Value
	}
	if parent := n.ParentNeed(); parent != "" {
		r["parent_need"], links["parent_needs"] = parent, []string{parent}
	}
	for key, targets := range links {
		r[key] = targets
	}
	parts := map[string]any{}
	for _, id := range n.Parts {
		parts[id] = map[string]any{"id": id}
	}
	maps.Copy(r, Record{
		"id": n.ID, "type": n.Type, "title": n.Title, "content": n.Content, "parts": parts, "doctype": ".rst",
		"docname": nil, "lineno": nil, "sections": append([]string{}, n.Sections...),
		"is_external": n.External && !n.Imported, "is_import": n.Imported,
	})
	if n.Doc != "" {
		r["docname"], r["lineno"] = n.Doc, n.Pos.Line
	}
	if path.Ext(n.Pos.Path) == ".md" {
		r["doctype"] = ".md"
	}
	return r
}

// Spell returns a link as an option holds it.
func Spell(link need.Link) string {
	if link.Condition == "" {
		return link.Target()
	}
	// The brackets must outnumber any run of closing ones in the condition.
	depth := 1
	for strings.Contains(link.Condition, strings.Repeat("]", depth)) {
		depth++
	}
	return link.Target() + strings.Repeat("[", depth) + link.Condition + strings.Repeat("]", depth)
}
