package drift

import (
	"cmp"
	"slices"
	"strings"

	"needlint/code"
)

// weight says what it takes for a change to need a person's look.
type weight uint8

const (
	// always is an outcome that came, went or changed.
	always weight = iota
	// ifSubject is a change to a step, which counts when a sentence speaks of that step or of what changed in it.
	ifSubject
	// ifDetail counts when a sentence speaks of the very thing that changed.
	ifDetail
	// ifQuoted is a new wording, which counts when a sentence quotes the old one.
	ifQuoted
	// ifOrdered is a new order of two steps, which counts when a sentence puts them in order.
	ifOrdered
	// ifListed is a new field with nothing in it, which counts when the record accounts for the others.
	ifListed
	// unlessNamed is a constant's new value, which a sentence that only names the constant keeps up with.
	unlessNamed
)

// Change is one difference between two versions.
type Change struct {
	// Says is a predicate with before and after, such as "now has `wait(50)` (was `wait(100)`)".
	Says string
	// Site is where the new version has it. Its File is nil for what is gone.
	Site code.Site

	weight weight
	// rank orders the changes of one weight, with 0 for the most telling.
	rank int
	// follows is set on a change of condition, which may be no more than the consequence of another.
	// isDirect is set where the test that changed is the innermost one around the effect.
	follows, isDirect bool
	// isOfSteps is set on a change within a function's body, and isEnding where an error or a fixed result came or went.
	isOfSteps, isEnding bool
	// isAmount is set where a constant has one number for another.
	isAmount bool
	// bearsOn quotes the effect, where Says cannot show how that differs and the lines that changed are to be given instead.
	bearsOn string
	// subject holds the names of what changed, and gone and came the names and literals in which it differs.
	subject, gone, came []string
}

// contrast quotes two texts, each cut to the part in which they differ.
func contrast(was, now string) (quotedWas, quotedNow string) {
	const longest, lead = 70, 20
	a, b := []rune(oneLine(was)), []rune(oneLine(now))
	shared := 0
	for shared < min(len(a), len(b)) && a[shared] == b[shared] {
		shared++
	}
	start := 0
	if max(len(a), len(b)) > longest && shared > lead {
		for start = shared - lead; start < shared && a[start-1] != ' '; {
			start++
		}
		if start == shared {
			start -= lead
		}
	}
	cut := func(text []rune) string {
		kept := string(text[start:min(len(text), start+longest)])
		if start > 0 {
			kept = "…" + kept
		}
		if len(text) > start+longest {
			kept += "…"
		}
		return "`" + kept + "`"
	}
	return cut(a), cut(b)
}

// written returns the code at a site, without its comments.
func written(site code.Site) string {
	var lines []string
	for _, line := range linesOf([]code.Site{site}) {
		lines = append(lines, whole(line))
	}
	text := strings.NewReplacer("( ", "(", ", )", ")", " )", ")", " .", ".").Replace(strings.Join(lines, " "))
	return strings.TrimSuffix(text, ";")
}

// whole is Site.Text without its bound on length.
func whole(site code.Site) string { return site.File.Text[site.Start:site.End] }

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

func quoted(text string) string {
	text, _ = contrast(text, "")
	return text
}

// replaced words a change by the first pair of texts that differ. One of a pair may be "".
func replaced(pairs ...[2]string) string {
	for _, pair := range pairs {
		was, now := contrast(pair[0], pair[1])
		switch {
		case was == now:
		case pair[0] == "":
			return "now has " + now
		case pair[1] == "":
			return "no longer has " + was
		default:
			return "now has " + now + " (was " + was + ")"
		}
	}
	return "now computes " + quoted(pairs[0][1]) + " from other values"
}

// changedLines words a change by the first lines of code that only one version has.
func changedLines(was, now []code.Site) Change {
	key := bareText
	isBrackets := func(line code.Site) bool { return key(line) == "" }
	old, current := slices.DeleteFunc(linesOf(was), isBrackets), slices.DeleteFunc(linesOf(now), isBrackets)
	gone, came := without(old, current, key), without(current, old, key)
	if len(gone)+len(came) == 0 {
		for len(old) > 0 && len(current) > 0 && oneLine(whole(old[0])) == oneLine(whole(current[0])) {
			old, current = old[1:], current[1:]
		}
		gone, came = old[:min(1, len(old))], current[:min(1, len(current))]
	}
	c, pair := Change{Says: "has its parts in another order"}, [2]string{}
	for _, line := range slices.Backward(gone) {
		pair[0], c.gone = whole(line), append(c.gone, whole(line))
	}
	for _, line := range slices.Backward(came) {
		pair[1], c.came, c.Site = whole(line), append(c.came, whole(line)), line
	}
	if pair[0] != pair[1] {
		c.Says = replaced(pair)
	}
	c.gone, c.came = tokensOnlyIn(c.gone, c.came), tokensOnlyIn(c.came, c.gone)
	return c
}

// isVague reports whether a text has left out a part, or has one of the tables' words for what they do not know.
func isVague(text string) bool {
	return slices.ContainsFunc([]string{"…", "a function", "(?", "?)", " ?", "`?", "from other values"}, func(sign string) bool { return strings.Contains(text, sign) })
}

// traceBack words each change that bears on an effect by the edited lines that have most to do with it.
func traceBack(changes []Change, was, now []code.Site) {
	gone, came := without(was, now, bareText), without(now, was, bareText)
	closest := func(lines []code.Site, names []string) (best code.Site) {
		most := -1
		for _, line := range lines {
			own := tokens([]string{whole(line)})
			if shared := len(own) - len(onlyIn(own, names)); shared > most {
				best, most = line, shared
			}
		}
		return best
	}
	for i, c := range changes {
		if c.bearsOn == "" || len(gone)+len(came) == 0 {
			continue
		}
		var pair [2]string
		names := tokens(slices.Concat(c.gone, c.came))
		if line := closest(came, names); line.File != nil {
			pair[1], changes[i].Site, names = whole(line), line, tokens([]string{whole(line)})
		}
		if line := closest(gone, names); line.File != nil {
			pair[0] = whole(line)
		}
		if changes[i].Says = replaced(pair); !strings.Contains(pair[1], strings.Trim(c.bearsOn, "`…")) {
			changes[i].Says += ", which bears on " + c.bearsOn
		}
	}
}

// linesOf splits code into its lines, without comments and blank lines.
func linesOf(parts []code.Site) (lines []code.Site) {
	for _, part := range parts {
		start := part.Start
		for line := range strings.Lines(part.File.Text[part.Start:part.End]) {
			site := code.Site{File: part.File, Span: code.Span{Start: start + len(line) - len(strings.TrimLeft(line, " \t")), End: start + len(strings.TrimRight(line, " \t\n"))}}
			for start += len(line); site.End > site.Start && (part.File.InComment(site.End-1) || part.File.Text[site.End-1] == ' '); {
				site.End--
			}
			if site.Start < site.End {
				lines = append(lines, site)
			}
		}
	}
	return lines
}

func sitesOf(symbols []*code.Symbol) (sites []code.Site) {
	for _, s := range symbols {
		for _, span := range s.Spans {
			sites = append(sites, code.Site{File: s.File, Span: span})
		}
	}
	return sites
}

func tokens(texts []string) []string {
	return strings.FieldsFunc(strings.Join(texts, " "), func(r rune) bool {
		return r < 0x80 && r != '_' && (r < '0' || r > '9') && (r|0x20 < 'a' || r|0x20 > 'z')
	})
}

func tokensOnlyIn(these, those []string) []string { return onlyIn(tokens(these), tokens(those)) }

func onlyIn(these, those []string) []string {
	return slices.DeleteFunc(slices.Clone(these), func(item string) bool { return slices.Contains(those, item) })
}

func sortChanges(all []Change) {
	slices.SortStableFunc(all, func(a, b Change) int { return cmp.Compare(a.rank, b.rank) })
}
