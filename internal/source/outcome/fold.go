package outcome

import (
	"math"
	"strconv"
	"strings"

	"needlint/internal/support/memo"
)

// exactUpTo is the largest whole number whose neighbours a float64 tells apart.
const exactUpTo = 1 << 53

// Apply returns an operator's result, with its Literal where the operands have theirs.
func (t *Table) Apply(operator string, operands ...*Term) *Term {
	if operator == "+" && len(operands) == 1 {
		return operands[0]
	}
	result := t.term(Operation, operator, 0, operands...)
	x, known := operands[0].Value()
	switch {
	case operator == "typeof" && operands[0].Literal != nil && !operands[0].Is(Null):
		result.Literal = t.Text(map[Op]string{Number: "number", String: "string", Bool: "boolean"}[operands[0].Literal.Op])
	case len(operands) == 2 && operator == "+" && operands[0].Is(String) && operands[1].Is(String):
		result.Literal = t.Text(operands[0].Literal.Text + operands[1].Literal.Text)
	case !known:
	case len(operands) == 1 && operator == "-":
		result.Literal = t.Numeric(-x)
	case len(operands) == 2:
		if y, known := operands[1].Value(); known {
			if n, folds := t.fold(operator, x, y); folds && !math.IsNaN(n) && !math.IsInf(n, 0) {
				result.Literal = t.Numeric(n)
			}
		}
	}
	return result
}

func isWhole(n float64) bool { return n == math.Trunc(n) && math.Abs(n) < exactUpTo }

func (t *Table) fold(operator string, x, y float64) (n float64, folds bool) {
	// Languages differ in what they make of negative operands.
	natural := isWhole(x) && isWhole(y) && x >= 0 && y >= 0
	switch operator {
	case "+":
		return x + y, true
	case "-":
		return x - y, true
	case "*":
		return x * y, true
	case "**":
		return math.Pow(x, y), true
	case "/":
		// 1.0 and 1 are one Number, so only a division that needs no rounding is sure.
		return x / y, t.Semantics.RealDivision || isWhole(x/y) || !isWhole(x) || !isWhole(y)
	case "//":
		return math.Floor(x / y), true
	case "%":
		return math.Mod(x, y), natural
	case "<<":
		return math.Ldexp(x, int(min(y, 200))), natural
	case ">>", ">>>":
		return math.Floor(math.Ldexp(x, -int(min(y, 200)))), natural
	case "&":
		return float64(int64(x) & int64(y)), natural
	case "|":
		return float64(int64(x) | int64(y)), natural
	case "^":
		return float64(int64(x) ^ int64(y)), natural
	}
	return 0, false
}

// span is the values that a type holds.
type span struct {
	low, high float64
	// whole and real are both unset for a type that says nothing of its numbers.
	whole, real bool
	bits        int
}

var (
	sizedType = memo.Regexp(`^(?:std::)?(u|i|s|uint|int|sint)(?:_fast|_least)?(8|16|32|64|128)(?:_t)?$`)
	anySpan   = span{low: math.Inf(-1), high: math.Inf(1)}
)

func (t *Table) spanOf(typeName string) span {
	if typeName == "" {
		return anySpan
	}
	spans := &typeSpans[truth(t.Semantics.Exceptions)]
	if s, known := spans.Get(typeName); known {
		return s
	}
	return spans.Put(typeName, readSpan(typeName, t.Semantics.Exceptions))
}

// typeSpans holds the spans of types by whether bytes have a sign.
var typeSpans [2]memo.Recent[span]

func readSpan(typeName string, signedBytes bool) span {
	name := strings.TrimSpace(strings.TrimSuffix(strings.ReplaceAll(typeName, "const", ""), "&"))
	switch {
	case name == "byte" && signedBytes:
		name = "i8"
	case name == "byte", name == "unsigned char":
		name = "u8"
	case name == "short":
		name = "i16"
	}
	s := anySpan
	switch sized := sizedType().FindStringSubmatch(strings.ToLower(name)); {
	case sized != nil:
		s.bits, _ = strconv.Atoi(sized[2])
		if s.whole, s.low, s.high = true, 0, math.Ldexp(1, s.bits)-1; sized[1][0] != 'u' {
			s.low, s.high = -math.Ldexp(1, s.bits-1), math.Ldexp(1, s.bits-1)-1
		}
	case name == "size_t" || name == "std::size_t" || name == "usize" || name == "uint" || strings.HasPrefix(name, "unsigned") && !strings.HasSuffix(name, "*"):
		s.whole, s.low = true, 0
	case name == "int" || name == "long" || name == "long long" || name == "isize" || name == "ssize_t" || name == "Integer" || name == "Long" || strings.HasSuffix(name, "Duration"):
		s.whole = true
	case name == "float" || name == "double" || name == "f32" || name == "f64" || name == "float32" || name == "float64":
		s.real = true
	}
	return s
}

// Bits returns the width of an integer type whose name gives it, or 0.
func (t *Table) Bits(typeName string) int { return t.spanOf(typeName).bits }

// spanOfTerm returns what the form and the type of a term say about its value.
func (t *Table) spanOfTerm(x *Term) span {
	if x.Type == "" && x.Op != Length && x.Op != Operation {
		return anySpan
	}
	if x.span == nil || x.spanAt != t.retyped {
		x.span, x.spanAt = new(t.findSpan(x)), t.retyped
	}
	return *x.span
}

// setType gives a type to a term that may be in use already.
func (t *Table) setType(x *Term, typeName string) {
	if x.Type != typeName {
		x.Type = typeName
		t.retyped++
	}
}

func (t *Table) findSpan(x *Term) span {
	s := t.spanOf(x.Type)
	switch {
	case x.Op == Length:
		s.whole, s.low = true, 0
	case x.Op != Operation || len(x.Args) == 0:
	case x.Text == "&" && len(x.Args) == 2:
		s.whole = true
		if mask, known := x.Args[1].Value(); known && mask >= 0 {
			s.low, s.high = 0, mask
		}
	case x.Text == ">>" || x.Text == "<<" || x.Text == "|":
		s.whole = true
	case x.Text == "sum" || x.Text == "+" || x.Text == "-" || x.Text == "*" || x.Text == "%":
		s.whole = true
		for _, arg := range x.Args {
			n, known := arg.Value()
			part := t.spanOfTerm(arg)
			s.whole, s.real = s.whole && (part.whole || known && isWhole(n)), s.real || part.real
		}
	}
	return s
}

// convert returns a value as another type. Only a narrow type is taken to change it.
func (t *Table) convert(x *Term, typeName string) *Term {
	to, from := t.spanOf(typeName), t.spanOfTerm(x)
	n, known := x.Value()
	fits := known && to.low <= n && n <= to.high && (!to.whole || isWhole(n)) || !known && (x.Fixed() || to.low <= from.low && from.high <= to.high)
	if truncates := to.whole && (from.real || known && !isWhole(n)); !truncates && (fits || to.bits == 0 || to.bits > 16) {
		return x
	}
	cast := t.term(Operation, "cast", to.bits, x)
	t.setType(cast, typeName)
	return cast
}

var limitName = memo.Regexp(`^(?:(U?INT\d+)_(MAX|MIN)|math\.(Max|Min)(U?[iI]nt\d+)|(?:std\.|core\.)?([ui]\d+)\.(MAX|MIN)|(Byte|Short|Integer|Long)\.(MAX|MIN)_VALUE)$`)

var standardValues = map[string]float64{
	"time.Nanosecond": 1, "time.Microsecond": 1e3, "time.Millisecond": 1e6, "time.Second": 1e9, "time.Minute": 60e9, "time.Hour": 3600e9,
	"Byte.SIZE": 8, "Short.SIZE": 16, "Integer.SIZE": 32, "Long.SIZE": 64, "Short.BYTES": 2, "Integer.BYTES": 4, "Long.BYTES": 8,
	"CHAR_BIT": 8, "UCHAR_MAX": 255, "USHRT_MAX": 65535, "SHRT_MAX": 32767, "INT_MAX": 1<<31 - 1, "INT_MIN": -1 << 31, "UINT_MAX": 1<<32 - 1,
	"EXIT_SUCCESS": 0, "EXIT_FAILURE": 1, "E_OK": 0, "E_NOT_OK": 1, "STD_ON": 1, "STD_OFF": 0, "M_PI": math.Pi, "math.pi": math.Pi, "Math.PI": math.Pi,
}

// standard returns the value of a constant of a standard library, or nil.
func (t *Table) standard(name string) *Term {
	if n, known := standardValues[name]; known {
		return t.Numeric(n)
	}
	if !strings.Contains(name, "MAX") && !strings.Contains(name, "MIN") && !strings.HasPrefix(name, "math.M") {
		return nil
	}
	parts := limitName().FindStringSubmatch(name)
	if parts == nil {
		return nil
	}
	s := t.spanOf(parts[1] + parts[4] + parts[5] + map[string]string{"Byte": "i8", "Short": "i16", "Integer": "i32", "Long": "i64"}[parts[7]])
	if s.bits == 0 {
		return nil
	} else if strings.EqualFold(parts[2]+parts[3]+parts[6]+parts[8], "max") {
		return t.Numeric(s.high)
	}
	return t.Numeric(s.low)
}
