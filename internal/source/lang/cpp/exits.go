package cpp

import (
	"slices"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/support/wordset"
)

var failLabelWords = wordset.Of(`err error errors errout fail failed failure bail oom nomem abort bad invalid rollback undo`)

// findFailLabels goes by a label's name and by the return that follows it.
func (m *errorMarker) findFailLabels(body *flow.Node) {
	fails := false
	for _, statement := range slices.Backward(body.Kids) {
		if statement.Op == flow.Return {
			fails = len(statement.Kids) == 1 && m.isError(statement.Kids[0], situation{})
		} else if label, ok := labelOf(statement); ok {
			m.failLabels[label] = fails || hasWord(label, failLabelWords)
		}
	}
}

// foldFailTail makes one failure of the code after `fail:`, where only a goto leads.
func (m *errorMarker) foldFailTail(body *flow.Node) {
	for i := 1; i < len(body.Kids); i++ {
		if label, _ := labelOf(body.Kids[i]); !m.failLabels[label] || !isLeaving(body.Kids[i-1]) {
			continue
		}
		end := i + 1
		for ; end < len(body.Kids) && !isLeaving(body.Kids[end]); end++ {
			if label, ok := labelOf(body.Kids[end]); ok && !m.failLabels[label] && body.Kids[len(body.Kids)-1].Op != flow.Fail {
				break
			}
		}
		cleanup := &flow.Node{Op: flow.Block, Span: body.Kids[i].Span, Kids: slices.Clone(body.Kids[i+1 : end])}
		switch last := body.Kids[min(end, len(body.Kids)-1)]; {
		case end < len(body.Kids) && last.Op == flow.Fail && len(last.Kids) > 0:
			body.Kids[i] = fail(last.Span, append(slices.Clone(last.Kids), cleanup)...)
			end++
		case end < len(body.Kids) && last.Op == flow.Return:
			body.Kids[i] = failWith(last.Span, append(slices.Clone(last.Kids), cleanup)...)
			end++
		default:
			body.Kids[i] = failWith(cleanup.Span, cleanup)
		}
		body.Kids = slices.Delete(body.Kids, i+1, end)
	}
}

// returnEarly reads code with a single exit as if each arm returned, in
//
//	status = FAILED; if (ready) { status = OK; } return status;
//
// so that passing by the arms shows as the error that it is.
func (m *errorMarker) returnEarly(body *flow.Node) {
	last := len(body.Kids) - 1
	if last < 2 || body.Kids[last].Op != flow.Return || len(body.Kids[last].Kids) != 1 {
		return
	}
	name, choice := body.Kids[last].Kids[0].Path(), body.Kids[last-1]
	if !m.returned[name] || choice.Op != flow.If && choice.Op != flow.Switch {
		return
	}
	for _, statement := range slices.Backward(body.Kids[:last-1]) {
		if target, value := storeOf(statement); target == name && m.isError(value, situation{}) {
			m.returnFromArms(choice, name)
			body.Kids[last] = failWith(body.Kids[last].Span, body.Kids[last].Kids...)
			return
		} else if assigns(statement, name) {
			return
		}
	}
}

// returnFromArms ends each arm that gives name another value with a return.
func (m *errorMarker) returnFromArms(choice *flow.Node, name string) {
	for _, arm := range choice.Kids[1:] {
		if arm.Op == flow.Arm {
			arm = arm.Kids[2]
		}
		if arm.Op != flow.Block || !assigns(arm, name) {
			continue
		}
		end := arm.Kids[len(arm.Kids)-1]
		before := &flow.Node{Kids: arm.Kids[:len(arm.Kids)-1]}
		if (end.Op == flow.If || end.Op == flow.Switch) && !assigns(before, name) && !assigns(end.Kids[0], name) {
			m.returnFromArms(end, name)
		} else if target, value := storeOf(end); !isLeaving(end) && (target != name || !m.isError(value, situation{})) {
			arm.Kids = append(arm.Kids, &flow.Node{Op: flow.Return, Span: end.Span})
		}
	}
}

// failEarly ends the arms that find a failure in the local which the function
// goes on to return untouched, as in
//
//	if (status < 0) undo(); else commit(); return status;
func (m *errorMarker) failEarly(body *flow.Node) {
	last := len(body.Kids) - 1
	if last < 1 || body.Kids[last].Op != flow.Return || len(body.Kids[last].Kids) != 1 {
		return
	}
	name := body.Kids[last].Kids[0].Path()
	if m.returned[name] && !m.valueResult {
		m.failArms(body.Kids[:last], name)
	}
}

// failArms works backwards for as long as a failure in name would stay there.
func (m *errorMarker) failArms(statements []*flow.Node, name string) {
	for _, statement := range slices.Backward(statements) {
		if statement.Op != flow.If {
			if assigns(statement, name) || statement.Op == flow.Return {
				return
			}
			continue
		}
		keeps := false
		for i, holds := range []bool{true, false} {
			if !slices.Contains(m.failures(statement.Kids[0], holds), name) {
				if i+1 < len(statement.Kids) {
					m.failArms(statement.Kids[i+1].Kids, name)
				}
				continue
			}
			if i+1 == len(statement.Kids) {
				statement.Kids = append(statement.Kids, &flow.Node{Op: flow.Block, Span: code.Span{Start: statement.Span.End, End: statement.Span.End}})
			}
			if arm := statement.Kids[i+1]; !assigns(arm, name) {
				if keeps = true; len(arm.Kids) == 0 || !isLeaving(arm.Kids[len(arm.Kids)-1]) {
					arm.Kids = append(arm.Kids, doomed(statement.Span))
				}
			}
		}
		if !keeps && assigns(statement, name) {
			return
		}
	}
}
