package codelinks

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"needlint/internal/records/markup"
	"needlint/internal/records/sphinx"
	"needlint/internal/records/sphinx/settings"
	"needlint/internal/repo/snapshot"
	"needlint/internal/trace/codelinks/marker"
	"needlint/need"
)

// Connect makes one sphinx.Read of the settings' snapshot take records from the
// code. Its Result.Depends does not cover those: ask Changes as well.
func (s *Settings) Connect(options *sphinx.Options) {
	t := &tracer{Settings: s, placed: map[placement]bool{}}
	options.Trace, options.Untraced = t.trace, t.untraced
}

// Changes reports whether the records in the code may be different in another
// snapshot, as far as one file that differs between the two is the cause.
func (s *Settings) Changes(other snapshot.Snapshot, file string) bool {
	if s.Reads(file) || s.mayHoldDoxygen(file) && (!isEmpty(s.doxygenBlocks(s.snapshot, file)) || !isEmpty(s.doxygenBlocks(other, file))) {
		return true
	}
	for _, p := range s.projects {
		_, inside := within(p.dir, file)
		if inside && (len(below(s.snapshot, p.dir)) == 0 || len(below(other, p.dir)) == 0) {
			return true
		}
		if _, named := s.named.Load(file); !inside || !named && !p.concerns(file) {
			continue
		} else if named && s.snapshot.Has(file) != other.Has(file) {
			return true
		}
		if p.definesIn(s.snapshot, file) || p.definesIn(other, file) {
			return true
		}
	}
	return false
}

// Used returns the files that the records in the code came from, or were to come
// from, and whether any source was searched for records.
func (s *Settings) Used() (files []string, searched bool) {
	for _, set := range []*sync.Map{&s.named, &s.gave} {
		for file := range set.Range {
			files = append(files, file.(string))
		}
	}
	return files, s.searched.Load()
}

// Concerns reports whether a file is where a project looks for records, and in its language.
func (s *Settings) Concerns(file string) bool {
	return s.mayHoldDoxygen(file) || slices.ContainsFunc(s.projects, func(p *project) bool { return p.concerns(file) })
}

// Defines reports whether a file that the settings concern may give a record or a problem.
func (s *Settings) Defines(file string) bool {
	return s.mayHoldDoxygen(file) && !isEmpty(s.doxygenBlocks(s.snapshot, file)) ||
		slices.ContainsFunc(s.projects, func(p *project) bool { return p.concerns(file) && p.definesIn(s.snapshot, file) })
}

// definesIn reports whether a file bears on the project's records.
func (p *project) definesIn(files snapshot.Snapshot, file string) bool {
	if !files.Has(file) {
		return false
	}
	found := p.read(files, file)
	if found == nil {
		return false
	}
	return !isEmpty(p.records(found, true))
}

func isEmpty(traced sphinx.Traced) bool {
	return len(traced.Records)+len(traced.Blocks)+len(traced.Problems) == 0
}

// placement says that a project's records are in a documentation project, or with nil in any.
type placement struct {
	project *project
	docs    *sphinx.Project
}

type tracer struct {
	*Settings
	placed map[placement]bool
	// doxygenFiles holds the records in Doxygen comments that are yet to be placed.
	doxygenFiles map[string]sphinx.Traced
}

// serves reports whether a documentation project's own settings declare the project.
func (p *project) serves(docs *sphinx.Project) bool {
	return slices.Contains(p.homes, docs.Dir) ||
		docs.TOML != nil && slices.ContainsFunc(docs.TOML.Files, func(f settings.TOMLFile) bool { return f.Path == p.declared.origin.path })
}

func (t *tracer) trace(directive sphinx.Trace) sphinx.Traced {
	var p *project
	var names []string
	for _, candidate := range t.projects {
		if names = append(names, candidate.name); candidate.name == directive.Name && (p == nil || candidate.serves(directive.Project)) {
			p = candidate
		}
	}
	switch {
	case p == nil && (t.partial || names == nil):
		return unknowable(directive, fmt.Sprintf("no settings that can be read declare the codelinks project `%s`", directive.Name))
	case p == nil:
		return mistaken(directive, fmt.Sprintf("`src-trace` names the project `%s`, which no settings declare", directive.Name),
			"give `:project:` one of `"+strings.Join(names, "`, `")+"`")
	}
	t.placed[placement{p, directive.Project}], t.placed[placement{p, nil}] = true, true
	written := directive.File + directive.Directory
	target, inside := settings.Resolve(p.dir, written)
	_, belongs := within(p.dir, target)
	switch {
	case p.unreadable:
		return unknowable(directive, fmt.Sprintf("the sources of the codelinks project `%s` cannot be read", p.name))
	case directive.File != "" && directive.Directory != "":
		return mistaken(directive, "`src-trace` has both `:file:` and `:directory:`", "keep one of them")
	case !inside || !belongs && target != p.dir:
		return mistaken(directive, fmt.Sprintf("`%s` is outside `%s`, the folder of the project `%s`", written, p.dir, p.name), "give a path from that folder")
	case directive.File == "":
		return t.collect(p, t.discover(p, t.realFolder(target)), true)
	}
	if linked := snapshot.OriginOf(t.snapshot, target).Target; linked != "" {
		target = linked
	}
	if t.named.Store(target, true); !t.snapshot.Has(target) {
		return unknowable(directive, fmt.Sprintf("`src-trace` names `%s`, which is no file of the repository", target))
	}
	return t.collect(p, []string{target}, true)
}

// untraced returns the records of the projects that no directive of docs has named.
// Tools other than Sphinx need no directive, so asking for records is enough.
func (t *tracer) untraced(docs *sphinx.Project) (all sphinx.Traced) {
	for _, p := range t.projects {
		wanted := p.defines || p.syntax.Need != nil || p.syntax.RST != nil
		homeless := p.homes == nil && !t.placed[placement{p, nil}]
		if wanted && !p.unreadable && !t.placed[placement{p, docs}] && (homeless || p.serves(docs)) {
			t.placed[placement{p, nil}] = true
			join(&all, t.collect(p, t.discover(p, p.dir), p.defines))
		}
	}
	join(&all, t.doxygen(docs))
	return all
}

func unknowable(directive sphinx.Trace, why string) sphinx.Traced {
	return sphinx.Traced{Open: true, Problems: []need.Problem{{
		Pos: directive.Pos, Cause: "src-trace " + why, Help: settings.SupplyRecords, Message: why + ", so a link to an unknown id is not reported",
	}}}
}

func mistaken(directive sphinx.Trace, message, help string) sphinx.Traced {
	return sphinx.Traced{Problems: []need.Problem{{
		Malformed: true, Pos: directive.Pos, Length: len(".. src-trace::"), Cause: directive.Pos.Path + " " + message, Message: message, Help: help,
	}}}
}

func join(all *sphinx.Traced, more sphinx.Traced) {
	all.Records, all.Blocks = append(all.Records, more.Records...), append(all.Blocks, more.Blocks...)
	all.Problems = append(all.Problems, more.Problems...)
}

func (t *tracer) collect(p *project, files []string, oneLine bool) (all sphinx.Traced) {
	t.searched.Store(true)
	for _, traced := range each(t.Settings, p, files, func(s *source) sphinx.Traced {
		traced := p.records(s, oneLine)
		if !isEmpty(traced) {
			t.gave.Store(s.Path, true)
		}
		return traced
	}) {
		join(&all, traced)
	}
	return all
}

// records returns what a file defines; its one-line needs only if oneLine is set.
func (p *project) records(s *source, oneLine bool) (traced sphinx.Traced) {
	if s.err != nil {
		traced.Problems = append(traced.Problems, s.unread())
	}
	for _, fault := range s.faults {
		if !fault.Stray && !isNearMiss(fault) && (oneLine || fault.Kind != marker.OneLine) {
			traced.Problems = append(traced.Problems, s.problem(fault))
		}
	}
	conditional := p.preprocessed && strings.Contains(s.Text, "#if")
	for _, m := range s.markers {
		switch {
		case m.Kind == marker.RST:
			traced.Blocks = append(traced.Blocks, s.lines(m.Body))
		case m.Kind == marker.Need, m.Kind == marker.OneLine && oneLine && !m.Stray:
			record := s.record(&m)
			record.Conditional, record.Markdown = conditional, m.Kind == marker.Need && p.syntax.Need.Markups[m.Markup] == ".md"
			traced.Records = append(traced.Records, record)
		}
	}
	return traced
}

func (s *source) lines(pieces []marker.Piece) (lines []need.Line) {
	for _, piece := range pieces {
		lines = append(lines, need.Line{Text: piece.Text, Pos: s.pos(piece.Offset)})
	}
	return lines
}

func (s *source) record(m *marker.Marker) sphinx.SourceRecord {
	record := sphinx.SourceRecord{Pos: s.pos(m.Span.Start), EndLine: s.pos(m.Span.End).Line, Content: s.lines(m.Body), Comments: s.remarks(m)}
	for _, v := range m.Values {
		name, written, at := strings.ToLower(v.Name), v.Text, v.Offset
		if v.Items != nil {
			written, at = s.list(v)
		}
		switch {
		case name == "type":
			record.Type = written
		case name == "title":
			record.Title = written
		case name == "content":
			record.Content = s.lines([]marker.Piece{v.Piece})
		case written != "" || m.Kind == marker.Need || name == "id":
			record.Options = append(record.Options, need.Field{Name: name, Text: written, Pos: s.pos(at), ValuePos: s.pos(at)})
		}
	}
	return record
}

// list returns a list as an option spells it, and where that starts. It keeps
// the spacing of the source where it can, so that each item's column is right.
func (s *source) list(v marker.Value) (written string, offset int) {
	if len(v.Items) == 0 {
		return "", v.Offset
	}
	if inside := strings.TrimSpace(strings.TrimSuffix(strings.TrimPrefix(v.Text, "["), "]")); !v.Default && !strings.Contains(inside, `\`) {
		return inside, v.Items[0].Offset
	}
	texts := make([]string, len(v.Items))
	for i, item := range v.Items {
		texts[i] = item.Text
	}
	return strings.Join(texts, ", "), v.Items[0].Offset
}

// remarks returns the two comment lines directly above a marker, where a suppression and its reason may stand.
func (s *source) remarks(m *marker.Marker) (lines []need.Line) {
	for end := strings.LastIndexByte(s.Text[:m.Span.Start], '\n'); end >= 0 && len(lines) < 2; {
		above := strings.LastIndexByte(s.Text[:end], '\n')
		remark := strings.TrimLeft(s.Text[above+1:end], " \t/*!#")
		start := end - len(remark)
		// A marker between them takes the suppression for itself.
		if remark == "" || !s.InComment(start) || len(lines) > 0 && (!strings.HasPrefix(remark, markup.SuppressionPrefix) || s.hasMarkerOn(end+1, m.Span.Start)) {
			break
		}
		lines, end = slices.Insert(lines, 0, need.Line{Text: strings.TrimSpace(strings.TrimSuffix(remark, "*/")), Pos: s.pos(start)}), above
	}
	return lines
}

// hasMarkerOn reports whether a marker starts at or after start, and before end.
func (s *source) hasMarkerOn(start, end int) bool {
	i, _ := slices.BinarySearchFunc(s.markers, start, func(m marker.Marker, at int) int { return m.Span.Start - at })
	return i < len(s.markers) && s.markers[i].Span.Start < end
}
