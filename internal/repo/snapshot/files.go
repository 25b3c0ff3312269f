package snapshot

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
)

var errChanged = errors.New("the file changed while needlint was running; run it again")

// files is the Snapshot of a working tree, an index or a commit.
type files struct {
	repo *Repository
	disk *disk
	// working is set when the disk, not git, has the last word on content.
	working bool
	// listing holds the visible files. A symlink that remains in it leads nowhere
	// that may be read.
	*listing
	layout
	// links holds each symlink's target, and unlinked the listing before they
	// were followed.
	links    map[string]string
	unlinked *listing
	// unsaved holds, by real path, the content that an editor has in place of the disk's.
	unsaved map[string]string

	// filters returns what mayBeFiltered matches against.
	filters func() []string
	// unedited holds each repository's uneditedFiles.
	unedited sync.Map

	// last is the position of the latest lookup.
	last atomic.Int64
	// hashed pins the id of each file that git could not vouch for.
	hashed sync.Map
}

func (f *files) Paths() []string { return f.paths }

func (f *files) Has(path string) bool { return f.find(path).kind != absent }

func (f *files) ID(path string) string {
	e := f.find(path)
	if e.kind != regular {
		return ""
	}
	if f.vouches(path, e) {
		return e.id
	}
	target := f.target(path, e)
	if _, ok := f.hashed.Load(target); !ok {
		_, _ = f.Read(path)
	}
	id, _ := f.hashed.Load(target)
	hash, _ := id.(string)
	return hash
}

func (f *files) Read(path string) ([]byte, error) { return f.ReadAtMost(path, MaxFileSize) }

func (f *files) ReadAtMost(path string, limit int64) (data []byte, err error) {
	switch e := f.find(path); e.kind {
	case regular:
		f.repo.reads.Add(1)
		data, err = f.content(f.target(path, e), e, min(limit, MaxFileSize))
		if err != nil && !isTooLarge(err) {
			f.repo.failed.Store(true)
		}
		if errors.Is(err, errChanged) || errors.Is(err, fs.ErrNotExist) {
			f.repo.overtaken.Store(true)
		}
	case symlink:
		_, err = f.follow(path)
	default:
		err = f.whyAbsent(path)
	}
	if err != nil {
		if inner, ok := errors.AsType[*fs.PathError](err); ok {
			err = inner.Err
		}
		return nil, &fs.PathError{Op: "read", Path: path, Err: err}
	}
	return data, nil
}

// vouches reports whether an entry's id stands for the bytes that Read gives.
func (f *files) vouches(path string, e entry) bool {
	return e.kind == regular && e.id != "" && e.flags&filtered == 0 && (f.isFromDisk(e) || !f.mayBeFiltered(f.target(path, e)))
}

// isFromDisk reports whether the disk, not git, has the last word on an entry.
func (f *files) isFromDisk(e entry) bool { return e.id == "" || f.working && e.flags&skipped == 0 }

func (f *files) content(path string, e entry, limit int64) (data []byte, err error) {
	if content, ok := f.unsaved[path]; ok && int64(len(content)) > limit {
		return nil, &TooLargeError{Size: int64(len(content)), Limit: limit}
	} else if ok {
		return []byte(content), nil
	}
	owner, _ := f.owner(path)
	switch fromDisk := f.isFromDisk(e); {
	case e.id == "" || fromDisk && e.flags&filtered != 0:
		data, err = f.disk.read(path, limit)
	case !fromDisk && f.mayBeFiltered(path):
		data, err = f.checkedOut(path, e, limit)
	default:
		return f.blob(path, e, limit)
	}
	if err == nil && lfsPointer(data) != "" && f.mayBeFiltered(path) {
		data, err = owner.resolvePointer(data, limit)
	}
	if err != nil {
		return nil, err
	}
	id := blobID(data, owner.idSize)
	if pinned, _ := f.hashed.LoadOrStore(path, id); pinned != id {
		return nil, errChanged
	}
	return data, nil
}

// blob tries the disk first even for a commit: most files are the same there,
// reading them is faster than inflating them, and the hash proves it.
func (f *files) blob(path string, e entry, limit int64) ([]byte, error) {
	owner, inner := f.owner(path)
	data, err := f.disk.read(path, limit)
	var id string
	if err == nil {
		id = blobID(data, owner.idSize)
	}
	switch {
	case id == e.id:
		return data, nil
	case !f.isFromDisk(e):
		return owner.history.object(e.id, limit)
	case err != nil:
		return nil, err
	case isBlobWithCRLF(data, e.id):
		return data, nil
	}
	// What is left is a filter from the user's global attributes, or a late edit.
	if cleaned, _ := owner.git.line("hash-object", "--", inner); cleaned != hex.EncodeToString([]byte(e.id)) {
		return nil, errChanged
	}
	return data, nil
}

func (f *files) whyAbsent(path string) error {
	if reason := f.origin(path).Unknown; reason != "" {
		return fmt.Errorf("%w here: %s", fs.ErrNotExist, reason)
	}
	if len(f.links) > 0 {
		if _, err := f.follow(path); errors.Is(err, errOutside) {
			return fmt.Errorf("%w here: %w", fs.ErrNotExist, err)
		}
	}
	return fs.ErrNotExist
}

func (f *files) find(path string) entry {
	// Callers mostly go through Paths in order, so look just past the last hit.
	const nearby = 8
	from := int(f.last.Load())
	for i := from; i < min(from+nearby, len(f.paths)); i++ {
		if f.paths[i] == path {
			f.last.Store(int64(i))
			return f.entries[i]
		}
	}
	if i, ok := slices.BinarySearch(f.paths, path); ok {
		f.last.Store(int64(i))
		return f.entries[i]
	}
	if len(f.links) > 0 && isValidPath(path) {
		if target, err := f.follow(path); err == nil && target != path {
			e := f.unlinked.get(target)
			e.flags |= linked
			return e
		}
	}
	return entry{}
}

// target returns the real path of the file that path leads to.
func (f *files) target(path string, e entry) string {
	if e.flags&linked != 0 {
		path, _ = f.follow(path)
	}
	return path
}

// owner returns the repository that stores path, and the path within it.
func (f *files) owner(path string) (*Repository, string) {
	for end := len(path); end > 0 && len(f.submodules) > 0; end = strings.LastIndexByte(path[:end], '/') {
		if repo := f.submodules[path[:end]]; repo != nil && end < len(path) {
			return repo, path[end+1:]
		}
	}
	return f.repo, path
}

func (f *files) origin(path string) (origin Origin) {
	if len(f.links) > 0 {
		if target, err := f.follow(path); err == nil && target != path {
			origin.Target, path = target, target
		}
	}
	if _, inner := f.owner(path); inner != path {
		origin.Submodule = path[:len(path)-len(inner)-1]
	}
	for _, gap := range f.gaps {
		if rest, ok := strings.CutPrefix(path, gap.Path); ok && (rest == "" || rest[0] == '/') {
			origin.Unknown = gap.Reason
		}
	}
	return origin
}
