package checks

import (
	"fmt"
	"slices"
	"strings"

	"needlint/internal/records/schema"
	"needlint/need"
)

var _ = register(Rule{
	ID:       "schema",
	Severity: Error,
	Summary:  "a record fails a schema of the project",
	Reason: `sphinx-needs and ubc hold each record against the schemas of its fields and links, and against
the rules of needs_schema_definitions, which may follow links. A rule's severity is kept: violation
is an error, warning a warning and info a note. What suppress_warnings silences is let through,
and so is a value that only a build can know.`,
	Failing: `-- docs/conf.py --
extensions = ["sphinx_needs"]
needs_fields = {"asil": {"schema": {"type": "string", "enum": ["QM", "A", "B"]}}}
-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA
   :asil: E
`,
	Passing: `-- docs/conf.py --
extensions = ["sphinx_needs"]
needs_fields = {"asil": {"schema": {"type": "string", "enum": ["QM", "A", "B"]}}}
-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA
   :asil: B
`,
	sways: func(p *pass, n *need.Need, _ bool) bool {
		return n.Project.Schemas.Rules != nil && schemaValidator(p, n.Project).ReachesFar()
	},
	record: func(p *pass, n *need.Need) {
		if n.Project.Schemas.Options == nil {
			return
		}
		for _, v := range schemaValidator(p, n.Project).Check(n) {
			if !isInvalidStatus(p, n, v) {
				p.report(schemaFinding(n, v))
			}
		}
	},
})

type schemaKey string

func schemaValidator(p *pass, project *need.Project) *schema.Validator {
	return shared(p, schemaKey(project.Dir), func() *schema.Validator { return schema.New(project, p.Graph) })
}

// isInvalidStatus reports whether invalid-status says the same.
func isInvalidStatus(p *pass, n *need.Need, v schema.Violation) bool {
	declared := n.Project.Statuses
	return v.Rule == "" && v.Option == "status" && n.Status != "" && len(declared) > 0 && !slices.Contains(declared, n.Status) &&
		p.severity(ruleByID("invalid-status")) >= p.severity(p.rule)
}

func schemaFinding(n *need.Need, v schema.Violation) Finding {
	f := Finding{
		Severity: map[string]Severity{"warning": Warning, "info": Note}[v.Severity],
		Message:  n.ID + " " + v.Fault, Help: v.Help, Location: recordItemAt(n, v.Option, v.Value),
		Related: recordPolicyAt(v.Declared, fmt.Sprintf("the schema of `%s`", v.Option)),
		Need:    n.ID, Claim: strings.Join([]string{v.Rule, v.Option, v.Keyword, v.Value}, " "),
	}
	if v.Rule != "" {
		f.Message += fmt.Sprintf(" (schema `%s`)", v.Rule)
		f.Related = recordPolicyAt(v.Declared, fmt.Sprintf("the schema `%s`", v.Rule))
	}
	if v.Message != "" {
		f.Message += ": " + recordOneLine(v.Message)
	}
	if v.Target != nil {
		f.Related = append(f.Related, Related{at(v.Target.Pos, ""), v.Target.ID + " is here"})
	}
	return f
}
