package scaffold

import (
	"regexp/syntax"
	"slices"
	"strings"
)

const (
	digits  = "0123456789"
	letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	// usualDigits is the width of a number that the pattern leaves open.
	usualDigits = 3
	// mostPlaces bounds the length of an id that a pattern asks for.
	mostPlaces = 200
)

// place is one character of an id, and what a pattern allows there. The first choice is the best.
type place []rune

// template is the ids that a pattern allows for one record.
type template []place

// templateOf reads a pattern of literals, classes, counts and choices. It returns nil for any other.
func templateOf(pattern, needType, name string) template {
	tree, err := syntax.Parse(strings.ReplaceAll(pattern, `\Z`, `\z`), syntax.Perl)
	if err != nil {
		return nil
	}
	f := filler{needType: needType, name: name}
	if f.fill(tree); len(f.template) > mostPlaces {
		return nil
	}
	return f.template
}

// id returns the id with that number, from 0, or "" when there are no more. Digits count up before letters do.
func (t template) id(number int) string {
	if slices.ContainsFunc(t, place.counts) {
		// People number from 1.
		number++
	}
	id := make([]rune, len(t))
	for _, counting := range []bool{true, false} {
		for i, choices := range slices.Backward(t) {
			if choices.counts() == counting {
				id[i], number = choices[number%len(choices)], number/len(choices)
			}
		}
	}
	if number > 0 {
		return ""
	}
	return string(id)
}

func (p place) counts() bool { return len(p) > 1 && p[0] == '0' && p[len(p)-1] <= '9' }

type filler struct {
	template
	needType, name string
}

func (f *filler) fill(node *syntax.Regexp) {
	switch node.Op {
	case syntax.OpLiteral:
		for _, r := range node.Rune {
			f.template = append(f.template, place{r})
		}
	case syntax.OpCharClass, syntax.OpAnyCharNotNL, syntax.OpAnyChar:
		f.repeat(node, 1, 1)
	case syntax.OpPlus:
		f.repeat(node.Sub[0], 1, -1)
	case syntax.OpStar:
		f.repeat(node.Sub[0], 0, -1)
	case syntax.OpRepeat:
		f.repeat(node.Sub[0], node.Min, node.Max)
	case syntax.OpAlternate:
		f.template = slices.MaxFunc(f.alternatives(node), func(a, b template) int { return a.likeness(f.needType) - b.likeness(f.needType) })
	case syntax.OpConcat, syntax.OpCapture:
		for _, sub := range node.Sub {
			f.fill(sub)
		}
	default:
		// Anchors and optional parts add nothing.
	}
}

func (f *filler) alternatives(node *syntax.Regexp) (all []template) {
	for _, sub := range node.Sub {
		other := filler{slices.Clone(f.template), f.needType, f.name}
		other.fill(sub)
		all = append(all, other.template)
	}
	return all
}

// likeness counts the first characters that spell a type's name.
func (t template) likeness(needType string) (count int) {
	for count < min(len(t), len(needType)) && strings.EqualFold(string(t[count][0]), needType[count:count+1]) {
		count++
	}
	return count
}

// repeat fills in least to most of node; most is -1 for any number.
func (f *filler) repeat(node *syntax.Regexp, least, most int) {
	allowed := allowedBy(node)
	if allowed == nil {
		for i := 0; i < least && len(f.template) <= mostPlaces && node.Op != syntax.OpCharClass; i++ {
			f.fill(node)
		}
		return
	}
	var word []rune
	length := usualDigits
	if !allowed.counts() {
		// Letters that open an id stand for the type, and later ones for the name.
		if word = allowed.spell(f.name); len(f.template) == 0 {
			word = allowed.spell(f.needType + "_" + f.name)
		}
		length = len(word)
	}
	if most >= 0 {
		length = min(length, most)
	}
	for i := range max(length, least) {
		first := 0
		if i < len(word) {
			first = slices.Index(allowed, word[i])
		}
		f.template = append(f.template, slices.Concat(allowed[first:], allowed[:first]))
	}
}

// allowedBy returns those of the characters usual in ids that a class has, or nil for any other node.
func allowedBy(node *syntax.Regexp) (allowed place) {
	for _, r := range digits + letters + "_-." {
		has := node.Op == syntax.OpAnyChar || node.Op == syntax.OpAnyCharNotNL
		for i := 0; node.Op == syntax.OpCharClass && i < len(node.Rune); i += 2 {
			has = has || node.Rune[i] <= r && r <= node.Rune[i+1]
		}
		if has {
			allowed = append(allowed, r)
		}
	}
	return allowed
}

// spell returns as much of a name as these characters can write.
func (p place) spell(name string) (word []rune) {
	name = strings.ToUpper(strings.Join(words(name), "_"))
	if !slices.Contains(p, 'A') {
		name = strings.ToLower(name)
	}
	for _, r := range name {
		if r == '_' && !slices.Contains(p, r) {
			r = '-'
		}
		if slices.Contains(p, r) {
			word = append(word, r)
		}
	}
	return word
}
