package java

import (
	"slices"
	"strings"

	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
	"needlint/internal/support/wordset"
)

var (
	// handlers holds the methods whose function argument runs on failure only.
	handlers = wordset.Of(`exceptionally exceptionallyAsync exceptionallyCompose onErrorResume onErrorReturn onErrorMap doOnError onFailure`)
	// failures holds the functions that make a failed promise.
	failures = wordset.Of(`CompletableFuture.failedFuture CompletableFuture.failedStage failedFuture Futures.immediateFailedFuture
		immediateFailedFuture Future.failedFuture Mono.error Flux.error Single.error Try.failure Result.failure`)
)

func lowerCall(l *flow.Lowerer, n syntax.Node) *flow.Node {
	method := n.Field("name")
	callee := l.Make(flow.Name, method, method.Text())
	callee.Unshadowed = true
	if object := n.Field("object"); object.Exists() {
		receiver := l.Lower(object)
		// A method on a cast is a method of the type that it is cast to.
		if receiver.Op == flow.Operator && receiver.Text == "cast" && receiver.Kids[0].Op == flow.Name {
			receiver = l.Make(flow.Logic, object, "or", receiver.Kids[0], receiver.Kids[1])
		}
		callee = l.Make(flow.Member, n, method.Text(), receiver)
	}
	kids := l.Append(append(make([]*flow.Node, 0, 8), callee), n.Field("arguments"))
	if special := idiom(l, n, callee, kids[1:]); special != nil {
		return special
	}
	return l.Make(flow.Call, n, "", kids...)
}

// idiom returns what a call means when that is more than a call, else nil. It
// may replace an argument.
func idiom(l *flow.Lowerer, n syntax.Node, callee *flow.Node, arguments []*flow.Node) *flow.Node {
	if len(arguments) == 0 {
		return nil
	}
	isMethod, last := callee.Op == flow.Member, len(arguments)-1
	switch name := callee.Text; {
	case (name == "equals" || name == "equalsIgnoreCase" || name == "contentEquals") && isMethod && last == 0 && callee.Kids[0].Text != "super":
		return l.Make(flow.Compare, n, "==", callee.Kids[0], arguments[0])
	case (name == "equals" || name == "equal") && isMethod && last == 1 && slices.Contains([]string{"Objects", "StringUtils"}, callee.Kids[0].Text):
		return l.Make(flow.Compare, n, "==", arguments...)
	case (name == "isNull" || name == "nonNull") && isMethod && callee.Kids[0].Text == "Objects":
		return l.Make(flow.Compare, n, map[string]string{"isNull": "==", "nonNull": "!="}[name], arguments[0], l.Make(flow.Keyword, n, "null"))
	case name == "contains" && isMethod && isListLiteral(callee.Kids[0]):
		return l.Make(flow.Compare, n, "in", arguments[0], l.Make(flow.List, n, "", callee.Kids[0].Kids[1:]...))
	case preconditions[name] != "":
		return precondition(l, n, callee, arguments)
	case name == "completeExceptionally":
		return l.Make(flow.Fail, n, "", arguments[0], callee)
	case (name == "error" || strings.Contains(name, "ail")) && failures.Has(callee.Path()) && arguments[0].Op != flow.Func:
		return l.Make(flow.Throw, n, "", arguments[0], callee)
	case name == "orElseThrow" && arguments[0].Op == flow.Func:
		throwResults(arguments[0].Kids[len(arguments[0].Kids)-1])
	case handlers.Has(name) && arguments[last].Op == flow.Func:
		kids, caught := arguments[last].Kids, ""
		if len(kids) > 1 {
			caught = kids[0].Text
		}
		kids[len(kids)-1] = l.Make(flow.Catch, n, caught, l.Make(flow.List, n, ""), kids[len(kids)-1])
	}
	return nil
}

// preconditions holds the checks of the JDK and Guava, each with what it throws.
var preconditions = map[string]string{
	"checkArgument": "IllegalArgumentException", "checkState": "IllegalStateException",
	"requireNonNull": "NullPointerException", "checkNotNull": "NullPointerException",
}

// precondition gives a check, as a last argument, the throw that it stands for.
func precondition(l *flow.Lowerer, n syntax.Node, callee *flow.Node, arguments []*flow.Node) *flow.Node {
	thrown := preconditions[callee.Text]
	failure := l.Make(flow.Throw, n, "", l.Make(flow.Name, n, thrown))
	if subject := arguments[0]; thrown != "NullPointerException" {
		arguments[0], failure = flow.Skip(l, n), l.Make(flow.Block, n, "", l.Make(flow.Assert, n, "", subject), failure)
	} else if subject.Path() != "" {
		failure = l.Make(flow.If, n, "", l.Make(flow.Compare, n, "==", subject, l.Make(flow.Keyword, n, "null")), failure)
	}
	return l.Make(flow.Call, n, "", slices.Concat([]*flow.Node{callee}, arguments, []*flow.Node{l.Make(flow.Func, n, "", failure)})...)
}

func isListLiteral(n *flow.Node) bool {
	return n.Op == flow.Call && slices.Contains([]string{"List.of", "Set.of", "Arrays.asList", "EnumSet.of"}, n.Kids[0].Path())
}

// throwResults turns what a supplier of exceptions returns into what is thrown.
func throwResults(n *flow.Node) {
	switch n.Op {
	case flow.Return:
		n.Op = flow.Throw
	case flow.Block, flow.If:
		for _, kid := range n.Kids {
			throwResults(kid)
		}
	}
}

// lowerReference reads `Files::delete` as the lambda that it abbreviates.
func lowerReference(l *flow.Lowerer, n syntax.Node) *flow.Node {
	call := l.Make(flow.New, n, "", l.Lower(n.First()))
	if !n.Child("new").Exists() {
		call = l.Make(flow.Call, n, "", l.Make(flow.Member, n, n.Last().Text(), call.Kids[0]))
	}
	return l.Make(flow.Func, n, "", l.Make(flow.Return, n, "", call))
}

// lowerConstructorCall reads `this(...)` and `super(...)` as building that type.
func lowerConstructorCall(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.New, n, "", l.Append([]*flow.Node{l.Lower(n.Field("constructor"))}, n.Field("arguments"))...)
}
