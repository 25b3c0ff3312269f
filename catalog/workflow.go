package catalog

import (
	"slices"

	"needlint/internal/repo/yamlfile"
	"needlint/need"
)

// Lifecycle is the statuses that a type's records may have.
type Lifecycle struct {
	// States is empty when any status is allowed.
	States []string
	// Workflow says that workflows.yaml has all of the states. Some projects keep
	// review states there, and mean something else by a record's status.
	Workflow bool
	// Pos is where the states are given, and zero for the embedded default.
	// WorkflowPos is where workflows.yaml gives its own.
	Pos, WorkflowPos need.Pos
}

type workflow struct {
	all    Lifecycle
	byType map[string]Lifecycle
	// transitions holds those of each type that has a block, and under "" those of all others.
	transitions map[string][]Transition
}

// Lifecycle returns the lifecycle of a type: the catalog file's, else that of
// workflows.yaml, else the embedded default's.
func (c *Catalog) Lifecycle(needType string) Lifecycle {
	flow, ownFlow := c.workflow.byType[needType]
	if !ownFlow {
		flow = c.workflow.all
	}
	t, listed := c.Types[needType]
	if c.builtIn && flow.Workflow {
		return flow
	}
	if len(t.Lifecycle) > 0 {
		outside := slices.ContainsFunc(t.Lifecycle, func(state string) bool { return !slices.Contains(flow.States, state) })
		return Lifecycle{States: t.Lifecycle, Workflow: !outside, Pos: t.Pos, WorkflowPos: flow.Pos}
	}
	// Where the catalog gives other types a lifecycle, leaving it out is a choice.
	if listed && !ownFlow {
		for _, other := range c.Types {
			if len(other.Lifecycle) > 0 {
				return Lifecycle{}
			}
		}
	}
	return flow
}

// readWorkflow takes both shapes: lifecycle_states for all types, and a block per type.
func (c *Catalog) readWorkflow(file, text string) error {
	f := yamlfile.Parse(file, text)
	refuseSlips(f.Root(), []string{"lifecycle_states"})
	c.workflow.byType = map[string]Lifecycle{}
	c.workflow.transitions = map[string][]Transition{"": transitions(f.Root())}
	for _, e := range f.Root().Entries() {
		if e.Key.Text() == "lifecycle_states" {
			all := states(e.Value)
			c.workflow.all = Lifecycle{States: all, Workflow: len(all) > 0, Pos: e.Key.Pos(), WorkflowPos: e.Key.Pos()}
		} else if e.Value.IsMapping() {
			if own := transitions(e.Value); own != nil || !e.Value.Get("states").Empty() {
				c.workflow.transitions[e.Key.Text()] = own
			}
			if own := states(e.Value.Get("states")); len(own) > 0 {
				c.workflow.byType[e.Key.Text()] = Lifecycle{States: own, Workflow: true, Pos: e.Key.Pos(), WorkflowPos: e.Key.Pos()}
			}
		}
	}
	return f.Err()
}

// states reads a list of states, or a mapping from each state to its description.
func states(v yamlfile.Value) (all []string) {
	if !v.IsMapping() {
		return names(v)
	}
	if list := v.Get("states"); !list.Empty() {
		return states(list)
	}
	for _, e := range v.Entries() {
		all = append(all, e.Key.Text())
	}
	return all
}
