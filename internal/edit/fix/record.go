package fix

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"needlint/checks"
	"needlint/code"
	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/internal/support/ident"
	"needlint/internal/trace/citation"
	"needlint/need"
)

// citing returns a record that cites files and perhaps a symbol, to ask the rules about.
func citing(paths, symbol string) *need.Need {
	return &need.Need{Fields: []need.Field{{Name: sourceDoc, Text: paths}, {Name: sourceSymbol, Text: symbol}}}
}

func pathOf(written string) string { return checks.CitedPaths(citing(written, ""))[0] }

func joined(docs []*entry) string {
	values := make([]string, len(docs))
	for i, e := range docs {
		values[i] = e.value
	}
	return strings.Join(values, ", ")
}

// isMissing reports whether a cited path is surely not there.
func (f *planner) isMissing(path string) bool {
	return !strings.Contains(path, "://") && f.project.Code.IsGone(path) && snapshot.OriginOf(f.project.Snapshot, path).Unknown == ""
}

// mend plans the edits of one record: all that belong together, or none.
func (f *planner) mend(n *need.Need) {
	docs, symbols := f.fileEntries(n), entries(n, sourceSymbol)
	for _, doc := range docs {
		if path := pathOf(doc.written); f.isMissing(path) {
			f.followPath(doc, path, len(symbols) > 0)
		}
	}
	for _, symbol := range symbols {
		if f.now.resolve(joined(docs), symbol.written) == nil {
			f.followSymbol(n, symbol, docs, symbols)
		}
	}
	if f.describesDeletedCode(docs, symbols) {
		f.doomed[n] = true
	}
	obstacle := ""
	edits := map[*entry]text.Edit{}
	for _, e := range slices.Concat(docs, symbols) {
		if e.changed() && obstacle == "" {
			edits[e], obstacle = f.edit(n, e)
		}
	}
	for _, e := range slices.Concat(docs, symbols) {
		at, _ := f.locate(e)
		outcome := Outcome{Need: n.ID, Pos: cmp.Or(at, n.Pos), Old: e.spelt, Why: e.why}
		switch {
		case e.changed() && obstacle == "":
			outcome.New = e.newSpelling()
			f.Mended = append(f.Mended, outcome)
			f.plan(at, edits[e])
		case e.changed():
			outcome.Why = fmt.Sprintf("it should be `%s`, but %s", e.newSpelling(), obstacle)
			fallthrough
		case e.why != "":
			f.Left = append(f.Left, outcome)
		}
	}
	if obstacle != "" {
		return
	}
	f.mended[n] = citing(joined(docs), joined(symbols))
	for _, e := range symbols {
		if e.now != nil {
			f.noteRenaming(n, renaming{e.old, e.now})
		}
		if e.edited {
			f.Remarks = append(f.Remarks, Outcome{Need: n.ID, Pos: n.Pos, Why: fmt.Sprintf("the code of `%s` changed too; read the record against it", e.now.Label())})
		}
	}
}

func (f *planner) followPath(doc *entry, path string, citesSymbols bool) {
	if moved := f.moves[path]; moved != "" {
		f.repoint(doc, moved, "git sees a rename")
	} else if folder := f.history.movedFolder(path); folder != "" {
		f.repoint(doc, folder, "git sees its files renamed")
	} else if to := slices.Collect(maps.Keys(f.followed[path])); !citesSymbols && len(to) == 1 && len(f.now.checker.Citing(to[0])) == 0 {
		f.repoint(doc, to[0], "the symbols that other records cite in it are there now")
	} else {
		doc.why = "there is no such file, and git shows no rename of it"
	}
}

func (f *planner) repoint(doc *entry, path, why string) {
	if !slices.Equal(checks.CitedPaths(citing(path, "")), []string{path}) {
		doc.why = fmt.Sprintf("it is `%s` now, a name that `:source_doc:` cannot hold", path)
		return
	}
	if strings.HasSuffix(doc.written, "/") {
		path += "/"
	}
	doc.value, doc.why = path, why
}

func (f *planner) followSymbol(n *need.Need, symbol *entry, docs, symbols []*entry) {
	if len(docs) == 0 {
		symbol.why = "the record cites no file"
		return
	}
	meanings, doubt := f.meanings(symbol.written, docs)
	if symbol.why = doubt; doubt != "" {
		return
	}
	var home *entry
	var trail trail
	if len(meanings) > 1 {
		home, trail = f.meant(n, symbol.written, docs, meanings)
	} else {
		home, trail = f.trace(symbol.written, docs)
	}
	if symbol.why, symbol.deleted = trail.why, trail.deleted && trail.old != nil; trail.now == nil {
		return
	}
	kept := *home
	from, to := pathOf(home.written), trail.now.File.Path
	if !slices.Contains(checks.CitedPaths(citing(joined(docs), "")), to) {
		stillUsed := home.keep || slices.ContainsFunc(symbols, func(other *entry) bool { return f.now.resolve(home.value, other.value) != nil })
		if f.repoint(home, to, trail.why); stillUsed && home.value == to {
			home.value = kept.value + ", " + to
		}
	}
	for _, spelling := range respell(symbol.written, trail.old, trail.now) {
		if s := f.now.resolve(joined(docs), spelling); s != nil && slices.Contains(f.now.Twins(s), trail.now) {
			if symbol.value, symbol.trail = spelling, trail; !symbol.changed() {
				symbol.why = ""
			}
			if f.followed[from] == nil {
				f.followed[from] = map[string]bool{}
			}
			f.followed[from][to] = true
			return
		}
	}
	*home = kept
	symbol.why = fmt.Sprintf("it is `%s` in %s now, which cannot be cited unambiguously here", trail.now.Label(), to)
}

// meanings returns the symbols that a name may mean, or says why it may be another in the cited files.
func (f *planner) meanings(name string, docs []*entry) (all []*code.Symbol, doubt string) {
	files, _ := f.now.checker.Cited(citing(joined(docs), ""))
	for _, file := range files {
		all = append(all, file.Match(citation.Symbol(name))...)
	}
	for _, file := range files {
		for at := range code.Tokens(file.Text, shortName(name)) {
			if len(all) < 2 && (file.Language == "" || len(file.Unparsed) > 0 && !file.InComment(at)) {
				return nil, "it stands in " + file.Path + ", which does not fully parse"
			}
		}
	}
	return all, ""
}

// meant returns the symbol that an ambiguous name stood for when it last had one
// meaning, provided that the record was there by then.
func (f *planner) meant(n *need.Need, name string, docs []*entry, meanings []*code.Symbol) (*entry, trail) {
	labels := make([]string, len(meanings))
	for i, s := range meanings {
		labels[i] = "`" + s.Label() + "`"
	}
	unclear := trail{why: "it may mean " + strings.Join(labels, " or ")}
	var home *entry
	var found trail
	for _, doc := range docs {
		path := pathOf(doc.written)
		s, old := f.history.departure(path, name)
		if old == nil || !s.hadRecord(n, name) {
			continue
		}
		if home != nil {
			return nil, unclear
		}
		home, found = doc, trail{old: old, now: f.now.resolve(doc.value, old.Qualified())}
		if found.why = fmt.Sprintf("it meant only this one until %s", s.label); found.now == nil || found.now.Qualified() != old.Qualified() {
			found, _ = f.history.follow(path, name)
		}
	}
	if found.now == nil {
		return nil, unclear
	}
	return home, found
}

// trace finds a symbol that one of docs used to have, and says which one that was.
func (f *planner) trace(name string, docs []*entry) (*entry, trail) {
	for _, doc := range docs {
		for _, path := range slices.Compact([]string{pathOf(doc.written), pathOf(doc.value)}) {
			if found, known := f.history.follow(path, name); known {
				return doc, found
			}
		}
	}
	home := docs[max(0, slices.IndexFunc(docs, func(doc *entry) bool { return f.isMissing(pathOf(doc.value)) }))]
	if len(docs) > 1 && !f.isMissing(pathOf(home.value)) {
		// Nothing shows which file had it, so each one stays.
		home.keep = true
	}
	return home, f.now.onlyDefinition(citation.Symbol(name))
}

func shortName(written string) string { return ident.Last(citation.Symbol(written)) }
