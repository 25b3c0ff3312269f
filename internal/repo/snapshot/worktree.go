package snapshot

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"needlint/internal/support/parallel"
)

// WorkingTree returns the files on disk that git tracks or would offer to add.
// What a sparse checkout leaves out comes from the index.
func (r *Repository) WorkingTree() (Snapshot, error) {
	f, err := finished(r.survey().workingTree())
	if err != nil {
		return nil, err
	}
	return f, nil
}

func (s *survey) workingTree() (*files, error) {
	if s.repo.git == nil {
		return s.walkedTree()
	}
	var (
		dirty, untracked       []string
		dirtyErr, untrackedErr error
		queries                sync.WaitGroup
	)
	queries.Go(func() { dirty, dirtyErr = s.repo.git.dirtyFiles() })
	queries.Go(func() {
		untracked, untrackedErr = s.repo.git.fields("ls-files", "--others", "--exclude-standard", "-z")
	})
	index, err := s.index()
	var edits []edit
	if err == nil {
		edits, err = s.filteredFiles(&index.listing)
	}
	queries.Wait()
	if err := cmp.Or(err, dirtyErr, untrackedErr); err != nil {
		return nil, err
	}
	for i, e := range index.entries {
		if e.flags != 0 {
			dirty = append(dirty, index.paths[i])
		}
	}
	edits = append(edits, s.inspect(&index.listing, append(dirty, s.withoutInstalled(untracked)...))...)
	return s.mounted(index.patched(edits), true)
}

// dirtyFiles returns the files on disk that may differ from the index.
func (p *program) dirtyFiles() ([]string, error) {
	// The index's ids become cache keys, so no setting may relax the comparison.
	return p.fields("-c", "core.trustctime=true", "-c", "core.checkStat=default", "diff-files", "--name-only", "-z", "--ignore-submodules=all")
}

// walkedTree is the working tree where git cannot be asked.
func (s *survey) walkedTree() (*files, error) {
	index := &indexFile{}
	w := walker{root: s.repo.Root, stopAtRepositories: s.repo.GitDir != ""}
	var excludes string
	if s.repo.GitDir != "" {
		var err error
		if index, err = s.index(); err != nil {
			return nil, err
		}
		excludes = readSetting(filepath.Join(s.repo.CommonDir, "info", "exclude"))
	}
	if err := w.walk("", parseIgnores(excludes, "")); err != nil {
		return nil, err
	}
	f, err := s.mounted(index.patched(append(w.found, s.inspect(&index.listing, index.paths)...)), true)
	if err == nil {
		f.gaps = append(f.gaps, w.gaps...)
	}
	return f, err
}

// inspect asks the disk about paths for which the index cannot vouch.
func (s *survey) inspect(index *listing, paths []string) []edit {
	return parallel.Map(paths, func(path string) edit {
		staged, onDisk := index.get(path), s.disk.kind(path)
		switch {
		case onDisk == absent && (staged.flags&skipped != 0 || staged.kind == gitlink):
			return edit{path, staged}
		case onDisk == regular && staged.kind == symlink && s.holdsBlob(path, staged.id):
			// Where symlinks are not allowed, git writes the target into a plain file.
			return edit{path, staged}
		}
		return edit{path, entry{kind: onDisk}}
	})
}

func (s *survey) holdsBlob(path, id string) bool {
	data, err := s.disk.read(path, maxPathLength)
	return err == nil && blobID(data, len(id)) == id
}

// withoutInstalled drops what the walk outside git would not enter: other
// repositories, which git lists as folders, and installed packages.
func (s *survey) withoutInstalled(untracked []string) []string {
	installed := map[string]bool{".": false}
	var isInstalled func(folder string) bool
	isInstalled = func(folder string) bool {
		answer, known := installed[folder]
		if !known {
			answer = isInstalled(path.Dir(folder)) || path.Base(folder) == nodeModules || s.disk.kind(folder+"/"+virtualenvFile) != absent
			installed[folder] = answer
		}
		return answer
	}
	return slices.DeleteFunc(untracked, func(name string) bool {
		return strings.HasSuffix(name, "/") || isInstalled(path.Dir(name))
	})
}

// filteredFiles marks the files that git transforms on checkout. Their blob's id
// must not stand for their bytes on disk.
func (s *survey) filteredFiles(index *listing) ([]edit, error) {
	all := attributes(s.repo, s.disk, index.paths)
	if !strings.Contains(all, "filter=") && !strings.Contains(all, "ident") && !strings.Contains(all, "working-tree-encoding=") {
		return nil, nil
	}
	paths, err := s.repo.git.fields("ls-files", "-z", "--", ":(exclude,attr:!filter !ident !working-tree-encoding)")
	edits := make([]edit, len(paths))
	for i, name := range paths {
		edits[i] = edit{name, index.get(name)}
		edits[i].flags |= filtered
	}
	return edits, err
}

// HasUnstagedEdits reports whether `git diff` would show an edit to one of the
// repository's own files.
func (r *Repository) HasUnstagedEdits() bool {
	if r.git == nil {
		return false
	}
	_, err := r.git.run("diff", "--quiet", "--no-ext-diff", "--ignore-submodules")
	return err != nil
}
