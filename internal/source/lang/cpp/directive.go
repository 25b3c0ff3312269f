package cpp

import (
	"slices"
	"strings"
	"sync"

	"needlint/code"
)

// source is a file after its directives are read. No macro is expanded, and
// every branch of an #if is kept that can stand beside the others. Of rivals,
// such as two heads of one statement, one is kept.
type source struct {
	tokens   tokens
	includes []code.Import
	macros   []macro
	comments []code.Span
	unparsed []code.Span
	// left holds the branches that gave way to a rival.
	left []code.Span
}

// macro is one #define.
type macro struct {
	name        token
	span        code.Span
	takesValues bool
	// undone is set when the next directive about the name is its #undef.
	undone bool
	// depth is the number of conditionals around the definition.
	depth  int
	params []string
	body   tokens
}

// conditional is an #if whose #endif is still to come.
type conditional struct {
	// first is the index of the current branch's first token, and start its offset.
	first, start int
	disabled     bool
	// taken is set once a branch has given tokens, and whole when they are balanced.
	taken, whole bool
	// base is the index of the first token of all branches.
	base int
}

type preprocessor struct {
	scanner
	source
	open []conditional
	// wanted holds, in source order, the offsets of tokens to keep where they have rivals.
	wanted []int
	// disabled counts the open conditionals that are in an `#if 0` branch.
	disabled int
	// guard is the name that the previous directive tested with #ifndef.
	guard string
	// latest holds the index of each macro's last definition.
	latest map[string]int
	// line is reused from one directive to the next.
	line tokens
}

// mostOpenConditionals bounds the work of judging nested branches, each of
// which is read once per level.
const mostOpenConditionals = 64

// spareTokens holds lists of tokens, which take several times the room of their text.
var spareTokens = sync.Pool{New: func() any { return new(tokens) }}

// recycle gives the memory of the tokens to the next file. None may be used again.
func (s *source) recycle() {
	spare := s.tokens[:0]
	s.tokens = nil
	spareTokens.Put(&spare)
}

func scan(text string) *source { return scanKeeping(text, nil) }

func scanKeeping(text string, wanted []int) *source {
	const bytesPerToken = 7
	p := &preprocessor{scanner: scanner{text: text}, wanted: wanted, latest: map[string]int{}}
	p.tokens = withRoom(*spareTokens.Get().(*tokens), len(text)/bytesPerToken)
	for first := true; ; first = false {
		newLine := p.skipSpace(false) || first
		if p.at >= len(text) {
			break
		}
		if t := p.next(); t.text == "#" && newLine {
			p.directive(t)
		} else if p.disabled == 0 {
			p.tokens = append(withRoom(p.tokens, 1), t)
		}
	}
	for len(p.open) > 0 {
		p.endBranch(len(text))
		p.open = p.open[:len(p.open)-1]
	}
	if unpaired := p.tokens.pair(); unpaired >= 0 {
		p.unparsed = append(p.unparsed, p.tokens[unpaired:].span())
	}
	p.source.comments = p.scanner.comments
	return &p.source
}

func (p *preprocessor) directive(hash token) {
	line := p.line[:0]
	for !p.skipSpace(true) {
		line = append(line, p.next())
	}
	p.line = line
	span := code.Span{Start: int(hash.start), End: max(int(hash.end), line.span().End)}
	guard := p.guard
	p.guard = ""
	switch keyword := line.text(0); keyword {
	case "if", "ifdef", "ifndef":
		if keyword == "ifndef" {
			p.guard = line.text(1)
		}
		p.open = append(p.open, conditional{base: len(p.tokens)})
		p.startBranch(line)
	case "elif", "elifdef", "elifndef", "else", "endif":
		if len(p.open) == 0 {
			return
		}
		if p.endBranch(span.Start); keyword == "endif" {
			p.open = p.open[:len(p.open)-1]
		} else {
			p.startBranch(line)
		}
	case "include", "include_next", "import":
		if len(line) > 1 && p.disabled == 0 {
			header := strings.Trim(p.text[line[1].start:span.End], `"`)
			p.includes = append(p.includes, code.Import{Local: "*", Module: header, Exported: true, Span: span})
		}
	case "undef":
		if i, ok := p.latest[line.text(1)]; ok && p.disabled == 0 && len(p.open) <= p.macros[i].depth {
			p.macros[i].undone = true
		}
	case "define":
		if isGuard := len(line) == 2 && line[1].text == guard; len(line) > 1 && p.disabled == 0 && !isGuard {
			p.define(slices.Clone(line[1:]), span)
		}
	}
}

func (p *preprocessor) define(line tokens, span code.Span) {
	line.pair()
	m := macro{name: line[0], span: span, body: line[1:], depth: len(p.open)}
	p.latest[m.name.text] = len(p.macros)
	if line.text(1) == "(" && line[1].glued {
		m.takesValues, m.body = true, line[line.after(1):]
		for _, param := range line.inside(1).split() {
			m.params = append(m.params, strings.Replace(param.text(0), "...", "__VA_ARGS__", 1))
		}
	}
	p.macros = append(p.macros, m)
}

func (p *preprocessor) startBranch(line tokens) {
	c := &p.open[len(p.open)-1]
	c.first, c.start = len(p.tokens), p.at
	if c.disabled = len(line) == 2 && line[1].text == "0"; c.disabled {
		p.disabled++
	}
}

func (p *preprocessor) endBranch(end int) {
	c := &p.open[len(p.open)-1]
	branch := p.tokens[c.first:]
	switch {
	case c.disabled:
		// Disabled code is a comment in all but spelling.
		p.disabled--
		comments := p.scanner.comments
		for len(comments) > 0 && comments[len(comments)-1].Start >= c.start {
			comments = comments[:len(comments)-1]
		}
		comments = append(comments, code.Span{Start: c.start, End: end})
		p.scanner.comments = comments
	case len(branch) == 0 || len(p.open) > mostOpenConditionals:
	case !c.taken:
		c.taken, c.whole = true, isBalanced(branch)
	case !c.whole || !isBalanced(branch) || !standsAlone(branch):
		if !p.wants(branch) || p.wants(p.tokens[c.base:c.first]) {
			p.left = append(p.left, branch.span())
			p.tokens = p.tokens[:c.first]
			break
		}
		p.left, c.whole = append(p.left, p.tokens[c.base:c.first].span()), false
		p.tokens = append(p.tokens[:c.base], branch...)
	}
}

func (p *preprocessor) wants(ts tokens) bool {
	return len(p.wanted) > 0 && slices.ContainsFunc(ts, func(t token) bool {
		_, found := slices.BinarySearch(p.wanted, int(t.start))
		return found
	})
}

func isBalanced(branch tokens) bool {
	depth := 0
	for i := range branch {
		switch branch[i].text {
		case "(", "{":
			depth++
		case ")", "}":
			depth--
		}
	}
	return depth == 0
}

// standsAlone tells statements, declarations and list items from a piece of one.
func standsAlone(branch tokens) bool {
	has := func(text string) bool {
		return slices.ContainsFunc(branch, func(t token) bool { return t.text == text })
	}
	first, last := branch[0].text, branch[len(branch)-1].text
	return !slices.Contains([]string{"else", ":", "?", "&&", "||", "="}, first) && (last == "," || last == ":" || has(";") || has("}") && first != "{" && first != ".")
}

// isStatement reports whether the macro stands for code that runs, not for a value.
func (m *macro) isStatement() bool {
	first := m.body.text(0)
	return len(m.body) > 1 && (first == "do" || first == "if" || first == "return" || first == "goto" || first == "throw")
}

// expand returns the macro's body with the arguments put in and pasted. Every
// token of it stands at the place of the call.
func (m *macro) expand(call tokens) tokens {
	args := call.inside(1).split()
	out := make(tokens, 0, len(m.body)+2*len(call))
	for i, t := range m.body {
		position := slices.Index(m.params, t.text)
		switch {
		case t.text == "#":
		case position < 0:
			out = append(out, t)
		case position >= len(args):
		case m.body.text(i-1) == "#":
			out = append(out, token{text: `"` + strings.ReplaceAll(args[position].compact(), `"`, `\"`) + `"`, kind: quoted})
		default:
			out = append(out, args[position]...)
			for rest := position + 1; t.text == "__VA_ARGS__" && rest < len(args); rest++ {
				out = append(append(out, token{text: ","}), args[rest]...)
			}
		}
		if len(out) > mostExpandedTokens {
			return nil
		}
	}
	out = pasteOnto(out[:0], out)
	for i := range out {
		out[i].start, out[i].end = call[0].start, call[len(call)-1].end
	}
	return out
}

// paste returns a copy in which the words on both sides of each ## are joined.
func paste(ts tokens) tokens { return pasteOnto(make(tokens, 0, len(ts)), ts) }

// pasteOnto may be given the room of ts itself.
func pasteOnto(out, ts tokens) tokens {
	previous := ""
	for _, t := range ts {
		switch last := len(out) - 1; {
		case t.text == "##" || t.text == "#":
		case previous == "##" && t.kind != punctuation && out.at(last).kind != punctuation:
			out[last].text, out[last].end = out[last].text+t.text, t.end
		default:
			out = append(out, t)
		}
		previous = t.text
	}
	out.pair()
	return out
}
