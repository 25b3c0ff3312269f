package sphinx

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"needlint/internal/records/filter"
	"needlint/internal/records/markup"
	"needlint/internal/records/sphinx/needsjson"
	"needlint/internal/records/sphinx/settings"
	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/internal/support/memo"
	"needlint/need"
)

// readJSON reads a needs.json of the repository, once however often it is named.
func (p *project) readJSON(file, version string) (*needsjson.File, error) {
	return memo.Result(&p.imports, [2]string{file, version}, func() (*needsjson.File, error) {
		source, err := text.Read(p.files, file)
		if err != nil {
			return nil, err
		}
		return needsjson.Read(file, source, version)
	})
}

func (g *page) unreachable(name, prefix string, pos need.Pos) {
	g.open(prefix, pos, "import "+name,
		fmt.Sprintf("the records of `%s` are not in the repository, so %s", name, unreported(prefix)))
}

// load reads a needs.json that pos names, or reports why it cannot.
func (g *page) load(file, version, prefix string, pos need.Pos) *needsjson.File {
	data, err := g.readJSON(file, version)
	if errors.Is(err, snapshot.ErrNotFetched) {
		g.open(prefix, pos, "import "+file, fmt.Sprintf("`%s` is only a pointer until `git lfs pull` fetches it, so %s", file, unreported(prefix)))
	} else if err != nil {
		cause, help, _ := strings.Cut(err.Error(), "; ")
		g.mistake(pos, 0, "", "import "+file, "the records cannot be imported: "+cause, cmp.Or(help, "correct the file"))
		g.mayDefine(prefix)
	}
	return data
}

// readExternal reads needs_external_needs and the files that the user supplies.
func (p *project) readExternal() *page {
	g := &page{project: p}
	start := func(file string) need.Pos { return need.Pos{Path: file, Line: 1, Column: 1} }
	for _, source := range p.External {
		if source.Path == "" || !p.files.Has(source.Path) {
			g.unreachable(cmp.Or(source.URL, source.Path), source.IDPrefix, source.Pos)
		} else if data := g.load(source.Path, source.Version, source.IDPrefix, source.Pos); data != nil {
			for _, record := range data.Records {
				if d := g.fromJSON(data, record, source.IDPrefix, start(source.Path)); !g.refuses(d, source.Path, source.Pos) {
					g.drafts = append(g.drafts, d)
				}
			}
			if capitals := strings.ToUpper(source.IDPrefix); capitals != source.IDPrefix {
				g.open(capitals, source.Pos, "prefix "+source.IDPrefix,
					fmt.Sprintf("older releases of sphinx-needs make `%s` of the prefix `%s`, so %s", capitals, source.IDPrefix, unreported(capitals)))
				g.entries[len(g.entries)-1].Quiet = true
			}
		}
	}
	for _, file := range p.supplied {
		for _, record := range file.Records {
			d := g.fromJSON(file.File, record, "", start(file.name))
			d.need.Supplied = record["is_external"] != true && record["is_import"] != true
			g.drafts = append(g.drafts, d)
		}
	}
	return g
}

// refuses reports whether Sphinx surely drops a record of a file, for its type or that of a value.
func (g *page) refuses(d draft, file string, pos need.Pos) bool {
	n := d.need
	refuse := func(cause, reason, help string) bool {
		g.note(pos, "import "+g.Dir+" "+file+" "+cause, fmt.Sprintf("Sphinx leaves out records of `%s`, such as %s: %s", file, n.ID, reason), help)
		return true
	}
	if typ := g.TypeOf[n.Type]; g.Closed && (typ == nil || typ.Assumed && !typ.Default) {
		return refuse("type "+n.Type, "`"+n.Type+"` is no need type of this project", "declare the type, so that links to them resolve")
	}
	for _, f := range g.lacking(&d) {
		if g.Complete && f.Default == nil && f.Predicates == nil {
			return refuse("null "+f.Name, "it has no `"+f.Name+"`, which is not nullable", "give the field a default")
		}
	}
	for _, f := range n.Fields {
		declared := d.typ.Fields[f.Name]
		if _, isText := f.Value.(string); g.Complete && declared != nil && declared.Typed && declared.Type == "string" && f.Value != nil && !isText {
			return refuse("field "+f.Name, fmt.Sprintf("`%s` is declared as a string, and holds `%s`", f.Name, f.Text), "declare the field with the type that the file uses")
		}
	}
	return false
}

func (g *page) needimport(node *markup.Node, s scope) {
	name, prefix := cmp.Or(g.ImportKeys[node.Argument], node.Argument), node.Value("id_prefix")
	file, found := g.resolve(name)
	if !found || strings.Contains(name, "://") {
		g.unreachable(name, prefix, node.Pos)
		return
	}
	data := g.load(file, node.Value("version"), prefix, node.Pos)
	if data == nil || !g.spend(len(data.Records)*nodeCost) {
		return
	}
	wanted := map[string]bool{}
	for _, id := range commaList(node.Value("ids")) {
		wanted[id] = true
	}
	records := data.Records
	// Only to a hidden record does it matter which comes before it.
	if node.Option("hide") != nil || slices.ContainsFunc(records, func(r needsjson.Record) bool { return r["hide"] == true }) {
		records = data.AsWritten()
	}
	for _, record := range records {
		if len(wanted) > 0 && !wanted[record.Text("id")] {
			continue
		}
		d := g.fromJSON(data, overridden(record, node), prefix, node.Pos)
		n := d.need
		n.Imported, n.Doc, n.Sections, n.Parent = true, g.name, g.sections, ""
		n.Only, n.Conditional = s.only, s.conditional
		if s.parent != nil {
			n.Parent = s.parent.ID
		}
		if source := node.Value("filter"); source != "" && !g.passes(record, n, source, node.Pos) {
			continue
		}
		if g.refuses(d, file, node.Pos) {
			continue
		}
		if tags := node.Option("tags"); tags != nil {
			f := d.typ.Fields["tags"]
			g.add(n, f, g.adopt("tags", tags.Value, f, &need.Need{External: true}))
		}
		d.before, g.before = g.before, sibling{id: n.ID}
		g.drafts = append(g.drafts, d)
	}
}

// overridden returns a record with the presentation that needimport gives it.
func overridden(record needsjson.Record, node *markup.Node) needsjson.Record {
	for _, name := range presentation {
		if o := node.Option(name); o != nil {
			record = maps.Clone(record)
			record[name] = o.Value
		}
	}
	return record
}

// passes applies the :filter: of needimport, which sees the record as the file has it.
func (g *page) passes(record needsjson.Record, n *need.Need, source string, pos need.Pos) bool {
	expr, err := g.compile(source)
	passes := false
	if err == nil {
		passes, err = expr.Match(n, filter.Env{Doc: g.name, Variables: record})
	}
	if isUnknowable(err) {
		g.note(pos, "import filter "+source, fmt.Sprintf("which records `%s` imports is not known, so all count: %v", source, err), "name them in `:ids:`")
		n.Conditional = true
		return true
	}
	if expr == nil {
		g.mistake(pos, 0, "", "import filter "+source, fmt.Sprintf("the filter `%s` of needimport fails: %v", source, err), "correct the filter")
		g.mayDefine(n.ID)
	}
	return passes && err == nil
}

// describesBuild reports whether a key of needs.json is no option of the record.
func describesBuild(key string) bool {
	switch key {
	case "id", "type", "title", "full_title", "content", "docname", "lineno", "lineno_content", "doctype", "arch", "parts",
		"sections", "section_name", "signature", "parent_need", "parent_needs", "id_parent", "id_complete", "modifications",
		"pre_content", "post_content", "has_dead_links", "has_forbidden_dead_links", "external_url", "external_css",
		"is_external", "is_import", "is_modified", "is_need", "is_part", "type_name", "type_prefix", "type_color", "type_style",
		"constraints_results", "constraints_passed", "constraints_error", "target_id", "content_id", "jinja_content":
		return true
	}
	return strings.HasSuffix(key, "_back")
}

// presentation holds the options that an external need leaves to this project's defaults.
var presentation = []string{"collapse", "hide", "layout", "style", "template", "pre_template", "post_template"}

// fromJSON makes a link target of a record of data.
func (g *page) fromJSON(data *needsjson.File, record needsjson.Record, prefix string, pos need.Pos) draft {
	n := &need.Need{
		ID: prefix + record.Text("id"), Type: record.Text("type"), Title: record.Text("title"), Content: record.Text("content"),
		Pos: pos, EndLine: pos.Line, Project: &g.Project.Project, External: true,
	}
	d := draft{need: n, typ: g.typeOf(n.Type)}
	prefixed := func(id string) string {
		if prefix != "" && data.Has(id) {
			return prefix + id
		}
		return id
	}
	if prefix != "" {
		n.Content = replaceWords(n.Content, prefixed)
	}
	if parents, _ := record["parent_needs"].([]any); len(parents) > 0 {
		n.Parent = prefixed(spell(parents[0]))
	}
	parts, _ := record["parts"].(map[string]any)
	n.Parts = slices.Sorted(maps.Keys(parts))
	keys := make([]string, 0, len(record))
	for key, given := range record {
		if _, isTable := given.(map[string]any); given != nil && !isTable && !describesBuild(key) {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	for _, key := range keys {
		f := d.typ.Fields[key]
		switch {
		case g.name == "" && slices.Contains(presentation, key):
			continue
		case f != nil:
		case !g.InferLinks || g.Project.Options != nil:
			continue
		case data.Links[key]:
			f = settings.NewLink(key)
		default:
			f = &undeclared
		}
		if f.Link {
			d.given = append(d.given, key)
		}
		g.set(n, f, g.adopt(key, record[key], f, n))
	}
	for i := range n.Links {
		n.Links[i].ID = prefixed(n.Links[i].ID)
	}
	mirrorStatus(n)
	return d
}

// replaceWords passes each run of letters, digits and underscores through replace.
func replaceWords(text string, replace func(string) string) string {
	inWord := func(c rune) bool { return c == '_' || unicode.IsLetter(c) || unicode.IsDigit(c) }
	var b strings.Builder
	for {
		start := strings.IndexFunc(text, inWord)
		if start < 0 {
			return b.String() + text
		}
		rest := strings.TrimLeftFunc(text[start:], inWord)
		b.WriteString(text[:start])
		b.WriteString(replace(text[start : len(text)-len(rest)]))
		text = rest
	}
}
