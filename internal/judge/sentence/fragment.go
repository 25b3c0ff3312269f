package sentence

import (
	"slices"

	"needlint/internal/support/wordset"
)

// fragments finds the comparisons and formulas among the words, whatever clause they are in.
func (r *reader) fragments(s *Sentence, p *parsed) {
	boundEnd, formulaEnd := 0, 0
	for at := range p.bounds {
		if n := p.bounds[at]; n != nil && at >= boundEnd && !r.opensBound(n) {
			subject := r.phrase(n.one("subject"))
			if subject == nil {
				subject = &Phrase{Op: "thing", Words: r.before(at)}
			}
			s.Bounds, boundEnd = append(s.Bounds, r.property(n, subject, r.span(n))), n.to
		}
		if n := p.formulas[at]; n != nil && at >= formulaEnd {
			s.Formulas, formulaEnd = append(s.Formulas, r.phrase(n)), n.to
		}
	}
}

// opensBound reports whether a match such as "zero or above" ends in the first word of the next bound.
func (r *reader) opensBound(n *node) bool {
	return n.to < len(r.words) && (r.words[n.to].Kind == Number || r.words[n.to].Kind == Name || r.words[n.to].Key == "than") && r.words[n.to-1].Kind == Plain && n.one("value") != nil && n.one("value").from == n.from
}

// longest returns the match of a rule that takes most words at little cost, or nil.
func (p *parser) longest(r *rule, at int) *node {
	var best *match
	// A word is worth more than the cost of any reading but a strained one.
	worth := func(m *match) int { return 3*m.end - 2*m.cost }
	found := p.apply(r, at)
	for i := range found {
		if best == nil || worth(&found[i]) > worth(best) {
			best = &found[i]
		}
	}
	if best == nil {
		return nil
	}
	return best.main
}

var clauseEdges = wordset.Of(`, ; : if when while unless whenever once until and but`)

// before returns the words of a clause up to a place, or those of the clause before it when there are none.
func (r *reader) before(at int) []Word {
	const reach = 9
	start := at
	for start > 0 && at-start < reach && (!clauseEdges.Has(r.words[start-1].Key) || !slices.ContainsFunc(r.words[start:at], Word.IsContent)) {
		start--
	}
	return r.words[start:at]
}
