package sphinx

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"needlint/internal/records/markup"
	"needlint/internal/records/myst"
	"needlint/internal/records/rst"
	"needlint/internal/repo/text"
	"needlint/internal/support/memo"
)

// Memo keeps parsed documents by their content, so that the two sides of a
// change parse only what differs. The zero Memo is ready, and safe for concurrent use.
type Memo struct{ parsed sync.Map }

// Clear frees the trees. The records that came from them stay valid.
func (m *Memo) Clear() { m.parsed.Clear() }

type memoKey struct {
	document
	content, dialect string
}

// parsed is a document's tree, and what the tree cannot show.
type parsed struct {
	*markup.Document
	template template
}

// dialect spells all the settings that parsing depends on.
func (p *project) dialect() string {
	return fmt.Sprint(slices.Sorted(maps.Keys(p.TypeOf)), p.overrides, p.Fences, p.Jinja, p.MaybeJinja)
}

func (p *project) parseDocument(d document) (parsed, error) {
	build := func() (parsed, error) {
		source, err := text.Read(p.snapshot, d.path)
		if err != nil {
			return parsed{}, err
		}
		return p.parse(markup.Source{Path: d.path, Text: source}, d.markdown, false), nil
	}
	if p.Memo != nil {
		if content := p.snapshot.ID(d.path); content != "" {
			return memo.Result(&p.Memo.parsed, memoKey{d, content, p.memoDialect}, build)
		}
	}
	return build()
}

// parse reads a source. fragment says that it is part of a record's body.
func (p *project) parse(source markup.Source, markdown, fragment bool) parsed {
	result := parsed{Document: &markup.Document{}}
	if p.Jinja || p.MaybeJinja && (strings.HasPrefix(source.Text, "{%") || strings.Contains(source.Text, "\n{%")) {
		source.Text, result.template = stripJinja(source.Text)
	}
	switch settings := (markup.Settings{Overrides: p.overrides, Fences: p.Fences, Fragment: fragment}); {
	case !fragment && !p.matters(source.Text, markdown):
	case markdown:
		result.Document = myst.Parse(source, settings)
	default:
		result.Document = rst.Parse(source, settings)
	}
	return result
}

// matters reports, by a search that is far quicker than parsing, whether a text
// may hold a record or a directive that bears on one.
func (p *project) matters(source string, markdown bool) bool {
	if slices.ContainsFunc([]string{"id:", ":need", "{need", ":np:", "{np}", "toctree", "fence_as_directive"}, func(word string) bool { return strings.Contains(source, word) }) ||
		markdown && p.Fences != nil {
		return true
	}
	openers := []string{"..", "{"}
	if !markdown {
		openers = openers[:1]
	}
	for _, opener := range openers {
		for _, rest, found := strings.Cut(source, opener); found; _, rest, found = strings.Cut(rest, opener) {
			name := strings.TrimLeft(rest, " \t")
			name = name[:min(len(name), 100)]
			if end := strings.IndexAny(name, ":} \n"); end >= 0 {
				name = name[:end]
			}
			shape := markup.ShapeOf(name)
			if p.TypeOf[name] != nil || p.TypeOf[strings.ToLower(name)] != nil || shape == markup.Command || shape == markup.List ||
				generatorOf(name) != noGenerator {
				return true
			}
		}
	}
	return false
}
