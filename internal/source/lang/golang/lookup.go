package golang

import (
	"go/token"
	"path"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/lang"
	"needlint/internal/support/parallel"
	"needlint/internal/support/wordset"
)

var predeclared = wordset.Of(`any bool byte comparable complex64 complex128 error float32 float64 int int8 int16 int32 int64
	rune string uint uint8 uint16 uint32 uint64 uintptr append cap clear close complex copy delete imag len make max min
	new panic print println real recover`)

func lookup(files lang.Files, file *code.File, _ *code.Symbol, name []string) lang.Target {
	if s := file.Symbol(name[0]); s != nil {
		return lang.Target{Symbol: s, Rest: name[1:]}
	}
	for _, imported := range file.Imports {
		if imported.Local == name[0] && len(name) > 1 {
			return inPackage(files, file, imported.Module, name[1:])
		}
	}
	if s := packageIn(files, path.Dir(file.Path), file.Package).symbols[name[0]]; s != nil {
		return lang.Target{Symbol: s, Rest: name[1:]}
	}
	if predeclared.Has(name[0]) {
		return lang.Target{Library: strings.Join(name, ".")}
	}
	var library lang.Target
	for _, imported := range file.Imports {
		if imported.Local == "*" && token.IsExported(name[0]) {
			if library = inPackage(files, file, imported.Module, name); library.Symbol != nil {
				break
			}
		}
		// A package of the project shows its name, which need not be its folder's.
		if imported.Local == assumedName(imported.Module) && len(name) > 1 {
			if folder, ok := folderOf(files, file, imported.Module); ok && packageName(files, folder) == name[0] {
				return inPackage(files, file, imported.Module, name[1:])
			}
		}
	}
	return library
}

// inPackage resolves a name in an imported package.
func inPackage(files lang.Files, from *code.File, importPath string, name []string) lang.Target {
	folder, ok := folderOf(files, from, importPath)
	if !ok {
		return lang.Target{Library: unversioned(importPath) + "." + strings.Join(name, ".")}
	}
	if s := packageIn(files, folder, packageName(files, folder)).symbols[name[0]]; s != nil {
		return lang.Target{Symbol: s, Rest: name[1:]}
	}
	return lang.Target{}
}

// members is the files of a package, tests left out, and what they declare.
type members struct {
	files   []*code.File
	paths   []string
	symbols map[string]*code.Symbol
}

type packageKey struct{ folder, name string }

func isTest(file string) bool { return strings.HasSuffix(file, "_test.go") }

func sourcesIn(files lang.Files, folder string) []string {
	return slices.DeleteFunc(slices.Clone(files.In(folder)), func(file string) bool { return path.Ext(file) != ".go" || isTest(file) })
}

func packageIn(files lang.Files, folder, name string) *members {
	return files.Memo(packageKey{folder, name}, func() any {
		m := &members{symbols: map[string]*code.Symbol{}}
		for _, file := range parallel.Map(sourcesIn(files, folder), files.File) {
			if file == nil || file.Package != name {
				continue
			}
			m.files, m.paths = append(m.files, file), append(m.paths, file.Path)
			for _, s := range file.Symbols {
				if m.symbols[s.Name] == nil {
					m.symbols[s.Name] = s
				}
			}
		}
		return m
	}).(*members)
}

type packageNameKey string

// packageName returns the name of the package that importing a folder gives. A
// generator beside it is in package main.
func packageName(files lang.Files, folder string) string {
	return files.Memo(packageNameKey(folder), func() any {
		for _, source := range sourcesIn(files, folder) {
			if file := files.File(source); file != nil && file.Package != "main" && file.Package != "" {
				return file.Package
			}
		}
		return "main"
	}).(string)
}

func companions(files lang.Files, file *code.File) []string {
	if isTest(file.Path) {
		return nil
	}
	return packageIn(files, path.Dir(file.Path), file.Package).paths
}

type exposedKey struct{ *members }

// hidden reports whether s belongs to an unexported type of which no other
// package can get a value.
func hidden(files lang.Files, s *code.Symbol) bool {
	owner := s.Owner()
	if owner == "" || token.IsExported(owner) {
		return false
	}
	m := packageIn(files, path.Dir(s.File.Path), s.File.Package)
	return !files.Memo(exposedKey{m}, func() any { return exposed(m) }).(map[string]bool)[owner]
}

// exposed returns the types that a package's exported names return, hold or embed.
func exposed(m *members) map[string]bool {
	byOwner := map[string][]*code.Symbol{}
	var queue []*code.Symbol
	for _, file := range m.files {
		for _, s := range file.Symbols {
			if owner := s.Owner(); !s.Private && (owner == "" || token.IsExported(owner)) {
				queue = append(queue, s)
			} else if !s.Private {
				byOwner[owner] = append(byOwner[owner], s)
			}
		}
	}
	found := map[string]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		s := queue[0]
		given := slices.Concat(s.Bases, s.Builds, []string{s.TypeName})
		for _, signature := range s.Signatures {
			given = append(given, signature.Result.TypeName())
		}
		for _, name := range given {
			// A private function or variable hands on what it gives.
			if next := m.symbols[name]; next != nil && next.Private && !found[name] {
				found[name] = true
				queue = append(append(queue, next), byOwner[name]...)
			}
		}
	}
	return found
}
