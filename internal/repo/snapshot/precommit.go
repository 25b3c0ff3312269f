package snapshot

import (
	"fmt"
	"os"
)

// StagedForHook is Staged, adjusted to what the pre-commit framework was asked
// to do. The framework also runs hooks with nothing staged, as in `pre-commit run
// --all-files`, where a check of the index would pass on nothing. The comparison
// is nil when the whole project is to be checked. A remark, if there is one,
// tells the user what was chosen.
func (r *Repository) StagedForHook() (c *Comparison, remark string, err error) {
	from, to := os.Getenv("PRE_COMMIT_FROM_REF"), os.Getenv("PRE_COMMIT_TO_REF")
	underFramework := os.Getenv("PRE_COMMIT") == "1"
	switch {
	case underFramework && from != "" && to != "":
		// Like the framework, fall back to a direct comparison of unrelated histories.
		if c, err = r.Diff(from + "..." + to); err != nil {
			c, err = r.Diff(from + ".." + to)
		}
		return c, fmt.Sprintf("checking the commits from %s to %s, as pre-commit asks", from, to), err
	case underFramework && os.Getenv("PRE_COMMIT_REMOTE_NAME") != "":
		return nil, "the remote has none of these commits, so the whole project is checked", nil
	}
	c, err = r.Staged()
	// Git names an index only when it is making a commit.
	if err != nil || !underFramework || os.Getenv("GIT_INDEX_FILE") != "" {
		return c, "", err
	}
	// The framework does not tell a hook about --all-files or --files, but only a
	// plain run puts unstaged edits aside.
	switch {
	case len(c.Changed) == 0:
		return nil, "nothing is staged, so the whole project is checked", nil
	case r.HasUnstagedEdits():
		return nil, "pre-commit was asked for more than the staged changes, so the whole project is checked", nil
	}
	return c, "checking the staged changes; run `needlint` for the whole project", nil
}
