package names

import (
	"slices"

	"needlint/code"
	"needlint/internal/support/ident"
)

// stoppedBy returns a handler of the named error when none of its raises can leave the cited symbols, or nil.
func (cited *Cited) stoppedBy(raises []code.Raise, name string) (shield *code.Shield) {
	if len(cited.Symbols) == 0 || len(cited.Scope.Shields) == 0 {
		return nil
	}
	for _, raise := range raises {
		if !slices.Contains(raise.Kinds, ident.Last(name)) {
			continue
		}
		if shield = cited.shieldOver(raise.Site, raise.Kinds, map[*code.Symbol]bool{}); shield == nil || raise.Returned {
			return nil
		}
	}
	return shield
}

// stops reports whether a handler of these errors catches one of those kinds.
func stops(catches, kinds []string) bool {
	return slices.ContainsFunc(catches, func(caught string) bool { return caught == "*" || slices.Contains(kinds, ident.Last(caught)) })
}

// shieldOver returns the handler that stops an error at a site, or at every call
// that leads there. It returns nil when the error may get out.
func (cited *Cited) shieldOver(site code.Site, kinds []string, seen map[*code.Symbol]bool) (shield *code.Shield) {
	for i, s := range cited.Scope.Shields {
		if s.File == site.File && s.Contains(site.Start) && stops(s.Catches, kinds) {
			return &cited.Scope.Shields[i]
		}
	}
	helper := cited.memberAt(site)
	if site.Via == "" || helper == nil || seen[helper] {
		return nil
	}
	seen[helper] = true
	for _, call := range cited.Scope.Calls {
		if ident.Last(call.Name) != helper.Short() {
			continue
		}
		if shield = cited.shieldOver(call.Site, kinds, seen); shield == nil {
			return nil
		}
	}
	return shield
}

// memberAt returns the function of the scope that a site is in, or nil.
func (cited *Cited) memberAt(site code.Site) *code.Symbol {
	for _, s := range cited.Scope.Members {
		if s.Kind == code.Function && s.File == site.File && slices.ContainsFunc(s.Spans, func(span code.Span) bool { return span.Contains(site.Start) }) {
			return s
		}
	}
	return nil
}

// mayLetThrough reports whether an error may get past a handler after all: a call
// in it may raise the error again, and what is async or lazy fails after the `try` has ended.
func (cited *Cited) mayLetThrough(shield *code.Shield) bool {
	return slices.ContainsFunc([]string{"async", "yield", "lambda", "=>", "->"}, func(word string) bool {
		return HasToken(shield.File.Text[shield.Start:shield.End], word) || !ident.Separates(rune(word[0])) && cited.Has(word)
	}) || slices.ContainsFunc(cited.Scope.Calls, func(c code.Call) bool {
		return c.File == shield.File && shield.Handler.Contains(c.Start) && !cited.isInRaise(c.Site)
	})
}

func (cited *Cited) isInRaise(site code.Site) bool {
	return slices.ContainsFunc(cited.Scope.Raises, func(r code.Raise) bool { return !r.Passed && r.File == site.File && r.Contains(site.Start) })
}

// mayBeHandled reports whether the cited code may deal with an error other than by
// a handler: it suppresses it, tests a helper's result for it, or passes no result on.
func (cited *Cited) mayBeHandled(raise code.Raise) bool {
	if slices.ContainsFunc(cited.Scope.Calls, func(c code.Call) bool { return c.Name == "contextlib.suppress" }) {
		return true
	}
	name := ident.Last(raise.Name)
	spelt := func(r code.Raise) bool { return r.Via == "" && HasToken(r.File.Text[r.Start:r.End], name) }
	if !raise.Returned || slices.ContainsFunc(cited.Scope.Raises, spelt) {
		return false
	}
	tests := func(c code.Comparison) bool { return HasToken(c.File.Text[c.Start:c.End], name) }
	passes := func(r code.Raise) bool { return r.Via == "" && (r.Passed || r.Name == raise.Name) }
	return slices.ContainsFunc(cited.Scope.Comparisons, tests) || !slices.ContainsFunc(cited.Scope.Raises, passes)
}

// isOnlyFormatted reports whether the scope has an error only as an argument of fmt.Errorf, which keeps just its text.
func (cited *Cited) isOnlyFormatted(name string) bool {
	formatted := false
	for _, part := range cited.Scope.Parts {
		for at := range code.Tokens(part.File.Text[part.Start:part.End], name) {
			at += part.Start
			if member := cited.memberAt(code.Site{File: part.File, Span: code.Span{Start: at}}); member == nil || part.File.InComment(at) {
				continue
			}
			formatted = slices.ContainsFunc(cited.Scope.Calls, func(c code.Call) bool { return c.Name == "fmt.Errorf" && c.File == part.File && c.Contains(at) })
			if !formatted {
				return false
			}
		}
	}
	return formatted
}
