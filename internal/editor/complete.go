package editor

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"go.lsp.dev/protocol"

	"needlint/code"
	"needlint/internal/source/comments"
	"needlint/internal/trace/reference"
	"needlint/need"
)

// offer is one completion.
type offer struct {
	label, detail string
	kind          protocol.CompletionItemKind
	// suffix is inserted after the label.
	suffix string
}

// mostOffers bounds an answer. The editor asks again as more is typed.
const mostOffers = 200

func (s *server) completion(params *protocol.CompletionParams) (*protocol.CompletionList, error) {
	list := &protocol.CompletionList{Items: []protocol.CompletionItem{}}
	c := s.cursorAt(params.TextDocument, params.Position)
	if c == nil {
		return list, nil
	}
	typed, offers := c.offers(c.text.text[c.text.span(c.line()-1).Start:c.offset])
	replaced, seen := c.text.rangeOf(code.Span{Start: c.offset - len(typed), End: c.offset}), map[string]bool{}
	lower := strings.ToLower(typed)
	// What starts as typed comes before what merely holds it.
	for _, fits := range []func(label, typed string) bool{strings.HasPrefix, strings.Contains} {
		for _, o := range offers {
			if seen[o.label] || !fits(strings.ToLower(o.label), lower) {
				continue
			}
			if seen[o.label] = true; len(list.Items) == mostOffers {
				list.IsIncomplete = true
				return list, nil
			}
			item := protocol.CompletionItem{Label: valid(o.label), Kind: o.kind, TextEdit: &protocol.TextEdit{Range: replaced, NewText: valid(o.label + o.suffix)}}
			if o.detail != "" {
				item.Detail = protocol.NewOptional(valid(o.detail))
			}
			list.Items = append(list.Items, item)
		}
	}
	return list, nil
}

// offers returns what may stand at the end of a line's start, and how much of that is typed.
func (c *cursor) offers(before string) (typed string, offers []offer) {
	lastOf := func(text, separators string) string { return text[strings.LastIndexAny(text, separators)+1:] }
	if isOpen, content := openRole(before); isOpen {
		return lastOf(content, "< "), c.idOffers(nil, nil)
	}
	n, line := c.recordBeingWritten(), strings.TrimLeft(before, " \t")
	if option, isOption := strings.CutPrefix(line, ":"); isOption && n != nil {
		if name, value, hasValue := strings.Cut(option, ":"); !hasValue {
			return name, c.optionOffers(n)
		} else if value != "" {
			return lastOf(value, ",; \t"), c.valueOffers(n, name, lastOf(value, ",; \t"))
		}
		return "", nil
	}
	if isDocument(c.path) {
		if strings.HasPrefix(line, ".. needextend:: ") || strings.Contains(line, "{needextend} ") {
			return lastOf(line, " "), c.idOffers(nil, nil)
		} else if n != nil && strings.Count(strings.ReplaceAll(before, "``", "`"), "`")%2 == 1 {
			return lastOf(before, "` ("), c.nameOffers(n)
		}
		return "", nil
	}
	start := strings.LastIndexFunc(before, func(r rune) bool {
		return r < 0x80 && !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-~", r)
	})
	if typed = before[start+1:]; c.expectsID(typed) {
		return typed, c.idOffers(nil, nil)
	}
	return "", nil
}

// recordBeingWritten is record, but for a line that a half-typed option has cut off from it.
func (c *cursor) recordBeingWritten() *need.Need {
	at := *c
	for at.record() == nil && at.line() > 1 && strings.HasPrefix(strings.TrimSpace(c.text.line(at.line()-1)), ":") {
		at.offset = c.text.span(at.line() - 2).Start
	}
	return at.record()
}

// expectsID reports whether a reference may stand at the cursor: the scanner would take an id there
// as announced, or a comment has the start of one. Elsewhere the language's own server is left alone.
func (c *cursor) expectsID(typed string) bool {
	const probe = "PROBE_ID_1"
	start, index := c.offset-len(typed), c.project.References
	if !reference.Reads(c.path) || !index.Owns(c.path) {
		return false
	}
	for _, m := range index.Scan(c.path, c.text.text[:start]+probe+c.text.text[c.offset:]) {
		if m.Span.Start == start {
			inComment := m.Comment.End > 0 || comments.StyleOf(c.path) == ""
			return m.Context >= reference.Announced || inComment && slices.ContainsFunc(c.input.Graph.Needs(), func(n *need.Need) bool {
				family := reference.Family(n.ID)
				return family != "" && strings.HasPrefix(typed, family)
			})
		}
	}
	return false
}

// idOffers offers the records that from may link to, or all. types holds the allowed types, if any are set.
func (c *cursor) idOffers(from *need.Need, types []string) (offers []offer) {
	for _, n := range c.input.Graph.Needs() {
		if from == nil || n != from && n.Project.Dir == from.Project.Dir && (len(types) == 0 || slices.Contains(types, n.Type)) {
			offers = append(offers, offer{label: n.ID, detail: n.Title, kind: protocol.CompletionItemKindReference})
		}
	}
	return offers
}

func (c *cursor) optionOffers(n *need.Need) (offers []offer) {
	policy := c.input.Catalog.Types[n.Type]
	names := slices.Concat(policy.RequiredFields, policy.RequiredLinks)
	required := len(names)
	if len(n.Project.Options) == 0 {
		names = slices.Concat(names, policy.OptionalFields, policy.OptionalLinks, n.Project.LinkTypes, []string{"id", "status", "tags", "links"})
		names = append(names, slices.Sorted(maps.Keys(c.inUse(n, func(f need.Field) []string { return []string{f.Name} })))...)
	}
	for i, name := range append(names, n.Project.Options...) {
		field := n.Field(name)
		if (field == nil || field.Pos.Line == 0 || field.Pos.Line == c.line()) && !slices.ContainsFunc(n.Links, func(l need.Link) bool { return l.Type == name }) {
			offers = append(offers, offer{label: name, detail: map[bool]string{true: "required"}[i < required], kind: protocol.CompletionItemKindProperty, suffix: ": "})
		}
	}
	return offers
}

// inUse collects what pick finds in the fields of the other records of a project.
func (c *cursor) inUse(own *need.Need, pick func(need.Field) []string) map[string]bool {
	found := map[string]bool{}
	for _, n := range c.input.Graph.Needs() {
		if n == own || n.External || n.Project.Dir != own.Project.Dir {
			continue
		}
		for _, field := range n.Fields {
			for _, text := range pick(field) {
				found[text] = true
			}
		}
	}
	return found
}

func (c *cursor) valueOffers(n *need.Need, option, typed string) (offers []offer) {
	policy := c.input.Catalog.Types[n.Type]
	switch {
	case option == "source_doc" || slices.Contains(c.project.Config.Citations.Options, option):
		return c.pathOffers(typed)
	case option == sourceSymbol:
		for _, path := range c.checker.CitedFiles(n) {
			offers = append(offers, symbolOffers(c.source(path).Symbols)...)
		}
		return offers
	case slices.Contains(slices.Concat(n.Project.LinkTypes, policy.RequiredLinks, policy.OptionalLinks, []string{"links"}), option):
		targets, typed := n.Project.TargetTypes[n.Type]
		if !typed {
			targets = n.Project.TargetTypes[""]
		}
		return c.idOffers(n, targets[option])
	}
	for _, value := range c.allowedValues(n, option) {
		offers = append(offers, offer{label: value, kind: protocol.CompletionItemKindEnumMember})
	}
	return offers
}

// allowedValues returns what the settings allow for an option, or else the single words that other records have there.
func (c *cursor) allowedValues(n *need.Need, option string) (values []string) {
	if states := c.input.Catalog.Lifecycle(n.Type).States; option == "status" && len(states) > 0 {
		return slices.DeleteFunc(slices.Clone(states), func(s string) bool { return len(n.Project.Statuses) > 0 && !slices.Contains(n.Project.Statuses, s) })
	} else if option == "status" && len(n.Project.Statuses) > 0 {
		return n.Project.Statuses
	}
	declared, typed := n.Project.Schemas.Options[n.Type]
	if !typed {
		declared = n.Project.Schemas.Options[""]
	}
	for _, o := range declared {
		schema := o.Schema.Value
		if items, isList := schema["items"].(map[string]any); isList {
			schema = items
		}
		if choices, _ := schema["enum"].([]any); o.Name == option {
			for _, choice := range choices {
				values = append(values, fmt.Sprint(choice))
			}
		}
	}
	if values != nil || option == "id" {
		return values
	}
	return slices.Sorted(maps.Keys(c.inUse(n, func(f need.Field) (words []string) {
		for word := range strings.SplitSeq(strings.ReplaceAll(f.Text, ";", ","), ",") {
			if word = strings.TrimSpace(word); f.Name == option && word != "" && !strings.ContainsAny(word, " \n") {
				words = append(words, word)
			}
		}
		return words
	})))
}

// pathOffers offers what the typed folder holds, from the root and from the settings' folders.
func (c *cursor) pathOffers(typed string) (offers []offer) {
	folder := typed[:strings.LastIndexByte(typed, '/')+1]
	for _, root := range append([]string{"."}, c.project.Config.Citations.Roots...) {
		root = strings.TrimPrefix(strings.TrimSuffix(root, "/")+"/", "./")
		for _, path := range c.files.Paths() {
			rest, inside := strings.CutPrefix(path, root+folder)
			if name, _, isFolder := strings.Cut(rest, "/"); inside && isFolder {
				offers = append(offers, offer{label: folder + name + "/", kind: protocol.CompletionItemKindFolder})
			} else if inside {
				offers = append(offers, offer{label: folder + name, kind: protocol.CompletionItemKindFile})
			}
		}
	}
	return slices.Compact(offers)
}

func symbolOffers(symbols []*code.Symbol) (offers []offer) {
	kinds := map[code.Kind]protocol.CompletionItemKind{
		code.Function: protocol.CompletionItemKindFunction, code.Type: protocol.CompletionItemKindClass,
		code.Constant: protocol.CompletionItemKindConstant, code.Field: protocol.CompletionItemKindField,
	}
	for _, s := range symbols {
		offers = append(offers, offer{label: s.Label(), detail: s.File.Path, kind: kinds[s.Kind]})
	}
	return offers
}

// nameOffers offers the names that prose about a record's code can use.
func (c *cursor) nameOffers(n *need.Need) (offers []offer) {
	symbols := c.codeOf(n)
	if len(symbols) == 0 {
		return nil
	}
	scope := c.project.Code.Scope(symbols...)
	for _, signature := range scope.Signatures {
		for _, param := range signature.Params {
			offers = append(offers, offer{label: param.Name, detail: param.Type, kind: protocol.CompletionItemKindVariable})
		}
	}
	for _, raise := range scope.Raises {
		offers = append(offers, offer{label: raise.Name, detail: "error", kind: protocol.CompletionItemKindClass})
	}
	return slices.DeleteFunc(append(offers, symbolOffers(scope.Members)...), func(o offer) bool { return o.label == "" })
}
