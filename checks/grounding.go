package checks

import (
	"errors"
	"io/fs"
	"slices"
	"strings"
	"unicode/utf8"

	"needlint/catalog"
	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/judge/names"
	cited "needlint/internal/trace/citation"
	"needlint/need"
)

// The options through which a record cites code.
const (
	sourceDoc    = "source_doc"
	sourceSymbol = "source_symbol"
)

// citation is one entry of :source_doc: or :source_symbol:.
type citation struct {
	// name is the entry cleaned up, and written the entry as it stands.
	name, written string
	Location
}

// citations splits an option at its commas and line breaks.
func citations(n *need.Need, option string) (all []citation) {
	field := n.Field(option)
	if field == nil || field.Dynamic {
		return nil
	}
	clean := cited.Path
	if option == sourceSymbol {
		clean = cited.Symbol
	}
	for _, entry := range cited.Split(field.Text) {
		c := citation{name: clean(entry.Written), written: entry.Written, Location: recordAt(n, field.ValuePos, entry.Written)}
		if before := field.Text[:entry.Offset]; strings.Contains(before, "\n") {
			c.Line, c.Column, c.Length = c.Line+strings.Count(before, "\n"), max(1, field.Pos.Column), 0
		} else if field.ValuePos.Line > 0 {
			c.Column += utf8.RuneCountInString(before)
		}
		all = append(all, c)
	}
	return all
}

// fileCitations returns the files that a record cites, by their paths from the root,
// and whether the options that name them were guessed to do so.
func fileCitations(in *Input, n *need.Need) (all []citation, guessed bool) {
	options, guessed := in.Tracing.Citing.FileOptions(n)
	for _, option := range options {
		for _, c := range citations(n, option) {
			if guessed {
				c.name = cited.Guessed(c.written)
			}
			if c.name != "" {
				c.name = resolvePath(in, n, c.name)
				all = append(all, c)
			}
		}
	}
	return all, guessed
}

// levelOf is the catalog's level, but for a record that cites through another option than :source_doc:.
func levelOf(in *Input, n *need.Need) catalog.Level {
	level := in.Catalog.Level(n)
	switch options, guessed := in.Tracing.Citing.FileOptions(n); {
	case level != catalog.NotGrounded || len(options) == 0 || options[0] == sourceDoc && len(options) == 1:
		return level
	case len(citations(n, sourceSymbol)) > 0:
		return catalog.SymbolLevel
	case guessed || n.Type == in.Catalog.ModuleType():
		return catalog.ModuleLevel
	}
	return catalog.FileLevel
}

// grounding is a record with the code that it cites.
type grounding struct {
	need  *need.Need
	level catalog.Level
	files []*code.File
	// unread holds the cited paths that gave no file, and unmatched the cited
	// symbols that are not exactly one symbol of the files.
	unread    []unreadFile
	unmatched []unmatchedSymbol
	symbols   []*code.Symbol
	// scope is nil unless the record's prose is grounded and all that it cites resolves.
	scope *code.Scope
	prose *claim.Prose
	// names looks the prose's names up in that scope.
	names *names.Cited
	// bodiless is set when the cited functions are only declared, so that nothing can contradict the prose.
	bodiless bool
	// byReference is set when the record cites no symbol, and symbols are those that name it.
	byReference bool
	// former is set where one such symbol is followed through a change, and is that symbol at the base.
	former *code.Symbol
	// guessed is set when the cited files come from an option that may mean something else.
	guessed bool
}

type unreadFile struct {
	citation
	err error
}

type unmatchedSymbol struct {
	citation
	candidates []*code.Symbol
}

// cite resolves a record's citations.
func cite(in *Input, n *need.Need) *grounding {
	g := &grounding{need: n, level: levelOf(in, n)}
	if s := markedSymbol(in, n); s != nil {
		g.level, g.files, g.symbols = catalog.SymbolLevel, []*code.File{s.File}, []*code.Symbol{s}
		return g
	}
	var files []citation
	files, g.guessed = fileCitations(in, n)
	for _, c := range files {
		if f, err := in.Code.File(c.name); err != nil {
			g.unread = append(g.unread, unreadFile{c, err})
		} else if !slices.Contains(g.files, f) {
			g.files = append(g.files, f)
		}
	}
	if g.level != catalog.SymbolLevel {
		return g
	}
	for _, c := range citations(n, sourceSymbol) {
		if found := names.Match(in.Code, g.files, c.name); len(found) == 1 {
			g.symbols = append(g.symbols, found[0])
		} else {
			g.unmatched = append(g.unmatched, unmatchedSymbol{c, found})
		}
	}
	return g
}

// before returns the grounding at the base of a change, where the record was old.
func (g *grounding) before(base *Input, old *need.Need) *grounding {
	if !g.byReference {
		return cite(base, old)
	}
	was := &grounding{need: old, level: g.level, byReference: true}
	if g.former != nil {
		was.files, was.symbols = []*code.File{g.former.File}, []*code.Symbol{g.former}
	}
	return was
}

// markedSymbol returns the symbol whose comment defines a record, where that
// makes it the symbol's record: under two levels, and when it cites nothing else.
func markedSymbol(in *Input, n *need.Need) *code.Symbol {
	if !n.InCode || in.Catalog.Level(n) != catalog.NotGrounded || !in.Catalog.TwoLevel() ||
		n.Type == in.Catalog.ModuleType() && n.Type != in.Catalog.SymbolType() {
		return nil
	}
	f, err := in.Code.File(n.Pos.Path)
	if err != nil {
		return nil
	}
	for _, m := range f.Markers {
		if m.Defines && m.ID == n.ID {
			return f.Symbol(m.Symbol)
		}
	}
	return nil
}

// ground adds the scope and the claims to a record's citations.
func ground(in *Input, n *need.Need) *grounding {
	g := cite(in, n)
	foreign := slices.ContainsFunc(g.files, func(f *code.File) bool { return f.Language == "" })
	switch {
	case len(g.unread) > 0 || len(g.files) == 0 || g.level == catalog.ModuleLevel:
		return g
	case len(g.symbols) > 0 && len(g.unmatched) == 0:
		g.setScope(in)
	case g.level == catalog.FileLevel || foreign && !slices.ContainsFunc(g.unmatched, func(u unmatchedSymbol) bool { return !names.MayHide(g.files, u.name) }):
		g.scope, g.symbols = in.Code.FileScope(g.files...), nil
	default:
		return g
	}
	g.setProse(in)
	return g
}

func (g *grounding) setProse(in *Input) {
	g.prose = claim.Read(g.need.Prose)
	g.names = &names.Cited{Program: in.Code, Scope: g.scope, Symbols: g.symbols, Files: g.files, Prose: g.prose}
}

func (g *grounding) setScope(in *Input) {
	g.scope = in.Code.Scope(g.symbols...)
	g.bodiless = !slices.ContainsFunc(g.symbols, func(s *code.Symbol) bool { return slices.ContainsFunc(in.Code.Twins(s), names.HasBody) })
}

// groundIn returns the grounding of a record in symbols that name it.
func groundIn(in *Input, n *need.Need, symbols ...*code.Symbol) *grounding {
	g := &grounding{need: n, level: catalog.SymbolLevel, symbols: symbols, byReference: true}
	for _, s := range symbols {
		if !slices.Contains(g.files, s.File) {
			g.files = append(g.files, s.File)
		}
	}
	g.setScope(in)
	g.setProse(in)
	return g
}

func isMissing(err error) bool { return errors.Is(err, fs.ErrNotExist) }

// grounding returns the grounding of the record that the pass is about.
func (p *pass) grounding(n *need.Need) *grounding {
	if p.grounded == nil {
		p.grounded = ground(p.Input, n)
		if g := p.grounded; g.scope == nil && len(n.Prose) > 0 {
			if symbols := p.checker.namingSymbols(n); len(symbols) > 0 {
				p.grounded = groundIn(p.Input, n, symbols...)
				p.grounded.unread, p.grounded.guessed = g.unread, g.guessed
			}
		}
	}
	return p.grounded
}

// onProse makes a rule for records whose prose is grounded in what they cite.
// A record that code only names was not written in that code's words, and may
// be met in part by code that does not name it.
func onProse(check func(*pass, *grounding)) func(*pass, *need.Need) {
	return func(p *pass, n *need.Need) {
		if g := p.grounding(n); g.scope != nil && !g.byReference {
			before := len(p.findings)
			check(p, g)
			if len(p.findings) > before && slices.Contains(wordingRules, p.rule.ID) && isOnlyTraced(p, g) {
				for i := before; i < len(p.findings); i++ {
					p.findings[i].Severity = Note
				}
			}
		}
	}
}

// wordingRules find nothing false. They ask that a record be written in its code's words.
var wordingRules = []string{"ungrounded-prose", "weasel-word"}

// isOnlyTraced reports whether a record cites files as a trace and not as what it describes:
// they are tests or name records themselves, and the project has not asked for more.
func isOnlyTraced(p *pass, g *grounding) bool {
	_, asked := p.Severities[p.rule.ID]
	return !asked && g.level == catalog.FileLevel && !p.checker.twoLevel && !slices.ContainsFunc(g.files, func(f *code.File) bool {
		file := p.checker.referencesIn(f)
		return !file.onlyTests && len(file.all) == 0
	})
}

// subject names the cited code in a message.
func (g *grounding) subject() string {
	if len(g.symbols) > 0 {
		return "`" + g.symbolLabel() + "`"
	}
	paths := make([]string, len(g.files))
	for i, f := range g.files {
		paths[i] = f.Path
	}
	return strings.Join(paths, ", ")
}

func (g *grounding) symbolLabel() string {
	labels := make([]string, len(g.symbols))
	for i, s := range g.symbols {
		labels[i] = s.Label()
	}
	return strings.Join(labels, ", ")
}

// home is the place of the cited code.
func (g *grounding) home() code.Site {
	return (&names.Cited{Symbols: g.symbols, Files: g.files}).Home()
}

// finding starts a finding about the record's words at a place.
func (g *grounding) finding(location Location, about string) Finding {
	f := Finding{Location: location, Need: g.need.ID, Symbol: g.symbolLabel(), Claim: about}
	if len(g.files) > 0 {
		f.Source = g.home().File.Path
	}
	return f
}

func tokenAt(t claim.Token) Location { return Location{t.Pos.Path, t.Pos.Line, t.Pos.Column, t.Length} }

func siteAt(s code.Site) Location {
	line, column := s.Position()
	text, _, _ := strings.Cut(s.File.Text[s.Start:s.End], "\n")
	return Location{s.File.Path, line, column, utf8.RuneCountInString(text)}
}

// evidence points at a place in the code, and says how the scope reaches it.
func evidence(s code.Site, message string) Related {
	if s.Via != "" {
		message += ", via `" + s.Via + "`"
	}
	return Related{siteAt(s), message}
}

func (g *grounding) homeEvidence() []Related {
	if len(g.symbols) == 0 {
		return []Related{evidence(g.home(), "the cited file")}
	}
	return []Related{evidence(g.home(), g.subject()+" is defined here")}
}

// example returns a project of one record and the file that it cites. In prose,
// two apostrophes stand for the two backticks that a raw string cannot hold.
func example(symbol, prose, source string) string {
	if symbol != "" {
		symbol = "   :source_symbol: " + symbol + "\n"
	}
	return "-- docs/index.rst --\n.. spec:: The store\n   :id: SPEC_STORE\n   :source_doc: store.py\n" + symbol +
		"\n   " + strings.ReplaceAll(prose, "''", "``") + "\n-- store.py --\n" + strings.TrimPrefix(source, "\n")
}
