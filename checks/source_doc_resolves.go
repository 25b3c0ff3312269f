package checks

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"needlint/catalog"
	"needlint/internal/judge/names"
	"needlint/need"
)

var _ = register(Rule{
	ID:       "source-doc-resolves",
	Severity: Error,
	Summary:  "a record cites a file that does not exist",
	Reason: `:source_doc: is a path, or several with commas, from the repository root or from a folder around
the record. A record whose file is gone describes nothing, so none of its other claims is checked until the path
is right. A module-level record may cite a folder. For :source_file:, :header_file: and their like it is a
warning, unless the settings name the option.`,
	Failing: strings.Replace(example("", "Has a ''put'' function.", "def put(): ...\n"), "-- store.py", "-- src/store.py", 1),
	Passing: example("", "Has a ''put'' function.", "def put(): ...\n"),
	citing: func(p *pass, n *need.Need) {
		g := p.grounding(n)
		for _, u := range g.unread {
			f := Finding{Location: u.Location, Need: n.ID, Source: u.name, Claim: u.name}
			if g.guessed {
				f.Severity = Warning
			}
			switch {
			case strings.Contains(u.name, "://"):
				f.Message, f.Help = fmt.Sprintf("%s cites `%s`, which is not in the repository", n.ID, u.written), "cite a path from the repository root"
				p.unverifiable(f)
			case !isMissing(u.err) && !p.Code.IsFolder(u.name):
				f.Message, f.Help = fmt.Sprintf("%s was not checked against its code: %v", n.ID, u.err), "make the file readable, or cite another"
				p.unverifiable(f)
			case !p.Code.IsFolder(u.name):
				reportMissingFile(p, g, u, f)
			case levelOf(p.Input, n) != catalog.ModuleLevel:
				f.Message, f.Help = fmt.Sprintf("%s cites `%s`, which is a folder", n.ID, u.written), "cite the file that the record is about"
				p.report(f)
			}
		}
		for _, option := range []string{sourceDoc, sourceSymbol} {
			if field := n.Field(option); field != nil && field.Dynamic {
				p.unverifiable(Finding{
					Message: fmt.Sprintf("%s was not checked against its code, since only a build knows its `%s`", n.ID, option),
					Help:    "write the value out", Location: recordValueAt(n, option), Need: n.ID, Claim: "dynamic citation",
				})
			}
		}
	},
})

func reportMissingFile(p *pass, g *grounding, u unreadFile, f Finding) {
	f.Message = fmt.Sprintf("%s cites `%s`, but there is no such file", g.need.ID, u.written)
	f.Help = "cite the file by its path from the repository root, or remove the record"
	if strings.HasPrefix(u.name, "../") {
		f.Message = fmt.Sprintf("%s cites `%s`, which is outside the repository", g.need.ID, u.written)
	}
	if moved := p.checker.movedFile(g.need, u.name); moved != "" {
		f.Help = fmt.Sprintf("did it move to `%s`? Cite that, or run `needlint fix`", moved)
		f.Related = []Related{{Location{Path: moved, Line: 1, Column: 1}, "it may be this file now"}}
	}
	p.report(f)
}

// movedFile guesses what a missing path has become: a file that has the record's
// symbol, or else one with a like name.
func (c *Checker) movedFile(n *need.Need, missing string) string {
	for _, base := range append([]string{"."}, c.in.Tracing.Citing.Bases(n, missing)...) {
		if c.in.Moves != nil && c.in.Moves()[path.Join(base, missing)] != "" {
			return c.in.Moves()[path.Join(base, missing)]
		}
	}
	// Of many files with one name, such as __main__.py, the likeliest shares the most folders' names.
	similar, folders := slices.Clone(c.in.Code.Similar(missing)), strings.Split(path.Dir(missing), "/")
	shared := func(file string) int {
		return len(slices.DeleteFunc(strings.Split(path.Dir(file), "/"), func(name string) bool { return !slices.Contains(folders, name) }))
	}
	slices.SortStableFunc(similar, func(a, b string) int { return shared(b) - shared(a) })
	for _, symbol := range citations(n, sourceSymbol) {
		for _, path := range similar[:min(len(similar), names.MostFilesSearched)] {
			if f, err := c.in.Code.File(path); err == nil && len(f.Match(symbol.name)) > 0 {
				return path
			}
		}
		if found := names.Definitions(c.in.Code, nil, symbol.name); len(found) == 1 {
			return found[0].File.Path
		}
	}
	if i := slices.IndexFunc(similar, func(file string) bool { return strings.HasSuffix(file, "/"+missing) }); i >= 0 {
		return similar[i]
	}
	if len(similar) > 0 {
		return similar[0]
	}
	return ""
}
