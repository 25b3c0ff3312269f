// Package settings reads what a documentation project declares, from the
// literals of its conf.py and from its ubproject.toml.
package settings

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"

	"needlint/internal/records/sphinx/confpy"
	"needlint/internal/repo/snapshot"
	"needlint/need"
)

// Project is the settings of one documentation project.
type Project struct {
	need.Project
	// ConfPath is the project's conf.py, or "". Conf holds its names, as confpy reads them.
	ConfPath string
	Conf     map[string]any
	// TOML is the ubproject.toml or the needs_from_toml file, or nil.
	TOML *TOML

	Schema
	Documents
	// AlwaysTags holds the tags that conf.py sets.
	AlwaysTags []string
	// Variants holds needs_variants: names for filter expressions.
	Variants map[string]string
	// VariantDataUnknown says that VariantData is not all that a build sees.
	VariantDataUnknown bool
	ImportKeys         map[string]string
	External           []External
	// ServicePrefixes holds what the ids of each configured GitHub service start with.
	ServicePrefixes map[string]string
	// Docstrings says that an extension may render any Python module, and Doxygen any C or C++ file.
	Docstrings, Doxygen bool
	// Jinja says that conf.py rewrites each document before it is parsed, which is
	// nearly always done with Jinja. MaybeJinja says that nothing rules that out.
	Jinja, MaybeJinja bool
	// TestReports holds the directives of sphinx-test-reports, if it is loaded.
	TestReports []string
	// FailedStyles holds, per constraint, what a failure does to a record's style.
	FailedStyles map[string]FailedStyle
	// AllConstraints says that a build knows no constraint beyond Constraints.
	AllConstraints bool
	// Gaps holds what only a build can know.
	Gaps []Gap
}

// FailedStyle is the styles that a failed constraint adds or, if Force is set, imposes.
type FailedStyle struct {
	Styles []string
	Force  bool
}

// External is an entry of needs_external_needs. Path is "" for a remote one.
type External struct {
	Path, URL, Version, IDPrefix string
	Pos                          need.Pos
}

// Gap is something that cannot be read statically.
type Gap struct {
	need.Problem
	// Records says that it may supply records, whose ids start with Prefix.
	Records bool
	Prefix  string
	// Quiet says that it is worth a note only while it leaves a link target unknown.
	Quiet bool
}

// Place says where a project's settings are. Conf and TOML may each be "".
type Place struct {
	Dir, Conf, TOML string
	// Score says that S-CORE's `docs()` rule builds it, which names all that brings in records.
	Score bool
	// Rooted says that the root document is beside Conf, so that no `srcdir` is looked for.
	Rooted bool
}

// Hints names types, fields and links that count as declared.
type Hints struct{ Types, Fields, Links []string }

type loader struct {
	*Project
	snapshot snapshot.Snapshot
	conf     *confpy.File
	confText string
	// table leads to the TOML's `needs` table; tomlWins says that Sphinx reads it.
	table    []string
	tomlWins bool
	// needsTOML is as much of TOML as the tool that builds the project reads for sphinx-needs.
	needsTOML *TOML
	score     bool
	// loadsNeeds says that conf.py names sphinx-needs.
	loadsNeeds bool
	// addedTypes holds the prefixes of the types that extensions add.
	addedTypes  map[string]string
	addedFields []*Field
	// partial says that a build may see more declarations than were read.
	partial bool
	// derivedOn holds the pairs of type and field that `derive_by_type` names.
	derivedOn [][2]string
	err       error
}

// Load reads a project's settings. Its error names the file, the line and the remedy.
func Load(s snapshot.Snapshot, place Place, hints Hints) (*Project, error) {
	l := &loader{Project: &Project{ConfPath: place.Conf}, snapshot: s, conf: &confpy.File{}, score: place.Score}
	l.Dir, l.DocsAsCode = place.Dir, place.Score
	var err error
	if place.Conf != "" {
		if l.conf, l.confText, err = readConf(s, place.Conf); err != nil {
			return nil, err
		}
		l.Conf, l.AlwaysTags = l.conf.Values, l.conf.Tags
	}
	if file := l.tomlPath(place); file != "" {
		if l.TOML, err = ReadTOML(s, file); err != nil {
			return nil, err
		}
	}
	if srcdir := l.TOML.setting("project", "srcdir"); srcdir.value != nil && (place.Conf == "" || !place.Rooted) {
		from := place.Dir
		if place.Conf != "" {
			from = path.Dir(l.TOML.Files[0].Path)
		}
		if dir, inside := Resolve(from, l.text(srcdir)); inside && (place.Conf == "" || l.tomlWins || from == path.Dir(place.Conf)) {
			l.Dir = dir
		}
	}
	if l.needsTOML = l.TOML; l.tomlWins && l.TOML != nil {
		// Unlike ubc, sphinx-needs does not follow `extend`.
		l.needsTOML = &TOML{Tables: l.TOML.Files[0].Tables, Files: l.TOML.Files[:1]}
	}
	l.keys(l.TOML.setting(slices.Concat(l.table, []string{"needs"})...))
	l.Suppressed = l.literalTexts("suppress_warnings")
	l.documents(l.extensions())
	l.schema(hints)
	l.checks()
	l.variants()
	l.imports()
	return l.Project, l.err
}

func (l *loader) tomlPath(place Place) string {
	from := l.python("needs_from_toml")
	name, literal := from.value.(string)
	if from.value == nil {
		if path.Dir(place.TOML) != place.Dir && path.Dir(place.TOML) != path.Dir(place.Conf) && l.python("needs_types").value != nil {
			// The project speaks for itself, so a TOML further up is another's.
			return ""
		}
		return place.TOML
	}
	l.tomlWins = true
	l.table = l.texts(l.python("needs_from_toml_table"))
	if file, inside := Resolve(path.Dir(place.Conf), name); literal && inside && l.snapshot.Has(file) {
		return file
	}
	if !literal && place.TOML != "" && l.conf.Mentions["ubproject.toml"] > 0 {
		// The ubproject.toml beside it, spelled with os.path or pathlib.
		return place.TOML
	}
	l.partial = true
	l.gap(from.pos, "needs_from_toml", "`needs_from_toml` names no file that is in the repository, so types and options are inferred",
		"give it the literal path of a committed file")
	return place.TOML
}

// python returns a name of conf.py.
func (l *loader) python(name string) setting {
	return setting{name, l.conf.Values[name], need.Pos{Path: l.ConfPath, Line: l.conf.Lines[name], Column: 1}, l.confText}
}

// needs returns a setting of sphinx-needs, by its name without "needs_".
func (l *loader) needs(key string) setting {
	python, toml := l.python("needs_"+key), l.needsTOML.setting(slices.Concat(l.table, []string{"needs", key})...)
	if toml.value != nil && (l.tomlWins || python.value == nil) {
		return toml
	}
	return python
}

func (l *loader) gap(pos need.Pos, cause, message, help string) *Gap {
	cause = pos.Path + " " + cause
	if i := slices.IndexFunc(l.Gaps, func(g Gap) bool { return g.Cause == cause }); i >= 0 {
		return &l.Gaps[i]
	}
	l.Gaps = append(l.Gaps, Gap{Problem: need.Problem{Message: message, Help: help, Pos: pos, Cause: cause}})
	return &l.Gaps[len(l.Gaps)-1]
}

func (l *loader) computed(s setting) *Gap {
	if _, whole := l.conf.Values[s.name].(confpy.Unknown); whole {
		l.OpenDefaults = l.OpenDefaults || slices.Contains([]string{"needs_global_options", "needs_fields", "needs_links"}, s.name)
	}
	return l.gap(s.pos, s.name, fmt.Sprintf("`%s` is computed, and conf.py is never run", s.name),
		"assign it a literal, or declare it in ubproject.toml and name that in `needs_from_toml`")
}

func (l *loader) wrong(s setting, want string) {
	if _, unknown := s.value.(confpy.Unknown); unknown {
		l.computed(s)
	} else if l.err == nil && s.value != nil {
		l.err = fmt.Errorf("%s:%d: `%s` holds `%v`; make it %s", s.pos.Path, s.pos.Line, s.name, s.value, want)
	}
}

// maxEntries is how many entries one list or table of the settings may have.
const maxEntries = 2000

func (l *loader) tooMany(s setting, count int) bool {
	if count > maxEntries && l.err == nil {
		l.err = fmt.Errorf("%s:%d: `%s` has %d entries, over the limit of %d; shorten it", s.pos.Path, s.pos.Line, s.name, count, maxEntries)
	}
	return count > maxEntries
}

// with returns a part of the setting.
func (s setting) with(value any) setting {
	s.value = value
	return s
}

func (s setting) key(key string) setting { return s.with(dig(s.value, key)) }

func (l *loader) text(s setting) string {
	value, ok := s.value.(string)
	if !ok {
		l.wrong(s, "a string")
	}
	return value
}

func (l *loader) flag(s setting, unset bool) bool {
	switch value := s.value.(type) {
	case bool:
		return value
	case int64:
		return value != 0
	}
	l.wrong(s, "true or false")
	return unset
}

func (l *loader) integer(s setting, unset int) int {
	value, ok := s.value.(int64)
	if !ok {
		l.wrong(s, "a whole number")
		return unset
	}
	return int(value)
}

// items returns the known items of a list. Any other value is a list of one.
func (l *loader) items(s setting) []setting {
	values, isList := s.value.([]any)
	if !isList && s.value != nil {
		values = []any{s.value}
	}
	if l.tooMany(s, len(values)) {
		return nil
	}
	var items []setting
	for _, value := range values {
		if _, unknown := value.(confpy.Unknown); unknown {
			l.computed(s)
		} else {
			items = append(items, s.with(value))
		}
	}
	return items
}

func (l *loader) texts(s setting) []string {
	var texts []string
	for _, item := range l.items(s) {
		texts = append(texts, l.text(item))
	}
	return texts
}

// keys returns the known keys of a table, sorted.
func (l *loader) keys(s setting) []string {
	table, ok := s.value.(map[string]any)
	if !ok {
		l.wrong(s, "a table")
	}
	keys := slices.Sorted(maps.Keys(table))
	if l.tooMany(s, len(keys)) {
		return nil
	}
	if len(keys) > 0 && keys[0] == confpy.UnknownKey {
		l.computed(s)
		return keys[1:]
	}
	return keys
}

// entry is a declaration with a name.
type entry struct {
	name string
	setting
}

// entries reads declarations in any of their spellings: a table by name, a list
// of names, or a list of tables that hold their name under nameKey. It also
// reports whether it could read every name.
func (l *loader) entries(s setting, nameKey string) (entries []entry, all bool) {
	if table, ok := s.value.(map[string]any); ok {
		if _, single := table[nameKey].(string); !single {
			for _, name := range l.keys(s) {
				entries = append(entries, entry{name, s.key(name)})
			}
			return entries, len(entries) == len(table)
		}
	}
	_, computed := s.value.(confpy.Unknown)
	list, _ := s.value.([]any)
	for _, item := range l.items(s) {
		name, isName := item.value.(string)
		switch {
		case isName:
			item.value = nil
		case dig(item.value, nameKey) != nil:
			name = l.text(item.key(nameKey))
		case !confpy.Known(item.value):
			l.computed(s)
		default:
			l.wrong(item, fmt.Sprintf("a name, or a table with the key `%s`", nameKey))
		}
		if name != "" {
			entries = append(entries, entry{name, item})
		} else {
			computed = true
		}
	}
	return entries, !computed && len(entries) >= len(list)
}

// checks reads needs_constraints and needs_warnings.
func (l *loader) checks() {
	constraints, onFailure := l.needs("constraints"), l.needs("constraint_failed_options")
	names := l.keys(constraints)
	l.FailedStyles = map[string]FailedStyle{}
	l.AllConstraints = l.Complete && confpy.Known(constraints.value)
	for _, name := range names {
		c, table := need.Constraint{Name: name, Pos: constraints.at(name)}, constraints.key(name)
		for _, key := range l.keys(table) {
			switch value := l.text(table.key(key)); {
			case key == "error_message":
				c.Message = value
			case key == "severity":
				level := onFailure.key(value)
				actions := l.items(level.key("on_fail"))
				breaks := slices.ContainsFunc(actions, func(action setting) bool { return action.value == "break" })
				c.Silent = level.value != nil && len(actions) == 0 || !breaks && l.Suppresses("needs.constraint")
				if style := (FailedStyle{l.texts(level.key("style")), l.flag(level.key("force_style"), false)}); style.Styles != nil || style.Force {
					l.FailedStyles[name] = style
				}
			case value != "":
				c.Expressions = append(c.Expressions, value)
			}
		}
		l.Constraints = append(l.Constraints, c)
	}
	warnings := l.needs("warnings")
	for _, name := range l.keys(warnings) {
		if filter, ok := warnings.key(name).value.(string); ok {
			l.Warnings = append(l.Warnings, need.Constraint{Name: name, Expressions: []string{filter}, Silent: l.Suppresses("needs.warnings"), Pos: warnings.at(name)})
		} else {
			l.gap(warnings.at(name), "warning "+name, fmt.Sprintf("the check `%s` of `%s` is a Python function, which is never run", name, warnings.name),
				"write it as a filter string")
		}
	}
}

func (l *loader) imports() {
	keys := l.needs("import_keys")
	l.ImportKeys = map[string]string{}
	for _, key := range l.keys(keys) {
		l.ImportKeys[key] = l.text(keys.key(key))
	}
	services := l.needs("services")
	l.ServicePrefixes = map[string]string{"github-issues": "GH_", "github-prs": "GH_", "github-commits": "GH_"}
	for name, service := range asTable(services.value) {
		// Any other class of service makes its ids as it likes.
		if prefix := dig(service, "id_prefix"); dig(service, "class") != nil || !confpy.Known(prefix) {
			delete(l.ServicePrefixes, name)
		} else if prefix, _ := prefix.(string); l.ServicePrefixes[name] != "" {
			l.ServicePrefixes[name] = cmp.Or(prefix, "GITHUB_")
		}
	}
	if l.DocsAsCode {
		// score_metamodel replaces needs_external_needs with what Bazel gives it.
		return
	}
	sources := l.needs("external_needs")
	list, _ := sources.value.([]any)
	if _, unknown := sources.value.(confpy.Unknown); unknown || slices.Contains(list, any(confpy.Unknown{})) {
		l.computed(sources).Records = true
	}
	for _, source := range l.items(sources) {
		l.keys(source)
		literal := func(key string) string {
			value, _ := source.key(key).value.(string)
			return value
		}
		e := External{URL: literal("json_url"), Version: literal("version"), IDPrefix: literal("id_prefix"), Pos: source.pos}
		if file, inside := Resolve(path.Dir(source.pos.Path), literal("json_path")); inside && literal("json_path") != "" &&
			confpy.Known(source.key("id_prefix").value) {
			e.Path = file
		} else {
			e.URL = cmp.Or(e.URL, literal("json_path"), "a computed place")
		}
		l.External = append(l.External, e)
	}
}
