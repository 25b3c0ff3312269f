package evaluation

import (
	"sync"

	"needlint/internal/repo/snapshot"
)

// remembering keeps what was read of a commit, since hundreds of runs share it.
type remembering struct {
	snapshot.Snapshot
	contents sync.Map
}

func loaded(s snapshot.Snapshot) snapshot.Snapshot { return &remembering{Snapshot: s} }

func (r *remembering) Read(file string) ([]byte, error) {
	if content, ok := r.contents.Load(file); ok {
		return []byte(content.(string)), nil
	}
	content, err := r.Snapshot.Read(file)
	if err == nil {
		r.contents.Store(file, string(content))
	}
	return content, err
}
