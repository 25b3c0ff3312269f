package editor

import (
	"cmp"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/internal/run/project"
)

// workspace is the files on disk and in the editor, and the project that they make.
type workspace struct {
	dir      string
	settings Settings
	repo     *snapshot.Repository
	// root is the repository's root as the editor spells it, which may be through a symlink.
	root    string
	buffers map[string]*buffer

	disk                     *snapshot.Live
	diskIsOld, buffersAreNew bool
	// restarts counts how often all was read anew since the disk last changed.
	restarts int
	// scanTime is how long the last look at the disk took.
	scanTime time.Duration
	// view is the latest state, and sound the latest whose settings could be read.
	view, sound *view
	failure     error
}

// buffer is a file that the editor has open.
type buffer struct {
	uri     uri.URI
	version int32
	text    string
	// checked is the text that the findings' lines refer to.
	checked string
}

// bytes returns the buffer as a file that decodes to its text, whatever encoding that declares.
func (b *buffer) bytes() string {
	if _, form, _ := text.Decode([]byte(b.text)); form.Encoding != "utf-8" && !form.BOM {
		return byteOrderMark + b.text
	}
	return b.text
}

func (w *workspace) openRepository() {
	w.root, _ = filepath.Abs(w.dir)
	if w.repo, w.failure = snapshot.Open(w.dir); w.failure != nil {
		return
	}
	for range strings.Count(w.repo.Prefix, "/") {
		w.root = filepath.Dir(w.root)
	}
	if resolved(w.root) != resolved(w.repo.Root) {
		w.root = w.repo.Root
	}
}

// resolved follows the symlinks in a path, as far as that exists.
func resolved(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil || filepath.Dir(path) == path {
		return cmp.Or(target, path)
	}
	return filepath.Join(resolved(filepath.Dir(path)), filepath.Base(path))
}

// pathOf returns a file's real path from the root, or "" for one outside the project.
func (w *workspace) pathOf(u uri.URI) string {
	for path, b := range w.buffers {
		if b.uri == u {
			return path
		}
	}
	if !u.IsFile() {
		return ""
	}
	path, err := filepath.Rel(resolved(w.root), resolved(u.FsPath()))
	if err != nil || !filepath.IsLocal(path) {
		return ""
	}
	return filepath.ToSlash(path)
}

func (w *workspace) uriOf(path string) uri.URI {
	if b := w.buffers[path]; b != nil {
		return b.uri
	} else if filepath.IsAbs(path) {
		return uri.File(path)
	}
	return uri.File(filepath.Join(w.root, filepath.FromSlash(path)))
}

func (s *server) didOpen(params *protocol.DidOpenTextDocumentParams) {
	if d := params.TextDocument; s.pathOf(d.URI) != "" {
		s.buffers[s.pathOf(d.URI)], s.buffersAreNew = &buffer{d.URI, d.Version, d.Text, d.Text}, true
		// An editor forgets the diagnostics of a file that it closes.
		if s.seen = nil; s.shown[d.URI] != 0 {
			s.shown[d.URI] = forgotten
		}
	}
}

func (s *server) didChange(params *protocol.DidChangeTextDocumentParams) {
	path := s.pathOf(params.TextDocument.URI)
	b := s.buffers[path]
	if b == nil {
		return
	}
	for _, change := range params.ContentChanges {
		switch c := change.(type) {
		case *protocol.TextDocumentContentChangeWholeDocument:
			b.text = c.Text
		case *protocol.TextDocumentContentChangePartial:
			p := newPage(b.text)
			start, end := p.offset(c.Range.Start), p.offset(c.Range.End)
			b.text = b.text[:min(start, end)] + c.Text + b.text[max(start, end):]
		}
	}
	b.version, s.buffersAreNew, s.typed[path] = params.TextDocument.Version, true, true
}

func (s *server) didClose(params *protocol.DidCloseTextDocumentParams) {
	delete(s.buffers, s.pathOf(params.TextDocument.URI))
	s.buffersAreNew, s.diskIsOld = true, true
}

func (s *server) didSave(*struct{}) { s.diskIsOld = true }

const mostRestarts = 3

// current returns the state that holds all that the editor has said.
func (w *workspace) current() *view {
	for range mostRestarts {
		// A read that fails again and again on the same files is reported, as the command does.
		if w.update(); w.repo == nil || !w.repo.Overtaken() || w.restarts >= mostRestarts {
			break
		}
		// A file changed under a read, so nothing that was worked out can be kept.
		w.diskIsOld, w.view, w.sound, w.restarts = true, nil, nil, w.restarts+1
	}
	return w.update()
}

func (w *workspace) update() *view {
	if !w.diskIsOld && !w.buffersAreNew && w.view != nil {
		return w.view
	}
	if w.diskIsOld {
		w.scan()
	}
	w.diskIsOld, w.buffersAreNew = false, false
	options, err := w.options()
	if err = cmp.Or(w.failure, err); err != nil {
		w.view = &view{workspace: w, files: snapshot.Memory{}, err: err}
		return w.view
	}
	live := w.disk.With(w.unsaved())
	if w.view != nil && w.view.live != nil && sameFiles(options, w.view.options) && len(live.Since(w.view.live)) == 0 {
		return w.view
	}
	v := &view{workspace: w, live: live, files: live.Snapshot(), options: options}
	if w.view = v; w.sound != nil && sameFiles(options, w.sound.options) {
		v.open(func() (*project.Project, error) { return w.sound.project.Next(v.files, live.Since(w.sound.live)) })
	} else {
		v.open(func() (*project.Project, error) { return project.Open(v.files, options) })
	}
	if v.err == nil {
		w.sound = v
	}
	return v
}

func (w *workspace) unsaved() map[string]string {
	unsaved := map[string]string{}
	for path, b := range w.buffers {
		unsaved[path] = b.bytes()
	}
	return unsaved
}

func (w *workspace) scan() {
	start := time.Now()
	defer func() { w.scanTime = time.Since(start) }()
	if w.repo != nil && w.repo.GitDir == "" {
		if _, err := os.Stat(filepath.Join(w.repo.Root, ".git")); err == nil {
			// The folder has become a repository.
			w.repo, w.sound = nil, nil
		}
	}
	if w.repo == nil {
		w.openRepository()
	}
	if w.repo == nil {
		return
	}
	before := w.disk
	if w.disk, w.failure = w.repo.Live(); before != nil && w.disk != nil && len(w.disk.Since(before)) > 0 {
		if w.restarts >= mostRestarts {
			w.view, w.sound = nil, nil
		}
		w.restarts = 0
	}
}

// options takes the files that the flags name from the editor, where they are open.
func (w *workspace) options() (project.Options, error) {
	options, err := w.settings.Options()
	if err != nil || w.repo == nil {
		return options, err
	}
	options.Moves, options.Alone = w.repo.Moves, false
	for _, file := range []*project.File{options.Config, options.Catalog} {
		if file == nil {
			continue
		}
		onDisk := filepath.FromSlash(file.Name)
		if !filepath.IsAbs(onDisk) {
			onDisk, _ = filepath.Abs(filepath.Join(w.settings.Dir, onDisk))
		}
		if file.Name = cmp.Or(w.pathOf(uri.File(onDisk)), onDisk); w.buffers[file.Name] != nil {
			file.Text, _, _ = text.Decode([]byte(w.buffers[file.Name].bytes()))
		}
	}
	return options, nil
}

func sameFiles(a, b project.Options) bool {
	return reflect.DeepEqual([]any{a.Config, a.Catalog, a.NeedsJSON}, []any{b.Config, b.Catalog, b.NeedsJSON})
}
