package outcome

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// Op is the form of a Term. Each comment gives its Text and Args.
type Op uint8

// The forms.
const (
	Number Op = iota
	String
	// Bool is "true" or "false".
	Bool
	Null
	// Constant has a dotted name, and its definition where that is known.
	Constant
	Parameter
	// Receiver is the instance, and World the owner of all global variables.
	Receiver
	World
	// Member is Args[0].Text, with "*" for what a pointer points to.
	Member
	// Item is Args[0][Args[1]].
	Item
	Length
	// Result is what a call gave: Text is the callee as written, and Args are any receiver and the arguments.
	Result
	// Built is a new value of the type Text.
	Built
	List
	// Labelled is Args[0] as the field or keyword argument Text.
	Labelled
	// Operation applies the operator Text.
	Operation
	// Wrapped is Args[0] in "Ok", "Some" or "Err".
	Wrapped
	// Address points to the place Args[0].
	Address
	// Closure has the values that it may give.
	Closure
	// Unknown has the name of the variable that holds it, if any, and what it may be made of.
	Unknown
	// local is the place of a local variable. No value is one, but an Address may hold one.
	local
)

// Term is a value in terms of a function's inputs. Within a Table, terms that are
// sure to be equal by their form are one pointer.
type Term struct {
	Op Op
	// Method is set on a Result whose first argument is its receiver.
	Method bool
	Text   string
	Args   []*Term
	// Literal is the Number, String, Bool or Null that the term comes to, or nil.
	Literal *Term
	// Number is the value of a Number.
	Number float64
	// Type is the declared type, or "".
	Type string
	// Names holds the locals that were given this value.
	Names []string
	// Cases holds what a Closure gives, and when.
	Cases Value
	// Whole is the large term that an Unknown stands for, or nil. As a tree it may be of any size.
	Whole *Term

	id, size int32
	// span is what spanOfTerm gave when the table had retyped spanAt terms.
	spanAt int32
	span   *span
}

type termKey struct {
	op            Op
	version       int
	text          string
	first, second *Term
}

// largestTerm bounds a term as a tree, which a chain of assignments could double at each step.
const largestTerm = 120

// fresh returns a term that equals no other.
func (t *Table) fresh(op Op, text string, args ...*Term) *Term {
	t.ids++
	term := &Term{Op: op, Text: text, Args: args, id: int32(t.ids), size: 1}
	for _, arg := range args {
		term.size += arg.size
	}
	if term.size > largestTerm {
		term.Args, term.size = slices.Clone(args), 1
		for i, arg := range args {
			if arg.size > 4 {
				term.Args[i] = t.summary(arg)
			}
			term.size += term.Args[i].size
		}
	}
	return term
}

// summary stands for a large term by its leaves.
func (t *Table) summary(term *Term) *Term {
	const mostLeaves = 12
	leaves := slices.Clone(term.leaves(make([]*Term, 0, mostLeaves)))
	unknown := t.fresh(Unknown, strings.Join(term.Names[:min(1, len(term.Names))], ""), leaves...)
	unknown.Literal, unknown.Whole = term.Literal, term
	return unknown
}

// leaves adds the distinct leaves of a term to a list, as far as that has room.
func (x *Term) leaves(list []*Term) []*Term {
	if x.size <= 2 {
		if len(list) < cap(list) && !slices.Contains(list, x) {
			list = append(list, x)
		}
		return list
	}
	for i := 0; i < len(x.Args) && len(list) < cap(list); i++ {
		list = x.Args[i].leaves(list)
	}
	return list
}

// term returns the one term of that form. version tells apart what a place holds at different times.
func (t *Table) term(op Op, text string, version int, args ...*Term) *Term {
	key := termKey{op: op, version: version, text: text}
	for i, arg := range args {
		switch i {
		case 0:
			key.first = arg
		case 1:
			key.second = arg
		default:
			key.text += "\x00" + strconv.Itoa(int(arg.id))
		}
	}
	term := t.terms[key]
	if term == nil {
		term = t.fresh(op, text, args...)
		if t.terms[key] = term; op <= Null {
			term.Literal = term
		}
	}
	return term
}

// Numeric returns the term of a number.
func (t *Table) Numeric(n float64) *Term {
	if n == 0 {
		n = 0 // There is also a negative zero.
	}
	term := t.numbers[n]
	if term == nil {
		term = t.term(Number, Spell(n), 0)
		t.numbers[n], term.Number = term, n
	}
	return term
}

// Spell writes a number in its shortest decimal form.
func Spell(n float64) string {
	if whole := int(int32(n)); float64(whole) == n && n != 0 {
		return strconv.Itoa(whole)
	} else if math.Abs(n) < 1e21 {
		return strconv.FormatFloat(n, 'f', -1, 64)
	}
	return strconv.FormatFloat(n, 'g', -1, 64)
}

// Text returns the term of a string.
func (t *Table) Text(s string) *Term { return t.term(String, s, 0) }

// Truth returns the term of true or false.
func (t *Table) Truth(b bool) *Term { return t.term(Bool, strconv.FormatBool(b), 0) }

// Nothing returns the term of null.
func (t *Table) Nothing() *Term { return t.term(Null, t.Semantics.Null, 0) }

// LengthOf returns the length of a value as the function received it.
func (t *Table) LengthOf(of *Term) *Term { return t.length(of, 0) }

func (t *Table) length(of *Term, version int) *Term {
	length := t.term(Length, "", version, of)
	if text := of.Literal; text != nil && text.Op == String && !strings.Contains(text.Text, `\`) {
		length.Literal = t.Numeric(float64(len(text.Text)))
	}
	return length
}

// Walk visits the term and, where visit returns true, its parts.
func (x *Term) Walk(visit func(*Term) bool) {
	if visit(x) {
		for _, arg := range x.Args {
			arg.Walk(visit)
		}
	}
}

// Has reports whether the term or one of its parts passes a test.
func (x *Term) Has(test func(*Term) bool) bool {
	found := test(x)
	for i := 0; !found && i < len(x.Args); i++ {
		found = x.Args[i].Has(test)
	}
	return found
}

// Value returns the number that the term comes to, if it does.
func (x *Term) Value() (n float64, known bool) {
	if x == nil || x.Literal == nil || x.Literal.Op != Number {
		return 0, false
	}
	return x.Literal.Number, true
}

// Is reports whether the term comes to a literal of that form.
func (x *Term) Is(op Op) bool { return x != nil && x.Literal != nil && x.Literal.Op == op }

// Fixed reports whether the term is the same in every call.
func (x *Term) Fixed() bool {
	if x.Literal != nil || x.Op == Constant {
		return true
	}
	fixed := x.Op == Operation && len(x.Args) > 0
	for i := 0; fixed && i < len(x.Args); i++ {
		fixed = x.Args[i].Fixed()
	}
	return fixed
}

// Name returns the last name in the term's own spelling, or "".
func (x *Term) Name() string {
	switch x.Op {
	case Member:
		if x.Text == "*" {
			return x.Args[0].Name()
		}
	case Address, Wrapped:
		return x.Args[0].Name()
	case Operation:
		if len(x.Args) == 1 && (x.Text == "-" || x.Text == "cast") {
			return x.Args[0].Name()
		}
		return ""
	case Constant, Parameter, Result, Built, Labelled, Unknown, local:
	default:
		return ""
	}
	return x.Text[strings.LastIndexByte(x.Text, '.')+1:]
}

// String spells the term much as code would.
func (x *Term) String() string {
	switch x.Op {
	case String:
		return `"` + x.Text + `"`
	case Member:
		return x.member()
	case Item:
		return x.Args[0].operand() + "[" + x.Args[1].String() + "]"
	case Length:
		return "len(" + x.Args[0].String() + ")"
	case Result:
		if x.Method {
			return x.Text + "(" + spellAll(x.Args[1:]) + ")"
		}
		fallthrough
	case Built, Wrapped:
		return x.Text + "(" + spellAll(x.Args) + ")"
	case List:
		return "(" + spellAll(x.Args) + ")"
	case Labelled:
		return x.Text + ": " + x.Args[0].String()
	case Address:
		return "&" + x.Args[0].operand()
	case Closure:
		return "a function"
	case Operation:
		return x.operation()
	case Unknown:
		if x.Text == "" && len(x.Names) > 0 {
			return x.Names[0]
		} else if x.Text == "" {
			return "?"
		}
	}
	return x.Text
}

func (x *Term) member() string {
	switch owner := x.Args[0]; {
	case x.Text == "*":
		return "*" + owner.operand()
	case owner.Op == World || owner.Op == Receiver && owner.Text == "this":
		return x.Text
	case len(owner.Names) > 0 && (owner.Op == Result || owner.Op == Built || owner.Op == Operation || owner.Op == List):
		return owner.Names[0] + "." + x.Text
	case strings.HasSuffix(owner.Type, "*"):
		return owner.operand() + "->" + x.Text
	default:
		return owner.operand() + "." + x.Text
	}
}

func (x *Term) operation() string {
	switch isWord := x.Text == "" || x.Text[0] >= 'a' && x.Text[0] <= 'z'; {
	case x.Text == "cast":
		return x.Args[0].String()
	case x.Text == "part" && len(x.Names) > 0:
		return x.Names[0]
	case x.Text == "part" || x.Text == "sum":
		return x.Args[0].String()
	case len(x.Args) == 2 && (!isWord || x.Text == "is" || x.Text == "in"):
		return x.Args[0].operand() + " " + x.Text + " " + x.Args[1].operand()
	case len(x.Args) == 1 && !isWord:
		return x.Text + x.Args[0].operand()
	}
	return x.Text + "(" + spellAll(x.Args) + ")"
}

func (x *Term) operand() string {
	if x.Op == Operation && len(x.Args) == 2 && x.Text != "part" {
		return "(" + x.String() + ")"
	}
	return x.String()
}

func spellAll(terms []*Term) string {
	const longest = 60
	var all []string
	for _, term := range terms {
		all = append(all, term.String())
	}
	if joined := strings.Join(all, ", "); len(joined) <= longest {
		return joined
	}
	return "…"
}
