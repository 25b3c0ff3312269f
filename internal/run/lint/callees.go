package lint

import (
	"slices"

	"needlint/code"
	"needlint/internal/source/lang/known"
)

// followedByCallers returns the changed functions of a file that an outcome table follows
// a call into from another file: those that have errors, and macros. What a direct
// caller's record says may rest on their conditions, and on those of their helpers.
func (f *focus) followedByCallers(file string) (exports []export) {
	language := known.ByPath(file)
	for _, s := range f.file(file).Symbols {
		old := f.base.symbol(file, s.Qualified())
		if f.inside.isApart(s) || s.Kind != code.Function || old == nil || s.Private && old.Private || len(s.Raises)+len(old.Raises) == 0 && !isMacro(s) {
			continue
		}
		if !slices.EqualFunc(f.project.Code.Scope(s).Parts, f.base.project.Code.Scope(old).Parts, func(a, b code.Site) bool {
			return a.File.Text[a.Start:a.End] == b.File.Text[b.Start:b.End]
		}) {
			e := exportOf(s)
			e.language = language
			exports = append(exports, e)
		}
	}
	return exports
}

func isMacro(s *code.Symbol) bool {
	return (s.File.Language == "c" || s.File.Language == "cpp") && len(s.Spans) > 0 && s.File.Text[s.Spans[0].Start] == '#'
}

// addCallers adds the files that may call a function, where a record speaks for them.
func (f *focus) addCallers(e export) {
	files := slices.DeleteFunc(f.mayUse(e), func(file string) bool {
		return f.files[file] || len(f.checker.MayCite(file)) == 0 && !f.project.HasReferences(file)
	})
	f.addUsing(e, files, func(string) {})
}
