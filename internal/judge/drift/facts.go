// Package drift says what changed in the behaviour of a scope, in words. Differ
// compares the outcome tables of two versions, and Concerns holds the changes
// against a record's sentences. Compare needs only a digest of the older version,
// as a review keeps it, and counts any change that is not shown to be harmless.
package drift

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/support/ident"
)

// The aspects of behaviour. Their names are keys in the review file.
const (
	signature  = "signature"
	raises     = "raises"
	boundaries = "boundaries"
	conditions = "conditions"
	literals   = "literals"
	operators  = "operators"
	calls      = "calls"
	helpers    = "helpers"
	catches    = "catches"
	members    = "members"
)

// loose names the form of an aspect that survives moving code into or out of a
// helper: without repeats, and without the plumbing that passes results along.
func loose(aspect string) string { return aspect + "-set" }

var looseAspects = []string{conditions, literals, operators, members}

// lists returns each aspect of a scope as a sorted list.
func lists(s *code.Scope) map[string][]string {
	all := map[string][]string{signature: signatures(s)}
	add := func(aspect, item string, plumbing bool) {
		if all[aspect] = append(all[aspect], item); !plumbing {
			all[loose(aspect)] = append(all[loose(aspect)], item)
		}
	}
	for _, r := range s.Raises {
		if name := errorName(r); !r.Passed && name != "" {
			all[raises] = append(all[raises], name)
		}
	}
	for _, c := range s.Calls {
		if name := calleeName(c); name != "" && !isInside(s, c) {
			all[calls] = append(all[calls], name)
		}
		if c.Boundary != "" {
			all[boundaries] = append(all[boundaries], c.Boundary)
		}
	}
	for _, member := range s.Members {
		if member.Kind == code.Function && !isInterface(s, member) {
			all[helpers] = append(all[helpers], member.Short())
		}
	}
	for _, caught := range s.Catches {
		all[catches] = append(all[catches], ident.Last(caught))
	}
	for _, c := range s.Comparisons {
		test, anonymous := condition(c)
		plumbing := c.Value.Kind == code.Keyword || c.Left == "_" && c.Value.Text == "0" && c.Then.Fails
		if all[conditions] = append(all[conditions], test); !plumbing {
			all[loose(conditions)] = append(all[loose(conditions)], anonymous)
		}
	}
	for _, literal := range s.Literals {
		add(literals, literal.String(), literal.Kind == code.Keyword || literal.Text == "" || literal.Text == "0")
	}
	for _, operator := range s.Operators {
		add(operators, operator, operator == "unpack" || operator == "?")
	}
	for aspect, items := range all {
		if slices.Sort(items); aspect != conditions && aspect != literals && aspect != operators {
			all[aspect] = slices.Compact(items)
		}
	}
	return all
}

// isInterface reports whether member is a cited symbol or a public member of one.
func isInterface(s *code.Scope, member *code.Symbol) bool {
	return slices.ContainsFunc(s.Symbols, func(cited *code.Symbol) bool {
		return member.Qualified() == cited.Qualified() || !member.Private && strings.HasPrefix(member.Qualified(), cited.Qualified()+".")
	})
}

// signatures leaves out the cited symbol's own name, so that a rename is no drift.
func signatures(s *code.Scope) (all []string) {
	for _, member := range s.Members {
		if !isInterface(s, member) {
			continue
		}
		name := ""
		if !slices.ContainsFunc(s.Symbols, func(cited *code.Symbol) bool { return cited.Name == member.Name }) && !strings.HasSuffix(member.Owner(), member.Short()) {
			name = member.Short()
		}
		for _, sig := range member.Signatures {
			params := make([]string, len(sig.Params))
			for i, p := range sig.Params {
				params[i] = strings.Trim(p.Name+": "+constFirst(p.Type), ": ")
			}
			all = append(all, name+"("+strings.Join(params, ", ")+")"+strings.TrimSuffix(" -> "+constFirst(sig.Result.Type), " -> "))
		}
		for _, decorator := range member.Decorators {
			all = append(all, "@"+decorator)
		}
		for _, base := range member.Bases {
			all = append(all, "base "+base)
		}
		if member.Kind != code.Function && name != "" {
			all = append(all, strings.TrimSuffix(name+": "+member.TypeName, ": "))
		}
	}
	return all
}

// constFirst writes `T const&` as `const T&`, in the arguments of a template too.
func constFirst(written string) string {
	const word = "const"
	for from := 0; ; {
		at := -1
		for found := range code.Tokens(written[from:], word) {
			at = from + found
			break
		}
		if at < 0 {
			return written
		}
		from = at + len(word)
		start, depth := at, 0
		for ; start > 0 && (depth > 0 || strings.IndexByte("<(,*&)", written[start-1]) < 0); start-- {
			depth += strings.Count(written[start-1:start], ">") - strings.Count(written[start-1:start], "<")
		}
		if base := strings.TrimSpace(written[start:at]); base != "" && (start == 0 || strings.IndexByte("<(,", written[start-1]) >= 0) {
			moved := written[:start] + word + " " + base
			written, from = moved+written[from:], len(moved)
		}
	}
}

// errorName does not depend on how the error was imported.
func errorName(r code.Raise) string {
	if r.Target != nil && (r.Target.Kind != code.Type || !strings.HasPrefix(r.Name, r.Target.Short()+".")) {
		return r.Target.Name
	}
	if r.Target != nil {
		return r.Name
	}
	return ident.Last(r.Name)
}

func calleeName(c code.Call) string {
	switch {
	case c.Target != nil:
		return c.Target.Name
	case c.Origin == code.Library:
		return c.Name
	}
	return strings.TrimPrefix(ident.Last(c.Name), "?")
}

// isInside reports whether a call stays in the scope, or only builds what it raises.
func isInside(s *code.Scope, c code.Call) bool {
	return slices.Contains(s.Members, c.Target) ||
		c.Origin == code.Unknown && slices.ContainsFunc(s.Members, func(m *code.Symbol) bool { return m.Private && m.Short() == ident.Last(c.Name) }) ||
		slices.ContainsFunc(s.Raises, func(r code.Raise) bool {
			return r.File == c.File && r.Contains(c.Start) && !r.Passed && slices.Contains(r.Kinds, ident.Last(c.Name))
		})
}

// condition returns a comparison in a form that swapping its sides, renaming a
// local or naming a constant leaves alone, and that form without its subject.
func condition(c code.Comparison) (test, anonymous string) {
	side := func(form string) string {
		if strings.ContainsAny(form, "([ ") && !strings.HasPrefix(form, `"`) {
			return "_"
		}
		return form
	}
	value := c.Value
	if c.Constant.Kind != code.NoValue {
		value = c.Constant
	}
	left, op, right := side(c.Left), c.Op, side(c.Right)
	if value.Kind != code.Named && value.Kind != code.NoValue {
		return left + " " + op + " " + value.String(), "_ " + op + " " + value.String()
	}
	unordered := min(op, code.Mirror(op))
	if left > right || left == right && op != unordered {
		left, op, right = right, code.Mirror(op), left
	}
	return left + " " + op + " " + right, "_ " + unordered + " _"
}
