package snapshot

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
)

var (
	first = Memory{
		".gitignore": "*.log\n", "src/a.py": "a1\n", "src/old.py": "old\n", "src/dropped.py": "dropped\n", "src/deleted.py": "deleted\n",
		"docs/größe und maß.rst": "maß\n", "docs/deep/x.rst": "x1\n", "docs.txt": "beside docs\n", "-n [1].txt": "odd\n",
	}
	second  = with(first, Memory{"src/a.py": "a2\n", "src/old.py": "", "docs/deep/x.rst": "x2\n", "docs/y.rst": "y\n"})
	staged  = with(second, Memory{"src/a.py": "a3\n", "src/new.py": "new\n", "src/dropped.py": ""})
	working = with(staged, Memory{"src/a.py": "a4\n", "src/untracked.py": "untracked\n", "src/deleted.py": ""})
)

func newOrigin(t *testing.T, options ...string) sandbox {
	s := newRepository(t, options...)
	s.git("config", "uploadpack.allowFilter", "true")
	s.commit(Memory{"src/old.py": "older\n"})
	s.commit(first)
	s.git("rm", "src/old.py")
	s.commit(second)
	return s
}

func (s sandbox) edit() {
	s.write(Memory{"src/a.py": "a3\n", "src/new.py": "new\n"})
	s.git("add", "src")
	s.git("rm", "src/dropped.py")
	s.write(Memory{"src/a.py": "a4\n", "src/untracked.py": "untracked\n", "src/ignored.log": "x"})
	s.check(os.Remove(s.path("src/deleted.py")))
}

func (s sandbox) expectPlainClone() {
	s.Helper()
	r := s.open()
	s.expect("the working tree", must(r.WorkingTree()), working)
	s.expectChange(second, staged)(r.Staged())
	s.expectChange(first, working)(r.Diff("HEAD~1"))
	s.expectChange(first, second)(r.Diff("HEAD^..HEAD"))
	s.expectChange(first, second)(r.Diff("HEAD~1..."))
}

func TestEveryCheckoutIsLikeAPlainClone(t *testing.T) {
	after := func(commands ...string) func(sandbox) sandbox {
		return func(origin sandbox) sandbox {
			s := origin.clone(origin.url())
			for _, command := range commands {
				s.git(strings.Fields(command)...)
			}
			return s
		}
	}
	cloned := func(options ...string) func(sandbox) sandbox {
		return func(origin sandbox) sandbox { return origin.clone(append(options, origin.url())...) }
	}
	sha1Origin := newOrigin(t)
	for _, c := range []struct {
		name     string
		checkout func(origin sandbox) sandbox
		needsGit bool
	}{
		{name: "plain", checkout: after()},
		{name: "detached head", checkout: after("checkout --detach")},
		{name: "index v4", checkout: after("update-index --index-version 4")},
		{name: "split index", checkout: after("config splitIndex.maxPercentChange 100", "update-index --split-index")},
		{name: "split index v4", checkout: after("config splitIndex.maxPercentChange 100", "update-index --index-version 4 --split-index")},
		{name: "untracked cache", checkout: after("config feature.manyFiles true", "status")},
		{name: "sparse checkout", checkout: after("sparse-checkout set --no-cone /src/ /.gitignore")},
		{name: "sparse index", checkout: after("sparse-checkout set --cone --sparse-index src")},
		{name: "assume unchanged", checkout: after("update-index --assume-unchanged src/deleted.py")},
		{name: "autocrlf", checkout: cloned("--config=core.autocrlf=true")},
		{name: "shallow", checkout: cloned("--depth=2")},
		{name: "partial", checkout: cloned("--filter=blob:none"), needsGit: true},
		{name: "treeless", checkout: cloned("--filter=tree:0"), needsGit: true},
		{name: "shared", checkout: func(origin sandbox) sandbox { return origin.clone("--shared", origin.dir) }},
		{name: "SHA-256", needsGit: true, checkout: func(o sandbox) sandbox { return newOrigin(o.TB.(*testing.T), "--object-format=sha256") }},
		{name: "linked worktree", checkout: func(origin sandbox) sandbox {
			s := newFolder(origin.TB).in("a tree ü")
			after()(origin).git("worktree", "add", "-b", "side", s.dir)
			return s
		}},
		{name: "submodule as the project", checkout: func(origin sandbox) sandbox {
			outer := newRepository(origin.TB)
			outer.git("submodule", "add", origin.url(), "inner")
			return outer.in("inner")
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := c.checkout(sandbox{t, sha1Origin.dir})
			s.edit()
			s.expectPlainClone()
			if r := s.in("src").open(); r.Root != s.dir || r.Prefix != "src/" || r.CommonDir == "" {
				t.Errorf("from a subfolder: root %q, prefix %q, common %q", r.Root, r.Prefix, r.CommonDir)
			}
			s.in("src").expectPlainClone()
			if !c.needsGit {
				t.Setenv("PATH", "")
				s.in("src").expectPlainClone()
			}
		})
	}
}

func TestIndexWithoutHash(t *testing.T) {
	s := newOrigin(t)
	s.edit()
	// This is what index.skipHash writes, also where git is too old to know it.
	data := must(os.ReadFile(s.path(".git/index")))
	clear(data[len(data)-sha1Size:])
	s.write(Memory{".git/index": string(data)})
	s.expectPlainClone()
}

func TestGitDir(t *testing.T) {
	s, elsewhere := newOrigin(t), newFolder(t).path("store.git")
	s.edit()
	// Hooks get GIT_DIR alone, and may then change to a subfolder.
	t.Chdir(s.dir)
	t.Setenv("GIT_DIR", ".git")
	t.Setenv("GIT_INDEX_FILE", ".git/index")
	s.in("src").expectPlainClone()

	s.check(os.Rename(s.path(".git"), elsewhere))
	t.Setenv("GIT_INDEX_FILE", "")
	t.Setenv("GIT_DIR", elsewhere)
	s.expectPlainClone()
	t.Setenv("GIT_WORK_TREE", s.dir)
	s.in("src").expectPlainClone()
}

func TestStagedReadsTheIndexThatGitNames(t *testing.T) {
	s := newOrigin(t)
	s.edit()
	t.Setenv("GIT_INDEX_FILE", s.path(".git/next-index.lock"))
	s.git("read-tree", "HEAD")
	s.git("add", "src/a.py")
	s.expectChange(second, with(second, Memory{"src/a.py": "a4\n"}))(s.open().Staged())
}

func TestFirstCommit(t *testing.T) {
	s := newRepository(t)
	s.expectChange(Memory{}, Memory{})(s.open().Staged())
	s.write(first)
	s.git("add", ".")
	s.expectChange(Memory{}, first)(s.open().Staged())
	s.expectChange(Memory{}, first)(s.open().Diff("HEAD"))
	s.commit(nil)
	s.expectChange(Memory{}, first)(s.open().Diff(s.git("hash-object", "-t", "tree", "--stdin") + "..HEAD"))
	_, err := s.open().Diff("HEAD~1")
	s.expectError(err, "`HEAD~1`", "does not go back")
}

func TestIntentToAdd(t *testing.T) {
	s := newOrigin(t)
	s.edit()
	s.git("add", "--intent-to-add", "src/untracked.py")
	s.expectPlainClone()
	s.git("rm", "--cached", "docs.txt")
	s.git("add", "--intent-to-add", "docs.txt")
	s.expectChange(second, with(staged, Memory{"docs.txt": ""}))(s.open().Staged())
}

func TestMergeInProgress(t *testing.T) {
	for _, split := range []string{"false", "true"} {
		s := newOrigin(t)
		s.git("config", "core.splitIndex", split)
		s.git("checkout", "-b", "topic", "HEAD~1")
		s.commit(Memory{"src/a.py": "theirs\n", "src/old.py": "still wanted\n", "merged.txt": "merged\n"})
		topic := with(first, Memory{"src/a.py": "theirs\n", "src/old.py": "still wanted\n", "merged.txt": "merged\n"})
		s.git("checkout", "main")
		s.expectChange(first, topic)(s.open().Diff("main...topic"))
		s.expectChange(second, topic)(s.open().Diff("..topic"))
		if _, err := s.try("merge", "topic"); err == nil {
			t.Fatal("the merge has no conflict")
		}
		merged := with(second, Memory{"merged.txt": "merged\n"})
		resolved := with(merged, Memory{"src/a.py": "both\n", "src/old.py": "still wanted\n"})
		s.write(Memory{"src/a.py": "both\n"})
		s.expectChange(second, merged)(s.open().Staged())
		s.expectChange(second, resolved)(s.open().Diff("HEAD"))
		s.git("add", ".")
		s.expectChange(second, resolved)(s.open().Staged())
	}
}

func TestCaseOnlyRename(t *testing.T) {
	s := newOrigin(t)
	s.git("config", "core.ignoreCase", "true")
	s.git("mv", "src/a.py", "src/A.py")
	renamed := with(second, Memory{"src/a.py": "", "src/A.py": "a2\n"})
	s.expectChange(second, renamed)(s.open().Staged())
	s.expectChange(second, renamed)(s.open().Diff("HEAD"))
}

func TestSubmoduleCitedFromTheProject(t *testing.T) {
	library, s := newRepository(t), newRepository(t)
	library.commit(Memory{"lib.c": "v1\n"})
	s.git("submodule", "add", library.url(), "third/lib")
	s.symlink("lib.c", "third/lib/lib.c")
	s.commit(Memory{"third/lib.txt": "beside\n"})
	version := func(content string) Memory {
		return Memory{".gitmodules": string(must(os.ReadFile(s.path(".gitmodules")))), "third/lib.txt": "beside\n", "third/lib/lib.c": content, "lib.c": content}
	}
	s.in("third/lib").commit(Memory{"lib.c": "v2\n"})
	s.git("add", ".")
	s.write(Memory{"third/lib/lib.c": "v3\n"})
	bare := s.clone(s.url())
	tree := must(bare.open().WorkingTree())
	_, err := tree.Read("third/lib/lib.c")
	s.expectError(err, "git submodule update")
	if !errors.Is(err, fs.ErrNotExist) || OriginOf(tree, "lib.c").Unknown == "" || OriginOf(tree, "third/library").Unknown != "" || len(Gaps(tree)) != 1 {
		t.Errorf("a submodule that is not checked out: %v, %+v", err, Gaps(tree))
	}

	// A hook's variables must not leak into the submodule's git.
	t.Setenv("GIT_DIR", s.path(".git"))
	t.Setenv("GIT_INDEX_FILE", s.path(".git/index"))
	r := s.open()
	s.expectChange(version("v1\n"), version("v2\n"))(r.Staged())
	s.expectChange(version("v1\n"), version("v3\n"))(r.Diff("HEAD"))
	if got := OriginOf(must(r.WorkingTree()), "lib.c"); got != (Origin{Target: "third/lib/lib.c", Submodule: "third/lib"}) {
		t.Errorf("origin: %+v", got)
	}
}

func TestBadRevisions(t *testing.T) {
	origin := newOrigin(t)
	origin.git("checkout", "-b", "topic", "HEAD~1")
	origin.commit(Memory{"t": "t"})
	shallow := origin.clone("--depth=1", "--no-single-branch", origin.url())
	for _, c := range []struct {
		in         sandbox
		spec, want string
	}{
		{origin, "mian", "unknown revision `mian`"},
		{origin, "main..nope", "unknown revision `nope`"},
		{origin, "^main", "unknown revision"},
		{origin, "HEAD:docs.txt", "unknown revision"},
		{origin, "", "not a revision"},
		{origin, "--stat", "not a revision"},
		{origin, "HEAD..--stat", "not a revision"},
		{shallow, "HEAD~1", "git fetch --unshallow"},
		{shallow, "origin/main...HEAD", "git fetch --unshallow"},
		{newFolder(t), "HEAD", "needs a git repository"},
	} {
		_, err := c.in.open().Diff(c.spec)
		origin.expectError(err, c.want)
	}
}

func TestRevisionsWithoutGit(t *testing.T) {
	s := newOrigin(t)
	s.git("tag", "--annotate", "--message=v", "v1", "HEAD~1")
	s.git("remote", "add", "origin", "https://user:secret@example.invalid/r.git")
	s.git("gc", "--quiet")
	head := s.git("rev-parse", "HEAD")
	t.Setenv("PATH", "")
	r := s.open()
	for _, spec := range []string{"v1..main", "@^1.." + head[:7], "refs/heads/main~...main^0"} {
		s.expectChange(first, second)(r.Diff(spec))
	}
	_, err := r.Diff("main@{1}")
	s.expectError(err, "install git")
	if r.Head() != head || r.RemoteURL() != "https://example.invalid/r.git" {
		t.Errorf("head %q, remote %q", r.Head(), r.RemoteURL())
	}
}

// Enough files that a split index's bitmaps hold runs as well as literal words.
func TestRandomStagingAgreesWithAModel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, options := range [][]string{{"--index-version=4"}, {"--split-index"}} {
		s, base := newRepository(t), Memory{}
		name := func(i int) string { return fmt.Sprintf("%s%d/f%03d", strings.Repeat("long", 40), i/100, i) }
		for i := range 400 {
			base[name(i)] = "same\n"
		}
		s.commit(base)
		s.git("config", "splitIndex.maxPercentChange", "100")
		s.git(append([]string{"update-index"}, options...)...)
		head := base
		for round := range 4 {
			start, changes := random.IntN(400), Memory{}
			for i := start; i < start+140; i++ {
				if changes[name(i)] = fmt.Sprintln(round); round == 1 || round > 1 && random.IntN(3) == 0 {
					changes[name(i)] = ""
					_ = os.Remove(s.path(name(i)))
				}
			}
			s.write(with(changes, nil))
			s.git("add", "--all")
			head = with(head, changes)
			s.expectChange(base, head)(s.open().Staged())
		}
	}
}

func FuzzParseIndex(f *testing.F) {
	s := newRepository(f)
	s.commit(first)
	for _, option := range []string{"--index-version=2", "--index-version=4", "--split-index"} {
		s.git("update-index", option)
		f.Add(string(must(os.ReadFile(s.path(".git/index")))))
	}
	f.Fuzz(func(t *testing.T, data string) {
		index, err := parseIndex(data, sha1Size)
		if err != nil {
			return
		}
		if len(index.paths) != len(index.entries) {
			t.Error("paths and entries differ in number")
		}
		if set, _, ok := parseBitmap(index.link[min(sha1Size, len(index.link)):], 100); ok && len(set) > 100 {
			t.Errorf("%d bits of 100", len(set))
		}
	})
}

// Git notes the trees of the folders in which nothing is staged, and those are not read.
func TestStagingInNestedFoldersAgreesWithAModel(t *testing.T) {
	random, s := rand.New(rand.NewPCG(3, 4)), newRepository(t)
	head := Memory{"keep": "keep\n"}
	s.commit(head)
	for round := range 12 {
		base := head
		for range 1 + random.IntN(8) {
			name := ""
			for range random.IntN(4) {
				name += []string{"a/", "a-b/", "a0/"}[random.IntN(3)]
			}
			name += []string{"a.py", "z"}[random.IntN(2)]
			if head[name] != "" && random.IntN(3) > 0 {
				s.check(os.Remove(s.path(name)))
				head = with(head, Memory{name: ""})
			} else {
				s.write(Memory{name: fmt.Sprintln(round)})
				head = with(head, Memory{name: fmt.Sprintln(round)})
			}
		}
		s.git("add", "--all")
		s.expectChange(base, head)(s.open().Staged())
		// The index now has every tree, and some are not those of HEAD.
		s.git("write-tree")
		s.expectChange(base, head)(s.open().Staged())
		if s.commit(nil); round%4 == 3 {
			s.git("gc", "--quiet")
		}
	}
}
