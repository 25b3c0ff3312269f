package pyregex

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// category gives the members of `\d`, `\s` or `\w` as the inside of a class.
// They are spelled out because regexp2 has .NET's, which differ from Python's.
func (p *parser) category(letter rune) string {
	switch letter = unicode.ToLower(letter); {
	case letter == 'd' && p.flags.ascii:
		return "0-9"
	case letter == 'd':
		return `\p{Nd}`
	case letter == 's' && p.flags.ascii:
		return `\x20\x09-\x0d`
	case letter == 's':
		return `\p{Z}\x09-\x0d\x1c-\x1f\x85`
	case p.flags.ascii:
		return "a-zA-Z0-9_"
	default:
		return `\p{L}\p{N}_`
	}
}

// categoryClass translates `\d`, `\D` and the like as a class of their own.
func (p *parser) categoryClass(letter string) translation {
	c, opening := rune(letter[0]), "["
	if unicode.IsUpper(c) {
		opening = "[^"
	}
	return translation{general: opening + p.category(c) + "]", linear: `\` + letter}
}

// escape reads what follows a backslash outside a class.
func (p *parser) escape() (t translation, repeatable bool) {
	if letter := p.take("dDsSwW", 1); letter != "" {
		return p.categoryClass(letter), true
	}
	word := "[" + p.category('w') + "]"
	boundary := "(?:(?<=" + word + ")(?!" + word + ")|(?<!" + word + ")(?=" + word + "))"
	switch {
	case p.eat("A"):
		return both(`\A`), false
	case p.eat("Z"), p.eat("z"):
		return both(`\z`), false
	case p.eat("b"):
		return translation{general: boundary, linear: `\b`}, false
	case p.eat("B"):
		return translation{general: "(?!" + boundary + ")", linear: `\B`}, false
	}
	// Three octal digits or a leading zero are a character; other digits are a group.
	start := p.rest
	octal := p.take(digits[:8], 3)
	p.rest = start
	if len(octal) < 3 && !strings.HasPrefix(octal, "0") {
		if number := p.take(digits, 2); number != "" {
			return p.backReference(number), true
		}
	}
	return both(literal(p.escapedCharacter())), true
}

func (p *parser) escapedCharacter() rune {
	if p.rest == "" {
		p.fail("it ends in a backslash")
	}
	if octal := p.take(digits[:8], 3); octal != "" {
		value, err := strconv.ParseUint(octal, 8, 8)
		if err != nil {
			p.fail("`\\%s` is over `\\377`", octal)
		}
		return rune(value)
	}
	c := p.next()
	if i := strings.IndexRune("abfnrtv", c); i >= 0 {
		return rune("\a\b\f\n\r\t\v"[i])
	}
	if i := strings.IndexRune("xuU", c); i >= 0 {
		hex := p.take(digits+"abcdefABCDEF", 2<<i)
		value, _ := strconv.ParseUint(hex, 16, 32)
		if len(hex) < 2<<i || value > unicode.MaxRune {
			p.fail("`\\%c%s` is no character: it takes %d hex digits", c, hex, 2<<i)
		}
		return rune(value)
	}
	if c == 'N' {
		p.fail("`\\N{...}` is %w: write the character itself", ErrUnsupported)
	} else if c < utf8.RuneSelf && (unicode.IsLetter(c) || unicode.IsDigit(c)) {
		p.fail("Python knows no escape `\\%c`", c)
	}
	return c
}

// class reads what follows a `[`.
func (p *parser) class() translation {
	negated := p.eat("^")
	var general, linear strings.Builder
	// complements holds `\D`, `\S` and `\W`, which cannot be spelled out inside a class.
	var complements []string
	for first := true; first || !p.eat("]"); first = false {
		if p.rest == "" {
			p.fail("a `[` is never closed")
			break
		}
		low, letter := p.classMember()
		member := literal(low)
		if !strings.HasPrefix(p.rest, "-]") && p.eat("-") {
			high, highLetter := p.classMember()
			if letter != "" || highLetter != "" || high < low {
				p.fail("a range in `[...]` must run from a character to a later one; write a plain hyphen as `\\-`")
			}
			member += "-" + literal(high)
		}
		switch letter {
		case "":
			general.WriteString(member)
		case "d", "s", "w":
			general.WriteString(p.category(rune(letter[0])))
			member = `\` + letter
		default:
			complements = append(complements, p.categoryClass(letter).general)
			member = `\` + letter
		}
		linear.WriteString(member)
	}

	opening := "["
	if negated {
		opening = "[^"
	}
	t := translation{general: general.String(), linear: linear.String()}.wrap(opening, "]")
	if len(complements) > 0 {
		if general.Len() > 0 {
			complements = append(complements, "["+general.String()+"]")
		}
		// Atomic, or a character in two of the alternatives would be tried twice.
		t.general = "(?>" + strings.Join(complements, "|") + ")"
		if negated {
			t.general = "(?:(?!" + t.general + ")(?s:.))"
		}
	}
	return t
}

// classMember returns a character, or the letter of a category such as `\d`.
func (p *parser) classMember() (c rune, letter string) {
	if !p.eat(`\`) {
		return p.next(), ""
	}
	if letter = p.take("dDsSwW", 1); letter != "" {
		return 0, letter
	}
	return p.escapedCharacter(), ""
}
