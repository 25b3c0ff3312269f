package snapshot

import (
	"encoding/hex"
	"strconv"
	"strings"
)

// Revision is a commit that edited or removed a file.
type Revision struct {
	Commit string
	// Before returns the file's bytes as the commit found them.
	Before func() ([]byte, error)
}

// Revisions returns the commits that edited or removed a file, or one in a
// folder, newest first. It looks at no more than limit commits, and leaves merges
// out. Without the git program there are none.
func (r *Repository) Revisions(name string, limit int) ([]Revision, error) {
	if r.git == nil || !isPlainPath(name) || r.isUnborn() {
		return nil, nil
	}
	fields, err := r.git.fields("log", "--no-follow", "--no-show-signature", "--no-color", "--no-merges", "--no-renames", "--no-abbrev",
		"--raw", "-z", "--format=%H", "--max-count="+strconv.Itoa(limit), "HEAD", "--", ":(top,literal)"+name)
	var revisions []Revision
	commit := ""
	for i := 0; i < len(fields); i++ {
		// A change is ":mode mode id id status", and then its path.
		change := strings.Fields(fields[i])
		if len(change) != 5 {
			commit = strings.TrimSpace(fields[i])
			continue
		}
		i++
		if id, err := hex.DecodeString(change[2]); err == nil && change[4] != "A" && commit != "" {
			revisions = append(revisions, Revision{commit, func() ([]byte, error) { return r.history.object(string(id), MaxFileSize) }})
			commit = ""
		}
	}
	return revisions, err
}
