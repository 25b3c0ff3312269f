package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/rogpeppe/go-internal/txtar"

	"needlint/benchmark/synthetic"
	"needlint/internal/editor/editortest"
	"needlint/internal/repo/snapshot"
)

func succeed(t *testing.T, err error) {
	if t.Helper(); err != nil {
		t.Fatal(err)
	}
}

// liftProject commits the project of the editor's tests, with some further files.
func liftProject(t *testing.T, newline string, more snapshot.Memory) (dir string, files snapshot.Memory) {
	archive, err := txtar.ParseFile("../../internal/editor/testdata/lift.txtar")
	succeed(t, err)
	files = snapshot.Memory{}
	maps.Copy(files, more)
	for _, file := range archive.Files {
		files[file.Name] = string(file.Data)
	}
	for path, text := range files {
		files[path] = strings.ReplaceAll(text, "\n", newline)
	}
	dir = t.TempDir()
	succeed(t, (&synthetic.Project{Files: files}).Commit(dir))
	return dir, files
}

// brake adds a language with headers, a MyST document and settings.
var brake = snapshot.Memory{
	".needlint.yaml": "docs: [docs]\nrules:\n  dead-link: error\n",
	"src/brake.h":    "#define MAX_BAR 180\nenum { BRAKE_OK, BRAKE_E_RANGE };\nint brake(int bar);\n",
	"src/brake.c":    "#include \"brake.h\"\n\n/* 🛗 Implements: REQ_LOAD */\nint brake(int bar) {\n  if (bar > MAX_BAR) return BRAKE_E_RANGE;\n  return BRAKE_OK;\n}\n",
	"docs/brake.md": "# Brake\n\n```{impl} Brake\n:id: IMPL_BRAKE\n:status: implemented\n:source_doc: src/brake.c\n:source_symbol: brake\n:implements: TASK_MOTION\n\n" +
		"🛗 here. It returns `BRAKE_E_RANGE` when `bar` exceeds 180.\n```\n",
}

// session is a seeded user of an editor, who also works on the disk and in git.
type session struct {
	*editortest.Client
	t        *testing.T
	random   *rand.Rand
	original snapshot.Memory
	log      []string
}

var editable = regexp.MustCompile(`\d+|[A-Z]+_[A-Z_]+|\b(depart|brake|Overload|ValueError|kilos|implemented|error)\b|[<>]`)

// change returns an edit of a text: mostly one that keeps it readable.
func (s *session) change(path, text string) (start, end int, typed string) {
	pick := func(choices ...string) string { return choices[s.random.IntN(len(choices))] }
	lines := strings.SplitAfter(text, "\n")
	line := s.random.IntN(len(lines))
	start = len(strings.Join(lines[:line], ""))
	switch words, kind := editable.FindAllStringIndex(text, -1), s.random.IntN(10); {
	case kind < 4 && len(words) > 0:
		at := words[s.random.IntN(len(words))]
		if text[at[0]] <= '9' {
			return at[0], at[1], pick("0", "180", "630", "7")
		}
		return at[0], at[1], pick("REQ_LOAD", "REQ_GONE", "TASK_MOTION", "IMPL_DEPART", "Overload", "idle", "warning", "<")
	case kind < 5:
		return start, start + len(lines[line]), ""
	case kind < 6:
		return start, start, pick(lines[line], "\n", "\r\n", lines[s.random.IntN(len(lines))])
	case kind < 7:
		characters := []rune(strings.TrimRight(lines[line], "\r\n"))
		start += len(string(characters[:s.random.IntN(len(characters)+1)]))
		return start, start, pick("🛗", "é", ":", "`", " ", "(", "x")
	}
	return 0, len(text), s.original[path]
}

func (s *session) save(path, text string) {
	succeed(s.t, os.WriteFile(filepath.Join(s.Root, path), []byte(text), 0o666))
}

func (s *session) step() {
	paths := append(s.original.Paths(), "docs/new.rst", "src/new.py")
	path := paths[s.random.IntN(len(paths))]
	git := func(args ...string) { succeed(s.t, synthetic.Git(s.Root, args...)) }
	text, kind := s.Text(path), s.random.IntN(20)
	if text == "" {
		text = s.original[map[string]string{".rst": "docs/design.rst", ".py": "src/lift.py"}[filepath.Ext(path)]]
		s.Type(path, 0, 0, text)
	}
	start, end, typed := s.change(path, text)
	s.log = append(s.log, fmt.Sprintf("%d %s %q -> %.40q", kind, path, text[start:min(end, start+40)], typed))
	switch kind {
	case 0, 1:
		s.save(path, text)
		s.Notify("textDocument/didSave", editortest.Object{"textDocument": editortest.Object{"uri": s.URI(path)}})
	case 2, 3:
		s.Close(path)
	case 4, 5:
		s.save(path, text[:start]+typed+text[end:])
	case 6:
		_ = os.Remove(filepath.Join(s.Root, path)) // It may be only a buffer.
	case 7:
		git("add", "--all")
		git("commit", "--quiet", "--allow-empty", "--message=next")
	case 8:
		git("checkout", "--quiet", "--force", "-B", fmt.Sprint("branch", len(s.log)), "start")
	case 9:
		// This is refused while the record is broken.
		_ = s.Call("workspace/executeCommand", editortest.Object{"command": "needlint.accept", "arguments": []string{"IMPL_DEPART"}}, nil)
	default:
		if s.Type(path, start, end, typed); kind%2 == 0 {
			s.Must("textDocument/codeLens", s.At(path, "|"), nil)
		}
	}
}

// commandSays saves the buffers into a copy of the project, and runs the command there.
func (s *session) commandSays() (findings []string, failure string) {
	dir := s.t.TempDir()
	succeed(s.t, os.CopyFS(dir, os.DirFS(s.Root)))
	for path, text := range s.Buffers {
		succeed(s.t, os.WriteFile(filepath.Join(dir, path), []byte(text), 0o666))
	}
	var stdout, stderr bytes.Buffer
	if run([]string{"-C", dir, "--no-cache", "--format=json"}, &stdout, &stderr) == exitCannotRun {
		return nil, stderr.String()
	}
	var report struct {
		Findings []struct {
			Rule, Severity, Message, Help, Path string
			Line, Column                        int
		}
	}
	succeed(s.t, json.Unmarshal(stdout.Bytes(), &report))
	for _, f := range report.Findings {
		findings = append(findings, fmt.Sprintf("%s:%d:%d %s %s %s", f.Path, f.Line, f.Column, f.Severity, f.Rule, strings.TrimSuffix(f.Message+"\nhelp: "+f.Help, "\nhelp: ")))
	}
	return slices.Sorted(slices.Values(findings)), ""
}

func (s *session) serverSays() (findings []string) {
	for path, diagnostics := range s.Settled() {
		for _, d := range diagnostics {
			before := s.Cut(path, editortest.Range{Start: editortest.Position{Line: d.Range.Start.Line}, End: d.Range.Start})
			if severity := []string{1: "error", "warning", "note"}[d.Severity]; !d.Data.Echo {
				findings = append(findings, fmt.Sprintf("%s:%d:%d %s %s %s", path, d.Range.Start.Line+1, utf8.RuneCountInString(before)+1, severity, d.Code, d.Message))
			}
		}
	}
	return slices.Sorted(slices.Values(findings))
}

func TestTheServerSaysWhatTheCommandSays(t *testing.T) {
	seeds, steps := uint64(8), 60
	if os.Getenv("NEEDLINT_MANY_SEEDS") != "" {
		seeds = 80
	}
	compared, failures, rules := 0, 0, map[string]bool{}
	for seed := range seeds {
		dir, files := liftProject(t, []string{"\n", "\r\n"}[seed%2], brake)
		succeed(t, synthetic.Git(dir, "tag", "start"))
		server := exec.Command("needlint", "lsp", "--stdio")
		server.Dir = dir
		s := &session{Client: editortest.Start(t, server), t: t, random: rand.New(rand.NewPCG(seed, 16)), original: files}
		for step := range steps {
			if s.step(); s.random.IntN(3) > 0 && step < steps-1 {
				continue
			}
			got := s.serverSays()
			want, failure := s.commandSays()
			if failure != "" {
				failures++
				cause, _, _ := strings.Cut(failure, "\n")
				cause = cause[strings.LastIndex(cause, ": ")+2:]
				if len(got) > 0 && !slices.ContainsFunc(got, func(f string) bool { return !strings.Contains(f, " cannot-run ") || !strings.Contains(f, cause) }) {
					// Most of the time is to be spent on a project that can be read.
					for _, path := range []string{".needlint.yaml", "docs/ubproject.toml", "docs/conf.py"} {
						s.Type(path, 0, len(s.Text(path)), files[path])
					}
					continue
				}
			}
			if compared++; failure != "" || !slices.Equal(got, want) {
				t.Fatalf("seed %d, after\n%s\nthe server says\n%s\nand the command\n%s%s", seed, strings.Join(s.log, "\n"), strings.Join(got, "\n"), strings.Join(want, "\n"), failure)
			}
			for _, f := range want {
				rules[strings.Fields(f)[2]] = true
			}
		}
		s.Quit()
		succeed(t, server.Wait())
	}
	if t.Logf("%d states with findings of %d rules, and %d that cannot be read", compared, len(rules), failures); len(rules) < 10 || failures == 0 {
		t.Errorf("the edits are too tame: %v", slices.Sorted(maps.Keys(rules)))
	}
}

// TestNeovim runs the set-up that the manual gives.
func TestNeovim(t *testing.T) {
	if _, err := exec.LookPath("nvim"); err != nil {
		t.Skip("the language server is not tested in a real editor: `nvim` is not on PATH; install Neovim 0.7 or later")
	}
	manual, err := os.ReadFile("../../docs/editor.md")
	succeed(t, err)
	_, setup, _ := strings.Cut(string(manual), "```lua\n")
	setup, _, _ = strings.Cut(setup, "```")
	script, err := filepath.Abs("testdata/neovim.lua")
	succeed(t, err)
	for name, newline := range map[string]string{"LF": "\n", "CRLF": "\r\n"} {
		t.Run(name, func(t *testing.T) {
			home := t.TempDir()
			succeed(t, os.WriteFile(filepath.Join(home, "init.lua"), []byte(setup), 0o666))
			editor := exec.CommandContext(t.Context(), "nvim", "--headless", "-n", "-i", "NONE", "-u", filepath.Join(home, "init.lua"), "-S", script)
			editor.Dir, _ = liftProject(t, newline, nil)
			editor.Env = append(synthetic.Environment(), "XDG_CONFIG_HOME="+home, "XDG_CACHE_HOME="+home, "XDG_DATA_HOME="+home, "XDG_STATE_HOME="+home)
			if out, err := editor.CombinedOutput(); err != nil || !bytes.Contains(out, []byte("all steps passed")) {
				t.Errorf("%v\n%s", err, out)
			}
		})
	}
}
