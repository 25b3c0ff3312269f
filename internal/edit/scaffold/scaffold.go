// Package scaffold drafts the records that source files lack. A draft has an id,
// the catalog's options and, in a comment, the facts that its prose should
// cover. Its prose is for a person to write, or to read where it was asked for.
package scaffold

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"needlint/catalog"
	"needlint/checks"
	"needlint/code"
	"needlint/granularity"
	"needlint/internal/judge/wording"
	"needlint/internal/run/project"
	"needlint/internal/support/parallel"
	"needlint/internal/support/suggest"
	"needlint/need"
)

// Module is what one source file lacks.
type Module struct {
	Path string
	// Record is nil when the file has a module record, and ID is that record's or the draft's.
	Record  *Draft
	ID      string
	Symbols []Draft
	// Unmarked holds the symbols for which a marker is enough.
	Unmarked []*code.Symbol
}

// Draft is a record that no person has finished.
type Draft struct {
	Type, Title string
	Options     []Option
	// Sections holds the body sections that the catalog demands.
	Sections []string
	// Advice says what to write, and Facts what the code does.
	Advice string
	Facts  []string
	// Sentences is the prose, if any.
	Sentences []wording.Sentence
}

// Option is a field or link. Its value is "" where only a person can choose one.
type Option struct{ Name, Value string }

// Drafter drafts records for one project, each with an id of its own.
type Drafter struct {
	// Remarks holds what the user must know before using the drafts.
	Remarks []string
	// Prose asks for the sentences that the code confirms.
	Prose bool
	// Sentences counts those, Endings the ways in which the drafted functions end, and Said the ones that a sentence states.
	Sentences, Endings, Said int

	project *project.Project
	graph   *need.Graph
	catalog *catalog.Catalog
	checker *checks.Checker
	// home is the documentation project that the drafts are for.
	home    *need.Project
	parents []string
	ids     *ids
	// links holds, per type, the option that leads to a record's parent.
	links map[string]string
}

// New returns a Drafter whose module records link to parents.
func New(p *project.Project, parents []string) (*Drafter, error) {
	input, err := p.Input()
	if err != nil {
		return nil, err
	}
	// The first symbol record brings the default catalog into force.
	input.Catalog = input.Catalog.For([]*need.Need{{Fields: []need.Field{{Name: "source_symbol", Text: "any"}}}})
	d := &Drafter{project: p, graph: input.Graph, catalog: input.Catalog, checker: checks.New(input), parents: parents, links: map[string]string{}}
	d.home = &need.Project{}
	if home := Home(p, parents); home != nil {
		d.home = &home.Project
	}
	for _, id := range parents {
		if len(d.graph.WithID(id)) == 0 && !d.home.MayDefine(id) {
			return nil, d.unknownParent(id)
		}
	}
	if !d.catalog.TwoLevel() {
		d.remark("the catalog has no type with `source_symbol`; `needlint init` prints the types to add")
	}
	if i := slices.IndexFunc(d.graph.Needs(), d.citesGoneFile); i >= 0 {
		d.remarkBroken(d.graph.Needs()[i])
	}
	d.ids = newIDs(d)
	return d, nil
}

func (d *Drafter) unknownParent(id string) error {
	var all []string
	for _, n := range d.graph.Needs() {
		all = append(all, n.ID)
	}
	if near := suggest.Nearest(id, all); near != "" {
		return fmt.Errorf("--parent: no record has the id `%s`; did you mean `%s`?", id, near)
	}
	return fmt.Errorf("--parent: no record has the id `%s`; `needlint needs` lists the records", id)
}

func (d *Drafter) remark(text string) {
	if !slices.Contains(d.Remarks, text) {
		d.Remarks = append(d.Remarks, text)
	}
}

func (d *Drafter) citesGoneFile(n *need.Need) bool {
	return !n.External && slices.ContainsFunc(checks.CitedPaths(n), func(cited string) bool {
		return !strings.Contains(cited, "://") && d.project.Code.IsGone(cited)
	})
}

func (d *Drafter) remarkBroken(n *need.Need) {
	d.remark(n.ID + " cites code that is not there; if that has moved, run `needlint fix` first, or a draft may repeat the record")
}

// Module drafts what these symbols of a file lack. It returns nil when that is nothing.
func (d *Drafter) Module(file *code.File, symbols []*code.Symbol) *Module {
	m := &Module{Path: file.Path, ID: d.moduleRecord(file)}
	var deserving []*code.Symbol
	for _, s := range symbols {
		switch {
		case len(d.checker.Records(s)) > 0:
		case len(granularity.Decide(d.project.Code.Scope(s), d.project.Granularity()).Firing()) > 0:
			deserving = append(deserving, s)
		case len(d.checker.Markers(s)) == 0:
			m.Unmarked = append(m.Unmarked, s)
		}
	}
	needed := len(deserving)+len(m.Unmarked) > 0
	if m.ID == "" && (needed || hasBehaviour(file) && len(d.checker.Citing(file.Path)) == 0) {
		m.ID = d.ids.next(d.catalog.ModuleType(), moduleNames(file.Path))
		draft := d.draft(d.catalog.ModuleType(), m.ID, file.Path, file.Path, "", d.parents)
		draft.Advice, draft.Facts = "Say what this file is for.", moduleFacts(d.project.Code, file)
		m.Record = &draft
	} else if !needed {
		return nil
	}
	for _, n := range d.checker.Citing(file.Path) {
		if _, cited := d.checker.Cited(n); len(deserving) > 0 && len(cited) == 0 && d.catalog.Level(n) == catalog.SymbolLevel {
			d.remarkBroken(n)
		}
	}
	wordings := make([]wording.Wording, len(deserving))
	if d.Prose {
		wordings = parallel.Map(deserving, func(s *code.Symbol) wording.Wording { return wording.Of(d.project.Code, s) })
	}
	for i, s := range deserving {
		id := d.ids.next(d.catalog.SymbolType(), symbolNames(s))
		draft := d.draft(d.catalog.SymbolType(), id, s.Label(), file.Path, s.Label(), []string{m.ID})
		draft.Advice, draft.Facts = "Say what `"+s.Label()+"` does. The code:", symbolFacts(s, d.project.Code.Scope(s))
		d.word(&draft, s, wordings[i])
		m.Symbols = append(m.Symbols, draft)
	}
	return m
}

// word gives a draft its sentences, and lists in place of the facts what they leave out.
func (d *Drafter) word(draft *Draft, s *code.Symbol, w wording.Wording) {
	d.Sentences, d.Endings, d.Said = d.Sentences+len(w.Sentences), d.Endings+w.Endings, d.Said+w.Endings-len(w.Unsaid)
	if len(w.Sentences) == 0 {
		return
	}
	draft.Sentences, draft.Facts = w.Sentences, unsaidFacts(w, d.project.Code.Scope(s))
	draft.Advice = "The sentences say what `" + s.Label() + "` does. Check that it should, then delete this comment."
}

func hasBehaviour(file *code.File) bool {
	return slices.ContainsFunc(file.Symbols, func(s *code.Symbol) bool {
		return s.Kind == code.Function && !s.Test && len(s.Branches)+len(s.Raises) > 0
	})
}

// moduleRecord returns the id of a record on the file as a whole, on its folder
// or on the file that declares its functions; or "".
func (d *Drafter) moduleRecord(file *code.File) string {
	paths := []string{file.Path}
	for _, s := range file.Symbols {
		if s.Kind != code.Function {
			continue
		}
		for _, twin := range d.project.Code.Twins(s) {
			if !slices.Contains(paths, twin.File.Path) {
				paths = append(paths, twin.File.Path)
			}
		}
	}
	for _, level := range []catalog.Level{catalog.ModuleLevel, catalog.FileLevel} {
		for _, cited := range append(paths, path.Dir(file.Path)) {
			for _, n := range d.checker.Citing(cited) {
				if d.catalog.Level(n) == level {
					return n.ID
				}
			}
		}
	}
	return ""
}

func (d *Drafter) draft(needType, id, title, file, symbol string, parents []string) Draft {
	demands := d.catalog.Types[needType]
	options := []Option{{"id", id}}
	if status := d.firstStatus(needType); status != "" {
		options = append(options, Option{"status", status})
	}
	options = append(options, Option{"source_doc", file})
	if symbol != "" {
		options = append(options, Option{"source_symbol", symbol})
	}
	if len(parents) > 0 {
		options = append(options, Option{d.parentLink(needType, symbol != ""), strings.Join(parents, ", ")})
	}
	for _, name := range slices.Concat(demands.RequiredFields, demands.RequiredLinks) {
		if isOption(name) && !slices.ContainsFunc(options, func(o Option) bool { return o.Name == name }) && !d.isSupplied(needType, name) {
			options = append(options, Option{Name: name})
		}
	}
	return Draft{Type: needType, Title: title, Options: options, Sections: demands.RequiredSections}
}

// isOption tells what is written as an option from what a catalog may demand besides.
func isOption(name string) bool {
	return !slices.Contains([]string{"title", "content", "type", "docname", "lineno", "parent_need", "parent_needs"}, name) && !strings.HasSuffix(name, "_back")
}

// isSupplied reports whether the project has a default, which an empty option would override.
func (d *Drafter) isSupplied(needType, name string) bool {
	records, _ := d.project.Records()
	for _, p := range records.Projects {
		if field := cmp.Or(p.TypeOf[needType], p.AnyType).Fields[name]; &p.Project == d.home && field != nil {
			return field.Default != nil || field.Derived
		}
	}
	return false
}

// firstStatus returns the status of a record that nobody has worked on yet.
func (d *Drafter) firstStatus(needType string) string {
	states := slices.Clone(d.catalog.Lifecycle(needType).States)
	if declared := d.home.Statuses; len(declared) > 0 {
		if states = slices.DeleteFunc(states, func(s string) bool { return !slices.Contains(declared, s) }); len(states) == 0 {
			states = declared
		}
	}
	for _, early := range []string{"draft", "open", "new"} {
		if slices.Contains(states, early) {
			return early
		}
	}
	if len(states) == 0 {
		return ""
	}
	return states[0]
}

// parentLink returns the link through which records of a type name their parent:
// the catalog's, and among several the one that the project's records use for it.
func (d *Drafter) parentLink(needType string, toModule bool) string {
	key := fmt.Sprint(needType, toModule)
	if d.links[key] != "" {
		return d.links[key]
	}
	usual := "satisfies"
	if toModule {
		usual = "implements"
	}
	demands := d.catalog.Types[needType]
	isLink := func(name string) bool { return slices.Contains(d.home.LinkTypes, name) }
	keep := func(names []string, wanted func(string) bool) []string {
		return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !wanted(name) })
	}
	candidates := slices.Concat(keep(demands.RequiredLinks, isOption), keep(demands.RequiredFields, isLink))
	if len(candidates) == 0 {
		candidates = slices.Concat(keep(demands.OptionalLinks, isOption), keep(demands.OptionalFields, isLink), keep([]string{usual}, isLink), []string{"links"})
	}
	uses := map[string]int{usual: 1}
	for _, n := range d.graph.Needs() {
		for _, link := range n.Links {
			if parent := d.graph.Find(n.Project, link.ID); n.Type == needType && parent != nil && (d.catalog.Level(parent) == catalog.ModuleLevel) == toModule {
				uses[link.Type] += 2
			}
		}
	}
	d.links[key] = slices.MaxFunc(candidates, func(a, b string) int { return uses[a] - uses[b] })
	return d.links[key]
}
