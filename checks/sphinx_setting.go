package checks

import "needlint/internal/records/sphinx/settings"

var _ = register(Rule{
	ID:       settings.SettingRule,
	Severity: Error,
	Summary:  "sphinx-needs refuses or ignores a setting",
	Reason: `A schema that is not valid stops the build, and is an error. A declaration that sphinx-needs
passes over, such as a type that widens a field, demands nothing of any record, and is a warning.`,
	Failing: `-- docs/conf.py --
extensions = ["sphinx_needs"]
needs_fields = {"owner": {"schema": {"type": "string", "minLenght": 3}}}
-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA
`,
	Passing: `-- docs/conf.py --
extensions = ["sphinx_needs"]
needs_fields = {"owner": {"schema": {"type": "string", "minLength": 3}}}
-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA
`,
	problem: reportMistake,
})
