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

// itemAt returns the item that a word is by itself.
func (a *Alignment) itemAt(t *text, at int) (i item, found bool) {
	w := t.Words[at]
	inCode := func() bool { return a.postings[exactKey(w.Text)] != nil }
	switch {
	case w.Kind == sentence.Number && t.isSign(at-1):
		return item{kind: Number, number: -w.Number, hasNumber: true}, !t.isFigurative(at)
	case w.Kind == sentence.Number:
		return item{kind: Number, number: w.Number, hasNumber: true}, !t.isFigurative(at)
	case w.Text == "" || t.key(at-1) == "non" || keywords.Has(w.Text):
		return i, false
	case w.Key == "null" || w.Key == "true" || w.Key == "false" || w.Key == "empty":
		return item{kind: Literal, name: w.Key}, true
	case w.Kind == sentence.Quoted:
		return item{kind: Constant, name: w.Text}, !strings.Contains(w.Text, " ")
	case w.Kind == sentence.Plain && at > 0 && ident.Capitalised(w.Text) && inCode():
		return a.named(w), true
	case w.Kind != sentence.Name:
		return i, false
	case w.Token.Literal == nil && !strings.Contains(w.Text, "_") && !claim.IsErrorName(w.Text) && !inCode():
		// It may be the name of a product.
		return i, false
	case strings.ContainsAny(w.Text, "-:/ "):
		return item{kind: Constant, name: w.Text}, true
	}
	return a.named(w), true
}

func (a *Alignment) readMentions(t *text) {
	first := len(a.mentions)
	add := func(i item, from, to int) *mention {
		a.mentions = append(a.mentions, &mention{item: i, text: t, from: from, to: to})
		return a.mentions[len(a.mentions)-1]
	}
	for at, w := range t.Words {
		if i, found := a.itemAt(t, at); found {
			add(i, at, at+1).quantity = t.quantityAt(at)
		}
		for _, p := range choices().byProse[w.Key] {
			// "Shifted right by" is one operator, and not also "right by".
			if p.isAt(t, at) && !t.isSign(at) && t.isFactor(at) && t.key(at-1) != "shifted" {
				add(item{kind: p.kind(), option: p.option}, at, at+len(p.words))
			}
		}
	}
	a.readDescribed(t, func(f *fact, from, to int) { add(f.item, from, to).isDescribed = true })
	for at := range t.Words {
		from := t.describedFrom(at)
		if from < at && !slices.ContainsFunc(a.mentions[first:], func(m *mention) bool { return m.kind == Constant && m.from < at && m.to > from }) {
			m := add(item{kind: Constant, name: sentence.Spell(t.Words[from : at+1])}, from, at+1)
			end := at + map[bool]int{false: 1}[t.key(at) == "error" || t.key(at) == "exception" || t.key(at) == "status"]
			m.isDescribed, m.roots = true, t.cuesOf(from, end, 1, cues{})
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
