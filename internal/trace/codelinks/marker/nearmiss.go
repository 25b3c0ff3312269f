package marker

// sphinx-codelinks passes over a misspelt reference without a word, and the trace is lost.

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"needlint/code"
)

// hasSign reports whether a reference word starts with a sign such as @. One that
// does not, such as "Implements:", is too like prose to have near misses.
func hasSign(word string) bool {
	return len(word) > 1 && word[0] <= unicode.MaxASCII && !hasWord(word[:1]) && hasWord(word)
}

// signless returns a word without its sign, or "" if that could be prose.
func signless(word string) string {
	if !strings.Contains(word[1:], "-") {
		return ""
	}
	return word[1:]
}

// misspelling returns the length of a start of text that is word but for its
// case, its separators, a plural s or its colon; or 0.
func misspelling(text, word string) int {
	if bare := signless(word); bare != "" && strings.HasPrefix(text, bare) {
		return len(bare)
	}
	if text == "" || text[0] != word[0] {
		return 0
	}
	const loose = "sS-_ "
	at := 1
	for _, letter := range strings.TrimRight(word[1:], ": ") {
		if strings.ContainsRune(loose, letter) {
			continue
		}
		at = len(text) - len(strings.TrimLeft(text[at:], loose))
		end := at + len(string(letter))
		if end > len(text) || !strings.EqualFold(text[at:end], string(letter)) {
			return 0
		}
		at = end
	}
	at = len(text) - len(strings.TrimLeft(text[at:], "sS"))
	if rest := strings.TrimLeft(text[at:], " "); rest != "" && strings.ContainsRune(":;=", rune(rest[0])) {
		return len(text) - len(rest) + 1
	} else if len(rest) == len(text[at:]) {
		return 0
	}
	return at
}

// hasNearMiss reports whether text may hold a misspelling of word.
func hasNearMiss(text, word string) bool {
	if !hasSign(word) {
		return false
	}
	if bare := signless(word); bare != "" && strings.Contains(text, bare) {
		return true
	}
	for at := strings.IndexByte(text, word[0]); at >= 0; at = strings.IndexByte(text, word[0]) {
		if misspelling(text[at:], word) > 0 {
			return true
		}
		text = text[at+1:]
	}
	return false
}

// nearMiss notes a line that starts with a reference to nothing, or with a misspelt one and then ids.
func (p *parser) nearMiss(line Piece, comment code.Span) {
	line = line.from(len(line.Text) - len(strings.TrimLeft(line.Text, " \t/*#!<"))).trim()
	exact := slices.IndexFunc(p.References, func(word string) bool { return strings.HasPrefix(line.Text, word) })
	for i, word := range p.References {
		if !hasSign(word) || exact >= 0 && i != exact {
			continue
		}
		fault := Fault{Kind: References, At: line, Comment: comment}
		if i == exact {
			if list := line.from(len(word)); len(withoutRemark(list, words(list))) > 0 {
				return
			}
			fault.Code, fault.Message = "no-ids", fmt.Sprintf("`%s` names no record", word)
			fault.Help = "put the ids after it on the same line, or remove it"
		} else {
			length := misspelling(line.Text, word)
			if length == 0 || !isList(line.from(length)) {
				continue
			}
			fault.Code, fault.Message = "near-miss", fmt.Sprintf("`%s` is not `%s`, so this comment marks nothing", line.Text[:length], word)
			fault.Help = fmt.Sprintf("write `%s %s`", word, line.from(length).trim().Text)
		}
		p.faults = append(p.faults, fault)
		return
	}
}

// isList reports whether text is ids, and not a sentence that may start with an acronym.
func isList(text Piece) bool {
	all := words(text)
	if len(all) == 0 || !looksLikeID(all[0].Text) {
		return false
	}
	ids := withoutRemark(text, all)
	return len(ids) == len(all) || !hasWord(all[len(ids)].Text[:1]) && strings.ContainsAny(all[0].Text, "_-0123456789")
}
