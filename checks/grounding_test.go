package checks_test

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"needlint/checks"
	"needlint/internal/repo/snapshot"
	"needlint/internal/run/lint"
	"needlint/internal/run/project"
	"needlint/internal/trace/junit"
)

func files(archive *txtar.Archive) snapshot.Memory {
	memory := snapshot.Memory{}
	for _, f := range archive.Files {
		memory[f.Name] = string(f.Data)
	}
	return memory
}

func fullRun(t *testing.T, memory snapshot.Memory) []checks.Finding {
	t.Helper()
	// An example of a change has the earlier state of one file under before/.
	change := &snapshot.Comparison{Head: memory}
	for name, content := range maps.Clone(memory) {
		if path, earlier := strings.CutPrefix(name, "before/"); earlier {
			delete(memory, name)
			base := maps.Clone(memory)
			base[path], change.Base, change.Changed = content, base, []string{path}
		}
	}
	p, err := project.Open(memory, project.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if report, ok := memory["results.xml"]; ok {
		cases, err := junit.Read("results.xml", report)
		if err != nil {
			t.Fatal(err)
		}
		p.Results = junit.NewResults(cases)
	}
	result, err := lint.Diff(p, change, nil)
	if err != nil {
		t.Fatal(err)
	}
	return result.Findings
}

func TestExamplesFailAndPass(t *testing.T) {
	for _, rule := range checks.Rules() {
		t.Run(rule.ID, func(t *testing.T) {
			failing := fullRun(t, files(txtar.Parse([]byte(rule.Failing))))
			i := slices.IndexFunc(failing, func(f checks.Finding) bool { return f.Rule == rule.ID })
			if i < 0 {
				t.Fatalf("the failing example gives %+v", failing)
			}
			if f := failing[i]; f.Severity != rule.Severity || f.Help == "" || f.Line == 0 || f.Column == 0 {
				t.Errorf("the finding lacks the rule's severity, a help or a place: %+v", f)
			}
			for _, f := range fullRun(t, files(txtar.Parse([]byte(rule.Passing)))) {
				if f.Rule == rule.ID || f.Severity > checks.Note {
					t.Errorf("the passing example gives %s: %s", f.Rule, f.Message)
				}
			}
		})
	}
}

// TestClaims checks the sentences in testdata. Each fixture starts with lines of
//
//	FILE[::SYMBOL] | the record's body | the findings on the record
//
// in which a finding is its rule, with ":severity" when that is not the rule's
// own, and "ok" is none. One backtick stands for RST's two.
func TestClaims(t *testing.T) {
	fixtures, _ := filepath.Glob("testdata/*.txtar")
	for _, fixture := range fixtures {
		archive, err := txtar.ParseFile(fixture)
		if err != nil {
			t.Fatal(err)
		}
		for number, line := range strings.Split(string(archive.Comment), "\n") {
			columns := strings.Split(line, " | ")
			if len(columns) != 3 {
				continue
			}
			got, messages := claimFindings(t, files(archive), strings.TrimSpace(columns[0]), columns[1])
			if want := strings.TrimSpace(columns[2]); got != want {
				t.Errorf("%s:%d: %s\n got: %s %q\nwant: %s", fixture, number+1, columns[1], got, messages, want)
			}
		}
	}
}

func claimFindings(t *testing.T, sources snapshot.Memory, cited, prose string) (summary string, messages []string) {
	path, symbol, _ := strings.Cut(cited, "::")
	if symbol != "" {
		symbol = "   :source_symbol: " + symbol + "\n"
	}
	memory := maps.Clone(sources)
	memory["docs/index.rst"] = fmt.Sprintf(".. spec:: A record\n   :id: SPEC_1\n   :source_doc: %s\n%s\n   %s\n", path, symbol, strings.ReplaceAll(prose, "`", "``"))
	var found []string
	for _, f := range fullRun(t, memory) {
		if f.Need != "SPEC_1" || f.Rule == "trivial-impl" {
			continue
		}
		if !slices.ContainsFunc(checks.Rules(), func(r checks.Rule) bool { return r.ID == f.Rule && r.Severity == f.Severity }) {
			f.Rule += ":" + f.Severity.String()
		}
		found, messages = append(found, f.Rule), append(messages, f.Message)
	}
	if found == nil {
		return "ok", nil
	}
	return strings.Join(found, ", "), messages
}
