package steps

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"needlint/code"
	"needlint/internal/source/facts"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
)

// converter turns one definition into steps.
type converter struct {
	*setting
	file *code.File
	kind code.Kind
	// scripted is set for JavaScript and TypeScript, and plain when values replace their names.
	scripted, plain bool
	receiver        string
	bodyStart       int
	// held holds the words that the lowered code has.
	held  map[string]bool
	marks map[*flow.Node][]mark
	names
	// seen keeps a node that several others share from being read more than once.
	seen map[*flow.Node]bool

	root *step
	// members holds the names that follow a dot, and called those that are called.
	members, called []string
}

func (in *setting) convert(s *code.Symbol, d *lang.Definition, from *facts.Code, plain bool) *converter {
	c := in.converter(s.File, d, plain)
	whole := &flow.Node{Op: flow.Func, Kids: slices.Clone(d.Preamble), Span: d.Span}
	if c.bodyStart = d.Span.End; d.Body != nil {
		whole.Kids = append(whole.Kids, d.Body)
		if d.Span.Contains(d.Body.Span.Start) {
			c.bodyStart = d.Body.Span.Start
		}
	}
	head := c.markUp(whole, inside(from, d, s.Kind))
	c.root = &step{op: flow.Func, kind: "definition", site: code.Site{File: s.File, Span: d.NameSpan}}
	if short := strings.TrimPrefix(s.Short(), "~"); !in.isOwn(short) {
		c.root.text = short
	}
	c.root.kids = c.signature(d, head)
	for _, kid := range whole.Kids {
		c.root.kids = append(c.root.kids, c.step(kid))
	}
	if d.Body != nil {
		for _, m := range head {
			if m.at >= c.bodyStart && !isWeak(m.text) {
				c.root.after = append(c.root.after, m.text)
			}
		}
	}
	if plain {
		inline(c.root)
	}
	return c
}

func (in *setting) converter(file *code.File, d *lang.Definition, plain bool) *converter {
	c := &converter{
		setting: in, file: file, kind: d.Kind, plain: plain, receiver: d.Receiver,
		scripted: file.Language == "javascript" || file.Language == "typescript",
		held:     map[string]bool{}, seen: map[*flow.Node]bool{},
	}
	c.names = newNames(d.Params, file.Language != "python")
	for _, p := range d.Params {
		c.hold(p.Name)
	}
	c.hold(d.Receiver)
	c.hold(d.Name)
	return c
}

// inside returns the places of a type's members, which are definitions of their own.
func inside(s *facts.Code, d *lang.Definition, kind code.Kind) (spans []code.Span) {
	if kind != code.Type {
		return nil
	}
	for _, span := range s.Spans[sort.Search(len(s.Spans), func(i int) bool { return s.Spans[i].Start > d.NameSpan.Start }):] {
		if span.Start >= d.Span.End {
			break
		}
		spans = append(spans, span)
	}
	return spans
}

func (c *converter) hold(text string) {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r < 0x80 && !lang.IsWordByte(byte(r)) }) {
		c.held[word] = true
	}
}

// markUp deals the marks of a definition to its nodes, and returns those of its head.
func (c *converter) markUp(whole *flow.Node, hidden []code.Span) []mark {
	var nodes []*flow.Node
	seen := map[*flow.Node]bool{}
	var visit func(*flow.Node)
	visit = func(n *flow.Node) {
		if seen[n] {
			return
		}
		seen[n] = true
		switch n.Op {
		case flow.String, flow.Number:
			hidden = append(hidden, n.Span)
		case flow.Bind:
			c.hold(n.Text)
			if c.scripted {
				c.hoist(n)
			}
		case flow.Name, flow.Member, flow.Argument, flow.Catch:
			if c.hold(n.Text); n.Op == flow.Argument {
				c.held[n.Text] = true
			}
		}
		for _, kid := range n.Kids {
			visit(kid)
		}
		if n.Op != flow.Echo && n.Op != flow.Doom && (n.Op != flow.Group || len(n.Kids) > 0) {
			nodes = append(nodes, n)
		}
	}
	for _, kid := range whole.Kids {
		visit(kid)
	}
	var head []mark
	c.marks, head = deal(c.scan(whole.Span, hidden), nodes)
	return head
}

// isWeak reports whether a sign only counts in some places.
func isWeak(text string) bool { return text == ":" || text == "=" || text == "?" || text == "/" }

// signature returns a step per parameter, with the marks that stand before it,
// and one for the marks after the last.
func (c *converter) signature(d *lang.Definition, head []mark) (parts []*step) {
	site := code.Site{File: c.file, Span: d.NameSpan}
	var marks []string
	placed := map[string][]string{}
	for _, m := range head {
		_, isPlaced := placed[m.text]
		switch {
		case m.at >= c.bodyStart || m.text == ":" || m.text == "=" && (m.at < d.NameSpan.End || d.Kind != code.Function):
		case c.parameters[m.text] == nil:
			marks = append(marks, m.text)
		case !isPlaced && m.at >= d.NameSpan.End:
			placed[m.text], marks = marks, nil
		}
	}
	for _, p := range d.Params {
		parts = append(parts, &step{kind: "parameter", local: c.parameters[p.Name], before: placed[p.Name], site: site})
	}
	if d.Kind == code.Type {
		// Moving a member may repeat a label such as `public:`.
		slices.Sort(marks)
		marks = slices.Compact(marks)
	}
	return append(parts, &step{kind: "head", before: marks, site: site})
}

func (c *converter) step(n *flow.Node) *step {
	s := &step{op: n.Op, kind: kinds[n.Op], text: n.Text, site: c.site(n)}
	if c.seen[n] && n.Path() == "" && len(n.Kids) > 0 || n.Op == flow.Echo {
		return &step{op: flow.Echo, kind: kinds[flow.Echo], text: echoed(n), site: s.site}
	}
	c.seen[n] = true
	if value := c.constant(n); value != nil {
		return value
	}
	switch n.Op {
	case flow.Name:
		c.name(s, n)
	case flow.String, flow.Number, flow.Keyword:
		s.text = c.spelling(n) + " " + n.Value().String()
		if n.Op == flow.String && c.file.Language == "rust" {
			c.capture(s)
		}
	case flow.List:
		s.text += c.spelling(n)
	case flow.Group, flow.Error, flow.Fail, flow.Exit, flow.Doom, flow.Switch:
		s.text = ""
	}
	c.kids(s, n)
	c.attach(s, n)
	switch {
	case c.scripted && n.Op == flow.Fail && len(n.Kids) > 1 && n.Kids[len(n.Kids)-1].Span.Start == n.Span.Start:
		return c.callback(s)
	case n.Op == flow.Member:
		c.member(s, n)
	case s.kind == sequence:
		c.flatten(s)
	case n.Op == flow.Assign || n.Op == flow.Operator && updates(s):
		if len(s.kids) > 0 && s.kids[0].local != nil {
			s.kids[0].local.writes++
		}
	case n.Op == flow.Call || n.Op == flow.New:
		c.callee(s, n)
	}
	return s
}

// callback turns `done(error)` back into a call. Only the name of its argument made
// it a failure, and that took in any `return` before it.
func (c *converter) callback(s *step) *step {
	last := len(s.kids) - 1
	s.op, s.kind, s.kids = flow.Call, kinds[flow.Call], slices.Concat(s.kids[last:], s.kids[:last])
	if lead := strings.TrimRight(c.file.Text[:s.site.Start], " \t\n("); strings.HasSuffix(lead, "return") || strings.HasSuffix(lead, "=>") {
		return &step{op: flow.Return, kind: kinds[flow.Return], kids: []*step{s}, site: s.site}
	}
	return s
}

// site returns the place of n. Code that a language made up may lie partly outside the file.
func (c *converter) site(n *flow.Node) code.Site {
	end := max(0, min(n.Span.End, len(c.file.Text)))
	return code.Site{File: c.file, Span: code.Span{Start: max(0, min(n.Span.Start, end)), End: end}}
}

func (c *converter) written(n *flow.Node) string {
	site := c.site(n)
	return c.file.Text[site.Start:site.End]
}

// echoed says which member of a match's subject n stands for.
func echoed(n *flow.Node) (path string) {
	for n.Op == flow.Echo || n.Op == flow.Member && n.Kids[0].Op == flow.Echo {
		path, n = n.Text+"."+path, n.Kids[0]
	}
	return path
}

// updates reports whether an operator may store into its first operand.
func updates(s *step) bool {
	signs := slices.Concat([]string{s.text}, s.after)
	for _, kid := range s.kids {
		signs = append(signs, kid.before...)
	}
	return slices.ContainsFunc(signs, func(sign string) bool { return sign == "++" || sign == "--" || strings.HasSuffix(sign, "=") })
}

// kids converts the kids of n, with the names that n brings into scope.
func (c *converter) kids(s *step, n *flow.Node) {
	scoped := n.Op == flow.Func || c.blockScoped && (n.Op == flow.Block || flow.If <= n.Op && n.Op <= flow.Catch)
	if scoped {
		defer c.open()()
	}
	if n.Op == flow.Catch && n.Text != "" {
		s.local, s.text = c.bind(n), ""
	}
	isObject := c.scripted && n.Op == flow.List && strings.HasPrefix(c.written(n), "{")
	for _, kid := range n.Kids {
		converted := c.step(kid)
		// `{size}` is short for `{size: size}`, and `{...size}` is not.
		if isObject && kid.Op == flow.Name && !strings.HasSuffix(c.file.Text[:converted.site.Start], "...") {
			converted = &step{op: flow.Argument, kind: kinds[flow.Argument], text: kid.Text, kids: []*step{converted}, site: converted.site}
		}
		s.kids = append(s.kids, converted)
	}
	if n.Op == flow.Bind {
		s.local, s.text = c.bind(n), ""
	}
}

// attach puts each mark of n before the kid that follows it.
func (c *converter) attach(s *step, n *flow.Node) {
	marks := c.marks[n]
	if len(marks) == 0 {
		return
	}
	if equals := slices.IndexFunc(marks, func(m mark) bool { return m.text == "=" }); n.Op == flow.Bind || n.Op == flow.Assign {
		// A declared type belongs to the name. In Python it does nothing.
		for _, m := range marks[:max(equals, 0)] {
			if c.file.Language != "python" && !isWeak(m.text) {
				s.before = append(s.before, m.text)
			}
		}
		marks = marks[equals+1:]
	}
	order := slices.Clone(s.kids)
	slices.SortStableFunc(order, func(x, y *step) int { return cmp.Compare(x.site.Start, y.site.Start) })
	for _, m := range marks {
		for len(order) > 0 && order[0].site.Start <= m.at {
			order = order[1:]
		}
		switch {
		case isWeak(m.text) && !c.isSignificant(m, n), n.Op == flow.Operator && m.text == n.Text && len(n.Kids) == 2:
		case len(order) == 0 || n.Op == flow.Compare:
			s.after = append(s.after, m.text)
		default:
			order[0].before = append(order[0].before, m.text)
		}
	}
}

// isSignificant recognises the colon of a slice, and the `?` that passes an error on.
func (c *converter) isSignificant(m mark, n *flow.Node) bool {
	if m.text == "?" {
		return c.file.Language == "rust"
	}
	return m.text == ":" && c.file.Language == "python" && (n.Op == flow.Index || n.Op == flow.Group || n.Op == flow.List)
}

// flatten takes the steps of inner sequences into s.
func (c *converter) flatten(s *step) {
	var flat []*step
	var pending []string
	// There, the end of a block ends the life of its locks and files.
	keepsBlocks := c.file.Language == "cpp" || c.file.Language == "rust"
	for _, kid := range s.kids {
		if kid.kind != sequence || keepsBlocks && kid.op == flow.Block && len(kid.kids) > 1 {
			kid.before = append(kid.before, pending...)
			flat, pending = append(flat, kid), nil
			continue
		}
		if pending = append(pending, kid.before...); len(kid.kids) > 0 {
			kid.kids[0].before = append(kid.kids[0].before, pending...)
			flat, pending = append(flat, kid.kids...), nil
		}
		pending = append(pending, kid.after...)
	}
	s.kids, s.after = flat, append(s.after, pending...)
}
