package checks

import (
	"fmt"
	"slices"
	"strings"

	"needlint/catalog"
	"needlint/code"
	"needlint/internal/source/comments"
	"needlint/internal/source/program"
	"needlint/internal/support/trail"
	"needlint/internal/trace/attach"
	cited "needlint/internal/trace/citation"
	tied "needlint/internal/trace/evidence"
	"needlint/internal/trace/reference"
	"needlint/need"
)

// mention is a word that may be an id, with what it stands on.
type mention struct {
	reference.Mention
	// symbol is nil for the whole file.
	symbol *code.Symbol
	// record is nil when the word names none.
	record *need.Need
}

// fileReferences is what one file says about records.
type fileReferences struct {
	// all holds the mentions that tie the file to a record, and unknown those that name none.
	all, unknown []mention
	byID         map[string][]mention
	tests        []tied.Written
	onlyTests    bool
}

type referencesKey struct{ *code.File }

func (c *Checker) referencesIn(f *code.File) *fileReferences {
	return trail.Memo(c.trail, &c.perFile, referencesKey{f}, func() *fileReferences {
		c.trail.Note(program.Selection)
		found := &fileReferences{byID: map[string][]mention{}}
		found.tests, found.onlyTests = tied.TestsOf(f)
		index := c.in.Tracing.References
		if index == nil || !reference.Reads(f.Path) || !index.Owns(f.Path) {
			return found
		}
		var binder *attach.Binder
		for _, scanned := range index.Mentions(f.Path, func() string { return f.Text }) {
			m := mention{Mention: scanned, record: c.namedRecord(f.Path, scanned.Word)}
			if len(f.Symbols) > 0 && (m.record != nil || m.Context > reference.Aside) {
				if binder == nil {
					binder = attach.New(f, comments.Find(comments.StyleOf(f.Path), f.Text))
				}
				if m.Comment.End == 0 {
					m.symbol = f.Symbol(binder.Around(m.Span.Start))
				} else {
					m.symbol = f.Symbol(binder.Marked(m.Comment))
				}
			}
			if m.record == nil || m.record.Supplied {
				found.unknown = append(found.unknown, m)
			}
			if m.record != nil && (m.Context > reference.Aside || m.Comment.End == 0) {
				found.all, found.byID[m.record.ID] = append(found.all, m), append(found.byID[m.record.ID], m)
			}
		}
		return found
	})
}

// namedRecord returns the record that a word in a file names, or nil. Of several
// documentation projects with that id, it is the one nearest to the file.
func (c *Checker) namedRecord(file, word string) *need.Need {
	nearness := func(n *need.Need) int {
		if n.External {
			return -len(file) - 1<<16
		}
		return -len(cited.From(n.Project.Dir, file))
	}
	for _, id := range reference.Readings(word) {
		if same := c.in.Graph.WithID(id); len(same) > 0 {
			return slices.MaxFunc(same, func(a, b *need.Need) int { return nearness(a) - nearness(b) })
		}
	}
	return nil
}

// Referenced returns the ids of the records that a file names, or whose signatures it defines.
func (c *Checker) Referenced(f *code.File) (ids []string) {
	for id := range c.referencesIn(f).byID {
		ids = append(ids, id)
	}
	for _, s := range f.Symbols {
		if s.Kind == code.Function {
			for _, n := range c.citations().Citing(cited.SignatureKey(s.Name)) {
				ids = append(ids, n.ID)
			}
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// NamedBy returns the records for which s speaks because it, or its declaration, names them.
func (c *Checker) NamedBy(s *code.Symbol) (records []*need.Need) {
	for _, twin := range c.in.Code.Twins(s) {
		for _, m := range c.referencesIn(twin.File).all {
			if m.symbol == twin && isNameable(&c.in, m.record) && !slices.Contains(records, m.record) {
				records = append(records, m.record)
			}
		}
	}
	return records
}

// isNameable reports whether the code that names a record speaks for it. A record
// that cites a symbol speaks for that one, and a module's narrative for none.
func isNameable(in *Input, n *need.Need) bool {
	if level := in.Catalog.Level(n); n.External || level == catalog.ModuleLevel || levelOf(in, n) == catalog.SymbolLevel {
		return false
	}
	return !n.InCode || !in.Catalog.TwoLevel()
}

// namer is a symbol, a test or a file that names a record.
type namer struct {
	// Site is the id, or the name of a test that a reference around it covers.
	code.Site
	label string
	// symbol is nil for a file and for a test that has only a title. test is set where the test can be told apart.
	symbol *code.Symbol
	test   *tied.Written
	isTest bool
	// defines is set where the comment holds the record itself.
	defines bool
	// isData is set for a file that merely has the id among its data.
	isData bool
}

// allNamers returns what names a record, in the order of the files.
func (c *Checker) allNamers(n *need.Need) (namers []namer) {
	index := c.in.Tracing.References
	if index == nil {
		return nil
	}
	type identity struct {
		file  *code.File
		label string
	}
	seen := map[identity]bool{}
	add := func(found ...namer) {
		for _, m := range found {
			if key := (identity{m.File, m.label}); !seen[key] {
				seen[key], namers = true, append(namers, m)
			}
		}
	}
	if f, err := c.definingFile(n); err == nil {
		for _, m := range f.Markers {
			if line, _ := f.Position(m.Span.Start); m.Defines && line >= n.Pos.Line && line <= n.EndLine {
				add(c.namersAt(f, mention{Mention: reference.Mention{Span: m.Span}, symbol: f.Symbol(m.Symbol)}, n)...)
			}
		}
	}
	for _, path := range index.Naming(n.ID) {
		if f, err := c.in.Code.File(path); err == nil {
			for _, m := range c.referencesIn(f).byID[n.ID] {
				if m.record.Project.Dir == n.Project.Dir {
					add(c.namersAt(f, m, n)...)
				}
			}
		}
	}
	if _, name := cited.Signature(n); name != "" {
		if s, _ := declared(c.in.Code, name); s != nil {
			s = c.definition(s)
			add(namer{Site: s.Site(), label: s.Label(), symbol: s})
		}
	}
	return namers
}

func (c *Checker) definingFile(n *need.Need) (*code.File, error) {
	if !n.InCode {
		return nil, fmt.Errorf("%s is not defined in code", n.ID)
	}
	return c.in.Code.File(n.Pos.Path)
}

// namers returns the symbols and tests that name a record, other than in defining it.
func (c *Checker) namers(n *need.Need) []namer {
	if !isNameable(&c.in, n) {
		return nil
	}
	return slices.DeleteFunc(c.allNamers(n), func(m namer) bool { return m.defines || m.symbol == nil && !m.isTest })
}

// namersAt returns what a mention ties to its record. In a file of tests, one on
// a class or at the top covers each test below, and one on a helper covers none.
func (c *Checker) namersAt(f *code.File, m mention, n *need.Need) (namers []namer) {
	site, file := code.Site{File: f, Span: m.Span}, c.referencesIn(f)
	line, _ := site.Position()
	defines := n.InCode && n.Pos.Path == f.Path && n.Pos.Line <= line && line <= n.EndLine
	covered := testsAt(f, file.tests, m)
	switch {
	case m.symbol != nil && !m.symbol.Test && !file.onlyTests && len(covered) == 0:
		s := c.definition(m.symbol)
		if s.File != f {
			site = s.Site()
		}
		return []namer{{Site: site, label: s.Label(), symbol: s, defines: defines}}
	case m.symbol == nil && len(covered) == 0 && !file.onlyTests:
		return []namer{{Site: site, defines: defines, isData: m.Word != "" && m.Context == reference.Aside || reference.IsNote(f.Path)}}
	case m.symbol == nil && len(covered) == 0 && len(file.tests) == 0 && f.Language == "":
		return []namer{{Site: site, label: f.Path, isTest: true, defines: defines}}
	case m.symbol == nil && len(covered) == 0:
		covered = testsWithin(file.tests, code.Span{End: len(f.Text)})
	}
	for _, test := range covered {
		found := testNamer(f, test)
		if found.defines = defines; len(covered) == 1 {
			found.Site = site
		}
		namers = append(namers, found)
	}
	return namers
}

func testNamer(f *code.File, test *tied.Written) namer {
	found := namer{Site: code.Site{File: f, Span: test.Span}, label: test.Name, symbol: test.Symbol, test: test, isTest: true}
	if test.Symbol != nil {
		found.Site, found.label = test.Symbol.Site(), test.Symbol.Label()
	}
	return found
}

// testsAt returns the tests that a mention stands on, in or directly above.
func testsAt(f *code.File, tests []tied.Written, m mention) (covered []*tied.Written) {
	at := m.Span.Start
	if m.Comment.End > 0 && m.symbol == nil {
		// The code after the comment, and after those that follow it.
		for at = m.Comment.End; at < len(f.Text) && (f.InComment(at) || strings.IndexByte(" \t\n", f.Text[at]) >= 0); {
			at++
		}
	}
	for i := len(tests) - 1; i >= 0; i-- {
		if t := &tests[i]; t.Symbol == nil && (t.Span.Start == at || t.Span.Contains(m.Span.Start)) {
			return testsWithin(tests, t.Span)
		}
	}
	for i := range tests {
		if s := tests[i].Symbol; s != nil && m.symbol != nil && (s == m.symbol || strings.HasPrefix(tests[i].Name, m.symbol.Qualified()+".")) {
			covered = append(covered, &tests[i])
		}
	}
	return covered
}

func testsWithin(tests []tied.Written, span code.Span) (within []*tied.Written) {
	for i, t := range tests {
		if !t.Group && span.Contains(t.Span.Start) {
			within = append(within, &tests[i])
		}
	}
	return within
}

// definition returns the twin of s that has its body.
func (c *Checker) definition(s *code.Symbol) *code.Symbol {
	if s.Declared {
		for _, twin := range c.in.Code.Twins(s) {
			if !twin.Declared {
				return twin
			}
		}
	}
	return s
}

// NamingSymbols returns the code that a record is held against when it cites no symbol.
func (c *Checker) NamingSymbols(n *need.Need) []*code.Symbol { return c.namingSymbols(n) }

// namingSymbols returns the code that a record is held against for want of a cited
// symbol. That is no test, unless the record is written on one.
func (c *Checker) namingSymbols(n *need.Need) (symbols []*code.Symbol) {
	if !isNameable(&c.in, n) {
		return nil
	}
	for _, m := range c.allNamers(n) {
		if m.symbol != nil && (!m.isTest || m.defines) {
			symbols = append(symbols, m.symbol)
		}
	}
	return symbols
}

// formerFile returns a file as it was before the change, under whatever path, or nil.
func (c *Checker) formerFile(path string) *code.File {
	f, err := c.in.Before.Code.File(path)
	if isMissing(err) && c.in.Moves != nil {
		former := ""
		for from, to := range c.in.Moves() {
			if to == path {
				former = max(former, from)
			}
		}
		f, _ = c.in.Before.Code.File(former)
	}
	return f
}

// isEdited reports whether the change wrote the code of a symbol or a test.
func (c *Checker) isEdited(m namer) bool {
	old := c.formerFile(m.File.Path)
	switch {
	case old == nil:
		return true
	case m.symbol != nil:
		return slices.ContainsFunc(m.symbol.Spans, func(span code.Span) bool { return !strings.Contains(old.Text, m.File.Text[span.Start:span.End]) })
	case m.test != nil:
		return !strings.Contains(old.Text, m.File.Text[m.test.Span.Start:m.test.Span.End])
	}
	return old.Text != m.File.Text
}
