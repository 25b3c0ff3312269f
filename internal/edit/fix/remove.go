package fix

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"needlint/code"
	"needlint/internal/repo/text"
	"needlint/internal/support/ident"
	"needlint/need"
)

// describesDeletedCode reports whether history shows that all that a record cites was deleted.
func (f *planner) describesDeletedCode(docs, symbols []*entry) bool {
	if len(symbols) > 0 {
		return !slices.ContainsFunc(symbols, func(e *entry) bool { return !e.deleted })
	}
	return len(docs) > 0 && !slices.ContainsFunc(docs, func(e *entry) bool {
		file := pathOf(e.written)
		return e.changed() || !f.isMissing(file) || len(f.followed[file]) > 0 || !f.history.wasDeleted(file)
	})
}

// extent is the lines of a file that go with a record.
type extent struct {
	path        string
	first, last int
}

func (e extent) holds(path string, line int) bool {
	return path == e.path && e.first <= line && line <= e.last
}

// remove plans the removal of each doomed record that nothing else depends on.
func (f *planner) remove(graph *need.Graph) {
	extents, kept := map[*need.Need]extent{}, map[*need.Need]string{}
	var doomed []*need.Need
	for _, n := range graph.Needs() {
		if f.doomed[n] {
			if doomed = append(doomed, n); f.removalObstacle(n) == "" {
				extents[n] = f.extentOf(n)
			} else {
				kept[n] = f.removalObstacle(n)
			}
		}
	}
	dependents := f.dependents(graph, doomed)
	// A record that stays may be what holds another.
	for again := true; again; {
		again = false
		for _, n := range doomed {
			i := slices.IndexFunc(dependents[n], func(at need.Pos) bool {
				return !slices.ContainsFunc(doomed, func(other *need.Need) bool { return extents[other].holds(at.Path, at.Line) })
			})
			for _, child := range graph.Children(n) {
				if _, goes := extents[child]; !goes && kept[n] == "" {
					kept[n], again = child.ID+" is nested in it", true
				}
			}
			if i >= 0 && kept[n] == "" {
				kept[n], again = fmt.Sprintf("%s:%d refers to it", dependents[n][i].Path, dependents[n][i].Line), true
			}
			if kept[n] != "" {
				delete(extents, n)
			}
		}
	}
	for _, n := range doomed {
		if kept[n] != "" {
			delete(f.doomed, n)
			f.Remarks = append(f.Remarks, Outcome{Need: n.ID, Pos: n.Pos, Why: "not removed, since " + kept[n]})
		} else {
			f.Removed = append(f.Removed, Outcome{Need: n.ID, Pos: n.Pos, Why: "removed, since its code was deleted"})
			f.cut = append(f.cut, extents[n])
		}
	}
	f.Left = slices.DeleteFunc(f.Left, func(o Outcome) bool { return f.isCut(o.Pos.Path, o.Pos.Line) })
	f.Mended = slices.DeleteFunc(f.Mended, func(o Outcome) bool { return f.isCut(o.Pos.Path, o.Pos.Line) })
}

func (f *planner) isCut(path string, line int) bool {
	return slices.ContainsFunc(f.cut, func(e extent) bool { return e.holds(path, line) })
}

func (f *planner) removalObstacle(n *need.Need) string {
	lines := f.source(n.Pos.Path).lines
	if n.InCode || n.Pos.Line < 1 || n.EndLine < n.Pos.Line || n.EndLine > len(lines) {
		return "it is not a directive of a document"
	}
	opening := strings.TrimSpace(lines[n.Pos.Line-1])
	if !strings.HasPrefix(opening, ".. "+n.Type+"::") && !strings.HasPrefix(strings.TrimLeft(opening, "`:~ "), "{"+n.Type+"}") {
		return "it does not have its lines to itself"
	}
	return f.obstacle(n.Pos.Path, text.Edit{Line: n.Pos.Line, Column: 1}, "")
}

// extentOf adds to a record's lines the comments that are about it, and the blank lines after it.
func (f *planner) extentOf(n *need.Need) extent {
	lines := f.source(n.Pos.Path).lines
	e := extent{n.Pos.Path, n.Pos.Line, n.EndLine}
	for _, comment := range n.Comments {
		if comment.Pos.Path == e.path && strings.Contains(comment.Text, "needlint") {
			e.first = min(e.first, comment.Pos.Line)
		}
	}
	// A comment of several lines may open on a line of its own.
	if e.first < n.Pos.Line && e.first > 1 && slices.Contains([]string{"..", "<!--"}, strings.TrimSpace(lines[e.first-2])) {
		e.first--
	}
	isSetOff := e.first == 1 || strings.TrimSpace(lines[e.first-2]) == ""
	for isSetOff && e.last < len(lines)-1 && strings.TrimSpace(lines[e.last]) == "" {
		e.last++
	}
	return e
}

// dependents returns the places that link to each record or name its id, in documents and in sources.
func (f *planner) dependents(graph *need.Graph, records []*need.Need) map[*need.Need][]need.Pos {
	documents := map[string]bool{}
	for _, file := range f.project.Snapshot.Paths() {
		documents[file] = path.Ext(file) == ".rst" || path.Ext(file) == ".md"
	}
	for _, n := range graph.Needs() {
		documents[n.Pos.Path] = documents[n.Pos.Path] || !n.External
	}
	byID, places := map[string][]*need.Need{}, map[*need.Need][]need.Pos{}
	for _, n := range records {
		byID[n.ID] = append(byID[n.ID], n)
		for file := range f.now.Mentioning(n.ID) {
			documents[file] = true
		}
	}
	for _, file := range f.project.Snapshot.Paths() {
		if !documents[file] {
			continue
		}
		content, _ := text.Read(f.project.Snapshot, file)
		source := &code.File{Text: content}
		for id, same := range byID {
			for at := range code.Tokens(content, id) {
				if end := at + len(id); end+1 < len(content) && content[end] == '-' && ident.IsASCII(content[end+1]) {
					continue
				}
				line, _ := source.Position(at)
				for _, n := range same {
					places[n] = append(places[n], need.Pos{Path: file, Line: line})
				}
			}
		}
	}
	return places
}

// cuts returns the edits that take the removed lines out of a file, with the blank lines that would end it.
func (f *planner) cuts(path string) (edits []text.Edit) {
	lines := f.source(path).lines
	gone := make([]bool, len(lines))
	for _, e := range f.cut {
		for line := e.first; e.path == path && line <= e.last; line++ {
			gone[line-1] = true
		}
	}
	last := len(lines) - 1
	if lines[last] == "" {
		last--
	}
	if last >= 0 && gone[last] {
		for ; last >= 0 && (gone[last] || strings.TrimSpace(lines[last]) == ""); last-- {
			gone[last] = true
		}
	}
	for i, line := range lines {
		if gone[i] {
			edits = append(edits, text.Edit{Line: i + 1, Column: 1, Length: utf8.RuneCountInString(line) + min(1, len(lines)-1-i)})
		}
	}
	return edits
}
