package checks

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/support/ident"
	tied "needlint/internal/trace/evidence"
	"needlint/internal/trace/junit"
	"needlint/internal/trace/reference"
	"needlint/need"
)

// Evidence returns a record's code, tests and results: what it cites, what names it,
// and the same of each record that stands for code or a test and links to it, or is written in code and linked from it.
func (c *Checker) Evidence(n *need.Need) tied.Evidence {
	var all tied.Evidence
	queue := []*need.Need{n}
	for i := 0; i < len(queue); i++ {
		c.addEvidence(&all, queue[i], i > 0)
		for _, back := range c.in.Graph.Backlinks(queue[i]) {
			if from := back.From; !from.External && c.standsForCode(from) && !slices.Contains(queue, from) && !isSideways(back, queue[i]) {
				queue = append(queue, from)
			}
		}
	}
	for _, link := range n.Links {
		// Some projects link from the design down to the records in the code.
		if below := c.in.Graph.Find(n.Project, link.ID); below != nil && below.InCode && !n.InCode && below.Type != n.Type && !slices.Contains(queue, below) {
			c.addEvidence(&all, below, true)
		}
	}
	// Of equals, the record's own comes first and is kept.
	slices.SortStableFunc(all.Code, func(a, b tied.Code) int {
		return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Symbol, b.Symbol))
	})
	all.Code = slices.CompactFunc(all.Code, func(a, b tied.Code) bool { return a.Path == b.Path && a.Symbol == b.Symbol })
	withSymbols := map[string]bool{}
	for _, entry := range all.Code {
		withSymbols[entry.Path] = withSymbols[entry.Path] || entry.Symbol != ""
	}
	all.Code = slices.DeleteFunc(all.Code, func(entry tied.Code) bool { return entry.Symbol == "" && withSymbols[entry.Path] })
	all.Tests = mergeTests(all.Tests)
	return all
}

// standsForCode reports whether a record cites code or is written in it.
func (c *Checker) standsForCode(n *need.Need) bool {
	return n.InCode || len(c.in.Tracing.Citing.Keys(n)) > 0
}

// isSideways reports whether a link is one between equals, which says "see also" and not "meets".
func isSideways(back need.Backlink, target *need.Need) bool {
	return back.From.Type == target.Type && back.Link.Type == "links"
}

func (c *Checker) addEvidence(all *tied.Evidence, n *need.Need, indirect bool) {
	via := ""
	if indirect {
		via = n.ID
	}
	for _, m := range slices.Concat(c.citedNamers(n), c.allNamers(n)) {
		switch {
		case m.isTest:
			all.Tests = append(all.Tests, c.testOf(m, via))
		case m.symbol != nil:
			first, _ := m.symbol.Site().Position()
			last, _ := m.File.Position(m.symbol.Spans[len(m.symbol.Spans)-1].End - 1)
			all.Code = append(all.Code, tied.Code{Path: m.File.Path, Symbol: strings.Clone(m.label), Line: first, EndLine: max(first, last), Via: via})
		case m.Span == code.Span{}:
			all.Code = append(all.Code, tied.Code{Path: m.File.Path, Via: via})
		case !m.isData && !isBesideDocuments(m.File.Path, n):
			line, _ := m.Position()
			all.Code = append(all.Code, tied.Code{Path: m.File.Path, Line: line, EndLine: line, Via: via})
		}
	}
	for _, reported := range c.in.Tracing.Results.Naming(n.ID) {
		all.Tests = append(all.Tests, tied.Test{Name: reported.Title(), Via: via, Cases: []*junit.Case{reported}})
	}
}

// isBesideDocuments reports whether a file serves the documents, and so meets no record by naming it.
func isBesideDocuments(file string, n *need.Need) bool {
	name := path.Base(file)
	return name == "conf.py" || name == "ubproject.toml" || strings.HasPrefix(name, ".") || isTooling(file) ||
		n.Project.Dir != "." && strings.HasPrefix(file, n.Project.Dir+"/") && strings.HasPrefix(path.Base(n.Project.Dir), "doc")
}

// citedNamers returns what a record cites. In a file of tests, a title that is a test's name picks that one.
func (c *Checker) citedNamers(n *need.Need) (namers []namer) {
	g := cite(&c.in, n)
	for _, s := range g.symbols {
		namers = append(namers, c.namersAt(s.File, mention{symbol: s, Mention: reference.Mention{Span: s.NameSpan}}, n)...)
	}
	for _, u := range g.unread {
		if c.in.Code.IsFolder(u.name) {
			namers = append(namers, namer{Site: code.Site{File: &code.File{Path: u.name}}})
		}
	}
	if len(g.symbols)+len(g.unmatched) > 0 {
		return namers
	}
	for _, f := range g.files {
		file := c.referencesIn(f)
		titled := slices.IndexFunc(file.tests, func(t tied.Written) bool { return t.Name == n.Title || ident.Last(t.Name) == n.Title })
		switch {
		case titled >= 0:
			namers = append(namers, testNamer(f, &file.tests[titled]))
		case !file.onlyTests:
			namers = append(namers, namer{Site: code.Site{File: f}})
		case len(file.byID[n.ID]) > 0:
		case len(file.tests) == 0 || !strings.Contains(n.Title, " ") && strings.Contains(n.Title, "_"):
			// A test that the title names and the file lacks must not take the results of the others.
			namers = append(namers, namer{Site: code.Site{File: f}, label: f.Path, isTest: true})
		default:
			for _, test := range testsWithin(file.tests, code.Span{End: len(f.Text)}) {
				namers = append(namers, testNamer(f, test))
			}
		}
	}
	return namers
}

func (c *Checker) testOf(m namer, via string) tied.Test {
	test := tied.Test{Path: m.File.Path, Via: via}
	if test.Line, _ = m.Position(); m.test == nil {
		return test
	}
	test.Name = strings.Clone(m.label)
	test.Line, _ = testNamer(m.File, m.test).Position()
	if results := c.in.Tracing.Results; results != nil {
		test.Cases = results.Of(m.test.Identify(m.File, c.in.Code))
	}
	return test
}

// mergeTests sorts tests, and drops those from a report that are also known from their source.
func mergeTests(tests []tied.Test) []tied.Test {
	placed := map[*junit.Case]bool{}
	for _, t := range tests {
		for _, reported := range t.Cases {
			placed[reported] = placed[reported] || t.Path != ""
		}
	}
	tests = slices.DeleteFunc(tests, func(t tied.Test) bool { return t.Path == "" && placed[t.Cases[0]] })
	slices.SortStableFunc(tests, func(a, b tied.Test) int {
		return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Name, b.Name))
	})
	var merged []tied.Test
	for _, t := range tests {
		if last := len(merged) - 1; last < 0 || merged[last].Path != t.Path || merged[last].Name != t.Name {
			merged = append(merged, t)
		} else if t.Path == "" {
			merged[last].Cases = append(merged[last].Cases, t.Cases...)
		}
	}
	return merged
}
