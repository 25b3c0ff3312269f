package sphinx

import (
	"fmt"
	"slices"
	"strings"

	"needlint/internal/records/markup"
	"needlint/internal/support/suggest"
	"needlint/need"
)

// list adds the items of list2need or list-needs.
func (g *page) list(node *markup.Node, s scope) {
	g.repair(node, g.AnyType, s)
	bullets := node.Name == "list2need"
	g.checkListOptions(node, s)
	flat, _ := parseBool(node.Value("flatten"))
	nested := (node.Option("flatten") == nil || !flat) && node.Value("presentation") != "standalone"
	down, up := g.linkTypes(node, "links-down"), g.linkTypes(node, "links-up")

	// above holds, per level, the index in g.drafts of the open item.
	const noRecord, notInVariant = -1, -2
	var above []int
	// last holds, per level, what stands before the next item.
	last := []sibling{g.before}
	defer func() { g.before = last[0] }()
	for i := range node.Nodes {
		item := node.Nodes[i]
		level := int(item.Level)
		for above = above[:min(level, len(above))]; len(above) < level; {
			above = append(above, noRecord)
		}
		above = append(above, noRecord)
		if bullets && !g.completeBullet(node, &item) {
			continue
		}
		if g.TypeOf[item.Name] == nil && !g.InferTypes {
			g.unknownType(&item, item.Value("id"))
			continue
		}
		inner := s
		for _, at := range above {
			inner.absent = inner.absent || nested && at == notInVariant
			if at >= 0 && nested {
				inner.parent = g.drafts[at].need
				inner.buildTags = inner.parent.BuildTags
			}
		}
		index, depth := len(g.drafts), 0
		if nested {
			depth = min(level, len(last)-1)
		}
		if g.before = last[depth]; !bullets {
			// sphinx-needs has no list-needs, and so no quirk to follow.
			g.before = sibling{}
		}
		if g.record(&item, inner) == nil {
			continue
		}
		last = append(last[:depth], g.before, sibling{none: item.Content == ""})
		if index == len(g.drafts) {
			above[level] = notInVariant
			continue
		}
		if above[level] = index; level == 0 || above[level-1] < 0 {
			continue
		}
		parent, child := &g.drafts[above[level-1]], &g.drafts[index]
		if level <= len(down) && down[level-1] != "" {
			parent.need.Links = append(parent.need.Links, need.Link{Type: down[level-1], ID: child.need.ID, Pos: child.need.Pos})
		}
		if level <= len(up) && up[level-1] != "" {
			child.need.Links = append(child.need.Links, need.Link{Type: up[level-1], ID: parent.need.ID, Pos: child.need.Pos})
		}
	}
}

func (g *page) checkListOptions(node *markup.Node, s scope) {
	known := []string{"defaults", "flatten", "links-down", "links-up", "maxdepth"}
	if node.Name == "list2need" {
		known = []string{"delimiter", "links-down", "presentation", "tags", "types"}
	}
	for _, o := range node.Options {
		if slices.Contains(known, o.Name) || s.templated || s.unlinted || s.absent {
			continue
		}
		help := "use one of `" + strings.Join(known, "`, `") + "`, or put a blank line above the items"
		if near := suggest.Nearest(o.Name, known); near != "" {
			help = "did you mean `" + near + "`?"
		}
		g.mistake(o.At.In(node.Pos.Path), markup.Width(o.Name), "", node.Name+" option "+o.Name, fmt.Sprintf("`%s` has no option `%s`", node.Name, o.Name), help)
	}
}

func commaList(text string) []string {
	if strings.TrimSpace(text) == "" {
		return nil
	}
	items := strings.Split(text, ",")
	for i := range items {
		items[i] = strings.TrimSpace(items[i])
	}
	return items
}

// linkTypes reads an option that names one link type a level.
func (g *page) linkTypes(node *markup.Node, option string) []string {
	names := commaList(node.Value(option))
	for _, name := range names {
		if name != "" && !g.InferLinks && !slices.Contains(g.LinkTypes, name) {
			o := node.Option(option)
			g.mistake(o.Start.In(node.Pos.Path), markup.Width(o.Text), "", option+" "+name,
				fmt.Sprintf("`:%s:` names `%s`, which is no link type", option, name), "use one of `"+strings.Join(g.LinkTypes, "`, `")+"`")
		}
		g.listLinks = append(g.listLinks, name)
	}
	return names
}

// completeBullet gives an item of list2need its type, id and tags, and reports whether it has a type.
func (g *page) completeBullet(list, item *markup.Node) bool {
	types := commaList(list.Value("types"))
	if int(item.Level) >= len(types) {
		g.mistake(item.Pos, 1, item.Value("id"), fmt.Sprintf("list2need level %d %s", item.Level, list.Value("types")),
			fmt.Sprintf("this item is on level %d, and `:types:` names %d", item.Level+1, len(types)), "name one need type a level in `:types:`")
		return false
	}
	item.Name, item.Options = types[item.Level], slices.Clone(item.Options)
	if first := &item.Options[0]; first.Name == "" && item.Option("id") != nil {
		item.Options = item.Options[1:]
	} else if first.Name == "" {
		id := g.typeOf(item.Name).Prefix + firstRunes(digest(first.Value), g.IDLength)
		*first = markup.Option{Name: "id", Text: id, Value: id}
	}
	if shared := list.Option("tags"); shared != nil && shared.Value != "" {
		if own := item.Option("tags"); own != nil {
			own.Value += "," + shared.Value
		} else {
			item.Options = append(item.Options, *shared)
		}
	}
	return true
}
