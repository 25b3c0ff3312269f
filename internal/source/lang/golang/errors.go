package golang

import (
	"slices"
	"strings"
	"unicode"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
)

// function is what is known inside the function or closure being lowered.
type function struct {
	results []code.Param
	// failing holds the expressions that cannot be nil at this point. A change
	// makes a new slice, so that an enclosing block keeps its own.
	failing []string
}

// mostFailing bounds function.failing; the oldest entries go first.
const mostFailing = 32

func (f *function) know(set []string) {
	if len(set) > 0 {
		f.failing = slices.Concat(f.failing[max(0, len(f.failing)-mostFailing):], set)
	}
}

func (f *function) assigned(target string, set bool) {
	if slices.Contains(f.failing, target) {
		f.failing = slices.DeleteFunc(slices.Clone(f.failing), func(name string) bool { return name == target })
	}
	if set {
		f.know([]string{target})
	}
}

// body lowers the body of a function or closure, with its named results.
func (s *source) body(n syntax.Node) *flow.Node {
	outer := s.function
	s.function = function{results: results(n.Field("result"))}
	var kids []*flow.Node
	for _, p := range s.results {
		if p.Name != "" {
			kids = append(kids, s.declare(n, p.Name, p.TypeName()))
		}
	}
	body := s.Make(flow.Block, n.Field("body"), "", s.Append(kids, n.Field("body"))...)
	s.function = outer
	return withRecovery(body, n)
}

// spelling returns a variable, a field or a call without arguments as written, else "".
func spelling(n *flow.Node) string {
	if n.Op == flow.Call && len(n.Kids) == 1 && n.Kids[0].Path() != "" {
		return n.Kids[0].Path() + "()"
	}
	return n.Path()
}

// setErrors returns the expressions that are not nil when condition has the given outcome.
func setErrors(condition *flow.Node, outcome bool) []string {
	switch kids := condition.Kids; {
	case condition.Op == flow.Group && len(kids) > 0:
		return setErrors(kids[len(kids)-1], outcome)
	case condition.Op == flow.Not:
		return setErrors(kids[0], !outcome)
	case condition.Op == flow.Logic:
		left, right := setErrors(kids[0], outcome), setErrors(kids[1], outcome)
		if (condition.Text == "and") == outcome {
			return append(left[max(0, len(left)-mostFailing):], right...)
		}
		return slices.DeleteFunc(left, func(name string) bool { return !slices.Contains(right, name) })
	case condition.Op == flow.Compare && (condition.Text == "==" || condition.Text == "!="):
		subject, value := kids[0], kids[1]
		if subject.Op == flow.Keyword || isSentinel(subject) && value.Op != flow.Keyword {
			subject, value = value, subject
		}
		equal := (condition.Text == "==") == outcome
		if value.Op == flow.Keyword && value.Text == "null" && !equal || equal && (isSentinel(value) || value.Text == ".(type)") {
			return []string{spelling(subject)}
		}
	case condition.Op == flow.Call && outcome && len(kids) > 1 && (kids[0].Text == "As" || strings.HasPrefix(kids[0].Text, "Is")):
		return []string{spelling(kids[1]), spelling(kids[len(kids)-1])}
	}
	return nil
}

func lowerReturn(l *flow.Lowerer, n syntax.Node) *flow.Node {
	s := sourceOf(l)
	values := l.Append(nil, n.First())
	last := len(s.results) - 1
	if last < 0 || !isError(s.results[last]) {
		return l.Make(flow.Return, n, "", values...)
	}
	if named := s.results[last].Name; len(values) == 0 && named != "" {
		values = []*flow.Node{l.Make(flow.Name, n, named)}
	} else if len(values) != len(s.results) {
		// One call gives all the results.
		return l.Make(flow.Return, n, "", append(values, l.Make(flow.Error, n.First(), ""))...)
	}
	others, failure := values[:len(values)-1], values[len(values)-1]
	// A call whose error comes with empty results is there to make that error.
	made := failure.Op == flow.Call && len(others) > 0 && !slices.ContainsFunc(others, isFilled) && len(failure.Kids) > 1
	switch head, _, _ := strings.Cut(failure.Path(), "."); {
	case failure.Op == flow.Keyword:
		return l.Make(flow.Return, n, "", values...)
	case made || s.isFailure(failure) || head != "" && !s.locals[head]:
		return l.Make(flow.Fail, n, "", append([]*flow.Node{failure}, others...)...)
	}
	perhaps := l.Make(flow.Error, n, flow.Perhaps, failure)
	// Its span differs from that of the return, which is no sure failure.
	perhaps.Span.Start = max(failure.Span.Start, n.Span().Start+1)
	return l.Make(flow.Return, n, "", append(others, perhaps)...)
}

// isFilled tells a result that means something from a zero value.
func isFilled(n *flow.Node) bool {
	switch n.Op {
	case flow.Keyword, flow.String, flow.Number:
		return !slices.Contains([]string{"null", "false", "", "0", "-1"}, n.Text)
	case flow.New:
		return len(n.Kids) > 1
	}
	return true
}

// isFailure reports whether n is sure to be an error, given that it has an error type.
func (s *source) isFailure(n *flow.Node) bool {
	if name := spelling(n); name != "" && slices.Contains(s.failing, name) {
		return true
	}
	switch n.Op {
	case flow.New:
		return true
	case flow.Call:
		callee, args := n.Kids[0], n.Kids[1:]
		if isDetailed(n) {
			return s.isFailure(callee.Kids[0])
		}
		// A wrapper gives nil for nil, so it fails only when what it is given does.
		if slices.ContainsFunc(args, s.isErrorVariable) && callee.Text != "Errorf" {
			return slices.ContainsFunc(args, s.isFailure)
		}
		return makesError(n) || slices.ContainsFunc(args, func(arg *flow.Node) bool { return isErrorValue(arg) && s.isFailure(arg) })
	}
	head, _, _ := strings.Cut(n.Path(), ".")
	return !s.locals[head] && isSentinel(n)
}

func (s *source) isErrorVariable(n *flow.Node) bool {
	head, _, _ := strings.Cut(n.Path(), ".")
	return s.locals[head] && (n.Text == "e" || hasWord(n.Text, "err") || hasWord(n.Text, "errs") || strings.HasSuffix(n.Text, "err"))
}

// hasWord reports whether a lower-case word is a part of a camel-case name.
func hasWord(name, word string) bool {
	for at := 0; at+len(word) <= len(name); at++ {
		end := at + len(word)
		starts := name[at] == word[0]-('a'-'A') || name[at] == word[0] && (at == 0 || name[at-1] == '_')
		if starts && name[at+1:end] == word[1:] && (end == len(name) || !unicode.IsLower(rune(name[end]))) {
			return true
		}
	}
	return false
}

// isSentinel reports whether n is named as error variables are: ErrFull, errFull, io.EOF.
func isSentinel(n *flow.Node) bool {
	path := n.Path()
	if path == "" || strings.EqualFold(n.Text, "err") || strings.EqualFold(n.Text, "error") {
		return false
	}
	return hasWord(n.Text, "err") || hasWord(n.Text, "error") || n.Text == "EOF" ||
		slices.Contains([]string{"context.Canceled", "context.DeadlineExceeded"}, path) ||
		strings.HasPrefix(path, "syscall.E") || strings.HasPrefix(path, "unix.E")
}

// isDetailed reports whether n is like ErrFull.With("shelf"), which is still that error.
func isDetailed(n *flow.Node) bool {
	return n.Op == flow.Call && len(n.Kids) > 1 && n.Kids[0].Op == flow.Member && isSentinel(n.Kids[0].Kids[0])
}

// makesError reports whether a call is named like one that builds an error.
func makesError(call *flow.Node) bool {
	callee := call.Kids[0]
	if callee.Op == flow.Member && callee.Kids[0].Op == flow.Name {
		from := callee.Kids[0].Text
		if (strings.HasSuffix(from, "errors") || strings.HasSuffix(from, "errs")) && !slices.Contains([]string{"Is", "As", "Unwrap", "Cause"}, callee.Text) {
			return true
		}
		// Without arguments, x.Err() asks whether there is one.
		if len(call.Kids) == 1 {
			return false
		}
	}
	says := func(word string) bool { return hasWord(callee.Text, word) }
	return slices.ContainsFunc([]string{"err", "error", "errorf", "errno", "fail", "failf"}, says) &&
		!slices.ContainsFunc([]string{"check", "get", "handle", "write", "send", "report", "read", "parse", "last", "first", "on", "if", "or", "is", "has"},
			func(verb string) bool {
				return says(verb) && !says("new") && !strings.EqualFold(callee.Text, "ParseError")
			})
}

// isErrorValue reports whether n looks like an error, whatever its place.
func isErrorValue(n *flow.Node) bool {
	switch n.Op {
	case flow.New:
		return isSentinel(n.Kids[0]) || strings.HasSuffix(n.Kids[0].Text, "Error")
	case flow.Call:
		return makesError(n)
	}
	return isSentinel(n)
}

// unwrap takes apart an error that holds others.
func unwrap(n *flow.Node) (inside []*flow.Node, wraps bool) {
	if n.Op != flow.Call && n.Op != flow.New || len(n.Kids) == 1 {
		return nil, false
	}
	callee, args := n.Kids[0], n.Kids[1:]
	outer := &flow.Node{Op: n.Op, Span: n.Span, Kids: n.Kids[:1]}
	switch path := callee.Path(); {
	case isDetailed(n):
		return callee.Kids, true
	case path == "errors.New":
		outer.Op = flow.New
		return []*flow.Node{outer}, true
	case path == "errors.Join":
		return args, true
	case callee.Text == "Errorf" && args[0].Op == flow.String && (path == "fmt.Errorf" || path == "xerrors.Errorf"):
		if inside = wrapped(args[0].Text, args[1:]); inside == nil {
			outer.Op = flow.New
			return []*flow.Node{outer}, true
		}
		return inside, true
	case n.Op == flow.Call && !makesError(n) && !hasWord(callee.Text, "wrap") && !hasWord(callee.Text, "wrapf"):
		return nil, false
	}
	inside = []*flow.Node{outer}
	for _, arg := range args {
		if arg.Op == flow.Argument {
			arg = arg.Kids[0]
		}
		if isErrorValue(arg) || arg.Op == flow.Name && arg.Text == "err" {
			inside = append(inside, arg)
		}
	}
	return inside, true
}

// wrapped returns the arguments that a format wraps with %w.
func wrapped(format string, args []*flow.Node) (inside []*flow.Node) {
	next := 0
	for i := 0; i < len(format); i++ {
		if format[i] != '%' {
			continue
		}
		position := 0
		for i++; i < len(format) && strings.IndexByte("+-# .*[]0123456789", format[i]) >= 0; i++ {
			switch c := format[i]; {
			case c == '*':
				next++
			case c == '[':
				position = 0
			case c == ']':
				next = position - 1
			case '0' <= c && c <= '9':
				position = position*10 + int(c-'0')
			}
		}
		if i == len(format) || format[i] == '%' {
			continue
		}
		if format[i] == 'w' && 0 <= next && next < len(args) {
			inside = append(inside, args[next])
		}
		next++
	}
	return inside
}
