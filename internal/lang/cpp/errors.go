package cpp

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/lang"
	"needlint/internal/lang/flow"
)

// errorMarker rewrites the returns, gotos and assignments of one function that
// mean failure, which the syntax of C and C++ does not tell from the others.
type errorMarker struct {
	*reader
	locals map[string]bool
	// returned holds the locals that the function returns.
	returned map[string]bool
	// failLabels holds the labels whose code can only end in an error.
	failLabels map[string]bool
	// statusResult is set when the result may be an error code, errorResult when
	// it is nothing else, and valueResult when it cannot be one.
	statusResult, errorResult, valueResult bool
	// negativeFails is set when a negative result is an error, not a number.
	negativeFails bool
	returnsZero   bool
	// resultName is the last part of the result type's name.
	resultName string
	// expectedResult is set when the result holds either a value or an error.
	expectedResult bool
}

// situation is what the code on the way to a statement has established.
type situation struct {
	// failed holds the subjects of the tests that found a failure.
	failed []string
	// holder is the returned local that holds an error, if any.
	holder string
}

var expectedWords = lang.Words(`expected result outcome or`)

var orderingWords = lang.Words(`cmp compare comparator comparison strcmp strcasecmp sign sgn signum order`)

func (r *reader) markErrors(e *entity, body *flow.Node) *flow.Node {
	m := &errorMarker{reader: r, locals: map[string]bool{}, returned: map[string]bool{}, failLabels: map[string]bool{}}
	for _, p := range e.Params {
		m.locals[p.Name] = true
	}
	m.survey(body)
	result := strings.ReplaceAll(strings.TrimPrefix(e.Result.Type, "const "), "::", ".")
	result, _, wrapped := strings.Cut(result, "<")
	m.expectedResult = r.plusPlus && expectedWords()[headWord(result)]
	m.resultName = lastPart(result)
	m.errorResult = isErrorType(result)
	m.valueResult = !m.errorResult && (strings.HasSuffix(e.Result.Type, "*") || stateWords()[headWord(result)]) && !wrapped
	m.statusResult = !m.valueResult && (isStatusType(result) || statusWords()[headWord(result)] || result == "int" || !r.plusPlus && isPlainType(result))
	m.negativeFails = !m.valueResult && !hasWord(lastPart(e.Name), orderingWords) && !strings.HasSuffix(e.Name, "cmp")
	m.findFailLabels(body)
	m.returnEarly(body)
	m.block(body, situation{}, false)
	m.failEarly(body)
	m.foldFailTail(body)
	return body
}

func (m *errorMarker) survey(n *flow.Node) {
	switch {
	case n.Op == flow.Bind:
		m.locals[n.Text] = true
	case n.Op == flow.Return && len(n.Kids) == 1:
		if value := n.Kids[0]; value.Op == flow.Name && m.locals[value.Text] {
			m.returned[value.Text] = true
		}
		m.returnsZero = m.returnsZero || isZero(n.Kids[0])
	}
	for _, kid := range n.Kids {
		m.survey(kid)
	}
}

// isErrorConstant reports whether n is a constant that is named or valued as an error.
func (m *errorMarker) isErrorConstant(n *flow.Node) bool {
	if n.Op != flow.Name || m.locals[n.Text] || isSuccess(n.Text) {
		return false
	}
	if learned := m.learned[n.Text]; learned != unknown {
		return learned == anError && !m.valueResult
	}
	return isErrorName(n.Text) && !m.valueResult || isTroubleName(n.Text) && m.statusResult || m.errorResult && isConstantName(n.Text)
}

// isError reports whether returning n is failing.
func (m *errorMarker) isError(n *flow.Node, at situation) bool {
	switch n.Op {
	case flow.Number:
		// In C++, -1 alone is as often "not found", which is a result.
		return n.Text[0] == '-' && m.negativeFails && (!m.plusPlus || m.returnsZero || at.failed != nil)
	case flow.Operator:
		return n.Text == "-" && len(n.Kids) == 1 && (m.isErrorConstant(n.Kids[0]) || n.Kids[0].Text == "errno" || at.failed != nil && statusVariables()[n.Kids[0].Text])
	case flow.Name, flow.Member:
		return m.isErrorConstant(n) || n.Text == "errno" && !m.valueResult && at.failed != nil
	case flow.Call, flow.New, flow.List:
		return m.makesError(n, at)
	case flow.If:
		return len(n.Kids) == 3 && m.isError(n.Kids[1], at) && m.isError(n.Kids[2], at)
	case flow.Group:
		return len(n.Kids) > 0 && m.isError(n.Kids[len(n.Kids)-1], at)
	}
	return false
}

func (m *errorMarker) makesError(n *flow.Node, at situation) bool {
	if isWrapper(n) && (m.plusPlus || !m.valueResult) || isErrorGetter(n) && at.failed != nil {
		return true
	}
	name := calleeName(n)
	if m.valueResult || isSuccess(name) || hasWord(lastPart(name), queryWords) && !isErrorType(name) {
		return false
	}
	words := wordsOf(lastPart(name))
	if len(words) > 0 && queryWords()[words[0]] {
		return at.failed != nil && hasWord(name, errorWords)
	}
	factory := isStatusType(outerPart(name))
	if (factory || hasWord(lastPart(name), errorWords)) && (len(n.Kids) > 1 || n.Op == flow.Call && n.Kids[0].Op == flow.Name && (factory || !isStatusType(name) || at.failed != nil)) {
		return !slices.ContainsFunc(n.Kids[1:], func(kid *flow.Node) bool { return kid.Op == flow.Name && isSuccess(kid.Text) })
	}
	return (n.Op == flow.List && m.statusResult || isStatusType(name) || name != "" && lastPart(name) == m.resultName) && slices.ContainsFunc(n.Kids, m.isErrorConstant)
}

// passesOn reports whether returning n gives back a failure that was just found.
func (m *errorMarker) passesOn(n *flow.Node, at situation) bool {
	path := n.Path()
	switch {
	case m.valueResult:
		return false
	case n.Op == flow.Call:
		// The callee converts the error.
		return at.failed != nil && slices.ContainsFunc(n.Kids[1:], func(argument *flow.Node) bool {
			return isErrorGetter(argument) || m.statusResult && isStatusVariable(argument.Path()) && slices.Contains(at.failed, argument.Path())
		})
	case path == "":
		return false
	case n.Op == flow.Member && at.failed != nil && m.statusResult && isStatusVariable(path):
		return true
	}
	return path == at.holder || slices.Contains(at.failed, path) || at.failed != nil && n.Op == flow.Name && m.locals[path] && hasWord(path, errorWords)
}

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
	words := wordsOf(lastPart(name))
	return len(words) > 0 && (statusVariables()[words[len(words)-1]] || statusVariables()[words[0]] && len(words) == 2 && words[1] == "code")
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

// fail returns the node for returning value as an error.
func fail(at code.Span, value ...*flow.Node) *flow.Node {
	return &flow.Node{Op: flow.Fail, Span: at, Kids: value}
}

// failWith returns the node for failing with an error from elsewhere, after evaluating steps.
func failWith(at code.Span, steps ...*flow.Node) *flow.Node {
	return fail(at, slices.Insert(steps, 0, &flow.Node{Op: flow.Group, Span: at})...)
}

// doomed returns the node for a point from which the function can only fail,
// though it returns elsewhere.
func doomed(at code.Span) *flow.Node { return &flow.Node{Op: flow.Doom, Span: at} }

// block rewrites a sequence of statements. isArm is set for the body of a branch.
func (m *errorMarker) block(n *flow.Node, at situation, isArm bool) {
	justStored := false
	for i, statement := range n.Kids {
		target, value := storeOf(statement)
		label, isGoto := strings.CutPrefix(statement.Text, gotoMark)
		_, isLabel := labelOf(statement)
		switch {
		case isLabel:
			at, justStored = situation{}, false
		case statement.Op == flow.Jump && isGoto && (m.failLabels[label] || at.holder != "" || at.failed != nil && len(m.returned) > 0):
			n.Kids[i] = doomed(statement.Span)
		case m.returned[target] && value != nil:
			if at.holder, justStored = "", m.isError(value, at) || m.passesOn(value, at); justStored {
				at.holder = target
			} else {
				at.failed = slices.DeleteFunc(slices.Clone(at.failed), func(subject string) bool { return subject == target })
			}
			n.Kids[i] = m.rewrite(statement, at)
		default:
			if n.Kids[i] = m.rewrite(statement, at); at.holder != "" && assigns(statement, at.holder) {
				at.holder, justStored = "", false
			}
		}
	}
	// Code with a single exit stores its error and lets the arm end.
	if last := len(n.Kids) - 1; isArm && justStored && !isLeaving(n.Kids[last]) {
		n.Kids = append(n.Kids, doomed(n.Kids[last].Span))
	}
}

func isLeaving(n *flow.Node) bool {
	return n.Op == flow.Return || n.Op == flow.Fail || n.Op == flow.Doom || n.Op == flow.Throw || n.Op == flow.Exit || n.Op == flow.Jump && n.Text != "break"
}

// storeOf returns the name that a statement gives a value, and the value.
func storeOf(n *flow.Node) (string, *flow.Node) {
	switch {
	case n.Op == flow.Bind && len(n.Kids) == 1:
		return n.Text, n.Kids[0]
	case n.Op == flow.Assign:
		return n.Kids[0].Path(), n.Kids[1]
	}
	return "", nil
}

// assigns reports whether n may give name a value other than an error.
func assigns(n *flow.Node, name string) bool {
	if target, _ := storeOf(n); target == name {
		return true
	}
	return slices.ContainsFunc(n.Kids, func(kid *flow.Node) bool { return assigns(kid, name) })
}

func (m *errorMarker) rewrite(n *flow.Node, at situation) *flow.Node {
	switch n.Op {
	case flow.Block:
		m.block(n, at, false)
		return n
	case flow.Return:
		return m.result(n, at)
	case flow.If:
		m.branch(n, at)
		return n
	case flow.Arm:
		m.block(n.Kids[2], at, true)
		return n
	case flow.Loop:
		if at.holder != "" && assigns(n, at.holder) {
			at.holder = ""
		}
	case flow.Func:
		// A closure has a result of its own, of a type that is not known.
		inner := errorMarker{reader: m.reader, locals: m.locals, returned: m.returned}
		m, at = &inner, situation{}
	case flow.Call:
		if rewritten := m.call(n); rewritten != nil {
			return rewritten
		}
	case flow.Bind, flow.Assign:
		if target, value := storeOf(n); value != nil && (m.returned[target] || n.Op == flow.Assign && m.isErrorSlot(target)) {
			if m.storesError(value, at) {
				n.Kids[len(n.Kids)-1] = &flow.Node{Op: flow.Error, Span: n.Span, Kids: []*flow.Node{value}}
				return n
			}
			for i := 1; value.Op == flow.If && i < len(value.Kids); i++ {
				if arm := value.Kids[i]; m.storesError(arm, at) {
					value.Kids[i] = &flow.Node{Op: flow.Error, Span: arm.Span, Kids: []*flow.Node{arm}}
				}
			}
		}
	case flow.Error:
		return n
	}
	for i, kid := range n.Kids {
		n.Kids[i] = m.rewrite(kid, at)
	}
	return n
}

// isErrorSlot recognises errno and the parameters and fields that carry an error out.
func (m *errorMarker) isErrorSlot(target string) bool {
	short := lastPart(target)
	return short == "ec" || isErrorType(short)
}

// storesError is like isError, but also serves a function whose result is no status.
func (m *errorMarker) storesError(value *flow.Node, at situation) bool {
	return value.Op != flow.Number && m.isError(value, at) || isWrapper(value) || value.Op == flow.Name && !m.locals[value.Text] && isErrorName(value.Text) && len(m.returned) == 0
}

func (m *errorMarker) branch(n *flow.Node, at situation) {
	if at.holder != "" && assigns(n.Kids[0], at.holder) {
		at.holder = ""
	}
	for i, arm := range n.Kids[1:] {
		inside := situation{failed: append(m.failures(n.Kids[0], i == 0), at.failed[:min(len(at.failed), mostFailures)]...), holder: at.holder}
		if arm.Op == flow.Block {
			m.block(arm, inside, true)
		} else {
			n.Kids[i+1] = m.rewrite(arm, inside)
		}
	}
	n.Kids[0] = m.rewrite(n.Kids[0], at)
}

// mostFailures bounds what a long chain of `else if` carries along.
const mostFailures = 8

func (m *errorMarker) result(n *flow.Node, at situation) *flow.Node {
	if len(n.Kids) != 1 {
		return n
	}
	switch value := n.Kids[0]; {
	case value.Op == flow.Group && m.isError(value, at):
		// As in `return errno = EINVAL, -1`.
		return failWith(n.Span, m.rewrite(value, at))
	case m.isError(value, at):
		return fail(n.Span, value)
	case m.passesOn(value, at):
		return failWith(n.Span, value)
	case value.Op == flow.If && len(value.Kids) == 3:
		split := &flow.Node{Op: flow.If, Span: value.Span, Kids: slices.Clone(value.Kids)}
		for i, arm := range value.Kids[1:] {
			split.Kids[i+1] = &flow.Node{Op: flow.Return, Span: arm.Span, Kids: []*flow.Node{arm}}
		}
		m.branch(split, at)
		return split
	default:
		n.Kids[0] = m.rewrite(value, at)
		return n
	}
}

var leavingWords = lang.Words(`return goto bail check require verify fail raise`)

// call recognises the functions and macros that assert, throw, exit or return an error.
func (m *errorMarker) call(n *flow.Node) *flow.Node {
	callee, arguments := n.Kids[0], n.Kids[1:]
	short := lastPart(callee.Text)
	if callee.Op != flow.Name || m.locals[callee.Text] {
		return nil
	}
	isMacro := isMacroName(short)
	if !isMacro && !exitNames()[short] && m.learned[callee.Text] != anExit && !exitWords()[short] && short != "assert" && !strings.HasPrefix(short, "throw_") && !isWrapper(n) {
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
	case exitNames()[short] && (outerPart(callee.Text) == "" || outerPart(callee.Text) == "std") || m.learned[callee.Text] == anExit,
		hasWord(short, exitWords) && !conditional && !slices.Contains(words, "log"):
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
