package snapshot

import (
	"slices"
	"strings"
	"time"
)

// Live is a working tree that a long-running program follows, with the unsaved
// text of an editor laid over it. It never changes; a later one takes its place.
type Live struct {
	files *files
	// stamps stands in for the id of each file that git could not vouch for.
	stamps map[string]stamp
}

type stamp struct{ size, modified int64 }

// clockStep is the coarsest step of a file system's clock. A file that was written
// within it may be written again and keep its stamp.
const clockStep = 2 * time.Second

// Live returns the working tree as it is now.
func (r *Repository) Live() (*Live, error) {
	now := time.Now()
	f, err := finished(r.survey().workingTree())
	if err != nil {
		return nil, err
	}
	l := &Live{f, map[string]stamp{}}
	for i, e := range f.entries {
		if !isVouchedFor(e) {
			switch info, err := f.disk.lstat(f.target(f.paths[i], e)); {
			case err != nil:
				l.stamps[f.paths[i]] = stamp{size: -1}
			case now.Sub(info.ModTime()).Abs() > clockStep:
				l.stamps[f.paths[i]] = stamp{info.Size(), info.ModTime().UnixNano()}
			default:
				l.stamps[f.paths[i]] = stamp{-1, now.UnixNano()}
			}
		}
	}
	return l, nil
}

func isVouchedFor(e entry) bool { return e.id != "" && e.flags&filtered == 0 }

// Overtaken reports whether a read has found, since the last call, that a file is
// no longer as its snapshot has it. What was derived from that read is wrong.
func (r *Repository) Overtaken() bool { return r.overtaken.Swap(false) }

// Snapshot returns the files.
func (l *Live) Snapshot() Snapshot { return l.files }

// With returns l with other content in some files, which are named by their real
// paths. A file that is not on disk yet is added, unless git would ignore it.
func (l *Live) With(unsaved map[string]string) *Live {
	f := l.files
	out := &files{repo: f.repo, disk: f.disk, working: true, layout: f.layout, links: f.links, filters: f.filters, unsaved: map[string]string{}}
	var edits []edit
	for path, content := range unsaved {
		if f.Has(path) || l.mayGain(path) {
			owner, _ := f.owner(path)
			out.unsaved[path], edits = content, append(edits, edit{path, entry{id: blobID([]byte(content), owner.idSize), kind: regular}})
		}
	}
	if len(f.links) > 0 {
		out.unlinked = f.unlinked.patched(edits)
		for i, e := range f.entries {
			if e.flags&linked != 0 {
				e = out.unlinked.get(f.target(f.paths[i], e))
				e.flags |= linked
				edits = append(edits, edit{f.paths[i], e})
			}
		}
	}
	out.listing = f.patched(edits)
	return &Live{out, l.stamps}
}

func (l *Live) mayGain(path string) bool {
	return isValidPath(path) && l.files.disk.kind(path) == absent && !slices.Contains(strings.Split(path, "/"), ".git") && !Ignores(l.files, path)
}

// Since returns, sorted, the paths that may differ from an earlier state. It reads no file.
func (l *Live) Since(earlier *Live) (changed []string) {
	was, old := earlier.files, 0
	for i, path := range l.files.paths {
		for ; old < len(was.paths) && was.paths[old] < path; old++ {
			changed = append(changed, was.paths[old])
		}
		listed, e := old < len(was.paths) && was.paths[old] == path, l.files.entries[i]
		if !listed || e != was.entries[old] || !isVouchedFor(e) && l.stamps[path] != earlier.stamps[path] {
			changed = append(changed, path)
		}
		if listed {
			old++
		}
	}
	return append(changed, was.paths[old:]...)
}
