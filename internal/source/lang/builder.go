package lang

import (
	"cmp"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
)

// Definition is one definition or declaration that a language found. Its fields
// mean what they do in code.Symbol.
type Definition struct {
	Name, Namespace string
	Kind            code.Kind
	Private, Test   bool
	NameSpan, Span  code.Span
	Bases           []string
	Decorators      []string
	TypeName        string

	// Receiver is the local name of the instance, such as "self" or "this".
	Receiver string
	Params   []code.Param
	Result   code.Param
	// Preamble holds decorators and default values.
	Preamble []*flow.Node
	// Body is a function's body or a constant's value, and nil when there is none.
	Body *flow.Node
	// Declared marks a prototype, a forward declaration or an abstract member.
	Declared bool
	// Throws holds the errors that a function without a body says it may raise.
	Throws []string
	// Inner marks a function that is also a part of another definition's Body.
	Inner bool
}

// Builder collects the definitions of one file.
type Builder struct {
	*flow.Lowerer
	File *code.File
	// ImplicitFields makes an assignment to a member of the receiver define a field.
	ImplicitFields bool
	// Failing is set by Finish. To read only some functions of a file again, set it
	// beforehand to that of the whole file.
	Failing flow.Failing

	// Syntax starts as the file's tree.
	Syntax Syntax

	definitions []*Definition
	top         []*flow.Node
}

// Syntax is what a language has parsed a file into. While it is kept, Exact need not parse again.
type Syntax interface {
	// Recycle gives its memory to the next file.
	Recycle()
}

// NewBuilder starts the facts of a parsed file.
func NewBuilder(language, path, text string, tree *syntax.Tree, dialect *flow.Dialect) *Builder {
	return &Builder{
		Lowerer: &flow.Lowerer{Dialect: dialect},
		File:    &code.File{Path: path, Language: language, Text: text, Comments: tree.Comments, Unparsed: tree.Unparsed},
		Syntax:  tree,
	}
}

// Define adds a definition. Those of one qualified name become one symbol,
// which is private when all of them are.
func (b *Builder) Define(d Definition) {
	if d.Name != "" && !strings.HasSuffix(d.Name, ".") {
		b.definitions = append(b.definitions, &d)
	}
}

// Definitions returns what was defined, with the code that a file's facts do not keep.
func (b *Builder) Definitions() []*Definition { return b.definitions }

// Recycle gives the memory of the tree and of the lowered code to the next file.
func (b *Builder) Recycle() {
	b.Lowerer.Recycle()
	b.Syntax.Recycle()
}

// Top adds code that stands outside any symbol.
func (b *Builder) Top(n *flow.Node) { b.top = append(b.top, n) }

// Finish reads the behaviour of every definition and returns the file.
func (b *Builder) Finish() *code.File {
	bodies := map[string][]*flow.Node{}
	for _, d := range b.definitions {
		if d.Kind == code.Function && d.Body != nil && !d.Inner {
			short := ident.Last(d.Name)
			bodies[short] = append(bodies[short], d.Body)
		}
	}
	reader := flow.NewReader(b.Dialect, bodies, b.Failing)
	b.Failing = reader.Failing()

	// Functions come first, so that they win a name that a field also has.
	slices.SortStableFunc(b.definitions, func(x, y *Definition) int { return cmp.Compare(x.Kind, y.Kind) })
	symbols := make(map[[2]string]*code.Symbol, len(b.definitions))
	var fields []Definition
	for _, d := range b.definitions {
		fields = append(fields, b.merge(symbols, reader, *d)...)
	}
	for _, d := range fields {
		if s := symbols[[2]string{d.Namespace, d.Name}]; s != nil {
			s.TypeName = cmp.Or(s.TypeName, d.TypeName)
		} else {
			b.merge(symbols, reader, d)
		}
	}
	reader.Read(flow.Body{File: b.File, Node: &flow.Node{Op: flow.Block, Kids: b.top}}, &b.File.Top)

	slices.SortStableFunc(b.File.Symbols, func(x, y *code.Symbol) int { return cmp.Compare(x.NameSpan.Start, y.NameSpan.Start) })
	slices.SortFunc(b.File.Comments, func(x, y code.Span) int { return cmp.Compare(x.Start, y.Start) })
	b.File.Comments = slices.Compact(b.File.Comments)
	return b.File
}

// merge adds d to its symbol, and returns the fields that d's body defines.
func (b *Builder) merge(symbols map[[2]string]*code.Symbol, reader *flow.Reader, d Definition) (fields []Definition) {
	key := [2]string{d.Namespace, d.Name}
	s := symbols[key]
	if s == nil {
		s = &code.Symbol{File: b.File, Name: d.Name, Namespace: d.Namespace, Kind: d.Kind, NameSpan: d.NameSpan, Test: d.Test, Private: true, Declared: true}
		symbols[key] = s
		b.File.Symbols = append(b.File.Symbols, s)
	}
	s.TypeName = cmp.Or(s.TypeName, d.TypeName)
	if s.Kind != d.Kind {
		return nil
	}
	if s.Declared && !d.Declared {
		s.NameSpan, s.Declared = d.NameSpan, false
	}
	s.Private = s.Private && d.Private
	s.Spans = append(s.Spans, d.Span)
	s.Bases = append(s.Bases, d.Bases...)
	s.Decorators = append(s.Decorators, d.Decorators...)
	if d.Kind == code.Function {
		s.Signatures = append(s.Signatures, code.Signature{Site: code.Site{File: b.File, Span: d.NameSpan}, Params: d.Params, Result: d.Result})
	}

	for _, name := range d.Throws {
		s.Raises = append(s.Raises, code.Raise{Site: code.Site{File: b.File, Span: d.NameSpan}, Name: name, Passed: true})
	}

	body := flow.Body{File: b.File, Receiver: d.Receiver, Owner: s.Owner(), Params: d.Params, Preamble: d.Preamble, Node: d.Body}
	typeName, stores := reader.Read(body, &s.Behaviour)
	if d.Kind != code.Function && d.Body != nil {
		s.TypeName = cmp.Or(s.TypeName, typeName)
		// A name that is given several values is no constant.
		if s.Value = d.Body.Value(); len(s.Spans) > 1 {
			s.Value = code.Value{}
		}
	}
	if owner := strings.LastIndexByte(d.Name, '.'); b.ImplicitFields && owner >= 0 {
		for _, store := range stores {
			fields = append(fields, Definition{
				Name: d.Name[:owner+1] + store.Field, Namespace: d.Namespace, Kind: code.Field,
				NameSpan: store.NameSpan, Span: store.Span, TypeName: store.TypeName,
			})
		}
	}
	return fields
}
