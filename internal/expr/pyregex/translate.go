package pyregex

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// translation is a piece of a Python pattern in the syntax of both engines.
type translation struct {
	// general is for regexp2. linear is for Go's regexp, and holds for printable
	// ASCII only; it is of no use when the piece backtracks.
	general, linear string
	backtracks      bool
}

func both(s string) translation        { return translation{general: s, linear: s} }
func generalOnly(s string) translation { return translation{general: s, backtracks: true} }

func (t translation) wrap(before, after string) translation {
	return translation{before + t.general + after, before + t.linear + after, t.backtracks}
}

func join(pieces []translation, separator string) translation {
	general, linear := make([]string, len(pieces)), make([]string, len(pieces))
	backtracks := false
	for i, piece := range pieces {
		general[i], linear[i] = piece.general, piece.linear
		backtracks = backtracks || piece.backtracks
	}
	return translation{strings.Join(general, separator), strings.Join(linear, separator), backtracks}
}

type flags struct{ ascii, ignoreCase, multiline, dotAll, verbose bool }

// parser reads a Python pattern. After the first error it sees the end of the pattern.
type parser struct {
	rest   string
	err    error
	flags  flags
	depth  int
	groups int
	names  map[string]int
	// open holds the numbers of the groups whose `)` is still to come.
	open map[int]bool
}

func translate(pattern string) (translation, error) {
	p := &parser{rest: pattern, names: map[string]int{}, open: map[int]bool{}}
	for strings.HasPrefix(p.rest, "(?") {
		letters := strings.TrimLeft(p.rest[2:], "aimsux")
		if !strings.HasPrefix(letters, ")") || len(letters) == len(p.rest)-2 {
			break
		}
		p.rest = p.rest[2:]
		p.readFlags()
		p.eat(")")
		p.skipIgnored()
	}
	t := p.alternatives()
	if p.rest != "" {
		p.fail("`)` closes no group")
	}
	if p.flags.ignoreCase {
		t = t.wrap("(?i:", ")")
	}
	return t, p.err
}

func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf(format, args...)
	}
	p.rest = ""
}

func (p *parser) eat(prefix string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, prefix)
	return found
}

func (p *parser) next() rune {
	c, size := utf8.DecodeRuneInString(p.rest)
	p.rest = p.rest[size:]
	return c
}

// take consumes up to most characters that are in set.
func (p *parser) take(set string, most int) string {
	n := 0
	for n < most && n < len(p.rest) && strings.IndexByte(set, p.rest[n]) >= 0 {
		n++
	}
	taken := p.rest[:n]
	p.rest = p.rest[n:]
	return taken
}

func (p *parser) until(end string) string {
	text, rest, found := strings.Cut(p.rest, end)
	p.rest = rest
	if !found {
		p.fail("`%s` is missing", end)
	}
	return text
}

func (p *parser) skipIgnored() {
	for {
		switch {
		case p.eat("(?#"):
			p.until(")")
		case p.flags.verbose && p.eat("#"):
			_, p.rest, _ = strings.Cut(p.rest, "\n")
		case p.flags.verbose && p.take(" \t\n\r\v\f", 1) != "":
		default:
			return
		}
	}
}

func (p *parser) alternatives() translation {
	branches := []translation{p.sequence()}
	for p.eat("|") {
		branches = append(branches, p.sequence())
	}
	return join(branches, "|")
}

func (p *parser) sequence() translation {
	var pieces []translation
	repeatable := false
	for p.skipIgnored(); p.rest != "" && p.rest[0] != '|' && p.rest[0] != ')'; p.skipIgnored() {
		count := p.quantifier()
		if count == "" {
			var piece translation
			piece, repeatable = p.atom()
			pieces = append(pieces, piece)
			continue
		}
		if !repeatable {
			p.fail("`%s` has nothing to repeat", count)
			break
		}
		repeatable = false
		last := &pieces[len(pieces)-1]
		switch {
		case p.eat("?"):
			*last = last.wrap("", count+"?")
		case p.eat("+"):
			*last = generalOnly("(?>" + last.general + count + ")")
		default:
			*last = last.wrap("", count)
		}
	}
	return join(pieces, "")
}

const digits = "0123456789"

// quantifier returns "" at anything else. A brace that opens no count is a plain brace.
func (p *parser) quantifier() string {
	if sign := p.take("*+?", 1); sign != "" {
		return sign
	}
	start := p.rest
	if p.eat("{") {
		least := p.take(digits, MaxLength)
		most, comma := least, p.eat(",")
		if comma {
			most = p.take(digits, MaxLength)
		}
		if p.eat("}") && (comma || least != "") {
			low, _ := strconv.Atoi(least)
			if most == "" {
				return fmt.Sprintf("{%d,}", low)
			}
			high, _ := strconv.Atoi(most)
			if high < low {
				p.fail("the counts of `{%s,%s}` are the wrong way round", least, most)
			}
			return fmt.Sprintf("{%d,%d}", low, high)
		}
	}
	p.rest = start
	return ""
}

func (p *parser) atom() (t translation, repeatable bool) {
	switch c := p.next(); {
	case c == '(':
		return p.group(), true
	case c == '[':
		return p.class(), true
	case c == '\\':
		return p.escape()
	case c == '.' && p.flags.dotAll:
		return both("(?s:.)"), true
	case c == '.':
		return both("."), true
	case (c == '^' || c == '$') && p.flags.multiline:
		return both("(?m:" + string(c) + ")"), false
	case c == '^' || c == '$':
		return both(string(c)), false
	default:
		return both(literal(c)), true
	}
}

func literal(c rune) string {
	if c >= utf8.RuneSelf || unicode.IsLetter(c) || unicode.IsDigit(c) {
		return string(c)
	}
	return fmt.Sprintf(`\x%02x`, c)
}

func (p *parser) group() translation {
	if p.depth++; p.depth > MaxDepth {
		p.fail("groups nest deeper than the limit of %d", MaxDepth)
	}
	outer := p.flags
	defer func() { p.depth, p.flags = p.depth-1, outer }()

	if p.eat("?P=") {
		return p.backReference(p.until(")"))
	}
	before := p.groups
	opening := p.opening()
	if p.groups > before {
		p.open[p.groups] = true
		defer delete(p.open, p.groups)
	}
	body := p.alternatives()
	if !p.eat(")") {
		p.fail("a `(` is never closed")
	}
	return join([]translation{opening, body, both(")")}, "")
}

// opening reads what follows a `(`. Named groups become plain ones, since
// regexp2 would number them after all the others.
func (p *parser) opening() translation {
	for _, kind := range []string{"?=", "?!", "?<=", "?<!", "?>"} {
		if p.eat(kind) {
			return generalOnly("(" + kind)
		}
	}
	switch {
	case p.eat("?P<"):
		name := p.until(">")
		if !isIdentifier(name) || p.names[name] != 0 {
			p.fail("`%s` cannot name a group: use a new identifier", name)
		}
		p.names[name] = p.groups + 1
	case p.eat("?("):
		return generalOnly(fmt.Sprintf("(?(%d)", p.groupNumber(p.until(")"))))
	case p.eat("?"):
		p.readFlags()
		if strings.HasPrefix(p.rest, ")") {
			p.fail("flags such as `(?i)` must come first")
		} else if !p.eat(":") {
			p.fail("Python knows no such `(?` group; a named one is `(?P<name>...)`")
		}
		if p.flags.ignoreCase {
			return both("(?i:")
		}
		return both("(?-i:")
	}
	p.groups++
	return translation{general: "(", linear: "(?:"}
}

func isIdentifier(name string) bool {
	for i, c := range name {
		if c != '_' && !unicode.IsLetter(c) && (i == 0 || !unicode.IsDigit(c)) {
			return false
		}
	}
	return name != ""
}

func (p *parser) groupNumber(reference string) int {
	number, err := strconv.Atoi(reference)
	if err != nil {
		number = p.names[reference]
	}
	if number < 1 || number > p.groups {
		p.fail("there is no group `%s` to refer to", reference)
	}
	return number
}

func (p *parser) backReference(reference string) translation {
	number := p.groupNumber(reference)
	if p.open[number] {
		p.fail("group `%s` refers to itself", reference)
	}
	return generalOnly(fmt.Sprintf(`\k<%d>`, number))
}

func (p *parser) readFlags() {
	set := func(letters string, on bool) {
		for _, letter := range letters {
			switch letter {
			case 'a', 'u':
				p.flags.ascii = letter == 'a'
			case 'i':
				p.flags.ignoreCase = on
			case 'm':
				p.flags.multiline = on
			case 's':
				p.flags.dotAll = on
			case 'x':
				p.flags.verbose = on
			}
		}
	}
	set(p.take("aimsux", MaxLength), true)
	if p.eat("-") {
		set(p.take("imsx", MaxLength), false)
	}
}
