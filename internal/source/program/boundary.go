package program

import (
	"maps"
	"path"
	"slices"
	"strings"
	"sync"

	"needlint/code"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/memo"
)

// boundaryTable matches qualified names against the patterns that
// lang.Language.Boundaries describes.
type boundaryTable struct {
	// byHead gives the patterns by their first part, or under "*" when that is no
	// plain word. Exclusions come first. A run needs few of them expanded.
	byHead map[string]*boundaryGroup
	// known holds the kind per name that was asked for. Code calls the same few
	// names over and over, and one head may have thousands of patterns.
	known sync.Map
}

type boundaryGroup struct {
	// written holds pairs of a pattern and its kind.
	written  [][2]string
	expanded lazy[[]boundaryPattern]
}

type boundaryPattern struct {
	parts []string
	// kind is "" for an exclusion.
	kind string
	// plainEnd is set when the last part has no wildcard.
	plainEnd bool
}

func newBoundaryTable(patterns map[string][]string) *boundaryTable {
	table := &boundaryTable{byHead: map[string]*boundaryGroup{}}
	for _, kind := range slices.Sorted(maps.Keys(patterns)) {
		for _, written := range patterns[kind] {
			written, excludes := strings.CutPrefix(strings.ReplaceAll(written, "::", "."), "!")
			same, kind := []string{written}, kind
			if head, _, _ := strings.Cut(written, "."); strings.Contains(head, "{") {
				same = expandBraces(written)
			}
			if excludes {
				kind = ""
			}
			for _, pattern := range same {
				head, _, _ := strings.Cut(pattern, ".")
				if strings.Contains(head, "*") {
					head = "*"
				}
				if table.byHead[head] == nil {
					table.byHead[head] = &boundaryGroup{}
				}
				table.byHead[head].written = append(table.byHead[head].written, [2]string{pattern, kind})
			}
		}
	}
	return table
}

func (g *boundaryGroup) patterns() []boundaryPattern {
	if g == nil {
		return nil
	}
	return g.expanded.get(func() []boundaryPattern {
		var exclusions, others []boundaryPattern
		for _, written := range g.written {
			for _, pattern := range expandBraces(written[0]) {
				parts := strings.Split(pattern, ".")
				if parts[len(parts)-1] == "*" {
					parts = append(parts, "**")
				}
				if p := (boundaryPattern{parts, written[1], !strings.Contains(parts[len(parts)-1], "*")}); p.kind == "" {
					exclusions = append(exclusions, p)
				} else {
					others = append(others, p)
				}
			}
		}
		return append(exclusions, others...)
	})
}

func expandBraces(pattern string) (expanded []string) {
	const mostExpansions = 10000
	open := strings.IndexByte(pattern, '{')
	depth, start := 0, open+1
	var choices []string
	for i := open; open >= 0 && i < len(pattern); i++ {
		switch c := pattern[i]; {
		case c == '{':
			depth++
		case c == '}' && depth > 1:
			depth--
		case c == ',' && depth == 1:
			choices, start = append(choices, pattern[start:i]), i+1
		case c == '}':
			tails := expandBraces(pattern[i+1:])
			for _, choice := range append(choices, pattern[start:i]) {
				for _, middle := range expandBraces(choice) {
					for _, tail := range tails[:min(len(tails), mostExpansions-len(expanded))] {
						expanded = append(expanded, pattern[:open]+middle+tail)
					}
				}
			}
			return expanded
		}
	}
	return []string{pattern}
}

func (t *boundaryTable) kind(name string) string {
	kind, found := t.known.Load(name)
	if !found {
		// The name may be part of a file's text, which must not be kept alive.
		kind, _ = t.known.LoadOrStore(strings.Clone(name), t.match(name))
	}
	return kind.(string)
}

func (t *boundaryTable) match(name string) string {
	head, _, _ := strings.Cut(name, ".")
	var parts []string
	for _, patterns := range [...][]boundaryPattern{t.byHead[head].patterns(), t.byHead["*"].patterns()} {
		for _, pattern := range patterns {
			if parts == nil {
				parts = strings.Split(name, ".")
			}
			// Most patterns end in a plain word, which is the quickest way to rule them out.
			if last := pattern.parts[len(pattern.parts)-1]; pattern.plainEnd && last != parts[len(parts)-1] {
				continue
			}
			if matchParts(pattern.parts, parts) {
				return pattern.kind
			}
		}
	}
	return ""
}

// matchParts matches with one point of return per "**", so in quadratic time at worst.
func matchParts(pattern, name []string) bool {
	p, n, star, resume := 0, 0, -1, 0
	for n < len(name) {
		switch {
		case p < len(pattern) && pattern[p] == "**":
			star, resume = p, n
			p++
		case p < len(pattern) && matchPart(pattern[p], name[n]):
			p, n = p+1, n+1
		case star >= 0:
			resume++
			p, n = star+1, resume
		default:
			return false
		}
	}
	return !slices.ContainsFunc(pattern[p:], func(part string) bool { return part != "**" })
}

func matchPart(pattern, part string) bool {
	if !strings.Contains(pattern, "*") {
		return pattern == part
	}
	matched, _ := path.Match(pattern, strings.ReplaceAll(part, "/", "|"))
	return matched
}

// languageTables holds a table per language, built when the language is first met.
var languageTables sync.Map

type projectTableKey struct{}

// boundary returns the kind of boundary that calling a library name crosses, or "".
func (p *Program) boundary(file *code.File, name string) string {
	if kind := p.ownBoundary(name, nil); kind != "" {
		return kind
	}
	language := known.ByPath(file.Path)
	return memo.Value(&languageTables, language, func() *boundaryTable { return newBoundaryTable(language.Boundaries) }).kind(name)
}

// ownBoundary consults the project's own patterns, which may also name its own
// code: as written, or by the path of its module.
func (p *Program) ownBoundary(name string, target *code.Symbol) string {
	if len(p.options.Boundaries) == 0 {
		return ""
	}
	table := memo.Value(&p.memo, projectTableKey{}, func() *boundaryTable { return newBoundaryTable(p.options.Boundaries) })
	names := []string{name}
	if target != nil {
		names = append(names, target.Qualified())
		for _, module := range []string{strings.TrimSuffix(target.File.Path, path.Ext(target.File.Path)), path.Dir(target.File.Path)} {
			for found := true; found; _, module, found = strings.Cut(module, "/") {
				names = append(names, strings.ReplaceAll(module, "/", ".")+"."+target.Name)
			}
		}
	}
	for _, candidate := range names {
		if kind := table.kind(candidate); kind != "" {
			return kind
		}
	}
	return ""
}
