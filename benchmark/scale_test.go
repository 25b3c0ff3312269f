//go:build unix

package benchmark

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"needlint/benchmark/synthetic"
	"needlint/internal/judge/review"
	"needlint/internal/run/baseline"
)

var (
	seed    = flag.Uint64("seed", 1, "the seed of the generated projects")
	largest = flag.Int("files", 50000, "the number of source files in the largest project")
	fewer   = flag.Int("rounds", 9, "the most rounds of each case in the largest project")
	slowest = flag.Int("full-rounds", 3, "the rounds of the largest project's full run with no cache, which all tables share")
	earlier = flag.String("earlier", "", "an earlier needlint binary, to compare full runs with")
)

// repository is a generated project in git.
type repository struct {
	*synthetic.Project
	dir string
	// colds holds the full runs with no cache so far.
	colds []usage
}

var repositories = map[int]*repository{}

func generated(files int) *repository {
	if repositories[files] == nil {
		repositories[files] = commit(synthetic.Generate(*seed, files))
	}
	return repositories[files]
}

func commit(p *synthetic.Project) *repository {
	r := &repository{Project: p, dir: must(os.MkdirTemp(scratch, "project"))}
	check(p.Commit(r.dir))
	// Git reads again each file that is no older than the index, which would slow `git status` down.
	time.Sleep(1100 * time.Millisecond)
	r.git("update-index", "--refresh", "--force-write-index")
	return r
}

func (r *repository) git(args ...string) { check(synthetic.Git(r.dir, args...)) }

// stage writes a file and stages it.
func (r *repository) stage(path, text string) {
	check(os.MkdirAll(filepath.Dir(filepath.Join(r.dir, path)), 0o777))
	check(os.WriteFile(filepath.Join(r.dir, path), []byte(text), 0o666))
	r.git("add", path)
}

// report is the part of needlint's JSON that shows whether a run did its job.
type report struct {
	Summary  struct{ Needs, Files, Errors, Warnings int }
	Findings []finding
}

type finding struct{ Rule, Need, Message string }

// lint runs needlint, and fails unless it saw every record and has the edit's finding.
func (r *repository) lint(b *testing.B, edit synthetic.Edit, args ...string) (u usage, found report) {
	b.Helper()
	u = measure(b, r.dir, append([]string{needlint(), "--format=json", "--fail-on=never"}, args...)...)
	check(json.Unmarshal(u.stdout, &found))
	// One finding may stand for several records.
	isExpected := func(f finding) bool {
		return f.Rule == edit.Rule && (f.Need == edit.Need || strings.Contains(f.Message+",", edit.Need+","))
	}
	if found.Summary.Needs != r.Records+edit.Added || edit.Rule != "" && !slices.ContainsFunc(found.Findings, isExpected) {
		b.Fatalf("%q should check %d records and report %s on %s:\n%.2000s", args, r.Records, edit.Rule, edit.Need, u.stdout)
	}
	return u, found
}

func (r *repository) coldFull(b *testing.B) usage {
	u, found := r.lint(b, synthetic.Edit{}, "--no-cache")
	if found.Summary.Errors+found.Summary.Warnings > 0 || found.Summary.Files < r.Sources*98/100 {
		b.Fatalf("all of %d files should be checked and found true:\n%.2000s", r.Sources, u.stdout)
	}
	r.colds = append(r.colds, u)
	return u
}

// usualCold is the median full run with no cache, of those that any benchmark has made.
func (r *repository) usualCold(b *testing.B) usage {
	for len(r.colds) < *slowest {
		r.coldFull(b)
	}
	return median(r.colds)
}

// againstEarlier is a full run's time and CPU time against those of the -earlier binary, which has no cache to use.
func (r *repository) againstEarlier(b *testing.B, rounds int) string {
	if *earlier == "" {
		return ""
	}
	run := func(binary string) func(int) usage {
		return func(int) usage { return measure(b, r.dir, binary, "--fail-on=never", "--no-cache") }
	}
	ours, theirs := inTurns(rounds, run(needlint()), run(*earlier))
	return fmt.Sprintf("%s (%s)", times(ratio(ours, theirs)), times(ours.CPU.Seconds()/theirs.CPU.Seconds()))
}

// The speed of a machine drifts within the time of the largest run. So the smaller
// ones run just before and after it, for as long in all, and the times are means.
func BenchmarkFullRun(b *testing.B) {
	const eachSide = 2
	sizes := []int{*largest / 100, *largest / 10, *largest}
	runs := map[int][]usage{}
	for range *slowest {
		around := slices.Repeat(sizes[:2], eachSide)
		for _, files := range slices.Concat(around, sizes[2:], around) {
			runs[files] = append(runs[files], generated(files).coldFull(b))
		}
	}
	startTable("A full run with no cache", "source files", "records", "time", "peak memory", "time against the row above", "memory against it",
		"against `-earlier` (CPU)")
	var smaller usage
	for _, files := range sizes {
		r, u := generated(files), mean(runs[files])
		cells := []string{fmt.Sprint(r.Sources), fmt.Sprint(r.Records), u.duration(), u.memory(), "", "", ""}
		if files < *largest {
			cells[6] = r.againstEarlier(b, 1)
		}
		if smaller.Time > 0 {
			cells[4], cells[5] = times(ratio(u, smaller)), times(u.Megabytes/smaller.Megabytes)
		}
		addRow(cells...)
		smaller = u
	}
}

// change is a kind of edit, which is another in each round.
type change struct {
	name   string
	edit   func(round int) synthetic.Edit
	rounds int
}

func (r *repository) changes() (all []change) {
	for _, language := range synthetic.Languages {
		all = append(all, change{"a condition, " + language, func(round int) synthetic.Edit { return r.ChangeCondition(language, round) }, 9})
	}
	return append(all,
		change{"a project's error is no longer raised", r.ChangeError, 9},
		change{"`ValueError` is no longer raised", r.ChangeCommonError, 9},
		change{"a record is reworded", r.ChangeRecord, 5},
		change{"a record is added", r.AddRecord, 5},
		change{"a constant whose name each package has", r.ChangeCommonConstant, 1},
		change{"the pattern of ids", r.ChangeSetting, 1},
	)
}

// Each run but the first has the cache that a full run left.
func BenchmarkWarmAgainstCold(b *testing.B) {
	r := generated(*largest)
	timesAsLong.start(fmt.Sprintf("With the cache of a full run, %d files", r.Sources), "full run with no cache")
	cold := r.usualCold(b)
	check(os.RemoveAll(filepath.Join(r.dir, ".git", "needlint")))
	add := func(name string, edit synthetic.Edit, args ...string) {
		if edit.Path != "" {
			r.stage(edit.Path, edit.Text)
			defer r.git("reset", "--quiet", "--hard")
		}
		u, _ := r.lint(b, edit, args...)
		addRow(name, u.withCPU(), u.memory(), cold.withCPU()+", "+cold.memory(), times(ratio(u, cold)))
	}
	add("a full run that fills the cache", synthetic.Edit{})
	add("a full run, nothing changed", synthetic.Edit{})
	add("a full run after an edit", r.ChangeCondition("python", 1))
	add("`--staged`, the pattern of ids", r.ChangeSetting(1), "--staged")
	own := synthetic.Edit{Path: ".needlint.yaml", Text: r.Files[".needlint.yaml"] + "granularity: {min_paths: 3}\n"}
	add("`--staged`, `granularity` in `.needlint.yaml`", own, "--staged")
}

func BenchmarkStaged(b *testing.B) {
	r := generated(*largest)
	timesAsLong.start(fmt.Sprintf("`--staged` with a warm cache, %d files", r.Sources), "`git status`")
	for _, c := range r.changes() {
		r.compareWithStatus(b, c)
	}
	for path, text := range ledgers(b, r.Records) {
		r.stage(path, text)
	}
	r.git("commit", "--quiet", "--message=ledgers")
	defer r.git("reset", "--quiet", "--hard", "HEAD~1")
	c := r.changes()[0]
	c.name += fmt.Sprintf(", with %d reviews and as many baseline entries", r.Records)
	r.compareWithStatus(b, c)
}

// ledgers returns a review file and a baseline of that many lines, which repeat
// those that needlint writes for the smallest project under other names.
func ledgers(b *testing.B, lines int) map[string]string {
	small, files := commit(synthetic.Generate(*seed, 500)), map[string]string{}
	measure(b, small.dir, needlint(), "accept", "--all")
	measure(b, small.dir, needlint(), "baseline")
	for _, path := range []string{review.Path, baseline.Path} {
		const version = "\nversion 1\n"
		header, body, _ := strings.Cut(string(must(os.ReadFile(filepath.Join(small.dir, path)))), version)
		entries := slices.Collect(strings.Lines(body))
		var text strings.Builder
		for i := range lines {
			fmt.Fprintf(&text, "N%05d_%s", i, entries[i%len(entries)])
		}
		files[path] = header + version + text.String()
	}
	return files
}

func (r *repository) compareWithStatus(b *testing.B, c change) {
	// The cache is as the commit before left it, and has seen no edit that is timed.
	warming := r.ChangeError(100)
	r.stage(warming.Path, warming.Text)
	r.lint(b, warming, "--staged")
	r.stage(warming.Path, r.Files[warming.Path])

	ours, theirs := inTurns(min(*fewer, c.rounds), func(round int) usage {
		edit := c.edit(round)
		r.stage(edit.Path, edit.Text)
		u, _ := r.lint(b, edit, "--staged")
		return u
	}, func(round int) usage {
		path := c.edit(round).Path
		defer r.stage(path, r.Files[path])
		// Without the option, git would be charged for writing the index anew.
		u := measure(b, r.dir, "git", "--no-optional-locks", "status")
		if !strings.Contains(string(u.stdout), path) {
			b.Fatalf("git status does not show %s:\n%s", path, u.stdout)
		}
		return u
	})
	timesAsLong.add(c.name, ours, theirs)
}

func BenchmarkDiffInCI(b *testing.B) {
	rounds := min(*fewer, 5)
	r := generated(*largest)
	full := r.usualCold(b)
	runs := map[string][]usage{}
	for round := range rounds {
		for _, c := range r.changes() {
			if round >= c.rounds {
				continue
			}
			edit := c.edit(round)
			r.stage(edit.Path, edit.Text)
			r.git("commit", "--quiet", "--message=edit")
			check(os.RemoveAll(filepath.Join(r.dir, ".git", "needlint")))
			u, _ := r.lint(b, edit, "--diff=HEAD~1")
			runs[c.name] = append(runs[c.name], u)
			r.git("reset", "--quiet", "--soft", "HEAD~1")
			r.stage(edit.Path, r.Files[edit.Path])
		}
	}
	timesFaster.start(fmt.Sprintf("`--diff HEAD~1` with an empty cache, %d files", r.Sources), "full run")
	for _, c := range r.changes() {
		timesFaster.add(c.name, median(runs[c.name]), full)
	}
}
