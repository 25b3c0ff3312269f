package steps

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/support/wordset"
)

// mark is a token whose meaning the lowered code may lack, such as `await`, `??`,
// the colon of a slice or the type of a cast. Taking marks from the text means
// that nothing is lost because a language's lowering has no use for it.
type mark struct {
	text string
	at   int
}

var (
	// plumbing holds the words that the lowered code expresses, or that change nothing.
	plumbing = wordset.Of(`if elif else for in of while loop switch match case default try catch except return raise throw
		and or not def fn func function lambda let var auto pass as export this self true false True False None null nil
		NULL nullptr typename inline override`)
	// qualifiers matter in a signature. In a body the compiler checks them.
	qualifiers = wordset.Of(`const constexpr final mut`)
	// runtimeWords holds the words of TypeScript that are no part of a type.
	runtimeWords = wordset.Of(`async await yield finally do break continue using static get set undefined void freeze bind
		call apply promisify is includes private protected readonly`)
	// signs holds the punctuation that counts, then some that must not be taken for it.
	signs       = strings.Fields(`=== !== <<= >>= ... ?? ?. ++ -- += -= *= /= %= &= |= ^=`)
	silentSigns = strings.Fields(`== != <= >= => -> && ::`)
)

// scan returns the marks of a span, but for those in comments and in hidden.
func (c *converter) scan(span code.Span, hidden []code.Span) (marks []mark) {
	slices.SortFunc(hidden, func(x, y code.Span) int { return cmp.Compare(x.Start, y.Start) })
	text, comments := c.file.Text[:span.End], c.file.Comments
	comments = comments[sort.Search(len(comments), func(i int) bool { return comments[i].End > span.Start }):]
	inString := false
	for at := span.Start; at < len(text); {
		switch {
		case len(hidden) > 0 && hidden[0].Start <= at:
			at, hidden = max(at, hidden[0].End), hidden[1:]
		case len(comments) > 0 && comments[0].Start <= at:
			at, comments = max(at, comments[0].End), comments[1:]
		case text[at] <= ' ' || text[at] == '\\':
			at++
		default:
			token, length, quoted := c.token(text[at:])
			// Formatters split a long string into adjacent ones.
			if quoted && inString {
				marks[len(marks)-1].text += token
			} else if token != "" || quoted {
				marks = append(marks, mark{token, at})
			}
			at, inString = at+length, quoted
		}
	}
	return slices.DeleteFunc(marks, func(m mark) bool { return !c.counts(m) })
}

// token reads the start of text. It gives "" for punctuation that never counts.
func (c *converter) token(text string) (token string, length int, quoted bool) {
	if length = lang.WordEnd(text, 0); length > 0 {
		if '0' <= text[0] && text[0] <= '9' {
			return code.Numeral(text[:length]), length, false
		}
		return text[:length], length, false
	}
	if quote := text[0]; quote == '"' || quote == '\'' && c.file.Language != "rust" {
		for length = 1; length < len(text) && text[length] != quote && text[length] != '\n'; length++ {
			if text[length] == '\\' {
				length++
			}
		}
		length = min(length, len(text))
		return flow.Unescape(text[1:length]), min(length+1, len(text)), true
	}
	starts := func(sign string) bool {
		// Elsewhere these are two tokens, which layout may part.
		isForeign := sign[0] == '?' && !c.scripted || sign == "::" && c.file.Language == "python"
		return !isForeign && strings.HasPrefix(text, sign)
	}
	if i := slices.IndexFunc(signs, starts); i >= 0 {
		return signs[i], len(signs[i]), false
	}
	if slices.ContainsFunc(silentSigns, starts) {
		return "", 2, false
	}
	if strings.IndexByte("*&:=/?", text[0]) >= 0 {
		return text[:1], 1, false
	}
	return "", 1, false
}

// counts reports whether a token says something that the lowered code does not.
func (c *converter) counts(m mark) bool {
	inHead := m.at < c.bodyStart
	switch {
	case m.text == "" || plumbing.Has(m.text) || c.isOwn(m.text):
		return false
	case qualifiers.Has(m.text):
		return inHead && !c.scripted && c.kind == code.Function
	case c.held[m.text]:
		return inHead && c.parameters[m.text] != nil
	case c.file.Language == "typescript" && c.kind != code.Type:
		return runtimeWords.Has(m.text) || slices.Contains(signs, m.text) || m.text == "*" || m.text == "=" || m.text == "?" && inHead
	}
	return true
}

// deal gives each mark to the smallest node around it, and returns those left over.
func deal(marks []mark, nodes []*flow.Node) (dealt map[*flow.Node][]mark, left []mark) {
	slices.SortStableFunc(nodes, func(x, y *flow.Node) int { return cmp.Compare(x.Span.End-x.Span.Start, y.Span.End-y.Span.Start) })
	// skip leads from a mark that is taken towards the next free one.
	skip := make([]int, len(marks)+1)
	free := func(from int) int {
		i := from
		for skip[i] != 0 {
			i = skip[i]
		}
		if i != from {
			skip[from] = i
		}
		return i
	}
	dealt = map[*flow.Node][]mark{}
	for _, n := range nodes {
		first := sort.Search(len(marks), func(i int) bool { return marks[i].at >= n.Span.Start })
		for i := free(first); i < len(marks) && marks[i].at < n.Span.End; i = free(i) {
			dealt[n], skip[i] = append(dealt[n], marks[i]), i+1
		}
	}
	for i, m := range marks {
		if skip[i] == 0 {
			left = append(left, m)
		}
	}
	return dealt, left
}

// spelling returns what the way that a literal or a list is written says about its type.
func (c *converter) spelling(n *flow.Node) string {
	written := c.written(n)
	switch {
	case written == "":
	case n.Op == flow.Number:
		return c.numberType(strings.ToLower(strings.TrimLeft(written, "-+( ")))
	case n.Op == flow.List && c.file.Language == "python" && (written[0] == '{' && written[len(written)-1] == '}' || written[0] == '['):
		if len(n.Kids) == 0 || n.Kids[0].Span.Start > n.Span.Start {
			return written[:1]
		}
	case n.Op == flow.String && c.scripted:
		if written[0] == '/' {
			return "/" + string(slices.Sorted(slices.Values([]byte(written[strings.LastIndexByte(written, '/')+1:]))))
		}
	case n.Op == flow.String:
		return c.stringType(written, n.Text)
	}
	return ""
}

func (c *converter) numberType(written string) string {
	if written == "" || written[0] != '.' && (written[0] < '0' || written[0] > '9') {
		return ""
	}
	end := 0
	for end < len(written) && (lang.IsWordByte(written[end]) || written[end] == '.' || written[end] == '\'') {
		end++
	}
	digits, suffix, suffixes := written[:end], "", "uilnzfdj"
	hexadecimal := strings.HasPrefix(digits, "0x")
	if hexadecimal {
		suffixes = "uilnz"
	}
	if start := strings.IndexAny(digits, suffixes); start > 0 {
		digits, suffix = digits[:start], digits[start:]
	}
	if !c.scripted && !hexadecimal && strings.ContainsAny(digits, ".e") {
		return "." + suffix
	}
	return suffix
}

func (c *converter) stringType(written, content string) string {
	const longestPrefix = 3
	quote := strings.IndexAny(written, "\"'`#")
	if quote < 0 || quote > longestPrefix || strings.Trim(written[:quote], "bBrRfFuULc8t") != "" {
		return ""
	}
	prefix := written[:quote]
	if c.file.Language == "python" {
		prefix = strings.NewReplacer("f", "", "u", "").Replace(strings.ToLower(prefix))
	} else if written[quote] == '\'' || written[quote] == '`' && strings.Contains(content, `\`) {
		prefix += written[quote : quote+1]
	}
	if !strings.Contains(content, `\`) {
		prefix = strings.Trim(prefix, "rR")
	}
	return string(slices.Sorted(slices.Values([]byte(prefix))))
}
