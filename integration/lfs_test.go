package integration

import (
	"os/exec"
	"testing"
)

func TestRealGitLFS(t *testing.T) {
	if _, err := exec.LookPath("git-lfs"); err != nil {
		t.Skip(err)
	}
	s := newProject(t)
	supply := func(id string) {
		s.write("docs/supplier.json", `{"current_version": "1", "versions": {"1": {"needs": {"`+id+`": {"id": "`+id+`", "type": "req", "title": "t", "content": ""}}}}}`)
	}
	s.git("lfs", "install", "--local")
	s.git("lfs", "track", "*.json")
	supply("REQ_FIRST")
	s.write("docs/more.rst", ".. needimport:: supplier.json\n\n.. req:: More\n   :id: REQ_MORE\n   :links: REQ_FIRST\n")
	s.git("add", ".")
	s.run("git", "show", ":docs/supplier.json").expect(0, "oid sha256:")
	s.run(binary(), "--staged", "--fail-on", "note").expect(0)
	s.commit()

	// Neither side is the file on disk.
	supply("REQ_SECOND")
	s.git("add", ".")
	supply("REQ_FIRST")
	s.run(binary(), "--staged").expect(1, "dead-link", "REQ_FIRST")
	s.git("commit", "--message=second")
	s.run(binary(), "--diff", "HEAD~1..HEAD").expect(1, "dead-link")

	clone := newFolder(t).with("GIT_LFS_SKIP_SMUDGE=1")
	clone.git("clone", s.url(), ".")
	clone.git("lfs", "install", "--local")
	clone.run(binary(), "--fail-on", "never", "--notes").expect(0, "git lfs pull", "!dead-link")
	clone.run(binary(), "--fail-on", "never", "--diff", "HEAD~2..HEAD").expect(0, "git lfs pull", "!dead-link")
	clone.run("git", "lfs", "ls-files").expect(0, " - docs/supplier.json")
}
