package marker

// sphinx-codelinks takes whatever fits a marker's shape for a marker, and at
// worst warns. A linter that blocks a commit must also ask whether it was meant
// as one. That is decided here, and changes nothing in what is exported.

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"needlint/internal/support/memo"
)

// cited returns those of the words after a reference marker that are meant as ids.
func cited(before string, after Piece, ids []Piece) []Piece {
	if isQuoted(before, after.Text) {
		return nil
	}
	ids = withoutRemark(after, ids)
	sentence := slices.IndexFunc(ids, func(id Piece) bool { return !looksLikeID(id.Text) })
	if sentence < 0 {
		return ids
	}
	// Ids can be plain words, but then commas part them, and the marker starts its line.
	for i := 1; i < len(ids); i++ {
		if !followsComma(after, ids[i]) && !hasID(ids[i-1]) && !hasID(ids[i]) {
			return ids[:sentence]
		}
	}
	if hasWord(before) {
		return ids[:sentence]
	}
	return ids
}

// withoutRemark cuts a list of words where a remark or a second comment starts, and drops an "and" between ids.
func withoutRemark(list Piece, words []Piece) (ids []Piece) {
	sawID := false
	for i, word := range words {
		first, _ := utf8.DecodeRuneInString(word.Text)
		// A plain word after an id is an id only as a whole item between commas.
		isItem := followsComma(list, word) && (i+1 == len(words) || followsComma(list, words[i+1]) || !hasWord(words[i+1].Text[:1]))
		switch {
		case i > 0 && i+1 < len(words) && listed(" and or & + ", word.Text) && hasID(words[i+1]), sawID && !followsComma(list, word) && isCriterion(word.Text, ids[0].Text):
			continue
		case strings.HasPrefix(word.Text, "#") && !hasID(word), strings.HasPrefix(word.Text, "//"), strings.HasPrefix(word.Text, "/*"):
			return ids
		case i == 0:
		case first != '_' && !hasWord(string(first)), strings.HasSuffix(word.Text, ":") && !followsComma(list, word), sawID && !hasID(word) && !isItem:
			return ids
		}
		if ids, sawID = append(ids, word), sawID || hasID(word); sawID && strings.TrimRight(word.Text, ":.") != word.Text {
			// A title or a sentence follows.
			ids[len(ids)-1].Text = strings.TrimRight(word.Text, ":.")
			break
		}
	}
	return ids
}

var criterion = memo.Regexp(`^[A-Za-z]{1,3}-\d+[.:]?$`)

// isCriterion reports whether a word numbers a part of the record before it, as in `REQ_1 AC-2`.
func isCriterion(word, id string) bool {
	start, _, _ := strings.Cut(word, "-")
	return criterion().MatchString(word) && !strings.HasPrefix(id, start)
}

func followsComma(list, word Piece) bool {
	return strings.HasSuffix(strings.TrimRightFunc(list.Text[:word.Offset-list.Offset], unicode.IsSpace), ",")
}

// hasID reports whether a word looks like an id, whatever punctuation clings to it.
func hasID(word Piece) bool { return looksLikeID(strings.TrimFunc(word.Text, unicode.IsPunct)) }

// isQuoted reports whether a marker between before and after is being talked about.
func isQuoted(before, after string) bool {
	return strings.Count(before, "`")%2 == 1 && strings.Contains(after, "`") ||
		strings.Count(before, `"`)%2 == 1 && strings.Contains(after, `"`) ||
		strings.HasSuffix(before, "`") || strings.HasSuffix(before, "'") && strings.Contains(after, "'")
}

// looksLikeID tells an id from a word of a sentence.
func looksLikeID(word string) bool {
	for _, r := range word {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-.", r) {
			return false
		}
	}
	return strings.ContainsFunc(word, unicode.IsLetter) && !strings.HasSuffix(word, ".") &&
		(strings.ContainsAny(word, "_0123456789") || len(word) > 1 && !strings.ContainsFunc(word, unicode.IsLower) && strings.ContainsFunc(word, unicode.IsUpper))
}

// isStray reports whether text, which stands between the marks of a one-line
// need, is something else. m is nil when the text is malformed.
func (s *OneLineStyle) isStray(before, text string, m *Marker) bool {
	sign := strings.TrimSpace(s.Start)
	last, _ := utf8.DecodeLastRuneInString(before)
	// One sign also starts doc tags, decorators and mentions of people.
	common := utf8.RuneCountInString(sign) == 1
	if common && hasWord(string(last)) || strings.Count(before, "`")%2 == 1 || !strings.ContainsFunc(text, unicode.IsLetter) {
		return true
	}
	name := text[:len(text)-len(strings.TrimLeftFunc(text, func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_.:-", r)
	}))]
	fields := strings.Split(text, s.Separator)
	// A title may start with a call, but then its parentheses close within it.
	isCall := name != "" && strings.HasPrefix(text[len(name):], "(") &&
		(len(fields) == 1 || strings.Count(fields[0], "(") > strings.Count(fields[0], ")"))
	if tag := strings.TrimRight(name, ":."); common && s.Start == sign {
		switch {
		case m != nil && isUnmistakable(m):
			return false
		case isCall || listed(epydocTags, tag) || strings.HasPrefix(text, "{") || isPragma(tag):
			return true
		case listed(jsdocTags, tag) || listed(otherTags, tag):
			// These are also words that a title may start with.
			return !followsTitle(fields)
		}
	}
	if m != nil {
		if id := m.Value("id"); id == nil || id.Text != "" && !strings.ContainsFunc(id.Text, isOutsideID) {
			return false
		}
	}
	// A table of TOML, such as [[pump.max_limits]], is one dotted name.
	if name == text && strings.Contains(name, ".") && name == strings.ToLower(name) {
		return true
	}
	if slices.ContainsFunc(fields, func(field string) bool { return looksLikeID(strings.Trim(field, " []")) }) {
		return false
	}
	// An attribute of C++, such as [[nodiscard]], is one name or a call.
	return common || hasWord(before) || isCall || name == text
}

func isOutsideID(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`@"'()[]{}`, r) }

// isUnmistakable reports whether a need has an id and a type that nobody writes by chance.
func isUnmistakable(m *Marker) bool {
	id, kind := m.Value("id"), m.Value("type")
	return id != nil && kind != nil && !kind.Default && isStrongID(id.Text) &&
		kind.Text != "" && !strings.ContainsFunc(kind.Text, func(r rune) bool { return isOutsideID(r) || unicode.IsUpper(r) })
}

// isStrongID tells an id from an acronym or the name of a variable.
func isStrongID(word string) bool {
	return looksLikeID(word) && (strings.Contains(word, "__") || strings.ContainsAny(word, "_-") && word == strings.ToUpper(word))
}

// followsTitle reports whether an id follows the first field, and is not just
// the next item of a list that starts there.
func followsTitle(fields []string) bool {
	return !looksLikeID(fields[0][strings.LastIndexByte(fields[0], ' ')+1:]) &&
		slices.ContainsFunc(fields[1:], func(field string) bool { return isStrongID(strings.TrimSpace(field)) })
}

// isPragma knows the words with which comments address compilers and other tools.
func isPragma(word string) bool {
	return strings.HasPrefix(word, "ts-") || listed(" flow format generated jest-environment noflow nolint preserve ", word)
}

func listed(list, word string) bool { return word != "" && strings.Contains(list, " "+word+" ") }

// The first two lists are the tags that sphinx-codelinks itself sets aside, in
// docstrings and in JSDoc comments. The third adds Doxygen and Javadoc.
const (
	epydocTags = " arg argument attention author brief bug cvar deprecated details except exception invariant ivar key" +
		" keyword kwarg kwparam note param parameter post pre raise raises retval return returns rtype see since summary" +
		" throw throws todo tparam type var vartype version warning yield yields ytype "
	jsdocTags = " abstract access alias alpha arg argument async augments author beta borrows callback class classdesc" +
		" const constant constructor constructs copyright decorator default defaultValue defaultvalue deprecated desc" +
		" description emits enum event eventProperty example exception experimental exports extends external file" +
		" fileoverview fires func function generator global hideconstructor host ignore implements import inheritDoc" +
		" inheritdoc inner instance interface internal jsx jsxFrag jsxImportSource jsxRuntime kind label lends license" +
		" link linkcode linkplain listens member memberof method mixes mixin modifies module name namespace overload" +
		" override overview package packageDocumentation param private privateRemarks prop property protected public" +
		" readonly remarks requires return returns satisfies sealed see since static summary template this throws todo" +
		" tutorial type typeParam typedef var variation version virtual yield yields "
	otherTags = " a addtogroup anchor apiNote authors b c cite code concept cond copybrief copydetails copydoc date def" +
		" defgroup dir e em endcode endcond fn headerfile image implNote implSpec important include ingroup li mainpage" +
		" p page par paragraph params ref refitem related relates remark req requirement result sa section serial short" +
		" snippet struct subpage subsection test trace union value verbatim verifies weakgroup xrefitem "
)
