package snapshot

import "strings"

// followMoves replaces each value of names by what commits have renamed it to, or
// by "" if they deleted it. All names take each step together, so the number of
// git processes does not grow with theirs.
func (p *program) followMoves(names map[string]string, head Snapshot) error {
	became := map[string]string{}
	for range maxMoves {
		wanted := map[string]bool{}
		for _, name := range names {
			if _, known := became[name]; !known && name != "" && !head.Has(name) {
				wanted[name], became[name] = true, ""
			}
		}
		if err := p.findRemovals(wanted, became); err != nil {
			return err
		}
		for gone, name := range names {
			if next, moved := became[name]; moved {
				names[gone] = next
			}
		}
	}
	return nil
}

// findRemovals takes each name out of wanted that a commit removed, and notes in
// became what the latest such commit renamed it to.
func (p *program) findRemovals(wanted map[string]bool, became map[string]string) error {
	if len(wanted) == 0 {
		return nil
	}
	commits, err := p.feed(pathspecs(wanted), "rev-list", "--topo-order", "HEAD", "--stdin")
	if err != nil || commits == "" {
		return err
	}
	// A merge repeats what its branch did, in one step that may hide a rename. So it is asked last.
	for _, merges := range [][]string{nil, {"-m"}} {
		if len(wanted) == 0 {
			break
		}
		out, err := p.feed(commits, append([]string{
			"diff-tree", "--stdin", "-r", "-z", "--no-commit-id", "--find-renames", "--diff-filter=DR", "--name-status",
		}, merges...)...)
		if err != nil {
			return err
		}
		for fields := strings.Split(out, "\x00"); len(fields) >= 3; {
			name, successor, length := fields[1], "", 2
			if strings.HasPrefix(fields[0], "R") {
				successor, length = fields[2], 3
			}
			if fields = fields[length:]; wanted[name] {
				became[name] = successor
				delete(wanted, name)
			}
		}
	}
	return nil
}

// mostPathspecs bounds the paths that git is asked about, since it holds each against
// every entry of a changed tree. Beyond it, their folders stand in for them.
const mostPathspecs = 100

// pathspecs returns the input that limits `rev-list --stdin` to the commits that may touch names.
func pathspecs(names map[string]bool) string {
	for len(names) > mostPathspecs {
		folders := map[string]bool{}
		for name := range names {
			folders[name[:max(0, strings.LastIndexByte(name, '/'))]] = true
		}
		names = folders
	}
	if names[""] {
		return ""
	}
	var input strings.Builder
	input.WriteString("--\n")
	for name := range names {
		input.WriteString(":(top,literal)" + name + "\n")
	}
	return input.String()
}
