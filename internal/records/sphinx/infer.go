package sphinx

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"needlint/internal/records/markup"
	"needlint/internal/records/sphinx/settings"
	"needlint/need"
)

// linkWords are the names that projects commonly give to link types.
const linkWords = "satisfies implements verifies fulfils fulfills realizes realises refines derives derived_from specifies " +
	"tests validates covers traces mitigates depends_on"

// evidence is what the values of one undeclared option are like.
type evidence struct {
	// resolved counts the targets that are ids, alike those that start like some id,
	// and shaped those that are merely written as ids usually are.
	resolved, alike, shaped, other int
	// missing is the first target that looks like an id and is none, and pos its option's value.
	missing string
	pos     need.Pos
}

// inferLinks decides which undeclared options are links. Taking text for a link
// would make a false dead link, so every value must be an id or look like one.
func (p *project) inferLinks(pages []*page) {
	if !p.InferLinks {
		return
	}
	p.inferred = map[string]*settings.Field{}
	ids, families := map[string]bool{}, map[string]bool{}
	for _, g := range pages {
		for i := range g.drafts {
			id := g.drafts[i].need.ID
			ids[id], families[family(id)] = true, true
		}
		for _, id := range g.leftOut {
			ids[id] = true
		}
		for _, name := range g.listLinks {
			p.inferLink(name)
		}
	}
	delete(families, "")
	seen, asLink := map[string]*evidence{}, settings.NewLink("")
	var terms []term
	weigh := func(o *markup.Option, typ *settings.Type, self, file string) {
		name := strings.TrimLeft(o.Name, "+-")
		if typ.Fields[name] != nil {
			return
		}
		e := seen[name]
		if e == nil {
			e = &evidence{}
			seen[name] = e
		}
		if isTemplate(o.Value) {
			return
		}
		terms = splitTerms(terms[:0], o.Value, asLink)
		for _, t := range terms {
			link, err := parseLink(t.text, asLink)
			switch {
			case isExpression(t):
			case ids[link.ID] && link.ID != self:
				e.resolved++
			case err != nil || !isIDShaped(link.ID) || link.ID == self:
				e.other++
			case families[family(link.ID)]:
				e.alike++
			case strings.HasSuffix(family(link.ID), "_") && (link.ID == strings.ToUpper(link.ID) || strings.Contains(link.ID, "__")):
				e.shaped++
			default:
				// As likely a ticket, a standard or a test function.
				e.other++
			}
			if e.missing == "" && e.alike+e.shaped > 0 {
				e.missing, e.pos = link.ID, o.Start.In(file)
			}
		}
	}
	for _, g := range pages {
		if g.borrowed {
			continue
		}
		for _, d := range g.drafts {
			for i := range d.options {
				weigh(&d.options[i], d.typ, d.need.ID, d.need.Pos.Path)
			}
		}
		for _, x := range g.extends {
			for i := range x.node.Options {
				weigh(&x.node.Options[i], p.AnyType, "", x.node.Pos.Path)
			}
		}
	}
	if len(seen) > 0 {
		p.bind(byOutline)
	}
	open := slices.ContainsFunc(p.entries, func(g settings.Gap) bool { return g.Records && g.Prefix == "" && !p.supplies(&g) })
	for name, e := range seen {
		usual := slices.Contains(strings.Fields(linkWords), name)
		idLike := e.resolved + e.alike + e.shaped
		byName := usual && e.other == 0 && idLike > 0
		byValues := e.resolved > 0 && e.other+e.shaped == 0
		// Where no link can be called dead, a wrong guess costs nothing.
		if byName || byValues || open && e.resolved > 0 && idLike > e.other {
			p.inferLink(name)
		} else if !open && e.missing != "" && e.other == 0 && p.inferred[name] == nil && e.pos.Line > 0 {
			p.note(e.pos, "option "+p.Dir+" "+name,
				fmt.Sprintf("`:%s:` is not checked as a link, though `%s` looks like an id and no record has it", name, e.missing),
				"declare the option as a link or as a field, in the project's settings or the catalog")
		}
	}
	slices.Sort(p.LinkTypes)
}

// assumeLinks is inferLinks with the outcome of an earlier reading.
func (p *project) assumeLinks(names []string) {
	if p.InferLinks {
		p.inferred = map[string]*settings.Field{}
		for _, name := range names {
			p.inferLink(name)
		}
		slices.Sort(p.LinkTypes)
	}
}

// hasEvidence reports whether inferLinks would weigh an option of the page.
func (g *page) hasEvidence() bool {
	return g.InferLinks && slices.ContainsFunc(g.drafts, func(d draft) bool {
		return slices.ContainsFunc(d.options, func(o markup.Option) bool { return d.typ.Fields[strings.TrimLeft(o.Name, "+-")] == nil })
	})
}

func (p *project) inferLink(name string) {
	if name != "" && p.inferred[name] == nil && p.AnyType.Fields[name] == nil {
		p.inferred[name], p.LinkTypes = settings.NewLink(name), append(p.LinkTypes, name)
	}
}

// family returns what an id shares with its siblings: "REQ_" of REQ_LOGIN, "R" of R12.
func family(id string) string {
	switch at := strings.IndexAny(id, "_-0123456789"); {
	case at <= 0:
		return ""
	case id[at] == '_' || id[at] == '-':
		return id[:at+1]
	default:
		return id[:at]
	}
}

// isIDShaped tells REQ_1 and feat__log from words, numbers, paths and the names of functions.
func isIDShaped(text string) bool {
	notInID := func(c rune) bool { return c != '_' && c != '-' && !unicode.IsLetter(c) && !unicode.IsDigit(c) }
	prefix := family(text)
	return prefix != "" && !strings.ContainsFunc(text, notInID) &&
		(prefix == strings.ToUpper(prefix) || strings.Contains(text, "__") || strings.ContainsAny(text, "0123456789"))
}
