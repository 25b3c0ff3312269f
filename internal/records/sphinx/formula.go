package sphinx

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"needlint/internal/records/filter"
	"needlint/internal/records/sphinx/needsjson"
	"needlint/internal/records/sphinx/settings"
	"needlint/need"
)

const (
	// maxCopyDepth is how long a chain of `copy` may be.
	maxCopyDepth = 200
	// maxFormulaSize is how long the text of a computed value may be.
	maxFormulaSize = 64 << 10
)

// slot is an option of a record.
type slot struct {
	need *need.Need
	name string
}

// formula is a value with expressions in it.
type formula struct {
	slot
	field *settings.Field
	terms []term
	pos   need.Pos
	begun bool
}

// unknown is why an expression has no value here. It is also the cause of the note.
type unknown string

func (u unknown) Error() string { return string(u) }

// compute evaluates `copy`, variant functions and variant data. A field with any
// other expression stays Dynamic.
func (p *project) compute() {
	if len(p.formulas) == 0 {
		return
	}
	p.bind(byAnything)
	byNeed := map[*need.Need][]*formula{}
	for _, f := range p.formulas {
		byNeed[f.need] = append(byNeed[f.need], f)
	}
	for _, n := range p.needs {
		slices.SortFunc(byNeed[n], func(a, b *formula) int { return cmp.Compare(a.name, b.name) })
		for _, f := range byNeed[n] {
			p.evaluate(f, 0)
		}
	}
}

func (p *project) evaluate(f *formula, depth int) {
	if f == nil || f.begun || depth > maxCopyDepth {
		return
	}
	f.begun = true
	var items []any
	for _, t := range f.terms {
		result, err := p.termValue(t, f, depth)
		if len(spell(result)) > maxFormulaSize/len(f.terms) && isExpression(t) {
			err = unknown("a very long `copy`")
		}
		if err != nil {
			if !f.need.External {
				p.note(f.pos, "value "+p.Dir+" "+err.Error(),
					fmt.Sprintf("only a build can know a value that comes from %v, such as `%s` of %s", err, f.name, f.need.ID), "write the value out to have it checked")
			}
			return
		}
		_, isText := result.(string)
		if list, isList := result.([]any); isList {
			items = append(items, list...)
		} else if t.kind == dataTerm && f.field.Typed && f.field.Type == "array" && f.field.Item == "string" && !isText {
			p.mistake(f.pos, 0, f.need.ID, f.need.ID+" "+f.name+" "+t.text,
				fmt.Sprintf("`%s` holds strings, so Sphinx drops `%s`, which is `%s`", f.name, t.text, spell(result)), "make that value a string in the variant data")
		} else if result != nil && (isExpression(t) || !f.field.Link) {
			items = append(items, result)
		}
	}
	p.store(f, items)
}

func (p *project) store(f *formula, items []any) {
	n := f.need
	texts := make([]string, len(items))
	for i := range items {
		texts[i] = spell(items[i])
	}
	field := n.Field(f.name)
	switch {
	case f.name == "title":
		n.Title = strings.Join(texts, " ")
	case f.field.Link:
		n.Fields = slices.DeleteFunc(n.Fields, func(field need.Field) bool { return field.Name == f.name })
		for _, text := range texts {
			if link, _ := parseLink(text, f.field); text != "" {
				link.Pos = f.pos
				n.Links = append(n.Links, link)
			}
		}
	default:
		if field.Value = nil; f.field.Type == "array" {
			list := make([]any, len(texts))
			for i := range texts {
				list[i], _ = convert(texts[i], f.field.Item)
			}
			field.Value = list
		} else if len(items) > 0 {
			field.Value, _ = convert(strings.Join(texts, " "), f.field.Type)
		}
		// The value is not what stands at ValuePos.
		field.Text, field.ValuePos, field.Dynamic = spell(field.Value), need.Pos{}, false
		mirrorStatus(n)
	}
	if p.index != nil {
		p.index.Update(n)
	}
}

func (p *project) termValue(t term, f *formula, depth int) (any, error) {
	switch t.kind {
	case plainTerm:
		return t.text, nil
	case functionTerm:
		name, arguments, _ := strings.Cut(strings.TrimSuffix(t.text, ")"), "(")
		if name = strings.TrimSpace(name); name != "copy" {
			return nil, unknown("the dynamic function `" + name + "`")
		}
		return p.copy(f.need, arguments, depth)
	case variantTerm:
		return p.variant(f.need, t.text)
	case dataTerm:
		var value any = map[string]any{"var": p.VariantData}
		for key := range strings.SplitSeq(t.text, ".") {
			table, _ := value.(map[string]any)
			value = table[key]
		}
		if _, isTable := value.(map[string]any); value == nil || isTable || p.VariantDataUnknown {
			return nil, unknown("variant data that is not given")
		}
		return value, nil
	}
	return nil, unknown(t.text)
}

// copy is sphinx-needs' copy(option, need_id, lower, upper, filter).
func (p *project) copy(n *need.Need, source string, depth int) (any, error) {
	failed := unknown("a `copy` whose source is not known")
	arguments, ok := p.arguments(n, source, []string{"option", "need_id", "lower", "upper", "filter"}, depth)
	from := n
	if id := arguments["need_id"]; id != "" {
		if p.byID[id] == nil {
			return nil, failed
		}
		from = p.byID[id][0]
	}
	if arguments["filter"] != "" {
		found, err := p.selectNeeds(arguments["filter"], filter.Env{Doc: from.Doc, Current: from})
		if ok = ok && err == nil; len(found) > 0 {
			from = slices.MinFunc(found, func(a, b *need.Need) int { return cmp.Compare(a.ID, b.ID) })
		}
	}
	result, known := p.attribute(from, arguments["option"], depth)
	if !ok || !known {
		return nil, failed
	}
	recase := strings.ToLower
	if arguments["lower"] != "True" {
		if recase = strings.ToUpper; arguments["upper"] != "True" {
			return result, nil
		}
	}
	list, isList := result.([]any)
	if !isList {
		return recase(spell(result)), nil
	}
	list = slices.Clone(list)
	for i := range list {
		list[i] = recase(spell(list[i]))
	}
	return list, nil
}

// arguments reads a call's arguments by name. Each is a string, True, False or need.option.
func (p *project) arguments(n *need.Need, source string, names []string, depth int) (map[string]string, bool) {
	arguments := map[string]string{}
	for _, name := range names {
		if source = strings.TrimLeft(source, ", \n"); source == "" {
			break
		}
		if key, rest, ok := strings.Cut(source, "="); ok && slices.Contains(names, strings.TrimSpace(key)) {
			name, source = strings.TrimSpace(key), strings.TrimSpace(rest)
		}
		var text string
		if strings.HasPrefix(source, `"`) || strings.HasPrefix(source, "'") {
			if text, source, _ = strings.Cut(source[1:], source[:1]); strings.Contains(text, `\`) {
				return nil, false
			}
		} else {
			text, source, _ = strings.Cut(source, ",")
			if option, ok := strings.CutPrefix(strings.TrimSpace(text), "need."); ok {
				value, known := p.attribute(n, option, depth)
				if text = spell(value); !known {
					return nil, false
				}
			} else if text = strings.TrimSpace(text); text == "None" {
				text = ""
			} else if text != "True" && text != "False" {
				return nil, false
			}
		}
		arguments[name] = text
	}
	return arguments, true
}

// attribute returns a record's value under one of sphinx-needs' names.
func (p *project) attribute(n *need.Need, name string, depth int) (value any, known bool) {
	p.evaluate(p.formulas[slot{n, name}], depth+1)
	if f := n.Field(name); f != nil {
		return f.Value, !f.Dynamic
	}
	core := map[string]any{"id": n.ID, "type": n.Type, "title": n.Title, "content": n.Content, "docname": n.Doc, "status": nil, "tags": []any{}, "parent_need": n.ParentNeed()}
	if len(n.Sections) > 0 {
		core["section_name"] = n.Sections[0]
	}
	maps.Copy(core, p.Unset)
	if value, ok := core[name]; ok {
		return value, true
	}
	targets := []any{}
	for _, link := range n.Links {
		if link.Type == name {
			targets = append(targets, needsjson.Spell(link))
		}
	}
	return targets, slices.Contains(p.LinkTypes, name)
}

// variant evaluates `[condition]:value, name:value, fallback`.
func (p *project) variant(n *need.Need, source string) (any, error) {
	tags := []any{}
	for _, tag := range slices.Concat(p.Variant, p.AlwaysTags) {
		tags = append(tags, tag)
	}
	for source = strings.TrimSpace(source); source != ""; source = strings.TrimSpace(source) {
		separator := ":"
		if source[0] == '[' {
			source, separator = source[1:], "]:"
		}
		condition, rest, ok := strings.Cut(source, separator)
		if !ok {
			return source, nil
		}
		var result string
		result, source, _ = strings.Cut(rest, ",")
		if separator == ":" {
			condition = cmp.Or(p.Variants[condition], condition)
		}
		expr, err := p.compile(condition)
		holds := false
		if err == nil {
			holds, err = expr.Match(n, filter.Env{Doc: n.Doc, Variables: map[string]any{"build_tags": tags}})
		}
		if err != nil || slices.Contains(expr.Names(), "build_tags") && len(p.Variant) == 0 {
			return nil, unknown("a variant function that depends on the build")
		}
		if holds {
			return strings.TrimSpace(result), nil
		}
	}
	return nil, nil
}
