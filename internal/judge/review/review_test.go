package review

import (
	"reflect"
	"strings"
	"testing"
)

func TestReviewsSurviveWritingAndReading(t *testing.T) {
	want := Review{Record: "0123456789", Code: map[string]string{"raises": "A,B c", "paths": "2"}, Parents: map[string]string{"REQ=1 %": "abc"}}
	written := File{"# odd id": {want.String()}, "A": {Review{Record: "9876543210"}.String()}}.String()
	file, err := Parse(strings.ReplaceAll(written, "\n", "\r\n"))
	if err != nil {
		t.Fatal(err)
	}
	if got := Read(file["# odd id"][0]); !reflect.DeepEqual(got, want) {
		t.Errorf("read %+v, want %+v", got, want)
	}
	if file.String() != written {
		t.Errorf("rewritten as\n%s\nwant\n%s", file, written)
	}
}

func TestBadFilesNameLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"version 2\n":                                  ":1: the file has format version `2`",
		"# note\nA record=0123456789\n":                ":2: the line `version 1` is missing",
		"version 1\n<<<<<<< HEAD\n":                    ":2: a merge conflict",
		"version 1\nA paths=2 record=01234\n":          ":2: the line is damaged",
		"version 1\nA paths=2\n":                       ":2: the line is damaged",
		"version 1\n\nA paths stray record=0123456789": ":3: the line is damaged",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), Path+want) {
			t.Errorf("Parse(%q) = %v, want %s", text, err, want)
		}
	}
}
