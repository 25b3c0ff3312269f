package checks

import (
	"regexp"
	"slices"
	"strings"

	"needlint/internal/support/memo"
	"needlint/need"
)

var nameInText = memo.Regexp(`[\pL\pN_$]+`)

// onlyRenamed reports whether two versions of a record differ in nothing but the name of
// the symbol that they cite, as after `needlint fix`. Nobody has then read the record.
func onlyRenamed(old, n *need.Need) bool {
	before, after := old.Field(sourceSymbol), n.Field(sourceSymbol)
	if before == nil || after == nil || before.Text == after.Text {
		return false
	}
	names := nameInText().FindAllString(before.Text+" "+after.Text, -1)
	// A run of cited names becomes one mark, since a name may gain or lose a qualifier.
	marks := regexp.MustCompile(`\x00(?:(?:\.|::|->|#)\x00)+`)
	masked := func(text string) string {
		return marks.ReplaceAllString(nameInText().ReplaceAllStringFunc(text, func(name string) string {
			if slices.Contains(names, name) {
				return "\x00"
			}
			return name
		}), "\x00")
	}
	wording := func(n *need.Need) []string { return strings.Fields(masked(n.Title + "\n" + n.Content)) }
	same := *n
	same.Title, same.Content, same.Prose = old.Title, old.Content, old.Prose
	return slices.Equal(wording(old), wording(n)) && recordDigest(&same) == recordDigest(old)
}
