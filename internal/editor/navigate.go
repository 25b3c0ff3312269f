package editor

import (
	"slices"

	"go.lsp.dev/protocol"

	"needlint/checks"
	"needlint/code"
	"needlint/need"
)

// definition leads from an id to its record, from a citation or a sentence to the code,
// and from a symbol to its records. From a record's own id it leads to its code.
func (s *server) definition(params *protocol.DefinitionParams) ([]protocol.Location, error) {
	c := s.cursorAt(params.TextDocument, params.Position)
	if c == nil {
		return nil, nil
	}
	if m := c.id(); m.record != nil {
		if symbols := c.codeOf(m.record); c.home(m.record) == m.place && len(symbols) > 0 {
			return c.locations(c.definitions(symbols)), nil
		}
		return c.locations([]place{c.home(m.record)}), nil
	}
	if entry := c.citation(); entry != nil && entry.isSymbol {
		return c.locations(c.definitions(entry.symbols)), nil
	} else if entry != nil {
		return c.locations([]place{{path: entry.file}}), nil
	}
	var places []place
	if verdict := c.sentence(); verdict != nil {
		for _, evidence := range verdict.Places {
			places = append(places, c.placeOf(evidence.Location))
		}
		if places == nil {
			places = c.definitions(c.codeOf(c.record()))
		}
	} else if symbol := c.symbol(); symbol != nil {
		for _, n := range c.recordsOn(symbol) {
			places = append(places, c.home(n))
		}
	}
	return c.locations(places), nil
}

// definitions prefers a body to a declaration.
func (v *view) definitions(symbols []*code.Symbol) (places []place) {
	for _, s := range symbols {
		twins := v.project.Code.Twins(s)
		for _, twin := range twins {
			if !twin.Declared || !slices.ContainsFunc(twins, func(other *code.Symbol) bool { return !other.Declared }) {
				places = append(places, place{twin.File.Path, twin.NameSpan})
			}
		}
	}
	return places
}

// references lists for a record what names it, with its code and its tests. For a symbol
// it lists the citations of it, and the tests of its records.
func (s *server) references(params *protocol.ReferenceParams) ([]protocol.Location, error) {
	c := s.cursorAt(params.TextDocument, params.Position)
	if c == nil {
		return nil, nil
	}
	var places []place
	var symbols []*code.Symbol
	n := c.id().record
	if entry := c.citation(); n == nil && entry != nil && entry.isSymbol {
		symbols = entry.symbols
	} else if symbol := c.symbol(); n == nil && symbol != nil {
		symbols = append(symbols, symbol)
	} else if n == nil {
		n = c.record()
	}
	if n != nil {
		for _, m := range c.mentionsOf(n) {
			if params.Context.IncludeDeclaration || m.place != c.home(n) {
				places = append(places, m.place)
			}
		}
		_, cited := c.checker.Cited(n)
		places = c.withTests(append(places, c.definitions(cited)...), n)
	}
	for _, symbol := range symbols {
		for _, n := range c.recordsOn(symbol) {
			at := c.home(n)
			for _, entry := range c.citations(n) {
				if slices.Contains(entry.symbols, symbol) {
					at = entry.place
				}
			}
			places = c.withTests(append(places, at), n)
		}
	}
	return c.locations(places), nil
}

// withTests adds those of a record's tests whose lines places lacks.
func (v *view) withTests(places []place, n *need.Need) []place {
	for _, test := range v.checker.Evidence(n).Tests {
		if !slices.ContainsFunc(places, func(at place) bool { return at.path == test.Path && v.page(at.path).lineOf(at.Start)+1 == test.Line }) {
			places = append(places, v.placeOf(checks.Location{Path: test.Path, Line: test.Line}))
		}
	}
	return places
}

func (v *view) locations(places []place) (locations []protocol.Location) {
	seen := map[place]bool{}
	for _, at := range places {
		if v.files.Has(at.path) && !seen[at] {
			seen[at], locations = true, append(locations, v.location(at))
		}
	}
	return locations
}
