package drift

import (
	"cmp"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/idiom"
	"needlint/internal/judge/lexicon"
	"needlint/internal/source/flow"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
)

// Version is the cited code on one side of a change.
type Version struct {
	Program code.Program
	Scope   *code.Scope
}

// side executes one version so that it can be held against the other. A callee
// that both versions call alike stays a name, and only the others are followed.
// Code can therefore move into or out of a helper and keep its outcomes.
type side struct {
	program code.Program
	scope   *code.Scope
	outcome.Source
	other *side
	// isFormer is set on the older of two versions.
	isFormer bool
	// members holds the scope's symbols by label.
	members map[string][]*code.Symbol
	// followed holds the callees that are executed, and run those that a table has steps of.
	followed []*code.Symbol
	run      map[string]bool
	// hidden holds the tests that decide a value which the tables do not keep apart.
	hidden []code.Site
	// guessed holds, by name, the new functions that calls of unknown target are taken to run.
	guessed map[string]*code.Symbol
	// definitions holds the results of definition.
	definitions map[string]*code.Symbol
	// numbers holds the numbers in the tables so far.
	numbers []float64
	// unvalued holds the constants whose value changed. That is said once, and not for each use.
	unvalued map[string]bool
	// aliases gives the other version's spelling of what was only renamed or moved.
	aliases map[string]string
	// reached is Scope with the callees that are followed.
	reached code.Scope
	index   callIndex
	// beside is what unseen has returned.
	beside string
	// byIdioms is as in a reading.
	byIdioms bool
	// prepared holds the copies that Definitions gives.
	prepared map[*flow.Function]*flow.Function
}

func newSide(v Version) *side {
	source, canRun := v.Program.(outcome.Source)
	if !canRun {
		return nil
	}
	s := &side{
		program: v.Program, scope: v.Scope, reached: *v.Scope, Source: source, members: map[string][]*code.Symbol{},
		run: map[string]bool{}, aliases: map[string]string{}, definitions: map[string]*code.Symbol{}, guessed: map[string]*code.Symbol{}, prepared: map[*flow.Function]*flow.Function{},
	}
	for _, member := range v.Scope.Members {
		if s.members[s.label(member)] = append(s.members[s.label(member)], member); member.Kind == code.Function {
			s.followed = append(s.followed, member)
		}
	}
	s.reached.Members = s.followed
	return s
}

// label names a member whatever the cited symbol is called, and whichever namespace it is in.
func (s *side) label(member *code.Symbol) string {
	for i, cited := range s.scope.Symbols {
		if rest, found := strings.CutPrefix(member.Name, cited.Name); found && (rest == "" || rest[0] == '.') {
			return strings.Repeat("·", i+1) + rest
		}
	}
	return member.Name
}

func textOf(s *code.Symbol) (text string) {
	for _, span := range s.Spans {
		text += s.File.Text[span.Start:span.End]
	}
	return text
}

// sameText reports whether two lists of symbols have the same definitions, in any order.
func sameText(these, those []*code.Symbol) bool {
	a, b := sitesOf(these), sitesOf(those)
	return len(a) == len(b) && len(without(a, b, whole)) == 0
}

// Scope implements outcome.Source.
func (s *side) Scope(...*code.Symbol) *code.Scope { return &s.reached }

// Definitions implements outcome.Source. Between two versions, what each build does
// is in the tables and a decorator is compared by itself, so neither is a doubt.
func (s *side) Definitions(function *code.Symbol) []outcome.Definition {
	all := slices.Clone(s.Source.Definitions(function))
	if s.other == nil {
		return all
	}
	// Overloads may stand in any order.
	slices.SortStableFunc(all, func(a, b outcome.Definition) int {
		return cmp.Or(len(a.Params)-len(b.Params), slices.CompareFunc(a.Params, b.Params, func(p, q flow.Parameter) int { return cmp.Compare(p.Type, q.Type) }))
	})
	for i, d := range all {
		if s.prepared[d.Function] == nil {
			s.prepared[d.Function] = s.prepare(d)
		}
		all[i].Function = s.prepared[d.Function]
	}
	return all
}

func (s *side) prepare(d outcome.Definition) *flow.Function {
	f := *d.Function
	if d.Doubt == flow.Preprocessed {
		f = *withBuilds(d)
	} else if strings.Contains(d.Doubt, "decorator") {
		f.Doubt = ""
	}
	if s.byIdioms {
		f.Body = idiom.Rewrite(d.Symbol.File.Language, f.Body, func(call *flow.Node) bool {
			return s.Source.Callee(d.Symbol, call.Span, ident.Last(call.Kids[0].Text)) != nil
		})
	}
	return &f
}

// Callee implements outcome.Source.
func (s *side) Callee(within *code.Symbol, call code.Span, name string) *code.Symbol {
	callee := cmp.Or(s.Source.Callee(within, call, name), s.guessed[name])
	if callee == nil || !slices.ContainsFunc(s.program.Twins(callee), func(twin *code.Symbol) bool { return slices.Contains(s.followed, twin) }) {
		return nil
	}
	return callee
}

// Constant implements outcome.Source.
func (s *side) Constant(within *code.Symbol, name string) (*code.Symbol, *flow.Node, bool) {
	constant, value, fixed := s.Source.Constant(within, name)
	if constant != nil && s.unvalued[constant.Short()] {
		value = nil
	}
	return constant, value, fixed
}

// tables executes a member, and notes which functions that covers.
func (s *side) tables(function *code.Symbol) []*outcome.Table {
	tables := outcome.Of(s, function)
	for _, t := range tables {
		s.numbers = append(s.numbers, vocabularyOf(t).numbers...)
		for _, step := range t.Steps {
			if step.Kind == outcome.Call && !step.Open && !step.Inert {
				s.run[ident.Last(step.Name)] = true
			}
		}
	}
	return tables
}

// has reports whether the code that this version runs has a word.
func (s *side) has(word string) bool {
	_, inComment, found := s.reached.Find(word)
	return found && !inComment
}

// hasWordsOf reports whether each word of a name is still in some name of the code.
func (s *side) hasWordsOf(name string) bool {
	var all []string
	for _, line := range linesOf(s.reached.Parts) {
		all = append(all, lexicon.Roots(whole(line))...)
	}
	roots := lexicon.Roots(name)
	return len(roots) > 0 && len(onlyIn(roots, all)) == 0
}

// mentions reports whether the file of the cited code has a word anywhere.
func (s *side) mentions(word string) bool {
	for range code.Tokens(s.scope.Members[0].File.Text, word) {
		return true
	}
	return false
}

// hasNumber reports whether the code that this version runs has a number, as written or as worked out.
func (s *side) hasNumber(n float64) bool {
	// One that is an argument of a type is in no table.
	return slices.Contains(s.numbers, n) || s.has(outcome.Spell(n)) || slices.ContainsFunc(s.scope.Literals, func(v code.Value) bool { return v.Kind == code.Number && v.Text == outcome.Spell(n) })
}

// raisesKindOf reports whether the scope has an error that a name describes, such as that of its base class.
func (s *side) raisesKindOf(name string) bool {
	return slices.ContainsFunc(s.scope.Raises, func(r code.Raise) bool { return !r.Returned && slices.Contains(r.Kinds, name) })
}

// hasUnused reports whether the code has a name with the underscore that tells Rust's compiler that it may go unused.
func (s *side) hasUnused(name string) bool {
	return s.scope.Members[0].File.Language == "rust" && s.has("_"+name)
}
