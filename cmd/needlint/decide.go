package main

import (
	"bufio"
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"needlint/code"
	"needlint/granularity"
	"needlint/internal/report"
	"needlint/internal/run/project"
	"needlint/internal/support/parallel"
	"needlint/internal/support/progress"
	"needlint/internal/support/visible"
)

func init() { commands = append(commands, decideCommand) }

type decision struct {
	Path     string       `json:"path"`
	Symbol   string       `json:"symbol"`
	Line     int          `json:"line"`
	Decision string       `json:"decision"`
	Axes     decisionAxes `json:"axes"`
	// Unparsed says that the decision rests on only a part of the symbol.
	Unparsed bool `json:"unparsed,omitempty"`
}

type decisionAxes struct {
	Branches         axis `json:"branches"`
	ProjectException axis `json:"project-exception"`
	TypeTransform    axis `json:"type-transform"`
	Boundary         axis `json:"boundary"`
}

func (a *decisionAxes) inOrder() []*axis {
	return []*axis{&a.Branches, &a.ProjectException, &a.TypeTransform, &a.Boundary}
}

type axis struct {
	name     string
	more     int
	Fires    bool       `json:"fires"`
	Evidence []evidence `json:"evidence"`
}

type evidence struct {
	// Path is given only when it is not the symbol's.
	Path string `json:"path,omitempty"`
	Line int    `json:"line"`
	Text string `json:"text"`
}

func decideCommand(s *invocation) *cobra.Command {
	var format string
	formats := []string{"text", "json"}
	command := &cobra.Command{
		Use:   "decide PATH[::SYMBOL]...",
		Short: "Say for each public symbol whether it deserves a record or only a marker",
		Args:  cobra.ArbitraryArgs,
		RunE: func(_ *cobra.Command, args []string) error {
			if err := oneOf("--format", format, formats); err != nil {
				return err
			}
			if len(args) == 0 {
				args = []string{"."}
			}
			most := math.MaxInt
			if format == "text" {
				most = mostShown
			}
			decisions, err := s.decide(args, most)
			if err != nil {
				return err
			}
			out := bufio.NewWriter(s.stdout)
			if format == "text" {
				printDecisions(out, decisions)
			} else if err := report.EncodeJSONList(out, struct {
				Version int        `json:"version"`
				Symbols []decision `json:"symbols"`
			}{1, []decision{}}, decisions); err != nil {
				return err
			}
			return out.Flush()
		},
	}
	command.Flags().StringVar(&format, "format", "text", "write `FORMAT`: text or json")
	complete(command, "format", formats)
	return command
}

// mostShown is how much evidence the text shows for one axis.
const mostShown = 3

// decide keeps at most so much evidence for each axis.
func (s *invocation) decide(args []string, most int) ([]decision, error) {
	p, err := s.workingProject()
	if err != nil {
		return nil, err
	}
	targets, err := s.targets(p, args)
	if err != nil {
		return nil, err
	}
	unparsed := 0
	for _, t := range targets {
		switch {
		case t.err != nil && len(targets) == 1:
			return nil, t.err
		case t.err != nil:
			fmt.Fprintln(s.stderr, "needlint: left out "+visible.Line(t.err.Error()))
		case len(t.file.Unparsed) > 0:
			unparsed++
		}
	}
	if unparsed > 0 {
		fmt.Fprintf(s.stderr, "needlint: %d of %d files do not fully parse, so symbols there may be missing\n", unparsed, len(targets))
	}
	progress.Step("deciding", 0, 0)
	return slices.Concat(parallel.Map(targets, func(t target) (decisions []decision) {
		for _, symbol := range t.symbols {
			decisions = append(decisions, decideSymbol(p, symbol, most))
		}
		return decisions
	})...), nil
}

func decideSymbol(p *project.Project, s *code.Symbol, most int) decision {
	scope := p.Code.BriefScope(s)
	d := decision{Path: s.File.Path, Symbol: s.Label(), Decision: "marker", Unparsed: len(scope.Unparsed) > 0}
	d.Line, _ = s.Site().Position()
	axes := d.Axes.inOrder()
	for i, found := range granularity.Decide(scope, p.Granularity()) {
		kept := min(len(found.Evidence), most)
		*axes[i] = axis{name: found.Name, more: len(found.Evidence) - kept, Fires: kept > 0, Evidence: make([]evidence, 0, kept)}
		for _, e := range found.Evidence[:kept] {
			item := evidence{Text: e.Reason}
			if item.Line, _ = e.Position(); e.File != s.File {
				item.Path = e.File.Path
			}
			if e.Via != "" {
				item.Text += ", via `" + e.Via + "`"
			}
			d.Decision, axes[i].Evidence = "impl", append(axes[i].Evidence, item)
		}
	}
	return d
}

func printDecisions(out *bufio.Writer, decisions []decision) {
	const perPage = 128
	for _, page := range parallel.Map(slices.Collect(slices.Chunk(decisions, perPage)), func(some []decision) *bytes.Buffer {
		var page bytes.Buffer
		for i := range some {
			some[i].print(&page)
		}
		return &page
	}) {
		_, _ = page.WriteTo(out) // Flush reports a failure.
	}
	records := 0
	for i := range decisions {
		if decisions[i].Decision == "impl" {
			records++
		}
	}
	fmt.Fprintf(out, "\nSymbols: %d; record: %d; marker: %d\n", len(decisions), records, len(decisions)-records)
}

func (d *decision) print(out *bytes.Buffer) {
	remark := ""
	if d.Unparsed {
		remark = " (a part of it does not parse)"
	}
	out.WriteString(visible.Line(d.Path+":"+strconv.Itoa(d.Line)+": "+d.Symbol+": "+d.Decision+remark) + "\n")
	for _, a := range d.Axes.inOrder() {
		for _, e := range a.Evidence {
			place := "line "
			if e.Path != "" {
				place = e.Path + ":"
			}
			fmt.Fprintf(out, "    %-18s %s\n", a.name, visible.Line(place+strconv.Itoa(e.Line)+": "+e.Text))
		}
		if a.more > 0 {
			fmt.Fprintf(out, "    %-18s and %d more\n", a.name, a.more)
		}
	}
}
