package checks

import (
	"strings"
	"unicode/utf8"

	"needlint/internal/support/suggest"
	"needlint/need"
)

// recordAt locates text of a record. What a default supplied has no place of
// its own, and is located at the record.
func recordAt(n *need.Need, pos need.Pos, text string) Location {
	if pos.Line == 0 {
		return at(n.Pos, "")
	}
	firstLine, _, _ := strings.Cut(text, "\n")
	return at(pos, firstLine)
}

// recordValueAt locates the value of an option, or the record if it has none.
func recordValueAt(n *need.Need, name string) Location {
	if f := n.Field(name); f != nil {
		return recordAt(n, f.ValuePos, f.Text)
	}
	return at(n.Pos, "")
}

// recordItemAt locates one target of a link or one item of a list, else the option's value, else the record.
func recordItemAt(n *need.Need, name, item string) Location {
	for _, link := range n.Links {
		if link.Type == name && (item == "" || item == link.ID || item == link.Target()) {
			return recordAt(n, link.Pos, link.Target())
		}
	}
	if f := n.Field(name); f != nil && item != "" && f.ValuePos.Line > 0 {
		firstLine, _, _ := strings.Cut(f.Text, "\n")
		pos := f.ValuePos
		for piece := range strings.SplitAfterSeq(firstLine, ",") {
			if strings.Trim(piece, " ,") == item {
				pos.Column += strings.Index(piece, item)
				return at(pos, item)
			}
			pos.Column += utf8.RuneCountInString(piece)
		}
	}
	return recordValueAt(n, name)
}

// recordPolicyAt points at where a policy is written. The embedded default is written nowhere.
func recordPolicyAt(pos need.Pos, message string) []Related {
	if pos.Line == 0 {
		return nil
	}
	return []Related{{at(pos, ""), message}}
}

// recordChoices lists names for a message, as "`a`, `b` or `c`".
func recordChoices(names []string) string { return suggest.Choices(names, 12) }
