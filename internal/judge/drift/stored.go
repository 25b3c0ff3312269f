package drift

import (
	"fmt"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/lexicon"
	"needlint/internal/source/outcome"
)

// Outcomes returns a digest of the tables of some cited functions, or "" where those do
// not show all that the scope does. Logging counts only for prose that speaks of it.
func Outcomes(v Version, prose string) (digest string) {
	defer func() {
		if recover() != nil {
			digest = ""
		}
	}()
	s := newSide(v)
	speaksOfLogs := slices.ContainsFunc(outcome.Words(prose), func(word string) bool { return slices.Contains(strings.Fields(loggingWords), lexicon.Stem(word)) })
	items := append(s.marks(v.Scope.Members), s.unseen())
	isPartial := func(t *outcome.Table) bool {
		return t.Doubt != "" || slices.ContainsFunc(t.Steps, declaresStatic) || len(s.reader(t).skippedHandlers()) > 0
	}
	for _, cited := range v.Scope.Symbols {
		tables := s.tables(cited)
		if len(tables) == 0 || len(v.Scope.Unparsed) > 0 || slices.ContainsFunc(tables, isPartial) {
			return ""
		}
		for _, t := range tables {
			items = append(items, s.reader(t).rows(speaksOfLogs)...)
		}
	}
	var data []string
	for _, member := range v.Scope.Members {
		if member.Kind == code.Function && !s.run[member.Short()] && !slices.ContainsFunc(v.Scope.Symbols, func(cited *code.Symbol) bool { return cited.Name == member.Name }) {
			return ""
		} else if member.Kind != code.Function && len(member.Literals)+len(member.Calls) > 0 {
			data = append(data, fmt.Sprint(member.Literals, member.Operators, len(member.Calls)))
		}
	}
	slices.Sort(data)
	return Hash(append(items, data...)...)
}

// rows spells out all that compareTables looks at.
func (r *reader) rows(withLogging bool) (items []string) {
	var endings []string
	for _, e := range r.effects(func(f outcome.Formula) outcome.Formula { return f }, r.table) {
		if item := e.head + e.value.key + r.formulaKey(e.when); e.kind <= result {
			endings = append(endings, item)
		} else if e.kind != logging || withLogging {
			items = append(items, item)
		}
	}
	for _, test := range r.hiddenTests() {
		items = append(items, r.formulaKey(test.Holds))
	}
	for _, input := range r.table.Inputs {
		items = append(items, input.Term.Text+r.value(input.Default).key)
	}
	slices.Sort(endings)
	return append(items, endings...)
}
