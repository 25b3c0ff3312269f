package evaluation

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// This file makes up functions of three integers and one object, and knows what they do.

var (
	parameters = [3]string{"speed", "load", "mode"}
	faultNames = []string{"Jam", "Stall", "Leak", "Spike", "Drift", "Smoke", "Frost", "Slip", "Crack", "Surge", "Flood", "Rust"}
)

// Every bound lies well inside these, so the calls between them meet every case.
const leastInput, mostInput = -1, 10

type input [3]int

func inputs() (all []input) {
	for a := leastInput; a <= mostInput; a++ {
		for b := leastInput; b <= mostInput; b++ {
			for c := leastInput; c <= mostInput; c++ {
				all = append(all, input{a, b, c})
			}
		}
	}
	return all
}

// comparison holds a parameter against a number.
type comparison struct {
	parameter int
	op        string
	bound     int
}

var denials = map[string]string{"<": ">=", ">=": "<", ">": "<=", "<=": ">", "==": "!=", "!=": "=="}

func (c comparison) denied() comparison { return comparison{c.parameter, denials[c.op], c.bound} }

func (c comparison) holds(in input) bool {
	v := in[c.parameter]
	return map[string]bool{"<": v < c.bound, "<=": v <= c.bound, ">": v > c.bound, ">=": v >= c.bound, "==": v == c.bound, "!=": v != c.bound}[c.op]
}

// effect is a result, a fault, or a value for the object's field. Those of one function are numbered in the order of its text.
type effect struct {
	kind   string
	number int
}

// statement is one construct. Which fields it uses depends on its kind.
type statement struct {
	// kind is "end", "if", "clamp", "switch", "status" or "helper".
	kind string
	// tests are joined by "and" in an if. In a switch and a status, each leads to one of the effects.
	tests      []comparison
	effects    []effect
	then, rest []statement
}

type function struct {
	name string
	body []statement
}

// ending is how a call ended, and what it left in the field. The field starts at -9.
type ending struct {
	effect
	level int
}

func (e ending) has(stated effect) bool {
	return stated == e.effect || stated.kind == "set" && stated.number == e.level
}

func (f *function) call(in input) ending {
	end := ending{level: -9}
	run(f.body, in, &end)
	return end
}

func run(body []statement, in input, end *ending) (ended bool) {
	for _, s := range body {
		first := slices.IndexFunc(s.tests, func(c comparison) bool { return c.holds(in) })
		switch {
		case s.kind == "end":
			end.effect = s.effects[0]
			return true
		case s.kind == "clamp":
			end.level = min(in[s.tests[0].parameter], s.tests[0].bound)
		case s.kind == "if" && slices.ContainsFunc(s.tests, func(c comparison) bool { return !c.holds(in) }):
			ended = run(s.rest, in, end)
		case s.kind == "if":
			ended = run(s.then, in, end)
		case first >= 0:
			end.effect, ended = s.effects[first], true
		}
		if ended {
			return true
		}
	}
	return false
}

// claim is a sentence: where all its tests hold, the function has the effect.
type claim struct {
	tests  []comparison
	effect effect
}

func (c claim) meets(in input) bool {
	return !slices.ContainsFunc(c.tests, func(test comparison) bool { return !test.holds(in) })
}

type generator struct {
	*rand.Rand
	sites   int
	clamped bool
	// claims holds, for each effect, the tests of the branches around it.
	claims []claim
}

func (g *generator) comparison() comparison {
	return comparison{g.IntN(3), []string{"<", "<=", ">", ">=", "==", "<", ">"}[g.IntN(7)], 1 + g.IntN(7)}
}

func (g *generator) effect(kind string, around ...comparison) effect {
	if kind == "" {
		kind = []string{"return", "fail"}[g.IntN(2)]
	}
	e := effect{kind, g.sites}
	g.sites, g.claims = g.sites+1, append(g.claims, claim{slices.Clone(around), e})
	return e
}

func (g *generator) statement(around []comparison) statement {
	c := g.comparison()
	within := func(more ...comparison) []comparison { return slices.Concat(around, more) }
	switch choice := g.IntN(8); {
	case choice == 0 && !g.clamped:
		c.op, g.clamped = ">", true
		g.claims = append(g.claims, claim{within(c), effect{"set", c.bound}})
		return statement{kind: "clamp", tests: []comparison{c}}
	case choice == 1:
		first, second := comparison{c.parameter, "==", c.bound}, comparison{c.parameter, "==", c.bound%7 + 1}
		return statement{kind: "switch", tests: []comparison{first, second}, effects: []effect{g.effect("", within(first)...), g.effect("", within(second)...)}}
	case choice == 2:
		second := g.comparison()
		return statement{kind: "status", tests: []comparison{c, second}, effects: []effect{g.effect("return", within(c)...), g.effect("return", within(second)...)}}
	case choice == 3:
		return statement{kind: "helper", tests: []comparison{c}, effects: []effect{g.effect("fail", within(c)...)}}
	case choice == 4 && len(around) == 0:
		return statement{kind: "if", tests: []comparison{c}, then: []statement{g.statement(within(c))}, rest: []statement{g.statement(within(c.denied()))}}
	}
	tests := []comparison{c}
	if second := g.comparison(); g.IntN(3) == 0 && second.parameter != c.parameter {
		tests = append(tests, second)
	}
	return statement{kind: "if", tests: tests, then: []statement{{kind: "end", effects: []effect{g.effect("", within(tests...)...)}}}}
}

// generate returns a function, and sentences about it: one for each branch, and some that are altered in one place.
func generate(seed uint64) (*function, []claim) {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	f := &function{name: fmt.Sprintf("act%d", seed)}
	for range 2 + g.IntN(3) {
		if g.sites < len(faultNames)-5 {
			f.body = append(f.body, g.statement(nil))
		}
	}
	f.body = append(f.body, statement{kind: "end", effects: []effect{{"return", g.sites}}})
	claims := slices.Clone(g.claims)
	for _, c := range g.claims {
		for range 2 {
			altered := claim{slices.Clone(c.tests), c.effect}
			switch test := &altered.tests[g.IntN(len(c.tests))]; g.IntN(5) {
			case 0:
				altered.effect = g.claims[g.IntN(len(g.claims))].effect
			case 1:
				*test = test.denied()
			case 2:
				test.bound += []int{-1, 1}[g.IntN(2)]
			case 3:
				test.parameter = (test.parameter + 1) % 3
			default:
				altered.effect.number++
			}
			claims = append(claims, altered)
		}
	}
	return f, claims
}
