package config

import (
	"reflect"
	"strings"
	"testing"

	"needlint/need"
)

var ruleIDs = []string{"dead-link", "stale-record", "weasel-word"}

const complete = `docs: [./docs/, 'more\docs']
catalog: policy/catalog.yaml
code: {include: ["src/**"], exclude: &generated ["**/generated/**"]}
levels: {module: story, symbol: unit}
rules: {stale-record: error, weasel-word: off, dead-link: false}
granularity: {min_paths: 3, follow_private: false, boundaries: {network: ["ourlib.rpc.*"]}}
needs_json: [vendor/needs.json]
tags: [arm, 1.10]
ignore:
  - {paths: *generated, rules: [weasel-word], reason: Not ours.}
`

const scalars = "docs: docs\ncode: {include: src}\ntags: arm\nignore: {rules: dead-link, reason: Later.}"

var mistakes = map[string]string{
	"tags: a\ndoc: docs":                     ":2: unknown key `doc`; did you mean `docs`?",
	"code:\n  sources: src":                  ":2: unknown key `sources` in `code`; use one of `include`, `exclude`",
	"rules:\n  dead_link: off":               ":2: unknown rule `dead_link` in `rules`; did you mean `dead-link`?",
	"rules: {dead-link: fatal}":              "use one of `error`, `warning`, `note`, `off`",
	"rules: [dead-link]":                     "`rules` must hold `key: value` pairs, not a list",
	"granularity: {min_paths: 1}":            "a whole number from 2 up",
	"granularity: {follow_private: maybe}":   "`true` or `false`",
	"granularity: {boundaries: {disk: x}}":   "unknown key `disk`",
	"docs: ../other":                         "outside the repository",
	"catalog: /srv/catalog.yaml":             "outside the repository",
	`needs_json: 'C:\needs.json'`:            "outside the repository",
	`code: {exclude: '..\x'}`:                "outside the repository",
	"catalog: [a, b]":                        "a single value",
	"ignore:\n- {paths: x}":                  ":2: this `ignore` entry has no `reason`",
	"ignore: [{reason: All.}]":               "would hide every finding",
	"ignore: [{rules: weasel, reason: No.}]": "unknown rule `weasel`",
	"- docs":                                 "the file must hold `key: value` pairs",
}

func TestEveryKey(t *testing.T) {
	got, err := Parse(FileName, complete, ruleIDs)
	want := &Config{
		Docs:        []string{"docs", "more/docs"},
		Catalog:     "policy/catalog.yaml",
		Code:        Code{Include: Globs{"src/**"}, Exclude: Globs{"**/generated/**"}},
		Levels:      Levels{Module: "story", Symbol: "unit"},
		Rules:       map[string]string{"stale-record": "error", "weasel-word": "off", "dead-link": "off"},
		Granularity: Granularity{MinPaths: 3, Boundaries: map[string][]string{"network": {"ourlib.rpc.*"}}},
		NeedsJSON:   []string{"vendor/needs.json"},
		Tags:        []string{"arm", "1.10"},
		Ignore:      []Ignore{{Globs{"**/generated/**"}, []string{"weasel-word"}, "Not ours.", need.Pos{Path: FileName, Line: 10, Column: 5}}},
	}
	if err == nil {
		// The scripts check these, as the places of notes.
		want.Places = got.Places
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v\nwant %+v", got, err, want)
	}
}

func TestAScalarIsAListOfOne(t *testing.T) {
	c, err := Parse(FileName, scalars, ruleIDs)
	if err != nil {
		t.Fatal(err)
	}
	if c.Docs[0] != "docs" || c.Tags[0] != "arm" || !c.Code.Include.Match("src/a/b.py") || !c.Granularity.FollowPrivate {
		t.Errorf("got %+v", c)
	}
	if !c.Ignore[0].Covers("dead-link", "any.rst") || c.Ignore[0].Covers("weasel-word", "any.rst") {
		t.Errorf("got %+v", c.Ignore)
	}
}

func TestMistakesNameTheLineAndRemedy(t *testing.T) {
	check := func(text, want string) {
		if _, err := Parse(FileName, text, ruleIDs); err == nil || !strings.HasPrefix(err.Error(), FileName) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
	for text, want := range mistakes {
		check(text, want)
	}
	// These are beyond the schema.
	check("docs: a/../../b", "outside the repository")
	check("code: {include: 'src/[a'}", "no valid glob")
	check("code: {include: '!src'}", "negated")
}

func TestGlobs(t *testing.T) {
	for _, c := range []struct {
		glob, file string
		want       bool
	}{
		{"src", "src/a/b.py", true}, {"src", "src2/b.py", false}, {"src/**", "src/a/b.py", true}, {".", "a.py", true},
		{"*.py", "src/a.py", false}, {"**/*.{c,h}", "a.h", true}, {"**/generated", "a/generated/b/c.py", true},
	} {
		if got := (Globs{c.glob}).Match(c.file); got != c.want {
			t.Errorf("%s on %s: got %v", c.glob, c.file, got)
		}
	}
}
