package visible

import (
	"io"
	"sync"
	"unicode"
	"unicode/utf8"
)

// Guard returns a writer through which no line reaches w as a command for a CI
// runner, whoever wrote it and however it is cut into writes. A backslash goes
// between the two colons that open a line. The bracket of "##[" is spelled as in
// JSON, where it can only be in a string, so that a document keeps its value.
func Guard(w io.Writer) io.Writer { return &guard{out: w} }

// Unguarded returns the writer behind a Guard, for output that is meant as commands.
func Unguarded(w io.Writer) io.Writer {
	if g, ok := w.(*guard); ok {
		return g.out
	}
	return w
}

// HasCommand reports whether a Guard would change text that starts a line.
func HasCommand(text string) bool {
	var line lineState
	for i := range len(text) {
		if line.completesCommand(text[i]) {
			return true
		}
	}
	return false
}

type guard struct {
	mu   sync.Mutex
	out  io.Writer
	line lineState
}

func (g *guard) Write(data []byte) (int, error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	written := 0
	for i, c := range data {
		if !g.line.completesCommand(c) {
			continue
		}
		escape := `\:`
		if c == '[' {
			escape = `\u005b`
		}
		if _, err := g.out.Write(append(data[written:i:i], escape...)); err != nil {
			return written, err
		}
		written = i + 1
	}
	n, err := g.out.Write(data[written:])
	return written + n, err
}

// lineState is what a runner has seen of the current line.
type lineState struct {
	// colons counts those that open the line, until begun says that something else came.
	colons int
	begun  bool
	// partial holds the bytes so far of a character in the opening.
	partial []byte
	// recent holds the last bytes, the latest last.
	recent [len("##vso")]byte
}

// completesCommand takes the next byte, and reports whether a command's opening ends with it.
func (l *lineState) completesCommand(c byte) bool {
	bracket := c == '[' && opensCommand(string(l.recent[:]))
	copy(l.recent[:], l.recent[1:])
	l.recent[len(l.recent)-1] = c
	switch {
	case c == '\n' || c == '\r':
		l.colons, l.begun, l.partial = 0, false, l.partial[:0]
	case l.begun:
	case c == ':':
		l.colons++
		l.begun = l.colons == 2
		return l.begun
	default:
		if l.partial = append(l.partial, c); utf8.FullRune(l.partial) {
			// GitHub's runner trims blanks, and compares by a collation that may skip what is not seen.
			r, _ := utf8.DecodeRune(l.partial)
			l.begun, l.partial = !unicode.IsSpace(r) && !unicode.In(r, unicode.Cc, unicode.Cf, unicode.Mn), l.partial[:0]
		}
	}
	return bracket
}
