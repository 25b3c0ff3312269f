// Package likeness finds the part of a sentence that the code has otherwise, where
// the sentence was not understood as a whole.
//
// It lines each clause up with the steps that have its words, and looks at what the clause
// states about them: a value, a name, an operator, a bound, an order, an ending.
// Where the step has something else, that is an Objection. Words are weak evidence, so an
// objection notes the signs for and against it, and stands only if their points add up.
// Nothing here confirms a sentence.
package likeness

import (
	"needlint/code"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
)

// Record is the sentences about one function, with what is known of them for sure.
type Record struct {
	Table     *outcome.Table
	Scope     *code.Scope
	Sentences []*sentence.Sentence
	// Case returns the calls that meet a statement's condition, as far as that was understood.
	Case func(*sentence.Statement) Case
	// Match returns the steps that have an effect, or nil if it was not understood.
	Match func(*sentence.Effect) *Match
	// IsOthers reports whether a word stands in advice, or in a clause about other code.
	IsOthers func(sentence.Word) bool
	// Reaches reports whether a project function that the code calls has a name.
	Reaches func(name string) bool
}

// Case is a condition in terms of the code.
type Case struct {
	Holds outcome.Formula
	// Whole is set when each of its words was accounted for, and Named when its subjects are given by name.
	Whole, Named bool
}

// Match sorts the steps of an effect's kind into those that have it, may have it and have another value.
type Match struct {
	Found, Perhaps, Rivals []*outcome.Step
	Fails                  bool
}

// Kind is what an Objection is about. It names a section of points.txt.
type Kind string

// The kinds.
const (
	// Number, Literal, Constant, Callee, Operator and Choice: the code lacks it, and the Step has another, which is Has.
	Number   Kind = "number"
	Literal  Kind = "literal"
	Constant Kind = "constant"
	Callee   Kind = "callee"
	Operator Kind = "operator"
	Choice   Kind = "choice"
	// Misapplied: the code has the operator, but the Step, which has the operands, has another.
	Misapplied Kind = "misapplied"
	// Factor: the Step lacks a stated factor or offset.
	Factor Kind = "factor"
	// Bound: the Step, a test, takes the bound itself to the other side.
	Bound Kind = "bound"
	// Opposite: the Step has what is stated, but cannot be taken in that case.
	Opposite Kind = "opposite"
	// Ending and Stored: the Step gives or stores something else in that case.
	Ending Kind = "ending"
	Stored Kind = "stored"
	// Entailed: the table refutes the sentence, if its plain words were bound rightly. The caller makes these.
	Entailed Kind = "entailed"
	// Crossed: two parts of a sentence fit each other's places, which are the Step and Other.
	Crossed Kind = "crossed"
	// Order: the Step comes before Other.
	Order Kind = "order"
)

// variable is an item to which there are no objections.
const variable Kind = "variable"

// Objection is one way in which a sentence may be false.
type Objection struct {
	Kind Kind
	// Words is the part that is objected to, and Clause what a message quotes.
	Words, Clause []sentence.Word
	Step, Other   *outcome.Step
	Has           string
	// Bound is the comparison, for that Kind.
	Bound *sentence.Condition
	// ByNames is set when the case and what is objected to are given by name. It then stands whatever its Signs.
	ByNames bool
	Signs
}

// Alignment is a record lined up with its function.
type Alignment struct {
	Record
	sites  []*site
	bySite map[*outcome.Step]*site
	index
	facts    []*fact
	texts    []*text
	mentions []*mention
	// described holds the constants that the function gives or stores, with what sets each apart.
	described []description
	// unheard is the share of the record's words that no site has.
	unheard float64
}

// mostSentences and mostWords bound what is lined up. The rest gets no objection.
const mostSentences, mostWords = 100, 90

// Align lines a record up with its function.
func Align(r Record) *Alignment {
	a := &Alignment{Record: r, bySite: map[*outcome.Step]*site{}}
	a.readSites()
	for _, s := range a.Sentences[:min(len(a.Sentences), mostSentences)] {
		if len(s.Words) > 0 && len(s.Words) <= mostWords {
			a.texts = append(a.texts, a.readText(s))
		}
	}
	a.readFacts()
	a.followCourse()
	for _, t := range a.texts {
		for _, c := range t.clauses {
			if c.isCondition {
				c.sense = a.senseOf(c)
			}
			a.speak(c)
		}
	}
	a.describeConstants()
	for _, t := range a.texts {
		a.readMentions(t)
	}
	a.assignFacts()
	count := 1.0
	for _, t := range a.texts {
		unheard, all := novelty(t, 0, len(t.Words))
		a.unheard, count = a.unheard+unheard, count+all
	}
	a.unheard /= count
	return a
}

// Objections returns all that may be said against a sentence of the record, whether it stands or not.
func (a *Alignment) Objections(s *sentence.Sentence) (all []*Objection) {
	for _, t := range a.texts {
		if t.Sentence != s {
			continue
		}
		add := func(o *Objection) {
			if o != nil {
				o.Measure("record-unheard", 2*a.unheard-0.7, 1)
				a.noteFit(o, t)
				all = append(all, o)
			}
		}
		for _, m := range t.mentions {
			add(a.substitute(m))
			add(a.otherFactor(m))
			add(a.opposite(m))
		}
		add(a.crossed(t))
		for _, c := range t.clauses {
			add(a.otherBound(c))
			add(a.otherOrder(c))
		}
		for _, statement := range s.Statements {
			for _, e := range statement.Effects {
				add(a.otherEffect(a.readEffect(t, statement, e)))
			}
		}
	}
	return all
}
