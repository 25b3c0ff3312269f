package drift

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
)

// outline is code as a list of its words, without what does not decide its outcomes: types, casts,
// the names of locals and namespaces, and the wording of messages. Unlike a table it is never too large.
type outline struct {
	words []word
	// remarks holds the calls that only log, and the messages.
	remarks []word
}

type word struct {
	text string
	site code.Site
	// isName is set for a name that is no local's.
	isName, isLocal bool
}

// outlineOf returns the outline of the functions in a scope, the cited ones first.
func (s *side) outlineOf(scope *code.Scope) *outline {
	o, done := &outline{}, map[*code.Symbol]bool{}
	functions := slices.DeleteFunc(slices.Clone(scope.Members), func(member *code.Symbol) bool { return member.Kind != code.Function })
	slices.SortStableFunc(functions, func(a, b *code.Symbol) int { return cmp.Compare(s.alias(s.label(b)), s.alias(s.label(a))) })
	for _, function := range functions {
		definitions := s.Definitions(function)
		if len(definitions) == 0 && len(function.Calls)+len(function.Literals)+len(function.Operators) > 0 {
			o.addLines(linesOf(sitesOf([]*code.Symbol{function})))
		}
		for _, d := range definitions {
			if !done[d.Symbol] {
				o.add(s, d)
			}
		}
		for _, d := range definitions {
			done[d.Symbol] = true
		}
	}
	return o
}

func (o *outline) addLines(lines []code.Site) {
	for _, line := range lines {
		if text := bareText(line); text != "" && text != "else" && text[0] != '#' {
			o.words = append(o.words, word{text: text, site: line})
		}
	}
}

func (o *outline) add(s *side, d outcome.Definition) {
	w := &outliner{outline: o, side: s, within: d.Symbol, semantics: s.Semantics(d.Symbol.File), locals: map[string]int{d.Receiver: 1}}
	for _, p := range d.Params {
		if w.locals[p.Name] = 0; p.Default != nil {
			w.write(p.Default)
		}
	}
	if w.write(d.Body); !w.semantics.ZeroIsFalse || d.Doubt == "" {
		return
	}
	// Of the branches of an #if that cannot stand beside each other, only one was read.
	var edges []int
	d.Body.Walk(func(n *flow.Node) { edges = append(edges, n.Span.Start, n.Span.End-1) })
	o.addLines(slices.DeleteFunc(linesOf([]code.Site{{File: d.Symbol.File, Span: d.Body.Span}}), func(line code.Site) bool {
		return slices.ContainsFunc(edges, line.Contains)
	}))
}

// outliner writes the outline of one definition.
type outliner struct {
	*outline
	side      *side
	within    *code.Symbol
	semantics *flow.Semantics
	// locals numbers each local by its first use. One that is not used yet has 0.
	locals map[string]int
	used   int
}

func (w *outliner) at(n *flow.Node, text string) word {
	end := min(n.Span.End, len(w.within.File.Text))
	return word{text: text, site: code.Site{File: w.within.File, Span: code.Span{Start: min(n.Span.Start, end), End: end}}}
}

func (w *outliner) put(n *flow.Node, text string) { w.words = append(w.words, w.at(n, text)) }

func (w *outliner) write(n *flow.Node) {
	switch {
	case n.Op == flow.Block || n.Op == flow.Group:
		for i, kid := range n.Kids {
			if !isIdle(kid) || i == len(n.Kids)-1 && (w.semantics.TailValue || n.Op == flow.Group) {
				w.write(kid)
			}
		}
	case n.Op == flow.Operator && n.Text == flow.Cast:
		w.write(n.Kids[0])
	case n.Op == flow.Call && isLogger(n.Kids[0].Path()):
		w.remarks = append(w.remarks, w.at(n, "log"))
	case n.Op == flow.String && hasSpace(n.Text):
		w.put(n, "text")
		w.remarks = append(w.remarks, w.at(n, n.Text))
	case n.Op == flow.Number, n.Op == flow.Keyword:
		w.put(n, w.literal(n))
	case n.Op == flow.Bind:
		if w.locals[n.Text] = 0; len(n.Kids) > 0 {
			w.write(&flow.Node{Op: flow.Assign, Span: n.Span, Kids: []*flow.Node{{Op: flow.Name, Text: n.Text, Span: n.Span}, n.Kids[0]}})
		}
	case n.Op == flow.Name:
		w.name(n)
	case n.Op == flow.Member, n.Op == flow.Argument:
		w.write(n.Kids[0])
		w.outsider(n, n.Text)
	case n.Op == flow.Compare && len(n.Kids) == 2:
		w.compare(n)
	default:
		w.compound(n)
	}
}

func (w *outliner) compound(n *flow.Node) {
	text := n.Text
	switch {
	case n.Op == flow.Catch:
		w.declare(text)
		text = ""
	case n.Op == flow.Assign && w.semantics.AssignDeclares && n.Kids[0].Op == flow.Name && text == "":
		w.declare(n.Kids[0].Text)
	case n.Op == flow.Assign && w.semantics.AssignDeclares && n.Kids[0].Op == flow.List:
		for _, target := range n.Kids[0].Kids {
			if target.Op == flow.Name && !strings.Contains(target.Text, ".") {
				w.declare(target.Text)
			}
		}
	case n.Op == flow.Jump || n.Op == flow.Loop:
		text += n.Type
	}
	if w.put(n, formOf(n.Op)+text); len(n.Kids) == 0 {
		return
	}
	for _, kid := range n.Kids {
		w.write(kid)
		w.put(&flow.Node{Span: code.Span{Start: max(0, kid.Span.End-1), End: kid.Span.End}}, ",")
	}
}

func (w *outliner) declare(name string) {
	if _, known := w.locals[name]; !known {
		w.locals[name] = 0
	}
}

func formOf(op flow.Op) string { return "·" + string(rune('A'+op)) }

// isIdle recognises a statement that only names a value, as `(void) unused` does.
func isIdle(n *flow.Node) bool {
	return n.Op == flow.Name || n.Op == flow.String || n.Op == flow.Operator && n.Text == flow.Cast && isIdle(n.Kids[0])
}

func (w *outliner) literal(n *flow.Node) string {
	if number, err := strconv.ParseFloat(n.Text, 64); err == nil {
		return outcome.Spell(number)
	} else if w.semantics.ZeroIsFalse && n.Op == flow.Keyword {
		return map[bool]string{true: "1", false: "0"}[n.Text == "true"]
	}
	return n.Text
}

func (w *outliner) name(n *flow.Node) {
	head, rest, _ := strings.Cut(n.Text, ".")
	if number, isLocal := w.locals[head]; isLocal && head != "" {
		if number == 0 {
			w.used++
			w.locals[head] = w.used + 1
		}
		w.put(n, "·"+strconv.Itoa(w.locals[head]))
		if w.words[len(w.words)-1].isLocal = true; rest != "" {
			w.outsider(n, rest)
		}
		return
	}
	w.outsider(n, ident.Last(n.Text))
}

func (w *outliner) outsider(n *flow.Node, name string) {
	w.put(n, name)
	w.words[len(w.words)-1].isName = true
}

// compare writes `a > b` as `b < a`, a constant on the right, and in C `x != 0` as `x`.
func (w *outliner) compare(n *flow.Node) {
	op, left, right := n.Text, n.Kids[0], n.Kids[1]
	isLiteral := func(n *flow.Node) bool { return n.Op == flow.Number || n.Op == flow.Keyword || n.Op == flow.String }
	if op[0] == '>' || (op == "==" || op == "!=") && isLiteral(left) {
		op, left, right = code.Mirror(op), right, left
	}
	switch isZero := w.semantics.ZeroIsFalse && isLiteral(right) && w.literal(right) == "0"; {
	case isZero && op == "!=":
		w.write(left)
	case isZero && op == "==":
		w.compound(&flow.Node{Op: flow.Not, Span: n.Span, Kids: []*flow.Node{left}})
	default:
		w.compound(&flow.Node{Op: flow.Compare, Text: op, Span: n.Span, Kids: []*flow.Node{left, right}})
	}
}

func textsOf(words []word) (texts []string) {
	for _, w := range words {
		texts = append(texts, w.text)
	}
	return texts
}

// differing cuts two lists to where they differ. spell gives the new spelling of an old word.
func differing(was, now []word, spell func(string) string) (gone, came []word) {
	same := func(a, b word) bool { return a.text == b.text || spell(a.text) == b.text }
	for len(was) > 0 && len(now) > 0 && same(was[0], now[0]) {
		was, now = was[1:], now[1:]
	}
	for len(was) > 0 && len(now) > 0 && same(was[len(was)-1], now[len(now)-1]) {
		was, now = was[:len(was)-1], now[:len(now)-1]
	}
	return was, now
}

// changedWords words a change by the lines on which the differing words stand.
func changedWords(gone, came []word) Change { return changedLines(linesWith(gone), linesWith(came)) }

func linesWith(words []word) (lines []code.Site) {
	seen := map[code.Site]bool{}
	for _, w := range words {
		text := w.site.File.Text
		line := code.Site{File: w.site.File, Span: code.Span{Start: strings.LastIndexByte(text[:w.site.Start], '\n') + 1, End: len(text)}}
		if end := strings.IndexByte(text[w.site.Start:], '\n'); end >= 0 {
			line.End = w.site.Start + end
		}
		if w.text != "," && !seen[line] && !strings.HasPrefix(strings.TrimSpace(line.Text()), "#") {
			seen[line], lines = true, append(lines, linesOf([]code.Site{line})...)
		}
	}
	return lines
}

// replacements returns the pairs of names of which one has taken the other's place wherever that stood.
func replacements(was, now *outline) (pairs [][2]string) {
	old, current := textsOf(was.words), textsOf(now.words)
	gone, came := was.surroundings(current), now.surroundings(old)
	for _, a := range gone {
		at := slices.IndexFunc(came, func(b surrounded) bool { return b.by == a.by })
		if at >= 0 {
			pairs, came = append(pairs, [2]string{a.name, came[at].name}), slices.Delete(came, at, at+1)
		}
	}
	return pairs
}

// surrounded is a name, with the words on both sides of each use.
type surrounded struct{ name, by string }

// surroundings returns the names that another outline lacks, in the order of their first use.
func (o *outline) surroundings(others []string) (all []surrounded) {
	known := map[string]bool{}
	for _, text := range others {
		known[text] = true
	}
	beside := func(i int) string {
		if i < 0 || i >= len(o.words) || !known[o.words[i].text] || o.words[i].isLocal {
			return " "
		}
		return o.words[i].text + " "
	}
	for i, w := range o.words {
		if !w.isName || known[w.text] {
			continue
		}
		at := slices.IndexFunc(all, func(s surrounded) bool { return s.name == w.text })
		if at < 0 {
			at, all = len(all), append(all, surrounded{name: w.text})
		}
		all[at].by += beside(i-1) + beside(i+1)
	}
	return all
}
