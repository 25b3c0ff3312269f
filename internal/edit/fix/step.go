package fix

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"needlint/code"
	"needlint/internal/repo/snapshot"
	"needlint/internal/source/lang/known"
	"needlint/internal/source/program"
	"needlint/internal/support/parallel"
)

// step is one change: a commit, or what is not committed yet.
type step struct {
	label         string
	before, after *side
	changed       []string
	renames       func() map[string]string
	// turnover returns the symbols that the change took away and brought.
	turnover func() (gone, come symbolIndex)
}

func newStep(label string, c *snapshot.Comparison, before, after *side) *step {
	s := &step{label: label, before: before, after: after, changed: c.Changed, renames: sync.OnceValue(c.Renames)}
	s.turnover = sync.OnceValues(func() (symbolIndex, symbolIndex) {
		origins := map[string]string{}
		for from, to := range s.renames() {
			origins[to] = from
		}
		return s.onlyIn(before, after, s.renames()), s.onlyIn(after, before, origins)
	})
	return s
}

// symbolIndex finds symbols by name and by what they may share with their other selves.
type symbolIndex struct{ byName, byBody map[string][]*code.Symbol }

// onlyIn indexes the symbols of changed files that the other side's file lacks.
func (s *step) onlyIn(here, there *side, counterparts map[string]string) symbolIndex {
	index := symbolIndex{map[string][]*code.Symbol{}, map[string][]*code.Symbol{}}
	for _, symbol := range slices.Concat(parallel.Map(s.changed, func(path string) []*code.Symbol {
		if known.ByPath(path) == nil {
			return nil
		}
		file, err := here.File(path)
		if err != nil {
			return nil
		}
		if counterparts[path] != "" {
			path = counterparts[path]
		}
		other, err := there.File(path)
		return slices.DeleteFunc(slices.Clone(file.Symbols), func(s *code.Symbol) bool { return err == nil && other.Symbol(s.Qualified()) != nil })
	})...) {
		index.byName[symbol.Name] = append(index.byName[symbol.Name], symbol)
		for _, key := range bodyKeys(here, symbol) {
			index.byBody[key] = append(index.byBody[key], symbol)
		}
	}
	return index
}

// alike returns the indexed symbols of one side that have the body of s, which is on another.
func (index symbolIndex) alike(indexed, own *side, s *code.Symbol) (found []*code.Symbol) {
	seen := map[*code.Symbol]bool{}
	for _, key := range bodyKeys(own, s) {
		for _, other := range index.byBody[key] {
			if !seen[other] && sameBody(own, s, indexed, other) {
				found = append(found, other)
			}
			seen[other] = true
		}
	}
	return found
}

// successor returns what the step made of a symbol, with the evidence; or nil, with what is lacking.
func (s *step) successor(old *code.Symbol) (*code.Symbol, string) {
	if file, err := s.after.File(s.renames()[old.File.Path]); err == nil && file.Symbol(old.Qualified()) != nil {
		return file.Symbol(old.Qualified()), "git sees a rename of its file"
	}
	gone, come := s.turnover()
	plausible := func(symbols []*code.Symbol) []*code.Symbol {
		return s.after.distinct(slices.DeleteFunc(slices.Clone(symbols), func(n *code.Symbol) bool {
			return n.Kind != old.Kind || n.Test && !old.Test ||
				program.IsProduct(old.File.Path) && !program.IsProduct(n.File.Path)
		}), old.Declared)
	}
	named, alike := plausible(come.byName[old.Name]), plausible(come.alike(s.after, s.before, old))
	both := slices.DeleteFunc(slices.Clone(named), func(n *code.Symbol) bool { return !slices.Contains(alike, n) })
	if len(both) == 1 {
		return both[0], fmt.Sprintf("`%s` moved in %s", old.Name, s.label)
	}
	if member, why := s.withOwner(old); member != nil {
		return member, why
	}
	switch {
	case len(alike) == 1 && len(named) == 0:
		if s.isStranger(old, alike[0]) && isBrief(s.before.definition(old)) {
			return nil, "it may be " + choices(alike) + ", but so short a body can be the same by chance"
		}
		rivals := s.before.distinct(gone.alike(s.before, s.after, alike[0]), old.Declared)
		if len(rivals) > 1 {
			return nil, fmt.Sprintf("`%s` has its body, but may as well have been %s", alike[0].Label(), choices(rivals))
		}
		return alike[0], fmt.Sprintf("`%s` took over the body of `%s` in %s", alike[0].Label(), old.Label(), s.label)
	case len(named) == 1 && len(alike) == 0 && len(s.before.distinct(gone.byName[old.Name], old.Declared)) == 1:
		return named[0], fmt.Sprintf("`%s` moved in %s", old.Name, s.label)
	case len(named)+len(alike) > 0:
		return nil, "it may be " + choices(s.after.distinct(slices.Concat(named, alike), old.Declared))
	case !isTelling(s.before, old):
		return nil, "it is gone in " + s.label + ", and its body is too plain to know it by"
	}
	return nil, "it is gone in " + s.label + ", and no new symbol there has its name or its body"
}

// isStranger reports whether next stands in another type or file than old did, renames aside.
func (s *step) isStranger(old, next *code.Symbol) bool {
	if owner := old.File.Symbol(old.Owner()); owner != nil && old.Owner() != next.Owner() {
		heir, _ := s.successor(owner)
		return heir == nil || heir != next.File.Symbol(next.Owner())
	}
	return old.Owner() != next.Owner() || next.File.Path != cmp.Or(s.renames()[old.File.Path], old.File.Path)
}

// withOwner follows a member of a type that the step renamed.
func (s *step) withOwner(old *code.Symbol) (*code.Symbol, string) {
	owner := old.File.Symbol(old.Owner())
	if owner == nil || s.after.resolve(owner.File.Path, owner.Qualified()) != nil {
		return nil, ""
	}
	next, why := s.successor(owner)
	if next == nil {
		return nil, ""
	}
	return next.File.Symbol(next.Qualified() + "." + memberName(old, owner, next)), why
}

// movedFolder returns where most of a folder's files went, provided that no other went elsewhere.
func (s *step) movedFolder(folder string) (to string) {
	files, moved := 0, 0
	for _, path := range s.changed {
		inside, ok := strings.CutPrefix(path, folder+"/")
		if !ok {
			continue
		}
		if files++; s.renames()[path] == "" {
			continue
		}
		target, ok := strings.CutSuffix(s.renames()[path], "/"+inside)
		if !ok || to != "" && to != target {
			return ""
		}
		to, moved = target, moved+1
	}
	if 2*moved <= files {
		return ""
	}
	return to
}
