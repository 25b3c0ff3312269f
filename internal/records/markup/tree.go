// Package markup is what the RST and MyST readers share: positioned lines, and
// the tree of directives that both make of a document. The tree is plain data,
// and says nothing yet about which directives are records.
package markup

import "needlint/need"

// Document is a parsed file.
type Document struct {
	Body
	// Refused is set when the file passed a limit. Body is then empty.
	Refused *Fault
	// ColonFences is what a MyST page's front matter says of them.
	ColonFences Switch
}

// Switch is a setting that a page may leave to its project.
type Switch uint8

// The states of a Switch.
const (
	Unset Switch = iota
	On
	Off
)

// Kind says what a Node is.
type Kind uint8

// The kinds of node.
const (
	// Directive is a directive, or an item of list2need or list-needs.
	Directive Kind = iota
	// Title is a section title. Argument is its text, and Name its style.
	Title
	// Slip is text that looks meant as a directive but is none. Faults says why.
	Slip
)

// Place says what stands directly before a node.
type Place uint8

// The places of a node.
const (
	// AfterText is after anything that is no node: a paragraph, a comment, a target.
	AfterText Place = iota
	// AfterNode is directly after the node before it.
	AfterNode
	// First is at the start of its Body.
	First
	// FirstWithin is at the start of a list item, a quote or a table cell.
	FirstWithin
)

// Node is a directive, a section title or a near miss.
type Node struct {
	Kind  Kind
	Place Place
	// ColonFence marks a MyST directive that is fenced with colons.
	ColonFence bool
	// Markdown marks a directive in MyST syntax.
	Markdown bool
	// Level is the depth of a list item, from 0.
	Level int32
	// After is how many passages of the enclosing Body come before the node.
	After int32

	Name     string
	Argument string
	Options  []Option
	// Content is the body as docutils hands it to the directive.
	Content string
	Body
	// Above holds the comment directly above the node.
	Above []need.Line

	Pos     need.Pos
	EndLine int
	// Faults holds the mistakes that Sphinx would drop the directive or an option
	// for. The rest of the node is what the author evidently meant.
	Faults []Fault
}

// Body is the parsed content of a directive.
type Body struct {
	Nodes    []Node
	Prose    []need.Passage
	Comments []need.Line
	// References holds the roles that name records, also outside of any directive.
	References []Reference
	// End is the place that a further node would have.
	End Place
}

// Option is an option of a directive.
type Option struct {
	Name string
	// Text is the value as written, its lines joined by "\n". Value is what the
	// directive receives, which differs by quoting, folding and indentation.
	Text, Value string
	// At is the start of the name, and Start that of Text.
	At, Start Point
	// Breaks holds the start of each further line of Text.
	Breaks []Point
}

// Point is a line and a column, in characters, from 1.
type Point struct{ Line, Column int32 }

// In returns the point as a position in a file.
func (p Point) In(path string) need.Pos {
	return need.Pos{Path: path, Line: int(p.Line), Column: int(p.Column)}
}

// Fault is a mistake in the markup.
type Fault struct {
	// Code names the kind of mistake, whatever its wording.
	Code          string
	Message, Help string
	At            Point
	Length        int
	// Stray holds a field list that stands where it is no options. It is a
	// mistake only if the names are those of options, which the reader cannot know.
	Stray []Option
}

// Option returns the option of that name, or nil.
func (n *Node) Option(name string) *Option { return Find(n.Options, name) }

// Value returns the value of an option, or "".
func (n *Node) Value(name string) string {
	if o := n.Option(name); o != nil {
		return o.Value
	}
	return ""
}

// Find returns the option of that name, or nil.
func Find(options []Option, name string) *Option {
	for i := range options {
		if options[i].Name == name {
			return &options[i]
		}
	}
	return nil
}

// Add appends a node after the passages that the body has so far.
func (b *Body) Add(n Node) {
	n.After = int32(len(b.Prose))
	b.Nodes = append(b.Nodes, n)
}

// PlaceDirective gives a place to the node that a directive added, if the body has
// grown beyond count nodes. It returns the place of what follows.
func (b *Body) PlaceDirective(count int, place Place) Place {
	if len(b.Nodes) == count {
		return AfterText
	}
	b.Nodes[count].Place = place
	return AfterNode
}

// PlaceWithin does the same for the nodes within any other element.
func (b *Body) PlaceWithin(count int) Place {
	for i := count; i < len(b.Nodes); i++ {
		if b.Nodes[i].Place == First {
			b.Nodes[i].Place = FirstWithin
		}
	}
	return AfterText
}

// NoBraces is the Code of a Slip that is a fence with a bare name. That is also
// how a code block names its language, so only the name of a type makes it a mistake.
const NoBraces = "no-braces"

// WrongMarkup is the Code of a Slip that is a directive of RST in MyST, or the other way round.
const WrongMarkup = "markup"
