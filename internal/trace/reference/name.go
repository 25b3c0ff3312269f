package reference

import (
	"slices"
	"sort"
	"strings"

	"needlint/code"
	"needlint/internal/source/comments"
	"needlint/internal/support/ident"
)

// IsName reports whether a file uses word as a name of its code: outside comments
// and strings, or as a whole string that is no reference, as an environment variable is.
func (x *Index) IsName(file, word string) bool {
	text := x.Text(file)
	if !strings.Contains(text, word) {
		return false
	}
	style, mentions := comments.StyleOf(file), x.Scan(file, text)
	blank := text
	if style != "" && style != comments.YAML {
		blank = comments.Blank(style, text)
	}
	for at := range code.Tokens(text, word) {
		i := sort.Search(len(mentions), func(i int) bool { return mentions[i].Span.End > at })
		if i < len(mentions) && mentions[i].Span.Contains(at) && (mentions[i].Context != Aside || mentions[i].Comment != code.Span{}) {
			continue
		}
		end := at + len(word)
		isWholeString := blank[at] == '"' && at > 0 && end < len(text) && text[at-1] == text[end] && strings.IndexByte(`"'`, text[end]) >= 0
		if blank[at] == text[at] || isWholeString {
			return true
		}
	}
	return false
}

// Fitting returns, sorted, the words of a text that fit the shapes, wherever they stand.
func (s Shapes) Fitting(text string) (words []string) {
	for start := 0; start < len(text); start++ {
		end := start
		for end < len(text) && ident.IsASCII(text[end]) {
			end++
		}
		if word := text[start:end]; word != "" && s.HasFamily(word) && s.Fits(word) {
			words = append(words, word)
		}
		start = end
	}
	slices.Sort(words)
	return slices.Compact(words)
}
