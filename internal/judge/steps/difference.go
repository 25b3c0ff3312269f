package steps

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
)

// Difference is the first place where two forms differ, as lines of their code.
type Difference struct {
	// Was is "" for a step that came, and Now for one that went.
	Was, Now string
	// Reordered is set when the step of Now has moved in front of that of Was.
	Reordered bool
	// Under is the test or handler on which the step depends, if any.
	Under string
}

// Differ finds the first difference between two forms.
func Differ(before, after *Form) (d Difference) {
	was, now := &step{kind: sequence, kids: before.definitions}, &step{kind: sequence, kids: after.definitions}
	for {
		if (was.kind == sequence) != (now.kind == sequence) {
			was, now = asSequence(was), asSequence(now)
		}
		old, current := was.kids, now.kids
		for len(old) > 0 && len(current) > 0 && old[0].sum == current[0].sum {
			old, current = old[1:], current[1:]
		}
		if len(old) < len(was.kids) && (now.op == flow.If || now.op == flow.Arm || now.op == flow.Catch || now.op == flow.Loop) {
			d.Under = line(now.site)
		}
		switch {
		case was.kind != now.kind || len(old)+len(current) == 0 || was.kind != sequence && (was.label != now.label || len(old) != len(current)):
			d.Was, d.Now = line(was.site), line(now.site)
		case len(old) == 0 || len(old) < len(current) && (old[0].kind != current[0].kind || has(current, old[0])):
			d.Now = line(current[0].site)
		case len(current) == 0 || len(old) > len(current) && (old[0].kind != current[0].kind || has(old, current[0])):
			d.Was = line(old[0].site)
		case was.kind == sequence && has(old, current[0]) && has(current, old[0]):
			d.Was, d.Now, d.Reordered = line(old[0].site), line(current[0].site), true
		default:
			was, now = old[0], current[0]
			continue
		}
		if d.Under == d.Now || d.Under == d.Was {
			d.Under = ""
		}
		return d
	}
}

func asSequence(s *step) *step {
	if s.kind == sequence {
		return s
	}
	return &step{kind: sequence, kids: []*step{s}, site: s.site}
}

func has(all []*step, one *step) bool {
	return slices.ContainsFunc(all, func(s *step) bool { return s.sum == one.sum })
}

// line returns the code on the line where a site starts, without the blocks around it.
func line(site code.Site) string {
	const longestLead = 60
	if site.File == nil {
		return ""
	}
	text := site.File.Text
	start := strings.LastIndexByte(text[:site.Start], '\n') + 1
	if at := strings.LastIndex(text[start:site.Start], "{ "); at >= 0 {
		start += at + 1
	}
	if lead := strings.TrimLeft(text[start:site.Start], " \t"); len(lead) > longestLead {
		start = site.Start
	}
	end := site.Start
	for end < len(text) && text[end] != '\n' && !site.File.InComment(end) {
		end++
	}
	quoted := strings.Trim(text[start:end], " \t")
	for strings.HasSuffix(quoted, "}") && strings.Count(quoted, "}") > strings.Count(quoted, "{") {
		quoted = strings.TrimSpace(quoted[:len(quoted)-1])
	}
	return strings.TrimLeft(strings.TrimRight(quoted, " {;:\\"), "} ")
}
