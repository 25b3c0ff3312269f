package snapshot

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// maxOriginals bounds the picked commits that a push is compared with, since each costs a check.
const maxOriginals = 8

// pushed compares the commit that a push sends with what was published before:
// old, which the remote's branch had, and the commits of any remote branch that it
// builds on or copies. The comparison is nil when the push sends nothing new.
func (r *Repository) pushed(old, tip string) (*Comparison, error) {
	old, err := r.resolve(old)
	if err != nil {
		return nil, err
	}
	if tip, err = r.resolve(tip); err != nil {
		return nil, err
	}
	sent, err := r.git.commits("--boundary", tip, "--not", old, "--remotes")
	if err != nil || len(sent) == 0 {
		return nil, err
	}
	var foundations []string
	for _, c := range sent {
		if c.boundary {
			foundations = append(foundations, c.id)
		}
	}
	if foundations, err = r.git.independent(foundations); err != nil {
		return nil, err
	}
	originals, err := r.git.originals(sent, tip)
	if err != nil {
		return nil, err
	}
	// After a rebase or an amendment, the old tip is no ancestor.
	if common, err := r.history.mergeBase(old, tip); err != nil {
		return nil, err
	} else if common != old {
		originals = slices.Insert(originals, 0, old)
	}
	if originals, err = r.git.independent(originals); err != nil {
		return nil, err
	}
	if i := slices.Index(foundations, old); i > 0 {
		foundations[0], foundations[i] = old, foundations[0]
	}
	return r.against(tip, tip[:8], parentsAt(slices.Concat(foundations, originals[:min(len(originals), maxOriginals)])))
}

// commit is a line of history.
type commit struct {
	id string
	// boundary marks a commit that is outside the range, and a parent of one inside.
	boundary bool
	// written is the author's time. With the author and the subject it makes up
	// authorship, which a cherry-pick and a rebase keep.
	written    int64
	authorship string
}

// commits lists a range, newest first.
func (p *program) commits(revisions ...string) (commits []commit, err error) {
	out, err := p.run(slices.Concat([]string{"rev-list", "--format=%m %H %at %ae %s"}, revisions, []string{"--"})...)
	for line := range strings.Lines(out) {
		if strings.HasPrefix(line, "commit ") {
			continue
		}
		fields := strings.SplitN(line, " ", 4)
		if len(fields) != 4 {
			return nil, fmt.Errorf("git rev-list printed the unexpected line %q", line)
		}
		written, _ := strconv.ParseInt(fields[2], 10, 64)
		commits = append(commits, commit{fields[1], fields[0] == "-", written, fields[2] + " " + fields[3]})
	}
	return commits, err
}

// originals returns the published commits of which sent holds copies.
func (p *program) originals(sent []commit, tip string) (ids []string, err error) {
	copies, oldest := map[string]bool{}, sent[0].written
	for _, c := range sent {
		if !c.boundary {
			copies[c.authorship], oldest = true, min(oldest, c.written)
		}
	}
	published, err := p.commits("--max-age="+strconv.FormatInt(oldest, 10), "--remotes", "--not", tip)
	for _, c := range published {
		if copies[c.authorship] {
			ids = append(ids, c.id)
		}
	}
	return ids, err
}

// independent drops each commit that another one has in its history.
func (p *program) independent(commits []string) ([]string, error) {
	// This keeps a command line within the limit of Windows.
	const most = 400
	if len(commits) < 2 {
		return commits, nil
	}
	out, err := p.run(append([]string{"merge-base", "--independent"}, commits[:min(len(commits), most)]...)...)
	return strings.Fields(out), err
}
