package verdict

import (
	"slices"

	"needlint/code"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
)

// judgeDefault holds a stated default against the signature, or else against the constants that a place is given.
func (f *function) judgeDefault(j *judgement, s *sentence.Statement, e *sentence.Effect) {
	stores, how := f.storesOf(e.Target, true)
	type candidate struct {
		value *outcome.Term
		site  code.Site
		names []string
		// isDefault is set where the code shows that the value stands in for a missing one.
		isDefault bool
	}
	var all []candidate
	for _, place := range stores {
		if input := place.input; input != nil && input.Default != nil {
			all = append(all, candidate{input.Default, input.Site, place.paths, !input.Default.Is(outcome.Null) || len(place.steps) == 0})
		}
		for _, step := range place.steps {
			if step.Value.Fixed() || step.Value.Op == outcome.Built || step.Value.Op == outcome.List {
				all = append(all, candidate{step.Value, step.Site, place.paths, f.standsIn(step)})
			}
		}
	}
	if len(all) == 0 || e.Denied {
		j.cannotTell("the code shows no default for \"" + sentence.Spell(e.Target.Words) + "\"")
		return
	}
	j.concerns = true
	nearest, m := all[0], differs
	for _, c := range all {
		if here := f.agrees(e.Value, c.value, c.names); here > m || here == m && c.isDefault {
			nearest, m = c, here
		}
	}
	evidence := Evidence{nearest.site, "the default is " + valued(nearest.value)}
	isSole := !slices.ContainsFunc(all, func(c candidate) bool { return c.isDefault && c.value != nearest.value })
	switch {
	case m <= unlike:
		r := Refutation{
			Aspect: Value, Words: e.Value.Words, Claim: "default of " + e.Target.String() + " " + e.Value.String(), Says: sentence.Spell(s.Words), Does: evidence.Message,
			Evidence: evidence, Sure: how.named && m == differs && nearest.isDefault && !nearest.value.Is(outcome.Null) && len(s.Context) == 0 && s.Condition == nil,
		}
		r.Note("default", true)
		r.Note("value-in-words", e.Value.Op == "thing" || e.Value.Op == "state")
		r.Note("default-a-literal", e.Value.Op != "thing" && e.Value.Op != "name" && nearest.value.Literal != nil && !nearest.value.Is(outcome.Null) && !f.record.gives(nearest.value))
		r.Note("instead-fixed", !nearest.value.Is(outcome.Null) && nearest.isDefault)
		j.refutations = append(j.refutations, r)
	case m == same && how.whole && nearest.isDefault && isSole && s.Condition == nil:
		j.evidence = append(j.evidence, evidence)
	default:
		j.cannotTell("the code does not show that \"" + sentence.Spell(e.Value.Words) + "\" is the default")
	}
}

// standsIn reports whether a step is taken just where a value of the same name is null.
func (f *function) standsIn(step *outcome.Step) bool {
	atoms := f.Atoms(step.Test)
	if len(atoms) != 1 || step.Kind == outcome.Bind && folded(atoms[0].Subject.Name()) != folded(step.Name) || step.Kind == outcome.Write && folded(atoms[0].Subject.Name()) != folded(step.Place.Name()) {
		return false
	}
	return atoms[0].Value.Is(outcome.Null) && step.Test == f.Holds(atoms[0]) || atoms[0].Op == "" && step.Test == f.Not(f.Holds(atoms[0]))
}
