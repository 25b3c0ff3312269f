package snapshot

import "path/filepath"

// HooksDir returns the absolute folder of git's hooks, or "" outside git.
func (r *Repository) HooksDir() string {
	if r.GitDir == "" {
		return ""
	}
	if r.git != nil {
		// This follows core.hooksPath.
		if dir, err := r.git.line("rev-parse", "--git-path", "hooks"); err == nil && dir != "" {
			return absolute(r.Root, dir)
		}
	}
	return filepath.Join(r.CommonDir, "hooks")
}
