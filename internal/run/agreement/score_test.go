package agreement

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"needlint/checks"
	"needlint/internal/repo/snapshot"
	"needlint/internal/run/project"
)

const scoreConf = `extensions = ["sphinx_needs", "score_metamodel"]
required_in_id = ["blabla"]
needs_external_needs = [{"base_url": "https://example.invalid", "json_path": "needs.json"}]
`

// scaffolding finds what only score_metamodel's own test runner understands.
var scaffolding = regexp.MustCompile(`(?m)^ +:expect(?:_not)?:.*\n(?: +[^ :\n].*\n)*|^\.\. test_metadata::.*\n(?:(?: .*)?\n)*`)

// verdicts holds each kind of verdict in the words of score_metamodel, and in those of needlint. The groups say of what.
var verdicts = map[string][2]string{
	"missing":    {"(\\S+): is missing required (?:attribute|link): `(\\w+)`", "^(\\S+) has (?:no|an empty) `(\\w+)`|^(\\S+) has the (version) 0"},
	"pattern":    {`(?s)WARNING: (\S+)\.(\w+) \([^\n]*\): does not follow pattern`, "^(\\S+) has `.*` in `(\\w+)`, which does not match"},
	"target":     {`(\S+): references '([^']+)' as '(\w+)'`, "^(\\S+) links to `(.+)` in `(\\w+)`, which is no id of"},
	"extra":      {"(\\S+): has these extra options", "^(\\S+) has the option"},
	"parts":      {`(\S+)\.id \(.*\): (?:expected to consist|\[|$)`, "^the id `(\\S+)` has \\d+ parts"},
	"length":     {`(\S+)\.id \(.*\): exceeds`, "^the id `(\\S+)` has \\d+ characters"},
	"feature":    {`(\S+)\.id \(.*\): Feature part`, "^the id `(\\S+)` names the feature"},
	"word":       {"(\\S+): contains a weak word: `(\\w+)` in option: `(\\w+)`", `^(\S+) has "(\w+)" in its (\w+)`},
	"validity":   {`(\S+): inconsistent validity`, `^(\S+) is valid from`},
	"graph":      {"(\\S+): Parent need `(\\S+)` does not fulfill", "^(\\S+) links to `(\\S+)` in `\\w+`, which does not meet"},
	"dead":       {`Need '(\S+)' has unknown outgoing link '([^']+)'`, "^(\\S+) links to `(\\S+)` in `\\w+`, but"},
	"role":       {`linked need (\S+) not found`, "^the role `need` names `(\\S+)`"},
	"needextend": {`Error when extending need: (\w+)`, `does not let needextend .* (\w+)$`},
}

// TestScoreMetamodelCases compares each verdict of the real score_metamodel on its own RST cases with needlint's.
func TestScoreMetamodelCases(t *testing.T) {
	checkout := os.Getenv("NEEDLINT_DOCS_AS_CODE")
	if checkout == "" {
		t.Skip("NEEDLINT_DOCS_AS_CODE does not name a checkout of S-CORE's docs-as-code")
	}
	t.Setenv("PYTHONPATH", checkout+string(os.PathListSeparator)+filepath.Join(checkout, "src/extensions"))
	t.Setenv("BUILD_WORKSPACE_DIRECTORY", "/")
	sphinx, extension := startSphinx(t, "NEEDLINT_SCORE_PYTHON"), filepath.Join(checkout, "src/extensions/score_metamodel")
	read := func(file string) string {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	pages, _ := filepath.Glob(filepath.Join(extension, "tests/rst/*/*.rst"))
	total := 0
	for _, page := range pages {
		name := filepath.Base(filepath.Dir(page)) + "/" + filepath.Base(page)
		files := snapshot.Memory{
			"docs/conf.py": scoreConf, "docs/needs.json": read(filepath.Join(extension, "tests/rst/needs.json")),
			"docs/index.rst": ".. toctree::\n\n   " + name + "\n", "docs/" + name: scaffolding.ReplaceAllString(read(page), ""),
		}
		findings, err := objections(files, project.Options{Catalog: &project.File{Name: "metamodel.yaml", Text: read(filepath.Join(extension, "metamodel.yaml"))}})
		b := sphinx(files)
		if err != nil || strings.Contains(b.Log, "Traceback") {
			t.Fatalf("%s: %s", name, describe(nil, b, nil, err))
		}
		theirs, ours := scoreVerdicts(b.Log), ownVerdicts(findings)
		total += len(theirs)
		for _, verdict := range slices.Sorted(maps.Keys(theirs)) {
			if !ours[verdict] {
				t.Errorf("%s: only score_metamodel says: %s", name, verdict)
			}
		}
		for _, verdict := range slices.Sorted(maps.Keys(ours)) {
			if !theirs[verdict] {
				t.Errorf("%s: only needlint says: %s", name, verdict)
			}
		}
	}
	if t.Logf("%d verdicts in %d files", total, len(pages)); total == 0 {
		t.Errorf("%s has no cases", checkout)
	}
}

func verdictOf(kind string, match []string) string {
	return strings.ToLower(kind + " " + strings.Join(strings.Fields(strings.Join(match[1:], " ")), " "))
}

// uncounted finds the warnings that repeat another, or that are about no record.
var uncounted = regexp.MustCompile(`needs have issues|not found in needs_dict|Bazel not found|toc.no_title|project_url|\[docutils\]`)

// scoreVerdicts keeps a warning of no known kind as it is, so that it shows as a difference.
func scoreVerdicts(log string) map[string]bool {
	found := map[string]bool{}
	for line := range strings.Lines(log) {
		verdict := strings.TrimSpace(line)
		for kind, wording := range verdicts {
			if match := regexp.MustCompile(wording[0]).FindStringSubmatch(line); match != nil {
				verdict = verdictOf(kind, match)
			}
		}
		if (strings.Contains(line, "WARNING") || strings.Contains(line, "ERROR")) && !uncounted.MatchString(line) {
			found[verdict] = true
		}
	}
	return found
}

func ownVerdicts(findings []checks.Finding) map[string]bool {
	found := map[string]bool{}
	for _, f := range findings {
		verdict := f.Message
		for kind, wording := range verdicts {
			if match := regexp.MustCompile(wording[1]).FindStringSubmatch(f.Message); match != nil {
				verdict = verdictOf(kind, match)
			}
		}
		found[verdict] = true
	}
	return found
}
