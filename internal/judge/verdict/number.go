package verdict

import (
	"math"
	"math/bits"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"needlint/code"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
)

// numbers is the numbers of a function.
type numbers struct {
	// exact holds each one that the code has or works out, also in its names, types and comments.
	exact []float64
	// near holds those that its own steps have or work out.
	near []float64
	// uses holds those that its own steps have.
	uses []use
}

type use struct {
	term *outcome.Term
	step *outcome.Step
}

var numeral = regexp.MustCompile(`0[xX][0-9a-fA-F_]+|0[bB][01_]+|[0-9][0-9_]*(\.[0-9]+)?`)

func (f *function) numbersOf() *numbers {
	if f.numbers != nil {
		return f.numbers
	}
	all, seen := &numbers{}, map[*outcome.Term]bool{}
	add := func(n float64) { all.exact = append(all.exact, math.Abs(n)) }
	for _, s := range f.Steps {
		terms(s, func(x *outcome.Term) {
			x.Walk(func(part *outcome.Term) bool {
				// What another step has given a name is that step's.
				if seen[part] && len(part.Args) > 0 && (s.Foreign || part != x && len(part.Names) > 0) {
					return false
				}
				seen[part] = true
				if n, known := part.Value(); known {
					if add(n); !s.Foreign && (s.Kind != outcome.Call || !outcome.IsLogging(s.Name)) {
						all.uses, all.near = append(all.uses, use{part, s}), append(all.near, n)
					}
				} else if n, err := strconv.ParseUint(part.Text, 10, 32); err == nil && part.Op == outcome.String && !s.Foreign {
					all.uses, all.near = append(all.uses, use{f.Numeric(float64(n)), s}), append(all.near, float64(n))
					add(float64(n))
				} else if part.Op == outcome.List || part.Op == outcome.Built {
					add(float64(len(part.Args)))
				}
				return true
			})
		})
	}
	for _, input := range f.Inputs {
		if n, known := input.Default.Value(); known {
			add(n)
			all.near = append(all.near, n)
			all.uses = append(all.uses, use{input.Default, &outcome.Step{Kind: outcome.Bind, Name: input.Term.Text, Value: input.Default, Origin: outcome.Origin{Site: input.Site}}})
		}
	}
	for _, part := range f.record.Scope.Parts {
		for _, written := range numeral.FindAllString(part.File.Text[part.Start:min(part.End, part.Start+20_000)], -1) {
			if n, err := strconv.ParseFloat(code.Numeral(written), 64); err == nil {
				add(n)
			}
		}
	}
	slices.Sort(all.exact)
	all.exact, f.numbers = slices.Compact(all.exact), all
	return all
}

// stated is a number of a sentence with the words that say what it counts.
type stated struct {
	sentence.Word
	unit      string
	isExample bool
	// endsRange is set in "ten to fifteen", where the code may have only the start.
	endsRange bool
	around    []sentence.Word
}

func statedIn(s *sentence.Sentence) (all []stated) {
	for i, w := range s.Words {
		if w.Kind != sentence.Number {
			continue
		}
		n := stated{Word: w, around: s.Words[max(0, i-7):min(len(s.Words), i+4)]}
		n.endsRange = w.Key != "" && i > 1 && s.Words[i-1].Key == "to" && s.Words[i-2].Kind == sentence.Number
		n.isExample = i > 0 && s.Words[i-1].Key == "is" && hasKey(s.Words[:i], "if", "when") && !hasKey(s.Words[i+1:min(len(s.Words), i+3)], "or", "and")
		for _, next := range s.Words[i+1 : min(len(s.Words), i+3)] {
			if n.unit == "" && (timeUnit(next.Key) > 0 || octets[next.Key] > 0 || strings.HasPrefix(next.Key, "bit") || strings.HasPrefix(next.Key, "byte")) {
				n.unit = next.Key
			}
		}
		if hasKey(s.Words[max(0, i-3):i], "bit", "bits") {
			n.unit = "bit"
		}
		// "The two values" counts nothing in the code.
		if isTitle := i > 0 && s.Words[i-1].Kind == sentence.Name && n.unit == "" && i+1 < len(s.Words) && s.Words[i+1].IsContent(); isTitle {
			// In "the SQLite 3 header" it is part of a name.
			continue
		} else if w.Key == "" || n.unit != "" || i+1 == len(s.Words) || !s.Words[i+1].IsContent() {
			all = append(all, n)
		}
	}
	return all
}

// explains reports whether the code's number may be what the sentence gives as its own.
func (n stated) explains(theirs float64) bool {
	mine := math.Abs(n.Number)
	theirs = math.Abs(theirs)
	switch unit := timeUnit(n.unit); {
	case mine == theirs, mine > 1 && theirs > 0 && mine+theirs == 255:
		return true
	case unit > 0:
		return slices.Contains([]float64{unit, unit / 1e3, unit / 1e6, unit / 1e9}, theirs/mine) || math.Abs(theirs-mine*unit/1e9) < 1e-9
	case octets[n.unit] > 0:
		return theirs == mine*octets[n.unit] || theirs == mine*1000
	case strings.HasPrefix(n.unit, "bit") && theirs < 1<<63:
		mask := uint64(theirs)
		return theirs == math.Pow(2, mine) || float64(bits.OnesCount64(mask)) == mine && mask>>bits.TrailingZeros64(mask)+1 == 1<<int(mine) ||
			mask > 8 && float64(bits.Len64(mask)-1) == mine || theirs == mine+1 || theirs*8 == mine || mine < 8 && theirs == 8-mine
	case strings.HasPrefix(n.unit, "byte"):
		return theirs == mine*8 || mine <= 8 && theirs == math.Pow(2, 8*mine)-1
	}
	return false
}

// otherNumber refutes a number that the code does not have, where the code has one
// in a like place that the record does not have.
func (f *function) otherNumber(s *sentence.Sentence) *Refutation {
	for _, n := range statedIn(s) {
		all := f.numbersOf()
		said, near := bagOf(s.Words), bagOf(n.around)
		fits := func(u use) float64 {
			words := bag{}.withTerm(u.term).withTerm(u.step.Place).withText(u.step.Name).withText(u.step.Site.Text())
			if u.step.Kind == outcome.Test {
				terms(u.step, func(x *outcome.Term) { words = words.withTerm(x) })
			}
			score := float64(near.shared(words)+said.shared(words)) + 0.5*float64(said.shared(f.wordsAt(u.step)))
			return score + map[bool]float64{true: 2}[u.step.Kind == outcome.Return && u.step.Value == u.term && hasKey(n.around, "return", "returns", "returned", "gives", "result", "yields")]
		}
		if n.endsRange || math.Abs(n.Number) <= 1 || slices.ContainsFunc(all.near, n.explains) || f.isNextToLimit(n) || f.isSum(n) {
			continue
		}
		// What a type, a comment or other code has may be the source of a number, unless a step fits it well.
		least := map[bool]float64{true: 4}[slices.ContainsFunc(all.exact, n.explains) || f.isDerived(s)]
		if least > 0 && (hasKey(s.Words, "bit", "bits") || n.Number != math.Trunc(n.Number)) {
			continue
		}
		var rival *use
		top := 0.0
		for i, u := range all.uses {
			theirs, _ := u.term.Value()
			// "When x is 50" may be an example of a case that the code has as a range.
			if theirs == 0 && (u.step.Kind == outcome.Test || fits(u) < 4) || u.step.Kind == outcome.Test && isOrdering(u.step.Op) && n.isExample || theirs != 0 && theirs != 1 && f.record.states(theirs) || u.term.Op == outcome.Constant && (f.record.names(u.term.Name()) || u.term == u.step.Error || u.step.Kind == outcome.Return) {
				continue
			}
			if score := fits(u) + 1/(2+math.Abs(math.Log(math.Abs(max(theirs, -theirs, 0.01)/n.Number)))) - map[bool]float64{true: 2.5}[theirs == 1 || theirs == 0]; score > top {
				rival, top = &all.uses[i], score
			}
		}
		if rival != nil && top >= least {
			return &Refutation{
				Aspect: Value, Words: []sentence.Word{n.Word}, Claim: "number " + outcome.Spell(n.Number), Says: sentence.Spell(s.Words),
				Does: "the code has no " + n.Text + ", and has " + valued(rival.term), Evidence: Evidence{rival.step.Site, "it has " + valued(rival.term) + " here"},
			}
		}
	}
	return nil
}

func (f *function) isNextToLimit(n stated) bool {
	return slices.ContainsFunc(f.Tested(), func(a *outcome.Atom) bool {
		limit, known := a.Value.Value()
		isOpen := a.Op != "==" && a.Subject.Has(func(x *outcome.Term) bool { return x.Op == outcome.Constant && x.Literal == nil }) && bagOf(n.around).shared(bag{}.withTerm(a.Subject)) > 0
		return isOpen || known && a.Op != "==" && math.Abs(limit-n.Number) == 1
	})
}

// isSum reports whether a number is two of the code's addends together.
func (f *function) isSum(n stated) bool {
	var addends []float64
	for _, o := range f.operations() {
		for _, x := range o.operands {
			if value, known := x.Value(); known && o.op == "+" && value > 1 && !o.step.Foreign {
				if slices.Contains(addends, n.Number-value) && n.Number != 2*value {
					return true
				}
				addends = append(addends, value)
			}
		}
	}
	return false
}

// isDerived reports whether a sentence's numbers may follow from the code's own in ways that are not seen.
func (f *function) isDerived(s *sentence.Sentence) bool {
	// A constant of unknown value may be that number.
	said := bagOf(s.Words)
	isOpen := func(x *outcome.Term) bool {
		return x.Op == outcome.Constant && x.Literal == nil && (strings.HasPrefix(x.Text, "sizeof") || said.shared(bag{}.withText(x.Name())) > 0 && x.Name() == strings.ToUpper(x.Name()))
	}
	if slices.ContainsFunc(f.parts(), func(x *outcome.Term) bool {
		return isOpen(x) && !slices.ContainsFunc(f.Endings, func(end *outcome.Step) bool { return end.Error == x })
	}) {
		return true
	}
	for _, formula := range s.Formulas {
		if x := f.termOf(formula); x != nil && x.Literal != nil && slices.Contains(f.numbersOf().exact, x.Literal.Number) {
			return true
		}
	}
	return false
}
