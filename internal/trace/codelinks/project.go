package codelinks

import (
	"maps"
	"slices"
	"strings"

	"needlint/internal/records/sphinx/settings"
	"needlint/internal/repo/snapshot"
	"needlint/internal/source/comments"
	"needlint/internal/trace/codelinks/marker"
)

// project is an entry of [codelinks.projects].
type project struct {
	name     string
	declared setting
	// homes holds the folders of the documentation projects that configure it.
	homes []string

	// dir is src_dir, from the repository root.
	dir string
	// style is comment_type. It is "" for every style.
	style comments.Style
	// overrides holds include and exclude. selective says that there is an include.
	overrides            []pattern
	selective, gitignore bool

	syntax marker.Syntax
	// defines says that the settings ask for records. sphinx-codelinks reads
	// one-line needs whether they do or not.
	defines bool
	// preprocessed says that a build leaves out the markers in inactive `#if` branches.
	preprocessed bool
	// unreadable says that the sources or the settings are not all in the repository.
	unreadable bool

	urlPattern, urlField string
}

const defaultReference = "@need-ids:"

// unconfigured reads the sources that no project is about.
var unconfigured = project{name: "default", dir: ".", syntax: marker.Syntax{References: []string{defaultReference}, ReadReferences: true}}

var (
	commentTypes = []string{"bash", "cpp", "cs", "go", "jsonc", "python", "rust", "ts", "yaml"}
	discoverKeys = []string{"src_dir", "include", "exclude", "gitignore", "follow_links", "comment_type"}
	analyseKeys  = []string{
		"get_need_id_refs", "get_oneline_needs", "get_multiline_needs", "get_rst", "need_id_refs", "oneline_comment_style",
		"multiline_needs", "marked_rst", "preprocessor", "git_root", "outdir", "comment_type", "src_dir", "src_files",
	}
)

func (r *reader) project(name string, entry setting, base string) *project {
	computed := r.computed
	r.computed = false
	p := &project{name: name, declared: entry}
	// Before its version 1.0, the tool had these keys directly in the project's table.
	r.table(entry, slices.Concat([]string{"source_discover", "analyse", "remote_url_pattern", "ref_url_field", "oneline_comment_style"}, discoverKeys)...)
	discover, analyse := entry.key("source_discover"), entry.key("analyse")
	r.table(discover, discoverKeys...)
	r.table(analyse, analyseKeys...)
	if discover.value == nil {
		discover = entry
	}
	if analyse.value == nil {
		analyse = entry
	}
	r.discovery(p, discover, base)
	r.analysis(p, analyse)
	p.defines = p.defines || entry.key("oneline_comment_style").value != nil
	p.urlPattern, _ = entry.key("remote_url_pattern").value.(string)
	p.unreadable = p.unreadable || r.computed
	r.computed = computed
	return p
}

func (r *reader) discovery(p *project, table setting, base string) {
	style := r.text(table.key("comment_type"), "cpp")
	if p.style = comments.Style(style); !slices.Contains(commentTypes, style) {
		r.fail(table.key("comment_type"), "holds `%s`; make it one of `%s`", style, strings.Join(commentTypes, "`, `"))
	}
	p.gitignore = r.flag(table.key("gitignore"), true)
	r.flag(table.key("follow_links"), false)

	var built []string
	if p.style == comments.TypeScript {
		built = []string{"**/node_modules/**", "**/dist/**", "**/build/**", "**/out/**", "**/coverage/**"}
	}
	add := func(list setting, prefix string, unset ...string) {
		for _, glob := range r.words(list, unset...) {
			parsed, err := parsePattern(prefix + glob)
			if err != nil {
				r.fail(list, "holds `%s`, which %v", glob, err)
			}
			p.overrides, p.selective = append(p.overrides, parsed), p.selective || !parsed.negated
		}
	}
	add(table.key("include"), "")
	add(table.key("exclude"), "!", built...)

	source := table.key("src_dir")
	written := r.text(source, ".")
	dir, inside := settings.Resolve(base, written)
	if inside {
		dir = r.realFolder(dir)
	}
	switch p.dir = dir; {
	case !inside:
		p.unreadable = true
		r.note(source, "names `"+written+"`, which is outside the repository, so its markers are not read", settings.SupplyRecords)
	case len(below(r.snapshot, dir)) == 0:
		p.unreadable = true
		r.note(source, "leads to `"+dir+"`, which holds no file of the repository, so no markers are read there",
			"give a path relative to the settings file; if a build makes the folder, "+settings.SupplyRecords)
	}
}

// realFolder returns the folder that dir stands for, if it is a symbolic link.
func (s *Settings) realFolder(dir string) string {
	target := dir
	for _, file := range below(s.snapshot, dir) {
		rest, _ := within(dir, file)
		var linked bool
		if target, linked = strings.CutSuffix(snapshot.OriginOf(s.snapshot, file).Target, "/"+rest); !linked {
			return dir
		}
	}
	return target
}

func (r *reader) analysis(p *project, table setting) {
	references := table.key("need_id_refs")
	r.table(references, "markers")
	p.syntax = marker.Syntax{
		References:     r.words(references.key("markers"), defaultReference),
		ReadReferences: r.flag(table.key("get_need_id_refs"), true),
		OneLine:        r.oneLineStyle(table.key("oneline_comment_style")),
	}
	if r.flag(table.key("get_multiline_needs"), false) {
		p.syntax.Need = r.needStyle(table.key("multiline_needs"))
	}
	if style := table.key("marked_rst"); r.flag(table.key("get_rst"), false) {
		r.table(style, "start_sequence", "end_sequence")
		p.syntax.RST = &marker.BlockStyle{Start: r.word(style.key("start_sequence"), "@rst"), End: r.word(style.key("end_sequence"), "@endrst")}
	}
	p.defines = r.flag(table.key("get_oneline_needs"), false)

	words := append([]string{p.syntax.OneLine.Start}, p.syntax.References...)
	for _, style := range []*marker.BlockStyle{p.syntax.Need, p.syntax.RST} {
		if style != nil {
			words = append(words, style.Start, style.End)
		}
	}
	slices.Sort(words)
	for i := 1; i < len(words); i++ {
		if words[i] == words[i-1] {
			r.fail(table, "uses `%s` for two markers; give each a word of its own", words[i])
		}
	}
	if preprocessor := table.key("preprocessor"); preprocessor.value != nil && p.style == comments.CPP {
		p.preprocessed = true
		r.note(preprocessor, "needs a compiler, so the markers of every `#if` branch are read",
			"none is needed, unless a link must be checked against one build's branches")
	}
}

func (r *reader) oneLineStyle(table setting) *marker.OneLineStyle {
	r.table(table, "start_sequence", "end_sequence", "field_split_char", "needs_fields")
	style := &marker.OneLineStyle{
		Start:     r.word(table.key("start_sequence"), "@"),
		End:       r.word(table.key("end_sequence"), "\n"),
		Separator: r.word(table.key("field_split_char"), ","),
	}
	if len([]rune(style.Separator)) > 1 {
		r.fail(table.key("field_split_char"), "holds `%s`; make it one character", style.Separator)
	}
	list := table.key("needs_fields")
	if list.value == nil {
		style.Fields = []marker.Field{
			{Name: "title"}, {Name: "id"}, {Name: "type", Optional: true, Default: "impl"}, {Name: "links", List: true, Optional: true},
		}
		return style
	}
	has := func(name string) bool {
		return slices.ContainsFunc(style.Fields, func(f marker.Field) bool { return f.Name == name })
	}
	for i, item := range r.items(list) {
		switch field := r.field(item); {
		case r.computed:
			return style
		case field.Name == "":
			r.fail(list, "has an entry without a `name`; name every field")
		case has(field.Name):
			r.fail(list, "has the field `%s` twice; remove one", field.Name)
		case !field.Optional && i > 0 && style.Fields[len(style.Fields)-1].Optional:
			r.fail(list, "has `%s`, with no default, after a field that has one; put those with defaults last", field.Name)
		default:
			style.Fields = append(style.Fields, field)
		}
		if r.err != nil {
			return style
		}
	}
	for _, name := range []string{"title", "type"} {
		if !has(name) {
			r.fail(list, "lacks the field `%s`, which every need has; add it", name)
		}
	}
	return style
}

func (r *reader) field(item setting) marker.Field {
	r.table(item, "name", "type", "default")
	kind, given := r.text(item.key("type"), "str"), item.key("default")
	field := marker.Field{Name: r.text(item.key("name"), ""), List: kind == "list[str]", Optional: given.value != nil}
	switch {
	case field.List:
		field.Defaults = r.words(given)
	case kind == "str":
		field.Default = r.text(given, "")
	default:
		r.fail(item, "gives `%s` the type `%s`; make it `str` or `list[str]`", field.Name, kind)
	}
	return field
}

func (r *reader) needStyle(table setting) *marker.BlockStyle {
	r.table(table, "start_sequence", "end_sequence", "default_markup", "markups")
	style := &marker.BlockStyle{
		Start: r.word(table.key("start_sequence"), "@need"), End: r.word(table.key("end_sequence"), "@endneed"),
		DefaultMarkup: r.word(table.key("default_markup"), "rst"), Markups: map[string]string{"rst": ".rst", "md": ".md"},
	}
	if markups := table.key("markups"); markups.value != nil {
		clear(style.Markups)
		for _, tag := range r.table(markups) {
			style.Markups[tag] = r.word(markups.key(tag), "")
		}
	}
	if style.Markups[style.DefaultMarkup] == "" && !r.computed {
		r.fail(table.key("default_markup"), "is `%s`; make it one of `%s`", style.DefaultMarkup,
			strings.Join(slices.Sorted(maps.Keys(style.Markups)), "`, `"))
	}
	return style
}
