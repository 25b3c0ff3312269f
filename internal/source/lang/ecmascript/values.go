package ecmascript

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

func isFunction(n syntax.Node) bool {
	switch n.Kind() {
	case "arrow_function", "function_expression", "generator_function", "function_declaration", "generator_function_declaration",
		"method_definition", "function_signature", "method_signature", "abstract_method_signature":
		return true
	}
	return false
}

func isClass(n syntax.Node) bool {
	return n.Kind() == "class" || n.Kind() == "class_declaration" || n.Kind() == "abstract_class_declaration"
}

func (m *module) variables(declaration, whole syntax.Node, in enclosing) {
	alone, isConst := declaration.First() == declaration.Last(), declaration.Child("const").Exists()
	for declarator := range declaration.Named() {
		target := declarator.Field("name")
		aliases, value := assignments(declarator.Field("value"))
		if m.requires(target, value) {
			if in.exported {
				eachBinding(target, "", func(local syntax.Node, _ string) { m.addExport(whole, local.Text(), "", local.Text()) })
			}
			continue
		}
		for _, alias := range aliases {
			if name, ok := exportName(nameOf(alias)); ok {
				if m.isModule = true; name == "" {
					name = defaultExport
				}
				m.addExport(whole, name, "", target.Text())
			}
		}
		statement := whole
		if !alone {
			statement = declarator
		}
		if target.Kind() != "identifier" {
			m.destructure(target, value, statement, in)
			continue
		}
		d := named(target, statement)
		if value.Field("function").Text() == "Symbol" {
			m.symbols[d.Name] = true
		}
		d.TypeName = typed("", declarator.Field("type"), "").TypeName()
		// A variable's first value says nothing about its later ones.
		if !isConst && d.Name != strings.ToUpper(d.Name) && isLiteral(value) {
			d.Kind, d.Body = code.Constant, m.Make(flow.Group, value, "", m.Lower(value))
			m.define(d, in)
			continue
		}
		m.value(d, value, in)
	}
}

func isLiteral(n syntax.Node) bool {
	return slices.Contains([]string{"string", "number", "true", "false", "null", "undefined"}, n.Kind())
}

func (m *module) destructure(pattern, value, whole syntax.Node, in enclosing) {
	lowered := m.Lower(value)
	m.Top(lowered)
	eachBinding(pattern, "", func(local syntax.Node, member string) {
		d := named(local, whole)
		if d.Kind = code.Constant; lowered.Path() != "" && member != "" && member[0] != '?' {
			d.Body = m.Make(flow.Name, local, lowered.Path()+"."+member)
		}
		m.define(d, in)
	})
}

// value defines d as what value is: a function, a class, or else a constant or,
// when d says so, a field.
func (m *module) value(d lang.Definition, value syntax.Node, in enclosing) {
	inner, wrappers := wrappedFunction(value)
	switch {
	case isClass(value):
		m.class(d, value, in)
	case isFunction(value) && in.owner == "" && m.isConstructor(d.Name, value):
		class := d
		class.Kind, d.Name = code.Type, constructor
		m.define(class, in)
		m.defineFunction(d, value, in.inside(class.Name))
	case isFunction(value):
		m.defineFunction(d, value, in)
	case inner.Exists() && mayNameFunction(d.Name):
		for _, wrapper := range wrappers {
			d.Decorators = append(d.Decorators, nameOf(wrapper.Field("function")))
			d.Preamble = append(d.Preamble, m.Lower(wrapper.Field("function")))
			for argument := range wrapper.Field("arguments").Named() {
				if !argument.Span().Contains(inner.Span().Start) {
					d.Preamble = append(d.Preamble, m.Lower(argument))
				}
			}
		}
		m.defineFunction(d, inner, in)
	default:
		if d.Kind != code.Field {
			d.Kind = code.Constant
		}
		if object := objectIn(value); object.Exists() && d.Kind == code.Constant {
			members := in.inside(d.Name)
			members.hidden = in.hidden || d.Private
			m.properties(object, members)
		}
		if value.Exists() {
			d.Body = m.Lower(value)
		}
		if wrapsName(value) {
			d.Kind = code.Function
		}
		m.define(d, in)
	}
}

// mayNameFunction rules out the names of constants and of error classes.
func mayNameFunction(name string) bool {
	return (len(name) == 1 || name != strings.ToUpper(name)) && (!ident.Capitalised(name) || !strings.HasSuffix(name, "Error"))
}

// objectIn returns the literal in `{...}` or `defineComponent({...})`.
func objectIn(value syntax.Node) syntax.Node {
	if callee := value.Field("function").Text(); callee == "defineComponent" || callee == "Vue.extend" {
		value = unwrap(value.Field("arguments").First())
	}
	if value.Kind() != "object" {
		return syntax.Node{}
	}
	return value
}

// isConstructor reports whether a function is a class in the style before `class`.
func (m *module) isConstructor(name string, function syntax.Node) bool {
	if function.Kind() == "arrow_function" || strings.Contains(name, ".") {
		return false
	}
	for statement := range function.Field("body").Named() {
		if ident.Capitalised(name) && strings.HasPrefix(statement.Text(), "this.") {
			return true
		}
	}
	return m.prototypes[name]
}

// makesValues holds the functions that take a function and give something else.
var makesValues = wordset.Of(`map flatMap filter reduce reduceRight find findIndex findLast some every sort toSorted forEach from
	groupBy keyBy sortBy mapValues mapKeys pickBy omitBy times replace replaceAll then catch finally on subscribe pipe listen
	setTimeout setInterval setImmediate requestAnimationFrame createServer connect watch computed derived readable writable signal effect
	atom lazy refine superRefine transform preprocess custom run createContext createStore`)

// wrappedFunction returns the function literal in `memo(() => ...)` and the
// like, and the calls around it.
func wrappedFunction(value syntax.Node) (inner syntax.Node, wrappers []syntax.Node) {
	for value.Kind() == "call_expression" {
		callee := unwrap(value.Field("function"))
		if callee.Kind() == "call_expression" {
			callee = callee.Field("function")
		}
		if name := nameOf(callee); name == "" || makesValues.Has(ident.Last(name)) {
			break
		}
		wrappers = append(wrappers, value)
		next := unwrap(value.Field("arguments").First())
		for argument := range value.Field("arguments").Named() {
			if isFunction(unwrap(argument)) {
				inner = unwrap(argument)
			}
		}
		if inner.Exists() {
			return inner, wrappers
		}
		value = next
	}
	return inner, nil
}

var knownWrappers = wordset.Of(`memo forwardRef observer debounce throttle once memoize memoizee cache curry asyncHandler catchAsync callbackify deprecate`)

// wrapsName reports whether value is like `debounce(save)`.
func wrapsName(value syntax.Node) bool {
	wrapper := ident.Last(nameOf(value.Field("function")))
	decorates := strings.HasPrefix(wrapper, "with") && ident.Capitalised(wrapper[len("with"):]) && value.Field("function").Kind() == "identifier"
	return (decorates || knownWrappers.Has(wrapper)) && value.Field("arguments").First().Kind() == "identifier"
}

func keyAndValue(property syntax.Node) (key, value syntax.Node) {
	switch property.Kind() {
	case "pair":
		return property.Field("key"), unwrap(property.Field("value"))
	case "method_definition":
		return property.Field("name"), property
	case "shorthand_property_identifier":
		return property, property
	}
	return key, value
}

// properties defines an object's methods, and the members that names can lead to.
func (m *module) properties(object syntax.Node, in enclosing) {
	// Deeper objects are data, and each level would read all below it again.
	const deepestObject = 3
	if strings.Count(in.owner, ".") >= deepestObject {
		return
	}
	for property := range object.Named() {
		key, value := keyAndValue(property)
		d, member := named(key, property), in
		member.hidden = in.hidden || strings.HasPrefix(d.Name, "_")
		inner, _ := wrappedFunction(value)
		switch {
		case d.Name == "" || d.Name == constructor && !isFunction(value):
		case isFunction(value) || isClass(value) || inner.Exists():
			m.value(d, value, member)
		case value.Kind() == "object":
			m.properties(value, member.inside(d.Name))
		case isLiteral(value) || nameOf(value) != "" || value.Kind() == "new_expression":
			d.Kind, d.Private, d.Body = code.Constant, true, m.Lower(value)
			m.define(d, member)
		}
	}
}

// defineFunction defines d as the function n, and returns n as a closure.
func (m *module) defineFunction(d lang.Definition, n syntax.Node, in enclosing) *flow.Node {
	outer := m.function
	m.function = ident.Join(in.owner, d.Name)
	d.Kind, d.Receiver, d.TypeName = code.Function, "this", ""
	var defaults []*flow.Node
	d.Params, defaults = m.parameters(n, in.owner)
	d.Result = typed("", n.Field("return_type"), in.owner)
	body := m.body(n)
	m.function = outer

	if d.Declared = !n.Field("body").Exists(); !d.Declared {
		d.Body = m.Make(flow.Block, n.Field("body"), "", append(defaults, body)...)
	}
	closure := m.closure(n, d.Params, append(defaults, body))
	if in.owner == "" && n.Parent().Parent().Kind() != "program" && d.Body != nil && m.exported[d.Name] {
		// In a method of `module.exports`, `this` is the module.
		this := m.Make(flow.Bind, n, "this")
		this.Type = "exports"
		d.Body = m.Make(flow.Block, n.Field("body"), "", this, d.Body)
	}
	m.define(d, in)
	m.lowered[n.Span().Start] = closure
	return closure
}

// parameters returns a function's parameters, and the code that takes them
// apart or gives them defaults.
func (m *module) parameters(function syntax.Node, owner string) (params []code.Param, defaults []*flow.Node) {
	if lone := function.Field("parameter"); lone.Exists() {
		return []code.Param{{Name: lone.Text()}}, nil
	}
	for n := range function.Field("parameters").Named() {
		pattern, value := n, syntax.Node{}
		if n.Kind() == "assignment_pattern" {
			pattern, value = n.Field("left"), n.Field("right")
		} else if n.Field("pattern").Exists() {
			pattern, value = n.Field("pattern"), n.Field("value")
		}
		if pattern.Kind() == "rest_pattern" {
			pattern = pattern.First()
		}
		if pattern.Kind() == "this" {
			continue
		}
		for decorator := range n.Fields("decorator") {
			defaults = append(defaults, m.Lower(decorator))
		}
		if value.Exists() {
			defaults = append(defaults, m.Lower(value))
		}
		name := pattern.Text()
		if pattern.Kind() != "identifier" {
			var names []string
			eachBinding(pattern, "", func(local syntax.Node, _ string) { names = append(names, local.Text()) })
			name = "{" + strings.Join(names, ", ") + "}"
			defaults = append(defaults, bind(m.Lowerer, pattern, pattern, m.Make(flow.Name, pattern, name)))
		}
		params = append(params, typed(name, n.Field("type"), owner))
	}
	return params, defaults
}

// body lowers a function's body, in which a lone expression is returned.
func (m *module) body(function syntax.Node) *flow.Node {
	body := function.Field("body")
	if body.Kind() == "statement_block" || !body.Exists() {
		return m.Lower(body)
	}
	return returning(m.Lowerer, body, m.Lower(body))
}

func (m *module) closure(n syntax.Node, params []code.Param, statements []*flow.Node) *flow.Node {
	kids := make([]*flow.Node, 0, len(params)+len(statements))
	for _, p := range params {
		local := m.Make(flow.Bind, n, p.Name)
		local.Type = p.TypeName()
		kids = append(kids, local)
	}
	return m.Make(flow.Func, n, "", append(kids, statements...)...)
}
