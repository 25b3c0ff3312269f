package lint

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"needlint/benchmark/synthetic"
	"needlint/checks"
	"needlint/internal/repo/cache"
	"needlint/internal/repo/snapshot"
	"needlint/internal/run/project"
	"needlint/internal/source/comments"
)

// work is what a run did. Unlike its time, it is the same on any machine.
type work struct{ parsed, read int }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// checkStaged stages one edit, checks it, and takes it back.
func checkStaged(t *testing.T, dir string, generated *synthetic.Project, edit synthetic.Edit, c *cache.Cache) work {
	t.Helper()
	check(t, os.WriteFile(filepath.Join(dir, edit.Path), []byte(edit.Text), 0o666))
	check(t, synthetic.Git(dir, "add", edit.Path))
	repo, err := snapshot.Open(dir)
	check(t, err)
	comparison, err := repo.Staged()
	check(t, err)
	p, err := project.Open(comparison.Head, project.Options{Cache: c})
	check(t, err)
	result, err := Diff(p, comparison, nil)
	check(t, err)
	c.Close(true)
	check(t, repo.Close())
	check(t, synthetic.Git(dir, "checkout", "--quiet", "HEAD", "--", edit.Path))
	if result.Summary.Needs != generated.Records+edit.Added || !slices.ContainsFunc(result.Findings, func(f checks.Finding) bool { return f.Rule == edit.Rule && f.Need == edit.Need }) {
		t.Errorf("%s: no %s on %s among %d records: %v", edit.Path, edit.Rule, edit.Need, result.Summary.Needs, result.Findings)
	}
	return work{p.SourcesParsed(), int(repo.BlobsRead())}
}

// The limits hold at any size of project. They follow from the size of one package,
// which has up to 29 files, and from the few packages that its code calls into.
func TestWorkFollowsTheSizeOfTheChange(t *testing.T) {
	generated, dir := synthetic.Generate(1, 1500), t.TempDir()
	check(t, generated.Commit(dir))
	documents := len(slices.DeleteFunc(generated.Files.Paths(), func(path string) bool { return !strings.HasPrefix(path, "docs/") }))
	// Doxygen comments may hold records, so C and C++ sources are read with the documents.
	documents += len(slices.DeleteFunc(generated.Files.Paths(), func(path string) bool { return comments.StyleOf(path) != comments.CPP }))
	warm := cache.Open(t.TempDir(), "")
	checkStaged(t, dir, generated, generated.ChangeError(9), warm)
	checkStaged(t, dir, generated, generated.AddRecord(9), warm)

	for _, c := range []struct {
		edit synthetic.Edit
		most work
		// searches is set where a cold run must look for a word in every source, as for the callers of a function whose errors changed.
		searches bool
	}{
		{generated.ChangeCondition("python", 1), work{12, 40}, true},
		{generated.ChangeCondition("go", 1), work{40, 60}, true},
		{generated.ChangeCondition("typescript", 1), work{12, 40}, true},
		{generated.ChangeCondition("java", 1), work{12, 90}, true},
		{generated.ChangeCondition("cpp", 1), work{12, 60}, true},
		{generated.ChangeCondition("rust", 1), work{12, 40}, true},
		{generated.ChangeError(1), work{40, 80}, true},
		{generated.ChangeCommonError(1), work{40, 80}, true},
		{generated.ChangeRecord(1), work{12, 40}, false},
		{generated.AddRecord(1), work{0, 20}, true},
	} {
		got := checkStaged(t, dir, generated, c.edit, warm)
		if t.Log(c.edit.Path, got); got.parsed > c.most.parsed || got.read > c.most.read {
			t.Errorf("%s, warm: %+v is over %+v", c.edit.Path, got, c.most)
		}
		if c.most.read += documents; c.searches {
			c.most.read += generated.Sources
		}
		if cold := checkStaged(t, dir, generated, c.edit, nil); cold.parsed < got.parsed || cold.parsed > c.most.parsed || cold.read > c.most.read {
			t.Errorf("%s, cold: %+v, after %+v when warm, is over %+v", c.edit.Path, cold, got, c.most)
		}
	}
}

func TestAfterAFullRunACommitParsesOnlyWhatItChanged(t *testing.T) {
	generated, dir := synthetic.Generate(1, 1500), t.TempDir()
	check(t, generated.Commit(dir))
	warm := cache.Open(t.TempDir(), "")
	repo, err := snapshot.Open(dir)
	check(t, err)
	files, err := repo.WorkingTree()
	check(t, err)
	p, err := project.Open(files, project.Options{Cache: warm})
	check(t, err)
	_, err = Full(p, nil)
	check(t, err)
	warm.Close(true)
	check(t, repo.Close())
	for _, language := range synthetic.Languages {
		if got := checkStaged(t, dir, generated, generated.ChangeCondition(language, 1), warm); got.parsed != 1 {
			t.Errorf("%s: %+v", language, got)
		}
	}
}

func TestAFullRunHoldsFewFilesAndParsesFewTwice(t *testing.T) {
	files, bytes := filesPerBatch, mostHeldBytes
	defer func() { filesPerBatch, mostHeldBytes = files, bytes }()
	filesPerBatch, mostHeldBytes = 100, 1
	generated := synthetic.Generate(2, 600)
	p, err := project.Open(sorted{generated.Files, generated.Files.Paths()}, project.Options{})
	check(t, err)
	result, err := Full(p, nil)
	check(t, err)
	for _, f := range result.Findings {
		if f.Severity > checks.Note {
			t.Errorf("every generated record is true, but: %s", f.Message)
		}
	}
	if held, _ := p.Code.Held(); held > generated.Sources/3 || p.SourcesParsed() > generated.Sources*3/2 || result.Summary.Files < generated.Sources*9/10 {
		t.Errorf("of %d sources, %d were checked with %d parses, and %d are held", generated.Sources, result.Summary.Files, p.SourcesParsed(), held)
	}
}

// sorted spares a large Memory the sorting of its paths at each call.
type sorted struct {
	snapshot.Memory
	paths []string
}

func (s sorted) Paths() []string { return s.paths }

func TestAChangedMethodIsNotFollowedThroughItsNamesakes(t *testing.T) {
	const others = 30
	base := snapshot.Memory{"Cargo.toml": "[package]\nname = \"lift\"\n", "index.rst": ".. req:: Lift\n   :id: REQ_LIFT\n"}
	for n := range others {
		base["src/lib.rs"] += fmt.Sprintf("pub mod part%d;\n", n)
		base[fmt.Sprintf("src/part%d.rs", n)] = fmt.Sprintf("use std::fmt;\nuse crate::part%d::Part%[1]d;\npub struct Part%[2]d(Part%[1]d);\n"+
			"impl fmt::Debug for Part%[2]d {\n    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result { fmt::Debug::fmt(&self.0, f) }\n}\n", max(0, n-1), n)
	}
	head := maps.Clone(base)
	head["src/part0.rs"] = strings.Replace(base["src/part0.rs"], "fmt::Debug::fmt(", "fmt::Display::fmt(", 1)
	p, err := project.Open(head, project.Options{})
	check(t, err)
	_, err = Diff(p, compare(base, head), nil)
	check(t, err)
	if parsed := p.SourcesParsed(); parsed < 2 || parsed > 5 {
		t.Errorf("%d sources were parsed", parsed)
	}
}

func TestFunctionsThatShareALongChainCostNoSquare(t *testing.T) {
	const count = 3000
	var source, records strings.Builder
	records.WriteString(".. task:: Chain\n   :id: TASK_CHAIN\n   :status: open\n   :source_doc: chain.py\n\n")
	for i := range count {
		fmt.Fprintf(&source, "def _step%d(x):\n    if x > %[1]d:\n        raise ValueError(x)\n    return _step%d(x)\n\ndef run%[1]d(x):\n    return _step0(x)\n\n", i, i+1)
		if i > 0 {
			fmt.Fprintf(&records, ".. impl:: Run\n   :id: IMPL_%d\n   :status: open\n   :source_doc: chain.py\n   :source_symbol: run%[1]d\n   :implements: TASK_CHAIN\n\n", i)
			records.WriteString("   It raises ``KeyError``.\n\n")
		}
	}
	fmt.Fprintf(&source, "def _step%d(x):\n    raise KeyError(x)\n", count)
	findings, p := findingsWith(t, nil, snapshot.Memory{"chain.py": source.String(), "index.rst": records.String()}, "")
	if lowered, folded := p.Code.Work(); lowered > 2*count || folded > 110*count {
		t.Errorf("%d functions were lowered, and scopes have %d members", lowered, folded)
	}
	noted := 0
	for _, f := range findings {
		switch {
		case f.Rule == "unverifiable" && strings.Contains(f.Message, "more helpers than needlint follows"):
			noted++
		case strings.HasPrefix(f.Need, "IMPL_") && f.Severity > checks.Note && f.Rule != "collapsed-branches":
			t.Fatalf("the record is true, but: %s", f.Message)
		}
	}
	// Each record has a note, and so has the file for the function that lacks one.
	if noted != count {
		t.Errorf("there are %d notes", noted)
	}
}

// The files that only seem to have a function's name must not make a change a wide one.
func TestAChangedFunctionIsFollowedOnlyIntoTheFilesThatNameIt(t *testing.T) {
	defer func(usual int) { mostFollowed = usual }(mostFollowed)
	mostFollowed = 0
	base := valve()
	base["tap.py"] = "def drip(n):\n    return n\n"
	base["index.rst"] += ".. impl:: Tap\n   :id: DRIP\n   :source_doc: tap.py\n   :source_symbol: drip\n\n   It drips.\n"
	head := maps.Clone(base)
	head["pump.py"] = strings.Replace(base["pump.py"], "n < 0", "n < 1", 1)
	p, err := project.Open(head, project.Options{})
	check(t, err)
	result, err := Diff(p, compare(base, head), nil)
	check(t, err)
	if got := rechecked(t, base, head); !slices.Equal(got, []string{"START"}) || result.Summary.Files != 2 {
		t.Errorf("%v and %d files were checked", got, result.Summary.Files)
	}
}
