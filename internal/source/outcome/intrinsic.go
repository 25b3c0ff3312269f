package outcome

import (
	"slices"
	"strings"

	"needlint/internal/source/flow"
	"needlint/internal/support/ident"
	"needlint/internal/support/memo"
	"needlint/internal/support/wordset"
)

var (
	lengths   = wordset.Of(`len size length strlen Len`)
	emptiness = wordset.Of(`is_empty isEmpty empty`)
	// conversions give their receiver, or their one argument, in another type.
	conversions = wordset.Of(`into clone cloned copied as_ref as_mut as_str as_slice as_bytes as_deref to_owned borrow borrow_mut c_str`)
	holders     = wordset.Of(`Box.new Rc.new Arc.new Box.pin String.from Promise.resolve Object.freeze string`)
	loggers     = wordset.Of(`log logger logging debug info warn warning trace verbose console println printf print eprintln fprintf perror
		syslog cout cerr clog fine finer finest severe critical logerror`)
	// readers only look at their operands.
	readers = wordset.Of(`isinstance issubclass callable hasattr getattr type repr abs round floor ceil pow sqrt exp sin cos isnan isNaN range format
		Sprintf Errorf Sprint toString to_string String equals contains Contains includes startswith endswith startsWith endsWith starts_with ends_with
		HasPrefix HasSuffix indexOf charAt lower upper strip trim toLowerCase toUpperCase strcmp strncmp memcmp strchr iter begin end keys values items
		lock unlock Lock Unlock RLock RUnlock lock_guard unique_lock scoped_lock all any sum sorted bytes hex str`)
	// consuming ends the names of getters that take from a stream.
	consuming = wordset.Of(`byte bytes char short int long float double next u8 u16 u32 u64 time millis token line increment`)
)

var splitNames memo.Recent[[]string]

// Words splits a name at underscores, dots and humps, into lower case.
func Words(name string) []string {
	words, known := splitNames.Get(name)
	if !known {
		words = splitNames.Put(name, split(strings.Clone(name)))
	}
	return slices.Clone(words)
}

func split(name string) (words []string) {
	start := -1
	isDigit := func(i int) bool { return '0' <= name[i] && name[i] <= '9' }
	isUpper := func(i int) bool { return i < len(name) && 'A' <= name[i] && name[i] <= 'Z' }
	isLower := func(i int) bool { return i < len(name) && 'a' <= name[i] && name[i] <= 'z' }
	for i := 0; i <= len(name); i++ {
		inWord := i < len(name) && name[i] != '_' && ident.IsByte(name[i])
		hump := inWord && start >= 0 && isUpper(i) && (isLower(i-1) || isDigit(i-1) || isLower(i+1) && i-start > 0 && (name[i+1] != 's' || isLower(i+2)))
		if start >= 0 && (!inWord || hump) {
			words, start = append(words, strings.ToLower(name[start:i])), -1
		}
		if inWord && start < 0 {
			start = i
		}
	}
	return words
}

// IsLogging reports whether a callee only writes a message.
func IsLogging(path string) bool { return manner(path).logs }

// calleeManner is what the name of a callee says about it.
type calleeManner struct{ logs, inert bool }

var calleeManners memo.Recent[calleeManner]

func manner(path string) calleeManner {
	if m, known := calleeManners.Get(path); known {
		return m
	}
	name, logs := strings.TrimSuffix(ident.Last(path), "!"), isLogger(path)
	return calleeManners.Put(path, calleeManner{logs, logs || isQuery(name, 0) || lengths.Has(name) || emptiness.Has(name) || conversions.Has(name) || path == "errors.New"})
}

func isLogger(path string) bool {
	// What a chain of calls has in parentheses says nothing of the callee.
	if open, end := strings.IndexByte(path, '('), strings.LastIndexByte(path, ')'); 0 <= open && open < end {
		path = path[:open] + path[end:]
	}
	words := Words(path)
	if len(words) == 0 || words[0] == "math" {
		return false
	}
	last := words[len(words)-1]
	return slices.ContainsFunc(words, func(word string) bool {
		return loggers.Has(word) && (word != "info" && word != "trace" || len(words) <= 2)
	}) ||
		last == "operator" && slices.Contains(words, "error") || path == "error!"
}

// isQuery reports whether a call, by its name, changes nothing and gives the same each time.
func isQuery(name string, arguments int) bool {
	if readers.Has(name) {
		return true
	}
	words := Words(name)
	return len(words) >= 2 && (words[0] == "is" || words[0] == "has" || words[0] == "can" ||
		arguments == 0 && words[0] == "get" && !consuming.Has(words[len(words)-1]))
}

// isInert reports whether a callee can be taken to neither fail nor change anything.
func isInert(path string) bool { return manner(path).inert }

// durationSuffixes holds the nanoseconds in each unit, by the names that libraries give it.
var durationSuffixes = map[string]float64{
	"ns": 1, "us": 1e3, "ms": 1e6, "s": 1e9, "min": 60e9, "h": 3600e9,
	"chrono.nanoseconds": 1, "chrono.microseconds": 1e3, "chrono.milliseconds": 1e6, "chrono.seconds": 1e9, "chrono.minutes": 60e9,
	"Duration.from_nanos": 1, "Duration.from_micros": 1e3, "Duration.from_millis": 1e6, "Duration.from_secs": 1e9,
	"Duration.ofMillis": 1e6, "Duration.ofSeconds": 1e9, "Duration.ofMinutes": 60e9,
}

// Nanosecond is the Constant by which a duration is multiplied.
const Nanosecond = "time.Nanosecond"

func (t *Table) duration(count *Term, nanoseconds float64) *Term {
	name := map[float64]string{1: Nanosecond, 1e3: "time.Microsecond", 1e6: "time.Millisecond", 1e9: "time.Second", 60e9: "time.Minute", 3600e9: "time.Hour"}[nanoseconds]
	unit := t.term(Constant, name, 0)
	unit.Literal = t.Numeric(nanoseconds)
	return t.Apply("*", count, unit)
}

// intrinsic returns the value of a call whose meaning the languages' libraries share, or nil.
func (m *machine) intrinsic(c invocation) Value {
	operands, qualifier := c.arguments, ident.Last(ident.Outer(c.path))
	if c.receiver != nil && qualifier != "Math" && qualifier != "math" && !holders.Has(c.path) && qualifier != "Duration" {
		operands = append([]Value{c.receiver}, operands...)
	}
	is := func(set *wordset.Set) bool {
		return len(operands) == 1 && set.Has(c.name) && m.single(operands[0]).Op != Receiver && c.node.Op == flow.Call
	}
	mapped := func(f func(*Term) *Term) Value { return m.inPlace(operands[0], f) }
	length := func(x *Term) *Term { return m.length(m.target(x), m.versions.get(m.target(x))) }
	switch {
	case len(operands) == 0:
	case is(lengths) && (c.receiver != nil || m.source.Callee(m.frame.symbol, c.node.Span, c.name) == nil):
		return mapped(length)
	case is(emptiness):
		return m.boolean(m.compared(c.node, c.node, mapped(length), "==", c.node, Just(m.Numeric(0))))
	case len(operands) == 1 && c.receiver != nil && c.name == "is_zero":
		return m.boolean(m.compared(c.node, c.node, operands[0], "==", c.node, Just(m.Numeric(0))))
	case is(conversions) && c.receiver != nil, len(operands) == 1 && holders.Has(c.path):
		return operands[0]
	case len(operands) == 1 && m.Semantics.TailValue && (c.path == "Ok" || c.path == "Some" || c.path == "Err"):
		return mapped(func(x *Term) *Term { return m.term(Wrapped, c.path, 0, x) })
	case len(operands) == 1 && (qualifier == "chrono" || qualifier == "Duration") && durationSuffixes[qualifier+"."+c.name] > 0:
		return mapped(func(x *Term) *Term { return m.duration(x, durationSuffixes[qualifier+"."+c.name]) })
	case len(c.arguments) == 1 && (c.path == "time.Duration" || !m.Semantics.Truthy && m.spanOf(strings.TrimSuffix(c.path, ".from")) != anySpan):
		return m.inPlace(c.arguments[0], func(x *Term) *Term { return m.convert(x, strings.TrimSuffix(c.path, ".from")) })
	case len(operands) == 2 && c.path == "isinstance":
		kind := m.term(Constant, m.text(c.node.Kids[2]), 0)
		return mapped(func(x *Term) *Term { return m.term(Operation, flow.Is, 0, x, kind) })
	case len(operands) == 2 && strings.EqualFold(c.name, "pow"):
		return m.combine(operands[0], operands[1], func(x, y *Term) Value { return Just(m.Apply("**", x, y)) })
	case len(operands) == 2 && (strings.EqualFold(c.name, "min") || strings.EqualFold(c.name, "max")):
		return m.extreme(c, strings.ToLower(c.name), operands[0], operands[1])
	case len(operands) == 3 && c.name == "clamp":
		return m.extreme(c, "min", m.extreme(c, "max", operands[0], operands[1]), operands[2])
	case m.Semantics.References && c.name == "ok" && len(operands) == 1 && c.receiver != nil && !slices.ContainsFunc(c.receiver, func(c Case) bool { return !isStatus(c.Term) }):
		return mapped(func(x *Term) *Term { return m.Truth(strings.HasPrefix(strings.ToUpper(x.Name()), "OK")) })
	case m.Semantics.TailValue && c.receiver != nil:
		return m.optional(c)
	}
	return nil
}

// isStatus recognises the makers of a C++ Status, such as `Status::OK()` and `Status::Corruption(why)`.
func isStatus(x *Term) bool {
	return x.Op == Result && (x.Name() == "OkStatus" || ident.Last(ident.Outer(x.Text)) == "Status" && statusKinds.Has(x.Name()))
}

var statusKinds = wordset.Of(`OK Ok Corruption NotFound NotSupported InvalidArgument IOError Invalid Error`)

// extreme chooses the smaller or the larger of two values, as a branch would.
func (m *machine) extreme(c invocation, name string, a, b Value) Value {
	if m.dead() || len(a) == 0 {
		return nil
	}
	step := m.step(c.node, Step{Kind: Call, Name: name, Value: m.fresh(Result, name, m.single(a), m.single(b)), Inert: true})
	beyond := m.Compare(a, map[string]string{"min": ">", "max": "<"}[name], b)
	test := m.step(c.node, Step{Kind: Test, Left: a, Op: map[string]string{"min": ">", "max": "<"}[name], Right: b, Holds: beyond})
	test.LeftText, test.RightText = m.single(a).String(), m.single(b).String()
	step.Left = m.branch(c.node, beyond, func() Value { return m.still(b) }, func() Value { return m.still(a) })
	return step.Left
}

// optional reads the methods of Rust's Option and Result that take no closure.
func (m *machine) optional(c invocation) Value {
	absent := func() Formula {
		return m.compared(c.node, c.node.Kids[0].Kids[0], c.receiver, "==", c.node, Just(m.Nothing()))
	}
	failed := func() Formula {
		fails := m.failsOf(c.receiver)
		return m.step(c.node, Step{Kind: Test, Left: m.boolean(fails), Op: Fails, LeftText: m.text(c.node.Kids[0].Kids[0]), Holds: fails}).Holds
	}
	switch c.name {
	case "is_none":
		return m.boolean(absent())
	case "is_some":
		return m.boolean(m.Not(absent()))
	case "is_err":
		return m.boolean(failed())
	case "is_ok":
		return m.boolean(m.Not(failed()))
	case "unwrap", "expect":
		return m.branch(c.node, m.Or(absent(), m.wrappedError(c.receiver)), func() Value {
			m.exit(c.node, m.fresh(Built, c.name))
			return nil
		}, func() Value { return m.inPlace(m.still(c.receiver), content) })
	}
	return nil
}

func (m *machine) wrappedError(v Value) Formula {
	return m.failsOf(slices.DeleteFunc(slices.Clone(v), func(c Case) bool { return c.Term.Op != Wrapped }))
}

// combinator reads the methods of Option and Result whose argument counts only on failure.
func (m *machine) combinator(c invocation) (value Value, done bool) {
	if !m.Semantics.TailValue || c.receiver == nil || len(c.node.Kids) != 2 || m.dead() {
		return nil, false
	}
	argument := c.node.Kids[1]
	given := func() Value {
		if argument.Op == flow.Func {
			return m.apply(argument, m.inPlace(m.still(c.receiver), content))
		}
		return m.value(argument)
	}
	wrapped := func(wrapper string, v Value) Value {
		return m.inPlace(v, func(x *Term) *Term {
			if x == nil {
				x = m.Nothing()
			}
			return m.term(Wrapped, wrapper, 0, x)
		})
	}
	kept := func() Value { return m.inPlace(m.still(c.receiver), content) }
	failing, succeeding := func() Value { return wrapped("Err", given()) }, func() Value { return wrapped("Ok", kept()) }
	absent := func() Formula {
		return m.compared(c.node, c.node.Kids[0].Kids[0], c.receiver, "==", argument, Just(m.Nothing()))
	}
	switch c.name {
	case "ok_or", "ok_or_else":
		return m.branch(argument, absent(), failing, succeeding), true
	case "map_err":
		return m.branch(argument, m.failsOf(c.receiver), failing, succeeding), true
	case "unwrap_or", "unwrap_or_else":
		return m.branch(argument, m.Or(absent(), m.wrappedError(c.receiver)), given, kept), true
	}
	return nil, false
}

// isStream reports whether the left side of C++'s `>>` may be an object that reads into the right side.
func (m *machine) isStream(v Value) bool {
	x := m.single(v)
	return !m.IsNumber(x) && (x.Has(func(part *Term) bool { return part.Op == Receiver }) && x.Op != Member && x.Op != Item && x.Op != Result && (x.Op != Operation || len(x.Args) == 1) || x.Op == Built || x.Op == Operation && x.Text == ">>" || strings.Contains(x.Type, "stream") || x.Name() == "cin")
}
