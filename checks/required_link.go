package checks

import "needlint/need"

var requiredLinkRule = register(Rule{
	ID:       "required-link",
	Severity: Error,
	Summary:  "a link that the catalog demands is missing, empty or circular",
	Reason: `The catalog's required_links say what each record of a type must trace to. Without the
link, nothing shows why the record exists, and a change to its parent passes it by. A link
that is there but leads nowhere is reported by dead-link.

A required link that leads back to its own record traces to no parent. The way back may follow
required links of the same type, or mix those that point upwards, such as satisfies and implements.`,
	Failing: `-- .pharaoh/project/artefact-catalog.yaml --
spec:
  required_links: [satisfies]
-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA

.. spec:: Count the bytes
   :id: SPEC_COUNT
`,
	Passing: `-- .pharaoh/project/artefact-catalog.yaml --
spec:
  required_links: [satisfies]
-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA

.. spec:: Count the bytes
   :id: SPEC_COUNT
   :satisfies: REQ_QUOTA
`,
	sways: closesCycle,
	record: func(p *pass, n *need.Need) {
		for _, name := range p.Catalog.Types[n.Type].RequiredLinks {
			recordDemand(p, n, name, "ID")
		}
		checkCycles(p, n)
	},
})
