// Package editortest is an editor for tests and benchmarks. It shares no code with
// the server's positions, so that it can check them.
package editortest

import (
	"context"
	"encoding/json"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode/utf16"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/uri"
)

// T is what the client needs of a test.
type T interface {
	Helper()
	Fatalf(format string, args ...any)
}

// Position counts lines and UTF-16 units from 0.
type Position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

// Range is a piece of a text.
type Range struct {
	Start Position `json:"start"`
	End   Position `json:"end"`
}

// Diagnostic is what the server says of a place.
type Diagnostic struct {
	Range         Range
	Severity      int
	Code, Message string
	Data          struct{ Echo bool }
}

// Edit is a workspace edit.
type Edit struct {
	Changes map[uri.URI][]struct {
		Range   Range
		NewText string
	}
}

// Object is a JSON object.
type Object = map[string]any

// Client is an editor with one server. Paths are from Root.
type Client struct {
	T
	Root    string
	Buffers map[string]string
	conn    jsonrpc2.Conn
	version int

	mu          sync.Mutex
	diagnostics map[string][]Diagnostic
	versions    map[string]int
	requests    map[string]string
	published   chan struct{}
}

type pipes struct {
	io.Reader
	io.WriteCloser
}

// Start runs a server as a process, in the project's folder.
func Start(t T, cmd *exec.Cmd) *Client {
	in, err := cmd.StdinPipe()
	out, outErr := cmd.StdoutPipe()
	if cmd.Stderr = os.Stderr; err != nil || outErr != nil || cmd.Start() != nil {
		t.Fatalf("cannot start %v", cmd)
	}
	return Connect(t, cmd.Dir, out, in)
}

var capabilities = Object{"workspace": Object{"codeLens": Object{"refreshSupport": true}, "didChangeWatchedFiles": Object{"dynamicRegistration": true}}}

// Connect initializes a server. The client offers to watch files, and reports only what a test makes it.
func Connect(t T, root string, from io.Reader, to io.WriteCloser) *Client {
	c := &Client{T: t, Root: root, Buffers: map[string]string{}, diagnostics: map[string][]Diagnostic{}, versions: map[string]int{}, published: make(chan struct{}, 1)}
	c.requests = map[string]string{}
	c.conn = jsonrpc2.NewConn(jsonrpc2.NewStream(pipes{from, to}))
	c.conn.Go(context.Background(), c.receive)
	c.Must("initialize", Object{"processId": nil, "rootUri": uri.File(root), "capabilities": capabilities}, nil)
	c.Notify("initialized", Object{})
	return c
}

func (c *Client) receive(_ context.Context, req *jsonrpc2.Request) (any, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	var params struct {
		URI         uri.URI
		Version     int
		Diagnostics []Diagnostic
	}
	if req.Method() != "textDocument/publishDiagnostics" {
		c.requests[strings.Clone(req.Method())] = string(req.Params())
	} else if err := json.Unmarshal(req.Params(), &params); err != nil {
		panic(err)
	} else {
		path := c.Path(params.URI)
		if c.diagnostics[path], c.versions[path] = params.Diagnostics, params.Version; len(params.Diagnostics) == 0 {
			delete(c.diagnostics, path)
		}
	}
	select {
	case c.published <- struct{}{}:
	default:
	}
	return nil, nil
}

// Path is the inverse of URI.
func (c *Client) Path(u uri.URI) string {
	path, _ := filepath.Rel(c.Root, u.FsPath())
	return filepath.ToSlash(path)
}

// URI names a file.
func (c *Client) URI(path string) uri.URI { return uri.File(filepath.Join(c.Root, path)) }

// patience is only there to end a test that hangs.
const patience = 2 * time.Minute

// Call sends a request.
func (c *Client) Call(method string, params, result any) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	var raw jsonrpc2.RawMessage
	if _, err := c.conn.Call(ctx, method, params, &raw); err != nil || result == nil || len(raw) == 0 {
		return err
	}
	return json.Unmarshal(raw, result)
}

// Must is Call for a request that must succeed.
func (c *Client) Must(method string, params, result any) {
	c.Helper()
	if err := c.Call(method, params, result); err != nil {
		c.Fatalf("%s: %v", method, err)
	}
}

// Notify sends a notification.
func (c *Client) Notify(method string, params any) {
	if err := c.conn.Notify(context.Background(), method, params); err != nil {
		c.Fatalf("%s: %v", method, err)
	}
}

// Quit ends the server as an editor does.
func (c *Client) Quit() {
	c.Must("shutdown", nil, nil)
	c.Notify("exit", nil)
}

// Text returns a buffer, or else the file.
func (c *Client) Text(path string) string {
	if text, open := c.Buffers[path]; open {
		return text
	}
	data, _ := os.ReadFile(filepath.Join(c.Root, path))
	return string(data)
}

// Open opens a file, which need not exist, unless it is open.
func (c *Client) Open(path string) {
	if _, open := c.Buffers[path]; !open {
		c.version++
		c.Buffers[path] = c.Text(path)
		c.Notify("textDocument/didOpen", Object{"textDocument": Object{"uri": c.URI(path), "languageId": "any", "version": c.version, "text": c.Buffers[path]}})
	}
}

// Close drops a buffer.
func (c *Client) Close(path string) {
	delete(c.Buffers, path)
	c.Notify("textDocument/didClose", Object{"textDocument": Object{"uri": c.URI(path)}})
}

var lineEnding = regexp.MustCompile(`\r\n|\r|\n`)

// PositionOf returns the position of a byte.
func PositionOf(text string, offset int) Position {
	before := text[:offset]
	line := strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
	return Position{line, len(utf16.Encode([]rune(before[strings.LastIndexAny(before, "\r\n")+1:])))}
}

// OffsetOf is the inverse of PositionOf.
func OffsetOf(text string, at Position) int {
	start := 0
	if endings := lineEnding.FindAllStringIndex(text, at.Line); at.Line > 0 {
		start = endings[at.Line-1][1]
	}
	return start + len(string(utf16.Decode(utf16.Encode([]rune(text[start:]))[:at.Character])))
}

// Cut returns a piece of a file.
func (c *Client) Cut(path string, r Range) string {
	text := c.Text(path)
	return text[OffsetOf(text, r.Start):OffsetOf(text, r.End)]
}

// Type replaces the bytes from start to end of a file, which it opens.
func (c *Client) Type(path string, start, end int, text string) {
	c.Open(path)
	old := c.Buffers[path]
	c.version++
	c.Buffers[path] = old[:start] + text + old[end:]
	c.Notify("textDocument/didChange", Object{
		"textDocument":   Object{"uri": c.URI(path), "version": c.version},
		"contentChanges": []Object{{"range": Range{PositionOf(old, start), PositionOf(old, end)}, "text": text}},
	})
}

func (c *Client) find(path, text string) int {
	c.Helper()
	at := strings.Index(c.Text(path), text)
	if at < 0 {
		c.Fatalf("%s lacks %q:\n%s", path, text, c.Text(path))
	}
	return at
}

// Replace types over the first old in a file.
func (c *Client) Replace(path, old, text string) {
	c.Helper()
	at := c.find(path, old)
	c.Type(path, at, at+len(old), text)
}

// At returns the parameters of a request for the place of `|` in some text of a file.
func (c *Client) At(path, marked string) Object {
	c.Helper()
	at := PositionOf(c.Text(path), c.find(path, strings.Replace(marked, "|", "", 1))+strings.Index(marked, "|"))
	return Object{"textDocument": Object{"uri": c.URI(path)}, "position": at, "range": Range{at, at}, "context": Object{"diagnostics": []any{}, "includeDeclaration": true}}
}

// Apply makes an edit in buffers.
func (c *Client) Apply(edit Edit) {
	for u, edits := range edit.Changes {
		for _, e := range slices.Backward(edits) {
			text := c.Text(c.Path(u))
			c.Type(c.Path(u), OffsetOf(text, e.Range.Start), OffsetOf(text, e.Range.End), e.NewText)
		}
	}
}

// Diagnostics returns what is shown now.
func (c *Client) Diagnostics() map[string][]Diagnostic {
	c.mu.Lock()
	defer c.mu.Unlock()
	return maps.Clone(c.diagnostics)
}

// Asked waits for a message from the server, and returns its parameters.
func (c *Client) Asked(method string) (params string) {
	c.Helper()
	c.Await(method, func() bool {
		c.mu.Lock()
		defer c.mu.Unlock()
		params = c.requests[method]
		_, asked := c.requests[method]
		return asked
	})
	return params
}

// Settled returns the diagnostics of a full check.
func (c *Client) Settled() map[string][]Diagnostic {
	c.Helper()
	c.Must("workspace/executeCommand", Object{"command": "needlint.check"}, nil)
	return c.Diagnostics()
}

// Await waits, without a word to the server, until it has sent what makes a condition hold.
func (c *Client) Await(what string, holds func() bool) {
	c.Helper()
	deadline := time.NewTimer(patience)
	defer deadline.Stop()
	for !holds() {
		select {
		case <-c.published:
		case <-c.conn.Done():
			c.Fatalf("the server ended before %s", what)
		case <-deadline.C:
			c.Fatalf("waited in vain for %s; shown: %v", what, c.Diagnostics())
		}
	}
}

// Answered waits for the diagnostics on the last keystroke, which was in path, and returns them.
func (c *Client) Answered(path string) (first []Diagnostic) {
	c.Helper()
	c.Await("the answer to a keystroke", func() bool {
		c.mu.Lock()
		defer c.mu.Unlock()
		first = c.diagnostics[path]
		return c.versions[path] == c.version
	})
	return first
}
