package sphinx

import (
	"fmt"
	"maps"
	"path"
	"slices"

	"github.com/bmatcuk/doublestar/v4"

	"needlint/internal/records/sphinx/bazel"
	"needlint/internal/records/sphinx/settings"
)

// mount is a folder whose documents the build takes into the project in another.
type mount struct {
	// folder is a glob, and into the project's folder.
	folder, into string
	// at is the docname that the folder gets. With "", docnames are paths in the repository.
	at string
	// asked marks a mount that needlint's own settings name.
	asked bool
}

// readMounts reads the `mounts` setting, and Bazel's rules at the root and around each settings file.
func (d *discovery) readMounts(settingsFiles []string) {
	for _, into := range slices.Sorted(maps.Keys(d.Mounts)) {
		for _, folder := range d.Mounts[into] {
			d.mounts = append(d.mounts, mount{folder: folder, into: into, asked: true})
		}
	}
	folders := []string{"."}
	for _, file := range settingsFiles {
		folders = append(folders, path.Dir(file), path.Dir(path.Dir(file)))
	}
	slices.Sort(folders)
	d.bazel = map[string]*bazel.Docs{}
	for _, rule := range bazel.Read(d.files, slices.Compact(folders)) {
		if !d.concerns(rule.Dir) {
			continue
		}
		d.bazel[rule.Dir] = &rule
		for _, bundle := range rule.Bundles {
			d.mounts = append(d.mounts, mount{folder: bundle.Dir, into: rule.Dir, at: path.Clean(bundle.At)})
		}
	}
}

// concerns reports whether a folder has files, and is within a scope or holds one.
func (d *discovery) concerns(dir string) bool {
	paths := d.snapshot.Paths()
	first, _ := slices.BinarySearch(paths, dir+"/")
	holds := func(inner string) bool { _, within := under(dir, inner); return within }
	return (dir == "." || first < len(paths) && holds(paths[first])) && (d.standingOf(dir+"/") == ordinary || slices.ContainsFunc(d.scopes, holds))
}

// mountAt returns the mount that takes a folder into another project, or nil.
func (d *discovery) mountAt(dir string) *mount {
	for i := range d.mounts {
		if m := &d.mounts[i]; dir != m.into && (m.folder == dir || m.asked && doublestar.MatchUnvalidated(m.folder, dir)) {
			return m
		}
	}
	return nil
}

// addHosts makes a project of each folder that Bazel builds or that takes in others, if it is none yet.
func (d *discovery) addHosts() error {
	hosts := slices.AppendSeq(slices.Collect(maps.Keys(d.bazel)), maps.Keys(d.Mounts))
	slices.Sort(hosts)
	for _, dir := range slices.Compact(hosts) {
		at := slices.IndexFunc(d.projects, func(p *project) bool { return p.Dir == dir })
		if at < 0 {
			loaded, err := settings.Load(d.files, d.place(dir), d.hints())
			if err != nil {
				return err
			}
			at, d.projects = len(d.projects), append(d.projects, newProject(d.reading, loaded))
		}
		p, rule := d.projects[at], d.bazel[dir]
		if rule != nil && rule.Score {
			p.entries = append(p.entries, settings.MetamodelGap(rule.Pos))
		}
		switch {
		case rule == nil:
		case rule.Outside != "":
			p.open("", rule.Pos, "bazel", fmt.Sprintf("Bazel brings in %s, which may supply records, so %s", rule.Outside, unreported("")))
		case !rule.Score && p.ConfPath == "":
			p.open("", rule.Pos, "bazel", bazelSupplies)
		case rule.Score:
			p.open("testcase__", rule.Pos, "bazel tests", "docs-as-code makes records of test results, so "+unreported("testcase__"))
			p.entries[len(p.entries)-1].Quiet = true
		}
	}
	return nil
}

const bazelSupplies = "Bazel builds the documents and may supply records, so a link to an unknown id is not reported"

// place describes a project's folder, but for its settings files.
func (d *discovery) place(dir string) settings.Place {
	return settings.Place{Dir: dir, Score: d.bazel[dir] != nil && d.bazel[dir].Score}
}

// offerMounted gives a project a file from the folder dir, which m mounts.
func (d *discovery) offerMounted(m *mount, dir, file string) {
	at := slices.IndexFunc(d.projects, func(p *project) bool { return p.Dir == m.into })
	name := file
	if m.at != "" {
		rest, _ := under(dir, file)
		name = path.Join(m.at, rest)
	}
	outside := d.standingOf(file) == outside
	d.projects[at].offerAs(name, file, outside && !m.asked, !outside && d.isBorrowed(file))
}
