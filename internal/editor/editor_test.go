package editor

import (
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"go.lsp.dev/uri"

	"needlint/benchmark/synthetic"
	"needlint/internal/editor/editortest"
	"needlint/internal/judge/review"
	"needlint/internal/repo/snapshot"
	"needlint/internal/run/project"
)

const design, index, source, tests = "docs/design.rst", "docs/index.rst", "src/lift.py", "tests/test_lift.py"

type object = editortest.Object

type session struct {
	*editortest.Client
	t *testing.T
}

var defaults = Settings{Dir: ".", Options: func() (project.Options, error) { return project.Options{}, nil }}

func check(t *testing.T, err error) {
	if t.Helper(); err != nil {
		t.Fatal(err)
	}
}

func lift(t *testing.T, newline string) string {
	archive, err := txtar.ParseFile("testdata/lift.txtar")
	check(t, err)
	p, dir := synthetic.Project{Files: snapshot.Memory{}}, filepath.Join(t.TempDir(), "a lift ü")
	for _, file := range archive.Files {
		p.Files[file.Name] = strings.ReplaceAll(string(file.Data), "\n", newline)
	}
	check(t, os.Mkdir(dir, 0o777))
	check(t, p.Commit(dir))
	return dir
}

func serve(t *testing.T, dir string) session {
	serverIn, clientOut := io.Pipe()
	clientIn, serverOut := io.Pipe()
	ended := make(chan error, 1)
	go func() { ended <- Serve(serverIn, serverOut, defaults) }()
	s := session{editortest.Connect(t, dir, clientIn, clientOut), t}
	t.Cleanup(func() {
		s.Quit()
		check(t, <-ended)
	})
	return s
}

// bothEndings runs a test with LF and with CRLF.
func bothEndings(t *testing.T, test func(s session)) {
	for name, newline := range map[string]string{"LF": "\n", "CRLF": "\r\n"} {
		t.Run(name, func(t *testing.T) { test(serve(t, lift(t, newline))) })
	}
}

func (s session) newline() string {
	if strings.Contains(s.Text(index), "\r\n") {
		return "\r\n"
	}
	return "\n"
}

func (s session) write(path, text string) {
	check(s.t, os.WriteFile(filepath.Join(s.Root, path), []byte(text), 0o666))
}

func (s session) git(args ...string) { check(s.t, synthetic.Git(s.Root, args...)) }

// faults lists errors and warnings, each with the text that it underlines.
func (s session) faults(all map[string][]editortest.Diagnostic) (faults []string) {
	for _, path := range slices.Sorted(maps.Keys(all)) {
		for _, d := range all[path] {
			if d.Severity <= 2 {
				faults = append(faults, fmt.Sprintf("%s:%d %s %s", path, d.Range.Start.Line+1, d.Code, s.Cut(path, d.Range)))
			}
		}
	}
	return faults
}

func (s session) expect(got []string, want ...string) {
	if s.t.Helper(); !slices.Equal(got, want) {
		s.t.Errorf("got  %q\nwant %q", got, want)
	}
}

func (s session) holds(text string, parts ...string) {
	s.t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			s.t.Errorf("%q is not in:\n%s", part, text)
		}
	}
}

func (s session) shows(code string) func() bool {
	return func() bool {
		return slices.ContainsFunc(s.Diagnostics()[design], func(d editortest.Diagnostic) bool { return d.Code == code })
	}
}

func TestAKeystrokeIsAnsweredOnBothSides(t *testing.T) {
	bothEndings(t, func(s session) {
		s.expect(s.faults(s.Settled()))
		s.Replace(design, "630", "600")
		s.expect(s.faults(map[string][]editortest.Diagnostic{design: s.Answered(design)}), design+":19 trigger-condition 600")
		s.expect(s.faults(s.Settled()), design+":19 trigger-condition 600", source+":11 trigger-condition kilos > 630")

		s.Type(design, 0, 0, ".. a comment"+s.newline()+s.newline())
		s.expect(s.faults(map[string][]editortest.Diagnostic{design: s.Answered(design)}), design+":21 trigger-condition 600")
		s.Replace(source, "630", "600")
		s.expect(s.faults(map[string][]editortest.Diagnostic{source: s.Answered(source)}))
		s.expect(s.faults(s.Settled()))
		s.Close(source)
		s.Await("the finding on the saved code", s.shows("trigger-condition"))
	})
}

func TestTheDiskIsFollowed(t *testing.T) {
	s := serve(t, lift(t, "\n"))
	s.Settled()
	s.git("checkout", "--quiet", "-b", "other")
	s.write(source, strings.Replace(s.Text(source), "630", "700", 1))
	s.git("commit", "--quiet", "--all", "--message=heavier")
	s.Await("the finding on the branch", s.shows("trigger-condition"))
	s.holds(s.Asked("client/registerCapability"), "workspace/didChangeWatchedFiles")
	s.Asked("workspace/codeLens/refresh")
	s.git("checkout", "--quiet", "main")
	s.Notify("workspace/didChangeWatchedFiles", object{"changes": []object{{"uri": s.URI(source), "type": 2}}})
	s.Await("the finding to go", func() bool { return !s.shows("trigger-condition")() })
	check(t, os.Remove(filepath.Join(s.Root, source)))
	s.Await("the finding on the removed file", s.shows("source-doc-resolves"))
}

func TestAKeystrokeNeverShowsWhatAChangingDiskCaused(t *testing.T) {
	s := serve(t, lift(t, "\n"))
	s.Settled()
	s.write(index, s.Text(index)+"\nMore.\n")
	s.write("docs/ubproject.toml", s.Text("docs/ubproject.toml")+"\n")
	s.Replace(design, "630", "600")
	s.expect(s.faults(map[string][]editortest.Diagnostic{design: s.Answered(design)}), design+":19 trigger-condition 600")
}

func TestBrokenSettingsAreADiagnostic(t *testing.T) {
	const settings, whole = ".needlint.yaml", "docs: [docs]\nrules:\n  trigger-condition: warning\n"
	s := serve(t, lift(t, "\n"))
	s.Replace(design, "630", "600")
	for i := range len(whole) {
		s.Type(settings, i, i, whole[i:i+1])
		all := s.Settled()
		if s.shows("cannot-run")() && len(all[settings]) != 1 || len(all[design]) == 0 {
			t.Fatalf("with %q: %v", whole[:i+1], all)
		}
	}
	s.Replace(settings, "warning", "warm")
	s.expect(s.faults(s.Settled()), settings+":3 cannot-run   trigger-condition: warm", design+":1 cannot-run Design")
	s.expect([]string{s.hover(design, "REQ_|LOAD")}, "")
	s.Open(index)
	s.Await("the warning in a file that is opened later", func() bool { return len(s.Diagnostics()[index]) == 1 })
	s.Replace(settings, "warm", "off")
	s.expect(s.faults(s.Settled()))
}

func TestAFolderThatIsNotThereYet(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "later")
	s := serve(t, dir)
	s.expect(s.faults(s.Settled()), ".needlint.yaml:1 cannot-run ")
	check(t, os.Rename(lift(t, "\n"), dir))
	s.expect(s.faults(s.Settled()))
}

func TestSymlinksAndEncodings(t *testing.T) {
	dir, link := lift(t, "\n"), filepath.Join(t.TempDir(), "link")
	if os.Symlink(dir, link) != nil || os.Symlink("lift.py", filepath.Join(dir, "src/alias.py")) != nil {
		t.Skip("symlinks are not allowed here")
	}
	s := serve(t, link)
	s.Replace(design, "src/lift.py\n   :source_symbol", "src/alias.py\n   :source_symbol")
	s.Replace(source, "630", "700")
	s.Await("the finding through the link", s.shows("trigger-condition"))
	s.Replace(design, "src/alias.py", "src/lift.py")
	s.Type(source, 0, 0, "# coding: latin-1\n")
	s.Replace(source, "if kilos > 700:\n        raise Overload(kilos)", "é = 'é'\n    if (\"ééé\" and kilos > 700):\n        raise Overload(kilos)")
	s.Replace(source, "# @need-ids: TASK_MOTION", "# é Implements: REQ_LOAD")
	s.Type(tests, 0, 0, "\uFEFF")
	s.expect(s.places("references", index, ":id: REQ_|LOAD"),
		design+":8 REQ_LOAD", index+":5 REQ_LOAD", index+":14 REQ_LOAD", source+":20 REQ_LOAD", tests+":1 REQ_LOAD", tests+":2 def test_overload():")
}

func (s session) hover(path, marked string) string {
	var hover struct{ Contents struct{ Value string } }
	s.Must("textDocument/hover", s.At(path, marked), &hover)
	return hover.Contents.Value
}

func TestHover(t *testing.T) {
	bothEndings(t, func(s session) {
		s.holds(s.hover(tests, "REQ_|LOAD"), "`REQ_LOAD` **No overload 🛗**", "The lift does not move", "docs/index.rst:4")
		s.holds(s.hover(design, "exceeds |630"), "**confirmed**", "src/lift.py:")
		s.holds(s.hover(design, "Größe| "), "**unchecked**: ")
		s.holds(s.hover(design, ": dep|art"), "kilos > 630", "Overload")
		s.holds(s.hover(source, "def dep|art"), "`IMPL_DEPART` **Depart**", "kilos > 630")
		s.expect([]string{s.hover(source, "REQ_|LOAD = 1"), s.hover(design, "Des|ign")}, "", "")
		s.Replace(design, "630", "600")
		s.holds(s.hover(design, "exceeds |600"), "**contradicted**: ", "630")
		s.Replace(index, "No overload", "![x](y) <img>")
		s.holds(s.hover(tests, "REQ_|LOAD"), `!\[x](y) \<img>`)
	})
}

func (s session) places(method, path, marked string) (places []string) {
	var found []struct {
		URI   uri.URI
		Range editortest.Range
	}
	s.Must("textDocument/"+method, s.At(path, marked), &found)
	for _, at := range found {
		places = append(places, fmt.Sprintf("%s:%d %s", s.Path(at.URI), at.Range.Start.Line+1, s.Cut(s.Path(at.URI), at.Range)))
	}
	return places
}

func TestDefinitionAndReferences(t *testing.T) {
	bothEndings(t, func(s session) {
		s.expect(s.places("definition", design, "REQ_|LOAD"), index+":5 REQ_LOAD")
		s.expect(s.places("definition", tests, "REQ_LOAD|"), index+":5 REQ_LOAD")
		s.expect(s.places("definition", source, "TASK_|MOTION"), design+":5 TASK_MOTION")
		s.expect(s.places("definition", design, ": dep|art"), source+":10 depart")
		s.expect(s.places("definition", design, "IMPL_|DEPART"), source+":10 depart")
		s.expect(s.places("definition", design, "src/|lift.py"), source+":1 ")
		s.expect(s.places("definition", source, "def dep|art"), design+":13 IMPL_DEPART")
		s.holds(strings.Join(s.places("definition", design, "less |than"), "\n"), source+":14 ")
		s.expect(s.places("references", index, ":id: REQ_|LOAD"), design+":8 REQ_LOAD", index+":5 REQ_LOAD", index+":14 REQ_LOAD", tests+":1 REQ_LOAD", tests+":2 def test_overload():")
		s.Replace(tests, "REQ_LOAD", "IMPL_DEPART")
		s.expect(s.places("references", source, "def dep|art"), design+":16 depart", tests+":2 def test_overload():")
	})
}

func TestLensesAndHints(t *testing.T) {
	s := serve(t, lift(t, "\n"))
	lenses := func(path string) (titles []string) {
		var found []struct {
			Range   editortest.Range
			Command struct{ Title string }
		}
		s.Must("textDocument/codeLens", object{"textDocument": object{"uri": s.URI(path)}}, &found)
		for _, lens := range found {
			titles = append(titles, fmt.Sprint(lens.Range.Start.Line+1, " ", lens.Command.Title))
		}
		return titles
	}
	s.expect(lenses(source), "10 IMPL_DEPART: Depart", "19 TASK_MOTION: Motion")
	s.Must("workspace/executeCommand", command("", showCommand, object{"uri": s.URI(design), "range": editortest.Range{}}), nil)
	s.holds(s.Asked("window/showDocument"), "design.rst")
	s.Replace(design, "630", "600")
	s.expect(lenses(design), "12 1 contradicted, 1 confirmed, 1 unchecked")

	var hints []struct {
		Position editortest.Position
		Label    string
	}
	s.Must("textDocument/inlayHint", object{"textDocument": object{"uri": s.URI(design)}, "range": editortest.Range{End: editortest.Position{Line: 99}}}, &hints)
	var got []string
	for _, hint := range hints {
		at := editortest.OffsetOf(s.Text(design), hint.Position)
		got = append(got, s.Text(design)[at-4:at]+" "+hint.Label)
	}
	s.expect(got, "ers. unchecked", "600. contradicted", "n 0. confirmed")
}

func TestCompletion(t *testing.T) {
	for _, c := range []struct{ path, old, typed, want string }{
		{design, ":implements: TASK_MOTION", ":implements: TASK_MOTION, req_|", "REQ_LOAD,REQ_LOAD_DOORS"},
		{design, ":implements: TASK_MOTION", ":implements: TASK_MOTION\n   :as|", "asil: "},
		{design, ":implements: TASK_MOTION", ":impl|", "implements: "},
		{design, ":implements: TASK_MOTION", ":asil: |", "QM,B"},
		{design, ":status: implemented", ":status: impl|", "implemented"},
		{design, ":source_doc: src/lift.py", ":source_doc: sr|", "src/"},
		{design, ":source_doc: src/lift.py", ":source_doc: src/|", "src/lift.py"},
		{design, ":source_symbol: depart", ":source_symbol: id|", "idle"},
		{design, "``floor``", "``fl|", "floor"},
		{design, "Moves the lift.", "🛗 :need:`IMPL|", "IMPL_DEPART"},
		{design, "Moves the lift.", "Moves REQ|", ""},
		{source, "@need-ids: TASK_MOTION", "@need-ids: TA|", "TASK_MOTION"},
		{tests, "REQ_LOAD", "|", "IMPL_DEPART,REQ_LOAD,REQ_LOAD_DOORS,TASK_MOTION"},
		{source, "return floor", "return REQ_|", ""},
	} {
		t.Run(c.typed, func(t *testing.T) {
			s := serve(t, lift(t, "\n"))
			at := strings.Index(s.Text(c.path), c.old) + strings.Index(c.typed, "|")
			s.Replace(c.path, c.old, strings.TrimSuffix(c.typed, "|"))
			var list struct {
				Items []struct {
					TextEdit struct {
						Range   editortest.Range
						NewText string
					}
				}
			}
			s.Must("textDocument/completion", s.At(c.path, s.Text(c.path)[:at]+"|"), &list)
			var got []string
			for _, item := range list.Items {
				replaced := strings.ToLower(s.Cut(c.path, item.TextEdit.Range))
				if strings.HasPrefix(strings.ToLower(item.TextEdit.NewText), replaced) {
					got = append(got, item.TextEdit.NewText)
				}
			}
			s.expect(slices.Sorted(slices.Values(got)), slices.Sorted(strings.FieldsFuncSeq(c.want, func(r rune) bool { return r == ',' }))...)
		})
	}
}

// act takes the first action at a place whose title starts so.
func (s session) act(path, marked, title string) {
	s.t.Helper()
	s.Settled()
	var actions []struct {
		Title   string
		Edit    editortest.Edit
		Command object
	}
	s.Must("textDocument/codeAction", s.At(path, marked), &actions)
	for _, a := range actions {
		if strings.HasPrefix(a.Title, title) {
			if s.Apply(a.Edit); a.Command != nil {
				s.Must("workspace/executeCommand", a.Command, nil)
			}
			return
		}
	}
	s.t.Fatalf("no action starts with %q: %v", title, actions)
}

func (s session) accept(id string) error {
	return s.Call("workspace/executeCommand", object{"command": acceptCommand, "arguments": []string{id}}, nil)
}

func (s session) onDisk() map[string]string {
	files := map[string]string{}
	check(s.t, fs.WalkDir(os.DirFS(s.Root), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			data, _ := os.ReadFile(filepath.Join(s.Root, path))
			files[path] = string(data)
		}
		return err
	}))
	return files
}

func TestActionsEditBuffersAndWriteNothing(t *testing.T) {
	bothEndings(t, func(s session) {
		before := s.onDisk()
		s.Replace(design, "630", "600")
		s.act(design, "exceeds |600", "Take the code's sentence")
		s.holds(s.Text(design), "Größe 🛗 matters. ", "630", "``Overload``")
		s.expect(s.faults(s.Settled()))

		s.Replace(source, "def depart", "def leave")
		s.act(design, "IMPL_|DEPART", "Cite `leave`")
		s.holds(s.Text(design), ":source_symbol: leave"+s.newline())
		s.Replace(design, "src/lift.py", "src/lifft.py")
		s.act(design, "src/|lifft.py", "Cite `src/lift.py`")
		s.expect(s.faults(s.Settled()))

		end := len(s.Text(source))
		s.Type(source, end, end, strings.ReplaceAll("\n\ndef stop(speed: int) -> int:\n    if speed > 9:\n        raise Overload(speed)\n    return 0\n\n\ndef one() -> int:\n    return 1\n", "\n", s.newline()))
		s.act(source, "|def stop", "Draft a record for `stop` in "+design)
		s.holds(s.Text(design), ":source_symbol: stop"+s.newline(), "``speed``")
		s.act(source, "|def one", "Mark `one` with TASK_MOTION")
		s.holds(s.Text(source), "# @need-ids: TASK_MOTION"+s.newline()+"def one")
		if !maps.Equal(before, s.onDisk()) {
			s.t.Error("the server wrote a file")
		}
	})
}

func TestAccept(t *testing.T) {
	s := serve(t, lift(t, "\n"))
	check(t, s.accept("IMPL_DEPART"))
	s.Replace(source, "    return floor", "    if floor > 9:\n        raise KeyError(floor)\n    return floor")
	s.Await("the stale record", s.shows("stale-record"))
	before := s.Text(review.Path)
	s.act(design, "IMPL_|DEPART", "Accept IMPL_DEPART")
	if s.Settled(); s.shows("stale-record")() || before == s.Text(review.Path) {
		t.Errorf("not accepted: %v", s.Diagnostics())
	}
	s.holds(fmt.Sprint(s.accept("IMPL_NONE")), "nothing to accept")

	s.Open(review.Path)
	check(t, s.accept("TASK_MOTION"))
	s.holds(s.Asked("workspace/applyEdit"), "TASK_MOTION parent:REQ_LOAD")
	s.expect([]string{s.onDisk()[review.Path]}, s.Text(review.Path))
}

func (s session) rename(path, marked, id string) error {
	params := s.At(path, marked)
	params["newName"] = id
	var edit editortest.Edit
	err := s.Call("textDocument/rename", params, &edit)
	s.Apply(edit)
	return err
}

func TestRename(t *testing.T) {
	bothEndings(t, func(s session) {
		check(s.t, s.accept("TASK_MOTION"))
		check(s.t, s.accept("IMPL_DEPART"))
		s.Replace(index, "too much weight.", "too much weight, see img/REQ_LOAD.png.")
		check(s.t, s.rename(tests, "REQ_|LOAD", "REQ_WEIGHT"))
		s.holds(s.Text(index), ":id: REQ_WEIGHT"+s.newline(), ":id: REQ_LOAD_DOORS", "🛗 :need:`REQ_WEIGHT`", "img/REQ_LOAD.png")
		s.holds(s.Text(design), ":satisfies: REQ_WEIGHT")
		s.holds(s.Text(tests), "🛗 Verifies: REQ_WEIGHT")
		s.holds(s.Text(source), "REQ_LOAD = 1")
		// The parent was reworded after the review, and a rename must not hide that.
		s.expect(s.faults(s.Settled()), design+":8 suspect-link REQ_WEIGHT", index+":4 suspect-link "+s.Cut(index, s.Diagnostics()[index][0].Range))

		check(s.t, s.rename(source, "TASK_|MOTION", "motion"))
		s.Replace(design, "Moves the lift.", "Sets the lift in motion.")
		check(s.t, s.rename(design, ":id: mo|tion", "TASK_MOVE"))
		s.holds(s.Text(design), ":implements: TASK_MOVE", "in motion.")
		s.holds(s.Text(source), "@need-ids: TASK_MOVE")

		check(s.t, s.rename(design, "IMPL_|DEPART", "IMPL_GO"))
		s.Replace(source, "    return floor", "    raise KeyError(floor)")
		s.Await("the review to hold under the new id", s.shows("stale-record"))

		s.holds(fmt.Sprint(s.rename(design, "IMPL_|GO", "TASK_MOVE")), "is the id of the record at docs/design.rst:4")
		s.holds(fmt.Sprint(s.rename(design, "IMPL_|GO", "two words")), "cannot be an id")
	})
}

func TestMessagesOutOfOrderOrOutOfRange(t *testing.T) {
	s := serve(t, lift(t, "\n"))
	s.holds(fmt.Sprint(s.Call("initialize", object{}, nil)), "already")
	s.holds(fmt.Sprint(s.Call("textDocument/formatting", object{}, nil)), "not found")
	s.holds(fmt.Sprint(s.Call("workspace/executeCommand", object{"command": acceptCommand}, nil)), "with an id")
	if s.Call("textDocument/hover", object{"position": "here"}, nil) == nil {
		t.Error("a string was taken for a position")
	}
	for _, u := range []any{s.URI(design), s.URI(source), s.URI("../outside.rst"), s.URI("missing.py"), "untitled:1"} {
		for _, method := range []string{"hover", "definition", "references", "completion", "codeAction", "codeLens", "inlayHint", "prepareRename"} {
			for _, at := range []editortest.Position{{}, {Line: 9999}, {Line: 18, Character: 10}, {Line: 3, Character: 9999}} {
				params := s.At(design, "|")
				params["textDocument"], params["position"], params["range"] = object{"uri": u}, at, editortest.Range{Start: at, End: at}
				s.Must("textDocument/"+method, params, nil)
			}
		}
	}
}

func TestTheEndOfTheInput(t *testing.T) {
	frame := func(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }
	for input, want := range map[string]string{
		"": "<nil>", "no header\r\n\r\n": "cannot read the editor's message", frame(`{"jsonrpc":"2.0","method":"exit"}`): "before `shutdown`",
	} {
		if got := fmt.Sprint(Serve(strings.NewReader(input), io.Discard, defaults)); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", input, got, want)
		}
	}
}
