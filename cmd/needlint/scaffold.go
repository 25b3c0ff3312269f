package main

import (
	"bufio"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"needlint/internal/edit/scaffold"
	"needlint/internal/support/parallel"
	"needlint/internal/support/visible"
)

func init() { commands = append(commands, scaffoldCommand) }

func scaffoldCommand(s *invocation) *cobra.Command {
	var format string
	var parents []string
	var prose bool
	formats := []string{scaffold.RST, scaffold.MyST}
	command := &cobra.Command{
		Use:   "scaffold PATH[::SYMBOL]...",
		Short: "Draft the records that a file, a folder or a symbol lacks",
		Long: `Draft the records that a file, a folder or a symbol lacks, on standard output.

Each file gets a module record, each symbol that deserves a record a draft, and
each other public symbol a marker line. What is covered is skipped.

With --prose, a function's draft has the shall-sentences that its code confirms.
It is reported as a draft until you delete the comment above it.`,
		Example: `  needlint scaffold src/store.py --parent REQ_KEEP >> docs/store.rst
  needlint scaffold src/store.py::Store.put --prose --format myst`,
		Args: cobra.ArbitraryArgs,
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("scaffold needs a source file, a folder or PATH::SYMBOL; `.` is the whole project")
			}
			if command.Flags().Changed("format") {
				if err := oneOf("--format", format, formats); err != nil {
					return err
				}
			}
			return s.scaffold(args, format, parents, prose)
		},
	}
	command.Flags().StringVar(&format, "format", "", "write `FORMAT`: rst or myst (default: as the project's records)")
	command.Flags().StringSliceVar(&parents, "parent", nil, "link new module records to the record with this `ID` (repeatable)")
	command.Flags().BoolVar(&prose, "prose", false, "write what each function does, as sentences that needlint confirms")
	complete(command, "format", formats)
	return command
}

func (s *invocation) scaffold(args []string, format string, parents []string, prose bool) error {
	p, err := s.workingProject()
	if err != nil {
		return err
	}
	drafter, err := scaffold.New(p, parents)
	if err != nil {
		return err
	}
	drafter.Prose = prose
	targets, err := s.targets(p, args)
	if err != nil {
		return err
	}
	if format == "" {
		format = scaffold.UsualFormat(p)
	}
	// Ids are handed out in order, so only the scopes can be worked out in parallel.
	parallel.Map(targets, func(t target) bool {
		for _, symbol := range t.symbols {
			p.Code.Scope(symbol)
		}
		return true
	})
	out := bufio.NewWriter(s.stdout)
	var modules, symbols, markers int
	for _, t := range targets {
		if t.err != nil && len(targets) == 1 {
			return t.err
		} else if t.err != nil {
			drafter.Remarks = append(drafter.Remarks, "left out "+t.err.Error())
		} else if m := drafter.Module(t.file, t.symbols); m != nil {
			m.Write(out, format)
			if symbols, markers = symbols+len(m.Symbols), markers+len(m.Unmarked); m.Record != nil {
				modules++
			}
		}
	}
	if err := out.Flush(); err != nil {
		return err
	}
	summary := "nothing to draft: every public symbol there has a record or a marker"
	if modules+symbols+markers > 0 {
		summary = fmt.Sprintf("drafted %s, %s and %s", counted(modules, "module record", "module records"),
			counted(symbols, "symbol record", "symbol records"), counted(markers, "marker", "markers"))
	}
	if prose && symbols > 0 {
		summary += fmt.Sprintf("; wrote %s, for %d of the functions' %s", counted(drafter.Sentences, "sentence", "sentences"), drafter.Said, counted(drafter.Endings, "ending", "endings"))
	}
	for _, remark := range append(drafter.Remarks, summary) {
		fmt.Fprintln(s.stderr, "needlint: "+visible.Line(remark))
	}
	return nil
}
