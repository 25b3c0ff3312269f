package checks

import "needlint/internal/judge/verdict"

const modeSource = `
def put(item, mode):
    if mode != "strict":
        return item
    raise ValueError(item)
`

var _ = register(Rule{
	ID:       "trigger-condition",
	Severity: Error,
	Summary:  "prose gives a condition, and the code has that effect in other cases",
	Reason: `A sentence such as "raises X if size exceeds 100" is held against the function's outcomes. It is false
when some value that meets the condition cannot have the effect, or when the code's bound for that effect is another.
How the code is written makes no difference. It is an error where subject and value are given by name, and a warning
where plain words were matched to names.`,
	Failing: example("put", `Raises ''ValueError'' when ''mode == "exact"''.`, modeSource),
	Passing: example("put", `Raises ''ValueError'' when ''mode == "strict"''.`, modeSource),
	citing:  refuting(verdict.Condition, "state the code's condition in the record, or restore the condition"),
})
