package filter

import (
	"cmp"
	"errors"
	"slices"
	"sync"

	"needlint/need"
)

// Index selects among records without testing each one, where a filter asks for
// an id, type, status, tag or document. Only Update is unsafe for concurrent use.
type Index struct {
	needs []*need.Need
	// Each of these is built when a filter first asks for it.
	asList    func() []any
	usedNames func() *usedNames
	tables    map[string]*table
	positions func() map[*need.Need]int
}

// usedNames holds the options that some record carries, declared or not.
type usedNames struct{ fields, links map[string]bool }

func (u *usedNames) add(n *need.Need) {
	for _, f := range n.Fields {
		u.fields[f.Name] = true
	}
	for _, l := range n.Links {
		u.links[l.Type] = true
	}
}

// table finds records by the value of one field. It may list a record under a
// value that it no longer has, since every candidate is tested anyway.
type table struct {
	once sync.Once
	// byValue holds positions in Index.needs, under a string, nil or anyValue.
	byValue map[any][]int
	// listed holds the values that each record is listed under.
	listed [][]any
}

// anyValue lists the records whose value is dynamic or hidden by filter data.
type anyValue struct{}

func (t *table) add(position int, n *need.Need, field string) {
	f := n.Field(field)
	value, _ := coreField(n, field, f)
	values, isList := value.([]any)
	if !isList {
		values = []any{value}
	}
	if _, hidden := n.Project.FilterData[field]; hidden || f != nil && f.Dynamic {
		values = []any{anyValue{}}
	}
	before := t.listed[position]
	for _, value := range values {
		if !isKey(value) {
			value = anyValue{}
		}
		if !slices.Contains(before, value) {
			t.byValue[value] = append(t.byValue[value], position)
			t.listed[position] = append(t.listed[position], value)
		}
	}
}

func isKey(v any) bool {
	_, isText := v.(string)
	return isText || v == nil
}

// NewIndex indexes needs. Call Update for a record that changes afterwards.
func NewIndex(needs []*need.Need) *Index {
	return &Index{
		needs:  needs,
		asList: sync.OnceValue(func() []any { return listOf(needs) }),
		usedNames: sync.OnceValue(func() *usedNames {
			used := &usedNames{map[string]bool{}, map[string]bool{}}
			for _, n := range needs {
				used.add(n)
			}
			return used
		}),
		tables: map[string]*table{"id": {}, "type": {}, "status": {}, "tags": {}, "docname": {}},
		positions: sync.OnceValue(func() map[*need.Need]int {
			positions := make(map[*need.Need]int, len(needs))
			for i, n := range needs {
				positions[n] = i
			}
			return positions
		}),
	}
}

// Update tells the index that one of its records has changed.
func (x *Index) Update(n *need.Need) {
	position, ok := x.positions()[n]
	if !ok {
		return
	}
	x.usedNames().add(n)
	for field, t := range x.tables {
		if t.byValue != nil {
			t.add(position, n, field)
		}
	}
}

// Match is Expr.Match that also knows the fields which the index's records use
// without declaring them.
func (x *Index) Match(e *Expr, n *need.Need, env Env) (bool, error) {
	ev := evaluator{env: env, index: x}
	return ev.match(e, n)
}

// Select returns the records that pass, in their order. As in sphinx-needs, a
// record on which the filter fails is left out and the others are still tested,
// so there may be records and an error. The error is the first that shows the
// filter wrong, or else one that matches ErrUnknowable: see Undecided.
func (x *Index) Select(e *Expr, env Env) ([]*need.Need, error) {
	if err := e.refuseConstant(); err != nil {
		return nil, err
	}
	var selected, undecided []*need.Need
	var wrong, doubt error
	ev := evaluator{env: env, index: x, selecting: true}
	budget := MaxSelectSteps
	candidates := x.candidates(e.root, env)
	for i, n := range candidates {
		if budget < 0 {
			doubt, undecided = errTooMuchWork(), append(undecided, candidates[i:]...)
			break
		}
		passes, err := ev.match(e, n)
		budget -= ev.allowed - ev.steps
		switch {
		case passes:
			selected = append(selected, n)
		case errors.Is(err, ErrUnknowable):
			doubt, undecided = cmp.Or(doubt, err), append(undecided, n)
		case wrong == nil:
			wrong = err
		}
	}
	if wrong == nil && doubt != nil {
		return selected, &unknowableError{doubt.Error(), undecided}
	}
	return selected, wrong
}

func (x *Index) candidates(root *node, env Env) []*need.Need {
	lists, narrowed := x.narrow(root, env)
	if !narrowed {
		return x.needs
	}
	positions := slices.Concat(lists...)
	slices.Sort(positions)
	positions = slices.Compact(positions)
	needs := make([]*need.Need, len(positions))
	for i, position := range positions {
		needs[i] = x.needs[position]
	}
	return needs
}

// narrow returns lists of positions outside which no record can pass.
func (x *Index) narrow(n *node, env Env) (lists [][]int, narrowed bool) {
	if n.kind == logicNode {
		for _, operand := range n.args {
			own, ok := x.narrow(operand, env)
			switch {
			case n.text == "or" && !ok:
				return nil, false
			case n.text == "or":
				lists, narrowed = append(lists, own...), true
			case ok && (!narrowed || total(own) < total(lists)):
				lists, narrowed = own, true
			}
		}
		return lists, narrowed
	}
	field, values := lookupOf(n, env)
	t := x.tables[field]
	if _, hidden := env.Variables[field]; t == nil || hidden {
		return nil, false
	}
	t.once.Do(func() {
		t.byValue, t.listed = map[any][]int{}, make([][]any, len(x.needs))
		for i, n := range x.needs {
			t.add(i, n, field)
		}
	})
	for _, value := range append(values, anyValue{}) {
		lists = append(lists, t.byValue[value])
	}
	return lists, true
}

func total(lists [][]int) (sum int) {
	for _, list := range lists {
		sum += len(list)
	}
	return sum
}

// lookupOf recognises `field == "v"`, `field in [...]`, `"v" in tags` and
// `c.this_doc()`. Otherwise field is "".
func lookupOf(n *node, env Env) (field string, values []any) {
	if n.kind == callNode && len(n.args) == 1 && n.args[0].kind == attributeNode && n.args[0].text == "this_doc" && env.Doc != "" {
		return "docname", []any{env.Doc}
	}
	if n.kind != comparisonNode || len(n.signs) != 1 {
		return "", nil
	}
	name, other, sign := n.args[0], n.args[1], n.signs[0]
	reversed := name.kind != nameNode
	if reversed {
		name, other = other, name
	}
	constants := []*node{other}
	switch {
	case name.kind != nameNode:
		return "", nil
	case name.text == "tags":
		if sign != "in" || !reversed {
			return "", nil
		}
	case sign == "in" && !reversed && other.kind == displayNode && other.text != ":":
		constants = other.args
	case sign != "==" && sign != "is":
		return "", nil
	}
	for _, constant := range constants {
		if constant.kind != constantNode || !isKey(constant.value) {
			return "", nil
		}
		values = append(values, constant.value)
	}
	return name.text, values
}
