package scaffold

import (
	"path"
	"slices"
	"strings"

	"needlint/internal/records/sphinx"
	"needlint/internal/run/project"
)

// Home returns the documentation project that new records belong in: that of
// their parents, else the one with the most records that cite code, else the
// one with the most records. It is nil when there are no documents.
func Home(p *project.Project, parents []string) *sphinx.Project {
	records, err := p.Records()
	if err != nil || len(records.Projects) == 0 {
		return nil
	}
	weights := map[string][3]int{}
	for _, n := range records.Graph.Needs() {
		weight := weights[n.Project.Dir]
		for i, counts := range []bool{slices.Contains(parents, n.ID), n.Field("source_doc") != nil, true} {
			if counts && !n.External {
				weight[i]++
			}
		}
		weights[n.Project.Dir] = weight
	}
	return slices.MaxFunc(records.Projects, func(a, b *sphinx.Project) int {
		weightA, weightB := weights[a.Dir], weights[b.Dir]
		return slices.Compare(weightA[:], weightB[:])
	})
}

// UsualFormat returns the markup of most of the project's records, or else of its Sphinx index page.
func UsualFormat(p *project.Project) string {
	records, err := p.Records()
	if err != nil {
		return RST
	}
	lead := 0
	for _, n := range records.Graph.Needs() {
		if strings.HasSuffix(n.Pos.Path, ".md") {
			lead++
		} else if !n.External && !n.InCode {
			lead--
		}
	}
	home := Home(p, nil)
	if lead > 0 || lead == 0 && home != nil && home.ConfPath != "" && p.Snapshot.Has(path.Join(home.Dir, "index.md")) {
		return MyST
	}
	return RST
}
