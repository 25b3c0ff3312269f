package checks

import (
	"path"
	"slices"
	"strings"

	"needlint/catalog"
	"needlint/code"
	"needlint/granularity"
	"needlint/internal/support/parallel"
	"needlint/internal/support/trail"
	cited "needlint/internal/trace/citation"
	"needlint/need"
)

// Citations finds records by the files that they cite. It leaves out external
// records. Only needlint implements it, so later releases may add methods.
type Citations interface {
	// Citing returns, once each and in reading order, the records that cite path, written so.
	Citing(path string) []*need.Need
	// Named returns the cited paths whose NamesOf has name.
	Named(name string) []string
}

// NamesOf returns what a path keeps when it is moved, and when it is renamed: its
// last element, and its folder with a final slash.
func NamesOf(file string) []string { return []string{path.Base(file), path.Dir(file) + "/"} }

type citationIndex struct {
	byPath map[string][]*need.Need
	// byName holds the cited paths by each of their NamesOf.
	byName map[string][]string
}

func (index citationIndex) Citing(path string) []*need.Need { return index.byPath[path] }
func (index citationIndex) Named(name string) []string      { return index.byName[name] }

func indexCitations(graph *need.Graph, style cited.Style) citationIndex {
	index := citationIndex{make(map[string][]*need.Need, graph.Written()), map[string][]string{}}
	for i, paths := range parallel.Map(graph.Needs(), style.Keys) {
		n := graph.Needs()[i]
		for _, cited := range paths {
			others := index.byPath[cited]
			if n.External || len(others) > 0 && others[len(others)-1] == n {
				continue
			}
			if others == nil {
				for _, name := range NamesOf(cited) {
					index.byName[name] = append(index.byName[name], cited)
				}
			}
			index.byPath[cited] = append(others, n)
		}
	}
	return index
}

// Citing returns the records that cite file, or would if it were there.
func (c *Checker) Citing(file string) []*need.Need {
	return slices.DeleteFunc(c.MayCite(file), func(n *need.Need) bool {
		_, guessed := c.in.Tracing.Citing.FileOptions(n)
		return guessed && n.Field(sourceSymbol) == nil
	})
}

// MayCite is Citing with the records whose option is only guessed to name a source, and that say nothing of its behaviour.
func (c *Checker) MayCite(file string) []*need.Need {
	style, records := c.in.Tracing.Citing, slices.Clone(c.citations().Citing(file))
	bases := append(cited.Folders(file), style.Roots...)
	for _, project := range c.in.Graph.Projects() {
		bases = append(bases, project.Dir)
	}
	for _, base := range bases {
		if base == "." {
			continue
		}
		written := cited.From(base, file)
		for _, n := range c.citations().Citing(written) {
			reaches := style.Resolve(n, written, func(path string) bool { return path == file || !c.in.Code.IsGone(path) }) == file
			if reaches && !slices.Contains(records, n) {
				records = append(records, n)
			}
		}
	}
	return records
}

// CitedFiles returns the paths that a record cites, from the repository root, whether they exist or not.
func (c *Checker) CitedFiles(n *need.Need) []string {
	paths := c.in.Tracing.Citing.Written(n)
	for i, written := range paths {
		paths[i] = resolvePath(&c.in, n, written)
	}
	return paths
}

func resolvePath(in *Input, n *need.Need, written string) string {
	return in.Tracing.Citing.Resolve(n, written, func(path string) bool { return !in.Code.IsGone(path) })
}

// CitedPaths returns the paths in a record's :source_doc:, whether they exist or not.
func CitedPaths(n *need.Need) (paths []string) {
	if field := n.Field(sourceDoc); field != nil && !field.Dynamic {
		for _, entry := range cited.Split(field.Text) {
			paths = append(paths, cited.Path(entry.Written))
		}
	}
	return paths
}

// Cited returns the files and symbols that a record's citations resolve to.
func (c *Checker) Cited(n *need.Need) ([]*code.File, []*code.Symbol) {
	g := cite(&c.in, n)
	return g.files, g.symbols
}

// CitesOnly reports whether a record's citations are one file and so many symbols. It is for needlint's own use.
func (c *Checker) CitesOnly(n *need.Need, symbols int) bool {
	return len(c.CitedFiles(n)) == 1 && len(citations(n, sourceSymbol)) == symbols
}

// fileRecords is what the records that cite one file say about its symbols.
type fileRecords struct {
	bySymbol map[*code.Symbol][]*need.Need
	// strays holds the symbols that a record with a broken citation most likely means.
	strays []*code.Symbol
	// strayFile is set when such a record most likely means this file.
	strayFile bool
}

type goneKey string

// citedButGone returns the cited paths with that among their NamesOf that do not exist.
func (c *Checker) citedButGone(name string) []string {
	return trail.Memo(c.trail, &c.shared, goneKey(name), func() []string {
		return slices.DeleteFunc(slices.Clone(c.citations().Named(name)), func(written string) bool {
			return !c.in.Code.IsGone(written) || !slices.ContainsFunc(c.citations().Citing(written), func(n *need.Need) bool { return c.in.Code.IsGone(resolvePath(&c.in, n, written)) })
		})
	})
}

func (c *Checker) fileRecords(f *code.File) *fileRecords {
	return trail.Memo(c.trail, &c.perFile, f, func() *fileRecords {
		records := &fileRecords{bySymbol: map[*code.Symbol][]*need.Need{}}
		for _, n := range c.Citing(f.Path) {
			g := cite(&c.in, n)
			for _, s := range g.symbols {
				records.bySymbol[s] = append(records.bySymbol[s], n)
			}
			for _, u := range g.unmatched {
				records.strays = append(append(records.strays, u.candidates...), nearestSymbol(g.files, u.name))
			}
		}
		for _, name := range NamesOf(f.Path) {
			for _, gone := range c.citedButGone(name) {
				if strays, became := c.became(gone, f); became {
					records.strays, records.strayFile = append(records.strays, strays...), true
				}
			}
		}
		return records
	})
}

// became reports whether a cited path that is gone has most likely become f, and
// returns the cited symbols that f has. A file with another name must have most
// of those.
func (c *Checker) became(gone string, f *code.File) (symbols []*code.Symbol, likely bool) {
	cited := 0
	for _, n := range c.Citing(gone) {
		for _, symbol := range citations(n, sourceSymbol) {
			cited, symbols = cited+1, append(symbols, f.Match(symbol.name)...)
		}
	}
	return symbols, path.Base(gone) == path.Base(f.Path) || 2*len(symbols) > cited
}

// withOwners returns the twins of s and of the types around it.
func (c *Checker) withOwners(s *code.Symbol) []*code.Symbol {
	return append(c.in.Code.Twins(s), c.in.Code.Owners(s)...)
}

// Records returns the symbol records that cover s: its own, those on a type
// around it, those that a comment on it defines, and those of a symbol's type that it names.
func (c *Checker) Records(s *code.Symbol) (records []*need.Need) {
	add := func(needs []*need.Need) {
		for _, n := range needs {
			if !slices.Contains(records, n) {
				records = append(records, n)
			}
		}
	}
	for _, symbol := range c.withOwners(s) {
		add(c.fileRecords(symbol.File).bySymbol[symbol])
		for _, m := range symbol.File.Markers {
			if m.Defines && m.Symbol == symbol.Qualified() {
				add(c.in.Graph.WithID(m.ID))
			}
		}
		for _, r := range c.referencesIn(symbol.File).all {
			if r.symbol == symbol && mayCiteSymbol(c.in.Catalog, r.record) && isNameable(&c.in, r.record) {
				add([]*need.Need{r.record})
			}
		}
	}
	return records
}

// Markers returns the ids in the markers and references on s, on the types around it and on its file.
func (c *Checker) Markers(s *code.Symbol) (ids []string) {
	for _, symbol := range c.withOwners(s) {
		for _, m := range symbol.File.Markers {
			if (m.Symbol == "" || m.Symbol == symbol.Qualified()) && !slices.Contains(ids, m.ID) {
				ids = append(ids, m.ID)
			}
		}
		for _, r := range c.referencesIn(symbol.File).all {
			if (r.symbol == nil || r.symbol == symbol) && !slices.Contains(ids, r.record.ID) {
				ids = append(ids, r.record.ID)
			}
		}
	}
	return ids
}

// isUnrecorded reports whether s has no record, not even one whose citation is
// broken and is reported as such.
func (c *Checker) isUnrecorded(s *code.Symbol) bool {
	return len(c.Records(s)) == 0 && !slices.ContainsFunc(c.withOwners(s), func(symbol *code.Symbol) bool {
		return slices.Contains(c.fileRecords(symbol.File).strays, symbol) || c.definesRecord(symbol)
	})
}

func (c *Checker) definesRecord(s *code.Symbol) bool {
	return slices.ContainsFunc(s.File.Markers, func(m code.Marker) bool { return m.Defines && m.Symbol == s.Qualified() })
}

// decided is a public symbol with the axes that fire for it.
type decided struct {
	symbol *code.Symbol
	axes   []granularity.Axis
}

// decisions returns the verdicts on the public symbols of the file that the pass
// is about. It is empty unless two-level records are meant to cover that file.
func (p *pass) decisions(f *code.File) []decided {
	if p.decided != nil || !p.checker.twoLevel || !p.Code.Included(f.Path) {
		return p.decided
	}
	p.decided = []decided{}
	for _, s := range p.Code.Defined(f) {
		if p.spared != nil && p.spared(f, s) {
			continue
		}
		scope := p.Code.Scope(s)
		// An axis that fires for some of the helpers fires for all.
		if axes := granularity.Decide(scope, p.Granularity).Firing(); len(scope.Unparsed) == 0 || scope.Cut && len(scope.Unparsed) == 1 && len(axes) > 0 {
			p.decided = append(p.decided, decided{s, axes})
		} else if scope.Cut {
			p.undecided = append(p.undecided, s)
		}
	}
	return p.decided
}

func symbolFinding(s *code.Symbol) Finding {
	return Finding{Location: siteAt(s.Site()), Symbol: s.Label(), Source: s.File.Path}
}

// twoLevelExample returns a project under the default catalog, with further records and a source file.
func twoLevelExample(records, source string) string {
	return `-- docs/index.rst --
.. req:: Keep data
   :id: REQ_KEEP

.. task:: The store
   :id: TASK_STORE
   :status: implemented
   :source_doc: store.py
   :satisfies: REQ_KEEP
` + strings.ReplaceAll(records, "''", "``") + "-- store.py --\n" + strings.TrimPrefix(source, "\n")
}

func implExample(symbol, prose string) string {
	return "\n.. impl:: " + symbol + "\n   :id: IMPL_" + strings.ToUpper(symbol) + "\n   :status: implemented\n   :source_doc: store.py\n" +
		"   :source_symbol: " + symbol + "\n   :implements: TASK_STORE\n\n   " + prose + "\n"
}

// mayCiteSymbol reports whether the catalog means records of that type to be about one symbol.
func mayCiteSymbol(c *catalog.Catalog, n *need.Need) bool {
	demands := c.Types[n.Type]
	return slices.Contains(demands.RequiredFields, sourceSymbol) || slices.Contains(demands.OptionalFields, sourceSymbol)
}

func isSymbolRecord(c *catalog.Catalog, n *need.Need) bool { return c.Level(n) == catalog.SymbolLevel }
