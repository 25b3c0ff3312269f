package evaluation

import (
	"bufio"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"text/tabwriter"

	"needlint/checks"
	"needlint/internal/repo/snapshot"
	"needlint/internal/run/lint"
	"needlint/internal/run/project"
)

var sentenceFiles = flag.String("sentences", "", "evaluate the twins in the `FILES` that match this pattern, on the checkouts given as arguments")

// twins is a true body about one function, and bodies that differ from it in one false sentence.
type twins struct {
	Checkout, Commit, Language, Path, Symbol, Style, True string
	False                                                 []struct{ Kind, Body, Sentence string }
}

// bodyResult is what a full run with no history says of one body.
type bodyResult struct {
	// findings holds its errors and warnings, and doubts its doubtful-sentence notes.
	findings, doubts []checks.Finding
	verdicts         []checks.Verdict
}

func readTwins(r io.Reader) (all []twins, err error) {
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, 1<<20)
	for lines.Scan() {
		var one twins
		if err := json.Unmarshal(lines.Bytes(), &one); err != nil {
			return nil, fmt.Errorf("line %d: %w", len(all)+1, err)
		}
		all = append(all, one)
	}
	return all, lines.Err()
}

// sampleOf returns a record with one body of each function: the true one for 0, else that twin.
func sampleOf(set []twins, which int) *sample {
	s := &sample{}
	for i, one := range set {
		body := one.True
		if which > 0 && which <= len(one.False) {
			body = one.False[which-1].Body
		}
		s.records = append(s.records, &record{id: fmt.Sprintf("IMPL_%03d", i), file: one.Path, symbol: one.Symbol, prose: strings.Split(body, "\n")})
	}
	return s
}

// runBodies checks one body of each function, all about one project.
func runBodies(code snapshot.Snapshot, set []twins, which int) ([]bodyResult, error) {
	s := sampleOf(set, which)
	p, err := project.Open(withRecords(code, s), project.Options{Alone: true})
	if err != nil {
		return nil, err
	}
	run, err := lint.Full(p, lint.Paths{recordFolder})
	if err != nil {
		return nil, err
	}
	input, err := p.Input()
	if err != nil {
		return nil, err
	}
	results := make([]bodyResult, len(set))
	for i, r := range s.records {
		results[i].verdicts = checks.New(input).Verdicts(input.Graph.WithID(r.id)[0])
		for _, f := range run.Findings {
			if f.Need == r.id && f.Severity > checks.Note {
				results[i].findings = append(results[i].findings, f)
			} else if f.Need == r.id && f.Rule == "doubtful-sentence" {
				results[i].doubts = append(results[i].doubts, f)
			}
		}
	}
	return results, nil
}

type share struct{ part, whole int }

func (s share) String() string {
	return fmt.Sprintf("%d of %d (%.0f%%)", s.part, s.whole, 100*float64(s.part)/float64(max(1, s.whole)))
}

// sentenceTally holds the figures of a set by their names.
type sentenceTally struct {
	shares map[string]share
	faults []string
}

func (t *sentenceTally) count(holds bool, names ...string) {
	for _, name := range names {
		s := t.shares[name]
		if s.whole++; holds {
			s.part++
		}
		t.shares[name] = s
	}
}

func (t *sentenceTally) add(one twins, results []bodyResult) {
	has := func(findings []checks.Finding, severity checks.Severity) bool {
		return slices.ContainsFunc(findings, func(f checks.Finding) bool { return f.Severity == severity })
	}
	truth := results[0]
	t.count(has(truth.findings, checks.Error), "true records with an error")
	t.count(has(truth.findings, checks.Warning), "true records with a warning")
	t.count(len(truth.findings)+len(truth.doubts) > 0, "true records with a warning or a doubt")
	for _, f := range truth.findings {
		t.faults = append(t.faults, fmt.Sprintf("ALARM %s: %s %s: %s", one.Symbol, f.Severity, f.Rule, f.Message))
	}
	for _, v := range truth.verdicts {
		t.count(v.Outcome == "confirmed", "true sentences confirmed")
	}
	for i, twin := range one.False {
		added := without(results[i+1].findings, truth.findings)
		t.count(len(added)+len(without(results[i+1].doubts, truth.doubts)) > 0, "false twins caught or doubted")
		t.count(len(added) > 0, "false twins caught", "kind "+twin.Kind, "style "+one.Style, "language "+one.Language)
		t.count(has(added, checks.Error), "false twins caught as errors")
		isConfirmed, reason := false, ""
		for _, v := range results[i+1].verdicts {
			if !slices.ContainsFunc(truth.verdicts, func(old checks.Verdict) bool { return old.Claim == v.Claim }) && strings.Contains(twin.Sentence, strings.TrimSuffix(v.Claim, ".")) {
				isConfirmed, reason = isConfirmed || v.Outcome == "confirmed", v.Reason
			}
		}
		if t.count(isConfirmed, "false sentences confirmed"); isConfirmed {
			t.faults = append(t.faults, fmt.Sprintf("CONFIRMED %s: %s", one.Symbol, twin.Sentence))
		} else if len(added) == 0 {
			t.faults = append(t.faults, fmt.Sprintf("MISS %s %s: %s <%s>", twin.Kind, one.Symbol, twin.Sentence, reason))
		} else {
			t.faults = append(t.faults, fmt.Sprintf("CAUGHT %s %s: %s %s: %s", twin.Kind, one.Symbol, added[0].Severity, added[0].Rule, added[0].Message))
		}
	}
}

func without(all, old []checks.Finding) []checks.Finding {
	return slices.DeleteFunc(slices.Clone(all), func(f checks.Finding) bool {
		return slices.ContainsFunc(old, func(other checks.Finding) bool { return other.Fingerprint == f.Fingerprint })
	})
}

// byProject groups the functions by their checkout, their commit and the number of their twins.
func byProject(all []twins) (sets [][]twins) {
	groups := map[string][]twins{}
	for _, one := range all {
		name := fmt.Sprintln(one.Checkout, one.Commit, len(one.False))
		groups[name] = append(groups[name], one)
	}
	for _, name := range slices.Sorted(maps.Keys(groups)) {
		sets = append(sets, groups[name])
	}
	return sets
}

func tallyTwins(all []twins, open func(twins) (snapshot.Snapshot, error)) (*sentenceTally, error) {
	t := &sentenceTally{shares: map[string]share{}}
	for _, set := range byProject(all) {
		code, err := open(set[0])
		if err != nil {
			return nil, err
		}
		results := make([][]bodyResult, len(set))
		for which := range 1 + len(set[0].False) {
			run, err := runBodies(code, set, which)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", set[0].Checkout, err)
			}
			for i := range set {
				results[i] = append(results[i], run[i])
			}
		}
		for i, one := range set {
			t.add(one, results[i])
		}
	}
	return t, nil
}

func readSets(t *testing.T) (all []twins) {
	names, _ := filepath.Glob(*sentenceFiles)
	if len(names) == 0 {
		t.Fatalf("no file matches %q", *sentenceFiles)
	}
	for _, name := range names {
		content, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		set, err := readTwins(strings.NewReader(string(content)))
		if all = append(all, set...); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
	}
	return all
}

func TestSentences(t *testing.T) {
	if *sentenceFiles == "" {
		t.Skip("needs checkouts of other projects; see README.md")
	}
	tally, err := tallyTwins(readSets(t), func(one twins) (snapshot.Snapshot, error) { return openCommit(t, one.Checkout, one.Commit) })
	if err != nil {
		t.Fatal(err)
	}
	if *listing {
		fmt.Println(strings.Join(tally.faults, "\n"))
	}
	out := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, name := range slices.Sorted(maps.Keys(tally.shares)) {
		fmt.Fprintf(out, "%s\t%s\n", name, tally.shares[name])
	}
	if err := out.Flush(); err != nil {
		t.Fatal(err)
	}
}

// openCommit returns a commit of the first checkout of that name among the arguments that has it.
func openCommit(t *testing.T, name, commit string) (snapshot.Snapshot, error) {
	problem := fmt.Errorf("no argument is or holds a folder `%s`", name)
	for _, folder := range flag.Args() {
		checkout := findCheckout(name, []string{folder})
		if checkout == "" {
			continue
		}
		repo, err := snapshot.Open(checkout)
		if err != nil {
			return nil, err
		}
		t.Cleanup(func() { _ = repo.Close() })
		at, err := repo.Diff(commit + ".." + commit)
		if err == nil {
			return loaded(at.Head), nil
		}
		problem = fmt.Errorf("%s: %w", checkout, err)
	}
	return nil, problem
}

func TestTwinsAreCounted(t *testing.T) {
	set, err := readTwins(strings.NewReader(`{"path": "kiln.py", "symbol": "fire", "true": "Fails if degrees exceeds 1300. It counts hours.", "false": [` +
		`{"kind": "threshold", "body": "Fails if degrees exceeds 900. It counts hours.", "sentence": "Fails if degrees exceeds 900."},` +
		`{"kind": "effect", "body": "Fails if degrees exceeds 1300. It counts days.", "sentence": "It counts days."}]}`))
	if err != nil {
		t.Fatal(err)
	}
	tally, err := tallyTwins(set, func(twins) (snapshot.Snapshot, error) { return kiln, nil })
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]share{
		"kind threshold": {1, 1}, "kind effect": {0, 1}, "true sentences confirmed": {1, 2}, "false sentences confirmed": {0, 2}, "true records with a warning": {0, 1},
	} {
		if got := tally.shares[name]; got != want {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}
