package python

import (
	"path"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/lang"
)

func lookup(files lang.Files, file *code.File, within *code.Symbol, name []string) lang.Target {
	r := resolver{files: files}
	if within != nil && within.Owner() != "" {
		class := file.Symbol(within.Owner())
		if name[0] == "super" && class != nil && len(class.Bases) > 0 {
			return r.inFile(file, append(strings.Split(class.Bases[0], "."), name[1:]...))
		}
		// Only the statements of a class body see the names of that body.
		if member := file.Symbol(within.Owner() + "." + name[0]); member != nil && member != within && within.Kind != code.Function {
			return lang.Target{Symbol: member, Rest: name[1:]}
		}
	}
	target := r.inFile(file, name)
	if !isFound(target) && builtins.Has(name[0]) {
		target.Library = strings.Join(name, ".")
	}
	return target
}

func isFound(t lang.Target) bool { return t.Symbol != nil || t.Library != "" }

// resolver follows imports for one name.
type resolver struct {
	files lang.Files
	// visited holds the names already asked of a file, since imports may form a cycle.
	visited [][2]string
}

// inFile resolves a name among the globals of a module.
func (r *resolver) inFile(file *code.File, name []string) lang.Target {
	const mostImportsFollowed = 500
	step := [2]string{file.Path, name[0]}
	if slices.Contains(r.visited, step) || len(r.visited) > mostImportsFollowed {
		return lang.Target{}
	}
	r.visited = append(r.visited, step)

	// A variable beside an import of the same name is that import's fallback.
	defined := file.Symbol(name[0])
	if defined != nil && defined.Kind != code.Constant {
		return lang.Target{Symbol: defined, Rest: name[1:]}
	}
	var library lang.Target
	for _, imported := range file.Imports {
		if imported.Local != name[0] {
			continue
		}
		member := name[1:]
		if imported.Name != "" {
			member = append([]string{imported.Name}, member...)
		}
		if target := r.imported(file, imported.Module, member); target.Symbol != nil {
			return target
		} else if library.Library == "" {
			library = target
		}
	}
	if isFound(library) {
		return library
	}
	if defined != nil {
		return lang.Target{Symbol: defined, Rest: name[1:]}
	}
	return r.starred(file, name)
}

// starred resolves a name through `from module import *`. What a library module
// holds is unknown, so it is credited with a name only as the last resort.
func (r *resolver) starred(file *code.File, name []string) (library lang.Target) {
	for _, imported := range slices.Backward(file.Imports) {
		if imported.Local != "*" {
			continue
		}
		if target := r.imported(file, imported.Module, name); target.Symbol != nil {
			return target
		} else if library.Library == "" && !builtins.Has(name[0]) {
			library = target
		}
	}
	return library
}

// imported resolves member in a module that file imports.
func (r *resolver) imported(file *code.File, module string, member []string) lang.Target {
	dotted := strings.TrimLeft(module, ".")
	var name []string
	if dotted != "" {
		name = strings.Split(dotted, ".")
	}
	modules := len(name)
	name = append(name, member...)
	if level := len(module) - len(dotted); level > 0 {
		return r.descend(path.Join(path.Dir(file.Path), strings.Repeat("../", level-1)), name, modules)
	}
	if len(name) == 0 {
		return lang.Target{}
	}
	if root, ok := r.root(path.Dir(file.Path), name); ok {
		return r.descend(path.Join(root, name[0]), name[1:], modules-1)
	}
	return lang.Target{Library: strings.Join(name, ".")}
}

// descend resolves name below a module or package, given by its path without an
// ending. The first parts of name, as many as modules, are known to be modules.
func (r *resolver) descend(at string, name []string, modules int) lang.Target {
	if len(name) == 0 {
		return lang.Target{}
	}
	if file := r.moduleFile(at); modules <= 0 && file != nil {
		if target := r.inFile(file, name); target.Symbol != nil || isFound(target) && !r.isModule(path.Join(at, name[0])) {
			return target
		}
	}
	if below := path.Join(at, name[0]); r.isModule(below) {
		return r.descend(below, name[1:], modules-1)
	}
	return lang.Target{}
}

var moduleEndings = []string{"/__init__.py", ".py", "/__init__.pyi", ".pyi"}

func (r *resolver) modulePath(at string) string {
	for _, ending := range moduleEndings {
		if candidate := path.Clean(at + ending); r.files.Has(candidate) {
			return candidate
		}
	}
	return ""
}

func (r *resolver) moduleFile(at string) *code.File {
	if found := r.modulePath(at); found != "" {
		return r.files.File(found)
	}
	return nil
}

func (r *resolver) isModule(at string) bool { return r.modulePath(at) != "" || r.files.IsFolder(at) }

type rootKey struct{ from, top, next string }

// root finds the folder from which an absolute import starts: above the
// importing file if possible, else wherever a package of that name is.
func (r *resolver) root(from string, name []string) (string, bool) {
	if standardModules.Has(name[0]) {
		return "", false
	}
	key := rootKey{from: from, top: name[0]}
	if len(name) > 1 {
		key.next = name[1]
	}
	root := r.files.Memo(key, func() any {
		for folder := from; ; folder = path.Dir(folder) {
			if r.provides(folder, key) {
				return folder
			}
			if folder == "." {
				return r.distantRoot(key)
			}
		}
	}).(string)
	return root, root != ""
}

// provides reports whether folder, on the import path, would give the module.
func (r *resolver) provides(folder string, key rootKey) bool {
	top := path.Join(folder, key.top)
	found := r.modulePath(top) != "" || key.next != "" && r.modulePath(path.Join(top, key.next)) != "" ||
		key.next != "" && len(r.files.In(top)) == 0 && r.files.IsFolder(path.Join(top, key.next))
	return found && (folder == "." || !r.files.Has(folder+"/__init__.py") || path.Base(folder) == "src")
}

// distantRoot does not take a lone module outside a source folder for the
// import: that is more often a script or a test double with a library's name.
func (r *resolver) distantRoot(key rootKey) string {
	best := ""
	for _, found := range slices.Concat(r.files.Named(key.top), r.files.Named(key.top+".py")) {
		folder := path.Dir(found)
		plausible := !strings.HasSuffix(found, ".py") || slices.Contains([]string{"src", "lib", "python"}, path.Base(folder))
		if plausible && !lang.IsAside(folder) && r.provides(folder, key) && (best == "" || len(folder) < len(best)) {
			best = folder
		}
	}
	return best
}
