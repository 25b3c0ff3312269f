package sentence

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

// Kind is the sort of a Word.
type Kind uint8

// The kinds of word.
const (
	Plain Kind = iota
	// Name is a name from the code: in backticks, or spelt as no English word is.
	Name
	Number
	Quoted
	Sign
)

// Word is a word, a name, a literal or a sign.
type Word struct {
	Kind Kind
	// Key is a plain word in lower case, a sign, "null", "true" or "false". It is "" for a name.
	Key string
	// Text is the word as written, and for a name its dotted form.
	Text   string
	Number float64
	// Token is where it stands.
	Token claim.Token
}

var (
	numberWords = map[string]float64{
		"zero": 0, "one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, "eight": 8, "nine": 9, "ten": 10, "eleven": 11,
		"twelve": 12, "thirteen": 13, "fourteen": 14, "fifteen": 15, "sixteen": 16, "twenty": 20, "thirty": 30, "forty": 40, "fifty": 50, "sixty": 60,
	}
	multiples = map[string]float64{"hundred": 1e2, "thousand": 1e3, "million": 1e6, "billion": 1e9}
	keywords  = map[string]string{
		"None": "null", "NULL": "null", "null": "null", "nil": "null", "nullptr": "null", "NULL_PTR": "null", "Null": "null", "std::nullopt": "null",
		"true": "true", "True": "true", "TRUE": "true", "false": "false", "False": "false", "FALSE": "false",
	}
	// fillers change nothing in what a sentence claims.
	fillers   = wordset.Of(`also still already just simply immediately directly explicitly merely now currently`)
	operators = wordset.Of(`+ - * / % << >> & ** < <= > >= == != === !== =`)
)

// scan turns tokens into words. What stands in parentheses is set aside.
func scan(tokens []claim.Token) (words, asides []Word) {
	depth := 0
	for i := 0; i < len(tokens); {
		t, end := tokens[i], i+1
		for t.Literal != nil && end < len(tokens) && tokens[end].Literal == t.Literal {
			end++
		}
		var next []Word
		switch key := t.Key(); {
		case t.Literal != nil:
			next = literal(tokens[i:end])
		case strings.EqualFold(t.Text, "I") && i+2 < len(tokens) && tokens[i+1].Text == "/" && tokens[i+2].Text == "O":
			next, end = []Word{{Key: "io", Text: "IO", Token: t}}, i+3
		case key == "." && end < len(tokens) && tokens[end].Key() == ".":
			next, end = []Word{{Key: "to", Text: "to", Token: t}}, end+1
		case multiples[key] > 0 && depth == 0 && len(words) > 0 && words[len(words)-1].Kind == Number:
			last := &words[len(words)-1]
			last.Number, last.Text = last.Number*multiples[key], last.Text+" "+t.Text
		case key == "/" && end < len(tokens) && tokens[end].Kind != claim.Number:
			// A path, or "and/or", is no quotient.
			next = []Word{{Key: "slash", Text: "/", Token: t}}
		case key == "-" && i > 0 && !touches(tokens[i-1], t) && end < len(tokens) && tokens[end].Kind == claim.Word && tokens[end].Literal == nil && !touches(t, tokens[end]) && !claim.IsCodeLike(tokens[end].Text):
			next = []Word{{Kind: Sign, Key: ":", Text: ":", Token: t}}
		case key == "(":
			depth++
		case key == ")":
			depth = max(0, depth-1)
		case key == "too" && (end == len(tokens) || tokens[end].Kind == claim.Sign), key == "well" && i > 0 && tokens[i-1].Key() == "as" && (end == len(tokens) || tokens[end].Kind == claim.Sign):
			if key == "well" {
				words = words[:max(0, len(words)-1)]
			}
		case key == "-" && i > 0 && touches(tokens[i-1], t), fillers.Has(key):
		case key == "s" && i > 0 && tokens[i-1].Literal != nil && t.Pos.Column <= tokens[i-1].Literal.Pos.Column+tokens[i-1].Literal.Length+3:
			next = []Word{{Key: "'s", Text: "'s", Token: t}}
		default:
			if next = plain(t, i == 0 || tokens[i-1].Key() == ":"); key == "one" && i > 0 && isPronoun(tokens[i-1].Key()) {
				next[0].Kind = Plain
			}
		}
		if i = end; depth > 0 {
			asides = append(asides, next...)
		} else {
			words = append(words, next...)
		}
	}
	return words, asides
}

var beforePronoun = wordset.Of(`old new previous current existing given that this the no without with empty known valid invalid other next larger smaller longer shorter negative zero`)

// isPronoun reports whether "one" after a word stands for a noun, as in "twice the old one".
func isPronoun(before string) bool {
	return beforePronoun.Has(before) || strings.HasSuffix(before, "ed") && before != "exceed"
}

func touches(a, b claim.Token) bool {
	return a.Pos.Line == b.Pos.Line && a.Pos.Column+a.Length == b.Pos.Column
}

func plain(t claim.Token, opens bool) []Word {
	w := Word{Key: t.Key(), Text: t.Text, Token: t}
	switch t.Kind {
	case claim.Number:
		return number(t)
	case claim.Quoted:
		w.Kind = Quoted
	case claim.Sign, claim.Opaque:
		if w.Kind = Sign; w.Key == "—" || w.Key == "–" || w.Key == "→" {
			w.Key = ":"
		}
	case claim.Word:
		if stem, owns := strings.CutSuffix(t.Text, "'s"); owns {
			t.Text = stem
			return append(plain(t, opens), Word{Key: "'s", Text: "'s", Token: t})
		}
		w.Key = strings.ToLower(t.Text)
		first, rest, joined := strings.Cut(t.Text, "-")
		if _, counts := numberWords[strings.ToLower(first)]; joined && (counts || strings.EqualFold(first, "non")) {
			head, tail := t, t
			head.Text, tail.Text = first, rest
			return append(plain(head, opens), plain(tail, false)...)
		}
		n, counts := numberWords[w.Key]
		switch {
		case keywords[t.Text] != "" && (t.Text != "None" || !opens):
			w.Key = keywords[t.Text]
		case counts:
			w.Kind, w.Number = Number, n
		case t.Called || claim.IsCodeLike(t.Text) || claim.IsErrorName(t.Text) && len(t.Text) > len("Exception"):
			return name(t)
		}
	}
	return []Word{w}
}

// number also reads a power, and a unit that touches its number.
func number(t claim.Token) []Word {
	w := Word{Kind: Number, Text: t.Text, Token: t}
	digits, unit := t.Text, ""
	if lower := strings.ToLower(digits); !strings.HasPrefix(strings.TrimPrefix(lower, "-"), "0x") && !strings.HasPrefix(lower, "0b") {
		digits = strings.TrimRight(lower, "abcdefghijklmnopqrstuvwxyzµ")
		unit = lower[len(digits):]
	}
	base, exponent, isPower := strings.Cut(digits, "^")
	var err error
	if w.Number, err = strconv.ParseFloat(code.Numeral(base), 64); err == nil && isPower {
		var power float64
		power, err = strconv.ParseFloat(exponent, 64)
		w.Number = math.Pow(w.Number, power)
	}
	switch {
	case err != nil && t.Literal != nil:
		w.Kind = Quoted
	case err != nil || unit == "st" || unit == "nd" || unit == "rd" || unit == "th" || unit == "xx":
		w.Kind, w.Key = Plain, strings.ToLower(t.Text)
	case unit != "" && strings.Trim(unit, "ulf") != "":
		return []Word{w, {Key: unit, Token: t}}
	}
	return []Word{w}
}

func name(t claim.Token) []Word {
	inner := t
	inner.Text, inner.Called = strings.TrimSpace(t.Inside), false
	switch {
	case keywords[t.Text] != "" || t.Text == "undefined":
		return []Word{{Key: cmp.Or(keywords[t.Text], "null"), Text: t.Text, Token: t}}
	case t.Called && t.Text == "len" && inner.Text != "":
		return append([]Word{{Key: "length", Text: "length", Token: t}, {Key: "of", Text: "of", Token: t}}, name(inner)...)
	case t.Called && t.Text == "Ok" && inner.Text == "()":
		return []Word{{Key: "success", Text: "Ok(())", Token: t}}
	case t.Called && (t.Text == "Ok" || t.Text == "Some" || t.Text == "Err") && len(inner.Text) > 0 && inner.Text != "_":
		if inner.Text, _, _ = strings.Cut(inner.Text, "("); inner.Text != "" && inner.Text[0] >= '0' && inner.Text[0] <= '9' {
			return number(inner)
		}
		return name(inner)
	}
	return []Word{{Kind: Name, Text: t.Name(), Token: t}}
}

// literal reads what stands in backticks: one name or value, or an expression.
func literal(tokens []claim.Token) (words []Word) {
	whole := tokens[0]
	for len(tokens) > 1 && (tokens[0].Text == "*" || tokens[0].Text == "&") {
		tokens = tokens[1:]
	}
	awaitsOperand := true
	for i := 0; i < len(tokens); i++ {
		t := tokens[i]
		sign := t.Text
		if i+1 < len(tokens) && t.Kind == claim.Sign && tokens[i+1].Text == sign && touches(t, tokens[i+1]) {
			sign, i = sign+sign, i+1
		}
		switch {
		case sign == "typeof" && i+1 < len(tokens):
			words = append(words, Word{Key: sign, Text: sign, Token: t})
		case sign == "." && !awaitsOperand && i+1 < len(tokens) && tokens[i+1].Kind == claim.Word && words[len(words)-1].Kind == Name:
			last := &words[len(words)-1]
			if i++; tokens[i].Called && (tokens[i].Text == "size" || tokens[i].Text == "len" || tokens[i].Text == "length") {
				words = append(words[:len(words)-1], Word{Key: "length", Text: "length", Token: last.Token}, Word{Key: "of", Text: "of", Token: last.Token}, *last)
			} else {
				last.Text += "." + tokens[i].Name()
			}
		case t.Kind == claim.Number && !awaitsOperand && t.Text[0] == '-':
			t.Text = t.Text[1:]
			words = append(append(words, Word{Kind: Sign, Key: "-", Text: "-", Token: t}), number(t)...)
		case !awaitsOperand && (sign == "&&" || sign == "||" || sign == "and" || sign == "or" || sign == "is"):
			words, awaitsOperand = append(words, Word{Key: strings.NewReplacer("&&", "and", "||", "or").Replace(sign), Text: sign, Token: t}), true
		case t.Kind == claim.Sign && i+1 < len(tokens) && (!awaitsOperand && (operators.Has(sign) || sign == "|") || sign == "-"):
			words, awaitsOperand = append(words, Word{Kind: Sign, Key: strings.Replace(sign, "|", "or-sign", 1), Text: sign, Token: t}), true
		case !awaitsOperand || t.Kind == claim.Sign || t.Kind == claim.Opaque:
			whole.Text, whole.Pos, whole.Length = whole.Literal.Text, whole.Literal.Pos, whole.Literal.Length
			if strings.HasSuffix(whole.Text, "_*") {
				return []Word{{Key: "some", Text: whole.Text, Token: whole}}
			} else if first := tokens[0]; first.Kind == claim.Word && ident.IsByte(whole.Text[0]) && !strings.ContainsAny(whole.Text, " /") {
				return []Word{{Kind: Name, Text: claim.Dotted(whole.Text), Token: whole}}
			}
			return []Word{{Kind: Quoted, Text: whole.Text, Token: whole}}
		case t.Kind == claim.Word:
			words, awaitsOperand = append(words, name(t)...), false
		default:
			words, awaitsOperand = append(words, plain(t, false)...), false
		}
	}
	return words
}

// HasKey reports whether one of the words has one of some keys.
func HasKey(words []Word, keys ...string) bool {
	return slices.ContainsFunc(words, func(w Word) bool { return slices.Contains(keys, w.Key) })
}

// HasAny reports whether one of the words is in a set.
func HasAny(words []Word, set *wordset.Set) bool {
	return slices.ContainsFunc(words, func(w Word) bool { return set.Has(w.Key) })
}

// Spell joins words as they were written, with names in backticks.
func Spell(words []Word) string {
	var out strings.Builder
	for i, w := range words {
		if w.Kind == Plain && w.Text == "" {
			continue
		}
		if i > 0 && w.Key != "," && w.Key != ";" && w.Key != ":" && w.Key != "'s" && words[i-1].Key != "non" {
			out.WriteByte(' ')
		} else if i > 0 && words[i-1].Key == "non" {
			out.WriteByte('-')
		}
		switch w.Kind {
		case Name:
			out.WriteString("`" + w.Token.Text + "`")
		case Quoted:
			out.WriteString(map[bool]string{true: "`" + w.Text + "`", false: "'" + w.Text + "'"}[w.Token.Literal != nil && w.Text != ""])
		default:
			out.WriteString(w.Text)
		}
	}
	return out.String()
}
