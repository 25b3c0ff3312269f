package verdict

import (
	"math"
	"math/bits"
	"slices"

	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
)

// end says which end of a number some words speak of: 1 for the high one, -1 for the low one, else 0.
func end(w sentence.Word) int {
	return map[string]int{"high": 1, "highest": 1, "upper": 1, "top": 1, "low": -1, "lowest": -1, "lower": -1}[w.Key]
}

// otherEnd refutes "the highest bit" where the code masks only the lowest, and the reverse, and "low byte first" where the high one is first.
func (f *function) otherEnd(s *sentence.Sentence) *Refutation {
	at := slices.IndexFunc(s.Words, func(w sentence.Word) bool { return end(w) != 0 })
	if at < 0 || at+1 == len(s.Words) {
		return nil
	}
	var step *outcome.Step
	switch said, rest := end(s.Words[at]), s.Words[at+1:]; {
	case rest[0].Key == "bit" && f.masksEnd(said, true) == nil && !f.record.speaksOf(-said):
		step = f.masksEnd(-said, false)
	case hasKey(rest[:1], "byte", "nibble", "half") && hasKey(rest[1:min(len(rest), 4)], "first", "before", "followed", "then") && !hasKey(s.Words[:at], "then", "before", "first", "after"):
		if high, low := f.part(1), f.part(-1); high != nil && low != nil && high != low && (high.Order < low.Order) != (said > 0) {
			step = map[bool]*outcome.Step{true: low, false: high}[said > 0]
		}
	}
	if step == nil {
		return nil
	}
	words := s.Words[at : at+2]
	return &Refutation{Aspect: Value, Words: words, Claim: sentence.Spell(words), Says: sentence.Spell(s.Words), Does: "the code has the other end there", Evidence: Evidence{step.Site, step.Site.Text()}}
}

// speaksOf reports whether the record has the bit at one end.
func (r *record) speaksOf(which int) bool {
	return slices.ContainsFunc(r.sentences, func(s *sentence.Sentence) bool {
		for i, w := range s.Words[:max(0, len(s.Words)-1)] {
			if end(w) == which && s.Words[i+1].Key == "bit" {
				return true
			}
		}
		return false
	})
}

// masksEnd returns a step that has a mask of the bit at one end, or of all bits but that, or nil. With isHoped, one of unknown value counts.
func (f *function) masksEnd(which int, isHoped bool) *outcome.Step {
	for _, u := range f.numbersOf().uses {
		n, _ := u.term.Value()
		if which > 0 && n > 0 && n < 1<<63 && bits.OnesCount64(uint64(n)) == 1 && bits.Len64(uint64(n))%8 == 0 {
			return u.step
		}
	}
	for _, o := range f.operations() {
		n, isKnown := o.operands[1].Value()
		isLowest := (o.op == "&" || o.op == "|") && (n == 1 || n == 254 || n == -2 || !isKnown && isHoped && o.op == "&") || o.op == "%" && n == 2
		isHighest := o.op == "&" && (n == 127 || !isKnown && isHoped) || (o.op == ">>" || o.op == "<<") && int(n)%8 == 7
		if !o.step.Foreign && (which < 0 && isLowest || which > 0 && isHighest) {
			return o.step
		}
	}
	return nil
}

// part returns the first step that hands on the high or the low byte or nibble of a value, or nil.
func (f *function) part(which int) *outcome.Step {
	has := func(x *outcome.Term, op string, numbers ...float64) bool {
		return x.Has(func(y *outcome.Term) bool {
			if y.Op != outcome.Operation || y.Text != op || len(y.Args) != 2 {
				return false
			}
			n, _ := y.Args[1].Value()
			return slices.Contains(numbers, n)
		})
	}
	for _, s := range f.Steps {
		if s.Kind != outcome.Write && (s.Kind != outcome.Call || s.Inert) || s.Foreign {
			continue
		}
		if isHigh := has(s.Value, ">>", 4, 8) || has(s.Value, ">>>", 4, 8); isHigh == (which > 0) && (isHigh || has(s.Value, "&", 15, 255)) {
			return s
		}
	}
	return nil
}

// otherWidth refutes "the low 3 bits" where the code masks and shifts by other widths alone.
func (f *function) otherWidth(s *sentence.Sentence) *Refutation {
	for i, n := range s.Words {
		if n.Kind != sentence.Number || !hasKey(s.Words[i+1:min(len(s.Words), i+2)], "bits") || n.Number < 2 || n.Number > 63 ||
			!hasKey(s.Words[max(0, i-1):i], "low", "lowest", "lower", "high", "highest", "upper", "top", "by", "of") && !hasKey(s.Words[i+1:min(len(s.Words), i+5)], "time") {
			continue
		}
		var rival *operation
		for k, o := range f.operations() {
			width, isWidth := widthOf(o)
			if isWidth && (width == n.Number || o.op != "&" && hasKey(s.Words[:i], "high", "highest", "upper", "top") && math.Mod(width+n.Number, 8) == 0) || width < 0 {
				rival = nil
				break
			} else if isWidth && width > 1 && !o.step.Foreign && !f.record.states(width) && rival == nil {
				rival = &f.operations()[k]
			}
		}
		if rival != nil && (int(n.Number)%8 != 0 || n.Number == 24 || hasKey(s.Words[:i], "shifted")) {
			written := quoted(f.Apply(rival.op, rival.operands[0], rival.operands[1]))
			return &Refutation{
				Aspect: Value, Words: []sentence.Word{n}, Claim: "number " + outcome.Spell(n.Number), Says: sentence.Spell(s.Words), Does: "it computes " + written,
				Evidence: Evidence{rival.step.Site, "it computes " + written + " here"},
			}
		}
	}
	return nil
}

// widthOf returns the number of bits that an operation keeps or moves by, which is negative for a mask of unknown value.
func widthOf(o operation) (width float64, isWidth bool) {
	x := o.operands[1]
	if o.op == "&" && !x.Fixed() {
		x = o.operands[0]
	}
	n, known := x.Value()
	switch {
	case !known && x.Fixed() && (o.op == "&" || o.op == "<<" || o.op == ">>"):
		return -1, false
	case !known || n < 1 || n >= 1<<63:
		return 0, false
	case o.op == "&":
		return float64(bits.OnesCount64(uint64(n))), true
	case o.op == "<<" || o.op == ">>" || o.op == ">>>":
		return n, true
	}
	return float64(bits.Len64(uint64(n)) - 1), (o.op == "%" || o.op == "/" || o.op == "*") && bits.OnesCount64(uint64(n)) == 1
}
