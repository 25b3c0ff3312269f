package integration

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
)

// checkout is needlint's own source, and scratch outlives single tests.
var checkout, scratch string

func TestMain(m *testing.M) {
	checkout, scratch = must(filepath.Abs("..")), must(os.MkdirTemp("", "needlint-integration"))
	defer os.RemoveAll(scratch) //nolint:errcheck // Nobody is left to tell.
	// The tests may themselves run from a hook or in a workflow.
	for _, variable := range os.Environ() {
		name, _, _ := strings.Cut(variable, "=")
		if strings.HasPrefix(name, "GIT_") || strings.HasPrefix(name, "GITHUB_") || strings.HasPrefix(name, "PRE_COMMIT") {
			_ = os.Unsetenv(name)
		}
	}
	for name, value := range map[string]string{
		"GIT_CONFIG_GLOBAL": os.DevNull, "GIT_CONFIG_NOSYSTEM": "1", "GIT_ALLOW_PROTOCOL": "file",
		"GIT_AUTHOR_NAME": "test", "GIT_AUTHOR_EMAIL": "test@example.invalid",
		"GIT_COMMITTER_NAME": "test", "GIT_COMMITTER_EMAIL": "test@example.invalid",
		// pre-commit moves GOPATH, which would download every module again.
		"GOMODCACHE": strings.TrimSpace(string(must(exec.Command("go", "env", "GOMODCACHE").Output()))),
	} {
		_ = os.Setenv(name, value)
	}
	m.Run()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func executable(name string) string {
	if runtime.GOOS == "windows" {
		return name + ".exe"
	}
	return name
}

// binary builds needlint once, and returns its path.
var binary = sync.OnceValue(func() string {
	path := filepath.Join(scratch, "bin", executable("needlint"))
	if out, err := exec.Command("go", "build", "-C", checkout, "-buildvcs=false", "-o", path, "./cmd/needlint").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v\n%s", err, out))
	}
	return path
})

func python(t *testing.T) string {
	name := os.Getenv("NEEDLINT_PYTHON")
	if name == "" {
		t.Skip("set NEEDLINT_PYTHON to a Python interpreter that has pre-commit")
	}
	if strings.ContainsRune(name, '/') && !filepath.IsAbs(name) {
		name = filepath.Join(checkout, name)
	}
	return must(exec.LookPath(name))
}

// sandbox is a folder in which a test runs programs.
type sandbox struct {
	*testing.T
	dir string
	env []string
}

func newFolder(t *testing.T) sandbox { return sandbox{T: t, dir: t.TempDir()} }

func (s sandbox) with(env ...string) sandbox {
	s.env = slices.Concat(s.env, env)
	return s
}

func (s sandbox) withNeedlintOnPath() sandbox {
	return s.with("PATH=" + filepath.Dir(binary()) + string(os.PathListSeparator) + os.Getenv("PATH"))
}

func (s sandbox) path(name string) string { return filepath.Join(s.dir, filepath.FromSlash(name)) }
func (s sandbox) url() string             { return "file://" + filepath.ToSlash(s.dir) }

// result is how a program ended.
type result struct {
	*testing.T
	status int
	output string
}

func (s sandbox) run(program string, args ...string) result {
	s.Helper()
	cmd := exec.Command(program, args...)
	cmd.Dir = s.dir
	cmd.Env = append(cmd.Environ(), s.env...)
	out, err := cmd.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		s.Fatal(err)
	}
	return result{s.T, cmd.ProcessState.ExitCode(), string(out)}
}

// expect checks the exit status, and that the output has each part. A part that
// starts with "!" must be absent.
func (r result) expect(status int, parts ...string) string {
	r.Helper()
	if r.status != status {
		r.Fatalf("exit status %d, want %d:\n%s", r.status, status, r.output)
	}
	for _, part := range parts {
		if text, absent := strings.CutPrefix(part, "!"); strings.Contains(r.output, text) == absent {
			r.Fatalf("want %q in:\n%s", part, r.output)
		}
	}
	return strings.TrimSpace(r.output)
}

func (s sandbox) git(args ...string) string {
	s.Helper()
	return s.run("git", args...).expect(0)
}

func (s sandbox) write(name, content string) {
	s.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(s.path(name)), 0o777), os.WriteFile(s.path(name), []byte(content), 0o777)); err != nil {
		s.Fatal(err)
	}
}

func (s sandbox) read(name string) string { return string(must(os.ReadFile(s.path(name)))) }

// commit commits everything without hooks, and returns the commit's id.
func (s sandbox) commit() string {
	s.Helper()
	s.git("add", "--all")
	s.git("commit", "--quiet", "--no-verify", "--allow-empty", "--message=change")
	return s.git("rev-parse", "HEAD")
}

// describe writes a module whose function raises `raised`, and a record, named
// IMPL_ and the module's name, which says that it raises ValueError.
func (s sandbox) describe(module, raised, further string) {
	id := strings.ToUpper(module)
	s.write("src/"+module+".py", "def load(key):\n    if key:\n        return 1\n    if key is None:\n        raise "+raised+"(key)\n    return 0\n")
	s.write("docs/"+module+".rst", fmt.Sprintf(`.. task:: The %[1]s module
   :id: TASK_%[2]s
   :status: open
   :source_doc: src/%[1]s.py
   :satisfies: REQ_STORE

   Keeps values.

.. impl:: Load a value
   :id: IMPL_%[2]s
   :status: open
   :source_doc: src/%[1]s.py
   :source_symbol: load
   :implements: TASK_%[2]s

   The function %[4]sload%[4]s raises %[4]sValueError%[4]s for a missing key. It returns a flag. %[3]s
`, module, id, further, "``"))
}

func (s sandbox) truthful(module string) { s.describe(module, "ValueError", "") }
func (s sandbox) falsify(module string)  { s.describe(module, "KeyError", "") }

// newProject has the true record IMPL_STORE, and the false record IMPL_LEGACY,
// which only a check of the whole project reports.
func newProject(t *testing.T) sandbox {
	s := newFolder(t)
	s.git("init", "--initial-branch=main")
	s.write("docs/index.rst", ".. req:: Values are kept\n   :id: REQ_STORE\n   :status: open\n\n   The system shall keep values.\n")
	s.truthful("store")
	s.falsify("legacy")
	s.commit()
	return s
}

// newSourceRepository commits the checkout's files, edits included, to a
// repository of their own. That also works in an unpacked source archive.
func newSourceRepository(t *testing.T) sandbox {
	s := newFolder(t)
	s.git("init", "--initial-branch=main")
	s.git("--work-tree", checkout, "add", "--all")
	s.git("commit", "--quiet", "--message=source")
	return s
}
