package facts

import (
	"cmp"
	"slices"
	"sync"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/memo"
)

// Code is the definitions of a file with their bodies, which its facts do not keep.
// It must not point to the file.
type Code struct {
	// stored returns what EncodeCode gave for the file, or "". It may be nil.
	stored func() string

	once  sync.Once
	named map[[2]string][]func() *lang.Definition
	// Spans holds the place of each definition, sorted by start.
	Spans []code.Span
}

// codes holds the Code of a file for as long as that is in use.
var codes memo.Weak[code.File, Code]

// CodeOf returns the code of a file. It parses the file again unless it was given or told where to find that.
func CodeOf(file *code.File) *Code {
	c := codes.Of(file)
	c.once.Do(func() {
		if c.stored != nil {
			if data := c.stored(); data != "" {
				c.decode(file.Text, data)
				return
			}
		}
		// A file that has passed a limit which it kept before has no code. That differs
		// from any other, so the change is reported.
		if b, err := known.ByPath(file.Path).Build(file.Path, file.Text); err == nil {
			c.fill(b.Definitions())
		}
	})
	return c
}

// GiveCode takes the definitions of a file from whoever has just lowered it.
func GiveCode(file *code.File, definitions []*lang.Definition) {
	c := codes.Of(file)
	c.once.Do(func() { c.fill(definitions) })
}

// FindCode says where the code of a new file may be stored. stored must not point to the file.
func FindCode(file *code.File, stored func() string) { codes.Of(file).stored = stored }

// Of returns the definitions of a symbol of the file.
func (c *Code) Of(s *code.Symbol) (all []*lang.Definition) {
	for _, get := range c.named[[2]string{s.Namespace, s.Name}] {
		all = append(all, get())
	}
	return all
}

func (c *Code) add(namespace, name string, span code.Span, get func() *lang.Definition) {
	key := [2]string{namespace, name}
	c.named[key], c.Spans = append(c.named[key], get), append(c.Spans, span)
}

func (c *Code) sort() {
	slices.SortFunc(c.Spans, func(x, y code.Span) int { return cmp.Compare(x.Start, y.Start) })
}

func (c *Code) fill(definitions []*lang.Definition) {
	c.named = make(map[[2]string][]func() *lang.Definition, len(definitions))
	for _, d := range definitions {
		c.add(d.Namespace, d.Name, d.Span, func() *lang.Definition { return d })
	}
	c.sort()
}

// EncodeCode gives use the bytes for the definitions of a file, which last until it returns. Those of
// each are read only when it is asked for. It numbers the nodes, and so works only once.
func EncodeCode(f *code.File, definitions []*lang.Definition, use func(data []byte)) {
	encode(f, false, use, func(c *coder) {
		c.write(len(definitions))
		for _, d := range definitions {
			c.last, c.earlierNodes = 0, c.numbered
			c.head(d)
			c.sized(func() { c.definition(d) })
		}
	})
}

func (c *Code) decode(text, data string) {
	all := decoder(text, data)
	count := int(all.read())
	c.named = make(map[[2]string][]func() *lang.Definition, count)
	for range count {
		var head lang.Definition
		all.last = 0
		all.head(&head)
		namespace, name, span, at := head.Namespace, head.Name, head.Span, all.skipSized()
		c.add(namespace, name, span, sync.OnceValue(func() *lang.Definition {
			one, d := decoder(text, data), &lang.Definition{Namespace: namespace, Name: name, Span: span}
			one.at, one.last = at, span.Start
			one.definition(d)
			return d
		}))
	}
	c.sort()
}

func (c *coder) head(d *lang.Definition) {
	c.text(&d.Namespace)
	c.text(&d.Name)
	c.span(&d.Span)
}

func (c *coder) definition(d *lang.Definition) {
	hasBody := d.Body != nil
	number(c, &d.Kind)
	c.flags(&d.Private, &d.Test, &d.Declared, &hasBody)
	c.span(&d.NameSpan)
	c.texts(&d.Bases)
	c.texts(&d.Decorators)
	c.texts(&d.Throws)
	c.text(&d.TypeName)
	c.text(&d.Receiver)
	list(c, &d.Params, (*coder).param)
	c.param(&d.Result)
	list(c, &d.Preamble, (*coder).node)
	if hasBody {
		c.node(&d.Body)
	}
}

// The bits that stand below the Op in a node's form. One that has several parents is written
// once, and after that its form has isRepeated, and its place among the definition's nodes for an Op.
const (
	isUnshadowed = 1 << iota
	isTyped
	isRepeated
	formBits = iota
)

func (c *coder) formOf(n *flow.Node) (form int) {
	if n.Number > c.earlierNodes {
		return int(n.Number-c.earlierNodes-1)<<formBits | isRepeated
	}
	c.numbered++
	if n.Number, form = c.numbered, int(n.Op)<<formBits; n.Unshadowed {
		form |= isUnshadowed
	}
	if n.Type != "" {
		form |= isTyped
	}
	return form
}

func (c *coder) node(place **flow.Node) {
	form := 0
	if !c.reading {
		form = c.formOf(*place)
	}
	switch number(c, &form); {
	case form&isRepeated != 0:
		if c.reading {
			*place = c.nodes[form>>formBits]
		}
		return
	case c.reading:
		*place = &flow.Node{Op: flow.Op(form >> formBits), Unshadowed: form&isUnshadowed != 0}
		c.nodes = append(c.nodes, *place)
	}
	n := *place
	if c.text(&n.Text); form&isTyped != 0 {
		c.text(&n.Type)
	}
	c.span(&n.Span)
	list(c, &n.Kids, (*coder).node)
}
