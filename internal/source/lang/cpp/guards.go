package cpp

import (
	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/support/ident"
)

// failures returns the subjects that have failed when a test comes out as holds.
func (m *errorMarker) failures(test *flow.Node, holds bool) []string {
	subject, failed := test, false
	switch test.Op {
	case flow.Not:
		return m.failures(test.Kids[0], !holds)
	case flow.Group:
		if len(test.Kids) > 0 {
			return m.failures(test.Kids[len(test.Kids)-1], holds)
		}
	case flow.Logic:
		left, right := m.failures(test.Kids[0], holds), m.failures(test.Kids[1], holds)
		if either := (test.Text == "or") == holds; either && (left == nil || right == nil) {
			return nil
		}
		return append(left[:min(len(left), mostFailures)], right...)
	case flow.Compare:
		op, value := test.Text, test.Kids[1]
		if subject = test.Kids[0]; subject.Op == flow.Name && !m.locals[subject.Text] && isConstantName(subject.Text) {
			subject, op, value = value, code.Mirror(op), subject
		}
		if !holds {
			op = code.Negate(op)
		}
		failed = m.comparesAsFailed(subject, op, value)
	case flow.Call:
		if callee := test.Kids[0]; callee.Op == flow.Member && len(test.Kids) == 1 {
			subject = callee.Kids[0]
			failed = holds && hasWord(callee.Text, errorWords) || !holds && (isSuccess(callee.Text) || callee.Text == "has_value" || callee.Text == "HasValue")
		} else if len(test.Kids) == 2 && holds && hasWord(callee.Text, errorWords) {
			subject, failed = test.Kids[1], true
		}
	case flow.Name, flow.Member:
		// A code is true when it fails, and an expected when it succeeds.
		isCode := !m.plusPlus || m.statusResult && m.returnsZero || m.errorResult || hasWord(test.Text, errorWords) || test.Text == "ec"
		failed = isStatusVariable(test.Text) && holds == isCode || m.expectedResult && !holds && m.returned[test.Text]
	}
	if !failed {
		return nil
	}
	return []string{subject.Path()}
}

func isStatusVariable(name string) bool {
	words := wordsOf(ident.Last(name))
	return len(words) > 0 && (statusVariables.Has(words[len(words)-1]) || statusVariables.Has(words[0]) && len(words) == 2 && words[1] == "code")
}

func (m *errorMarker) comparesAsFailed(subject *flow.Node, op string, value *flow.Node) bool {
	switch {
	case isZero(value):
		return m.negativeFails && (op == "<" || op == "!=" && isStatusVariable(subject.Text)) || op == "<" && subject.Op == flow.Call
	case value.Op == flow.Number:
		return value.Text[0] == '-' && (op == "==" || op == "<=")
	case value.Op == flow.Name && isConstantName(value.Text) && isSuccess(value.Text):
		return op == "!=" || op == "<"
	}
	return op == "==" && m.isErrorConstant(value)
}
