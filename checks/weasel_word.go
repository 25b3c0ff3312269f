package checks

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"needlint/internal/judge/claim"
	"needlint/internal/judge/names"
)

var _ = register(Rule{
	ID:       "weasel-word",
	Severity: Warning,
	Summary:  "a word promises something that no code can be checked against",
	Reason: `The words are structured, comprehensive, full, absolute, paginated, robust, complete and proper,
and those in the project's weasel_extra. Their literal senses are let through: "the bucket is full",
"to complete", "an absolute path", "the full system". Full, complete or absolute is a warning only before a word
of promise, as in "full support", and a note before any other or before a name from the code.`,
	Failing: example("put", "Stores a robust checksum of ''data''.", checksumSource),
	Passing: example("put", "Stores a CRC-32 checksum of ''data''.", checksumSource),
	citing: onProse(func(p *pass, g *grounding) {
		for _, s := range g.prose.Sentences {
			for i, t := range s.Tokens {
				own := slices.IndexFunc(p.Catalog.Weasel, func(phrase string) bool { return hasPhrase(s, i, phrase) })
				if own < 0 && (!slices.Contains(weaselWords, t.Key()) || isLiteralSense(s, i)) {
					continue
				}
				word := t.Key()
				if own >= 0 {
					word = strings.ToLower(p.Catalog.Weasel[own])
				}
				f := g.finding(tokenAt(t), word)
				f.Message = fmt.Sprintf("%s says \"%s\", which nothing in the code can confirm", g.need.ID, word)
				f.Help = "say what the code does instead: name the fields, the limit or the cases"
				if own < 0 && measuresThing(g, s, i) {
					f.Severity = Note
				}
				p.report(f)
			}
		}
	}),
})

var weaselWords = []string{"structured", "comprehensive", "full", "absolute", "paginated", "robust", "complete", "proper"}

// promises are the things of which "full", "complete" and "absolute" make a claim that nothing bounds.
const promises = `and validation check audit support set coverage compliance compatibility handling processing verification report log history trace record
	information detail details data control safety security accuracy guarantee integrity functionality implementation list`

// measuresThing reports whether a word that has a literal sense stands before something that the code has, or that is no promise.
func measuresThing(g *grounding, s claim.Sentence, i int) bool {
	if word := wordAt(s, i); word != "full" && word != "complete" && word != "absolute" {
		return false
	}
	return !names.HasToken(promises, cmp.Or(wordAt(s, i+1), "and")) || i+1 < len(s.Tokens) && s.Tokens[i+1].Kind == claim.Word && len(s.Tokens[i+1].Text) > 3 && g.names.Has(s.Tokens[i+1].Name())
}

func wordAt(s claim.Sentence, i int) string {
	if i < 0 || i >= len(s.Tokens) {
		return ""
	}
	return s.Tokens[i].Key()
}

func hasPhrase(s claim.Sentence, i int, phrase string) bool {
	words := strings.Fields(strings.ToLower(phrase))
	for j, word := range words {
		if wordAt(s, i+j) != word {
			return false
		}
	}
	return len(words) > 0
}

// wholes are things made of known parts, so that "the full topology" says which of them take part, and promises nothing.
const wholes = `topology system subsystem stack network cluster setup configuration installation vehicle device platform chain pipeline`

func isLiteralSense(s claim.Sentence, i int) bool {
	before, after := wordAt(s, i-1), wordAt(s, i+1)
	among := func(word, words string) bool {
		return word != "" && (names.HasToken(words, word) || names.HasToken(words, strings.TrimSuffix(word, "s")))
	}
	state := among(before, "is are was becomes not already when if once until")
	switch wordAt(s, i) {
	case "full":
		return state || before == "in" || before == "a" && !among(after, "and check validation audit support set") || among(after, wholes) || i+1 == len(s.Tokens) || s.Tokens[i+1].Kind == claim.Sign ||
			among(after, `path pathname filename name url queue buffer stop pool table disk channel pipe cache batch
			line length size precision second minute hour day word block page frame duplex range cycle round`)
	case "complete":
		return state || among(before, "to shall will must can cannot may they") || i+1 == len(s.Tokens) || among(after, wholes) ||
			among(after, "line frame message packet header block word token character")
	case "absolute":
		return state || among(after, "path value url uri difference import position offset pathname filename deadline time timeout timestamp form index address")
	case "proper":
		return among(after, "subset superset prefix")
	}
	return false
}
