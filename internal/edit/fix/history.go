package fix

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"needlint/catalog"
	"needlint/checks"
	"needlint/code"
	"needlint/internal/repo/snapshot"
	"needlint/internal/source/program"
	"needlint/need"
)

const (
	// maxRevisions is how many of a file's commits are searched for a symbol.
	maxRevisions = 200
	// maxSteps is how many moves and renames in a row are followed.
	maxSteps = 32
)

// side is the code of one snapshot.
type side struct {
	*program.Program
	checker  *checks.Checker
	traitsOf map[*code.Symbol]traits
	spreads  map[fileKind]spread
}

func newSide(sources *program.Program, checker *checks.Checker) *side {
	return &side{sources, checker, map[*code.Symbol]traits{}, map[fileKind]spread{}}
}

// resolve returns the symbol that a record would cite by these values, or nil.
func (s *side) resolve(paths, name string) *code.Symbol {
	if _, symbols := s.checker.Cited(citing(paths, name)); len(symbols) == 1 {
		return symbols[0]
	}
	return nil
}

// trail is what became of a symbol. now is nil when that is not sure, and old
// when history does not have the symbol.
type trail struct {
	old, now *code.Symbol
	why      string
	// edited is set when the symbol was known again despite another body, and
	// deleted when there is nothing that it may have become.
	edited, deleted bool
}

// onlyDefinition returns the product's one symbol with exactly that name.
func (s *side) onlyDefinition(name string) trail {
	var found []*code.Symbol
	for path := range s.Mentioning(shortName(name)) {
		if file, err := s.File(path); err == nil && s.Included(path) {
			for _, symbol := range file.Match(name) {
				if !symbol.Test && (symbol.Name == name || symbol.Qualified() == name) {
					found = append(found, symbol)
				}
			}
		}
	}
	switch found = s.distinct(found, false); len(found) {
	case 0:
		return trail{why: "nothing has that name, and history shows no earlier version of it", deleted: true}
	case 1:
		return trail{now: found[0], why: "it has the only definition of `" + name + "`"}
	}
	return trail{why: "it may be " + choices(found)}
}

// distinct keeps one of each set of twins: the declaration if declared is set, else the definition.
func (s *side) distinct(symbols []*code.Symbol, declared bool) (kept []*code.Symbol) {
	for _, symbol := range symbols {
		twins := s.Twins(symbol)
		if i := slices.IndexFunc(kept, func(k *code.Symbol) bool { return slices.Contains(twins, k) }); i < 0 {
			kept = append(kept, symbol)
		} else if symbol.Declared == declared {
			kept[i] = symbol
		}
	}
	return kept
}

func choices(symbols []*code.Symbol) string {
	const most = 4
	var names []string
	for _, s := range symbols[:min(len(symbols), most)] {
		names = append(names, "`"+s.File.Path+"::"+s.Label()+"`")
	}
	if len(symbols) > most {
		names = append(names, fmt.Sprintf("one of %d more", len(symbols)-most))
	}
	return strings.Join(names, " or ")
}

// history follows symbols and folders through the changes that lead to the working tree.
type history struct {
	repo   *snapshot.Repository
	now    *side
	parsed *program.Parsed
	// unsaved holds the files that have changed without git's seeing it.
	unsaved []string
	// steps holds the changes by commit, with "" for what is not committed.
	steps    map[string]*step
	versions map[string][]version
	// err is git's first failure. Answers after it cannot be relied on.
	err error
}

// version is a file as a commit found it.
type version struct {
	commit string
	side   func() *side
}

func newHistory(repo *snapshot.Repository, now *side) *history {
	return &history{repo: repo, now: now, parsed: &program.Parsed{}, steps: map[string]*step{}, versions: map[string][]version{}}
}

func (h *history) side(files snapshot.Snapshot) *side {
	sources := program.New(files, program.Options{Shared: h.parsed})
	return newSide(sources, checks.New(checks.Input{Graph: need.NewGraph(nil), Catalog: &catalog.Catalog{}, Code: sources}))
}

// step returns the change that a commit made, or nil.
func (h *history) step(commit string) *step {
	if known, ok := h.steps[commit]; ok || h.repo.GitDir == "" {
		return known
	}
	spec, label := "HEAD", "the working tree"
	if commit != "" {
		spec, label = commit+"^.."+commit, "commit "+commit[:8]
	}
	comparison, err := h.repo.Diff(spec)
	if h.steps[commit] = nil; err != nil {
		h.err = cmp.Or(h.err, err)
		return nil
	}
	after := h.now
	if commit != "" {
		after = h.side(comparison.Head)
	}
	changed := comparison.Changed
	if commit == "" {
		changed = slices.Compact(slices.Sorted(slices.Values(slices.Concat(changed, h.unsaved))))
	}
	h.steps[commit] = newStep(label, comparison, h.side(comparison.Base), after)
	h.steps[commit].changed = changed
	return h.steps[commit]
}

func (h *history) versionsOf(path string) []version {
	if known, ok := h.versions[path]; ok {
		return known
	}
	revisions, err := h.repo.Revisions(path, maxRevisions)
	h.err, h.versions[path] = cmp.Or(h.err, err), nil
	for _, revision := range revisions {
		h.versions[path] = append(h.versions[path], version{revision.Commit, sync.OnceValue(func() *side {
			// A version that cannot be read has no symbols.
			data, _ := revision.Before()
			return h.side(snapshot.Memory{path: string(data)})
		})})
	}
	return h.versions[path]
}

// departure returns the latest change before which a file had a symbol, and that symbol.
func (h *history) departure(path, name string) (*step, *code.Symbol) {
	if s := h.step(""); s != nil {
		if old := s.before.resolve(path, name); old != nil {
			return s, old
		}
	}
	for _, v := range h.versionsOf(path) {
		if v.side().resolve(path, name) == nil {
			continue
		}
		if s := h.step(v.commit); s != nil {
			return s, s.before.resolve(path, name)
		}
	}
	return nil, nil
}

// follow traces a symbol that a file has lost. It reports whether the file ever had it.
func (h *history) follow(path, name string) (t trail, known bool) {
	for range maxSteps {
		s, old := h.departure(path, name)
		if old == nil {
			break
		}
		t.old = cmp.Or(t.old, old)
		next := s.successor(old)
		if next.old = t.old; next.now == nil {
			return h.reappeared(s, old, next), true
		}
		path, name, t.edited = next.now.File.Path, next.now.Qualified(), t.edited || next.edited
		if t.now, t.why = h.now.resolve(path, name), next.why; t.now != nil {
			return t, true
		}
	}
	t.why = fmt.Sprintf("it became `%s::%s`, which is gone too", path, name)
	return t, t.old != nil
}

// reappeared finds a symbol that was copied before the step removed it, or put back afterwards.
func (h *history) reappeared(s *step, old *code.Symbol, lost trail) trail {
	only := h.now.onlyDefinition(old.Name)
	if only.now == nil || !sameBody(s.before, old, h.now, only.now) {
		// A namesake in another file may be its copy, edited since.
		if lost.deleted && !only.deleted && (only.now == nil || only.now.Kind == old.Kind) {
			lost.deleted, lost.why = false, lost.why+", but an older one has its name"
		}
		return lost
	}
	only.old = lost.old
	return only
}

// wasDeleted reports whether a change removed a file and kept none of its symbols.
func (h *history) wasDeleted(path string) bool {
	s := h.step("")
	if s != nil && s.before.IsGone(path) && len(h.versionsOf(path)) > 0 {
		s = h.step(h.versionsOf(path)[0].commit)
	}
	if s == nil || s.before.IsGone(path) || !s.after.IsGone(path) || s.renames()[path] != "" || len(h.now.Similar(path)) > 0 {
		return false
	}
	file, err := s.before.File(path)
	return err == nil && !slices.ContainsFunc(file.Symbols, func(old *code.Symbol) bool {
		return !old.Private && isTelling(s.before, old) && !s.successor(old).deleted
	})
}

// movedFolder returns the folder that all renamed files of a missing folder went to, or "".
func (h *history) movedFolder(folder string) string {
	for range maxSteps {
		s := h.step("")
		if s != nil && s.before.IsGone(folder) && len(h.versionsOf(folder)) > 0 {
			s = h.step(h.versionsOf(folder)[0].commit)
		}
		if s == nil || !s.before.IsFolder(folder) {
			return ""
		}
		if folder = s.movedFolder(folder); folder == "" || h.now.IsFolder(folder) {
			return folder
		}
	}
	return ""
}
