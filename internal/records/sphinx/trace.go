package sphinx

import (
	"strings"

	"needlint/internal/records/markup"
	"needlint/need"
)

// Trace is a `src-trace` directive of sphinx-codelinks.
type Trace struct {
	// Project is the documentation project that the directive stands in.
	Project *Project
	// Name, File and Directory are its :project:, :file: and :directory:.
	Name, File, Directory string
	Pos                   need.Pos
}

// Traced is what the source files of a Trace define.
type Traced struct {
	Records []SourceRecord
	// Blocks holds RST from comments. Each line keeps its indentation, and its Pos
	// is that of its first character, be that a space.
	Blocks   [][]need.Line
	Problems []need.Problem
	// Open says that there may be more records; one of Problems gives the cause.
	Open bool
}

// SourceRecord is a record that a comment defines in sphinx-codelinks' own syntax.
type SourceRecord struct {
	Type, Title string
	// Options holds every option, `id` and links too. Only Name, Text, Pos and
	// ValuePos are read; the items of a list are separated by commas.
	Options []need.Field
	// Content holds the body, like one of Traced.Blocks. Markdown says that it is MyST.
	Content  []need.Line
	Markdown bool
	// Conditional says that a preprocessor may leave the record out.
	Conditional bool
	// Comments becomes the record's Comments.
	Comments []need.Line
	Pos      need.Pos
	// EndLine may be 0 for a record on one line.
	EndLine int
}

func (g *page) trace(node *markup.Node, s scope) {
	if g.Trace == nil {
		g.open("", node.Pos, "src-trace", "`src-trace` takes records from source comments, so a link to an unknown id is not reported")
		return
	}
	g.tracing.Lock()
	traced := g.Trace(Trace{g.Project, node.Value("project"), node.Value("file"), node.Value("directory"), node.Pos})
	g.tracing.Unlock()
	g.place(traced, s)
}

func (p *project) readUntraced() *page {
	g := &page{project: p}
	if p.Untraced != nil {
		g.place(p.Untraced(p.Project), scope{})
	}
	return g
}

func (g *page) place(traced Traced, s scope) {
	for _, problem := range traced.Problems {
		g.note(problem.Pos, "", "", "")
		g.entries[len(g.entries)-1].Problem = problem
	}
	if traced.Open && len(traced.Problems) > 0 {
		g.mayDefine("")
	}
	s.inCode = true
	for _, record := range traced.Records {
		item := g.sourceNode(record)
		if g.TypeOf[item.Name] == nil && !g.InferTypes {
			g.unknownType(item, item.Value("id"))
		} else {
			inner := s
			inner.conditional = s.conditional || record.Conditional
			outer := g.file
			g.file = record.Pos.Path
			g.record(item, inner)
			g.file = outer
		}
	}
	for _, block := range traced.Blocks {
		if len(block) > 0 {
			g.walkFile(block[0].Pos.Path, false, g.parse(sourceOf(block), false, false), s)
		}
	}
}

func point(pos need.Pos) markup.Point {
	return markup.Point{Line: int32(pos.Line), Column: int32(pos.Column)}
}

func sourceOf(lines []need.Line) markup.Source {
	source := markup.Source{Path: lines[0].Pos.Path}
	texts := make([]string, len(lines))
	for i, line := range lines {
		texts[i], source.Starts = line.Text, append(source.Starts, point(line.Pos))
	}
	source.Text = strings.Join(texts, "\n")
	return source
}

func (g *page) sourceNode(record SourceRecord) *markup.Node {
	node := &markup.Node{Name: record.Type, Argument: record.Title, Above: record.Comments, Pos: record.Pos, EndLine: max(record.EndLine, record.Pos.Line)}
	for _, f := range record.Options {
		node.Options = append(node.Options, markup.Option{Name: f.Name, Text: f.Text, Value: f.Text, At: point(f.Pos), Start: point(f.ValuePos)})
	}
	if len(record.Content) > 0 {
		source := sourceOf(record.Content)
		node.Content, node.Body = source.Text, g.parse(source, record.Markdown, true).Body
	}
	return node
}
