package integration

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// TestInstall builds the packages, unless NEEDLINT_DIST names a folder of built ones.
func TestInstall(t *testing.T) {
	interpreter := python(t)
	dist := os.Getenv("NEEDLINT_DIST")
	if dist == "" {
		dist = t.TempDir()
		newFolder(t).run(interpreter, filepath.Join(checkout, "packaging", "release.py"), "v0.0.1rc2", "--out", dist).expect(0)
	}
	wheel := only(t, dist, "*.whl")
	version := strings.Split(filepath.Base(wheel), "-")[1]

	t.Run("go install", func(t *testing.T) {
		clone, bin := newFolder(t), newFolder(t)
		clone.git("clone", newSourceRepository(t).url(), ".")
		clone.with("GOBIN="+bin.dir, "GOFLAGS=-trimpath").run("go", "install", "./cmd/needlint").expect(0)
		runMainJob(t, bin.path(executable("needlint")), "needlint")
	})
	t.Run("archive", func(t *testing.T) {
		s := newFolder(t)
		if runtime.GOOS == "windows" {
			s.run(interpreter, "-m", "zipfile", "--extract", only(t, dist, "*.zip"), ".").expect(0)
		} else {
			s.run("tar", "-xzf", only(t, dist, "*.tar.gz")).expect(0)
		}
		s.dir = only(t, s.dir, "needlint-*")
		result{t, 0, s.read("LICENSE") + s.read("THIRD-PARTY-NOTICES")}.expect(0, "Apache License", "go-git/go-git", "tree-sitter-python", "The Go Authors")
		runMainJob(t, s.path(executable("needlint")), version)
	})
	t.Run("wheel", func(t *testing.T) {
		s := newFolder(t)
		s.run(interpreter, "-m", "venv", ".").expect(0)
		bin := s.path("bin")
		if runtime.GOOS == "windows" {
			bin = s.path("Scripts")
		}
		s.with("PATH="+bin).run(filepath.Join(bin, executable("pip")), "install", "--no-index", "--disable-pip-version-check", wheel).expect(0)
		runMainJob(t, filepath.Join(bin, executable("needlint")), version)
	})
}

func only(t *testing.T, dir, pattern string) string {
	found := must(filepath.Glob(filepath.Join(dir, pattern)))
	if len(found) != 1 {
		t.Fatalf("want one %s in %s, found %q", pattern, dir, found)
	}
	return found[0]
}

// runMainJob runs needlint with git alone on PATH, and with nothing on it.
func runMainJob(t *testing.T, needlint, version string) {
	git := must(exec.LookPath("git"))
	onlyGit := filepath.Dir(git)
	if runtime.GOOS != "windows" {
		onlyGit = t.TempDir()
		if err := os.Symlink(git, filepath.Join(onlyGit, "git")); err != nil {
			t.Fatal(err)
		}
	}
	s := newProject(t)
	s.falsify("store")
	s.commit()
	s.run(needlint, "--version").expect(0, version)
	s.run(needlint, "completion", "bash").expect(0, "complete ")
	for _, path := range []string{onlyGit, ""} {
		s.with("PATH="+path).run(needlint, "--diff", "HEAD~1").expect(1, "exception-raised", "IMPL_STORE", "!IMPL_LEGACY")
		s.with("PATH="+path).run(needlint, "--diff", "HEAD").expect(0)
	}
}
