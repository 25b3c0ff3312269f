package snapshot

import (
	"encoding/hex"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"sync"
)

// program runs the installed git in one repository.
type program struct {
	path, dir string
	env       []string
}

func (p *program) command(args ...string) *exec.Cmd {
	cmd := exec.Command(p.path, args...)
	cmd.Dir, cmd.Env = p.dir, p.env
	return cmd
}

// errNo is git's exit status 1, which is a query's way to answer "none".
var errNo = errors.New("git found nothing")

func (p *program) run(args ...string) (string, error) { return output(p.command(args...)) }

// feed runs a command that reads input.
func (p *program) feed(input string, args ...string) (string, error) {
	cmd := p.command(args...)
	cmd.Stdin = strings.NewReader(input)
	return output(cmd)
}

func output(cmd *exec.Cmd) (string, error) {
	out, err := cmd.Output()
	var exit *exec.ExitError
	if !errors.As(err, &exit) {
		return string(out), err
	}
	message := strings.TrimPrefix(strings.TrimSpace(string(exit.Stderr)), "fatal: ")
	switch {
	case exit.ExitCode() == 1 && message == "":
		return "", errNo
	case exit.ExitCode() == 1:
		return "", fmt.Errorf("%w: %s", errNo, message)
	case message == "":
		message = exit.String()
	}
	return "", fmt.Errorf("git says: %s", message)
}

// line runs a query that answers with one line, or with "" for none.
func (p *program) line(args ...string) (string, error) {
	out, err := p.run(args...)
	if errors.Is(err, errNo) {
		return "", nil
	}
	first, _, _ := strings.Cut(out, "\n")
	return first, err
}

// fields runs a command whose output is NUL-terminated.
func (p *program) fields(args ...string) ([]string, error) {
	out, err := p.run(args...)
	if out == "" || err != nil {
		return nil, err
	}
	return strings.Split(strings.TrimSuffix(out, "\x00"), "\x00"), nil
}

// gitHistory is the history as the git program tells it.
type gitHistory struct {
	git       *program
	objectDir string

	mu   sync.Mutex
	idle []*catFile
}

func (h *gitHistory) resolve(revision string) (string, error) {
	// A tree is accepted so that the empty tree can be a first commit's base.
	for _, peel := range []string{"^{commit}", "^{tree}"} {
		id, err := h.git.line("rev-parse", "--verify", "--quiet", revision+peel)
		if _, notHex := hex.DecodeString(id); err != nil || id != "" && notHex == nil {
			return id, err
		}
	}
	return "", nil
}

func (h *gitHistory) mergeBase(a, b string) (string, error) { return h.git.line("merge-base", a, b) }
