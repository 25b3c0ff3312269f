package rust

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
)

// Values of an Error node's Text.
const (
	// errResult marks `Err(x)`, until its place shows it to be a Fail.
	errResult = "Err"
	// builtValue marks a value of an error type, wherever it goes.
	builtValue = "built"
)

// failing reads `Err(x)` as a failure, for n the value of a block or an arm.
func failing(n *flow.Node) *flow.Node {
	if n.Op == flow.Error && n.Text == errResult {
		n.Op, n.Text = flow.Fail, ""
	}
	return n
}

// typeIn returns the first part of a path that is named like a type.
func typeIn(path string) string {
	for part := range strings.SplitSeq(path, ".") {
		if ident.Capitalised(part) {
			return part
		}
	}
	return ""
}

func hasEnding(name string, endings ...string) bool {
	return slices.ContainsFunc(endings, func(ending string) bool { return strings.HasSuffix(name, ending) })
}

func isErrorName(name string) bool {
	return hasEnding(name, "Error", "Err", "ErrorKind", "ErrorCode", "Errno", "Failure")
}

// built marks value when the path that makes it is an error type's.
func (s *source) built(at syntax.Node, path string, value *flow.Node) *flow.Node {
	owner := typeIn(path)
	// A bare `Error` is more often a variant, as of a log level.
	if owner == "" || owner == "Err" || path == "Error" && value.Op == flow.Name {
		return value
	}
	if !s.errorTypes[owner] && !isErrorName(owner) {
		return value
	}
	// A function of the type that is only named, or that takes the error, builds none.
	if isFunction := !ident.Capitalised(ident.Last(path)); isFunction && len(value.Kids) > 1 && value.Kids[1].Text == "self" {
		return value
	}
	return s.Make(flow.Error, at, builtValue, value)
}

// unbuilt removes the mark of built, for a place that names the error itself.
func unbuilt(n *flow.Node) *flow.Node {
	if n.Op == flow.Error && n.Text == builtValue {
		return n.Kids[0]
	}
	return n
}

// inspected returns an error that is only compared, which is not to make one.
func inspected(n *flow.Node) *flow.Node {
	for n.Op == flow.Error && (n.Text == builtValue || n.Text == errResult) {
		n = n.Kids[0]
	}
	if n.Op == flow.Call || n.Op == flow.List {
		for i, kid := range n.Kids {
			if kid.Op == flow.Error {
				n.Kids[i] = inspected(kid)
			}
		}
	}
	return n
}

// isSelector reports whether the argument of `context` is an error and no message.
func isSelector(n *flow.Node) bool {
	if n = unbuilt(n); n.Op == flow.New || n.Op == flow.Call {
		n = n.Kids[0]
	}
	last := ident.Last(n.Path())
	return ident.Capitalised(last) && last != strings.ToUpper(last)
}

// unwrap finds the errors in what only converts, boxes, chooses or describes them.
func unwrap(n *flow.Node) (inside []*flow.Node, wraps bool) {
	switch n.Op {
	case flow.Block, flow.Func:
		return n.Kids[max(0, len(n.Kids)-1):], true
	case flow.Switch:
		for _, arm := range n.Kids[1:] {
			inside = append(inside, arm.Kids[2])
		}
		return inside, true
	case flow.Call, flow.New:
	default:
		return nil, false
	}
	callee, args := n.Kids[0], n.Kids[1:]
	if callee.Op == flow.Member {
		if receiver := callee.Kids[0]; receiver.Op != flow.Name || ident.Capitalised(ident.Last(receiver.Text)) || len(args) == 0 && callee.Text == "into" {
			// A method of a value that was built here only adds to it.
			return callee.Kids, receiver.Op != flow.Member || callee.Text == "into"
		}
		return nil, false
	}
	if slices.Contains([]string{"From.from", "Into.into", "Box.from", "anyhow!"}, callee.Text) && len(args) > 0 {
		return args[:1], true
	}
	for _, arg := range args {
		if arg.Op == flow.Argument {
			arg = arg.Kids[0]
		}
		head := arg
		if arg.Op == flow.Call || arg.Op == flow.New {
			head = arg.Kids[0]
		}
		if head.Op == flow.Name && hasEnding(typeIn(head.Text), "Kind", "Code", "Reason", "Cause") {
			inside = append(inside, arg)
		}
	}
	if inside == nil {
		return nil, false
	}
	return append([]*flow.Node{{Op: n.Op, Span: n.Span, Kids: n.Kids[:1]}}, inside...), true
}

// converts returns the error type that a function declares, and the variants of it
// that `?` makes by way of From.
func converts(files lang.Files, function *code.Symbol) (errors []*code.Symbol) {
	if len(function.Signatures) == 0 {
		return nil
	}
	declared := declaredError(files, function, function.Signatures[0].Result.Type)
	if declared == nil {
		return nil
	}
	return files.Memo(conversionsKey{declared}, func() any {
		errors := []*code.Symbol{declared}
		var own []*code.Symbol
		for _, s := range declared.File.Symbols {
			if s.Owner() == declared.Qualified() {
				own = append(own, s)
			}
		}
		made := map[string]bool{}
		for _, member := range slices.Concat(own, extended(files, declared)) {
			if member.Short() == "from" {
				for _, name := range member.Uses {
					made[ident.Last(name)] = true
				}
			}
		}
		for _, member := range own {
			if member.Kind == code.Constant && (made[member.Short()] || slices.Contains(member.Decorators, "from")) {
				errors = append(errors, member)
			}
		}
		return errors
	}).([]*code.Symbol)
}

type conversionsKey struct{ declared *code.Symbol }

// declaredError returns the project's type that is the E of a result, through aliases.
func declaredError(files lang.Files, within *code.Symbol, result string) *code.Symbol {
	const deepestAlias = 4
	for range deepestAlias {
		head, inner, _ := strings.Cut(result, "<")
		if arguments := splitOutsideBrackets(strings.TrimSuffix(inner, ">")); len(arguments) > 1 && !strings.HasPrefix(arguments[0], "'") {
			head, _, _ = strings.Cut(arguments[1], "<")
		} else if within.Kind == code.Function && !strings.HasSuffix(head, "Result") && inner == "" {
			return nil
		}
		found := lookup(files, within.File, within, strings.Split(strings.Replace(head, "Self", ident.Last(within.Owner()), 1), "::"))
		if found.Symbol != nil && len(found.Rest) == 1 {
			found = lang.Target{Symbol: within.File.Symbol(ident.Join(within.Owner(), found.Rest[0]))}
		}
		s := found.Symbol
		if s == nil || s.Kind != code.Type || len(found.Rest) > 0 {
			return nil
		}
		aliased, isAlias := aliasedType(s)
		if !isAlias {
			if strings.HasPrefix(result, head+"<") {
				return nil
			}
			return s
		}
		within, result = s, aliased
	}
	return nil
}

// aliasedType returns the right side of a type alias, with the default of an
// error parameter in that parameter's place.
func aliasedType(s *code.Symbol) (aliased string, isAlias bool) {
	text := s.File.Text
	if !strings.HasSuffix(strings.TrimSpace(text[s.Spans[0].Start:s.NameSpan.Start]), "type") {
		return "", false
	}
	rest := strings.Join(strings.Fields(text[s.NameSpan.End:s.Spans[0].End]), "")
	equals := strings.LastIndexByte(rest, '=')
	aliased = strings.TrimSuffix(rest[equals+1:], ";")
	for _, parameter := range splitOutsideBrackets(strings.TrimSuffix(strings.TrimPrefix(rest[:max(0, equals)], "<"), ">")) {
		if name, fallback, found := strings.Cut(parameter, "="); found {
			aliased = strings.Replace(aliased, ","+name+">", ","+fallback+">", 1)
		}
	}
	return aliased, true
}
