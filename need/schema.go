package need

// Schemas is what a project demands of its records through sphinx-needs' schemas.
type Schemas struct {
	// Options holds, per need type, the declared options in order of name. The type "" stands
	// for those without an entry. It is empty when nothing is demanded.
	Options map[string][]Option
	// Rules holds the valid entries of needs_schema_definitions, with each `$ref` resolved.
	Rules []Schema
	// Unsure holds the names in Rules whose values only a build can know.
	Unsure []string
	// Sphinx says that Sphinx applies them, and not ubc alone.
	Sphinx bool
}

// Option is the declaration of a field or link.
type Option struct {
	Name string
	Link bool
	// Schema has no Value where it demands nothing but a type.
	Schema Schema
}

// Schema is a piece of JSON Schema, or a rule made of some, and where the settings give it.
type Schema struct {
	Value map[string]any
	Pos   Pos
}
