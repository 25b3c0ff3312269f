package sphinx

import (
	"crypto/sha256"
	"encoding/binary"
	"maps"
	"slices"

	"needlint/internal/repo/snapshot"
	"needlint/internal/support/parallel"
	"needlint/need"
)

// Separable says which documents can be read again alone, with the result that
// reading all would have. It is plain data, so it can be stored with the records.
type Separable struct {
	// Outlines holds those documents, each with its outline.
	Outlines map[string]string
	// Inferred holds, per project's folder, the options that are links by the evidence.
	Inferred map[string][]string
	// Extended holds the ids that a needextend names.
	Extended map[string]bool
}

// bond is how much one record of a project depends on the other documents; 0 is not at all.
// A step of assemble that looks at more than one page must raise it.
type bond int

const (
	// byOutline depends on their ids and options, other than the status.
	byOutline bond = iota + 1
	byAnything
)

func (p *project) bind(b bond) { p.bond = max(p.bond, b) }

// standsAlone reports whether a page holds only records that its own text fully gives.
func (g *page) standsAlone(extended map[string]bool) bool {
	return g.own && !g.reachesOut && !g.unlisted && len(g.entries)+len(g.dropped)+len(g.extends)+len(g.pending)+len(g.leftOut)+len(g.listLinks)+len(g.generators) == 0 &&
		!slices.ContainsFunc(g.drafts, func(d draft) bool { return extended[d.need.ID] })
}

// outline spells what an edit of a page must keep: whether it has records and,
// where the other documents depend on them, its ids, options and roles.
func (g *page) outline(bound bool) string {
	if len(g.drafts) == 0 && (!bound || g.references == nil) {
		return "none"
	} else if !bound {
		return ""
	}
	var spelled []byte
	add := func(texts ...string) {
		spelled = binary.AppendUvarint(spelled, uint64(len(texts)))
		for _, text := range texts {
			spelled = append(binary.AppendUvarint(spelled, uint64(len(text))), text...)
		}
	}
	for _, d := range g.drafts {
		add(d.need.ID, d.need.Type, d.need.Parent)
		add(d.need.Parts...)
		for _, o := range d.options {
			if o.Name != "status" {
				add(o.Name, o.Value)
			}
		}
		// A default may give links, by anything that the record has.
		for _, link := range d.need.Links {
			add(link.Type, link.ID, link.Part, link.Condition)
		}
	}
	for _, r := range g.references {
		add(r.ID, r.Part)
	}
	digest := sha256.Sum256(spelled)
	return string(digest[:16])
}

// noteSeparable comes after all other steps, which have then set the project's bond.
func (p *project) noteSeparable(pages []*page) {
	if p.bond == byAnything {
		return
	}
	pages = slices.DeleteFunc(slices.Clone(pages), func(g *page) bool { return !g.standsAlone(p.separable.Extended) })
	for i, outline := range parallel.Map(pages, func(g *page) string { return g.outline(p.bond == byOutline) }) {
		p.separable.Outlines[pages[i].path] = outline
	}
	p.separable.Inferred[p.Dir] = slices.Sorted(maps.Keys(p.inferred))
}

// dropEntangled takes out the documents that others read or borrow from, or that a problem points at.
func (s *Separable) dropEntangled(result *Result) {
	for file := range result.Files {
		delete(s.Outlines, file)
	}
	for _, n := range result.Graph.Needs() {
		if n.External {
			delete(s.Outlines, n.Pos.Path)
		}
	}
	for _, problem := range result.Problems {
		delete(s.Outlines, problem.Pos.Path)
	}
}

// Reread returns the records of some documents, in a snapshot whose other inputs
// are those that separable came from. It returns nil if an edit may bear on other
// documents or on the problems. The records' Project is not that of the first reading.
func Reread(s snapshot.Snapshot, options Options, separable Separable, paths []string) map[string][]*need.Need {
	r := &reading{Options: options, snapshot: s, files: &watched{Snapshot: s}}
	r.Trace = nil
	found, err := r.discover()
	if err != nil {
		return nil
	}
	records := map[string][]*need.Need{}
	for _, p := range found.projects {
		p.memoDialect = p.dialect()
		wanted := slices.DeleteFunc(p.documents, func(d document) bool { return !slices.Contains(paths, d.path) })
		pages := parallel.Map(wanted, p.readPage)
		p.assumeLinks(separable.Inferred[p.Dir])
		for _, g := range pages {
			g.fill()
			outline, listed := separable.Outlines[g.path]
			if !listed || !g.standsAlone(separable.Extended) || g.outline(outline != "") != outline || outline == "" && (g.hasEvidence() || g.references != nil) {
				return nil
			}
			records[g.path] = make([]*need.Need, len(g.drafts))
			for i, d := range g.drafts {
				records[g.path][i] = d.need
			}
		}
	}
	if len(records) != len(paths) {
		return nil
	}
	return records
}
