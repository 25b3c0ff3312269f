package checks

import (
	"cmp"
	"fmt"
	"slices"

	"needlint/internal/trace/junit"
	"needlint/need"
)

var _ = register(Rule{
	ID:       "test-failed",
	Severity: Error,
	Summary:  "a test of a record failed",
	Reason: `With --junit, each test that failed is reported on the records that it verifies: those that it names in a
comment, a decorator or a property, and those that a record about the test links to. A diff run reports them all,
since a report does not say since when a test fails. The examples are checked with "--junit results.xml".`,
	Failing: testedExample(`<failure message="assert 99 == 100"/>`),
	Passing: testedExample(""),
	record: func(p *pass, n *need.Need) {
		if p.Tracing.Results == nil {
			return
		}
		for _, test := range p.checker.Evidence(n).Tests {
			failed := slices.IndexFunc(test.Cases, func(c *junit.Case) bool { return c.Result == junit.Failed })
			if failed < 0 {
				continue
			}
			reported := test.Cases[failed]
			f := Finding{Location: recordValueAt(n, "id"), Need: n.ID, Source: test.Path, Claim: test.Path + " " + test.Name}
			f.Message, f.Help = fmt.Sprintf("%s is not verified: its test `%s` failed", n.ID, test.Name), "make the test pass; if the record is wrong, change both"
			if test.Path != "" {
				f.Related = []Related{{Location{Path: test.Path, Line: test.Line, Column: 1}, cmp.Or(reported.Message, "the test is here")}}
			} else if reported.Message != "" {
				f.Message += ": " + reported.Message
			}
			if test.Path == "" {
				f.Help += fmt.Sprintf(" (the result is in %s:%d)", reported.Report, reported.Line)
			}
			p.report(f)
		}
	},
})

const boilExample = `-- docs/index.rst --
.. req:: Stop at the boil
   :id: REQ_BOIL
`

const boilTest = `-- tests/test_kettle.py --
# Verifies: REQ_BOIL
def test_boils():
    assert heat() == 100
`

func testedExample(outcome string) string {
	return boilExample + boilTest + "-- results.xml --\n<testsuite>\n" +
		`  <testcase classname="tests.test_kettle" name="test_boils">` + outcome + "</testcase>\n</testsuite>\n"
}
