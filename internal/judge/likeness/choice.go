package likeness

import (
	_ "embed"
	"slices"
	"strings"
	"sync"

	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
)

//go:embed choices.txt
var choicesText string

// option is one line of choices.txt. Family 1 is arithmetic.
type option struct {
	family int
	code   []string
}

const (
	arithmetic = iota + 1
	// extremes is the calls that take the smaller or the larger value.
	extremes
)

type phrase struct {
	words []string
	*option
}

type choiceTable struct {
	// byProse holds the phrases by their first word, and byCode the options by each word of code.
	byProse map[string][]phrase
	byCode  map[string][]*option
}

var choices = sync.OnceValue(func() choiceTable {
	all, family := choiceTable{map[string][]phrase{}, map[string][]*option{}}, 0
	for line := range strings.Lines(choicesText) {
		prose, code, found := strings.Cut(line, " = ")
		if !found || line[0] == '#' {
			family += map[bool]int{true: 1}[line == "\n"]
			continue
		}
		o := &option{family, strings.Fields(code)}
		for said := range strings.SplitSeq(prose, ", ") {
			words := strings.Fields(said)
			all.byProse[words[0]] = append(all.byProse[words[0]], phrase{words, o})
		}
		for _, word := range o.code {
			all.byCode[word] = append(all.byCode[word], o)
		}
	}
	return all
})

func (o *option) kind() Kind {
	if o.family == arithmetic {
		return Operator
	}
	return Choice
}

// isAt reports whether a sentence has the phrase at a place.
func (p phrase) isAt(t *text, at int) bool {
	for i, word := range p.words {
		if t.key(at+i) != word {
			return false
		}
	}
	return true
}

// kin holds the pairs of operators that often do one another's work.
var kin = [][2]string{{"+", "|"}, {"*", "<<"}, {"/", ">>"}, {"%", "&"}}

func (o *option) isKin(other *option) bool {
	return slices.Contains(kin, [2]string{o.code[0], other.code[0]}) || slices.Contains(kin, [2]string{other.code[0], o.code[0]})
}

func (a *Alignment) weighChoice(o *Objection, m *mention, rival *fact) {
	o.Note("rival-in-test", rival.site.Kind == outcome.Test)
	o.Note("rival-a-call", rival.site.Kind == outcome.Call && strings.EqualFold(ident.Last(rival.site.Name), rival.written))
	o.Note("phrase", m.to-m.from > 1)
}
