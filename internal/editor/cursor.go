package editor

import (
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"needlint/checks"
	"needlint/code"
	"needlint/internal/trace/citation"
	"needlint/need"
)

const sourceSymbol = "source_symbol"

// cursor is a point in a file of a project that could be read.
type cursor struct {
	*view
	path   string
	text   *page
	offset int
}

// cursorAt returns nil outside the project, and while that cannot be read.
func (s *server) cursorAt(document protocol.TextDocumentIdentifier, at protocol.Position) *cursor {
	v, path := s.current(), s.pathOf(document.URI)
	if v.err != nil || !v.files.Has(path) {
		return nil
	}
	return &cursor{v, path, v.page(path), v.page(path).offset(at)}
}

// line counts from 1.
func (c *cursor) line() int { return c.text.lineOf(c.offset) + 1 }

// record returns the innermost record around the cursor, or nil.
func (c *cursor) record() (found *need.Need) {
	for _, n := range c.recordsIn(c.path) {
		if n.Pos.Line <= c.line() && c.line() <= n.EndLine && (found == nil || n.Pos.Line > found.Pos.Line) {
			found = n
		}
	}
	return found
}

// id returns the mention of a record under the cursor. Its record is nil when there is none.
func (c *cursor) id() mention {
	for _, m := range c.mentionsIn(c.path, c.text.span(c.line()-1)) {
		if touches(m.Span, c.offset) {
			return m
		}
	}
	return mention{}
}

// symbol returns the definition whose name is under the cursor, or nil.
func (c *cursor) symbol() *code.Symbol {
	for _, s := range c.source(c.path).Symbols {
		if touches(s.NameSpan, c.offset) {
			return s
		}
	}
	return nil
}

// cited is one entry of a citation, with what it resolves to.
type cited struct {
	place
	record   *need.Need
	isSymbol bool
	file     string
	symbols  []*code.Symbol
}

// citations returns the entries of a record's citations, where they are written in the record itself.
func (v *view) citations(n *need.Need) (all []cited) {
	options, _ := v.project.Config.Citations.FileOptions(n)
	for _, option := range append(slices.Clone(options), sourceSymbol) {
		field := n.Field(option)
		if field == nil || field.ValuePos.Line == 0 {
			continue
		}
		path := field.ValuePos.Path
		from, text := v.placeAt(field.ValuePos, 0).Start, v.page(path).text
		for _, entry := range citation.Split(field.Text) {
			skip := strings.Index(text[from:], entry.Written)
			if skip < 0 {
				break
			}
			from += skip + len(entry.Written)
			one := cited{place: place{path, code.Span{Start: from - len(entry.Written), End: from}}, record: n, isSymbol: option == sourceSymbol}
			if one.isSymbol {
				files, symbols := v.checker.Cited(n)
				for _, f := range files {
					one.symbols = append(one.symbols, f.Match(citation.Symbol(entry.Written))...)
				}
				if len(one.symbols) == 0 && len(citation.Split(field.Text)) == 1 {
					one.symbols = symbols
				}
			} else {
				one.file = v.project.Config.Citations.Resolve(n, citation.Path(entry.Written), v.files.Has)
			}
			all = append(all, one)
		}
	}
	return all
}

// citation returns the entry under the cursor, or nil.
func (c *cursor) citation() *cited {
	if n := c.record(); n != nil {
		for _, one := range c.citations(n) {
			if one.path == c.path && touches(one.Span, c.offset) {
				return &one
			}
		}
	}
	return nil
}

// sentence returns the verdict on the sentence under the cursor, or nil.
func (c *cursor) sentence() *checks.Verdict {
	if n := c.record(); n != nil {
		for _, verdict := range c.checker.Verdicts(n) {
			if slices.ContainsFunc(verdict.Lines, func(at checks.Location) bool { return at.Path == c.path && touches(c.text.spanOf(at), c.offset) }) {
				return &verdict
			}
		}
	}
	return nil
}

// recordsOn returns the records that cite a symbol or that it names.
func (v *view) recordsOn(s *code.Symbol) (records []*need.Need) {
	for _, n := range slices.Concat(v.checker.Records(s), v.checker.NamedBy(s)) {
		if !slices.Contains(records, n) {
			records = append(records, n)
		}
	}
	for _, m := range s.File.Markers {
		if n := v.resolve(s.File.Path, m.ID); n != nil && m.Symbol == s.Qualified() && !slices.Contains(records, n) {
			records = append(records, n)
		}
	}
	return records
}

// codeOf returns the symbols that a record is held against.
func (v *view) codeOf(n *need.Need) []*code.Symbol {
	if _, symbols := v.checker.Cited(n); len(symbols) > 0 {
		return symbols
	}
	var symbols []*code.Symbol
	for _, found := range v.checker.Evidence(n).Code {
		if found.Symbol != "" && found.Via == "" {
			symbols = append(symbols, v.source(found.Path).Match(found.Symbol)...)
		}
	}
	return symbols
}
