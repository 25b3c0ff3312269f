package sarif

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"slices"
	"strings"
	"testing"

	gosarif "github.com/owenrumney/go-sarif/v2/sarif"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"needlint/checks"
)

func written(t *testing.T, run Run) ([]byte, *gosarif.Run) {
	t.Helper()
	var out bytes.Buffer
	if err := Write(&out, run); err != nil {
		t.Fatal(err)
	}
	log, err := gosarif.FromBytes(out.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	return out.Bytes(), log.Runs[0]
}

func finding() checks.Finding {
	return checks.Finding{
		Rule: "unverifiable", Severity: checks.Warning, Message: "wrong", Help: "mend", Need: "IMPL_LOAD", Symbol: "load", Fingerprint: "f00d",
		Location: checks.Location{Path: "docs/a b.rst", Line: 14, Column: 22, Length: 10},
		Related:  []checks.Related{{Location: checks.Location{Path: "app/[id].ts", Line: 31}, Message: "here"}},
	}
}

var awkwardPaths = []string{"a b/größe#1?.rst", "c:/100%.py", "http://x", `a\b`, "a\nb", "[id]/{x}.ts"}

func TestResult(t *testing.T) {
	_, run := written(t, Run{Version: "1.2.3", Findings: []checks.Finding{finding()}})
	index := slices.IndexFunc(checks.Rules(), func(r checks.Rule) bool { return r.ID == "unverifiable" })
	got, _ := json.Marshal(run.Results[0])
	want, _ := json.Marshal(json.RawMessage(fmt.Sprintf(`{
		"properties": {"need": "IMPL_LOAD"}, "ruleId": "unverifiable", "ruleIndex": %d, "level": "warning",
		"message": {"text": "wrong\n[app/\\[id\\].ts:31](1): here\nhelp: mend"},
		"locations": [{
			"physicalLocation": {"artifactLocation": {"uri": "docs/a%%20b.rst", "uriBaseId": "%%SRCROOT%%"},
				"region": {"startLine": 14, "startColumn": 22, "endColumn": 32}},
			"logicalLocations": [{"fullyQualifiedName": "load"}]}],
		"partialFingerprints": {"needlint/v1": "f00d"},
		"relatedLocations": [{"id": 1,
			"physicalLocation": {"artifactLocation": {"uri": "app/%%5Bid%%5D.ts", "uriBaseId": "%%SRCROOT%%"}, "region": {"startLine": 31}},
			"message": {"text": "here"}}]}`, index)))
	if !bytes.Equal(got, want) {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if run.ColumnKind != "unicodeCodePoints" || *run.Tool.Driver.Version != "1.2.3" || run.Tool.Driver.Rules[index].ID != "unverifiable" {
		t.Errorf("got %+v", run)
	}
}

func TestEveryRuleHasItsHelp(t *testing.T) {
	_, run := written(t, Run{})
	for i, rule := range checks.Rules() {
		got := run.Tool.Driver.Rules[i]
		if *got.ShortDescription.Text != rule.Summary || got.DefaultConfiguration.Level != level(rule.Severity) {
			t.Errorf("%s: got %+v", rule.ID, got)
		}
		for line := range strings.Lines(rule.Reason + "\n" + rule.Failing + "\n" + rule.Passing) {
			if !strings.Contains(*got.Help.Text, line) || !strings.HasPrefix(line, "-- ") && !strings.Contains(*got.Help.Markdown, line) {
				t.Errorf("%s: the help lacks %q", rule.ID, line)
			}
		}
	}
	got := fencedFiles("-- a.md --\n```{req}\n```\n-- b.py --\npass")
	if want := "\n`a.md`\n\n````md\n```{req}\n```\n````\n\n`b.py`\n\n````py\npass\n````\n"; got != want {
		t.Errorf("got %q", got)
	}
}

func TestURIsAreRelative(t *testing.T) {
	for _, path := range awkwardPaths {
		if uri, err := url.Parse(relativeURI(path)); err != nil || uri.IsAbs() || uri.Path != path {
			t.Errorf("%q became %q: %v", path, relativeURI(path), err)
		}
	}
}

func TestMessagesHoldNoLinkOrPlaceholder(t *testing.T) {
	for text, want := range map[string]string{
		"`a[0]` is {0}":    "`a[0]` is {{0}}",
		`see \[here](url)`: `see \\\[here\](url)`,
		"two\nlines":       `two\nlines`,
	} {
		if got := plain(text); got != want {
			t.Errorf("plain(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestLimits(t *testing.T) {
	note := finding()
	note.Severity = checks.Note
	large := note
	large.Related = slices.Repeat([]checks.Related{{Location: note.Location, Message: strings.Repeat("x", 2*maxText)}}, 2*maxRelated)
	for name, notes := range map[string][]checks.Finding{
		"many":  slices.Repeat([]checks.Finding{note}, maxResults),
		"large": slices.Repeat([]checks.Finding{large}, 30),
	} {
		data, run := written(t, Run{Findings: append(notes, finding())})
		if len(data) >= 10_000_000 || len(run.Results) > maxResults || *run.Results[0].Level != "warning" {
			t.Errorf("%s: %d bytes, %d results, first a %s", name, len(data), len(run.Results), *run.Results[0].Level)
		}
		left := len(notes) + 1 - len(run.Results)
		want := fmt.Sprintf("limits: %d (errors: 0, warnings: 0, notes: %d)", left, left)
		if got := *run.Invocations[0].ToolExecutionNotifications[0].Message.Text; !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestOfficialSchema(t *testing.T) {
	path := os.Getenv("NEEDLINT_SARIF_SCHEMA")
	if path == "" {
		t.Skip("set NEEDLINT_SARIF_SCHEMA to the path of OASIS's sarif-schema-2.1.0.json")
	}
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	schema, err := compiler.Compile(path)
	if err != nil {
		t.Fatal(err)
	}
	validate := func(data []byte) error {
		log, err := jsonschema.UnmarshalJSON(bytes.NewReader(data))
		if err != nil {
			t.Fatal(err)
		}
		return schema.Validate(log)
	}

	findings := []checks.Finding{{Rule: "from-elsewhere", Severity: checks.Error, Message: "no place", Related: []checks.Related{{Message: "nor here"}}}}
	for _, path := range awkwardPaths {
		f := finding()
		f.Path, f.Related = path, slices.Repeat(f.Related, 2)
		findings = append(findings, f)
	}
	for _, run := range []Run{{}, {Version: "dev", Findings: findings, Warnings: []string{"no records"}}} {
		data, _ := written(t, run)
		if err := validate(data); err != nil {
			t.Error(err)
		}
		if validate(bytes.Replace(data, []byte("unicodeCodePoints"), []byte("bytes"), 1)) == nil {
			t.Error("the schema accepts a damaged log")
		}
	}
}
