package lint

import (
	"slices"

	"needlint/checks"
	"needlint/internal/run/project"
	"needlint/need"
)

// Typed brings a full run's findings up to date after an edit, in the time of a keystroke.
// It checks the edited files, the records that the edit wrote and those tied to the edited
// code. What the edit does further away takes a full run. before holds the records that
// the findings are about.
func Typed(p *project.Project, before *need.Graph, edited []string, findings []checks.Finding) ([]checks.Finding, error) {
	input, err := p.Input()
	if err != nil {
		return nil, err
	}
	r := &run{project: p, input: input, checker: checks.New(input)}
	ids, sources := r.rewritten(before, edited), r.checkable(slices.Clone(edited))
	for _, file := range edited {
		for _, n := range r.checker.MayCite(file) {
			ids[n.ID] = true
		}
		if len(p.References.Words(file)) > 0 {
			for _, id := range r.checker.Referenced(r.file(file)) {
				ids[id] = true
			}
		}
	}
	for _, f := range findings {
		if f.Need != "" && slices.Contains(edited, f.Source) {
			ids[f.Need] = true
		}
	}
	var kept []checks.Finding
	for _, f := range findings {
		if !ids[f.Need] && (f.Need != "" || !slices.Contains(edited, f.Path)) {
			kept = append(kept, f)
		} else if f.Path == f.Source {
			sources = append(sources, f.Path)
		}
	}
	selection := checks.Selection{Problems: true, Files: r.checkable(sources)}
	for _, n := range input.Graph.Needs() {
		if ids[n.ID] {
			selection.Records = append(selection.Records, n)
		}
	}
	selection.Citing = selection.Records
	fresh := r.check(selection)
	renewed := map[string]bool{}
	for _, f := range fresh {
		renewed[f.Fingerprint] = true
	}
	if fresh, err = r.withoutBaselined(fresh, false); err != nil {
		return nil, err
	}
	kept = slices.DeleteFunc(kept, func(f checks.Finding) bool { return renewed[f.Fingerprint] })
	return checks.Distinct(append(kept, slices.DeleteFunc(fresh, func(f checks.Finding) bool { return f.Suppressed })...)), nil
}

// rewritten returns the ids of the records in some files that differ from before, and
// of the records that link to an id which came or went.
func (r *run) rewritten(before *need.Graph, files []string) map[string]bool {
	ids, moved, after := map[string]bool{}, map[string]bool{}, r.input.Graph
	if before == after {
		return ids
	}
	for _, sides := range [][2]*need.Graph{{before, after}, {after, before}} {
		for _, n := range sides[0].Needs() {
			if n.ID == "" || !slices.Contains(files, n.Pos.Path) {
				continue
			}
			others := sides[1].WithID(n.ID)
			if len(others) != len(sides[0].WithID(n.ID)) {
				moved[n.ID], ids[n.ID] = true, true
			} else if !slices.ContainsFunc(others, func(other *need.Need) bool { return sameRecord(n, other) }) {
				ids[n.ID] = true
			}
		}
	}
	for _, n := range after.Needs() {
		if len(moved) > 0 && slices.ContainsFunc(n.Links, func(link need.Link) bool { return moved[link.ID] }) {
			ids[n.ID] = true
		}
	}
	return ids
}
