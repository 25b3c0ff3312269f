package main

import (
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "rewrite the expected output in scripts and generated docs")

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"needlint": main}) }

// TestScripts runs testdata/script. Besides testscript's own commands there are:
//
//	exits CODE PROGRAM ARG...   run a program and expect that exit code
//	commit                      commit everything, in a new repository if need be
//	replace FILE OLD NEW        replace the first OLD, which must be there; \n is a line break
//	example                     copy examples/parcel into the current folder, as a project of its own
func TestScripts(t *testing.T) {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:           filepath.Join(root, "testdata", "script"),
		UpdateScripts: *update,
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, "GIT_CONFIG_NOSYSTEM=1", "GIT_CONFIG_GLOBAL="+os.DevNull,
				"GIT_CEILING_DIRECTORIES="+filepath.Dir(env.WorkDir), "NEEDLINT_PYTHON="+os.Getenv("NEEDLINT_PYTHON"))
			for _, role := range []string{"AUTHOR", "COMMITTER"} {
				env.Vars = append(env.Vars, "GIT_"+role+"_NAME=Test", "GIT_"+role+"_EMAIL=test@example.invalid")
			}
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "commit": commit, "replace": replace,
			"example": func(ts *testscript.TestScript, _ bool, _ []string) {
				ts.Check(os.CopyFS(ts.MkAbs("."), os.DirFS(filepath.Join(root, "examples", "parcel"))))
				ts.Check(os.Remove(ts.MkAbs("needlint.yaml")))
				records := strings.ReplaceAll(ts.ReadFile("docs/index.rst"), "examples/parcel/", "")
				ts.Check(os.WriteFile(ts.MkAbs("docs/index.rst"), []byte(records), 0o666))
			},
		},
	})
}

func exits(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	var exit *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &exit) {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit code %d, want %s", got, args[0])
	}
}

func commit(ts *testscript.TestScript, _ bool, _ []string) {
	if ts.Exec("git", "rev-parse", "--git-dir") != nil {
		ts.Check(ts.Exec("git", "init", "-q", "-b", "main"))
	}
	ts.Check(ts.Exec("git", "add", "-A"))
	ts.Check(ts.Exec("git", "commit", "-q", "--allow-empty", "-m", "A step"))
}

func replace(ts *testscript.TestScript, _ bool, args []string) {
	content := ts.ReadFile(args[0])
	old, replacement := strings.ReplaceAll(args[1], `\n`, "\n"), strings.ReplaceAll(args[2], `\n`, "\n")
	if !strings.Contains(content, old) {
		ts.Fatalf("%s has no %q", args[0], old)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.Replace(content, old, replacement, 1)), 0o666))
}
