package settings

import (
	"cmp"
	"slices"
	"strings"

	"needlint/need"
)

// testReports reads the directives, types and fields that sphinx-test-reports adds.
func (l *loader) testReports() {
	value := func(key string) any {
		if given := l.TOML.setting("test_reports", key).value; given != nil {
			return given
		}
		return l.python("tr_" + key).value
	}
	l.TestReports, l.addedTypes = []string{"test-report"}, map[string]string{}
	for _, kind := range []string{"file", "suite", "case"} {
		// An entry is a list in conf.py, and a list or a table in TOML.
		part := func(index int, key, unset string) string {
			text, _ := dig(value(kind), key).(string)
			if list, _ := value(kind).([]any); index < len(list) {
				text, _ = list[index].(string)
			}
			return cmp.Or(text, unset)
		}
		l.TestReports = append(l.TestReports, part(0, "directive", "test-"+kind))
		l.addedTypes[part(1, "type", "test"+kind)] = part(3, "prefix", "T"+strings.ToUpper(kind[:1])+"_")
	}
	names := strings.Fields("suite case case_name case_parameter case_parts classname time result result_text remote_url")
	for key, unset := range map[string]string{"file_option": "file", "source_file_option": "case_file", "source_line_option": "case_line"} {
		name, _ := value(key).(string)
		names = append(names, cmp.Or(name, unset))
	}
	extra, _ := value("extra_options").([]any)
	for _, name := range extra {
		if name, isText := name.(string); isText {
			names = append(names, name)
		}
	}
	for _, name := range names {
		l.addField(name, "string")
	}
	for name := range strings.FieldsSeq("suites cases passed skipped failed errors") {
		l.addField(name, "integer")
	}
}

func (l *loader) addField(name, kind string) *Field {
	l.addedFields = append(l.addedFields, &Field{Name: name, Type: kind, Item: "string", Functions: true})
	return l.addedFields[len(l.addedFields)-1]
}

// codelinks reads the fields that sphinx-codelinks adds.
func (l *loader) codelinks() {
	extensions, _ := l.python("extensions").value.([]any)
	table := l.TOML.setting("codelinks")
	if table.value == nil && !slices.Contains(extensions, any("sphinx_codelinks")) {
		return
	}
	for _, name := range []string{"project", "file", "directory"} {
		l.addField(name, "string")
	}
	for _, key := range []string{"local", "remote"} {
		inTOML, _ := table.key(key + "_url_field").value.(string)
		inConf, _ := l.python("src_trace_" + key + "_url_field").value.(string)
		l.addField(cmp.Or(inTOML, inConf, key+"-url"), "string")
	}
	references := []string{"code_url"}
	for _, projects := range []any{table.key("projects").value, l.python("src_trace_projects").value} {
		for _, project := range asTable(projects) {
			if name, _ := dig(project, "ref_url_field").(string); name != "" {
				references = append(references, name)
			}
		}
	}
	// The build fills these from markers. That matters only where the project's own checks read them.
	checks := []any{l.needs("warnings").value, l.needs("constraints").value, l.definitionsSetting().value}
	for _, name := range references {
		if f := l.addField(name, "array"); mentions(checks, name) {
			f.Derived, f.FilledBy = true, "sphinx-codelinks"
		}
	}
}

func mentions(value any, word string) bool {
	if text, isText := value.(string); isText {
		return strings.Contains(text, word)
	}
	for key, inner := range asTable(value) {
		if key == word || mentions(inner, word) {
			return true
		}
	}
	list, _ := value.([]any)
	return slices.ContainsFunc(list, func(item any) bool { return mentions(item, word) })
}

// docsAsCode reads what S-CORE's extensions take from conf.py, and reports whether they bring in no records.
func (l *loader) docsAsCode(extension string) bool {
	l.DocsAsCode, l.partial = true, true
	if !l.score {
		l.Gaps = append(l.Gaps, MetamodelGap(l.python("extensions").pos))
	}
	parts := l.python("required_in_id")
	if l.RequiredInID = l.literalTexts(parts.name); parts.value != nil && len(l.RequiredInID) != len(l.items(parts)) || l.conf.Wildcard > 0 {
		// Any id holds the empty text.
		l.RequiredInID = []string{""}
	}
	return (l.score || extension == "score_metamodel") && l.conf.Mentions["collections"]+l.conf.Mentions["external_needs_source"] == 0
}

// MetamodelGap is the note for a project of docs-as-code, should its metamodel not be at hand.
func MetamodelGap(pos need.Pos) Gap {
	return Gap{Problem: need.Problem{
		Rule: "metamodel", Pos: pos, Cause: "metamodel",
		Message: "docs-as-code holds the records against a metamodel that is not in the repository, so that is not checked",
		Help:    "give its metamodel.yaml with `--catalog FILE`, or commit a copy",
	}}
}
