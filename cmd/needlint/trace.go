package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"needlint/internal/repo/text"
	"needlint/internal/report"
	"needlint/internal/run/lint"
	"needlint/internal/support/visible"
	"needlint/internal/trace/junit"
)

func init() { listings = append(listings, traceCommand) }

func traceCommand(s *invocation) *cobra.Command {
	var format string
	var reports []string
	command := &cobra.Command{
		Use:   "trace [FILTER]",
		Short: "List each record's code, tests and test results",
		Long: `List each record's code, tests and test results.

FILTER is a sphinx-needs filter, or the id of one record.`,
		Example: `  needlint show trace "type == 'req'" --junit build/results.xml --format csv`,
		Args:    cobra.MaximumNArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := oneOf("--format", format, report.TraceFormats); err != nil {
				return err
			}
			results, err := s.readResults(reports)
			if err != nil {
				return err
			}
			records, err := s.trace(append(args, "")[0], results)
			if err != nil {
				return err
			}
			return report.WriteTrace(s.stdoutFor(format), format, records, results != nil)
		},
	}
	command.Flags().StringVar(&format, "format", "text", "write `FORMAT`: "+strings.Join(report.TraceFormats, ", "))
	addJUnitFlag(command, &reports)
	complete(command, "format", report.TraceFormats)
	return command
}

func (s *invocation) trace(source string, results *junit.Results) ([]*report.Record, error) {
	if err := s.useCache(); err != nil {
		return nil, err
	}
	p, err := s.workingProject()
	if err != nil {
		return nil, err
	}
	p.Results = results
	records, err := p.Records()
	if err != nil {
		return nil, err
	}
	needs := records.Graph.WithID(source)
	if len(needs) == 0 {
		if needs, err = s.filterNeeds(records, source); err != nil {
			return nil, err
		}
	}
	return lint.Trace(p, needs)
}

func addJUnitFlag(command *cobra.Command, reports *[]string) {
	command.Flags().StringArrayVar(reports, "junit", nil, "read test results from this JUnit XML `FILE`, or from those in a folder (repeatable)")
}

// readResults returns nil when no report is named.
func (s *invocation) readResults(names []string) (*junit.Results, error) {
	if len(names) == 0 {
		return nil, nil
	}
	var cases []junit.Case
	for _, name := range names {
		files, isFolder, err := s.reportFiles(name)
		if err != nil {
			return nil, fmt.Errorf("--junit: %w", err)
		}
		before := len(cases)
		for _, file := range files {
			found, err := s.readReport(file)
			// A folder of reports often has those of other tools too.
			if err != nil && (!isFolder || !errors.Is(err, junit.ErrOtherFormat)) {
				return nil, err
			}
			cases = append(cases, found...)
		}
		if len(cases) == before {
			fmt.Fprintf(s.stderr, "needlint: %s holds no test results\n", visible.Line(name))
		}
	}
	return junit.NewResults(cases), nil
}

func (s *invocation) readReport(file string) ([]junit.Case, error) {
	data, err := os.ReadFile(s.onDisk(file))
	if err != nil {
		return nil, fmt.Errorf("--junit: %w", err)
	}
	content, _, err := text.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return junit.Read(filepath.ToSlash(file), content)
}

// reportFiles returns the file of that name, or the XML files in and below the folder.
func (s *invocation) reportFiles(name string) (files []string, isFolder bool, err error) {
	if name == "" {
		return nil, false, errors.New("the name is empty; give the report of a test run")
	}
	if info, err := os.Stat(s.onDisk(name)); err != nil || !info.IsDir() {
		return []string{name}, false, err
	}
	err = fs.WalkDir(os.DirFS(s.onDisk(name)), ".", func(file string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && strings.EqualFold(filepath.Ext(file), ".xml") {
			files = append(files, filepath.Join(name, file))
		}
		return err
	})
	slices.Sort(files)
	return files, true, err
}
