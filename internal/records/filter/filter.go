// Package filter interprets sphinx-needs' filter strings: the subset of Python
// expressions that people write there, with Python's semantics. It runs no Python.
package filter

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"needlint/internal/expr/pyregex"
	"needlint/need"
)

// The limits on a filter.
const (
	// MaxLength is the most bytes in a filter, and MaxDepth its deepest nesting.
	MaxLength = 256 << 10
	MaxDepth  = 200
	// MaxSteps bounds one evaluation. One that reads `needs` gets StepsPerNeed
	// more for each record, and MaxSelectSteps bounds a whole selection.
	MaxSteps       = 200_000
	StepsPerNeed   = 100
	MaxSelectSteps = 200_000_000
)

// ErrUnknowable matches the error for a filter that may well be right, but whose
// value only a build can know. Any other error means that the filter is wrong.
var ErrUnknowable = errors.New("only a build can know")

type unknowableError struct {
	cause     string
	undecided []*need.Need
}

func (e *unknowableError) Error() string        { return e.cause }
func (e *unknowableError) Is(target error) bool { return target == ErrUnknowable }

func unknowable(format string, args ...any) error {
	return &unknowableError{cause: fmt.Sprintf(format, args...)}
}

func unsupported(what string) error { return unknowable("needlint does not interpret %s", what) }

// Undecided returns the records that the Select that gave err could not decide.
func Undecided(err error) []*need.Need {
	if e, ok := errors.AsType[*unknowableError](err); ok {
		return e.undecided
	}
	return nil
}

// Env is what a filter sees beside the record. Filter data and variant data come
// from the record's Project.
type Env struct {
	// Doc is the docname of the document that holds the filter, for c.this_doc().
	Doc string
	// Current is `current_need`; nil stands for the record under test.
	Current *need.Need
	// Graph supplies back links. Without it they are empty, as they are for needextend.
	Graph *need.Graph
	// Variables holds further names, which hide the record's.
	Variables map[string]any
	// Cautious makes a field unknowable where its value depends on a declaration
	// that cannot be read. Otherwise it is the text as written, or None.
	Cautious bool
}

// Expr is a compiled filter. It is safe for concurrent use.
type Expr struct {
	source string
	root   *node
	names  []string
	// readsNeeds says that names holds `needs`.
	readsNeeds bool
	// patterns holds the regular expressions that are written out in calls of `search`.
	patterns map[string]*pyregex.Regexp
}

// Compile parses a filter. The empty one matches every record.
func Compile(source string) (*Expr, error) {
	if len(source) > MaxLength {
		return nil, unknowable("the filter is longer than the limit of %d bytes", MaxLength)
	}
	if strings.TrimSpace(source) == "" {
		return &Expr{source: source, root: &node{kind: constantNode, value: true}}, nil
	}
	root, err := parse(source)
	if err != nil {
		return nil, err
	}
	e := &Expr{source: source, root: root, patterns: map[string]*pyregex.Regexp{}}
	seen := map[string]bool{}
	root.walk(func(n *node) {
		if n.kind == nameNode && !seen[n.text] {
			seen[n.text] = true
			e.names = append(e.names, n.text)
		}
		if n.kind == callNode && n.args[0].text == "search" && len(n.args) > 1 {
			if pattern, ok := n.args[1].value.(string); ok {
				// A bad pattern is an error only once it is reached, as in Python.
				if re, err := pyregex.Compile(pattern); err == nil {
					e.patterns[pattern] = re
				}
			}
		}
	})
	e.readsNeeds = seen["needs"]
	return e, nil
}

// String returns the filter as written.
func (e *Expr) String() string { return e.source }

// Names returns each name in the filter once. The caller must not change it.
func (e *Expr) Names() []string { return e.names }

// ReadsOthers reports whether the filter's value for one record may depend on
// which other records there are.
func (e *Expr) ReadsOthers() bool {
	return slices.ContainsFunc(e.names, func(name string) bool {
		return name == "needs" || strings.HasSuffix(name, backSuffix) || strings.HasSuffix(name, "_dead_links")
	})
}

// Match reports whether a record passes the filter.
func (e *Expr) Match(n *need.Need, env Env) (bool, error) {
	ev := evaluator{env: env}
	return ev.match(e, n)
}

// Holds evaluates the expression on variables alone, as the `if` directive does.
// A map's keys are its attributes too, so variant data goes in as "var".
func (e *Expr) Holds(variables map[string]any) (bool, error) {
	ev := evaluator{env: Env{Variables: variables}, steps: MaxSteps, patterns: e.patterns}
	return ev.test(e.root)
}

// refuseConstant follows sphinx-needs, which takes a filter that is the same for
// every record, other than True and False, for a slip.
func (e *Expr) refuseConstant() error {
	root := e.root
	if root.kind == unaryNode && root.text != "not" && root.args[0].kind == constantNode {
		root = root.args[0]
	}
	_, isBool := root.value.(bool)
	if root.kind == constantNode && !isBool || root.kind == displayNode || root.kind == comprehensionNode && root.text == "(" {
		return errors.New("it is a constant, the same for every record; look for a stray comma or quotes")
	}
	return nil
}
