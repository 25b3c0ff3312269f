package archive

import (
	"slices"

	"needlint/catalog"
	"needlint/internal/records/markup"
	"needlint/internal/trace/citation"
	"needlint/need"
)

// index is a way to find records.
type index int

const (
	byID index = iota
	byCited
	// byTarget finds the records that link to an id.
	byTarget
	// byDoubt finds, under "", those with a suppression or a link with a condition,
	// whose outcome any other record may change.
	byDoubt
	indexes
)

// keys returns what an index has a record under.
func (by index) keys(n *need.Need, style citation.Style) (keys []string) {
	switch {
	case by == byID:
		return []string{n.ID}
	case n.External:
	case by == byCited:
		return style.Keys(n)
	case by == byTarget:
		for _, link := range n.Links {
			// A record's id may have a dot in it.
			if keys = append(keys, link.ID); link.Part != "" {
				keys = append(keys, link.Target())
			}
		}
	case markup.MaySuppress(n), slices.ContainsFunc(n.Links, func(l need.Link) bool { return l.Condition != "" }):
		return []string{""}
	}
	return keys
}

// bringsDefault reports whether a record brings the default catalog into force.
func bringsDefault(n *need.Need) bool {
	none := &catalog.Catalog{}
	return none.For([]*need.Need{n}) != none
}
