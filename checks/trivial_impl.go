package checks

import (
	"fmt"

	"needlint/code"
	"needlint/granularity"
	"needlint/need"
)

var _ = register(Rule{
	ID:       "trivial-impl",
	Severity: Note,
	Summary:  "a symbol has a record, though a marker would do",
	Reason: `A record on a symbol that fires no axis restates its one line, and must still be reviewed and
kept true. A marker that names the module's record traces it as well.`,
	Failing: twoLevelExample(implExample("size", "Counts ''bucket''."), sizeSource),
	Passing: twoLevelExample(putRecord, putSource),
	citing: func(p *pass, n *need.Need) {
		g := p.grounding(n)
		if n.InCode || g.byReference || g.scope == nil || len(g.symbols) != 1 || g.symbols[0].Kind == code.Type || len(g.scope.Unparsed) > 0 ||
			len(granularity.Decide(g.scope, p.Granularity).Firing()) > 0 {
			return
		}
		f := g.finding(recordValueAt(n, sourceSymbol), "")
		f.Message = fmt.Sprintf("%s is about %s, which is simple enough for a marker", n.ID, g.subject())
		f.Help, f.Related = "replace the record by a `@need-ids:` comment on the symbol, or keep it", g.homeEvidence()
		p.report(f)
	},
})
