package snapshot

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/format/config"
)

// isPlain reports whether Root is the top of a checkout as `git clone` leaves it, so that
// git need not be asked where things are. That takes a process, and a fifth of a small run.
func (r *Repository) isPlain(env environment) bool {
	gitDir := filepath.Join(r.Root, ".git")
	if env.gitDir != "" || env.workTree != "" || os.Getenv("GIT_COMMON_DIR")+os.Getenv("GIT_TEST_ASSUME_DIFFERENT_OWNER") != "" {
		return false
	}
	// Git refuses a repository of another user's.
	if slices.ContainsFunc([]string{r.Root, gitDir, filepath.Join(gitDir, "objects"), filepath.Join(gitDir, "refs")}, func(dir string) bool { return !isOwnFolder(dir) }) {
		return false
	}
	if _, err := os.Lstat(filepath.Join(gitDir, "commondir")); err == nil || !strings.HasPrefix(readSetting(filepath.Join(gitDir, "HEAD")), "ref: refs/heads/") {
		return false
	}
	settings := strings.ToLower(readSetting(filepath.Join(gitDir, "config")))
	if config.NewDecoder(strings.NewReader(settings+"\n")).Decode(config.New()) != nil {
		return false
	}
	return strings.Contains(settings, "\trepositoryformatversion = 0\n") && strings.Contains(settings+"\n", "\tbare = false\n") && strings.Count(settings, "bare") == 1 &&
		!strings.Contains(settings, "worktree") && !strings.Contains(settings, "[extensions") && !strings.Contains(settings, "[include")
}
