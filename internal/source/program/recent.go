package program

import (
	"sync/atomic"

	"needlint/internal/repo/text"
)

// recentTexts holds the last few files that were read, since a look at a file's
// text often decides that it is to be parsed.
type recentTexts struct {
	slots [16]atomic.Pointer[[2]string]
	count atomic.Uint32
}

func (p *Program) text(path string) (string, error) {
	r := &p.recent
	for i := range r.slots {
		if slot := r.slots[i].Load(); slot != nil && slot[0] == path {
			return slot[1], nil
		}
	}
	content, err := text.Read(p.snapshot, path)
	if err == nil {
		r.slots[r.count.Add(1)%uint32(len(r.slots))].Store(&[2]string{path, content})
	}
	return content, err
}
