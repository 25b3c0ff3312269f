package lexicon

import (
	_ "embed"
	"slices"
	"strings"
	"sync"
)

//go:embed related.txt
var relatedText string

var related = sync.OnceValue(func() map[string][]string {
	all := map[string][]string{}
	for line := range strings.Lines(relatedText) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		prose, code, isOneWay := strings.Cut(line, "=")
		if !isOneWay {
			code = prose
		}
		for _, word := range Roots(prose) {
			for _, other := range Roots(code) {
				if other != word && !slices.Contains(all[word], other) {
					all[word] = append(all[word], other)
				}
			}
		}
	}
	return all
})

// Related returns the roots with which code may say what a root of prose does, though they are no synonyms.
func Related(prose string) []string { return related()[prose] }
