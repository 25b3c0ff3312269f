// Package need holds requirement records (sphinx-needs "needs"), the links
// between them and the read-only graph that indexes them.
package need

// Pos is a place in a file. Path is relative to the repository root. Line and
// Column count from 1, and Column counts characters.
type Pos struct {
	Path   string
	Line   int
	Column int
}

// Need is one record, as it stands after defaults and needextend.
type Need struct {
	ID     string
	Type   string
	Title  string
	Status string
	// Content is the body as sphinx-needs stores it.
	Content string
	// Rendered marks a record whose Content passes through a template, so that a
	// build may see more or other text.
	Rendered bool
	// Prose is the running text of the body, without nested records, code
	// blocks and comments.
	Prose []Passage
	// Fields holds every option that is no link; id, status and tags are among
	// them when given. A generated id is not.
	Fields []Field
	// Links holds the outgoing links in the order written.
	Links []Link
	// Parts holds the ids of the need parts in the body.
	Parts []string
	// Parent is the id of the record that this one is nested in.
	Parent string
	// Quirks holds what sphinx-needs stores in place of what is written: the
	// `parent_need` of a hidden record, and `style` after a failed constraint.
	Quirks []Field
	// Only holds the expression of each enclosing `only` directive, outermost first.
	Only []string
	// BuildTags holds the values of :build-tags:.
	BuildTags []string
	// Conditional marks a record under a condition that only a build can decide.
	Conditional bool
	// Comments holds the comment lines directly above the record and in its
	// body, without their comment marks.
	Comments []Line

	// Pos is where the record is really written, and EndLine its last line there.
	Pos     Pos
	EndLine int
	// Doc is Sphinx's name for the document that holds, includes or imports the
	// record (`docname` in filters). It is empty for an external need.
	Doc string
	// Sections holds the titles of the enclosing sections, innermost first.
	Sections []string
	// Project is the documentation project whose ids the record shares. It is never nil.
	Project *Project
	// External marks an imported record: a link target that is not linted.
	External bool
	// Imported marks an External record that `needimport` placed. Filters see it
	// as is_import, and any other External record as is_external.
	Imported bool
	// Supplied marks an External record that is known only from the needs.json of an
	// earlier build, and was the project's own there. It may since have been removed.
	Supplied bool
	// InCode marks a record that a source comment defines; Pos is in that source.
	InCode bool
}

// Field is an option of a record.
type Field struct {
	Name string
	// Value is a string, bool, int64, float64, []any of those, or nil.
	Value any
	// Text is the value as written. The lines of a long value are joined by "\n".
	Text string
	// Pos is the option's name and ValuePos the start of its value. Both are
	// zero for a value that a default supplied.
	Pos, ValuePos Pos
	// Dynamic marks a field or link option whose value only a build can know.
	Dynamic bool
}

// Link is one target of a link option: ID, ID.part or ID[condition].
type Link struct {
	// Type is the option's name, such as "satisfies".
	Type      string
	ID        string
	Part      string
	Condition string
	Pos       Pos
}

// Target returns "ID" or "ID.part".
func (l Link) Target() string {
	if l.Part == "" {
		return l.ID
	}
	return l.ID + "." + l.Part
}

// Field returns the option of that name, or nil.
func (n *Need) Field(name string) *Field {
	for i := range n.Fields {
		if n.Fields[i].Name == name {
			return &n.Fields[i]
		}
	}
	return nil
}

// ParentNeed returns the record's parent as sphinx-needs and its filters see it.
// It differs from Parent only for a hidden record.
func (n *Need) ParentNeed() string {
	for _, quirk := range n.Quirks {
		if quirk.Name == "parent_need" {
			return quirk.Text
		}
	}
	return n.Parent
}

// Line is a line of text. Pos is the place of its first character.
type Line struct {
	Text string
	Pos  Pos
}

// PassageKind says what part a passage plays in a body.
type PassageKind int

// The kinds of passage.
const (
	// Paragraph is running text.
	Paragraph PassageKind = iota
	// Item is a list item, a definition, a field or a table row, without its bullet.
	Item
	// Heading is a section title, a rubric or the term of a definition list.
	Heading
)

// Passage is a paragraph, list item or heading, with its inline markup as written.
type Passage struct {
	Kind  PassageKind
	Lines []Line
}
