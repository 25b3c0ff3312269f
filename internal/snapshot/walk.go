package snapshot

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/format/gitignore"
)

const (
	nodeModules = "node_modules"
	// virtualenvFile marks a Python virtual environment, whatever it is called.
	virtualenvFile = "pyvenv.cfg"
)

// walker finds the files that git would offer to add.
type walker struct {
	root               string
	stopAtRepositories bool
	found              []edit
	gaps               []Gap
}

func (w *walker) walk(folder []string, ignores []gitignore.Pattern) error {
	dir := filepath.Join(w.root, filepath.Join(folder...))
	children, err := os.ReadDir(dir)
	if err != nil {
		if len(folder) == 0 {
			return err
		}
		name := strings.Join(folder, "/")
		w.gaps = append(w.gaps, Gap{name, fmt.Sprintf("the folder `%s` cannot be read: %v", name, errors.Unwrap(err))})
		return nil
	}
	for _, child := range children {
		switch name := child.Name(); {
		case len(folder) > 0 && (name == virtualenvFile || name == ".git" && w.stopAtRepositories):
			return nil
		case name == ".gitignore":
			ignores = slices.Concat(ignores, parseIgnores(readSetting(filepath.Join(dir, name)), folder))
		}
	}
	matcher := gitignore.NewMatcher(ignores)
	for _, child := range children {
		steps := append(slices.Clip(folder), child.Name())
		switch {
		case child.Name() == ".git" || child.Name() == nodeModules || matcher.Match(steps, child.IsDir()):
		case child.IsDir():
			if err := w.walk(steps, ignores); err != nil {
				return err
			}
		case child.Type()&fs.ModeSymlink != 0:
			w.found = append(w.found, edit{strings.Join(steps, "/"), entry{kind: symlink}})
		case child.Type()&^fs.ModeIrregular == 0:
			w.found = append(w.found, edit{strings.Join(steps, "/"), entry{kind: regular}})
		}
	}
	return nil
}

func parseIgnores(text string, folder []string) (patterns []gitignore.Pattern) {
	for line := range strings.Lines(strings.TrimPrefix(text, "\ufeff")) {
		if line = strings.TrimRight(line, "\r\n"); strings.TrimSpace(line) != "" && line[0] != '#' {
			patterns = append(patterns, gitignore.ParsePattern(line, folder))
		}
	}
	return patterns
}
