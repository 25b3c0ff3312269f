package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"needlint/code"
	"needlint/internal/report"
	"needlint/internal/report/outcomes"
	"needlint/internal/support/parallel"
)

func init() { listings = append(listings, outcomesCommand) }

var listingFormats = []string{"text", "json"}

func outcomesCommand(s *invocation) *cobra.Command {
	var format string
	command := &cobra.Command{
		Use:   "outcomes PATH[::SYMBOL]...",
		Short: "Print what each function does under which condition",
		Args:  cobra.MinimumNArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := oneOf("--format", format, listingFormats); err != nil {
				return err
			}
			tables, err := s.outcomeTables(args)
			if err != nil {
				return err
			}
			if format == "json" {
				return report.EncodeJSON(s.stdout, struct {
					Version   int              `json:"version"`
					Functions []outcomes.Table `json:"functions"`
				}{1, tables})
			}
			return outcomes.Write(s.stdout, tables)
		},
	}
	command.Flags().StringVar(&format, "format", "text", "write `FORMAT`: text or json")
	complete(command, "format", listingFormats)
	return command
}

func (s *invocation) outcomeTables(args []string) ([]outcomes.Table, error) {
	p, err := s.workingProject()
	if err != nil {
		return nil, err
	}
	targets, err := s.targets(p, args)
	if err != nil {
		return nil, err
	}
	var functions []*code.Symbol
	for _, t := range targets {
		if t.err != nil {
			return nil, t.err
		}
		functions = append(functions, slices.DeleteFunc(t.symbols, func(s *code.Symbol) bool { return s.Kind != code.Function })...)
	}
	if len(functions) == 0 {
		return nil, fmt.Errorf("%s names no function", strings.Join(args, ", "))
	}
	return slices.Concat(parallel.Map(functions, func(function *code.Symbol) []outcomes.Table { return outcomes.Of(p.Code, function) })...), nil
}
