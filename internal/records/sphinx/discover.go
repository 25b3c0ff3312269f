package sphinx

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"needlint/internal/records/sphinx/bazel"
	"needlint/internal/records/sphinx/settings"
	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/need"
)

// discovery is the projects of a repository, each with its documents.
type discovery struct {
	*reading
	// projects ends with the implicit one, if there is one.
	projects []*project
	lookedIn []string
	problems []need.Problem

	scopes []string
	// fixtures holds the settings files of the projects that are test data.
	fixtures []string
	mounts   []mount
	// bazel holds the `docs()` rules by their source folders.
	bazel map[string]*bazel.Docs
}

func (r *reading) newDiscovery() *discovery {
	d := &discovery{reading: r, scopes: []string{"."}}
	if len(r.Docs) > 0 {
		d.scopes = nil
		for _, dir := range r.Docs {
			d.scopes = append(d.scopes, path.Clean(dir))
		}
	}
	return d
}

// SettingsFiles returns each conf.py and ubproject.toml that Read makes a project
// of for these Options.Docs, and each file called also that stands where one could.
func SettingsFiles(s snapshot.Snapshot, docs []string, also string) []string {
	d := (&reading{Options: Options{Docs: docs}, snapshot: s}).newDiscovery()
	files := d.settingsFiles()
	for _, file := range s.Paths() {
		if strings.HasSuffix(file, also) && path.Base(file) == also && (file == also || d.standingOf(file) == ordinary) {
			files = append(files, file)
		}
	}
	return files
}

func (r *reading) discover() (*discovery, error) {
	d := r.newDiscovery()
	files := d.settingsFiles()
	d.readMounts(files)
	if err := d.loadProjects(slices.DeleteFunc(files, func(file string) bool { return d.mountAt(path.Dir(file)) != nil })); err != nil {
		return nil, err
	}
	if err := d.assignDocuments(); err != nil {
		return nil, err
	}
	d.lookedIn = d.scopes
	if len(d.fixtures) > 0 {
		d.problems = append(d.problems, need.Problem{
			Message: fmt.Sprintf("documentation projects in test folders, such as `%s`, are taken for test data and not read", path.Dir(d.fixtures[0])),
			Help:    "to choose what is read, list the folders under `docs` in .needlint.yaml",
			Pos:     need.Pos{Path: d.fixtures[0], Line: 1, Column: 1}, Cause: "fixtures",
		})
	}
	return d, nil
}

// under returns the path of file from dir, and whether it is in there.
func under(dir, file string) (string, bool) {
	if dir == "." {
		return file, true
	}
	if len(file) > len(dir) && file[len(dir)] == '/' && file[:len(dir)] == dir {
		return file[len(dir)+1:], true
	}
	return ".", file == dir
}

// standing is what the folders above a file say about it.
type standing int

const (
	outside standing = iota
	// foreign is vendored, generated or hidden.
	foreign
	// inSubmodule belongs to another repository, whose records are link targets at most.
	inSubmodule
	testData
	// inTests is in a folder of tests, which may hold test data or test specifications.
	inTests
	ordinary
)

// standingOf judges a file by its path from the scope that suits it best.
func (d *discovery) standingOf(file string) standing {
	best := outside
	for _, scope := range d.scopes {
		if rest, ok := under(scope, file); ok {
			standing := standingBelow(rest)
			switch {
			case !d.inSubmodule(file, scope):
				best = max(best, standing)
			case standing == ordinary:
				best = max(best, inSubmodule)
			default:
				best = max(best, foreign)
			}
		}
	}
	return best
}

// inSubmodule reports whether a file is in a submodule that scope does not lead into.
func (d *discovery) inSubmodule(file, scope string) bool {
	origin := snapshot.OriginOf(d.snapshot, file)
	if origin.Submodule == "" {
		return false
	}
	_, named := under(origin.Submodule, scope)
	// A symlink that the repository itself holds takes the file in.
	_, within := under(origin.Submodule, file)
	return within && !named
}

// isBorrowed reports whether a file is in a submodule that no scope names.
func (d *discovery) isBorrowed(file string) bool {
	return !slices.ContainsFunc(d.scopes, func(scope string) bool {
		_, within := under(scope, file)
		return within && !d.inSubmodule(file, scope)
	})
}

func standingBelow(file string) standing {
	result, inDocs := ordinary, false
	for folder := range strings.SplitSeq(path.Dir(file), "/") {
		switch folder {
		case "node_modules", "site-packages", "vendor", "third_party", "third-party", "_build", "venv":
			return foreign
		case "testdata", "fixtures", "__fixtures__":
			result = testData
		case "test", "tests", "__tests__":
			if !inDocs {
				result = min(result, inTests)
			}
		case "doc", "docs", "documentation":
			inDocs = true
		default:
			if len(folder) > 1 && folder[0] == '.' || strings.Contains(folder, "{{") {
				return foreign
			}
		}
	}
	return result
}

// settingsFiles returns each conf.py and ubproject.toml that makes a project to read.
func (d *discovery) settingsFiles() []string {
	var files, tested []string
	above := map[string]string{} // per scope, the nearest folder above it that has settings
	for _, file := range d.snapshot.Paths() {
		if !strings.HasSuffix(file, "conf.py") && !strings.HasSuffix(file, "ubproject.toml") || !isSettings(file) {
			continue
		}
		switch standing := d.standingOf(file); {
		case standing == foreign || standing == inSubmodule || !d.isSphinx(file):
		case standing == ordinary:
			files = append(files, file)
		case standing != outside:
			tested = append(tested, file)
		default:
			for _, scope := range d.scopes {
				if _, ok := under(path.Dir(file), scope); ok && len(path.Dir(file)) >= len(above[scope]) {
					above[scope] = path.Dir(file)
				}
			}
		}
	}
	for scope, dir := range above {
		if !slices.ContainsFunc(files, func(file string) bool { return path.Dir(file) == scope }) {
			for _, name := range []string{"conf.py", "ubproject.toml"} {
				if file := path.Join(dir, name); d.snapshot.Has(file) && d.isSphinx(file) {
					files = append(files, file)
				}
			}
		}
	}
	d.fixtures = tested
	slices.Sort(files)
	return slices.Compact(files)
}

// isSphinx tells Sphinx's conf.py from any other module of that name.
func (d *discovery) isSphinx(file string) bool {
	if path.Base(file) != "conf.py" {
		return true
	}
	source, err := text.Read(d.snapshot, file)
	for _, word := range []string{"sphinx", "Sphinx", "needs_", "html_theme", "master_doc", "root_doc", "source_suffix", "exclude_patterns"} {
		if err == nil && strings.Contains(source, word) {
			return true
		}
	}
	return d.hasRoot(path.Dir(file))
}

func (d *discovery) hints() settings.Hints {
	return settings.Hints{Types: d.Types, Fields: d.Fields, Links: d.Links}
}

// loadProjects makes a project of each conf.py, and of each ubproject.toml that
// does not merely serve another project.
func (d *discovery) loadProjects(files []string) error {
	var fromTOML []*project
	served := map[string]bool{}
	for _, file := range files {
		place := d.place(path.Dir(file))
		if place.TOML = file; path.Base(file) == "conf.py" {
			place.Conf, place.TOML, place.Rooted = file, d.nearestTOML(place.Dir), d.hasRoot(place.Dir)
			if dir := d.sourceFolder(file, files); !slices.ContainsFunc(d.projects, func(p *project) bool { return p.Dir == dir }) {
				place.Dir = dir
			}
		} else if served[file] {
			continue
		}
		loaded, err := settings.Load(d.files, place, d.hints())
		if err != nil {
			return err
		}
		if loaded.TOML != nil {
			for i, f := range loaded.TOML.Files {
				// A file that is extended from within its own folder is a common base. One elsewhere may have documents too.
				_, isBase := under(path.Dir(f.Path), file)
				served[f.Path] = served[f.Path] || i > 0 && (isBase || !d.hasDocuments(path.Dir(f.Path))) || i == 0 && place.Conf != ""
			}
		}
		if p := newProject(d.reading, loaded); place.Conf != "" {
			if slices.ContainsFunc(d.projects, func(other *project) bool { return other.Dir == p.Dir }) {
				// Two conf.py for one source folder, as for two builders.
				continue
			}
			d.projects = append(d.projects, p)
		} else {
			fromTOML = append(fromTOML, p)
		}
	}
	for _, p := range fromTOML {
		if !served[p.TOML.Files[0].Path] && !slices.ContainsFunc(d.projects, func(q *project) bool { return q.Dir == p.Dir }) {
			d.projects = append(d.projects, p)
		}
	}
	err := d.addHosts()
	slices.SortFunc(d.projects, func(a, b *project) int { return cmp.Compare(a.Dir, b.Dir) })
	return err
}

func (d *discovery) nearestTOML(dir string) string {
	for ; ; dir = path.Dir(dir) {
		if file := path.Join(dir, "ubproject.toml"); d.snapshot.Has(file) {
			return file
		}
		if dir == "." || dir == "/" {
			return ""
		}
	}
}

// assignDocuments gives each document to the nearest project above it. Those that
// have none make up an implicit project.
func (d *discovery) assignDocuments() error {
	owners := map[string]*project{}
	for _, file := range d.fixtures {
		owners[path.Dir(file)] = nil
	}
	suffixes := map[string]bool{".rst": true, ".md": true}
	for _, p := range d.projects {
		owners[p.Dir] = p
		maps.Copy(suffixes, p.Suffixes)
	}
	endings := slices.Collect(maps.Keys(suffixes))
	var loose []string
	for _, file := range d.snapshot.Paths() {
		if !slices.ContainsFunc(endings, func(suffix string) bool { return strings.HasSuffix(file, suffix) }) {
			continue
		}
		dir := path.Dir(file)
		owner, owned := owners[dir]
		mounted := d.mountAt(dir)
		for !owned && mounted == nil && dir != "." && dir != "/" {
			dir = path.Dir(dir)
			owner, owned = owners[dir]
			mounted = d.mountAt(dir)
		}
		standing := d.standingOf(file)
		switch {
		case mounted != nil:
			d.offerMounted(mounted, dir, file)
		case owner != nil:
			// Sphinx reads all that conf.py does not exclude. Otherwise we must judge.
			rest, _ := under(owner.Dir, file)
			wanted := owner.ConfPath != "" && owner.Dir != "." || standingBelow(rest) >= inTests || len(d.Docs) > 0 && standing >= inTests
			if wanted && (standing != outside || owner.ConfPath != "" || owner.Dir != ".") {
				owner.offer(file, standing == outside, standing != outside && d.isBorrowed(file))
			}
		case !owned && (standing == ordinary || standing == inTests && len(d.fixtures) == 0 ||
			standing == inSubmodule):
			loose = append(loose, file)
		}
	}
	if len(loose) == 0 && len(d.projects) > 0 {
		return nil
	}
	return d.addImplicit(loose)
}

func (d *discovery) addImplicit(files []string) error {
	place := settings.Place{Dir: "."}
	if len(d.scopes) == 1 && !strings.HasPrefix(d.scopes[0], "..") && !d.snapshot.Has(d.scopes[0]) {
		place.Dir = d.scopes[0]
	}
	loaded, err := settings.Load(d.files, place, d.hints())
	if err != nil {
		return err
	}
	p := newProject(d.reading, loaded)
	p.implicit, p.beside = true, slices.Clone(d.projects)
	for _, file := range files {
		p.offer(file, false, d.isBorrowed(file))
	}
	// Bazel builds documents with settings and records from other repositories.
	for _, name := range []string{"BUILD", "BUILD.bazel"} {
		if source, err := text.Read(d.files, name); err == nil && (strings.Contains(source, "docs(") || strings.Contains(source, "sphinx")) {
			p.open("", need.Pos{Path: name, Line: 1, Column: 1}, "bazel", bazelSupplies)
		}
	}
	d.projects = append(d.projects, p)
	return nil
}
