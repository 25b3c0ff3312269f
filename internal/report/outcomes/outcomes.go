// Package outcomes words what a function does under which condition, for the command and the editor.
package outcomes

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"needlint/code"
	"needlint/internal/source/outcome"
	"needlint/internal/support/visible"
)

// Table is what one body of a function does under which condition.
type Table struct {
	Path   string `json:"path"`
	Symbol string `json:"symbol"`
	Line   int    `json:"line"`
	Rows   []Row  `json:"rows"`
	// Incomplete says why the rows may not be all that a call does.
	Incomplete string `json:"incomplete,omitempty"`
}

// Row is one way through a function.
type Row struct {
	Condition string   `json:"condition"`
	Steps     []string `json:"steps"`
	// Kind is "return", "error" or "exit".
	Kind   string `json:"kind"`
	Ending string `json:"ending"`
	Path   string `json:"path"`
	Line   int    `json:"line"`
}

// Of returns a table for each body of a function, and one that says so when it has none.
func Of(source outcome.Source, function *code.Symbol) (tables []Table) {
	head := Table{Path: function.File.Path, Symbol: function.Label(), Rows: []Row{}}
	head.Line, _ = function.Site().Position()
	for _, table := range outcome.Of(source, function) {
		tables = append(tables, withRows(head, table))
	}
	if head.Incomplete = "it has no body that parses"; tables == nil {
		tables = append(tables, head)
	}
	return tables
}

func withRows(listed Table, table *outcome.Table) Table {
	rows, whole := table.Rows()
	if listed.Incomplete = table.Doubt; !whole && table.Doubt == "" {
		listed.Incomplete = fmt.Sprintf("it has more than the %d rows that are listed at most", outcome.MostRows)
	}
	for _, row := range rows {
		r := Row{Condition: outcome.Spelling(row.Condition), Steps: []string{}, Kind: "return", Ending: row.Ending.String(), Path: row.Ending.Site.File.Path}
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

// Write writes tables as text.
func Write(w io.Writer, tables []Table) error {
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
