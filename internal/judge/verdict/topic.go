package verdict

import (
	"slices"

	"needlint/internal/judge/sentence"
)

// Speaks counts the words of some names that a sentence has, in any form or as a synonym.
func Speaks(s *sentence.Sentence, names ...string) int {
	var own bag
	for _, name := range names {
		own = own.withText(name)
	}
	return own.shared(bagOf(slices.Concat(s.Words, s.Asides)))
}
