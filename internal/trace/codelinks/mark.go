package codelinks

import (
	"cmp"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/repo/text"
	"needlint/internal/source/comments"
	"needlint/internal/trace/attach"
	"needlint/internal/trace/codelinks/marker"
)

// readers returns the projects that read a file. A file that no project is
// about is read as if there were no settings, but one that is left out is not.
func (s *Settings) readers(file string) (projects []*project) {
	concerned := false
	for _, p := range s.projects {
		if p.concerns(file) {
			if concerned = true; s.admits(p, p.dir, file) {
				projects = append(projects, p)
			}
		}
	}
	if !concerned {
		return []*project{&unconfigured}
	}
	return projects
}

// HasReferences reports whether a comment in a file names a record, or nearly does. It parses no code.
func (s *Settings) HasReferences(file string) bool {
	if comments.StyleOf(file) == "" {
		return false
	}
	content, _ := text.Read(s.snapshot, file)
	return slices.ContainsFunc(s.readers(file), func(p *project) bool {
		if !p.syntax.HasReferenceWord(content) {
			return false
		}
		found := p.scan(file, content)
		return slices.ContainsFunc(found.markers, func(m marker.Marker) bool { return len(m.Cited) > 0 }) || slices.ContainsFunc(found.faults, isNearMiss)
	})
}

func isNearMiss(f marker.Fault) bool { return f.Kind == marker.References }

// Mark fills f.Markers and f.NearMisses from f's comments, and binds each marker to the symbol
// that it marks. The Span of a marker that defines a record without an id is the
// record's title. It is safe for concurrent use on different files.
func (s *Settings) Mark(f *code.File) {
	f.Markers, f.NearMisses = nil, nil
	for _, p := range s.readers(f.Path) {
		if !p.syntax.Present(f.Text) {
			continue
		}
		// A project's files are scanned as they are for its records, so that the two agree.
		found := &source{File: f, style: comments.StyleOf(f.Path)}
		if p == &unconfigured && (f.Language != "" || found.style == "") {
			found.parse(p)
		} else {
			found = p.scan(f.Path, f.Text)
		}
		if len(found.markers)+len(found.faults) == 0 {
			continue
		}
		symbols := attach.New(f, found.Comments)
		for _, fault := range found.faults {
			if isNearMiss(fault) {
				f.NearMisses = append(f.NearMisses, code.NearMiss{Span: fault.At.Span(), Symbol: symbols.Marked(fault.Comment), Message: fault.Message, Help: fault.Help})
			}
		}
		for _, m := range found.markers {
			symbol := symbols.Marked(m.Comment)
			for _, id := range idsOf(&m) {
				f.Markers = append(f.Markers, code.Marker{ID: id.Text, Span: id.Span(), Symbol: symbol, Defines: m.Kind != marker.References})
			}
			if title := m.Value("title"); title != nil && !m.Stray && m.Value("id") == nil {
				f.Markers = append(f.Markers, code.Marker{Span: title.Span(), Symbol: symbol, Defines: true})
			}
		}
	}
	slices.SortStableFunc(f.Markers, func(a, b code.Marker) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	f.Markers = slices.Compact(f.Markers)
}

// idsOf returns the ids that a marker names or defines.
func idsOf(m *marker.Marker) (ids []marker.Piece) {
	switch id := m.Value("id"); {
	case m.Kind == marker.References:
		return m.Cited
	case m.Kind == marker.RST:
		for _, line := range m.Body {
			if value, found := strings.CutPrefix(strings.TrimSpace(line.Text), ":id: "); found {
				value = strings.TrimSpace(value)
				ids = append(ids, marker.Piece{Text: value, Offset: line.Offset + strings.LastIndex(line.Text, value)})
			}
		}
	case id != nil && id.Text != "" && !id.Default && !m.Stray:
		ids = append(ids, id.Piece)
	}
	return ids
}
