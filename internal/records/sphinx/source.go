package sphinx

import (
	"path"
	"slices"
	"strings"
)

// sourceFolder returns the folder that a conf.py is for. That is its own, unless it has no
// document beside it, as with `sphinx-build -c`: then it is the one nearest root document's.
func (d *discovery) sourceFolder(conf string, settingsFiles []string) string {
	home := path.Dir(conf)
	if d.hasRoot(home) || d.bazel[home] != nil {
		return home
	}
	var below, roots []string
	for _, file := range d.snapshot.Paths() {
		if !isPage(file) {
			continue
		}
		if _, within := under(home, file); within {
			below = append(below, file)
		}
		claimed := func(other string) bool {
			_, within := under(path.Dir(other), file)
			return within && path.Dir(other) != home && (path.Base(other) == "conf.py" || path.Dir(other) != ".")
		}
		if strings.HasPrefix(path.Base(file), "index.") && d.standingOf(file) == ordinary && !slices.ContainsFunc(settingsFiles, claimed) && d.mountAt(path.Dir(file)) == nil {
			roots = append(roots, path.Dir(file))
		}
	}
	for around := home; ; around = path.Dir(around) {
		near := slices.DeleteFunc(slices.Clone(roots), func(root string) bool { _, within := under(around, root); return !within })
		// A source folder holds all the root documents around, and all that is below conf.py.
		for _, root := range near {
			if !slices.ContainsFunc(slices.Concat(near, below), func(other string) bool { _, within := under(root, other); return !within }) {
				return root
			}
		}
		if len(near)+len(below) > 0 || around == "." {
			return home
		}
	}
}

func (d *discovery) hasRoot(dir string) bool {
	return d.snapshot.Has(path.Join(dir, "index.rst")) || d.snapshot.Has(path.Join(dir, "index.md"))
}

func (d *discovery) hasDocuments(dir string) bool {
	return slices.ContainsFunc(d.snapshot.Paths(), func(file string) bool {
		_, within := under(dir, file)
		return within && isPage(file)
	})
}

func isPage(file string) bool {
	return (strings.HasSuffix(file, ".rst") || strings.HasSuffix(file, ".md")) && !strings.HasPrefix(path.Base(file), "README.")
}
