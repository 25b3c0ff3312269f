package sphinx

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"needlint/internal/expr/tagexpr"
	"needlint/internal/records/markup"
	"needlint/internal/records/sphinx/settings"
	"needlint/need"
)

// page is what one document contributes to its project.
type page struct {
	*project
	journal
	document
	// own is set for the page of a document, and reachesOut once that asks for another file.
	own, reachesOut bool
	drafts          []draft
	extends         []extension
	pending         []*formula
	// leftOut holds the ids of the records that the selected variant lacks.
	leftOut []string
	// listLinks holds the link types that lists name.
	listLinks []string
	// generators holds the directives that bring in the documentation of source code.
	generators []*markup.Node
	references []reference
	// dropped holds the records that Sphinx drops with no warning.
	dropped []*need.Need
	// colonFences is what the page's front matter says of them.
	colonFences markup.Switch
	// file is the one that is being walked: the document, or one that it includes.
	file string

	// styles holds the title styles in the order met, and sections the open sections, innermost first.
	styles   []string
	sections []string
	levels   []int
	// before is what stands before the node that is being read.
	before sibling
	// including holds the chain of includes that is being read, and includes counts all.
	including []fragment
	includes  int
}

// scope is what encloses a node.
type scope struct {
	// parent is the nearest record, which also takes the prose.
	parent    *need.Need
	only      []string
	buildTags []string
	// conditional is under a condition that only a build can decide, and templated under Jinja.
	conditional, templated bool
	// absent is not in the selected variant.
	absent bool
	// inCode is in a source comment.
	inCode bool
	// unlinted is where records are only link targets.
	unlinted bool
}

func (p *project) readPage(d document) *page {
	g := &page{project: p, document: d, own: true, including: []fragment{{path: d.path, markdown: d.markdown}}}
	g.before.none = true
	start := need.Pos{Path: d.path, Line: 1, Column: 1}
	if strings.HasSuffix(d.path, ".ipynb") {
		if data, _ := p.snapshot.Read(d.path); bytes.Contains(data, []byte(":id:")) {
			g.unread(start, "records in a notebook are not checked", "move them into an RST or Markdown document")
		}
	} else if tree, err := p.parseDocument(d); err != nil {
		g.unread(start, "this document is not checked: "+err.Error(), "store it as a text file, or exclude it")
	} else {
		g.colonFences = tree.ColonFences
		g.walkFile(d.path, d.markdown, tree, scope{unlinted: d.unlisted})
	}
	switch {
	case d.borrowed && p.ConfPath == "":
		// Nothing says that it is built with the others, so it has no say in them.
		g.entries, g.extends, g.generators = nil, nil, nil
	case d.borrowed && len(g.drafts) > 0:
		g.note(g.drafts[0].need.Pos, "submodule "+p.Dir, "records in submodules are link targets, but are not checked",
			"to check them, list the submodule's folder under `docs` in .needlint.yaml")
	}
	if d.unlisted {
		g.entries = slices.DeleteFunc(g.entries, func(e settings.Gap) bool { return e.Malformed })
	}
	return g
}

// readProlog reads rst_prolog and rst_epilog, once for all documents.
func (p *project) readProlog() *page {
	g := &page{project: p, document: p.documents[0]}
	for _, snippet := range p.Prolog {
		start := markup.Point{Line: int32(snippet.Pos.Line), Column: 1}
		source := markup.Source{Path: snippet.Pos.Path, Text: snippet.Text, Starts: []markup.Point{start}}
		g.walkFile(source.Path, false, p.parse(source, false, false), scope{})
	}
	return g
}

// unread notes a file that could not be parsed. The ids that a plain search finds
// in it are not provably dead; if it cannot even be searched, none is.
func (g *page) unread(pos need.Pos, message, help string) {
	g.note(pos, "unread "+pos.Path, message, help)
	data, err := g.snapshot.Read(pos.Path)
	if err != nil {
		g.mayDefine("")
	}
	for range maxOpenPrefixes + 1 {
		var found bool
		if _, data, found = bytes.Cut(data, []byte(":id:")); !found {
			return
		}
		words := bytes.FieldsFunc(data[:min(len(data), 200)], func(c rune) bool { return c <= ' ' || c == '"' || c == '\\' })
		if len(words) > 0 {
			g.mayDefine(string(words[0]))
		}
	}
}

// walk visits a body, and hands its prose to the enclosing record.
func (g *page) walk(body *markup.Body, s scope) {
	taken := 0
	take := func(upTo int) {
		if n := s.parent; n != nil && !s.absent && upTo > taken {
			n.Prose = extended(n.Prose, body.Prose[taken:upTo])
		}
		taken = upTo
	}
	for i := range body.Nodes {
		node := &body.Nodes[i]
		take(int(node.After))
		g.stepTo(node.Place)
		switch node.Kind {
		case markup.Title:
			if s.parent == nil {
				g.enterSection(node)
			}
			g.before = sibling{}
		case markup.Slip:
			g.slip(node, s)
			g.before = sibling{}
		default:
			g.directive(node, s)
		}
	}
	take(len(body.Prose))
	g.addReferences(body.References, s)
	g.stepTo(body.End)
	if s.parent != nil && !s.absent {
		s.parent.Comments = extended(s.parent.Comments, body.Comments)
	}
}

// extended appends more, but shares it while there is nothing else. Trees may
// be memoised, so what it shares can never be appended to in place.
func extended[T any](list, more []T) []T {
	if len(list) == 0 {
		return slices.Clip(more)
	}
	return append(list, more...)
}

func (g *page) enterSection(title *markup.Node) {
	level := len(title.Name)
	if !title.Markdown {
		if level = slices.Index(g.styles, title.Name); level < 0 {
			level, g.styles = len(g.styles), append(g.styles, title.Name)
		}
	}
	for len(g.levels) > 0 && g.levels[len(g.levels)-1] >= level {
		g.levels, g.sections = g.levels[:len(g.levels)-1], g.sections[1:]
	}
	text := title.Argument
	if strings.ContainsAny(text, "`*") {
		text = strings.NewReplacer("`", "", "*", "").Replace(text)
	}
	g.levels, g.sections = append(g.levels, level), append([]string{text}, g.sections...)
}

func (g *page) directive(node *markup.Node, s scope) {
	isRecord := g.isRecord(node)
	if isRecord && node.ColonFence && (g.colonFences == markup.Off || g.colonFences == markup.Unset && g.NoColonFence) {
		g.mistake(node.Pos, 3, node.Value("id"), "colon-fence "+label(node), "colon fences are switched off, so Sphinx reads this record as text",
			"add `colon_fence` to `myst_enable_extensions`, or use backticks")
		if idOf(node) == "" {
			return
		}
	}
	if isRecord {
		if id := idOf(node); id != "" && !s.absent && !s.unlinted {
			g.checkType(node, id)
		}
		g.record(node, s)
		return
	}
	if s.parent != nil && !s.absent {
		s.parent.Comments = extended(s.parent.Comments, node.Above)
	}
	name := strings.ToLower(node.Name)
	if !isSpliced(name) {
		g.before = sibling{none: true}
		defer func() { g.before = sibling{} }()
	}
	switch name {
	case "only":
		g.only(node, s)
	case "if":
		inner, _ := g.condition(node, s)
		g.branch(node, inner)
	case "choose":
		g.choose(node, s)
	case "include", "mdinclude":
		g.reachesOut = true
		g.include(node, s)
	case "toctree":
		g.toctree(node, s)
	case "list2need", "list-needs":
		g.list(node, s)
	case "needextend", "needimport", "needservice", "src-trace":
		if g.reachesOut = true; !s.absent {
			g.command(name, node, s)
		}
	default:
		g.foreign(node, s)
	}
}

func (g *page) command(name string, node *markup.Node, s scope) {
	repaired := *node
	repaired.Options = g.repair(node, g.AnyType, s)
	switch node = &repaired; name {
	case "needextend":
		g.addExtension(node)
	case "needimport":
		g.needimport(node, s)
	case "src-trace":
		g.trace(node, s)
	default:
		prefix := g.ServicePrefixes[node.Argument]
		if o := node.Option("id_prefix"); o != nil && prefix != "" {
			prefix = o.Value
		}
		g.open(prefix, node.Pos, "service "+node.Argument,
			fmt.Sprintf("the service `%s` supplies records when Sphinx runs, so %s", node.Argument, unreported(prefix)))
	}
}

func (g *page) only(node *markup.Node, s scope) {
	expression := strings.Join(strings.Fields(node.Argument), " ")
	s.only = append(slices.Clip(s.only), expression)
	expr, err := tagexpr.Parse(expression)
	if err == nil && len(g.Variant) > 0 && !expr.Holds(g.Variant) {
		s.absent = true
	}
	before := len(g.drafts)
	g.walk(&node.Body, s)
	// A directive with no blank line above it becomes part of the expression, and is reported itself.
	swallowed := len(node.Nodes) > 0 && node.Nodes[0].Kind == markup.Slip && strings.Contains(expression, "::")
	if err != nil && len(g.drafts) > before && !isTemplate(expression) && !swallowed {
		g.mistake(node.Pos, 0, "", "only "+expression, fmt.Sprintf("`%s` is no expression for `only`: %v", expression, err),
			"join tag names with `and`, `or`, `not` and parentheses")
	}
}

type truth int

const (
	isFalse truth = iota
	isTrue
	isUnknown
)

// condition evaluates the argument of `if` or `when`, and returns the scope of its body.
func (g *page) condition(node *markup.Node, s scope) (scope, truth) {
	if s.absent {
		return s, isFalse
	}
	expr, err := g.compile(node.Argument)
	holds := false
	if err == nil && !g.VariantDataUnknown {
		holds, err = expr.Holds(map[string]any{"var": g.VariantData})
	}
	switch {
	case err == nil && !g.VariantDataUnknown && holds:
		return s, isTrue
	case err == nil && !g.VariantDataUnknown:
		s.absent = true
		return s, isFalse
	case err == nil || isUnknowable(err) || g.VariantDataUnknown:
		g.note(node.Pos, "if "+g.Dir, fmt.Sprintf("only a build can decide `%s`, so every branch is read", node.Argument),
			"give `needs_variant_data` as a literal, or as a committed file")
	default:
		g.warned("needs.if", node.Pos, 0, "", "if "+node.Argument, fmt.Sprintf("the condition `%s` fails, so Sphinx skips what is under it: %v", node.Argument, err),
			"correct it, or add the value to `needs_variant_data`")
	}
	s.conditional = true
	return s, isUnknown
}

// branch walks the body of `if`, `when` or `otherwise`. One that is not taken leaves no trace.
func (g *page) branch(node *markup.Node, s scope) {
	before := g.before
	if g.walk(&node.Body, s); s.absent {
		g.before = before
	}
}

// choose walks the first branch that holds.
func (g *page) choose(node *markup.Node, s scope) {
	for i := range node.Nodes {
		branch := &node.Nodes[i]
		inner, holds := s, isTrue
		if strings.EqualFold(branch.Name, "when") {
			inner, holds = g.condition(branch, s)
		}
		g.branch(branch, inner)
		s.absent = s.absent || holds == isTrue
		s.conditional = s.conditional || holds == isUnknown
	}
}
