package verdict

import (
	"math"
	"slices"
	"strings"

	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
)

// operation is an operator that the code applies, or a choice of the smaller or larger value.
type operation struct {
	op       string
	operands [2]*outcome.Term
	step     *outcome.Step
}

func (f *function) operations() []operation {
	if f.operation != nil {
		return f.operation
	}
	f.operation = []operation{}
	seen := map[*outcome.Term]bool{}
	for _, s := range f.Steps {
		terms(s, func(x *outcome.Term) {
			x.Walk(func(part *outcome.Term) bool {
				if part.Op == outcome.Operation && len(part.Args) == 2 && len(part.Text) <= 3 && part.Text != "is" && part.Text != "in" && !seen[part] {
					f.operation = append(f.operation, operation{part.Text, [2]*outcome.Term(part.Args), s})
				}
				isNew := !seen[part]
				seen[part] = true
				return isNew
			})
		})
		switch isBinary := s.Kind == outcome.Call && len(s.Value.Args) == 2; {
		case isBinary && (s.Name == "min" || s.Name == "max"):
			f.operation = append(f.operation, operation{s.Name, [2]*outcome.Term(s.Value.Args), s})
		case isBinary && s.Open && f.Semantics.TailValue:
			if op := checkedOperators[s.Value.Name()[strings.IndexByte(s.Value.Name(), '_')+1:]]; op != "" {
				f.operation = append(f.operation, operation{op, [2]*outcome.Term(s.Value.Args), s})
			}
		case s.Kind == outcome.Test && isOrdering(s.Op) && only(s.Left) != nil && only(s.Right) != nil:
			f.addChoice(s)
		}
	}
	return f.operation
}

// addChoice finds `if a > b { x = b }`, which takes the smaller.
func (f *function) addChoice(test *outcome.Step) {
	left, right := only(test.Left), only(test.Right)
	for _, s := range f.Steps {
		if s.Order < test.Order || s.Kind == outcome.Test || s.Value != left && s.Value != right || s.Test != test.Holds && s.Test != f.Not(test.Holds) {
			continue
		}
		other := map[bool]*outcome.Term{true: right, false: left}[s.Value == left]
		if !slices.ContainsFunc(s.Old, func(c outcome.Case) bool { return c.Term == other }) && !slices.ContainsFunc(f.Steps, func(twin *outcome.Step) bool {
			return twin.Value == other && twin.Kind == s.Kind && twin.Name == s.Name && twin.Place == s.Place && twin.Kind != outcome.Call
		}) {
			continue
		}
		isSmaller := (test.Op[0] == '<') == (s.Value == left) == (s.Test == test.Holds)
		f.operation = append(f.operation, operation{map[bool]string{true: "min", false: "max"}[isSmaller], [2]*outcome.Term{left, right}, test})
		return
	}
}

// checkedOperators holds the operators of Rust's `checked_add` and its like.
var checkedOperators = map[string]string{"add": "+", "sub": "-", "mul": "*", "div": "/", "shl": "<<", "shr": ">>"}

// kin holds the operators that may stand for each one.
var kin = map[string][]string{
	"+": {"+", "|"}, "|": {"|", "+"}, "-": {"-"}, "*": {"*", "<<", "**"}, "<<": {"<<", "*"}, "/": {"/", "//", ">>", ">>>"}, ">>": {">>", ">>>", "/", "//"},
	"%": {"%", "&"}, "&": {"&", "%"}, "**": {"**", "<<", "*"}, "min": {"min"}, "max": {"max"},
}

// likeness scores how well an operand of a sentence describes a term.
func (f *function) likeness(p *sentence.Phrase, x *outcome.Term) float64 {
	if p.Op == "number" {
		if n, known := x.Value(); known && math.Abs(n) == math.Abs(p.Number) {
			return map[bool]float64{true: 1, false: 2}[p.Number <= 2]
		}
		return 0
	}
	n := f.namingOf(x)
	words := n.around
	if slices.ContainsFunc(namesIn(p.Words), n.isCalled) {
		return 2.5
	} else if slices.ContainsFunc(namesIn(p.Words), n.holds) {
		return 1.5
	}
	said := bagOf(p.Words)
	return min(2.5, 0.7*float64(said.shared(words))+0.8*float64(said.shared(n.own)))
}

// otherFormula refutes an operator where the code applies another to the same operands, or the same one with another number.
func (f *function) otherFormula(s *sentence.Sentence) *Refutation {
	queue := slices.Clone(s.Formulas)
	for _, statement := range s.Statements {
		for _, e := range statement.Effects {
			if e.Value != nil && len(e.Value.Of) == 2 && e.Value.Of[0] == e.Target {
				queue = append(queue, e.Value)
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		if queue = append(queue, p.Of...); len(p.Of) != 2 || kin[p.Op] == nil || p.Op == "/" && f.isSpelling(p) || hasKey(s.Words, "half") && hasKey(s.Words, "times") {
			continue
		}
		if rival := f.rivalOf(p, bagOf(s.Words)); rival != nil && !slices.ContainsFunc(s.Formulas, func(whole *sentence.Phrase) bool {
			return whole != p && slices.Contains(whole.Of, p) && whole.Op == "*"
		}) && !slices.ContainsFunc(p.Of, func(part *sentence.Phrase) bool { return slices.Contains(kin[part.Op], rival.op) }) && !f.record.applies(rival.op, p) {
			written := rival.op + "(" + rival.operands[0].String() + ", " + rival.operands[1].String() + ")"
			if len(rival.op) < 3 {
				written = f.Apply(rival.op, rival.operands[0], rival.operands[1]).String()
			}
			return &Refutation{
				Aspect: Value, Words: p.Words, Claim: "formula " + p.String(), Says: sentence.Spell(s.Words), Does: "it computes `" + written + "`",
				Evidence: Evidence{rival.step.Site, "it computes `" + written + "` here"},
			}
		}
		if step := f.unscaled(p, s); step != nil {
			return &Refutation{
				Aspect: Value, Words: p.Words, Claim: "formula " + p.String(), Says: sentence.Spell(s.Words), Does: "it computes no `" + p.Op + " " + outcome.Spell(p.Of[1].Number) + "`",
				Evidence: Evidence{step.Site, "it " + does(step) + " here"},
			}
		}
	}
	return nil
}

// isSpelling reports whether a quotient is two words with a slash, as in rts/cts, of which the code has neither as a value.
func (f *function) isSpelling(p *sentence.Phrase) bool {
	return p.Of[0].Op == "name" && p.Of[1].Op == "name" && f.named(p.Of[0].Name) == nil && !f.hasName(p.Of[0].Name) || !hasKey(p.Words, "divided", "ratio", "half", "quarter") && f.termOf(p.Of[0]) == nil && p.Of[1].Op != "number"
}

// unscaled returns a step that has the operand of "twice x" or "x plus 1", when the code applies that factor or offset nowhere.
func (f *function) unscaled(p *sentence.Phrase, s *sentence.Sentence) *outcome.Step {
	by := p.Of[1]
	if by.Op != "number" || by.Unit != "" || p.Of[0].Op == "number" || p.Op != "*" && p.Op != "+" && p.Op != "-" || f.hasArithmeticCall(p.Op) && p.Op != "+" || f.isDerived(s) || f.Doubt != "" {
		return nil
	}
	isApplied := slices.ContainsFunc(f.operations(), func(o operation) bool {
		isKin := slices.Contains(kin[p.Op], o.op) || p.Op == "-" && o.op == "+" && by.Number != 1
		return isKin && slices.ContainsFunc(o.operands[:], func(x *outcome.Term) bool { return f.isFactor(p, by, o.op, x) }) || p.Op == "*" && o.op == "+" && o.operands[0] == o.operands[1]
	})
	isCompared := by.Number == 1 && slices.ContainsFunc(s.Bounds, func(c *sentence.Condition) bool { return c.Value != nil && len(c.Value.Of) > 0 || c.Op == "and" })
	if isApplied || isCompared || p.Op != "*" && f.hasOffset(p, by.Number) {
		return nil
	}
	for _, step := range f.Steps {
		if step.Kind != outcome.Test && step.In == nil && step.Value != nil && step.Value.Has(func(x *outcome.Term) bool {
			return (x.Op == outcome.Parameter || x.Op == outcome.Member || x.Op == outcome.Length) && f.likeness(p.Of[0], x) >= 1.5
		}) {
			return step
		}
	}
	return nil
}

// rivalOf returns the operation that a formula most likely describes, if that is not what the formula says.
func (f *function) rivalOf(p *sentence.Phrase, said bag) (rival *operation) {
	isOrdered := p.Op == "-" || p.Op == "/" || p.Op == "<<" || p.Op == ">>" || p.Op == "%"
	number := slices.IndexFunc(p.Of, func(operand *sentence.Phrase) bool { return operand.Op == "number" })
	if p.Of[1].Op == "number" {
		number = 1
	}
	own, top := -1.0, 0.0
	all := f.operations()
	for i, o := range all {
		straight := [2]float64{f.likeness(p.Of[0], o.operands[0]), f.likeness(p.Of[1], o.operands[1])}
		crossed := [2]float64{f.likeness(p.Of[0], o.operands[1]), f.likeness(p.Of[1], o.operands[0])}
		if isSwapped := crossed[0]+crossed[1] > straight[0]+straight[1]; isSwapped && (!isOrdered || !slices.Contains(kin[p.Op], o.op)) {
			straight, crossed = crossed, straight
		}
		score := max(straight[0]+straight[1], crossed[0]+crossed[1]) + 0.5*float64(min(3, said.shared(bag{}.withTerm(o.step.Place).withText(o.step.Name))))
		isKin := slices.Contains(kin[p.Op], o.op)
		theirs := slices.IndexFunc(o.operands[:], func(x *outcome.Term) bool { return x.Is(outcome.Number) })
		hasNumber := number < 0 || slices.ContainsFunc(o.operands[:], func(x *outcome.Term) bool { return f.isFactor(p, p.Of[number], o.op, x) })
		switch {
		case isKin && hasNumber && crossed[0]+crossed[1] < straight[0]+straight[1]+2:
			own = max(own, score+map[bool]float64{true: 1}[number >= 0])
			continue
		case isKin && !hasNumber && p.Of[number].Implied && theirs >= 0 && slices.ContainsFunc(p.Of, func(part *sentence.Phrase) bool { return len(part.Of) > 0 }), o.step.Foreign, isKin && !hasNumber && theirs < 0 && score < 2, o.step.Kind == outcome.Test && o.op == "-" && o.step.Op == "==":
			continue
		case isKin && !hasNumber && theirs < 0:
		case isKin && !hasNumber && !f.record.names(o.operands[theirs].Name()) && (o.operands[theirs].Literal.Number == 1 || !f.record.states(o.operands[theirs].Literal.Number)):
			score += map[bool]float64{true: 1.3, false: 2}[o.operands[theirs].Literal.Number == 1]
		case (p.Op == "min" || p.Op == "max") && (o.op == "min" || o.op == "max") && score > 0:
			score += 1.5
		case min(straight[0], straight[1]) > 0:
			score++
		case max(straight[0], straight[1]) < 1.5:
			continue
		}
		if score > top {
			rival, top = &all[i], score
		}
	}
	// Library calls do arithmetic too, as `checked_sub` and `add` do.
	if f.hasArithmeticCall(p.Op) || number >= 0 && (p.Op == "+" || p.Op == "-") && f.hasOffset(p, p.Of[number].Number) && own < 0 {
		return nil
	}
	if (own < 0 && top >= 2 || top >= own+2.5 && top >= 4) && (p.Op != "min" && p.Op != "max" || rival.op == "min" || rival.op == "max") {
		return rival
	}
	return nil
}

// applies reports whether another formula of the record has an operator that is not p's own.
func (r *record) applies(op string, p *sentence.Phrase) bool {
	return !slices.Contains(kin[p.Op], op) && slices.ContainsFunc(r.sentences, func(s *sentence.Sentence) bool {
		return slices.Contains(s.Formulas, p) && slices.ContainsFunc(s.Formulas, func(other *sentence.Phrase) bool { return other != p && slices.Contains(kin[other.Op], op) })
	})
}

// isFactor reports whether an operand of the code does what the sentence's number does.
func (f *function) isFactor(p, stated *sentence.Phrase, op string, x *outcome.Term) bool {
	n, known := x.Value()
	switch isShift := op[0] == '<' || op[0] == '>'; {
	case !known:
		return x.Fixed()
	case p.Op == "**":
		return true
	case isShift && p.Op != "<<" && p.Op != ">>":
		return math.Pow(2, n) == stated.Number
	case !isShift && (p.Op == "<<" || p.Op == ">>"):
		return math.Pow(2, stated.Number) == n
	case op == "&" && p.Op == "%":
		return n+1 == stated.Number
	}
	return n == stated.Number || timeUnit(stated.Unit) > 0
}

// hasOffset reports whether the code adds up to a stated offset in several steps.
func (f *function) hasOffset(p *sentence.Phrase, offset float64) (found bool) {
	if p.Op == "-" {
		offset = -offset
	}
	return slices.ContainsFunc(f.operations(), func(o operation) bool {
		if o.op != "+" && o.op != "-" {
			return false
		}
		of, _, sum := outcome.Linear(f.Apply(o.op, o.operands[0], o.operands[1]))
		return of != nil && sum == offset
	})
}

var arithmeticCalls = map[string][]string{
	"+": {"add", "plus", "increment", "sum", "append", "concat"}, "-": {"sub", "subtract", "minus", "since", "elapsed", "diff", "difference", "distance", "decrement"},
	"*": {"mul", "multiply", "pow"}, "/": {"div", "divide", "divmod"}, "%": {"rem", "mod", "divmod"}, "<<": {"shl"}, ">>": {"shr"}, "**": {"pow"},
	"min": {"min", "clamp"}, "max": {"max", "clamp"}, "|": {"union"},
}

func (f *function) hasArithmeticCall(op string) bool {
	return slices.ContainsFunc(f.Steps, func(s *outcome.Step) bool {
		return s.Kind == outcome.Call && s.Open && (!f.Semantics.TailValue || len(s.Value.Args) != 2 || checkedOperators[s.Value.Name()[strings.IndexByte(s.Value.Name(), '_')+1:]] == "") && slices.ContainsFunc(outcome.Words(s.Value.Name()), func(word string) bool { return slices.Contains(arithmeticCalls[op], word) })
	})
}
