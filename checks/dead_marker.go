package checks

import (
	"fmt"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/trace/reference"
	"needlint/need"
)

var _ = register(Rule{
	ID:       "dead-marker",
	Severity: Error,
	Summary:  "a marker or a reference in the code names no record",
	Reason: `A reference whose record was renamed or removed shows a trace where there is none. It is an error after a
declared marker word, and when the change removed the record. It is a warning when the word is only shaped like the
project's ids. A name that the code defines, an example and an id of another repository are let through.`,
	Failing: twoLevelExample("", "# @need-ids: TASK_STOER"+sizeSource),
	Passing: twoLevelExample("", "# @need-ids: TASK_STORE"+sizeSource),
	file: func(p *pass, f *code.File) {
		first := map[[2]string]int{}
		for _, m := range unknownMentions(p, f) {
			finding, dead := judgeMention(p, f, m)
			key := [2]string{finding.Symbol, finding.Claim}
			if at, again := first[key]; dead && again {
				p.findings[at].Related = append(p.findings[at].Related, Related{finding.Location, "it is named here too"})
				p.findings[at].Severity = max(p.findings[at].Severity, min(finding.Severity, p.severity(p.rule)))
			} else if dead {
				first[key] = len(p.findings)
				p.report(finding)
			}
		}
	},
})

// unknownMentions returns a file's markers and mentions that may name no record, in source order.
func unknownMentions(p *pass, f *code.File) (unknown []mention) {
	marked := map[int]bool{}
	for _, m := range f.Markers {
		marked[m.Span.Start] = true
		if !m.Defines && !slices.ContainsFunc(p.Graph.WithID(m.ID), func(n *need.Need) bool { return !n.Supplied }) {
			unknown = append(unknown, mention{Mention: reference.Mention{Word: m.ID, Span: m.Span, Context: reference.Declared}, symbol: f.Symbol(m.Symbol)})
		}
	}
	for _, m := range p.checker.referencesIn(f).unknown {
		if !marked[m.Span.Start] && !isInRecord(p, f, m) && !isInNearMiss(f, m) {
			unknown = append(unknown, m)
		}
	}
	slices.SortStableFunc(unknown, func(a, b mention) int { return a.Span.Start - b.Span.Start })
	return unknown
}

// isInNearMiss reports whether a mention follows a misspelt marker, which need-syntax reports.
func isInNearMiss(f *code.File, m mention) bool {
	return slices.ContainsFunc(f.NearMisses, func(miss code.NearMiss) bool { return miss.Span.Overlaps(m.Span) })
}

// isInRecord reports whether a mention is a link of a record that a comment defines, which dead-link reports.
func isInRecord(p *pass, f *code.File, m mention) bool {
	line, _ := f.Position(m.Span.Start)
	return slices.ContainsFunc(p.checker.referencesIn(f).all, func(own mention) bool {
		n := own.record
		return n.InCode && n.Pos.Path == f.Path && n.Pos.Line <= line && line <= n.EndLine &&
			slices.ContainsFunc(n.Links, func(link need.Link) bool {
				return link.Target() == m.Word && judgeTarget(p, n.Project, link).severity != Off
			})
	})
}

// judgeMention returns the finding on a word that names no record, if it was meant to.
func judgeMention(p *pass, f *code.File, m mention) (finding Finding, dead bool) {
	id, removed := removedID(p, m)
	switch {
	case removed:
		finding = Finding{Severity: Error, Message: fmt.Sprintf("%s `%s`, but no record has that id", namingWords(m), id)}
		if len(p.Graph.WithID(id)) > 0 {
			finding.Message = fmt.Sprintf("%s `%s`, which this change removes", namingWords(m), id)
		}
	case m.Context == reference.Declared && !mayBeElsewhere(p, m.Word):
		id = m.Word
		finding = Finding{Severity: Error, Message: fmt.Sprintf("the marker names `%s`, but no record has that id", id)}
	default:
		if id = guessedID(p, f, m); id == "" {
			return finding, false
		}
		finding = Finding{Severity: Warning, Message: fmt.Sprintf("`%s` looks like the id of a record, but no record has it", id)}
	}
	finding.Location = siteAt(code.Site{File: f, Span: code.Span{Start: m.Span.Start, End: m.Span.Start + len(id)}})
	finding.Source, finding.Claim, finding.Help = f.Path, id, "correct the id, write that record, or remove the marker"
	if m.Context < reference.Declared {
		finding.Claim, finding.Help = strings.TrimSpace(id+" "+m.Cue), "correct the id, write that record, or remove the reference"
	}
	if m.symbol != nil {
		finding.Symbol = m.symbol.Label()
	}
	for _, project := range p.Graph.Projects() {
		if near := recordNearestID(p, project, id); near != "" && !isSibling(near, id) {
			finding.Help = fmt.Sprintf("did you mean `%s`?", near)
			finding.Related = []Related{{recordValueAt(p.Graph.Find(project, near), "id"), "the nearest id is `" + near + "`"}}
		}
	}
	return finding, true
}

// isSibling reports whether two ids differ only in their number, which makes neither a likely slip for the other.
func isSibling(a, b string) bool {
	return len(a) == len(b) && strings.TrimRight(a, "0123456789") == strings.TrimRight(b, "0123456789")
}

func namingWords(m mention) string {
	if m.Context == reference.Declared {
		return "the marker names"
	}
	return "the code names"
}

// removedID returns the record that a mention named before the change, and that the change removed.
func removedID(p *pass, m mention) (id string, removed bool) {
	if p.Before == nil || m.Context == reference.Aside && m.Comment.End > 0 {
		return "", false
	}
	for _, id := range reference.Readings(m.Word) {
		if slices.ContainsFunc(p.Before.Graph.WithID(id), func(n *need.Need) bool { return !n.External }) && !isWrittenOut(p, id) {
			return id, true
		}
	}
	return "", false
}

// isWrittenOut reports whether an id was seen in what could not be read, or is that of another variant.
func isWrittenOut(p *pass, id string) bool {
	return slices.ContainsFunc(p.Graph.Projects(), func(project *need.Project) bool {
		_, glimpsed := slices.BinarySearch(project.Glimpsed, id)
		_, leftOut := slices.BinarySearch(project.LeftOut, id)
		return glimpsed || leftOut
	})
}

// mayBeElsewhere reports whether a build may know an id. An unverifiable note names the cause.
func mayBeElsewhere(p *pass, id string) bool {
	return len(p.Graph.WithID(id)) > 0 || slices.ContainsFunc(p.Graph.Projects(), func(project *need.Project) bool { return project.MayDefine(id) })
}

// guessedID returns the id that a word was most likely meant as, or "".
func guessedID(p *pass, f *code.File, m mention) string {
	if m.Context == reference.Aside || m.Defines || m.Context < reference.Certain && isTooling(f.Path) {
		return ""
	}
	shapes, readings := p.Tracing.Shapes, reference.Readings(m.Word)
	if m.Context <= reference.Label {
		// Without its ending, the name of a file is no id.
		readings = slices.DeleteFunc(readings, func(id string) bool { return strings.HasPrefix(m.Word, id+".") })
	}
	// The longest reading that fits, else the shortest.
	id := readings[len(readings)-1]
	if i := slices.IndexFunc(readings, shapes.Fits); i >= 0 && !strings.Contains(readings[i], ".") {
		id = readings[i]
	}
	switch {
	case m.record != nil || len(p.Graph.WithID(id)) > 0 || reference.IsPlaceholder(id) || isWrittenOut(p, id):
		return ""
	case m.Context == reference.Certain && !mayBeElsewhere(p, id):
		return id
	case !shapes.HasFamily(id) || mayBeElsewhere(p, id) && !isOwnKind(p, id):
		return ""
	case m.Context >= reference.Announced && (m.Item || shapes.Fits(id)):
		return id
	case !shapes.Fits(id) || m.Context == reference.Bare && isGroup(p, id) || isCodeName(p, f, id):
		return ""
	}
	return id
}

// isTooling reports whether a file lies in a hidden folder, where tools keep what they bring along.
func isTooling(file string) bool {
	return strings.Contains("/"+file[:strings.LastIndexByte(file, '/')+1], "/.") && !strings.HasPrefix(file, ".github/workflows/")
}

type ownKindsKey struct{}

// isOwnKind reports whether an id that a build may get from elsewhere would be written here. That
// is so for its family unless links show that to be shared, and then for a stem that is mostly here.
func isOwnKind(p *pass, id string) bool {
	// own counts ids by their stem, and foreign by their family too.
	type kinds struct {
		own, foreign map[string]int
		isForeign    map[string]bool
	}
	known := shared(p, ownKindsKey{}, func() kinds {
		k := kinds{map[string]int{}, map[string]int{}, map[string]bool{}}
		for _, n := range p.Graph.Needs() {
			if n.External {
				k.isForeign[n.ID] = true
				continue
			}
			k.own[reference.Stem(n.ID)]++
			for _, link := range n.Links {
				if len(p.Graph.WithID(link.ID)) == 0 {
					k.isForeign[link.ID] = true
				}
			}
		}
		for id := range k.isForeign {
			k.foreign[reference.Family(id)]++
			k.foreign[reference.Stem(id)]++
		}
		return k
	})
	// A link to the id itself shows nothing.
	itself := 0
	if known.isForeign[id] {
		itself = 1
	}
	own := known.own[reference.Stem(id)]
	prefixed := slices.ContainsFunc(p.Graph.Projects(), func(project *need.Project) bool {
		return slices.ContainsFunc(slices.Concat(project.OpenPrefixes, project.Glimpsed), func(prefix string) bool { return strings.HasPrefix(id, prefix) })
	})
	return !prefixed && (known.foreign[reference.Family(id)] == itself || own > 0 && own >= known.foreign[reference.Stem(id)]-itself)
}

type sortedIDsKey struct{}

// isGroup reports whether a word is what several ids start with, as REQ_CFG is of REQ_CFG_1 and REQ_CFG_2.
func isGroup(p *pass, word string) bool {
	ids := shared(p, sortedIDsKey{}, func() (ids []string) {
		for _, n := range p.Graph.Needs() {
			ids = append(ids, n.ID)
		}
		slices.Sort(ids)
		return ids
	})
	return slices.ContainsFunc([]string{word + "_", word + "-"}, func(start string) bool {
		i, _ := slices.BinarySearch(ids, start)
		return i+1 < len(ids) && strings.HasPrefix(ids[i+1], start)
	})
}

type codeNameKey string

// isCodeName reports whether a word is a constant, a macro or a variable of the project.
func isCodeName(p *pass, f *code.File, word string) bool {
	index := p.Tracing.References
	return index.IsName(f.Path, word) || shared(p, codeNameKey(strings.Clone(word)), func() bool {
		for file := range p.Code.Mentioning(word) {
			if index.IsName(file, word) {
				return true
			}
		}
		return false
	})
}
