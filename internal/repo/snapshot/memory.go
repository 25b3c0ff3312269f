package snapshot

import (
	"crypto/sha256"
	"io/fs"
	"maps"
	"slices"
)

// Memory is a Snapshot made of paths and their contents.
type Memory map[string]string

// Paths implements Snapshot.
func (m Memory) Paths() []string { return slices.Sorted(maps.Keys(m)) }

// Has implements Snapshot.
func (m Memory) Has(path string) bool {
	_, ok := m[path]
	return ok
}

// ID implements Snapshot.
func (m Memory) ID(path string) string {
	if !m.Has(path) {
		return ""
	}
	sum := sha256.Sum256([]byte(m[path]))
	return string(sum[:])
}

// Read implements Snapshot.
func (m Memory) Read(path string) ([]byte, error) {
	if !m.Has(path) {
		return nil, &fs.PathError{Op: "read", Path: path, Err: fs.ErrNotExist}
	}
	return []byte(m[path]), nil
}
