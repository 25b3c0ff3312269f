package synthetic

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
)

// Commit makes dir a git repository whose one commit holds the files. Its
// objects are packed, as those of a clone are.
func (p *Project) Commit(dir string) error {
	var stream bytes.Buffer
	stream.WriteString("commit refs/heads/main\ncommitter test <test@example.invalid> 0 +0000\ndata 0\n")
	for _, path := range p.Files.Paths() {
		fmt.Fprintf(&stream, "M 100644 inline %s\ndata %d\n%s\n", path, len(p.Files[path]), p.Files[path])
	}
	if err := Git(dir, "init", "--quiet", "--initial-branch=main"); err != nil {
		return err
	}
	if err := git(dir, &stream, "fast-import", "--quiet"); err != nil {
		return err
	}
	return Git(dir, "reset", "--quiet", "--hard")
}

// Git runs git in dir, free of the user's settings.
func Git(dir string, args ...string) error { return git(dir, nil, args...) }

func git(dir string, input io.Reader, args ...string) error {
	cmd := exec.Command("git", slices.Concat([]string{"-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "gc.auto=0"}, args)...)
	cmd.Dir, cmd.Stdin, cmd.Env = dir, input, Environment()
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("git %s: %w: %s", strings.Join(args, " "), err, out)
	}
	return nil
}

// Environment returns the process's environment without what a hook or the user tells git.
func Environment() []string {
	kept := slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "GIT_") || strings.HasPrefix(v, "PRE_COMMIT") })
	return append(kept, "GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_CONFIG_NOSYSTEM=1")
}
