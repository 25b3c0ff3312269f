package cpp

import (
	"slices"
	"strconv"

	"needlint/code"
)

// composite reads a class, struct, union or enum with the names declared after it.
func (o *outline) composite(ts tokens, h head, keyword, end int, in scope) int {
	var name part
	for _, p := range h.parts[keyword+1:] {
		if p.isName() && p.call == nil && (name.name == "" || p.name != "final" && (isMacroName(name.name) || !isMacroName(p.name))) {
			name = p
		}
	}
	open := end
	for open < len(ts) && ts[open].text != "{" && ts[open].text != ";" {
		open = max(ts.after(open), ts.afterAngles(open))
	}
	if ts.text(open) != "{" {
		return open
	}
	closed := ts.after(open)
	length := closed
	for length < len(ts) && ts[length].text != ";" && !startsDeclaration(ts, length) && (ts[length].text != "{" || ts[length-1].text != ")") {
		length = ts.after(length)
	}
	if ts.text(length) != ";" {
		length = closed
	}
	whole, declarators := ts[:min(length+1, len(ts))], ts[closed:length].split()
	if name.name == "" && h.has("typedef") && len(declarators) > 0 {
		after, _ := readHead(declarators[0], 0)
		after.parts = slices.Insert(after.parts, 0, part{name: "int"})
		_, name = after.variable()
	}

	inner := in
	if name.name != "" {
		e := o.add(in, name, code.Type, whole)
		e.Decorators = h.attributes
		for _, base := range ts[min(end+1, open):open].split() {
			for slices.Contains([]string{"public", "protected", "private", "virtual"}, base.text(0)) {
				base = base[1:]
			}
			if base := readName(base, 0); base.isName() && h.parts[keyword].name != "enum" {
				e.Bases = append(e.Bases, base.name)
			}
		}
		inner = scope{namespace: e.Namespace, class: e.Name, hidden: e.Private, closed: h.parts[keyword].name == "class", depth: in.depth}
	}
	switch {
	case h.parts[keyword].name == "enum":
		o.enumerators(ts.inside(open), inner, name.name != "" && !h.has("class") && !h.has("struct"))
	case name.name != "" || in.class != "":
		o.declarations(ts.inside(open), inner)
	}
	o.declarators(append(slices.Clone(h.parts[:keyword]), name), declarators, whole, in)
	return length
}

func (o *outline) enumerators(list tokens, in scope, plain bool) {
	next, counting := int64(0), true
	for len(list) > 0 {
		item := list[:list.find(0, ",")]
		for item.text(1) == "(" {
			if enum := o.types[in.qualified()]; enum != nil {
				enum.form, enum.code = generatedEnum, item[:1]
			}
			o.unparsed = append(o.unparsed, item[:item.after(1)].span())
			list, item, counting = list[item.after(1):], item[item.after(1):], false
		}
		if list = list[min(len(item)+1, len(list)):]; item.at(0).kind != word {
			continue
		}
		e := o.add(in, readName(item[:1], 0), code.Constant, item)
		if plain {
			e.form = plainEnumerator
		}
		if equals := item.find(0, "="); equals < len(item) {
			e.code = item[equals+1:]
			value, err := strconv.ParseInt(code.Numeral(e.code.compact()), 10, 64)
			next, counting = value, err == nil
		} else if counting {
			e.code = tokens{{text: strconv.FormatInt(next, 10), kind: number, start: item[0].start, end: item[0].end}}
		}
		next++
	}
}
