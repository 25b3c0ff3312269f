package config

import (
	"regexp"
	"strings"

	"needlint/internal/repo/yamlfile"
	"needlint/internal/trace/citation"
)

// References says how the code names records.
type References struct {
	// Markers holds words after which anything is an id, and Patterns what ids look like.
	Markers  []string
	Patterns []*regexp.Regexp
	// NoGuessing keeps a word from being reported for its likeness to the project's ids.
	NoGuessing bool
}

var (
	referenceKeys = []string{"markers", "patterns", "guess"}
	citationKeys  = []string{"options", "roots"}
)

func readReferences(v yamlfile.Value) (r References) {
	r.NoGuessing = !v.Get("guess").Bool(true)
	for _, item := range v.Get("markers").Items() {
		if r.Markers = append(r.Markers, item.Text()); strings.TrimSpace(item.Text()) == "" {
			item.Fail("a marker word is empty; give one such as `@covers`")
		}
	}
	for _, item := range v.Get("patterns").Items() {
		// An id stands within a line, so anchors would never match.
		pattern, err := regexp.Compile(strings.TrimSuffix(strings.TrimPrefix(item.Text(), "^"), "$"))
		switch {
		case err != nil:
			item.Fail("`%s` is no valid pattern: %v", item.Text(), err)
		case pattern.MatchString(""):
			item.Fail("`%s` matches the empty text, and so everywhere; make it match an id", item.Text())
		default:
			r.Patterns = append(r.Patterns, pattern)
		}
	}
	return r
}

func readCitations(v yamlfile.Value) citation.Style {
	return citation.Style{Options: v.Get("options").Texts(), Roots: readPaths(v.Get("roots"))}
}
