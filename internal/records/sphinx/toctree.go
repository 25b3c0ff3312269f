package sphinx

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"needlint/internal/records/markup"
	"needlint/internal/records/sphinx/settings"
	"needlint/internal/repo/snapshot"
)

// toctree opens the project to the records of each page that is named, absent and ignored by git.
func (g *page) toctree(node *markup.Node, s scope) {
	if s.absent {
		return
	}
	suffixes := slices.Sorted(maps.Keys(g.Suffixes))
	for _, entry := range node.Options {
		name := entry.Value
		if open := strings.LastIndexByte(name, '<'); open >= 0 && strings.HasSuffix(name, ">") {
			name = name[open+1 : len(name)-1]
		}
		dir := path.Dir(g.path)
		if rest, rooted := strings.CutPrefix(name, "/"); rooted {
			dir, name = g.Dir, rest
		}
		base, inside := settings.Resolve(dir, name)
		if !inside || name == "self" || strings.Contains(name, "://") || isTemplate(name) || isReferenceManual(base) {
			continue
		}
		files := []string{base}
		if docname, _ := g.Docname(base); docname == "" {
			files = nil
			for _, suffix := range suffixes {
				files = append(files, base+suffix)
			}
		}
		if !slices.ContainsFunc(files, g.snapshot.Has) && slices.ContainsFunc(files, func(file string) bool { return snapshot.Ignores(g.files, file) }) {
			g.open("", entry.Start.In(node.Pos.Path), "generated "+g.Dir,
				fmt.Sprintf("git ignores the page `%s`, so it is taken to be generated and %s", name, unreported("")))
		}
	}
}

// isReferenceManual reports whether a page is one that autosummary or AutoAPI makes
// of docstrings, whose records are looked for in the sources.
func isReferenceManual(page string) bool {
	return slices.ContainsFunc(strings.Split(page, "/"), func(folder string) bool { return folder == "autoapi" || folder == "_autosummary" })
}
