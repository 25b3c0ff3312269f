// Package sentence reads a sentence of a record into conditions and effects. The
// English that it knows is in grammar.txt. It knows nothing about any code.
package sentence

import (
	"slices"

	"needlint/internal/judge/claim"
	"needlint/internal/support/wordset"
)

// Sentence is a sentence or a list item.
type Sentence struct {
	// Tokens is the sentence as written, and Words as it was parsed.
	Tokens []claim.Token
	Words  []Word
	// Asides holds what stood in parentheses.
	Asides     []Word
	Statements []*Statement
	// Bounds and Formulas hold the comparisons and the arithmetic anywhere in it, in
	// clauses that were not understood too. A bound's subject is the words before it.
	Bounds   []*Condition
	Formulas []*Phrase
	// Introduces is set on a lead-in that only the list below it completes.
	Introduces bool
	// Elsewhere is set when it tells of the past, of an example or of what others must do.
	Elsewhere bool
}

// Statement is effects, with the condition under which they occur.
type Statement struct {
	Words []Word
	// Condition is nil when none is stated.
	Condition *Condition
	// Only says that the effects need the condition, and Exactly that they also follow from it.
	Only, Exactly bool
	// Demand says that the condition is the breach of a "must".
	Demand bool
	// Elliptic is set when it has no verb of its own, and was given that of the statement before it.
	Elliptic bool
	// Always is set by "always" and "whatever", which allow no case to be set aside.
	Always bool
	// Context holds words that were not understood, and may narrow the condition.
	Context []Word
	Effects []*Effect
}

// Condition is a test, or several.
type Condition struct {
	// Op is "and", "or" or "not" over Of; a comparison of Subject with Value; or one of the constants below.
	Op      string
	Of      []*Condition
	Subject *Phrase
	Value   *Phrase
	Words   []Word
	// Narrowed is set when the words say more of the subject than the test does.
	Narrowed bool
}

// The tests that are no comparison.
const (
	// Absent is null, or whatever else the code takes for "not given".
	Absent = "absent"
	Null   = "null"
	Empty  = "empty"
	// True is the subject's own truth, and State that of the words in Value about it.
	True  = "true"
	State = "state"
	// Fits says that the subject has room in Value, a number of bits.
	Fits = "fits"
	// Reaches is "==" or ">=", and In membership.
	Reaches = "reaches"
	In      = "in"
	Typed   = "typed"
	// Fails is the failure of the subject, or with none of the function.
	Fails = "fails"
	// Otherwise is what the conditions in Of, those of earlier statements, leave.
	Otherwise = "otherwise"
	Unknown   = "unknown"
)

// Phrase is a noun phrase or a formula.
type Phrase struct {
	// Op is "thing", "pronoun", "name", "number", "string", "null", "true", "false" or
	// "state"; "and" or "or" for a list in Of; or an arithmetic operator, "min" or "max" on Of.
	Op    string
	Of    []*Phrase
	Words []Word
	// Name is set for "name", and Number and Unit for "number". Implied marks a number that a word such as "twice" stands for.
	Name    string
	Number  float64
	Unit    string
	Implied bool
}

// Verb is the sort of an Effect.
type Verb string

// The verbs. Each comment gives the fields that it uses.
const (
	// Returns gives Value, if any, as its result or as its error. Raises throws it.
	Returns Verb = "returns"
	Raises  Verb = "raises"
	// Fail ends with an error in any way, with Value if that is set.
	Fail     Verb = "fails"
	Exits    Verb = "exits"
	Succeeds Verb = "succeeds"
	Nothing  Verb = "does nothing"
	// Defaults, Sets and Limits have a Target and a Value. Is only describes its Target.
	Defaults Verb = "defaults"
	Sets     Verb = "sets"
	Is       Verb = "is"
	Limits   Verb = "limits"
	// Adds and Subtracts change Target by Value, if that is set.
	Adds      Verb = "adds"
	Subtracts Verb = "subtracts"
	// Changes writes Target. Denied, it leaves it as it is.
	Changes Verb = "changes"
	// Calls calls Target, with Value among its arguments if that is set.
	Calls Verb = "calls"
	// Checks tests Target, or the Condition.
	Checks Verb = "checks"
	Logs   Verb = "logs"
	// Does is any other verb.
	Does Verb = "does"
)

// Effect is one thing that the code is said to do.
type Effect struct {
	Verb          Verb
	Target, Value *Phrase
	Condition     *Condition
	// Actor is the subject of the verb where that is not plainly the function, or nil.
	Actor *Phrase
	// Denied is set by "not" and "never", and Maybe by "may" and "can".
	Denied, Maybe bool
	// Loose is set for verbs such as "gives" and "reports", which leave open how a value gets out.
	Loose bool
	// Before holds the effects that this one is said to precede.
	Before []*Effect
	// Mentioned is set on what stands after "before" or "after", and is not claimed to happen.
	Mentioned bool
	Words     []Word
}

var elsewhere = wordset.Of(`previously formerly e.g example historically originally todo would callers subclasses you implementers`)

// Read parses the sentences of a body.
func Read(prose *claim.Prose) (all []*Sentence) {
	var r reader
	var intro *Sentence
	for _, written := range prose.Sentences {
		s := &Sentence{Tokens: written.Tokens}
		s.Words, s.Asides = scan(written.Tokens)
		s.Elsewhere = slices.ContainsFunc(s.Words, func(w Word) bool { return elsewhere.Has(w.Key) })
		if !written.Item {
			intro = nil
		}
		words := s.Words
		for len(words) > 0 && (words[len(words)-1].Kind == Sign || words[len(words)-1].Key == "or" || words[len(words)-1].Key == "and") {
			words = words[:len(words)-1]
		}
		if intro != nil {
			// An item is read as the end of its lead-in, unless it reads better alone.
			words = completed(intro.Words, words)
		}
		r.read(s, words)
		if last := len(s.Words) - 1; last > 0 && s.Words[last].Key == ":" && !written.Item {
			if intro, s.Introduces = s, true; len(s.Statements) > 0 {
				r.earlier, s.Statements = r.earlier[:max(0, len(r.earlier)-1)], nil
			}
		}
		all = append(all, s)
	}
	for i, s := range all {
		s.Introduces = s.Introduces && i+1 < len(all) && prose.Sentences[i+1].Item
	}
	return all
}

// listWords stand in a lead-in for the items below it.
var listWords = wordset.Of(`any one either of the following conditions holds is true applies met do does : these in cases`)

// completed returns an item with its lead-in before it, where the two make one sentence.
func completed(intro, item []Word) []Word {
	end := len(intro)
	for end > 0 && listWords.Has(intro[end-1].Key) {
		end--
	}
	joined := slices.Concat(intro[:end], item)
	if end > 0 && intro[end-1].Key != "if" && intro[end-1].Key != "when" && slices.ContainsFunc(intro[:end], isConditional) && !slices.ContainsFunc(intro[:end], isComma) {
		joined = slices.Concat(intro[:end], []Word{{Kind: Sign, Key: ",", Text: ",", Token: intro[end-1].Token}}, item)
	}
	if slices.ContainsFunc(intro, func(w Word) bool { return w.Key == "all" }) {
		// Each item is then only a part of the condition.
		return nil
	}
	if parse(joined).cost <= parse(item).cost+notUnderstood || slices.ContainsFunc(intro, isConditional) {
		return joined
	}
	return item
}

func isConditional(w Word) bool {
	return slices.Contains([]string{"if", "when", "unless", "while", "on", "for"}, w.Key)
}
func isComma(w Word) bool { return w.Key == "," }
