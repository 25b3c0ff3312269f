package lint

import (
	"encoding/json"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"needlint/benchmark/synthetic"
	"needlint/checks"
	"needlint/internal/repo/cache"
	"needlint/internal/repo/snapshot"
	"needlint/internal/run/project"
	"needlint/internal/source/lang/known"
)

// findingsWith runs over all of head when base is nil, and with no cache when dir is "".
func findingsWith(t *testing.T, base, head snapshot.Memory, dir string) ([]checks.Finding, *project.Project) {
	t.Helper()
	var options project.Options
	if dir != "" {
		options.Cache = cache.Open(dir, "one")
		defer options.Cache.Close(true)
	}
	p, err := project.Open(sorted{head, head.Paths()}, options)
	check(t, err)
	if base != nil {
		result, err := Diff(p, compare(base, head), nil)
		check(t, err)
		return result.Findings, p
	}
	result, err := Full(p, nil)
	check(t, err)
	return append(result.Findings, checks.Finding{Location: checks.Location{Line: result.Summary.Symbols}}), p
}

var anyWord = regexp.MustCompile(`\w+`)

// mutated drops, doubles or adds a line, or puts another word of the file in the place of one.
func mutated(text string, random *rand.Rand) string {
	lines := slices.Collect(strings.Lines(text + "\n"))
	at := random.IntN(len(lines))
	switch words := anyWord.FindAllStringIndex(text, -1); {
	case len(words) > 0 && random.IntN(2) == 0:
		old, with := words[random.IntN(len(words))], words[random.IntN(len(words))]
		return text[:old[0]] + text[with[0]:with[1]] + text[old[1]:]
	default:
		lines[at] = []string{"", "", lines[at] + lines[at], "\n" + lines[at]}[random.IntN(4)]
	}
	return strings.TrimSuffix(strings.Join(lines, ""), "\n")
}

// The diff run of each edit must also report all that is new. NEEDLINT_SOURCES may name checkouts with records to try this on, such as those that the benchmark keeps.
func TestRecalledFindingsAreThoseOfAFreshRun(t *testing.T) {
	projects := []snapshot.Memory{synthetic.Generate(3, 60).Files}
	for _, folder := range filepath.SplitList(os.Getenv("NEEDLINT_SOURCES")) {
		repo, err := snapshot.Open(folder)
		check(t, err)
		files, err := repo.WorkingTree()
		check(t, err)
		projects = append(projects, snapshot.Memory{})
		for _, path := range files.Paths() {
			data, _ := files.Read(path)
			projects[len(projects)-1][path] = string(data)
		}
		check(t, repo.Close())
	}
	for _, first := range projects {
		random, dir, now, partly := rand.New(rand.NewPCG(*seeds, 4)), t.TempDir(), first, 0
		paths := slices.DeleteFunc(first.Paths(), func(path string) bool { return known.ByPath(path) == nil && !strings.HasSuffix(path, ".rst") })
		before, cold := findingsWith(t, nil, now, dir)
		all, _ := cold.Code.Work()
		steps := 2 * int(*seeds)
		for step := range steps {
			next, path := maps.Clone(now), paths[random.IntN(len(paths))]
			next[path] = mutated(now[path], random)
			got, p := findingsWith(t, nil, next, dir)
			if want, _ := findingsWith(t, nil, next, ""); encoded(t, got) != encoded(t, want) {
				t.Fatalf("step %d: %s\n%s", step, firstDifference(encoded(t, got), encoded(t, want)), describe(now, next))
			}
			if lowered, _ := p.Code.Work(); lowered < all/2 {
				partly++
			}
			reported, _ := findingsWith(t, now, next, dir)
			old, brought := byFingerprint(before), byFingerprint(reported)
			for fingerprint, f := range byFingerprint(got) {
				if f.Rule != "" && old[fingerprint].Rule == "" && brought[fingerprint].Rule == "" {
					t.Errorf("step %d, in %s: the diff misses %s: %s", step, path, f.Rule, f.Message)
				}
			}
			now, before = next, got
		}
		if t.Log(partly, "of", steps, "runs did under half the work"); partly < steps/3 {
			t.Error("that is too few")
		}
	}
}

func encoded(t *testing.T, findings []checks.Finding) string {
	data, err := json.MarshalIndent(findings, "", " ")
	check(t, err)
	return string(data)
}

func TestAWarmRunDoesLittleWork(t *testing.T) {
	generated, dir := synthetic.Generate(1, 600), t.TempDir()
	base := generated.Files
	_, cold := findingsWith(t, nil, base, dir)
	all, _ := cold.Code.Work()
	setting := func(line string) synthetic.Edit { return synthetic.Edit{Path: ".needlint.yaml", Text: line + "\n"} }
	for _, c := range []struct {
		edit               synthetic.Edit
		mostLowered, files int
	}{
		{setting(""), 0, 0},
		{generated.ChangeCondition("python", 1), all / 20, generated.Sources / 10},
		{generated.ChangeCondition("go", 1), all / 20, generated.Sources / 10},
		{generated.ChangeCondition("cpp", 1), all / 20, generated.Sources / 10},
		{generated.ChangeRecord(1), all / 20, generated.Sources / 10},
		{setting("rules: {trigger-condition: warning, weasel-word: off}"), 0, 0},
		{setting("granularity: {min_paths: 3}"), 0, generated.Sources},
		{setting("code: {exclude: ['**/*.go']}"), 0, generated.Sources},
	} {
		head := maps.Clone(base)
		head[c.edit.Path] = c.edit.Text
		findingsWith(t, nil, base, dir)
		froms := []snapshot.Memory{nil}
		if c.edit.Rule == "" {
			froms = []snapshot.Memory{base, nil}
		}
		for _, from := range froms {
			got, p := findingsWith(t, from, head, dir)
			lowered, _ := p.Code.Work()
			if held, _ := p.Code.Held(); lowered > c.mostLowered || held > c.files {
				t.Errorf("%s %.60q: %d of %d functions were lowered, and %d files read", c.edit.Path, c.edit.Text, lowered, all, held)
			}
			if want, _ := findingsWith(t, from, head, ""); encoded(t, got) != encoded(t, want) {
				t.Errorf("%s: %s", c.edit.Path, firstDifference(encoded(t, got), encoded(t, want)))
			}
		}
	}
}
