package program

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/repo/cache"
	"needlint/internal/source/lang/known"
)

// see notes that something may rest on the content of a file. consults says that a language asks.
func (p *Program) see(path string, consults bool) {
	if p.options.Cache == nil {
		return
	}
	if was, known := p.seen.Load(path); !known || consults && !was.(bool) {
		if _, known = p.seen.LoadOrStore(strings.Clone(path), consults); known && consults {
			p.seen.Store(strings.Clone(path), true)
		}
	}
}

// Seen returns, where there is a cache, the files that a watched user or a language has asked for, and those of the latter.
func (p *Program) Seen() (all, consulted []string) {
	for path, consults := range p.seen.Range {
		if all = append(all, path.(string)); consults.(bool) {
			consulted = append(consulted, path.(string))
		}
	}
	return all, consulted
}

// MayComeAndGo reports whether a file is a document or one of needlint's own, whose path has no bearing on the Meaning of any name.
func MayComeAndGo(file string) bool {
	return strings.HasPrefix(file, ".needlint") && known.ByPath(file) == nil || (strings.HasSuffix(file, ".rst") || strings.HasSuffix(file, ".md")) && !IsLandmark(file)
}

// SameSurface reports whether two versions of a source agree in all that bears on what a name means in
// another, and on what is private there. That is all but their comments, their layout and most of the bodies of their functions.
func SameSurface(a, b *code.File) bool {
	sameImport := func(i, j code.Import) bool { i.Span = j.Span; return i == j }
	if a.Language == "" || a.Language != b.Language || a.Package != b.Package || len(a.Unparsed) != len(b.Unparsed) ||
		!slices.EqualFunc(a.Imports, b.Imports, sameImport) || !slices.EqualFunc(a.Symbols, b.Symbols, sameOutside) || !slices.Equal(outerWords(a), outerWords(b)) {
		return false
	}
	more := known.ByPath(a.Path).Surface
	return more == nil || encoded(more(a)) == encoded(more(b))
}

// HasSurface reports whether a source is known to have had its present surface when its content had another id.
func (p *Program) HasSurface(path, id string) bool {
	data, found := p.options.Cache.Get(cache.NewItem("facts", path, id))
	if !found {
		return false
	}
	now, err := p.File(path)
	return err == nil && SameSurface(now, recall(known.ByPath(path), path, data))
}

func sameOutside(a, b *code.Symbol) bool {
	sameParam := func(p, q code.Param) bool {
		return p.Name == q.Name && p.Type == q.Type && slices.Equal(p.Core, q.Core)
	}
	sameSignature := func(s, t code.Signature) bool {
		return slices.EqualFunc(s.Params, t.Params, sameParam) && sameParam(s.Result, t.Result)
	}
	if a.Namespace != b.Namespace || a.Name != b.Name || a.Kind != b.Kind || a.Private != b.Private || a.Declared != b.Declared || a.Test != b.Test ||
		len(a.Spans) != len(b.Spans) || a.TypeName != b.TypeName || a.Value != b.Value || a.Kind != code.Function && a.Shape != b.Shape ||
		!slices.Equal(a.Aliases, b.Aliases) || !slices.Equal(a.Bases, b.Bases) || !slices.Equal(a.Decorators, b.Decorators) || !slices.Equal(a.Builds, b.Builds) ||
		!slices.EqualFunc(a.Signatures, b.Signatures, sameSignature) {
		return false
	}
	// The errors of a factory are part of what its name means.
	fails := onlyFails(a)
	sameRaise := func(r, s code.Raise) bool {
		return r.Name == s.Name && r.Passed == s.Passed && r.Returned == s.Returned
	}
	return fails == onlyFails(b) && (slices.EqualFunc(a.Raises, b.Raises, sameRaise) ||
		!fails && !slices.ContainsFunc(a.Signatures, func(s code.Signature) bool { return isErrorLike(s.Result.TypeName()) }))
}

// outerWords returns the text outside comments and functions, split at its spaces.
func outerWords(f *code.File) (words []string) {
	unseen := slices.Clone(f.Comments)
	for _, s := range f.Symbols {
		for i := 0; s.Kind == code.Function && i < len(s.Spans); i++ {
			body := s.Spans[i]
			if body.Contains(s.NameSpan.Start) {
				body.Start = s.NameSpan.Start
			}
			unseen = append(unseen, body)
		}
	}
	slices.SortFunc(unseen, func(a, b code.Span) int { return a.Start - b.Start })
	from := 0
	for _, span := range append(unseen, code.Span{Start: len(f.Text)}) {
		if from < span.Start {
			words = slices.AppendSeq(words, strings.FieldsSeq(f.Text[from:span.Start]))
		}
		from = max(from, span.End)
	}
	return words
}
