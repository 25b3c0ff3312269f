package need

import (
	"slices"
	"strings"
)

// Project is what one documentation project declares about its records.
type Project struct {
	// Dir is the source folder, "." for the repository root. It names the project.
	Dir string
	// Types holds the need types. It is empty when they cannot be read statically.
	Types []string
	// Options holds every option name that a record may carry: built-in ones,
	// fields and links. It is empty when the declarations are not all known.
	Options []string
	// LinkTypes holds the names of the link options, declared or inferred.
	LinkTypes []string
	// DeadLinksAllowed holds the link types that may name a missing record.
	DeadLinksAllowed []string
	// TargetTypes holds, per need type and link type, the types that a link may
	// lead to, heirs included. The need type "" stands for those without an entry.
	TargetTypes map[string]map[string][]string
	// Statuses holds the allowed statuses. It is empty when any is allowed.
	Statuses []string
	// IDPattern is the Python expression that an id must match from its start, or "".
	IDPattern string
	// Constraints holds needs_constraints, and Warnings needs_warnings.
	Constraints []Constraint
	Warnings    []Constraint
	Schemas     Schemas
	// DocsAsCode says that S-CORE's docs-as-code builds the project. RequiredInID holds its required_in_id.
	DocsAsCode   bool
	RequiredInID []string
	// Unset holds, per declared field, what a filter sees where a record has no
	// value: nil, or "" for an untyped field of needs_extra_options.
	Unset map[string]any
	// FilterData holds needs_filter_data, and VariantData what filters know as `var`.
	FilterData, VariantData map[string]any
	// BuildMapping holds needs_build_mapping: the tags that a tag switches on.
	BuildMapping map[string][]string
	// Variant holds the active tags, and is empty when every variant is read.
	// LeftOut holds, sorted, the ids that are written for other variants.
	Variant, LeftOut []string
	// Open says that a build may see records that cannot be read statically, so
	// an unknown id is not provably dead. A Problem gives the cause.
	Open bool
	// OpenPrefixes says the same of only those link targets that start with one
	// of these. MayDefine asks both.
	OpenPrefixes []string
	// Glimpsed holds, sorted, the ids and prefixes that were seen in what could not be
	// read. Unlike OpenPrefixes, it is kept when the project is Open.
	Glimpsed []string
	// Suppressed holds Sphinx's suppress_warnings. Suppresses reads it.
	Suppressed []string
	// OpenDefaults says that a build may give fields and links defaults that
	// cannot be read statically. A Problem gives the cause.
	OpenDefaults bool
}

// MayDefine reports whether a build may know a link target, "ID" or "ID.part",
// that the graph lacks. A link to such a target is not provably dead.
func (p *Project) MayDefine(target string) bool {
	return p.Open || slices.ContainsFunc(p.OpenPrefixes, func(prefix string) bool {
		return strings.HasPrefix(target, prefix)
	})
}

// Suppresses reports whether the project silences a warning of Sphinx, given as "type.subtype".
func (p *Project) Suppresses(warning string) bool {
	kind, _, _ := strings.Cut(warning, ".")
	return slices.ContainsFunc(p.Suppressed, func(entry string) bool { return entry == warning || entry == kind || entry == kind+".*" })
}

// Constraint is a named set of filter expressions from the settings.
type Constraint struct {
	Name        string
	Expressions []string
	Message     string
	// Silent marks a constraint whose failure the project does not want reported.
	Silent bool
	// Pos is where the settings declare it.
	Pos Pos
}

// Problem is what a reader could not turn into records.
type Problem struct {
	// Malformed tells a mistake in the text from something that only a build can know.
	Malformed bool
	// Rule is the id of the rule that reports a mistake, where that is not need-syntax.
	// A problem that is no mistake and has a Rule is for that rule to report or pass over.
	// Mild makes a mistake a warning: the records are all there, or it may be meant so.
	Rule    string
	Mild    bool
	Message string
	Help    string
	// Pos and Length give the offending text; Length counts characters and may be 0.
	Pos    Pos
	Length int
	// Need is the id of the record concerned, if there is one.
	Need string
	// Cause identifies the problem whatever line it moves to. Problems that are
	// not Malformed are reported once per Cause.
	Cause string
	// Reference is set for a role such as `need`, or a needextend, whose target the documents lack;
	// its Type says which. Whether that is a fault is for the rules to say. Project is then its project's Dir.
	Reference Link
	Project   string
}
