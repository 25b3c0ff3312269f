package fix

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"needlint/code"
	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/internal/source/lang/known"
	"needlint/internal/source/program"
	"needlint/internal/support/parallel"
	"needlint/need"
)

// step is one change: a commit, or what is not committed yet.
type step struct {
	label         string
	before, after *side
	changed       []string
	renames       func() map[string]string
	// turnover returns the symbols that the change took away and brought.
	turnover func() (gone, come symbolIndex)
	callers  func() map[string][]map[string]bool
	base     snapshot.Snapshot
	// certain and successors hold the answers so far.
	certain, successors map[*code.Symbol]trail
}

func newStep(label string, c *snapshot.Comparison, before, after *side) *step {
	s := &step{label: label, before: before, after: after, changed: c.Changed, renames: sync.OnceValue(c.Renames)}
	s.base, s.callers = c.Base, sync.OnceValue(s.findCallers)
	s.certain, s.successors = map[*code.Symbol]trail{}, map[*code.Symbol]trail{}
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
type symbolIndex struct {
	all            []*code.Symbol
	byName, byBody map[string][]*code.Symbol
}

func (s *step) sources() []string {
	return slices.DeleteFunc(slices.Clone(s.changed), func(path string) bool { return known.ByPath(path) == nil })
}

// hadRecord reports whether a record's file had it, and a name that it cites, before the change.
func (s *step) hadRecord(n *need.Need, name string) bool {
	content, _ := text.Read(s.base, n.Pos.Path)
	isWritten := n.Field("id") == nil
	for range code.Tokens(content, n.ID) {
		isWritten = true
	}
	return isWritten && strings.Contains(content, name)
}

// onlyIn indexes the symbols of changed files that the other side's file lacks.
func (s *step) onlyIn(here, there *side, counterparts map[string]string) symbolIndex {
	index := symbolIndex{byName: map[string][]*code.Symbol{}, byBody: map[string][]*code.Symbol{}}
	for _, symbol := range slices.Concat(parallel.Map(s.sources(), func(path string) []*code.Symbol {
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
		index.all, index.byName[symbol.Name] = append(index.all, symbol), append(index.byName[symbol.Name], symbol)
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

// successor returns what the step made of a symbol, with the evidence or with what is lacking.
func (s *step) successor(old *code.Symbol) trail {
	return remembered(s.successors, old, func() trail {
		found := s.unchanged(old)
		if found.now == nil {
			if member := s.withOwner(old, s.successor); member.now != nil {
				return member
			}
			return s.heir(old, found)
		}
		return found
	})
}

// remembered finds an answer once. To a question that its own search asks again, there is none.
func remembered(answers map[*code.Symbol]trail, old *code.Symbol, find func() trail) trail {
	if _, asked := answers[old]; !asked {
		answers[old] = trail{}
		answers[old] = find()
	}
	return answers[old]
}

// plausible returns those of the new symbols that old can have become.
func (s *step) plausible(old *code.Symbol, symbols []*code.Symbol) []*code.Symbol {
	return s.after.distinct(slices.DeleteFunc(slices.Clone(symbols), func(n *code.Symbol) bool {
		return n.Kind != old.Kind || n.Test && !old.Test || program.IsProduct(old.File.Path) && !program.IsProduct(n.File.Path)
	}), old.Declared)
}

// unchanged is successor for a symbol that kept its name or its body.
func (s *step) unchanged(old *code.Symbol) trail {
	return remembered(s.certain, old, func() trail { return s.byNameOrBody(old) })
}

func (s *step) byNameOrBody(old *code.Symbol) trail {
	if file, err := s.after.File(s.renames()[old.File.Path]); err == nil && file.Symbol(old.Qualified()) != nil {
		return trail{now: file.Symbol(old.Qualified()), why: "git sees a rename of its file"}
	}
	gone, come := s.turnover()
	named, alike := s.plausible(old, come.byName[old.Name]), s.plausible(old, come.alike(s.after, s.before, old))
	moved := fmt.Sprintf("`%s` moved in %s", old.Name, s.label)
	both := slices.DeleteFunc(slices.Clone(named), func(n *code.Symbol) bool { return !slices.Contains(alike, n) })
	if len(both) == 1 {
		return trail{now: both[0], why: moved}
	}
	if member := s.withOwner(old, s.unchanged); member.now != nil {
		return member
	}
	switch {
	case len(alike) == 1 && len(named) == 0:
		if isBrief(s.before.definition(old)) && s.isStranger(old, alike[0], s.unchanged) {
			return trail{why: "it may be " + choices(alike) + ", but so short a body can be the same by chance"}
		}
		rivals := s.before.distinct(gone.alike(s.before, s.after, alike[0]), old.Declared)
		if len(rivals) > 1 {
			return trail{why: fmt.Sprintf("`%s` has its body, but may as well have been %s", alike[0].Label(), choices(rivals))}
		}
		return trail{now: alike[0], why: fmt.Sprintf("`%s` took over the body of `%s` in %s", alike[0].Label(), old.Label(), s.label)}
	case len(named) == 1 && len(alike) == 0 && len(s.before.distinct(gone.byName[old.Name], old.Declared)) == 1:
		return trail{now: named[0], why: moved}
	case len(named)+len(alike) > 0:
		return trail{why: "it may be " + choices(s.after.distinct(slices.Concat(named, alike), old.Declared))}
	case !isTelling(s.before, old):
		return trail{why: "it is gone in " + s.label + ", and its body is too plain to know it by", deleted: true}
	}
	return trail{why: "it is gone in " + s.label + ", and no new symbol there has its name or its body", deleted: true}
}

// isStranger reports whether next stands in another type or file than old did, renames aside.
func (s *step) isStranger(old, next *code.Symbol, follow func(*code.Symbol) trail) bool {
	owner := old.File.Symbol(old.Owner())
	if owner != nil && !s.keeps(owner) {
		heir := follow(owner).now
		return heir == nil || heir != next.File.Symbol(next.Owner())
	}
	return old.Owner() != next.Owner() || next.File.Path != cmp.Or(s.renames()[old.File.Path], old.File.Path)
}

// keeps reports whether a type is still there. An alias under its old name is not the type.
func (s *step) keeps(old *code.Symbol) bool {
	now := s.after.resolve(old.File.Path, old.Qualified())
	return now != nil && now.Kind == old.Kind
}

// withOwner follows a member of a type that the step renamed.
func (s *step) withOwner(old *code.Symbol, follow func(*code.Symbol) trail) trail {
	owner := old.File.Symbol(old.Owner())
	if owner == nil || s.keeps(owner) {
		return trail{}
	}
	next := follow(owner)
	if next.now == nil {
		return trail{}
	}
	member := next.now.File.Symbol(next.now.Qualified() + "." + memberName(old, owner, next.now))
	return trail{now: member, why: next.why, edited: member != nil && s.before.definition(old).Shape != s.after.definition(member).Shape}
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
