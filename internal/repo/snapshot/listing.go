package snapshot

import (
	"slices"
	"strings"
)

type kind uint8

const (
	absent kind = iota
	regular
	symlink
	gitlink
	tree
)

func kindOf(mode uint32) kind {
	switch mode >> 12 {
	case 0o10:
		return regular
	case 0o12:
		return symlink
	case 0o16:
		return gitlink
	case 0o04:
		return tree
	}
	return absent
}

type flags uint8

const (
	// intended marks the placeholder of `git add --intent-to-add`.
	intended flags = 1 << iota
	// skipped marks a file that a sparse checkout may have left off the disk.
	skipped
	// unwatched marks a file whose edits git does not look for.
	unwatched
	// conflicted marks one of the sides of an unresolved merge.
	conflicted
	// filtered marks a file whose bytes on disk are not its blob's, as with LFS.
	filtered
	// linked marks a copy of the entry that a symlink leads to.
	linked
)

// entry is what a listing knows of a path.
type entry struct {
	// id is the raw object id, or "" when only the disk knows the content.
	id    string
	kind  kind
	flags flags
}

// listing is a sorted table of paths. It never changes once it is built, so
// listings share memory freely.
type listing struct {
	paths   []string
	entries []entry
}

func (l *listing) add(path string, e entry) {
	l.paths, l.entries = append(l.paths, path), append(l.entries, e)
}

func (l *listing) get(path string) entry {
	if i, ok := slices.BinarySearch(l.paths, path); ok {
		return l.entries[i]
	}
	return entry{}
}

// under returns the range of paths inside a folder.
func (l *listing) under(folder string) (from, to int) {
	from, _ = slices.BinarySearch(l.paths, folder+"/")
	to, _ = slices.BinarySearch(l.paths, folder+string('/'+1))
	return from, to
}

// edit sets a path's entry. The zero entry removes the path.
type edit struct {
	path string
	entry
}

// patched returns l with edits applied. Of two edits to a path, the later wins.
func (l *listing) patched(edits []edit) *listing {
	if len(edits) == 0 {
		return l
	}
	slices.SortStableFunc(edits, func(a, b edit) int { return strings.Compare(a.path, b.path) })
	if out := l.withSamePaths(edits); out != nil {
		return out
	}
	size := len(l.paths) + len(edits)
	out := &listing{make([]string, 0, size), make([]entry, 0, size)}
	done := 0
	keep := func(end int) {
		out.paths, out.entries = append(out.paths, l.paths[done:end]...), append(out.entries, l.entries[done:end]...)
		done = end
	}
	for i, e := range edits {
		if i+1 < len(edits) && edits[i+1].path == e.path {
			continue
		}
		offset, found := slices.BinarySearch(l.paths[done:], e.path)
		keep(done + offset)
		if found {
			done++
		}
		if e.kind != absent {
			out.add(e.path, e.entry)
		}
	}
	keep(len(l.paths))
	return out
}

// withSamePaths is patched for edits that add and remove nothing, and nil for others.
func (l *listing) withSamePaths(edits []edit) *listing {
	positions := make([]int, len(edits))
	for n, e := range edits {
		i, found := slices.BinarySearch(l.paths, e.path)
		if !found || e.kind == absent {
			return nil
		}
		positions[n] = i
	}
	out := &listing{l.paths, slices.Clone(l.entries)}
	for n, i := range positions {
		out.entries[i] = edits[n].entry
	}
	return out
}
