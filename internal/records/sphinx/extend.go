package sphinx

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"needlint/internal/records/filter"
	"needlint/internal/records/markup"
	"needlint/internal/records/sphinx/settings"
	"needlint/internal/support/suggest"
	"needlint/need"
)

// defaultPriority is that of a needextend without :extend_priority:.
const defaultPriority = 500

// extension is a needextend directive.
type extension struct {
	node     *markup.Node
	doc      string
	priority int
	// targets holds the records that it changes, and undecided those that it may change.
	targets, undecided []*need.Need
}

func (g *page) addExtension(node *markup.Node) {
	x := extension{node: node, doc: g.name, priority: defaultPriority}
	if o := node.Option("extend_priority"); o != nil {
		var err error
		if x.priority, err = strconv.Atoi(o.Value); err != nil || x.priority < 0 {
			g.warned("needs.needextend", o.Start.In(node.Pos.Path), markup.Width(o.Text), "", label(node)+" priority",
				fmt.Sprintf("`:extend_priority:` is `%s`, so Sphinx skips this needextend", o.Text), "give a whole number from 0 up")
			return
		}
	}
	g.extends = append(g.extends, x)
}

// extend applies every needextend. All filters see the records as written; the
// changes follow by priority, document and line.
func (p *project) extend(pages []*page) {
	var all []extension
	for _, g := range pages {
		all = append(all, g.extends...)
	}
	slices.SortStableFunc(all, func(a, b extension) int { return cmp.Compare(a.priority, b.priority) })
	g := &page{project: p}
	saved := map[*need.Field]need.Field{}
	for at := range p.formulas {
		if f := at.need.Field(at.name); f != nil && len(all) > 0 {
			saved[f] = *f
			beforeComputing(f)
		}
	}
	for i := 0; i < len(all) && p.spend(0); i++ {
		g.aim(&all[i])
		p.spend(changeCost * len(all[i].targets))
	}
	for f, was := range saved {
		*f = was
	}
	for _, x := range all {
		// sphinx-needs takes the options from the last to the first.
		for _, o := range slices.Backward(x.node.Options) {
			if o.Name != "strict" && o.Name != "extend_priority" && p.spend(0) {
				g.change(&x, o)
			}
		}
	}
	p.entries, p.index = append(p.entries, g.entries...), nil
}

// aim finds the records that an extension names.
func (g *page) aim(x *extension) {
	source := x.node.Argument
	isID := len(strings.Fields(source)) <= 1
	if last := len(source) - 1; last > 0 && (source[0] == '<' && source[last] == '>' || source[0] == '"' && source[last] == '"') {
		source, isID = source[1:last], source[0] == '<'
	}
	if isID && g.byID[source] != nil && !isTemplate(source) {
		g.separable.Extended[source] = true
	} else {
		g.bind(byAnything)
	}
	var err error
	switch {
	case isTemplate(source):
		err = fmt.Errorf("%w what Jinja makes of it", filter.ErrUnknowable)
	case isID:
		if x.targets = g.byID[source]; x.targets == nil && !g.absent[source] && !g.MayDefine(source) {
			help := "name the id of a record"
			if strings.ContainsAny(source, "(=") {
				help = "put a filter that has no space in double quotes"
			} else if len(g.entries) < 100 {
				if near := suggest.Nearest(source, slices.Collect(maps.Keys(g.byID))); near != "" {
					help = "did you mean `" + near + "`?"
				}
			}
			warning := "needs.needextend"
			if strict := x.node.Option("strict"); strict != nil && isTrueText(strict.Value) || strict == nil && g.StrictExtend {
				// It stops the build, whatever is suppressed.
				warning = ""
			}
			g.warned(warning, x.node.Pos, 0, "", label(x.node), fmt.Sprintf("needextend names `%s`, and no record has that id", source), help)
		} else if !g.absent[source] && !g.Suppresses("needs.needextend") && !slices.ContainsFunc(x.targets, func(n *need.Need) bool { return !n.Supplied }) {
			// A diff may yet know that the record is gone. The opening has this length in MyST too.
			pos := x.node.Pos
			pos.Column += len(".. needextend:: ")
			g.dangling = append(g.dangling, reference{Link: need.Link{Type: "needextend", ID: source, Pos: pos}})
		}
		return
	default:
		x.targets, err = g.selectNeeds(source, filter.Env{Doc: x.doc})
	}
	if isUnknowable(err) {
		if x.undecided = filter.Undecided(err); x.undecided == nil {
			x.undecided = g.needs
		}
		g.note(x.node.Pos, "needextend "+source, fmt.Sprintf("which records `%s` extends is not known: %v", source, err),
			"name them by id, or filter on what is written in them")
	} else if err != nil && len(x.targets) == 0 {
		g.warned("needs.needextend", x.node.Pos, 0, "", label(x.node), fmt.Sprintf("the filter `%s` of needextend fails: %v", source, err), "correct the filter")
	}
}

func isTrueText(text string) bool {
	value, _ := parseBool(text)
	return value
}

// change applies one option of an extension.
func (g *page) change(x *extension, o markup.Option) {
	var operation byte
	if o.Name != "" && (o.Name[0] == '+' || o.Name[0] == '-') {
		operation, o.Name = o.Name[0], o.Name[1:]
		o.At.Column++
	}
	if !g.extendable(x, &o, operation) {
		return
	}
	values := map[*settings.Field]value{}
	for _, n := range x.targets {
		if !g.spend(changeCost + len(o.Value)*(1+len(n.Links)/64)) {
			return
		}
		f := g.declaration(g.typeOf(n.Type), o.Name)
		if g.DocsAsCode {
			g.checkAddsOnly(x, &o, operation, n)
		}
		if f == &undeclared && g.Complete && slices.Contains(g.Project.Options, o.Name) {
			g.warned("needs.needextend", o.At.In(x.node.Pos.Path), markup.Width(o.Name), "", label(x.node)+" "+o.Name,
				fmt.Sprintf("`%s` is declared for other types than `%s`, so this needextend passes over %s", o.Name, n.Type, n.ID), "narrow the filter")
			continue
		}
		v, ok := values[f]
		if !ok && operation != '-' {
			v = g.read(&o, x.node.Pos.Path, f, &need.Need{Pos: x.node.Pos})
			values[f] = v
		}
		if operation == '+' {
			g.add(n, f, v)
		} else {
			g.clear(n, o.Name)
			if operation == 0 {
				g.add(n, f, v)
			} else if empty, ok := emptyValue(f); ok {
				n.Fields = append(n.Fields, need.Field{Name: o.Name, Value: empty, Pos: o.At.In(x.node.Pos.Path)})
			}
		}
		mirrorStatus(n)
	}
	g.spend(changeCost * len(x.undecided))
	for _, n := range x.undecided {
		delete(g.formulas, slot{n, o.Name})
		if f := n.Field(o.Name); f != nil {
			f.Dynamic = true
		} else {
			n.Fields = append(n.Fields, need.Field{Name: o.Name, Dynamic: true})
		}
		mirrorStatus(n)
	}
}

// emptyValue returns what `:-name:` leaves of a field.
func emptyValue(f *settings.Field) (value any, ok bool) {
	switch {
	case f.Link:
		return nil, false
	case f.Type == "array" && (f.Name == "tags" || f.Name == "constraints"):
		return []any{}, true
	case f.Name == "hide" || f.Name == "collapse":
		return false, true
	case f.NotNull:
		return map[string]any{"string": "", "array": []any{}, "boolean": false, "integer": int64(0), "number": 0.0}[f.Type], true
	}
	return nil, true
}

func (p *project) clear(n *need.Need, name string) {
	delete(p.formulas, slot{n, name})
	n.Fields = slices.DeleteFunc(n.Fields, func(f need.Field) bool { return f.Name == name })
	n.Links = slices.DeleteFunc(n.Links, func(l need.Link) bool { return l.Type == name })
}

// add appends a value to what a record has.
func (p *project) add(n *need.Need, f *settings.Field, v value) {
	name := v.field.Name
	for _, link := range v.links {
		if !slices.ContainsFunc(n.Links, func(l need.Link) bool { l.Pos = link.Pos; return l == link }) {
			n.Links = append(n.Links, link)
		}
	}
	old, pending := n.Field(name), p.formulas[slot{n, name}]
	if pending == nil && v.terms != nil && (old == nil || !old.Dynamic) {
		pending = &formula{slot: slot{n, name}, field: f, pos: v.field.ValuePos}
		if old != nil {
			pending.terms = splitTerms(nil, spell(old.Value), f)
		}
		p.formulas[pending.slot] = pending
	}
	if pending != nil {
		pending.terms = splitTerms(slices.Clip(pending.terms), v.field.Text, f)
	}
	switch {
	case f.Link && (v.terms == nil || old != nil):
	case old == nil:
		n.Fields = append(n.Fields, v.field)
	case old.Text == "" && !old.Dynamic:
		*old = v.field
	default:
		if more, isList := v.field.Value.([]any); isList {
			old.Value = slices.Concat(filter.List(old), more)
		} else if f.Type == "string" {
			old.Value = spell(old.Value) + " " + spell(v.field.Value)
		}
		// No one place holds the sum.
		old.Text, old.ValuePos, old.Dynamic = spell(old.Value), need.Pos{}, old.Dynamic || v.field.Dynamic
	}
}
