// Package editor is the language server: one more front end on the engine of the
// command. One goroutine owns its state and answers in order; only the check of
// the whole project runs beside it.
package editor

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"needlint/internal/run/project"
)

// Settings is what the command line says.
type Settings struct {
	// Dir is where the command was started. It names the project when it is Pinned, or the editor names none.
	Dir     string
	Pinned  bool
	Version string
	// Options reads the files that the flags name.
	Options func() (project.Options, error)
}

type server struct {
	settings Settings
	conn     jsonrpc2.Conn
	client   protocol.WorkspaceClientCapabilities
	// workspace is nil until the editor has said `initialize`.
	*workspace
	checking
	// jobs holds the messages that are read and not yet dealt with.
	jobs            chan func()
	shutDown, ended bool
}

// handler answers one message.
type handler func(s *server, params []byte) (any, error)

func request[P, R any](answer func(*server, *P) (R, error)) handler {
	return func(s *server, raw []byte) (any, error) {
		params := new(P)
		if len(raw) > 0 {
			if err := protocol.Unmarshal(raw, params); err != nil {
				return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, err.Error())
			}
		}
		return answer(s, params)
	}
}

func notice[P any](take func(*server, *P)) handler {
	return request(func(s *server, params *P) (any, error) { take(s, params); return nil, nil })
}

func handlers() map[string]handler {
	return map[string]handler{
		"initialize":                      request((*server).initialize),
		"initialized":                     notice((*server).initialized),
		"shutdown":                        func(s *server, _ []byte) (any, error) { s.shutDown = true; return nil, nil },
		"exit":                            func(s *server, _ []byte) (any, error) { s.ended = true; return nil, nil },
		"textDocument/didOpen":            notice((*server).didOpen),
		"textDocument/didChange":          notice((*server).didChange),
		"textDocument/didClose":           notice((*server).didClose),
		"textDocument/didSave":            notice((*server).didSave),
		"workspace/didChangeWatchedFiles": notice((*server).filesChanged),
		"textDocument/hover":              request((*server).hover),
		"textDocument/definition":         request((*server).definition),
		"textDocument/references":         request((*server).references),
		"textDocument/completion":         request((*server).completion),
		"textDocument/codeLens":           request((*server).codeLens),
		"textDocument/inlayHint":          request((*server).inlayHint),
		"textDocument/codeAction":         request((*server).codeAction),
		"textDocument/prepareRename":      request((*server).prepareRename),
		"textDocument/rename":             request((*server).rename),
		"workspace/executeCommand":        request((*server).executeCommand),
	}
}

// Serve talks to one editor, until that says `exit` or closes its end.
func Serve(in io.Reader, out io.Writer, settings Settings) error {
	s := &server{settings: settings, jobs: make(chan func(), 256), checking: newChecking()}
	s.conn = jsonrpc2.NewConn(jsonrpc2.NewStream(pipes{in, out}), jsonrpc2.WithCodec(codec{}))
	over, table := make(chan struct{}), handlers()
	defer close(over)
	s.conn.Go(context.Background(), func(ctx context.Context, req *jsonrpc2.Request) (result any, err error) {
		req = req.Clone()
		done := make(chan struct{})
		job := func() {
			defer close(done)
			answer, fault := s.handle(table, req)
			if req.IsCall() {
				result, err = answer, fault
			}
		}
		select {
		case s.jobs <- job:
		case <-over:
			return nil, jsonrpc2.ErrServerClosing
		}
		// Notifications pile up, so that keystrokes which come during a check are checked as one.
		if !req.IsCall() {
			return nil, nil
		}
		// The order is kept by the queue. Reading goes on, or an editor that is itself writing would never read the answer.
		jsonrpc2.Async(ctx)
		select {
		case <-done:
			return result, err
		case <-over:
			return nil, jsonrpc2.ErrServerClosing
		}
	})
	err := s.loop()
	if s.workspace != nil && s.repo != nil {
		_ = s.repo.Close() // Nothing is written through its processes.
	}
	return err
}

func (s *server) loop() error {
	for !s.ended {
		select {
		case job := <-s.jobs:
			for job(); len(s.jobs) > 0 && !s.ended; {
				(<-s.jobs)()
			}
			s.guarded(s.catchUp)
		case <-s.pause.C:
			s.guarded(s.startFull)
		case done := <-s.finished:
			s.guarded(func() { s.finishFull(done) })
		case <-s.poll.C:
			s.guarded(s.idle)
		case <-s.conn.Done():
			if len(s.jobs) > 0 {
				continue
			}
			if err := s.conn.Err(); err != nil && !errors.Is(err, io.EOF) {
				return fmt.Errorf("cannot read the editor's message: %w", err)
			}
			return nil
		}
	}
	if !s.shutDown {
		return errors.New("the editor said `exit` before `shutdown`")
	}
	return nil
}

func (s *server) handle(table map[string]handler, req *jsonrpc2.Request) (result any, err error) {
	method := req.Method()
	switch {
	case method == "exit":
	case s.shutDown:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is shut down")
	case s.workspace == nil && method != "initialize":
		return nil, jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "`initialize` must come first")
	case s.workspace != nil && method == "initialize":
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is initialized already")
	case table[method] == nil:
		return nil, jsonrpc2.ErrMethodNotFound
	}
	defer func() {
		if err != nil && !req.IsCall() {
			s.notify("window/logMessage", &protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: method + ": " + err.Error()})
		}
	}()
	defer rescue(&err)
	return table[method](s, req.Params())
}

// rescue turns a panic into an error, since an editor must outlive a fault on one text.
func rescue(err *error) {
	if fault := recover(); fault != nil {
		*err = fmt.Errorf("needlint failed on these files: %v", fault)
	}
}

// guarded does the server's own work, while there is a project to do it for.
func (s *server) guarded(work func()) {
	if s.workspace == nil || s.shutDown {
		return
	}
	err := func() (err error) {
		defer rescue(&err)
		work()
		return nil
	}()
	if err != nil {
		s.showFailure(err)
	}
}

// refusal is the error for a request that is well formed and cannot be met.
func refusal(format string, args ...any) error {
	return jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), fmt.Sprintf(format, args...))
}

func (s *server) initialize(params *protocol.InitializeParams) (*protocol.InitializeResult, error) {
	dir := s.settings.Dir
	root := params.RootURI //nolint:staticcheck // Editors without workspace folders have only this.
	if folders, _ := params.WorkspaceFolders.Get(); len(folders) > 0 {
		root = &folders[0].URI
	}
	if root != nil && root.IsFile() && !s.settings.Pinned {
		dir = root.FsPath()
	}
	if params.Capabilities.Workspace != nil {
		s.client = *params.Capabilities.Workspace
	}
	s.workspace = &workspace{dir: dir, settings: s.settings, buffers: map[string]*buffer{}, diskIsOld: true}
	s.openRepository()
	yes := protocol.Boolean(true)
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "needlint", Version: protocol.NewOptional(s.settings.Version)},
		Capabilities: protocol.ServerCapabilities{
			PositionEncoding: protocol.PositionEncodingKindUTF16,
			TextDocumentSync: &protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: yes},
			HoverProvider:    yes, DefinitionProvider: yes, ReferencesProvider: yes, CodeActionProvider: yes, InlayHintProvider: yes,
			CompletionProvider:     &protocol.CompletionOptions{TriggerCharacters: []string{":", "`", "/", ","}},
			CodeLensProvider:       &protocol.CodeLensOptions{},
			RenameProvider:         &protocol.RenameOptions{PrepareProvider: new(true)},
			ExecuteCommandProvider: protocol.ExecuteCommandOptions{Commands: []string{acceptCommand, checkCommand, showCommand}},
		},
	}, nil
}

func (s *server) initialized(*struct{}) {
	s.started = true
	s.pollLater()
	if watching := s.client.DidChangeWatchedFiles; watching != nil && isSet(watching.DynamicRegistration) {
		s.ask("client/registerCapability", &protocol.RegistrationParams{Registrations: []protocol.Registration{{
			ID: "files", Method: "workspace/didChangeWatchedFiles", RegisterOptions: protocol.LSPAny(`{"watchers":[{"globPattern":"**/*"}]}`),
		}}})
	}
}

func isSet(flag *bool) bool { return flag != nil && *flag }

// notify ignores a failure to write: the connection then ends, and the loop with it.
func (s *server) notify(method string, params any) {
	_ = s.conn.Notify(context.Background(), method, params)
}

// ask sends a request whose answer changes nothing here.
func (s *server) ask(method string, params any) {
	go func() { _, _ = s.conn.Call(context.Background(), method, params, nil) }()
}

type pipes struct {
	io.Reader
	io.Writer
}

func (pipes) Close() error { return nil }

// codec writes the protocol's unions.
type codec struct{}

func (codec) Marshal(v any) ([]byte, error) {
	data, err := protocol.Marshal(v)
	return bytes.ToValidUTF8(data, []byte("\uFFFD")), err
}

func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }

func stopped() *time.Timer {
	t := time.NewTimer(time.Hour)
	t.Stop()
	return t
}
