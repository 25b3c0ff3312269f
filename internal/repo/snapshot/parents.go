package snapshot

import (
	"encoding/hex"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// parent is a state that a change builds on.
type parent struct{ commit, label string }

func parentsAt(commits []string) (parents []parent) {
	for _, commit := range commits {
		parents = append(parents, parent{commit, commit[:min(len(commit), 8)]})
	}
	return parents
}

// incoming returns the commits that the next commit takes in besides HEAD: those
// being merged, or the one that a cherry-pick or a rebase has stopped at.
func (r *Repository) incoming() []parent {
	state := func(name string) []string { return strings.Fields(readSetting(filepath.Join(r.GitDir, name))) }
	commits := state("MERGE_HEAD")
	// A clean merge runs its hook before it writes that file, and names its heads in variables.
	for _, variable := range os.Environ() {
		name, _, _ := strings.Cut(variable, "=")
		if commit, ok := strings.CutPrefix(name, "GITHEAD_"); ok {
			commits = append(commits, commit)
		}
	}
	replayed := []string{"CHERRY_PICK_HEAD"}
	// REBASE_HEAD can outlive its rebase.
	if r.hasState("rebase-merge") || r.hasState("rebase-apply") {
		replayed = append(replayed, "REBASE_HEAD")
	}
	for _, name := range replayed {
		if commits = append(commits, state(name)...); r.hasState("reftable") {
			commit, _ := r.history.resolve(name)
			commits = append(commits, commit)
		}
	}
	slices.Sort(commits)
	return parentsAt(slices.DeleteFunc(slices.Compact(commits), func(commit string) bool {
		if id, err := hex.DecodeString(commit); err != nil || len(id) != r.idSize {
			return true
		}
		// A variable may be left from a merge in another repository.
		known, _ := r.history.resolve(commit)
		return known == ""
	}))
}

func (r *Repository) hasState(name string) bool {
	_, err := os.Stat(filepath.Join(r.GitDir, name))
	return err == nil
}

// join adds further parents to a comparison.
func (s *survey) join(c *Comparison, parents []parent) error {
	head := c.Head.(*files)
	for _, p := range parents {
		base, err := finished(s.commit(p.commit))
		if err != nil {
			return err
		}
		c.Others = append(c.Others, &Comparison{Base: base, Head: head, Changed: changed(base, head), BaseLabel: p.label, HeadLabel: c.HeadLabel})
	}
	return nil
}

// against compares a commit with its parents, and with nothing when there are none.
func (r *Repository) against(commit, label string, parents []parent) (*Comparison, error) {
	if len(parents) == 0 {
		parents = []parent{{"", "nothing"}}
	}
	s := r.survey()
	c, err := compare(s.lister(parents[0].commit), s.lister(commit), parents[0].label, label)
	if err != nil {
		return nil, err
	}
	return c, s.join(c, parents[1:])
}

// ownChange compares a commit with each of its parents.
func (r *Repository) ownChange(revision string) (*Comparison, error) {
	commit, err := r.resolve(revision)
	if err != nil {
		return nil, err
	}
	var parents []string
	for {
		id, err := r.history.resolve(commit + "^" + strconv.Itoa(len(parents)+1))
		if err != nil {
			return nil, err
		} else if id == "" {
			break
		}
		parents = append(parents, id)
	}
	if len(parents) == 0 && r.isShallow() {
		// This fails with the remedy.
		_, err := r.resolve(revision + "^")
		return nil, err
	}
	return r.against(commit, revision, parentsAt(parents))
}
