package snapshot

import (
	"encoding/hex"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"needlint/internal/support/memo"
	"needlint/internal/support/parallel"
)

// survey lists the sides of one request, so that they share one reading of the
// index and of each submodule.
type survey struct {
	repo  *Repository
	disk  *disk
	index func() (*indexFile, error)
	// commits and submodules hold functions that compute their value once.
	commits, submodules sync.Map
}

// layout says which folders of a listing are not the repository's own.
type layout struct {
	submodules map[string]*Repository
	gaps       []Gap
}

func (r *Repository) survey() *survey {
	return &survey{repo: r, disk: &disk{root: r.Root}, index: sync.OnceValues(r.readIndex)}
}

// commit lists a commit's files, and none for "".
func (s *survey) commit(id string) (*files, error) {
	if id == "" {
		return s.mounted(&listing{}, false)
	}
	l, err := s.list(id)
	if err != nil {
		return nil, err
	}
	return s.mounted(l, false)
}

func (s *survey) lister(commit string) func() (*files, error) {
	return func() (*files, error) { return s.commit(commit) }
}

func (s *survey) list(commit string) (*listing, error) {
	return memo.Result(&s.commits, commit, func() (*listing, error) { return s.repo.listCommit(commit, s.index) })
}

// staged lists what a commit made now would hold. Nothing is staged yet for a
// path with an unresolved conflict, so it stays as in HEAD.
func (s *survey) staged() (*files, error) {
	index, err := s.index()
	if err != nil {
		return nil, err
	}
	var unstaged []edit
	for i, e := range index.entries {
		if e.flags&intended != 0 {
			unstaged = append(unstaged, edit{path: index.paths[i]})
		} else if e.flags&conflicted != 0 {
			head, err := s.list("HEAD")
			if err != nil {
				return nil, err
			}
			unstaged = append(unstaged, edit{index.paths[i], head.get(index.paths[i])})
		}
	}
	return s.mounted(index.patched(unstaged), false)
}

// mounted returns l with each submodule's files in place of its commit id.
func (s *survey) mounted(l *listing, working bool) (*files, error) {
	f := &files{repo: s.repo, disk: s.disk, working: working, layout: layout{submodules: map[string]*Repository{}}}
	var edits []edit
	for i, e := range l.entries {
		if e.kind == gitlink {
			edits = append(edits, edit{l.paths[i], e})
		}
	}
	type result struct {
		files *files
		err   error
	}
	results := parallel.Map(edits, func(link edit) (r result) {
		r.files, r.err = s.submodule(link.path, hex.EncodeToString([]byte(link.id)), working)
		return r
	})
	for n, r := range results {
		folder := edits[n].path
		edits[n].entry = entry{}
		if r.err != nil {
			f.gaps = append(f.gaps, Gap{folder, r.err.Error()})
			continue
		}
		for i, path := range r.files.paths {
			edits = append(edits, edit{folder + "/" + path, r.files.entries[i]})
		}
		f.submodules[folder] = r.files.repo
		for path, repo := range r.files.submodules {
			f.submodules[folder+"/"+path] = repo
		}
		for _, gap := range r.files.gaps {
			f.gaps = append(f.gaps, Gap{folder + "/" + gap.Path, gap.Reason})
		}
	}
	f.listing = l.patched(edits)
	return f, nil
}

func (s *survey) submodule(folder, commit string, working bool) (*files, error) {
	inner, err := memo.Result(&s.submodules, folder, func() (*survey, error) { return s.openSubmodule(folder) })
	if err != nil {
		return nil, err
	}
	if working {
		return inner.workingTree()
	}
	f, err := inner.commit(commit)
	if err != nil {
		return nil, fmt.Errorf("the submodule `%s` lacks the commit %.12s; run `git fetch` in it", folder, commit)
	}
	return f, nil
}

func (s *survey) openSubmodule(folder string) (*survey, error) {
	absent := fmt.Errorf("the submodule `%s` is not checked out; run `git submodule update --init --recursive`", folder)
	if _, err := s.disk.lstat(folder + "/.git"); err != nil {
		return nil, absent
	}
	dir := filepath.Join(s.repo.Root, filepath.FromSlash(folder))
	repo, err := open(dir, environment{submodule: true})
	if err != nil {
		return nil, err
	}
	if repo.GitDir == "" || !sameFile(repo.Root, dir) {
		return nil, absent
	}
	s.repo.mu.Lock()
	defer s.repo.mu.Unlock()
	s.repo.submodules = append(s.repo.submodules, repo)
	return repo.survey(), nil
}

// finished makes a Snapshot of the top repository's files. Symlinks come last,
// because they may lead into and out of submodules.
func finished(f *files, err error) (*files, error) {
	if err == nil {
		err = f.followLinks()
	}
	if err != nil {
		return nil, err
	}
	f.filters = sync.OnceValue(func() []string { return filterPatterns(attributes(f.repo, f.disk, f.paths)) })
	slices.SortFunc(f.gaps, func(a, b Gap) int { return strings.Compare(a.Path, b.Path) })
	return f, nil
}
