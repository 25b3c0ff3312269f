package need

import (
	"slices"

	"needlint/internal/expr/tagexpr"
)

// Coexists reports whether one variant of the documents provably holds both
// records, as it must for a shared id to be a duplicate.
func (n *Need) Coexists(other *Need) bool {
	if n.Conditional || other.Conditional {
		return false
	}
	if len(n.Only)+len(other.Only) > 0 && !tagexpr.Satisfiable(slices.Concat(n.Only, other.Only)) {
		return false
	}
	if len(n.Project.Variant) > 0 || n.inEveryBuild() || other.inEveryBuild() {
		return true
	}
	// Build tags cannot say "not", so a variant is taken to be one tag and what it maps to.
	for _, tag := range n.BuildTags {
		if slices.Contains(other.BuildTags, tag) {
			return true
		}
	}
	for tag := range n.Project.BuildMapping {
		if active := n.Project.ExpandTags([]string{tag}); n.InBuild(active) && other.InBuild(active) {
			return true
		}
	}
	return false
}

// InBuild reports whether the record's BuildTags let it exist under the active tags.
func (n *Need) InBuild(active []string) bool {
	return n.inEveryBuild() || slices.ContainsFunc(active, func(tag string) bool {
		return tag == n.ID || slices.Contains(n.BuildTags, tag)
	})
}

func (n *Need) inEveryBuild() bool {
	return len(n.BuildTags) == 0 || slices.Contains(n.BuildTags, "all")
}

// ExpandTags returns tags and what BuildMapping makes of them, transitively.
func (p *Project) ExpandTags(tags []string) []string {
	active := slices.Clone(tags)
	for i := 0; i < len(active); i++ {
		for _, tag := range p.BuildMapping[active[i]] {
			if !slices.Contains(active, tag) {
				active = append(active, tag)
			}
		}
	}
	return active
}
