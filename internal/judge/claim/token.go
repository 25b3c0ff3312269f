package claim

import (
	"slices"
	"strings"
	"unicode"

	"needlint/need"
)

// Kind is the sort of a Token.
type Kind uint8

// The kinds of token.
const (
	// Word is a word or a name, with the dots, hyphens and "::" inside it.
	Word Kind = iota
	Number
	// Quoted has what stands between the quotes as its text.
	Quoted
	// Sign is punctuation or an operator.
	Sign
	// Opaque is a reference, a link or a formula: nothing in it is a claim.
	Opaque
)

// Token is a piece of prose.
type Token struct {
	// Others is set on a name in a clause about other code, and Actor to the name that such a clause gives as its subject.
	Others bool
	Actor  string
	Kind   Kind
	Text   string
	Pos    need.Pos
	// Length counts the characters of the token as written.
	Length int
	// Literal is the stretch in backticks that the token is part of, or nil.
	Literal *Literal
	// Called is set for a word with parentheses after it. They are left out, and
	// Inside holds what stood between them.
	Called bool
	Inside string

	// key is the word in lower case, or the sign. It is "" inside a literal, so
	// that code is never read as English.
	key string
}

// Literal is a stretch of code in backticks or in a code role.
type Literal struct {
	Text   string
	Pos    need.Pos
	Length int
	// Aside is set when the sentence sets the literal apart from this code, as
	// "unlike" and "never" do, and Claimed when it is part of another claim.
	Aside, Claimed bool
	// Nearby is set for what happens before or after this code, and so may stand beside it.
	Nearby bool
	// Context is set where prose mentions other code, as a subordinate clause or advice does,
	// and Elsewhere when the whole clause is about that.
	Context, Elsewhere bool

	tokens int
}

// scanner splits one passage into tokens.
type scanner struct {
	text   []rune
	starts []int
	lines  []need.Line
	tokens []Token
}

func scan(passage need.Passage) []Token {
	size := 0
	for _, line := range passage.Lines {
		size += len(line.Text) + 1
	}
	s := scanner{lines: passage.Lines, text: make([]rune, 0, size)}
	for _, line := range passage.Lines {
		s.starts = append(s.starts, len(s.text))
		for _, r := range line.Text {
			s.text = append(s.text, plain(r))
		}
		s.text = append(s.text, ' ')
	}
	s.tokens = make([]Token, 0, 4+len(s.text)/5)
	s.scan(0, len(s.text), nil)
	return s.tokens
}

// plain undoes what word processors do to quotes, spaces and minus signs.
func plain(r rune) rune {
	switch r {
	case '“', '”', '„', '«', '»':
		return '"'
	case '‘', '’', '‚':
		return '\''
	case '\u00a0', '\u202f':
		return ' '
	case '−', '\u2011':
		return '-'
	}
	return r
}

func (s *scanner) at(i int) rune {
	if i < 0 || i >= len(s.text) {
		return ' '
	}
	return s.text[i]
}

func (s *scanner) place(start, end int) (need.Pos, int) {
	line, found := slices.BinarySearch(s.starts, start)
	if !found {
		line--
	}
	pos := s.lines[line].Pos
	pos.Column += start - s.starts[line]
	if line+1 < len(s.starts) {
		end = min(end, s.starts[line+1]-1)
	}
	return pos, end - start
}

func (s *scanner) add(kind Kind, start, end int, literal *Literal) *Token {
	t := Token{Kind: kind, Text: string(s.text[start:end]), Literal: literal}
	t.Pos, t.Length = s.place(start, end)
	if literal != nil {
		literal.tokens++
	}
	if kind == Sign && (literal == nil || strings.ContainsAny(t.Text, "=<>")) || kind == Word && literal == nil {
		t.key = strings.ToLower(t.Text)
	}
	s.tokens = append(s.tokens, t)
	return &s.tokens[len(s.tokens)-1]
}

// longestInline bounds the search for a closing mark, which keeps scanning linear.
const longestInline = 400

func (s *scanner) find(from, limit int, mark string) int {
	want := []rune(mark)
	for i := from; i+len(want) <= min(limit, from+longestInline); i++ {
		if slices.Equal(s.text[i:i+len(want)], want) {
			return i
		}
	}
	return -1
}

func inWord(r rune) bool {
	// Scripts without spaces end a name that stands among them.
	return r == '_' || unicode.IsDigit(r) || unicode.IsLetter(r) && r < 0x2e80
}

func (s *scanner) scan(i, end int, literal *Literal) {
	for i < end {
		switch r := s.text[i]; {
		case unicode.IsSpace(r) || literal == nil && (r == '*' || r == '\\'):
			i++
		case literal == nil && (r == '`' || (r == ':' || r == '{') && s.roleEnd(i) > 0):
			i = s.markup(i)
		case (r == '"' || r == '\'') && !inWord(s.at(i-1)):
			i = s.quoted(i, end, literal)
		case unicode.IsDigit(r) || r == '-' && unicode.IsDigit(s.at(i+1)) && !inWord(s.at(i-1)):
			i = s.number(i, end, literal)
		case inWord(r):
			i = s.word(i, end, literal)
		default:
			next := i + 1
			for strings.ContainsRune("=!<>", r) && next < end && s.text[next] == '=' {
				next++
			}
			s.add(Sign, i, next, literal)
			i = next
		}
	}
}

// roleEnd returns where the backtick after ":role:" or "{role}" is, or 0.
func (s *scanner) roleEnd(i int) int {
	const longestRole = 40
	for j := i + 1; j < i+longestRole; j++ {
		if r := s.at(j); r == '`' && j > i+2 && (s.at(j-1) == ':' || s.at(j-1) == '}') {
			return j
		} else if !inWord(r) && !strings.ContainsRune(":-.}", r) {
			break
		}
	}
	return 0
}

var codeRoles = words(`code literal func meth class exc data attr const obj mod member var macro type struct union enum
	enumerator expr texpr any envvar option samp`)

// markup reads a stretch in backticks with the role before it, if any.
func (s *scanner) markup(i int) int {
	first, role := i, ""
	if s.text[i] != '`' {
		i = s.roleEnd(i)
		role = string(s.text[first+1 : i-1])
	}
	start := i
	for s.at(start) == '`' {
		start++
	}
	end := s.find(start, len(s.text), string(s.text[i:start]))
	if end < 0 {
		return start
	}
	next := end + start - i
	switch role = role[strings.LastIndexByte(role, ':')+1:]; {
	case role == "np" || role == "need_part":
		s.scan(start, end, nil)
		return next
	case s.at(next) == '_' && start-i == 1 || role != "" && !codeRoles.Has(role):
		s.add(Opaque, first, next, nil)
		for s.at(next) == '_' {
			next++
		}
		return next
	}
	if target := s.find(start, end, " <"); role != "" && target >= 0 && s.at(end-1) == '>' {
		start, end = target+2, end-1
	}
	for start < end && (s.text[start] == ' ' || role != "" && strings.ContainsRune("~!.", s.text[start])) {
		start++
	}
	literal := &Literal{Text: strings.TrimSpace(string(s.text[start:end]))}
	literal.Pos, literal.Length = s.place(start, end)
	s.scan(start, end, literal)
	return next
}

func (s *scanner) quoted(i, limit int, literal *Literal) int {
	end := s.find(i+1, limit, string(s.text[i]))
	if end < 0 || inWord(s.at(end+1)) && end+1 < limit || literal == nil && s.find(i, end, "`") >= 0 {
		return i + 1
	}
	t := s.add(Quoted, i, end+1, literal)
	t.Text = string(s.text[i+1 : end])
	return end + 1
}

func (s *scanner) number(i, limit int, literal *Literal) int {
	end, digits := i+1, []rune{s.text[i]}
scanning:
	for end < limit {
		r := s.text[end]
		switch {
		case (r == '\'' || literal == nil && strings.ContainsRune(", \u2009", r)) && unicode.IsDigit(s.text[end-1]) && s.isDigitGroup(end+1):
		case literal == nil && r == '*' && s.at(end+1) == '*' && unicode.IsDigit(s.at(end+2)):
			digits = append(digits, '^')
			end++
		// A power, a fraction or a decimal comma stays whole, so that it is never taken for its first part.
		case inWord(r), (r == '.' || literal == nil && strings.ContainsRune("^/,", r)) && unicode.IsDigit(s.at(end+1)):
			digits = append(digits, r)
		default:
			break scanning
		}
		end++
	}
	s.add(Number, i, end, literal).Text = string(digits)
	return end
}

// isDigitGroup reports whether exactly three digits start at i.
func (s *scanner) isDigitGroup(i int) bool {
	return unicode.IsDigit(s.at(i)) && unicode.IsDigit(s.at(i+1)) && unicode.IsDigit(s.at(i+2)) && !unicode.IsDigit(s.at(i+3))
}

func (s *scanner) word(i, limit int, literal *Literal) int {
	end := i
	for end < limit {
		r := s.text[end]
		if r == ':' && s.at(end+1) == ':' && inWord(s.at(end+2)) || r == '-' && s.at(end+1) == '>' && literal != nil ||
			r == '.' && s.at(end+1) == '#' && inWord(s.at(end+2)) {
			end += 2
			continue
		}
		joins := strings.ContainsRune(".-'#", r) && inWord(s.at(end+1)) && end+1 < limit
		if !inWord(r) && !joins {
			break
		}
		end++
	}
	end = min(end, limit)
	if s.at(end) == ':' && s.at(end+1) == '/' || s.at(end) == '/' && s.isPath(i, limit) {
		for end < limit && !unicode.IsSpace(s.text[end]) && (!strings.ContainsRune(".,;)", s.text[end]) || inWord(s.at(end+1))) {
			end++
		}
		s.add(Opaque, i, end, literal)
		return end
	}
	t := s.add(Word, i, end, literal)
	if closing := s.closing(end, limit); closing > 0 {
		t.Inside = string(s.text[end+1 : closing])
		t.Called = literal != nil || t.Inside == "" || IsCodeLike(t.Text) || t.Text == "Err" || t.Text == "len"
		if t.Called {
			return closing + 1
		}
	}
	return end
}

// isPath tells docs/index.rst from either/or.
func (s *scanner) isPath(i, limit int) bool {
	for ; i < limit && !unicode.IsSpace(s.text[i]); i++ {
		if s.text[i] == '.' && inWord(s.at(i+1)) {
			return true
		}
	}
	return false
}

// closing returns the parenthesis that matches the one at i, or 0.
func (s *scanner) closing(i, limit int) int {
	depth := 0
	for j := i; s.at(i) == '(' && j < min(limit, i+longestInline); j++ {
		switch s.text[j] {
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				return j
			}
		}
	}
	return 0
}
