package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"needlint/internal/report"
	"needlint/internal/run/lint"
	"needlint/internal/run/project"
	"needlint/need"
)

func init() { listings = append(listings, claimsCommand) }

func claimsCommand(s *invocation) *cobra.Command {
	var format string
	command := &cobra.Command{
		Use:   "claims [ID|PATH...]",
		Short: "Give the verdict on each sentence of the records that are tied to code",
		Long: `Give the verdict on each sentence of the records that are tied to code.

A PATH is a document, or a folder of them.`,
		RunE: func(_ *cobra.Command, args []string) error {
			if err := oneOf("--format", format, listingFormats); err != nil {
				return err
			}
			if err := s.useCache(); err != nil {
				return err
			}
			p, err := s.workingProject()
			if err != nil {
				return err
			}
			needs, err := s.recordsAt(p, args)
			if err != nil {
				return err
			}
			judged, err := lint.Claims(p, needs)
			if err != nil {
				return err
			}
			return report.WriteClaims(s.stdoutFor(format), format, judged)
		},
	}
	command.Flags().StringVar(&format, "format", "text", "write `FORMAT`: text or json")
	complete(command, "format", listingFormats)
	return command
}

// recordsAt returns the records with some ids or in some documents, and with no arguments all.
func (s *invocation) recordsAt(p *project.Project, args []string) ([]*need.Need, error) {
	records, err := p.Records()
	if err != nil {
		return nil, err
	}
	var paths []string
	for _, arg := range args {
		if len(records.Graph.WithID(arg)) > 0 {
			continue
		}
		if _, err := os.Stat(s.onDisk(arg)); err != nil {
			return nil, fmt.Errorf("%s is neither the id of a record nor a path", arg)
		}
		path, err := s.inRepository(arg)
		if err != nil {
			return nil, err
		}
		paths = append(paths, path)
	}
	return slices.DeleteFunc(slices.Clone(records.Graph.Needs()), func(n *need.Need) bool {
		isBelow := func(path string) bool {
			return path == "." || path == n.Pos.Path || strings.HasPrefix(n.Pos.Path, path+"/")
		}
		return len(args) > 0 && !slices.Contains(args, n.ID) && !slices.ContainsFunc(paths, isBelow)
	}), nil
}
