package snapshot

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestOutsideGitListsWhatGitWould(t *testing.T) {
	s := newFolder(t)
	kept := Memory{
		".gitignore": "\ufeff# note\r\n*.log\r\n/build/\n!keep.log\n**/gen/*.c\n", "keep.log": "1", "src/build/a.py": "2",
		"src/.gitignore": "local.py\n", "local.py": "3", "src/gen/a.h": "4", "venv/mine.py": "5",
	}
	s.write(with(kept, Memory{
		"a.log": "x", "build/keep.log": "x", "src/local.py": "x", "src/gen/a.c": "x",
		"tools/pyvenv.cfg": "x", "tools/lib/a.py": "x", "web/node_modules/a/b.js": "x",
	}))
	kept[".gitignore"] = strings.ReplaceAll(kept[".gitignore"], "\r", "")
	if r := s.open(); r.GitDir != "" || r.Head() != "" || r.RemoteURL() != "" {
		t.Errorf("outside git: %+v", r)
	}
	s.expect("the folder", must(s.open().WorkingTree()), kept)
	s.git("init")
	s.expect("the repository", must(s.open().WorkingTree()), kept)
}

func TestSymlinksAreTheSameInEverySnapshot(t *testing.T) {
	outer := newFolder(t)
	outer.write(Memory{"secret": "secret"})
	s := outer.in("project")
	s.write(Memory{"real/a.rst": "a"})
	for name, target := range map[string]string{
		"docs/file.rst": "../real/a.rst", "docs/folder": "../real", "real/chain.rst": "../docs/file.rst", "docs/up": "..",
		"dangling": "nothing", "out": "../secret", "outdir": "..", "absolute": outer.path("secret"), "loop": "loop", "config": ".git/config",
	} {
		s.symlink(name, target)
	}
	snapshots := []Snapshot{must(s.open().WorkingTree())}
	s.git("init")
	s.commit(nil)
	c := must(s.open().Staged())
	plain := s.clone("--config=core.symlinks=false", s.url())
	snapshots = append(snapshots, c.Base, c.Head, must(s.open().WorkingTree()), must(plain.open().WorkingTree()))
	want := []string{"absolute", "docs/file.rst", "docs/folder/a.rst", "docs/folder/chain.rst", "loop", "out", "outdir", "real/a.rst", "real/chain.rst"}
	for i, files := range snapshots {
		if !slices.Equal(files.Paths(), want) {
			t.Errorf("snapshot %d has %q", i, files.Paths())
		}
		for _, name := range []string{"docs/file.rst", "docs/folder/chain.rst", "docs/up/docs/up/real/a.rst"} {
			if data, err := files.Read(name); string(data) != "a" || files.ID(name) != files.ID("real/a.rst") || OriginOf(files, name).Target != "real/a.rst" {
				t.Errorf("snapshot %d: %s holds %q, %v", i, name, data, err)
			}
		}
		for _, name := range []string{"out", "absolute", "outdir/secret"} {
			_, err := files.Read(name)
			s.expectError(err, name, "outside the repository")
		}
		for _, name := range []string{"out", "loop", "dangling", "config", ".git/config", "../secret", outer.path("secret"), "real", ""} {
			if data, err := files.Read(name); err == nil || files.ID(name) != "" {
				t.Errorf("snapshot %d: %q is readable: %q", i, name, data)
			}
		}
	}
	s.write(Memory{"real/a.rst": "b"})
	if got := must(s.open().Diff("HEAD")).Changed; len(got) != 5 {
		t.Errorf("editing a target changed %q", got)
	}
}

func TestFolderReplacedByALinkToOutside(t *testing.T) {
	s, outside := newRepository(t), newFolder(t)
	s.commit(Memory{"src/a.py": "ours"})
	outside.write(Memory{"a.py": "secret"})
	s.check(os.RemoveAll(s.path("src")))
	s.symlink("src", outside.dir)
	c := must(s.open().Diff("HEAD"))
	if data, err := c.Head.Read("src/a.py"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %q, %v", data, err)
	}
	s.expect("HEAD", c.Base, Memory{"src/a.py": "ours"})
}

func TestFIFODoesNotHang(t *testing.T) {
	s := newRepository(t)
	s.commit(Memory{"a.py": "a"})
	s.check(os.Remove(s.path("a.py")))
	if err := exec.Command("mkfifo", s.path("a.py"), s.path("b.py")).Run(); err != nil || runtime.GOOS == "windows" {
		t.Skip("no FIFOs here")
	}
	c := must(s.open().Diff("HEAD"))
	_, err := c.Head.Read("a.py")
	s.expectError(err, "a.py", "not a regular file")
	s.expect("HEAD", c.Base, Memory{"a.py": "a"})
}

func TestSizeLimit(t *testing.T) {
	s := newRepository(t)
	s.commit(Memory{"big": strings.Repeat("x", 3<<20), "small": "s"})
	for _, stage := range []string{"on disk", "loose", "packed", "without git"} {
		switch stage {
		case "loose":
			s.write(Memory{"big": "", "small": ""})
		case "packed":
			s.git("gc", "--quiet")
		case "without git":
			t.Setenv("PATH", "")
		}
		files := must(s.open().Staged()).Head
		_, err := ReadAtMost(files, "big", 1<<20)
		s.expectError(err, "big", "limit of 1 MiB")
		if data, err := files.Read("small"); string(data) != "s" {
			t.Errorf("%s: after a refusal, got %q, %v", stage, data, err)
		}
	}
}

func TestIDNeverStandsForOtherContent(t *testing.T) {
	s := newRepository(t)
	s.git("config", "filter.upper.clean", "tr A-Z a-z")
	s.git("config", "filter.upper.smudge", "tr a-z A-Z")
	s.write(Memory{"racy": "1", "late": "1", "hidden": "1", "a.up": "LOUD", ".gitattributes": "*.up filter=upper\n"})
	long := time.Now().Add(-time.Hour)
	for _, name := range []string{"late", "hidden", "a.up"} {
		s.check(os.Chtimes(s.path(name), long, long))
	}
	s.commit(nil)
	s.git("update-index", "--skip-worktree", "hidden")
	s.write(Memory{"racy": "2", "hidden": "2"})
	c := must(s.open().Diff("HEAD"))
	for _, name := range []string{"racy", "hidden", "a.up"} {
		if (c.Head.ID(name) == c.Base.ID(name)) != (name == "a.up") || c.Head.ID(name) != blobID(must(c.Head.Read(name)), sha1Size) {
			t.Errorf("%s has the id of other content", name)
		}
	}
	if !slices.Equal(c.Changed, []string{"hidden", "racy"}) {
		t.Errorf("changed %q", c.Changed)
	}
	s.write(Memory{"late": "3", "racy": "3"})
	for _, name := range []string{"late", "racy"} {
		if _, err := c.Head.Read(name); !errors.Is(err, errChanged) {
			t.Errorf("%s after a late edit: %v", name, err)
		}
	}
}

func TestListingReadsNoBlob(t *testing.T) {
	s := newOrigin(t)
	s.edit()
	r := s.open()
	c := must(r.Staged())
	for _, name := range c.Head.Paths() {
		c.Head.ID(name)
		c.Base.ID(name)
	}
	if r.BlobsRead() != 0 {
		t.Errorf("listing read %d blobs", r.BlobsRead())
	}
	must(c.Head.Read("src/a.py"))
	if r.BlobsRead() != 1 {
		t.Errorf("one read counted as %d", r.BlobsRead())
	}
}

func TestDamagedIndex(t *testing.T) {
	s := newOrigin(t)
	s.check(os.Truncate(s.path(".git/index"), 100))
	_, err := s.open().Staged()
	s.expectError(err, "index", "damaged")
}

func TestRenamesAndMoves(t *testing.T) {
	body := func(name string, lines int) (text string) {
		for i := range lines {
			text += fmt.Sprintln(name, i)
		}
		return text
	}
	s := newRepository(t)
	s.commit(Memory{"far.py": body("far", 9), "edited.py": body("edited", 9), "deleted.py": body("deleted", 9), "twin.py": "twin", "stays.py": "stays"})
	s.git("mv", "far.py", "mid.py")
	s.commit(nil)
	s.git("mv", "mid.py", "near.py")
	s.commit(nil)
	s.git("rm", "near.py", "edited.py", "deleted.py", "twin.py")
	s.write(Memory{"pkg/here.py": body("far", 9), "pkg/e.py": body("edited", 12), "other.py": body("deleted", 2) + body("other", 9), "t1.py": "twin", "t2.py": "twin"})
	want := map[string]string{"far.py": "pkg/here.py", "edited.py": "pkg/e.py"}
	if got := must(s.open().Diff("HEAD~2")).Renames(); !maps.Equal(got, want) {
		t.Errorf("renames: %v", got)
	}
	if got := must(s.open().Moves([]string{"far.py", "edited.py", "deleted.py", "twin.py", "stays.py", "never.py", "../x", "*"})); !maps.Equal(got, want) {
		t.Errorf("moves: %v", got)
	}
}

func TestWriteFile(t *testing.T) {
	s, outside := newRepository(t), newFolder(t)
	s.write(Memory{"run.sh": "old"})
	s.check(os.Chmod(s.path("run.sh"), 0o750))
	mode := must(os.Stat(s.path("run.sh"))).Mode()
	s.symlink("alias", "run.sh")
	s.symlink("out", outside.dir)
	s.symlink("up", "../escaped")
	s.symlink("hooks", ".git/hooks")
	r := s.open()
	s.check(r.WriteFile("alias", []byte("new")))
	s.check(r.WriteFile("new/folder/file", []byte("made")))
	if string(must(os.ReadFile(s.path("run.sh")))) != "new" || must(os.Stat(s.path("run.sh"))).Mode() != mode || must(os.Readlink(s.path("alias"))) != "run.sh" {
		t.Error("writing through a symlink lost the content, the mode or the link")
	}
	for name, want := range map[string]string{
		"out/x": "outside", "up": "outside", "../x": "outside", outside.path("x"): "outside",
		"hooks/x": "git's own", ".GIT/config": "git's own", "new/folder": "not a regular file",
	} {
		s.expectError(r.WriteFile(name, nil), name, want)
	}
	if got := must(r.WorkingTree()).Paths(); !slices.Equal(got, []string{"alias", "new/folder/file", "out", "run.sh", "up"}) || len(must(os.ReadDir(outside.dir))) > 0 {
		t.Errorf("left behind: %q", got)
	}
}
