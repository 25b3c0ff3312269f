// Package tagexpr evaluates the expressions of Sphinx's `only` directive: tag
// names joined by and, or, not and parentheses.
package tagexpr

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

const (
	// maxTokens bounds the recursion of the parser.
	maxTokens = 500
	// maxFreeTags bounds the search for a set of tags that satisfies expressions.
	maxFreeTags = 14
)

// builders lists the tags that each common builder sets. One build has one builder.
var builders = [][]string{
	{"html", "format_html", "builder_html"},
	{"html", "format_html", "dirhtml", "builder_dirhtml"},
	{"html", "format_html", "singlehtml", "builder_singlehtml"},
	{"html", "format_html", "epub", "builder_epub"},
	{"latex", "format_latex", "builder_latex"},
	{"man", "format_man", "builder_man"},
	{"texinfo", "format_texinfo", "builder_texinfo"},
	{"text", "format_text", "builder_text"},
	{"needs", "format_needs", "builder_needs"},
}

// Expr is a parsed expression.
type Expr struct {
	holds test
	names []string
}

type test func(active func(tag string) bool) bool

// Parse reads an expression.
func Parse(source string) (Expr, error) {
	spaced := strings.NewReplacer("(", " ( ", ")", " ) ").Replace(source)
	p := parser{tokens: strings.Fields(spaced)}
	if len(p.tokens) > maxTokens {
		return Expr{}, fmt.Errorf("it has more than %d words", maxTokens)
	}
	holds := p.or()
	if p.err == nil && len(p.tokens) > 0 {
		p.err = fmt.Errorf("`%s` is unexpected", p.tokens[0])
	}
	return Expr{holds, p.names}, p.err
}

// Holds reports whether the expression is true under tags, for some builder.
// A builder's name among tags selects that builder.
func (e Expr) Holds(tags []string) bool {
	chosen := slices.ContainsFunc(tags, isBuilderTag)
	for _, builder := range builders {
		if chosen && slices.ContainsFunc(tags, func(t string) bool { return isBuilderTag(t) && !slices.Contains(builder, t) }) {
			continue
		}
		if e.holds(func(t string) bool { return slices.Contains(tags, t) || slices.Contains(builder, t) }) {
			return true
		}
	}
	return e.holds(func(t string) bool { return slices.Contains(tags, t) })
}

// Satisfiable reports whether one build can make every expression true. It says
// no when there are too many tags to tell. Sphinx keeps the content under an
// expression that it cannot parse, so such a one counts as true.
func Satisfiable(sources []string) bool {
	var exprs []Expr
	bit := map[string]int{}
	for _, source := range sources {
		e, err := Parse(source)
		if err != nil {
			continue
		}
		exprs = append(exprs, e)
		for _, name := range e.names {
			if bit[name] == 0 && !isBuilderTag(name) {
				if len(bit) == maxFreeTags {
					return false
				}
				bit[name] = 1 << len(bit)
			}
		}
	}
	for _, builder := range builders {
		for set := range 1 << len(bit) {
			active := func(t string) bool { return set&bit[t] != 0 || slices.Contains(builder, t) }
			if !slices.ContainsFunc(exprs, func(e Expr) bool { return !e.holds(active) }) {
				return true
			}
		}
	}
	return false
}

func isBuilderTag(tag string) bool {
	return slices.ContainsFunc(builders, func(b []string) bool { return slices.Contains(b, tag) })
}

type parser struct {
	tokens []string
	names  []string
	err    error
}

func (p *parser) take(token string) bool {
	if p.err != nil || len(p.tokens) == 0 || p.tokens[0] != token {
		return false
	}
	p.tokens = p.tokens[1:]
	return true
}

func (p *parser) or() test {
	left := p.and()
	if !p.take("or") {
		return left
	}
	right := p.or()
	return func(active func(string) bool) bool { return left(active) || right(active) }
}

func (p *parser) and() test {
	left := p.operand()
	if !p.take("and") {
		return left
	}
	right := p.and()
	return func(active func(string) bool) bool { return left(active) && right(active) }
}

func (p *parser) operand() test {
	switch {
	case p.take("not"):
		inner := p.operand()
		return func(active func(string) bool) bool { return !inner(active) }
	case p.take("("):
		inner := p.or()
		if !p.take(")") && p.err == nil {
			p.err = fmt.Errorf("a `)` is missing")
		}
		return inner
	case len(p.tokens) == 0:
		p.err = fmt.Errorf("a tag is missing at its end")
		return nil
	}
	name := p.tokens[0]
	p.tokens = p.tokens[1:]
	notInName := func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	if name == "and" || name == "or" || strings.ContainsFunc(name, notInName) {
		p.err = fmt.Errorf("`%s` is no tag", name)
	}
	p.names = append(p.names, name)
	return func(active func(string) bool) bool { return active(name) }
}
