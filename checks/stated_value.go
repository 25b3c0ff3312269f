package checks

import "needlint/internal/judge/verdict"

var _ = register(Rule{
	ID:       "stated-value",
	Severity: Error,
	Summary:  "prose gives a default, a limit, a formula or what is stored, and the code has another",
	Reason: `This covers "defaults to", "sets", "clears", "increments", "leaves unchanged" and "limits to". A number
or an operator that the code does not have is a warning, where the code has another in a like place that the record does not
give. Units of time and size are converted.`,
	Failing: example("fill", "''rate'' defaults to 8.", fillSource),
	Passing: example("fill", "''rate'' defaults to 5.", fillSource),
	citing:  refuting(verdict.Value, "state the code's value in the record, or restore it"),
})
