package catalog

import (
	"strings"

	"needlint/internal/repo/yamlfile"
	"needlint/need"
)

// Transition is a change of status that a workflow allows.
type Transition struct {
	From, To string
	Pos      need.Pos
}

// Transitions returns those of a type: the catalog file's, else those that workflows.yaml
// gives the type, else those that it gives all. None means that any change is allowed.
func (c *Catalog) Transitions(needType string) []Transition {
	if own := c.Types[needType].transitions; own != nil {
		return own
	}
	if own, listed := c.workflow.transitions[needType]; listed {
		return own
	}
	if len(c.workflow.all.States) > 0 && len(c.Lifecycle(needType).States) == 0 {
		// The catalog exempts the type from the workflow.
		return nil
	}
	return c.workflow.transitions[""]
}

// transitions reads a list of `{from, to}` or of `a -> b`, or a mapping from each state to the next
// ones. Other tools keep more there, so what has another shape is passed over.
func transitions(block yamlfile.Value) (all []Transition) {
	if !block.IsMapping() {
		return nil
	}
	add := func(from, to []string, at yamlfile.Value) {
		for _, a := range from {
			for _, b := range to {
				all = append(all, Transition{strings.TrimSpace(a), strings.TrimSpace(b), at.Pos()})
			}
		}
	}
	given := block.Get("transitions")
	if given.IsMapping() {
		for _, e := range given.Entries() {
			if from, to, arrow := strings.Cut(e.Key.Text(), "->"); arrow {
				add([]string{from}, []string{to}, e.Key)
			} else {
				add([]string{from}, scalars(e.Value), e.Key)
			}
		}
		return all
	}
	for _, item := range given.Items() {
		if item.IsMapping() {
			add(scalars(item.Get("from")), scalars(item.Get("to")), item)
		} else if !item.IsList() {
			chain := strings.Split(item.Text(), "->")
			for i := 1; i < len(chain); i++ {
				add(chain[i-1:i], chain[i:i+1], item)
			}
		}
	}
	return all
}

func scalars(v yamlfile.Value) (texts []string) {
	for _, item := range v.Items() {
		if !item.IsMapping() && !item.IsList() {
			texts = append(texts, item.Text())
		}
	}
	return texts
}
