package checks

import (
	"fmt"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/records/markup"
	"needlint/internal/support/suggest"
	"needlint/need"
)

// suppression is a comment "needlint: ignore RULE, RULE -- reason".
type suppression struct {
	Location
	rules []string
	// fault says what is wrong with the comment, which then suppresses nothing.
	fault string
	// symbol is what a comment in a source file is on, or nil for the whole file.
	symbol *code.Symbol
}

// parseSuppression reads a comment line, and next, the one below it, where the first runs on.
func parseSuppression(text, next string, location Location) suppression {
	s := suppression{Location: location}
	if runsOn(text, next) {
		text += " " + next
	}
	rest, ignores := strings.CutPrefix(strings.TrimSpace(strings.TrimPrefix(text, markup.SuppressionPrefix)), "ignore ")
	if !ignores {
		s.fault = "does not say `ignore` and a rule"
		return s
	}
	for more := true; more; rest, more = strings.CutPrefix(rest, ",") {
		rest = strings.TrimSpace(rest)
		end := strings.IndexAny(rest+" ", " ,:")
		s.rules, rest = append(s.rules, rest[:end]), rest[end:]
	}
	var ids []string
	for _, r := range rules {
		ids = append(ids, r.ID)
	}
	if strings.Trim(rest, " -:–—") == "" {
		s.fault = "gives no reason"
	}
	for _, id := range s.rules {
		if !slices.Contains(ids, id) {
			if s.fault = fmt.Sprintf("names `%s`, which is no rule", id); suggest.Nearest(id, ids) != "" {
				s.fault += fmt.Sprintf(" (did you mean `%s`?)", suggest.Nearest(id, ids))
			}
		}
	}
	return s
}

// runsOn reports whether a comma or a dash ties a suppression to the next line.
// Without one, that line is more likely about something else than a reason.
func runsOn(text, next string) bool {
	if strings.HasPrefix(next, markup.SuppressionPrefix) || strings.HasPrefix(next, "@") {
		return false
	}
	return strings.TrimRight(text, ",-:–—") != text || strings.HasPrefix(next, "-- ") || strings.HasPrefix(next, "— ")
}

func recordSuppressions(n *need.Need) (all []suppression) {
	for i, line := range n.Comments {
		if text := strings.TrimSpace(line.Text); strings.HasPrefix(text, markup.SuppressionPrefix) {
			next := ""
			if rest := n.Comments[i+1:]; len(rest) > 0 && rest[0].Pos.Path == line.Pos.Path && rest[0].Pos.Line == line.Pos.Line+1 {
				next = strings.TrimSpace(rest[0].Text)
			}
			all = append(all, parseSuppression(text, next, at(line.Pos, line.Text)))
		}
	}
	return all
}

func sourceSuppressions(f *code.File) (all []suppression) {
	for _, d := range f.Directives {
		s := parseSuppression(f.Text[d.Span.Start:d.Span.End], commentBelow(f, d.Span.End), siteAt(code.Site{File: f, Span: d.Span}))
		s.symbol = f.Symbol(d.Symbol)
		all = append(all, s)
	}
	return all
}

// commentBelow returns the text of the line after the one at offset, if it is a comment.
func commentBelow(f *code.File, offset int) string {
	_, below, _ := strings.Cut(f.Text[offset:], "\n")
	below = strings.TrimLeft(below, " \t")
	if !f.InComment(len(f.Text) - len(below)) {
		return ""
	}
	line, _, _ := strings.Cut(below, "\n")
	line, _, _ = strings.Cut(line, "*/")
	return strings.Trim(line, " \t/*#!\"'")
}

// hides reports whether the suppression covers a finding about its record or its file.
func (s suppression) hides(f Finding) bool {
	if s.fault != "" || !slices.Contains(s.rules, f.Rule) {
		return false
	}
	if s.symbol == nil {
		return true
	}
	for name := range strings.SplitSeq(f.Symbol, ", ") {
		if label := s.symbol.Label(); name == label || strings.HasPrefix(name, label+".") {
			return true
		}
	}
	return f.Symbol == "" && f.Path == s.Path && slices.ContainsFunc(s.symbol.Spans, func(span code.Span) bool {
		first, _ := s.symbol.File.Position(span.Start)
		last, _ := s.symbol.File.Position(span.End)
		return first <= f.Line && f.Line <= last
	})
}

// isSuppressed reports whether a comment beside a finding's record or symbol hides it.
func (c *Checker) isSuppressed(f Finding) bool {
	var nearby []suppression
	for _, n := range c.in.Graph.WithID(f.Need) {
		nearby = append(nearby, recordSuppressions(n)...)
	}
	if f.Source != "" {
		if file, err := c.in.Code.File(f.Source); err == nil {
			nearby = append(nearby, sourceSuppressions(file)...)
		}
	}
	return slices.ContainsFunc(nearby, func(s suppression) bool { return s.hides(f) })
}
