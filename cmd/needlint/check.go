package main

import (
	"bufio"
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"needlint/checks"
	"needlint/internal/judge/sentence"
	"needlint/internal/repo/snapshot"
	"needlint/internal/report"
	"needlint/internal/run/lint"
	"needlint/internal/run/project"
	"needlint/internal/support/suggest"
)

// check is the main command.
type check struct {
	*invocation
	diff, failOn   string
	staged, notes  bool
	formats, junit []string
}

var thresholds = []string{"error", "warning", "note", "never"}

func checkCommand(s *invocation) *cobra.Command {
	c := &check{invocation: s}
	command := &cobra.Command{
		Use:   "needlint [PATH...]",
		Short: "Check that sphinx-needs records stay true to the code they cite",
		Long: `Check that sphinx-needs records stay true to the code they cite.

PATHs narrow what is reported, not what is resolved. The exit code is 0 when
nothing reaches --fail-on, 1 when something does, and 2 when needlint could not run.`,
		Example: `  needlint                    check the whole project
  needlint --staged           check what is about to be committed
  needlint --diff main...HEAD --format github --format sarif=needlint.sarif`,
		Args: cobra.ArbitraryArgs,
		RunE: c.run,
	}
	flags := command.Flags()
	flags.StringVar(&c.diff, "diff", "", "check a change: `REV` against the working tree, A..B or A...B")
	flags.BoolVar(&c.staged, "staged", false, "check HEAD against the index")
	flags.StringArrayVar(&c.formats, "format", nil, "write `FORMAT` or FORMAT=FILE (repeatable): "+strings.Join(report.Formats, ", "))
	flags.StringVar(&c.failOn, "fail-on", "error", "the least `SEVERITY` that fails the run: "+strings.Join(thresholds, ", "))
	flags.BoolVar(&c.notes, "notes", false, "show each note of a full run, not only their counts")
	addJUnitFlag(command, &c.junit)
	complete(command, "format", report.Formats)
	complete(command, "fail-on", thresholds)
	return command
}

func (c *check) run(command *cobra.Command, args []string) error {
	switch diffs := command.Flags().Changed("diff"); {
	case diffs && c.staged:
		return fmt.Errorf("--diff and --staged compare different things; give one of them")
	case diffs && c.diff == "":
		return fmt.Errorf("--diff: the revision is empty; give one such as HEAD~1 or main...HEAD")
	}
	if err := oneOf("--fail-on", c.failOn, thresholds); err != nil {
		return err
	}
	outputs, err := parseOutputs(c.formats)
	if err != nil {
		return err
	}
	result, err := c.lint(command, args)
	if err != nil {
		return err
	}
	result.Version = command.Version
	for _, o := range outputs {
		if err := c.write(o, result); err != nil {
			return err
		}
	}
	remarked := ""
	for _, f := range result.Findings {
		if f.Severity > checks.Note && f.Path != remarked {
			remarked = f.Path
			c.remarkOnEncoding(f.Path)
		}
	}
	if result.Summary.Needs == 0 && slices.ContainsFunc(outputs, func(o output) bool { return o.file == "" && !o.isForPeople() }) {
		fmt.Fprintf(c.stderr, "needlint: no records found, so nothing was checked; looked in: %s\n", strings.Join(result.LookedIn, ", "))
	}
	threshold, err := checks.ParseSeverity(c.failOn)
	if err == nil && slices.ContainsFunc(result.Findings, func(f checks.Finding) bool { return f.Severity >= threshold }) {
		return errFindings
	}
	return nil
}

func (c *check) lint(command *cobra.Command, args []string) (*report.Result, error) {
	// A core is idle while git answers.
	go sentence.Prepare()
	if err := c.useCache(); err != nil {
		return nil, err
	}
	comparison, err := c.comparison()
	if err != nil {
		return nil, err
	}
	var p *project.Project
	if c.compares = comparison != nil; !c.compares {
		p, err = c.workingProject()
	} else {
		p, err = c.open(comparison.Head)
	}
	if err != nil {
		return nil, err
	}
	if p.Results, err = c.readResults(c.junit); err != nil {
		return nil, err
	}
	var paths lint.Paths
	for _, arg := range args {
		path, err := c.inRepository(arg)
		if err != nil {
			return nil, err
		}
		if p.Code.IsGone(path) && path != "." && (comparison == nil || !slices.ContainsFunc(comparison.Changed, lint.Paths{path}.Contain)) {
			return nil, noSuchPath(command, arg)
		}
		paths = append(paths, path)
	}
	if comparison == nil {
		p.Alone()
		return lint.Full(p, paths)
	}
	return lint.Diff(p, comparison, paths)
}

// comparison returns the change to check, or nil for the whole project.
func (c *check) comparison() (*snapshot.Comparison, error) {
	repo, err := c.repository()
	switch {
	case err != nil:
		return nil, err
	case c.diff != "":
		return repo.Diff(c.diff)
	case !c.staged:
		return nil, nil
	}
	comparison, remark, err := repo.StagedForHook()
	if remark != "" {
		fmt.Fprintln(c.stderr, "needlint: "+remark)
	}
	return comparison, err
}

func noSuchPath(root *cobra.Command, arg string) error {
	var names []string
	for _, command := range root.Commands() {
		names = append(names, command.Name())
	}
	if near := suggest.Nearest(arg, names); near != "" {
		return fmt.Errorf("`%s` is no file, folder or command; did you mean `needlint %s`?", arg, near)
	}
	return fmt.Errorf("`%s` is no file or folder of the project (files that git ignores are not part of it)", arg)
}

// output is one --format. Its file is "" for standard output.
type output struct{ format, file string }

func (o output) isForPeople() bool { return o.format == "text" || o.format == "github" }

// parseOutputs adds the text report when every format goes to a file.
func parseOutputs(values []string) (outputs []output, err error) {
	for _, value := range values {
		format, file, hasFile := strings.Cut(value, "=")
		if err := oneOf("--format", format, report.Formats); err != nil {
			return nil, err
		}
		if hasFile && file == "" {
			return nil, fmt.Errorf("--format %s names no file", value)
		}
		o := output{format: format}
		if file != "-" {
			o.file = file
		}
		for _, earlier := range outputs {
			if earlier.file == o.file && (o.file != "" || !o.isForPeople() || !earlier.isForPeople()) {
				return nil, fmt.Errorf("--format %s and --format %s would be written to the same place; use FORMAT=FILE", earlier.format, o.format)
			}
		}
		outputs = append(outputs, o)
	}
	if !slices.ContainsFunc(outputs, func(o output) bool { return o.file == "" }) {
		outputs = append(outputs, output{format: "text"})
	}
	return outputs, nil
}

func (c *check) write(o output, result *report.Result) error {
	options := report.Options{Color: o.file == "" && c.colored(), Notes: c.notes || c.failOn == "note"}
	if o.file == "" {
		out := bufio.NewWriter(c.stdoutFor(o.format))
		if err := report.Write(out, o.format, result, options); err != nil {
			return err
		}
		return out.Flush()
	}
	var content bytes.Buffer
	if err := report.Write(&content, o.format, result, options); err != nil {
		return err
	}
	if err := os.WriteFile(c.onDisk(o.file), content.Bytes(), 0o666); err != nil {
		return fmt.Errorf("--format %s: %w", o.format, err)
	}
	return nil
}
