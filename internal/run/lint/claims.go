package lint

import (
	"slices"

	"needlint/checks"
	"needlint/internal/report"
	"needlint/internal/run/project"
	"needlint/internal/support/parallel"
	"needlint/need"
)

// Claims returns the verdicts on the sentences of those records that are tied to code.
func Claims(p *project.Project, needs []*need.Need) ([]report.Judged, error) {
	input, err := p.Input()
	if err != nil {
		return nil, err
	}
	r := &run{project: p, input: input, checker: checks.New(input)}
	return r.judged(needs), nil
}

func (r *run) judged(needs []*need.Need) (all []report.Judged) {
	verdicts := map[*need.Need][]checks.Verdict{}
	r.inBatches(checks.Selection{Citing: needs}, func(batch checks.Selection) {
		for i, found := range parallel.Map(batch.Citing, r.checker.Verdicts) {
			verdicts[batch.Citing[i]] = found
		}
	})
	for _, n := range slices.DeleteFunc(slices.Clone(needs), func(n *need.Need) bool { return len(verdicts[n]) == 0 }) {
		all = append(all, report.Judged{ID: n.ID, Path: n.Pos.Path, Line: n.Pos.Line, Sentences: verdicts[n]})
	}
	return all
}
