package checks

import (
	"slices"

	"needlint/need"
)

var requiredFieldRule = register(Rule{
	ID:       "required-field",
	Severity: Error,
	Summary:  "a field that the catalog or the project demands is missing or empty",
	Reason: `The catalog's required_fields and required_metadata_fields say what each record of a type
must carry. A value from a default or from needextend counts, and so do false, 0 and a
value that only a build can know. A generated id does not count as an id. Where conf.py
computes the defaults, an unverifiable note stands in for the fields that they may fill.

A field that the Sphinx project declares as not nullable is demanded too.`,
	Failing: `-- .pharaoh/project/artefact-catalog.yaml --
req:
  required_fields: [id, status]
-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA
`,
	Passing: `-- .pharaoh/project/artefact-catalog.yaml --
req:
  required_fields: [id, status]
-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA
   :status: open
`,
	problem: reportMistake,
	record: func(p *pass, n *need.Need) {
		demands := p.Catalog.Types[n.Type]
		for _, name := range demands.RequiredFields {
			if recordHas(p, n, name) || slices.Contains(demands.RequiredLinks, name) && p.severity(requiredLinkRule) != Off {
				continue
			}
			recordDemand(p, n, name, recordExampleValue(p, n, name))
		}
	},
})

func recordExampleValue(p *pass, n *need.Need, name string) string {
	switch {
	case name == "id", slices.Contains(n.Project.LinkTypes, name):
		return "ID"
	case name == "source_doc":
		return "PATH"
	case name == "source_symbol":
		return "NAME"
	case name == "status" && len(n.Project.Statuses) > 0:
		return n.Project.Statuses[0]
	case name == "status":
		if lifecycle := p.Catalog.Lifecycle(n.Type); len(lifecycle.States) > 0 && !recordIsReviewLifecycle(p, n.Project, lifecycle) {
			return lifecycle.States[0]
		}
	}
	return "VALUE"
}
