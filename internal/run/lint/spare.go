package lint

import (
	"slices"
	"strings"
	"sync"

	"needlint/code"
	"needlint/internal/records/markup"
	"needlint/internal/source/lang/known"
	"needlint/internal/source/program"
	"needlint/internal/support/memo"
	"needlint/internal/support/parallel"
	"needlint/internal/trace/reference"
	"needlint/need"
)

// inside is a change that lies wholly inside some functions, as most do. Names then mean
// what they meant, so code that leads to none of them has its old findings. The nil inside
// stands for any other change, and spares nothing.
type inside struct {
	*focus
	// sameSurface is set when not even the results of those functions are named otherwise.
	sameSurface bool
	// functions holds the edited symbols, and texts their code on both sides.
	functions map[function]bool
	texts     []string
	// tokens holds, in lower case, the words that the code of a file has gained or lost.
	tokens map[string]bool
	// publicNames holds the short names of the edited symbols. It is nil if one of them may be in another's scope.
	publicNames map[string]bool
	// near holds the edited functions and whatever, going by its names, may lead to one.
	near         nearness
	dependencies sync.Map
}

func (f *focus) insideFunctions() *inside {
	if len(f.changed) > mostReadAhead {
		return nil
	}
	in := &inside{focus: f, sameSurface: true, functions: map[function]bool{}, tokens: map[string]bool{}, near: newNearness()}
	for _, path := range f.changed {
		if !f.project.Snapshot.Has(path) || !f.base.project.Snapshot.Has(path) || known.ByPath(path) != nil && !in.add(f.base.file(path), f.file(path)) {
			return nil
		}
		in.sameSurface = in.sameSurface && (known.ByPath(path) == nil || program.SameSurface(f.base.file(path), f.file(path)))
	}
	in.publicNames = in.namesIfPublic()
	return in
}

// namesIfPublic leaves out the languages in which a function's code can change what its callers' code means.
func (in *inside) namesIfPublic() map[string]bool {
	names := map[string]bool{}
	for edited := range in.functions {
		s := in.symbol(edited.path, edited.qualified)
		if !in.sameSurface || s.Kind != code.Function || known.ByPath(edited.path).Reread != nil ||
			in.project.Code.IsPrivate(s) || in.base.project.Code.IsPrivate(in.base.symbol(edited.path, edited.qualified)) {
			return nil
		}
		names[s.Short()] = true
	}
	return names
}

// cover takes in more of the files that the change may affect.
func (in *inside) cover(paths []string) {
	if in != nil {
		in.near.cover(parallel.Map(slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return known.ByPath(path) == nil }), in.file))
	}
}

// isApart reports whether a symbol, as it is after the change, is known to lead to no edit.
func (in *inside) isApart(s *code.Symbol) bool { return in != nil && s != nil && in.near.rulesOut(s) }

// keepsOwnErrors reports whether a function can lose an error only through another one, from which that is followed.
func (in *inside) keepsOwnErrors(s *code.Symbol) bool {
	return in != nil && s != nil && in.sameSurface && !in.functions[functionOf(s)]
}

// maySpare reports whether only the code can bring findings.
func (in *inside) maySpare() bool {
	return in != nil && !in.recordsDiffer && !in.checker.DemandsEvidence()
}

// sparesFile reports whether a source and all of its code are as they were.
func (in *inside) sparesFile(path string) bool {
	return in.maySpare() && known.ByPath(path) != nil && !in.isChanged(path) && in.near.rulesOutAll(in.file(path))
}

// sparesSymbol is for checks.Selection. The rules on a file look no further than the scopes of its symbols.
func (in *inside) sparesSymbol(f *code.File, s *code.Symbol) bool {
	keepsScope := func(s *code.Symbol) bool { return in.publicNames != nil && !in.publicNames[s.Short()] || in.isApart(s) }
	if s != nil {
		return keepsScope(s)
	}
	return !in.lostNames[f.Path] && (in.sparesFile(f.Path) ||
		in.publicNames != nil && f.Language != "" && !in.isChanged(f.Path) && !slices.ContainsFunc(f.Symbols, func(s *code.Symbol) bool { return !keepsScope(s) }))
}

func (in *inside) withoutSpared(records []*need.Need) []*need.Need {
	if !in.maySpare() {
		return records
	}
	return slices.Concat(parallel.Map(distinct(slices.Clone(records)), func(n *need.Need) []*need.Need {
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
			isUnparsed(old) != isUnparsed(s) || len(old.Spans) != len(s.Spans) || !slices.Equal(old.Aliases, s.Aliases) || !slices.Equal(old.Decorators, s.Decorators) {
			return false
		}
		if s.Kind == code.Type || old.Shape == s.Shape && len(old.Raises) == len(s.Raises) && !in.isEdited(s) {
			continue
		}
		in.near.addSymbol(s)
		if in.functions[functionOf(s)] = true; s.Kind == code.Function {
			was, now = append(was, old.Spans...), append(now, s.Spans...)
		}
	}
	if !slices.Equal(around(before.Text, was), around(after.Text, now)) {
		return false
	}
	for i := range was {
		in.addTokens(before, after, was[i], now[i])
	}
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

// addTokens notes the words of an edited function that one version of its file lacks, or has only in comments.
func (in *inside) addTokens(before, after *code.File, was, now code.Span) {
	has := func(f *code.File, span code.Span, word string) [2]bool {
		parts := []code.Site{{File: f, Span: span}, {File: f, Span: code.Span{End: len(f.Text)}}}
		_, commented, found := (&code.Scope{Parts: parts}).Find(word)
		return [2]bool{commented, found}
	}
	in.texts = append(in.texts, before.Text[was.Start:was.End], after.Text[now.Start:now.End])
	old, current := wordsOf(before, was), wordsOf(after, now)
	for _, words := range []map[string]places{old, current} {
		for word := range words {
			if (old[word] != current[word] || old[word]&inOtherWord != 0) && has(before, was, word) != has(after, now, word) {
				in.tokens[strings.ToLower(word)] = true
			}
		}
	}
}

// places is where a word stands.
type places uint8

const (
	inCode places = 1 << iota
	inComment
	// inOtherWord is beside a letter that is not ASCII.
	inOtherWord
)

// wordsOf returns the words in a span.
func wordsOf(f *code.File, span code.Span) map[string]places {
	words, text := map[string]places{}, f.Text
	for at := span.Start; at < span.End; at++ {
		start := at
		for at < span.End && !isNoWordRune(rune(text[at])) {
			at++
		}
		switch word := text[start:at]; {
		case word == "":
		case start > 0 && text[start-1] >= 0x80 || at < len(text) && text[at] >= 0x80:
			words[word] |= inOtherWord
		case f.InComment(start):
			words[word] |= inComment
		default:
			words[word] |= inCode
		}
	}
	return words
}

func (in *inside) spares(n *need.Need) bool {
	files, symbols := in.checker.Cited(n)
	if markup.MaySuppress(n) || slices.ContainsFunc(files, func(f *code.File) bool { return f.Language == "" }) {
		return false
	}
	for word := range strings.FieldsFuncSeq(strings.ToLower(n.Title+" "+n.Content), isNoWordRune) {
		if in.tokens[word] {
			return false
		}
	}
	if len(symbols) == 0 {
		if !in.keepsTies(n, files) {
			return false
		}
		symbols = in.checker.NamingSymbols(n)
	}
	seen := map[*code.Symbol]bool{}
	leadsToEdit := func(s *code.Symbol) bool { return in.leadsToEdit(s, seen) }
	return !slices.ContainsFunc(symbols, func(s *code.Symbol) bool {
		if s.Kind == code.Type {
			return slices.ContainsFunc(in.project.Code.Scope(s).Members, leadsToEdit)
		}
		return slices.ContainsFunc(in.project.Code.Twins(s), leadsToEdit)
	})
}

// keepsTies reports whether a record that cites no symbol has its files as they were, and is named by the same code.
func (in *inside) keepsTies(n *need.Need, cited []*code.File) bool {
	return !n.InCode && len(cited) == len(in.checker.CitedFiles(n)) && !slices.ContainsFunc(cited, func(f *code.File) bool { return !in.sparesFile(f.Path) }) &&
		!slices.ContainsFunc(in.texts, func(text string) bool { return strings.Contains(text, n.ID) }) &&
		!slices.ContainsFunc(in.changed, func(path string) bool { return known.ByPath(path) == nil && reference.Reads(path) })
}

// leadsToEdit stays within the affected files. What lies further off bears on a
// record only through errors, and those are followed from the edit upwards.
func (in *inside) leadsToEdit(s *code.Symbol, seen map[*code.Symbol]bool) bool {
	if edited := in.functions[functionOf(s)]; edited || seen[s] || !in.near.covers(s.File) || in.near.rulesOut(s) {
		return edited
	}
	seen[s] = true
	return slices.ContainsFunc(memo.Value(&in.dependencies, s, func() []*code.Symbol { return in.project.Code.Dependencies(s) }), func(next *code.Symbol) bool {
		return in.leadsToEdit(next, seen)
	})
}
