package editor

import (
	"fmt"
	"strings"

	"go.lsp.dev/protocol"

	"needlint/checks"
	"needlint/code"
	"needlint/internal/report/outcomes"
	"needlint/internal/support/visible"
	"needlint/need"
)

func (s *server) hover(params *protocol.HoverParams) (*protocol.Hover, error) {
	c := s.cursorAt(params.TextDocument, params.Position)
	if c == nil {
		return nil, nil
	}
	var parts []string
	if m := c.id(); m.record != nil {
		parts = append(parts, describeRecord(m.record))
	}
	if verdict := c.sentence(); verdict != nil {
		parts = append(parts, describeVerdict(verdict))
	}
	if entry := c.citation(); entry != nil {
		for _, symbol := range entry.symbols {
			parts = append(parts, c.describeOutcomes(symbol)...)
		}
	}
	if symbol := c.symbol(); symbol != nil && len(c.recordsOn(symbol)) > 0 {
		for _, n := range c.recordsOn(symbol) {
			parts = append(parts, describeRecord(n))
		}
		parts = append(parts, c.describeOutcomes(symbol)...)
	}
	if parts == nil {
		return nil, nil
	}
	return &protocol.Hover{Contents: &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: valid(strings.Join(parts, "\n\n---\n\n"))}}, nil
}

// mostLines bounds a block of a hover.
const mostLines = 40

// block shows a project's text as it is, so that none of it becomes a link or an image.
func block(text string) string {
	lines := strings.Split(strings.TrimRight(text, "\n"), "\n")
	if len(lines) > mostLines {
		lines = append(lines[:mostLines], fmt.Sprintf("... %d more lines", len(lines)-mostLines))
	}
	fence := "```"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	return fence + "text\n" + strings.Join(lines, "\n") + "\n" + fence
}

// inline does the same within a line, and keeps what stands in backticks as code.
func inline(text string) string {
	parts := strings.Split(strings.ReplaceAll(visible.Line(text), "``", "`"), "`")
	for i := range parts {
		if i%2 == 0 || i == len(parts)-1 {
			parts[i] = strings.NewReplacer(`\`, `\\`, "[", `\[`, "<", `\<`, "*", `\*`).Replace(parts[i])
		}
	}
	return strings.Join(parts, "`")
}

func describeRecord(n *need.Need) string {
	facts := []string{n.Type}
	if n.Status != "" {
		facts = append(facts, n.Status)
	}
	for _, link := range n.Links {
		facts = append(facts, link.Type+" `"+link.Target()+"`")
	}
	facts = append(facts, fmt.Sprintf("%s:%d", n.Pos.Path, n.Pos.Line))
	text := inline("`"+n.ID+"`") + " **" + inline(n.Title) + "**\n\n" + inline(strings.Join(facts, " · "))
	if strings.TrimSpace(n.Content) != "" {
		text += "\n\n" + block(n.Content)
	}
	return text
}

func describeVerdict(v *checks.Verdict) string {
	text := "**" + v.Outcome + "**"
	if v.Reason != "" {
		text += ": " + inline(v.Reason)
	}
	for i, at := range v.Places {
		if i == 0 {
			text += "\n"
		}
		text += "\n- " + inline(fmt.Sprintf("%s:%d: %s", at.Path, at.Line, at.Message))
	}
	return text
}

func (v *view) describeOutcomes(s *code.Symbol) []string {
	if s.Kind != code.Function {
		return nil
	}
	for _, twin := range v.project.Code.Twins(s) {
		if s.Declared && !twin.Declared {
			s = twin
		}
	}
	var table strings.Builder
	_ = outcomes.Write(&table, outcomes.Of(v.project.Code, s)) // A Builder does not fail.
	return []string{inline("Outcomes of `"+s.Label()+"`") + "\n\n" + block(table.String())}
}
