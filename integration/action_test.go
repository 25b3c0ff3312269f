package integration

import (
	"encoding/json"
	"maps"
	"os"
	"os/exec"
	"strings"
	"testing"

	"gopkg.in/yaml.v3"
)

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
	remote.git("branch", "queued")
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
		{"named base that is HEAD", merge, main, values{"inputs.base": "queued", "GITHUB_EVENT_NAME": "push", "GITHUB_REF": "refs/heads/queued", "github.event.before": main}},
		{"named base that holds HEAD, and no event", topic, "", values{"inputs.base": "topic", "GITHUB_EVENT_NAME": "schedule"}},
		{"push that merges the default branch", merge, early, push("heads/topic", early)},
		{"merge group that is its own base", topic, "", values{"GITHUB_EVENT_NAME": "merge_group", "github.event.merge_group.base_sha": topic}},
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
			if sarif := s.read("needlint.sarif"); !json.Valid([]byte(sarif)) || !strings.Contains(sarif, "IMPL_STORE") || !strings.Contains(sarif, "IMPL_LEGACY") || !strings.Contains(runner.read("summary"), "STORE") {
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
	t.Run("a push that only merges keeps every alert", func(t *testing.T) {
		s := checkOut(t, remote, merge)
		got, _ := runAction(s, push("heads/topic", topic))
		got.expect(0, "took in from "+main, "!IMPL_")
		for _, id := range []string{"IMPL_STORE", "IMPL_UPSTREAM", "IMPL_LEGACY"} {
			if !strings.Contains(s.read("needlint.sarif"), id) {
				t.Errorf("the SARIF file lacks %s", id)
			}
		}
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
	got, runner = runAction(s, values{"inputs.sarif-file": "a\nexit-code=0"})
	got.expect(2, "line break")
	if output := runner.read("output"); strings.Contains(output, "exit-code=0") {
		t.Errorf("outputs: %s", output)
	}
	outside := newFolder(t)
	if err := os.Symlink(outside.dir, s.path("reports")); err != nil {
		t.Skip(err)
	}
	got, _ = runAction(s, values{"inputs.sarif-file": "reports/needlint.sarif"})
	got.expect(2, "symlink 'reports'")
}

func TestActionBuildsNeedlintOnce(t *testing.T) {
	python(t)
	s, cache := newProject(t).with("GOOS=plan9"), newFolder(t)
	got, runner := runAction(s, values{"inputs.binary": "", cacheFolder: cache.dir})
	got.expect(1, "IMPL_LEGACY")
	if saved := must(os.ReadDir(cache.dir)); len(saved) != 1 || !strings.Contains(runner.read("output"), "built=true") {
		t.Fatalf("a job with findings saved %d builds", len(saved))
	}
	// Without a compiler, only the cache can give a second job its needlint.
	got, _ = runAction(s.with("CC=none"), values{"inputs.binary": "", cacheFolder: cache.dir})
	got.expect(1, "IMPL_LEGACY")
	got, _ = runAction(s.with("CC=none"), values{"inputs.binary": "", "inputs.cache": "false", cacheFolder: cache.dir})
	got.expect(2, "C compiler")
}

func TestActionKeysItsBuildBySource(t *testing.T) {
	s := newFolder(t)
	for _, name := range []string{"go.mod", "go.sum", "cmd/main.go", "docs/git.md"} {
		s.write(name, "")
	}
	key := func() string {
		return s.with("GITHUB_ACTION_PATH="+s.dir, "RUNNER_TEMP=temp").run("bash", checkout+"/action/build.sh", "locate").expect(0, "key=needlint-")
	}
	for name, matters := range map[string]bool{"go.sum": true, "cmd/main.go": true, "cmd/page/style.css": true, "docs/git.md": false, "cmd/main_test.go": false} {
		before := key()
		if s.write(name, "edited"); (key() != before) != matters {
			t.Errorf("an edit of %s changes the key: %v", name, !matters)
		}
	}
}

func documentedWorkflow(t *testing.T) string {
	_, workflow, _ := strings.Cut(sandbox{T: t, dir: checkout}.read("docs/hooks-and-ci.md"), "```yaml\nname: needlint\n")
	workflow, _, _ = strings.Cut(workflow, "```")
	return workflow
}

func TestTheDocumentedWorkflowUploadsWhereItCan(t *testing.T) {
	var workflow struct {
		On          map[string]any
		Permissions map[string]string
		Jobs        map[string]struct{ Steps []step }
	}
	if err := yaml.Unmarshal([]byte(documentedWorkflow(t)), &workflow); err != nil {
		t.Fatal(err)
	}
	if want := map[string]string{"contents": "read", "actions": "read", "security-events": "write"}; !maps.Equal(workflow.Permissions, want) {
		t.Errorf("a private repository needs the permissions %v, not %v", want, workflow.Permissions)
	}
	upload := workflow.Jobs["needlint"].Steps[2]
	if upload.Uses != "github/codeql-action/upload-sarif@v4" {
		t.Errorf("the upload uses %s", upload.Uses)
	}
	for event, uploads := range map[string]bool{"pull_request": true, "push": true, "merge_group": false} {
		known := values{"github.event_name": event, "steps.needlint.outputs.sarif-file": "needlint.sarif"}
		if _, triggers := workflow.On[event]; !triggers || upload.runs(t, known, true) != uploads {
			t.Errorf("on %s, want a run, and an upload after findings: %v", event, uploads)
		}
	}
}

func TestActionlintAcceptsTheDocumentedWorkflow(t *testing.T) {
	if _, err := exec.LookPath("actionlint"); err != nil {
		t.Skip(err)
	}
	source := sandbox{T: t, dir: checkout}
	// actionlint checks the inputs and outputs of a local action only.
	workflow := strings.Replace(documentedWorkflow(t), "OWNER/needlint@COMMIT", "./tools/needlint", 1)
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
