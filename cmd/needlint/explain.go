package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"needlint/checks"
)

func init() { commands = append(commands, explainCommand) }

func explainCommand(s *invocation) *cobra.Command {
	var ids []string
	for _, rule := range checks.Rules() {
		ids = append(ids, rule.ID)
	}
	return &cobra.Command{
		Use:       "explain [RULE]",
		Short:     "Give a rule's reason with a failing and a passing example, or list all rules",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: ids,
		RunE: func(_ *cobra.Command, args []string) error {
			for _, rule := range checks.Rules() {
				if len(args) == 0 {
					fmt.Fprintf(s.stdout, "%-23s %-8s %s\n", rule.ID, rule.Severity, rule.Summary)
				} else if args[0] == rule.ID {
					explain(s.stdout, rule)
				}
			}
			if len(args) == 0 {
				return nil
			}
			return oneOf("rule", args[0], ids)
		},
	}
}

func explain(out io.Writer, rule checks.Rule) {
	fmt.Fprintf(out, "%s (%s): %s\n\n%s\n", rule.ID, rule.Severity, rule.Summary, rule.Reason)
	for _, example := range [][2]string{{"Failing", rule.Failing}, {"Passing", rule.Passing}} {
		fmt.Fprintf(out, "\n%s example:\n\n", example[0])
		for line := range strings.Lines(example[1]) {
			fmt.Fprintln(out, strings.TrimRight("    "+line, " \n"))
		}
	}
}
