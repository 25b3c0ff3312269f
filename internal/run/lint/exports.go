package lint

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/lang"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/ident"
)

// export is a name whose meaning for other files has changed.
type export struct {
	name string
	// with is a word that an affected file must have too, unless it is below
	// folder: the type that has the member, or the module that has the import.
	with, folder string
	// member is set when with is a type. Code can reach a member without naming that,
	// through a subclass, an instance, an alias or an open enum. always is set for a
	// member that is followed there however common its name is.
	member, always bool
	// language is that of the file that has the name, or nil for a name from prose.
	language *lang.Language
	// unchanged is set when the name means the same, and only records have stopped naming it.
	unchanged bool
}

func exportOf(s *code.Symbol) export {
	return export{name: s.Short(), with: ident.Last(s.Owner()), member: s.Owner() != "", always: s.Kind == code.Constant || s.Kind == code.Type}
}

// isWholeModule reports whether files that use e need name only its module.
func (e export) isWholeModule() bool {
	return e.language != nil && e.name == e.language.WholeModule && e.with != ""
}

// changedExports returns what a changed file offers differently than before.
// The body of a function is no export: its callers have records of their own.
func (f *focus) changedExports(file string) (exports []export) {
	before, after := f.base.offers(file), f.offers(file)
	for _, sides := range [][2]map[export]string{{before, after}, {after, before}} {
		for e, meaning := range sides[0] {
			if other, ok := sides[1][e]; !ok || other != meaning {
				e.language = known.ByPath(file)
				exports = append(exports, e)
			}
		}
	}
	// Which names are followed before a limit is reached must not be left to chance.
	slices.SortFunc(exports, func(a, b export) int { return cmp.Or(cmp.Compare(a.name, b.name), cmp.Compare(a.with, b.with)) })
	return exports
}

// offers describes each name through which a file can affect the verdicts in another.
func (r *run) offers(path string) map[export]string {
	file := r.file(path)
	offers := map[export]string{}
	for _, s := range file.Symbols {
		e := exportOf(s)
		if s.Kind != code.Function {
			offers[e] += fmt.Sprint(s.Kind, s.Private, s.Bases, s.Decorators, s.TypeName, s.Value, s.Shape, isUnparsed(s))
			// An import may give the same words another meaning.
			for _, name := range slices.Concat(s.Bases, s.Decorators, []string{s.TypeName, s.Value.Text}) {
				offers[e] += " " + spellTarget(r.project.Code.Resolve(s, name))
			}
		} else if types := r.givesObject(s); types != "" {
			offers[e] += types
		}
	}
	module, folder := moduleName(path)
	for _, imported := range file.Imports {
		if imported.Exported && imported.Local == "*" {
			offers[export{name: module}] += imported.Module
		} else if imported.Exported && imported.Local != "" {
			offers[export{name: imported.Local, with: module, folder: folder}] += imported.Module + " " + imported.Name
		}
	}
	return offers
}

// isUnparsed reports whether a part of a symbol does not parse, which holds for each scope that has it too.
func isUnparsed(s *code.Symbol) bool {
	return slices.ContainsFunc(s.File.Unparsed, func(region code.Span) bool { return slices.ContainsFunc(s.Spans, region.Overlaps) })
}

func spellTarget(target *code.Symbol, library string) string {
	if target == nil {
		return library
	}
	return target.File.Path + " " + target.Qualified()
}

// givesObject names the types of a function's result that callers can raise or call methods on.
func (r *run) givesObject(function *code.Symbol) (types string) {
	names := slices.Clone(function.Builds)
	for _, signature := range function.Signatures {
		names = append(names, signature.Result.TypeName())
	}
	if len(function.Outcomes) == 1 && len(function.Raises) == 1 && function.Raises[0].Returned {
		names = append(names, function.Raises[0].Name)
	}
	for _, name := range names {
		if target, library := r.project.Code.Resolve(function, name); target != nil && target.Kind != code.Field {
			types += spellTarget(target, "") + " "
		} else if strings.Contains(library, ".") || library != strings.ToLower(library) || library == "open" {
			types += library + " "
		}
	}
	return types
}

// moduleName returns the word by which other files import a file and, for a file
// that stands for its folder, that folder.
func moduleName(file string) (name, folder string) {
	name, _, _ = strings.Cut(path.Base(file), ".")
	if slices.Contains([]string{"__init__", "index", "mod", "lib"}, name) {
		return path.Base(path.Dir(file)), path.Dir(file)
	}
	return name, ""
}

// followExports adds the files that have a changed name, and follows the names
// under which those pass it on.
func (f *focus) followExports(queue []export) {
	seen := map[export]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		e := queue[0]
		if seen[e] {
			continue
		}
		seen[e], f.exported[e.name] = true, true
		if e.with == "" && e.name != strings.ToLower(e.name) && !e.unchanged {
			f.words[e.name] = true
		}
		files := f.mayUse(e)
		if f.isTooWide(e.language, files) {
			continue
		}
		f.addUsing(e, files, func(file string) {
			for _, next := range f.passedOn(f.file(file), e) {
				next.language = known.ByPath(file)
				queue = append(queue, next)
			}
			if !e.unchanged && !f.isChanged(file) {
				f.addLostErrors(file)
			}
		})
	}
}

// mostFollowed is how many files of one language a change is followed into. A
// file costs several times as much here as it does to check.
var mostFollowed = 1000

// namesPerFile is how many names can be looked for in a file at the cost of following one into it.
const namesPerFile = 16

// followed is the files of one language that a change was followed into, and how often in all.
type followed struct {
	files  map[string]bool
	visits int
}

func (w *followed) isPastLimit() bool { return max(len(w.files), w.visits/namesPerFile) > mostFollowed }

// isTooWide is told that some files are to be followed. Past the limit, it
// adds all that can use a language's names instead, and reports that it has.
func (f *focus) isTooWide(language *lang.Language, files []string) bool {
	if f.followed[language] == nil {
		f.followed[language] = &followed{files: map[string]bool{}}
	}
	w := f.followed[language]
	wasPast := w.isPastLimit()
	for i := 0; i < len(files) && !w.isPastLimit(); i++ {
		w.files[files[i]], w.visits = true, w.visits+1
	}
	if language == nil || !w.isPastLimit() {
		return false
	}
	if !wasPast {
		for _, source := range f.project.Code.Sources(".") {
			if language.Shares(known.ByPath(source)) {
				f.files[source] = true
			}
		}
	}
	return true
}

// fewMentions is how many files may be parsed to see whether they use a field or a
// method whose type they do not name.
const fewMentions = 24

// mayUse returns the files that may have an export's name, and can reach it.
func (f *focus) mayUse(e export) []string {
	var files []string
	if !e.isWholeModule() {
		files = f.project.Code.MayMention(e.name)
	} else if files = f.project.Code.MayMention(e.with); e.folder != "" {
		files = slices.Compact(slices.Sorted(slices.Values(slices.Concat(files, f.project.Code.Sources(e.folder)))))
	}
	files = slices.DeleteFunc(files, func(file string) bool {
		return e.language != nil && !e.language.Shares(known.ByPath(file))
	})
	if e.with == "" || e.member && (e.always || len(files) <= fewMentions) {
		return files
	}
	likely := f.project.Code.MayMention(e.with)
	return slices.DeleteFunc(files, func(file string) bool {
		_, found := slices.BinarySearch(likely, file)
		return (e.folder == "" || !(Paths{e.folder}).Contain(file)) && (!found || !f.project.Code.Mentions(file, e.with))
	})
}

// uses reports whether one of the files that mayUse gave has the export's name. It
// must name a member's type too, or else be seen to reach that member.
func (f *focus) uses(file string, e export) bool {
	if !e.isWholeModule() && !f.project.Code.Mentions(file, e.name) {
		return false
	}
	return !e.member || f.project.Code.Mentions(file, e.with) || slices.ContainsFunc(f.file(file).Symbols, func(s *code.Symbol) bool {
		return slices.ContainsFunc(slices.Concat(s.Uses, s.Bases), func(name string) bool { return f.leadsTo(s, name, e) })
	})
}

// passedOn returns the names that file defines in terms of e.
func (f *focus) passedOn(file *code.File, e export) (exports []export) {
	for _, imported := range file.Imports {
		if e.isImportedBy(imported) {
			module, folder := moduleName(file.Path)
			exports = append(exports, export{name: imported.Local, with: module, folder: folder, unchanged: e.unchanged})
			if imported.Local != e.name {
				// The alias means the same within its own file.
				exports = append(exports, f.definedBy(file, export{name: imported.Local, unchanged: e.unchanged})...)
			}
		}
	}
	return append(exports, f.definedBy(file, e)...)
}

func (e export) isImportedBy(imported code.Import) bool {
	named := imported.Name == e.name || imported.Name == "" && ident.Last(imported.Module) == e.name
	return named && imported.Local != "" && imported.Local != "*" && (!e.member || strings.Contains(imported.Module, e.with))
}

// definedBy returns the types, constants and factories of a file that rest on e.
func (f *focus) definedBy(file *code.File, e export) (exports []export) {
	for _, s := range file.Symbols {
		var names []string
		switch {
		case s.Kind == code.Type && hasMembers(s):
			// Its members pass on what they use themselves.
			names = slices.Concat(s.Bases, s.Decorators, []string{s.TypeName})
		case s.Kind != code.Function:
			names = slices.Concat(s.Bases, s.Uses, []string{s.TypeName})
		case len(s.Outcomes) == 1:
			names = s.Builds
		}
		if slices.ContainsFunc(names, func(name string) bool { return f.leadsTo(s, name, e) }) {
			next := exportOf(s)
			next.unchanged = e.unchanged
			exports = append(exports, next)
		}
	}
	return exports
}

func hasMembers(s *code.Symbol) bool {
	return slices.ContainsFunc(s.File.Symbols, func(member *code.Symbol) bool { return member.Owner() == s.Qualified() })
}

// leadsTo reports whether a name in the code of s passes through e, and not merely
// through a namesake. Words such as `new` and `fmt` would lead to every file.
func (f *focus) leadsTo(s *code.Symbol, name string, e export) bool {
	if !strings.Contains(name, e.name) {
		return false
	}
	parts := strings.Split(name, ".")
	for i, part := range parts {
		if part != e.name {
			continue
		}
		// A module resolves to nothing by itself.
		for _, start := range []string{strings.Join(parts[:i+1], "."), name} {
			var libraries []string
			for _, side := range []*run{f.run, f.base} {
				target, library := side.resolve(s, start)
				if target != nil && (!e.member || exportOf(target).with == e.with && target.Short() == e.name) {
					return true
				}
				libraries = append(libraries, library)
			}
			if libraries[0] != libraries[1] {
				return true
			}
		}
	}
	return false
}

// resolve says what a name means on this side, in a symbol of either side.
func (r *run) resolve(s *code.Symbol, name string) (target *code.Symbol, library string) {
	if own := r.symbol(s.File.Path, s.Qualified()); own != nil {
		return r.project.Code.Resolve(own, name)
	}
	return nil, ""
}
