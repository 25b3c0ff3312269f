package steps

import (
	"strings"

	"needlint/code"
	"needlint/internal/source/facts"
	"needlint/internal/source/flow"
	"needlint/internal/support/ident"
)

// ownName stands for the name of a cited symbol.
const ownName = "·"

// names is the locals that are in scope at one point of a definition.
type names struct {
	blockScoped bool
	parameters  map[string]*variable
	// visible holds the variables of each name, the innermost last.
	visible map[string][]*variable
	// bound holds the names of the innermost scope.
	bound map[string]int
	// hoisted holds the first variable of each name, where one may be used outside
	// its block or before it stands, and first the nodes that bind those.
	hoisted map[string]*variable
	first   map[*flow.Node]bool
	locals  int
}

func newNames(params []code.Param, blockScoped bool) names {
	ns := names{
		blockScoped: blockScoped, parameters: map[string]*variable{}, visible: map[string][]*variable{},
		bound: map[string]int{}, hoisted: map[string]*variable{}, first: map[*flow.Node]bool{},
	}
	for _, p := range params {
		v := &variable{writes: 1}
		ns.parameters[p.Name], ns.visible[p.Name], ns.bound[p.Name] = v, []*variable{v}, 1
	}
	return ns
}

// open starts a scope, and returns what ends it.
func (ns *names) open() func() {
	outer := ns.bound
	ns.bound = map[string]int{}
	return func() {
		for name, count := range ns.bound {
			ns.visible[name] = ns.visible[name][:len(ns.visible[name])-count]
		}
		ns.bound = outer
	}
}

func (ns *names) hoist(n *flow.Node) {
	if ns.hoisted[n.Text] == nil {
		ns.hoisted[n.Text], ns.first[n] = &variable{}, true
	}
}

func (ns *names) lookup(name string) *variable {
	if all := ns.visible[name]; len(all) > 0 {
		return all[len(all)-1]
	}
	return ns.hoisted[name]
}

func (ns *names) bind(n *flow.Node) *variable {
	v := ns.lookup(n.Text)
	if ns.blockScoped || ns.bound[n.Text] == 0 {
		if v = (&variable{}); ns.first[n] {
			v = ns.hoisted[n.Text]
		}
		ns.visible[n.Text] = append(ns.visible[n.Text], v)
		ns.bound[n.Text]++
		ns.locals++
	}
	v.writes++
	return v
}

// name makes s a read of a local, or of a name from outside.
func (c *converter) name(s *step, n *flow.Node) {
	head, rest, _ := strings.Cut(n.Text, ".")
	if v := c.lookup(head); v != nil && !n.Unshadowed && (rest == "" || c.file.Language != "rust") {
		s.local, s.text = v, rest
		v.reads++
		return
	}
	parts := strings.Split(n.Text, ".")
	for i, part := range parts {
		if c.isOwn(part) {
			parts[i] = ownName
		}
	}
	if s.text = strings.Join(parts, "."); n.Text == c.receiver {
		s.text = "self"
	} else if rest != "" {
		c.members = append(c.members, parts[len(parts)-1])
	}
}

func (c *converter) member(s *step, n *flow.Node) {
	object := s.kids[0]
	onReceiver := object.op == flow.Name && object.local == nil && object.text == "self"
	if c.isOwn(n.Text) && (onReceiver || object.text == ownName) {
		s.text = ownName
	}
	if onReceiver && (c.file.Language == "java" || c.file.Language == "cpp") {
		// There, `this` may be left out.
		s.op, s.kind, s.kids, s.before = flow.Name, reading, nil, append(s.before, object.before...)
		return
	}
	c.members = append(c.members, s.text)
}

// callee spells a library function in full, however it was imported.
func (c *converter) callee(s *step, n *flow.Node) {
	if len(n.Kids) == 0 {
		return
	}
	callee, root := s.kids[0], s.kids[0]
	c.called = append(c.called, ident.Last(callee.text))
	for root.op == flow.Member && len(root.before)+len(root.after) == 0 {
		root = root.kids[0]
	}
	full, written := c.libraryAt(s.site), n.Kids[0].Path()
	// A name that ends in what is written leaves out no object that the call is made on.
	if root.op == flow.Name && root.local == nil && written != "" && strings.HasSuffix("."+full, "."+written) {
		s.kids[0] = &step{op: flow.Name, kind: reading, text: full, before: callee.before, after: callee.after, site: callee.site}
	}
}

// constant returns the value in place of a constant's name, or nil.
func (c *converter) constant(n *flow.Node) *step {
	if !c.plain || n.Op != flow.Name && n.Op != flow.Member {
		return nil
	}
	path := n.Path()
	head, _, _ := strings.Cut(path, ".")
	named := c.constantNamed(ident.Last(path))
	if named == nil || c.lookup(head) != nil {
		return nil
	}
	file := facts.CodeOf(named.File)
	for _, d := range file.Of(named) {
		if d.Body != nil && d.Kind == code.Constant {
			parts := c.convert(named, d, file, false).root.kids
			value := parts[len(parts)-1]
			value.site = c.site(n)
			return value
		}
	}
	return nil
}

// capture makes the locals that a Rust format string names the kids of s.
func (c *converter) capture(s *step) {
	pieces := strings.Split(s.text, "{")
	for i, piece := range pieces[1:] {
		end := strings.IndexAny(piece, ":}")
		// Two braces stand for one.
		if end <= 0 || pieces[i] == "" {
			continue
		}
		if v := c.lookup(piece[:end]); v != nil {
			v.reads++
			pieces[i+1], s.kids = "_"+piece[end:], append(s.kids, &step{op: flow.Name, kind: reading, local: v, site: s.site})
		}
	}
	s.text = strings.Join(pieces, "{")
}
