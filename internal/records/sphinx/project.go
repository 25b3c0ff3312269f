package sphinx

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"needlint/internal/records/filter"
	"needlint/internal/records/markup"
	"needlint/internal/records/sphinx/settings"
	"needlint/internal/repo/snapshot"
	"needlint/internal/support/memo"
	"needlint/internal/support/parallel"
	"needlint/need"
)

// project is a documentation project while it is read.
type project struct {
	*settings.Project
	*reading
	journal
	// implicit marks the documents that no settings file claims; beside holds the other projects.
	implicit bool
	beside   []*project

	documents []document
	// strays holds the Markdown files that would be documents if Sphinx read Markdown.
	strays      []document
	overrides   []string
	memoDialect string
	// fragments, imports and filters hold what documents share, each as a function that computes once.
	fragments, imports, filters sync.Map
	// inferred holds the options that are links by the evidence.
	inferred map[string]*settings.Field

	needs []*need.Need
	byID  map[string][]*need.Need
	// absent holds the ids of records that are written but not in the selected variant.
	absent   map[string]bool
	formulas map[slot]*formula
	index    *filter.Index
	searched []Sources
	dangling []reference
	bond     bond
}

type document struct {
	path, name string
	markdown   bool
	// unlisted marks a document of the project that lies outside Options.Docs, or is borrowed.
	unlisted bool
	// borrowed marks one in a submodule.
	borrowed bool
}

func newProject(r *reading, loaded *settings.Project) *project {
	p := &project{Project: loaded, reading: r, journal: journal{slices.Clone(loaded.Gaps)}}
	if len(r.Tags) > 0 {
		tags := strings.FieldsFunc(strings.Join(r.Tags, ","), func(c rune) bool { return c == ',' || c == ' ' })
		p.Variant = loaded.ExpandTags(slices.Concat(tags, loaded.AlwaysTags))
	}
	for name, t := range loaded.TypeOf {
		if !t.Assumed && markup.ShapeOf(name) != markup.Unknown {
			p.overrides = append(p.overrides, name)
		}
	}
	slices.Sort(p.overrides)
	return p
}

// offer adds a file below the project's folder, if it is one of its documents.
func (p *project) offer(file string, unlisted, borrowed bool) {
	rest, _ := under(p.Dir, file)
	p.offerAs(rest, file, unlisted, borrowed)
}

// offerAs is offer for a file that the build has at the path rest below the project's folder.
func (p *project) offerAs(rest, file string, unlisted, borrowed bool) {
	if name, markdown := p.Docname(rest); name != "" && !p.Excluded(rest) {
		p.documents = append(p.documents, document{file, name, markdown, unlisted || borrowed, borrowed})
	} else if name == "" && p.NoMarkdown && isPage(file) && strings.HasSuffix(file, ".md") && !p.Excluded(rest) && !unlisted && !borrowed {
		p.strays = append(p.strays, document{path: file, markdown: true})
	}
}

// assemble reads the documents and leaves the finished records in p.needs.
func (p *project) assemble() {
	p.dropAliases()
	p.memoDialect = p.dialect()
	slices.SortStableFunc(p.documents, func(a, b document) int { return cmp.Compare(a.name, b.name) })
	pages := parallel.Map(p.documents, p.readPage)
	if len(pages) > 0 {
		pages = append(pages, p.readProlog())
	}
	pages = append(pages, p.readUntraced())
	p.dropRepeats(pages)
	p.checkStrays()
	pages = append(pages, p.readDocstrings(pages), p.readExternal())
	p.inferLinks(pages)
	parallel.Map(pages, func(g *page) bool {
		g.fill()
		return true
	})
	p.collect(pages)
	p.noteNeighbours()
	p.noteHiddenFolders()
	p.resolveReferences(pages)
	p.searchComments()
	p.markOpen()
	p.extend(pages)
	p.compute()
	p.doubtBacklinks()
	p.restyle()
	p.noteSeparable(pages)
	p.byID, p.index, p.formulas = nil, nil, nil
	p.fragments.Clear()
	p.imports.Clear()
}

// doubtBacklinks tells the schemas of the link types to which a build may add any link.
func (p *project) doubtBacklinks() {
	if p.Schemas.Rules == nil {
		return
	}
	for at, f := range p.formulas {
		if field := at.need.Field(at.name); f.field.Link && field != nil && field.Dynamic {
			p.Schemas.Unsure = append(p.Schemas.Unsure, at.name+"_back")
		}
	}
	slices.Sort(p.Schemas.Unsure)
	p.Schemas.Unsure = slices.Compact(p.Schemas.Unsure)
}

// dropAliases removes the documents that are read under another name: a symlink
// to a document of this project, or a loose file that another project takes in.
func (p *project) dropAliases() {
	all := slices.Clone(p.documents)
	p.documents = slices.DeleteFunc(p.documents, func(d document) bool {
		if _, taken := p.files.asked.Load(d.path); taken && p.implicit {
			return true
		}
		target := snapshot.OriginOf(p.snapshot, d.path).Target
		if target == "" {
			return false
		}
		p.files.asked.Store(target, true)
		_, found := slices.BinarySearchFunc(all, target, func(d document, file string) int { return cmp.Compare(d.path, file) })
		return found
	})
}

// noteHiddenFolders opens the project when part of it is not checked out.
func (p *project) noteHiddenFolders() {
	for _, gap := range snapshot.Gaps(p.snapshot) {
		if rest, within := under(p.Dir, gap.Path); within && len(p.needs) > 0 && standingBelow(rest+"/") == ordinary && !p.Excluded(rest) {
			p.open("", need.Pos{Path: gap.Path, Line: 1, Column: 1}, "folder "+gap.Path,
				fmt.Sprintf("documents in `%s` cannot be read (%s), so %s", gap.Path, gap.Reason, unreported("")))
		}
	}
}

// dropRepeats removes the second reading of a source file that two directives trace, and
// of a file that is both a document and included, unless Sphinx is known to read it twice.
func (p *project) dropRepeats(pages []*page) {
	shared := map[string]bool{}
	for _, g := range pages {
		for i := range g.drafts {
			if n := g.drafts[i].need; n.Pos.Path != g.path && !n.External {
				shared[n.Pos.Path] = true
			}
		}
	}
	if len(shared) == 0 {
		return
	}
	type reading struct {
		pos  need.Pos
		once bool
	}
	seen := map[reading]bool{}
	for _, g := range pages {
		g.drafts = slices.DeleteFunc(g.drafts, func(d draft) bool {
			n := d.need
			if n.External || !shared[n.Pos.Path] {
				return false
			}
			// A file that is included twice does repeat its ids.
			once := n.Pos.Path == g.path && !p.Exact || n.InCode
			repeat := seen[reading{n.Pos, true}] || once && seen[reading{n.Pos, false}]
			seen[reading{n.Pos, once}] = seen[reading{n.Pos, once}] || !repeat
			return repeat
		})
	}
}

// collect gathers the pages. A record that is written wins over an external one.
func (p *project) collect(pages []*page) {
	total := 0
	for _, g := range pages {
		total += len(g.drafts)
	}
	p.needs, p.byID = make([]*need.Need, 0, total), make(map[string][]*need.Need, total)
	p.absent, p.formulas = map[string]bool{}, map[slot]*formula{}
	for _, g := range pages {
		for i := range g.drafts {
			n := g.drafts[i].need
			same := p.byID[n.ID]
			if n.External {
				p.bind(byOutline)
			}
			if same != nil && n.External && !n.Imported {
				p.checkReplaced(n, same)
				continue
			}
			p.needs = append(p.needs, n)
			if last := len(p.needs); same == nil {
				p.byID[n.ID] = p.needs[last-1 : last : last]
			} else {
				p.byID[n.ID] = append(same, n)
			}
		}
		for _, id := range g.leftOut {
			p.absent[id] = true
		}
		for _, f := range g.pending {
			p.formulas[f.slot] = f
		}
		p.entries = append(p.entries, g.entries...)
	}
	p.LeftOut = slices.Sorted(maps.Keys(p.absent))
}

// noteNeighbours opens the implicit project when it stands beside others that
// have records: its documents are then built somehow, perhaps as part of those.
func (p *project) noteNeighbours() {
	first := slices.IndexFunc(p.needs, isWritten)
	if !p.implicit || first < 0 {
		return
	}
	for _, other := range p.beside {
		if slices.ContainsFunc(other.needs, isWritten) {
			p.note(p.needs[first].Pos, "no project",
				"no conf.py or ubproject.toml is above this document, so a link from it to an unknown id is not reported",
				"list the folders to read under `docs` in .needlint.yaml, or add a ubproject.toml above it")
			p.mayDefine("")
			return
		}
	}
}

// borrowFromNested makes link targets of the records in a project within this
// one's folder, which Sphinx reads as part of both unless it is excluded.
func (p *project) borrowFromNested(projects []*project) {
	var missing map[string]bool
	for _, inner := range projects {
		if !p.encloses(inner) {
			continue
		}
		if missing == nil {
			missing = p.missingTargets()
		}
		for _, n := range inner.needs {
			if rest, within := under(p.Dir, n.Pos.Path); within && missing[n.ID] && !n.External && !p.Excluded(rest) {
				borrowed := *n
				borrowed.Project, borrowed.External = &p.Project.Project, true
				p.needs, missing[n.ID] = append(p.needs, &borrowed), false
			}
		}
	}
}

func (p *project) encloses(inner *project) bool {
	_, within := under(p.Dir, inner.Dir)
	return within && inner != p && p.ConfPath != ""
}

func (p *project) missingTargets() map[string]bool {
	missing := map[string]bool{}
	for _, n := range p.needs {
		for _, link := range n.Links {
			missing[link.ID] = true
		}
	}
	for _, r := range p.dangling {
		missing[r.ID] = true
	}
	for _, n := range p.needs {
		delete(missing, n.ID)
	}
	return missing
}

func (p *project) compile(source string) (*filter.Expr, error) {
	return memo.Result(&p.filters, source, func() (*filter.Expr, error) { return filter.Compile(source) })
}

// selectNeeds returns the records that a filter matches.
func (p *project) selectNeeds(source string, env filter.Env) ([]*need.Need, error) {
	expr, err := p.compile(source)
	if err != nil {
		return nil, err
	}
	if p.index == nil {
		p.index = filter.NewIndex(p.needs)
	}
	return p.index.Select(expr, env)
}

func isUnknowable(err error) bool { return errors.Is(err, filter.ErrUnknowable) }
