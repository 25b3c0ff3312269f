// Package wording writes a function's outcomes as shall-sentences. It proposes
// what an engineer would write, and keeps only what the judge confirms.
package wording

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/judge/names"
	"needlint/internal/judge/verdict"
	"needlint/internal/source/outcome"
	"needlint/need"
)

// Wording is what can be said of one function.
type Wording struct {
	// Sentences has the endings in the order of the code, then the other effects.
	// A failure takes precedence over the sentences after it.
	Sentences []Sentence
	// Endings counts the ways in which the function ends, and Unsaid holds those that no sentence states.
	// Running to the end with no result is not among them.
	Endings int
	Unsaid  []code.Site
}

// Sentence is one confirmed sentence.
type Sentence struct {
	// Text has its code in single backticks.
	Text string
	// Sites is the code that it states.
	Sites []code.Site
	// Follows is set when it opens with "Otherwise" or the like, and so needs the sentences before it.
	Follows bool

	endings []*outcome.Step
}

// RST returns the text with its code in double backticks.
func (s Sentence) RST() string { return strings.ReplaceAll(s.Text, "`", "``") }

// mostRounds bounds how often the judge is asked about one function.
const mostRounds = 12

// Of returns the sentences of a function. A type has none, nor has a function with several bodies or a doubtful one.
func Of(program code.Program, s *code.Symbol) (all Wording) {
	// No input may end a run, and a draft can do without prose.
	defer func() {
		if recover() != nil {
			all = Wording{}
		}
	}()
	source, canRun := program.(outcome.Source)
	if !canRun || s.Kind != code.Function {
		return all
	}
	subject := verdict.Subject{Program: program, Scope: program.Scope(s), Symbols: []*code.Symbol{s}}
	tables := outcome.Of(source, s)
	if len(tables) != 1 {
		return all
	}
	w := newWriter(tables[0], subject.Scope)
	if w.Doubt == "" && len(subject.Scope.Unparsed) == 0 {
		outcome.Bounded(func() { all.Sentences = w.confirmed(subject) })
	}
	for i, ending := range w.endings {
		if i == len(w.endings)-1 && w.givesNothing(ending) {
			continue
		}
		if all.Endings++; !slices.ContainsFunc(all.Sentences, func(s Sentence) bool { return slices.Contains(s.endings, ending) }) {
			all.Unsaid = append(all.Unsaid, ending.Site)
		}
	}
	return all
}

// confirmed writes the sentences anew, without what the judge has refused, until it confirms them all together.
func (w *writer) confirmed(subject verdict.Subject) []Sentence {
	for range mostRounds {
		sentences := w.compose()
		var passages []need.Passage
		for i, s := range sentences {
			passages = append(passages, need.Passage{Lines: []need.Line{{Text: s.Text, Pos: need.Pos{Line: i + 1, Column: 1}}}})
		}
		confirmations, verdicts := make([]int, len(sentences)), make([]int, len(sentences))
		prose := claim.Read(passages)
		for _, v := range verdict.Judge(subject, prose) {
			i := v.Sentence.Tokens[0].Pos.Line - 1
			if verdicts[i]++; v.Outcome == verdict.Confirmed {
				confirmations[i]++
			}
		}
		// The table may have a name for a value that the code does not use.
		cited := names.Cited{Program: subject.Program, Scope: subject.Scope, Symbols: subject.Symbols, Files: []*code.File{subject.Symbols[0].File}, Prose: prose}
		for _, literal := range prose.Literals {
			if _, found := cited.FindLiteral(literal.Text); found != names.Present && !strings.Contains(literal.Text, " ") && !claim.IsProse(literal.Text) && !claim.IsVocabulary(literal.Text) {
				confirmations[literal.Pos.Line-1] = 0
			}
		}
		isWhole := true
		for i, s := range sentences {
			// An "otherwise" may fail only because a sentence before it does.
			if (verdicts[i] != 1 || confirmations[i] != 1) && (isWhole || !s.Follows) {
				isWhole, w.refused[s.Text] = false, true
			}
		}
		if isWhole {
			return sentences
		}
	}
	return nil
}
