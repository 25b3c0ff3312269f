package drift

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

// value is a term without what a harmless edit changes: the names of locals,
// namespaces, conversions, and the way in which a text is put together.
type value struct {
	form  form
	label string
	parts []*value
	// key is the same for equal values. brief leaves out the arguments of calls
	// that do something, which are compared where the call is made.
	key, brief string
	// wording holds the literal pieces of a text, and translated says that one goes through a catalog.
	wording    []string
	translated bool
	term       *outcome.Term
	// named is what names has returned.
	named []string
}

type form uint8

const (
	fixed form = iota
	// place is a parameter, a variable or a member of one.
	place
	operation
	// made is the result of a call or a new object, which may gain and lose arguments.
	made
	message
)

var (
	translators = wordset.Of(`_ N_ gettext dgettext pgettext ngettext ugettext gettext_lazy tr translate i18n`)
	formatters  = wordset.Of(`format format_args formatted Sprintf Errorf arg`)
	// converters give the same content in another type.
	converters = wordset.Of(`cast to_vec to_string toString iter into_iter iter_mut as_mut_slice from bytes bytearray list tuple move forward`)
	// commutative operators mean the same with their operands in any order.
	commutative = wordset.Of(`* & | ^ ==`)
)

// reader turns the terms of one table into values.
type reader struct {
	*side
	table  *outcome.Table
	values map[*outcome.Term]*value
	// valued holds the tests that are a part of a value.
	valued []*outcome.Atom
	// statics holds the names of the static locals, once staticOf has looked for them.
	statics []string
	// whenComputed holds what computed has returned.
	whenComputed map[*outcome.Term]outcome.Formula
	answers
}

func (r *reader) value(x *outcome.Term) *value {
	if x == nil {
		return &value{label: "nothing", key: "nothing", brief: "nothing"}
	}
	v := r.values[x]
	if v == nil {
		v = r.read(x)
		r.values[x] = v
	}
	return v
}

func (r *reader) read(x *outcome.Term) *value {
	name := strings.TrimSuffix(x.Name(), "!")
	if r.other != nil {
		if v := r.loosely(x); v != nil {
			return v
		}
	}
	switch {
	case isMessage(x):
		return r.message(x)
	case x.Is(outcome.Null) && r.table.Semantics.ZeroIsFalse:
		return r.node(x, fixed, "0")
	case x.Is(outcome.Bool) && r.table.Semantics.ZeroIsFalse:
		return r.node(x, fixed, map[string]string{"true": "1", "false": "0"}[x.Literal.Text])
	case x.Literal != nil:
		return r.node(x, fixed, x.Literal.String())
	case x.Op == outcome.Constant && len(x.Args) == 1:
		return r.value(x.Args[0])
	case x.Op == outcome.Constant:
		return r.node(x, fixed, r.alias(lastName(x.Text)))
	case pathOf(x) != "":
		return r.node(x, place, r.alias(pathOf(x)))
	case x.Op == outcome.Address, x.Op == outcome.Wrapped && x.Text != "Err", x.Op == outcome.Member && x.Text == "*",
		x.Op == outcome.Result && converters.Has(name) && (len(x.Args) == 1 || len(x.Args) > 1 && name == "cast"), x.Op == outcome.Result && name == "from" && len(x.Args) == 2:
		return r.value(x.Args[len(x.Args)-1])
	case x.Op == outcome.Result, x.Op == outcome.Built:
		return r.node(x, made, r.callee(x), x.Args...)
	case x.Op == outcome.List:
		return r.node(x, made, "list", x.Args...)
	case x.Op == outcome.Operation && x.Text == "cast":
		return r.node(x, operation, x.Type, x.Args...)
	case x.Op == outcome.Operation && x.Text == "part":
		return r.node(x, operation, "part "+strconv.Itoa(r.table.Position(x)), x.Args...)
	case x.Op == outcome.Operation:
		return r.node(x, operation, x.Text, x.Args...)
	case x.Op == outcome.Member, x.Op == outcome.Labelled:
		return r.node(x, operation, r.alias(x.Text), x.Args...)
	}
	return r.node(x, operation, map[outcome.Op]string{outcome.Item: "[]", outcome.Length: "len", outcome.Wrapped: "Err", outcome.Closure: "=>"}[x.Op], x.Args...)
}

// lookups are Rust's ways to index, and unwrappers those of C++ to what a container or a pointer holds.
var lookups, unwrappers = wordset.Of(`get get_mut`), wordset.Of(`data get value str`)

// truths holds what C's libraries all give these names for.
var truths = map[string]string{"FALSE": "0", "TRUE": "1"}

// loosely reads the terms that may differ between two versions with no other meaning, and returns nil for
// the rest. A review is held without it: there no sentence is asked whether such a difference matters.
func (r *reader) loosely(x *outcome.Term) *value {
	switch {
	case x.Whole != nil:
		return r.value(x.Whole)
	case r.isCaptured(x):
		_, members, _ := strings.Cut(pathOf(x)+".", ".")
		return r.node(x, place, r.alias(strings.TrimSuffix("self."+members, ".")))
	case x.Op == outcome.Constant && x.Literal == nil && len(x.Args) == 0 && truths[x.Name()] != "":
		return r.node(x, fixed, truths[x.Name()])
	case x.Op == outcome.Operation && x.Text == "cast" && !r.table.IsReal(x.Args[0]):
		return r.value(x.Args[0])
	case x.Op == outcome.Constant && x.Literal == nil && strings.HasPrefix(x.Text, "sizeof("):
		return r.node(x, fixed, "sizeof")
	case x.Op == outcome.Built && x.Text == "array" && r.table.Semantics.ZeroIsFalse:
		// A buffer is the same whatever room it has.
		return r.node(x, made, x.Text, x.Args[1:]...)
	case x.Op == outcome.Member && x.Text == "value" && x.Args[0].Op == outcome.Constant, x.Op == outcome.Member && x.Text == "*" && r.table.Semantics.TailValue:
		return r.value(x.Args[0])
	case x.Op == outcome.Closure && len(x.Cases) > 1 && !slices.ContainsFunc(x.Cases, func(c outcome.Case) bool { return !c.Term.Is(outcome.Bool) }):
		return r.predicate(x)
	case x.Op == outcome.Address && len(x.Args[0].Args) == 0 && pathOf(x.Args[0]) == "":
		return r.pointee(x)
	case x.Op == outcome.Item && x.Args[1].Op == outcome.Operation && x.Args[1].Text == ".." && len(x.Args[1].Args) == 0:
		return r.value(x.Args[0])
	case x.Op != outcome.Result:
	case isAtomicRead(x):
		return r.value(x.Args[len(x.Args)-1])
	case r.table.Semantics.References && x.Method && len(x.Args) == 1 && unwrappers.Has(x.Name()):
		return r.value(x.Args[0])
	case r.table.Semantics.TailValue && x.Method && len(x.Args) == 2 && lookups.Has(x.Name()):
		return r.node(x, operation, "[]", x.Args...)
	case r.table.Semantics.TailValue && x.Method && len(x.Args) == 1 && x.Name() == "first":
		return r.node(x, operation, "[]", x.Args[0], r.table.Numeric(0))
	case x.Method && r.isModule(x.Args[0]) && !isMessage(x):
		return r.node(x, made, r.callee(x), x.Args[1:]...)
	case r.held(x) != nil:
		return r.node(x, made, "()", append([]*outcome.Term{r.held(x)}, x.Args...)...)
	}
	return nil
}

// isAtomicRead recognises Go's `atomic.LoadInt32(&x)` and C's `atomic_load(&x)`.
func isAtomicRead(call *outcome.Term) bool {
	return len(call.Args) > 0 && (call.Text == "atomic_load" || strings.HasPrefix(call.Name(), "Load") && strings.HasPrefix(call.String(), "atomic."))
}

// isCaptured reports whether a term is the instance, or a member of it, as a closure has it.
func (r *reader) isCaptured(x *outcome.Term) bool {
	head, _, _ := strings.Cut(pathOf(x), ".")
	return head != "" && x.Op == outcome.Member && slices.ContainsFunc(r.Source.Definitions(r.table.Symbol), func(d outcome.Definition) bool { return d.Receiver == head })
}

// pointee reads the address of a local as what the local is given, where that is an input, a setting or an object.
func (r *reader) pointee(address *outcome.Term) *value {
	// What the local is given may be made of its address.
	r.values[address] = r.node(address, operation, "")
	name := address.Args[0].Text
	var given []*outcome.Term
	for _, input := range r.table.Inputs {
		if input.Term.Text == name {
			given = append(given, input.Term)
		}
	}
	for _, s := range r.table.Steps {
		if s.Kind == outcome.Bind && s.Name == name && (s.Value.Fixed() || !r.table.Semantics.ZeroIsFalse) && !isEmpty(r.value(s.Value)) {
			given = append(given, s.Value)
		}
	}
	v := r.node(&outcome.Term{Op: outcome.Unknown, Text: address.String()}, operation, "&"+strconv.FormatBool(len(given) > 0), given...)
	if len(v.parts) == 1 && r.table.Semantics.TailValue {
		// Rust borrows as it needs to.
		return v.parts[0]
	}
	return v
}

// predicate reads a closure that gives true or false as the test that it makes.
func (r *reader) predicate(x *outcome.Term) *value {
	holds, runs := outcome.False, outcome.False
	for _, c := range x.Cases {
		if runs = r.table.Or(runs, c.When); c.Term.Literal.Text == "true" {
			holds = r.table.Or(holds, c.When)
		}
	}
	holds = r.table.Given(holds, runs)
	r.valued = append(r.valued, r.table.Atoms(holds)...)
	if atoms := r.table.Atoms(holds); len(atoms) == 1 && (atoms[0].Op == "" || atoms[0].Bare) && (holds == r.table.Holds(atoms[0])) != atoms[0].Bare {
		// `if (test) return true; return false;` gives the test.
		return r.node(x, operation, "=>", atoms[0].Subject)
	}
	return r.node(x, operation, "=> "+r.formulaKey(holds))
}

// isModule reports whether a term is a name that the file imports whole.
func (r *reader) isModule(x *outcome.Term) bool {
	head, _, _ := strings.Cut(pathOf(x), ".")
	return x.Op == outcome.Member && slices.ContainsFunc(r.table.Symbol.File.Imports, func(i code.Import) bool { return i.Local == head && i.Name == "" })
}

// held returns the function that a call runs through a local, or nil.
func (r *reader) held(call *outcome.Term) (function *outcome.Term) {
	for _, s := range r.table.Steps {
		if s.Kind == outcome.Call && s.Value == call {
			return function
		} else if s.Kind == outcome.Bind && s.Name == call.Text {
			function = s.Value
		}
	}
	return nil
}

func (r *reader) node(x *outcome.Term, f form, label string, args ...*outcome.Term) *value {
	v := &value{form: f, label: label, term: x}
	for _, arg := range args {
		if part := r.value(arg); x.Op == outcome.Unknown && part.term.Op == outcome.Unknown {
			v.parts = append(v.parts, part.parts...)
		} else {
			v.parts = append(v.parts, part)
		}
	}
	byKey := func(a, b *value) int { return cmp.Compare(a.key, b.key) }
	if x.Op == outcome.Unknown || f == message {
		slices.SortFunc(v.parts, byKey)
		v.parts = slices.CompactFunc(v.parts, func(a, b *value) bool { return a.key == b.key })
	} else if f == operation && (commutative.Has(label) || label == "+" && (!r.table.Semantics.Exceptions || slices.ContainsFunc(args, func(arg *outcome.Term) bool { return arg.Is(outcome.Number) }))) {
		slices.SortFunc(v.parts, byKey)
	} else if named := slices.IndexFunc(args, func(arg *outcome.Term) bool { return arg.Op == outcome.Labelled }); named >= 0 {
		slices.SortFunc(v.parts[named:], byKey)
	}
	keys, briefs := []string{label}, []string{label}
	for _, part := range v.parts {
		keys, briefs = append(keys, part.key), append(briefs, part.brief)
	}
	if x.Op == outcome.Result && !r.isQuery(x) || x.Op == outcome.Unknown {
		briefs = briefs[:1]
	}
	v.key, v.brief = Hash(keys...), Hash(briefs...)
	return v
}

// isQuery reports whether a call only looks at its operands, by the name that it has in the new version.
func (r *reader) isQuery(call *outcome.Term) bool {
	if current := r.aliases[call.Name()]; current != "" {
		call = &outcome.Term{Text: current}
	}
	return outcome.IsQuery(call)
}

// callee is the last name of a call, with its type where that name says too little.
func (r *reader) callee(x *outcome.Term) string {
	own := func(name string) string {
		if name == "Self" {
			name = ident.Last(r.makerOf(x).Owner())
		}
		return r.alias(name)
	}
	name := ident.Last(x.Text)
	if strings.HasSuffix(x.Text, ")") {
		return "()"
	}
	if r.other != nil && !x.Method && r.hasNamesakes(name) {
		return ident.Join(ident.Last(ident.Outer(x.Text)), name)
	}
	if isMaker := name == "new" || name == "default"; name == r.table.Symbol.Short() && (!isMaker || r.other == nil) {
		return "itself"
	} else if isMaker {
		return own(ident.Last(ident.Outer(x.Text))) + "." + name
	}
	return own(name)
}

// makerOf returns the function whose code makes an object, which may be a callee of another type.
func (r *reader) makerOf(x *outcome.Term) *code.Symbol {
	made := slices.IndexFunc(r.table.Steps, func(s *outcome.Step) bool { return s.Kind == outcome.Call && s.Value == x })
	if r.other != nil && made >= 0 {
		for _, function := range r.followed {
			if isWithin(r.table.Steps[made].Site, sitesOf([]*code.Symbol{function})) {
				return function
			}
		}
	}
	return r.table.Symbol
}

func (s *side) alias(name string) string { return cmp.Or(s.aliases[name], name) }

// lastName leaves the namespaces out of a constant or a type.
func lastName(name string) string {
	if strings.ContainsAny(name, "(, ") {
		return name
	}
	return name[strings.LastIndexAny(name, ".:")+1:]
}

// pathOf spells a parameter, a variable, or a chain of members on one. It is "" for other terms.
func pathOf(x *outcome.Term) string {
	switch x.Op {
	case outcome.Parameter:
		return x.Text
	case outcome.Receiver:
		return "self"
	case outcome.Member:
		if x.Args[0].Op == outcome.World {
			return x.Text
		} else if owner := pathOf(x.Args[0]); owner != "" {
			return owner + "." + x.Text
		}
	}
	return ""
}

// isMessage reports whether a term is a text for people, or one that is filled in from a pattern.
func isMessage(x *outcome.Term) bool {
	switch name := strings.TrimSuffix(x.Name(), "!"); {
	case x.Is(outcome.String):
		return hasSpace(x.Literal.Text)
	case x.Op == outcome.Result:
		return translators.Has(name) && (!x.Method || name != "translate") || formatters.Has(name) && slices.ContainsFunc(x.Args, isPattern)
	case x.Op == outcome.List:
		return len(x.Args) > 1 && slices.ContainsFunc(x.Args, func(arg *outcome.Term) bool { return arg.Op == outcome.String && strings.Contains(arg.Text, "{") })
	case x.Op == outcome.Operation && (x.Text == "+" || x.Text == "%"):
		return slices.ContainsFunc(x.Args, isPattern)
	}
	return false
}

func hasSpace(text string) bool { return strings.Contains(strings.TrimSpace(text), " ") }

func isPattern(x *outcome.Term) bool { return x.Is(outcome.String) || isMessage(x) }

// message keeps the values that go into a text apart from its wording.
func (r *reader) message(x *outcome.Term) *value {
	var filled []*outcome.Term
	var wording []string
	translated := false
	x.Walk(func(part *outcome.Term) bool {
		switch {
		case part.Is(outcome.String):
			wording = append(wording, part.Literal.Text)
			return false
		case isMessage(part), part.Op == outcome.Labelled, part.Op == outcome.List, part.Op == outcome.Result && part.Method && isMessage(part.Args[0]):
			translated = translated || part.Op == outcome.Result && translators.Has(part.Name())
			return true
		}
		filled = append(filled, part)
		return false
	})
	v := r.node(x, message, "text", filled...)
	v.wording, v.translated = wording, translated
	if literal := literalPart(wording); r.byIdioms {
		// `%02x` and `{:02x}` are one format.
		v.key = Hash(v.key, strings.ReplaceAll(literal, "%0", "0"))
	} else {
		v.key = Hash(v.key, literal)
	}
	return v
}

// literalPart joins the pieces of a text without their placeholders.
func literalPart(wording []string) string {
	var out strings.Builder
	for _, piece := range wording {
		for piece != "" {
			end := 1
			if closing := strings.IndexByte(piece, '}'); piece[0] == '{' && closing > 0 {
				end = closing + 1
				if _, spec, found := strings.Cut(piece[:closing], ":"); found {
					out.WriteString(spec)
				}
			} else if strings.HasPrefix(piece, "%s") || strings.HasPrefix(piece, "%d") || strings.HasPrefix(piece, "%v") {
				end = 2
			} else {
				out.WriteByte(piece[0])
			}
			piece = piece[end:]
		}
	}
	return out.String()
}

// names returns the names and literals in a value, each once.
func (v *value) names() (all []string) {
	if v.named != nil {
		return slices.Clone(v.named)
	}
	seen := map[*value]bool{}
	var visit func(*value)
	visit = func(v *value) {
		if v.term == nil || seen[v] {
			return
		}
		if seen[v] = true; v.form != operation && v.form != message && v.term.Op != outcome.List || v.term.Op == outcome.Member || v.term.Op == outcome.Labelled || v.term.Op == outcome.Length {
			all = append(all, v.label)
		}
		if v.term.Op == outcome.Constant {
			all = append(all, v.term.Name())
		}
		all = append(all, v.wording...)
		for _, part := range v.parts {
			visit(part)
		}
	}
	visit(v)
	v.named = slices.Clone(all)
	return all
}

func (v *value) isBuildSwitch() bool { return v.label == flow.Undecided }

// without returns the items that others has no partner for.
func without[T any](items, others []T, key func(T) string) (rest []T) {
	counts := map[string]int{}
	for _, item := range others {
		counts[key(item)]++
	}
	for _, item := range items {
		if counts[key(item)]--; counts[key(item)] < 0 {
			rest = append(rest, item)
		}
	}
	return rest
}
