package metamodel

import (
	"cmp"
	"slices"
	"strings"

	"needlint/internal/repo/yamlfile"
	"needlint/need"
)

// Graph is a graph check: what the targets of some records' links must be like.
type Graph struct {
	Name, Explanation string
	Pos               need.Pos
	// Types selects the records, or with Exclude leaves them out. They must also meet When.
	Types   []string
	Exclude bool
	When    Condition
	Demands []Demand
}

// Demand is a condition on each target of one link type.
type Demand struct {
	Link string
	Condition
}

// Condition compares a field with a word, or joins Operands by `and`, `or`, `xor` or `not`.
type Condition struct {
	Field, Operator, Word string
	Operands              []Condition
}

func readGraph(e yamlfile.Entry) Graph {
	needs := e.Value.Get("needs")
	g := Graph{Name: e.Key.Text(), Explanation: e.Value.Get("explanation").Text(), Pos: e.Key.Pos(), Exclude: needs.Get("include").Empty()}
	if g.Exclude == needs.Get("exclude").Empty() || needs.Get("condition").Empty() {
		e.Key.Fail("the graph check `%s` must have under `needs` a `condition`, and either `include` or `exclude`", g.Name)
		return g
	}
	g.Types, g.When = append(commaList(needs.Get("include")), commaList(needs.Get("exclude"))...), readCondition(needs.Get("condition"))
	for _, check := range e.Value.Get("check").Entries() {
		g.Demands = append(g.Demands, Demand{check.Key.Text(), readCondition(check.Value)})
	}
	return g
}

func readCondition(v yamlfile.Value) (c Condition) {
	if v.IsMapping() && len(v.Entries()) > 0 {
		e := v.Entries()[0]
		c.Operator = e.Key.OneOf("operator", []string{"and", "or", "xor", "not"})
		for _, item := range e.Value.Items() {
			c.Operands = append(c.Operands, readCondition(item))
		}
		if count := len(c.Operands); count == 0 || (c.Operator == "not") != (count == 1) {
			e.Key.Fail("`not` takes one condition, and the other operators two or more")
		}
		return c
	}
	words := strings.Split(v.Text(), " ")
	if len(words) != 3 || !slices.Contains([]string{"==", "!=", "<", ">", "<=", ">=", "contains"}, words[1]) {
		v.Fail("`%s` is no condition; write three words, as in `safety == QM`", v.Text())
		return c
	}
	return Condition{Field: words[0], Operator: words[1], Word: words[2]}
}

// Selects reports whether the check is about a need type.
func (g *Graph) Selects(needType string) bool { return slices.Contains(g.Types, needType) != g.Exclude }

// Holds evaluates the condition. field gives a string, or anything else for a value that is no text, and whether it is known.
func (c *Condition) Holds(field func(name string) (any, bool)) (holds, known bool) {
	if c.Operands == nil {
		value, known := field(c.Field)
		return c.compare(value), known
	}
	count := 0
	for i := range c.Operands {
		holds, known := c.Operands[i].Holds(field)
		if !known {
			return false, false
		} else if holds {
			count++
		}
	}
	return map[string]bool{"and": count == len(c.Operands), "or": count > 0, "xor": count%2 == 1, "not": count == 0}[c.Operator], true
}

// compare takes the word for a string, as score_metamodel does: so `links != []` always holds.
func (c *Condition) compare(value any) bool {
	text, isText := value.(string)
	if !isText {
		return c.Operator == "!="
	}
	order := cmp.Compare(text, c.Word)
	return map[string]bool{
		"==": order == 0, "!=": order != 0, "<": order < 0, ">": order > 0, "<=": order <= 0, ">=": order >= 0, "contains": strings.Contains(text, c.Word),
	}[c.Operator]
}

// String spells the condition on one line.
func (c *Condition) String() string {
	if c.Operands == nil {
		return c.Field + " " + c.Operator + " " + c.Word
	}
	var parts []string
	for i := range c.Operands {
		if part := c.Operands[i].String(); c.Operands[i].Operands != nil {
			parts = append(parts, "("+part+")")
		} else {
			parts = append(parts, part)
		}
	}
	if c.Operator == "not" {
		return "not " + parts[0]
	}
	return strings.Join(parts, " "+c.Operator+" ")
}
