package golang

import (
	"path"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/lang"
)

type modulesKey struct{}

// modules returns the folders of the repository's modules by module path.
func modules(files lang.Files) map[string][]string {
	return files.Memo(modulesKey{}, func() any {
		folders := map[string][]string{}
		for _, manifest := range files.Named("go.mod") {
			text, _ := files.Text(manifest)
			if module := modulePath(text); module != "" && !lang.IsVendored(path.Dir(manifest)) {
				folders[module] = append(folders[module], path.Dir(manifest))
			}
		}
		return folders
	}).(map[string][]string)
}

func modulePath(manifest string) string {
	for line := range strings.Lines(manifest) {
		line, _, _ = strings.Cut(line, "//")
		if words := strings.Fields(line); len(words) == 2 && words[0] == "module" {
			return strings.Trim(words[1], "\"`")
		}
	}
	return ""
}

// folderOf returns the folder of an imported package, when it is the project's.
// The longest module path wins, and of several copies the one around the file.
func folderOf(files lang.Files, from *code.File, importPath string) (string, bool) {
	all := modules(files)
	for module := importPath; module != "." && module != "/"; module = path.Dir(module) {
		roots := all[module]
		if len(roots) == 0 {
			continue
		}
		around := slices.IndexFunc(roots, func(root string) bool { return strings.HasPrefix(from.Path, root+"/") })
		if folder := path.Join(roots[max(around, 0)], strings.TrimPrefix(importPath, module)); files.IsFolder(folder) {
			return folder, true
		}
	}
	return "", false
}

func isVersion(element string) bool {
	return len(element) > 1 && element[0] == 'v' && strings.Trim(element[1:], "0123456789") == ""
}

// unversioned returns an import path without its major versions, so that one
// boundary pattern serves them all.
func unversioned(importPath string) string {
	if !strings.Contains(importPath, "/v") && !strings.Contains(importPath, ".v") {
		return importPath
	}
	kept := strings.Join(slices.DeleteFunc(strings.Split(importPath, "/"), isVersion), "/")
	if ending := path.Ext(kept); ending != "" && isVersion(ending[1:]) {
		return strings.TrimSuffix(kept, ending)
	}
	return kept
}

// assumedName returns the name that a package has by convention.
func assumedName(importPath string) string {
	name := strings.TrimPrefix(path.Base(unversioned(importPath)), "go-")
	if end := strings.IndexAny(name, ".-"); end > 0 {
		return name[:end]
	}
	return name
}
