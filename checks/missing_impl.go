package checks

import (
	"fmt"
	"strings"

	"needlint/code"
)

const (
	putSource = `
def put(bucket, item):
    return bucket + [item] if item else bucket
`
	topSource = `
def top(bucket):
    return bucket[-1] if bucket else None
`
	sizeSource = `
def size(bucket):
    return len(bucket)
`
)

var putRecord = implExample("put", "Adds ''item'' unless it is empty.")

var _ = register(Rule{
	ID:       "missing-impl",
	Severity: Error,
	Summary:  "a public symbol deserves a record and has none",
	Reason: `Under a two-level catalog, a public function needs a record of its own when it branches, raises a
project exception, turns one type into another, or calls a network, filesystem or subprocess API.
A record on its class covers it. "needlint decide" shows the evidence.`,
	Failing: twoLevelExample(putRecord, putSource+topSource),
	Passing: twoLevelExample(putRecord+implExample("top", "Returns the last of ''bucket'', if any."), putSource+topSource),
	file: func(p *pass, f *code.File) {
		for _, d := range p.decisions(f) {
			if len(d.axes) == 0 || !p.checker.isUnrecorded(d.symbol) {
				continue
			}
			finding := symbolFinding(d.symbol)
			var axes []string
			for _, axis := range d.axes {
				axes = append(axes, axis.Name)
				finding.Related = append(finding.Related, evidence(axis.Evidence[0].Site, axis.Evidence[0].Reason))
			}
			finding.Message = fmt.Sprintf("`%s` deserves a record (%s), but has none", finding.Symbol, strings.Join(axes, ", "))
			finding.Help = fmt.Sprintf("write a record of type `%s` for it; `needlint scaffold %s::%s` drafts one", p.Catalog.SymbolType(), f.Path, finding.Symbol)
			p.report(finding)
		}
	},
})
