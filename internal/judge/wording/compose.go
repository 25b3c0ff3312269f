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
	first   *outcome.Step
	effects []effect
	// plain holds the leads that stand alone, the best first, and chained is the one that follows an "otherwise".
	plain   []string
	chained string
}

type effect struct {
	step *outcome.Step
	text string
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
		text.WriteString(part.Text() + "\n")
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

// gather sorts the steps into groups: one for each ending, then those of the other effects.
func (w *writer) gather() {
	for _, s := range w.endings {
		w.groups = append(w.groups, &group{first: s})
	}
	for _, s := range w.Steps {
		text := w.sideEffect(s)
		if text == "" {
			continue
		}
		i := slices.IndexFunc(w.groups, func(g *group) bool { return g.first.When == s.When })
		if i < 0 && len(w.groups) < len(w.endings)+mostSideGroups {
			i, w.groups = len(w.groups), append(w.groups, &group{first: s})
		}
		if i >= 0 && !slices.ContainsFunc(w.groups[i].effects, func(e effect) bool { return e.text == text }) {
			w.groups[i].effects = append(w.groups[i].effects, effect{s, text})
		}
	}
	for _, g := range w.groups {
		if text := w.ending(g.first, len(g.effects) > 0); text != "" {
			g.effects = append(g.effects, effect{g.first, text})
		}
		if len(g.effects) > 0 {
			g.plain, g.chained = w.leads(g.first)
		}
	}
}

// compose returns the best sentences that have not been refused.
func (w *writer) compose() (all []Sentence) {
	if w.groups == nil {
		w.gather()
	}
	// An "otherwise" needs each earlier ending stated, and an "otherwise, if" each one that is no failure.
	allSaid, resultsSaid := true, true
	for i, g := range w.groups {
		leads := g.plain
		switch {
		case !g.first.Ends() || len(all) == 0:
		case i == len(w.endings)-1 && allSaid && len(all) == 1:
			leads = slices.Concat([]string{otherwise}, leads)
		case i == len(w.endings)-1 && allSaid:
			leads = slices.Concat([]string{allOthers}, leads)
		case resultsSaid && g.chained != "":
			leads = slices.Concat(leads, []string{otherwise + ", " + g.chained})
		}
		said := w.state(leads, g.effects)
		if !slices.ContainsFunc(said, func(s Sentence) bool { return s.ending != nil }) {
			allSaid, resultsSaid = false, resultsSaid && g.first.Fails()
		}
		for _, s := range said {
			if !slices.ContainsFunc(all, func(other Sentence) bool { return other.Text == s.Text }) {
				all = append(all, s)
			}
		}
	}
	for _, input := range w.Inputs {
		if input.Default == nil || !input.Default.Fixed() {
			continue
		}
		if text := "`" + input.Term.Text + "` shall default to " + w.value(input.Default, input.Site.Text()) + "."; !w.refused[text] && !strings.HasSuffix(text, " .") {
			all = append(all, Sentence{Text: text, Sites: []code.Site{input.Site}})
		}
	}
	return all
}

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
		if texts, s.Sites = append(texts, e.text), append(s.Sites, e.step.Site); e.step.Ends() {
			s.ending = e.step
		}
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
