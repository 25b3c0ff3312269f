package codelinks

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"strconv"
	"strings"

	"needlint/internal/support/parallel"
	"needlint/internal/trace/codelinks/marker"
	"needlint/internal/trace/codelinks/scope"
	"needlint/need"
)

// entry is an item of marked_content.json.
type entry struct {
	Filepath    string         `json:"filepath"`
	RemoteURL   *string        `json:"remote_url"`
	SourceMap   sourceMap      `json:"source_map"`
	TaggedScope *string        `json:"tagged_scope"`
	NeedIDs     []string       `json:"need_ids,omitempty"`
	Marker      string         `json:"marker,omitempty"`
	Need        map[string]any `json:"need,omitempty"`
	Markup      string         `json:"markup,omitempty"`
	Source      *blockSource   `json:"source,omitempty"`
	RST         string         `json:"rst,omitempty"`
	Type        string         `json:"type"`
}

type sourceMap struct {
	Start point `json:"start"`
	End   point `json:"end"`
}

// point counts from 0.
type point struct {
	Row    int `json:"row"`
	Column int `json:"column"`
}

type blockSource struct {
	Project      string         `json:"project"`
	Path         string         `json:"path"`
	Root         string         `json:"root"`
	Commit       *string        `json:"commit"`
	Start        place          `json:"start"`
	End          place          `json:"end"`
	ContentStart *place         `json:"content_start"`
	OptionLines  map[string]int `json:"option_lines"`
	Scope        *blockScope    `json:"scope"`
}

// place counts lines from 1 and columns from 0.
type place struct {
	Line   int `json:"line"`
	Column int `json:"col"`
}

type blockScope struct {
	Kind  string `json:"kind"`
	Start int    `json:"start"`
	End   int    `json:"end"`
}

var entryTypes = [...]string{marker.References: "need-id-refs", marker.OneLine: "need", marker.Need: "multiline-need", marker.RST: "rst"}

func nullable(s string) *string {
	if s == "" {
		return nil
	}
	return &s
}

// WriteJSON writes sphinx-codelinks' marked_content.json, one marker a line.
// Paths are relative to the repository root.
func (e *Export) WriteJSON(w io.Writer) error {
	out := bufio.NewWriter(w)
	// The writer keeps its first error for Flush.
	write := func(text string) { _, _ = out.WriteString(text) }
	write("{")
	used := map[string]int{}
	for i, p := range e.projects {
		// Two settings files may each have a project of one name.
		name := p.name
		if used[name]++; used[name] > 1 {
			name += "-" + strconv.Itoa(used[name])
		}
		quoted, _ := json.Marshal(name)
		if i > 0 {
			write(",")
		}
		write("\n" + string(quoted) + ": [")
		address, separator := e.origin.addresser(p.urlPattern), "\n"
		for _, lines := range parallel.Map(p.sources, func(s scoped) string { return e.encode(p.project, s, address) }) {
			if lines != "" {
				write(separator)
				write(lines)
				separator = ",\n"
			}
		}
		write("\n]")
	}
	write("\n}\n")
	return out.Flush()
}

// encode returns the entries of one file.
func (e *Export) encode(p *project, s scoped, address func(need.Pos) string) string {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	for i := range s.markers {
		m, around := &s.markers[i], s.scopes[i]
		start, end := s.pos(m.Span.Start), s.pos(m.Span.End)
		item := entry{
			Filepath: s.Path, RemoteURL: nullable(address(start)), TaggedScope: nullable(s.Text[around.Start:around.End]),
			SourceMap: sourceMap{point{start.Line - 1, start.Column - 1}, point{end.Line - 1, end.Column - 1}},
			Marker:    m.Word, Need: fieldsOf(m), Markup: m.Markup, Type: entryTypes[m.Kind],
		}
		for _, id := range m.IDs {
			item.NeedIDs = append(item.NeedIDs, id.Text)
		}
		switch m.Kind {
		case marker.RST:
			item.RST = joined(m.Body) + "\n"
		case marker.Need:
			item.Need["content"], item.Need["doctype"] = joined(m.Body), p.syntax.Need.Markups[m.Markup]
			item.Source = s.blockSource(m, around)
			item.Source.Project, item.Source.Commit = p.name, nullable(e.origin.Commit)
		}
		if i > 0 {
			out.Truncate(out.Len() - 1)
			out.WriteString(",\n")
		}
		// Strings and numbers always encode.
		_ = encoder.Encode(item)
	}
	return strings.TrimSuffix(out.String(), "\n")
}

func fieldsOf(m *marker.Marker) map[string]any {
	fields := make(map[string]any, len(m.Values))
	for _, v := range m.Values {
		if fields[v.Name] = v.Text; v.Items != nil {
			items := make([]string, len(v.Items))
			for i, item := range v.Items {
				items[i] = item.Text
			}
			fields[v.Name] = items
		}
	}
	return fields
}

func joined(lines []marker.Piece) string {
	texts := make([]string, len(lines))
	for i, line := range lines {
		texts[i] = line.Text
	}
	return strings.Join(texts, "\n")
}

func (s *source) place(offset int) place {
	line, column := s.Position(offset)
	return place{line, column - 1}
}

func (s *source) blockSource(m *marker.Marker, around scope.Scope) *blockSource {
	b := &blockSource{Path: s.Path, Root: "git", Start: s.place(m.Span.Start), End: s.place(m.Span.End), OptionLines: map[string]int{}}
	for _, v := range m.Values {
		if v.Name != "type" && v.Name != "title" {
			b.OptionLines[v.Name] = s.place(v.Offset).Line
		}
	}
	if len(m.Body) > 0 {
		first := m.Body[0]
		start := s.place(first.Offset + len(first.Text) - len(strings.TrimLeft(first.Text, " \t")))
		b.ContentStart = &start
	}
	if around.Kind != "" {
		b.Scope = &blockScope{around.Kind, s.place(around.Start).Line, s.place(around.End).Line}
	}
	return b
}
