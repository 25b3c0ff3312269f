package wording

import (
	"slices"
	"strconv"
	"strings"

	"needlint/code"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
	"needlint/internal/support/memo"
)

// longestCode is the size in bytes up to which code stands in a sentence.
const longestCode = 60

var (
	hexadecimal = memo.Regexp(`\b0[xX][0-9a-fA-F]+`)
	// unfit is what would end a literal, or be taken for a template or an escape.
	unfit      = memo.Regexp("[`{}\\\\\\x00-\\x1f]")
	arithmetic = []string{"+", "-", "*", "/", "%", "<<", ">>", "&", "|"}
)

func quoted(text string) string {
	if text == "" || len(text) > longestCode || unfit().MatchString(text) {
		return ""
	}
	return "`" + text + "`"
}

// value words a term, or returns "" for one that a reader could not find in the code. near is code that has the term.
func (w *writer) value(x *outcome.Term, near string) string {
	switch {
	case x.Op == outcome.Number:
		return numeral(x, near)
	case x.Op == outcome.Length:
		return joined("the length of ", quoted(w.spell(x.Args[0], near)))
	case x.Op == outcome.Operation && x.Text == "cast":
		return w.value(x.Args[0], near)
	}
	return quoted(w.spell(x, near))
}

func numeral(x *outcome.Term, near string) string {
	for _, written := range hexadecimal().FindAllString(near, -1) {
		if n, err := strconv.ParseUint(written, 0, 53); err == nil && float64(n) == x.Number {
			return written
		}
	}
	// Larger numbers have lost digits.
	if x.Number > 1<<53 || x.Number < -(1<<53) {
		return ""
	}
	return x.Text
}

// spell returns a term as the language would write it, or "".
func (w *writer) spell(x *outcome.Term, near string) string {
	switch x.Op {
	case outcome.Number:
		return numeral(x, near)
	case outcome.String:
		if strings.Contains(x.Text, `"`) || !w.writesAnywhere(`"`+x.Text+`"`, "'"+x.Text+"'") {
			return ""
		}
		return x.String()
	case outcome.Bool:
		if w.Semantics.AssignDeclares {
			return strings.ToUpper(x.Text[:1]) + x.Text[1:]
		}
		return x.Text
	case outcome.Null:
		for _, word := range []string{"undefined", "nullptr", "NULL_PTR", "NULL", "std::nullopt"} {
			if strings.Contains(near, word) {
				return word
			}
		}
		return x.Text
	case outcome.Parameter, outcome.Receiver:
		if w.isPattern(x) {
			return ""
		}
		return x.Text
	case outcome.Constant:
		return w.path(x.Text)
	case outcome.Member:
		return w.member(x)
	case outcome.Item:
		if w.isPattern(x.Args[0]) {
			return w.local(x)
		}
		return joined(joined(w.spell(x.Args[0], near), "["), joined(w.spell(x.Args[1], near), "]"))
	case outcome.Result:
		return w.call(x)
	case outcome.Operation:
		return w.operation(x, near)
	}
	return ""
}

func (w *writer) writesAnywhere(texts ...string) bool {
	return slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(w.text, text) })
}

// writes reports whether the scope has some code, at the start of a word.
func (w *writer) writes(text string) bool {
	for rest := w.text; ; {
		i := strings.Index(rest, text)
		if i <= 0 || !ident.IsByte(rest[i-1]) {
			return i >= 0
		}
		rest = rest[i+1:]
	}
}

// path returns a dotted name with the signs that the code has in it, or "" if the code does not have it.
func (w *writer) path(dotted string) (text string) {
	for _, name := range strings.Split(dotted, ".") {
		if _, inComment, found := w.scope.Find(name); !found || inComment {
			return ""
		}
		signs := []string{".", "->", "::", "?."}
		if i := slices.IndexFunc(signs, func(sign string) bool { return w.writes(text + sign + name) }); text != "" && i < 0 {
			return ""
		} else if text != "" {
			text += signs[i]
		}
		text += name
	}
	return text
}

func (w *writer) member(x *outcome.Term) string {
	owner := x.Args[0]
	switch {
	case x.Text == "*":
		return joined("*", w.spell(owner, ""))
	case owner.Op == outcome.World, w.isPattern(owner):
		return w.path(x.Text)
	case owner.Op == outcome.Receiver && owner.Text == "this" && w.Semantics.ImplicitReceiver:
		// A parameter of the same name would be taken for the field.
		if !slices.ContainsFunc(w.Inputs, func(in outcome.Input) bool { return in.Term.Text == x.Text }) {
			return w.path(x.Text)
		}
	}
	of := w.local(owner)
	if owner.Op != outcome.Result && owner.Op != outcome.Operation {
		of = w.spell(owner, "")
	}
	if w.Semantics.ZeroIsFalse && (strings.HasSuffix(owner.Type, "*") || w.writesAnywhere("->"+x.Text)) {
		return joined(joined(of, "->"), w.path(x.Text))
	}
	if w.Semantics.Truthy && !w.writesAnywhere("."+x.Text) {
		// It is a key, or is taken out by a pattern.
		return ""
	}
	return joined(joined(of, "."), w.path(x.Text))
}

// isPattern reports whether a term is a parameter that has no name, since the signature takes it apart.
func (w *writer) isPattern(x *outcome.Term) bool {
	return slices.ContainsFunc(w.Inputs, func(in outcome.Input) bool {
		return in.Term == x && (strings.HasPrefix(source(in.Site), "{") || strings.HasPrefix(source(in.Site), "["))
	})
}

// local returns the name of a local of the function itself that has this value and never another, or "".
func (w *writer) local(x *outcome.Term) string {
	for _, name := range x.Names {
		binds := slices.DeleteFunc(slices.Clone(w.Steps), func(s *outcome.Step) bool { return s.Kind != outcome.Bind || s.Name != name || s.In != nil })
		if len(binds) == 1 && !binds[0].Looped && len(name) >= shortestLocal && w.path(name) != "" {
			return name
		}
	}
	return ""
}

// call returns a call with its arguments, or without them if it is the only one of that function.
func (w *writer) call(x *outcome.Term) string {
	name, arguments := w.path(x.Text), x.Args
	if x.Method {
		if arguments = arguments[1:]; w.hasObscureLocal(name) {
			name = joined(w.spell(x.Args[0], ""), "."+x.Name())
		}
	}
	isOnly, written := true, ""
	for _, s := range w.Steps {
		if s.Kind == outcome.Call && s.Value == x && (s.Looped || s.Foreign || s.In != nil && x.Method && !strings.HasPrefix(x.Text, x.Args[0].String()+".")) {
			// A helper's name for an object means nothing here.
			return ""
		} else if s.Kind == outcome.Call && s.Value == x && s.In == nil {
			written = strings.NewReplacer("( ", "(", " )", ")").Replace(strings.Join(strings.Fields(source(s.Site)), " "))
		}
		isOnly = isOnly && (s.Kind != outcome.Call || s.Value == x || s.Name != x.Text)
	}
	var spelt []string
	for _, argument := range arguments {
		spelt = append(spelt, w.spell(argument, ""))
	}
	whole := name + "(" + strings.Join(spelt, ", ") + ")"
	switch {
	case name == "":
	case w.hasObscureLocal(name):
	case !w.hasObscureLocal(written) && strings.HasPrefix(written, name+"(") && quoted(written) != "" && (isOnly || w.count(written) == 1):
		return written
	case !slices.Contains(spelt, "") && len(whole) <= longestCode && (isOnly || len(spelt) > 0 && w.count(whole) == 1):
		return whole
	case isOnly && slices.ContainsFunc(w.scope.Calls, func(c code.Call) bool { return c.Target != nil && c.Target.Short() == x.Name() }):
		return name + "(...)"
	}
	return ""
}

// shortestLocal is the length from which the name of a local tells a reader what it holds.
const shortestLocal = 3

func (w *writer) hasObscureLocal(text string) bool {
	return slices.ContainsFunc(strings.FieldsFunc(text, ident.Separates), func(word string) bool {
		return len(word) < shortestLocal && !slices.ContainsFunc(w.Inputs, func(in outcome.Input) bool { return in.Term.Text == word }) &&
			slices.ContainsFunc(w.Steps, func(s *outcome.Step) bool { return s.Kind == outcome.Bind && s.Name == word })
	})
}

func (w *writer) count(text string) int {
	compact := strings.NewReplacer(" ", "", "\t", "", "\n", "", "'", `"`)
	return strings.Count(compact.Replace(w.text), compact.Replace(text))
}

func (w *writer) operation(x *outcome.Term, near string) string {
	operand := func(arg *outcome.Term) string {
		for arg.Op == outcome.Operation && arg.Text == "cast" {
			arg = arg.Args[0]
		}
		if arg.Op == outcome.Operation && len(arg.Args) == 2 && arg.Text != "part" && (arg.Text != x.Text || arg != x.Args[0]) {
			return joined("(", joined(w.spell(arg, near), ")"))
		}
		return w.spell(arg, near)
	}
	switch {
	case x.Text == "cast":
		return w.spell(x.Args[0], near)
	case x.Text == "-" && len(x.Args) == 1:
		return joined("-", operand(x.Args[0]))
	case len(x.Args) == 2 && slices.Contains(arithmetic, x.Text):
		return joined(joined(operand(x.Args[0]), " "+x.Text+" "), operand(x.Args[1]))
	case x.Text == "part":
		return w.local(x)
	}
	return ""
}
