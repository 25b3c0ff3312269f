package cpp

import (
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
)

// numberTable lowers braced lists of plain integers as the grammar would, and
// gives nil for anything else. Such tables can be a tenth of a project's tokens.
func numberTable(ts tokens, depth int) *flow.Node {
	if ts.text(0) != "{" || int(ts[0].width) != len(ts)-1 || len(ts) <= 2 || depth > deepestNesting {
		return nil
	}
	list := &flow.Node{Op: flow.List, Span: ts.span()}
	for items := ts.inside(0); len(items) > 0; {
		item := items[:items.after(0)]
		if len(item) < len(items) && items[len(item)].text != "," {
			return nil
		}
		if isPlainInteger(item[0].text) {
			list.Kids = append(list.Kids, &flow.Node{Op: flow.Number, Text: code.Numeral(item[0].text), Span: item.span()})
		} else if row := numberTable(item, depth+1); row != nil {
			list.Kids = append(list.Kids, row)
		} else {
			return nil
		}
		items = items[min(len(item)+1, len(items)):]
	}
	if depth == 0 && len(list.Kids) == 1 {
		// Braces around a variable's only value are no list.
		return list.Kids[0]
	}
	return list
}

// isPlainInteger recognises the decimal and hexadecimal numbers that both grammars accept.
func isPlainInteger(text string) bool {
	text = strings.TrimSuffix(strings.TrimSuffix(text, "L"), "U")
	if digits, isHex := strings.CutPrefix(text, "0x"); isHex {
		return digits != "" && strings.TrimLeft(digits, "0123456789abcdefABCDEF") == ""
	}
	return text == "0" || text != "" && text[0] != '0' && strings.TrimLeft(text, "0123456789") == ""
}

// startsWithTwoNames recognises a macro that lines up other macros. That is no
// expression, and the grammar is slow to give up on it.
func startsWithTwoNames(ts tokens) bool {
	isName := func(i int) bool { return ts.at(i).kind == word && isUpper(ts[i].text[0]) && noise(ts, i, false) == i }
	return isName(0) && isName(1)
}
