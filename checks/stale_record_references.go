package checks

import (
	"fmt"
	"slices"

	"needlint/code"
	"needlint/need"
)

// eachWatched calls check for each piece of code whose change makes a record stale:
// what it cites as one, or else each symbol that names it, with that symbol's review.
func eachWatched(p *pass, n *need.Need, check func(*pass, *grounding)) {
	if !isNameable(p.Input, n) {
		if g := p.grounding(n); g.scope != nil && len(g.symbols) > 0 {
			check(p, g)
		}
		return
	}
	symbols := p.checker.namingSymbols(n)
	var were []*code.Symbol
	if old := unchangedBefore(p.Input, n); old != nil {
		were = p.checker.before.namingSymbols(old)
	}
	if len(symbols) == 0 && len(were) > 0 {
		reportLostCode(p, n, were)
	}
	formers := pairUp(symbols, were)
	for _, s := range symbols {
		in := *p.Input
		in.Reviews = map[string][]string{n.ID: reviewsAbout(p.Reviews[n.ID], s)}
		g := groundIn(&in, n, s)
		g.former = formers[s]
		one := &pass{Input: &in, checker: p.checker, rule: p.rule, grounded: g}
		check(one, g)
		p.findings = append(p.findings, one.findings...)
	}
}

// pairUp says which of the symbols that named a record became which of those that do:
// the same one, else its namesake in another file, else the only other one in its file.
func pairUp(now, were []*code.Symbol) map[*code.Symbol]*code.Symbol {
	formers := map[*code.Symbol]*code.Symbol{}
	for _, key := range []func(*code.Symbol) string{
		func(s *code.Symbol) string { return s.File.Path + "\x00" + s.Qualified() },
		func(s *code.Symbol) string { return s.Name },
		func(s *code.Symbol) string { return s.File.Path },
	} {
		before, after := map[string][]*code.Symbol{}, map[string][]*code.Symbol{}
		for _, s := range were {
			before[key(s)] = append(before[key(s)], s)
		}
		for _, s := range now {
			after[key(s)] = append(after[key(s)], s)
		}
		now = slices.DeleteFunc(slices.Clone(now), func(s *code.Symbol) bool {
			if old := before[key(s)]; len(old) == 1 && len(after[key(s)]) == 1 && mayBecome(old[0], s) {
				formers[s] = old[0]
				delete(before, key(s))
			}
			return formers[s] != nil
		})
		were = slices.DeleteFunc(slices.Clone(were), func(s *code.Symbol) bool { return before[key(s)] == nil })
	}
	return formers
}

// mayBecome tells a rename from a reference that was moved to another symbol.
func mayBecome(old, s *code.Symbol) bool {
	return old.Name == s.Name || old.Kind == s.Kind && s.File.Symbol(old.Qualified()) == nil && old.File.Symbol(s.Qualified()) == nil
}

func reportLostCode(p *pass, n *need.Need, were []*code.Symbol) {
	// What is left may be a reference on a file, or one that is misspelt and reported as such.
	if slices.ContainsFunc(p.checker.allNamers(n), func(m namer) bool { return !m.isTest && m.File.Path == were[0].File.Path }) {
		return
	}
	p.report(Finding{
		Message:  fmt.Sprintf("`%s` named %s, and now no function does; %[2]s was not changed", were[0].Label(), n.ID),
		Help:     "name the record on the code that meets it now, or update the record",
		Location: recordValueAt(n, "id"), Need: n.ID, Symbol: were[0].Label(), Source: were[0].File.Path, Claim: "no code",
	})
}
