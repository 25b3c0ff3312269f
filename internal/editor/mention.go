package editor

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/internal/source/comments"
	"needlint/internal/support/parallel"
	"needlint/internal/trace/citation"
	"needlint/internal/trace/reference"
	"needlint/need"
)

// mention is the id of a record, where some file has it.
type mention struct {
	place
	record *need.Need
}

// resolve returns the record that an id means in a file. Of several documentation
// projects with that id, it is the nearest. It is nil when none has the id.
func (v *view) resolve(path, id string) *need.Need {
	distance := func(n *need.Need) int {
		switch {
		case n.External:
			return len(path) + 1<<16
		case n.Pos.Path == path:
			return -1
		}
		return len(citation.From(n.Project.Dir, path))
	}
	if same := v.input.Graph.WithID(id); len(same) > 0 {
		return slices.MinFunc(same, func(a, b *need.Need) int { return distance(a) - distance(b) })
	}
	return nil
}

func isDocument(path string) bool {
	return strings.HasSuffix(path, ".rst") || strings.HasSuffix(path, ".md") || strings.HasSuffix(path, ".inc")
}

// mentionsIn returns the ids within some lines of a file, in order. In a source they are the references
// and markers that the rules see, so a constant that is named like a record is none.
func (v *view) mentionsIn(path string, within code.Span) (found []mention) {
	p := v.page(path)
	add := func(span code.Span, isMeant func(id string) bool) {
		if span.Start < within.Start || span.End > within.End {
			return
		}
		for _, id := range reference.Readings(p.cut(span)) {
			if n := v.resolve(path, id); n != nil {
				if isMeant(id) {
					found = append(found, mention{place{path, code.Span{Start: span.Start, End: span.Start + len(id)}}, n})
				}
				return
			}
		}
	}
	always, records := func(string) bool { return true }, v.recordsIn(path)
	inDocument := isDocument(path) || slices.ContainsFunc(records, func(n *need.Need) bool { return !n.InCode })
	if !inDocument && reference.Reads(path) && v.project.References.Owns(path) {
		for _, m := range v.project.References.Scan(path, p.text) {
			add(m.Span, always)
		}
	}
	if !inDocument && comments.StyleOf(path) != "" && (v.project.References.Owns(path) || len(records) > 0) {
		for _, m := range v.source(path).Markers {
			add(m.Span, always)
		}
	}
	for word := range reference.WordsIn(p.cut(within)) {
		word = code.Span{Start: within.Start + word.Start, End: within.Start + word.End}
		add(word, func(id string) bool {
			line := p.lineOf(word.Start) + 1
			inRecord := func(n *need.Need) bool { return n.Pos.Line <= line && line <= n.EndLine }
			if !inDocument && !slices.ContainsFunc(records, inRecord) || isInPath(p.text, word) {
				return false
			}
			return reference.IsDistinctive(id) && !isSymbolOption(p.line(line-1)) || isAnnounced(p, word) || v.isWrittenAsID(records, id, line)
		})
	}
	slices.SortFunc(found, func(a, b mention) int { return a.Start - b.Start })
	return slices.CompactFunc(found, func(a, b mention) bool { return a.Start == b.Start })
}

// isInPath reports whether a word is a file or a folder that is named after a record.
func isInPath(text string, word code.Span) bool {
	before, after := text[:word.Start], text[word.End:]
	if isDocument(text[word.Start:word.End]) {
		return true
	}
	// `REQ_1/REQ_2` is two ids.
	head := before[strings.LastIndexAny(before, " \t\n`<(")+1:]
	if end := strings.IndexAny(after, " \t\n`>)"); end >= 0 {
		after = after[:end]
	}
	whole := strings.TrimRight(head+text[word.Start:word.End]+after, ".,;:")
	return strings.Contains(whole, "/") && slices.ContainsFunc(strings.Split(whole, "/"), func(step string) bool { return !reference.IsDistinctive(step) })
}

func isSymbolOption(line string) bool {
	return strings.HasPrefix(strings.TrimLeft(line, " \t:"), sourceSymbol+":")
}

// isAnnounced reports whether markup says that a word is an id, which matters for one that is a plain word.
func isAnnounced(p *page, word code.Span) bool {
	before := p.text[p.span(p.lineOf(word.Start)).Start:word.Start]
	if trimmed := strings.TrimSpace(before); strings.HasSuffix(trimmed, "needextend::") || strings.HasSuffix(trimmed, "{needextend}") {
		return true
	}
	role, target := openRole(before)
	return role && (target == "" || strings.HasSuffix(target, "<")) && !strings.HasPrefix(p.text[word.End:], " ")
}

// openRole reports whether text ends within a role that names a record, and returns what that holds so far.
func openRole(text string) (isOpen bool, content string) {
	tick := strings.LastIndexByte(text, '`')
	if tick < 0 {
		return false, ""
	}
	for _, name := range []string{"need", "need_incoming", "need_outgoing"} {
		if strings.HasSuffix(text[:tick], ":"+name+":") || strings.HasSuffix(text[:tick], "{"+name+"}") {
			return true, text[tick+1:]
		}
	}
	return false, ""
}

// isWrittenAsID reports whether a line, counted from 1, gives a record that id or a link to it.
func (v *view) isWrittenAsID(records []*need.Need, id string, line int) bool {
	return slices.ContainsFunc(records, func(n *need.Need) bool {
		field := n.Field("id")
		return n.ID == id && field != nil && field.ValuePos.Line == line ||
			slices.ContainsFunc(n.Links, func(link need.Link) bool { return link.ID == id && link.Pos.Line == line })
	})
}

// mentionsOf returns every place that has a record's id, in the order of the files.
func (v *view) mentionsOf(n *need.Need) (found []mention) {
	paths := slices.Concat(v.project.References.Naming(n.ID), v.project.OtherMarked(), v.project.Code.MayMention(n.ID))
	for _, other := range v.input.Graph.Needs() {
		if !other.External {
			paths = append(paths, other.Pos.Path)
		}
	}
	for _, path := range v.files.Paths() {
		if isDocument(path) && (n.Project.Dir == "." || strings.HasPrefix(path, n.Project.Dir+"/")) {
			paths = append(paths, path)
		}
	}
	for i, path := range paths {
		if target := snapshot.OriginOf(v.files, path).Target; target != "" {
			paths[i] = target
		}
	}
	slices.Sort(paths)
	paths = slices.Compact(paths)
	for i, has := range parallel.Map(paths, func(path string) bool {
		content, _ := text.Read(v.files, path)
		return strings.Contains(content, n.ID)
	}) {
		if !has {
			continue
		}
		for _, m := range v.mentionsIn(paths[i], code.Span{End: len(v.page(paths[i]).text)}) {
			if m.record.ID == n.ID && m.record.Project.Dir == n.Project.Dir {
				found = append(found, m)
			}
		}
	}
	return found
}

// home returns where a record is given its id, or else where it starts.
func (v *view) home(n *need.Need) place {
	if field := n.Field("id"); field != nil && field.ValuePos.Line > 0 {
		if at := v.placeAt(field.ValuePos, len([]rune(n.ID))); v.page(at.path).cut(at.Span) == n.ID {
			return at
		}
	}
	return v.placeAt(n.Pos, 0)
}
