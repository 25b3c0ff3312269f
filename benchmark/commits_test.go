//go:build unix

package benchmark

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	sitter "github.com/smacker/go-tree-sitter"

	"needlint/benchmark/synthetic"
	"needlint/internal/source/lang/known"
	"needlint/internal/source/program"
)

var (
	replayed = flag.Int("commits", 15, "the number of commits that are replayed in each real project")
	edited   = flag.Int("edits", 21, "the number of one-line edits in each real project")
	kept     = flag.String("keep", "", "a folder that gets the real projects with their records, to profile in")
)

const recordsFolder = "benchmark-records"

// history is a clone of a real project, set back by some commits, with records about its code.
type history struct {
	*repository
	// ahead holds the commits that change the product's sources, the oldest first.
	ahead []string
	// marks holds the id that each cited source names in a comment.
	marks map[string]string
	// sentences counts the lines of prose.
	sentences int
}

func isProductSource(file string) bool {
	return grammars[path.Ext(file)] != nil && program.IsProduct(file)
}

func (r *repository) ask(args ...string) []string {
	return strings.FieldsFunc(output(append([]string{"git", "-C", r.dir}, args...)...), func(c rune) bool { return c == '\n' || c == 0 })
}

func (r *repository) changedBy(commit string) []string {
	return r.ask("diff-tree", "-r", "-z", "--name-only", "--no-renames", commit+"~", commit)
}

func (r *repository) read(file string) string {
	data, _ := os.ReadFile(filepath.Join(r.dir, file))
	return string(data)
}

func cloneHistory(b *testing.B, checkout string) *history {
	h := &history{repository: &repository{Project: &synthetic.Project{}, dir: must(os.MkdirTemp(scratch, "project"))}, marks: map[string]string{}}
	if *kept != "" {
		h.dir = filepath.Join(*kept, filepath.Base(checkout))
	}
	check(synthetic.Git(scratch, "clone", "--quiet", "--no-checkout", checkout, h.dir))
	for _, commit := range h.ask("rev-list", "--first-parent", "--min-parents=1", "HEAD") {
		if len(h.ahead) == *replayed {
			break
		} else if slices.ContainsFunc(h.changedBy(commit), isProductSource) {
			h.ahead = slices.Insert(h.ahead, 0, commit)
		}
	}
	h.git("checkout", "--quiet", "-b", "benchmark", h.ahead[0]+"~")
	h.writeRecords(b)
	return h
}

// writeRecords puts the drafts of `scaffold --prose` into one document a source, and a reference into each source.
func (h *history) writeRecords(b *testing.B) {
	h.stage(".needlint.yaml", "docs: ["+recordsFolder+"]\n")
	h.stage(recordsFolder+"/index.rst", ".. req:: Top\n   :id: REQ_TOP\n")
	drafts := measure(b, h.dir, needlint(), "scaffold", "--prose", "--parent=REQ_TOP", ".").stdout
	record := regexp.MustCompile(`(?m)^\.\. \w+:: .*\n   :id: (\S+)\n(?:   :.*\n)*?   :source_doc: (.+)\n(?:   :.*\n)*((?:\n|   .*\n)*)`)
	documents := map[string]string{}
	for _, found := range record.FindAllStringSubmatch(string(drafts), -1) {
		if source := found[2]; documents[source] == "" && known.ByPath(source) != nil {
			h.marks[source] = found[1]
		}
		documents[found[2]] += found[0] + "\n"
		h.Records, h.sentences = h.Records+1, h.sentences+strings.Count(found[3], "\n   ")
	}
	h.Records++
	for source, text := range documents {
		file := filepath.Join(h.dir, recordsFolder, strings.ReplaceAll(source, "/", "-")+".rst")
		check(os.WriteFile(file, []byte(text), 0o666))
		h.mark(source)
	}
	h.commitAll()
}

func (h *history) mark(source string) {
	if text := h.read(source); text != "" && h.marks[source] != "" {
		text += "\n" + known.ByPath(source).LineComment + " @need-ids: " + h.marks[source] + "\n"
		check(os.WriteFile(filepath.Join(h.dir, source), []byte(text), 0o666))
	}
}

func (h *history) commitAll() {
	h.git("add", "--all")
	h.git("commit", "--quiet", "--allow-empty", "--message=next")
}

// settle waits, since git reads again each file that is no older than the index.
func (h *history) settle() {
	time.Sleep(1100 * time.Millisecond)
	h.git("update-index", "--refresh", "--force-write-index")
}

// stageCommit stages what a commit of the project changed, and returns those files.
func (h *history) stageCommit(commit string) []string {
	files := h.changedBy(commit)
	for _, file := range files {
		if synthetic.Git(h.dir, "checkout", commit, "--", file) != nil {
			h.git("rm", "--quiet", "--force", "--ignore-unmatch", "--", file)
		}
		h.mark(file)
	}
	h.git("add", "--all")
	return files
}

// droppedCalls returns seeded edits, each of which takes a line that is only a call from a cited file.
func (h *history) droppedCalls() (edits []synthetic.Edit) {
	call := regexp.MustCompile(`(?m)[;{})]\r?\n([\t ]+[\w.:>-]+\(.*\);?\r?\n)`)
	random := rand.New(rand.NewPCG(*seed, 0))
	paths := h.ask("ls-files", "-z")
	for _, i := range random.Perm(len(paths)) {
		if h.marks[paths[i]] == "" || len(edits) == *edited {
			continue
		}
		text := h.read(paths[i])
		if calls := call.FindAllStringSubmatchIndex(text, -1); calls != nil {
			at := calls[random.IntN(len(calls))]
			edits = append(edits, synthetic.Edit{Path: paths[i], Text: text[:at[2]] + text[at[3]:]})
		}
	}
	return edits
}

// yardstick is `git status` and one parse of each edited source, with nothing done with the tree.
func (h *history) yardstick(b *testing.B, files []string) usage {
	u := measure(b, h.dir, "git", "--no-optional-locks", "status")
	parser := sitter.NewParser()
	defer parser.Close()
	for _, file := range files {
		if grammar := grammars[path.Ext(file)]; grammar != nil {
			text, start := []byte(h.read(file)), time.Now()
			parser.SetLanguage(grammar())
			tree := must(parser.ParseCtx(context.Background(), nil, text))
			u.Time += time.Since(start)
			tree.Close()
		}
	}
	return u
}

// staged is the runs of one series of changes.
type staged struct {
	ours, theirs []usage
	// flagged counts the runs that had an error or a warning.
	flagged int
}

// run checks what is staged. Every fifth time, it makes sure that a run with no cache says the same.
func (s *staged) run(b *testing.B, h *history, files []string) {
	u, found := h.lint(b, synthetic.Edit{}, "--staged")
	if s.ours, s.theirs = append(s.ours, u), append(s.theirs, h.yardstick(b, files)); found.Summary.Errors+found.Summary.Warnings > 0 {
		s.flagged++
	}
	if len(s.ours)%5 == 1 {
		uncached, _ := h.lint(b, synthetic.Edit{}, "--staged", "--no-cache")
		h.expectSame(b, u, uncached)
	}
}

func (h *history) expectSame(b *testing.B, cached, uncached usage) {
	if !bytes.Equal(cached.stdout, uncached.stdout) {
		b.Fatalf("%s: the cache changes the report from\n%.2000s\nto\n%.2000s", h.dir, uncached.stdout, cached.stdout)
	}
}

func (s *staged) cells(name string, full usage) []string {
	usual, yardstick := median(s.ours), median(s.theirs)
	slowest := s.ours[len(s.ours)-1]
	return []string{
		name, usual.withCPU(), slowest.duration(), yardstick.duration(), times(ratio(usual, yardstick)),
		times(ratio(full, usual)), times(ratio(full, slowest)),
	}
}

// fullRuns times a full run after each edit with the cache of the unedited project, and then with nothing changed
// since. For every fifth edit, it times one with no cache too.
func (h *history) fullRuns(b *testing.B, edits []synthetic.Edit) (cold, warm, slowestWarm, again usage) {
	var colds, warms, repeats []usage
	run := func(args ...string) usage {
		return measure(b, h.dir, append([]string{needlint(), "--fail-on=never"}, args...)...)
	}
	for i, edit := range edits {
		before := h.read(edit.Path)
		// The line break makes it a version that the cache has not seen.
		h.stage(edit.Path, edit.Text+"\n")
		warms, repeats = append(warms, run()), append(repeats, run())
		if h.expectSame(b, repeats[i], warms[i]); i%5 == 0 {
			colds = append(colds, run("--no-cache"))
			h.expectSame(b, warms[i], colds[len(colds)-1])
		}
		h.stage(edit.Path, before)
		run()
	}
	warm = median(warms)
	return median(colds), warm, warms[len(warms)-1], median(repeats)
}

func BenchmarkRealProjects(b *testing.B) {
	var projects, ofEdits, ofCommits [][]string
	for _, checkout := range filepath.SplitList(os.Getenv("NEEDLINT_SOURCES")) {
		name, h := filepath.Base(checkout), cloneHistory(b, checkout)
		h.settle()
		// This run fills the cache.
		_, whole := h.lint(b, synthetic.Edit{})

		var edits, commits staged
		dropped := h.droppedCalls()
		for _, edit := range dropped {
			before := h.read(edit.Path)
			h.stage(edit.Path, edit.Text)
			edits.run(b, h, []string{edit.Path})
			h.stage(edit.Path, before)
		}
		if edits.flagged == 0 {
			b.Fatalf("%s: none of %d edits brought a finding", name, len(dropped))
		}
		cold, warm, slowestWarm, again := h.fullRuns(b, dropped)
		against := h.againstEarlier(b, 5)
		for _, commit := range h.ahead {
			commits.run(b, h, h.stageCommit(commit))
			h.commitAll()
		}
		projects = append(projects, []string{
			fmt.Sprintf("%s %.8s", name, h.ahead[len(h.ahead)-1]), fmt.Sprint(whole.Summary.Files), fmt.Sprint(h.Records), fmt.Sprint(h.sentences),
			cold.withCPU(), against, warm.withCPU(), times(ratio(cold, warm)), slowestWarm.duration(), times(ratio(cold, again)),
		})
		ofEdits, ofCommits = append(ofEdits, edits.cells(name, cold)), append(ofCommits, commits.cells(name, cold))
	}
	addTable("Full runs of real projects", projects, "project", "files", "records", "sentences", "no cache (CPU)",
		"against `-earlier` (CPU)", "warm after an edit (CPU)", "times faster", "slowest", "times faster, nothing changed")
	columns := []string{
		"project", "median (CPU)", "slowest", "`git status` and a parse", "median against that",
		"full run against the median", "full run against the slowest",
	}
	addTable("`--staged` with a warm cache: one-line edits", ofEdits, columns...)
	addTable("`--staged` with a warm cache: the projects' own commits", ofCommits, columns...)
}
