package cpp

import (
	"path"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/lang"
	"needlint/internal/support/ident"
	"needlint/internal/support/parallel"
	"needlint/internal/support/wordset"
)

// mostSourcesSearched bounds the search for the definition of something that is
// not in a file named like its header.
const mostSourcesSearched = 3000

type (
	twinsKey struct{ path, qualified string }
	// definersKey is a folder.
	definersKey string
)

// twins implements lang.Language.Twins.
func twins(files lang.Files, s *code.Symbol) (found []*code.Symbol) {
	entries := twinEntries(files, s.File.Path, s.Qualified())
	if s.Kind == code.Type && s.Declared {
		entries = append(classEntries(files, s), entries...)
	}
	for _, e := range entries {
		if file := files.File(e.file.path); file != nil {
			if twin := file.Symbol(e.Qualified); twin != nil && twin.Kind == s.Kind && !slices.Contains(found, twin) {
				found = append(found, twin)
			}
		}
	}
	return found
}

// classEntries returns the definition of a class whose members a file defines.
func classEntries(files lang.Files, class *code.Symbol) (found []*entry) {
	v := visible(files, class.File.Path)
	for _, e := range v.named(class.Short()) {
		if e.Kind == code.Type && e.file.path != class.File.Path && v.means(class.Qualified()+".", e.Qualified+".") {
			found = append(found, e)
		}
	}
	return found
}

// companions implements lang.Language.Companions.
func companions(files lang.Files, file *code.File) (paths []string) {
	for _, s := range file.Symbols {
		for _, e := range twinEntries(files, file.Path, s.Qualified()) {
			if !slices.Contains(paths, e.file.path) {
				paths = append(paths, e.file.path)
			}
		}
	}
	slices.Sort(paths)
	return paths
}

// mayHave implements lang.Language.MayHave. A file that defines members has their class too.
func mayHave(files lang.Files, file, qualified string) bool {
	return slices.ContainsFunc(summarise(files, file).entries, func(e *entry) bool {
		return e.Qualified == qualified || ident.Outer(e.Qualified) == qualified
	})
}

// hidden finds what a header says about a definition: the access that its class
// gives it, or that a macro before it means `static`.
func hidden(files lang.Files, s *code.Symbol) bool {
	if s.Owner() == "" {
		return !isHeader(s.File.Path) && slices.ContainsFunc(s.Decorators, func(name string) bool {
			return slices.ContainsFunc(visible(files, s.File.Path).named(name), func(e *entry) bool { return e.Static })
		})
	}
	own := summarise(files, s.File.Path).named(s.Short())
	if !slices.ContainsFunc(own, func(e *entry) bool { return e.Qualified == s.Qualified() && e.Borrowed }) {
		return false
	}
	if slices.ContainsFunc(twins(files, s), func(twin *code.Symbol) bool { return twin.Private }) {
		return true
	}
	return hiddenOwner(files, s)
}

// hiddenOwner finds the private `class Impl;` that a source file defines.
func hiddenOwner(files lang.Files, s *code.Symbol) bool {
	owner := s.File.Symbol(s.Owner())
	return owner != nil && slices.ContainsFunc(twins(files, owner), func(twin *code.Symbol) bool { return twin.Private })
}

// twinEntries returns the declarations that a file's definition has in its
// headers, and the definitions that its declaration has elsewhere.
func twinEntries(files lang.Files, file, qualified string) []*entry {
	own := summarise(files, file).named(ident.Last(qualified))
	var declared, defined, borrowed bool
	for _, e := range own {
		if e.Qualified == qualified {
			declared, defined, borrowed = declared || e.Declared, defined || !e.Declared, borrowed || e.Borrowed
		}
	}
	if !borrowed && (!declared || !isHeader(file)) {
		return nil
	}
	return files.Memo(twinsKey{file, qualified}, func() any {
		var found []*entry
		if borrowed {
			v := visible(files, file)
			for _, e := range v.named(ident.Last(qualified)) {
				if e.file.path != file && e.Declared && isHeader(e.file.path) && v.means(qualified, e.Qualified) {
					found = append(found, e)
				}
			}
		}
		if declared && isHeader(file) {
			found = append(found, definitions(files, file, qualified, !defined)...)
		}
		return found
	}).([]*entry)
}

// means reports whether a definition's name is that of a declaration, as written
// or after `using namespace`.
func (v *view) means(defined, declared string) bool {
	if defined == declared {
		return true
	}
	namespace, found := strings.CutSuffix(declared, "."+defined)
	return found && strings.Contains(defined, ".") && slices.ContainsFunc(v.usings, func(u *using) bool {
		return u.Name == "" && strings.HasSuffix("."+namespace, "."+u.Target)
	})
}

// definitions finds where a header's declaration is defined: in what the header
// includes and the files named like it, or else, if wide, in ever larger folders around it.
func definitions(files lang.Files, header, qualified string, wide bool) (found []*entry) {
	short := ident.Last(qualified)
	inProduct := !lang.IsAside(path.Dir(header))
	consider := func(s *summary) {
		if s.path == header || inProduct && isTestDouble(s.path) {
			return
		}
		for _, e := range s.named(short) {
			if !e.Borrowed || !strings.HasSuffix(qualified, e.Qualified) {
				continue
			}
			if v := visible(files, s.path); v.has(summarise(files, header)) && v.means(e.Qualified, qualified) {
				found = append(found, e)
				return
			}
		}
	}
	for _, file := range nearby(files, header) {
		consider(summarise(files, file))
	}
	for folder := path.Dir(header); wide && found == nil; folder = path.Dir(folder) {
		for _, file := range definers(files, folder)[short] {
			consider(summarise(files, file))
		}
		wide = folder != "."
	}
	return found
}

// isTestDouble reports whether a file may define a product's function only to stand in for it.
func isTestDouble(file string) bool {
	return lang.IsAside(path.Dir(file)) || hasWord(stem(file), doubleWords)
}

var doubleWords = wordset.Of(`test tests unittest mock mocks fake`)

type nearbyKey string

func nearby(files lang.Files, header string) []string {
	return files.Memo(nearbyKey(header), func() any {
		found := namesakes(files, header, slices.Concat(sourceEndings, inlineEndings))
		for _, included := range summarise(files, header).includes {
			if strings.HasPrefix(stem(included), stem(header)) && !slices.Contains(found, included) {
				found = append(found, included)
			}
		}
		return found
	}).([]string)
}

// definers returns, per last part of a name, the files below a folder that define it.
func definers(files lang.Files, folder string) map[string][]string {
	return files.Keep(definersKey(folder), func() any {
		sources := slices.DeleteFunc(slices.Clone(files.Below(folder)), func(file string) bool {
			ending := path.Ext(file)
			return !slices.Contains(sourceEndings, ending) && !slices.Contains(inlineEndings, ending) || !lang.IsAside(folder) && isTestDouble(file)
		})
		index := map[string][]string{}
		if len(sources) > mostSourcesSearched {
			return index
		}
		for i, names := range parallel.Map(sources, func(file string) []string { return definedIn(files, file) }) {
			for _, short := range names {
				index[short] = append(index[short], sources[i])
			}
		}
		return index
	}).(map[string][]string)
}

type definedKey string

// definedIn returns the last parts of the names that a source may define for a header.
func definedIn(files lang.Files, file string) []string {
	return files.Keep(definedKey(file), func() any {
		var names []string
		for _, d := range digestOf(files, file).Declarations {
			if d.Borrowed {
				names = append(names, strings.Clone(ident.Last(d.Qualified)))
			}
		}
		slices.Sort(names)
		return slices.Compact(names)
	}).([]string)
}
