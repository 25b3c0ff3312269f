package sphinx

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"needlint/internal/records/filter"
	"needlint/internal/records/markup"
	"needlint/internal/records/sphinx/confpy"
	"needlint/internal/records/sphinx/settings"
	"needlint/internal/support/suggest"
	"needlint/need"
)

// value is an option, read by its declaration.
type value struct {
	// field is the option itself. A link option is kept as a field only while it is Dynamic.
	field need.Field
	links []need.Link
	// terms is set when the value has an expression.
	terms []term
}

var undeclared = settings.Field{Type: "string", Functions: true}

// declaration returns how a type reads the option of that name.
func (p *project) declaration(typ *settings.Type, name string) *settings.Field {
	if f := cmp.Or(typ.Fields[name], p.inferred[name]); f != nil {
		return f
	}
	return &undeclared
}

// fill turns the options of each draft into fields and links.
func (g *page) fill() {
	var buffer []need.Field
	for i := range g.drafts {
		d := &g.drafts[i]
		n := d.need
		if d.options != nil {
			// n.Fields grows in a buffer, and is then cut to size.
			fromList := n.Links
			n.Links, n.Fields = nil, buffer[:0]
			for j := range d.options {
				o := &d.options[j]
				// The place of a record decides its parent, whatever it says.
				if o.Name != "parent_needs" && g.takes(d, o) {
					f := g.declaration(d.typ, o.Name)
					g.set(n, f, g.read(o, n.Pos.Path, f, n))
				}
			}
			buffer = n.Fields
			n.Links, n.Fields = append(n.Links, fromList...), slices.Clone(n.Fields)
		}
		mirrorStatus(n)
		if d.typ.Supplied != nil {
			g.supply(d)
		}
		g.copyLinks(n, d.typ)
		d.misplace()
		if n.External {
			continue
		}
		if strings.Contains(n.Title, "[[") {
			title := settings.Field{Name: "title", Type: "string", Functions: true}
			if terms := splitTerms(nil, n.Title, &title); slices.ContainsFunc(terms, isExpression) {
				g.pending = append(g.pending, &formula{slot: slot{n, "title"}, field: &title, terms: terms, pos: n.Pos})
			}
		}
		g.noteTemplate(n)
		g.checkConstraintNames(n)
		g.checkRequired(d)
	}
	if g.dropped != nil {
		g.drafts = slices.DeleteFunc(g.drafts, func(d draft) bool { return slices.Contains(g.dropped, d.need) })
	}
}

// checkConstraintNames reports each constraint that is surely not declared, and drops it.
func (g *page) checkConstraintNames(n *need.Need) {
	f := n.Field("constraints")
	if f == nil || f.Dynamic || !g.AllConstraints {
		return
	}
	f.Value = slices.DeleteFunc(slices.Clone(filter.List(f)), func(item any) bool {
		name := spell(item)
		if slices.ContainsFunc(g.Constraints, func(c need.Constraint) bool { return c.Name == name }) {
			return false
		}
		var names []string
		for _, c := range g.Constraints {
			names = append(names, c.Name)
		}
		help := "declare it in `needs_constraints`, or remove it"
		if near := suggest.Nearest(name, names); near != "" {
			help = "did you mean `" + near + "`?"
		}
		g.refuse(n, cmp.Or(f.ValuePos, n.Pos), markup.Width(f.Text), n.ID+" constraint "+name,
			fmt.Sprintf("the constraint `%s` is not declared, so Sphinx drops %s", name, n.ID), help)
		return true
	})
}

func isExpression(t term) bool { return t.kind != plainTerm }

func mirrorStatus(n *need.Need) {
	n.Status = ""
	if f := n.Field("status"); f != nil && !f.Dynamic {
		n.Status = spell(f.Value)
	}
}

// set adds a value to a record that does not have it yet.
func (g *page) set(n *need.Need, f *settings.Field, v value) {
	if n.Links == nil {
		n.Links = v.links
	} else {
		n.Links = append(n.Links, v.links...)
	}
	if !f.Link || v.terms != nil {
		n.Fields = append(n.Fields, v.field)
	}
	if v.terms != nil {
		g.pending = append(g.pending, &formula{slot: slot{n, v.field.Name}, field: f, terms: v.terms, pos: cmp.Or(v.field.ValuePos, n.Pos)})
	}
}

// read interprets an option that stands in file. It reports mistakes as n's, unless n is external.
func (g *page) read(o *markup.Option, file string, f *settings.Field, n *need.Need) value {
	v := value{field: need.Field{Name: o.Name, Text: o.Text}}
	if o.At.Line > 0 {
		v.field.Pos, v.field.ValuePos = o.At.In(file), o.Start.In(file)
	}
	report := func(err error, pos need.Pos, text, help string) {
		if err == nil || n.External {
			return
		}
		cause, message := n.ID+" "+o.Name+" "+text, fmt.Sprintf("`:%s:` is invalid: %v", o.Name, err)
		if n.ID == "" {
			g.warned("needs.needextend", cmp.Or(pos, n.Pos), markup.Width(text), "", cause, message, help)
		} else {
			g.refuse(n, cmp.Or(pos, n.Pos), markup.Width(text), cause, message, help)
		}
	}
	var buffer [8]term
	terms := splitTerms(buffer[:0], o.Value, f)
	if isTemplate(o.Value) && (f.Link || g.MaybeJinja || n.Conditional) {
		terms = append(buffer[:0], term{kind: opaqueTerm, text: "Jinja"})
	}
	if o.Name != "id" && slices.ContainsFunc(terms, isExpression) {
		v.terms, v.field.Dynamic = slices.Clone(terms), true
	}
	var err error
	if f.Type == "array" && slices.ContainsFunc(terms, func(t term) bool { return t.joined && (!f.Link || !isExpression(t)) }) {
		report(fmt.Errorf("an item of `%s` has both an expression and something else", o.Value), v.field.ValuePos, o.Text, "separate them with a comma")
	}
	switch {
	case f.Link:
		v.links = make([]need.Link, 0, len(terms))
		places := newCursor(o)
		for _, t := range terms {
			if !isExpression(t) {
				link, err := parseLink(t.text, f)
				if link.Pos = n.Pos; o.At.Line > 0 {
					link.Pos = places.find(t.text).In(file)
				}
				report(err, link.Pos, t.text, "write `ID`, `ID.part` or `ID[condition]`")
				v.links = append(v.links, link)
			}
		}
	case f.Type == "array":
		items := make([]any, 0, len(terms))
		for _, t := range terms {
			if !isExpression(t) {
				item, bad := convert(t.text, f.Item)
				items, err = append(items, item), cmp.Or(err, bad)
			}
		}
		v.field.Value = items
	case v.terms == nil:
		v.field.Value, err = convert(strings.TrimSpace(o.Value), f.Type)
	}
	report(err, v.field.ValuePos, o.Text, "give a value of the type that the field's schema declares")
	return v
}

// cursor finds successive pieces of an option's text in its file.
type cursor struct {
	rest   string
	at     markup.Point
	breaks []markup.Point
}

func newCursor(o *markup.Option) cursor { return cursor{o.Text, o.Start, o.Breaks} }

func (c *cursor) find(piece string) markup.Point {
	if end := strings.IndexAny(piece, " \n"); end > 0 {
		piece = piece[:end]
	}
	at := strings.Index(c.rest, piece)
	if at < 0 {
		c.rest = ""
		return c.at
	}
	c.advance(at)
	found := c.at
	c.advance(len(piece))
	return found
}

func (c *cursor) advance(length int) {
	for _, r := range c.rest[:length] {
		if c.at.Column++; r == '\n' && len(c.breaks) > 0 {
			c.at, c.breaks = c.breaks[0], c.breaks[1:]
		}
	}
	c.rest = c.rest[length:]
}

// adopt interprets a value that settings or a needs.json give.
func (g *page) adopt(name string, given any, f *settings.Field, n *need.Need) value {
	if !confpy.Known(given) {
		return value{field: need.Field{Name: name, Dynamic: true}, terms: []term{{kind: opaqueTerm, text: "a computed default"}}}
	}
	text, isText := given.(string)
	list, isList := given.([]any)
	switch {
	case isText:
	case isList && (f.Link || slices.ContainsFunc(list, func(item any) bool { return strings.HasPrefix(spell(item), "[[") })):
		text = spell(list)
	default:
		if whole, ok := given.(int64); ok && f.Type == "number" {
			given = float64(whole)
		}
		return value{field: need.Field{Name: name, Value: given, Text: spell(given)}}
	}
	return g.read(&markup.Option{Name: name, Text: text, Value: text}, "", f, n)
}

// supply adds defaults where an option is not given at all.
func (g *page) supply(d *draft) {
	n := d.need
	// Every predicate sees the record as it was written.
	written := *n
	if slices.ContainsFunc(n.Fields, func(f need.Field) bool { return f.Dynamic }) {
		written.Fields = slices.Clone(n.Fields)
		for i := range written.Fields {
			beforeComputing(&written.Fields[i])
		}
	}
	for _, f := range d.typ.Supplied {
		if markup.Find(d.options, f.Name) != nil && !f.Derived || written.Field(f.Name) != nil || slices.Contains(d.given, f.Name) ||
			slices.ContainsFunc(written.Links, func(l need.Link) bool { return l.Type == f.Name }) {
			continue
		}
		if f.Derived {
			g.set(n, f, value{field: need.Field{Name: f.Name, Dynamic: true}, terms: []term{{kind: opaqueTerm, text: cmp.Or(f.FilledBy, "`derive`")}}})
		} else if given := g.defaultOf(f, &written); given != nil {
			g.set(n, f, g.adopt(f.Name, given, f, n))
		}
	}
	mirrorStatus(n)
}

// beforeComputing makes a field what predicates and the filters of needextend
// see: they run before dynamic functions do, but after Jinja.
func beforeComputing(f *need.Field) {
	if f.Dynamic && f.Text != "" && !isTemplate(f.Text) {
		f.Dynamic, f.Value = false, nil
	}
}

func (g *page) defaultOf(f *settings.Field, n *need.Need) any {
	for _, predicate := range f.Predicates {
		expr, err := g.compile(predicate.Filter)
		matches := false
		if err == nil {
			matches, err = expr.Match(n, filter.Env{Doc: n.Doc})
		}
		// Sphinx passes over a predicate that fails.
		if isUnknowable(err) || predicate.Filter == "" {
			return confpy.Unknown{}
		} else if err == nil && matches && predicate.Value != nil {
			return predicate.Value
		}
	}
	return f.Default
}

// copyLinks adds the targets of each link type with `copy` to `links`.
func (g *page) copyLinks(n *need.Need, typ *settings.Type) {
	for _, link := range n.Links {
		if f := typ.Fields[link.Type]; f != nil && f.Copy {
			link.Type = "links"
			n.Links = append(n.Links, link)
		}
	}
}

// noteTemplate marks the content of a record that Jinja renders.
func (g *page) noteTemplate(n *need.Need) {
	for i := range n.Fields {
		f := &n.Fields[i]
		if f.Name == "jinja_content" && f.Value == true || f.Name == "template" && f.Text != "" {
			g.note(cmp.Or(f.Pos, n.Pos), "content "+f.Name+" "+g.Dir,
				fmt.Sprintf("`:%s:` has Jinja make the content of records such as %s; it is read as written", f.Name, n.ID),
				"write out what must be checked")
			g.mayDefine(n.ID + ".")
			n.Rendered = true
		}
	}
}
