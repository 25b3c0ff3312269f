package main

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"needlint/internal/run/lint"
	"needlint/internal/support/visible"
	"needlint/internal/trace/codelinks"
)

func init() { commands = append(commands, markersCommand) }

func markersCommand(s *invocation) *cobra.Command {
	var format, field string
	formats := []string{"text", "json", "needextend"}
	command := &cobra.Command{
		Use:     "markers [PATH...]",
		Short:   "List the sphinx-codelinks markers in source comments",
		Example: "  needlint markers --format json > marked_content.json",
		RunE: func(_ *cobra.Command, args []string) error {
			if err := oneOf("--format", format, formats); err != nil {
				return err
			}
			export, err := s.exportMarkers(args, format)
			if err != nil {
				return err
			}
			switch format {
			case "json":
				return export.WriteJSON(s.stdout)
			case "needextend":
				rst, unaddressed := export.Needextend(field)
				if unaddressed > 0 {
					fmt.Fprintf(s.stderr, "needlint: references without an address are left out: %d; an address needs a commit, and `remote_url_pattern` or a git remote\n", unaddressed)
				}
				_, err = io.WriteString(s.stdout, rst)
				return err
			}
			return printMarkers(s.stdout, export.Entries())
		},
	}
	command.Flags().StringVar(&format, "format", "text", "write `FORMAT`: text, json (marked_content.json) or needextend")
	command.Flags().StringVar(&field, "remote-url-field", "", "the `OPTION` that needextend sets (default: the settings' remote_url_field, else remote_url)")
	complete(command, "format", formats)
	return command
}

// exportMarkers finds the markers in the given paths, and says on stderr what it could not read.
func (s *invocation) exportMarkers(args []string, format string) (*codelinks.Export, error) {
	p, err := s.workingProject()
	if err != nil {
		return nil, err
	}
	var paths lint.Paths
	for _, arg := range args {
		path, err := s.inRepository(arg)
		if err != nil {
			return nil, err
		}
		if p.Code.IsGone(path) {
			return nil, fmt.Errorf("`%s` is no file or folder of the project (files that git ignores are not part of it)", path)
		}
		paths = append(paths, path)
	}
	options := codelinks.ExportOptions{Scopes: format == "json", Keep: func(file string) bool {
		return paths.Contain(file) && (len(paths) > 0 || p.OwnsMarkers(file))
	}}
	if format != "text" {
		options.Origin = codelinks.Origin{Commit: s.repo.Head(), Remote: s.repo.RemoteURL()}
	}
	export := p.Codelinks.Export(options)
	for _, problem := range export.Problems {
		fmt.Fprintln(s.stderr, visible.Line(fmt.Sprintf("needlint: %s:%d: %s; %s", problem.Pos.Path, problem.Pos.Line, problem.Message, problem.Help)))
	}
	if export.Markers == 0 || format == "text" && export.Entries() == nil {
		fmt.Fprintf(s.stderr, "needlint: no markers found; source files searched: %d\n", export.Files)
	}
	return export, nil
}

func printMarkers(out io.Writer, entries []codelinks.Entry) error {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, e := range entries {
		verb := "names"
		if e.Defines {
			verb = "defines"
		}
		what := strings.TrimSpace(strings.Join(e.IDs, ", ") + "  " + e.Title)
		fmt.Fprintf(table, "%s:%d\t%s\t%s\n", visible.Line(e.Pos.Path), e.Pos.Line, verb, visible.Line(what))
	}
	if err := table.Flush(); err != nil {
		return err
	}
	_, err := io.WriteString(out, text.String())
	return err
}
