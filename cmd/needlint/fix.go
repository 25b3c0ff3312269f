package main

import (
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"needlint/internal/edit/fix"
	"needlint/internal/support/visible"
)

func init() { commands = append(commands, fixCommand) }

func fixCommand(s *invocation) *cobra.Command {
	var dryRun, removeDeleted bool
	command := &cobra.Command{
		Use:   "fix",
		Short: "Rewrite records after their code moved or was renamed",
		Long: `Rewrite :source_doc:, :source_symbol: and the names in the text of records after a move
or a rename, committed or not.

A citation is rewritten only when git's history or the code shows one clear target.
The exit code is 1 when a broken citation is left.`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return s.fix(dryRun, removeDeleted) },
	}
	command.Flags().BoolVar(&dryRun, "dry-run", false, "write nothing, and print the edits as a unified diff")
	command.Flags().BoolVar(&removeDeleted, "remove-deleted", false, "also remove the records whose code was deleted")
	return command
}

func (s *invocation) fix(dryRun, removeDeleted bool) error {
	p, err := s.workingProject()
	if err != nil {
		return err
	}
	plan, err := fix.Prepare(p, s.repo, fix.Options{RemoveDeleted: removeDeleted, Open: s.open})
	if err != nil {
		return err
	}
	out, verb, removed := s.stdout, "Rewrote", "Removed"
	if dryRun {
		out, verb, removed = s.stderr, "Would rewrite", "Would remove"
	}
	for i, file := range plan.Files {
		if dryRun {
			s.printPatch(file)
		} else if err := s.repo.WriteFile(file.Path, file.After); err != nil {
			return fmt.Errorf("%w\n%d of %d files were rewritten; mend that and run `needlint fix` again", err, i, len(plan.Files))
		}
	}
	printOutcomes(out, plan)
	if len(plan.Mended)+len(plan.Left)+len(plan.Removed) == 0 {
		records, _ := p.Records()
		fmt.Fprintf(out, "Nothing to fix: no broken citation in %s.\n", counted(len(records.Graph.Needs()), "record", "records"))
		return nil
	}
	fmt.Fprintf(out, "\n%s %s in %s; %d left.\n", verb, counted(len(plan.Mended), "citation", "citations"), counted(len(plan.Files), "file", "files"), len(plan.Left))
	if len(plan.Reworded) > 0 {
		fmt.Fprintf(out, "%s %s in titles and prose.\n", verb, counted(len(plan.Reworded), "name", "names"))
	}
	if len(plan.Removed) > 0 {
		fmt.Fprintf(out, "%s %s of deleted code.\n", removed, counted(len(plan.Removed), "record", "records"))
	}
	if plan.Removable > 0 {
		fmt.Fprintf(out, "%s deleted code; `needlint fix --remove-deleted` removes such records.\n", counted(plan.Removable, "record describes", "records describe"))
	}
	if len(plan.Left) > 0 {
		return errFindings
	}
	return nil
}

func (s *invocation) printPatch(file fix.File) {
	patch := file.Diff()
	if fmt.Fprint(s.stdout, patch); visible.HasCommand(patch) {
		fmt.Fprintf(s.stderr, "needlint: the diff of %s has text that a CI runner would take for a command; it is escaped, so that diff will not apply\n", visible.Line(file.Path))
	}
}

func printOutcomes(out io.Writer, plan *fix.Plan) {
	for _, o := range slices.Concat(plan.Mended, plan.Reworded) {
		fmt.Fprintln(out, visible.Line(fmt.Sprintf("%s:%d: %s: `%s` -> `%s`: %s", o.Pos.Path, o.Pos.Line, o.Need, o.Old, o.New, o.Why)))
	}
	for _, o := range plan.Left {
		fmt.Fprintln(out, visible.Line(fmt.Sprintf("%s:%d: %s: left `%s`: %s", o.Pos.Path, o.Pos.Line, o.Need, o.Old, o.Why)))
	}
	for _, o := range slices.Concat(plan.Removed, plan.Remarks) {
		fmt.Fprintln(out, visible.Line(fmt.Sprintf("%s:%d: %s: %s", o.Pos.Path, o.Pos.Line, o.Need, o.Why)))
	}
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
