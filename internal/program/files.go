package program

import (
	"path"
	"slices"
	"sort"
	"strings"

	"needlint/code"
	"needlint/internal/lang"
	"needlint/internal/lang/known"
	"needlint/internal/suggest"
	"needlint/internal/text"
)

// below returns the files under a folder, at any depth.
func (p *Program) below(folder string) []string {
	paths := p.snapshot.Paths()
	if folder == "." {
		return paths
	}
	// '0' is the byte after '/'.
	return paths[sort.SearchStrings(paths, folder+"/"):sort.SearchStrings(paths, folder+"0")]
}

// IsFolder implements code.Program.
func (p *Program) IsFolder(folder string) bool { return len(p.below(folder)) > 0 }

// Sources returns the files at or under a path that are in a known language.
func (p *Program) Sources(under string) (sources []string) {
	candidates := p.below(under)
	if p.snapshot.Has(under) {
		candidates = []string{under}
	}
	for _, file := range candidates {
		if known.ByPath(file) != nil {
			sources = append(sources, file)
		}
	}
	return sources
}

// Included implements code.Program.
func (p *Program) Included(file string) bool {
	if known.ByPath(file) == nil {
		return false
	}
	if p.options.Included != nil {
		return p.options.Included(file)
	}
	return IsProduct(file)
}

// IsProduct reports whether a source file's path shows it to be the product's
// own code: no test, documentation, build script, vendored or generated file.
func IsProduct(file string) bool { return !lang.IsAside(path.Dir(file)) && !IsAuxiliary(file) }

// IsAuxiliary reports whether a source file's name alone shows it to be a test,
// a build script or generated.
func IsAuxiliary(file string) bool {
	language := known.ByPath(file)
	return language != nil && slices.ContainsFunc(language.Auxiliary, func(pattern string) bool {
		matched, _ := path.Match(pattern, path.Base(file))
		return matched
	})
}

// Similar implements code.Program.
func (p *Program) Similar(missing string) []string {
	files := view{p}
	similar := slices.DeleteFunc(slices.Clone(files.Named(path.Base(missing))), func(found string) bool { return !p.snapshot.Has(found) })
	if near := suggest.Nearest(path.Base(missing), bases(files.In(path.Dir(missing)))); near != "" {
		similar = append(similar, path.Join(path.Dir(missing), near))
	}
	return similar
}

func bases(paths []string) []string {
	names := make([]string, len(paths))
	for i, file := range paths {
		names[i] = path.Base(file)
	}
	return names
}

// view is a Program as the languages see it.
type view struct{ *Program }

func (v view) File(path string) *code.File {
	file, _ := v.Program.File(path)
	return file
}

func (v view) Text(path string) (string, bool) {
	content, err := text.Read(v.snapshot, path)
	return content, err == nil
}

func (v view) Has(path string) bool { return v.snapshot.Has(path) }

func (v view) Below(folder string) []string { return v.below(folder) }

type inKey string

func (v view) In(folder string) []string {
	return once(&v.memo, inKey(folder), func() (files []string) {
		prefix := len(folder) + 1
		if folder == "." {
			prefix = 0
		}
		for _, file := range v.below(folder) {
			if !strings.Contains(file[prefix:], "/") {
				files = append(files, file)
			}
		}
		return files
	})
}

type namedKey struct{}

func (v view) Named(name string) []string {
	return once(&v.memo, namedKey{}, func() map[string][]string {
		paths := v.snapshot.Paths()
		index := make(map[string][]string, len(paths))
		previous := ""
		for _, file := range paths {
			// Paths are sorted, so a folder is new unless the previous file is in it.
			for end := len(file); end > 0 && (end == len(file) || !strings.HasPrefix(previous, file[:end+1])); {
				start := strings.LastIndexByte(file[:end], '/') + 1
				index[file[start:end]] = append(index[file[start:end]], file[:end])
				end = start - 1
			}
			previous = file
		}
		for _, found := range index {
			slices.Sort(found)
		}
		return index
	})[name]
}

func (v view) Memo(key any, build func() any) any { return once(&v.memo, key, build) }
