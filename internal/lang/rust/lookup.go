package rust

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/lang"
)

var prelude = lang.Words(`Box String Vec Option Result Some None Ok Err Default Clone Copy From Into TryFrom TryInto AsRef AsMut
	Iterator IntoIterator FromIterator Extend ToString ToOwned Drop Send Sync Sized Fn FnMut FnOnce PartialEq Eq PartialOrd Ord
	drop size_of bool char str f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize
	format format_args print println eprint eprintln dbg write writeln panic todo unimplemented unreachable matches
	cfg env option_env concat stringify include_str include_bytes line file`)

func lookup(files lang.Files, file *code.File, within *code.Symbol, name []string) lang.Target {
	in := module{file: file}
	if within != nil {
		in.namespace = within.Namespace
		// The type of `self` comes with its namespace.
		if rest, found := strings.CutPrefix(strings.Join(name, "."), within.Owner()); found && within.Owner() != "" && (rest == "" || rest[0] == '.') {
			members := strings.Split(rest, ".")[1:]
			name = append([]string{lastPart(within.Owner())}, members...)
			if len(members) > 0 && file.Symbol(within.Owner()+"."+members[0]) != nil {
				return lang.Target{Symbol: file.Symbol(within.Owner() + "." + members[0]), Rest: members[1:]}
			}
		}
	}
	r := resolver{files: files}
	return r.path(in, name)
}

// resolver follows one path through modules and imports.
type resolver struct {
	files lang.Files
	// visited holds the names already asked of a module, since imports may form a cycle.
	visited []question
	// guess is a library that a glob import may have brought the name from.
	guess string
	// spent counts the questions that were dropped from visited.
	spent int
}

type question struct {
	module
	name string
}

func isFound(t lang.Target) bool { return t.Symbol != nil || t.Library != "" }

// path resolves a path as it is written in a module.
func (r *resolver) path(in module, name []string) lang.Target {
	if name[0] == "crate" {
		return r.member(in.root(r.files), name[1:])
	}
	if name[0] == "self" || name[0] == thisModule || name[0] == "super" {
		return r.member(in, name)
	}
	// What globs offer for this path is no answer for the one that led here.
	earlier := r.guess
	r.guess = ""
	target := r.member(in, name)
	guess := r.guess
	if r.guess = earlier; isFound(target) {
		return target
	}
	if len(name) > 1 && !isCapitalised(name[0]) && !r.binds(in, name[0]) {
		if root := crateNamed(r.files, in.file, name[0]); root != nil {
			return r.member(module{file: root}, name[1:])
		}
		// Before the 2018 edition, an import started at the crate's root.
		if root := in.root(r.files); root != in && r.declares(root, name[0]) {
			return r.member(root, name)
		}
		return lang.Target{Library: strings.Join(name, ".")}
	}
	if prelude()[name[0]] && !r.binds(in, name[0]) {
		return lang.Target{Library: strings.Join(name, ".")}
	}
	return lang.Target{Library: guess}
}

type importsKey struct{ file *code.File }

// imports returns what a module binds to a name.
func (r *resolver) imports(in module, name string) []code.Import {
	return r.files.Memo(importsKey{in.file}, func() any {
		byLocal := map[string][]code.Import{}
		for _, imported := range in.file.Imports {
			byLocal[imported.Local] = append(byLocal[imported.Local], imported)
		}
		return byLocal
	}).(map[string][]code.Import)[join(in.namespace, name)]
}

func isModule(imported code.Import) bool {
	return imported.Module == inlineModule || declaresFile(imported)
}

func (r *resolver) declares(in module, name string) bool {
	return slices.ContainsFunc(r.imports(in, name), isModule)
}

// binds reports whether a module gives a name a meaning that hides a crate of that
// name. `use anyhow::anyhow` does not.
func (r *resolver) binds(in module, name string) bool {
	return slices.ContainsFunc(r.imports(in, name), func(imported code.Import) bool {
		first, _, _ := strings.Cut(imported.Module, "::")
		return first != name
	})
}

// member resolves a path among the names that a module defines or imports.
func (r *resolver) member(in module, name []string) lang.Target {
	const mostQuestions = 200
	if in.file == nil || len(name) == 0 {
		return lang.Target{}
	}
	switch name[0] {
	case "self", thisModule:
		return r.member(in, name[1:])
	case "super":
		return r.member(in.parent(r.files), name[1:])
	}
	asked := question{in, name[0]}
	if slices.Contains(r.visited, asked) || len(r.visited) > mostQuestions {
		return lang.Target{}
	}
	r.visited = append(r.visited, asked)

	// A function may share its name with a module, but a type cannot.
	defined := in.file.Symbol(join(in.namespace, name[0]))
	if defined != nil && defined.Namespace == in.namespace && (len(name) == 1 || defined.Kind == code.Type) {
		return lang.Target{Symbol: defined, Rest: name[1:]}
	}
	bound := r.imports(in, name[0])
	for _, imported := range bound {
		if target := r.imported(in, imported, name[1:]); isFound(target) {
			return target
		}
	}
	if defined != nil {
		return lang.Target{Symbol: defined, Rest: name[1:]}
	}
	if len(bound) > 0 {
		return lang.Target{}
	}
	return r.globbed(in, name)
}

// imported resolves what follows a name that an import or a `mod` binds.
func (r *resolver) imported(in module, imported code.Import, rest []string) lang.Target {
	if imported.Module == inlineModule {
		return r.member(module{in.file, imported.Local}, rest)
	}
	if declaresFile(imported) {
		if found := moduleFile(r.files, in.file, imported); found != "" && len(rest) > 0 {
			return r.member(module{file: r.files.File(found)}, rest)
		}
		return lang.Target{}
	}
	path := strings.Split(imported.Module, "::")
	if imported.Name != "" {
		path = append(path, imported.Name)
	}
	// The same module may be asked again for another of its members.
	mark := len(r.visited)
	target := r.path(in, append(path, rest...))
	if r.spent += len(r.visited) - mark; r.spent < mostSpent {
		r.visited = r.visited[:mark]
	}
	return target
}

// mostSpent bounds the questions that are asked again.
const mostSpent = 2000

// globbed resolves a name through `use module::*`. What a library's module holds
// is unknown, so it is credited with a name only as the last resort.
func (r *resolver) globbed(in module, name []string) lang.Target {
	for _, imported := range r.imports(in, "*") {
		target := r.imported(in, imported, name)
		first, _, _ := strings.Cut(imported.Module, "::")
		switch {
		case target.Symbol != nil && !r.isStuck(target, name):
			return target
		case target.Library != "" && (first == "self" || first == "super" || first == "crate"):
			return target
		case target.Library != "" && r.guess == "" && !strings.Contains(target.Library, ".prelude."):
			r.guess = target.Library
		}
	}
	return lang.Target{}
}

// isStuck reports whether a glob of an enum's variants has none of that name.
func (r *resolver) isStuck(target lang.Target, name []string) bool {
	return len(target.Rest) >= len(name) && target.Symbol.File.Symbol(target.Symbol.Qualified()+"."+name[0]) == nil
}

type implsKey string

// extended returns the members that impl blocks in other files and modules give a type.
func extended(files lang.Files, owner *code.Symbol) (members []*code.Symbol) {
	folder := packageOf(files, owner.File.Path).folder
	impls := files.Memo(implsKey(folder), func() any {
		impls := map[string][]string{}
		for _, source := range files.Below(folder) {
			if !strings.HasSuffix(source, ".rs") || packageOf(files, source).folder != folder {
				continue
			}
			text, _ := files.Text(source)
			for _, name := range implemented(text) {
				if known := impls[name]; len(known) == 0 || known[len(known)-1] != source {
					impls[name] = append(known, source)
				}
			}
		}
		return impls
	}).(map[string][]string)
	for _, source := range impls[owner.Name] {
		file := files.File(source)
		if file == nil {
			continue
		}
		same := map[string]bool{}
		for _, s := range file.Symbols {
			if outer(s.Name) != owner.Name || file == owner.File && s.Namespace == owner.Namespace {
				continue
			}
			if _, asked := same[s.Namespace]; !asked {
				r := resolver{files: files}
				same[s.Namespace] = r.path(module{file, s.Namespace}, []string{owner.Name}).Symbol == owner
			}
			if same[s.Namespace] {
				members = append(members, s)
			}
		}
	}
	return members
}

// implemented returns the words that may be the types of a file's impl blocks. It
// reads the text alone, so that few files need parsing.
func implemented(text string) (names []string) {
	const longestHeader = 400
	for at := range code.Tokens(text, "impl") {
		header, _, _ := strings.Cut(text[at:min(len(text), at+longestHeader)], "{")
		before := strings.TrimRight(text[:at], " \t")
		if before != "" && !hasEnding(before, "\n", "unsafe", "{", "}", "]", ";") {
			continue
		}
		for found := range code.Tokens(header, "for") {
			if !strings.HasPrefix(header[found:], "for<") {
				header = header[found:]
				break
			}
		}
		names = append(names, strings.FieldsFunc(header, func(r rune) bool { return strings.ContainsRune(" \t\n<>()[]&*,:+'", r) })...)
	}
	return names
}
