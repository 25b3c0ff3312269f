package snapshot

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"
)

// Stamp returns a digest of all that s knows without reading a file. Two snapshots with
// one stamp differ only in files that git cannot vouch for, such as untracked ones.
func Stamp(s Snapshot) string {
	digest := sha256.New()
	var buffer []byte
	add := func(parts ...string) {
		buffer = buffer[:0]
		for _, part := range parts {
			buffer = append(binary.AppendUvarint(buffer, uint64(len(part))), part...)
		}
		digest.Write(buffer)
	}
	add(fmt.Sprintf("%q %q %q", Gaps(s), Links(s), Submodules(s)))
	f, inGit := s.(*files)
	for _, path := range s.Paths() {
		if !inGit {
			add(path, s.ID(path))
		} else if e := f.find(path); f.vouches(path, e) {
			add(path, e.id)
		} else {
			add(path, fmt.Sprint(e.kind))
		}
	}
	return string(digest.Sum(nil))
}

// Unstamped returns, sorted, the files that Stamp does not cover and whose content or ID has been asked for.
func Unstamped(s Snapshot) (paths []string) {
	if f, inGit := s.(*files); inGit {
		for path := range f.unstamped.Range {
			paths = append(paths, path.(string))
		}
	}
	slices.Sort(paths)
	return paths
}

// vouches reports whether an entry's id stands for the bytes that Read gives.
func (f *files) vouches(path string, e entry) bool {
	return e.kind == regular && e.id != "" && e.flags&filtered == 0 && (f.isFromDisk(e) || !f.mayBeFiltered(f.target(path, e)))
}
