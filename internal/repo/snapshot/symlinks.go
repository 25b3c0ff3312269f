package snapshot

import (
	"errors"
	"fmt"
	"path"
	"strings"
)

const (
	// maxLinkHops is how many symlinks one path may pass through, as on Linux.
	maxLinkHops = 40
	// maxLinkedFiles is how many files all symlinks to folders may add.
	maxLinkedFiles = 500_000
)

var (
	errOutside = errors.New("a symlink leads outside the repository")
	errLoop    = errors.New("its symlinks form a loop")
)

// followLinks replaces each symlink with what it leads to. A link that dangles is
// dropped. One that may not be followed stays, so that reading it says why.
func (f *files) followLinks() error {
	f.unlinked = f.listing
	var links []string
	for i, e := range f.entries {
		if e.kind != symlink {
			continue
		}
		if f.links == nil {
			f.links = map[string]string{}
		}
		target, err := f.readlink(f.paths[i], e)
		if err != nil && !isTooLarge(err) {
			return fmt.Errorf("cannot read the symlink `%s`: %w", f.paths[i], err)
		}
		f.links[f.paths[i]], links = target, append(links, f.paths[i])
	}
	var edits []edit
	for _, link := range links {
		target, err := f.follow(link)
		if err != nil {
			continue
		}
		e := f.get(target)
		e.flags |= linked
		edits = append(edits, edit{link, e})
		if strings.HasPrefix(link, target+"/") {
			continue // A link to a folder above itself would repeat without end.
		}
		from, to := f.under(target)
		if len(edits)+to-from > maxLinkedFiles {
			f.gaps = append(f.gaps, Gap{link, fmt.Sprintf("symlinks to folders add more than the limit of %d files", maxLinkedFiles)})
			continue
		}
		for i := from; i < to; i++ {
			inside, e := f.paths[i], f.entries[i]
			if e.kind == symlink {
				further, _ := f.follow(inside)
				e = f.get(further)
			}
			e.flags |= linked
			edits = append(edits, edit{link + inside[len(target):], e})
		}
	}
	f.listing = f.patched(edits)
	return nil
}

func (f *files) readlink(name string, e entry) (string, error) {
	target, err := f.disk.readlink(name)
	if e.id == "" || err == nil && blobID([]byte(target), len(e.id)) == e.id {
		return target, err
	}
	owner, _ := f.owner(name)
	data, err := owner.history.object(e.id, maxPathLength)
	return string(data), err
}

func (f *files) follow(name string) (string, error) {
	return followPath(name, func(link string) (string, bool) {
		target, ok := f.links[link]
		return target, ok
	})
}

// followPath returns name with every symlink in it replaced by its target. An
// absolute target counts as outside, since it means something else in each clone.
func followPath(name string, readlink func(string) (string, bool)) (string, error) {
	done, hops := "", 0
	for rest := name; rest != ""; {
		var step string
		step, rest, _ = strings.Cut(rest, "/")
		switch {
		case step == "" || step == ".":
			continue
		case step == ".." && done == "":
			return "", errOutside
		case step == "..":
			done = done[:max(strings.LastIndexByte(done, '/'), 0)]
			continue
		}
		next := step
		if done != "" {
			next = done + "/" + step
		}
		target, isLink := readlink(next)
		switch {
		case !isLink:
			done = next
		case path.IsAbs(target) || len(target) > 1 && target[1] == ':':
			return "", errOutside
		case hops == maxLinkHops || len(next) > maxPathLength:
			return "", errLoop
		default:
			rest, hops = target+"/"+rest, hops+1
		}
	}
	return done, nil
}
