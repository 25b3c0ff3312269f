package drift

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
	"needlint/internal/support/memo"
	"needlint/internal/support/wordset"
)

// timing holds the words that change when or how often code runs, which no table shows.
var timing = []string{"await", "async", "yield", "yield from", "synchronized", "volatile", "noexcept"}

// declarations holds the marks that only speak to a compiler or a type checker.
var declarations = wordset.Of(`@override @overload @final @staticmethod @classmethod @abstractmethod @no_type_check noexcept`)

// compareMarks compares what a function has beside its table: its decorators, its timing and its signature.
func (d *Difference) compareMarks(old, current []*code.Symbol, isCited bool) {
	was, now := d.was.marks(old), d.now.marks(current)
	if gone, came := onlyIn(was, now), onlyIn(now, was); len(gone)+len(came) > 0 {
		c := Change{Says: replaced([2]string{strings.Join(gone, " "), strings.Join(came, " ")}), Site: current[0].Site(), rank: otherRank, gone: gone, came: came}
		switch all := slices.Concat(gone, came); {
		case !slices.ContainsFunc(all, func(mark string) bool { return !declarations.Has(mark) }):
			c.weight = ifDetail
		case len(onlyIn(all, []string{"async", "await"})) == 0 && (slices.Contains(all, "async") || len(gone) == 0):
			// It does the same, for callers of another kind. A lost `await` alone is no such thing.
			c.weight, c.gone, c.came = ifDetail, strings.Fields("async await asynchronous asynchronously synchronous synchronously coroutine blocking"), nil
		}
		d.Changes = append(d.Changes, c)
	}
	if d.was.unseen() != d.now.unseen() && !slices.ContainsFunc(d.Changes, func(c Change) bool { return c.weight == always }) {
		d.Changes = append(d.Changes, changedLines(sitesOf(old), sitesOf(current)))
	}
	if was, now := strings.Join(signatures(d.was.program.Scope(old[0])), " "), strings.Join(signatures(d.now.program.Scope(current[0])), " "); isCited && was != now {
		c := Change{Says: strings.Replace(replaced([2]string{was, now}), "has", "declares", 1), Site: current[0].Site(), weight: ifQuoted, rank: otherRank}
		if c.gone = tokensOnlyIn([]string{was}, []string{now}); !isAnnotated(current[0].File) && givesMany(old[0]) != givesMany(current[0]) {
			c.weight = always
		}
		d.Changes = append(d.Changes, c)
	}
}

var collections = memo.Regexp(`\b(Vec|VecDeque|List|Set|vector|list|Iterator)<`)

// givesMany reports whether a function's declared result is a collection. A table does not show that of a value that is only handed on.
func givesMany(function *code.Symbol) bool {
	return slices.ContainsFunc(function.Signatures, func(s code.Signature) bool {
		return collections().MatchString(s.Result.Type) || strings.Contains(s.Result.Type, "[")
	})
}

func (s *side) marks(symbols []*code.Symbol) (all []string) {
	for _, symbol := range symbols {
		for _, decorator := range symbol.Decorators {
			if language := symbol.File.Language; language == "python" || language == "typescript" || language == "javascript" {
				all = append(all, "@"+ident.Last(decorator))
			}
		}
	}
	// These count over the whole scope, since code may move within it.
	for _, word := range timing {
		if s.has(word) {
			all = append(all, word)
		}
	}
	return all
}

// spellings holds what has a meaning that the tables do not keep: the open end of a
// slice, a whole number written as a fraction, bytes, and a loop over keys.
// Each pattern comes with a piece of whatever it matches, which is far quicker to look for.
var spellings = []struct {
	piece   string
	pattern func() *regexp.Regexp
}{
	{"[:", memo.Regexp(`\[:[^\]:]`)}, {":]", memo.Regexp(`[^\[:]:\]`)}, {".0", memo.Regexp(`[/*] *\d+\.0\b`)},
	{"return b", memo.Regexp(`return b["']`)}, {" in", memo.Regexp(`\((const|let|var) \w+ in\b`)},
}

// unseen sums up what the code does beside its tables. The callees must have been chosen.
func (s *side) unseen() string {
	if s.beside != "" {
		return s.beside
	}
	plain := strings.NewReplacer()
	if s.byIdioms && s.Semantics(s.scope.Members[0].File).RealDivision {
		plain = strings.NewReplacer("[0:", "[:", ".0", "")
	} else if s.byIdioms {
		plain = strings.NewReplacer("[0:", "[:")
	}
	texts, has := []string{}, []bool{s.leavesLoop()}
	for _, line := range linesOf(s.reached.Parts) {
		texts = append(texts, plain.Replace(line.Text()))
	}
	for _, spelling := range spellings {
		has = append(has, slices.ContainsFunc(texts, func(line string) bool {
			return strings.Contains(line, spelling.piece) && spelling.pattern().MatchString(line)
		}))
	}
	s.beside = fmt.Sprint(has)
	return s.beside
}

// leavesLoop reports whether the code may break out of a loop. A table shows one turn, and not whether another follows.
func (s *side) leavesLoop() bool {
	var breaks func(n *flow.Node, inLoop bool) bool
	breaks = func(n *flow.Node, inLoop bool) bool {
		if n.Op == flow.Loop || n.Op == flow.Switch && n.Text == flow.FallsThrough {
			inLoop = n.Op == flow.Loop
		}
		return inLoop && (n.Op == flow.Return || n.Op == flow.Jump && n.Text == "break") || slices.ContainsFunc(n.Kids, func(kid *flow.Node) bool { return breaks(kid, inLoop) })
	}
	return slices.ContainsFunc(slices.Concat(s.scope.Members, s.followed), func(member *code.Symbol) bool {
		return slices.ContainsFunc(s.Definitions(member), func(d outcome.Definition) bool { return breaks(d.Body, false) })
	})
}

// skippedHandlers returns the text of the handlers that a table never enters in the code that it runs,
// as when it takes all that is tried for safe. What they do is in no row.
func (r *reader) skippedHandlers() (texts []string) {
	for _, function := range r.followed {
		runs := func(n *flow.Node) bool {
			return slices.ContainsFunc(r.table.Steps, func(s *outcome.Step) bool { return s.Site.File == function.File && n.Span.Contains(s.Site.Start) })
		}
		for _, d := range r.Definitions(function) {
			d.Body.Walk(func(n *flow.Node) {
				if n.Op == flow.Catch && d.Symbol == function && !runs(n) && runs(d.Body) {
					texts = append(texts, bareText(code.Site{File: function.File, Span: n.Span}))
				}
			})
		}
	}
	return texts
}

// skippedCalls returns the text of the calls in branches that a table takes to be out of reach. Another build may reach them, or the table may be wrong.
func (r *reader) skippedCalls() (texts []string) {
	file := r.table.Symbol.File
	runs := func(n *flow.Node) bool {
		return slices.ContainsFunc(r.table.Steps, func(s *outcome.Step) bool { return s.Site.File == file && s.Site.Overlaps(n.Span) })
	}
	for _, d := range r.Definitions(r.table.Symbol) {
		if d.Symbol.File != file || !runs(d.Body) {
			continue
		}
		d.Body.Walk(func(n *flow.Node) {
			if n.Op != flow.Call || n.Span.End > len(file.Text) || n.Span.End <= n.Span.Start {
				return
			}
			// A pattern or a wrapper of Rust is no call.
			callee := n.Kids[0]
			isWrapper := r.table.Semantics.TailValue && ident.Capitalised(ident.Last(callee.Text))
			if !isWrapper && !isLogger(callee.Path()) && !outcome.IsQuery(&outcome.Term{Text: callee.Text}) && !runs(n) {
				texts = append(texts, bareText(code.Site{File: file, Span: n.Span}))
			}
		})
	}
	return texts
}

// compareAwaits finds an `await` that came or went in code that is otherwise the same, and that awaits in both versions.
func (d *Difference) compareAwaits() {
	awaiting := func(s *side) []code.Site {
		return slices.DeleteFunc(linesOf(s.scope.Parts), func(line code.Site) bool { return !slices.Contains(tokens([]string{whole(line)}), "await") })
	}
	count := func(lines []code.Site) (count int) {
		for _, line := range lines {
			count += strings.Count(whole(line), "await")
		}
		return count
	}
	if was, now := awaiting(d.was), awaiting(d.now); count(was) != count(now) && d.was.has("async") && d.now.has("async") {
		d.Changes = append(d.Changes, changedLines(d.was.scope.Parts, d.now.scope.Parts))
	}
}
