package snapshot

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"path/filepath"
	"sort"
	"strings"
)

// commitHeader holds raw ids. A tree stands for a commit of itself.
type commitHeader struct {
	id, tree string
	parents  []string
}

// readCommit follows tags to what they name.
func readCommit(object func(id string, limit int64) ([]byte, error), id string) (*commitHeader, error) {
	const mostTags = 100
	for range mostTags {
		data, err := object(id, MaxFileSize)
		if err != nil {
			return nil, err
		}
		rest := string(data)
		next := func(key string) string {
			line, after, _ := strings.Cut(rest, "\n")
			digits, found := strings.CutPrefix(line, key)
			raw, err := hex.DecodeString(digits)
			if !found || err != nil || len(raw) != len(id) {
				return ""
			}
			rest = after
			return string(raw)
		}
		if tagged := next("object "); tagged != "" {
			id = tagged
			continue
		}
		c := &commitHeader{id: id, tree: cmp.Or(next("tree "), id)}
		for parent := next("parent "); parent != ""; parent = next("parent ") {
			c.parents = append(c.parents, parent)
		}
		return c, nil
	}
	return nil, fmt.Errorf("git's tag %x leads to no commit; run `git fsck`", id)
}

// rawID returns the object that "HEAD" or an id in hex names. Where a branch has a file of its own, git need not be asked.
func (r *Repository) rawID(name string) (string, error) {
	digits := name
	if name == "HEAD" {
		digits = readSetting(filepath.Join(r.GitDir, "HEAD"))
		if branch, found := strings.CutPrefix(digits, "ref: refs/heads/"); found && filepath.IsLocal(branch) {
			digits = readSetting(filepath.Join(r.CommonDir, "refs", "heads", branch))
		}
	}
	id, err := hex.DecodeString(digits)
	if err != nil || len(id) != r.idSize {
		if digits, err = r.history.resolve(name); digits == "" {
			return "", cmp.Or(err, fmt.Errorf("there is no commit `%s`", name))
		}
		id, err = hex.DecodeString(digits)
	}
	return string(id), err
}

// listCommit patches the index with how a commit differs from it. It reads no folder
// whose tree the index has noted, so mostly only those on the way to a changed file.
func (r *Repository) listCommit(name string, readIndex func() (*indexFile, error)) (*listing, error) {
	id, err := r.rawID(name)
	if err != nil {
		return nil, err
	}
	c, err := readCommit(r.history.object, id)
	if err != nil {
		return nil, err
	}
	index, err := readIndex()
	if err != nil {
		return nil, err
	}
	var edits []edit
	for i, e := range index.entries {
		if e.flags&intended != 0 {
			edits = append(edits, edit{path: index.paths[i]})
		}
	}
	// The commit lacks what the walk passes over in the index.
	done, noted := 0, index.folderIDs(r.idSize)
	passTo := func(path string) {
		for ; done < len(index.paths) && index.paths[done] < path; done++ {
			edits = append(edits, edit{path: index.paths[done]})
		}
	}
	walk := treeWalk{history: r.history}
	walk.skip = func(prefix, id string) bool {
		if noted[prefix] != id {
			return false
		}
		passTo(prefix)
		rest := index.paths[done:]
		done += sort.Search(len(rest), func(i int) bool { return !strings.HasPrefix(rest[i], prefix) })
		return true
	}
	walk.file = func(path string, e entry) {
		var staged entry
		if passTo(path); done < len(index.paths) && index.paths[done] == path {
			staged, done = index.entries[done], done+1
		}
		if staged.id != e.id || staged.kind != e.kind || staged.flags&(intended|conflicted) != 0 {
			edits = append(edits, edit{path, e})
		}
	}
	if err := walk.visit(c.tree, ""); err != nil {
		return nil, err
	}
	for _, path := range index.paths[done:] {
		edits = append(edits, edit{path: path})
	}
	return index.patched(edits), nil
}
