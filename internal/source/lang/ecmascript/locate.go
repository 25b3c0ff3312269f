package ecmascript

import (
	"path"
	"slices"
	"strings"

	"needlint/internal/source/lang"
)

// sourceEndings has TypeScript first, since JavaScript beside it is its output.
var sourceEndings = []string{".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs", ".d.ts"}

type locationKey struct{ folder, specifier string }

type location struct {
	file      string
	isLibrary bool
}

// locate returns the project file that an import in folder means. Failing that,
// it reports whether the import is a library's and not just unresolved.
func locate(files lang.Files, folder, specifier string) (file string, isLibrary bool) {
	found := files.Memo(locationKey{folder, specifier}, func() any {
		switch top, _, _ := strings.Cut(specifier, "/"); {
		case top == "." || top == "..":
			return location{file: sourceAt(files, path.Join(folder, specifier))}
		case strings.HasPrefix(top, "node:") || nodeModules.Has(top):
			return location{isLibrary: true}
		}
		for _, find := range []func(lang.Files, string, string) string{throughPaths, throughImports, throughPackages} {
			if file := find(files, folder, specifier); file != "" {
				return location{file: file}
			}
		}
		_, isAlias := aliased(specifier)
		return location{isLibrary: !isAlias && !strings.HasPrefix(specifier, "#") && !strings.HasPrefix(specifier, "/")}
	}).(location)
	return found.file, found.isLibrary
}

// sourceAt returns the source that a path means: with any ending, or a folder's index.
func sourceAt(files lang.Files, at string) string {
	stem := at
	if ending := path.Ext(at); slices.Contains(sourceEndings, ending) {
		if stem = strings.TrimSuffix(strings.TrimSuffix(at, ending), ".d"); files.Has(at) && !files.Has(stem+".ts") && !files.Has(stem+".js") {
			return at
		}
	}
	for _, candidate := range []string{stem, path.Join(at, "index")} {
		for _, ending := range sourceEndings {
			if files.Has(candidate + ending) {
				return candidate + ending
			}
		}
	}
	return ""
}

// aliased returns the path in the forms that bundlers map to the source folder.
func aliased(specifier string) (string, bool) {
	switch top, rest, _ := strings.Cut(specifier, "/"); top {
	case "@", "~":
		return rest, true
	case "$lib":
		return "lib/" + rest, true
	}
	return "", false
}

// nearest returns the first of the names in folder or above it.
func nearest(files lang.Files, folder string, names ...string) string {
	for ; ; folder = path.Dir(folder) {
		for _, name := range names {
			if file := path.Join(folder, name); files.Has(file) {
				return file
			}
		}
		if folder == "." {
			return ""
		}
	}
}

// substitute returns what the longest matching pattern maps specifier to.
func substitute(patterns map[string]any, specifier string) (targets []string) {
	if exact, ok := patterns[specifier]; ok {
		return leaves(exact)
	}
	best, middle := "", ""
	for pattern := range patterns {
		prefix, suffix, starred := strings.Cut(pattern, "*")
		rest, starts := strings.CutPrefix(specifier, prefix)
		rest, ends := strings.CutSuffix(rest, suffix)
		if starred && starts && ends && (len(pattern) > len(best) || len(pattern) == len(best) && pattern < best) {
			best, middle = pattern, rest
		}
	}
	for _, target := range leaves(patterns[best]) {
		targets = append(targets, strings.ReplaceAll(target, "*", middle))
	}
	return targets
}

// throughPaths follows `paths` and `baseUrl` of the nearest tsconfig.json.
func throughPaths(files lang.Files, folder, specifier string) string {
	for _, config := range configChain(files, nearest(files, folder, "tsconfig.json", "jsconfig.json")) {
		base := path.Join(config.folder, config.CompilerOptions.BaseURL)
		targets := substitute(config.CompilerOptions.Paths, specifier)
		if config.CompilerOptions.BaseURL != "" {
			targets = append(targets, specifier)
		}
		for _, target := range targets {
			if file := sourceAt(files, path.Join(base, target)); file != "" {
				return file
			}
		}
	}
	return ""
}

// throughImports follows `imports` of the nearest package.json, and bundlers' usual aliases.
func throughImports(files lang.Files, folder, specifier string) string {
	own := readManifest(files, nearest(files, folder, "package.json"))
	targets := substitute(own.Imports, specifier)
	if rest, ok := aliased(specifier); ok {
		targets = append(targets, path.Join("src", rest), rest)
	}
	return sourceInPackage(files, own.folder, targets)
}

type packagesKey struct{}

// throughPackages finds a package of the same repository by its name.
func throughPackages(files lang.Files, _, specifier string) string {
	packages := files.Memo(packagesKey{}, func() any {
		byName := map[string]*manifest{}
		for _, file := range files.Named("package.json") {
			if !lang.IsAside(path.Dir(file)) {
				byName[readManifest(files, file).Name] = readManifest(files, file)
			}
		}
		return byName
	}).(map[string]*manifest)
	for name := specifier; name != "." && name != "/"; name = path.Dir(name) {
		p := packages[name]
		if p == nil {
			continue
		}
		entry := "." + specifier[len(name):]
		entries, _ := p.Exports.(map[string]any)
		targets := substitute(entries, entry)
		if entry == "." && targets == nil {
			targets = leaves([]any{p.Source, p.Exports, p.Module, p.Main})
		}
		return sourceInPackage(files, p.folder, append(targets, path.Join("src", entry), entry))
	}
	return ""
}

// sourceInPackage returns the first target that exists. A target in an output
// folder stands for the source that it is built from.
func sourceInPackage(files lang.Files, folder string, targets []string) string {
	for _, target := range targets {
		candidates := []string{target}
		if top, rest, _ := strings.Cut(path.Clean(target), "/"); slices.Contains([]string{"dist", "build", "lib", "out"}, top) {
			candidates = []string{path.Join("src", rest), target}
		}
		for _, candidate := range candidates {
			if file := sourceAt(files, path.Join(folder, candidate)); file != "" {
				return file
			}
		}
	}
	return ""
}
