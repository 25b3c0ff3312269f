package checks

import (
	"slices"
	"strings"
	"unicode/utf8"

	"needlint/internal/judge/claim"
	"needlint/internal/judge/verdict"
	"needlint/need"
)

// Verdict is a sentence or a list item of a record with what the code says to it.
type Verdict struct {
	// Location is the sentence's part of its first line, and Lines its part of each line.
	Location
	Lines []Location
	// Claim is the sentence as written.
	Claim string
	// Outcome is "confirmed", "contradicted" or "unchecked", and Reason says why it is not the first.
	Outcome, Reason string
	// Places is the code behind the outcome, and Evidence the first of those. Its Path may be "".
	Evidence Related
	Places   []Related
}

// Verdicts returns the verdict on each sentence of a record that cites code or is named by it.
func (c *Checker) Verdicts(n *need.Need) []Verdict {
	p := &pass{Input: &c.in, checker: c}
	if g := p.grounding(n); g.scope != nil && !n.External {
		return p.sentenceVerdicts(g)
	}
	return nil
}

func (p *pass) sentenceVerdicts(g *grounding) (all []Verdict) {
	for _, v := range p.verdictsOn(g) {
		one := Verdict{Outcome: v.Outcome, Reason: v.Reason}
		one.Lines, one.Claim = written(g.need, v.Sentence.Tokens)
		for _, e := range v.Evidence {
			one.Places = append(one.Places, evidence(e.Site, e.Message))
		}
		if i := slices.IndexFunc(p.nameFindings(g), func(f Finding) bool { return f.Severity > Note && covers(v.Sentence.Words, f.Location) }); i >= 0 && v.Outcome != verdict.Contradicted {
			f := p.nameFindings(g)[i]
			one.Outcome, one.Reason, one.Places = verdict.Contradicted, f.Message, f.Related
		}
		if one.Location = one.Lines[0]; len(one.Places) > 0 {
			one.Evidence = one.Places[0]
		}
		all = append(all, one)
	}
	return all
}

// written returns where a sentence stands, with its markup and its full stop, and its text.
func written(n *need.Need, tokens []claim.Token) (lines []Location, text string) {
	first, last := tokens[0], tokens[len(tokens)-1]
	var parts []string
	for _, passage := range n.Prose {
		for _, line := range passage.Lines {
			if line.Pos.Line < first.Pos.Line || line.Pos.Line > last.Pos.Line {
				continue
			}
			letters := []rune(line.Text)
			from, to := 0, len(letters)
			if line.Pos.Line == first.Pos.Line {
				for from = min(max(0, first.Pos.Column-line.Pos.Column), to); from > 0 && letters[from-1] != ' '; {
					from--
				}
			}
			if line.Pos.Line == last.Pos.Line {
				end := last.Pos.Column + last.Length
				if last.Literal != nil {
					end = max(end, last.Literal.Pos.Column+last.Literal.Length)
				} else if last.Called {
					end += utf8.RuneCountInString(last.Inside) + len("()")
				}
				for to = min(max(from, end-line.Pos.Column), to); to < len(letters) && letters[to] != ' '; {
					to++
				}
			}
			if from < to && line.Pos.Column+from <= max(first.Pos.Column, last.Pos.Column) || line.Pos.Line != last.Pos.Line && from < to {
				lines, parts = append(lines, Location{line.Pos.Path, line.Pos.Line, line.Pos.Column + from, to - from}), append(parts, string(letters[from:to]))
			}
		}
	}
	if lines == nil {
		lines = append(lines, tokenAt(first))
	}
	return lines, strings.Join(parts, " ")
}
