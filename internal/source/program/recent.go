package program

import (
	"sync"
	"sync/atomic"

	"needlint/internal/repo/text"
	"needlint/internal/source/facts"
)

// source is a file's text, with its stored facts if the cache has them.
type source struct{ text, facts string }

// recentSources holds the files that were read lately, since a look at a file's
// text often comes before its facts are needed.
type recentSources struct {
	byPath sync.Map
	bytes  atomic.Int64
}

// mostRecentBytes bounds them.
const mostRecentBytes = 12 << 20

// Text returns the content of a file, or "" when it cannot be read.
func (p *Program) Text(path string) string {
	content, _ := p.text(path)
	return content
}

func (p *Program) text(path string) (string, error) {
	s, err := p.source(path)
	return s.text, err
}

// unshelvedText is text for a pass over all files, which would otherwise read their facts too and crowd out the recent ones.
func (p *Program) unshelvedText(path string) (string, error) {
	if held, ok := p.recent.byPath.Load(path); ok {
		return held.(source).text, nil
	}
	return text.Read(p.snapshot, path)
}

// source asks the cache first, which is quicker than git.
func (p *Program) source(path string) (s source, err error) {
	r := &p.recent
	if held, ok := r.byPath.Load(path); ok {
		return held.(source), nil
	}
	if data, found := p.stored(path); found {
		s = source{facts.Text(data), data}
	} else if s.text, err = text.Read(p.snapshot, path); err != nil {
		return s, err
	}
	if r.bytes.Add(int64(max(len(s.text), len(s.facts)))) > mostRecentBytes {
		r.byPath.Clear()
		r.bytes.Store(0)
	}
	r.byPath.Store(path, s)
	return s, nil
}
