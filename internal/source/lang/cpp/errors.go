package cpp

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

// errorMarker rewrites the returns, gotos and assignments of one function that
// mean failure, which the syntax of C and C++ does not tell from the others.
type errorMarker struct {
	*reader
	locals, params map[string]bool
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

var expectedWords = wordset.Of(`expected result outcome or`)

var orderingWords = wordset.Of(`cmp compare comparator comparison strcmp strcasecmp sign sgn signum order`)

func (r *reader) markErrors(e *entity, body *flow.Node) *flow.Node {
	m := &errorMarker{reader: r, locals: map[string]bool{}, params: map[string]bool{}, returned: map[string]bool{}, failLabels: map[string]bool{}}
	for _, p := range e.Params {
		m.locals[p.Name], m.params[p.Name] = true, true
	}
	m.survey(body)
	result := strings.ReplaceAll(strings.TrimPrefix(e.Result.Type, "const "), "::", ".")
	result, _, wrapped := strings.Cut(result, "<")
	m.expectedResult = r.plusPlus && expectedWords.Has(headWord(result))
	m.resultName = ident.Last(result)
	m.errorResult = isErrorType(result)
	m.valueResult = !m.errorResult && (strings.HasSuffix(e.Result.Type, "*") || stateWords.Has(headWord(result))) && !wrapped
	m.statusResult = !m.valueResult && (isStatusType(result) || statusWords.Has(headWord(result)) || result == "int" || !r.plusPlus && isPlainType(result))
	m.negativeFails = !m.valueResult && !hasWord(ident.Last(e.Name), orderingWords) && !strings.HasSuffix(e.Name, "cmp")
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
	named := !m.valueResult && isErrorName(n.Text)
	if !named && !m.valueResult && isConstantName(n.Text) {
		// Its definition may yet show it to be one.
		m.keepTree()
	}
	return named || m.statusResult && isTroubleName(n.Text) || m.errorResult && isConstantName(n.Text)
}

// isError reports whether returning n is failing.
func (m *errorMarker) isError(n *flow.Node, at situation) bool {
	switch n.Op {
	case flow.Number:
		// In C++, -1 alone is as often "not found", which is a result.
		return n.Text[0] == '-' && m.negativeFails && (!m.plusPlus || m.returnsZero || at.failed != nil)
	case flow.Operator:
		return n.Text == "-" && len(n.Kids) == 1 && (m.isErrorConstant(n.Kids[0]) || n.Kids[0].Text == "errno" || at.failed != nil && statusVariables.Has(n.Kids[0].Text))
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
	if m.valueResult || isSuccess(name) || hasWord(ident.Last(name), queryWords) && !isErrorType(name) {
		return false
	}
	words := wordsOf(ident.Last(name))
	if len(words) > 0 && queryWords.Has(words[0]) {
		return at.failed != nil && hasWord(name, errorWords)
	}
	factory := isStatusType(ident.Outer(name))
	// With no arguments, a status type's own constructor means success.
	isBareCall := n.Op == flow.Call && n.Kids[0].Op == flow.Name && (factory || !isStatusType(name) || at.failed != nil)
	if (factory || hasWord(ident.Last(name), errorWords)) && (len(n.Kids) > 1 || isBareCall) {
		return !slices.ContainsFunc(n.Kids[1:], func(kid *flow.Node) bool { return kid.Op == flow.Name && isSuccess(kid.Text) })
	}
	return (n.Op == flow.List && m.statusResult || isStatusType(name) || name != "" && ident.Last(name) == m.resultName) && slices.ContainsFunc(n.Kids, m.isErrorConstant)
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
		m.markHanded(n)
	case flow.Bind, flow.Assign:
		if target, value := storeOf(n); value != nil && (m.returned[target] || n.Op == flow.Assign && m.isErrorSlot(target)) {
			if m.storesError(value, at) {
				made := &flow.Node{Op: flow.Error, Span: n.Span, Kids: []*flow.Node{value}}
				if reachesCaller := m.returned[target] || m.params[target] || target == "errno"; !reachesCaller && value.Op == flow.Name {
					made.Text = flow.Handed
				}
				n.Kids[len(n.Kids)-1] = made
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
	short := ident.Last(target)
	return short == "ec" || isErrorType(short)
}

// storesError is like isError, but also serves a function whose result is no status.
func (m *errorMarker) storesError(value *flow.Node, at situation) bool {
	return value.Op != flow.Number && m.isError(value, at) || isWrapper(value) || m.isErrorArgument(value) && len(m.returned) == 0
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
