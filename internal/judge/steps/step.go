package steps

import (
	"crypto/sha256"
	"slices"
	"strconv"

	"needlint/code"
	"needlint/internal/source/flow"
)

// Kinds of step that the code tells apart. All kinds are part of stored digests.
const (
	sequence = "sequence"
	binding  = "bind"
	reading  = "name"
	literal  = "literal"
)

// kinds names each form. Whether a result counts as an error may rest on the
// name of a local, so those forms are one.
var kinds = [...]string{
	flow.Group: sequence, flow.Block: sequence, flow.Name: reading, flow.Member: "member", flow.Index: "index",
	flow.String: literal, flow.Number: literal, flow.Keyword: literal, flow.List: "list", flow.Call: "call", flow.New: "new",
	flow.Argument: "argument", flow.Compare: "compare", flow.Not: "not", flow.Logic: "logic", flow.Operator: "operator",
	flow.Func: "function", flow.Echo: "subject", flow.Bind: binding, flow.Assign: "assign", flow.If: "if", flow.Switch: "switch",
	flow.Arm: "arm", flow.Loop: "loop", flow.Try: "try", flow.Catch: "catch", flow.Assert: "assert", flow.Return: "return",
	flow.Jump: "jump", flow.Throw: "throw", flow.Fail: "return", flow.Error: sequence, flow.Exit: sequence, flow.Doom: sequence,
}

// step is a statement or expression.
type step struct {
	op         flow.Op
	kind, text string
	// local is the variable that the step reads or binds.
	local *variable
	kids  []*step
	// before and after hold the marks in front of the step and behind its last kid.
	before, after []string
	site          code.Site
	// label and sum are set by a digester: the step without its kids, and with them.
	label, sum string
}

// variable is one local name.
type variable struct {
	reads, writes int
	// number is its place among the locals of its function, from 1.
	number int
	// value replaces each read, when set.
	value *step
}

// digester sums up one definition.
type digester struct {
	locals int
	room   []byte
}

// appendQuoted is strconv.AppendQuote, with a short cut for plain words.
func appendQuoted(out []byte, text string) []byte {
	for _, c := range []byte(text) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			return strconv.AppendQuote(out, text)
		}
	}
	return append(append(append(out, '"'), text...), '"')
}

func (d *digester) digest(s *step) {
	// Braces around one statement are a matter of style.
	for s.kind == sequence && len(s.kids) == 1 {
		only := *s.kids[0]
		only.before, only.after = slices.Concat(s.before, only.before), slices.Concat(s.after, only.after)
		*s = only
	}
	number := 0
	if s.local != nil {
		if s.local.number == 0 {
			d.locals++
			s.local.number = d.locals
		}
		number = s.local.number
	}
	for _, kid := range s.kids {
		d.digest(kid)
	}
	if s.op == flow.Compare && len(s.kids) == 2 {
		if s.text == ">" || s.text == ">=" || (s.text == "==" || s.text == "!=") && s.kids[0].sum > s.kids[1].sum {
			s.text, s.kids = code.Mirror(s.text), []*step{s.kids[1], s.kids[0]}
		}
	}
	content := appendQuoted(strconv.AppendInt(append(d.room[:0], s.kind...), int64(number), 10), s.text)
	for _, marks := range [][]string{s.before, s.after} {
		// Qualifiers and imports mean the same in any order.
		if !slices.IsSorted(marks) {
			marks = slices.Sorted(slices.Values(marks))
		}
		for _, mark := range marks {
			content = appendQuoted(content, mark)
		}
		content = append(content, ';')
	}
	s.label = string(content)
	for _, kid := range s.kids {
		content = append(content, kid.sum...)
	}
	sum := sha256.Sum256(content)
	s.sum, d.room = string(sum[:12]), content
}
