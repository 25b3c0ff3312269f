package integration

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// replayedCommits is how many commits of each repository are replayed.
const replayedCommits = 40

var (
	mendedCount  = regexp.MustCompile(` (\d+) citations? in `)
	leftCount    = regexp.MustCompile(`; (\d+) left\.`)
	removedCount = regexp.MustCompile(`Removed (\d+) record`)
	sourceFile   = regexp.MustCompile(`\.(py|c|h|cc|cpp|hpp|rs|go|java|ts|js)$`)
	// definition finds the name on a line that probably defines a function.
	definition = regexp.MustCompile(`^(?:.*\b(?:def|fn|function|func(?: \(.*?\))?) |\s*(?:public|protected) [^=(]* |\s?\w[^=(;]*[ *:])(\w+) ?[(<]`)
)

// TestFixOnRealHistory measures `fix`. For each repository in NEEDLINT_REPLAY, a list
// like PATH, it scaffolds the records of the files that a commit changes, on that commit's
// parent, and then asks what `fix` makes of the change. NEEDLINT_COMPARE may name a second
// binary. With -v it prints each citation, for a reader to judge.
func TestFixOnRealHistory(t *testing.T) {
	repositories := filepath.SplitList(os.Getenv("NEEDLINT_REPLAY"))
	if len(repositories) == 0 {
		t.Skip("set NEEDLINT_REPLAY to the repositories to replay")
	}
	binaries := []string{binary()}
	if other := os.Getenv("NEEDLINT_COMPARE"); other != "" {
		binaries = append(binaries, other)
	}
	for _, repository := range repositories {
		s := newFolder(t)
		s.git("clone", "--quiet", "--shared", repository, ".")
		commits, tip := s.commitsThatDropAName(), s.git("rev-parse", "--short", "HEAD")
		mended, left := make([]int, len(binaries)), make([]int, len(binaries))
		removed, leftThen := 0, 0
		for _, commit := range commits {
			s.stageUnderRecords(commit, binaries[len(binaries)-1])
			for i, program := range binaries {
				report := s.fixReport(program, "--dry-run")
				mended[i], left[i] = mended[i]+count(mendedCount, report), left[i]+count(leftCount, report)
				t.Logf("binary %d, %s %s\n%s", i, repository, commit, report)
			}
			// What is really written must resolve.
			report := s.fixReport(binary(), "--remove-deleted")
			removed, leftThen = removed+count(removedCount, report), leftThen+count(leftCount, report)
			if again := s.fixReport(binary(), "--dry-run"); count(mendedCount, again) > 0 || count(leftCount, again) > count(leftCount, report) {
				t.Errorf("%s at %s: after\n%s\na second run has\n%s", repository, commit, report, again)
			}
			t.Logf("removing, %s %s\n%s", repository, commit, report)
		}
		fmt.Printf("%s at %s, %d commits: mended %v, left %v; --remove-deleted removes %d records and leaves %d\n",
			repository, tip, len(commits), mended, left, removed, leftThen)
	}
}

// fixReport returns what `fix` says, without the diff of a dry run.
func (s sandbox) fixReport(program, flag string) string {
	got := s.run("sh", "-c", `if [ "$1" = --dry-run ]; then exec >/dev/null; fi; exec "$0" fix "$1"`, program, flag)
	if got.status > 1 {
		s.Fatal(got.output)
	}
	return got.output
}

func count(pattern *regexp.Regexp, report string) int {
	if match := pattern.FindStringSubmatch(report); match != nil {
		return must(strconv.Atoi(match[1]))
	}
	return 0
}

// commitsThatDropAName returns the latest commits that remove a source file, or a function's name from one.
func (s sandbox) commitsThatDropAName() (commits []string) {
	log := s.git("log", "--no-merges", "--min-parents=1", "--max-count=1200", "--format=%x00%h", "--patch", "--unified=0", "--no-renames", "--irreversible-delete")
	for _, entry := range strings.Split(log, "\x00")[1:] {
		commit, patch, _ := strings.Cut(entry, "\n")
		if len(commits) < replayedCommits && slices.ContainsFunc(strings.Split(patch, "\ndiff --git "), dropsAName) {
			commits = append(commits, commit)
		}
	}
	return commits
}

func dropsAName(patch string) bool {
	files, _, _ := strings.Cut(patch, "\n")
	if lower := strings.ToLower(files); !sourceFile.MatchString(files) || strings.Contains(lower, "test") || strings.Contains(lower, "example") {
		return false
	}
	added := map[string]bool{}
	var removed []string
	for line := range strings.Lines(patch) {
		if match := definition.FindStringSubmatch(line[1:]); match != nil && line[0] == '+' {
			added[match[1]] = true
		} else if match != nil && line[0] == '-' {
			removed = append(removed, match[1])
		}
	}
	return strings.Contains(patch, "\ndeleted file mode") || slices.ContainsFunc(removed, func(name string) bool { return !added[name] })
}

// stageUnderRecords commits records on a commit's parent, and leaves the commit's change staged.
func (s sandbox) stageUnderRecords(commit, scaffolder string) {
	s.git("checkout", "--quiet", "--force", "--detach", commit+"^")
	s.write(".needlint.yaml", "docs: [replayed]\n")
	s.write("replayed/index.rst", "")
	changed := strings.Split(s.git("diff", "--name-only", "--no-renames", "--diff-filter=DM", "-z", commit+"^", commit), "\x00")
	// A path that is named is scaffolded even if it is a test, so ask which are sources.
	sources := s.run(scaffolder, "decide", "--format", "json").output
	changed = slices.DeleteFunc(changed, func(path string) bool {
		return !sourceFile.MatchString(path) || !strings.Contains(sources, `"`+path+`"`)
	})
	if len(changed) > 0 {
		s.write("replayed/index.rst", s.run("sh", slices.Concat([]string{"-c", `"$0" scaffold "$@" 2>/dev/null`, scaffolder}, changed)...).output)
	}
	s.git("add", "--force", ".needlint.yaml", "replayed")
	s.git("commit", "--quiet", "--no-verify", "--message=records")
	s.git("read-tree", "-u", "--reset", commit)
	s.git("checkout", "HEAD", "--", ".needlint.yaml", "replayed")
}
