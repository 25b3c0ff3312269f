// Package wordset holds lists of words as sets that cost nothing at start-up.
package wordset

import (
	"strings"
	"sync"
)

// Of returns the set of the words in text, built when it is first asked for.
func Of(text string) func() map[string]bool {
	return sync.OnceValue(func() map[string]bool {
		set := map[string]bool{}
		for word := range strings.FieldsSeq(text) {
			set[word] = true
		}
		return set
	})
}
