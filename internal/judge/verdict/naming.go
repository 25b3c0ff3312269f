package verdict

import (
	"math"
	"slices"
	"strings"

	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

// naming is all that the code calls one value.
type naming struct {
	// paths holds its own dotted names, and inside the names of what it is made of.
	paths, inside []string
	// own holds the words of its last names, and around those of all else.
	own, around bag
	numbers     []float64
}

// namingOf returns the names of a value that the code writes as text.
func namingOf(text string, terms ...*outcome.Term) (n naming) {
	if path := pathIn(text); path != "" {
		n.add(path)
	}
	n.around = n.around.withText(text)
	for _, x := range terms {
		for x != nil {
			n.around = n.around.withTerm(x).withText(x.Type)
			for _, name := range x.Names {
				n.add(name)
			}
			switch {
			case x.Op == outcome.Length:
				n.own, x = n.own.with("len"), x.Args[0]
				continue
			case x.Op == outcome.Member || x.Op == outcome.Parameter || x.Op == outcome.Constant || x.Op == outcome.Unknown:
				n.add(pathIn(x.String()))
			case x.Name() != "":
				n.add(x.Name())
			}
			left := mostParts
			x.Walk(func(part *outcome.Term) bool {
				if name := part.Name(); name != "" {
					n.inside = append(n.inside, name)
				}
				if number, known := part.Value(); known {
					n.numbers = append(n.numbers, number)
				}
				n.inside, left = append(n.inside, part.Names...), left-1
				return part.Op != outcome.Constant && left > 0
			})
			x = nil
		}
	}
	return n
}

func (n *naming) add(path string) {
	if path != "" && !slices.Contains(n.paths, path) {
		n.paths, n.own = append(n.paths, path), n.own.withText(ident.Last(path))
	}
}

var dotting = strings.NewReplacer("->", ".", "::", ".", "?.", ".", "()", "")

// pathIn returns code that is a chain of names as a dotted name, and otherwise "".
func pathIn(text string) string {
	text = strings.Trim(text, "*&! \t\n")
	for strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") {
		text = strings.Trim(text[1:len(text)-1], "*& ")
	}
	if strings.ContainsAny(text, "-:?(") {
		text = dotting.Replace(text)
	}
	if text == "" || text[0] <= '9' && text[0] != '#' || strings.ContainsFunc(text, func(r rune) bool { return r < 0x80 && r != '.' && r != '#' && !ident.IsASCII(byte(r)) }) {
		return ""
	}
	return text
}

func termsOf(v outcome.Value) (terms []*outcome.Term) {
	for _, c := range v {
		if len(v) == 1 || c.Term != nil && !c.Term.Fixed() {
			terms = append(terms, c.Term)
		}
	}
	return terms
}

// fit says how well some words name a value.
type fit struct {
	score float64
	// named is set when the words are the value's own name, and whole when each of them was accounted for.
	named, whole bool
	// narrowed is set when a word that was not may pick out some of the value's cases.
	narrowed bool
}

// The scores of a name from the code.
const (
	byOwnName  = 8
	byPartName = 3
)

// mention is a noun phrase, split at its first preposition.
type mention struct {
	names, further []string
	head, tail     bag
	numbers        []float64
}

var attachments = wordset.Of(`of in inside from within at on for to by per that`)

// measures are the heads that only say which property of the thing after "of" is meant.
var measures = bag{}.withText("length count value result content")

func mentionOf(p *sentence.Phrase) (m mention) {
	if p == nil {
		return m
	}
	words := p.Words
	if p.Op == "name" {
		return mention{names: []string{p.Name}}
	}
	end := slices.IndexFunc(words, func(w sentence.Word) bool {
		return w.Kind == sentence.Plain && attachments.Has(w.Key)
	})
	if head := bagOf(words[:max(0, end)]); end < 0 || len(namesIn(words[:end])) == 0 && len(head.without(measures)) == 0 {
		end = len(words)
	}
	start := slices.IndexFunc(words[:end], func(w sentence.Word) bool { return w.Key == "'s" }) + 1
	head, rest := words[start:end], slices.Concat(words[:start], words[end:])
	plain := func(words []sentence.Word) bag {
		return bagOf(slices.DeleteFunc(slices.Clone(words), func(w sentence.Word) bool { return w.Kind == sentence.Name }))
	}
	m = mention{names: namesIn(head), further: namesIn(rest), head: plain(head), tail: plain(rest)}
	for i, w := range words {
		if w.Kind == sentence.Number && i > 0 && words[i-1].Key == "bit" && w.Number < 64 {
			m.numbers = append(m.numbers, math.Pow(2, w.Number))
		} else if w.Kind == sentence.Number {
			m.numbers = append(m.numbers, w.Number)
		}
	}
	return m
}

func (m mention) isEmpty() bool { return len(m.names)+len(m.further)+len(m.head)+len(m.tail) == 0 }

// isCalled reports whether a written name is one of the value's own.
func (n *naming) isCalled(name string) bool {
	name = strings.TrimPrefix(strings.TrimPrefix(name, "self."), "this.")
	return slices.ContainsFunc(n.paths, func(path string) bool {
		return path == name || strings.HasSuffix(path, "."+name) || strings.HasSuffix(name, "."+path) ||
			!strings.Contains(name, ".") && folded(ident.Last(path)) == folded(name) ||
			strings.Contains(name, ".") && ident.Last(path) == ident.Last(name) && ident.Capitalised(ident.Last(name))
	})
}

func (n *naming) holds(name string) bool {
	return slices.Contains(n.inside, ident.Last(name)) || slices.ContainsFunc(n.paths, func(path string) bool { return slices.Contains(strings.Split(path, "."), name) })
}

func (m mention) fit(n *naming) (f fit) {
	f.whole = true
	matched := false
	for _, name := range m.names {
		switch {
		case n.isCalled(name):
			f.score, f.named, matched = f.score+byOwnName, true, true
		case n.holds(name):
			f.score, f.whole, matched = f.score+byPartName, false, true
		default:
			f.score, f.whole = f.score-1, false
		}
	}
	for _, name := range m.further {
		if n.holds(name) || n.isCalled(name) {
			f.score, matched = f.score+byPartName, true
		} else {
			f.whole = false
		}
	}
	for i, word := range m.head {
		switch isLast := i == len(m.head)-1; {
		case n.own.has(word) && isLast:
			f.score, matched = f.score+2.5, true
		case n.own.has(word):
			f.score, matched = f.score+2, true
		case n.around.has(word):
			f.score, matched = f.score+1, true
			f.whole = f.whole && (!isLast || f.named)
		case f.named && isLast && slices.Contains(appositions, word):
		default:
			f.score, f.whole, f.narrowed = f.score-0.7, false, f.narrowed || !isLast || len(m.names) > 0
		}
	}
	for _, word := range m.tail {
		if n.own.has(word) || n.around.has(word) {
			f.score += 0.8
			matched = matched || n.own.has(word)
		} else {
			f.whole = false
		}
	}
	for _, number := range m.numbers {
		if f.whole = false; slices.Contains(n.numbers, number) {
			f.score, matched = f.score+2, true
		}
	}
	if !matched {
		return fit{narrowed: len(m.head) > 1}
	}
	if !f.named {
		// Of two names that have all the words, the shorter is meant.
		spare := len(n.own.without(m.head).without(m.tail).without(measures))
		f.score -= 0.3 * float64(min(spare, 4))
		f.whole = f.whole && spare == 0
	}
	return f
}

// appositions may follow a name without saying more about it.
var appositions = bag{}.withText("parameter value field flag pointer member variable")

// best returns the items whose score is as good as the best one's, which must reach least.
func best[T any](items []T, least float64, score func(T) float64) (found []T) {
	const asGood = 0.55
	top := least
	for _, item := range items {
		top = max(top, score(item))
	}
	for _, item := range items {
		if s := score(item); s >= least && s > top-asGood {
			found = append(found, item)
		}
	}
	return found
}
