package code

// Behaviour is what a piece of code does. In a Symbol it is read from that
// symbol's text alone; in a Scope it covers the helpers too, and its names are
// resolved.
type Behaviour struct {
	Branches    []Branch
	Raises      []Raise
	Calls       []Call
	Comparisons []Comparison
	// Outcomes holds each return and raise that ends the function.
	Outcomes []Site
	// Builds holds the names that the function returns or returns a call of.
	Builds []string
	// Catches holds the errors that handlers stop, with "*" for any error.
	Catches []string
	// Shields holds the code whose errors a handler stops and does not raise again.
	Shields []Shield
	// Uses holds the names that are read and are not local, each once. A Scope
	// adds the qualified form of each library name.
	Uses []string
	// Literals and Operators hold one entry per occurrence.
	Literals  []Value
	Operators []string
	// Shape is a digest of the names and steps in their order. Formatting and
	// comments do not change it.
	Shape uint64
}

// Paths returns the number of ways through the code, error handling aside.
func (b *Behaviour) Paths() int {
	paths := 1
	for _, branch := range b.Branches {
		paths += branch.Arms - 1
	}
	return paths
}

// Branch is a choice between two or more arms that are not error handling.
type Branch struct {
	Site
	Arms int
}

// Shield is the body of a `try`, with one of its handlers.
type Shield struct {
	Site
	Handler Span
	// Catches holds the errors that the handler stops, with "*" for any error.
	Catches []string
}

// Origin says who defines a name.
type Origin int

// The origins of a name.
const (
	// Unknown is a name that cannot be resolved statically.
	Unknown Origin = iota
	// Project is a name defined in the repository's source.
	Project
	// Library is a name from the language or a dependency.
	Library
)

// Raise is a place that raises, throws or returns an error.
type Raise struct {
	Site
	// Name is the error as written, or "" when the code does not show which it is.
	Name string
	// Passed is set when the error was caught or received, not made here.
	Passed bool
	// Returned is set when the error is a value, not an exception.
	Returned bool
	// Origin, Target and Kinds are set in a Scope. Kinds holds every name that
	// truly describes the error: its own, an alias, its enum and its ancestors.
	Origin Origin
	Target *Symbol
	Kinds  []string
}

// Call is a call of a function or constructor.
type Call struct {
	Site
	// Name is the callee, with a value replaced by its type where the code shows
	// that: "Path.read_text", "open.read". An unknown value is "?".
	Name string
	// Args holds each argument in the form of Comparison.Left.
	Args []string
	// Handling is set for a call inside pure error handling.
	Handling bool
	// Origin, Target and Boundary are set in a Scope, where the Name of a library
	// call is fully qualified. Boundary is "network", "filesystem", "subprocess",
	// a kind from the settings, or "".
	Origin   Origin
	Target   *Symbol
	Boundary string
}

// Comparison is a test of a subject against a value, with any enclosing
// negation worked in and the constant side on the right.
type Comparison struct {
	Site
	// Subject is what is tested, as written: "order.kind", "len(items)".
	Subject string
	// Op is one of ==, !=, <, <=, > and >=. A bare `if x` is x == true.
	Op    string
	Value Value
	// Left and Right are the two sides free of local names: a local is what it
	// was assigned from or else "_", and a parameter is "$" and its position. A
	// Scope puts the cited symbol's own parameter names in place of those.
	Left, Right string
	// Constant is set in a Scope: the literal that a Named value stands for.
	Constant Value
	// Then and Else are the code that depends on the test being true or false.
	Then, Else Arm
	// Returned is set when the function's result is the test's, and Compound when
	// the test is joined to others by `and` or `or`.
	Returned, Compound bool
}

// Arm is the code on one side of a test. It is zero when there is none.
type Arm struct {
	Span
	// Leaves is set when the arm ends the function or the loop's turn, and Fails
	// when it ends with an error.
	Leaves, Fails bool
}

var operators = []struct{ op, negated, mirrored string }{
	{"==", "!=", "=="}, {"!=", "==", "!="}, {"<", ">=", ">"}, {"<=", ">", ">="}, {">", "<=", "<"}, {">=", "<", "<="},
}

// Negate returns the comparison operator that holds exactly when op does not.
func Negate(op string) string {
	for _, o := range operators {
		if o.op == op {
			return o.negated
		}
	}
	return op
}

// Mirror returns the comparison operator that says the same with the sides swapped.
func Mirror(op string) string {
	for _, o := range operators {
		if o.op == op {
			return o.mirrored
		}
	}
	return op
}
