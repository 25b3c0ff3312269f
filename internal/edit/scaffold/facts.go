package scaffold

import (
	"fmt"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/wording"
	"needlint/internal/support/ident"
)

// mostFacts is how many facts of one kind a draft lists.
const mostFacts = 8

func moduleFacts(program code.Program, file *code.File) (facts []string) {
	var names []string
	for _, s := range program.Public(file) {
		name, _, _ := strings.Cut(s.Name, ".")
		names = append(names, name)
	}
	if len(names) > 0 {
		facts = append(facts, "offers "+listed(names))
	}
	if names = projectErrors(program.FileScope(file)); len(names) > 0 {
		facts = append(facts, "raises "+listed(names))
	}
	if len(file.Unparsed) > 0 {
		facts = append(facts, "does not fully parse, so it may have more symbols")
	}
	return facts
}

func projectErrors(scope *code.Scope) (names []string) {
	for _, r := range scope.Raises {
		if r.Origin == code.Project && !r.Passed {
			names = append(names, r.Name)
		}
	}
	return names
}

// symbolFacts lists what a record could say and needlint could check.
func symbolFacts(s *code.Symbol, scope *code.Scope) []string {
	var signatures, branches, guards, raises, calls []string
	for _, signature := range scope.Signatures {
		signatures = append(signatures, describe(signature))
	}
	for _, b := range scope.Branches {
		branches = append(branches, "branches on `"+b.Text()+"`"+via(b.Site))
	}
	// A test that only guards against errors is no branch.
	for _, c := range scope.Comparisons {
		if c.Then.Fails || c.Else.Fails {
			guards = append(guards, "may fail on the test `"+c.Text()+"`"+via(c.Site))
		}
	}
	for _, r := range scope.Raises {
		verb := "raises"
		if r.Returned {
			verb = "returns the error"
		}
		if r.Name != "" && !r.Passed {
			raises = append(raises, verb+" `"+r.Name+"`"+via(r.Site))
		}
	}
	called := map[string]bool{}
	for _, c := range scope.Calls {
		if c.Boundary != "" && !called[c.Name] {
			called[c.Name] = true
			calls = append(calls, "calls `"+c.Name+"` ("+c.Boundary+")"+via(c.Site))
		}
	}
	facts := slices.Concat(fewest(signatures), fewest(branches), fewest(guards), fewest(raises), fewest(calls))
	if len(scope.Unparsed) > 0 {
		facts = append(facts, "a part of `"+s.Label()+"` does not parse, so it may do more")
	}
	return facts
}

// unsaidFacts lists the errors and the endings that a draft's sentences leave to a person.
func unsaidFacts(w wording.Wording, scope *code.Scope) []string {
	var errors, facts []string
	for _, name := range projectErrors(scope) {
		if !slices.ContainsFunc(w.Sentences, func(s wording.Sentence) bool { return strings.Contains(s.Text, ident.Last(name)+"`") }) {
			errors = append(errors, "no sentence names the error `"+name+"`")
		}
	}
	for _, site := range w.Unsaid {
		line, _ := site.Position()
		facts = append(facts, fmt.Sprintf("no sentence says how it ends at %s:%d", site.File.Path, line))
	}
	return slices.Concat(fewest(errors), fewest(facts))
}

func describe(signature code.Signature) string {
	var parameters, parts []string
	for _, p := range signature.Params {
		if p.Name != "" && p.Type != "" {
			parameters = append(parameters, "`"+p.Name+"` ("+p.Type+")")
		} else if p.Name+p.Type != "" {
			parameters = append(parameters, "`"+p.Name+p.Type+"`")
		}
	}
	if len(parameters) > 0 {
		parts = append(parts, "takes "+strings.Join(parameters, ", "))
	}
	if len(signature.Result.Core) > 0 {
		parts = append(parts, "returns "+signature.Result.Type)
	}
	return strings.Join(parts, "; ")
}

func via(s code.Site) string {
	if s.Via == "" {
		return ""
	}
	return ", via `" + s.Via + "`"
}

// fewest drops repeats and blanks, and counts what is beyond mostFacts.
func fewest(facts []string) (kept []string) {
	seen := map[string]bool{"": true}
	for _, fact := range facts {
		if !seen[fact] {
			seen[fact], kept = true, append(kept, fact)
		}
	}
	if len(kept) > mostFacts+1 {
		kept = append(kept[:mostFacts], fmt.Sprintf("and %d more", len(kept)-mostFacts))
	}
	return kept
}

func listed(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = "`" + name + "`"
	}
	return strings.Join(fewest(quoted), ", ")
}
