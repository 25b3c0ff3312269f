package baseline

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"needlint/checks"
	"needlint/internal/repo/snapshot"
	"needlint/internal/source/program"
)

const line = "REQ_A dead-link - - 0123456789abcdef0123\n"

func TestBadFilesNameLineAndCause(t *testing.T) {
	for content, want := range map[string]string{
		"":                                    ":1: the line `version 1` is missing",
		"# note\n" + line:                     ":2: the line `version 1` is missing",
		"version 2\nanything\n":               ":1: the file has format version `2`",
		"version 1\n" + line + "version 2\n":  ":3: the file has format version `2`",
		"version 1\n=======\n":                ":2: a merge conflict",
		"version 1\n" + line[:len(line)-2]:    ":2: the line is damaged",
		"version 1\nx " + line:                ":2: the line is damaged",
		"version 1\na.py r - 12:" + line[18:]: ":2: the line is damaged",
		"version 1\n\x00\x00\x01\x00\x00\xff": ": the file is binary",
	} {
		if _, err := Read(snapshot.Memory{Path: content}); err == nil || !strings.Contains(err.Error(), Path+want) {
			t.Errorf("Read(%q) = %v, want %s", content, err, want)
		}
	}
}

func FuzzEntriesSurviveWritingAndReading(f *testing.F) {
	for _, name := range []string{"", "-", "version", "# a", "<<<<<<< x", "a b\n%41", "größe", "operator=="} {
		f.Add(name, name)
	}
	f.Fuzz(func(t *testing.T, place, symbol string) {
		_, _ = parse("version 1\n" + place)
		want := Entry{Place: place, Rule: "missing-impl", Symbol: symbol, Claim: digest(""), Code: digest("x"), Fingerprint: strings.Repeat("0", fingerprintLength), Line: 4}
		data, err := (&File{Entries: []Entry{want}}).Bytes()
		if err != nil {
			t.Fatal(err)
		}
		if got, err := Read(snapshot.Memory{Path: string(data)}); err != nil || !slices.Equal(got.Entries, []Entry{want}) {
			t.Errorf("read %+v, %v; want %+v", got, err, want)
		}
	})
}

func TestDriftIsNeverBaselined(t *testing.T) {
	file := &File{}
	findings := []checks.Finding{{Rule: "stale-record", Need: "A", Fingerprint: "1"}, {Rule: "dead-link", Need: "A", Fingerprint: "2"}}
	if added := file.Apply(Update{Add: true}, findings, Project{}).Added; len(added) != 1 || added[0].Rule != "dead-link" {
		t.Errorf("added %+v, want only the dead link", added)
	}
}

// BenchmarkCommitCheck is what a baseline of 10,000 entries adds to the check of a commit with one new finding.
func BenchmarkCommitCheck(b *testing.B) {
	file := &File{}
	for i := range 10000 {
		file.Entries = append(file.Entries, Entry{
			Place: fmt.Sprintf("src/module%d.py", i/10), Rule: "missing-impl", Symbol: fmt.Sprint("function", i),
			Claim: digest(""), Code: digest(fmt.Sprint(i)), Fingerprint: fmt.Sprintf("%020x", i),
		})
	}
	data, _ := file.Bytes()
	files := snapshot.Memory{Path: string(data)}
	findings := []checks.Finding{{Rule: "missing-impl", Symbol: "fresh", Location: checks.Location{Path: "src/new.py"}}}
	for b.Loop() {
		read, err := Read(files)
		if err != nil || read.Match(findings, Project{Code: program.New(files, program.Options{})})[0] != nil {
			b.Fatal("the new finding is hidden, or", err)
		}
	}
}
