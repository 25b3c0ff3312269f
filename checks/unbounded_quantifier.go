package checks

import (
	"fmt"
	"slices"
	"strings"

	"needlint/internal/judge/claim"
)

var _ = register(Rule{
	ID:       "unbounded-quantifier",
	Severity: Warning,
	Summary:  `"all", "every" or "each" of errors, cases or modes, with no list of them`,
	Reason: `Nobody can test "all errors" without knowing which they are. List them in the same or the next
sentence, after a colon, "namely", "specifically" or "including", in parentheses or as bullets before or after it.
"All other cases", and "in every case" after some conditions, refer to what the record has listed already, and are let through.`,
	Failing: example("put", "''put'' accepts all storage modes.", modeSource),
	Passing: example("put", "''put'' accepts all storage modes: lazy and eager.", modeSource),
	citing: onProse(func(p *pass, g *grounding) {
		for n, s := range g.prose.Sentences {
			for i, t := range s.Tokens {
				end := quantified(s, i)
				listedAbove := n > 0 && g.prose.Sentences[n-1].Item && !s.Item
				if end == 0 || listedAbove || refersBack(g.prose.Sentences[:n], s, i, end) || listsAfter(s, end) || n+1 < len(g.prose.Sentences) && listsAfter(g.prose.Sentences[n+1], -1) {
					continue
				}
				var words []string
				for j := i; j <= end; j++ {
					words = append(words, wordAt(s, j))
				}
				f := g.finding(tokenAt(t), strings.Join(words, " "))
				f.Message = fmt.Sprintf("%s says \"%s\" without saying which", g.need.ID, f.Claim)
				f.Help = "list them after a colon or \"namely\""
				p.report(f)
			}
		}
	}),
})

var (
	countableNouns = strings.Fields(`error errors exception exceptions failure failures case cases command commands branch branches
		mode modes validator validators`)
	// "Every command invocation" counts occasions, and "every error handler" receivers, which nobody could list.
	occasions  = strings.Fields(`invocation call run execution occurrence change switch line message handler listener callback`)
	phraseEnds = strings.Fields(`other remaining these those their such and or in on to for with without from into by that which as is are`)
)

// quantified returns the position of the noun that a quantifier at i governs, or 0.
func quantified(s claim.Sentence, i int) int {
	const mostAdjectives = 3
	if word := wordAt(s, i); word != "all" && word != "every" && word != "each" {
		return 0
	} else if i > 0 && word != "all" && slices.Contains([]string{"after", "before", "of"}, wordAt(s, i-1)) {
		// "After each error" is an occasion.
		return 0
	}
	for j := i + 1; j <= i+1+mostAdjectives && j < len(s.Tokens) && s.Tokens[j].Kind == claim.Word && wordAt(s, j) != ""; j++ {
		if slices.Contains(countableNouns, wordAt(s, j)) && !slices.Contains(occasions, strings.TrimSuffix(wordAt(s, j+1), "s")) {
			return j
		}
		if slices.Contains(phraseEnds, wordAt(s, j)) {
			break
		}
	}
	return 0
}

// refersBack reports whether the words from i to end are "in every case", and earlier words have stated cases.
func refersBack(earlier []claim.Sentence, s claim.Sentence, i, end int) bool {
	statesCase := func(t claim.Token) bool {
		return slices.Contains([]string{"if", "when", "unless", "otherwise"}, t.Key())
	}
	return i > 0 && wordAt(s, i-1) == "in" && end == i+1 && strings.HasPrefix(wordAt(s, end), "case") &&
		(slices.ContainsFunc(s.Tokens[:i], statesCase) || slices.ContainsFunc(earlier, func(other claim.Sentence) bool { return slices.ContainsFunc(other.Tokens, statesCase) }))
}

// listsAfter reports whether a list follows position i, which is -1 for a whole sentence.
func listsAfter(s claim.Sentence, i int) bool {
	if i < 0 && s.Item || i >= 0 && slices.Contains([]string{"(", "—", "–", "-"}, wordAt(s, i+1)) {
		return true
	}
	return slices.ContainsFunc(s.Tokens[i+1:], func(t claim.Token) bool {
		return slices.Contains([]string{":", "namely", "specifically", "including", "except", "i.e"}, t.Key())
	})
}
