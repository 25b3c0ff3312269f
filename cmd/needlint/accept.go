package main

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"needlint/checks"
	"needlint/internal/judge/review"
	"needlint/internal/repo/text"
	"needlint/internal/run/project"
	"needlint/internal/support/parallel"
	"needlint/internal/support/suggest"
	"needlint/need"
)

func init() { commands = append(commands, acceptCommand) }

func acceptCommand(s *invocation) *cobra.Command {
	var all bool
	command := &cobra.Command{
		Use:   "accept ID...",
		Short: "Note that records were reviewed and are still true",
		Long: "Note in " + review.Path + ` that records were read against today's code and parents
and are still true. That silences stale-record and suspect-link until the code
or a parent changes again. Commit the file.`,
		RunE: func(_ *cobra.Command, ids []string) error {
			if all == (len(ids) > 0) {
				return errors.New("accept takes the ids of the records that you reviewed, or --all")
			}
			p, err := s.workingProject()
			if err != nil {
				return err
			}
			return s.accept(p, ids)
		},
	}
	command.Flags().BoolVar(&all, "all", false, "accept every record")
	return command
}

// accept reviews the records with the given ids, or all when there are none.
func (s *invocation) accept(p *project.Project, ids []string) error {
	input, err := p.Input()
	if err != nil {
		return err
	}
	var known []string
	for _, n := range input.Graph.Needs() {
		if !n.External {
			known = append(known, n.ID)
		}
	}
	chosen := ids
	if len(ids) == 0 {
		chosen = known
	}
	checker := checks.New(input)
	reviews := parallel.Map(chosen, func(id string) (reviews []string) {
		for _, n := range input.Graph.WithID(id) {
			if !n.External {
				reviews = append(reviews, checker.Reviews(n)...)
			}
		}
		return reviews
	})

	file, accepted := review.File{}, map[string]bool{}
	maps.Copy(file, input.Reviews)
	for i, id := range chosen {
		if len(ids) > 0 {
			if err := acceptable(checker, input.Graph, id, known, reviews[i]); err != nil {
				return err
			}
		}
		if len(reviews[i]) > 0 {
			file[id], accepted[id] = reviews[i], true
		}
	}
	// Under -t, the records of other variants are not seen, and keep their reviews.
	if len(ids) == 0 && len(s.tags)+len(p.Config.Tags) == 0 && len(known) > 0 {
		maps.DeleteFunc(file, func(id string, _ []string) bool { return len(input.Graph.WithID(id)) == 0 })
	}
	if len(accepted) == 0 {
		return errors.New("no record cites a symbol, is named by one or has a required parent, so there is nothing to accept")
	}
	if err := s.writeReviews(p, file); err != nil {
		return err
	}
	fmt.Fprintf(s.stdout, "Accepted %d of %d records in %s; commit that file.\n", len(accepted), len(known), review.Path)
	return nil
}

func acceptable(checker *checks.Checker, graph *need.Graph, id string, known, reviews []string) error {
	if !slices.Contains(known, id) {
		if near := suggest.Nearest(id, known); near != "" {
			return fmt.Errorf("no record has the id `%s`; did you mean `%s`?", id, near)
		}
		return fmt.Errorf("no record has the id `%s`; `needlint needs` lists them", id)
	}
	for _, n := range graph.WithID(id) {
		if _, symbols := checker.Cited(n); len(symbols) == 0 && n.Field("source_symbol") != nil && n.Field("source_symbol").Text != "" {
			return fmt.Errorf("%s:%d: %s cites a symbol that does not resolve, so it cannot be reviewed; `needlint %s` says why", n.Pos.Path, n.Pos.Line, id, n.Pos.Path)
		}
	}
	if len(reviews) == 0 {
		return fmt.Errorf("%s cites no symbol, is named by none and has no required parent, so it cannot go stale", id)
	}
	return nil
}

// writeReviews keeps the encoding and the line endings of the file that is there.
func (s *invocation) writeReviews(p *project.Project, file review.File) error {
	_, form, err := text.ReadForm(p.Snapshot, review.Path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	data, err := form.Encode(file.String())
	if err != nil {
		return fmt.Errorf("%s: %w", review.Path, err)
	}
	return s.repo.WriteFile(review.Path, data)
}
