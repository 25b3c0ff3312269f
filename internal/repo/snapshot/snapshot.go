// Package snapshot gives one read-only view of a project's files, whether they
// are in a working tree, git's index or a commit.
package snapshot

import (
	"maps"
	"slices"
)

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
	// Read returns a file's bytes, which are the caller's to keep. The error wraps fs.ErrNotExist when there is
	// no such file. No path leads outside the repository.
	Read(path string) ([]byte, error)
}

// Comparison is the two sides of a change.
type Comparison struct {
	// Base is nil when all of Head is to be checked.
	Base, Head Snapshot
	// Changed holds the paths that were added, removed or edited, sorted.
	Changed []string
	// BaseLabel and HeadLabel name the sides for a reader: a revision as it was
	// typed, "the index" or "the working tree".
	BaseLabel, HeadLabel string
	// NextCommit is set when Head is the commit that is being made on top of Base.
	NextCommit bool
	// Others compares Head with each further state that it takes in, such as the
	// other side of a merge. What one of them has is not the change's own.
	Others []*Comparison
}

// Origin tells a file that is the project's own from one that it only refers to.
type Origin struct {
	// Target is the file's real path, when it is reached through a symlink.
	Target string
	// Submodule is the folder of the submodule that holds the file.
	Submodule string
	// Unknown says why nobody can tell whether the file exists, such as a
	// submodule that is not checked out.
	Unknown string
}

// OriginOf says where path comes from. It is zero for an ordinary file, and for
// one that is surely absent.
func OriginOf(s Snapshot, path string) Origin {
	if f, ok := s.(*files); ok {
		return f.origin(path)
	}
	return Origin{}
}

// Gap is a folder whose files a snapshot cannot list.
type Gap struct{ Path, Reason string }

// Gaps returns the folders that s cannot see into, sorted.
func Gaps(s Snapshot) []Gap {
	if f, ok := s.(*files); ok {
		return f.gaps
	}
	return nil
}

// Links returns what each symlink of s holds. The caller must not change it.
func Links(s Snapshot) map[string]string {
	if f, ok := s.(*files); ok {
		return f.links
	}
	return nil
}

// Submodules returns the folders of the submodules that s can see into, sorted.
func Submodules(s Snapshot) []string {
	if f, ok := s.(*files); ok {
		return slices.Sorted(maps.Keys(f.submodules))
	}
	return nil
}
