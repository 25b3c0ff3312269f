package drift

import (
	"slices"

	"needlint/code"
	"needlint/internal/support/ident"
)

// longestInlined is the size in bytes up to which a function that only one version
// calls is taken for a name of its code, and mostInlined the number of such functions.
const longestInlined, mostInlined = 600, 24

// chooseCallees decides what each version follows: whatever the two do not call alike. Of the
// functions that only one calls, it follows those that code has plainly moved into or out of, and
// with short set any short one too. It reports whether there was such a short one.
func chooseCallees(was, now *side, short bool) (guessed bool) {
	reasons := []func(*side, *code.Symbol) bool{(*side).isHelperThere, (*side).isOnlyHere, (*side).holdsMovedCode}
	if short {
		reasons = append(reasons, func(s *side, callee *code.Symbol) bool {
			isShort := !s.other.calls(callee.Short()) && len(textOf(callee)) <= longestInlined
			guessed = guessed || isShort
			return isShort
		})
	}
	// Each function that is followed brings calls of its own, which may be the other version's.
	for range mostInlined {
		if !slices.ContainsFunc(reasons, func(reason func(*side, *code.Symbol) bool) bool {
			return now.followOne(reason) || was.followOne(reason)
		}) {
			break
		}
	}
	kept := func(s *side) []*code.Symbol { return slices.DeleteFunc(slices.Clone(s.followed), s.isCalledAlike) }
	was.followed, now.followed = kept(was), kept(now)
	was.reached.Members, now.reached.Members = was.followed, now.followed
	return guessed
}

// followOne follows the first callee for which there is a reason.
func (s *side) followOne(reason func(*side, *code.Symbol) bool) bool {
	tried := map[*code.Symbol]bool{nil: true}
	for i := range s.reached.Calls {
		callee := s.targetOf(&s.reached.Calls[i])
		if tried[callee] {
			continue
		}
		if tried[callee] = true; callee.Kind != code.Function || slices.Contains(s.followed, callee) || !reason(s, callee) {
			continue
		}
		own := s.program.Scope(callee)
		s.followed = slices.Concat(s.followed, []*code.Symbol{callee}, slices.DeleteFunc(slices.Clone(own.Members), func(member *code.Symbol) bool {
			return member == callee || member.Kind != code.Function || slices.Contains(s.followed, member)
		}))
		s.reached.Calls = slices.Clip(s.reached.Calls)
		for i := range own.Calls {
			if !s.indexed().places[placeOf(&own.Calls[i])] {
				s.reached.Calls = append(s.reached.Calls, own.Calls[i])
			}
		}
		s.reached.Raises, s.reached.Parts = slices.Concat(s.reached.Raises, own.Raises), slices.Concat(s.reached.Parts, own.Parts)
		return true
	}
	return false
}

// targetOf also takes a method of an unknown object for the function of its name that only this version has and calls.
func (s *side) targetOf(c *code.Call) *code.Symbol {
	name := ident.Last(c.Name)
	if c.Target != nil || c.Origin != code.Unknown {
		return c.Target
	}
	if _, known := s.guessed[name]; !known {
		if s.guessed[name] = nil; !s.other.calls(name) {
			if callee := s.nearby(name); callee != nil && callee.Kind == code.Function && !s.other.defines(callee) {
				s.guessed[name] = callee
			}
		}
	}
	return s.guessed[name]
}

// isHelperThere reports whether the other version has a callee as a helper, with other code.
func (s *side) isHelperThere(callee *code.Symbol) bool {
	helpers := s.other.members[callee.Name]
	return len(helpers) > 0 && !sameText(s.program.Twins(callee), helpers)
}

func (s *side) isOnlyHere(callee *code.Symbol) bool {
	return !s.other.calls(callee.Short()) && !s.other.defines(callee)
}

// holdsMovedCode reports whether a callee calls something that only the other version calls itself.
func (s *side) holdsMovedCode(callee *code.Symbol) bool {
	return !s.other.calls(callee.Short()) && slices.ContainsFunc(s.program.Scope(callee).Calls, func(c code.Call) bool {
		return c.Target != nil && s.other.calls(c.Target.Short()) && !s.calls(c.Target.Short())
	})
}

// isCalledAlike reports whether the other version calls a function as often, with the same code and the same helpers.
func (s *side) isCalledAlike(function *code.Symbol) bool {
	if slices.Contains(s.scope.Symbols, function) {
		return false
	}
	if others := s.other.members[s.label(function)]; len(others) > 0 && slices.Contains(s.scope.Members, function) {
		return s.callsOf(function.Short()) == s.other.callsOf(function.Short()) && SameText(Of(s.program.Scope(function)), Of(s.other.program.Scope(others[0])))
	}
	return slices.ContainsFunc(s.other.targetsNamed(function.Short()), func(target *code.Symbol) bool {
		return target.Name == function.Name && sameText(s.program.Twins(function), s.other.program.Twins(target))
	})
}

func (s *side) calls(name string) bool { return s.callsOf(name) > 0 }

// defines reports whether this version has a symbol of the other.
func (s *side) defines(symbol *code.Symbol) bool {
	f, err := s.program.File(symbol.File.Path)
	isNamesake := func(own *code.Symbol) bool { return own != nil && own.Name == symbol.Name }
	return err == nil && (isNamesake(f.Symbol(symbol.Qualified())) || slices.ContainsFunc(f.Symbols, isNamesake))
}

// hasNamesakes reports whether the two versions call functions of one name from several modules that both have.
func (s *side) hasNamesakes(name string) bool {
	var targets []*code.Symbol
	for _, t := range append(s.targetsNamed(name), s.other.targetsNamed(name)...) {
		if t.Kind == code.Function && t.Owner() == "" && !t.Declared && s.defines(t) && s.other.defines(t) {
			targets = append(targets, t)
		}
	}
	return slices.ContainsFunc(targets, func(t *code.Symbol) bool {
		return t.File.Path != targets[0].File.Path || t.Namespace != targets[0].Namespace
	})
}
