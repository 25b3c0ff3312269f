package reference

import (
	"cmp"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/support/wordset"
)

// cue is a word that announces ids.
type cue struct {
	text    string
	context Context
	// role is set for `:need:` and its sisters, whose target is between backticks.
	role bool
	// end is where a marker of the settings ends in its line.
	end int
}

// cueWords holds, in lower case and without signs, what projects write before their ids.
var cueWords = wordset.Of(`req reqs reqid reqids requirement requirements requirementid reqtraceability need needs needid needids id
	design spec specs satisfies satisfy implements implement impl realizes realises fulfils fulfills
	verifies verify fullyverifies partiallyverifies validates tests testof covers trace traces traceability tracesto links relation`)

var roleWords = wordset.Of(`need need_incoming need_outgoing`)

func isCueWord(word string) bool {
	const longest = 20
	if len(word) > longest {
		return false
	}
	var letters [longest]byte
	n := 0
	for i := range len(word) {
		if c := word[i]; c != '_' && c != '-' {
			letters[n], n = c|0x20, n+1
		}
	}
	return cueWords.Has(string(letters[:n]))
}

// cueAt reports whether a word is written as a tag, a label, a key or a role.
func cueAt(line string, start, end int) (cue, bool) {
	word, after := line[start:end], line[end:]
	tagged := start > 0 && (line[start-1] == '@' || line[start-1] == '\\')
	switch {
	case !tagged && (after == "" || after[0] == ' ' && len(after) > 1 && after[1] != ' ' && after[1] != '='):
	case (strings.HasPrefix(after, ":`") || strings.HasPrefix(after, "}`")) && roleWords.Has(word):
		return cue{text: ":" + word + ":", context: Certain, role: true}, true
	case word == "id" && strings.HasSuffix(line[:start], ":") && strings.HasPrefix(after, ":"):
		return cue{text: ":id:", context: Announced}, true
	case tagged && isCueWord(word):
		return cue{text: line[start-1 : end], context: Announced}, true
	case strings.HasPrefix(after, ":") && !strings.HasPrefix(after, "::") && isCueWord(word):
		return cue{text: word + ":", context: Announced}, true
	case strings.HasPrefix(strings.TrimLeft(after, " "), "=") && isCueWord(word) && word != "id":
		return cue{text: word, context: Announced}, true
	}
	return cue{}, false
}

// roleContext tells a role's target from the title in :need:`title <ID>`.
func roleContext(line string, start, end int) Context {
	if start > 0 && end < len(line) && (line[start-1] == '`' && line[end] == '`' || line[start-1] == '<' && line[end] == '>') {
		return Certain
	}
	return Bare
}

// markersIn returns the words of the settings that stand in a line, in order.
func (s *Syntax) markersIn(line string) (found []cue) {
	add := func(words []string, context Context) {
		for _, word := range words {
			if word = strings.TrimSpace(word); !strings.Contains(line, word) {
				continue
			}
			for at := range code.Tokens(line, word) {
				// In backticks, the marker is being talked about.
				if !strings.HasSuffix(line[:at], "`") {
					found = append(found, cue{text: word, context: context, end: at + len(word)})
				}
			}
		}
	}
	add(s.Cues, Announced)
	add(s.Markers, Declared)
	if len(found) > 1 {
		slices.SortStableFunc(found, func(a, b cue) int { return cmp.Compare(a.end, b.end) })
	}
	return found
}
