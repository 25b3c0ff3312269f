package snapshot

import (
	"bytes"
	"cmp"
	"hash/maphash"
	"path"
	"slices"
	"strings"

	"needlint/internal/support/parallel"
)

const (
	// minSimilarity is the share of lines that makes an edited file the same file.
	minSimilarity = 0.5
	// maxSharers is how many added files may have a line before it says nothing
	// about which one a file became. It keeps matching linear.
	maxSharers = 32
	// maxComparedSize is the size above which only an exact copy is a rename.
	maxComparedSize = 4 << 20
	// maxMoves is how many renames in a row are followed through history.
	maxMoves = 32
)

// Renames maps each removed path to the added path that has its content, or at
// least half of its lines. Untracked files count, unlike in `git diff`. A file
// with two equally good successors is left out.
func (c *Comparison) Renames() map[string]string {
	var removed, added []string
	for _, name := range c.Changed {
		if !c.Head.Has(name) {
			removed = append(removed, name)
		} else if !c.Base.Has(name) {
			added = append(added, name)
		}
	}
	renames := map[string]string{}
	if len(removed) == 0 || len(added) == 0 {
		return renames
	}
	copies := map[string][]string{}
	for _, name := range added {
		id := c.Head.ID(name)
		copies[id] = append(copies[id], name)
	}
	delete(copies, "")
	taken := map[string]bool{}
	removed = slices.DeleteFunc(removed, func(name string) bool {
		scores := map[string]float64{}
		same := copies[c.Base.ID(name)]
		for _, candidate := range same[:min(len(same), maxSharers)] {
			scores[candidate] = 1
		}
		if best := likeliest(name, scores); best != "" && len(same) <= maxSharers {
			renames[name], taken[best] = best, true
		}
		return len(same) > 0
	})
	if len(removed) > 0 {
		c.matchEdited(removed, slices.DeleteFunc(added, func(name string) bool { return taken[name] }), renames)
	}
	return renames
}

func (c *Comparison) matchEdited(removed, added []string, renames map[string]string) {
	seed := maphash.MakeSeed()
	addedLines := parallel.Map(added, func(name string) []uint64 { return distinctLines(c.Head, name, seed) })
	sharers := map[uint64][]int{}
	for i, lines := range addedLines {
		for _, line := range lines {
			sharers[line] = append(sharers[line], i)
		}
	}
	// Lines that many files share, such as a licence header, count on neither side.
	telling := func(lines []uint64) []uint64 {
		return slices.DeleteFunc(lines, func(line uint64) bool { return len(sharers[line]) > maxSharers })
	}
	addedLines = parallel.Map(addedLines, telling)
	successors := parallel.Map(removed, func(name string) string {
		lines := telling(distinctLines(c.Base, name, seed))
		shared := map[int]int{}
		for _, line := range lines {
			for _, i := range sharers[line] {
				shared[i]++
			}
		}
		scores := map[string]float64{}
		for i, count := range shared {
			if score := float64(count) / float64(max(len(lines), len(addedLines[i]))); score >= minSimilarity {
				scores[added[i]] = score
			}
		}
		return likeliest(name, scores)
	})
	for i, successor := range successors {
		if successor != "" {
			renames[removed[i]] = successor
		}
	}
}

// likeliest picks the best score, then the same file name, and "" on a tie.
func likeliest(old string, scores map[string]float64) string {
	best, bestScore := "", 0.0
	for name, score := range scores {
		if path.Base(name) == path.Base(old) {
			score += 1e-9
		}
		if score > bestScore {
			best, bestScore = name, score
		} else if score == bestScore {
			best = ""
		}
	}
	return best
}

func distinctLines(s Snapshot, name string, seed maphash.Seed) (hashes []uint64) {
	data, _ := ReadAtMost(s, name, maxComparedSize)
	for line := range bytes.Lines(data) {
		if line = bytes.TrimSpace(line); len(line) > 0 {
			hashes = append(hashes, maphash.Bytes(seed, line))
		}
	}
	slices.Sort(hashes)
	return slices.Compact(hashes)
}

// Moves says where files that are gone from the working tree are now, through
// committed and uncommitted renames. Paths that were deleted, that never existed
// or that are still there are left out. Committed renames need the git program.
func (r *Repository) Moves(paths []string) (map[string]string, error) {
	moves := map[string]string{}
	if r.GitDir == "" || len(paths) == 0 {
		return moves, nil
	}
	now, err := r.Diff("HEAD")
	if err != nil {
		return nil, err
	}
	uncommitted := now.Renames()
	// names holds what each path is called so far along its trail.
	names := map[string]string{}
	for _, gone := range paths {
		if !now.Head.Has(gone) && isPlainPath(gone) {
			names[gone] = gone
		}
	}
	if r.git != nil && !r.isUnborn() {
		if err := r.git.followMoves(names, now.Base); err != nil {
			return nil, err
		}
	}
	for gone, name := range names {
		if name = cmp.Or(uncommitted[name], name); now.Head.Has(name) {
			moves[gone] = name
		}
	}
	return moves, nil
}

func isPlainPath(name string) bool {
	return name == path.Clean(name) && !path.IsAbs(name) && !strings.HasPrefix(name+"/", "../") && !strings.ContainsAny(name, "\x00\r\n")
}
