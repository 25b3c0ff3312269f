package lint

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/run/project"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/parallel"
	"needlint/need"
)

// A small change is a chain of short steps, each of which would leave all cores but one
// idle. So what is sure to be needed later is started early.

// mostReadAhead is how many changed sources are read ahead. Their code stays in memory.
const mostReadAhead = 32

func sourcesToReadAhead(p *project.Project, changed []string) []string {
	sources := slices.DeleteFunc(slices.Clone(changed), func(file string) bool { return known.ByPath(file) == nil || !p.Snapshot.Has(file) })
	if len(sources) > mostReadAhead {
		return nil
	}
	return sources
}

// readAhead reads the changed sources of one side with their code. Left to be asked for, one
// would be parsed for its facts, and then again for its steps.
func readAhead(p *project.Project, changed []string) {
	parallel.Each(sourcesToReadAhead(p, changed), p.Code.LoadCode)
}

// readBaseAhead also works out what the rules will ask of those sources, while the other side is parsed.
func (d *diff) readBaseAhead() {
	parallel.Each(sourcesToReadAhead(d.base.project, d.changed), func(path string) {
		d.base.project.Code.LoadCode(path)
		d.foldAhead(path)
		d.base.project.Code.CompanionPaths(d.base.file(path))
		d.base.checker.Referenced(d.base.file(path))
	})
}

// mostFoldedAhead is how many edited functions of a file are worth a guess.
const mostFoldedAhead = 3

// foldAhead starts on the former scopes of the functions whose text is gone. That also reads
// the files that they use, which the other side is going to need too.
func (d *diff) foldAhead(path string) {
	d.ahead.Go(func() {
		before, now := d.base.file(path), d.project.Code.Text(path)
		from, to := differingPart(before.Text, now)
		isGone := func(span code.Span) bool {
			return span.Start <= to && from <= span.End && !strings.Contains(now, before.Text[span.Start:span.End])
		}
		var edited []*code.Symbol
		for i := 0; i < len(before.Symbols) && len(edited) < mostFoldedAhead; i++ {
			if s := before.Symbols[i]; s.Kind == code.Function && slices.ContainsFunc(s.Spans, isGone) {
				edited = append(edited, s)
			}
		}
		for _, s := range edited {
			d.base.project.Code.Scope(s)
		}
	})
}

// differingPart returns the part of a text that is left without the start and the end that it shares with another.
func differingPart(text, other string) (from, to int) {
	for from < min(len(text), len(other)) && text[from] == other[from] {
		from++
	}
	to = len(text)
	for end := len(other); to > from && end > from && text[to-1] == other[end-1]; end-- {
		to--
	}
	return from, to
}

// checkAhead starts on the records about the changed sources, while the change is followed further.
func (f *focus) checkAhead() {
	if f.inside == nil {
		return
	}
	var records []*need.Need
	for _, path := range sourcesToReadAhead(f.project, f.changed) {
		records = append(records, f.checker.MayCite(path)...)
	}
	if records = f.inside.withoutSpared(distinct(records)); len(records) <= filesPerBatch {
		f.project.Code.KeepSyntax()
		f.checker.Anticipate(records)
	}
}
