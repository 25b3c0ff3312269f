package lint

import (
	"slices"
	"strings"
	"sync"

	"needlint/code"
	"needlint/internal/records/markup"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/memo"
	"needlint/internal/support/parallel"
	"needlint/need"
)

// inside is a change that lies wholly inside some functions, as most do. Names then mean
// what they meant, so a record whose code leads to none of them has its old findings.
type inside struct {
	*focus
	// functions holds the edited symbols, as they are after the change.
	functions map[*code.Symbol]bool
	// tokens holds, in lower case, the words that the code of a file has gained or lost.
	tokens map[string]bool
	// affected holds, sorted, the changed files and those that share their helpers.
	affected     []string
	dependencies sync.Map
}

// withoutSpared drops the records that cite an affected file, but nothing in it that the change bears on.
func (f *focus) withoutSpared(records []*need.Need, affected []string) []*need.Need {
	if f.recordsDiffer || f.exportsDiffer || len(f.changed) > mostReadAhead || f.checker.DemandsEvidence() {
		return records
	}
	in := &inside{focus: f, functions: map[*code.Symbol]bool{}, tokens: map[string]bool{}, affected: affected}
	for _, path := range f.changed {
		if !f.project.Snapshot.Has(path) || !f.base.project.Snapshot.Has(path) || known.ByPath(path) != nil && !in.add(f.base.file(path), f.file(path)) {
			return records
		}
	}
	return slices.Concat(parallel.Map(distinct(records), func(n *need.Need) []*need.Need {
		if in.spares(n) {
			return nil
		}
		return []*need.Need{n}
	})...)
}

// add reports whether two versions of a file differ only inside functions, and notes those.
func (in *inside) add(before, after *code.File) bool {
	sameImport := func(a, b code.Import) bool { a.Span = b.Span; return a == b }
	if after.Language == "" || before.Language != after.Language || len(before.Symbols) != len(after.Symbols) ||
		len(before.Unparsed) != len(after.Unparsed) || !slices.EqualFunc(before.Imports, after.Imports, sameImport) {
		return false
	}
	var was, now []code.Span
	for i, s := range after.Symbols {
		old := before.Symbols[i]
		if old.Qualified() != s.Qualified() || old.Kind != s.Kind || old.Private != s.Private || old.Declared != s.Declared || old.Test != s.Test ||
			len(old.Spans) != len(s.Spans) || !slices.Equal(old.Aliases, s.Aliases) || !slices.Equal(old.Decorators, s.Decorators) {
			return false
		}
		if s.Kind == code.Type || old.Shape == s.Shape && !in.isEdited(s) {
			continue
		}
		if in.functions[s] = true; s.Kind == code.Function {
			was, now = append(was, old.Spans...), append(now, s.Spans...)
		}
	}
	if !slices.Equal(around(before.Text, was), around(after.Text, now)) {
		return false
	}
	in.addTokens(before, after, was)
	in.addTokens(after, before, now)
	return true
}

// around returns the pieces of text that lie outside the spans.
func around(text string, spans []code.Span) (pieces []string) {
	slices.SortFunc(spans, func(a, b code.Span) int { return a.Start - b.Start })
	from := 0
	for _, span := range spans {
		if span.Start >= from {
			pieces = append(pieces, text[from:span.Start])
		}
		from = max(from, span.End)
	}
	return append(pieces, text[from:])
}

// addTokens notes the words in some spans of a file that the other version lacks, or has only in comments.
func (in *inside) addTokens(file, other *code.File, spans []code.Span) {
	has := func(f *code.File, word string) [2]bool {
		_, inComment, found := (&code.Scope{Parts: []code.Site{{File: f, Span: code.Span{End: len(f.Text)}}}}).Find(word)
		return [2]bool{inComment, found}
	}
	seen := map[string]bool{}
	for _, span := range spans {
		for word := range strings.FieldsFuncSeq(file.Text[span.Start:span.End], isNoWordRune) {
			if !seen[word] && has(file, word) != has(other, word) {
				in.tokens[strings.ToLower(word)] = true
			}
			seen[word] = true
		}
	}
}

func (in *inside) spares(n *need.Need) bool {
	files, symbols := in.checker.Cited(n)
	if len(symbols) == 0 || markup.MaySuppress(n) || slices.ContainsFunc(files, func(f *code.File) bool { return f.Language == "" }) {
		return false
	}
	for word := range strings.FieldsFuncSeq(strings.ToLower(n.Title+" "+n.Content), isNoWordRune) {
		if in.tokens[word] {
			return false
		}
	}
	seen := map[*code.Symbol]bool{}
	return !slices.ContainsFunc(in.project.Code.Scope(symbols...).Members, func(s *code.Symbol) bool { return in.leadsToEdit(s, seen) })
}

// leadsToEdit goes one call beyond the affected files, as outcomes do. What lies further
// off bears on a record only through errors, and those are followed from the edit upwards.
func (in *inside) leadsToEdit(s *code.Symbol, seen map[*code.Symbol]bool) bool {
	if seen[s] || in.functions[s] {
		return in.functions[s]
	}
	seen[s] = true
	near := in.isAffected(s)
	return slices.ContainsFunc(memo.Value(&in.dependencies, s, func() []*code.Symbol { return in.project.Code.Dependencies(s) }), func(next *code.Symbol) bool {
		return (near || in.isAffected(next)) && in.leadsToEdit(next, seen)
	})
}

func (in *inside) isAffected(s *code.Symbol) bool {
	_, found := slices.BinarySearch(in.affected, s.File.Path)
	return found
}
