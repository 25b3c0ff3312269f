package ecmascript

import (
	"path"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/lang"
	"needlint/internal/support/ident"
)

func lookup(files lang.Files, file *code.File, within *code.Symbol, name []string) lang.Target {
	r := resolver{files: files}
	if within != nil {
		if name[0] == "super" {
			if class := file.Symbol(within.Owner()); class != nil && len(class.Bases) > 0 {
				return lookup(files, file, class, append(strings.Split(class.Bases[0], "."), name[1:]...))
			}
			return lang.Target{}
		}
		for namespace := within.Namespace; namespace != ""; namespace = ident.Outer(namespace) {
			if s := file.Symbol(namespace + "." + name[0]); s != nil {
				return lang.Target{Symbol: s, Rest: name[1:]}
			}
		}
	}
	if target := r.inFile(file, name); isFound(target) {
		return target
	}
	if exported, ok := exportName(strings.Join(name, ".")); ok && exported != "" {
		return r.exported(file, strings.Split(exported, "."))
	}
	if len(name) > 1 && slices.Contains(globalObjects, name[0]) {
		name = name[1:]
	}
	if globals.Has(name[0]) {
		return lang.Target{Library: strings.Join(name, ".")}
	}
	return r.inOtherScript(file, name)
}

func isFound(t lang.Target) bool { return t.Symbol != nil || t.Library != "" }

// resolver follows imports for one name.
type resolver struct {
	files lang.Files
	// visited holds the exports already asked of a file, since imports may form a cycle.
	visited map[[2]string]bool
}

// defined returns the symbol that the longest start of name spells. Namespaces
// and inner objects need not be symbols themselves.
func defined(file *code.File, name []string) (target lang.Target) {
	const deepestName = 5
	qualified := ""
	for i, part := range name[:min(len(name), deepestName)] {
		qualified = ident.Join(qualified, part)
		if s := file.Symbol(qualified); s != nil {
			target = lang.Target{Symbol: s, Rest: name[i+1:]}
		}
	}
	return target
}

// inFile resolves a name at the top level of a module. An import comes first: a
// symbol of the same name is the variable that receives it, or is only an export.
func (r *resolver) inFile(file *code.File, name []string) lang.Target {
	for _, imported := range file.Imports {
		if imported.Exported {
			break
		}
		if imported.Local == name[0] {
			return r.imported(file, imported, name[1:])
		}
	}
	return defined(file, name)
}

// imported resolves the members rest of what an import or export refers to.
func (r *resolver) imported(file *code.File, entry code.Import, rest []string) lang.Target {
	if entry.Name != "" {
		rest = append(strings.Split(entry.Name, "."), rest...)
	}
	if entry.Module == "" {
		if len(rest) == 0 {
			return lang.Target{}
		}
		if s := file.Symbol(rest[0]); s != nil && s.Kind == code.Function {
			return defined(file, rest)
		}
		return r.inFile(file, rest)
	}
	found, isLibrary := locate(r.files, path.Dir(file.Path), entry.Module)
	if isLibrary {
		if len(rest) > 0 && rest[0] == defaultExport {
			rest = rest[1:]
		}
		library := strings.ReplaceAll(strings.TrimPrefix(entry.Module, "node:"), "/", ".")
		return lang.Target{Library: ident.Join(library, strings.Join(rest, "."))}
	}
	if found != "" {
		if other := r.files.File(found); other != nil {
			return r.exported(other, rest)
		}
	}
	return lang.Target{}
}

// exported resolves a name among a module's exports. The empty name is the module itself.
func (r *resolver) exported(file *code.File, name []string) lang.Target {
	const mostExportsFollowed = 2000
	if len(name) == 0 {
		name = []string{defaultExport}
	}
	step := [2]string{file.Path, name[0]}
	if r.visited[step] || len(r.visited) > mostExportsFollowed {
		return lang.Target{}
	}
	if r.visited == nil {
		r.visited = map[[2]string]bool{}
	}
	r.visited[step] = true

	var whole *code.Import
	for i, entry := range file.Imports {
		if entry.Exported && entry.Local == name[0] {
			return r.imported(file, entry, name[1:])
		} else if entry.Exported && entry.Local == defaultExport {
			whole = &file.Imports[i]
		}
	}
	if s := file.Symbol(name[0]); s != nil && !s.Private {
		return defined(file, name)
	}
	if name[0] == defaultExport {
		// The default import of a CommonJS module is the module.
		if len(name) == 1 {
			return lang.Target{}
		}
		return r.exported(file, name[1:])
	}
	if target := r.starred(file, name); isFound(target) || whole == nil {
		return target
	}
	return r.imported(file, *whole, name)
}

// starred resolves a name through `export * from`. What a library holds is
// unknown, so it is credited with a name only as the last resort.
func (r *resolver) starred(file *code.File, name []string) (library lang.Target) {
	for _, entry := range file.Imports {
		if entry.Local != "*" {
			continue
		}
		// Reading a file is much cheaper than parsing it, and an index may list hundreds.
		if found, _ := locate(r.files, path.Dir(file.Path), entry.Module); found != "" && !mayExport(r.files, found, name[0]) {
			continue
		}
		if target := r.imported(file, entry, name); target.Symbol != nil {
			return target
		} else if library.Library == "" {
			library = target
		}
	}
	return library
}

type (
	textKey    string
	scriptsKey string
)

func mayExport(files lang.Files, file, name string) bool {
	text := files.Memo(textKey(file), func() any {
		text, _ := files.Text(file)
		return text
	}).(string)
	return strings.Contains(text, name) || strings.Contains(text, "* from") || strings.Contains(text, "*from") || strings.Contains(text, "require(")
}

// unindented returns the classes and functions whose definitions start a line.
func unindented(text string) (names []string) {
	for line := range strings.Lines(text) {
		if keyword, rest, _ := strings.Cut(line, " "); keyword == "class" || keyword == "function" {
			names = append(names, rest[:max(0, strings.IndexAny(rest, " ({<"))])
		}
	}
	return names
}

// inOtherScript finds a class that a plain script takes from another in its folder.
func (r *resolver) inOtherScript(file *code.File, name []string) lang.Target {
	if len(file.Imports) > 0 || !ident.Capitalised(name[0]) {
		return lang.Target{}
	}
	folder := path.Dir(file.Path)
	classes := r.files.Memo(scriptsKey(folder), func() any {
		classes := map[string]string{}
		for _, other := range r.files.In(folder) {
			if !slices.Contains(sourceEndings, path.Ext(other)) {
				continue
			}
			text, _ := r.files.Text(other)
			for _, name := range unindented(text) {
				classes[name] = other
			}
		}
		return classes
	}).(map[string]string)
	if other := classes[name[0]]; other != "" {
		if script := r.files.File(other); script != nil && len(script.Imports) == 0 {
			return defined(script, name)
		}
	}
	return lang.Target{}
}
