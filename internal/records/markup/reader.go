package markup

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"needlint/need"
)

const (
	// MaxDepth is how deep blocks may nest in one file.
	MaxDepth = 100
	// MaxLines is how many lines one file may have.
	MaxLines = 1_000_000
	// MaxOptions is how many options one directive may have.
	MaxOptions = 1000
	// maxContentFactor bounds the text that nested directives hold between them,
	// as a multiple of the file's size. Each holds a copy of those within it.
	maxContentFactor = 16
)

// Settings is all that parsing depends on besides the text.
type Settings struct {
	// Overrides holds the need types that take the name of a known directive.
	Overrides []string
	// Fences holds the directives that a MyST fence may name without braces.
	Fences []string
	// Fragment says that the text is part of a record's body, so all its prose is kept.
	Fragment bool
}

// Reader is the state of parsing one file.
type Reader struct {
	Path string
	Settings
	// Inside counts the enclosing directives. Prose outside of any is not kept.
	Inside int
	// Markdown says that the inline markup at hand is MyST.
	Markdown bool

	depth   int
	budget  int
	refused *Fault
}

// spare holds the line buffers of finished documents. No tree refers to them.
var spare = sync.Pool{New: func() any { return new([]Line) }}

// Parse makes a document of what read finds in the source's lines. tab is the
// distance between tab stops.
func Parse(source Source, settings Settings, tab int, read func(*Reader, []Line) Body) *Document {
	if strings.Count(source.Text, "\n") > MaxLines {
		message := fmt.Sprintf("it has more lines than the limit of %d", MaxLines)
		return &Document{Refused: &Fault{Code: "limit", Message: message, Help: "split the document", At: Point{1, 1}}}
	}
	r := &Reader{Path: source.Path, Settings: settings, budget: maxContentFactor*len(source.Text) + 1<<20}
	lines := spare.Get().(*[]Line)
	*lines = source.AppendLines((*lines)[:0], tab)
	body := read(r, *lines)
	clear(*lines)
	spare.Put(lines)
	if r.refused != nil {
		return &Document{Refused: r.refused}
	}
	if !r.Fragment {
		body.Comments = nil
	}
	return &Document{Body: body}
}

// Enter reports whether lines are to be parsed as a block. If so, Leave must follow.
func (r *Reader) Enter(lines []Line) bool {
	if len(lines) == 0 || r.refused != nil {
		return false
	}
	if r.depth == MaxDepth {
		r.Refuse(lines[0].At, fmt.Sprintf("its blocks nest deeper than the limit of %d", MaxDepth))
		return false
	}
	r.depth++
	return true
}

// Leave ends the block that Enter began.
func (r *Reader) Leave() { r.depth-- }

// Refuse gives up on the file.
func (r *Reader) Refuse(at Point, why string) {
	if r.refused == nil {
		r.refused = &Fault{Code: "limit", Message: why, Help: "split the document, or nest it less", At: at}
	}
}

// Keep accounts for the content of a directive, and returns it.
func (r *Reader) Keep(at Point, content string) string {
	r.Spend(at, len(content))
	return content
}

// Spend accounts for bytes that the tree holds beyond the text, and reports whether it may.
func (r *Reader) Spend(at Point, size int) bool {
	if r.budget -= size; r.budget < 0 {
		r.Refuse(at, fmt.Sprintf("its nested directives hold over %d times its own size", maxContentFactor))
	}
	return r.budget >= 0
}

// Full reports, and refuses the file, when a directive has all the options that it may have.
func (r *Reader) Full(options []Option) bool {
	if len(options) < MaxOptions {
		return false
	}
	r.Refuse(options[0].At, fmt.Sprintf("a directive has more options than the limit of %d", MaxOptions))
	return true
}

// Shape returns how the directive of that name reads its block.
func (r *Reader) Shape(name string) Shape {
	if slices.Contains(r.Overrides, name) {
		return Unknown
	}
	return ShapeOf(name)
}

// Prose adds a passage to a body.
func (r *Reader) Prose(body *Body, kind need.PassageKind, lines []Line) {
	r.Refer(body, lines)
	if r.Inside > 0 || r.Fragment {
		if text := r.Text(nil, lines); len(text) > 0 {
			body.Prose = append(body.Prose, need.Passage{Kind: kind, Lines: text})
		}
	}
}

// Text appends the lines that are not blank to text.
func (r *Reader) Text(text []need.Line, lines []Line) []need.Line {
	text = slices.Grow(text, len(lines))
	for i := range lines {
		if !lines[i].Blank() {
			text = append(text, need.Line{Text: lines[i].Text, Pos: lines[i].At.In(r.Path)})
		}
	}
	return text
}

// Toctree makes a node of a toctree's block. Each entry is an option without a name.
func Toctree(node Node, lines []Line) Node {
	node.Above, node.Argument = nil, ""
	for _, l := range lines {
		if !l.Blank() && l.Text[0] != ':' && l.Text != "---" && (!strings.Contains(l.Text, ": ") || strings.HasSuffix(l.Text, ">")) {
			node.Options = append(node.Options, Option{Text: l.Text, Value: l.Text, At: l.At, Start: l.At})
		}
	}
	return node
}
