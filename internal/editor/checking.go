package editor

import (
	"maps"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"go.lsp.dev/uri"

	"needlint/checks"
	"needlint/internal/run/lint"
	"needlint/need"
)

// checking says when what is checked. A keystroke is answered at once with what it
// touches, and the whole project is checked when the typing pauses.
type checking struct {
	started bool
	// typed holds the buffers that changed since they were last checked.
	typed map[string]bool
	// findings is what the editor shows, and graph the records that it is about.
	findings []checks.Finding
	graph    *need.Graph
	// seen is the last state that a check was planned for, and settled the last that a full check was shown for.
	seen, settled *view
	// shown holds a digest of the diagnostics of each file that has some.
	shown  map[uri.URI]uint64
	failed bool

	pause, poll *time.Timer
	running     bool
	finished    chan fullCheck
	fullTime    time.Duration
	// littered says that a full check has left garbage.
	littered bool
	// told says that the editor has reported a change on disk that is not looked at yet.
	told bool
}

type fullCheck struct {
	view     *view
	findings []checks.Finding
	err      error
	took     time.Duration
}

const (
	// The pause before a full check grows with its cost.
	shortestPause, longestPause = 300 * time.Millisecond, 3 * time.Second
	// Not every editor watches files, so the disk is looked at for a small share of the time.
	shortestPoll, pollShare = time.Second, 50
)

func newChecking() checking {
	return checking{typed: map[string]bool{}, shown: map[uri.URI]uint64{}, pause: stopped(), poll: stopped(), finished: make(chan fullCheck, 1)}
}

// catchUp answers what has changed since it was last called.
func (s *server) catchUp() {
	if !s.started {
		return
	}
	v := s.current()
	if len(s.typed) > 0 && !s.told {
		s.pollLater()
	}
	typed := slices.DeleteFunc(slices.Sorted(maps.Keys(s.typed)), func(path string) bool { return s.buffers[path] == nil })
	if clear(s.typed); v == s.seen && len(typed) == 0 {
		return
	}
	s.seen = v
	if s.pause.Reset(0); len(typed) > 0 {
		s.pause.Reset(min(max(shortestPause, s.fullTime), longestPause))
	}
	for _, path := range typed {
		s.followLines(path)
	}
	switch {
	case v.err != nil:
		s.showFailure(v.err)
	case len(typed) > 0:
		s.checkTyped(v, typed)
	}
}

func (s *server) pollLater() { s.poll.Reset(max(shortestPoll, pollShare*s.scanTime)) }

// filesChanged waits a moment, since a build or a checkout is reported in many pieces.
func (s *server) filesChanged(*struct{}) {
	if !s.told {
		s.told = true
		s.poll.Reset(max(shortestPoll, pollShare*s.scanTime) / 10)
	}
}

// idle looks at the disk, and hands back the memory of the last check.
func (s *server) idle() {
	defer s.pollLater()
	s.diskIsOld, s.told = true, false
	if s.catchUp(); s.littered && s.settled == s.view {
		s.littered = false
		go debug.FreeOSMemory()
	}
}

// followLines moves the findings below an edit with their lines.
func (s *server) followLines(path string) {
	b := s.buffers[path]
	before := newPage(b.checked)
	span, text := before.edit(b.text)
	b.checked = b.text
	last, added := before.lineOf(span.End), strings.Count(text, "\n")-strings.Count(before.cut(span), "\n")
	move := func(at *checks.Location) {
		if at.Path == path && at.Line > last {
			at.Line += added
		}
	}
	for i := range s.findings {
		f := &s.findings[i]
		move(&f.Location)
		for j := range f.Related {
			move(&f.Related[j].Location)
		}
	}
}

func (s *server) checkTyped(v *view, typed []string) {
	if s.graph == nil {
		s.graph = need.NewGraph(nil)
	}
	findings, err := lint.Typed(v.project, s.graph, typed, s.findings)
	switch s.settled = nil; {
	case s.current() != v:
		// The disk has changed under the check.
		s.pause.Reset(0)
	case err != nil:
		s.showFailure(err)
	default:
		s.show(v, findings, typed)
	}
}

func (s *server) startFull() {
	v := s.current()
	switch {
	case s.running:
		return
	case v.err != nil:
		s.showFailure(v.err)
		return
	case v == s.settled:
		// A file that was just opened may lack its diagnostics.
		s.show(v, s.findings, nil)
		return
	}
	s.running = true
	go func() {
		start := time.Now()
		findings, err := checkAll(v)
		s.finished <- fullCheck{v, findings, err, time.Since(start)}
	}()
}

func checkAll(v *view) (findings []checks.Finding, err error) {
	defer rescue(&err)
	// A full run releases its files as it goes, so it gets a project of its own.
	p, err := v.project.Next(v.files, nil)
	if err != nil {
		return nil, err
	}
	result, err := lint.Full(p, nil)
	if err != nil {
		return nil, err
	}
	return result.Findings, nil
}

func (s *server) finishFull(done fullCheck) {
	s.running, s.fullTime, s.littered = false, done.took, true
	if s.current() != done.view {
		s.pause.Reset(min(max(shortestPause, s.fullTime), longestPause))
		return
	}
	if s.settled = done.view; done.err != nil {
		s.showFailure(done.err)
		return
	}
	s.show(done.view, done.findings, nil)
	if c := s.client.CodeLens; c != nil && isSet(c.RefreshSupport) {
		s.ask("workspace/codeLens/refresh", nil)
	}
	if c := s.client.InlayHint; c != nil && isSet(c.RefreshSupport) {
		s.ask("workspace/inlayHint/refresh", nil)
	}
}

// checkNow returns once the editor has been sent the findings on the files as they are.
func (s *server) checkNow() {
	const attempts = 3
	s.diskIsOld = true
	s.catchUp()
	for range attempts {
		if s.startFull(); !s.running {
			return
		}
		s.finishFull(<-s.finished)
	}
}
