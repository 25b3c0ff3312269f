package integration

import (
	"fmt"
	"testing"
)

// Git hands a hook a temporary index under `commit -a` and `commit PATH`.
func TestPlainGitHook(t *testing.T) {
	main := newProject(t).withNeedlintOnPath()
	main.write(".git/hooks/pre-commit", "#!/bin/sh\nexec needlint -C docs --staged\n")
	linked := main
	linked.dir = newFolder(t).path("linked")
	main.git("worktree", "add", linked.dir)
	for _, s := range []sandbox{main, linked} {
		s.falsify("store")
		s.run("git", "commit", "-am", "all").expect(1, "IMPL_STORE", "!IMPL_LEGACY")
		s.run("git", "commit", "-m", "path", "src/store.py").expect(1, "IMPL_STORE")
		s.git("add", "src")
		s.write("docs/index.rst", s.read("docs/index.rst")+"\nMore.\n")
		s.run("git", "commit", "-m", "another path", "docs/index.rst").expect(0, "!IMPL_STORE")
		s.truthful("store")
		s.run("git", "commit", "-m", "mended on disk only").expect(1, "IMPL_STORE")
	}
}

func TestStagedFollowsPreCommit(t *testing.T) {
	s := newProject(t)
	staged := func(env ...string) result { return s.with("PRE_COMMIT=1").with(env...).run(binary(), "--staged") }
	s.run(binary(), "--staged").expect(0, "!IMPL_LEGACY")
	staged("GIT_INDEX_FILE=.git/index").expect(0, "!IMPL_LEGACY")
	staged().expect(1, "nothing is staged", "IMPL_LEGACY")
	s.falsify("store")
	s.git("add", ".")
	staged().expect(1, "IMPL_STORE", "!IMPL_LEGACY")
	staged("PRE_COMMIT_REMOTE_NAME=origin").expect(1, "IMPL_LEGACY")
	s.write("docs/index.rst", s.read("docs/index.rst")+"\nMore.\n")
	staged().expect(1, "whole project", "IMPL_LEGACY")
	s.commit()
	staged("PRE_COMMIT_FROM_REF=HEAD~1", "PRE_COMMIT_TO_REF=HEAD").expect(1, "IMPL_STORE", "!IMPL_LEGACY")
	staged("PRE_COMMIT_FROM_REF=nope", "PRE_COMMIT_TO_REF=HEAD").expect(2, "`nope`")
}

func TestRealPreCommit(t *testing.T) {
	interpreter, source := python(t), newSourceRepository(t)
	for _, hook := range []string{"needlint", "needlint-system"} {
		t.Run(hook, func(t *testing.T) {
			// -trimpath lets the build in pre-commit's folder use Go's cache.
			s := newProject(t).with("PRE_COMMIT_HOME="+t.TempDir(), "GOFLAGS=-trimpath")
			if hook == "needlint-system" {
				s = s.withNeedlintOnPath()
			}
			preCommit := func(args ...string) result {
				return s.run(interpreter, append([]string{"-m", "pre_commit"}, args...)...)
			}
			s.write(".pre-commit-config.yaml", fmt.Sprintf("repos:\n- repo: %s\n  rev: %q\n  hooks:\n  - id: %s\n", source.url(), source.git("rev-parse", "HEAD"), hook))
			s.commit()
			remote := newFolder(t)
			remote.git("clone", "--bare", s.url(), ".")
			s.git("remote", "add", "origin", remote.url())
			preCommit("install", "--install-hooks", "-t", "pre-commit", "-t", "pre-push").expect(0)

			s.falsify("store")
			s.run("git", "commit", "-am", "bad").expect(1, "Failed", "exception-raised", "IMPL_STORE", "!IMPL_LEGACY")
			s.git("checkout", ".")
			s.git("rm", "src/store.py")
			s.run("git", "commit", "-m", "only a deletion").expect(1, "source-doc-resolves")
			s.describe("store", "ValueError", "It is robust.")
			s.git("add", ".")
			preCommit("run").expect(0, "Passed", "!IMPL_LEGACY")
			s.run("git", "commit", "-m", "good").expect(0, "Passed", "weasel-word")

			preCommit("run", "--all-files").expect(1, "IMPL_LEGACY")
			s.falsify("store")
			s.commit()
			preCommit("run", "--from-ref", "HEAD~1", "--to-ref", "HEAD").expect(1, "IMPL_STORE", "!IMPL_LEGACY")
			s.run("git", "push", "origin", "main").expect(1, "IMPL_STORE", "!IMPL_LEGACY")
		})
	}
}
