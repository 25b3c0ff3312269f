package main

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"needlint/code"
	"needlint/internal/report"
	"needlint/internal/source/outcome"
	"needlint/internal/support/parallel"
	"needlint/internal/support/visible"
)

func init() { listings = append(listings, outcomesCommand) }

type outcomeTable struct {
	Path   string       `json:"path"`
	Symbol string       `json:"symbol"`
	Line   int          `json:"line"`
	Rows   []outcomeRow `json:"rows"`
	// Incomplete says why the rows may not be all that a call does.
	Incomplete string `json:"incomplete,omitempty"`
}

type outcomeRow struct {
	Condition string   `json:"condition"`
	Steps     []string `json:"steps"`
	// Kind is "return", "error" or "exit".
	Kind   string `json:"kind"`
	Ending string `json:"ending"`
	Path   string `json:"path"`
	Line   int    `json:"line"`
}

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
					Version   int            `json:"version"`
					Functions []outcomeTable `json:"functions"`
				}{1, tables})
			}
			return printTables(s.stdout, tables)
		},
	}
	command.Flags().StringVar(&format, "format", "text", "write `FORMAT`: text or json")
	complete(command, "format", listingFormats)
	return command
}

func (s *invocation) outcomeTables(args []string) ([]outcomeTable, error) {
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
	return slices.Concat(parallel.Map(functions, func(function *code.Symbol) (tables []outcomeTable) {
		head := outcomeTable{Path: function.File.Path, Symbol: function.Label(), Rows: []outcomeRow{}}
		head.Line, _ = function.Site().Position()
		for _, table := range outcome.Of(p.Code, function) {
			tables = append(tables, withRows(head, table))
		}
		if head.Incomplete = "it has no body that parses"; tables == nil {
			tables = append(tables, head)
		}
		return tables
	})...), nil
}

func withRows(listed outcomeTable, table *outcome.Table) outcomeTable {
	rows, whole := table.Rows()
	if listed.Incomplete = table.Doubt; !whole && table.Doubt == "" {
		listed.Incomplete = fmt.Sprintf("it has more than the %d rows that are listed at most", outcome.MostRows)
	}
	for _, row := range rows {
		r := outcomeRow{Condition: outcome.Spelling(row.Condition), Steps: []string{}, Kind: "return", Ending: row.Ending.String(), Path: row.Ending.Site.File.Path}
		if r.Line, _ = row.Ending.Site.Position(); r.Condition == "" {
			r.Condition = map[bool]string{true: "always", false: "otherwise"}[len(listed.Rows) == 0]
		}
		if row.Ending.Kind == outcome.Exit {
			r.Kind = "exit"
		} else if row.Ending.Fails() {
			r.Kind = "error"
		}
		for _, step := range row.Steps {
			r.Steps = append(r.Steps, step.String())
		}
		listed.Rows = append(listed.Rows, r)
	}
	return listed
}

func printTables(w io.Writer, tables []outcomeTable) error {
	const widest = 48
	out := bufio.NewWriter(w)
	for i, table := range tables {
		if len(tables) > 1 {
			fmt.Fprintf(out, "%s%s\n", strings.Repeat("\n", min(i, 1)), visible.Line(fmt.Sprintf("%s:%d: %s", table.Path, table.Line, table.Symbol)))
		}
		width := 0
		for _, row := range table.Rows {
			width = max(width, min(widest, utf8.RuneCountInString(row.Condition)))
		}
		for _, row := range table.Rows {
			condition := visible.Line(row.Condition)
			if utf8.RuneCountInString(row.Condition) > widest {
				condition += "\n" + strings.Repeat(" ", width)
			}
			fmt.Fprintf(out, "%-*s   %s\n", width, condition, visible.Line(strings.Join(append(row.Steps, row.Ending), "; ")))
		}
		if table.Incomplete != "" {
			fmt.Fprintf(out, "incomplete: %s\n", visible.Line(table.Incomplete))
		}
	}
	return out.Flush()
}
