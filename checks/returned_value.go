package checks

import "needlint/internal/judge/verdict"

const fillSource = `
def fill(tank, litres, rate=5):
    if litres < 0:
        return 0
    tank.open()
    tank.level = litres * 2
    tank.close()
    return litres / rate
`

var _ = register(Rule{
	ID:       "returned-value",
	Severity: Error,
	Summary:  "prose gives a result, and the code ends otherwise",
	Reason: `A value or a code that the function is said to return, a failure and a success are held against
the endings that the sentence's condition can reach. It is a warning where plain words were matched to names.`,
	Failing: example("fill", "Returns 1 when ''litres'' is negative.", fillSource),
	Passing: example("fill", "Returns 0 when ''litres'' is negative.", fillSource),
	citing:  refuting(verdict.Result, "state the code's result in the record, or restore it"),
})
