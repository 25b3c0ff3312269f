// Package catalog holds a project's policy for its records: the artefact
// catalog, id conventions, workflow, link chains and grounding filters.
package catalog

import (
	"maps"
	"slices"

	"needlint/internal/repo/metamodel"
	"needlint/need"
)

// Catalog is the policy in force. The zero value demands nothing.
type Catalog struct {
	// Types holds the demands per need type.
	Types map[string]Type
	// Chains holds the link chains of pharaoh.toml.
	Chains []Chain
	// Weasel holds the project's own weasel words.
	Weasel []string
	// Filters holds the code-grounding filters in the order written.
	Filters []Filter
	// Metamodel is set where the catalog file is S-CORE's metamodel. It is for needlint's own rules.
	Metamodel *metamodel.Model

	options Options
	// written says that the project has a catalog file, be it empty, and builtIn
	// that Types is the embedded default.
	written, builtIn bool
	ids              idConventions
	workflow         workflow
}

// Type is what the catalog says about one need type.
type Type struct {
	// RequiredFields may name links too. It includes required_metadata_fields.
	RequiredFields, OptionalFields []string
	RequiredLinks, OptionalLinks   []string
	Lifecycle                      []string
	RequiredSections               []string
	// RequiredEvidence holds "code", "test" or "passed_test".
	RequiredEvidence []string
	// Pos is where the catalog file names the type. It is zero in the embedded default.
	Pos need.Pos

	transitions []Transition
}

// Chain demands that each record of type From links to one of type To.
type Chain struct {
	From, To string
	Pos      need.Pos
}

// Names returns, sorted, the types, fields and links that the catalog speaks of.
// A name in fields may turn out to be a link. Without a catalog file they
// include the embedded default's, since only the records tell whether it applies.
func (c *Catalog) Names() (types, fields, links []string) {
	all := c.Types
	if !c.written {
		all = c.defaultTypes()
	}
	types = slices.Collect(maps.Keys(all))
	for _, t := range all {
		fields = slices.Concat(fields, t.RequiredFields, t.OptionalFields)
		links = slices.Concat(links, t.RequiredLinks, t.OptionalLinks)
	}
	for _, chain := range c.Chains {
		types = append(types, chain.From, chain.To)
	}
	if c.Metamodel != nil {
		links = append(links, c.Metamodel.Links...)
	}
	links = sortedSet(links)
	fields = slices.DeleteFunc(fields, func(name string) bool {
		_, isLink := slices.BinarySearch(links, name)
		return isLink
	})
	return sortedSet(types), sortedSet(fields), links
}

func sortedSet(names []string) []string {
	slices.Sort(names)
	return slices.Compact(names)
}
