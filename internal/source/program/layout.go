package program

// A name such as setup.py or external/ means one thing at the top of a project,
// and another inside a package. The files around it tell which.

import (
	"path"
	"slices"
	"strings"

	"needlint/internal/source/lang"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/memo"
	"needlint/internal/support/wordset"
)

var (
	// doubtfulFolders are aside, unless they are inside a package.
	doubtfulFolders = wordset.Of(`external extern example examples testing doc docs`)
	// projectFiles stand at the top of a project, of its documentation or of a copy of someone else's.
	projectFiles = wordset.Of(`pyproject.toml setup.cfg MANIFEST.in package.xml Cargo.toml package.json go.mod pom.xml
		ubproject.toml index.rst index.md LICENSE LICENSE.txt LICENSE.md COPYING`)
)

// IsLandmark reports whether adding or removing a file can change which of the
// sources in and below its folder are the product's.
func IsLandmark(file string) bool {
	name := path.Base(file)
	return projectFiles.Has(name) || slices.ContainsFunc(known.All(), func(l *lang.Language) bool { return slices.Contains(l.PackageFiles, name) })
}

// IsDoubtful reports whether landmarks can have a say about a source.
func IsDoubtful(file string) bool {
	return hasScriptName(file) || slices.ContainsFunc(strings.Split(path.Dir(file), "/"), isDoubtfulFolder)
}

func isDoubtfulFolder(name string) bool { return doubtfulFolders.Has(strings.ToLower(name)) }

func hasScriptName(file string) bool {
	language := known.ByPath(file)
	return language != nil && matchesName(language.BuildScripts, file)
}

func matchesName(patterns []string, file string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		matched, _ := path.Match(pattern, path.Base(file))
		return matched
	})
}

// IsProduct reports whether a source file's path alone shows it to be no test,
// documentation, build script, vendored or generated file.
func IsProduct(file string) bool {
	return !lang.IsAside(path.Dir(file)) && !hasAuxiliaryName(file) && !hasScriptName(file)
}

func hasAuxiliaryName(file string) bool {
	language := known.ByPath(file)
	return language != nil && matchesName(language.Auxiliary, file)
}

// IsAuxiliary reports whether a source is a test, a build script or generated, whatever its folders are called.
func (p *Program) IsAuxiliary(file string) bool {
	if !hasScriptName(file) {
		return hasAuxiliaryName(file)
	}
	folder, language := path.Dir(file), known.ByPath(file)
	return hasAuxiliaryName(file) || p.isProjectTop(folder) || !p.isPackage(language, folder) && sourceDepth(language, folder) < 0
}

// IsProductBelow reports whether a source is no test, documentation, build script,
// vendored or generated file. Of its folders, only those in rest, the end of its path, count.
func (p *Program) IsProductBelow(file, rest string) bool {
	if p.IsAuxiliary(file) {
		return false
	}
	if !lang.IsAside(path.Dir(rest)) {
		return true
	}
	names, folder := strings.Split(path.Dir(rest), "/"), path.Dir(file)
	// No name is excused above the top of another project.
	for i := len(names) - 1; i >= 0 && !p.isProjectTop(folder); i, folder = i-1, path.Dir(folder) {
		if isDoubtfulFolder(names[i]) && p.isInPackage(known.ByPath(file), folder) {
			names[i] = "package"
		}
	}
	return !lang.IsAside(path.Join(names...))
}

func (p *Program) isInPackage(language *lang.Language, folder string) bool {
	parent := path.Dir(folder)
	if language == nil || parent == "." {
		return false
	}
	depth := sourceDepth(language, parent)
	// Examples, documentation and aids to tests often lie beside the packages.
	return p.isPackage(language, parent) || depth > 0 && !p.isProjectTop(parent) || depth == 0 && strings.HasPrefix(path.Base(folder), "extern")
}

func (p *Program) isPackage(language *lang.Language, folder string) bool {
	return slices.ContainsFunc(language.PackageFiles, func(name string) bool { return p.snapshot.Has(folder + "/" + name) })
}

type projectTopKey string

func (p *Program) isProjectTop(folder string) bool {
	return folder == "." || memo.Value(&p.lasting, projectTopKey(strings.Clone(folder)), func() bool {
		for name := range projectFiles.All() {
			if p.snapshot.Has(folder + "/" + name) {
				return true
			}
		}
		return false
	})
}

// sourceDepth says how far a folder is below the nearest source folder: 0 for that itself, and -1 outside any.
func sourceDepth(language *lang.Language, folder string) int {
	names := strings.Split(folder, "/")
	slices.Reverse(names)
	return slices.IndexFunc(names, func(name string) bool { return slices.Contains(language.SourceFolders, name) })
}
