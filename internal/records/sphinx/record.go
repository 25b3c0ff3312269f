package sphinx

import (
	"crypto/sha1"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"needlint/internal/records/markup"
	"needlint/internal/records/sphinx/settings"
	"needlint/need"
)

// draft is a record whose options are not yet fields and links. Which are which
// may depend on the ids of all the others.
type draft struct {
	need    *need.Need
	typ     *settings.Type
	options []markup.Option
	// given holds the link types that an imported record has, even if empty.
	given []string
	// before is what stands before the record.
	before sibling
}

func (g *page) isRecord(node *markup.Node) bool {
	typ := g.TypeOf[node.Name]
	if typ != nil && !typ.Assumed {
		return true
	}
	switch shape := markup.ShapeOf(node.Name); {
	case shape > markup.Object && shape != markup.Plain:
		return false
	case typ != nil && shape == markup.Unknown:
		return true
	case typ == nil && (!g.InferTypes || shape == markup.Plain || slices.Contains(g.TestReports, node.Name)):
		return false
	}
	return idOption(node) != nil
}

func (p *project) typeOf(name string) *settings.Type {
	if typ := p.TypeOf[name]; typ != nil {
		return typ
	}
	return p.AnyType
}

// record adds the record that a directive makes, and those within it. It returns
// nil if the directive makes none.
func (g *page) record(node *markup.Node, s scope) *need.Need {
	typ := g.typeOf(node.Name)
	options := g.repair(node, typ, s)
	flag := func(name string, unset bool) bool {
		if o := markup.Find(options, name); o != nil {
			value, _ := parseBool(o.Value)
			return value
		}
		return unset
	}
	n := &need.Need{
		Type: node.Name, Title: strings.TrimSpace(node.Argument), Content: node.Content, Comments: slices.Clip(node.Above),
		Only: s.only, BuildTags: s.buildTags, Conditional: s.conditional, Doc: g.name, Sections: g.sections,
		Pos: node.Pos, EndLine: node.EndLine, Project: &g.Project.Project, InCode: s.inCode, External: s.unlinted,
	}
	if s.parent != nil {
		n.Parent = s.parent.ID
	}
	fullTitle := n.Title
	if n.Title == "" && flag("title_from_content", g.TitleFromContent) {
		fullTitle = n.Content[:strings.IndexAny(n.Content+".", ".\n")]
		n.Title = shorten(fullTitle, g.MaxTitleLength)
	}
	if flag("delete", false) {
		return nil
	}
	if !g.identify(n, node, markup.Find(options, "id"), fullTitle, s) {
		return nil
	}
	if o := markup.Find(options, "build-tags"); o != nil {
		n.BuildTags = strings.FieldsFunc(o.Value, func(c rune) bool { return isDelimiter(c) || unicode.IsSpace(c) })
		s.absent = s.absent || len(g.Variant) > 0 && !n.InBuild(g.Variant)
	}
	if s.absent {
		g.leftOut = append(g.leftOut, n.ID)
	} else {
		g.drafts = append(g.drafts, draft{need: n, typ: typ, options: options, before: g.before})
	}
	linted := !s.absent && !s.unlinted && !s.templated
	if linted {
		g.checkTitle(n, node, flag("title_from_content", g.TitleFromContent))
	}

	s.parent, s.buildTags = n, n.BuildTags
	if flag("jinja_content", false) {
		s.conditional, s.templated = true, true
	}
	if flag("hide", false) {
		// Sphinx never parses a hidden record's content, so nothing in it exists.
		n.Prose, n.Comments = slices.Clip(node.Prose), extended(n.Comments, node.Comments)
	} else {
		g.before = sibling{none: true}
		g.walk(&node.Body, s)
		var repeated string
		if n.Parts, repeated = findParts(n.Prose); repeated != "" && linted {
			// Sphinx warns of the repeat, and again that the second part is in no record.
			warning := "needs.part"
			if g.Suppresses(warning) {
				warning = "needs.duplicate_part_id"
			}
			g.warned(warning, n.Pos, 0, n.ID, n.ID+" part "+repeated, fmt.Sprintf("%s has two parts with the id `%s`", n.ID, repeated),
				"give one of them another id").Rule = "duplicate-id"
		}
	}
	if g.before = (sibling{}); !s.absent && markup.Find(options, "post_template") == nil {
		g.before.id = n.ID
	}
	if len(options) > len(node.Options) {
		last := int(options[len(options)-1].At.Line)
		n.Prose = slices.DeleteFunc(slices.Clone(n.Prose), func(p need.Passage) bool { return p.Lines[0].Pos.Line <= last })
	}
	return n
}

// identify gives a record its id, and reports whether it has one.
func (g *page) identify(n *need.Need, node *markup.Node, given *markup.Option, fullTitle string, s scope) bool {
	switch {
	case given != nil && isTemplate(given.Value):
		prefix, _, _ := strings.Cut(given.Value, "{")
		g.open(prefix, given.Start.In(n.Pos.Path), "jinja id "+g.Dir, fmt.Sprintf("Jinja makes the id `%s`, so records like this one are not checked", given.Value))
	case given != nil && given.Value != "":
		n.ID = given.Value
	case given == nil && !g.IDRequired:
		n.ID = g.generatedID(g.typeOf(n.Type).Prefix, fullTitle, n.Content)
	case !s.absent && !s.unlinted:
		g.warned("needs.create_need", n.Pos, markup.Width(n.Type)+len(".. ::"), "", label(node)+" id",
			fmt.Sprintf("this `%s` has no id, so Sphinx drops it", n.Type), "give it an `:id:` with a value")
	}
	return n.ID != ""
}

func (p *project) generatedID(prefix, title, content string) string {
	hashed := digest(title)
	if title == "" {
		hashed = digest(content)
	}
	if p.IDFromTitle {
		hashed = strings.ReplaceAll(strings.ToUpper(title), " ", "_") + "_" + hashed
	}
	return prefix + firstRunes(hashed, p.IDLength)
}

// digest is the hash that sphinx-needs makes ids from.
func digest(text string) string {
	sum := sha1.Sum([]byte(text))
	return strings.ToUpper(hex.EncodeToString(sum[:]))
}

func firstRunes(text string, count int) string {
	for i := range text {
		if count--; count < 0 {
			return text[:i]
		}
	}
	return text
}

func shorten(title string, limit int) string {
	switch {
	case limit < 0 || markup.Width(title) <= limit:
		return title
	case limit <= len("..."):
		return firstRunes(title, limit)
	}
	return firstRunes(title, limit-len("...")) + "..."
}

// findParts returns the ids that the roles `need_part` and `np` give, and the first that they give twice.
func findParts(prose []need.Passage) (parts []string, repeated string) {
	var seen map[string]bool
	for _, passage := range prose {
		if !slices.ContainsFunc(passage.Lines, func(l need.Line) bool {
			return strings.Contains(l.Text, ":`") || strings.Contains(l.Text, "}`")
		}) {
			continue
		}
		texts := make([]string, len(passage.Lines))
		for i, l := range passage.Lines {
			texts[i] = l.Text
		}
		for before, rest, found := strings.Cut(strings.Join(texts, "\n"), "`"); found; before, rest, found = strings.Cut(rest, "`") {
			ticks := 1 + len(rest) - len(strings.TrimLeft(rest, "`"))
			var text string
			if text, rest, found = strings.Cut(rest[ticks-1:], strings.Repeat("`", ticks)); !found {
				break
			}
			if !slices.ContainsFunc([]string{":np:", ":need_part:", "{np}", "{need_part}"}, func(role string) bool { return strings.HasSuffix(before, role) }) {
				continue
			}
			if seen == nil {
				seen = map[string]bool{}
			}
			if id := partID(text); !seen[id] {
				parts, seen[id] = append(parts, id), true
			} else if repeated == "" {
				repeated = id
			}
		}
	}
	return parts, repeated
}

func partID(text string) string {
	id, _, closed := strings.Cut(strings.TrimPrefix(text, "("), ")")
	notInID := func(c rune) bool { return c != '-' && c != '_' && !unicode.IsLetter(c) && !unicode.IsDigit(c) }
	if closed && text[0] == '(' && id != "" && !strings.ContainsFunc(id, notInID) {
		return id
	}
	return digest(text)[:3]
}
