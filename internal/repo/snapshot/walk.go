package snapshot

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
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

// walk takes "" or "some/folder/".
func (w *walker) walk(folder string, ignores []ignoreRule) error {
	dir := filepath.Join(w.root, filepath.FromSlash(folder))
	children, err := os.ReadDir(dir)
	if err != nil {
		if folder == "" {
			return err
		}
		name := strings.TrimSuffix(folder, "/")
		w.gaps = append(w.gaps, Gap{name, fmt.Sprintf("the folder `%s` cannot be read: %v", name, errors.Unwrap(err))})
		return nil
	}
	for _, child := range children {
		switch name := child.Name(); {
		case folder != "" && (name == virtualenvFile || name == ".git" && w.stopAtRepositories):
			return nil
		case name == ".gitignore":
			ignores = slices.Concat(ignores, parseIgnores(readSetting(filepath.Join(dir, name)), folder))
		}
	}
	for _, child := range children {
		path := folder + child.Name()
		switch {
		case child.Name() == ".git" || child.Name() == nodeModules || isIgnored(ignores, path, child.IsDir()):
		case child.IsDir():
			if err := w.walk(path+"/", ignores); err != nil {
				return err
			}
		case child.Type()&fs.ModeSymlink != 0:
			w.found = append(w.found, edit{path, entry{kind: symlink}})
		case child.Type()&^fs.ModeIrregular == 0:
			w.found = append(w.found, edit{path, entry{kind: regular}})
		}
	}
	return nil
}
