package filter

import (
	"errors"
	"strings"
	"testing"

	"needlint/need"
)

func sample() (*need.Graph, *need.Need) {
	project := &need.Project{
		Dir: "docs", Options: []string{"id", "status", "effort", "owner", "legacy", "score", "tests"}, LinkTypes: []string{"links", "tests"},
		Unset:       map[string]any{"owner": nil, "legacy": ""},
		FilterData:  map[string]any{"release": "2.0", "teams": []string{"brake", "body"}},
		VariantData: map[string]any{"cpu": "arm", "build": map[string]any{"debug": true, "level": 2}},
	}
	req := &need.Need{
		ID: "REQ_07", Type: "req", Title: "Brake früh", Status: "open", Doc: "brake", Sections: []string{"Inner", "Outer"},
		Parts: []string{"a"}, Project: project, Pos: need.Pos{Path: "docs/brake.rst", Line: 4},
		Fields: []need.Field{{Name: "tags", Value: []any{"safety", "asil_b"}}, {Name: "effort", Value: int64(3)}, {Name: "score", Dynamic: true}},
		Links:  []need.Link{{Type: "links", ID: "GONE", Part: "x"}},
	}
	test := &need.Need{ID: "TC_1", Type: "test", Parent: "REQ_07", Project: project, Links: []need.Link{{Type: "tests", ID: "REQ_07", Part: "a"}}}
	return need.NewGraph([]*need.Need{req, test}), req
}

func matchSample(source string) (bool, error) {
	graph, req := sample()
	e, err := Compile(source)
	if err != nil {
		return false, err
	}
	ev := evaluator{env: Env{Graph: graph, Doc: "brake"}, index: NewIndex(graph.Needs()), selecting: true}
	return ev.match(e, req)
}

var trueFilters = []string{
	`type == "req" and status != 'closed'`,
	`1 < effort <= 3 != 4`,
	`not 1 < effort < 3`,
	`effort == 3.0 and True == 1 and "3" != effort`,
	`owner is None and legacy == "" and not owner and owner != ""`,
	`"safety" in tags and "safe" not in tags and "rake" in title`,
	`status in ("open",) and status in {"open", None} and status not in []`,
	`(owner or "nobody") == "nobody" and (effort and "x") == "x"`,
	`("a" if owner else "b") == "b"`,
	`-7 // 2 == -4 and -7 % 3 == 2 and 7 / 2 == 3.5 and -2 ** 2 == -4 and 2 ** -1 == .5`,
	`len(title) == 10 and title[-2] == "ü" and title[:5] == "Brake" and id[::-1] == "70_QER"`,
	`any(t.startswith(("asil", "sil")) for t in tags) and not all([t == "safety" for t in tags])`,
	`any(1 / n for n in [1, 0])`,
	`[a + b for a, b in [("x", "y"), ("z", "")] if b] == ["xy"]`,
	`[[x for x in (y + x for y in "ab")] for x in "c"] == [["ac", "bc"]]`,
	`search("_\d+$", id) and not search(r"(?i)^tc", id)`,
	`int(id.split("_")[1]) == 7 and "-".join(sorted(tags)).upper() == "ASIL_B-SAFETY"`,
	`set(tags) & {"safety", "x"} == {"safety"} and {"safety"} < set(tags)`,
	`[1, 2] < [1, 3] and [1] != (1,) and max(1, effort) == sum([1, 2])`,
	`c.this_doc() and docname == "brake" and lineno == 4 and section_name == "Inner" and "Outer" in sections`,
	`links == ["GONE.x"] and tests == [] and tests_back == ["TC_1"] and parent_needs_back == ["TC_1"] and has_dead_links`,
	`is_need and not is_part and not is_external and not hide and "a" in parts and parent_need is None`,
	`any(n["type"] == "test" and n["parent_need"] == current_need["id"] for n in needs)`,
	`release == "2.0" and "body" in teams and var.cpu == "arm" and var.build.level > 1`,
	`isinstance(effort, (str, int)) and str(effort / 1) == "3.0"`,
	"type == 'req' and\n  status == 'open'  # why",
	`score > 1 or type == "req"`,
	`not (score > 1 and type == "test")`,
}

func TestFiltersHaveTheirPythonValue(t *testing.T) {
	for _, source := range trueFilters {
		if got, err := matchSample(source); !got || err != nil {
			t.Errorf("%s: got %v, %v", source, got, err)
		}
		if got, err := matchSample("not (" + source + "\n)"); got || err != nil {
			t.Errorf("not (%s): got %v, %v", source, got, err)
		}
	}
}

func TestWrongFiltersSayWhy(t *testing.T) {
	for source, want := range map[string]string{
		`status = "open"`:      "write `==`",
		`status == “open”`:     "write `\"`",
		`status == "open`:      "no closing",
		`status ==`:            "it ends where",
		`(status`:              "`)` should follow",
		`stauts == "open"`:     "did you mean `status`?",
		`status == approved`:   "put text in quotes",
		`status == "open",`:    "constant",
		`"open"`:               "constant",
		`owner > 3`:            "test `is not None` first",
		`"x" in owner`:         "`None`",
		`owner.lower()`:        "`None`",
		`id.startwith("R")`:    "did you mean `startswith`?",
		`tags.lower()`:         "is for strings",
		`tags[2]`:              "no item 2",
		`effort / 0`:           "zero",
		`search("(", id)`:      "never closed",
		`var.cpus`:             "did you mean `cpu`?",
		`current_need["nope"]`: "no `nope`",
	} {
		if _, err := matchSample(source); err == nil || errors.Is(err, ErrUnknowable) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", source, err, want)
		}
	}
}

func TestWhatOnlyABuildKnowsIsNotWrong(t *testing.T) {
	for _, source := range []string{
		`score > 1`, `score and owner > 1`, `type_name == "Requirement"`, `round(effort)`, `f"{id}" == id`, `(lambda: 1)()`,
		`sorted(tags, key=len)`, `"{}".format(id)`, `9 ** 9 ** 9`, `"a" * 10 ** 12 == ""`, `[0] * 10 ** 9 == []`,
		`any(0 for a in "x" * 999 for b in "x" * 999)`,
		`[[[0] * 999] * 999] * 999 != [[[0] * 999] * 999] * 999`,
		strings.Repeat("(", 5000), strings.Repeat("not ", 5000) + "id", "1" + strings.Repeat("+1", 5000), strings.Repeat(" ", MaxLength+1),
	} {
		if _, err := matchSample(source); !errors.Is(err, ErrUnknowable) {
			t.Errorf("%.60s: got %v", source, err)
		}
	}
}

func TestHoldsSeesOnlyItsVariables(t *testing.T) {
	variables := map[string]any{"var": map[string]any{"cpu": "arm", "cores": 4}}
	e, _ := Compile(`var.cpu == "arm" and var.cores > 2 and "gpu" not in var`)
	if got, err := e.Holds(variables); !got || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
	e, _ = Compile(`status`)
	if _, err := e.Holds(variables); err == nil {
		t.Error("`status` has a value without a record")
	}
}

func FuzzFilter(f *testing.F) {
	for _, source := range trueFilters {
		f.Add(source)
	}
	graph, _ := sample()
	index, env := NewIndex(graph.Needs()), Env{Graph: graph, Doc: "brake"}
	f.Fuzz(func(t *testing.T, source string) {
		if e, err := Compile(source); err == nil {
			checkSelect(t, index, e, env)
		}
	})
}
