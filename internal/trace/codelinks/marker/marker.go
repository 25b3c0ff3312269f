// Package marker reads sphinx-codelinks' markers out of comments: references
// to records, one-line needs, and blocks of several lines.
package marker

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"needlint/code"
	"needlint/internal/source/comments"
)

// Syntax says which markers a project uses, and how it spells them.
type Syntax struct {
	// References holds the words that start a list of ids. They keep a line from
	// being a one-line need even when ReadReferences is off.
	References     []string
	ReadReferences bool
	// OneLine, Need and RST are nil for a kind that is switched off.
	OneLine *OneLineStyle
	Need    *BlockStyle
	RST     *BlockStyle
}

// Kind is the sort of a marker.
type Kind int

// The kinds of marker, in the order that those of one position are listed.
const (
	// References names records that are defined elsewhere.
	References Kind = iota
	// OneLine defines a record by a list of fields.
	OneLine
	// Need defines a record with options and a body.
	Need
	// RST holds reStructuredText, which may define any number of records.
	RST
)

// Piece is text, and the offset in the source at which it is written.
type Piece struct {
	Text   string
	Offset int
}

// Span returns the bytes of a piece that is written as it reads.
func (p Piece) Span() code.Span { return code.Span{Start: p.Offset, End: p.Offset + len(p.Text)} }

func (p Piece) from(n int) Piece { return Piece{p.Text[n:], p.Offset + n} }

func (p Piece) trimLeft() Piece {
	return p.from(len(p.Text) - len(strings.TrimLeftFunc(p.Text, unicode.IsSpace)))
}

func (p Piece) trim() Piece {
	p = p.trimLeft()
	p.Text = strings.TrimRightFunc(p.Text, unicode.IsSpace)
	return p
}

func (p Piece) blank() bool { return p.trimLeft().Text == "" }

func (p Piece) indent() int { return p.trimLeft().Offset - p.Offset }

func (p Piece) lines() []Piece {
	lines := make([]Piece, 0, strings.Count(p.Text, "\n")+1)
	for line := range strings.SplitSeq(p.Text, "\n") {
		lines = append(lines, Piece{line, p.Offset})
		p.Offset += len(line) + 1
	}
	return lines
}

// Value is a field of a record.
type Value struct {
	Name string
	// Piece is a text value. Items holds a list, and is not nil for an empty one.
	Piece
	Items []Piece
	// Default marks a value that the settings supply.
	Default bool
}

// Marker is one marker.
type Marker struct {
	Kind Kind
	// Span is what sphinx-codelinks calls the source map.
	Span code.Span
	// Comment is the comment in which the marker starts.
	Comment code.Span
	// Word is the word that starts References.
	Word string
	// IDs holds every word after it, and Cited those that are meant as ids and not as a remark.
	IDs, Cited []Piece
	// Values holds the fields of a OneLine or a Need, type and title among them.
	Values []Value
	// Body is the content of a Need or an RST, without its margin.
	Body []Piece
	// Markup is the tag of a Need's format.
	Markup string
	// Stray marks a OneLine that only happens to fit, such as a doc tag whose text has a comma.
	Stray bool
}

// Value returns the field of that name, or nil.
func (m *Marker) Value(name string) *Value {
	for i := range m.Values {
		if strings.EqualFold(m.Values[i].Name, name) {
			return &m.Values[i]
		}
	}
	return nil
}

// Fault is a malformed marker.
type Fault struct {
	// Kind is OneLine, Need for either kind of block, or References for a near
	// miss, which sphinx-codelinks does not report.
	Kind Kind
	// Comment is the comment that holds a near miss.
	Comment code.Span
	// Code is sphinx-codelinks' name for the mistake.
	Code          string
	Message, Help string
	// At is the offending text, all on one line.
	At Piece
	// Stray marks text that was not meant as a marker.
	Stray bool
}

// Present reports whether text may hold a marker. It costs a few byte searches.
func (s *Syntax) Present(text string) bool {
	return s.HasReferenceWord(text) || s.OneLine != nil && strings.Contains(text, s.OneLine.Start) || s.Need.present(text) || s.RST.present(text)
}

// HasReferenceWord is Present for References alone.
func (s *Syntax) HasReferenceWord(text string) bool {
	return s.ReadReferences && slices.ContainsFunc(s.References, func(word string) bool { return strings.Contains(text, word) || hasNearMiss(text, word) })
}

type parser struct {
	*Syntax
	style   comments.Style
	text    string
	markers []Marker
	faults  []Fault
	// claimed holds the lines of blocks, in source order. No other marker is read there.
	claimed []code.Span
}

// Parse returns the markers and the mistakes in the given comments of text, each in source order.
func (s *Syntax) Parse(style comments.Style, text string, spans []code.Span) ([]Marker, []Fault) {
	p := &parser{Syntax: s, style: style, text: text}
	if s.Need.present(text) || s.RST.present(text) {
		for rest := spans; len(rest) > 0; {
			length := runLength(text, rest)
			if written := text[rest[0].Start:rest[length-1].End]; s.Need.present(written) || s.RST.present(written) {
				p.blocks(newRun(text, rest[:length]))
			}
			rest = rest[length:]
		}
	}
	for _, comment := range spans {
		if !s.Present(text[comment.Start:comment.End]) {
			continue
		}
		for _, line := range content(text, comment).lines() {
			if p.isClaimed(line) {
				continue
			}
			markers, faults := len(p.markers), len(p.faults)
			if isReference := p.references(line, comment); !isReference && s.OneLine != nil {
				p.oneLine(line, comment)
			}
			isRecord := slices.ContainsFunc(p.markers[markers:], func(m Marker) bool { return m.Kind == OneLine && !m.Stray }) ||
				slices.ContainsFunc(p.faults[faults:], func(f Fault) bool { return !f.Stray })
			if s.ReadReferences && !isRecord {
				p.nearMiss(line, comment)
			}
		}
	}
	slices.SortStableFunc(p.markers, func(a, b Marker) int {
		return cmp.Or(cmp.Compare(a.Span.Start, b.Span.Start), cmp.Compare(a.Kind, b.Kind))
	})
	slices.SortStableFunc(p.faults, func(a, b Fault) int { return cmp.Compare(a.At.Offset, b.At.Offset) })
	return p.markers, p.faults
}

// isClaimed must be asked about lines in source order.
func (p *parser) isClaimed(line Piece) bool {
	for len(p.claimed) > 0 && p.claimed[0].End <= line.Offset {
		p.claimed = p.claimed[1:]
	}
	return len(p.claimed) > 0 && p.claimed[0].Overlaps(line.Span())
}

// content returns a comment without its closing mark, and a docstring without its quotes.
func content(text string, comment code.Span) Piece {
	piece := Piece{text[comment.Start:comment.End], comment.Start}
	switch {
	case comments.IsDocstring(piece.Text):
		piece = piece.from(strings.IndexAny(piece.Text, `"'`))
		quote := piece.Text[:1]
		if triple := strings.Repeat(quote, 3); strings.HasPrefix(piece.Text, triple) {
			quote = triple
		}
		piece = piece.from(len(quote))
		piece.Text = strings.TrimSuffix(piece.Text, quote)
	case strings.HasPrefix(piece.Text, "/*"):
		piece.Text = strings.TrimSuffix(piece.Text, "*/")
	case strings.HasPrefix(piece.Text, "<!--"):
		piece.Text = strings.TrimSuffix(piece.Text, "-->")
	}
	return piece
}

// references reads the lists of ids on a line, and reports whether the line starts with one.
func (p *parser) references(line Piece, comment code.Span) (starts bool) {
	for _, word := range p.References {
		before, after, found := strings.Cut(line.Text, word)
		if !found {
			continue
		}
		starts = starts || !hasWord(before)
		list := line.from(len(before) + len(word)).trim()
		list = Piece{strings.TrimSuffix(list.Text, "*/"), list.Offset}.trim()
		if ids := words(list); p.ReadReferences && len(ids) > 0 {
			p.markers = append(p.markers, Marker{
				Kind: References, Span: list.Span(), Comment: comment, Word: word, IDs: ids, Cited: cited(before, Piece{after, line.Offset + len(before) + len(word)}, ids),
			})
		}
	}
	return starts
}

// words splits at commas and white space.
func words(list Piece) (found []Piece) {
	separates := func(r rune) bool { return r == ',' || unicode.IsSpace(r) }
	for word := range strings.FieldsFuncSeq(list.Text, separates) {
		list = list.from(strings.Index(list.Text, word))
		found = append(found, Piece{word, list.Offset})
		list = list.from(len(word))
	}
	return found
}

func hasWord(s string) bool {
	return strings.ContainsFunc(s, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) })
}
