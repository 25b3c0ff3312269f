package main

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"needlint/checks"
)

func readDoc(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile("../../" + path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

func TestRulesPageIsCurrent(t *testing.T) {
	var page strings.Builder
	page.WriteString("# Rules\n\n<!-- Written from checks/ by: go test ./cmd/needlint -run RulesPage -update -->\n\n" +
		"An *error* is provably wrong or breaks a declared policy. A *warning* needs a person's look. A *note* is advice.\n" +
		"`needlint explain RULE` adds a failing and a passing example, and [`rules`](settings.md) changes a severity.\n" +
		"Where a rule is less sure than usual it reports below its severity, never above.\n\n| Rule | Default | Reports |\n|---|---|---|\n")
	for _, r := range checks.Rules() {
		fmt.Fprintf(&page, "| [`%s`](#%[1]s) | %s | %s |\n", r.ID, r.Severity, r.Summary)
	}
	for _, r := range checks.Rules() {
		fmt.Fprintf(&page, "\n## %s\n\n%s\n", r.ID, r.Reason)
	}
	if *update {
		if err := os.WriteFile("../../docs/rules.md", []byte(page.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if readDoc(t, "docs/rules.md") != page.String() {
		t.Error("docs/rules.md is out of date; run this test with -update")
	}
}

func TestCommandsPageHasEveryCommandAndFlag(t *testing.T) {
	page := readDoc(t, "docs/commands.md")
	root := rootCommand(&invocation{})
	for _, command := range append([]*cobra.Command{root}, root.Commands()...) {
		if !strings.Contains(page, "`"+command.CommandPath()) {
			t.Errorf("docs/commands.md lacks `%s`", command.CommandPath())
		}
		command.LocalFlags().VisitAll(func(f *pflag.Flag) {
			if !strings.Contains(page, "--"+f.Name) {
				t.Errorf("docs/commands.md lacks --%s of `%s`", f.Name, command.CommandPath())
			}
		})
	}
}

func TestReadmeShowsRealOutput(t *testing.T) {
	const program = "go run ./cmd/needlint "
	readme := readDoc(t, "README.md")
	examples := strings.Split(readme, program)[1:]
	if len(examples) == 0 {
		t.Fatal("the README does not run an example")
	}
	for _, rest := range examples {
		command, _, _ := strings.Cut(rest, "\n")
		var stdout, stderr bytes.Buffer
		if code := run(append([]string{"-C", "../..", "--no-cache", "--color", "never"}, strings.Fields(command)...), &stdout, &stderr); code != 0 {
			t.Fatalf("exit code %d: %s", code, &stderr)
		}
		if !strings.Contains(readme, "```text\n"+stdout.String()+"```") {
			t.Errorf("the README does not show:\n%s", &stdout)
		}
	}
}
