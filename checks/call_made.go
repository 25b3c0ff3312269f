package checks

import "needlint/internal/judge/verdict"

var _ = register(Rule{
	ID:       "call-made",
	Severity: Error,
	Summary:  "prose says that a function is called, or is not, and the code does otherwise",
	Reason: `A call counts when the function or a helper makes it in the case that the sentence gives. A name
that the code lacks altogether is reported by named-symbol.`,
	Failing: example("fill", "Does not call ''tank.open'' when ''litres'' is 0.", fillSource),
	Passing: example("fill", "Does not call ''tank.open'' when ''litres'' is negative.", fillSource),
	citing:  refuting(verdict.Call, "name the call that the code makes, or restore it"),
})
