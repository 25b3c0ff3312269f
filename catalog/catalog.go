// Package catalog holds a project's policy for its records: the artefact
// catalog, id conventions, workflow, link chains and grounding filters.
package catalog

// Catalog is the policy in force. The zero value demands nothing.
type Catalog struct {
	// Types holds the demands per need type.
	Types map[string]Type
}

// Type is what the catalog says about one need type.
type Type struct {
	// RequiredFields may name links too.
	RequiredFields, OptionalFields []string
	RequiredLinks, OptionalLinks   []string
	Lifecycle                      []string
	RequiredSections               []string
}
