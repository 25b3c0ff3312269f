package reference

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"needlint/internal/support/wordset"
)

// Family returns the start that an id shares with others of its kind: `REQ_`,
// `comp_req__`, `req~`, or the `REQ` of `REQ12`. It is "" for a plain word.
func Family(id string) string {
	for _, sign := range []string{"~", "__"} {
		if i := strings.Index(id, sign); i > 0 && i+len(sign) < len(id) {
			return id[:i+len(sign)]
		}
	}
	if i := strings.IndexAny(id, "_-."); i > 0 && i+1 < len(id) {
		return id[:i+1]
	}
	if letters := strings.TrimRight(id, "0123456789"); letters != id {
		return letters
	}
	return ""
}

// Stem returns an id's family with the part after it, which mostly names a component.
func Stem(id string) string {
	family := Family(id)
	return id[:len(family)+strings.IndexAny(id[len(family):]+"_", "_-.")]
}

// What may follow a family.
const (
	oneWord  = "word"
	words    = "words"
	numbered = "numbered"
	// number is followed by the count of digits.
	number = "number"
)

// form describes an id apart from its family: its case, and what follows the family.
func form(id string) (letters, rest string) {
	tail := id[len(Family(id)):]
	if letters = "lower"; !strings.ContainsFunc(tail, unicode.IsLetter) {
		return "", number + strconv.Itoa(len(tail))
	} else if !strings.ContainsFunc(tail, unicode.IsLower) {
		letters = "upper"
	}
	last := tail[strings.LastIndexAny(tail, "_-.")+1:]
	switch {
	case last != "" && strings.Trim(last, "0123456789") == "":
		return letters, numbered
	case last == tail:
		return letters, oneWord
	}
	return letters, words
}

// Shapes counts a project's ids by family, and by their form within it.
type Shapes map[string]int

// Count adds each to the counts of an id's shape.
func (s Shapes) Count(id string, each int) {
	for _, key := range traits(id) {
		if s[key] += each; s[key] == 0 {
			delete(s, key)
		}
	}
}

func traits(id string) []string {
	family := Family(id)
	if family == "" {
		return nil
	}
	letters, rest := form(id)
	return []string{family, family + " " + rest, family + " " + cmp.Or(letters, number)}
}

// Has reports whether counting an id would make no further word fit.
func (s Shapes) Has(id string) bool {
	return !slices.ContainsFunc(traits(id), func(key string) bool { return s[key] == 0 })
}

// HasFamily reports whether some id starts as word does.
func (s Shapes) HasFamily(word string) bool { return s[Family(word)] > 0 }

// Fits reports whether a word is so like the ids that it needs nothing to announce it.
func (s Shapes) Fits(word string) bool {
	family := Family(word)
	has := func(trait string) bool { return s[family+" "+trait] > 0 }
	letters, rest := form(word)
	// A short start, as in `R_2` or `AC-1`, says too little by itself.
	short := len(strings.TrimRight(family, "_-.~")) < len("REQ")
	switch {
	case s[family] == 0 || standards.Has(strings.TrimRight(family, "_-.")):
		return false
	case letters == "":
		return has(rest) || !short && (has(number) || has(numbered) || has("upper"))
	case !has(letters):
		return false
	case letters == "lower" && rest != numbered && !strings.HasSuffix(family, "__") && !strings.HasSuffix(family, "~") && family != strings.ToUpper(family):
		// So is any function called.
		return false
	case rest == oneWord:
		return has(oneWord)
	case rest == numbered:
		return has(numbered) || !short
	}
	return has(words) || has(oneWord)
}

// standards holds the starts of names that are numbered by someone else.
var standards = wordset.Of(`ISO IEC IEEE EN DIN SAE RFC CVE CWE MISRA UTF SHA PEP`)

// IsPlaceholder reports whether a word stands for any id, as `REQ_XXX` does.
func IsPlaceholder(word string) bool {
	parts := strings.FieldsFunc(strings.ToUpper(word[len(Family(word)):]), func(r rune) bool { return strings.ContainsRune("_-.~", r) })
	for _, part := range parts {
		if len(part) > 1 && (strings.Trim(part, "X") == "" || strings.Trim(part, "Y") == "" || strings.Trim(part, "N") == "") {
			return true
		}
	}
	return strings.HasSuffix(word, "_") || len(parts) == 1 && (parts[0] == "ID" || parts[0] == "IDS")
}
