package checks

import (
	"fmt"
	"slices"

	"needlint/code"
)

var _ = register(Rule{
	ID:       "missing-marker",
	Severity: Note,
	Summary:  "a simple public symbol is traced to no record",
	Reason: `Under a two-level catalog, a symbol that needs no record is still traced by a comment such as
"@need-ids: TASK_STORE". One on its class or at the top of its file is enough.`,
	Failing: twoLevelExample(putRecord, putSource+sizeSource),
	Passing: twoLevelExample(putRecord, putSource+"\n# @need-ids: TASK_STORE"+sizeSource),
	file: func(p *pass, f *code.File) {
		id := "ID"
		for _, n := range p.checker.Citing(f.Path) {
			if !isSymbolRecord(p.Catalog, n) {
				id = n.ID
				break
			}
		}
		for _, d := range p.decisions(f) {
			if len(d.axes) == 0 && len(p.checker.Markers(d.symbol)) == 0 && !p.checker.isNearlyMarked(d.symbol) && p.checker.isUnrecorded(d.symbol) {
				finding := symbolFinding(d.symbol)
				finding.Message = fmt.Sprintf("`%s` has neither a record nor a marker", finding.Symbol)
				finding.Help = fmt.Sprintf("put the comment `@need-ids: %s` above it, or at the top of the file", id)
				p.report(finding)
			}
		}
	},
})

// isNearlyMarked reports whether s would have a marker but for a slip that need-syntax reports.
func (c *Checker) isNearlyMarked(s *code.Symbol) bool {
	return slices.ContainsFunc(c.withOwners(s), func(symbol *code.Symbol) bool {
		return slices.ContainsFunc(symbol.File.NearMisses, func(m code.NearMiss) bool { return m.Symbol == "" || m.Symbol == symbol.Qualified() })
	})
}
