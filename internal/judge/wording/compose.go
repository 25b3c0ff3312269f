package wording

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/outcome"
)

// writer words one table.
type writer struct {
	*outcome.Table
	scope *code.Scope
	// text is the code of the scope.
	text    string
	endings []*outcome.Step
	// refused holds the sentences that the judge did not confirm.
	refused map[string]bool
	groups  []*group
}

// group is the effects that take place in the same calls.
type group struct {
	// first is the ending, if the group has one.
	first *outcome.Step
	// endings holds that ending, or all the failures that come out of the call that first is.
	endings []*outcome.Step
	effects []effect
	// plain holds the leads that stand alone, the best first, and chained is the one that follows an "otherwise".
	plain   []string
	chained string
}

type effect struct {
	step *outcome.Step
	text string
	// endings is set on an effect that ends the function.
	endings []*outcome.Step
}

const (
	// mostEffects is how many one sentence has, and mostSideGroups how many cases that end nothing are worded.
	mostEffects    = 3
	mostSideGroups = 12
)

func newWriter(t *outcome.Table, scope *code.Scope) *writer {
	w := &writer{Table: t, scope: scope, refused: map[string]bool{}}
	var text strings.Builder
	for _, part := range scope.Parts {
		text.WriteString(source(part) + "\n")
	}
	w.text = text.String()
	for _, s := range t.Endings {
		if s.Name != flow.Unreachable && s.Name != outcome.Repeats {
			w.endings = append(w.endings, s)
		}
	}
	slices.SortStableFunc(w.endings, func(a, b *outcome.Step) int { return a.Order - b.Order })
	return w
}

func source(site code.Site) string { return site.File.Text[site.Start:site.End] }

// gather sorts the steps into groups: one for each ending, then those of the other effects.
func (w *writer) gather() {
	for _, s := range w.endings {
		g := &group{first: s, endings: []*outcome.Step{s}}
		if call := w.calleeBehind(s); call != nil {
			if i := slices.IndexFunc(w.groups, func(g *group) bool { return g.first == call }); i >= 0 {
				w.groups[i].endings = append(w.groups[i].endings, s)
				continue
			}
			g.first = call
		}
		w.groups = append(w.groups, g)
	}
	most := len(w.groups) + mostSideGroups
	for _, s := range w.Steps {
		text := w.sideEffect(s)
		if text == "" {
			continue
		}
		i := slices.IndexFunc(w.groups, func(g *group) bool { return g.first.When == s.When && !g.passesOn() })
		if i < 0 && len(w.groups) < most {
			i, w.groups = len(w.groups), append(w.groups, &group{first: s})
		}
		if i >= 0 && !slices.ContainsFunc(w.groups[i].effects, func(e effect) bool { return e.text == text }) {
			w.groups[i].effects = append(w.groups[i].effects, effect{step: s, text: text})
		}
	}
	for _, g := range w.groups {
		if g.passesOn() {
			if lead := w.failure(g.first.Value, true); lead != "" && g.first.In == nil {
				g.plain, g.effects = []string{"if " + lead}, []effect{{g.first, w.passedOn(g.endings), g.endings}}
			}
			continue
		}
		if text := w.ending(g.first, len(g.effects) > 0); text != "" {
			g.effects = append(g.effects, effect{g.first, text, g.endings})
		}
		if len(g.effects) > 0 {
			g.plain, g.chained = w.leads(g.first)
		}
	}
}

func (w *writer) isOwn(site code.Site) bool {
	return slices.ContainsFunc(w.scope.Parts, func(part code.Site) bool { return part.File == site.File && part.Overlaps(site.Span) })
}

// passesOn reports whether the group is the failures of a callee.
func (g *group) passesOn() bool { return len(g.endings) > 0 && g.first.Kind == outcome.Call }

// calleeBehind returns the call that an error comes out of, where other code than the function's and its helpers' decides on it.
// Its conditions belong in that code's record.
func (w *writer) calleeBehind(s *outcome.Step) *outcome.Step {
	if s.From == nil || s.Error == nil || s.From.Looped || w.isOwn(s.Site) {
		return nil
	}
	return s.From
}

// compose returns the best sentences that have not been refused.
func (w *writer) compose() (all []Sentence) {
	if w.groups == nil {
		w.gather()
	}
	// An "otherwise" needs each earlier ending stated, and an "otherwise, if" each one that is no failure.
	allSaid, resultsSaid := true, true
	for i, g := range w.groups {
		leads, isLast := g.plain, i+1 == len(w.groups) || len(w.groups[i+1].endings) == 0
		switch {
		case !g.first.Ends() || len(all) == 0:
		case isLast && allSaid && len(all) == 1:
			leads = slices.Concat([]string{otherwise}, leads)
		case isLast && allSaid && !slices.ContainsFunc(w.groups, (*group).passesOn):
			leads = slices.Concat([]string{allOthers}, leads)
		case resultsSaid && g.chained != "":
			leads = slices.Concat(leads, []string{otherwise + ", " + g.chained})
		}
		said := w.state(leads, g.effects)
		if !slices.ContainsFunc(said, func(s Sentence) bool { return len(s.endings) > 0 }) {
			allSaid, resultsSaid = false, resultsSaid && (g.first.Fails() || g.passesOn())
		}
		for _, s := range said {
			// What "on success" leaves is no case that a reader could name.
			allSaid = allSaid && !strings.HasPrefix(strings.ToLower(s.Text), onSuccess)
			if same := slices.IndexFunc(all, func(other Sentence) bool { return other.Text == s.Text }); same >= 0 {
				all[same].Sites, all[same].endings = append(all[same].Sites, s.Sites...), append(all[same].endings, s.endings...)
			} else {
				all = append(all, s)
			}
		}
	}
	for _, input := range w.Inputs {
		if input.Default == nil || !input.Default.Fixed() {
			continue
		}
		if text := joined(joined(w.value(input.Term, ""), " shall default to "), joined(w.value(input.Default, source(input.Site)), ".")); text != "" && !w.refused[text] {
			all = append(all, Sentence{Text: text, Sites: []code.Site{input.Site}})
		}
	}
	return all
}

const onSuccess = "on success"

// The leads that refer to the sentences before them.
const (
	otherwise = "otherwise"
	allOthers = "in all other cases"
)

// state words effects in one sentence, or else in several.
func (w *writer) state(leads []string, effects []effect) []Sentence {
	for _, lead := range leads {
		if len(effects) == 0 || len(effects) > mostEffects {
			break
		}
		if s := sentence(lead, effects); !w.refused[s.Text] {
			return []Sentence{s}
		}
	}
	if len(effects) < 2 {
		return nil
	}
	// A second "otherwise" would speak of what the first one leaves.
	half := len(effects) / 2
	last := w.state(leads, effects[half:])
	first := w.state(slices.DeleteFunc(slices.Clone(leads), follows), effects[:half])
	if len(last) > 0 && slices.ContainsFunc(last, func(s Sentence) bool { return s.Follows }) {
		slices.SortStableFunc(last, func(a, b Sentence) int { return rank(b.Follows) - rank(a.Follows) })
		return append(last, first...)
	}
	return append(first, last...)
}

func rank(b bool) int {
	if b {
		return 1
	}
	return 0
}

func follows(lead string) bool { return strings.HasPrefix(lead, otherwise) || lead == allOthers }

func sentence(lead string, effects []effect) (s Sentence) {
	var texts []string
	for _, e := range effects {
		texts, s.Sites, s.endings = append(texts, e.text), append(s.Sites, e.step.Site), append(s.endings, e.endings...)
	}
	text := strings.TrimPrefix(lead+", the function shall "+series(texts, "and")+".", ", ")
	s.Text, s.Follows = strings.ToUpper(text[:1])+text[1:], follows(lead)
	return s
}

// series joins "a, b and c".
func series(parts []string, conjunction string) string {
	last := len(parts) - 1
	if last < 1 {
		return strings.Join(parts, "")
	}
	return strings.Join(parts[:last], ", ") + " " + conjunction + " " + parts[last]
}
