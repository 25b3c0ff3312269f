package reference

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/comments"
	"needlint/internal/support/wordset"
)

// Context says how firmly the text around a word shows it to be an id.
type Context int

// The contexts, from the weakest.
const (
	// Aside is an example, a quotation, a part of a path or plain data. It counts only when it names a record.
	Aside Context = iota
	// Bare is a word in a sentence.
	Bare
	// Label starts its line, and has a colon after it.
	Label
	// Announced follows a word such as `@req` or `Implements:`, or is the value of such a property.
	Announced
	// Certain matches a pattern of the settings, or is the target of a `:need:` role.
	Certain
	// Declared follows a marker word of the settings.
	Declared
)

// Mention is a word that may be an id.
type Mention struct {
	Word    string
	Span    code.Span
	Context Context
	// Cue is what announces it, as written, or "".
	Cue string
	// Item is set for a word that comes first after its cue, or after a comma.
	Item bool
	// Defines is set for the id of a record that is written out here, perhaps as a sample.
	Defines bool
	// Comment is the comment that holds it. It is empty for a string, and for plain text.
	Comment code.Span
}

// Syntax is what the settings say about references. The zero value is the default.
type Syntax struct {
	// Markers holds the words after which anything is meant as an id.
	Markers []string
	// Cues holds further words that announce ids.
	Cues []string
	// Patterns match ids; where one has a group, the id is that.
	Patterns []*regexp.Regexp
}

// passedOver holds the endings of documents, which have their own readers, and of data.
var passedOver = wordset.Of(`.rst .md .markdown .adoc .rest .inc .html .htm .tex .ipynb .json .jsonl .sarif .csv .tsv .lock .sum .log .xml .reqif
	.patch .diff .map .snap .ambr .approved .svg .drawio .po .pot .css .hex .srec .png .jpg .jpeg .gif .ico .webp .bmp .pdf .zip .gz .xz .bz2 .tar .jar .whl
	.bin .a .o .so .dll .exe .lib .elf .wasm .class .pyc .ttf .otf .woff .woff2 .mp3 .mp4 .wav .xlsx .docx .pptx .db .inv .txtar .golden`)

// Reads reports whether a file is of a kind that holds references.
func Reads(file string) bool {
	name := path.Base(file)
	ending := strings.ToLower(path.Ext(name))
	// README, CHANGELOG and their like are documents too.
	return !passedOver.Has(ending) && (ending != "" || !isUpper(name) || name == "BUILD" || name == "WORKSPACE")
}

// IsNote reports whether a file is plain prose.
func IsNote(file string) bool { return path.Ext(file) == ".txt" && path.Base(file) != "CMakeLists.txt" }

type scanner struct {
	*Syntax
	text  string
	found []Mention
}

// Scan returns the mentions in a file, in source order.
func (s *Syntax) Scan(file, text string) []Mention {
	sc := &scanner{Syntax: s, text: text}
	switch style := comments.StyleOf(file); style {
	case "", comments.YAML:
		sc.plainText()
	default:
		spans := comments.Find(style, text)
		for _, comment := range spans {
			sc.comment(comment)
		}
		sc.literals(style, spans)
	}
	if IsNote(file) {
		// Prose tells of the past too, so only a tagged comment counts.
		sc.found = slices.DeleteFunc(sc.found, func(m Mention) bool { return m.Cue == "" || m.Comment.End == 0 || m.Context == Aside })
	}
	slices.SortStableFunc(sc.found, func(a, b Mention) int {
		return cmp.Or(cmp.Compare(a.Span.Start, b.Span.Start), cmp.Compare(b.Context, a.Context))
	})
	return slices.CompactFunc(sc.found, func(a, b Mention) bool { return a.Span.Start == b.Span.Start })
}

func (s *scanner) comment(comment code.Span) {
	first, open := len(s.found), cue{}
	at := comment.Start
	for line := range strings.Lines(s.text[comment.Start:comment.End]) {
		open = s.line(code.Span{Start: at, End: at + len(line)}, Bare, open)
		at += len(line)
	}
	for i := first; i < len(s.found); i++ {
		s.found[i].Comment = comment
	}
}

// plainText reads a file whose language is not known. What follows a usual
// comment sign is a comment, and the rest is data.
func (s *scanner) plainText() {
	// Nobody writes a longer line by hand.
	const longestLine = 1000
	at, open := 0, cue{}
	for line := range strings.Lines(s.text) {
		if len(line) > longestLine {
			at += len(line)
			continue
		}
		remark := remarkStart(line)
		open = s.line(code.Span{Start: at, End: at + remark}, Aside, open)
		if remark < len(line) {
			s.comment(code.Span{Start: at + remark, End: at + len(line)})
		}
		at += len(line)
	}
}

func remarkStart(line string) int {
	rest := strings.TrimLeft(line, " \t")
	for _, sign := range []string{"#", "//", "/*", "* ", "--", ";", "%", "<!--", "(*", "' "} {
		if strings.HasPrefix(rest, sign) && !strings.HasPrefix(rest, "#define") && !strings.HasPrefix(rest, "#if") {
			return 0
		}
	}
	start := len(line)
	for _, sign := range []string{" # ", " // ", " -- ", "/*"} {
		if i := strings.Index(line, sign); i >= 0 {
			start = min(start, i)
		}
	}
	return start
}

// line reads one line, in which a word is plain unless its context says more.
// open is the cue whose list runs on from the line above; the result is the same for the next.
func (s *scanner) line(span code.Span, plain Context, open cue) cue {
	line := s.text[span.Start:span.End]
	s.matchPatterns(span)
	markers := s.markersIn(line)
	// listed counts the words since the cue, and previous is the end of the last word.
	listed, previous, example := 0, 0, false
	for start, end := nextWord(line, 0); start < len(line); start, end = nextWord(line, end) {
		for len(markers) > 0 && markers[0].end <= start {
			open, listed, previous, markers = markers[0], 0, markers[0].end, markers[1:]
		}
		word, gap := line[start:end], line[previous:start]
		if len(markers) > 0 && markers[0].end-len(markers[0].text) < end {
			continue
		}
		if next, isCue := cueAt(line, start, end); isCue && (open.context < Declared || listed > 0) {
			// In backticks, the cue is being talked about.
			example = example || !next.role && inBackticks(line, start)
			open, listed, previous = next, 0, end
			continue
		}
		m := Mention{Word: word, Span: code.Span{Start: span.Start + start, End: span.Start + end}, Context: plain}
		distinctive := isDistinctive(word)
		isItem := open.text != "" && (listed == 0 && previous > 0 || strings.Contains(gap, ","))
		switch {
		case open.role:
			m.Context, m.Cue = roleContext(line, start, end), open.text
			distinctive = distinctive || m.Context == Certain
			if m.Context == Certain && !strings.HasPrefix(strings.TrimSpace(line[end:]), ",") {
				open = cue{}
			}
		case open.text != "" && (distinctive || isItem && len(word) <= longestID):
			m.Context, m.Cue, m.Item = Announced, open.text, isItem && distinctive
			// `AC-1` in `REQ_1 AC-1` is a remark, and so is a plain word that a sentence follows.
			if open.context == Declared && isItem && (distinctive || endsItem(line[end:])) {
				m.Context = Declared
			}
			if !distinctive && !endsItem(line[end:]) || strings.HasPrefix(line[end:], ":") {
				open = cue{}
			}
			distinctive = true
		case word == "and" || word == "or":
		default:
			open = cue{}
			if plain == Bare && distinctive && previous == 0 && strings.HasPrefix(line[end:], ": ") {
				m.Context = Label
			}
		}
		if example = example || isExampleWord(word); distinctive {
			m.Defines = m.Cue == ":id:" || m.Cue == "id:" && plain == Aside
			if m.Context != Declared && (example || isPartial(line, start, end) || m.Context < Announced && isQuotedOrInPath(line, start)) {
				m.Context = Aside
			}
			s.found = append(s.found, m)
		}
		listed, previous = listed+1, end
	}
	if rest := strings.TrimRight(line, " \t\n"); open.role || !strings.HasSuffix(rest, ",") && (listed > 0 || open.text == "") {
		return cue{}
	}
	open.context = min(open.context, Announced)
	return open
}

// endsItem reports whether nothing but a separator or the end of the comment follows a word.
func endsItem(after string) bool {
	after = strings.TrimLeft(after, " \t\n")
	return after == "" || strings.IndexByte(`,:;*"')]`, after[0]) >= 0
}

func isExampleWord(word string) bool {
	first := word[0] | 0x20
	return (first == 'e' || first == 'f') && len(word) <= len("examples") && slices.Contains([]string{"e.g", "eg", "example", "examples", "formerly"}, strings.ToLower(word))
}

// isPartial reports whether a word is the fixed part of a template, as in `REQ_CFG_*`.
func isPartial(line string, start, end int) bool {
	after := strings.TrimPrefix(line[end:], "-")
	return strings.HasPrefix(after, "*") && !strings.HasPrefix(after, "*/") && !strings.HasSuffix(line[:start], "*") ||
		strings.HasPrefix(after, "...") || after != "" && strings.IndexByte("<{%$", after[0]) >= 0 && !strings.HasPrefix(after, "</")
}

// farthest is how far back a line is searched for an open quote.
const farthest = 300

func inBackticks(line string, at int) bool {
	return strings.Count(strings.ReplaceAll(line[max(0, at-farthest):at], "``", "`"), "`")%2 == 1
}

// isQuotedOrInPath reports whether the word at start is in a string of commented-out code, an address or a path.
func isQuotedOrInPath(line string, start int) bool {
	before := line[max(0, start-farthest):start]
	chunk := before[strings.LastIndexAny(before, " \t(")+1:]
	if strings.Count(strings.ReplaceAll(before, `"""`, ""), `"`)%2 == 1 || strings.HasSuffix(chunk, "'") || strings.HasSuffix(chunk, "$") {
		return true
	}
	// Backticks around more than the word hold a sample of code.
	if inBackticks(line, start) && (!strings.HasSuffix(before, "`") || !strings.HasPrefix(line[wordEnd(line, start):], "`")) {
		return true
	}
	// `REQ_1/REQ_2` is a list, and `//REQ_1` a comment.
	first, _, isPath := strings.Cut(strings.TrimLeft(chunk, "/*!<"), "/")
	return isPath && !isDistinctive(first) || strings.Contains(chunk, "://")
}

func (s *scanner) matchPatterns(span code.Span) {
	line := s.text[span.Start:span.End]
	for _, pattern := range s.Patterns {
		for _, match := range pattern.FindAllStringSubmatchIndex(line, -1) {
			start, end := match[0], match[1]
			if len(match) > 2 {
				start, end = match[2], match[3]
			}
			if start < end && end-start <= longestID && letterAt(line[end:]) == 0 && (start == 0 || letterAt(line[start-1:]) == 0) {
				s.found = append(s.found, Mention{Word: line[start:end], Span: code.Span{Start: span.Start + start, End: span.Start + end}, Context: Certain})
			}
		}
	}
}
