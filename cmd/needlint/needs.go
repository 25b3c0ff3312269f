package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"needlint/internal/records/filter"
	"needlint/internal/records/sphinx/needsjson"
	"needlint/internal/report"
	"needlint/internal/run/project"
	"needlint/internal/support/visible"
	"needlint/need"
)

func init() { commands = append(commands, needsCommand) }

func needsCommand(s *invocation) *cobra.Command {
	var format string
	formats := []string{"text", "json", "needs-json"}
	command := &cobra.Command{
		Use:     "needs [FILTER]",
		Short:   "List the records, or those that pass a sphinx-needs filter",
		Example: `  needlint needs "type == 'impl' and status != 'implemented'"`,
		Args:    cobra.MaximumNArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := oneOf("--format", format, formats); err != nil {
				return err
			}
			graph, needs, err := s.selectNeeds(append(args, "")[0])
			if err != nil {
				return err
			}
			out := bufio.NewWriter(s.stdout)
			switch format {
			case "json":
				err = writeNeeds(out, needs)
			case "needs-json":
				s.warnOfSharedIDs(needs)
				err = needsjson.Write(out, graph, needs)
			default:
				err = printNeeds(out, needs)
			}
			return errors.Join(err, out.Flush())
		},
	}
	command.Flags().StringVar(&format, "format", "text", "write `FORMAT`: text, json or needs-json")
	complete(command, "format", formats)
	return command
}

// selectNeeds returns the project's own records that pass a filter, by place.
func (s *invocation) selectNeeds(source string) (*need.Graph, []*need.Need, error) {
	p, err := s.workingProject()
	if err != nil {
		return nil, nil, err
	}
	records, err := p.Records()
	if err != nil {
		return nil, nil, err
	}
	needs, err := s.filterNeeds(records, source)
	return records.Graph, needs, err
}

func (s *invocation) filterNeeds(records *project.Records, source string) ([]*need.Need, error) {
	expr, err := filter.Compile(source)
	if err != nil {
		return nil, fmt.Errorf("the filter `%s`: %w", source, err)
	}
	if len(records.Graph.Needs()) == 0 {
		fmt.Fprintf(s.stderr, "needlint: no records found; looked in: %s\n", visible.Line(strings.Join(records.LookedIn, ", ")))
	}
	needs, err := filter.NewIndex(records.Graph.Needs()).Select(expr, filter.Env{Graph: records.Graph})
	if err != nil && len(needs) == 0 && !errors.Is(err, filter.ErrUnknowable) {
		return nil, fmt.Errorf("the filter `%s`: %w", source, err)
	} else if err != nil {
		fmt.Fprintln(s.stderr, "needlint: some records were left out: "+visible.Line(err.Error()))
	}
	needs = slices.DeleteFunc(slices.Clone(needs), func(n *need.Need) bool { return n.External })
	slices.SortStableFunc(needs, func(a, b *need.Need) int { return cmp.Or(cmp.Compare(a.Pos.Path, b.Pos.Path), a.Pos.Line-b.Pos.Line) })
	return needs, nil
}

// warnOfSharedIDs says what needs.json, which has one record an id, cannot hold.
func (s *invocation) warnOfSharedIDs(needs []*need.Need) {
	seen := map[string]bool{}
	var left []*need.Need
	for _, n := range needs {
		if seen[n.ID] {
			left = append(left, n)
		}
		seen[n.ID] = true
	}
	if len(left) > 0 {
		fmt.Fprintf(s.stderr, "needlint: needs.json holds one record an id, so it lacks %d of %d, such as `%s` in %s; select a variant with -t, or a project with `docs`\n",
			len(left), len(needs), visible.Line(left[0].ID), visible.Line(left[0].Pos.Path))
	}
}

func printNeeds(out io.Writer, needs []*need.Need) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, n := range needs {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s:%d\t%s\n", visible.Line(n.ID), visible.Line(n.Type), visible.Line(cmp.Or(n.Status, "-")),
			visible.Line(n.Pos.Path), n.Pos.Line, visible.Line(n.Title))
	}
	return table.Flush()
}

func writeNeeds(out io.Writer, needs []*need.Need) error {
	type record struct {
		ID      string              `json:"id"`
		Type    string              `json:"type"`
		Title   string              `json:"title"`
		Content string              `json:"content"`
		Status  string              `json:"status"`
		Path    string              `json:"path"`
		Line    int                 `json:"line"`
		Parent  string              `json:"parent,omitempty"`
		Only    []string            `json:"only,omitempty"`
		Fields  map[string]any      `json:"fields"`
		Links   map[string][]string `json:"links"`
	}
	records := make([]record, len(needs))
	for i, n := range needs {
		r := record{n.ID, n.Type, n.Title, n.Content, n.Status, n.Pos.Path, n.Pos.Line, n.Parent, n.Only, map[string]any{}, map[string][]string{}}
		for _, f := range n.Fields {
			if f.Name != "id" && f.Name != "status" {
				r.Fields[f.Name] = f.Value
			}
		}
		for _, link := range n.Links {
			r.Links[link.Type] = append(r.Links[link.Type], link.Target())
		}
		records[i] = r
	}
	return report.EncodeJSON(out, struct {
		Version int      `json:"version"`
		Needs   []record `json:"needs"`
	}{1, records})
}
