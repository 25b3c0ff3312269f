package editor

import (
	"encoding/json"
	"fmt"
	"strings"

	"go.lsp.dev/protocol"

	"needlint/checks"
	"needlint/internal/judge/verdict"
	"needlint/internal/support/parallel"
	"needlint/internal/support/visible"
	"needlint/need"
)

// codeLens puts above a symbol its records, and above a record the count of its verdicts.
func (s *server) codeLens(params *protocol.CodeLensParams) (lenses []protocol.CodeLens, err error) {
	c := s.cursorAt(params.TextDocument, protocol.Position{})
	if c == nil {
		return nil, nil
	}
	add := func(at place, title string, target place) {
		lenses = append(lenses, protocol.CodeLens{Range: c.location(at).Range, Command: command(title, showCommand, c.location(target))})
	}
	for _, symbol := range c.source(c.path).Symbols {
		for _, n := range c.recordsOn(symbol) {
			add(place{c.path, symbol.NameSpan}, visible.Line(n.ID+": "+n.Title), c.home(n))
		}
	}
	records := c.recordsIn(c.path)
	for i, verdicts := range parallel.Map(records, c.checker.Verdicts) {
		if len(verdicts) > 0 {
			n := records[i]
			add(c.placeAt(n.Pos, 0), tally(verdicts), append(c.definitions(c.codeOf(n)), c.home(n))[0])
		}
	}
	return lenses, nil
}

func command(title, name string, argument any) protocol.Command {
	data, _ := json.Marshal(argument) // Strings and locations always can be.
	return protocol.Command{Title: valid(title), Command: name, Arguments: []protocol.LSPAny{data}}
}

func tally(verdicts []checks.Verdict) string {
	counts := map[string]int{}
	for _, v := range verdicts {
		counts[v.Outcome]++
	}
	var parts []string
	for _, outcome := range []string{verdict.Contradicted, verdict.Confirmed, verdict.Unchecked} {
		if counts[outcome] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[outcome], outcome))
		}
	}
	return strings.Join(parts, ", ")
}

// inlayHint puts its verdict after each sentence.
func (s *server) inlayHint(params *protocol.InlayHintParams) (hints []protocol.InlayHint, err error) {
	c := s.cursorAt(params.TextDocument, params.Range.Start)
	if c == nil {
		return nil, nil
	}
	var records []*need.Need
	for _, n := range c.recordsIn(c.path) {
		if n.EndLine > int(params.Range.Start.Line) && n.Pos.Line <= int(params.Range.End.Line)+1 {
			records = append(records, n)
		}
	}
	for _, verdicts := range parallel.Map(records, c.checker.Verdicts) {
		for _, v := range verdicts {
			if last := v.Lines[len(v.Lines)-1]; last.Path == c.path {
				hints = append(hints, protocol.InlayHint{
					Position: c.text.position(c.text.spanOf(last).End), Label: protocol.String(v.Outcome), PaddingLeft: new(true),
					Tooltip: &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: valid(describeVerdict(&v))},
				})
			}
		}
	}
	return hints, nil
}
