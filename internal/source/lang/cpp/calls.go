package cpp

import (
	"slices"
	"strings"

	"needlint/internal/source/flow"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

var leavingWords = wordset.Of(`return goto bail check require verify fail raise`)

// call recognises the functions and macros that assert, throw, exit or return an error.
func (m *errorMarker) call(n *flow.Node) *flow.Node {
	callee, arguments := n.Kids[0], n.Kids[1:]
	short := ident.Last(callee.Text)
	if callee.Op != flow.Name || m.locals[callee.Text] {
		return nil
	}
	isMacro := isMacroName(short)
	mayExit := exitNames.Has(short) || exitWords.Has(short) || m.learned[callee.Text] == anExit
	if !isMacro && !mayExit && short != "assert" && !strings.HasPrefix(short, "throw_") && !isWrapper(n) {
		return nil
	}
	words := wordsOf(short)
	conditional := slices.Contains(words, "if") || slices.Contains(words, "on") || slices.Contains(words, "unless")
	constant := slices.IndexFunc(arguments, m.isErrorConstant)
	switch {
	case len(arguments) > 0 && hasWord(short, assertWords):
		if isZero(arguments[0]) {
			arguments[0].Op, arguments[0].Text = flow.Keyword, "false"
		}
		return &flow.Node{Op: flow.Assert, Span: n.Span, Kids: append(slices.Clone(arguments), callee)}
	case slices.Contains(words, "throw") && !conditional && len(arguments) > 0 && isConstantName(calleeName(arguments[0])+arguments[0].Path()):
		return &flow.Node{Op: flow.Throw, Span: n.Span, Kids: append(slices.Clone(arguments), callee)}
	case exitNames.Has(short) && (ident.Outer(callee.Text) == "" || ident.Outer(callee.Text) == "std") || m.learned[callee.Text] == anExit,
		hasWord(short, exitWords) && !conditional && !slices.Contains(words, "log"):
		m.markHanded(n)
		return &flow.Node{Op: flow.Exit, Span: n.Span, Kids: []*flow.Node{n}}
	case isMacro && constant >= 0 && hasWord(short, leavingWords):
		made := &flow.Node{Op: flow.Error, Span: n.Span, Kids: []*flow.Node{arguments[constant]}}
		if constant == 0 && !conditional && slices.Contains(words, "return") {
			made.Op = flow.Fail
		}
		n.Kids = slices.Delete(slices.Clone(n.Kids), constant+1, constant+2)
		return &flow.Node{Op: flow.Group, Span: n.Span, Kids: []*flow.Node{n, made}}
	case m.plusPlus && isWrapper(n) && short != "error":
		return &flow.Node{Op: flow.Error, Span: n.Span, Kids: []*flow.Node{n}}
	}
	return nil
}

var reportingWords = wordset.Of(`report signal notify raise fail reject complete callback cb handler`)

// markHanded notes the errors that a call gives to a callback or an error
// handler. A record may name them, though the function does not return them.
func (m *errorMarker) markHanded(call *flow.Node) {
	for i, argument := range call.Kids {
		if i > 0 && argument.Op == flow.Name && isConstantName(argument.Text) && hasWord(ident.Last(call.Kids[0].Text), reportingWords) && m.isErrorArgument(argument) {
			call.Kids[i] = &flow.Node{Op: flow.Error, Text: flow.Handed, Span: call.Span, Kids: []*flow.Node{argument}}
		}
	}
}

// isErrorArgument is isErrorConstant where the function's own result has no say.
func (m *errorMarker) isErrorArgument(n *flow.Node) bool {
	return (&errorMarker{reader: m.reader, locals: m.locals}).isErrorConstant(n)
}
