package sentence

import (
	"slices"
	"strings"
	"sync"

	"needlint/internal/support/memo"
)

// node is what a rule, or a word with a role, has matched.
type node struct {
	tag      string
	from, to int
	kids     *kid
}

// kid is one entry of a node's list, which is built backwards and shared between readings.
type kid struct {
	role     string
	node     *node
	previous *kid
}

// all returns the kids that have a role, in their order.
func (n *node) all(role string) (found []*node) {
	for k := n.kids; k != nil; k = k.previous {
		if k.role == role {
			found = append(found, k.node)
		}
	}
	slices.Reverse(found)
	return found
}

// one returns the first kid that has a role, or nil.
func (n *node) one(role string) (found *node) {
	for k := n.kids; k != nil; k = k.previous {
		if k.role == role {
			found = k.node
		}
	}
	return found
}

// match is one way to read the words up to end.
type match struct {
	end, cost int
	kids      *kid
	// main is the last rule in it that has no role.
	main *node
}

// The costs of taking a word for what it may not be.
const (
	verbAsNoun    = 4
	notUnderstood = 2
	// A verb or a conjunction among the words that are not understood most likely starts another clause.
	passedOver = 5
)

// longest bounds the sentences that are parsed, since that takes cubic time.
const longest = 90

type parser struct {
	*grammar
	ids     []int
	classes []class
	// known holds, per rule and position, the matches of that rule. seen says which are set.
	known [][]match
	seen  []bool
	// stack is room for the matches being worked on, and matches for those in known.
	stack, matches []match
}

var spareParsers = sync.Pool{New: func() any { return &parser{grammar: english()} }}

// parsed is what the grammar makes of some words. Nothing may change it.
type parsed struct {
	// root is the cheapest reading of them all as a sentence, or nil.
	root *node
	cost int
	// bounds and formulas hold, per word, the longest such phrase that starts there, or nil.
	bounds, formulas []*node
}

// byShape holds what was parsed lately. The grammar sees only its own words and the class of
// each other, so sentences that differ in their names and numbers are read once.
var byShape memo.Recent[*parsed]

func parse(words []Word) *parsed {
	const unreadable = 1 << 20
	if len(words) > longest {
		return &parsed{cost: unreadable}
	}
	p := spareParsers.Get().(*parser)
	defer spareParsers.Put(p)
	p.ids, p.classes = p.ids[:0], p.classes[:0]
	shape := make([]byte, 0, 4*longest)
	for _, w := range words {
		id := p.grammar.ids[w.Key]
		class := p.classOf(w, id)
		p.ids, p.classes, shape = append(p.ids, id), append(p.classes, class), append(shape, byte(id), byte(id>>8), byte(class), byte(class>>8))
	}
	if result, known := byShape.Get(string(shape)); known {
		return result
	}
	size := len(p.rules) * (len(words) + 1)
	p.known, p.seen = slices.Grow(p.known[:0], size)[:size], slices.Grow(p.seen[:0], size)[:size]
	clear(p.seen)
	p.matches = p.matches[:0]
	result, bound, arithmetic := &parsed{cost: unreadable}, p.rules["bound"], p.rules["arithmetic"]
	result.bounds, result.formulas = make([]*node, len(words)), make([]*node, len(words))
	for at := range words {
		result.bounds[at], result.formulas[at] = p.longest(bound, at), p.longest(arithmetic, at)
	}
	for _, m := range p.apply(p.rules["sentence"], 0) {
		if m.end == len(words) {
			result.root, result.cost = m.main, m.cost
		}
	}
	return byShape.Put(string(shape), result)
}

func (p *parser) classOf(w Word, id int) (c class) {
	if w.Key != ";" {
		c = isAny
	}
	if !slices.Contains([]string{",", ";", ":", "if", "when", "unless", "otherwise", "whereas"}, w.Key) {
		c |= isAnyInClause
	}
	switch {
	case w.Kind == Name:
		return c | isName
	case w.Kind == Number:
		return c | isNumber
	case w.Kind == Quoted:
		return c | isQuoted
	case w.Kind != Plain || p.stop.hasWord(id):
		return c
	case strings.HasSuffix(w.Key, "ed") || p.participles.hasWord(id):
		c |= isDone
	case strings.HasSuffix(w.Key, "ing") && w.Key != "string":
		c |= isDoing
	case strings.HasSuffix(w.Key, "s") && !strings.HasSuffix(w.Key, "ss") && !strings.HasSuffix(w.Key, "us"):
		c |= isDoes
	}
	return c | isWord
}

func (p *parser) mayStart(x *pattern, at int) bool {
	return x.empty || at < len(p.ids) && (x.first.classes&p.classes[at] != 0 || x.first.hasWord(p.ids[at]))
}

// apply returns the cheapest match of a rule for each place at which it can end.
func (p *parser) apply(r *rule, at int) []match {
	slot := r.id*(len(p.ids)+1) + at
	if p.seen[slot] {
		return p.known[slot]
	}
	p.seen[slot], p.known[slot] = true, nil
	best, chosen := make([]match, 0, 12), make([]*alternative, 0, 12)
	for i := range r.alternatives {
		a := &r.alternatives[i]
		if !p.mayStart(a.pattern, at) {
			continue
		}
		base := len(p.stack)
		p.extend(a.pattern, match{end: at, cost: a.cost}, base)
		for _, m := range p.stack[base:] {
			if j := slices.IndexFunc(best, func(b match) bool { return b.end == m.end }); j < 0 {
				best, chosen = append(best, m), append(chosen, a)
			} else if m.cost < best[j].cost {
				best[j], chosen[j] = m, a
			}
		}
		p.stack = p.stack[:base]
	}
	for i, m := range best {
		best[i].main = build(chosen[i].tag, at, m)
	}
	p.matches = append(p.matches, best...)
	p.known[slot] = p.matches[len(p.matches)-len(best):]
	return p.known[slot]
}

// build returns the node of a match. Without a tag it is its main rule's, with its own roles added.
func build(tag string, at int, m match) *node {
	if tag == "" && m.kids == nil && m.main.from == at && m.main.to == m.end {
		return m.main
	}
	n := &node{tag: tag, from: at, to: m.end, kids: m.kids}
	if tag == "" || tag == "denied" {
		n.tag, n.kids = m.main.tag, m.main.kids
		for k := m.kids; k != nil; k = k.previous {
			n.kids = &kid{k.role, k.node, n.kids}
		}
		if tag == "denied" {
			n.kids = &kid{"not", n, n.kids}
		}
	}
	return n
}

// keep puts a match on the stack, unless one from base on ends at the same place at no higher cost.
func (p *parser) keep(m match, base int) {
	for i := base; i < len(p.stack); i++ {
		if p.stack[i].end == m.end {
			if m.cost < p.stack[i].cost {
				p.stack[i] = m
			}
			return
		}
	}
	p.stack = append(p.stack, m)
}

// wants reports whether keep would take a match.
func (p *parser) wants(m match, base int) bool {
	for _, other := range p.stack[base:] {
		if other.end == m.end {
			return m.cost < other.cost
		}
	}
	return true
}

// extend keeps each way in which a pattern continues a match.
func (p *parser) extend(x *pattern, from match, base int) {
	if !p.mayStart(x, from.end) {
		return
	}
	switch x.form {
	case terminal:
		p.keep(p.word(x, from), base)
	case reference:
		for _, m := range p.apply(x.rule, from.end) {
			next := match{m.end, from.cost + m.cost, from.kids, from.main}
			if x.role == "" {
				next.main = m.main
			} else if p.wants(next, base) {
				next.kids = &kid{x.role, m.main, from.kids}
			}
			p.keep(next, base)
		}
	case choice:
		for _, part := range x.parts {
			if p.mayStart(part, from.end) {
				p.extend(part, from, base)
			}
		}
	case optional:
		p.keep(from, base)
		p.extend(x.parts[0], from, base)
	case sequence, repeated:
		p.chain(x, from, base)
	}
}

func (p *parser) word(x *pattern, m match) match {
	at := m.end
	switch kinds := x.first.classes & p.classes[at]; {
	case x.first.hasWord(p.ids[at]):
	case kinds == isWord && p.verbs.hasWord(p.ids[at]):
		m.cost += verbAsNoun
	case kinds == isWord && p.classes[at]&(isDone|isDoing) != 0:
		m.cost++
	case kinds >= isAny && (p.joints.hasWord(p.ids[at]) || p.verbs.hasWord(p.ids[at])):
		m.cost += passedOver
	case kinds >= isAny && p.stop.hasWord(p.ids[at]):
		m.cost++
	case kinds >= isAny:
		m.cost += notUnderstood
	}
	if m.end++; x.role != "" {
		m.kids = &kid{x.role, &node{from: at, to: m.end}, m.kids}
	}
	return m
}

// chain extends a match by the parts of a sequence in turn, or by one part again and again.
func (p *parser) chain(x *pattern, from match, base int) {
	parts := x.parts
	// Leading words can be read in one way only.
	for ; x.form == sequence && len(parts) > 0 && parts[0].form == terminal; parts = parts[1:] {
		if !p.mayStart(parts[0], from.end) {
			return
		}
		from = p.word(parts[0], from)
	}
	if len(parts) > 0 && x.form == sequence && !p.mayStart(parts[0], from.end) {
		return
	}
	start := len(p.stack)
	p.stack = append(p.stack, from)
	if x.form == repeated {
		// Each match is extended once all that could end before it is known.
		for at := from.end; at < len(p.ids); at++ {
			if i := slices.IndexFunc(p.stack[start:], func(m match) bool { return m.end == at }); i >= 0 {
				p.extend(x.parts[0], p.stack[start+i], start)
			}
		}
	}
	for i := 0; x.form == sequence && i < len(parts) && len(p.stack) > start; i++ {
		next := len(p.stack)
		for j := start; j < next; j++ {
			p.extend(parts[i], p.stack[j], next)
		}
		p.stack = append(p.stack[:start], p.stack[next:]...)
	}
	if start > base {
		found := p.stack[start:]
		p.stack = p.stack[:start]
		for _, m := range found {
			p.keep(m, base)
		}
	}
}
