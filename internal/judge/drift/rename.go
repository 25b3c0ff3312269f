package drift

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

// vocabulary is the names that a table uses, in the order of their first use.
type vocabulary struct {
	// paths holds its parameters and their members, and names its callees, types and constants.
	paths, names []string
	// constants holds the constants whose value is known.
	constants []*outcome.Term
	// casts holds the narrow types that values are converted to.
	casts   []string
	numbers []float64
}

func vocabularyOf(t *outcome.Table) (v vocabulary) {
	seen := map[*outcome.Term]bool{}
	add := func(list *[]string, item string) {
		if !slices.Contains(*list, item) {
			*list = append(*list, item)
		}
	}
	visit := func(x *outcome.Term) bool {
		if seen[x] {
			return false
		}
		if n, known := x.Value(); known {
			v.numbers = append(v.numbers, n)
		}
		switch seen[x] = true; {
		case pathOf(x) != "":
			add(&v.paths, pathOf(x))
		case x.Op == outcome.Constant:
			if add(&v.names, lastName(x.Text)); len(x.Args) == 1 {
				v.constants = append(v.constants, x)
			}
		case x.Op == outcome.Operation && x.Text == flow.Cast:
			add(&v.casts, x.Type)
		case x.Op == outcome.Result, x.Op == outcome.Built, x.Op == outcome.Member, x.Op == outcome.Labelled:
			add(&v.names, ident.Last(x.Text))
		}
		return true
	}
	var terms []*outcome.Term
	for _, input := range t.Inputs {
		terms = append(terms, input.Term, input.Default)
	}
	for _, s := range t.Steps {
		terms = append(terms, s.Place, s.Value, s.Error)
		for _, c := range slices.Concat(s.Left, s.Right) {
			terms = append(terms, c.Term)
		}
	}
	for _, x := range terms {
		if x != nil {
			x.Walk(visit)
		}
	}
	return v
}

// findRenames gives the old side the new spelling of each name that only changed its spelling or its owner.
func findRenames(was, now *reader) {
	old, current := vocabularyOf(was.table), vocabularyOf(now.table)
	pair := func(gone, came []string, fits func(a, b string) bool) {
		for _, a := range gone {
			if at := slices.IndexFunc(came, func(b string) bool { return fits(a, b) }); at >= 0 {
				was.aliases[a] = came[at]
				came = slices.Delete(came, at, at+1)
			}
		}
	}
	pair(onlyIn(old.names, current.names), onlyIn(current.names, old.names), func(a, b string) bool {
		return folded(a) == folded(b) || isRenamed(was.side, a, now.side, b)
	})
	inputs := func(t *outcome.Table) (names []string) {
		for _, input := range t.Inputs {
			names = append(names, input.Term.Text)
		}
		return names
	}
	oldInputs, inputsNow := inputs(was.table), inputs(now.table)
	pair(onlyIn(oldInputs, inputsNow), onlyIn(inputsNow, oldInputs), func(a, b string) bool {
		// A parameter may also give way to an object that holds it.
		isHeld := slices.Contains(current.paths, b+"."+a) || slices.Contains(old.paths, a+"."+b)
		return !isHeld && len(oldInputs) == len(inputsNow) && slices.Index(oldInputs, a) == slices.Index(inputsNow, b) || folded(a) == folded(b)
	})
	// Owners come before their members, which follow them.
	gone, came := onlyIn(old.paths, current.paths), onlyIn(current.paths, old.paths)
	slices.SortStableFunc(gone, func(a, b string) int { return strings.Count(a, ".") - strings.Count(b, ".") })
	for _, a := range gone {
		owner := was.alias(ident.Outer(a))
		if moved := ident.Join(owner, ident.Last(a)); was.aliases[a] == "" && slices.Contains(current.paths, moved) {
			was.aliases[a] = moved
		}
		if was.aliases[a] != "" {
			came = onlyIn(came, []string{was.aliases[a]})
			continue
		}
		pair([]string{a}, slices.Clone(came), func(a, b string) bool {
			if folded(ident.Last(a)) != folded(ident.Last(b)) {
				return owner == ident.Outer(b) && isRenamed(was.side, ident.Last(a), now.side, ident.Last(b))
			}
			// From `src.addr` to `dst.addr` is no move.
			from, to := strings.Split(owner, "."), strings.Split(ident.Outer(b), ".")
			return owner == "" || ident.Outer(b) == "" || len(onlyIn(from, to)) == 0 || len(onlyIn(to, from)) == 0 ||
				slices.Contains(onlyIn(oldInputs, inputsNow), from[0]) || slices.Contains(onlyIn(inputsNow, oldInputs), to[0])
		})
		came = onlyIn(came, []string{was.aliases[a]})
	}
}

// findReplacedNames finds the renames that show in the text, before any code is executed. An error that gives way to a subclass is one.
func (d *Difference) findReplacedNames(was, now *outline) {
	for _, pair := range replacements(was, now) {
		old, current := pair[0], pair[1]
		isNarrower := func(r code.Raise) bool {
			return !r.Returned && ident.Last(r.Name) == current && slices.Contains(r.Kinds, old)
		}
		switch {
		case slices.ContainsFunc(d.now.scope.Raises, isNarrower):
			d.Changes = append(d.Changes, Change{Says: replaced(pair), weight: ifQuoted, rank: otherRank})
		case d.was.imported(old) == d.now.imported(current):
		case d.was.calls(old) != d.now.calls(current):
			continue
		case folded(old) == folded(current):
		case isRenamed(d.was, old, d.now, current):
			if constant := d.was.definition(old); constant.Kind == code.Constant && isEnumerator(constant) {
				d.now.unvalued[old], d.now.unvalued[current] = true, true
			}
		case isSwept(d.was, old, d.now, current), isRetired(d.was, old, d.now, current):
			d.Changes = append(d.Changes, Change{Says: replaced(pair), weight: ifDetail, rank: otherRank, gone: onlyIn(outcome.Words(old), outcome.Words(current))})
		default:
			continue
		}
		d.was.aliases[old] = current
	}
}

// imported returns what a name is called where it comes from.
func (s *side) imported(name string) string {
	for _, i := range s.scope.Members[0].File.Imports {
		if i.Local == name && i.Name != "" {
			return i.Name
		}
	}
	return name
}

// callsInto reports whether the cited code calls a function of a library that its file imports under a name.
func (s *side) callsInto(name string) bool {
	file := s.scope.Members[0].File
	return slices.ContainsFunc(file.Imports, func(i code.Import) bool { return i.Local == name && i.Name == "" }) &&
		slices.ContainsFunc(s.scope.Calls, func(c code.Call) bool { return c.Origin == code.Library && strings.Contains(c.Name, name+".") })
}

// isSwept reports whether a file has gone over from one name of a library to another
// everywhere, and not only in the scope, as it does when the library renames something.
func isSwept(was *side, old string, now *side, current string) bool {
	uses := func(text, name string) int { return len(slices.Collect(code.Tokens(text, name))) }
	before, after, inScope := was.scope.Members[0].File.Text, now.scope.Members[0].File.Text, 0
	for _, part := range was.scope.Parts {
		inScope += uses(part.File.Text[part.Start:part.End], old)
	}
	isError := slices.ContainsFunc(was.scope.Raises, func(r code.Raise) bool { return ident.Last(r.Name) == old })
	return !isError && uses(before, old) > inScope && uses(after, old) == 0 && uses(before, current) == 0 && uses(after, current) >= uses(before, old) &&
		was.definition(old) == nil
}

// isRetired reports whether a field is gone from its type, which has gained the other. Other types may have had that name before.
func isRetired(was *side, old string, now *side, current string) bool {
	for _, f := range was.filesDefining(old) {
		after, err := now.program.File(f.Path)
		for _, field := range f.Symbols {
			successor := ident.Join(field.Owner(), current)
			if err == nil && field.Kind == code.Field && field.Short() == old && after.Symbol(field.Qualified()) == nil && f.Symbol(successor) == nil &&
				after.Symbol(successor) != nil && after.Symbol(successor).TypeName == field.TypeName {
				return true
			}
		}
	}
	return false
}

// filesDefining returns the file of the cited code, and that in which a name is found.
func (s *side) filesDefining(name string) []*code.File {
	if found := s.definition(name); found != nil {
		return []*code.File{s.scope.Members[0].File, found.File}
	}
	return nil
}

// manners holds the words of a name that say how a thing is reached, and not what it is.
var manners = wordset.Of(`m is get x async mut ref impl internal`)

// folded makes _timeout, mTimeout, get_timeout and TIMEOUT one name.
func folded(name string) string {
	words := outcome.Words(name)
	if rest := slices.DeleteFunc(slices.Clone(words), manners.Has); len(rest) > 0 && (len(words) < 2 || words[len(words)-1] != "x" && words[len(words)-1] != "m") {
		words = rest
	}
	return strings.Join(words, "")
}

// isRenamed reports whether the project defined one name and now defines the other in its place.
func isRenamed(was *side, old string, now *side, current string) bool {
	before := was.definition(old)
	if before == nil {
		return false
	}
	after := now.definition(current)
	if after == nil || after.Kind != before.Kind || now.defines(before) || was.defines(after) {
		return false
	}
	// What a helper does counts, since it is a part of the scope.
	return before.Kind == code.Type || before.Kind == code.Constant && isEnumerator(before) && isEnumerator(after) && isVariant(old, current) || before.Kind == code.Function && !before.Private && after.Owner() == before.Owner() ||
		slices.Equal(after.Literals, before.Literals) && slices.Equal(after.Operators, before.Operators) && len(after.Calls) == len(before.Calls)
}

// isVariant reports whether one name is another with more words.
func isVariant(a, b string) bool {
	these, those := outcome.Words(a), outcome.Words(b)
	return len(onlyIn(these, those)) == 0 || len(onlyIn(those, these)) == 0
}

// definition finds a name in the files that the scope is in, calls into or names.
func (s *side) definition(name string) *code.Symbol {
	found, known := s.definitions[name]
	if !known {
		if found = s.nearby(name); found == nil && !s.program.IsStandard(s.scope.Members[0].File, name) {
			found = s.search(name)
		}
		s.definitions[name] = found
	}
	return found
}

// nearby finds a name without reading files that the scope does not need.
func (s *side) nearby(name string) *code.Symbol {
	if found := withName(s.scope.Members, name); found != nil {
		return found
	}
	var files []*code.File
	for _, member := range s.scope.Members {
		if target, _ := s.program.Resolve(member, name); target != nil {
			return target
		}
		if !slices.Contains(files, member.File) {
			files = append(files, s.program.Companions(member.File)...)
		}
	}
	for _, c := range s.scope.Calls {
		if c.Target != nil && c.Target.Short() == name {
			return c.Target
		}
	}
	for _, f := range files {
		if found := withName(f.Symbols, name); found != nil {
			return found
		}
	}
	return nil
}

func (s *side) search(name string) *code.Symbol {
	const mostSearched = 40
	searched := 0
	for mentioning := range s.program.Mentioning(name) {
		if searched++; searched > mostSearched {
			break
		} else if f, err := s.program.File(mentioning); err == nil && withName(f.Symbols, name) != nil {
			return withName(f.Symbols, name)
		}
	}
	return nil
}

func withName(symbols []*code.Symbol, name string) *code.Symbol {
	if at := slices.IndexFunc(symbols, func(s *code.Symbol) bool { return s.Short() == name }); at >= 0 {
		return symbols[at]
	}
	return nil
}
