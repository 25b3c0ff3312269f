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

// listTree appends a tree's files to out. Git's order of a tree's entries is the
// bytewise order of their full paths.
func listTree(h history, id, prefix string, f flags, out *listing) error {
	if len(prefix) > maxPathLength || len(out.paths) > maxFiles {
		return fmt.Errorf("the commit is over the limit of %d files, or of %d bytes in a path", maxFiles, maxPathLength)
	}
	data, err := h.object(id, MaxFileSize)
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
		switch e := (entry{id: rest[:len(id)], kind: kindOf(uint32(mode)), flags: f}); {
		case name == "" || name == "." || name == ".." || strings.Contains(name, "/"):
			// Git checks out no such name.
		case e.kind == tree:
			if err := listTree(h, e.id, prefix+name+"/", f, out); err != nil {
				return err
			}
		default:
			out.add(prefix+name, e)
		}
	}
	return nil
}
