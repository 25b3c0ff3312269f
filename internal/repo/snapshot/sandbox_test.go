package snapshot

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestMain(m *testing.M) {
	// The tests may themselves run from a hook, or under an unusual configuration.
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "GIT_") {
			_ = os.Unsetenv(name)
		}
	}
	for name, value := range map[string]string{
		"GIT_CONFIG_GLOBAL": os.DevNull, "GIT_CONFIG_NOSYSTEM": "1", "GIT_ALLOW_PROTOCOL": "file",
		"GIT_AUTHOR_NAME": "test", "GIT_AUTHOR_EMAIL": "test@example.invalid",
		"GIT_COMMITTER_NAME": "test", "GIT_COMMITTER_EMAIL": "test@example.invalid",
	} {
		_ = os.Setenv(name, value)
	}
	m.Run()
}

// sandbox is a folder in which a test runs git.
type sandbox struct {
	testing.TB
	dir string
}

func newFolder(t testing.TB) sandbox { return sandbox{t, must(filepath.EvalSymlinks(t.TempDir()))} }

func newRepository(t testing.TB, options ...string) sandbox {
	s := newFolder(t)
	s.git(append([]string{"init", "--initial-branch=main"}, options...)...)
	s.git("config", "gc.auto", "0")
	return s
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (s sandbox) check(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s sandbox) path(name string) string { return filepath.Join(s.dir, filepath.FromSlash(name)) }
func (s sandbox) in(name string) sandbox  { return sandbox{s.TB, s.path(name)} }
func (s sandbox) url() string             { return "file://" + filepath.ToSlash(s.dir) }

func (s sandbox) try(args ...string) (string, error) {
	out, err := exec.Command("git", append([]string{"-C", s.dir}, args...)...).CombinedOutput()
	return strings.TrimSpace(string(out)), err
}

func (s sandbox) git(args ...string) string {
	s.Helper()
	out, err := s.try(args...)
	if err != nil {
		s.Fatalf("git %v: %v\n%s", args, err, out)
	}
	return out
}

func (s sandbox) write(files Memory) {
	s.Helper()
	for name, content := range files {
		s.check(os.MkdirAll(filepath.Dir(s.path(name)), 0o777))
		s.check(os.WriteFile(s.path(name), []byte(content), 0o666))
	}
}

func (s sandbox) symlink(name, target string) {
	s.check(os.MkdirAll(filepath.Dir(s.path(name)), 0o777))
	if err := os.Symlink(target, s.path(name)); err != nil {
		s.Skip(err)
	}
}

func (s sandbox) commit(files Memory) {
	s.Helper()
	s.write(files)
	s.git("add", "--all")
	s.git("commit", "--quiet", "--message=change")
}

func (s sandbox) clone(options ...string) sandbox {
	clone := newFolder(s.TB)
	clone.git(append(append([]string{"clone"}, options...), ".")...)
	return clone
}

func (s sandbox) open() *Repository {
	s.Helper()
	r, err := Open(s.dir)
	s.check(err)
	s.Cleanup(func() { _ = r.Close() })
	return r
}

// with returns files after changes, in which "" removes a file.
func with(files, changes Memory) Memory {
	files = maps.Clone(files)
	maps.Copy(files, changes)
	maps.DeleteFunc(files, func(_, content string) bool { return content == "" })
	return files
}

func (s sandbox) expect(side string, got Snapshot, want Memory) {
	s.Helper()
	if !slices.Equal(got.Paths(), want.Paths()) {
		s.Fatalf("%s has %q, want %q", side, got.Paths(), want.Paths())
	}
	contents := map[string]string{}
	for name, content := range want {
		data, err := got.Read(name)
		if err != nil || strings.ReplaceAll(string(data), "\r\n", "\n") != content || !got.Has(name) {
			s.Errorf("%s: %s holds %q, %v; want %q", side, name, data, err, content)
		}
		id := got.ID(name)
		if other, seen := contents[id]; id == "" || seen && other != content || id != blobID(data, len(id)) && id != blobID([]byte(content), len(id)) {
			s.Errorf("%s: %s has the wrong id %x", side, name, id)
		}
		contents[id] = content
	}
}

// expectChange returns a function that checks the results of Diff or Staged.
func (s sandbox) expectChange(base, head Memory) func(*Comparison, error) {
	return func(c *Comparison, err error) {
		s.Helper()
		s.check(err)
		s.expect(c.BaseLabel, c.Base, base)
		s.expect(c.HeadLabel, c.Head, head)
		want := slices.DeleteFunc(with(base, with(head, nil)).Paths(), func(name string) bool { return base[name] == head[name] })
		if !slices.Equal(c.Changed, want) {
			s.Errorf("%s to %s changed %q, want %q", c.BaseLabel, c.HeadLabel, c.Changed, want)
		}
	}
}

func (s sandbox) expectError(err error, parts ...string) {
	s.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			s.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}
