package editor

import (
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"needlint/checks"
	"needlint/code"
	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/internal/run/project"
	"needlint/need"
)

// view is the project in one state of the files.
type view struct {
	workspace *workspace
	live      *snapshot.Live
	files     snapshot.Snapshot
	options   project.Options
	// err says why the command could not run on these files. The next three are then unset.
	err     error
	project *project.Project
	input   checks.Input
	checker *checks.Checker

	pages map[string]*page
}

func (v *view) open(read func() (*project.Project, error)) {
	defer rescue(&v.err)
	if v.project, v.err = read(); v.err == nil {
		v.input, v.err = v.project.Input()
	}
	if v.err == nil {
		v.checker = checks.New(v.input)
	}
}

// page returns a file's text as the engine has it, which is empty when that cannot be read.
func (v *view) page(path string) *page {
	if v.pages == nil {
		v.pages = map[string]*page{}
	}
	if v.pages[path] == nil {
		content, _ := text.Read(v.files, path)
		v.pages[path] = newPage(content)
		if b := v.workspace.buffers[path]; b != nil {
			v.pages[path].marked = strings.HasPrefix(b.text, byteOrderMark)
		}
	}
	return v.pages[path]
}

// place is a piece of a file.
type place struct {
	path string
	code.Span
}

func (v *view) placeOf(at checks.Location) place { return place{at.Path, v.page(at.Path).spanOf(at)} }

func (v *view) placeAt(pos need.Pos, length int) place {
	return v.placeOf(checks.Location{Path: pos.Path, Line: pos.Line, Column: pos.Column, Length: length})
}

func (v *view) location(at place) protocol.Location {
	return protocol.Location{URI: v.workspace.uriOf(at.path), Range: v.page(at.path).rangeOf(at.Span)}
}

// source returns a file's facts, or an empty file when there are none.
func (v *view) source(path string) *code.File {
	if f, err := v.project.Code.File(path); err == nil {
		return f
	}
	return &code.File{Path: path}
}

// recordsIn returns the project's own records that are written in a file, each once.
func (v *view) recordsIn(path string) (records []*need.Need) {
	seen := map[need.Pos]bool{}
	for _, n := range v.input.Graph.Needs() {
		if n.Pos.Path == path && !n.External && !seen[n.Pos] {
			seen[n.Pos], records = true, append(records, n)
		}
	}
	return records
}

// change is a replacement in a file. Its text has LF line endings.
type change struct {
	place
	text string
}

// rewrite returns the change that gives a file another text.
func (v *view) rewrite(path, after string) change {
	span, text := v.page(path).edit(after)
	return change{place{path, span}, text}
}

// workspaceEdit writes line endings as each file has them.
func (v *view) workspaceEdit(changes ...change) *protocol.WorkspaceEdit {
	edit := &protocol.WorkspaceEdit{Changes: map[uri.URI][]protocol.TextEdit{}}
	for _, c := range changes {
		if strings.Contains(c.text, "\n") {
			if _, form, _ := text.ReadForm(v.files, c.path); form.Newline != "" {
				c.text = strings.ReplaceAll(c.text, "\n", form.Newline)
			}
		}
		at := v.location(c.place)
		edit.Changes[at.URI] = append(edit.Changes[at.URI], protocol.TextEdit{Range: at.Range, NewText: c.text})
	}
	return edit
}

// after returns the project as some changes would leave it. They must be in the order of the text.
func (v *view) after(changes ...change) *view {
	unsaved, texts := v.workspace.unsaved(), map[string]string{}
	for _, c := range slices.Backward(changes) {
		text, seen := texts[c.path]
		if !seen {
			text = v.page(c.path).text
		}
		texts[c.path] = text[:c.Start] + c.text + text[c.End:]
	}
	for path, text := range texts {
		unsaved[path] = (&buffer{text: text}).bytes()
	}
	next := &view{workspace: v.workspace, live: v.workspace.disk.With(unsaved), options: v.options}
	next.files = next.live.Snapshot()
	next.open(func() (*project.Project, error) { return v.project.Next(next.files, next.live.Since(v.live)) })
	return next
}
