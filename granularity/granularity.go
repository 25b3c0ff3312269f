// Package granularity decides whether a symbol deserves a record of its own or
// only a marker. The decision is a pure function of the symbol's facts.
package granularity

// @need-ids: TASK_GRANULARITY

import (
	"cmp"
	"slices"
	"strings"

	"needlint/code"
)

// The names of the four axes.
const (
	Branches         = "branches"
	ProjectException = "project-exception"
	TypeTransform    = "type-transform"
	Boundary         = "boundary"
)

// Settings tunes the decision. The zero value is the default.
type Settings struct {
	// MinPaths is the number of paths at which Branches fires; 0 means 2.
	MinPaths int
}

// Evidence is a place in the code that makes an axis fire.
type Evidence struct {
	code.Site
	// Reason says what the place shows, such as "raises `Full`".
	Reason string
}

// Axis is one reason for a record. It fires when it has evidence.
type Axis struct {
	Name     string
	Evidence []Evidence
}

// Verdict holds all four axes, in the order of their constants.
type Verdict []Axis

// Firing returns the axes that fire. With none, a marker is enough.
func (v Verdict) Firing() []Axis {
	return slices.DeleteFunc(slices.Clone(v), func(a Axis) bool { return len(a.Evidence) == 0 })
}

// Decide weighs the scope of one symbol. No axis fires for what is no function.
func Decide(scope *code.Scope, settings Settings) Verdict {
	if len(scope.Symbols) == 0 || scope.Symbols[0].Kind != code.Function {
		scope = &code.Scope{}
	}
	return Verdict{
		{Branches, branches(scope, cmp.Or(settings.MinPaths, 2))},
		{ProjectException, projectExceptions(scope)},
		{TypeTransform, typeTransforms(scope)},
		{Boundary, boundaries(scope)},
	}
}

func branches(scope *code.Scope, minPaths int) (evidence []Evidence) {
	if scope.Paths() < minPaths {
		return nil
	}
	evidence = slices.Grow(evidence, len(scope.Branches))
	for _, b := range scope.Branches {
		evidence = append(evidence, Evidence{b.Site, "branches on `" + b.Text() + "`"})
	}
	return evidence
}

func projectExceptions(scope *code.Scope) (evidence []Evidence) {
	for _, r := range scope.Raises {
		if r.Origin == code.Project && !r.Passed {
			evidence = append(evidence, Evidence{r.Site, "raises `" + r.Name + "`"})
		}
	}
	return evidence
}

func typeTransforms(scope *code.Scope) (evidence []Evidence) {
	for _, signature := range scope.Signatures {
		var given []string
		for _, p := range signature.Params {
			given = append(given, p.Core...)
		}
		made := slices.DeleteFunc(slices.Clone(signature.Result.Core), func(t string) bool { return slices.Contains(given, t) })
		if len(given) > 0 && len(made) > 0 {
			reason := "turns " + quoted(given) + " into " + quoted(made)
			evidence = append(evidence, Evidence{signature.Site, reason})
		}
	}
	return evidence
}

func boundaries(scope *code.Scope) (evidence []Evidence) {
	for _, c := range scope.Calls {
		if c.Boundary != "" {
			evidence = append(evidence, Evidence{c.Site, "calls `" + c.Name + "` (" + c.Boundary + ")"})
		}
	}
	return evidence
}

func quoted(types []string) string {
	var distinct []string
	for _, t := range types {
		if !slices.Contains(distinct, t) {
			distinct = append(distinct, t)
		}
	}
	return "`" + strings.Join(distinct, "`, `") + "`"
}
