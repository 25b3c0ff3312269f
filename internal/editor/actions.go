package editor

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"needlint/checks"
	"needlint/code"
	"needlint/internal/edit/fix"
	"needlint/internal/edit/scaffold"
	"needlint/internal/judge/verdict"
	"needlint/internal/judge/wording"
	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/internal/run/project"
	"needlint/internal/support/suggest"
	"needlint/need"
)

func (s *server) codeAction(params *protocol.CodeActionParams) ([]protocol.CodeAction, error) {
	s.catchUp()
	c := s.cursorAt(params.TextDocument, params.Range.Start)
	if c == nil {
		return nil, nil
	}
	var actions []protocol.CodeAction
	n, offered := c.record(), map[string]bool{}
	isHere := func(at checks.Location) bool {
		return at.Path == c.path && c.line() <= at.Line && at.Line <= int(params.Range.End.Line)+1
	}
	for i := range s.findings {
		f := &s.findings[i]
		other := otherSide(f)
		if (n == nil || n.ID != f.Need) && !isHere(f.Location) && (other == nil || !isHere(other.Location)) {
			continue
		}
		switch f.Rule {
		case "stale-record", "suspect-link":
			if !offered["accept "+f.Need] {
				offered["accept "+f.Need] = true
				title := "Accept " + f.Need + ": it is still true"
				actions = append(actions, protocol.CodeAction{Title: title, Kind: new(protocol.CodeActionKindQuickFix), Command: command(title, acceptCommand, f.Need)})
			}
		case "source-doc-resolves", "source-symbol-resolves":
			if record := c.resolve(f.Path, f.Need); record != nil && !offered["fix "+f.Need] {
				offered["fix "+f.Need] = true
				actions = append(actions, c.citationActions(record)...)
			}
		}
	}
	actions = slices.Concat(actions, c.sentenceActions(), c.draftActions())
	return slices.DeleteFunc(actions, func(a protocol.CodeAction) bool {
		return len(params.Context.Only) > 0 && !slices.Contains(params.Context.Only, *a.Kind)
	}), nil
}

func (v *view) action(title string, changes ...change) protocol.CodeAction {
	return protocol.CodeAction{Title: valid(title), Kind: new(protocol.CodeActionKindQuickFix), Edit: v.workspaceEdit(changes...)}
}

// citationActions offers what `needlint fix` would do. Where that has no evidence, a person may still pick a like name.
func (v *view) citationActions(n *need.Need) (actions []protocol.CodeAction) {
	reopen := func(s snapshot.Snapshot) (*project.Project, error) { return project.Open(s, v.options) }
	options := fix.Options{Only: []*need.Need{n}, Unsaved: v.live.Since(v.workspace.disk), Open: reopen}
	if plan, err := fix.Prepare(v.project, v.workspace.repo, options); err == nil && len(plan.Mended) > 0 {
		var changes []change
		for _, file := range plan.Files {
			after, _, _ := text.Decode(file.After)
			changes = append(changes, v.rewrite(file.Path, after))
		}
		a := v.action(fmt.Sprintf("Cite `%s`: %s", plan.Mended[0].New, plan.Mended[0].Why), changes...)
		a.IsPreferred = new(true)
		return append(actions, a)
	}
	const most = 5
	for _, entry := range v.citations(n) {
		var similar []string
		if entry.isSymbol && len(entry.symbols) == 0 {
			var names []string
			for _, path := range v.checker.CitedFiles(n) {
				for _, s := range v.source(path).Symbols {
					names = append(names, s.Label())
				}
			}
			similar = append(similar, suggest.Nearest(v.page(entry.path).cut(entry.Span), names))
		} else if !entry.isSymbol && v.project.Code.IsGone(entry.file) {
			similar = v.project.Code.Similar(entry.file)
		}
		for _, name := range similar[:min(len(similar), most)] {
			if name != "" {
				actions = append(actions, v.action("Cite `"+name+"`, which has a like name", change{entry.place, name}))
			}
		}
	}
	return actions
}

// sentenceActions offers, in place of a sentence that is not confirmed, what the code says. Each is
// judged in its new place first, since what stands before a sentence bears on its verdict.
func (c *cursor) sentenceActions() (actions []protocol.CodeAction) {
	const most = 3
	old := c.sentence()
	if old == nil || old.Outcome == verdict.Confirmed {
		return nil
	}
	n := c.record()
	var candidates []wording.Sentence
	for _, symbol := range c.codeOf(n) {
		candidates = append(candidates, wording.Of(c.project.Code, symbol).Sentences...)
	}
	slices.SortStableFunc(candidates, func(a, b wording.Sentence) int { return cmp.Compare(likeness(b, old), likeness(a, old)) })
	at := place{c.path, code.Span{Start: c.text.spanOf(old.Lines[0]).Start, End: c.text.spanOf(old.Lines[len(old.Lines)-1]).End}}
	for _, candidate := range candidates[:min(len(candidates), most)] {
		written := candidate.RST()
		if strings.HasSuffix(c.path, ".md") {
			written = candidate.Text
		}
		if !strings.Contains(n.Content, written) && c.confirms(n, change{at, written}, old.Location) {
			actions = append(actions, c.action("Take the code's sentence: "+candidate.Text, change{at, written}))
		}
	}
	return actions
}

// likeness counts the words that two sentences share, and more for the same line of code.
func likeness(s wording.Sentence, old *checks.Verdict) (score int) {
	const sameLine = 2
	words := func(text string) []string {
		return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return strings.ContainsRune(" `.,()", r) })
	}
	for _, word := range slices.Compact(slices.Sorted(slices.Values(words(s.Text)))) {
		if slices.Contains(words(old.Claim), word) {
			score++
		}
	}
	for _, site := range s.Sites {
		if line, _ := site.Position(); slices.ContainsFunc(old.Places, func(at checks.Related) bool { return at.Path == site.File.Path && at.Line == line }) {
			return score + sameLine
		}
	}
	return score
}

// confirms reports whether the sentence that starts at a place of a record is confirmed after a change.
func (v *view) confirms(n *need.Need, c change, start checks.Location) bool {
	after := v.after(c)
	if after.err != nil {
		return false
	}
	record := after.resolve(c.path, n.ID)
	return record != nil && slices.ContainsFunc(after.checker.Verdicts(record), func(found checks.Verdict) bool {
		return found.Line == start.Line && found.Column == start.Column && found.Outcome == verdict.Confirmed
	})
}

// draftActions offers to draft a record for the function whose name is on the cursor's line.
func (c *cursor) draftActions() []protocol.CodeAction {
	f := c.source(c.path)
	i := slices.IndexFunc(f.Symbols, func(s *code.Symbol) bool {
		return s.Kind == code.Function && c.text.lineOf(s.NameSpan.Start)+1 == c.line()
	})
	if i < 0 || !c.project.Code.Included(c.path) || len(c.recordsOn(f.Symbols[i])) > 0 || !slices.Contains(c.project.Code.Public(f), f.Symbols[i]) {
		return nil
	}
	document := c.documentFor(c.path)
	drafter, err := scaffold.New(c.project, nil)
	if err != nil || document == "" {
		return nil
	}
	drafter.Prose = true
	module := drafter.Module(f, f.Symbols[i:i+1])
	if module == nil {
		return nil
	}
	if module.Record == nil && len(module.Symbols) == 0 {
		return []protocol.CodeAction{c.action("Mark `"+f.Symbols[i].Label()+"` with "+module.ID+": it needs no record of its own", c.marker(f.Symbols[i], module.ID))}
	}
	format, content := scaffold.RST, c.page(document).text
	if strings.HasSuffix(document, ".md") {
		format = scaffold.MyST
	}
	var draft strings.Builder
	if !strings.HasSuffix(content, "\n") {
		draft.WriteString("\n")
	}
	module.Write(&draft, format)
	end := place{document, code.Span{Start: len(content), End: len(content)}}
	return []protocol.CodeAction{c.action("Draft a record for `"+f.Symbols[i].Label()+"` in "+document, change{end, draft.String()})}
}

// marker puts a marker on the line above a symbol.
func (v *view) marker(s *code.Symbol, id string) change {
	p := v.page(s.File.Path)
	line := p.span(p.lineOf(s.Spans[0].Start))
	indent := strings.TrimSuffix(p.cut(line), strings.TrimLeft(p.cut(line), " \t"))
	return change{place{s.File.Path, code.Span{Start: line.Start, End: line.Start}}, indent + scaffold.Marker(s.File, id) + "\n"}
}

// documentFor returns the document with a record on a source, else the one with the most
// records that cite code, else the one with the most records. It is "" when there is no record.
func (v *view) documentFor(source string) (best string) {
	weights := map[string][3]int{}
	for _, n := range v.input.Graph.Needs() {
		if n.External || n.InCode || !isDocument(n.Pos.Path) {
			continue
		}
		weight, cited := weights[n.Pos.Path], v.checker.CitedFiles(n)
		for i, counts := range []bool{slices.Contains(cited, source), len(cited) > 0, true} {
			if counts {
				weight[i]++
			}
		}
		weights[n.Pos.Path] = weight
		if most := weights[best]; slices.Compare(weight[:], most[:]) > 0 {
			best = n.Pos.Path
		}
	}
	return best
}
