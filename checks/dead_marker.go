package checks

import (
	"fmt"

	"needlint/code"
)

var _ = register(Rule{
	ID:       "dead-marker",
	Severity: Error,
	Summary:  "a marker in the code names no record",
	Reason:   `A marker whose record was renamed or removed shows a trace where there is none.`,
	Failing:  twoLevelExample("", "# @need-ids: TASK_STOER"+sizeSource),
	Passing:  twoLevelExample("", "# @need-ids: TASK_STORE"+sizeSource),
	file: func(p *pass, f *code.File) {
		for _, m := range f.Markers {
			if !m.Defines && len(p.Graph.WithID(m.ID)) == 0 {
				checkMarker(p, f, m)
			}
		}
	},
})

func checkMarker(p *pass, f *code.File, m code.Marker) {
	finding := Finding{Location: siteAt(code.Site{File: f, Span: m.Span}), Source: f.Path, Claim: m.ID}
	if s := f.Symbol(m.Symbol); s != nil {
		finding.Symbol = s.Label()
	}
	finding.Message = fmt.Sprintf("the marker names `%s`, but no record has that id", m.ID)
	finding.Help = "correct the id, write that record, or remove the marker"
	for _, project := range p.Graph.Projects() {
		if project.MayDefine(m.ID) {
			// An unverifiable note names the source of records that cannot be read.
			return
		}
		if near := recordNearestID(p, project, m.ID); near != "" {
			finding.Help = fmt.Sprintf("did you mean `%s`?", near)
			finding.Related = []Related{{recordValueAt(p.Graph.Find(project, near), "id"), "the nearest id is `" + near + "`"}}
		}
	}
	p.report(finding)
}
