package facts

import "needlint/code"

// TestEveryFieldIsKept fails for a field that is added to code's types and not here.

func (c *coder) whole(notes *string) {
	f := c.file
	c.text(notes)
	c.text(&f.Language)
	c.text(&f.Package)
	list(c, &f.Symbols, (*coder).symbol)
	list(c, &f.Imports, (*coder).imported)
	c.behaviour(&f.Top)
	list(c, &f.Comments, (*coder).span)
	list(c, &f.Unparsed, (*coder).span)
}

func (c *coder) texts(all *[]string) { list(c, all, (*coder).text) }

func (c *coder) imported(i *code.Import) {
	c.text(&i.Local)
	c.text(&i.Module)
	c.text(&i.Name)
	c.flags(&i.Exported)
	c.span(&i.Span)
}

func (c *coder) symbol(place **code.Symbol) {
	if c.reading {
		*place = &code.Symbol{}
	}
	s := *place
	c.owner(&s.File)
	c.text(&s.Name)
	c.text(&s.Namespace)
	c.texts(&s.Aliases)
	number(c, &s.Kind)
	c.flags(&s.Private, &s.Declared, &s.Test)
	c.span(&s.NameSpan)
	list(c, &s.Spans, (*coder).span)
	list(c, &s.Signatures, (*coder).signature)
	c.texts(&s.Bases)
	c.texts(&s.Decorators)
	c.text(&s.TypeName)
	c.value(&s.Value)
	c.behaviour(&s.Behaviour)
}

func (c *coder) owner(f **code.File) {
	if c.reading {
		*f = c.file
	} else if *f != c.file {
		c.failed = true
	}
}

func (c *coder) site(s *code.Site) {
	c.owner(&s.File)
	c.span(&s.Span)
}

func (c *coder) signature(s *code.Signature) {
	c.site(&s.Site)
	list(c, &s.Params, (*coder).param)
	c.param(&s.Result)
}

func (c *coder) param(p *code.Param) {
	c.text(&p.Name)
	c.text(&p.Type)
	c.texts(&p.Core)
}

func (c *coder) value(v *code.Value) {
	number(c, &v.Kind)
	c.text(&v.Text)
}

func (c *coder) behaviour(b *code.Behaviour) {
	list(c, &b.Branches, (*coder).branch)
	list(c, &b.Raises, (*coder).raise)
	list(c, &b.Calls, (*coder).call)
	list(c, &b.Comparisons, (*coder).comparison)
	list(c, &b.Outcomes, (*coder).site)
	c.texts(&b.Builds)
	c.texts(&b.Catches)
	list(c, &b.Shields, (*coder).shield)
	c.texts(&b.Uses)
	list(c, &b.Literals, (*coder).value)
	c.texts(&b.Operators)
	number(c, &b.Shape)
}

func (c *coder) branch(b *code.Branch) {
	c.site(&b.Site)
	number(c, &b.Arms)
}

func (c *coder) raise(r *code.Raise) {
	c.site(&r.Site)
	c.text(&r.Name)
	c.flags(&r.Passed, &r.Returned)
}

func (c *coder) call(call *code.Call) {
	c.site(&call.Site)
	c.text(&call.Name)
	c.texts(&call.Args)
	c.flags(&call.Handling)
}

func (c *coder) comparison(test *code.Comparison) {
	c.site(&test.Site)
	c.text(&test.Subject)
	c.text(&test.Op)
	c.value(&test.Value)
	c.text(&test.Left)
	c.text(&test.Right)
	c.span(&test.Then.Span)
	c.span(&test.Else.Span)
	c.flags(&test.Then.Leaves, &test.Then.Fails, &test.Else.Leaves, &test.Else.Fails, &test.Returned, &test.Compound)
}

func (c *coder) shield(s *code.Shield) {
	c.site(&s.Site)
	c.span(&s.Handler)
	c.texts(&s.Catches)
}
