package cpp

import (
	"slices"
	"strconv"
	"strings"

	"needlint/internal/support/wordset"
)

// spelling writes what starts at ts[i] in syntax that the grammar has, and returns the
// index past it. It returns i, and writes nothing, for another use of the same word.
type spelling func(f *fragment, ts tokens, i, depth int) int

// spellings holds the macros of AUTOSAR and Qt, which are as fixed as keywords, and
// the keywords that the grammars read only in part.
var spellings map[string]spelling

func init() {
	spellings = map[string]spelling{
		"emit": spellEmit, "Q_EMIT": spellEmit, "SIGNAL": spellSignature, "SLOT": spellSignature,
		"foreach": spellForEach, "Q_FOREACH": spellForEach, "BOOST_FOREACH": spellForEach,
		"forever": asKeyword("for(;;)", "{"), "Q_FOREVER": asKeyword("for(;;)", "{"),
		"QT_TRY": asKeyword("try", "{"), "QT_CATCH": asKeyword("catch", "("), "QT_RETHROW": asKeyword("throw", ";"),

		"case": spellCaseRange, "if": spellIf, "throw": spellThrown, "new": spellNewPointers,
		"typeof": spellTypeOf, "__typeof__": spellTypeOf, "__typeof": spellTypeOf, "typeof_unqual": spellTypeOf,
		"while": spellBareTest,
	}
	for name := range typeMacros {
		spellings[name] = spellType
	}
}

// typeMacros holds what AUTOSAR's macros for types stand for. A digit is that argument.
var typeMacros = map[string]string{
	"VAR": "1", "CONST": "const 1", "P2VAR": "1 *", "P2CONST": "const 1 *", "P2P2VAR": "1 * *", "P2P2CONST": "const 1 * *",
	"CONSTP2VAR": "1 * const", "CONSTP2CONST": "const 1 * const", "FUNC": "1", "FUNC_P2VAR": "1 *", "FUNC_P2CONST": "const 1 *",
	"P2FUNC": "1 ( * 3 )", "CONSTP2FUNC": "1 ( * const 3 )",
}

func isTypeMacro(name string) bool { return typeMacros[name] != "" }

// annotations holds the macros of Qt and OSEK that stand among declarations and define no symbol to cite.
var annotations = wordset.Of(`ISR TASK DeclareTask DeclareEvent DeclareAlarm DeclareResource DeclareCounter
	Q_PROPERTY Q_PRIVATE_PROPERTY Q_ENUM Q_ENUMS Q_ENUM_NS Q_FLAG Q_FLAGS Q_FLAG_NS Q_CLASSINFO Q_INTERFACES
	Q_PLUGIN_METADATA Q_MOC_INCLUDE Q_DISABLE_COPY Q_DISABLE_COPY_MOVE Q_DISABLE_MOVE Q_DECLARE_PRIVATE Q_DECLARE_PRIVATE_D Q_DECLARE_PUBLIC
	Q_DECLARE_METATYPE Q_DECLARE_TYPEINFO Q_DECLARE_INTERFACE Q_DECLARE_TR_FUNCTIONS Q_DECLARE_OPERATORS_FOR_FLAGS Q_DECLARE_SHARED
	Q_DECLARE_OPAQUE_POINTER Q_IMPORT_PLUGIN Q_NAMESPACE_EXPORT Q_GADGET_EXPORT QT_FORWARD_DECLARE_CLASS QT_FORWARD_DECLARE_STRUCT
	QT_REQUIRE_CONFIG QML_NAMED_ELEMENT QML_UNCREATABLE QML_ATTACHED QML_FOREIGN QML_EXTENDED QML_VALUE_TYPE QML_DECLARE_TYPE`)

// respell reports whether a spelling applies at *i, and then moves it on.
func (f *fragment) respell(ts tokens, i *int, depth int) bool {
	start := *i
	if before := ts.text(start - 1); before != "." && before != "->" && before != "::" {
		*i = spellings[ts[start].text](f, ts, start, depth)
	}
	return *i > start
}

func spellType(f *fragment, ts tokens, i, depth int) int {
	const mostArguments = 3
	end, arguments := ts.after(i+1), ts.inside(i+1).split()
	if ts.text(i+1) != "(" || len(arguments) == 0 || len(arguments) > mostArguments || arguments[0].at(0).kind != word || !isInPlaceOfType(ts, i, end) {
		return i
	}
	for piece := range strings.FieldsSeq(typeMacros[ts[i].text]) {
		if position, err := strconv.Atoi(piece); err != nil {
			f.write(piece, ts[i])
		} else if position <= len(arguments) {
			f.add(arguments[position-1], false, depth+1)
		}
	}
	return end
}

// isInPlaceOfType reports whether the tokens from i to end start a declaration, or are all of a cast or a sizeof.
func isInPlaceOfType(ts tokens, i, end int) bool {
	next := ts.at(end)
	for ts.text(end) == "*" {
		end++
	}
	if ts.text(i-1) == "(" && ts.text(end) == ")" {
		before := ts.at(i - 2)
		return before.kind != word || before.text == "return" || before.text == "sizeof" || before.text == "case"
	}
	declares := startsStatement(ts, i) || ts.at(i-1).kind == word && !statementWords.Has(ts.text(i-1))
	return next.kind == word || next.text == "(" && (strings.HasSuffix(ts[i].text, "P2FUNC") || ts.text(end+1) == "*") || next.text == "*" && declares
}

// asKeyword spells a macro as a keyword where a certain mark follows.
func asKeyword(keyword, next string) spelling {
	return func(f *fragment, ts tokens, i, _ int) int {
		if ts.text(i+1) != next || !startsStatement(ts, i) {
			return i
		}
		f.write(keyword, ts[i])
		return i + 1
	}
}

// spellEmit drops the word, which would make `emit done(code);` a declaration.
func spellEmit(f *fragment, ts tokens, i, _ int) int {
	if f.plusPlus && ts.at(i+1).kind == word && ts.text(i+2) != ";" && ts.text(i+2) != "=" {
		return i + 1
	}
	return i
}

// spellSignature drops the parameters of `SIGNAL(moved(const QList<int> &))`.
func spellSignature(f *fragment, ts tokens, i, _ int) int {
	signature := ts.inside(i + 1)
	if signature.text(1) != "(" || !slices.ContainsFunc(signature, func(t token) bool { return t.text == "<" }) {
		return i
	}
	end := ts.after(i + 1)
	for _, t := range slices.Concat(ts[i:i+4], ts[end-2:end]) {
		f.write(t.text, t)
	}
	return end
}

func spellForEach(f *fragment, ts tokens, i, depth int) int {
	arguments := ts.inside(i + 1).split()
	if !f.plusPlus || len(arguments) != 2 || len(arguments[0]) < 2 || !startsStatement(ts, i) || ts.text(i+1) != "(" {
		return i
	}
	end := ts.after(i + 1)
	f.write("for(", ts[i])
	f.add(arguments[0], false, depth+1)
	f.write(":", ts[i+2+len(arguments[0])])
	f.add(arguments[1], false, depth+1)
	f.write(")", ts[end-1])
	return end
}

// spellCaseRange gives GNU's `case 1 ... 3:` a label for each value.
func spellCaseRange(f *fragment, ts tokens, i, _ int) int {
	const mostValues = 256
	if ts.text(i+2) != "..." || ts.text(i+4) != ":" {
		return i
	}
	low, lowKnown := ordinal(ts[i+1])
	high, highKnown := ordinal(ts[i+3])
	if !lowKnown || !highKnown || high < low || high-low > mostValues {
		return i
	}
	at := token{start: ts[i].start, end: ts[i+3].end}
	for value := low; value <= high; value++ {
		if label := strconv.Itoa(int(value)); ts[i+1].kind == quoted {
			f.write("case "+strconv.QuoteRuneToASCII(value), at)
		} else {
			f.write("case "+label, at)
		}
		if value < high {
			f.write(":", at)
		}
	}
	return i + 4
}

// ordinal returns the value of a small whole number or a plain character.
func ordinal(t token) (value rune, known bool) {
	if len(t.text) == len("'a'") && t.text[0] == '\'' {
		return rune(t.text[1]), true
	}
	number, err := strconv.ParseInt(strings.TrimRight(t.text, "uUlL"), 0, 31)
	return rune(number), err == nil
}

func spellIf(f *fragment, ts tokens, i, depth int) int {
	switch {
	case ts.text(i+1) != "constexpr" && strings.Contains(strings.ToLower(ts.text(i+1)), "constexpr"):
		f.write("if", ts[i])
		return i + 2
	case ts.text(i+1) == "consteval":
		f.write("if(std::is_constant_evaluated())", ts[i+1])
		return i + 2
	case ts.text(i+2) == "consteval" && (ts.text(i+1) == "!" || ts.text(i+1) == "not"):
		f.write("if(!std::is_constant_evaluated())", ts[i+2])
		return i + 3
	}
	return spellBareTest(f, ts, i, depth)
}

// spellBareTest adds the brackets that the macro in `if IS_OPEN(door)` brings with it.
func spellBareTest(f *fragment, ts tokens, i, depth int) int {
	if ts.at(i+1).kind != word || ts.text(i+1) == "constexpr" || ts.text(i+2) != "(" {
		return i
	}
	end := ts.after(i + 2)
	f.write(ts[i].text+"(", ts[i])
	f.add(ts[i+1:end], false, depth+1)
	f.write(")", ts[end-1])
	return end
}

// spellThrown makes a statement of the `throw` in `ok ? value : throw Fault()`.
func spellThrown(f *fragment, ts tokens, i, depth int) int {
	if !f.plusPlus || ts.text(i-1) != "?" && (ts.text(i-1) != ":" || endsCaseOrLabel(ts, i-1)) {
		return i
	}
	end := i + 1
	for end < len(ts) && !slices.Contains([]string{":", ";", ",", ")", "}"}, ts[end].text) {
		end = ts.after(end)
	}
	f.write(blockMark+"({throw", ts[i])
	f.add(ts[i+1:end], false, depth+1)
	f.write(";})", ts[end-1])
	return end
}

// spellNewPointers drops the star of `new Node *[count]`.
func spellNewPointers(f *fragment, ts tokens, i, _ int) int {
	name := readName(ts, i+1)
	end := i + 1 + len(name.tokens)
	if !f.plusPlus || ts.text(end) != "*" || ts.text(end+1) != "[" {
		return i
	}
	for _, t := range ts[i:end] {
		f.write(t.text, t)
	}
	return end + 1
}

// spellTypeOf gives a type that is taken from an expression a name that says nothing.
func spellTypeOf(f *fragment, ts tokens, i, _ int) int {
	// The grammar reads a lone name in the brackets.
	if ts.text(i+1) != "(" || ts[i+1].width <= 2 && ts.at(i+4).kind == word && !f.plusPlus {
		return i
	}
	f.write("int", ts[i])
	return ts.after(i + 1)
}

// endsLabel reports whether the colon at i ends a label before a declaration or the end of a block.
func endsLabel(ts tokens, i int) bool {
	next := ts.at(i + 1)
	declares := next.kind == word && !statementWords.Has(next.text) && ts.at(i+2).kind == word || builtinTypes.Has(next.text)
	return (next.text == "}" || declares) && ts.at(i-1).kind == word && ts.text(i-1) != "default" && slices.Contains([]string{";", "{", "}"}, ts.text(i-2)) &&
		!slices.Contains([]string{"public", "protected", "private"}, ts.text(i-1))
}

// endsCaseOrLabel tells the colon at i from that of a `?`.
func endsCaseOrLabel(ts tokens, i int) bool {
	const longestOperand = 200
	for j := i - 1; j >= max(0, i-longestOperand); j-- {
		switch ts[j].text {
		case "?":
			return false
		case ";", "case", "default":
			return true
		}
	}
	return true
}

// isBoundReference recognises the name in `const Door &door(doors.front());`, which the
// grammar reads with an equals sign only.
func isBoundReference(ts tokens, i int) bool {
	const longestType = 40
	value := ts.inside(i + 1)
	if mark := ts.text(i - 1); mark != "&" && mark != "*" || ts.text(ts.after(i+1)) != ";" || len(value) == 0 || len(value.split()) > 1 || builtinTypes.Has(value[0].text) || value[0].text == "const" {
		return false
	}
	for j := i - 2; j >= max(1, i-longestType); j-- {
		if t := ts[j]; statementWords.Has(t.text) || t.kind == punctuation && !slices.Contains([]string{"::", "<", ">", ",", "*"}, t.text) || t.kind == quoted {
			return false
		}
		if before := ts[j-1].text; before == ";" || before == "{" || before == "}" {
			return ts[j].text != "*"
		}
	}
	return false
}

// opensBlock reports whether the brace at i holds statements, and not the values of a list.
func opensBlock(ts tokens, i int) bool {
	inner := ts.inside(i)
	return ts.text(i) == "{" && (inner.find(0, ";") < len(inner) || statementWords.Has(inner.text(0)) && inner.text(len(inner)-1) == "}")
}

// isTypeOnly recognises the body of a macro that stands for a type or for a part of a
// declaration, as `const type *` does.
func isTypeOnly(body tokens) bool {
	for _, t := range body {
		if t.kind != word && t.text != "*" || statementWords.Has(t.text) || alternativeOperators.Has(t.text) || t.text == "not" {
			return false
		}
	}
	return len(body) > 1 && (body[len(body)-1].text == "*" || body[0].kind == word && body[1].kind == word || body[len(body)-1].text == "const")
}

// isDeclarationHead recognises the body of a macro that its user goes on from with a value or a block,
// as `const Row name[] =` and `void name(void)`.
func isDeclarationHead(body tokens) bool {
	var words tokens
	for i := 0; i < len(body); i = body.after(i) {
		switch t := body[i]; {
		case t.text == "__attribute__" || t.text == "__declspec":
			i++
		case t.kind == word || t.text == "*":
			words = append(words, t)
		case t.text == "[", t.text == "=" && i == len(body)-1, t.text == "(" && body.inside(i).compact() == "void":
		default:
			return false
		}
	}
	return isTypeOnly(words) && !isKeyword(words[len(words)-1].text) && !slices.Contains([]string{"co_await", "co_yield"}, words[0].text)
}

// isStringPiece recognises the call of a macro in `"v" TEXT_OF(MAJOR) "."`.
func isStringPiece(ts tokens, i int, plusPlus bool) bool {
	isString := func(t token) bool { return strings.HasSuffix(t.text, `"`) }
	return !isKeyword(ts[i].text) && (isString(ts.at(ts.after(i+1))) || !plusPlus && isString(ts.at(i-1)))
}

// lacksParameters recognises the end of the captures in `[x] mutable {` and `[] -> int {`.
func lacksParameters(ts tokens, i int) bool {
	const mostCaptured = 64
	if next := ts.text(i + 1); next != "mutable" && next != "noexcept" && next != "->" {
		return false
	}
	for open := i - 1; open >= max(0, i-mostCaptured); open-- {
		if ts[open].text == "[" && ts.after(open) == i+1 {
			return slices.Contains([]string{"", "=", "(", ",", "{", "return"}, ts.text(open-1))
		}
	}
	return false
}

// lacksComma reports whether the token at i of some arguments starts one more, because a macro beside
// it brings the comma or is a piece of a string: `send(CONTEXT_ x)`, `send(x COMMA_HERE)`, `find(x, CRLF CRLF)`.
func lacksComma(ts tokens, i int, afterCall, plusPlus bool) bool {
	isOperand := func(t token) bool {
		return t.kind != punctuation && !isKeyword(t.text) && !strings.HasSuffix(t.text, `"`)
	}
	if i == 0 || !isOperand(ts[i]) || !afterCall && !isOperand(ts[i-1]) {
		return false
	}
	isMacro := func(t token) bool { return t.kind == word && isMacroName(t.text) }
	if isMacro(ts[i]) && (i+1 == len(ts) || ts[i+1].text == "(" || isMacro(ts[i-1]) && ts[i+1].text == ",") {
		return true
	}
	// In C++ the brackets may hold the parameters of a local class's method.
	return i == 1 && isMacro(ts[0]) && (strings.HasSuffix(ts[0].text, "_") || !plusPlus && ts.text(2) == ",")
}
