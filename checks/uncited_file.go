package checks

import (
	"fmt"
	"path"
	"slices"

	"needlint/code"
)

var _ = register(Rule{
	ID:       "uncited-file",
	Severity: Warning,
	Summary:  "no record cites a file with real behaviour",
	Reason: `Under a two-level catalog, each file with a function that branches, raises or deserves a record
needs a module-level record at least. Constants, re-exports and plain accessors need none. A file counts
as cited when its header is, or its folder.`,
	Failing: twoLevelExample(putRecord, putSource) + "-- queue.py --\ndef _top(bucket):\n    return bucket[-1] if bucket else None\n",
	Passing: twoLevelExample(putRecord, putSource) + "-- limits.py --\nMOST_ITEMS = 100\n",
	file: func(p *pass, f *code.File) {
		if !p.checker.twoLevel || !p.Code.Included(f.Path) {
			return
		}
		s := behavingSymbol(p, f)
		if s == nil || p.checker.isCited(f) || p.checker.fileRecords(f).strayFile {
			return
		}
		p.report(Finding{
			Message:  fmt.Sprintf("no record cites %s", f.Path),
			Help:     fmt.Sprintf("write a record of type `%s` with `:source_doc: %s`, or list the file under `code.exclude`", p.Catalog.ModuleType(), f.Path),
			Location: Location{Path: f.Path, Line: 1, Column: 1},
			Related:  []Related{evidence(s.Site(), "`"+s.Label()+"` has behaviour of its own")},
			Source:   f.Path,
		})
	},
})

// isCited reports whether a record cites f, its folder or the declarations of its functions.
func (c *Checker) isCited(f *code.File) bool {
	if len(c.MayCite(f.Path))+len(c.MayCite(path.Dir(f.Path))) > 0 || slices.ContainsFunc(f.Markers, func(m code.Marker) bool { return m.Defines }) {
		return true
	}
	return slices.ContainsFunc(f.Symbols, func(s *code.Symbol) bool {
		return s.Kind == code.Function && slices.ContainsFunc(c.in.Code.Twins(s), func(twin *code.Symbol) bool { return len(c.Citing(twin.File.Path)) > 0 })
	})
}

func behavingSymbol(p *pass, f *code.File) *code.Symbol {
	for _, d := range p.decisions(f) {
		if len(d.axes) > 0 {
			return d.symbol
		}
	}
	for _, s := range f.Symbols {
		if s.Kind == code.Function && (len(s.Branches) > 0 || len(s.Raises) > 0 && len(s.Outcomes) > 1) {
			return s
		}
	}
	return nil
}
