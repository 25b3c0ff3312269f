// Package snapshot gives one read-only view of a project's files, whether they
// are in a working tree, git's index or a commit.
package snapshot

// Snapshot is a set of files. Paths are relative to the repository root, with
// forward slashes. Implementations are safe for concurrent use.
type Snapshot interface {
	// Paths returns every file, sorted bytewise. The caller must not change it.
	Paths() []string
	// Has reports whether path is a file.
	Has(path string) bool
	// ID returns a key that is equal only for equal content, or "" when path is
	// no readable file.
	ID(path string) string
	// Read returns a file's bytes. The error wraps fs.ErrNotExist when there is
	// no such file. No path leads outside the repository.
	Read(path string) ([]byte, error)
}

// Comparison is the two sides of a change.
type Comparison struct {
	Base, Head Snapshot
	// Changed holds the paths that were added, removed or edited, sorted.
	Changed []string
}
