package sphinx

import (
	"slices"
	"strings"

	"needlint/internal/records/markup"
	"needlint/need"
)

// reference is a role or a needextend that names a record. holder is the id of the record that it stands in, or "".
type reference struct {
	need.Link
	holder string
}

func (g *page) addReferences(found []markup.Reference, s scope) {
	if s.absent || s.unlinted {
		return
	}
	for _, role := range found {
		if role.IsPart() && s.parent == nil && g.Complete && !s.inCode {
			g.warned("needs.part", role.At.In(g.file), markup.Width(role.Target), "", "part "+role.Target,
				"this part stands in no record, so nothing can link to it", "indent it into a record's body")
		}
		if role.IsPart() || isTemplate(role.Target) {
			continue
		}
		r := reference{Link: need.Link{Type: role.Role, Pos: role.At.In(g.file)}}
		address, _, _ := strings.Cut(role.Target, "[")
		if r.ID, r.Part, _ = strings.Cut(address, "."); s.parent != nil {
			r.holder = s.parent.ID
		}
		g.references = append(g.references, r)
	}
}

// resolveReferences leaves to the rules each role that the project's own files do not answer.
func (p *project) resolveReferences(pages []*page) {
	if p.implicit && len(p.needs) == 0 {
		// Nothing says that Sphinx ever reads these files.
		return
	}
	for _, g := range pages {
		for _, r := range g.references {
			p.bind(byOutline)
			if !slices.ContainsFunc(p.byID[r.ID], func(n *need.Need) bool {
				return !n.Supplied && (r.Part == "" || slices.Contains(n.Parts, r.Part))
			}) {
				p.dangling = append(p.dangling, r)
			}
		}
	}
}

// danglingProblems comes after the project has borrowed the records of others.
func (p *project) danglingProblems() (problems []need.Problem) {
	for _, r := range p.dangling {
		problems = append(problems, need.Problem{
			Reference: r.Link, Project: p.Dir, Pos: r.Pos, Length: markup.Width(r.Target()), Need: r.holder,
			Message: "the role `" + r.Type + "` names `" + r.Target() + "`", Cause: r.Type + " " + r.Target(),
		})
	}
	return problems
}
