package project

import (
	"path"
	"slices"
	"strings"

	"needlint/internal/repo/snapshot"
	"needlint/internal/source/comments"
	"needlint/internal/source/lang"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/parallel"
)

// OwnsMarkers reports whether a file's markers speak of this project's records.
// That is more files than records must cover: tests have markers too.
func (p *Project) OwnsMarkers(file string) bool {
	selected := p.Config.Code
	if selected.Exclude.Match(file) {
		return false
	}
	if _, traced := p.Codelinks.Includes(file); traced || len(selected.Include) > 0 {
		return traced || selected.Include.Match(file)
	}
	for folder := range strings.SplitSeq(path.Dir(file), "/") {
		// These hold other projects, with records of their own.
		if slices.Contains([]string{"testdata", "fixtures", "__fixtures__", "data", "example", "examples"}, folder) {
			return false
		}
	}
	return !lang.IsVendored(path.Dir(file)) && snapshot.OriginOf(p.Snapshot, file) == snapshot.Origin{}
}

// HasReferences reports whether a file has markers that must name records.
func (p *Project) HasReferences(file string) bool {
	return comments.StyleOf(file) != "" && p.OwnsMarkers(file) && p.Codelinks.HasReferences(file)
}

// OtherMarked returns the files with such markers that are in no language with a grammar.
func (p *Project) OtherMarked() []string {
	var candidates []string
	for _, file := range p.Snapshot.Paths() {
		if comments.StyleOf(file) != "" && known.ByPath(file) == nil {
			candidates = append(candidates, file)
		}
	}
	return slices.Concat(parallel.Map(candidates, func(file string) []string {
		if p.HasReferences(file) {
			return []string{file}
		}
		return nil
	})...)
}
