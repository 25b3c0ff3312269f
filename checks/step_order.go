package checks

import "needlint/internal/judge/verdict"

var _ = register(Rule{
	ID:       "step-order",
	Severity: Error,
	Summary:  "prose says that one step comes before another, and it comes after",
	Reason: `"Before", "after", "then" and "followed by" are held against the order of calls, writes and tests
on each path that has both. It is an error where both steps are calls or writes given by name.`,
	Failing: example("fill", "Calls ''tank.close'' before ''tank.open''.", fillSource),
	Passing: example("fill", "Calls ''tank.open'' before ''tank.close''.", fillSource),
	citing:  refuting(verdict.Order, "state the code's order in the record, or restore it"),
})
