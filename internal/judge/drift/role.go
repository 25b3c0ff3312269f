package drift

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
	"needlint/internal/support/memo"
	"needlint/internal/support/wordset"
)

// weightOf says how much it matters whether, and when, an effect occurs.
func weightOf(r *reader, e *effect) weight {
	if e.kind >= assertion && !e.isOutput || e.kind == call && (r.isForDebugging(e) || r.isHint(e)) || r.onlyGivesValue(e) {
		return ifSubject
	}
	return always
}

// hints holds the words of the calls that check what is held to be so, or speak to a compiler. roomers set memory aside.
var hints, roomers = wordset.Of(`assert unused fence dmb dsb isb`), wordset.Of(`reserve reserve_exact shrink_to_fit Grow`)

// isHint reports whether a call changes no result of a correct program.
func (r *reader) isHint(e *effect) bool {
	call := e.steps[0].Value
	if roomers.Has(call.Name()) {
		return call.Method && r.nearby(call.Name()) == nil
	}
	// To assert a pin or a line is something else, and is spelt in lower case.
	words := outcome.Words(call.Name())
	return len(words) > 0 && hints.Has(words[len(words)-1]) && (!strings.HasSuffix(call.Name(), "assert") && !strings.HasSuffix(call.Name(), "unused"))
}

// dropsParameter reports whether a call drops what a Rust function owns, and would drop at its end anyway.
func (r *reader) dropsParameter(s *outcome.Step) bool {
	return ident.Last(s.Name) == "drop" && r.table.Semantics.TailValue && !s.Value.Method && len(s.Value.Args) == 1 && s.Value.Args[0].Op == outcome.Parameter &&
		!slices.ContainsFunc(r.table.Steps[slices.Index(r.table.Steps, s)+1:], func(later *outcome.Step) bool { return later.Kind == outcome.Call || later.Kind == outcome.Write })
}

// isUpkeep reports whether a write only empties a field that the other version's file knows nothing of.
func (r *reader) isUpkeep(e *effect) bool {
	s := e.steps[0]
	return s.Kind == outcome.Write && s.Place.Op == outcome.Member && (e.value.form == fixed && isEmpty(e.value) || isNothing(e.value)) && !r.other.mentions(s.Place.Name())
}

// writtenFields returns the fields that a table stores to or into.
func (r *reader) writtenFields() (names []string) {
	for _, s := range r.table.Steps {
		if s.Kind != outcome.Write {
			continue
		}
		field := s.Place
		for len(field.Args) > 0 && field.Args[0].Op == outcome.Member {
			field = field.Args[0]
		}
		if !slices.Contains(names, field.Name()) {
			names = append(names, field.Name())
		}
	}
	return names
}

// fillers holds the functions of C's library that only store in their first argument.
var fillers = wordset.Of(`memcpy memmove memset strcpy strncpy sprintf snprintf`)

// onlyGivesValue reports whether a call is made for its result, and so shows in the effects that use or depend on that.
func (r *reader) onlyGivesValue(e *effect) bool {
	return e.kind == call && r.boundary(e) == "" && !slices.ContainsFunc(e.steps, func(s *outcome.Step) bool { return !r.isUsed(s) })
}

func (r *reader) isUsed(made *outcome.Step) bool {
	if args := made.Value.Args; fillers.Has(made.Name) && len(args) > 0 && args[0].Op == outcome.Address && len(args[0].Args[0].Args) == 0 {
		return true
	}
	uses := func(x *outcome.Term) bool { return x != nil && holds(x, made.Value) }
	isTested := func(a *outcome.Atom) bool { return uses(a.Subject) }
	// To log that a call failed is no use of its result.
	isChecked := slices.ContainsFunc(r.table.Tested(), isTested)
	return slices.ContainsFunc(r.table.Steps, func(s *outcome.Step) bool {
		switch {
		case s == made || s.Kind == outcome.Bind || s.Kind == outcome.Test:
			return false
		case s.Kind == outcome.Call && (r.isLogging(s) || isChecked && s.Inert):
			return !isChecked && uses(s.Value)
		}
		return uses(s.Value) || uses(s.Place) || isChecked && r.decides(s) && slices.ContainsFunc(r.table.Atoms(s.When), isTested)
	})
}

// decides reports whether a step is an effect of its own.
func (r *reader) decides(s *outcome.Step) bool {
	e := r.effectOf(s)
	return e != nil && e.kind <= call
}

// boundary says which boundary a call crosses, or is "".
func (r *reader) boundary(e *effect) string {
	for _, c := range r.scope.Calls {
		if site := e.steps[0].Site; e.kind == call && c.Boundary != "" && c.File == site.File && c.End == site.End {
			return c.Boundary
		}
	}
	return ""
}

// holds reports whether a term is made of a part. An unknown value is not: a call may only have disturbed it.
func holds(x, part *outcome.Term) bool {
	return x == part || (x.Op != outcome.Unknown || x.Text == "") && slices.ContainsFunc(x.Args, func(arg *outcome.Term) bool { return holds(arg, part) })
}

// levels holds the methods of a logger that are not spelt as one.
var levels = wordset.Of(`error errorf err fatal fatalf exception critical crit notice infof warnf warningf debugf tracef msg message output operator e w i d v`)

var logClasses = wordset.Of(`Log LOG Logger LOGGER logger logging console`)

// isLogger reports whether a callee only writes a message. Not all that is done to a log or a console is that.
func isLogger(callee string) bool {
	name := ident.Last(callee)
	words := outcome.Words(name)
	return outcome.IsLogging(callee) && !slices.Contains(words, "set") && (outcome.IsLogging(name) || slices.ContainsFunc(words, levels.Has) || logClasses.Has(ident.Outer(callee)))
}

// isLogging reports whether a call only writes a message. Between two versions, what it is given may show that too.
func (r *reader) isLogging(s *outcome.Step) bool {
	if s.Value.Op != outcome.Result || r.other == nil {
		return s.Value.Op == outcome.Result && isLogger(s.Name)
	}
	return isLogger(s.Name) || r.isReport(s)
}

// reporters holds the words of the calls that show data to whoever debugs the code.
var reporters = wordset.Of(`dbg hexdump dump`)

var placeholder = memo.Regexp(`%[-#\d.lhz]*[a-zA-Z]|\{[^ }]*\}`)

// isReport reports whether a call stands alone and starts with a line of prose to be filled in, or is named for dumping what it is given.
func (r *reader) isReport(s *outcome.Step) bool {
	words, args := outcome.Words(s.Value.Name()), s.Value.Args
	if len(args) == 0 || !args[0].Is(outcome.String) || slices.ContainsFunc(words, senders.Has) || slices.ContainsFunc(words, stoppers.Has) {
		return false
	}
	text := args[0].Literal.Text
	return (slices.ContainsFunc(words, reporters.Has) || len(strings.Fields(text)) > 2 && placeholder().MatchString(text)) && r.isStatement(s)
}

// stoppers holds the words of the calls that do more with a message than to show it.
var stoppers = wordset.Of(`panic abort die exit fail fatal raise throw assert set error`)

var printers = wordset.Of(`print print! println! printf std.printf std.cout.operator<< cout.operator<< fmt.Print fmt.Println fmt.Printf System.out.println System.out.printf`)

// isForUser reports whether a message goes to the standard output, in every build, and with no switch or format for debugging.
func (r *reader) isForUser(e *effect) bool {
	return printers.Has(e.steps[0].Name) && !strings.Contains(written(e.steps[0].Site), "?}") && !r.isForDebugging(e) && !slices.ContainsFunc(r.table.Atoms(e.steps[0].Cause), isUndecided)
}

// isForDebugging reports whether an effect needs a switch such as `verbose` to be on.
func (r *reader) isForDebugging(e *effect) bool {
	return r.boundary(e) == "" && !slices.ContainsFunc(e.steps, func(s *outcome.Step) bool {
		return !slices.ContainsFunc(r.table.Atoms(s.Cause), func(a *outcome.Atom) bool {
			name := folded(a.Subject.Name())
			return (name == "debug" || name == "verbose") && r.table.Entails(s.When, r.table.Truthy(outcome.Just(a.Subject)))
		})
	})
}

// acts reports whether a call may do more than give a value.
func (r *reader) acts(s *outcome.Step) bool {
	if r.other != nil && ident.Last(ident.Outer(s.Name)) == "Status" && r.table.Semantics.References {
		return false
	}
	return !r.isQuery(s.Value) && (!s.Inert || r.aliases[s.Value.Name()] != "") || s.Name == "delete" || isLocking(s.Name) ||
		r.other != nil && (outcome.IsLogging(s.Name) || r.isStatement(s))
}

// isStatement reports whether a call stands alone. Whatever its name, it is then made for what it does.
func (r *reader) isStatement(call *outcome.Step) bool {
	text := call.Site.File.Text
	before, after := strings.TrimRight(text[:call.Site.Start], " \t"), strings.TrimLeft(text[call.Site.End:], " \t")
	if !strings.HasSuffix(before, "\n") || !strings.HasPrefix(after, ";") && (!strings.HasPrefix(after, "\n") || r.table.Semantics.TailValue) {
		return false
	}
	return !slices.ContainsFunc(r.table.Steps, func(s *outcome.Step) bool {
		return s != call && s.Site.File == call.Site.File && s.Site.Start <= call.Site.Start && call.Site.End <= s.Site.End || s.Kind == outcome.Test && s.Left[0].Term == call.Value
	})
}

// isGuard reports whether an object is made and never used. Its constructor is then the point, as that of a lock's guard is.
func (r *reader) isGuard(made *outcome.Step) bool {
	x := made.Value
	isReadLater := func(local string) bool {
		return slices.ContainsFunc(sitesOf(r.followed), func(function code.Site) bool {
			return function.File == made.Site.File && function.Contains(made.Site.Start) && len(slices.Collect(code.Tokens(whole(function), local))) > 1
		})
	}
	return x.Op == outcome.Built && !slices.ContainsFunc(x.Names, isReadLater) && len(x.Args) > 0 && x.Text != "array" && r.table.Semantics.Exceptions && !isPlumbing(x.Name()) &&
		!slices.ContainsFunc(r.table.Steps, func(s *outcome.Step) bool {
			return s != made && s.Kind != outcome.Bind && slices.ContainsFunc([]*outcome.Term{s.Value, s.Place, s.Error}, func(user *outcome.Term) bool {
				return user != nil && user.Has(func(part *outcome.Term) bool { return part == x })
			})
		})
}

func isLocking(callee string) bool {
	return strings.Contains(strings.ToLower(ident.Last(callee)), "lock")
}

// isAssertion reports whether an ending is one that the author holds to be out of reach.
// Rust's assert! is no such thing: it is how a function refuses its arguments there.
func (r *reader) isAssertion(s *outcome.Step) bool {
	text := written(s.Site)
	if s.Kind == outcome.Exit && r.table.Semantics.TailValue {
		return s.Value.Text == "unwrap" || s.Value.Text == "expect" || strings.HasPrefix(text, "debug_assert") || strings.HasPrefix(text, "unreachable")
	}
	return s.Kind != outcome.Return && strings.HasPrefix(text, "assert")
}
