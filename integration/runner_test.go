package integration

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"gopkg.in/yaml.v3"
)

type manifest struct {
	Inputs map[string]struct{ Default string }
	Runs   struct{ Steps []step }
}

type step struct {
	ID, If, Run, Uses string
	Env, With         map[string]string
}

// values holds GITHUB_* variables, and the values of a workflow's expressions.
type values map[string]string

// cacheFolder is the key of a folder that stands in for the Actions cache.
const cacheFolder = "cache folder"

var (
	expression = regexp.MustCompile(`\$\{\{.*?\}\}`)
	comparison = regexp.MustCompile(`^(\S+) ([=!])= '(.*)'$`)
)

func (v values) expand(text string) string {
	return expression.ReplaceAllStringFunc(text, func(e string) string { return v[strings.Trim(e, "${ }")] })
}

// runs decides a step's condition, which may join comparisons and !cancelled() by &&.
func (s step) runs(t *testing.T, known values, failed bool) bool {
	holds := true
	for term := range strings.SplitSeq(strings.Trim(s.If, "${ }"), " && ") {
		switch match := comparison.FindStringSubmatch(term); {
		case match != nil:
			holds = holds && (known[match[1]] == match[3]) == (match[2] == "=")
		case term == "!cancelled()":
			failed = false
		case term != "":
			t.Fatalf("the tests cannot decide `%s`", term)
		}
	}
	return holds && !failed
}

// runAction runs action.yml's steps in s as a runner would. The second result is
// the folder that holds the files "summary" and "output", which is the last shell step's.
func runAction(s sandbox, given values) (last result, runner sandbox) {
	s.Helper()
	if _, err := exec.LookPath("bash"); err != nil {
		s.Skip(err)
	}
	var action manifest
	if err := yaml.Unmarshal(must(os.ReadFile(filepath.Join(checkout, "action.yml"))), &action); err != nil {
		s.Fatal(err)
	}
	all := values{"GITHUB_SHA": s.git("rev-parse", "HEAD"), "github.event.repository.default_branch": "main"}
	for name, input := range action.Inputs {
		all["inputs."+name] = input.Default
	}
	all["inputs.binary"] = binary()
	maps.Copy(all, given)
	runner = newFolder(s.T)
	s = s.with("GITHUB_ACTIONS=true", "GITHUB_ACTION_PATH="+checkout, "GITHUB_WORKSPACE="+s.dir, "RUNNER_TEMP="+runner.dir,
		"GITHUB_OUTPUT="+runner.path("output"), "GITHUB_STEP_SUMMARY="+runner.path("summary"))
	for name, value := range all {
		if strings.HasPrefix(name, "GITHUB_") {
			s = s.with(name + "=" + value)
		}
	}
	for _, step := range action.Runs.Steps {
		switch {
		case strings.Contains(step.Run, "${{"):
			s.Fatalf("an expression is pasted into a script: %s", step.Run)
		case !step.runs(s.T, all, last.status != 0):
		case strings.HasPrefix(step.Uses, "actions/cache/"):
			useCache(s.T, step, all)
		case step.Run != "":
			shell := s
			for name, value := range step.Env {
				shell = shell.with(name + "=" + all.expand(value))
			}
			runner.write("output", "")
			last = shell.run("bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step.Run)
			for line := range strings.Lines(runner.read("output")) {
				name, value, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "=")
				all["steps."+step.ID+".outputs."+name] = value
			}
		}
	}
	return last, runner
}

// useCache does what actions/cache/save and actions/cache/restore do with one file.
func useCache(t *testing.T, s step, known values) {
	from, to := known.expand(s.With["path"]), filepath.Join(known[cacheFolder], known.expand(s.With["key"]))
	restores := strings.Contains(s.Uses, "/restore@")
	if restores {
		from, to = to, from
	}
	data, err := os.ReadFile(from)
	if restores && errors.Is(err, fs.ErrNotExist) {
		return
	}
	if err := errors.Join(err, os.MkdirAll(filepath.Dir(to), 0o777), os.WriteFile(to, data, 0o777)); err != nil {
		t.Fatal(err)
	}
	known["steps."+s.ID+".outputs.cache-hit"] = "true"
}
