package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"needlint/internal/run/baseline"
	"needlint/internal/run/lint"
	"needlint/internal/support/visible"
)

func init() { commands = append(commands, baselineCommand) }

func baselineCommand(s *invocation) *cobra.Command {
	var pruneOnly bool
	command := &cobra.Command{
		Use:   "baseline",
		Short: "Set today's findings aside, so that only new ones are reported",
		Long: "Store today's findings in " + baseline.Path + `, so that only new ones are
reported, and drop the entries that hide nothing any more. Commit the file.`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			if pruneOnly && len(s.tags) > 0 {
				return fmt.Errorf("--prune must see every variant to know what is dead; leave out -t")
			}
			return s.baseline(baseline.Update{Add: !pruneOnly, Prune: len(s.tags) == 0})
		},
	}
	command.Flags().BoolVar(&pruneOnly, "prune", false, "only drop dead entries and follow moved code; add nothing")
	return command
}

func (s *invocation) baseline(update baseline.Update) error {
	p, err := s.workingProject()
	if err != nil {
		return err
	}
	file, err := baseline.Read(p.Snapshot)
	if err != nil {
		return err
	}
	if _, err := os.Lstat(filepath.Join(s.repo.Root, baseline.Path)); err == nil && !file.Exists {
		return fmt.Errorf("%s is there, but git ignores it or it is no file, so no check reads it; run `git add --force %[1]s`, or delete it", baseline.Path)
	}
	changes, drifting, err := lint.UpdateBaseline(p, file, update)
	if err != nil {
		return err
	}
	if records, _ := p.Records(); len(records.Graph.Needs()) == 0 {
		fmt.Fprintln(s.stderr, visible.Line("needlint: no records found; looked in: "+strings.Join(records.LookedIn, ", ")))
	}
	if drifting > 0 {
		fmt.Fprintf(s.stderr, "needlint: left out %s of stale-record or suspect-link; `needlint accept` answers those\n", counted(drifting, "finding", "findings"))
	}
	if !file.Exists && len(file.Entries) == 0 {
		fmt.Fprintln(s.stdout, "There is no baseline, and nothing to add to one.")
		return nil
	}
	data, err := file.Bytes()
	if err != nil {
		return fmt.Errorf("%s: %w", baseline.Path, err)
	}
	advice := "it is up to date"
	if old, _ := p.Snapshot.Read(baseline.Path); !slices.Equal(old, data) {
		if err := s.repo.WriteFile(baseline.Path, data); err != nil {
			return err
		}
		advice = "commit it"
	}
	s.printPerRule("Added", changes.Added)
	s.printPerRule("Moved", changes.Moved)
	s.printPerRule("Pruned", changes.Pruned)
	fmt.Fprintf(s.stdout, "%s has %s; %s.\n", baseline.Path, counted(len(file.Entries), "entry", "entries"), advice)
	if file.Exists {
		return nil
	}
	return s.warnIfIgnored(baseline.Path)
}

func (s *invocation) printPerRule(verb string, entries []baseline.Entry) {
	counts := map[string]int{}
	for _, e := range entries {
		counts[e.Rule]++
	}
	var parts []string
	for _, rule := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprintf("%d %s", counts[rule], rule))
	}
	if len(parts) > 0 {
		fmt.Fprintln(s.stdout, visible.Line(fmt.Sprintf("%s %d: %s.", verb, len(entries), strings.Join(parts, ", "))))
	}
}
