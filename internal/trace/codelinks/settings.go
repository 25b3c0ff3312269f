// Package codelinks does what sphinx-codelinks does, without running it: it
// reads that tool's settings, finds the source files that they name, and takes
// references to records, and records themselves, out of their comments.
package codelinks

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"needlint/internal/records/sphinx"
	"needlint/internal/records/sphinx/confpy"
	"needlint/internal/records/sphinx/settings"
	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/need"
)

const (
	sharedFile = "ubproject.toml"
	ownFile    = "src_trace.toml"
	confPrefix = "src_trace_"
)

// Settings is a repository's sphinx-codelinks configuration. The zero value
// means that there is none: `@need-ids:` references are then read in every source.
// It is safe for concurrent use.
type Settings struct {
	// Owns selects the files whose Doxygen comments are searched for records. With nil, none is.
	Owns func(file string) bool
	// Plain holds the ids of contents that have no such record. The sides of a change share it.
	Plain *sync.Map

	// homes holds the folders of the documentation projects that have settings.
	homes    []string
	snapshot snapshot.Snapshot
	projects []*project
	// files holds every settings file that was looked for, found or not.
	files []string
	// notes holds what only a build can know of the settings. partial says that
	// a build may have more projects.
	notes   []need.Problem
	partial bool
	ignores ignoreFiles
	// entered holds the answer to each admission.
	entered sync.Map
	// named holds the files that a directive has named, whatever their endings.
	named sync.Map
	// gave holds the files that gave a record or a problem, and searched says that any was tried.
	gave     sync.Map
	searched atomic.Bool
}

// Load reads the settings of the documentation projects in the folders docs, or
// of all if there are none. Its error names the file, the line and the remedy.
func Load(files snapshot.Snapshot, docs []string) (*Settings, error) {
	s := &Settings{snapshot: files, ignores: ignoreFiles{snapshot: files}}
	found := sphinx.SettingsFiles(files, docs, ownFile)
	// A conf.py says which TOML file counts, so those come first.
	rank := func(file string) int { return slices.Index([]string{"conf.py", sharedFile, ownFile}, path.Base(file)) }
	slices.SortStableFunc(found, func(a, b string) int { return cmp.Compare(rank(a), rank(b)) })
	for _, file := range found {
		dir := path.Dir(file)
		if path.Base(file) != ownFile {
			s.homes = append(s.homes, dir)
		}
		var err error
		switch {
		case path.Base(file) == "conf.py":
			err = s.loadConf(file)
		case slices.Contains(s.files, file) || slices.ContainsFunc(s.projects, func(p *project) bool { return slices.Contains(p.homes, dir) }):
		default:
			var table setting
			if table, err = s.readTOML(file); err == nil {
				atHome := path.Base(file) == sharedFile || files.Has(path.Join(dir, "conf.py")) || files.Has(path.Join(dir, sharedFile))
				err = s.addProjects(table.key("projects"), table.key("remote_url_field"), dir, dir, atHome)
			}
		}
		if err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *Settings) loadConf(file string) error {
	source, err := text.Read(s.snapshot, file)
	if err != nil {
		return err
	}
	conf := &confpy.File{}
	if strings.Contains(source, confPrefix) {
		conf, err = confpy.Parse(source)
		if syntax := (*confpy.SyntaxError)(nil); errors.As(err, &syntax) {
			return fmt.Errorf("%s:%d: %s; correct the Python there", file, syntax.Line, syntax.Message)
		}
	}
	python := func(key string) setting {
		name := confPrefix + key
		return setting{value: conf.Values[name], keys: []string{name}, origin: &origin{file, source, conf.Lines[name]}}
	}
	home := path.Dir(file)
	base, projects, urlField := home, python("projects"), python("remote_url_field")
	from := python("config_from_toml")
	if _, assigned := conf.Values[from.keys[0]]; !assigned {
		from.value = sharedFile
	}
	named, err := s.namedTOML(from, conf)
	if err != nil {
		return err
	}
	if named != "" {
		table, err := s.readTOML(named)
		if err != nil {
			return err
		}
		if base = path.Dir(named); table.key("projects").value != nil {
			projects = table.key("projects")
		}
		if table.key("remote_url_field").value != nil {
			urlField = table.key("remote_url_field")
		}
	}
	return s.addProjects(projects, urlField, base, home, true)
}

// namedTOML returns the file that src_trace_config_from_toml names, or "".
func (s *Settings) namedTOML(from setting, conf *confpy.File) (string, error) {
	home := path.Dir(from.origin.path)
	switch name := from.value.(type) {
	case nil:
		return "", nil
	case string:
		file, inside := settings.Resolve(home, name)
		if inside && s.snapshot.Has(file) {
			return file, nil
		}
		if s.files = append(s.files, file); name == sharedFile {
			return "", nil
		}
	case confpy.Unknown:
		// It may be a file beside it, spelled with os.path or pathlib.
		for _, name := range []string{ownFile, sharedFile} {
			if file := path.Join(home, name); conf.Mentions[name] > 0 && s.snapshot.Has(file) {
				return file, nil
			}
		}
	default:
		return "", from.wrong("a path")
	}
	s.partial = true
	s.note(from, "names no file that is in the repository, so the markers that it configures are not read", "give it the literal path of a committed file")
	return "", nil
}

// readTOML returns a file's [codelinks] table, or else its [src_trace] table.
func (s *Settings) readTOML(file string) (setting, error) {
	loaded, err := settings.ReadTOML(s.snapshot, file)
	if err != nil {
		return setting{}, err
	}
	table := setting{keys: []string{"codelinks"}}
	if loaded.Tables["codelinks"] == nil {
		table.keys[0] = "src_trace"
	}
	table.value = loaded.Tables[table.keys[0]]
	for _, f := range loaded.Files {
		if s.files = append(s.files, f.Path); table.origin == nil && f.Tables[table.keys[0]] != nil {
			source, _ := text.Read(s.snapshot, f.Path)
			table.origin = &origin{path: f.Path, text: source}
		}
	}
	r := reader{Settings: s}
	r.table(table, "projects", "set_local_url", "local_url_field", "set_remote_url", "remote_url_field", "outdir",
		"config_from_toml", "debug_measurement", "debug_filters")
	return table, r.err
}

// addProjects reads a table of projects, whose paths start at base. If atHome,
// they belong to the documentation project in the folder home.
func (s *Settings) addProjects(table, urlField setting, base, home string, atHome bool) error {
	r := reader{Settings: s}
	field := r.text(urlField, "")
	for _, name := range r.table(table) {
		entry := table.key(name)
		shared := slices.IndexFunc(s.projects, func(p *project) bool {
			return p.name == name && p.declared.origin.path == entry.origin.path
		})
		if shared < 0 {
			shared, s.projects = len(s.projects), append(s.projects, r.project(name, entry, base))
		}
		if s.projects[shared].urlField = field; atHome {
			s.projects[shared].homes = append(s.projects[shared].homes, home)
		}
	}
	s.partial = s.partial || r.computed
	return r.err
}

func (s *Settings) note(about setting, message, help string) {
	s.notes = append(s.notes, need.Problem{
		Pos: about.pos(), Cause: about.origin.path + " " + about.name(), Message: "`" + about.name() + "` " + message, Help: help,
	})
}

// Notes returns what only a build can know of the settings.
func (s *Settings) Notes() []need.Problem { return s.notes }

// Words returns the words that start a list of ids.
func (s *Settings) Words() []string {
	words := []string{defaultReference}
	for _, p := range s.projects {
		if p.syntax.ReadReferences {
			words = append(words, p.syntax.References...)
		}
	}
	slices.Sort(words)
	return slices.Compact(words)
}

// Configured reports whether the settings declare any project.
func (s *Settings) Configured() bool { return len(s.projects) > 0 }

// Folders returns the projects' source folders, sorted. "." is the repository root.
func (s *Settings) Folders() (folders []string) {
	for _, p := range s.projects {
		if !p.unreadable {
			folders = append(folders, p.dir)
		}
	}
	slices.Sort(folders)
	return slices.Compact(folders)
}

// Includes reports whether a file is in a project's source folder, and that
// project's patterns and ignore files do not leave it out. Its language does not
// matter. rest is its path from the nearest such folder.
func (s *Settings) Includes(file string) (rest string, ok bool) {
	for _, p := range s.projects {
		if inner, _ := within(p.dir, file); !p.unreadable && (!ok || len(inner) < len(rest)) && s.admits(p, p.dir, file) {
			rest, ok = inner, true
		}
	}
	return rest, ok
}

// Reads reports whether adding, changing or removing a file can change the settings.
func (s *Settings) Reads(file string) bool {
	name := path.Base(file)
	if name == "conf.py" || name == sharedFile || name == ownFile || slices.Contains(s.files, file) {
		return true
	}
	return slices.Contains(ignoreNames, name) && slices.ContainsFunc(s.projects, func(p *project) bool {
		_, inside := within(p.dir, file)
		_, above := within(path.Dir(file), p.dir)
		return p.gitignore && (inside || above)
	})
}
