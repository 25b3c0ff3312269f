package drift

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
	"needlint/internal/support/memo"
)

// compareConstants notes each constant that has a new value, and reports whether there is one.
func (d *Difference) compareConstants(was, now []*outcome.Table) (found bool) {
	for i := range now {
		before, after, current := d.was.reader(was[i]), d.now.reader(now[i]), vocabularyOf(now[i]).constants
		for _, old := range vocabularyOf(was[i]).constants {
			name := old.Name()
			if d.now.unvalued[name] || slices.ContainsFunc(current, func(x *outcome.Term) bool { return x.Name() == name && after.value(x).key == before.value(old).key }) {
				continue
			}
			at := slices.IndexFunc(current, func(x *outcome.Term) bool { return x.Text == old.Text })
			if at < 0 {
				continue
			}
			found, d.now.unvalued[name] = true, true
			for _, e := range edits(before.value(old.Args[0]), after.value(current[at].Args[0])) {
				c := e.change([2]string{name + " = " + outcome.Folded(old.Args[0]), name + " = " + outcome.Folded(current[at].Args[0])})
				c.weight, c.rank, c.subject = unlessNamed, 0, []string{name}
				c.isAmount = e.was != nil && e.now != nil && e.was.term.Is(outcome.Number) && e.now.term.Is(outcome.Number)
				if constant := d.now.definition(name); constant != nil {
					if c.Site = constant.Site(); isEnumerator(constant) {
						c.weight, c.came = ifDetail, nil
					}
				}
				d.Changes = append(d.Changes, c)
			}
		}
	}
	return found
}

// isEnumerator reports whether a constant is one of a list, and so mostly stands for no more than its name.
func isEnumerator(constant *code.Symbol) bool {
	text := constant.File.Text[:constant.NameSpan.Start]
	if constant.File.Language == "go" {
		return !strings.Contains(textOf(constant), "=")
	}
	open := strings.LastIndexByte(text, '{')
	return open > strings.LastIndexByte(text, '}') && !constant.File.InComment(open) && enumHead().MatchString(text[max(0, open-100):open])
}

var enumHead = memo.Regexp(`\benum\b[^;{}()]*$`)

// compareData compares a constant, a field or a type by its values. Its declared type is a detail.
func (d *Difference) compareData(old, current []*code.Symbol, isCited bool) {
	was, now := old[0], current[0]
	if d.now.unvalued[now.Short()] {
		return
	}
	c := changedLines(withoutAttributes(old), withoutAttributes(current))
	c.rank, c.subject = valueRank, []string{now.Short()}
	callees := func(a, b code.Call) bool { return ident.Last(a.Name) == ident.Last(b.Name) }
	lastNames := func(a, b string) bool { return ident.Last(a) == ident.Last(b) }
	switch {
	case now.Kind == code.Type && slices.EqualFunc(was.Bases, now.Bases, lastNames) && (!isCited || slices.Equal(was.Decorators, now.Decorators)):
		// Its members are compared by themselves.
		return
	case now.Kind == code.Type:
		c.weight = ifDetail
		if isCited && !slices.EqualFunc(was.Bases, now.Bases, lastNames) {
			c.weight = always
		}
	case isAnnotated(now.File) && (!strings.Contains(textOf(was), "=") || !strings.Contains(textOf(now), "=")):
		// A declaration stands for the field in place of its first assignment.
		return
	case slices.Equal(was.Literals, now.Literals) && slices.Equal(was.Operators, now.Operators) && slices.EqualFunc(was.Calls, now.Calls, callees) && lastNames(was.Value.Text, now.Value.Text):
		if c.weight = ifDetail; isAnnotated(now.File) || len(c.gone)+len(c.came) == 0 {
			return
		}
	case isReworded(was.Literals, now.Literals) && slices.Equal(was.Operators, now.Operators) && slices.EqualFunc(was.Calls, now.Calls, callees) && isError(now):
		c.weight = ifQuoted
	case now.Kind == code.Constant && !isCited && isEnumerator(now):
		c.weight, c.came = ifDetail, nil
	case now.Kind == code.Field && !isCited:
		c.weight = ifSubject
	case now.Kind == code.Constant && !isCited && len(c.gone) == 0:
		// A table has gained rows.
		c.weight, c.came = unlessNamed, nil
	}
	if c.weight == ifDetail {
		// A declaration is spoken of only through the words that the code has lost with it.
		c.gone = slices.DeleteFunc(c.gone, func(word string) bool { return d.now.hasWordsOf(word) || d.now.has(word) })
	}
	d.Changes = append(d.Changes, c)
}

// withoutAttributes returns the lines of some symbols, from those with their names on.
func withoutAttributes(symbols []*code.Symbol) (lines []code.Site) {
	for _, s := range symbols {
		lines = append(lines, slices.DeleteFunc(linesOf(sitesOf([]*code.Symbol{s})), func(line code.Site) bool {
			return s.Kind != code.Type && s.File.Language == "rust" && line.End <= s.NameSpan.Start
		})...)
	}
	return lines
}

// isReworded reports whether two lists of literals differ only in texts for people.
func isReworded(was, now []code.Value) bool {
	isText := func(v code.Value) bool { return v.Kind == code.String && hasSpace(v.Text) }
	return len(was) == len(now) && slices.Equal(slices.DeleteFunc(slices.Clone(was), isText), slices.DeleteFunc(slices.Clone(now), isText))
}

func isError(s *code.Symbol) bool { return strings.Contains(strings.ToLower(s.Short()), "err") }

// isAnnotated reports whether a language's declared types do nothing at run time.
func isAnnotated(f *code.File) bool { return f.Language == "python" || f.Language == "typescript" }
