package snapshot

import (
	"encoding/hex"
	"errors"
	"fmt"
	"os/exec"
	"strconv"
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

// list patches the index with git's account of how the commit differs from it.
// Git skips equal folders by their cached tree ids, so no tree is walked.
func (h *gitHistory) list(commit string, index func() (*listing, error)) (*listing, error) {
	go index() //nolint:errcheck // The result is kept, and collected below.
	fields, err := h.git.fields("diff-index", "--cached", "--raw", "-z", "--no-abbrev", "--no-renames",
		"--ignore-submodules=none", "--ita-invisible-in-index", commit, "--")
	staged, indexErr := index()
	if indexErr != nil {
		return nil, indexErr
	}
	if err != nil {
		return nil, err
	}
	var edits []edit
	for i, e := range staged.entries {
		if e.flags&intended != 0 {
			edits = append(edits, edit{path: staged.paths[i]})
		}
	}
	for ; len(fields) >= 2; fields = fields[2:] {
		e, err := parseOldSide(fields[0])
		if err != nil {
			return nil, err
		}
		if isValidPath(fields[1]) {
			edits = append(edits, edit{fields[1], e})
		}
	}
	return staged.patched(edits), nil
}

// parseOldSide reads ":OLDMODE NEWMODE OLDID NEWID STATUS".
func parseOldSide(line string) (entry, error) {
	if parts := strings.Fields(strings.TrimPrefix(line, ":")); len(parts) == 5 {
		mode, modeErr := strconv.ParseUint(parts[0], 8, 32)
		id, idErr := hex.DecodeString(parts[2])
		if modeErr == nil && idErr == nil {
			return entry{id: string(id), kind: kindOf(uint32(mode))}, nil
		}
	}
	return entry{}, fmt.Errorf("git diff-index printed the unexpected line %q", line)
}
