package checks

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/judge/lexicon"
	"needlint/internal/judge/names"
	"needlint/internal/judge/verdict"
)

var _ = register(Rule{
	ID:       "ungrounded-prose",
	Severity: Warning,
	Summary:  "a record that cites code names nothing from it",
	Reason: `A body with no name, error or condition from the code stays true whatever the code becomes, so
its pass proves nothing. A module-level record is a narrative, and is exempt, as is one that cites only files
in a language that needlint does not read, or that code only names. A symbol's record that
does speak of what the code has, but only in plain words ("closes the socket"), gets a note.`,
	Failing: example("put", "The component shall keep what it is given.", checksumSource),
	Passing: example("put", "Appends the checksum of ''data'' to ''bucket''.", checksumSource),
	citing: onProse(func(p *pass, g *grounding) {
		// A one-line record in a comment has no room for a body.
		// No wording would get a sentence checked against a file in a language that is not read.
		if !slices.ContainsFunc(g.files, func(f *code.File) bool { return f.Language != "" }) || namesCode(p, g) || g.need.InCode && len(g.need.Prose) == 0 {
			return
		}
		f := g.finding(at(g.need.Pos, ""), "")
		if len(g.prose.Sentences) > 0 {
			f.Location = tokenAt(g.prose.Sentences[0].Tokens[0])
		}
		f.Message = fmt.Sprintf("%s names nothing from %s, so nothing in it can be checked", g.need.ID, g.subject())
		f.Help, f.Related = "name the parameters, errors and calls that matter, in backticks", g.homeEvidence()
		// One shared word may be chance in a short sentence.
		if shared := plainNames(g); len(shared) > 1 || len(shared) == 1 && len(strings.Fields(g.need.Content)) >= detailedBody {
			f.Severity = Note
			f.Message = fmt.Sprintf("%s speaks of %s only in plain words (%s), so little in it can be checked", g.need.ID, g.subject(), strings.Join(shared[:min(2, len(shared))], ", "))
		}
		p.report(f)
	}),
})

// detailedBody is the number of words from which a body is more than a slogan.
const detailedBody = 12

// commonplaces fit any function, or are keywords, so they show no knowledge of this one.
var commonplaces = strings.Fields(`this that self then when else with from into each only have been does must shall will true false
	null none void const static public function method component system module class return data value input output result
	process handle error work type get set new not and the for are has all any out its`)

// plainNames returns the words of a symbol's record that are also words within the names in its code.
func plainNames(g *grounding) (shared []string) {
	if len(g.symbols) == 0 {
		return nil
	}
	inCode := map[string]bool{}
	for _, part := range g.scope.Parts {
		text, start := part.File.Text, part.Start
		for i := part.Start; i <= part.End; i++ {
			letter := i < part.End && unicode.IsLetter(rune(text[i])) && text[i] < utf8.RuneSelf
			hump := letter && i > start && unicode.IsUpper(rune(text[i])) && unicode.IsLower(rune(text[i-1]))
			if letter && !hump {
				continue
			}
			if i > start && !part.File.InComment(start) {
				inCode[lexicon.Stem(strings.ToLower(text[start:i]))] = true
			}
			if start = i; !hump {
				start++
			}
		}
	}
	for _, word := range commonplaces {
		delete(inCode, lexicon.Stem(word))
	}
	for _, s := range g.prose.Sentences {
		for _, t := range s.Tokens {
			if word := lexicon.Stem(t.Key()); len(word) > 2 && inCode[word] {
				shared = append(shared, t.Key())
				delete(inCode, word)
			}
		}
	}
	return shared
}

// namesCode reports whether the prose has anything that another rule checks or
// that the scope has. A wrong name is that other rule's to report.
func namesCode(p *pass, g *grounding) bool {
	prose := g.prose
	if len(prose.Names)+len(prose.Frameworks) > 0 || len(g.symbols) > 0 && len(prose.Failures) > 0 || slices.ContainsFunc(prose.Raises, func(r claim.Raise) bool { return !r.Doubtful }) ||
		slices.ContainsFunc(p.verdictsOn(g), func(v verdict.Verdict) bool { return v.Outcome != verdict.Unchecked }) ||
		slices.ContainsFunc(prose.Literals, func(l *claim.Literal) bool { return !l.Aside && isCheckable(p, l.Text) }) {
		return true
	}
	for _, s := range prose.Sentences {
		for i, t := range s.Tokens {
			if t.Kind == claim.Number && len(t.Text) > 1 && slices.Contains(g.scope.Literals, code.Value{Kind: code.Number, Text: code.Numeral(t.Text)}) {
				return true
			}
			if t.Kind != claim.Word && t.Kind != claim.Quoted {
				continue
			}
			// A capital in mid-sentence marks a type or a constant.
			proper := i > 0 && len(g.symbols) > 0 && len(t.Text) > 2 && t.Text != strings.ToLower(t.Text)
			if proper || t.Literal != nil || t.Kind == claim.Quoted || claim.IsCodeLike(t.Text) || strings.Contains(t.Text, ".") {
				if _, found := g.names.Find(t.Name()); found >= names.Hidden {
					return true
				}
			} else if slices.ContainsFunc(g.scope.Members, func(s *code.Symbol) bool { return s.Kind <= code.Type && s.Short() == t.Text }) {
				return true
			}
		}
	}
	return false
}
