package sentence

import (
	"strconv"
	"strings"
)

// String shows how a statement was read, for tests and for those who extend the grammar.
func (s *Statement) String() string {
	var parts []string
	if s.Condition != nil {
		parts = append(parts, map[bool]string{true: "only "}[s.Only]+"if "+s.Condition.String()+":")
	}
	for _, e := range s.Effects {
		parts = append(parts, e.String()+";")
	}
	if len(s.Context) > 0 {
		parts = append(parts, "?{"+Spell(s.Context)+"}")
	}
	return strings.TrimSuffix(strings.Join(parts, " "), ";")
}

func (c *Condition) String() string {
	switch c.Op {
	case "and", "or", "not":
		var all []string
		for _, part := range c.Of {
			all = append(all, part.String())
		}
		return c.Op + "(" + strings.Join(all, ", ") + ")"
	case Otherwise:
		return c.Op
	case Unknown:
		return "?{" + Spell(c.Words) + "}"
	}
	return strings.TrimSpace(c.Subject.String() + " " + c.Op + " " + c.Value.String())
}

func (e *Effect) String() string {
	text := map[bool]string{true: "never "}[e.Denied] + string(e.Verb)
	if e.Verb == Does {
		text += " {" + Spell(e.Words) + "}"
	} else if text = strings.TrimSpace(text + " " + e.Target.String()); e.Value != nil {
		text += map[bool]string{true: " ="}[e.Target != nil] + " " + e.Value.String()
	}
	for _, later := range e.Before {
		text += " before {" + Spell(later.Words) + "}"
	}
	return text
}

func (p *Phrase) String() string {
	switch {
	case p == nil:
		return ""
	case p.Op == "number":
		return strconv.FormatFloat(p.Number, 'f', -1, 64) + p.Unit
	case p.Op == "name":
		return p.Name
	case p.Op == "null" || p.Op == "true" || p.Op == "false" || p.Op == "cleared":
		return p.Op
	case len(p.Of) > 0:
		var all []string
		for _, part := range p.Of {
			all = append(all, part.String())
		}
		return p.Op + "(" + strings.Join(all, ", ") + ")"
	}
	return "[" + Spell(p.Words) + "]"
}
