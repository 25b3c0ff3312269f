package integration

import (
	"os"
	"strings"
	"testing"
)

// newFork has the branches main and topic, and topic checked out. Since they parted, main
// gained the false record IMPL_UPSTREAM, and each has written notes.txt if they conflict.
func newFork(t *testing.T, conflict bool) sandbox {
	s := newProject(t).withNeedlintOnPath().with("GIT_EDITOR=true")
	s.git("branch", "topic")
	s.falsify("upstream")
	s.write("notes.txt", "main\n")
	s.commit()
	s.git("checkout", "topic")
	s.truthful("feature")
	if conflict {
		s.write("notes.txt", "topic\n")
	}
	s.commit()
	return s
}

func (s sandbox) withPlainHooks() sandbox {
	for _, hook := range []string{"pre-commit", "pre-merge-commit"} {
		s.write(".git/hooks/"+hook, "#!/bin/sh\nexec needlint --staged\n")
	}
	return s
}

// withFramework installs the real pre-commit for commits, merges and pushes, on every branch.
func (s sandbox) withFramework() sandbox {
	s = s.with("PRE_COMMIT_HOME=" + s.TempDir())
	s.write(".git/info/exclude", ".pre-commit-config.yaml\n")
	s.write(".pre-commit-config.yaml", "repos:\n- repo: local\n  hooks:\n"+
		"  - {id: needlint, name: needlint, entry: needlint --staged, language: system, pass_filenames: false, always_run: true, verbose: true}\n")
	s.run(python(s.T), "-m", "pre_commit", "install", "-t", "pre-commit", "-t", "pre-merge-commit", "-t", "pre-push").expect(0)
	return s
}

// publish makes a remote that has the given branches, without running hooks.
func (s sandbox) publish(name string, branches ...string) {
	remote := newFolder(s.T)
	remote.git("init", "--bare")
	s.git("remote", "add", name, remote.url())
	for _, branch := range branches {
		s.git("push", "--no-verify", name, branch)
	}
}

func TestAMergeAnswersForWhatItAdds(t *testing.T) {
	for name, hooked := range map[string]func(sandbox) sandbox{"plain hook": sandbox.withPlainHooks, "pre-commit": sandbox.withFramework} {
		t.Run(name+", clean", func(t *testing.T) {
			s := hooked(newFork(t, false))
			s.run("git", "merge", "main").expect(0, "comparing HEAD, "+s.git("rev-parse", "main")[:8]+" and the index", "!IMPL_")
			s.run(binary(), "--diff", "HEAD^!").expect(0, "!IMPL_")
			s.run(binary(), "--diff", "main^!").expect(1, "IMPL_UPSTREAM", "!IMPL_LEGACY")
		})
		for _, command := range []string{"merge", "cherry-pick", "rebase"} {
			t.Run(name+", conflict in a "+command, func(t *testing.T) {
				s := hooked(newFork(t, true))
				if command == "rebase" {
					s.git("checkout", "main")
					s.run("git", "rebase", "topic").expect(1, "CONFLICT")
				} else {
					s.run("git", command, "main").expect(1, "CONFLICT")
				}
				s.write("notes.txt", "both\n")
				s.falsify("store")
				s.run("git", "commit", "-am", "a fault of its own").expect(1, "IMPL_STORE", "!IMPL_UPSTREAM", "!IMPL_LEGACY")
				s.truthful("store")
				s.run("git", "commit", "-am", "resolved").expect(0, "no findings")
			})
		}
	}

	t.Run("two sound sides that do not fit", func(t *testing.T) {
		s := newFork(t, false).withPlainHooks()
		s.write("docs/more.rst", ".. req:: More\n   :id: REQ_MORE\n   :links: TASK_STORE\n")
		s.commit()
		s.git("checkout", "main")
		s.git("rm", "docs/store.rst", "src/store.py")
		s.commit()
		s.run("git", "merge", "topic").expect(1, "dead-link", "REQ_MORE", "!IMPL_UPSTREAM")
	})
	t.Run("both sides edited the faulty record", func(t *testing.T) {
		s := newFork(t, false).withPlainHooks()
		s.describe("store", "ValueError", "It is quick.")
		s.commit()
		s.git("checkout", "main")
		s.falsify("store")
		s.commit()
		s.git("checkout", "topic")
		s.run("git", "merge", "main").expect(0, "!IMPL_STORE")
	})
	t.Run("an octopus in a linked worktree", func(t *testing.T) {
		s := newFork(t, false).withPlainHooks()
		s.git("checkout", "-b", "third", "main~1")
		s.falsify("third")
		s.commit()
		linked := s
		linked.dir = newFolder(t).path("linked")
		s.git("worktree", "add", linked.dir, "topic")
		linked.run("git", "merge", "main", "third").expect(0, "no findings")
	})
	t.Run("what a finished rebase or another merge left behind", func(t *testing.T) {
		s := newFork(t, false)
		s.write(".git/REBASE_HEAD", s.git("rev-parse", "main")+"\n")
		s.git("checkout", "main", "--", "docs/upstream.rst", "src/upstream.py")
		s.with("GITHEAD_"+strings.Repeat("1", 40)+"=elsewhere").run(binary(), "--staged").expect(1, "IMPL_UPSTREAM")
	})
}

func TestAPushAnswersForWhatItAdds(t *testing.T) {
	// ownFault shows that the same push does stop for a fault that no remote has.
	ownFault := func(s sandbox, push ...string) {
		s.Helper()
		s.falsify("store")
		s.commit()
		s.run("git", push...).expect(1, "IMPL_STORE", "!IMPL_UPSTREAM", "!IMPL_LEGACY")
		s.git("reset", "--hard", "HEAD~1")
		s.run("git", push...).expect(0, "no findings")
	}
	for name, steps := range map[string][]string{
		"merge": {"merge", "--no-verify", "main"}, "rebase": {"rebase", "main"}, "cherry-pick": {"cherry-pick", "main"},
	} {
		for _, published := range [][]string{{"main", "topic"}, {"main"}} {
			t.Run(name+" with "+strings.Join(published, " and ")+" published", func(t *testing.T) {
				s := newFork(t, false).withFramework()
				s.publish("origin", published...)
				s.git(steps...)
				ownFault(s, "push", "--force", "origin", "topic")
			})
		}
	}
	t.Run("merge from another remote", func(t *testing.T) {
		s := newFork(t, false).withFramework()
		s.publish("origin", "topic")
		s.publish("upstream", "main")
		s.git("merge", "--no-verify", "upstream/main")
		ownFault(s, "push", "origin", "topic")
	})
	t.Run("merge of commits that no remote has", func(t *testing.T) {
		s := newFork(t, false).withFramework()
		s.publish("origin", "topic")
		s.git("merge", "--no-verify", "main")
		s.run("git", "push", "origin", "topic").expect(1, "IMPL_UPSTREAM", "!IMPL_LEGACY")
	})
	t.Run("fast-forward to a published commit", func(t *testing.T) {
		s := newFork(t, false).withFramework()
		s.publish("origin", "main", "main~1:refs/heads/stable")
		s.run("git", "push", "origin", "main:stable").expect(0, "adds nothing", "!IMPL_")
	})
	t.Run("first push of a branch that is not checked out", func(t *testing.T) {
		s := newFork(t, false).withFramework()
		s.publish("origin")
		if err := os.Remove(s.path("docs/legacy.rst")); err != nil {
			t.Fatal(err)
		}
		s.run("git", "push", "origin", "main").expect(1, "refs/heads/main", "IMPL_UPSTREAM", "IMPL_LEGACY", "!FEATURE")
	})
}
