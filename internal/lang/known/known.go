// Package known lists the languages that needlint reads.
package known

import (
	"path"
	"slices"

	"needlint/internal/lang"
)

// languages is filled by one file per language.
var languages []*lang.Language

// All returns every language.
func All() []*lang.Language { return languages }

// ByPath returns the language of a file, going by its ending, or nil.
func ByPath(file string) *lang.Language {
	ending := path.Ext(file)
	for _, l := range languages {
		if slices.Contains(l.Extensions, ending) {
			return l
		}
	}
	return nil
}
