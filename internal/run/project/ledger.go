package project

import (
	"fmt"
	"slices"

	"needlint/internal/judge/ledger"
	"needlint/internal/source/program"
	"needlint/need"
)

// Ledger returns what the last full run found, held against today's files and settings. It is nil without a cache.
func (p *Project) Ledger() *ledger.Ledger {
	records, err := p.Records()
	if p.options.Cache == nil || err != nil {
		return nil
	}
	l := ledger.Open(p.options.Cache, string(p.options.Cache.Key("layout", append(ledger.Layout(p.Snapshot), p.reading())...)))
	l.Files(p.Snapshot, p.Code)
	l.Setting(program.Selection, p.selection())
	var projects []any
	for _, project := range records.Graph.Projects() {
		projects = append(projects, ForCode(project))
	}
	config := p.Config
	l.Setting(ledger.Policy, fmt.Sprintf("%#v", []any{
		p.idsOf(records.Catalog.Reads), fmt.Sprint(p.options.Catalog), config.Catalog, config.Levels, records.Catalog.TwoLevel(), records.Catalog.Types,
		config.Granularity.MinPaths, config.StaleOnAnyChange, projects,
	}))
	return l
}

// reading spells the settings that bear on what is read from the sources, and on which of them a record means.
func (p *Project) reading() string {
	config := p.Config
	var traced []string
	if p.Codelinks.Configured() {
		traced = p.idsOf(p.Codelinks.Reads)
	}
	return fmt.Sprintf("%t %q", config.Granularity.FollowPrivate, []any{
		config.Granularity.Boundaries, config.References.Markers, config.References.Patterns, config.Citations, config.Docs, traced,
	})
}

// selection spells the settings that say which files are the project's own.
func (p *Project) selection() string { return fmt.Sprintf("%q", p.Config.Code) }

// ReadsCodeAs reports whether the settings of another project have the same sources read in the same way.
func (p *Project) ReadsCodeAs(other *Project) bool {
	return p.reading() == other.reading() && p.selection() == other.selection()
}

// idsOf returns some of the files, each with the id of its content.
func (p *Project) idsOf(wanted func(file string) bool) (all []string) {
	for _, file := range slices.DeleteFunc(slices.Clone(p.Snapshot.Paths()), func(file string) bool { return !wanted(file) }) {
		all = append(all, file, p.Snapshot.ID(file))
	}
	return all
}

// ForCode returns a project without what only the rules about single records read. Any other field counts.
func ForCode(project *need.Project) need.Project {
	p := *project
	p.IDPattern, p.RequiredInID, p.Constraints, p.Warnings, p.Schemas = "", nil, nil, nil, need.Schemas{}
	p.TargetTypes, p.DeadLinksAllowed, p.Suppressed = nil, nil, nil
	return p
}
