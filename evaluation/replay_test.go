package evaluation

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"text/tabwriter"

	"needlint/checks"
	"needlint/internal/repo/snapshot"
	"needlint/internal/run/lint"
	"needlint/internal/run/project"
)

var (
	replayFile = flag.String("replay", "", "replay the labelled commits in `FILE`, on the checkouts given as arguments")
	staleMode  = flag.String("stale", "outcomes", "the `VALUE` of the setting stale in a replay")
)

const leastPrecision, leastRecall = 70, 95

// history is a body that is true of a function, and real later commits that change that function.
type history struct {
	Checkout, Path, Symbol, Body string
	Changes                      []labelled
}

// labelled says whether a commit left the body "true", or made it "false" or "incomplete".
type labelled struct{ Commit, Label string }

func readHistories(r io.Reader) (all []history, err error) {
	for lines := json.NewDecoder(r); ; {
		var one history
		if err := lines.Decode(&one); errors.Is(err, io.EOF) {
			return all, nil
		} else if err != nil {
			return nil, fmt.Errorf("line %d: %w", len(all)+1, err)
		}
		for _, c := range one.Changes {
			if !slices.Contains([]string{"true", "false", "incomplete"}, c.Label) {
				return nil, fmt.Errorf("line %d: the label `%s` is unknown: use true, false or incomplete", len(all)+1, c.Label)
			}
		}
		all = append(all, one)
	}
}

// replay puts the record on a commit's parent, and returns what a check of the commit newly says of it.
func replay(one history, commit *snapshot.Comparison, stale string) ([]checks.Finding, error) {
	s := &sample{records: []*record{{id: "IMPL_REPLAYED", file: one.Path, symbol: one.Symbol, prose: strings.Split(one.Body, "\n")}}}
	settings := edited{".needlint.yaml": s.documents()[".needlint.yaml"] + "stale: " + stale + "\n"}
	c := &snapshot.Comparison{Base: overlaid(withRecords(commit.Base, s), settings), Head: overlaid(withRecords(commit.Head, s), settings)}
	// The project's own settings are left out, and so are the changes to them.
	c.Changed = slices.DeleteFunc(slices.Clone(commit.Changed), func(file string) bool { return c.Base.ID(file) == c.Head.ID(file) })
	base, err := project.Open(c.Base, project.Options{Alone: true})
	if err != nil {
		return nil, err
	}
	before, err := lint.Full(base, lint.Paths{recordFolder})
	if err != nil {
		return nil, err
	}
	head, err := project.Open(c.Head, project.Options{Alone: true})
	if err != nil {
		return nil, err
	}
	after, err := lint.Diff(head, c, lint.Paths{recordFolder})
	if err != nil {
		return nil, err
	}
	if at := slices.IndexFunc(before.Findings, func(f checks.Finding) bool { return strings.HasPrefix(f.Rule, "source-") && f.Severity == checks.Error }); at >= 0 {
		// No warning can follow, so a stale record counts as missed.
		fmt.Println("a record does not resolve on its commit's parent:", before.Findings[at].Rule)
	}
	return alarms(after.Findings, s.records[0].id, before.Findings), nil
}

func tallyReplay(all []history, stale string, open func(history, labelled) (*snapshot.Comparison, error)) (*sentenceTally, error) {
	t := &sentenceTally{shares: map[string]share{}}
	for _, one := range all {
		for _, c := range one.Changes {
			commit, err := open(one, c)
			if err != nil {
				return nil, err
			}
			findings, err := replay(one, commit, stale)
			if err != nil {
				return nil, fmt.Errorf("%s in %s: %w", one.Symbol, c.Commit, err)
			}
			at := slices.IndexFunc(findings, func(f checks.Finding) bool { return f.Rule == "stale-record" })
			warned, isStale := len(findings) > 0, c.Label != "true"
			if t.count(warned, "reported of those labelled "+c.Label); isStale {
				t.count(warned, "recall", "recall in "+one.Checkout)
				t.count(at >= 0, "recall of stale-record alone")
			}
			if warned {
				t.count(isStale, "precision", "precision in "+one.Checkout)
			}
			if at >= 0 {
				t.count(isStale, "precision of stale-record alone")
			}
			if where := fmt.Sprintf("%s %.8s", one.Symbol, c.Commit); warned {
				t.faults = append(t.faults, fmt.Sprintf("%s %s: %s", map[bool]string{true: "FOUND", false: "ALARM"}[isStale], where, findings[max(0, at)].Message))
			} else if isStale {
				t.faults = append(t.faults, "MISS "+where)
			}
		}
	}
	return t, nil
}

func missedFloors(t *sentenceTally) (missed []string) {
	for name, least := range map[string]int{"precision": leastPrecision, "recall": leastRecall} {
		if s := t.shares[name]; 100*s.part < least*s.whole || s.whole == 0 {
			missed = append(missed, fmt.Sprintf("%s is %s, below %d%%", name, s, least))
		}
	}
	slices.Sort(missed)
	return missed
}

func TestReplay(t *testing.T) {
	if *replayFile == "" {
		t.Skip("needs checkouts of other projects; see README.md")
	}
	content, err := os.ReadFile(*replayFile)
	if err != nil {
		t.Fatal(err)
	}
	all, err := readHistories(strings.NewReader(string(content)))
	if err != nil {
		t.Fatalf("%s: %v", *replayFile, err)
	}
	repos, commits, cases := map[string]*snapshot.Repository{}, map[string]bool{}, 0
	tally, err := tallyReplay(all, *staleMode, func(one history, c labelled) (*snapshot.Comparison, error) {
		if repos[one.Checkout] == nil {
			checkout := findCheckout(one.Checkout, flag.Args())
			if checkout == "" {
				return nil, fmt.Errorf("no argument is or holds a folder `%s`", one.Checkout)
			}
			repo, err := snapshot.Open(checkout)
			if err != nil {
				return nil, err
			}
			t.Cleanup(func() { _ = repo.Close() })
			repos[one.Checkout] = repo
		}
		commits[c.Commit], cases = true, cases+1
		return repos[one.Checkout].Diff(c.Commit + "^.." + c.Commit)
	})
	if err != nil {
		t.Fatal(err)
	}
	if *listing {
		fmt.Println(strings.Join(tally.faults, "\n"))
	}
	fmt.Printf("%d records, %d cases, %d commits\n", len(all), cases, len(commits))
	out := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, name := range slices.Sorted(maps.Keys(tally.shares)) {
		fmt.Fprintf(out, "%s\t%s\n", name, tally.shares[name])
	}
	if err := out.Flush(); err != nil {
		t.Fatal(err)
	}
	for _, missed := range missedFloors(tally) {
		t.Error(missed)
	}
}

func TestReplayIsCounted(t *testing.T) {
	set, err := readHistories(strings.NewReader(`{"path": "kiln.py", "symbol": "fire", "body": "Gives the hours of a firing.", "changes": [` +
		`{"commit": "// 100>// 50", "label": "false"}, {"commit": "1300>900", "label": "true"},` +
		`{"commit": "(degrees)>(degrees: int)", "label": "true"}, {"commit": "return 20>return 30", "label": "incomplete"}]}`))
	if err != nil {
		t.Fatal(err)
	}
	open := func(_ history, c labelled) (*snapshot.Comparison, error) {
		was, now, _ := strings.Cut(c.Commit, ">")
		return &snapshot.Comparison{Base: kiln, Head: snapshot.Memory{"kiln.py": strings.Replace(kiln["kiln.py"], was, now, 1)}, Changed: []string{"kiln.py"}}, nil
	}
	for stale, want := range map[string]string{
		"outcomes":   "precision is 1 of 2 (50%), below 70%; recall is 1 of 2 (50%), below 95%",
		"any-change": "precision is 1 of 3 (33%), below 70%; recall is 1 of 2 (50%), below 95%",
	} {
		tally, err := tallyReplay(set, stale, open)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(missedFloors(tally), "; "); got != want {
			t.Errorf("%s: got %q, want %q", stale, got, want)
		}
	}
	if _, err := readHistories(strings.NewReader(`{"changes": [{"label": "stale"}]}`)); err == nil {
		t.Error("an unknown label is accepted")
	}
}
