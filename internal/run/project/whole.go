package project

import (
	"fmt"
	"slices"

	"needlint/internal/repo/cache"
	"needlint/internal/repo/snapshot"
)

// whole is a result that may depend on any file.
type whole struct {
	Stamp cache.Key
	// Paths holds the files that were read and that the stamp does not cover, and IDs what they held.
	Paths, IDs []string
	Value      string
}

// Unchanged returns what build gives, or what it gave in the last run if no file, no
// option and none of the inputs has changed since. T must be plain data with exported fields.
func Unchanged[T any](p *Project, kind string, inputs []string, build func() T) (value T) {
	c := p.options.Cache
	if c == nil || p.Results != nil {
		return build()
	}
	key, options := c.Key(kind), p.options
	stamp := c.Key(kind, snapshot.Stamp(p.Snapshot), fmt.Sprintf("%#v %#v %q %q %q", options.Config, options.Catalog, options.NeedsJSON, options.Tags, inputs))
	var last whole
	if c.Load(key, &last) && last.Stamp == stamp && slices.Equal(last.IDs, p.idsOf(last.Paths)) {
		cache.Decode(last.Value, &value)
		return value
	}
	value = build()
	if data, err := cache.Encode(value); err == nil {
		paths := snapshot.Unstamped(p.Snapshot)
		fresh := whole{stamp, paths, p.idsOf(paths), string(data)}
		c.Save(key, func() (any, error) { return fresh, nil })
	}
	return value
}

func (p *Project) idsOf(paths []string) (ids []string) {
	for _, path := range paths {
		ids = append(ids, p.Snapshot.ID(path))
	}
	return ids
}
