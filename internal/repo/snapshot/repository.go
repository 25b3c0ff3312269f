package snapshot

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
)

// Repository is a project folder, in git or not. It is safe for concurrent use.
// Each snapshot shows the files as they were when it was asked for.
type Repository struct {
	// Root is the absolute top of the working tree; outside git, the opened folder.
	Root string
	// GitDir belongs to this worktree, and CommonDir to all worktrees of the
	// repository. Both are absolute, and "" outside git.
	GitDir, CommonDir string
	// Prefix is the opened folder relative to Root: "" or "some/folder/".
	Prefix string

	indexFile string
	idSize    int
	// git is nil outside git, and where the git program is not installed.
	git     *program
	history history
	reads   atomic.Int64
	failed  atomic.Bool
	// overtaken is set by a read that finds the disk changed.
	overtaken atomic.Bool

	mu         sync.Mutex
	submodules []*Repository
}

// history reads commits and objects. Commits are named in hex, and object ids
// are raw bytes.
type history interface {
	// resolve returns the commit or tree that a revision names, or "".
	resolve(revision string) (string, error)
	// mergeBase returns "" when the commits have no common ancestor.
	mergeBase(a, b string) (string, error)
	object(id string, limit int64) ([]byte, error)
	close()
}

// Open finds the repository around dir, as git would. A folder outside git is a
// Repository too, with a working tree only.
func Open(dir string) (*Repository, error) {
	abs, err := filepath.Abs(dir)
	if err == nil {
		abs, err = filepath.EvalSymlinks(abs)
	}
	var pathErr *fs.PathError
	if errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	if err != nil {
		return nil, fmt.Errorf("cannot open the folder `%s`: %w", dir, err)
	}
	if info, err := os.Stat(abs); err != nil || !info.IsDir() {
		return nil, fmt.Errorf("`%s` is not a folder", dir)
	}
	return open(abs, environmentFor(abs))
}

func open(dir string, env environment) (*Repository, error) {
	r := &Repository{Root: dir, idSize: sha1Size}
	root, gitDir := findDotGit(dir)
	if gitDir == "" && env.gitDir == "" {
		return r, nil
	}
	if env.gitDir != "" && env.workTree == "" && sameFile(env.gitDir, gitDir) {
		// Git exports GIT_DIR alone to the hooks of a linked worktree. Passed on
		// from a subfolder, it would make that folder the top.
		env.gitDir = ""
	}
	var err error
	if path, missing := exec.LookPath("git"); missing == nil {
		err = r.locateWithGit(path, env)
	} else {
		err = r.locateAlone(root, gitDir, env)
	}
	if err != nil {
		return nil, err
	}
	if r.GitDir == "" {
		return r, nil
	}
	r.indexFile = filepath.Join(r.GitDir, "index")
	if env.indexFile != "" {
		r.indexFile = absolute(r.Root, env.indexFile)
	}
	if rel, err := filepath.Rel(r.Root, dir); err == nil && rel != "." && filepath.IsLocal(rel) {
		r.Prefix = filepath.ToSlash(rel) + "/"
	}
	return r, nil
}

func (r *Repository) locateWithGit(path string, env environment) error {
	git := &program{path: path, dir: r.Root, env: env.variables()}
	if r.isPlain(env) {
		r.GitDir = filepath.Join(r.Root, ".git")
		r.CommonDir = r.GitDir
		r.git, r.history = git, &gitHistory{git: git, objectDir: filepath.Join(r.CommonDir, "objects")}
		return nil
	}
	out, err := git.run("rev-parse", "--show-toplevel", "--absolute-git-dir", "--git-common-dir", "--show-object-format")
	if err != nil {
		if env.gitDir == "" && strings.Contains(err.Error(), "not a git repository (or any") {
			return nil
		}
		return fmt.Errorf("cannot open the repository at `%s`: %w", r.Root, err)
	}
	lines := strings.Split(strings.TrimSuffix(out, "\n"), "\n")
	if len(lines) != 4 {
		return fmt.Errorf("cannot open the repository at `%s`: git describes it as %q", r.Root, out)
	}
	r.CommonDir = absolute(r.Root, lines[2])
	r.Root, r.GitDir = filepath.Clean(lines[0]), filepath.Clean(lines[1])
	if lines[3] == "sha256" {
		r.idSize = sha256Size
	}
	git.dir = r.Root
	r.git, r.history = git, &gitHistory{git: git, objectDir: filepath.Join(r.CommonDir, "objects")}
	return nil
}

// Close ends the git processes that the repository's snapshots started.
func (r *Repository) Close() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, submodule := range r.submodules {
		_ = submodule.Close()
	}
	if r.history != nil {
		r.history.close()
	}
	return nil
}

// BlobsRead counts the times that the repository's snapshots loaded a file's
// content, from disk or from git.
func (r *Repository) BlobsRead() int64 { return r.reads.Load() }

// ReadFailed reports whether a file that is there could not be read, for a reason
// other than its size. What was derived from that may not hold the next time.
func (r *Repository) ReadFailed() bool { return r.failed.Load() }

// findDotGit returns the nearest folder at or above dir that has a .git, and the
// git directory that this stands for.
func findDotGit(dir string) (root, gitDir string) {
	for {
		dotGit := filepath.Join(dir, ".git")
		if _, err := os.Stat(filepath.Join(dotGit, "HEAD")); err == nil {
			return dir, dotGit
		}
		if target, ok := strings.CutPrefix(readSetting(dotGit), "gitdir: "); ok {
			return dir, absolute(dir, target)
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			return "", ""
		}
		dir = parent
	}
}

// readSetting returns a small file's text, or "" when there is none.
func readSetting(path string) string {
	const limit = 1 << 20
	data, _ := readRegular(path, limit)
	return strings.TrimRight(string(data), "\r\n")
}

func absolute(base, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(base, path)
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
