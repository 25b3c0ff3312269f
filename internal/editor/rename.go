package editor

import (
	"slices"

	"go.lsp.dev/protocol"

	"needlint/code"
	"needlint/internal/edit/fix"
	"needlint/internal/judge/review"
	"needlint/internal/trace/reference"
	"needlint/need"
)

// prepareRename gives no answer off an id, which leaves the word to the language's own server.
func (s *server) prepareRename(params *protocol.PrepareRenameParams) (*protocol.Range, error) {
	if c := s.cursorAt(params.TextDocument, params.Position); c != nil {
		if m := c.id(); m.record != nil {
			return new(c.text.rangeOf(m.Span)), renamable(m.record)
		}
	}
	return nil, nil
}

func renamable(n *need.Need) error {
	if n.External {
		return refusal("%s is imported from %s; rename it where it is written", n.ID, n.Pos.Path)
	} else if n.Field("id") == nil {
		return refusal("the id %s is generated; give the record an `:id:` first", n.ID)
	}
	return nil
}

func (s *server) rename(params *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	// An edit of a closed file must fit what is on disk now.
	s.diskIsOld = true
	c := s.cursorAt(params.TextDocument, params.Position)
	if c == nil || c.id().record == nil {
		return nil, nil
	}
	n, id := c.id().record, params.NewName
	switch other := c.input.Graph.Find(n.Project, id); {
	case renamable(n) != nil || id == n.ID:
		return nil, renamable(n)
	case !slices.Equal(slices.Collect(reference.WordsIn(id)), []code.Span{{End: len(id)}}):
		return nil, refusal("`%s` cannot be an id: write one word of letters, digits and `_`", id)
	case other != nil:
		return nil, refusal("%s is the id of the record at %s:%d", id, other.Pos.Path, other.Pos.Line)
	}
	var changes []change
	for _, m := range c.mentionsOf(n) {
		changes = append(changes, change{m.place, id})
	}
	// The result is read before it is offered, so that no link is left behind unseen.
	after := c.after(changes...)
	if after.err != nil {
		return nil, refusal("%v", after.err)
	}
	if left := leftBehind(after.input.Graph, n); left != nil {
		return nil, refusal("%s:%d gets %s in a way that cannot be rewritten, such as a prefix, a default or an import; nothing was renamed", left.Pos.Path, left.Pos.Line, n.ID)
	}
	if after.resolve(n.Pos.Path, id) == nil {
		return nil, refusal("the record would not be read with the id `%s`; nothing was renamed", id)
	}
	if len(c.input.Reviews) > 0 && len(after.input.Graph.WithID(n.ID)) == 0 {
		if reviews := fix.ReviewsAfterRename(c.input, after.input, n.ID, id).String(); reviews != review.File(c.input.Reviews).String() {
			changes = append(changes, c.rewrite(review.Path, reviews))
		}
	}
	return c.workspaceEdit(changes...), nil
}

// leftBehind returns a record of old's project that still has or links to its id, or nil.
func leftBehind(graph *need.Graph, old *need.Need) *need.Need {
	for _, n := range graph.Needs() {
		links := slices.ContainsFunc(n.Links, func(link need.Link) bool { return link.ID == old.ID })
		if n.Project.Dir == old.Project.Dir && !n.Supplied && (n.ID == old.ID || links) {
			return n
		}
	}
	return nil
}
