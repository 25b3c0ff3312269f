// Package verdict holds each sentence of a record against the outcomes of the
// code that it speaks for. It binds the sentence's words to the code's values,
// and asks the table whether the effects follow from the condition.
//
// A sentence is confirmed only when all its words were understood. It can be
// refuted by any part that was, since words that were not can only narrow it.
package verdict

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/judge/likeness"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
)

// The outcomes of a Verdict.
const (
	Confirmed    = "confirmed"
	Contradicted = "contradicted"
	Unchecked    = "unchecked"
)

// Verdict is what the code says to one sentence.
type Verdict struct {
	Sentence *sentence.Sentence
	Outcome  string
	// Reason says why the sentence is contradicted or unchecked.
	Reason   string
	Evidence []Evidence
	// Refutation is set when it is contradicted.
	Refutation *Refutation
	// Suspicion is set when it is unchecked, and the code seems to have otherwise.
	Suspicion *Refutation
	// Unread is set when the sentence states a case, and the code does not parse or has more cases than are followed.
	Unread bool
	// Weighed holds each objection that rests on plain words, whether it stands or not.
	Weighed []*likeness.Objection
}

// Evidence is a place in the code.
type Evidence struct {
	Site    code.Site
	Message string
}

// Aspect is the part of a sentence that is false.
type Aspect int

// The aspects.
const (
	// Condition is an effect that the code has, but in other cases.
	Condition Aspect = iota
	// Error is a named error that the code does not have, and Result any other ending.
	Error
	Result
	// Value is what is stored, a default, a limit or a formula.
	Value
	Call
	Order
)

// Refutation is one way in which a sentence is false.
type Refutation struct {
	Aspect Aspect
	// Words is the part that is false, and Claim restates it.
	Words []sentence.Word
	Claim string
	// Error is the name of the error, for that Aspect.
	Error string
	// Says quotes the clause, Does says what the code does instead, and Truth, if set, gives the true sentence.
	Says, Does, Truth string
	Evidence          Evidence
	// Sure is set when it rests on names and literals alone.
	Sure bool
	// byNames is set when it is not, but each word was understood and its case is given by name. Signs is the evidence for any other.
	byNames bool
	likeness.Signs
}

// Subject is the code that a record speaks for.
type Subject struct {
	Program code.Program
	Scope   *code.Scope
	// Symbols is empty for whole Files.
	Symbols []*code.Symbol
	Files   []*code.File
}

// record is a subject with the sentences about it.
type record struct {
	Subject
	sentences []*sentence.Sentence
	// isSole is set when they are about one function.
	isSole bool
}

const noFunction = "the cited code has no function"

// mostFunctions bounds the functions of a type or a file that are executed.
const mostFunctions = 200

// functions returns the functions of the subject, and whether the sentences are about one alone.
func (s Subject) functions() (all []*code.Symbol, isSole bool) {
	if !slices.ContainsFunc(s.Symbols, func(s *code.Symbol) bool { return s.Kind != code.Function }) && len(s.Symbols) > 0 {
		return s.Symbols, len(s.Symbols) == 1
	}
	for _, member := range s.Scope.Members {
		isCited := slices.Contains(s.Files, member.File) || slices.ContainsFunc(s.Symbols, func(owner *code.Symbol) bool { return ident.Last(member.Owner()) == owner.Short() })
		if member.Kind == code.Function && !member.Declared && isCited {
			all = append(all, member)
		}
	}
	return all, false
}

// Judge returns a verdict for each sentence.
func Judge(subject Subject, prose *claim.Prose) (verdicts []Verdict) {
	defer func() {
		if fault := recover(); fault != nil {
			verdicts = nil
			for _, written := range prose.Sentences {
				verdicts = append(verdicts, Verdict{Sentence: &sentence.Sentence{Tokens: written.Tokens}, Outcome: Unchecked, Reason: outcome.Fault(fault), Unread: true})
			}
		}
	}()
	sentences := sentence.Read(prose)
	r := &record{Subject: subject, sentences: sentences}
	symbols, isSole := subject.functions()
	var functions []*function
	doubt := ""
	if source, canRun := subject.Program.(outcome.Source); canRun && len(sentences) > 0 {
		for _, s := range symbols[:min(len(symbols), mostFunctions)] {
			tables := outcome.Of(source, s)
			if len(tables) == 0 {
				doubt = "`" + s.Label() + "` has no body that needlint can read"
			}
			for _, t := range tables {
				defer t.Release()
				functions = append(functions, newFunction(t, r))
			}
		}
	}
	r.isSole = isSole && len(functions) == 1
	switch {
	case len(subject.Scope.Unparsed) > 0:
		doubt = "a part of the code does not parse"
	case len(symbols) > mostFunctions:
		doubt = outcome.TooLarge
	case len(functions) == 0 && doubt == "":
		doubt = noFunction
	}
	for _, f := range functions {
		if !outcome.Bounded(func() { f.gatherClaims(sentences) }) {
			f.Doubt = outcome.TooLarge
		}
	}
	verdicts = make([]Verdict, len(sentences))
	for i, s := range sentences {
		verdicts[i] = decide(s, functions, r.isSole, doubt)
	}
	return verdicts
}

// decide gives one verdict from those of several functions. Any of them may be
// the one that is meant, so all that have the effect must contradict the sentence.
func decide(s *sentence.Sentence, functions []*function, isSole bool, doubt string) Verdict {
	v := Verdict{Sentence: s, Outcome: Unchecked, Reason: doubt}
	switch {
	case s.Introduces:
		v.Reason = "it only introduces the list below it"
		return v
	case s.Elsewhere:
		v.Reason = "it tells of the past, of an example or of other code"
		return v
	case doubt != "":
		v.Unread = slices.ContainsFunc(s.Statements, func(s *sentence.Statement) bool { return s.Condition != nil && len(namesIn(s.Condition.Words)) > 0 }) && doubt != noFunction
		return v
	}
	var confirming, refuting, open []judgement
	for _, f := range functions {
		var j judgement
		if f.Doubt != "" && len(f.Steps) == 0 {
			j, v.Unread = judgement{doubt: f.Doubt, concerns: true}, true
		} else if f.Doubt == outcome.TooLarge || !outcome.Bounded(func() { j = f.judge(s) }) {
			j, v.Unread = judgement{doubt: outcome.TooLarge, concerns: true}, true
		}
		if f.Doubt != "" {
			j.cannotTell(f.Doubt)
			for i := range j.refutations {
				j.refutations[i].Sure = false
			}
		}
		v.Weighed = j.weighed
		switch {
		case !isSole && !j.concerns:
			v.Reason = j.doubt
		case len(j.refutations) > 0:
			refuting = append(refuting, j)
		case j.doubt == "":
			confirming = append(confirming, j)
		default:
			open = append(open, j)
		}
	}
	switch {
	case len(refuting) > 0 && len(confirming)+len(open) == 0:
		all := refuting[0].refutations
		r := all[max(0, slices.IndexFunc(all, func(r Refutation) bool { return r.Sure }))]
		r.Sure = r.Sure && len(refuting) == 1
		v.Outcome, v.Reason, v.Refutation, v.Evidence = Contradicted, r.Does, &r, []Evidence{r.Evidence}
	case len(confirming) > 0 && len(refuting)+len(open) == 0:
		v.Outcome, v.Reason, v.Evidence = Confirmed, "", confirming[0].evidence
	case len(open) > 0:
		if v.Reason = open[0].doubt; len(open) == 1 && len(confirming) == 0 && open[0].suspicion != nil {
			v.Suspicion, v.Evidence = open[0].suspicion, []Evidence{open[0].suspicion.Evidence}
		}
	case len(confirming) > 0:
		v.Reason = "it holds of some of the functions and not of others"
	case v.Reason == "":
		v.Reason = "no function of the cited code shows that"
	}
	return v
}

// has reports whether the scope's code has a word.
func (r *record) has(word string) bool {
	_, inComment, found := r.Scope.Find(word)
	return found && !inComment
}

// names reports whether the record has a name.
func (r *record) names(name string) bool {
	return slices.ContainsFunc(r.sentences, func(s *sentence.Sentence) bool {
		return slices.ContainsFunc(s.Words, func(w sentence.Word) bool {
			return ident.Last(w.Text) == name && (w.Kind == sentence.Name || w.Kind == sentence.Plain && w.Text != w.Key && len(name) > 2 && (name != w.Text || name == strings.ToUpper(name)))
		})
	})
}

// states reports whether the record has a number.
func (r *record) states(n float64) bool {
	return slices.ContainsFunc(r.sentences, func(s *sentence.Sentence) bool { return likeness.States(s, n) })
}

// statesAt is states for a number that an effect may have as its value.
func (r *record) statesAt(n float64, but *sentence.Statement) bool {
	if n != 0 && n != 1 {
		return r.states(n)
	}
	return slices.ContainsFunc(r.sentences, func(s *sentence.Sentence) bool {
		return slices.ContainsFunc(s.Statements, func(other *sentence.Statement) bool {
			return other != but && slices.ContainsFunc(other.Effects, func(e *sentence.Effect) bool {
				return e.Verb == but.Effects[0].Verb && e.Value != nil && e.Value.Op == "number" && e.Value.Number == n
			})
		})
	})
}

// describe counts the sentences that have, in plain words, all that sets a name apart.
func (r *record) describe(name string) (count int) {
	own := bag{}.withText(name).without(generic)
	for _, s := range r.sentences {
		said := bagOf(slices.DeleteFunc(slices.Clone(s.Words), func(w sentence.Word) bool { return w.Kind == sentence.Name }))
		if len(own) > 0 && said.has("err") && own.shared(said) == len(own) {
			count++
		}
	}
	return count
}

// reaches reports whether a project function that the scope calls has a word.
func (r *record) reaches(word string) bool {
	return slices.ContainsFunc(r.Scope.Calls, func(c code.Call) bool {
		if c.Target == nil || c.Target.Kind != code.Function || slices.Contains(r.Scope.Members, c.Target) {
			return false
		}
		_, inComment, found := r.Program.Scope(c.Target).Find(word)
		return found && !inComment
	})
}

// gives reports whether the record has a constant, by its name or its value.
func (r *record) gives(x *outcome.Term) bool {
	n, isNumber := x.Value()
	return isNumber && r.states(n) || r.names(x.Name()) || x.Is(outcome.String) && slices.ContainsFunc(r.sentences, func(s *sentence.Sentence) bool {
		return slices.ContainsFunc(s.Words, func(w sentence.Word) bool { return w.Text == x.Literal.Text })
	})
}
