package rust

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/lang"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

var prelude = wordset.Of(`Box String Vec Option Result Some None Ok Err Default Clone Copy From Into TryFrom TryInto AsRef AsMut
	Iterator IntoIterator FromIterator Extend ToString ToOwned Drop Send Sync Sized Fn FnMut FnOnce PartialEq Eq PartialOrd Ord
	drop size_of bool char str f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize
	format format_args print println eprint eprintln dbg write writeln panic todo unimplemented unreachable matches
	cfg env option_env concat stringify include_str include_bytes line file`)

func lookup(files lang.Files, file *code.File, within *code.Symbol, name []string) lang.Target {
	in := module{file: file}
	if within != nil {
		in.namespace = within.Namespace
		if outer := file.Symbol(within.Owner()); outer != nil && outer.Kind != code.Type && slices.ContainsFunc(outer.Spans, func(span code.Span) bool { return span.Contains(within.NameSpan.Start) }) {
			// An inner function has no `self`, and sees the functions beside it.
			if beside := file.Symbol(within.Owner() + "." + name[0]); beside != nil && len(name) == 1 {
				return lang.Target{Symbol: beside}
			}
			return resolve(files, in, name)
		}
		// The type of `self` comes with its namespace.
		if rest, found := strings.CutPrefix(strings.Join(name, "."), within.Owner()); found && within.Owner() != "" && (rest == "" || rest[0] == '.') {
			members := strings.Split(rest, ".")[1:]
			name = append([]string{ident.Last(within.Owner())}, members...)
			if len(members) > 0 && file.Symbol(within.Owner()+"."+members[0]) != nil {
				return lang.Target{Symbol: file.Symbol(within.Owner() + "." + members[0]), Rest: members[1:]}
			}
		}
	}
	return resolve(files, in, name)
}

func resolve(files lang.Files, in module, name []string) lang.Target {
	r := resolver{files: files, level: deepestGlob}
	return r.path(in, name).Target
}

const (
	// deepestGlob bounds the glob imports whose own paths come from other globs.
	deepestGlob = 2
	// mostImportsFollowed bounds the work for one path.
	mostImportsFollowed = 100
)

// resolver follows one path through modules and imports.
type resolver struct {
	files lang.Files
	// level is how many glob imports may depend on each other; 0 follows none.
	level int
	// following holds the imports on the way here, since they may form a cycle.
	following []*code.Import
	followed  int
}

// meaning is a target, or else a module when the path ends at one.
type meaning struct {
	lang.Target
	module module
}

func (m meaning) isFound() bool { return m.Symbol != nil || m.Library != "" || m.module.file != nil }

func library(name []string) meaning {
	return meaning{Target: lang.Target{Library: strings.Join(name, ".")}}
}

// path resolves a path as it is written in a module.
func (r *resolver) path(in module, name []string) meaning {
	switch name[0] {
	case "crate":
		return r.member(in.root(r.files), name[1:])
	case "self", thisModule, "super":
		return r.member(in, name)
	case "std", "core", "alloc":
		if !r.binds(in, name[0]) {
			return library(name)
		}
	}
	if found, bound := r.globbed(in, name); found.isFound() || bound {
		return found
	}
	if prelude.Has(name[0]) {
		return library(name)
	}
	// A name alone is a crate's only in an import.
	if ident.Capitalised(name[0]) || len(name) == 1 && len(r.following) == 0 {
		return r.guess(in, name)
	}
	if root := crateNamed(r.files, in.file, name[0]); root != nil {
		return r.member(module{file: root}, name[1:])
	}
	// Before the 2018 edition, an import started at the crate's root.
	if root := in.root(r.files); root != in && slices.ContainsFunc(r.imports(root, name[0]), isModule) {
		return r.member(root, name)
	}
	return library(name)
}

type importsKey struct{ file *code.File }

// imports returns what a module binds to a name.
func (r *resolver) imports(in module, name string) []*code.Import {
	return r.files.Memo(importsKey{in.file}, func() any {
		byLocal := map[string][]*code.Import{}
		for i, imported := range in.file.Imports {
			byLocal[imported.Local] = append(byLocal[imported.Local], &in.file.Imports[i])
		}
		return byLocal
	}).(map[string][]*code.Import)[ident.Join(in.namespace, name)]
}

func isModule(imported *code.Import) bool {
	return imported.Module == inlineModule || declaresFile(*imported)
}

func (r *resolver) binds(in module, name string) bool { return len(r.imports(in, name)) > 0 }

// member resolves a path below a module.
func (r *resolver) member(in module, name []string) meaning {
	switch {
	case in.file == nil || len(name) == 0:
		return meaning{module: in}
	case name[0] == "self" || name[0] == thisModule:
		return r.member(in, name[1:])
	case name[0] == "super":
		return r.member(in.parent(r.files), name[1:])
	}
	if found, bound := r.globbed(in, name); found.isFound() || bound {
		return found
	}
	return r.guess(in, name)
}

// own resolves a path among the names that a module defines or imports one by
// one. It also reports whether the module has the name at all.
func (r *resolver) own(from glob, name []string) (found meaning, bound bool) {
	in := from.module
	defined := in.file.Symbol(ident.Join(in.namespace, name[0]))
	if defined != nil && defined.Namespace != in.namespace {
		defined = nil
	}
	symbol := meaning{Target: lang.Target{Symbol: defined, Rest: name[1:]}}
	// A function may share its name with a module, but a type cannot.
	if defined != nil && (len(name) == 1 && !r.wantsModule() || defined.Kind == code.Type) {
		return symbol, true
	}
	for _, imported := range r.imports(in, name[0]) {
		first, _, _ := strings.Cut(imported.Module, "::")
		// In `use log::log`, the macro does not hide the crate.
		hidesItself := first == name[0] && len(name) > 1 && !isModule(imported)
		if hidesItself || slices.Contains(r.following, imported) || !from.seesPrivate && !imported.Exported {
			continue
		}
		if found, bound = r.imported(in, imported, name[1:]), true; found.isFound() {
			return found, true
		}
	}
	return symbol, bound || defined != nil
}

// wantsModule reports whether the path being resolved is that of a glob import.
func (r *resolver) wantsModule() bool {
	return len(r.following) > 0 && ident.Last(r.following[0].Local) == "*"
}

// imported resolves what follows a name that an import or a `mod` binds.
func (r *resolver) imported(in module, imported *code.Import, rest []string) meaning {
	if r.followed++; r.followed > mostImportsFollowed {
		return meaning{}
	}
	if imported.Module == inlineModule {
		return r.member(module{in.file, imported.Local}, rest)
	}
	if declaresFile(*imported) {
		if found := moduleFile(r.files, in.file, *imported); found != "" {
			return r.member(module{file: r.files.File(found)}, rest)
		}
		return meaning{}
	}
	path := strings.Split(imported.Module, "::")
	if imported.Name != "" {
		path = append(path, imported.Name)
	}
	r.following = append(r.following, imported)
	found := r.path(in, append(path, rest...))
	r.following = r.following[:len(r.following)-1]
	return found
}

// glob is a module, an enum or a library's module all of whose names are in scope.
type glob struct {
	meaning
	// seesPrivate is set for the module itself and those above it.
	seesPrivate bool
}

type globsKey struct {
	module
	level int
}

// globs returns a module, and all that its `use path::*` bring in, directly or not.
// It returns nil for a module that has none of those.
func (r *resolver) globs(in module) []glob {
	if r.level == 0 || !r.binds(in, "*") {
		return nil
	}
	files, level := r.files, r.level
	return files.Memo(globsKey{in, level}, func() any {
		r, all := resolver{files: files, level: level}, []glob{{meaning{module: in}, true}}
		seen := map[module]bool{in: true}
		for i := 0; i < len(all); i++ {
			from := all[i]
			if from.module.file == nil {
				continue
			}
			for _, imported := range r.imports(from.module, "*") {
				if !from.seesPrivate && !imported.Exported {
					continue
				}
				simpler := resolver{files: r.files, level: r.level - 1}
				if found := simpler.imported(from.module, imported, nil); found.isFound() && !seen[found.module] {
					seen[found.module] = found.module.file != nil
					all = append(all, glob{found, from.seesPrivate && (imported.Module == "crate" || strings.HasSuffix(imported.Module, "super"))})
				}
			}
		}
		return all
	}).([]glob)
}

// globbed resolves a path among all the project's names that a module has in scope.
func (r *resolver) globbed(in module, name []string) (found meaning, bound bool) {
	globs := r.globs(in)
	if globs == nil {
		globs = []glob{{meaning{module: in}, true}}
	}
	for _, from := range globs {
		if from.module.file != nil {
			found, bound = r.own(from, name)
		} else if enum := from.Symbol; enum != nil {
			found.Symbol, found.Rest = enum.File.Symbol(enum.Qualified()+"."+name[0]), name[1:]
		}
		if found.isFound() || bound {
			return found, true
		}
	}
	return meaning{}, false
}

// guess credits a library's glob import with a name. What that holds is unknown,
// so this is the last resort.
func (r *resolver) guess(in module, name []string) meaning {
	for _, from := range r.globs(in) {
		if from.Library != "" && ident.Last(from.Library) != "prelude" {
			return library(append([]string{from.Library}, name...))
		}
	}
	return meaning{}
}

var commonPrefixes = wordset.Of("is as to into try from with get set poll read write push pop next last map and or for sort split starts ends")

// isDistinctive reports whether a method's name is unlikely to be a library's too:
// it has several words, and does not start as conventional names do.
func isDistinctive(method string) bool {
	first, _, several := strings.Cut(method, "_")
	return several && !commonPrefixes.Has(first) && !strings.HasSuffix(method, "_mut")
}
