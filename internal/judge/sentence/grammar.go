package sentence

import (
	_ "embed"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
)

//go:embed grammar.txt
var grammarText string

// class is a set of the kinds of word that the grammar writes in capitals.
type class uint16

const (
	isName class = 1 << iota
	isNumber
	isQuoted
	isWord
	isDone
	isDoing
	isDoes
	isAny
	isAnyInClause
)

var classes = map[string]class{
	"NAME": isName, "NUMBER": isNumber, "QUOTED": isQuoted, "WORD": isWord, "DONE": isDone, "DOING": isDoing, "DOES": isDoes,
	"ANY": isAny, "ANY-IN-CLAUSE": isAnyInClause,
}

// terminals is a set of words, by their numbers in the grammar, and of classes.
type terminals struct {
	words   [24]uint64
	classes class
}

func (t *terminals) add(other *terminals) {
	for i := range t.words {
		t.words[i] |= other.words[i]
	}
	t.classes |= other.classes
}

func (t *terminals) hasWord(id int) bool { return t.words[id/64]&(1<<(id%64)) != 0 }

type form uint8

const (
	terminal form = iota
	reference
	sequence
	choice
	optional
	repeated
)

// pattern is a part of a rule.
type pattern struct {
	form  form
	role  string
	parts []*pattern
	rule  *rule
	// first is what a match can start with, and empty whether it may have no words.
	first   terminals
	empty   bool
	settled bool
}

type alternative struct {
	*pattern
	tag  string
	cost int
}

type rule struct {
	name         string
	id           int
	alternatives []alternative
}

type grammar struct {
	rules map[string]*rule
	// ids numbers the words from 1. verbs holds the forms that are seldom nouns, and stop those that never are.
	ids         map[string]int
	verbs, stop terminals
	// joints holds the words that tend to start a clause or a predicate.
	joints, participles terminals
	// items holds each pattern that is no group by its text, since most occur many times.
	items map[string]*pattern
}

var irregular = map[string]string{
	"throw": "thrown", "rethrow": "rethrown", "send": "sent", "read": "read", "write": "written", "build": "built", "take": "taken", "hold": "held", "keep": "kept",
	"make": "made", "run": "run", "give": "given", "leave": "left", "set": "set", "reset": "reset", "put": "put", "get": "got", "go": "gone", "do": "done",
}

var english = sync.OnceValue(func() *grammar { return compile(grammarText) })

// compile panics on a mistake in the text, which any test then shows.
func compile(text string) *grammar {
	g := &grammar{rules: map[string]*rule{}, ids: make(map[string]int, 1500), items: make(map[string]*pattern, 800)}
	var current *rule
	for line := range strings.Lines(text) {
		switch line = strings.TrimRight(line, "\r\n"); {
		case line == "" || line[0] == '#':
		case line[0] != ' ':
			current = g.rule(strings.TrimSuffix(line, ":"))
		default:
			current.alternatives = append(current.alternatives, g.alternative(line))
		}
	}
	for _, r := range g.rules {
		if len(r.alternatives) == 0 {
			panic("the grammar has no rule <" + r.name + ">")
		}
		for _, a := range r.alternatives {
			a.settle()
		}
	}
	for _, r := range g.rules {
		for _, a := range r.alternatives {
			a.settleAll()
		}
	}
	for _, a := range g.rules["stop"].alternatives {
		g.stop.add(&a.first)
	}
	g.addWords(&g.joints, "and", "or", "but", "shall", "must", "is", "are", ",", "if", "when", "before", "after")
	for _, participle := range strings.Fields("thrown sent read written built taken held kept made run given left put found drawn shut split cut done bound fed chosen lost") {
		g.addWords(&g.participles, participle)
	}
	return g
}

func (g *grammar) rule(name string) *rule {
	if g.rules[name] == nil {
		g.rules[name] = &rule{name: name, id: len(g.rules)}
	}
	return g.rules[name]
}

// addWords adds some words to a set.
func (g *grammar) addWords(set *terminals, spellings ...string) {
	for _, word := range spellings {
		id := g.ids[word]
		if id == 0 {
			id = len(g.ids) + 1
			g.ids[word] = id
		}
		set.words[id/64] |= 1 << (id % 64)
	}
}

var spacedBrackets = strings.NewReplacer("(", "( ", ")", " )")

func (g *grammar) alternative(line string) (a alternative) {
	if at := strings.LastIndex(line, " ~"); at >= 0 {
		a.cost, _ = strconv.Atoi(line[at+2:])
		line = line[:at]
	}
	line, a.tag, _ = strings.Cut(line, " => ")
	items := strings.Fields(spacedBrackets.Replace(line))
	if a.pattern = g.sequence(&items); len(items) > 0 {
		panic(fmt.Sprintf("`%s` is unexpected in the grammar's line `%s`", items[0], line))
	}
	return a
}

func (g *grammar) sequence(items *[]string) *pattern {
	parts := make([]*pattern, 0, 16)
	for len(*items) > 0 && (*items)[0] != "|" && (*items)[0][0] != ')' {
		parts = append(parts, g.item(items))
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return &pattern{form: sequence, parts: slices.Clone(parts)}
}

func (g *grammar) item(items *[]string) *pattern {
	text := (*items)[0]
	*items = (*items)[1:]
	p := g.items[text]
	if p == nil {
		if p = g.newItem(text, items); !strings.HasSuffix(text, "(") {
			g.items[text] = p
		}
	}
	return p
}

func (g *grammar) newItem(text string, items *[]string) *pattern {
	role := ""
	if at := strings.IndexByte(text, ':'); at > 0 {
		role, text = text[:at], text[at+1:]
	}
	var p *pattern
	if text == "(" {
		p, text = g.group(items), (*items)[0]
		*items = (*items)[1:]
	}
	suffix := byte(0)
	if last := text[len(text)-1]; (last == '?' || last == '*') && len(text) > 1 && text != "**" {
		suffix, text = last, text[:len(text)-1]
	}
	if p == nil {
		p = g.single(text)
	}
	if p.role = role; suffix != 0 {
		if p = (&pattern{form: optional, parts: []*pattern{p}}); suffix == '*' {
			p.form = repeated
		}
	}
	return p
}

// group reads alternatives up to a closing bracket. Those of one word become one set.
func (g *grammar) group(items *[]string) *pattern {
	words, parts := &pattern{form: terminal}, []*pattern(nil)
	for {
		if text, next := (*items)[0], (*items)[1]; (next == "|" || next[0] == ')') && !strings.ContainsAny(text, ":<(?*") {
			g.addTerminal(&words.first, text)
			*items = (*items)[1:]
		} else if one := g.sequence(items); one.form == terminal && one.role == "" {
			words.first.add(&one.first)
		} else {
			parts = append(parts, one)
		}
		if (*items)[0] != "|" {
			break
		}
		*items = (*items)[1:]
	}
	if len(parts) == 0 {
		return words
	}
	return &pattern{form: choice, parts: append(parts, words)}
}

func (g *grammar) single(text string) *pattern {
	if len(text) > 2 && text[0] == '<' && text[len(text)-1] == '>' {
		return &pattern{form: reference, rule: g.rule(text[1 : len(text)-1])}
	}
	p := &pattern{form: terminal}
	g.addTerminal(&p.first, text)
	return p
}

func (g *grammar) addTerminal(set *terminals, text string) {
	switch stem, last := text[:len(text)-1], text[len(text)-1]; {
	case classes[text] != 0:
		set.classes |= classes[text]
	case last == '+' && len(text) > 2:
		g.addWords(set, stem, thirdPerson(stem), suffixed(stem, "ing"))
		g.addWords(&g.verbs, thirdPerson(stem))
	case last == '-' && len(text) > 2:
		g.addWords(set, participle(stem))
	default:
		g.addWords(set, text)
	}
}

func thirdPerson(verb string) string {
	switch last := verb[len(verb)-1]; {
	case last == 'y' && !strings.ContainsRune("aeou", rune(verb[len(verb)-2])):
		return verb[:len(verb)-1] + "ies"
	case last == 's' || last == 'h' || last == 'o' && verb != "zero":
		return verb + "es"
	}
	return verb + "s"
}

func participle(verb string) string {
	if irregular[verb] != "" {
		return irregular[verb]
	}
	return suffixed(verb, "ed")
}

func suffixed(verb, ending string) string {
	switch verb {
	case "set", "reset", "put", "get", "run", "log", "stop", "skip", "drop", "emit", "transmit", "cap", "map", "fit", "wrap", "permit", "flag", "begin":
		return verb + verb[len(verb)-1:] + ending
	case "panic":
		return "panick" + ending
	case "free":
		return verb + ending
	}
	return strings.TrimSuffix(verb, "e") + ending
}

// settle works out what a pattern can start with. No rule starts with itself.
func (p *pattern) settle() {
	if p.settled {
		return
	}
	p.settled = true
	parts := p.parts
	if p.form == reference {
		parts = make([]*pattern, 0, 64)
		for _, a := range p.rule.alternatives {
			parts = append(parts, a.pattern)
		}
	}
	p.empty = p.form == sequence || p.form == optional || p.form == repeated
	for _, part := range parts {
		if p.form == sequence && !p.empty {
			break
		}
		part.settle()
		if p.first.add(&part.first); p.form == sequence {
			p.empty = part.empty
		} else {
			p.empty = p.empty || part.empty
		}
	}
}

// settleAll settles the patterns that stand behind others too.
func (p *pattern) settleAll() {
	p.settle()
	for _, part := range p.parts {
		part.settleAll()
	}
}
