package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"needlint/internal/edit/fix"
	"needlint/internal/support/visible"
)

func init() { commands = append(commands, fixCommand) }

func fixCommand(s *invocation) *cobra.Command {
	var dryRun bool
	command := &cobra.Command{
		Use:   "fix",
		Short: "Rewrite :source_doc: and :source_symbol: after a move or a rename",
		Long: `Rewrite :source_doc: and :source_symbol: after a move or a rename, committed or not.

A citation is rewritten only when git's history or the code leaves no doubt about its
target. The exit code is 1 when a broken citation is left.`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return s.fix(dryRun) },
	}
	command.Flags().BoolVar(&dryRun, "dry-run", false, "write nothing, and print the edits as a unified diff")
	return command
}

func (s *invocation) fix(dryRun bool) error {
	p, err := s.workingProject()
	if err != nil {
		return err
	}
	plan, err := fix.Prepare(p, s.repo)
	if err != nil {
		return err
	}
	out, verb := s.stdout, "Rewrote"
	if dryRun {
		out, verb = s.stderr, "Would rewrite"
	}
	for i, file := range plan.Files {
		if dryRun {
			fmt.Fprint(s.stdout, file.Diff())
		} else if err := s.repo.WriteFile(file.Path, file.After); err != nil {
			return fmt.Errorf("%w\n%d of %d files were rewritten; mend that and run `needlint fix` again", err, i, len(plan.Files))
		}
	}
	printOutcomes(out, plan)
	if len(plan.Mended)+len(plan.Left) == 0 {
		records, _ := p.Records()
		fmt.Fprintf(out, "Nothing to fix: no broken citation in %s.\n", counted(len(records.Graph.Needs()), "record", "records"))
		return nil
	}
	fmt.Fprintf(out, "\n%s %s in %s; %d left.\n", verb, counted(len(plan.Mended), "citation", "citations"), counted(len(plan.Files), "file", "files"), len(plan.Left))
	if len(plan.Left) > 0 {
		return errFindings
	}
	return nil
}

func printOutcomes(out io.Writer, plan *fix.Plan) {
	for _, o := range plan.Mended {
		fmt.Fprintln(out, visible.Line(fmt.Sprintf("%s:%d: %s: `%s` -> `%s`: %s", o.Pos.Path, o.Pos.Line, o.Need, o.Old, o.New, o.Why)))
	}
	for _, o := range plan.Left {
		fmt.Fprintln(out, visible.Line(fmt.Sprintf("%s:%d: %s: left `%s`: %s", o.Pos.Path, o.Pos.Line, o.Need, o.Old, o.Why)))
	}
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
