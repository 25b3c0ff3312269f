package program

import (
	"fmt"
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

// SameSurface reports whether two versions of a source have one surface.
func SameSurface(a, b *code.File) bool {
	return a.Language != "" && b.Language != "" && surface(a) == surface(b)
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

// surface spells all of a source that bears on what a name means in another, and on what is
// private there. That is all but its comments, its layout and most of the bodies of its functions.
func surface(f *code.File) string {
	var out strings.Builder
	fmt.Fprintln(&out, f.Language, f.Package, len(f.Unparsed))
	for _, i := range f.Imports {
		fmt.Fprintf(&out, "%q %q %q %t\n", i.Local, i.Module, i.Name, i.Exported)
	}
	unseen := slices.Clone(f.Comments)
	for _, s := range f.Symbols {
		fmt.Fprintln(&out, s.Qualified(), s.Name, s.Aliases, s.Kind, s.Private, s.Declared, s.Test, len(s.Spans), s.Bases, s.Decorators, s.TypeName, s.Value, s.Builds)
		if s.Kind != code.Function {
			fmt.Fprintln(&out, s.Shape)
		}
		isFactory := onlyFails(s)
		for _, signature := range s.Signatures {
			fmt.Fprintln(&out, signature.Params, signature.Result)
			isFactory = isFactory || isErrorLike(signature.Result.TypeName())
		}
		if isFactory {
			fmt.Fprintln(&out, onlyFails(s))
			for _, r := range s.Raises {
				fmt.Fprintln(&out, r.Name, r.Passed, r.Returned)
			}
		}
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
			for word := range strings.FieldsSeq(f.Text[from:span.Start]) {
				out.WriteString(word + " ")
			}
		}
		from = max(from, span.End)
	}
	if more := known.ByPath(f.Path).Surface; more != nil {
		fmt.Fprintln(&out, more(f))
	}
	return out.String()
}
