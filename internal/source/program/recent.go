package program

import (
	"sync/atomic"

	"needlint/internal/repo/text"
	"needlint/internal/source/facts"
)

// source is a file's text, with its stored facts if the cache has them.
type source struct{ path, text, facts string }

// recentSources holds the last few files that were read, since a look at a file's
// text often decides that its facts are needed.
type recentSources struct {
	slots [16]atomic.Pointer[source]
	count atomic.Uint32
}

// Text returns the content of a file, or "" when it cannot be read.
func (p *Program) Text(path string) string {
	content, _ := p.text(path)
	return content
}

func (p *Program) text(path string) (string, error) {
	s, err := p.source(path)
	return s.text, err
}

// source asks the cache first, which is quicker than git.
func (p *Program) source(path string) (s source, err error) {
	r := &p.recent
	for i := range r.slots {
		if slot := r.slots[i].Load(); slot != nil && slot.path == path {
			return *slot, nil
		}
	}
	if data, found := p.stored(path); found {
		s = source{path, facts.Text(data), data}
	} else if s.text, err = text.Read(p.snapshot, path); err != nil {
		return s, err
	}
	s.path = path
	r.slots[r.count.Add(1)%uint32(len(r.slots))].Store(&s)
	return s, nil
}
