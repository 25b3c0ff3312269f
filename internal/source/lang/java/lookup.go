package java

import (
	"path"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/lang"
	"needlint/internal/support/ident"
)

func lookup(files lang.Files, file *code.File, within *code.Symbol, name []string) lang.Target {
	r := resolver{files}
	class := within
	if within != nil && within.Kind != code.Type {
		class = file.Symbol(within.Owner())
	}
	if name[0] == "super" {
		if class == nil || len(class.Bases) == 0 {
			return lang.Target{}
		}
		return r.base(class, append(strings.Split(class.Bases[0], "."), name[1:]...))
	}
	for outer := class; outer != nil; outer = file.Symbol(outer.Owner()) {
		if member := r.member(outer, name[0]); member != nil {
			return lang.Target{Symbol: member, Rest: name[1:]}
		}
	}
	if target := r.inFile(file, name); isFound(target) || ident.Capitalised(name[0]) {
		return target
	}
	// What is left is inherited from a library.
	for outer := class; outer != nil; outer = file.Symbol(outer.Owner()) {
		if library := r.lineage(outer).library; library != "" {
			return lang.Target{Library: library + "." + strings.Join(name, ".")}
		}
	}
	return lang.Target{}
}

func isFound(t lang.Target) bool { return t.Symbol != nil || t.Library != "" }

type resolver struct{ files lang.Files }

// member finds what a type declares or inherits. A constructor is no member: its
// name means the type.
func (r resolver) member(class *code.Symbol, name string) *code.Symbol {
	own := func(t *code.Symbol) *code.Symbol {
		if name == t.Short() {
			return nil
		}
		return t.File.Symbol(t.Qualified() + "." + name)
	}
	if s := own(class); s != nil {
		return s
	}
	for _, ancestor := range r.lineage(class).ancestors {
		if s := own(ancestor); s != nil {
			return s
		}
	}
	return nil
}

// lineage is all that a type inherits from.
type lineage struct {
	ancestors []*code.Symbol
	// library is the nearest ancestor outside the project.
	library string
}

type lineageKey struct{ class *code.Symbol }

func (r resolver) lineage(class *code.Symbol) lineage {
	const mostAncestors = 64
	if len(class.Bases) == 0 {
		return lineage{}
	}
	return r.files.Memo(lineageKey{class}, func() any {
		types, library := []*code.Symbol{class}, ""
		for i := 0; i < len(types) && i < mostAncestors; i++ {
			for _, base := range types[i].Bases {
				target := r.base(types[i], strings.Split(base, "."))
				if s := nested(target); s != nil && !slices.Contains(types, s) {
					types = append(types, s)
				} else if library == "" {
					library = target.Library
				}
			}
		}
		return lineage{types[1:], library}
	}).(lineage)
}

// nested follows a target into nested types.
func nested(target lang.Target) *code.Symbol {
	if target.Symbol == nil || len(target.Rest) == 0 {
		return target.Symbol
	}
	return target.Symbol.File.Symbol(target.Symbol.Qualified() + "." + strings.Join(target.Rest, "."))
}

// base resolves a name in the header of class. It looks at no inherited member,
// so that a lineage never depends on itself.
func (r resolver) base(class *code.Symbol, name []string) lang.Target {
	for outer := class.File.Symbol(class.Owner()); outer != nil; outer = class.File.Symbol(outer.Owner()) {
		if s := class.File.Symbol(outer.Qualified() + "." + name[0]); s != nil && s.Kind == code.Type {
			return lang.Target{Symbol: s, Rest: name[1:]}
		}
	}
	return r.inFile(class.File, name)
}

// inFile resolves a name that no enclosing type has, in the compiler's order.
func (r resolver) inFile(file *code.File, name []string) lang.Target {
	if s := file.Symbol(ident.Join(file.Package, name[0])); s != nil {
		return lang.Target{Symbol: s, Rest: name[1:]}
	}
	for _, imported := range file.Imports {
		if imported.Local == name[0] {
			return r.qualified(file, append(strings.Split(imported.Module, "."), name...))
		}
	}
	if ident.Capitalised(name[0]) {
		if s := r.inPackage(file, file.Package, name[0]); s != nil {
			return lang.Target{Symbol: s, Rest: name[1:]}
		}
	} else if len(name) > 1 && (packageRoots.Has(name[0]) || strings.HasPrefix(file.Package+".", name[0]+".")) && slices.ContainsFunc(name, ident.Capitalised) {
		return r.qualified(file, name)
	}
	return r.onDemand(file, name)
}

// onDemand resolves a name through java.lang and the wildcard imports.
func (r resolver) onDemand(file *code.File, name []string) lang.Target {
	var libraries []string
	for _, imported := range file.Imports {
		if imported.Local != "*" || !ident.Capitalised(ident.Last(imported.Module)) && !ident.Capitalised(name[0]) {
			continue
		}
		target := r.qualified(file, append(strings.Split(imported.Module, "."), name[0]))
		if s := nested(target); s != nil {
			return lang.Target{Symbol: s, Rest: name[1:]}
		} else if target.Library != "" {
			libraries = append(libraries, imported.Module)
		}
	}
	written := strings.Join(name, ".")
	if javaLang.Has(name[0]) {
		return lang.Target{Library: "java.lang." + written}
	}
	for _, library := range libraries {
		if isBoundaryName(library, name[0]) {
			return lang.Target{Library: library + "." + written}
		}
	}
	if !ident.Capitalised(name[0]) {
		return lang.Target{}
	}
	if s := r.secondary(file, name[0]); s != nil {
		return lang.Target{Symbol: s, Rest: name[1:]}
	}
	if len(libraries) > 0 {
		return lang.Target{Library: written}
	}
	return lang.Target{}
}

// qualified resolves a name that starts with its package.
func (r resolver) qualified(from *code.File, name []string) lang.Target {
	for i := 1; i < len(name); i++ {
		if !ident.Capitalised(name[i]) {
			continue
		}
		if s := r.inPackage(from, strings.Join(name[:i], "."), name[i]); s != nil {
			return lang.Target{Symbol: s, Rest: name[i+1:]}
		}
		break
	}
	return lang.Target{Library: strings.Join(name, ".")}
}

// inPackage finds a top-level type. Its file has its name, but the folders need
// not spell its package. Of several, one in folders that do spell it wins, and
// then the one nearest to from.
func (r resolver) inPackage(from *code.File, pkg, class string) *code.Symbol {
	qualified := ident.Join(pkg, class)
	if s := from.Symbol(qualified); s != nil {
		return s
	}
	best := r.files.Memo(typeKey{path.Dir(from.Path), pkg, class}, func() any {
		// Telling a file's package means reading it, so the nearest are tried first.
		candidates, folder := slices.Clone(r.files.Named(class+".java")), path.Dir(from.Path)+"/"
		slices.SortStableFunc(candidates, func(a, b string) int { return sharedPrefix(b, folder) - sharedPrefix(a, folder) })
		folders := "/" + strings.ReplaceAll(pkg, ".", "/") + "/" + class + ".java"
		for _, spelled := range []bool{true, false} {
			for _, candidate := range candidates {
				if strings.HasSuffix("/"+candidate, folders) == spelled && r.mayHold(candidate, pkg) {
					return candidate
				}
			}
		}
		return ""
	}).(string)
	if best != "" {
		if file := r.files.File(best); file != nil {
			return file.Symbol(qualified)
		}
	}
	return nil
}

func sharedPrefix(a, b string) (length int) {
	for length < min(len(a), len(b)) && a[length] == b[length] {
		length++
	}
	return length
}

type (
	typeKey      struct{ from, pkg, class string }
	packageKey   string
	secondaryKey string
)

// mayHold reports whether a file is in a package, without parsing it.
func (r resolver) mayHold(file, pkg string) bool {
	return pkg == r.files.Memo(packageKey(file), func() any {
		text, _ := r.files.Text(file)
		for line := range strings.Lines(text) {
			if rest, ok := strings.CutPrefix(strings.TrimSpace(line), "package "); ok && strings.Contains(rest, ";") {
				if declared := strings.TrimSpace(rest[:strings.IndexByte(rest, ';')]); !strings.Contains(declared, " ") {
					return declared
				}
			}
		}
		return ""
	}).(string)
}

// secondary finds a top-level type in a neighbouring file of another name.
func (r resolver) secondary(from *code.File, class string) *code.Symbol {
	// Type parameters come here too, and are no reason to read a folder.
	if class == strings.ToUpper(class) {
		return nil
	}
	folder := path.Dir(from.Path)
	declaring := r.files.Memo(secondaryKey(folder), func() any {
		declaring := map[string]string{}
		for _, file := range r.files.In(folder) {
			if path.Ext(file) == ".java" {
				text, _ := r.files.Text(file)
				for _, name := range unindentedTypes(text) {
					declaring[name] = file
				}
			}
		}
		return declaring
	}).(map[string]string)
	if declaring[class] != "" {
		if file := r.files.File(declaring[class]); file != nil {
			return file.Symbol(ident.Join(from.Package, class))
		}
	}
	return nil
}

func unindentedTypes(text string) (names []string) {
	for line := range strings.Lines(text) {
		if line[0] < 'a' {
			continue
		}
		words := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t\n<({", r) })
		for i := 1; i < len(words); i++ {
			if slices.Contains([]string{"class", "interface", "enum", "record"}, words[i-1]) {
				names = append(names, words[i])
			}
		}
	}
	return names
}
