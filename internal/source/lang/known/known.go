// Package known lists the languages that needlint reads.
package known

import (
	"path"
	"sync"

	"needlint/internal/source/lang"
)

// languages is filled by one file per language.
var languages []*lang.Language

// All returns every language.
func All() []*lang.Language { return languages }

// ByPath returns the language of a file, going by its ending, or nil.
func ByPath(file string) *lang.Language {
	return byEnding()[path.Ext(file)]
}

var byEnding = sync.OnceValue(func() map[string]*lang.Language {
	index := map[string]*lang.Language{}
	for _, l := range languages {
		for _, ending := range l.Extensions {
			index[ending] = l
		}
	}
	return index
})
