package catalog

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"needlint/internal/repo/metamodel"
	"needlint/internal/repo/yamlfile"
	"needlint/internal/support/suggest"
)

const (
	projectDir    = ".pharaoh/project"
	catalogFile   = "artefact-catalog.yaml"
	idFile        = "id-conventions.yaml"
	workflowFile  = "workflows.yaml"
	filterFile    = "code-grounding-filters.yaml"
	checklistFile = "checklists/requirement.md"
	pharaohFile   = "pharaoh.toml"
)

// Options says where the catalog is. The zero value looks in .pharaoh/project.
type Options struct {
	// CatalogPath names the catalog file, which must then exist. The files that
	// go with it are looked for beside it first.
	CatalogPath string
	// CatalogText, unless it is "", is that file's text, for a catalog outside
	// the repository. CatalogPath then only names it in messages.
	CatalogText string
	// MetamodelPath names an S-CORE metamodel, which serves if there is no other catalog file.
	MetamodelPath string
	// ModuleType and SymbolType name the two levels, where the settings do.
	ModuleType, SymbolType string
}

// candidates returns the places of one of the files that go with the catalog.
func (o Options) candidates(name string) []string {
	usual := path.Join(projectDir, name)
	if o.CatalogPath == "" || o.CatalogText != "" {
		return []string{usual}
	}
	return slices.Compact([]string{path.Join(path.Dir(o.CatalogPath), name), usual})
}

// Reads reports whether a change to the file at that path can change the catalog.
func (c *Catalog) Reads(file string) bool {
	for _, name := range []string{catalogFile, idFile, workflowFile, filterFile, checklistFile} {
		if slices.Contains(c.options.candidates(name), file) {
			return true
		}
	}
	return file == pharaohFile || file == c.options.CatalogPath || file == c.options.MetamodelPath || path.Base(file) == metamodel.FileName
}

// Load reads a project's policy. read gives the text of a file in the
// repository, or an error that wraps fs.ErrNotExist. Call For on the result once
// the records are read.
func Load(read func(path string) (string, error), options Options) (*Catalog, error) {
	c := &Catalog{options: options}
	var err error
	switch {
	case options.CatalogText != "":
		err = c.readCatalog(options.CatalogPath, options.CatalogText)
	case options.CatalogPath != "":
		err = readFirst(read, []string{options.CatalogPath}, c.readCatalog)
		if err == nil && !c.written {
			err = fmt.Errorf("the catalog `%s` is missing (%w); give its path from the repository root", options.CatalogPath, fs.ErrNotExist)
		}
	default:
		err = readFirst(read, options.candidates(catalogFile), c.readCatalog)
		if !c.written && err == nil && options.MetamodelPath != "" {
			err = readFirst(read, []string{options.MetamodelPath}, c.readFoundMetamodel)
		}
	}
	err = errors.Join(err,
		readFirst(read, options.candidates(idFile), c.readIDConventions),
		readFirst(read, options.candidates(workflowFile), c.readWorkflow),
		readFirst(read, options.candidates(filterFile), c.readFilters),
		readFirst(read, options.candidates(checklistFile), c.readChecklist),
		readFirst(read, []string{pharaohFile}, c.readPharaoh),
	)
	if err != nil {
		return nil, err
	}
	return c, nil
}

// readFirst parses the first of files that exists, if any does.
func readFirst(read func(string) (string, error), files []string, parse func(file, text string) error) error {
	for _, file := range files {
		text, err := read(file)
		switch {
		case err == nil:
			return parse(file, text)
		case errors.Is(err, fs.ErrNotExist):
		case strings.Contains(err.Error(), file):
			return err
		default:
			return fmt.Errorf("%s: %w", file, err)
		}
	}
	return nil
}

func (c *Catalog) readCatalog(file, text string) error {
	f := yamlfile.Parse(file, text)
	if metamodel.Resembles(text) {
		c.readMetamodel(f.Root())
	} else {
		c.Types, c.written = readTypes(f.Root()), true
	}
	return f.Err()
}

var typeKeys = []string{
	"required_fields", "optional_fields", "required_links", "optional_links",
	"lifecycle", "required_body_sections", "required_metadata_fields", "required_evidence",
}

func evidence(list yamlfile.Value) (kinds []string) {
	for _, item := range list.Items() {
		kinds = append(kinds, item.OneOf("kind of evidence", []string{"code", "test", "passed_test"}))
	}
	return kinds
}

func readTypes(root yamlfile.Value) map[string]Type {
	types := map[string]Type{}
	var stray []yamlfile.Entry
	for _, e := range root.Entries() {
		name, v := e.Key.Text(), e.Value
		if strings.HasPrefix(name, ".") || strings.HasPrefix(name, "x-") {
			continue
		}
		if !v.IsMapping() && !v.Empty() {
			stray = append(stray, e)
			continue
		}
		refuseSlips(v, typeKeys)
		types[name] = Type{
			RequiredFields:   names(v.Get("required_fields"), v.Get("required_metadata_fields")),
			OptionalFields:   names(v.Get("optional_fields")),
			RequiredLinks:    names(v.Get("required_links")),
			OptionalLinks:    names(v.Get("optional_links")),
			Lifecycle:        states(v.Get("lifecycle")),
			RequiredSections: names(v.Get("required_body_sections")),
			RequiredEvidence: evidence(v.Get("required_evidence")),
			Pos:              e.Key.Pos(),
			transitions:      append(transitions(v), transitions(v.Get("lifecycle"))...),
		}
	}
	// Beside the types there may be another tool's setting, or a value that is there for its anchor.
	for _, e := range stray {
		switch name := e.Key.Text(); {
		case e.Value.HasAnchor():
		case slices.Contains(typeKeys, name):
			e.Key.Fail("`%s` belongs to a need type; indent it under one", name)
		case len(types) == 0 && name != "version", listsFields(e.Value):
			e.Key.Fail("`%s` must hold keys such as `required_fields: [id, status]`; if it is no need type, name it `x-%[1]s`", name)
		}
	}
	return types
}

// listsFields tells a type written as `req: [id, status]` from another tool's list.
func listsFields(v yamlfile.Value) bool {
	return slices.ContainsFunc(v.Items(), func(item yamlfile.Value) bool {
		return !item.IsMapping() && !item.IsList() && slices.Contains([]string{"id", "title", "status"}, item.Text())
	})
}

// refuseSlips fails at a key that is one slip away from one of keys. Other
// unknown keys belong to other tools, but this one would drop a demand in silence.
func refuseSlips(mapping yamlfile.Value, keys []string) {
	for _, e := range mapping.Entries() {
		if key := e.Key.Text(); !slices.Contains(keys, key) {
			if near := suggest.Nearest(key, keys); near != "" && oneSlipApart(strings.ReplaceAll(key, "-", "_"), near) {
				e.Key.Fail("unknown key `%s`; did you mean `%s`?", key, near)
			}
		}
	}
}

// oneSlipApart reports whether a and b differ in at most two neighbouring bytes.
func oneSlipApart(a, b string) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return len(a) <= 2 && len(b) <= 2
}

// names joins lists of names without repeats. A scalar may hold several, with commas.
func names(lists ...yamlfile.Value) (all []string) {
	seen := map[string]bool{}
	for _, list := range lists {
		for _, item := range list.Items() {
			parts := []string{item.Text()}
			if !list.IsList() {
				parts = strings.Split(item.Text(), ",")
			}
			for _, name := range parts {
				if name = strings.TrimSpace(name); name != "" && !seen[name] {
					seen[name] = true
					all = append(all, name)
				}
			}
		}
	}
	return all
}

func (c *Catalog) readChecklist(file, text string) error {
	first, rest, _ := strings.Cut(text, "\n")
	frontMatter, _, closed := strings.Cut("\n"+rest, "\n---")
	if strings.TrimSpace(first) != "---" || !closed || !strings.Contains(frontMatter, "weasel_extra") {
		return nil
	}
	f := yamlfile.Parse(file, frontMatter)
	root := f.Root()
	c.Weasel = names(root.Get("tailoring").Get("weasel_extra"), root.Get("tailoring.weasel_extra"), root.Get("weasel_extra"))
	return f.Err()
}
