package integration

import (
	"encoding/json"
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
	Runs   struct {
		Steps []struct {
			Run string
			Env map[string]string
		}
	}
}

// values holds GITHUB_* variables, and the values of a workflow's expressions.
type values map[string]string

// runAction runs action.yml's shell steps in s as a runner would. The second
// result is the folder that holds the files "output" and "summary".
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
	expression := regexp.MustCompile(`\$\{\{.*?\}\}`)
	for _, step := range action.Runs.Steps {
		if strings.Contains(step.Run, "${{") {
			s.Fatalf("an expression is pasted into a script: %s", step.Run)
		}
		if step.Run == "" || last.status != 0 {
			continue
		}
		shell := s
		for name, value := range step.Env {
			shell = shell.with(name + "=" + expression.ReplaceAllStringFunc(value, func(e string) string { return all[strings.Trim(e, "${ }")] }))
		}
		last = shell.run("bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step.Run)
	}
	return last, runner
}

// checkOut does what actions/checkout does by default.
func checkOut(t *testing.T, remote sandbox, commit string) sandbox {
	s := newFolder(t)
	s.git("init")
	s.git("remote", "add", "origin", remote.url())
	s.git("fetch", "--no-tags", "--depth=1", "origin", commit)
	s.git("checkout", "--detach", "FETCH_HEAD")
	return s
}

func TestActionFindsTheBase(t *testing.T) {
	remote := newProject(t)
	remote.git("config", "uploadpack.allowAnySHA1InWant", "true")
	fork := remote.commit()
	remote.git("checkout", "-b", "topic")
	early := remote.commit()
	remote.falsify("store")
	remote.commit()
	for range 40 { // more than the first deepening
		remote.git("commit", "--allow-empty", "--message=more")
	}
	topic := remote.commit()
	remote.git("checkout", "main")
	remote.falsify("upstream")
	main := remote.commit()
	remote.git("checkout", "--detach")
	remote.git("merge", "--no-ff", "--message=merge", "topic")
	merge := remote.git("rev-parse", "HEAD")
	remote.git("checkout", "-b", "rebased", "main")
	remote.falsify("store")
	rebased := remote.commit()

	pullRequest := values{
		"GITHUB_EVENT_NAME": "pull_request", "GITHUB_BASE_REF": "main",
		"github.event.pull_request.base.sha": fork, "github.event.pull_request.head.sha": topic,
	}
	push := func(ref, before string) values {
		return values{"GITHUB_EVENT_NAME": "push", "GITHUB_REF": "refs/" + ref, "github.event.before": before}
	}
	zeros, lost := strings.Repeat("0", 40), strings.Repeat("1", 40)
	for _, c := range []struct {
		name, head, base string
		event            values
	}{
		{"pull request whose base moved on", merge, main, pullRequest},
		{"pull request's own head", topic, fork, pullRequest},
		{"pull request known by its branch", topic, fork, values{"GITHUB_EVENT_NAME": "pull_request", "GITHUB_BASE_REF": "main"}},
		{"merge group", merge, main, values{"GITHUB_EVENT_NAME": "merge_group", "github.event.merge_group.base_sha": main}},
		{"push", topic, early, push("heads/topic", early)},
		{"first push of a branch", topic, fork, push("heads/topic", zeros)},
		{"force push", rebased, main, push("heads/rebased", topic)},
		{"force push over a lost commit", rebased, main, push("heads/rebased", lost)},
		{"force push to the default branch", topic, fork, push("heads/main", main)},
		{"named base", topic, fork, values{"inputs.base": "origin/main"}},
		{"first push of the default branch", topic, "", push("heads/main", zeros)},
		{"default branch over a lost commit", topic, "", push("heads/main", lost)},
		{"tag", topic, "", push("tags/v1", zeros)},
		{"schedule", topic, "", values{"GITHUB_EVENT_NAME": "schedule"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := checkOut(t, remote, c.head)
			got, runner := runAction(s, c.event)
			got.expect(1, "::error ", "IMPL_STORE", "!IMPL_UPSTREAM")
			if whole := strings.Contains(got.output, "IMPL_LEGACY"); whole != (c.base == "") || !strings.HasPrefix(runner.read("output"), "base="+c.base+"\n") {
				t.Errorf("want the base %q:\n%s%s", c.base, runner.read("output"), got.output)
			}
			if sarif := s.read("needlint.sarif"); !json.Valid([]byte(sarif)) || !strings.Contains(sarif, "IMPL_STORE") || !strings.Contains(runner.read("summary"), "STORE") {
				t.Errorf("the SARIF file or the summary lacks the finding:\n%s", runner.read("summary"))
			}
		})
	}

	t.Run("a complete clone stays complete", func(t *testing.T) {
		s := newFolder(t)
		s.git("clone", "--single-branch", "--branch=topic", remote.url(), ".")
		got, _ := runAction(s, push("heads/topic", zeros))
		got.expect(1, "since "+fork)
		s.run("git", "rev-parse", "--is-shallow-repository").expect(0, "false")
	})
	t.Run("a remote out of reach", func(t *testing.T) {
		s := checkOut(t, remote, merge)
		s.git("remote", "set-url", "origin", s.path("gone"))
		got, _ := runAction(s, pullRequest)
		got.expect(1, "::warning title=needlint::", "fetch-depth: 0", "IMPL_LEGACY")
	})
	t.Run("a checkout without the pull request", func(t *testing.T) {
		target := maps.Clone(pullRequest)
		target["GITHUB_EVENT_NAME"] = "pull_request_target"
		got, _ := runAction(checkOut(t, remote, main), target)
		got.expect(2, "no commit of the pull request")
	})
}

func TestActionInputs(t *testing.T) {
	s := newProject(t)
	got, runner := runAction(s, values{"inputs.fail-on": "never", "inputs.sarif-file": "out/a $b.sarif", "inputs.args": "--format\njson=my report.json\n"})
	got.expect(0, "IMPL_LEGACY")
	if output := runner.read("output"); !strings.Contains(output, "out/a $b.sarif\nexit-code=0\n") || !json.Valid([]byte(s.read("my report.json"))) {
		t.Errorf("outputs: %s", output)
	}
	for input, want := range map[string]string{"base": "The base", "fail-on": "could not run", "working-directory": "does not exist", "binary": "no program"} {
		got, _ = runAction(s, values{"inputs." + input: "--no such $(thing)"})
		got.expect(2, "::error title=needlint::", want)
	}
	outside := newFolder(t)
	if err := os.Symlink(outside.dir, s.path("reports")); err != nil {
		t.Skip(err)
	}
	got, _ = runAction(s, values{"inputs.sarif-file": "reports/needlint.sarif"})
	got.expect(2, "symlink 'reports'")
}

func TestActionBuildsNeedlint(t *testing.T) {
	python(t)
	got, _ := runAction(newProject(t).with("GOOS=plan9"), values{"inputs.binary": ""})
	got.expect(1, "IMPL_LEGACY")
}

func TestActionlintAcceptsTheDocumentedWorkflow(t *testing.T) {
	if _, err := exec.LookPath("actionlint"); err != nil {
		t.Skip(err)
	}
	source := sandbox{T: t, dir: checkout}
	_, workflow, _ := strings.Cut(source.read("docs/hooks-and-ci.md"), "```yaml\nname: needlint\n")
	workflow, _, _ = strings.Cut(workflow, "```")
	// actionlint checks the inputs and outputs of a local action only.
	workflow = strings.Replace(workflow, "OWNER/needlint@COMMIT", "./tools/needlint", 1)
	s := newFolder(t)
	s.git("init")
	s.write("tools/needlint/action.yml", source.read("action.yml"))
	s.write(".github/workflows/needlint.yml", workflow)
	s.write(".github/workflows/ci.yml", source.read(".github/workflows/ci.yml"))
	s.write(".github/workflows/release.yml", source.read(".github/workflows/release.yml"))
	s.run("actionlint").expect(0)
	// This shows that actionlint did read the action.
	s.write(".github/workflows/needlint.yml", strings.Replace(workflow, "fail-on:", "fails-on:", 1))
	s.run("actionlint").expect(1, `"fails-on" is not defined`)
}
