package schema

import (
	"fmt"
	"slices"

	"needlint/internal/support/memo"
	"needlint/need"
)

// maxLevels is how many links deep sphinx-needs follows a rule.
const maxLevels = 4

const linkedFails = "network_local_fail"

// step is what a rule asks of one record: `validate`, `items` or `contains`.
type step struct {
	level int
	local *whole
	hops  []hop
}

// hop is what a step asks of the records at the other end of one link type.
type hop struct {
	link            string
	back            bool
	items, contains *step
	// most is -1 where there is no bound.
	least, most int
}

func (v *Validator) newStep(node map[string]any, level int) *step {
	if len(node) == 0 && level > 0 {
		return nil
	}
	s := &step{level: level, local: v.newWhole(table(node["local"]), forLocal)}
	for _, direction := range []string{"network", "network_back"} {
		for _, name := range keys(table(node[direction])) {
			given := table(table(node[direction])[name])
			h := hop{link: name, back: direction == "network_back", least: 1, most: -1}
			h.items, h.contains = v.newStep(table(given["items"]), level+1), v.newStep(table(given["contains"]), level+1)
			if count, ok := given["minContains"].(int64); ok {
				h.least = int(count)
			}
			if count, ok := given["maxContains"].(int64); ok {
				h.most = int(count)
			}
			s.hops = append(s.hops, h)
		}
	}
	return s
}

// ReachesFar reports whether a rule reads records that are not one written link away.
func (v *Validator) ReachesFar() bool {
	return slices.ContainsFunc(v.rules, func(r rule) bool {
		return slices.ContainsFunc(r.validate.hops, func(h hop) bool {
			return h.link == "parent_needs" || h.items != nil && h.items.hops != nil || h.contains != nil && h.contains.hops != nil
		})
	})
}

// outcome is how a record stands to a step. Where it does not surely fail, it may be unsure.
type outcome struct {
	violations     []Violation
	failed, unsure bool
}

func (o *outcome) fail(violation Violation) {
	o.violations, o.failed = append(o.violations, violation), true
}

func (v *Validator) walk(s *step, n *need.Need) (o outcome) {
	if s.level > maxLevels {
		o.fail(Violation{
			Fault: fmt.Sprintf("is over %d links away, further than sphinx-needs follows a rule", maxLevels), Help: "nest the rule less deeply",
			Keyword: "network", warning: "network_max_nest_level",
		})
		return o
	}
	var unmet []Violation
	unmet, o.unsure = v.apply(s.local, n)
	for _, violation := range unmet {
		if violation.warning = "local_fail"; s.level > 0 {
			violation.warning = linkedFails
		}
		o.fail(violation)
	}
	for i := range s.hops {
		v.follow(&s.hops[i], n, &o)
	}
	return o
}

type visit struct {
	step *step
	need *need.Need
}

// walkAny holds the records of one id against a step. Where variants share it, any of them may pass.
func (v *Validator) walkAny(s *step, same []*need.Need) (o outcome) {
	for _, n := range same {
		if o = memo.Value(&v.outcomes, visit{s, n}, func() outcome { return v.walk(s, n) }); !o.failed {
			o.unsure = o.unsure || len(same) > 1
			break
		}
	}
	return o
}

// follow adds to o what the records at the other end of n's links bring.
func (v *Validator) follow(h *hop, n *need.Need, o *outcome) {
	ends, unknown := v.ends(h, n, o)
	verb := "links in `" + h.link + "` to"
	if h.back {
		verb = "is linked in `" + h.link + "` from"
	}
	var fitting, maybe int
	var nearest *Violation
	for _, same := range ends {
		target := same[len(same)-1]
		through := func(inner Violation) Violation {
			inner.Fault = fmt.Sprintf("%s %s, which %s", verb, target.ID, inner.Fault)
			if inner.Keyword = inner.Option + " " + inner.Keyword; inner.Target == nil {
				inner.Help = "link another record, or in " + target.ID + ", " + inner.Help
			} else {
				inner.Keyword = inner.Value + " " + inner.Keyword
			}
			if inner.Option, inner.Value, inner.Target = h.link, target.ID, target; h.back {
				inner.Option = ""
				inner.Keyword = h.link + " " + inner.Keyword
			}
			return inner
		}
		if h.items != nil {
			inner := v.walkAny(h.items, same)
			if o.unsure = o.unsure || inner.unsure; inner.failed {
				for _, violation := range inner.violations[:min(len(inner.violations), mostThrough)] {
					o.fail(through(violation))
				}
			}
		}
		if h.contains == nil {
			continue
		}
		switch inner := v.walkAny(h.contains, same); {
		case inner.failed && nearest == nil:
			first := through(inner.violations[0])
			nearest = &first
		case inner.failed:
		case inner.unsure:
			maybe++
		default:
			fitting++
		}
	}
	o.unsure = o.unsure || unknown && h.items != nil
	if h.contains != nil {
		h.count(o, verb, fitting, maybe, unknown, nearest)
	}
}

// mostThrough bounds the violations that one linked record passes on, which would otherwise multiply by level.
const mostThrough = 5

// count holds the number of records that fit `contains` against its bounds. unknown says that there may be any number more.
func (h *hop) count(o *outcome, verb string, fitting, maybe int, unknown bool, nearest *Violation) {
	violation := Violation{Option: h.link}
	if h.back {
		violation.Option, violation.Value = "", h.link
	}
	counted := fmt.Sprintf("%s %d fitting records", verb, fitting)
	if fitting <= 1 {
		counted = verb + []string{" no", " 1"}[fitting] + " fitting record"
	}
	switch {
	case !unknown && fitting+maybe < h.least:
		violation.Keyword, violation.warning = "minContains", "network_contains_too_few"
		violation.Fault = fmt.Sprintf("%s, and needs at least %d", counted, h.least)
		if violation.Help = "add a link that fits the rule's `contains`"; nearest != nil {
			violation.Fault, violation.Help, violation.Target = violation.Fault+": it "+nearest.Fault, nearest.Help, nearest.Target
		}
		o.fail(violation)
	case h.most >= 0 && fitting > h.most:
		violation.Keyword, violation.warning = "maxContains", "network_contains_too_many"
		violation.Fault, violation.Help = fmt.Sprintf("%s, and may have at most %d", counted, h.most), "remove a link"
		o.fail(violation)
	case fitting < h.least, h.most >= 0 && (unknown || fitting+maybe > h.most):
		o.unsure = true
	}
}

// ends returns the records at the other end of a link type, by id, and whether a build may see more.
func (v *Validator) ends(h *hop, n *need.Need, o *outcome) (ends [][]*need.Need, unknown bool) {
	if h.back {
		var from []*need.Need
		if h.link == "parent_needs" {
			from = v.graph.ChildNeeds(n)
		}
		for _, back := range v.graph.Backlinks(n) {
			if back.Link.Type == h.link {
				from = append(slices.Clip(from), back.From)
			}
		}
		for _, source := range slices.CompactFunc(slices.Clone(from), func(a, b *need.Need) bool { return a.ID == b.ID }) {
			ends = append(ends, []*need.Need{source})
		}
		return ends, v.project.Open || len(v.project.OpenPrefixes) > 0 || slices.Contains(v.project.Schemas.Unsure, h.link+"_back")
	}
	_, known := v.value(n, h.link, forField)
	for _, link := range linksOf(n, h.link) {
		same := slices.DeleteFunc(slices.Clone(v.graph.WithID(link.ID)), func(other *need.Need) bool { return other.Project.Dir != v.project.Dir })
		missing := Violation{Option: h.link, Value: link.Target(), Keyword: "network", warning: "network_missing_target"}
		switch {
		case len(same) > 0 && (link.Part == "" || !v.project.Schemas.Sphinx):
			ends = append(ends, same)
		case len(same) > 0:
			missing.Fault = fmt.Sprintf("links in `%s` to the part `%s`, where sphinx-needs cannot follow a rule", h.link, link.Target())
			missing.Help = "link to `" + link.ID + "` as a whole"
			o.violations = append(o.violations, missing)
		case v.project.MayDefine(link.Target()) || !slices.Contains(v.project.DeadLinksAllowed, h.link):
			// A dead link is reported as one, and what it was meant to name may well fit.
			known = false
		default:
			missing.Fault, missing.Help = fmt.Sprintf("links in `%s` to `%s`, which no record has", h.link, link.ID), "correct the id, or write that record"
			o.violations = append(o.violations, missing)
		}
	}
	return ends, !known
}
