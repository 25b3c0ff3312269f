package cpp

import (
	"slices"
	"strings"

	"needlint/internal/support/ident"
)

// part is a unit of a declaration: a name with its qualifiers and template
// arguments, a keyword, a punctuation mark or a pair of brackets.
type part struct {
	tokens
	// name is dotted and has no template arguments. It is "" for punctuation and brackets.
	name string
	// last is the index in tokens of the name's last part.
	last int
	// call is the parentheses after a name, if there are any.
	call tokens
}

func (p part) isKeyword() bool {
	return builtinTypes.Has(p.name) || specifiers.Has(p.name) || qualifiers.Has(p.name) && p.call == nil
}

// isName reports whether p may name a type, a variable, a function or a macro.
func (p part) isName() bool { return p.name != "" && !p.isKeyword() && !typeCalls.Has(p.name) }

// head is a declaration up to its initialiser, body or end.
type head struct {
	parts      []part
	attributes []string
	// wrapper is the macro that the whole head was the argument of.
	wrapper part
}

func (h head) has(keyword string) bool { return h.index(keyword) >= 0 }

func (h head) index(keyword string) int {
	return slices.IndexFunc(h.parts, func(p part) bool { return p.text(0) == keyword && len(p.tokens) == 1 })
}

// mostParts ends a head, since a long run of macro calls is read again after each of them.
const mostParts = 48

// readHead reads from ts[i] to the first `;`, `{`, `=`, `:` or `,`, or to a
// keyword that can only start another declaration, and returns its index.
func readHead(ts tokens, i int) (h head, end int) { return readHeadInto(nil, ts, i) }

// readHeadInto keeps the parts in room, if they fit.
func readHeadInto(room []part, ts tokens, i int) (h head, end int) {
	const usualParts = 4
	h.parts = slices.Grow(room[:0], min(usualParts, max(0, len(ts)-i)))
	for start := i; i < len(ts); {
		if len(h.parts) > mostParts {
			return h, i
		}
		switch t := ts[i]; {
		case len(t.text) == 1 && strings.ContainsAny(t.text, ";{=:,}"), i > start && startsDeclaration(ts, i):
			return h, i
		case t.text == "[" && ts.text(i+1) == "[":
			for _, attribute := range ts.inside(i + 1).split() {
				h.attributes = append(h.attributes, ident.Last(readName(attribute, 0).name))
			}
			i = ts.after(i)
		case t.kind == word && ts.text(i+1) == "(" && attributeCalls.Has(t.text):
			for _, inner := range ts.inside(i + 1) {
				if inner.kind == word && strings.HasPrefix(t.text, "__") {
					h.attributes = append(h.attributes, strings.Trim(inner.text, "_"))
				}
			}
			i = ts.after(i + 1)
		case t.text == "template" && ts.text(i+1) == "<":
			i = max(i+2, ts.afterAngles(i+1))
		case t.text == "requires" && (i > start || ts.text(i+1) != ";") && ts.at(i+1).text != "=":
			i = afterConstraint(ts, i+1)
		case t.kind == word || t.text == "::" || t.text == "~":
			p := readName(ts, i)
			if i += len(p.tokens); ts.text(i) == "(" && !builtinTypes.Has(p.name) && !isNestedDeclarator(ts, i) && p.name != "const" {
				p.call, i = ts[i:ts.after(i)], ts.after(i)
			}
			h.parts = append(h.parts, p)
		default:
			h.parts, i = append(h.parts, part{tokens: ts[i:ts.after(i)]}), ts.after(i)
		}
	}
	return h, len(ts)
}

// startsDeclaration finds where a macro that takes no semicolon has ended.
func startsDeclaration(ts tokens, i int) bool {
	switch next := ts.at(i + 1); ts[i].text {
	case "public", "private", "protected":
		return next.text == ":" && ts.at(i+2).kind != number || next.text == "slots" || next.text == "Q_SLOTS"
	case "namespace":
		return next.kind == word || next.text == "{"
	case "using", "static_assert":
		return next.kind == word || next.text == "("
	case "extern":
		return next.kind == quoted
	}
	return false
}

// isNestedDeclarator recognises the first parentheses of `T (*name)(int)`.
func isNestedDeclarator(ts tokens, i int) bool {
	inner, next := ts.inside(i), ts.text(ts.after(i))
	return len(inner) > 0 && (next == "(" || next == "[" && ts.text(ts.after(i)+1) != "[") && inner.find(0, ",") == len(inner) &&
		(len(inner) > 1 || !isMacroName(ts.text(i-1)))
}

// afterConstraint passes the terms of a requires clause.
func afterConstraint(ts tokens, i int) int {
	for {
		switch {
		case ts.text(i) == "requires":
			i = ts.after(ts.find(i, "{"))
		case ts.at(i).kind == word:
			i += len(readName(ts, i).tokens)
		case ts.text(i) == "(":
			i = ts.after(i)
		}
		if ts.text(i) != "&&" && ts.text(i) != "||" {
			return i
		}
		i++
	}
}

// readName reads the name at ts[start]. It takes one token at least.
func readName(ts tokens, start int) (p part) {
	const mostQualifiers = 32
	i := start
	if ts.text(i) == "::" {
		i++
	}
	for range mostQualifiers {
		p.last = i - start
		short := ts.text(i)
		switch {
		case short == "operator" && ts.text(i+1) != ";" && ts.text(i+1) != "," && ts.text(i+1) != ")":
			short, i = readOperator(ts, i)
		case short == "~" && ts.at(i+1).kind == word:
			short, i = "~"+ts.text(i+1), i+2
		case ts.at(i).kind == word:
			i++
		default:
			short = ""
		}
		p.name, i = ident.Join(p.name, short), ts.afterAngles(i)
		if ts.text(i) != "::" || short == "" || builtinTypes.Has(short) || specifiers.Has(short) || qualifiers.Has(short) {
			break
		}
		if i++; ts.text(i) == "template" {
			i++
		}
	}
	p.tokens = ts[min(start, len(ts)):min(max(i, start+1), len(ts))]
	p.last = max(0, min(p.last, len(p.tokens)-1))
	return p
}

// readOperator spells an operator's name as people cite it: "operator==",
// "operator()", "operator bool". A conversion keeps the last part of its type.
func readOperator(ts tokens, i int) (name string, end int) {
	if ts.text(i+1) == "(" {
		return "operator()", ts.after(i + 1)
	}
	written := tokens{ts[i]}
	for end = i + 1; end < len(ts) && ts[end].text != "(" && ts[end].text != ";" && ts[end].text != "{"; end++ {
		if ts[end].text != "::" && ts.text(end+1) != "::" {
			written = append(written, ts[end])
		}
	}
	return written.compact(), end
}

// function returns the index of the part that names a function, or -1. Among
// macros that look like calls too, it is the one that a type comes before.
func (h head) function(class string) int {
	best, bestRank := -1, 0
	typed := false
	for i, p := range h.parts {
		if p.text(0) == "->" {
			break
		}
		if p.call != nil && p.isName() && mayBeParameters(p.call) && (!isTypeMacro(p.name) || i == len(h.parts)-1 && p.pointerName().name == "") {
			rank := 1
			switch plain := !isMacroName(p.name); {
			case plain && i > 0, p.isSpecial(class):
				rank = 4
			case typed:
				rank = 3
			case i > 0:
				rank = 2
			}
			if rank > bestRank || rank == 2 && bestRank == 2 {
				best, bestRank = i, rank
			}
		}
		isType := builtinTypes.Has(p.name) || p.text(0) == "*" || p.isName() && p.call == nil && !isMacroName(p.name)
		typed = typed || isType
	}
	return best
}

// pointerName returns the name that `P2FUNC(void, CODE, name)` declares.
func (p part) pointerName() part {
	if p.name != "P2FUNC" && p.name != "CONSTP2FUNC" {
		return part{}
	}
	if arguments := p.call.inside(0).split(); len(arguments) == 3 {
		return readName(arguments[2], 0)
	}
	return part{}
}

// isSpecial reports whether p names a function that has no result type.
func (p part) isSpecial(class string) bool {
	short := ident.Last(p.name)
	return short == ident.Last(class) || short == ident.Last(ident.Outer(p.name)) || strings.HasPrefix(short, "~") || p.text(p.last) == "operator"
}

// mayBeParameters tells `f(int)` from `x(3)` and `x(&y)`.
func mayBeParameters(call tokens) bool {
	for _, item := range call.inside(0).split() {
		first := item.at(0)
		if first.kind != word && first.text != "..." && first.text != "::" && first.text != "[" && first.text != "(" {
			return false
		}
		if next := item.text(1); next == "." || next == "->" || next == "+" || first.text == "new" || first.text == "nullptr" || first.text == "true" || first.text == "false" {
			return false
		}
	}
	return true
}

// variable returns the index of the part that holds a variable's or
// parameter's name, and that name. The index is -1 when there is only a type.
func (h head) variable() (index int, name part) {
	index = -1
	typed := false
	for i, p := range h.parts {
		switch pointer := p.pointerName(); {
		case pointer.name != "":
			return i, pointer
		case p.text(0) == "(" && i > 0:
			inner, _ := readHead(p.inside(0), 0)
			for _, candidate := range slices.Backward(inner.parts) {
				if candidate.isName() && candidate.text(len(candidate.tokens)-1) != "::" {
					return i, candidate
				}
			}
			return index, name
		case p.text(0) == "[":
			return index, name
		case p.isName() && typed:
			// A macro after a name that is none is an attribute.
			trailing := index >= 0 && index == i-1 && isMacroName(p.name) &&
				(p.call != nil || hasWord(p.name, attributeWords) || !isMacroName(name.name) && !isMacroName(h.parts[index-1].name))
			if !trailing {
				index, name = i, p
			}
		case builtinTypes.Has(p.name) || p.text(0) == "*" || p.text(0) == "&":
			index, name = -1, part{}
		}
		typed = typed || p.isName() || builtinTypes.Has(p.name) || typeCalls.Has(p.name)
	}
	return index, name
}
