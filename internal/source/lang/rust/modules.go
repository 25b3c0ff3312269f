package rust

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"needlint/code"
	"needlint/internal/source/lang"
	"needlint/internal/support/ident"
	"needlint/internal/support/memo"
)

// A module's declaration is a code.Import with one of these as its Module, and the
// file that a #[path] attribute gives as its Name.
const (
	inlineModule = "mod {}"
	fileModule   = "mod"
	testModule   = "#[cfg(test)] mod"
)

// thisModule stands for the `self` that starts a path, which is not the receiver.
const thisModule = "self::"

// deepestModule bounds the way up to a crate's root.
const deepestModule = 32

// module is a file, or an inline module in one.
type module struct {
	file      *code.File
	namespace string
}

func declaresFile(imported code.Import) bool {
	return imported.Module == fileModule || imported.Module == testModule
}

// moduleFile returns the path of the file that a `mod` item stands for, or "".
func moduleFile(files lang.Files, from *code.File, declared code.Import) string {
	folder, inline := path.Dir(from.Path), strings.ReplaceAll(ident.Outer(declared.Local), ".", "/")
	own := strings.TrimSuffix(from.Path, ".rs")
	// A root or a mod.rs has its modules beside it, and any other file in a folder of its name.
	folders := []string{own, folder}
	if base := path.Base(own); base == "mod" || base == "lib" || base == "main" || declared.Name != "" && inline == "" {
		folders = folders[1:]
	}
	endings := []string{ident.Last(declared.Local) + ".rs", ident.Last(declared.Local) + "/mod.rs"}
	if declared.Name != "" {
		endings = []string{declared.Name}
	}
	for _, folder := range folders {
		for _, ending := range endings {
			if candidate := path.Join(folder, inline, ending); files.Has(candidate) {
				return candidate
			}
		}
	}
	return ""
}

// place is where a file stands in its crate. A root has no parent.
type place struct {
	parent module
	test   bool
}

type placeKey struct{ file *code.File }

func placeOf(files lang.Files, file *code.File) place {
	return files.Memo(placeKey{file}, func() any { return findPlace(files, file) }).(place)
}

// findPlace looks for the module that declares a file. Failing that, as when a macro
// does, the file is taken to belong to the nearest module above it.
func findPlace(files lang.Files, file *code.File) (guess place) {
	folder, base := path.Dir(file.Path), path.Base(file.Path)
	owner := packageOf(files, file.Path)
	if base == "lib.rs" || base == "main.rs" || slices.Contains(owner.roots, file.Path) {
		return place{}
	}
	if base == "mod.rs" {
		folder = path.Dir(folder)
	}
	for ; ; folder = path.Dir(folder) {
		candidates := []string{folder + ".rs", path.Join(folder, "mod.rs"), path.Join(folder, "lib.rs"), path.Join(folder, "main.rs")}
		for _, root := range owner.roots {
			if path.Dir(root) == folder {
				candidates = append(candidates, root)
			}
		}
		for _, candidate := range candidates {
			if candidate == file.Path || !files.Has(candidate) || files.File(candidate) == nil {
				continue
			}
			parent := files.File(candidate)
			if declared, found := declarations(files, parent)[file.Path]; found {
				return place{module{parent, ident.Outer(declared.Local)}, declared.Module == testModule}
			}
			if guess.parent.file == nil {
				guess.parent.file = parent
			}
		}
		if folder == owner.folder || folder == "." || path.Base(folder) == "bin" {
			return guess
		}
	}
}

type declarationsKey struct{ file *code.File }

// declarations returns the `mod` items of a file by the paths that they stand for.
func declarations(files lang.Files, file *code.File) map[string]code.Import {
	return files.Memo(declarationsKey{file}, func() any {
		found := map[string]code.Import{}
		for _, imported := range file.Imports {
			if declaresFile(imported) {
				found[moduleFile(files, file, imported)] = imported
			}
		}
		return found
	}).(map[string]code.Import)
}

func (m module) parent(files lang.Files) module {
	if m.namespace != "" {
		return module{m.file, ident.Outer(m.namespace)}
	}
	return placeOf(files, m.file).parent
}

func (m module) root(files lang.Files) module {
	file := m.file
	for range deepestModule {
		parent := placeOf(files, file).parent.file
		if parent == nil {
			break
		}
		file = parent
	}
	return module{file: file}
}

// cargoPackage is what a Cargo.toml says. Its paths start at the repository's root.
type cargoPackage struct {
	folder, library string
	// name is the package's name and crate its library's, both with underscores.
	name, crate string
	// roots holds the files that the manifest names as crates.
	roots []string
	// renamed holds the package behind each dependency that goes by another name.
	renamed map[string]string
}

type (
	manifestKey string
	cratesKey   struct{}
)

func underscored(name string) string { return strings.ReplaceAll(name, "-", "_") }

// packageOf returns the package around a file. Without a manifest, that is the repository.
func packageOf(files lang.Files, file string) *cargoPackage {
	folder := path.Dir(file)
	for folder != "." && !files.Has(folder+"/Cargo.toml") {
		folder = path.Dir(folder)
	}
	return packageIn(files, folder)
}

// packages spares each side of a change, and each keystroke, the reading of the same manifest.
var packages memo.Recent[*cargoPackage]

func packageIn(files lang.Files, folder string) *cargoPackage {
	return files.Memo(manifestKey(folder), func() any {
		text, _ := files.Text(path.Join(folder, "Cargo.toml"))
		key := folder + "\x00" + text
		if known, found := packages.Get(key); found {
			return known
		}
		return packages.Put(key, readPackage(strings.Clone(folder), text))
	}).(*cargoPackage)
}

func readPackage(folder, text string) *cargoPackage {
	type target struct{ Name, Path string }
	var manifest struct {
		Package      struct{ Name string }
		Lib          target
		Bin          []target
		Dependencies map[string]any
		Workspace    struct{ Dependencies map[string]any }
	}
	// Cargo reports a broken manifest. Here its crate only has no name.
	_ = toml.Unmarshal([]byte(text), &manifest)
	p := &cargoPackage{
		folder: folder, name: underscored(manifest.Package.Name), crate: underscored(cmp.Or(manifest.Lib.Name, manifest.Package.Name)),
		library: path.Join(folder, cmp.Or(manifest.Lib.Path, "src/lib.rs")), renamed: map[string]string{},
	}
	p.roots = []string{p.library}
	for _, binary := range manifest.Bin {
		p.roots = append(p.roots, path.Join(folder, binary.Path))
	}
	for _, dependencies := range []map[string]any{manifest.Workspace.Dependencies, manifest.Dependencies} {
		for local, dependency := range dependencies {
			table, _ := dependency.(map[string]any)
			if actual, ok := table["package"].(string); ok {
				p.renamed[underscored(local)] = underscored(actual)
			}
		}
	}
	return p
}

// crateNamed returns the root of the project's library crate that a file knows by name, or nil.
func crateNamed(files lang.Files, from *code.File, name string) *code.File {
	crates := files.Memo(cratesKey{}, func() any {
		crates := map[string]string{}
		for _, manifest := range files.Named("Cargo.toml") {
			if folder := path.Dir(manifest); !lang.IsVendored(folder) {
				p := packageIn(files, folder)
				for _, name := range []string{p.crate, p.name} {
					if files.Has(p.library) && (crates[name] == "" || lang.IsAside(path.Dir(crates[name]))) {
						crates[name] = p.library
					}
				}
			}
		}
		return crates
	}).(map[string]string)
	own := packageOf(files, from.Path)
	library := crates[cmp.Or(own.renamed[name], packageIn(files, ".").renamed[name], name)]
	if own.crate == name && files.Has(own.library) {
		library = own.library
	}
	if library == "" {
		return nil
	}
	return files.File(library)
}
