package filter

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"needlint/need"
)

// operate applies an arithmetic or set operator.
func (ev *evaluator) operate(sign string, a, b any) (any, error) {
	i, leftIsInt := asInt(a)
	j, rightIsInt := asInt(b)
	x, leftIsNumber := asFloat(a)
	y, rightIsNumber := asFloat(b)
	bitwise := sign == "&" || sign == "|" || sign == "^"
	switch {
	case leftIsNumber && rightIsNumber && (y == 0 && (sign[0] == '/' || sign == "%") || sign == "**" && x == 0 && y < 0):
		return nil, errors.New("it divides by zero")
	case leftIsInt && rightIsInt && sign != "/" && (sign != "**" || j >= 0):
		result, err := operateOnInts(sign, i, j)
		if bitwise && typeName(a) == "bool" && typeName(b) == "bool" {
			return result != 0, err
		}
		return result, err
	case leftIsNumber && rightIsNumber && !bitwise:
		return operateOnFloats(sign, x, y)
	case sign == "*" && leftIsInt:
		return ev.repeat(b, i)
	case sign == "*" && rightIsInt:
		return ev.repeat(a, j)
	case sign == "%" && typeName(a) == "str":
		return nil, unsupported("formatting with `%`")
	}
	if typeName(a) == typeName(b) {
		left, _ := itemsOf(a)
		right, _ := itemsOf(b)
		switch a := a.(type) {
		case string:
			if sign == "+" {
				return ev.newText(a + b.(string))
			}
		case []any, tuple:
			if sign == "+" {
				return like(a, slices.Concat(left, right)), ev.spend(len(left) + len(right))
			}
		case set:
			if bitwise || sign == "-" {
				return ev.operateOnSets(sign, left, right), nil
			}
		case map[string]any:
			return nil, unsupported("`" + sign + "` on dicts")
		}
	}
	return nil, mismatch("apply `"+sign+"` to", a, b)
}

func operateOnInts(sign string, i, j int64) (int64, error) {
	x, y := big.NewInt(i), big.NewInt(j)
	switch sign {
	case "+":
		x.Add(x, y)
	case "-":
		x.Sub(x, y)
	case "*":
		x.Mul(x, y)
	case "&":
		x.And(x, y)
	case "|":
		x.Or(x, y)
	case "^":
		x.Xor(x, y)
	case "**":
		if j > 64 && x.BitLen() > 1 {
			return 0, errHugeNumber()
		}
		x.Exp(x, y, nil)
	default:
		// Python rounds down, and gives the remainder the divisor's sign.
		remainder := i % j
		x.Quo(x, y)
		if remainder != 0 && (remainder < 0) != (j < 0) {
			x.Sub(x, big.NewInt(1))
			remainder += j
		}
		if sign == "%" {
			return remainder, nil
		}
	}
	if !x.IsInt64() {
		return 0, errHugeNumber()
	}
	return x.Int64(), nil
}

func operateOnFloats(sign string, x, y float64) (any, error) {
	switch sign {
	case "+":
		return x + y, nil
	case "-":
		return x - y, nil
	case "*":
		return x * y, nil
	case "/":
		return x / y, nil
	case "**":
		if power := math.Pow(x, y); !math.IsNaN(power) && !math.IsInf(power, 0) {
			return power, nil
		}
		return nil, unsupported("a power that is no real number")
	}
	remainder := math.Mod(x, y)
	if remainder != 0 && (remainder < 0) != (y < 0) {
		remainder += y
	}
	if sign == "%" {
		return math.Copysign(remainder, y), nil
	}
	return math.Copysign(math.Round((x-remainder)/y), x/y), nil
}

func (ev *evaluator) operateOnSets(sign string, a, b set) set {
	pick := func(from, other set, shared bool) set {
		return slices.DeleteFunc(slices.Clone(from), func(item any) bool { return ev.holds(other, item) != shared })
	}
	switch sign {
	case "&":
		return pick(a, b, true)
	case "-":
		return pick(a, b, false)
	case "|":
		return slices.Concat(a, pick(b, a, false))
	}
	return slices.Concat(pick(a, b, false), pick(b, a, false))
}

func (ev *evaluator) repeat(sequence any, times int64) (any, error) {
	count := int(min(max(times, 0), maxText+1))
	switch sequence := sequence.(type) {
	case string:
		if len(sequence)*count > maxText {
			return nil, errTooMuchWork()
		}
		return ev.newText(strings.Repeat(sequence, count))
	case []any, tuple:
		items, _ := itemsOf(sequence)
		if err := ev.spend(len(items) * count); err != nil {
			return nil, err
		}
		return like(sequence, slices.Repeat(items, count)), nil
	}
	return nil, mismatch("apply `*` to", sequence, times)
}

// positional returns the items of a string, list or tuple.
func (ev *evaluator) positional(sequence any) ([]any, error) {
	switch sequence := sequence.(type) {
	case string:
		return ev.collect(sequence)
	case []any:
		return sequence, nil
	case tuple:
		return sequence, nil
	}
	return nil, fmt.Errorf("it uses `[...]` on %s", describe(sequence))
}

func (ev *evaluator) subscript(container, key any) (any, error) {
	switch container.(type) {
	case map[string]any, *need.Need:
		value, found, err := ev.entry(container, key)
		if !found && err == nil {
			name, _ := str(key)
			err = fmt.Errorf("the %s has no `%s`", typeName(container), name)
		}
		return value, err
	}
	items, err := ev.positional(container)
	if err != nil {
		return nil, err
	}
	i, ok := asInt(key)
	length := int64(len(items))
	switch {
	case !ok:
		return nil, fmt.Errorf("it indexes a %s with %s", typeName(container), describe(key))
	case i < -length || i >= length:
		return nil, fmt.Errorf("a %s of length %d has no item %d", typeName(container), length, i)
	}
	return fromGo(items[(i+length)%length]), nil
}

// entry looks a key up in a dict or a record.
func (ev *evaluator) entry(container, key any) (value any, found bool, err error) {
	name, ok := key.(string)
	if !ok {
		return nil, false, hashable(key)
	}
	if n, ok := container.(*need.Need); ok {
		return ev.field(n, name)
	}
	value, found = container.(map[string]any)[name]
	return fromGo(value), found, nil
}

func (ev *evaluator) slice(sequence, start, stop, stride any) (any, error) {
	items, err := ev.positional(sequence)
	if err != nil {
		return nil, err
	}
	for _, bound := range []any{start, stop, stride} {
		if _, ok := asInt(bound); !ok && bound != nil {
			return nil, fmt.Errorf("it slices with %s", describe(bound))
		}
	}
	length, step := int64(len(items)), int64(1)
	if stride != nil {
		if step, _ = asInt(stride); step == 0 {
			return nil, errors.New("a slice's step is zero")
		}
		step = min(max(step, -length-1), length+1)
	}
	first, last := int64(0), length
	if step < 0 {
		first, last = length-1, -1
	}
	place := func(bound any, usual int64) int64 {
		i, given := asInt(bound)
		if !given {
			return usual
		} else if i < 0 {
			i += length
		}
		if step < 0 {
			return min(max(i, -1), length-1)
		}
		return min(max(i, 0), length)
	}
	var picked []any
	for i, end := place(start, first), place(stop, last); (end-i)*step > 0; i += step {
		picked = append(picked, items[i])
	}
	if _, isText := sequence.(string); isText {
		return ev.join("", picked)
	}
	return like(sequence, picked), ev.spend(len(picked))
}
