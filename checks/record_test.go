package checks

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"needlint/catalog"
	"needlint/need"
)

// recordCase is a project for the tests of the rules about records.
type recordCase struct {
	// policy holds the text of the catalog's files, by base name.
	policy   map[string]string
	project  need.Project
	needs    []*need.Need
	problems []need.Problem
}

func recordCatalogCase(text string) *recordCase {
	return &recordCase{policy: map[string]string{"artefact-catalog.yaml": text}}
}

// add writes a record on the next tenth line, with its options below it. An option
// is "name=value"; "name>target", "name>target.part" or "name>target[condition]"
// for a link; or "name?" for a dynamic one.
func (c *recordCase) add(needType, id string, options ...string) *need.Need {
	line := 10 * (len(c.needs) + 1)
	n := &need.Need{ID: id, Type: needType, Title: "Title", Project: &c.project, EndLine: line + 9}
	n.Pos = need.Pos{Path: "index.rst", Line: line, Column: 1}
	for i, option := range append([]string{"id=" + id}, options...) {
		split := strings.IndexAny(option, "=>?")
		name, value := option[:split], option[split+1:]
		namePos := need.Pos{Path: "index.rst", Line: line + 1 + i, Column: 5}
		valuePos := need.Pos{Path: "index.rst", Line: namePos.Line, Column: 7 + len(name)}
		if option[split] != '>' {
			n.Fields = append(n.Fields, need.Field{Name: name, Value: value, Text: value, Pos: namePos, ValuePos: valuePos, Dynamic: option[split] == '?'})
			if name == "status" {
				n.Status = value
			}
			continue
		}
		target, condition, _ := strings.Cut(strings.TrimSuffix(value, "]"), "[")
		id, part, _ := strings.Cut(target, ".")
		n.Links = append(n.Links, need.Link{Type: name, ID: id, Part: part, Condition: condition, Pos: valuePos})
	}
	c.needs = append(c.needs, n)
	return n
}

var recordRules = []string{"need-syntax", "required-field", "required-link", "required-section", "unknown-option", "invalid-status",
	"id-format", "duplicate-id", "dead-link", "link-condition", "link-target-type", "constraint", "unverifiable"}

func (c *recordCase) check(t testing.TB) []Finding {
	t.Helper()
	policy, err := catalog.Load(func(path string) (string, error) {
		if text, ok := c.policy[path[strings.LastIndex(path, "/")+1:]]; ok {
			return text, nil
		}
		return "", fs.ErrNotExist
	}, catalog.Options{})
	if err != nil {
		t.Fatal(err)
	}
	others := map[string]Severity{}
	for _, rule := range rules {
		if !slices.Contains(recordRules, rule.ID) {
			others[rule.ID] = Off
		}
	}
	return New(Input{Graph: need.NewGraph(c.needs), Catalog: policy, Problems: c.problems, Severities: others}).Check(Selection{Problems: true, Records: c.needs})
}

// expect runs all the rules about records. Each of wants is a finding, in order,
// as pieces of "line:column+length severity[rule] message; help" joined by "...".
func (c *recordCase) expect(t *testing.T, wants ...string) {
	t.Helper()
	var got []string
	for _, f := range c.check(t) {
		got = append(got, fmt.Sprintf("%d:%d+%d %s[%s] %s; %s", f.Line, f.Column, f.Length, f.Severity, f.Rule, f.Message, f.Help))
	}
	fits := func(finding, want string) bool {
		return !slices.ContainsFunc(strings.Split(want, "..."), func(piece string) bool { return !strings.Contains(finding, piece) })
	}
	if !slices.EqualFunc(got, wants, fits) {
		t.Errorf("got:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(wants, "\n"))
	}
}

func TestRecordFingerprintsSurviveAMove(t *testing.T) {
	fingerprints := func(recordsAbove int) (all []string) {
		c := recordCatalogCase("req: {required_fields: owner, required_links: satisfies, lifecycle: open, required_body_sections: Why}")
		c.project = need.Project{IDPattern: "[A-Z]", Options: []string{"id", "status", "links"}}
		for i := range recordsAbove {
			c.add("note", fmt.Sprint("N", i))
		}
		c.add("req", "r", "status=shut", "colour=red", "links>GONE", "links>r[False]")
		c.add("note", "D")
		c.add("note", "D")
		for _, f := range c.check(t) {
			all = append(all, f.Fingerprint)
		}
		return all
	}
	if before, after := fingerprints(0), fingerprints(3); len(before) != 9 || !slices.Equal(before, after) {
		t.Errorf("%v became %v", before, after)
	}
}
