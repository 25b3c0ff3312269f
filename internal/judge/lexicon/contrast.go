package lexicon

import (
	_ "embed"
	"slices"
	"strings"
	"sync"
)

//go:embed contrasts.txt
var contrastsText string

var contrasts = sync.OnceValue(func() map[string][]string {
	all := map[string][]string{}
	for line := range strings.Lines(contrastsText) {
		if line[0] == '#' {
			continue
		}
		for _, word := range strings.Fields(line) {
			for _, other := range strings.Fields(line) {
				if own := Root(word); own != Root(other) && !slices.Contains(all[own], Root(other)) {
					all[own] = append(all[own], Root(other))
				}
			}
		}
	}
	return all
})

// Contrasts reports whether a writer chooses between two roots, as between "head" and "tail".
func Contrasts(a, b string) bool { return slices.Contains(contrasts()[a], b) || Opposes(a, b) }
