package setup

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"needlint/internal/records/sphinx/settings"
	"needlint/internal/repo/text"
)

// declaration is a type, field or link, as the keys and values of its table.
// Values are written so that they are both Python and TOML.
type declaration struct {
	name string
	keys [][2]string
}

func typeDeclaration(name, title, prefix string) declaration {
	return declaration{name, [][2]string{{"directive", quote(name)}, {"title", quote(title)}, {"prefix", quote(prefix)}}}
}

func quote(value string) string { return fmt.Sprintf("%q", value) }

var fieldDescriptions = map[string]string{"source_doc": "The source file", "source_symbol": "The function or class"}

// missing returns what the two levels use and the documentation project does not declare.
func (s *survey) missing(home *settings.Project) (types, fields, links []declaration) {
	wanted := []string{"source_doc", "source_symbol"}
	titles := map[string]string{s.module.name: "Module", s.symbol.name: "Implementation"}
	for _, name := range slices.Compact([]string{s.module.name, s.symbol.name}) {
		if t := home.TypeOf[name]; t == nil || t.Assumed {
			types = append(types, typeDeclaration(name, titles[name], s.drafter.Prefix(name)))
		}
		if s.inCatalog(name) {
			wanted = append(wanted, s.records.Catalog.Types[name].RequiredFields...)
		}
	}
	// Setting needs_types drops the types that sphinx-needs has by default.
	for _, usual := range [][2]string{{"req", "Requirement"}, {"spec", "Specification"}, {"impl", "Implementation"}, {"test", "Test Case"}, {"need", "Need"}} {
		if t := home.TypeOf[usual[0]]; t != nil && t.Assumed && titles[usual[0]] == "" {
			types = append(types, typeDeclaration(usual[0], usual[1], t.Prefix))
		}
	}
	for _, name := range s.links() {
		if home.AnyType.Fields[name] == nil {
			links = append(links, declaration{name, [][2]string{{"outgoing", quote(name)}, {"incoming", quote(passive(name))}}})
		}
	}
	known := append(s.links(), "title", "content", "type", "docname", "lineno", "parent_need")
	for _, name := range wanted {
		if home.AnyType.Fields[name] == nil && !slices.Contains(known, name) && !strings.HasSuffix(name, "_back") {
			description := fieldDescriptions[name]
			if known = append(known, name); description == "" {
				description = name
			}
			fields = append(fields, declaration{name, [][2]string{{"description", quote(description)}}})
		}
	}
	return types, fields, links
}

func passive(link string) string {
	if stem, ok := strings.CutSuffix(link, "ies"); ok {
		return stem + "ied by"
	}
	if stem, ok := strings.CutSuffix(link, "s"); ok {
		return strings.TrimSuffix(stem, "e") + "ed by"
	}
	return link + " (incoming)"
}

// sphinxSteps returns the declarations to add, each for the file that has its setting.
func (s *survey) sphinxSteps() []Step {
	home := s.home
	if home == nil {
		// Without files there is nothing that could fail to load.
		home, _ = settings.Load(s.Snapshot, settings.Place{Dir: s.docsDir()}, settings.Hints{})
		home.ConfPath = path.Join(s.docsDir(), "conf.py")
	}
	types, fields, links := s.missing(home)
	additions := map[string]string{home.ConfPath: s.extension(home)}
	add := func(declared []declaration, names ...string) {
		if target := locate(home, names); len(declared) > 0 {
			target.inline = s.isInline(target)
			additions[target.file] += target.write(declared)
		}
	}
	add(types, "types")
	add(fields, "extra_options", "fields")
	add(links, "extra_links", "links")

	var steps []Step
	if lines := additions[home.ConfPath]; s.home == nil {
		return []Step{{"needlint reads records without Sphinx. To build them with sphinx-needs too, create " + home.ConfPath +
			", and an index page with a toctree:", lines}}
	} else if lines != "" {
		steps = append(steps, Step{"Add this to the end of " + home.ConfPath + ":", lines})
	}
	if home.TOML != nil {
		for _, file := range home.TOML.Files {
			if lines := additions[file.Path]; lines != "" {
				steps = append(steps, Step{"Add this to " + file.Path + ":", strings.TrimPrefix(lines, "\n")})
			}
		}
	}
	return steps
}

func (s *survey) extension(home *settings.Project) string {
	value, set := home.Conf["extensions"]
	list, isList := value.([]any)
	switch {
	case home.ConfPath == "", set && !isList, slices.Contains(list, any("sphinx_needs")):
		return ""
	case set:
		return `extensions = [*extensions, "sphinx_needs"]` + "\n"
	}
	return `extensions = ["sphinx_needs"]` + "\n"
}

// target is where a setting of sphinx-needs is, or is to go.
type target struct {
	file, name string
	// table leads to the setting in a TOML file, and is nil in conf.py.
	table []string
	// exists is set when the file has the setting, and inline when TOML has it as a list in brackets.
	exists, inline bool
}

// locate returns the first of names that the project sets, or else the last.
func locate(home *settings.Project, names []string) target {
	_, readsTOML := home.Conf["needs_from_toml"]
	var files []settings.TOMLFile
	if home.TOML != nil && (readsTOML || home.ConfPath == "") {
		files = home.TOML.Files
	}
	var table []string
	steps, _ := home.Conf["needs_from_toml_table"].([]any)
	for _, step := range append(slices.Clip(steps), "needs") {
		table = append(table, fmt.Sprint(step))
	}
	for _, name := range names {
		for _, file := range files {
			tables := file.Tables
			for _, step := range table {
				tables, _ = tables[step].(map[string]any)
			}
			if tables[name] != nil {
				return target{file: file.Path, name: name, table: table, exists: true}
			}
		}
		if _, set := home.Conf["needs_"+name]; set {
			return target{file: home.ConfPath, name: name, exists: true}
		}
	}
	if len(files) > 0 {
		return target{file: files[0].Path, name: names[len(names)-1], table: table}
	}
	return target{file: home.ConfPath, name: names[len(names)-1]}
}

// isInline reports whether a TOML file has the setting in brackets, which no later table can add to.
func (s *survey) isInline(t target) bool {
	if t.table == nil || !t.exists {
		return false
	}
	content, _ := text.Read(s.Snapshot, t.file)
	trial := content + "\n" + t.toml([]declaration{{name: "needlint_trial"}})
	return toml.Unmarshal([]byte(trial), new(map[string]any)) != nil
}

// write returns the lines that add declarations to the setting, in its own form.
func (t target) write(declared []declaration) string {
	for i, d := range declared {
		switch t.name {
		case "extra_links":
			declared[i].keys = append([][2]string{{"option", quote(d.name)}}, d.keys...)
		case "fields":
			// sphinx-needs warns of a field that does not say this.
			declared[i].keys = append(declared[i].keys, [2]string{"nullable", "true"})
		}
	}
	if t.table != nil {
		return t.toml(declared)
	}
	return t.python(declared)
}

func (t target) isTable() bool { return t.name == "fields" || t.name == "links" }

func (t target) python(declared []declaration) string {
	opening, closing, join := "[", "]", "+="
	if t.isTable() {
		opening, closing, join = "{", "}", "|="
	}
	if !t.exists {
		join = "="
	}
	lines := fmt.Sprintf("needs_%s %s %s\n", t.name, join, opening)
	for _, d := range declared {
		var pairs []string
		for _, pair := range d.keys {
			if pair[1] == "true" {
				pair[1] = "True"
			}
			pairs = append(pairs, quote(pair[0])+": "+pair[1])
		}
		item := "{" + strings.Join(pairs, ", ") + "}"
		if t.name == "extra_options" {
			item = quote(d.name)
		} else if t.isTable() {
			item = quote(d.name) + ": " + item
		}
		lines += "    " + item + ",\n"
	}
	return lines + closing + "\n"
}

func (t target) toml(declared []declaration) (lines string) {
	setting := strings.Join(t.table, ".") + "." + t.name
	if t.inline {
		lines = "\n# Inside the brackets of `" + t.name + "`:\n"
	}
	for _, d := range declared {
		var pairs []string
		for _, pair := range d.keys {
			pairs = append(pairs, pair[0]+" = "+pair[1])
		}
		switch inline := "{ " + strings.Join(pairs, ", ") + " }"; {
		case t.inline && t.isTable():
			lines += d.name + " = " + inline + ",\n"
		case t.inline && t.name == "extra_options":
			lines += quote(d.name) + ",\n"
		case t.inline:
			lines += inline + ",\n"
		case t.isTable():
			lines += "\n[" + setting + "." + d.name + "]\n" + strings.Join(pairs, "\n") + "\n"
		case t.name == "extra_options":
			lines += "\n[[" + setting + "]]\nname = " + quote(d.name) + "\n" + strings.Join(pairs, "\n") + "\n"
		default:
			lines += "\n[[" + setting + "]]\n" + strings.Join(pairs, "\n") + "\n"
		}
	}
	return lines
}
