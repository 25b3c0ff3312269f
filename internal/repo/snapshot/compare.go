package snapshot

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"needlint/internal/support/parallel"
)

// Staged compares HEAD with the index that git hands to a hook. Before the first
// commit, the base is empty.
func (r *Repository) Staged() (*Comparison, error) {
	if err := r.requireGit("--staged"); err != nil {
		return nil, err
	}
	s := r.survey()
	base := func() (*files, error) {
		// Asking first whether HEAD exists would cost every other commit a process.
		f, err := s.commit("HEAD")
		if err != nil && r.isUnborn() {
			return s.commit("")
		}
		return f, err
	}
	c, err := compare(base, s.staged, "HEAD", "the index")
	if err != nil {
		return nil, err
	}
	c.NextCommit = true
	return c, s.join(c, r.incoming())
}

// Diff compares as `git diff` does: REV with the working tree, untracked files
// included; A..B the two commits; A...B their merge base with B; and REV^! a
// commit with each of its parents.
func (r *Repository) Diff(spec string) (*Comparison, error) {
	if err := r.requireGit("--diff"); err != nil {
		return nil, err
	}
	if revision, own := strings.CutSuffix(spec, "^!"); own {
		return r.ownChange(revision)
	}
	s := r.survey()
	from, to, isRange := strings.Cut(spec, "..")
	if !isRange {
		base, err := r.resolve(spec)
		if err != nil && (spec != "HEAD" || !r.isUnborn()) {
			return nil, err
		}
		return compare(s.lister(base), s.workingTree, spec, "the working tree")
	}
	to, fromMergeBase := strings.CutPrefix(to, ".")
	from, to = cmp.Or(from, "HEAD"), cmp.Or(to, "HEAD")
	base, err := r.resolve(from)
	if err != nil {
		return nil, err
	}
	head, err := r.resolve(to)
	if err != nil {
		return nil, err
	}
	if fromMergeBase {
		if base, err = r.history.mergeBase(base, head); err != nil {
			return nil, err
		}
		if base == "" && r.isShallow() {
			return nil, fmt.Errorf("this shallow clone lacks the merge base of `%s` and `%s`; %s", from, to, deepen)
		}
		if base == "" {
			return nil, fmt.Errorf("`%s` and `%s` have no common ancestor; compare them directly with `%[1]s..%[2]s`", from, to)
		}
		from = fmt.Sprintf("the merge base of %s and %s", from, to)
	}
	return compare(s.lister(base), s.lister(head), from, to)
}

const deepen = "run `git fetch --unshallow`, or check out with `fetch-depth: 0` on GitHub or `GIT_DEPTH: 0` on GitLab"

func (r *Repository) requireGit(flag string) error {
	if r.GitDir == "" {
		return fmt.Errorf("`%s` needs a git repository, and `%s` is not in one; leave it out to check the whole folder", flag, r.Root)
	}
	return nil
}

func (r *Repository) resolve(revision string) (string, error) {
	if revision == "" || revision[0] == '-' || strings.ContainsAny(revision, "\x00\n") {
		return "", fmt.Errorf("`%s` is not a revision; give a branch, a tag, a commit id, `A..B` or `A...B`", revision)
	}
	id, err := r.history.resolve(revision)
	switch {
	case err != nil:
		return "", fmt.Errorf("cannot resolve `%s`: %w", revision, err)
	case id != "":
		return id, nil
	case r.isShallow():
		return "", fmt.Errorf("unknown revision `%s` in this shallow clone; fetch it: %s", revision, deepen)
	case r.isUnborn():
		return "", fmt.Errorf("unknown revision `%s`: this branch has no commit yet; use `--staged`, or leave `--diff` out", revision)
	case strings.HasPrefix(revision, "HEAD~") || strings.HasPrefix(revision, "HEAD^"):
		return "", fmt.Errorf("unknown revision `%s`: the history does not go back that far; name a later commit, or leave `--diff` out", revision)
	}
	return "", fmt.Errorf("unknown revision `%s`; check the spelling, or run `git fetch` if it is on a remote", revision)
}

func (r *Repository) isUnborn() bool {
	if id, err := r.history.resolve("HEAD"); id != "" || err != nil {
		return false
	}
	if r.git == nil {
		return true
	}
	// A HEAD that names a lost commit is damage, not a fresh start.
	id, err := r.git.line("rev-parse", "--verify", "--quiet", "HEAD")
	return id == "" && err == nil
}

func (r *Repository) isShallow() bool {
	_, err := os.Stat(filepath.Join(r.CommonDir, "shallow"))
	return err == nil
}

func compare(listBase, listHead func() (*files, error), baseLabel, headLabel string) (*Comparison, error) {
	var base *files
	baseErr := make(chan error)
	go func() {
		var err error
		base, err = finished(listBase())
		baseErr <- err
	}()
	head, headErr := finished(listHead())
	if err := cmp.Or(<-baseErr, headErr); err != nil {
		return nil, err
	}
	return &Comparison{Base: base, Head: head, Changed: changed(base, head), BaseLabel: baseLabel, HeadLabel: headLabel}, nil
}

// changed walks both listings in step. Equal paths and ids mostly share their
// memory, which makes comparing them nearly free.
func changed(base, head *files) []string {
	var paths []string
	var unsure []edit
	b, h := 0, 0
	for b < len(base.paths) && h < len(head.paths) {
		switch path := head.paths[h]; {
		case base.paths[b] == path:
			if head.entries[h].id == "" {
				unsure = append(unsure, edit{path, base.entries[b]})
			} else if base.entries[b].id != head.entries[h].id {
				paths = append(paths, path)
			}
			b, h = b+1, h+1
		case base.paths[b] < path:
			paths, b = append(paths, base.paths[b]), b+1
		default:
			paths, h = append(paths, path), h+1
		}
	}
	paths = append(append(paths, base.paths[b:]...), head.paths[h:]...)
	for i, same := range parallel.Map(unsure, head.stillHolds) {
		if !same {
			paths = append(paths, unsure[i].path)
		}
	}
	slices.Sort(paths)
	return paths
}

// stillHolds reports whether a file on disk has the content of an earlier entry.
func (f *files) stillHolds(before edit) bool {
	if target, isLink := f.links[before.path]; isLink && before.kind == symlink {
		return blobID([]byte(target), len(before.id)) == before.id
	}
	data, err := f.Read(before.path)
	return err == nil && (f.ID(before.path) == before.id || isBlobWithCRLF(data, before.id))
}
