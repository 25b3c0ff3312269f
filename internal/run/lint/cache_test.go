package lint

import (
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"needlint/internal/repo/cache"
	"needlint/internal/repo/snapshot"
	"needlint/internal/report"
	"needlint/internal/run/project"
)

// withIndirectInputs adds to the slotted project each way in which a file that is
// no document bears on the records.
func withIndirectInputs() map[string]string {
	all := maps.Clone(slotted)
	maps.Copy(all, map[string]string{
		".needlint.yaml": "«||granularity: {min_paths: 3}|code: {exclude: [src/app/web.py]}|rules: {missing-marker: off}|tags: [fast]|docs: [docs/notes]|needs_json: [given.json]|levels: {symbol: unit}»\n",
		".pharaoh/project/artefact-catalog.yaml": `
req: {required_fields: [id«|, status|, owner»]}
task: {required_fields: [source_doc], required_links: [satisfies]}
impl: {required_fields: [source_doc, source_symbol], required_links: [implements]}
«|risk: {required_links: [mitigates]}»
`,
		"docs/conf.py": "extensions = ['sphinx_needs']\nneeds_from_toml = 'needs.toml'\nsrc_trace_config_from_toml = 'needs.toml'\n" +
			"«|exclude_patterns = ['web.rst']|source_suffix = ['.rst', '.txt']|source_suffix = ['.rst', '.txt']»\nneeds_filter_data = {'a': 1.5, 'b': [True, unknown()]}\n",
		"docs/needs.toml": `
[needs]
«|statuses = [{name = "open"}]|id_regex = "^[A-Z]{4}_"»
«[codelinks.projects.app]|[codelinks.projects.app]|[elsewhere]»
source_discover = {src_dir = "«../src|../src|../src/app/old»", comment_type = "python"}
analyse = {get_oneline_needs = «true|true|false»}
`,
		"docs/index.rst": `
.. include:: «part.inc|part.inc|gone.inc»

.. needimport:: up.json

«.. automodule:: app|.. automodule:: app|»

«|.. src-trace::
   :project: app
   :file: app/named.py»

.. only:: «slow|fast»

   .. req:: Linked
      :id: REQ_LINKED
      :links: REQ_PART, REQ_UP, REQ_GIVEN, REQ_DOCSTRING, IMPL_LINE, IMPL_NAMED, REQ_TEXT
`,
		"docs/part.inc":       ".. req:: «Part|Part of Lost»\n   :id: «REQ_PART|REQ_PIECE|REQ_KEEP»\n",
		"docs/notes/text.txt": ".. req:: Text\n   :id: «REQ_TEXT|REQ_PLAIN»\n",
		"docs/up.json":        `{"current_version": "1", "versions": {"1": {"needs": {"«REQ_UP": {"id": "REQ_UP|REQ_DOWN": {"id": "REQ_DOWN»", "type": "req", "title": "Up"}}}}}`,
		"given.json":          `{"current_version": "1", "versions": {"1": {"needs": {"«REQ_GIVEN": {"id": "REQ_GIVEN|REQ_TAKEN": {"id": "REQ_TAKEN»", "type": "req", "title": "Given"}}}}}`,
		"src/app/notes.py":    "\"\"\"\n«|.. req:: In a docstring\n   :id: REQ_DOCSTRING|.. req:: In a docstring\n   :id: REQ_OTHER»\n\"\"\"\n",
		"src/app/line.py":     "«|# @One line, IMPL_LINE, impl, [REQ_KEEP]|# @One line, IMPL_ROW, impl, [REQ_GONE]»\nSIZE = «1|2»\n",
		"src/app/named.py":    "«|# @Named, IMPL_NAMED, impl, []»\n",
		"src/.gitignore":      "«|line.py»\n",
	})
	return all
}

// counting counts the reads of one document.
type counting struct {
	snapshot.Memory
	reads *atomic.Int64
}

func (c counting) Read(path string) ([]byte, error) {
	if path == "docs/parents.rst" {
		c.reads.Add(1)
	}
	return c.Memory.Read(path)
}

// output returns all that a run says, and whether it did without reading the
// documents. It runs over all of head when base is nil, and with no cache when dir is "".
func output(base, head snapshot.Memory, dir, build string) (text string, hit bool) {
	var options project.Options
	if dir != "" {
		options.Cache = cache.Open(dir, build)
		defer options.Cache.Close(true)
	}
	files := counting{head, &atomic.Int64{}}
	var result *report.Result
	p, err := project.Open(files, options)
	if err == nil && base == nil {
		result, err = Full(p, nil)
	} else if err == nil {
		result, err = Diff(p, compare(base, head), nil)
	}
	if err != nil {
		return err.Error(), false
	}
	hit = head.Has("docs/parents.rst") && files.reads.Load() == 0
	var out strings.Builder
	for _, format := range []string{"json", "markdown", "html"} {
		if err := report.Write(&out, format, result, report.Options{Notes: true}); err != nil {
			return err.Error(), false
		}
	}
	return out.String(), hit
}

func firstDifference(got, want string) string {
	at := 0
	for at < min(len(got), len(want)) && got[at] == want[at] {
		at++
	}
	around := func(text string) string { return text[max(0, at-300):min(len(text), at+300)] }
	return "got\n" + around(got) + "\nwant\n" + around(want)
}

// eachEdit walks through seeded sequences of edits.
func eachEdit(sequences, steps int, visit func(seed, step int, random *rand.Rand, base, head snapshot.Memory)) {
	slots := withIndirectInputs()
	for seed := range sequences {
		random, now := rand.New(rand.NewPCG(uint64(seed), 2)), firstState(slots)
		for step := range steps {
			next := now.edited(slots, random)
			visit(seed, step, random, now.render(slots), next.render(slots))
			if random.IntN(3) == 0 {
				now = next
			}
		}
	}
}

func TestCachedOutputIsUncachedOutput(t *testing.T) {
	dir, runs, hits := t.TempDir(), 0, 0
	eachEdit(int(*seeds)/3, 40, func(seed, step int, random *rand.Rand, base, head snapshot.Memory) {
		// The cache is as the base left it, which is what could make it stale.
		output(nil, base, dir, "one")
		for _, from := range [][]snapshot.Memory{{base, nil}, {nil, base}}[random.IntN(2)] {
			want, _ := output(from, head, "", "")
			got, hit := output(from, head, dir, "one")
			if got != want {
				t.Fatalf("seed %d, step %d: %s\n%s", seed, step, firstDifference(got, want), describe(base, head))
			}
			if runs++; hit {
				hits++
			}
		}
	})
	t.Logf("%d of %d runs used the cache", hits, runs)
	if entries, _ := os.ReadDir(dir); hits < runs/3 || len(entries) > cache.MaxEntries+1 {
		t.Errorf("%d of %d runs used the cache, which has %d entries", hits, runs, len(entries))
	}
}

// Chance may take long to come upon one choice, so each is tried once.
func TestEachSettingAndInputIsPartOfTheCache(t *testing.T) {
	slots, dir := withIndirectInputs(), t.TempDir()
	base := firstState(slots).render(slots)
	indirect := maps.Clone(slots)
	maps.DeleteFunc(indirect, func(path, text string) bool { return text == slotted[path] })
	for _, next := range firstState(slots).neighbours(indirect) {
		head := next.render(slots)
		output(nil, base, dir, "one")
		want, _ := output(nil, head, "", "")
		if got, _ := output(nil, head, dir, "one"); got != want {
			t.Errorf("%s\n%s", firstDifference(got, want), describe(base, head))
		}
	}
}

func TestBatchesChangeNoOutput(t *testing.T) {
	files, bytes := filesPerBatch, mostHeldBytes
	defer func() { filesPerBatch, mostHeldBytes = files, bytes }()
	eachEdit(int(*seeds)/8, 30, func(seed, step int, _ *rand.Rand, base, head snapshot.Memory) {
		for _, from := range []snapshot.Memory{nil, base} {
			filesPerBatch, mostHeldBytes = files, bytes
			want, _ := output(from, head, "", "")
			filesPerBatch, mostHeldBytes = 2, 0
			if got, _ := output(from, head, "", ""); got != want {
				t.Fatalf("seed %d, step %d: %s\n%s", seed, step, firstDifference(got, want), describe(base, head))
			}
		}
	})
}

// lostError returns a change whose check needs both the records, the references and the words of all sources.
func lostError() (base, head snapshot.Memory) {
	slots := withIndirectInputs()
	base = firstState(slots).render(slots)
	head = maps.Clone(base)
	head["src/app/errors.py"] = strings.Replace(head["src/app/errors.py"], "class Full(", "class Brimming(", 1)
	return base, head
}

func TestASpoiltCacheChangesNoOutput(t *testing.T) {
	base, head := lostError()
	want, _ := output(base, head, "", "")
	random := rand.New(rand.NewPCG(1, 3))
	rewrite := func(change func(data []byte) []byte) func(file, other string) error {
		return func(file, _ string) error {
			data, _ := os.ReadFile(file)
			return os.WriteFile(file, change(data), 0o666)
		}
	}
	for name, spoil := range map[string]func(file, other string) error{
		"emptied":    rewrite(func([]byte) []byte { return nil }),
		"cut short":  rewrite(func(data []byte) []byte { return data[:random.IntN(len(data))] }),
		"lengthened": rewrite(func(data []byte) []byte { return slices.Concat(data, data) }),
		"one bit":    rewrite(func(data []byte) []byte { data[random.IntN(len(data))] ^= 1 << random.IntN(8); return data }),
		"a hole":     rewrite(func(data []byte) []byte { clear(data[len(data)/4 : len(data)/2]); return data }),
		"misnamed":   func(file, other string) error { return os.Rename(other, file) },
		"a folder": func(file, _ string) error {
			_ = os.Remove(file)
			return os.MkdirAll(filepath.Join(file, "inner"), 0o777)
		},
	} {
		for round := range 8 {
			dir := t.TempDir()
			output(base, head, dir, "one")
			files, _ := filepath.Glob(filepath.Join(dir, "*-*"))
			volumes, _ := filepath.Glob(filepath.Join(dir, cache.ShelfFolder, "*"))
			files = append(files, volumes...)
			if _, hit := output(base, head, dir, "one"); len(files) != 4 || !hit {
				t.Fatalf("the records, the words and the facts should be cached: %q", files)
			}
			if err := spoil(files[round%4], files[(round+1)%4]); err != nil {
				t.Fatal(err)
			}
			for range 2 {
				if got, _ := output(base, head, dir, "one"); got != want {
					t.Fatalf("%s: %s", name, firstDifference(got, want))
				}
			}
			if _, hit := output(base, head, dir, "one"); !hit && name != "a folder" {
				t.Errorf("%s: the cache was not mended", name)
			}
		}
	}
}

func TestAnotherBuildsCacheIsNotUsed(t *testing.T) {
	base, head := lostError()
	dir := t.TempDir()
	output(base, head, dir, "one")
	if _, hit := output(base, head, dir, "two"); hit {
		t.Error("the records came from the cache")
	}
}

func TestACacheThatCannotBeWrittenChangesNoOutput(t *testing.T) {
	base, head := lostError()
	readOnly := t.TempDir()
	output(nil, base, readOnly, "one")
	if err := os.Chmod(readOnly, 0o555); err != nil {
		t.Fatal(err)
	}
	defer os.Chmod(readOnly, 0o777) //nolint:errcheck // TempDir says if it cannot clean up.
	// Permissions do not stop root, but a file in the folder's place does.
	blocked := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(blocked, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	head["docs/part.inc"] = ""
	want, _ := output(base, head, "", "")
	for _, dir := range []string{readOnly, filepath.Join(blocked, "cache")} {
		if got, _ := output(base, head, dir, "one"); got != want {
			t.Error(firstDifference(got, want))
		}
	}
}

func TestConcurrentRunsShareACache(t *testing.T) {
	dir := t.TempDir()
	var runs sync.WaitGroup
	eachEdit(1, 24, func(_, step int, _ *rand.Rand, base, head snapshot.Memory) {
		want, _ := output(base, head, "", "")
		runs.Go(func() {
			for range 5 {
				if got, _ := output(base, head, dir, "one"); got != want {
					t.Errorf("step %d: %s", step, firstDifference(got, want))
				}
			}
		})
	})
	runs.Wait()
}
