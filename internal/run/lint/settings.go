package lint

import (
	"path"
	"reflect"
	"slices"

	"needlint/internal/run/project"
	"needlint/internal/source/lang"
	"needlint/internal/source/lang/known"
	"needlint/internal/source/program"
	"needlint/internal/support/parallel"
	"needlint/need"
)

// changesCodePolicy reports whether changed settings can alter a finding of the rules that read code.
// A Sphinx project's settings mostly speak only of the records, such as of the form of their ids.
func (d *diff) changesCodePolicy() bool {
	settings := slices.DeleteFunc(slices.Clone(d.changed), func(file string) bool { return !d.project.IsSetting(file) || d.keepsGist(file) })
	if len(settings) == 0 {
		return false
	}
	if d.project.Codelinks.Configured() || d.base.project.Codelinks.Configured() || slices.ContainsFunc(settings, d.project.IsCodeSetting) {
		return true
	}
	after, before := d.input.Graph, d.base.input.Graph
	if !reflect.DeepEqual(d.input.Catalog, d.base.input.Catalog) || !slices.EqualFunc(after.Projects(), before.Projects(), sameForCode) {
		return true
	}
	// Settings also decide how records are read, in ways that no edit of a record can.
	return slices.Contains(parallel.Map(after.Needs(), func(n *need.Need) bool {
		return d.edited[n.ID] || slices.ContainsFunc(before.WithID(n.ID), func(old *need.Need) bool { return readAlike(old, n) })
	}), false)
}

// keepsGist reports whether a file is a manifest whose edit changes nothing that its language reads.
func (d *diff) keepsGist(file string) bool {
	at := slices.IndexFunc(known.All(), func(l *lang.Language) bool { return slices.Contains(l.Manifests, path.Base(file)) })
	if at < 0 || !d.project.Snapshot.Has(file) || !d.base.project.Snapshot.Has(file) {
		return false
	}
	gist := known.All()[at].Gist
	return reflect.DeepEqual(gist(d.base.project.Code.Text(file)), gist(d.project.Code.Text(file)))
}

func sameForCode(a, b *need.Project) bool {
	return reflect.DeepEqual(project.ForCode(a), project.ForCode(b))
}

// keepsCode reports whether a change leaves each record with the code that it had.
func (d *diff) keepsCode() bool {
	return len(d.edited)+len(d.removed) == 0 && d.project.ReadsCodeAs(d.base.project) && !slices.ContainsFunc(d.changed, func(file string) bool {
		return path.Base(file) != "ubproject.toml" && !d.input.Catalog.Reads(file) && !program.MayComeAndGo(file)
	})
}

func readAlike(a, b *need.Need) bool {
	x, y := *a, *b
	x.Project, y.Project = nil, nil
	return a.Project.Dir == b.Project.Dir && reflect.DeepEqual(&x, &y)
}
