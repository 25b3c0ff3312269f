package snapshot

import (
	"cmp"
	"fmt"
	"os"
)

// StagedForHook is Staged, adjusted to what the pre-commit framework was asked
// to do. The framework also runs hooks with nothing staged, as in `pre-commit run
// --all-files`, where a check of the index would pass on nothing. The comparison
// is nil when the working tree is to be checked. A remark, if there is one,
// tells the user what was chosen.
func (r *Repository) StagedForHook() (c *Comparison, remark string, err error) {
	from, to := os.Getenv("PRE_COMMIT_FROM_REF"), os.Getenv("PRE_COMMIT_TO_REF")
	underFramework := os.Getenv("PRE_COMMIT") == "1"
	pushing := underFramework && os.Getenv("PRE_COMMIT_REMOTE_NAME") != ""
	switch hasRange := underFramework && from != "" && to != ""; {
	case hasRange && pushing && r.git != nil:
		if c, err = r.pushed(from, to); c != nil || err != nil {
			return c, "checking what the pushed commits add", err
		}
		c, err = r.Diff(to + ".." + to)
		return c, "a remote has all of these commits, so the push adds nothing to check", err
	case hasRange:
		// Like the framework, fall back to a direct comparison of unrelated histories.
		if c, err = r.Diff(from + "..." + to); err != nil {
			c, err = r.Diff(from + ".." + to)
		}
		return c, fmt.Sprintf("checking the commits from %s to %s, as pre-commit asks", from, to), err
	case pushing:
		// What is pushed need not be what is checked out.
		tip := cmp.Or(os.Getenv("PRE_COMMIT_LOCAL_BRANCH"), "HEAD")
		c, err = r.whole(tip)
		return c, fmt.Sprintf("the remote has none of these commits, so the whole project is checked as it is in %s", tip), err
	}
	c, err = r.Staged()
	// Git names an index only when it is making a commit.
	if err != nil || !underFramework || os.Getenv("GIT_INDEX_FILE") != "" {
		return c, "", err
	}
	// The framework does not tell a hook about --all-files or --files, but only a
	// plain run puts unstaged edits aside.
	switch {
	case len(c.Changed) == 0 && len(c.Others) == 0:
		return nil, "nothing is staged, so the whole project is checked", nil
	case r.HasUnstagedEdits():
		return nil, "pre-commit was asked for more than the staged changes, so the whole project is checked", nil
	}
	return c, "checking the staged changes; run `needlint` for the whole project", nil
}

// whole returns a commit with nothing to compare it with.
func (r *Repository) whole(revision string) (*Comparison, error) {
	if err := r.requireGit("--staged"); err != nil {
		return nil, err
	}
	commit, err := r.resolve(revision)
	if err != nil {
		return nil, err
	}
	head, err := finished(r.survey().commit(commit))
	return &Comparison{Head: head, HeadLabel: revision}, err
}
