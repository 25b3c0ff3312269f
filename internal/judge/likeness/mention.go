package likeness

import (
	"slices"
	"strings"

	"needlint/internal/judge/claim"
	"needlint/internal/judge/sentence"
	"needlint/internal/support/ident"
)

// mention is an item in a sentence.
type mention struct {
	item
	text     *text
	from, to int
	quantity quantity
	// isDescribed is set when plain words stand for a constant.
	isDescribed bool
	// cues holds the words that say where in the code it belongs, and before and after those just beside it.
	cues, before, after cues
	// factor is the number that an operator is applied with, or 0.
	factor float64
	// roots holds the words with which an error is described, as in "a range error".
	roots cues
	// sole is the one site that has it, if that is no test.
	sole *site
	// own is the fact that fits it best among those that agree with it, or nil, and owned how well.
	own   *fact
	owned float64
}

func (m *mention) clause() *clause { return m.text.clauseAt[m.from] }

// literalWords holds the plain words for the literals.
var literalWords = map[string]string{"null": "null", "true": "true", "false": "false", "empty": "empty"}

func (a *Alignment) readMentions(t *text) {
	first := len(a.mentions)
	add := func(i item, from, to int) *mention {
		a.mentions = append(a.mentions, &mention{item: i, text: t, from: from, to: to})
		return a.mentions[len(a.mentions)-1]
	}
	for at, w := range t.Words {
		switch {
		case w.Kind == sentence.Number && t.isFigurative(at):
		case w.Kind == sentence.Number:
			n := w.Number
			if t.isSign(at - 1) {
				n = -n
			}
			add(item{kind: Number, number: n, hasNumber: true}, at, at+1).quantity = t.quantityAt(at)
		case t.key(at-1) == "non", keywords.Has(w.Text), w.Kind == sentence.Name && strings.HasSuffix(w.Text, "Red"):
		case literalWords[w.Key] != "":
			add(item{kind: Literal, name: literalWords[w.Key]}, at, at+1)
		case w.Kind == sentence.Quoted && !strings.Contains(w.Text, " ") && w.Text != "":
			add(item{kind: Constant, name: w.Text}, at, at+1)
		case w.Kind == sentence.Name && w.Token.Literal == nil && !strings.Contains(w.Text, "_") && !claim.IsErrorName(w.Text) && a.postings[exactKey(w.Text)] == nil:
			// It may be the name of a product.
		case w.Kind == sentence.Name && strings.ContainsAny(w.Text, "-:/ "):
			add(item{kind: Constant, name: w.Text}, at, at+1)
		case w.Kind == sentence.Name && w.Text != "" || w.Kind == sentence.Plain && at > 0 && ident.Capitalised(w.Text) && a.postings[exactKey(w.Text)] != nil:
			add(a.named(w), at, at+1)
		}
		for _, p := range choices().byProse[w.Key] {
			if p.isAt(t, at) && !t.isSign(at) && (factors[w.Key] == 0 || t.isFactor(at)) && (w.Key != "by" || p.family != arithmetic) && t.key(at-1) != "shifted" {
				add(item{kind: map[bool]Kind{true: Operator, false: Choice}[p.family == arithmetic], option: p.option}, at, at+len(p.words))
			}
		}
	}
	a.readDescribed(t, func(f *fact, from, to int) { add(f.item, from, to).isDescribed = true })
	for at := range t.Words {
		from := t.describedFrom(at)
		if from < at && !slices.ContainsFunc(a.mentions[first:], func(m *mention) bool { return m.kind == Constant && m.from < at && m.to > from }) {
			m := add(item{kind: Constant, name: sentence.Spell(t.Words[from : at+1])}, from, at+1)
			m.isDescribed, m.roots = true, t.cuesOf(from, at, 1, cues{})
		}
	}
	own := a.mentions[first:]
	slices.SortStableFunc(own, func(x, y *mention) int { return x.from - y.from })
	t.mentions = slices.Clip(own)
	for i, m := range own {
		if m.gatherCues(own[:i], own[i+1:]); m.kind == Operator {
			m.gatherOperands(own)
		}
	}
}

// isValue reports whether an item can stand where a number can.
func (i item) isValue() bool { return i.kind == Number || i.kind == Literal || i.kind == Constant }

// competes reports whether one item can be written in error for another.
func (i item) competes(other item) bool {
	switch {
	case i.option != nil || other.option != nil:
		return i.option != nil && other.option != nil && i.option.family == other.option.family
	case i.isValue():
		return other.isValue()
	}
	return i.kind == other.kind
}
