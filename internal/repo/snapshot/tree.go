package snapshot

import (
	"fmt"
	"strconv"
	"strings"
)

const (
	// maxPathLength also bounds how deep folders nest.
	maxPathLength = 4096
	// maxFiles stops a few trees that name each other from listing without end.
	maxFiles = 5_000_000
)

// treeWalk goes through the files of a tree. Git's order of a tree's entries is the
// bytewise order of their full paths.
type treeWalk struct {
	history history
	// skip is asked before a folder is read. It may be nil.
	skip  func(prefix, id string) bool
	file  func(path string, e entry)
	count int
}

func (w *treeWalk) visit(id, prefix string) error {
	if w.count++; len(prefix) > maxPathLength || w.count > maxFiles {
		return fmt.Errorf("the commit is over the limit of %d files, or of %d bytes in a path", maxFiles, maxPathLength)
	}
	if w.skip != nil && w.skip(prefix, id) {
		return nil
	}
	data, err := w.history.object(id, MaxFileSize)
	if err != nil {
		return err
	}
	for rest := string(data); rest != ""; rest = rest[len(id):] {
		var header string
		header, rest, _ = strings.Cut(rest, "\x00")
		octal, name, _ := strings.Cut(header, " ")
		mode, err := strconv.ParseUint(octal, 8, 32)
		if err != nil || len(rest) < len(id) {
			return fmt.Errorf("git's tree %x is damaged; run `git fsck`", id)
		}
		switch e := (entry{id: rest[:len(id)], kind: kindOf(uint32(mode))}); {
		case name == "" || name == "." || name == ".." || strings.Contains(name, "/"):
			// Git checks out no such name.
		case e.kind == tree:
			if err := w.visit(e.id, prefix+name+"/"); err != nil {
				return err
			}
		default:
			w.count++
			w.file(prefix+name, e)
		}
	}
	return nil
}
