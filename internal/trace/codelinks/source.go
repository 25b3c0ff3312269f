package codelinks

import (
	"cmp"
	"fmt"
	"path"
	"strings"

	"needlint/code"
	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/internal/source/comments"
	"needlint/internal/support/parallel"
	"needlint/internal/trace/codelinks/marker"
	"needlint/need"
)

// source is a file with what a project reads in it.
type source struct {
	*code.File
	style   comments.Style
	markers []marker.Marker
	faults  []marker.Fault
	// err says why the file could not be read.
	err error
}

// styleOf returns how the project reads a file, which a directive may name whatever its ending.
func (p *project) styleOf(file string) comments.Style {
	if style := comments.StyleOf(file); p.style == "" || style.Family() == p.style {
		return style
	}
	return p.style
}

// scan finds a file's markers without parsing its code.
func (p *project) scan(file, content string) *source {
	s := &source{File: &code.File{Path: file, Text: content}, style: p.styleOf(file)}
	// Plain JSON has no comments, so a .json file counts only if it starts with one.
	if !p.syntax.Present(content) || strings.EqualFold(path.Ext(file), ".json") && !strings.HasPrefix(strings.TrimSpace(content), "/") {
		return s
	}
	s.Comments = comments.Find(s.style, content)
	s.parse(p)
	return s
}

// maxPerLine is how many markers one line may hold. Finding each one's column
// costs the length of the line.
const maxPerLine = 100

func (s *source) parse(p *project) {
	s.markers, s.faults = p.syntax.Parse(s.style, s.Text, s.Comments)
	if isCrowded(s.Text, s.markers, func(m marker.Marker) int { return m.Span.Start }) ||
		isCrowded(s.Text, s.faults, func(f marker.Fault) int { return f.At.Offset }) {
		s.markers, s.faults, s.err = nil, nil, fmt.Errorf("a line holds more than the limit of %d markers", maxPerLine)
	}
}

func isCrowded[T any](content string, found []T, offset func(T) int) bool {
	for i := maxPerLine; i < len(found); i++ {
		if !strings.Contains(content[offset(found[i-maxPerLine]):offset(found[i])], "\n") {
			return true
		}
	}
	return false
}

// read returns nil for a file in which the project finds nothing.
func (p *project) read(files snapshot.Snapshot, file string) *source {
	content, err := text.Read(files, file)
	s := p.scan(file, content)
	s.err = cmp.Or(err, s.err)
	// A link's target is read under its own name, if the project has it.
	if s.err == nil && len(s.markers)+len(s.faults) == 0 || snapshot.OriginOf(files, file).Target != "" {
		return nil
	}
	return s
}

// each returns what use makes of each of the files that has markers or mistakes, in order.
func each[R any](s *Settings, p *project, files []string, use func(*source) R) (results []R) {
	for _, result := range parallel.Map(files, func(file string) *R {
		found := p.read(s.snapshot, file)
		if found == nil {
			return nil
		}
		result := use(found)
		return &result
	}) {
		if result != nil {
			results = append(results, *result)
		}
	}
	return results
}

func (s *source) pos(offset int) need.Pos {
	line, column := s.Position(offset)
	return need.Pos{Path: s.Path, Line: line, Column: column}
}

// problem turns a fault into what a finding is made of.
func (s *source) problem(f marker.Fault) need.Problem {
	return need.Problem{
		Malformed: true, Message: f.Message, Help: f.Help, Pos: s.pos(f.At.Offset), Length: len([]rune(f.At.Text)),
		Cause: s.Path + " " + f.Code + " " + f.At.Text,
	}
}

func (s *source) unread() need.Problem {
	return need.Problem{
		Message: "the markers of this file are not read: " + s.err.Error(), Help: "correct that, or add it to the project's `exclude`",
		Pos: need.Pos{Path: s.Path, Line: 1, Column: 1}, Cause: "markers " + s.Path,
	}
}
