package editor

import (
	"errors"
	"io/fs"
	"maps"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"needlint/internal/judge/review"
	"needlint/internal/repo/text"
)

// The commands that an editor can run.
const (
	acceptCommand = "needlint.accept"
	checkCommand  = "needlint.check"
	showCommand   = "needlint.show"
)

func (s *server) executeCommand(params *protocol.ExecuteCommandParams) (any, error) {
	takes := func(into any) bool {
		return len(params.Arguments) == 1 && protocol.Unmarshal(params.Arguments[0], into) == nil
	}
	var id string
	var at protocol.Location
	switch {
	case params.Command == checkCommand:
		s.checkNow()
	case params.Command == acceptCommand && takes(&id):
		return nil, s.accept(id)
	case params.Command == showCommand && takes(&at) && s.pathOf(at.URI) != "":
		s.ask("window/showDocument", &protocol.ShowDocumentParams{URI: at.URI, TakeFocus: new(true), Selection: &at.Range})
	default:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, "the commands are "+checkCommand+", "+acceptCommand+" with an id, and "+showCommand+" with a location in the project")
	}
	return nil, nil
}

// accept notes a review of a record against the text that the editor shows. It is all that the server ever writes.
func (s *server) accept(id string) error {
	// Another program may have accepted a record since the last look.
	s.diskIsOld = true
	v := s.current()
	if v.err != nil {
		return refusal("%v", v.err)
	}
	var reviews []string
	for _, n := range v.input.Graph.WithID(id) {
		if _, symbols := v.checker.Cited(n); len(symbols) == 0 && n.Field(sourceSymbol) != nil && n.Field(sourceSymbol).Text != "" {
			return refusal("%s cites a symbol that does not resolve, so it cannot be reviewed", id)
		} else if !n.External {
			reviews = append(reviews, v.checker.Reviews(n)...)
		}
	}
	if len(reviews) == 0 {
		return refusal("`%s` is no record that cites a symbol, is named by one or has a required parent, so there is nothing to accept", id)
	}
	file := review.File{}
	maps.Copy(file, v.input.Reviews)
	file[id] = reviews
	if s.buffers[review.Path] != nil {
		s.ask("workspace/applyEdit", &protocol.ApplyWorkspaceEditParams{Edit: *v.workspaceEdit(v.rewrite(review.Path, file.String()))})
		return nil
	}
	_, form, err := text.ReadForm(v.files, review.Path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return refusal("%v", err)
	}
	data, err := form.Encode(file.String())
	if s.diskIsOld = true; err == nil {
		err = s.repo.WriteFile(review.Path, data)
	}
	if err != nil {
		return refusal("%v", err)
	}
	return nil
}
